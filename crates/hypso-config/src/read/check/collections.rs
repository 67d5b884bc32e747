//! Checking pairs, lists and the named fields.

use std::collections::HashSet;

use super::{Checked, Checker, Expected};
use crate::meta::Type;
use crate::read::slips::decimal_comma;
use crate::read::syntax::{Form, Node};
use crate::tree::Data;

impl Checker<'_> {
    pub(super) fn pair(
        &self,
        node: &Node,
        first_type: &Type,
        second_type: &Type,
        expected: Expected<'_>,
    ) -> Checked<Data> {
        let (Form::Tuple(None, parts) | Form::List(parts)) = &node.form else {
            return Err(self.mismatch(node, expected));
        };

        // With no space anywhere, as in `(1,2,3)`, nothing marks one comma out as a decimal one.
        let has_spaces = parts.array_windows().any(|[a, b]| bytes_between(a, b) > 1);
        if parts.len() > 2 && has_spaces {
            self.refuse_decimal_comma(parts)?;
        }

        let [first, second] = parts.as_slice() else {
            return Err(self.mismatch(node, expected));
        };
        Ok(Data::Tuple(vec![
            self.value(first, first_type, expected.subject)?,
            self.value(second, second_type, expected.subject)?,
        ]))
    }

    pub(super) fn one_or_two(
        &self,
        node: &Node,
        part_type: &Type,
        expected: Expected<'_>,
    ) -> Checked<Data> {
        if let Form::Number(_) = node.form {
            let only = self.value(node, part_type, expected.subject)?;
            return Ok(Data::Tuple(vec![only]));
        }
        self.pair(node, part_type, part_type, expected)
    }

    pub(super) fn list(
        &self,
        node: &Node,
        item_type: &Type,
        least: usize,
        expected: Expected<'_>,
    ) -> Checked<Data> {
        let Form::List(items) = &node.form else {
            return Err(self.mismatch(node, expected));
        };

        let subject = expected.subject;
        if items.len() < least {
            let message = format!("{subject} needs at least {least}, and has {}", items.len());
            return Err(self.error(node.span, message));
        }

        let item_subject = format!("each item of {subject}");
        let values = items
            .iter()
            .map(|item| self.value(item, item_type, &item_subject))
            .collect::<Checked<_>>()?;
        Ok(Data::List(values))
    }

    pub(super) fn named_fields(&self, node: &Node, expected: Expected<'_>) -> Checked<Data> {
        let Form::Map(entries) = &node.form else {
            return Err(self.mismatch(node, expected));
        };

        let mut seen = HashSet::new();
        let mut fields = Vec::new();
        for (key, field) in entries {
            let name = self.field_name(key)?;
            if !seen.insert(name.to_lowercase()) {
                let message = format!("the field \"{name}\" is defined twice");
                return Err(self.error(key.span, message));
            }

            let mut value = self.value(field, &Type::Field, &format!("\"{name}\""))?;
            value.entry = key.span.through(field.outer);
            fields.push((name.to_owned(), value));
        }
        Ok(Data::Named(fields))
    }

    fn field_name<'a>(&self, key: &'a Node) -> Checked<&'a str> {
        let (Form::Text(name) | Form::Word(name)) = &key.form else {
            let expected = Expected {
                ty: &Type::Text,
                subject: "a field's name",
            };
            return Err(self.mismatch(key, expected));
        };
        Ok(name)
    }

    /// For a tuple with too many parts: two numbers with only a comma between them are likely one.
    pub(super) fn refuse_decimal_comma(&self, parts: &[Node]) -> Checked<()> {
        for [first, second] in parts.array_windows() {
            if has_no_point(first) && has_no_point(second) && bytes_between(first, second) == 1 {
                return Err(decimal_comma(self.source, first.span.through(second.span)));
            }
        }
        Ok(())
    }
}

/// Whether it is a number with no decimal point.
fn has_no_point(node: &Node) -> bool {
    matches!(&node.form, Form::Number(typed) if !typed.contains('.'))
}

fn bytes_between(first: &Node, second: &Node) -> usize {
    second.span.start.saturating_sub(first.span.end)
}
