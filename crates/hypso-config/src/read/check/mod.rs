//! Holding parsed RON against the schema. This file picks the check for each type; `scalars`,
//! `collections`, `records`, `keys` and `params` hold the checks, and `recovery` goes on after a
//! mistake.

mod collections;
mod keys;
mod params;
mod records;
mod recovery;
mod scalars;

use std::cell::{Cell, RefCell};
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::literal;
use super::parser::parse;
use super::syntax::{Form, Node};
use crate::meta::{Limits, Param, Type};
use crate::schema::{Terrain, VERSION};
use crate::text::{Diagnostic, Source, Span};
use crate::tree::{Data, Value};
use params::Declared;
pub(crate) use params::{Including, Usage};

/// Of a config and its includes, with the defaults of keys that are left out. It bounds the memory,
/// and no config that is cheap enough to compile has as many.
pub(crate) const MAX_VALUES: usize = 4_000_000;

type Checked<T> = Result<T, Diagnostic>;

/// What came of reading one text.
pub(crate) struct Reading {
    /// With stand-ins for what is wrong. `None` if too much is.
    pub tree: Option<Value>,
    pub mistakes: Vec<Diagnostic>,
    /// The places where a stand-in could cause a mistake that the text does not have.
    pub spoiled: HashSet<Span>,
    /// Of each param that is used, by its name in lower case.
    pub usages: HashMap<String, Usage>,
    /// How many more values the config may have.
    pub room: usize,
}

/// Reads a whole config, as the part of this number. It may have `room` values.
pub(crate) fn terrain(
    source: &Source,
    part: usize,
    including: Option<Including<'_>>,
    room: usize,
) -> Reading {
    let checker = Checker::new(source, including);
    checker.room.set(room);

    let tree = parse(source, part).and_then(|root| {
        checker.refuse_newer_version(&root)?;
        checker.value(&root, &Type::Record(&Terrain::KIND), "the config")
    });

    let mut mistakes = checker.mistakes.take();
    let tree = tree.map_err(|last| mistakes.push(last)).ok();
    let params = checker.params.take().into_iter();

    Reading {
        tree,
        mistakes,
        room: checker.room.get(),
        spoiled: checker.spoiled.take(),
        usages: params
            .filter_map(|(name, param)| Some((name, param.usage?)))
            .collect(),
    }
}

/// Reads a text that is one value of any type, such as a layer.
#[cfg(feature = "serde")]
pub(crate) fn lone_value(source: &Source, ty: &Type) -> Checked<Value> {
    let checker = Checker::new(source, None);
    let value = parse(source, 0).and_then(|node| checker.value(&node, ty, "the value"));

    let mut mistakes = checker.mistakes.take();
    mistakes.extend(value.as_ref().err().cloned());
    Diagnostic::joined(mistakes).map_or(value, Err)
}

/// Reads a key's default, or else its value to start from.
pub(crate) fn initial_value(param: &Param) -> Value {
    built_in(param.initial, &param.ty)
}

/// Reads RON that is part of this crate.
fn built_in(ron: &str, ty: &Type) -> Value {
    let source = Source::from_text("", ron);
    let checker = Checker::new(&source, None);

    parse(&source, 0)
        .and_then(|node| checker.value(&node, ty, ""))
        .ok()
        .filter(|_| checker.mistakes.borrow().is_empty())
        .expect("a test reads every starting value of the schema")
}

struct Checker<'a> {
    source: &'a Source,
    including: Option<Including<'a>>,
    /// By their names in lower case.
    params: RefCell<HashMap<String, Declared>>,
    /// In the order of the text.
    param_names: RefCell<Vec<Arc<String>>>,
    /// Of the key that is being read.
    unit: Cell<&'static str>,
    /// Each key's default, once it has been read.
    defaults: RefCell<HashMap<*const Param, Value>>,
    mistakes: RefCell<Vec<Diagnostic>>,
    spoiled: RefCell<HashSet<Span>>,
    /// How many more values there may be.
    room: Cell<usize>,
}

impl<'a> Checker<'a> {
    fn new(source: &'a Source, including: Option<Including<'a>>) -> Self {
        Self {
            source,
            including,
            params: RefCell::default(),
            param_names: RefCell::default(),
            unit: Cell::default(),
            defaults: RefCell::default(),
            mistakes: RefCell::default(),
            spoiled: RefCell::default(),
            room: Cell::new(MAX_VALUES),
        }
    }
}

/// What belongs at a place in the config.
#[derive(Clone, Copy)]
struct Expected<'a> {
    ty: &'a Type,
    /// What errors call the value, such as "each item of `layers`".
    subject: &'a str,
}

impl Checker<'_> {
    /// Comes first, because a newer file's unknown keys are not typing mistakes.
    fn refuse_newer_version(&self, root: &Node) -> Checked<()> {
        let Form::Struct(_, entries) = &root.form else {
            return Ok(());
        };

        for (key, node) in entries {
            if same_name(key.text, "version")
                && let Form::Number(typed) = &node.form
                && let Some(version) = literal::number(typed).and_then(|number| number.whole)
                && version > VERSION.into()
            {
                let message = format!(
                    "this config is version {version}, newer than this hypso, \
                     which reads up to version {VERSION}"
                );
                let help = "update hypso".to_owned();
                return Err(self.error(node.span, message).with_help(help));
            }
        }
        Ok(())
    }

    fn value(&self, node: &Node, ty: &Type, subject: &str) -> Checked<Value> {
        let expected = Expected { ty, subject };

        let data = match ty {
            Type::Number(_) | Type::Whole(_) | Type::Seed if params::is_param(node) => {
                return self.param(node, expected);
            }
            Type::Number(limits) => Data::Number(self.number(node, limits, expected)?.value),
            Type::Whole(limits) => self.whole(node, limits, expected)?,
            Type::Seed => self.whole(node, &Limits::SEED, expected)?,
            Type::Flag => self.flag(node, expected)?,
            Type::Text | Type::FieldName => self.text(node, expected)?,
            Type::Color => self.color(node, expected)?,
            Type::Choice(names) => self.choice(node, names, expected)?,
            Type::Pair(first, second) => self.pair(node, first, second, expected)?,
            Type::OneOrTwo(part) => self.one_or_two(node, part, expected)?,
            Type::Waypoint(along, up) => self.waypoint(node, along, up, expected)?,
            Type::List(item, least) => self.list(node, item, *least, expected)?,
            Type::OneOrList(item) => match node.form {
                Form::List(_) => self.list(node, item, 1, expected)?,
                _ => return self.value(node, item, subject),
            },
            Type::NamedFields => self.named_fields(node, expected)?,
            Type::NamedNumbers => self.named_numbers(node, expected)?,
            Type::Record(kind) => self.record(node, kind, expected)?,
            Type::Field => self.field(node, expected)?,
            Type::Layer => self.layer(node, expected)?,
        };

        self.count_values(1, node)?;
        Ok(written_at(node, data))
    }

    fn count_values(&self, count: usize, node: &Node) -> Checked<()> {
        self.room.set(self.room.get().saturating_sub(count));
        if self.room.get() > 0 {
            return Ok(());
        }

        let message = format!(
            "the config is too large: it may have {MAX_VALUES} values, \
             counting those of keys that are left out"
        );
        Err(self.error(node.span, message))
    }

    fn error(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::at(self.source, span, message)
    }

    /// The error for a value of the wrong type.
    fn mismatch(&self, node: &Node, expected: Expected<'_>) -> Diagnostic {
        let Expected { ty, subject } = expected;
        let message = format!("{subject} must be {}", ty.describe());
        self.error(node.span, message)
            .with_help(mismatch_help(ty, node))
    }
}

fn mismatch_help(ty: &Type, found: &Node) -> Option<String> {
    let is_name = |name: &&str| name.starts_with(char::is_alphabetic) && !same_name(name, "none");
    if let Type::Number(_) | Type::Whole(_) | Type::Seed = ty
        && let Some(name) = found.text_or_word().filter(is_name)
    {
        return Some(format!(
            "to use one of the `params`, write `Param({name:?})`"
        ));
    }

    let help = match (ty, &found.form) {
        (Type::Field, Form::Text(name)) => format!("to use a named field, write `Field({name:?})`"),
        (Type::Number(_) | Type::Whole(_) | Type::Seed, Form::Text(_)) => {
            "a number has no quotes".into()
        }
        (Type::Text | Type::FieldName, Form::Word(word)) => format!("put it in quotes: \"{word}\""),
        (Type::Pair(..) | Type::OneOrTwo(_), Form::Tuple(_, parts) | Form::List(parts))
            if parts.len() > 2 =>
        {
            "a position is (east, south), with no height; decimals take a point, not a comma".into()
        }
        _ => return None,
    };
    Some(help)
}

fn written_at(node: &Node, data: Data) -> Value {
    Value {
        data,
        span: node.span,
        entry: node.outer,
        outer: node.outer,
        written: true,
        param: None,
    }
}

/// Whether a typed name means `name`: letter case, underscores and British spelling make no
/// difference.
pub(crate) fn same_name(typed: &str, name: &str) -> bool {
    // Most names that are compared differ at once.
    let initial = |name: &str| name.bytes().find(|&byte| byte != b'_');
    if let Some((typed, own)) = initial(typed).zip(initial(name))
        && typed.is_ascii()
        && !typed.eq_ignore_ascii_case(&own)
    {
        return false;
    }

    let plain = |name: &str| {
        name.to_lowercase()
            .replace('_', "")
            .replace("colour", "color")
            .replace("centre", "center")
    };
    typed.eq_ignore_ascii_case(name) || plain(typed) == plain(name)
}

/// Looks for the exact spelling first, which is the usual one and far quicker to compare.
pub(crate) fn position_of_name<'a>(
    typed: &str,
    mut names: impl Iterator<Item = &'a str> + Clone,
) -> Option<usize> {
    let exact = names.clone().position(|name| name == typed);
    exact.or_else(|| names.position(|name| same_name(typed, name)))
}
