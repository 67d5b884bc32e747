//! A terrain's `params`, and `Param("name")` in place of a number.

use std::collections::HashMap;
use std::sync::Arc;

use super::{Checked, Checker, Expected, same_name, written_at};
use crate::meta::{Limits, Type};
use crate::read::literal::{self, Number};
use crate::read::syntax::{Form, Node};
use crate::text::{Diagnostic, Source, Span, known_params};
use crate::tree::{Data, Value};

const ANY_NUMBER: Type = Type::Number(Limits::PARAM);

/// The `Include` through which a text is read.
#[derive(Clone, Copy)]
pub(crate) struct Including<'a> {
    /// The text that it is written in.
    pub source: &'a Source,
    /// Its `params`, by their names in lower case.
    pub settings: &'a HashMap<String, &'a Value>,
}

/// One of the terrain's `params`.
pub(super) struct Declared {
    name: Arc<String>,
    /// `None` if it is no number, which has been told.
    number: Option<Number>,
    /// Where the include gives the number, if it does.
    setting: Option<Span>,
    pub usage: Option<Usage>,
}

/// What the keys that use a param take.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Usage {
    pub ty: Type,
    pub unit: &'static str,
}

impl Usage {
    /// What suits both. The unit and the usual values are the first's.
    pub(crate) fn and(self, other: Self) -> Self {
        let [own, others] = [self.ty, other.ty].map(|ty| limits_of(&ty));
        if own.min == Limits::PARAM.min {
            return other;
        }

        let min = own.min.max(others.min);
        let max = own.max.min(others.max).max(min);
        let limits = Limits {
            min,
            max,
            usual: (own.usual.0.clamp(min, max), own.usual.1.clamp(min, max)),
        };

        let ty = match (self.ty, other.ty) {
            (Type::Number(_), Type::Number(_)) => Type::Number(limits),
            (Type::Seed, Type::Seed) => Type::Seed,
            _ => Type::Whole(limits),
        };
        Self { ty, ..self }
    }
}

fn limits_of(ty: &Type) -> Limits {
    match ty {
        Type::Number(limits) | Type::Whole(limits) => *limits,
        _ => Limits::SEED,
    }
}

pub(super) fn is_param(node: &Node) -> bool {
    match &node.form {
        Form::Tuple(Some(name), _) | Form::Struct(Some(name), _) => same_name(name.text, "Param"),
        _ => false,
    }
}

impl Checker<'_> {
    pub(super) fn named_numbers(&self, node: &Node, expected: Expected<'_>) -> Checked<Data> {
        self.named(node, "param", expected, |name, node| {
            self.noted(self.value(node, &ANY_NUMBER, &format!("\"{name}\"")))
        })
    }

    /// Reads the terrain's own `params`, which must come before any other key.
    pub(super) fn declare_params(&self, node: &Node, expected: Expected<'_>) -> Checked<Value> {
        let data = self.named(node, "param", expected, |name, node| {
            let expected = Expected {
                ty: &ANY_NUMBER,
                subject: &format!("\"{name}\""),
            };
            let own = self.noted(self.number(node, &Limits::PARAM, expected))?;

            let setting = self.setting_of(name);
            let number = setting.map(|(_, number)| number).or(own);
            let declared = Declared {
                name: Arc::new(name.to_owned()),
                number,
                setting: setting.map(|(span, _)| span),
                usage: None,
            };
            self.param_names.borrow_mut().push(declared.name.clone());
            self.params
                .borrow_mut()
                .insert(name.to_lowercase(), declared);

            Ok(number.map(|number| written_at(node, Data::Number(number.value))))
        })?;
        Ok(written_at(node, data))
    }

    /// The number that the include gives a param, and where.
    fn setting_of(&self, name: &str) -> Option<(Span, Number)> {
        let including = self.including?;
        let value = including.settings.get(&name.to_lowercase())?;
        let Data::Number(number) = value.data else {
            return None;
        };

        // As it was typed, a long seed keeps all its digits.
        let typed = literal::number(including.source.excerpt(value.span));
        Some((value.span, typed.unwrap_or(Number::from_value(number))))
    }

    /// The number that `Param("name")` stands for.
    pub(super) fn param(&self, node: &Node, expected: Expected<'_>) -> Checked<Value> {
        let (typed, place) = self.param_name(node)?;
        let mut params = self.params.borrow_mut();
        let Some(declared) = params.get_mut(&typed.to_lowercase()) else {
            let names = self.param_names.borrow();
            let names: Vec<_> = names.iter().map(|name| name.as_str()).collect();

            let message = format!("this config has no param called \"{typed}\"");
            let error = self.error(place, message);
            return Err(error.with_help(known_params(typed, &names)));
        };

        let usage = Usage {
            ty: *expected.ty,
            unit: self.unit.get(),
        };
        declared.usage = Some(declared.usage.map_or(usage, |earlier| earlier.and(usage)));

        let limits = limits_of(expected.ty);
        let number = declared.number.unwrap_or_else(|| {
            self.spoiled.borrow_mut().insert(node.span);
            Number::from_value(limits.usual.1)
        });
        let data = match expected.ty {
            _ if !(limits.min..=limits.max).contains(&number.value) => None,
            Type::Number(_) => Some(Data::Number(number.value)),
            _ => number.whole.map(Data::Whole),
        };
        let data = data.ok_or_else(|| self.unsuited(node, declared, number, expected))?;

        Ok(Value {
            param: Some(declared.name.clone()),
            ..written_at(node, data)
        })
    }

    fn param_name<'n>(&self, node: &'n Node) -> Checked<(&'n str, Span)> {
        let only = match &node.form {
            Form::Tuple(_, parts) if parts.len() == 1 => &parts[0],
            Form::Struct(_, keys) if keys.len() == 1 && same_name(keys[0].0.text, "name") => {
                &keys[0].1
            }
            _ => node,
        };

        match only.text_or_word() {
            Some(name) => Ok((name, only.span)),
            _ => Err(self.error(node.span, "`Param` takes one name, as in `Param(\"peak\")`")),
        }
    }

    fn unsuited(
        &self,
        node: &Node,
        declared: &Declared,
        number: Number,
        expected: Expected<'_>,
    ) -> Diagnostic {
        let message = format!(
            "{} must be {}, and the param \"{}\" is {}",
            expected.subject,
            expected.ty.describe(),
            declared.name,
            number.value,
        );
        let help = self.including.zip(declared.setting).map(|(by, span)| {
            let (line, _) = by.source.line_and_column(span);
            format!("it is set in {}, on line {line}", by.source.name())
        });
        self.error(node.span, message).with_help(help)
    }
}
