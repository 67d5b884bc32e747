//! Checking values that hold no others.

use super::{Checked, Checker, Expected, same_name};
use crate::meta::{Limits, Type};
use crate::read::literal::{self, Number};
use crate::read::other_tools;
use crate::read::slips::BACKSLASH;
use crate::read::syntax::{Form, Node};
use crate::text::suggest;
use crate::tree::Data;

impl Checker<'_> {
    pub(super) fn number(
        &self,
        node: &Node,
        limits: &Limits,
        expected: Expected<'_>,
    ) -> Checked<Number> {
        // `NaN` and `inf` come as words.
        let (Form::Number(typed) | Form::Word(typed)) = &node.form else {
            return Err(self.mismatch(node, expected));
        };
        let number = literal::number(typed).ok_or_else(|| self.mismatch(node, expected))?;

        let Expected { ty, subject } = expected;
        if !number.value.is_finite() {
            let message = format!("{subject} must be a finite number, and `{typed}` is not one");
            return Err(self.error(node.span, message));
        }
        if !(limits.min..=limits.max).contains(&number.value) {
            let message = format!("{subject} must be {}, not {typed}", ty.describe());
            return Err(self.error(node.span, message));
        }
        Ok(number)
    }

    pub(super) fn whole(
        &self,
        node: &Node,
        limits: &Limits,
        expected: Expected<'_>,
    ) -> Checked<Data> {
        match self.number(node, limits, expected)?.whole {
            Some(whole) => Ok(Data::Whole(whole)),
            None => Err(self.mismatch(node, expected)),
        }
    }

    pub(super) fn flag(&self, node: &Node, expected: Expected<'_>) -> Checked<Data> {
        match &node.form {
            Form::Word(word) if same_name(word, "true") => Ok(Data::Flag(true)),
            Form::Word(word) if same_name(word, "false") => Ok(Data::Flag(false)),
            _ => Err(self.mismatch(node, expected)),
        }
    }

    pub(super) fn text(&self, node: &Node, expected: Expected<'_>) -> Checked<Data> {
        let Form::Text(text) = &node.form else {
            return Err(self.mismatch(node, expected));
        };

        // As in "maps\new.png".
        if matches!(expected.ty, Type::Text) && text.contains(char::is_control) {
            return Err(self.error(node.span, BACKSLASH));
        }
        Ok(Data::Text(text.clone()))
    }

    pub(super) fn color(&self, node: &Node, expected: Expected<'_>) -> Checked<Data> {
        if let Form::Text(text) = &node.form
            && let Some(color) = literal::color(text)
        {
            return Ok(Data::Color(color));
        }
        Err(self.mismatch(node, expected))
    }

    pub(super) fn choice(
        &self,
        node: &Node,
        names: &[&'static str],
        expected: Expected<'_>,
    ) -> Checked<Data> {
        let Some(typed) = node.text_or_word() else {
            return Err(self.mismatch(node, expected));
        };

        let Some(name) = names.iter().find(|name| same_name(typed, name)) else {
            let message = format!("{} cannot be `{typed}`", expected.subject);
            let help = other_tools::choice(names, typed)
                .unwrap_or_else(|| suggest(typed, names.iter().copied()));
            return Err(self.error(node.span, message).with_help(help));
        };
        Ok(Data::Choice(name))
    }
}
