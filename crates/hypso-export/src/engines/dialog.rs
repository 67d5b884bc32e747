//! The entries of an import dialog, and what their numbers are worked out from.

use serde_json::{Value, json};

/// One entry of an import dialog.
#[derive(Debug)]
pub(crate) struct Setting {
    pub label: &'static str,
    /// The extensions that it is for; all, if empty.
    extensions: &'static [&'static str],
    entry: Entry,
}

#[derive(Debug)]
enum Entry {
    Text(&'static str),
    Number(fn(&Facts) -> f64),
}

pub(super) const fn number(label: &'static str, formula: fn(&Facts) -> f64) -> Setting {
    Setting {
        label,
        extensions: &[],
        entry: Entry::Number(formula),
    }
}

pub(super) const fn text(label: &'static str, text: &'static str) -> Setting {
    Setting {
        label,
        extensions: &[],
        entry: Entry::Text(text),
    }
}

/// A setting that only files with these extensions have.
pub(super) const fn only(extensions: &'static [&'static str], setting: Setting) -> Setting {
    Setting {
        extensions,
        ..setting
    }
}

impl Setting {
    pub(crate) fn is_for(&self, extension: &str) -> bool {
        let is_same = |own: &&str| own.eq_ignore_ascii_case(extension);
        self.extensions.is_empty() || self.extensions.iter().any(is_same)
    }

    /// What to type: text or a number.
    pub(crate) fn value(&self, facts: &Facts) -> Value {
        match self.entry {
            Entry::Text(text) => json!(text),
            Entry::Number(formula) => round_for_typing(formula(facts)),
        }
    }
}

/// Nine digits: all that an engine's f32 can use.
fn round_for_typing(number: f64) -> Value {
    let rounded: f64 = format!("{number:.8e}").parse().unwrap_or(number);
    if rounded.fract() == 0.0 {
        json!(rounded as i64)
    } else {
        json!(rounded)
    }
}

/// What a dialog's numbers are worked out from. Lengths are in metres, and sizes are one tile's.
pub(crate) struct Facts {
    pub columns: f64,
    pub rows: f64,
    /// The samples of all tiles together.
    pub whole_columns: f64,
    pub whole_rows: f64,
    /// Where the tile starts among those.
    pub first_column: f64,
    pub first_row: f64,
    pub spacing: f64,
    /// The height of 0.
    pub min: f64,
    /// From the height of 0 to that of 65535.
    pub span: f64,
    /// Of the tile's first sample, from the middle of the whole export.
    pub west: f64,
    pub north: f64,
}

impl Facts {
    pub(super) fn width(&self) -> f64 {
        (self.columns - 1.0) * self.spacing
    }

    pub(super) fn depth(&self) -> f64 {
        (self.rows - 1.0) * self.spacing
    }

    /// The height of 65535.
    pub(super) fn max(&self) -> f64 {
        self.min + self.span
    }

    /// The height halfway from that of 0 to that of 65535.
    pub(super) fn middle(&self) -> f64 {
        self.min + self.span / 2.0
    }
}
