//! Changing one thing in a config's text and leaving the rest alone.

use super::splice::Splicer;
use crate::config::Config;
use crate::meta::Presence;
use crate::schema::Terrain;
use crate::text::{Diagnostic, Span};
use crate::tree::{Data, Value};

/// A change to the value at the end of a path.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Edit {
    /// Replaces it with this RON.
    Set(String),
    /// Takes it out of its list, or returns a key to its default.
    Remove,
    /// Adds this RON to the end of a list, or `"name": value` to named fields or params.
    Push(String),
    /// Swaps it with the next item of its list. Each takes its comments along.
    SwapWithNext,
}

impl Config {
    /// The config with one change made to its text, and every other byte as it was.
    ///
    /// A path is an index into each value's children in turn. Get a key's from
    /// [`crate::schema::Kind::index_of`]: a later release may add keys before it.
    ///
    /// # Errors
    /// If the path leads nowhere, or the result is not a config.
    pub fn edit(&self, path: &[usize], edit: &Edit) -> Result<Self, Diagnostic> {
        let target = self.value_at(path)?;

        match first_default_along(self.tree(), path) {
            Some(step) => self.edit_default(path, step, edit),
            None => self.edit_written(path, target, edit),
        }
    }

    /// The same config with another `seed`.
    #[must_use]
    pub fn with_seed(&self, seed: u64) -> Self {
        let key = Terrain::KIND
            .index_of("seed")
            .expect("a terrain has a seed");
        let edit = Edit::Set(seed.to_string());
        self.edit(&[key], &edit).expect("any u64 is a seed")
    }

    fn edit_written(
        &self,
        path: &[usize],
        target: &Value,
        edit: &Edit,
    ) -> Result<Self, Diagnostic> {
        let splicer = Splicer::new(self.source().text());

        let text = match edit {
            // `None` takes the place of any `Some(..)` too.
            Edit::Set(value) if value == "None" => splicer.replace(target.outer, value),
            Edit::Set(value) => splicer.replace(target.span, value),
            Edit::Remove => splicer.remove(target.entry),
            Edit::Push(item) => match target.data {
                Data::List(_) | Data::Named(_) => splicer.push(target, item),
                _ => return Err(self.misfit()),
            },
            Edit::SwapWithNext => {
                let (index, parent) = path.split_last().ok_or_else(|| self.misfit())?;
                let next = self.value_at(&[parent, &[index + 1]].concat())?;

                // A record's next key may be left out, or be written before this one.
                if next.entry.start() < target.entry.end() {
                    return Err(self.misfit());
                }
                splicer.swap(target.entry, next.entry)
            }
        };
        self.reread(&text)
    }

    /// For a path whose `step` is to a key that was left out, and so has no text to change.
    fn edit_default(&self, path: &[usize], step: usize, edit: &Edit) -> Result<Self, Diagnostic> {
        let parent = self.value_at(&path[..step])?;
        let Data::Record(kind, values) = &parent.data else {
            return Err(self.misfit());
        };
        let param = &kind.params[path[step]];
        let is_target = step == path.len() - 1;

        // `Include("a.ron")` needs the key of its one value before it can have another.
        if let Some(bare) = values.iter().find(|value| has_no_key(value)) {
            let key = format!("{}: ", kind.params[0].name);
            let start = Span::empty(bare.entry.start());
            let text = Splicer::new(self.source().text()).replace(start, &key);
            return self.reread(&text)?.edit(path, edit);
        }

        let with_key = |value: &str| {
            let entry = format!("{}: {value}", param.name);
            let text = Splicer::new(self.source().text()).push(parent, &entry);
            self.reread(&text)
        };
        match edit {
            Edit::Remove if is_target => Ok(self.clone()),
            Edit::Set(value) if is_target => with_key(value),
            _ if param.presence == Presence::Optional => Err(self.misfit()),
            // The default is written out, and then edited as any other text.
            _ => with_key(param.initial)?.edit(path, edit),
        }
    }

    fn value_at(&self, path: &[usize]) -> Result<&Value, Diagnostic> {
        self.tree().at(path).ok_or_else(|| self.misfit())
    }

    fn misfit(&self) -> Diagnostic {
        Diagnostic::about(self.source().name(), "the edit does not fit this config")
    }
}

fn has_no_key(value: &Value) -> bool {
    value.written && value.entry == value.outer
}

/// Which step of `path` is the first that leads to a value that is not in the text.
fn first_default_along(root: &Value, path: &[usize]) -> Option<usize> {
    (0..path.len()).find(|&step| root.at(&path[..=step]).is_some_and(|value| !value.written))
}
