//! Checking a record's keys, and filling in those that are left out.

use super::{Checked, Checker, Expected, initial_value, position_of_name, same_name, written_at};
use crate::meta::{Kind, Param, Presence, Type};
use crate::read::other_tools;
use crate::read::syntax::{Form, Name, Node};
use crate::schema::Terrain;
use crate::text::{nearest_name, suggest};
use crate::tree::{Data, Value};

/// What the text says of a record's keys.
pub(super) struct Given {
    /// For each of the kind's keys, its value if the text has a good one.
    values: Vec<Option<Value>>,
    /// The keys whose values are wrong.
    wrong: Vec<usize>,
    /// Whether it has a key that the kind lacks, which may be meant for one that is missing.
    has_unknown_key: bool,
}

impl Given {
    pub(super) fn nothing(kind: &Kind) -> Self {
        Self {
            values: vec![None; kind.params.len()],
            wrong: Vec::new(),
            has_unknown_key: false,
        }
    }
}

impl Checker<'_> {
    pub(super) fn bare_value(&self, kind: &Kind, only: &Node) -> Checked<Given> {
        let subject = format!("the value of `{}`", kind.name);

        let mut given = Given::nothing(kind);
        given.values[0] = Some(self.value(only, &kind.params[0].ty, &subject)?);
        Ok(given)
    }

    pub(super) fn entries(&self, kind: &Kind, entries: &[(Name, Node)]) -> Checked<Given> {
        let mut given = Given::nothing(kind);

        // Any other key may use the params.
        let is_first = |key: &Name| *kind == Terrain::KIND && same_name(key.text, "params");
        let first = entries.iter().filter(|(key, _)| is_first(key));
        let rest = entries.iter().filter(|(key, _)| !is_first(key));

        for (key, node) in first.chain(rest) {
            let outcome = self.entry(kind, key, node, &mut given);
            self.noted(outcome)?;
        }
        Ok(given)
    }

    fn entry(&self, kind: &Kind, key: &Name, node: &Node, given: &mut Given) -> Checked<()> {
        let names = kind.params.iter().map(|param| param.name);
        let Some(index) = position_of_name(key.text, names.clone()) else {
            given.has_unknown_key = true;
            if let Some(index) = meant_container(kind, key, node) {
                given.values[index] = self.value_of_key(kind, &kind.params[index], node).ok();
            }

            let message = format!("`{}` has no key `{}`", kind.name, key.text);
            let help =
                other_tools::key(kind, key.text, node).unwrap_or_else(|| suggest(key.text, names));
            return Err(self.error(key.span, message).with_help(help));
        };

        let param = &kind.params[index];
        if let Some(first) = &given.values[index] {
            let (line, _) = self.source.line_and_column(first.entry);
            let message = format!("`{}` is given twice", param.name);
            let help = format!("the first is on line {line}");
            return Err(self.error(key.span, message).with_help(help));
        }

        let value = self.value_of_key(kind, param, node);
        let mut value = value.inspect_err(|_| given.wrong.push(index))?;
        value.entry = key.span.through(node.outer);
        given.values[index] = Some(value);
        Ok(())
    }

    fn value_of_key(&self, kind: &Kind, param: &Param, node: &Node) -> Checked<Value> {
        if let Form::Word(word) = &node.form
            && param.may_be_none()
            && same_name(word, "none")
        {
            return Ok(written_at(node, Data::None));
        }

        let ty = &param.ty;
        let subject = &format!("`{}`", param.name);
        if matches!(ty, Type::NamedNumbers) && *kind == Terrain::KIND {
            return self.declare_params(node, Expected { ty, subject });
        }

        let outer_unit = self.unit.replace(param.unit);
        let value = self.value(node, ty, subject);
        self.unit.set(outer_unit);
        value
    }

    /// A value for each key of the record at `node`.
    pub(super) fn completed(&self, node: &Node, kind: &Kind, given: Given) -> Checked<Vec<Value>> {
        let mut is_spoiled = given.has_unknown_key || !given.wrong.is_empty();
        let mut values = Vec::with_capacity(kind.params.len());

        for (index, value) in given.values.into_iter().enumerate() {
            let param = &kind.params[index];
            let is_missing = value.is_none() && !given.wrong.contains(&index);

            if is_missing && param.presence == Presence::Required && !given.has_unknown_key {
                let message = format!("`{}` needs `{}`", kind.name, param.name);
                let help = format!("{}: {}", param.name, param.help());
                self.note(self.error(node.span, message).with_help(help))?;
                is_spoiled = true;
            }
            values.push(match value {
                Some(value) => value,
                None => self.left_out(node, param)?,
            });
        }

        if is_spoiled {
            self.spoil(node, &values);
        }
        Ok(values)
    }

    /// The value of a key that the record at `node` does not give.
    fn left_out(&self, node: &Node, param: &Param) -> Checked<Value> {
        let mut value = if param.presence == Presence::Optional {
            written_at(node, Data::None)
        } else {
            let mut defaults = self.defaults.borrow_mut();
            let default = defaults.entry(std::ptr::from_ref(param));
            default.or_insert_with(|| initial_value(param)).clone()
        };

        let count = value.make_default(node.span);
        self.count_values(count, node)?;
        Ok(value)
    }
}

/// The key that a misspelt `fields` or `layers` stands for. What is in it is still checked, and
/// what it defines is not missed.
fn meant_container(kind: &Kind, key: &Name, node: &Node) -> Option<usize> {
    let meant = nearest_name(key.text, kind.params.iter().map(|param| param.name))?;
    let index = kind.index_of(meant)?;

    match (kind.params[index].ty, &node.form) {
        (Type::NamedFields | Type::NamedNumbers, Form::Map(_)) => Some(index),
        (Type::List(Type::Layer, _), Form::List(_)) => Some(index),
        _ => None,
    }
}
