//! Checking what is written as `Kind(key: value, ..)`, and filling in the keys that are left out.

use super::{Checked, Checker, Expected, initial_value, same_name, written_at};
use crate::meta::{Kind, Param, Presence};
use crate::read::syntax::{Form, Name, Node};
use crate::schema::{FIELDS, LAYERS};
use crate::text::{Diagnostic, suggest};
use crate::tree::{Data, Value};

impl Checker<'_> {
    pub(super) fn field(&self, node: &Node, expected: Expected<'_>) -> Checked<Data> {
        if let Form::Number(_) = node.form {
            let constant = &FIELDS[0];
            let number = self.value(node, &constant.params[0].ty, expected.subject)?;
            return Ok(Data::Record(constant, vec![number]));
        }

        let name = self.kind_name(node, expected)?;
        if let Some(kind) = find_kind(FIELDS, &name.text) {
            return self.record(node, kind, expected);
        }

        let help = match find_kind(LAYERS, &name.text) {
            Some(_) => "it is a layer, and belongs in `layers`".into(),
            None => suggest(&name.text, FIELDS.iter().map(|kind| kind.name)),
        };
        let message = format!("there is no field called `{}`", name.text);
        Err(self.error(name.span, message).with_help(help))
    }

    pub(super) fn layer(&self, node: &Node, expected: Expected<'_>) -> Checked<Data> {
        let name = self.kind_name(node, expected)?;
        if let Some(kind) = find_kind(LAYERS, &name.text) {
            return self.record(node, kind, expected);
        }

        let help = match find_kind(FIELDS, &name.text) {
            Some(Kind { name, .. }) => {
                format!("it is a field: write `Add(height: 100, of: {name}(..))`")
            }
            None => suggest(&name.text, LAYERS.iter().map(|kind| kind.name)),
        };
        let message = format!("there is no layer called `{}`", name.text);
        Err(self.error(name.span, message).with_help(help))
    }

    /// The name that a field or a layer starts with.
    fn kind_name(&self, node: &Node, expected: Expected<'_>) -> Checked<Name> {
        match &node.form {
            Form::Word(word) => Ok(Name {
                text: word.clone(),
                span: node.span,
            }),
            Form::Tuple(Some(name), _) | Form::Struct(Some(name), _) => Ok(name.clone()),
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

        // For each of the kind's keys, its value if the text has one.
        let given = match &node.form {
            Form::Word(word) if same_name(word, kind.name) => self.entries(kind, &[])?,
            Form::Struct(_, entries) => self.entries(kind, entries)?,
            Form::Tuple(_, parts) => match (parts.as_slice(), kind.params) {
                ([], _) => self.entries(kind, &[])?,
                ([only], [param]) => {
                    let subject = format!("the value of `{}`", kind.name);
                    vec![Some(self.value(only, &param.ty, &subject)?)]
                }
                // RON spells a struct inside an enum's variant with two pairs of brackets, and
                // perhaps its name again.
                ([inner], _) if is_struct(inner) => return self.record(inner, kind, expected),
                _ => {
                    self.refuse_decimal_comma(parts)?;
                    return Err(self.values_without_keys(node, kind));
                }
            },
            _ => return Err(self.mismatch(node, expected)),
        };

        let mut values = Vec::new();
        for (param, value) in kind.params.iter().zip(given) {
            match value {
                Some(value) => values.push(value),
                None => values.push(self.left_out(node, kind, param)?),
            }
        }
        Ok(Data::Record(kind, values))
    }

    fn refuse_other_name(&self, node: &Node, kind: &Kind, expected: Expected<'_>) -> Checked<()> {
        if let Form::Tuple(Some(name), _) | Form::Struct(Some(name), _) = &node.form
            && !same_name(&name.text, kind.name)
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

    /// The value of a key that the record at `node` does not give.
    fn left_out(&self, node: &Node, kind: &Kind, param: &Param) -> Checked<Value> {
        let mut value = match param.presence {
            Presence::Default => initial_value(param),
            Presence::Optional => written_at(node, Data::None),
            Presence::Required => {
                let message = format!("`{}` needs `{}`", kind.name, param.name);
                let help = format!("{}: {}", param.name, param.help());
                return Err(self.error(node.span, message).with_help(help));
            }
        };

        value.make_default(node.span);
        Ok(value)
    }

    /// The values of `entries`, in the order of the kind's keys.
    fn entries(&self, kind: &Kind, entries: &[(Name, Node)]) -> Checked<Vec<Option<Value>>> {
        let mut values: Vec<Option<Value>> = vec![None; kind.params.len()];

        for (key, node) in entries {
            let index = self.index_of_key(kind, key)?;
            let param = &kind.params[index];

            if let Some(first) = &values[index] {
                let (line, _) = self.source.line_and_column(first.entry);
                let message = format!("`{}` is given twice", param.name);
                let help = format!("the first is on line {line}");
                return Err(self.error(key.span, message).with_help(help));
            }

            let mut value = self.value_of_key(node, param)?;
            value.entry = key.span.through(node.outer);
            values[index] = Some(value);
        }
        Ok(values)
    }

    fn index_of_key(&self, kind: &Kind, key: &Name) -> Checked<usize> {
        let names = kind.params.iter().map(|param| param.name);

        position_of_name(&key.text, names.clone()).ok_or_else(|| {
            let message = format!("`{}` has no key `{}`", kind.name, key.text);
            let help = suggest(&key.text, names);
            self.error(key.span, message).with_help(help)
        })
    }

    fn value_of_key(&self, node: &Node, param: &Param) -> Checked<Value> {
        match &node.form {
            Form::Word(word) if param.may_be_none() && same_name(word, "none") => {
                Ok(written_at(node, Data::None))
            }
            _ => self.value(node, &param.ty, &format!("`{}`", param.name)),
        }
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

/// Looks for the exact spelling first, which is the usual one and far quicker to compare.
fn position_of_name<'a>(
    typed: &str,
    mut names: impl Iterator<Item = &'a str> + Clone,
) -> Option<usize> {
    let exact = names.clone().position(|name| name == typed);
    exact.or_else(|| names.position(|name| same_name(typed, name)))
}
