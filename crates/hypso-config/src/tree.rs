//! A config as a tree of checked values that know their places: what an editor shows.

use std::fmt;

use crate::Span;
use crate::meta::{Kind, Presence};

/// One value of a config. Two are equal if they mean the same, wherever and however they were written.
#[derive(Clone, Debug)]
pub struct Value {
    /// What it is.
    pub data: Data,
    pub(crate) span: Span,
    /// With its key and any `Some(..)`.
    pub(crate) entry: Span,
    /// With any `Some(..)`.
    pub(crate) outer: Span,
    /// Whether it is in the text. If not, it is a default, and its spans are those of what holds it.
    pub(crate) written: bool,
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
        path.iter()
            .try_fold(self, |value, &step| value.children().get(step).copied())
    }

    /// Marks it and all within as defaults that belong to the text at `span`.
    pub(crate) fn make_default(&mut self, span: Span) {
        (self.span, self.entry, self.outer, self.written) = (span, span, span, false);
        match &mut self.data {
            Data::Tuple(values) | Data::List(values) | Data::Record(_, values) => {
                values.iter_mut().for_each(|value| value.make_default(span));
            }
            Data::Named(entries) => entries
                .iter_mut()
                .for_each(|(_, value)| value.make_default(span)),
            _ => {}
        }
    }
}

/// As RON on one line.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.data.fmt(f)
    }
}

/// As RON on one line.
impl fmt::Display for Data {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let join = |values: &[Value]| {
            values
                .iter()
                .map(Value::to_string)
                .collect::<Vec<_>>()
                .join(", ")
        };
        match self {
            Self::None => f.write_str("None"),
            Self::Number(number) => write!(f, "{number}"),
            Self::Whole(number) => write!(f, "{number}"),
            Self::Flag(flag) => write!(f, "{flag}"),
            Self::Text(text) => write!(f, "{text:?}"),
            Self::Color([r, g, b]) => write!(f, "\"#{r:02x}{g:02x}{b:02x}\""),
            Self::Choice(name) => f.write_str(name),
            Self::Tuple(values) if values.len() == 1 => values[0].fmt(f),
            Self::Tuple(values) => write!(f, "({})", join(values)),
            Self::List(values) => write!(f, "[{}]", join(values)),
            Self::Named(entries) => {
                let entries: Vec<_> = entries
                    .iter()
                    .map(|(name, value)| format!("{name:?}: {value}"))
                    .collect();
                write!(f, "{{{}}}", entries.join(", "))
            }
            Self::Record(kind, values) if kind.params.len() == 1 => {
                write!(f, "{}({})", kind.name, values[0])
            }
            Self::Record(kind, values) => {
                let needed =
                    kind.params
                        .iter()
                        .zip(values)
                        .filter(|(param, value)| match param.presence {
                            Presence::Required => true,
                            Presence::Optional => value.data != Self::None,
                            Presence::Default => **value != crate::check::initial(param),
                        });
                let entries: Vec<_> = needed
                    .map(|(param, value)| format!("{}: {value}", param.name))
                    .collect();
                write!(f, "{}({})", kind.name, entries.join(", "))
            }
        }
    }
}
