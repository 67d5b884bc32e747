//! Checking what is written as `Kind(key: value, ..)`: which kind it is, and its shape.

use super::keys::Given;
use super::params::is_param;
use super::{Checked, Checker, Expected, position_of_name, same_name};
use crate::meta::Kind;
use crate::read::other_tools;
use crate::read::syntax::{Form, Name, Node};
use crate::schema::{FIELDS, LAYERS};
use crate::text::{Diagnostic, suggest};
use crate::tree::Data;

impl Checker<'_> {
    pub(super) fn field(&self, node: &Node, expected: Expected<'_>) -> Checked<Data> {
        if matches!(node.form, Form::Number(_)) || is_param(node) {
            let constant = &FIELDS[0];
            let number = self.value(node, &constant.params[0].ty, expected.subject)?;
            return Ok(Data::Record(constant, vec![number]));
        }

        let name = self.kind_name(node, expected)?;
        if let Some(kind) = find_kind(FIELDS, name.text) {
            return self.record(node, kind, expected);
        }

        let help = match (other_tools::field(name.text), find_kind(LAYERS, name.text)) {
            (Some(ours), _) => format!("write {ours}"),
            (_, Some(_)) => "it is a layer, and belongs in `layers`".into(),
            _ => match other_tools::layer(name.text) {
                Some(ours) => format!("that is done by a layer, in `layers`: {ours}"),
                None => suggest(name.text, FIELDS.iter().map(|kind| kind.name)),
            },
        };
        let message = format!("there is no field called `{}`", name.text);
        Err(self.error(name.span, message).with_help(help))
    }

    pub(super) fn layer(&self, node: &Node, expected: Expected<'_>) -> Checked<Data> {
        let name = self.kind_name(node, expected)?;
        if let Some(kind) = find_kind(LAYERS, name.text) {
            return self.record(node, kind, expected);
        }

        let help = match (other_tools::layer(name.text), find_kind(FIELDS, name.text)) {
            (Some(ours), _) => format!("write {ours}"),
            (_, Some(Kind { name, .. })) => {
                format!("it is a field: write `Add(height: 100, of: {name}(..))`")
            }
            _ => match other_tools::field(name.text) {
                Some(ours) => format!("that is a field, for `Add(height: 100, of: ..)`: {ours}"),
                None => suggest(name.text, LAYERS.iter().map(|kind| kind.name)),
            },
        };
        let message = format!("there is no layer called `{}`", name.text);
        Err(self.error(name.span, message).with_help(help))
    }

    /// The name that a field or a layer starts with.
    fn kind_name<'a>(&self, node: &Node<'a>, expected: Expected<'_>) -> Checked<Name<'a>> {
        match &node.form {
            Form::Word(word) => Ok(Name {
                text: word,
                span: node.span,
            }),
            Form::Tuple(Some(name), _) | Form::Struct(Some(name), _) => Ok(*name),
            _ => Err(self.mismatch(node, expected)),
        }
    }

    pub(super) fn record(
        &self,
        node: &Node,
        kind: &'static Kind,
        expected: Expected<'_>,
    ) -> Checked<Data> {
        self.refuse_other_name(node, kind, expected)?;

        let given = match &node.form {
            Form::Word(word) if same_name(word, kind.name) => Given::nothing(kind),
            Form::Struct(_, entries) => self.entries(kind, entries)?,
            Form::Tuple(_, parts) => match parts.as_slice() {
                [] => Given::nothing(kind),
                // RON spells a struct inside an enum's variant with two pairs of brackets, and
                // perhaps its name again.
                [inner] if kind.params.len() > 1 && is_struct(inner) => {
                    return self.record(inner, kind, expected);
                }
                [only] if kind.takes_bare_value() => self.bare_value(kind, only)?,
                _ => {
                    self.refuse_decimal_comma(parts)?;
                    return Err(self.values_without_keys(node, kind));
                }
            },
            _ => return Err(self.mismatch(node, expected)),
        };

        Ok(Data::Record(kind, self.completed(node, kind, given)?))
    }

    fn refuse_other_name(&self, node: &Node, kind: &Kind, expected: Expected<'_>) -> Checked<()> {
        if let Form::Tuple(Some(name), _) | Form::Struct(Some(name), _) = &node.form
            && !same_name(name.text, kind.name)
        {
            let subject = expected.subject;
            let message = format!("{subject} must be `{}(..)`, not `{}`", kind.name, name.text);
            return Err(self.error(name.span, message));
        }
        Ok(())
    }

    fn values_without_keys(&self, node: &Node, kind: &Kind) -> Diagnostic {
        let message = match kind.params {
            [_] => format!("`{}` takes one value", kind.name),
            _ => format!("`{}` needs a key before each value", kind.name),
        };
        let help = format!("as in `{}`", kind.example());
        self.error(node.span, message).with_help(help)
    }
}

/// Whether it has keys, or is the `()` of a struct with none given.
fn is_struct(node: &Node) -> bool {
    match &node.form {
        Form::Struct(..) => true,
        Form::Tuple(None, parts) => parts.is_empty(),
        _ => false,
    }
}

fn find_kind(kinds: &'static [Kind], typed: &str) -> Option<&'static Kind> {
    let index = position_of_name(typed, kinds.iter().map(|kind| kind.name))?;
    Some(&kinds[index])
}
