//! A config as a tree of checked values that know their places: what an editor shows.

use std::sync::Arc;

use crate::meta::Kind;
use crate::text::Span;

/// One value of a config. Two are equal if they mean the same, wherever and however they were
/// written.
#[derive(Clone, Debug)]
pub struct Value {
    /// What it is.
    pub data: Data,
    pub(crate) span: Span,
    /// With its key and any `Some(..)`.
    pub(crate) entry: Span,
    /// With any `Some(..)`.
    pub(crate) outer: Span,
    /// Whether it is in the text. If not, it is a default, and its spans are those of what holds
    /// it.
    pub(crate) written: bool,
    pub(crate) param: Option<Arc<String>>,
}

/// What a [`Value`] is.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Data {
    /// An optional value that is off.
    None,
    /// A finite number.
    Number(f64),
    /// A whole number.
    Whole(u64),
    /// `true` or `false`.
    Flag(bool),
    /// A string.
    Text(String),
    /// An sRGB colour.
    Color([u8; 3]),
    /// One of a few names.
    Choice(&'static str),
    /// `(a, b)`
    Tuple(Vec<Value>),
    /// `[a, b]`
    List(Vec<Value>),
    /// `{"name": a}`
    Named(Vec<(String, Value)>),
    /// `Kind(key: a)`, with one value for each of the kind's parameters, in their order.
    Record(&'static Kind, Vec<Value>),
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        self.data == other.data
    }
}

impl Value {
    /// Its place in the text.
    pub fn span(&self) -> Span {
        self.span
    }

    /// Whether the text gives it, or it is a default.
    pub fn is_written(&self) -> bool {
        self.written
    }

    /// For a number that is written as `Param("name")`: the name. Its data is that param's value.
    pub fn param(&self) -> Option<&str> {
        self.param.as_deref().map(String::as_str)
    }

    /// What it holds. An index into these is one step of a path.
    pub fn children(&self) -> Vec<&Self> {
        match &self.data {
            Data::Tuple(values) | Data::List(values) | Data::Record(_, values) => {
                values.iter().collect()
            }
            Data::Named(entries) => entries.iter().map(|(_, value)| value).collect(),
            _ => Vec::new(),
        }
    }

    /// The value at the end of a path.
    pub fn at(&self, path: &[usize]) -> Option<&Self> {
        let mut value = self;
        for &step in path {
            value = value.children().get(step)?;
        }
        Some(value)
    }

    /// Marks it and all within as defaults that belong to the text at `span`, and counts them.
    pub(crate) fn make_default(&mut self, span: Span) -> usize {
        self.span = span;
        self.entry = span;
        self.outer = span;
        self.written = false;

        let mark = |value: &mut Self| value.make_default(span);
        let within: usize = match &mut self.data {
            Data::Tuple(values) | Data::List(values) | Data::Record(_, values) => {
                values.iter_mut().map(mark).sum()
            }
            Data::Named(entries) => entries.iter_mut().map(|(_, value)| value).map(mark).sum(),
            _ => 0,
        };
        1 + within
    }
}
