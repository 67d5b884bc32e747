//! Writing what JSON and its like say as RON.
//!
//! The schema only tells which maps are kinds, which have keys and which have names. Nothing is
//! checked here: what does not suit the schema is written as it came, for the reader to tell of.

use super::incoming::Loose;
use crate::meta::{Kind, Type};
use crate::read::{position_of_name, same_name};
use crate::schema::{FIELDS, LAYERS};

/// The RON, or why there is none.
type Written = Result<String, String>;

/// For a value that the schema has no place for.
const UNKNOWN: Type = Type::Text;

pub(super) fn translate(value: &Loose, ty: &Type) -> Written {
    match (value, ty) {
        (Loose::Nothing, _) => Ok("None".into()),
        (Loose::Literal(literal), _) => Ok(literal.clone()),
        (Loose::Text(name), Type::Field | Type::Layer | Type::Record(_)) if is_word(name) => {
            Ok(name.clone())
        }
        (Loose::Text(text), _) => Ok(format!("{text:?}")),
        (Loose::List(items), _) => list(items, ty),
        (Loose::Map(entries), _) => map(entries, ty),
    }
}

fn list(items: &[Loose], ty: &Type) -> Written {
    let item_type = match ty {
        Type::List(item, _) | Type::OneOrList(item) => item,
        // Their parts hold no keys or names, so any type serves.
        _ => &UNKNOWN,
    };

    // An error shows one line, which should be that of its own layer.
    let separator = match item_type {
        Type::Layer | Type::Record(_) => ",\n",
        _ => ", ",
    };
    let items = joined(items, separator, |item| translate(item, item_type))?;
    Ok(format!("[{items}]"))
}

fn map(entries: &[(String, Loose)], ty: &Type) -> Written {
    match (entries, ty) {
        (_, Type::NamedFields) => named(entries, &Type::Field),
        (_, Type::NamedNumbers) => named(entries, &UNKNOWN),
        ([(name, body)], Type::Field) => of_family(name, body, FIELDS),
        ([(name, body)], Type::Layer) => of_family(name, body, LAYERS),
        ([(name, body)], Type::Record(kind)) if same_name(name, kind.name) => {
            of_kind(name, body, Some(kind))
        }
        (_, Type::Record(kind)) => Ok(format!("({})", keys(entries, Some(kind))?)),
        ([(name, body)], _) if same_name(name, "Param") => of_kind(name, body, None),
        _ => named(entries, &UNKNOWN),
    }
}

fn named(entries: &[(String, Loose)], ty: &Type) -> Written {
    let entry =
        |(name, value): &(String, Loose)| Ok(format!("{name:?}: {}", translate(value, ty)?));
    Ok(format!("{{{}}}", joined(entries, ", ", entry)?))
}

fn of_family(name: &str, body: &Loose, kinds: &[Kind]) -> Written {
    let index = position_of_name(name, kinds.iter().map(|kind| kind.name));
    of_kind(name, body, index.map(|index| &kinds[index]))
}

/// `{"Name": body}`, where the body is its keys, or its first value alone.
fn of_kind(name: &str, body: &Loose, kind: Option<&Kind>) -> Written {
    let first = kind.map(|kind| &kind.params[0]);
    let only = first.filter(|_| kind.is_some_and(|kind| kind.params.len() == 1));

    let inside = match (body, only) {
        (Loose::Nothing, _) => String::new(),
        // `{"Abs": {"Noise": {}}}`
        (Loose::Map(entries), Some(only)) if is_kind(entries, only.name) => map(entries, &only.ty)?,
        (Loose::Map(entries), _) => keys(entries, kind)?,
        _ => translate(body, first.map_or(&UNKNOWN, |param| &param.ty))?,
    };
    Ok(format!("{}({inside})", word(name)?))
}

fn is_kind(entries: &[(String, Loose)], only_key: &str) -> bool {
    matches!(entries, [(name, _)] if !same_name(name, only_key))
}

fn keys(entries: &[(String, Loose)], kind: Option<&Kind>) -> Written {
    let params = kind.map_or(&[][..], |kind| kind.params);

    joined(entries, ", ", |(key, value)| {
        let index = position_of_name(key, params.iter().map(|param| param.name));
        let ty = index.map_or(&UNKNOWN, |index| &params[index].ty);
        Ok(format!("{}: {}", word(key)?, translate(value, ty)?))
    })
}

fn joined<T>(items: &[T], separator: &str, write: impl Fn(&T) -> Written) -> Written {
    let items: Result<Vec<_>, _> = items.iter().map(write).collect();
    Ok(items?.join(separator))
}

/// It goes in with no quotes, so it must not be able to mean anything else.
fn word(name: &str) -> Result<&str, String> {
    if !is_word(name) {
        return Err(format!("a terrain has no key or kind called {name:?}"));
    }
    Ok(name)
}

fn is_word(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}
