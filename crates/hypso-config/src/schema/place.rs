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
    keys: Vec<Span>,
}

impl Place {
    /// The whole struct.
    pub fn whole(&self) -> Span {
        self.whole
    }

    /// One key's value, or the whole struct if the key was left out.
    pub fn of(&self, key: &str) -> Span {
        match self.kind.index_of(key) {
            Some(index) => self.keys[index],
            None => self.whole,
        }
    }

    pub(super) fn new(value: &Value) -> Self {
        let Data::Record(kind, values) = &value.data else {
            mismatch(value)
        };

        Self {
            kind,
            whole: value.span,
            keys: values.iter().map(Value::span).collect(),
        }
    }
}
