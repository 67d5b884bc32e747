//! Where the typed structs stand in the text, so that later errors can point there.

use super::from_value::mismatch;
use crate::meta::Kind;
use crate::text::Span;
use crate::tree::{Data, Value};

/// Where a struct and each of its keys were written.
#[derive(Clone, Debug)]
pub struct Place {
    kind: &'static Kind,
    whole: Span,
    /// Of those that were written, with their places among the kind's.
    keys: Box<[(usize, Span)]>,
}

impl Place {
    /// The whole struct.
    pub fn whole(&self) -> Span {
        self.whole
    }

    /// One key's value, or the whole struct if the key was left out.
    pub fn of(&self, key: &str) -> Span {
        let index = self.kind.index_of(key);
        let written = self.keys.iter().find(|(own, _)| Some(*own) == index);
        written.map_or(self.whole, |&(_, span)| span)
    }

    pub(super) fn new(value: &Value) -> Self {
        let Data::Record(kind, values) = &value.data else {
            mismatch(value)
        };

        let spans = values.iter().map(Value::span).enumerate();

        Self {
            kind,
            whole: value.span,
            keys: spans.filter(|&(_, span)| span != value.span).collect(),
        }
    }
}
