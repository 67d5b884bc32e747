//! Checking pairs, lists and maps of names.

use std::collections::HashSet;

use super::params::is_param;
use super::{Checked, Checker, Expected};
use crate::meta::Type;
use crate::read::slips::decimal_comma;
use crate::read::syntax::{Form, Node};
use crate::tree::{Data, Value};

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

        if parts.len() > 2 && has_spaces(parts) {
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
        if matches!(node.form, Form::Number(_)) || is_param(node) {
            let only = self.value(node, part_type, expected.subject)?;
            return Ok(Data::Tuple(vec![only]));
        }
        self.pair(node, part_type, part_type, expected)
    }

    pub(super) fn waypoint(
        &self,
        node: &Node,
        coordinate: &Type,
        height: &Type,
        expected: Expected<'_>,
    ) -> Checked<Data> {
        match &node.form {
            Form::Tuple(None, parts) | Form::List(parts) if parts.len() == 3 => {
                if has_spaces(parts) {
                    self.refuse_decimal_comma(parts)?;
                }

                let typed = parts.iter().zip([coordinate, coordinate, height]);
                let values = typed.map(|(part, ty)| self.value(part, ty, expected.subject));
                Ok(Data::Tuple(values.collect::<Checked<_>>()?))
            }
            _ => self.pair(node, coordinate, coordinate, expected),
        }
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
        let mut values = Vec::with_capacity(items.len());

        // The list fails with its last wrong item, and the others are noted.
        let mut last_mistake = None;
        for item in items {
            match self.item(item, item_type, &item_subject) {
                Ok(value) => values.push(value),
                Err(mistake) => {
                    if let Some(earlier) = last_mistake.replace(mistake) {
                        self.note(earlier)?;
                    }
                }
            }
        }
        last_mistake.map_or(Ok(Data::List(values)), Err)
    }

    pub(super) fn named_fields(&self, node: &Node, expected: Expected<'_>) -> Checked<Data> {
        self.named(node, "field", expected, |name, field| {
            self.item(field, &Type::Field, &format!("\"{name}\""))
                .map(Some)
        })
    }

    /// `{"name": value}`, of which each is a `noun`. `read` gives `None` to leave one out.
    pub(super) fn named(
        &self,
        node: &Node,
        noun: &str,
        expected: Expected<'_>,
        read: impl Fn(&str, &Node) -> Checked<Option<Value>>,
    ) -> Checked<Data> {
        let Form::Map(entries) = &node.form else {
            return Err(self.mismatch(node, expected));
        };

        let mut seen = HashSet::new();
        let mut values = Vec::with_capacity(entries.len());
        for (key, node) in entries {
            let Some(name) = self.noted(self.name_of(key, noun))? else {
                continue;
            };
            if !seen.insert(name.to_lowercase()) {
                let message = format!("the {noun} \"{name}\" is defined twice");
                self.note(self.error(key.span, message))?;
                continue;
            }

            if let Some(mut value) = read(name, node)? {
                value.entry = key.span.through(node.outer);
                values.push((name.to_owned(), value));
            }
        }
        Ok(Data::Named(values))
    }

    fn name_of<'a>(&self, key: &'a Node, noun: &str) -> Checked<&'a str> {
        let Some(name) = key.text_or_word() else {
            let expected = Expected {
                ty: &Type::Text,
                subject: &format!("a {noun}'s name"),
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

/// With no space anywhere, as in `(1,2,3)`, nothing marks one comma out as a decimal one.
fn has_spaces(parts: &[Node]) -> bool {
    parts.array_windows().any(|[a, b]| bytes_between(a, b) > 1)
}

/// Whether it is a number with no decimal point.
fn has_no_point(node: &Node) -> bool {
    matches!(&node.form, Form::Number(typed) if !typed.contains('.'))
}

fn bytes_between(first: &Node, second: &Node) -> usize {
    second.span.start().saturating_sub(first.span.end())
}
