//! Going on after a mistake, so that all are told at once.

use super::{Checked, Checker, built_in};
use crate::meta::Type;
use crate::read::syntax::Node;
use crate::text::{Diagnostic, MAX_MISTAKES};
use crate::tree::{Data, Value};

/// It does nothing, and keeps masks of rivers from being refused for want of a `Rivers`.
const STAND_IN_LAYER: &str = "Rivers(enabled: false)";

impl Checker<'_> {
    /// Keeps a mistake for later. Once there are too many it is returned, which ends the reading.
    pub(super) fn note(&self, mistake: Diagnostic) -> Checked<()> {
        let mut mistakes = self.mistakes.borrow_mut();
        if mistakes.len() == MAX_MISTAKES || self.room.get() == 0 {
            return Err(mistake);
        }

        mistakes.push(mistake);
        Ok(())
    }

    /// The value, or `None` with its mistake noted.
    pub(super) fn noted<T>(&self, result: Checked<T>) -> Checked<Option<T>> {
        match result {
            Ok(value) => Ok(Some(value)),
            Err(mistake) => self.note(mistake).map(|()| None),
        }
    }

    /// An item of a list or a map, with a stand-in if it is a wrong field or layer.
    pub(super) fn item(&self, node: &Node, ty: &Type, subject: &str) -> Checked<Value> {
        let result = self.value(node, ty, subject);
        let ron = match ty {
            Type::Field => "1",
            Type::Layer => STAND_IN_LAYER,
            _ => return result,
        };

        Ok(self.noted(result)?.unwrap_or_else(|| {
            let mut stand_in = built_in(ron, ty);
            stand_in.make_default(node.span);
            stand_in
        }))
    }

    /// For a record with a stand-in among its `values`: what holds between its numbers is unknown.
    pub(super) fn spoil(&self, record: &Node, values: &[Value]) {
        let stands_alone = |value: &&Value| match value.data {
            Data::Record(..) | Data::Text(_) => value.written,
            _ => false,
        };
        let others = values.iter().filter(|value| !stands_alone(value));

        let mut spoiled = self.spoiled.borrow_mut();
        spoiled.insert(record.span);
        spoiled.extend(others.map(Value::span));
    }
}
