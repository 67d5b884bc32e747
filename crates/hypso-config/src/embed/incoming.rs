//! From any of serde's formats to a config's text.

use std::fmt;

use serde::de::{Error, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::translate::translate;
use crate::meta::Type;

/// Asked for a newtype of this name, the `ron` crate gives the value's text as it stands. Other
/// formats take it for any newtype.
const RON_TEXT: &str = "$ron::private::RawValue";
/// With its `arbitrary_precision`, `serde_json` gives a number as a map from this to the digits.
const JSON_DIGITS: &str = "$serde_json::private::Number";

/// The next value as RON, not yet checked.
pub(super) fn text<'de, D: Deserializer<'de>>(format: D, ty: &Type) -> Result<String, D::Error> {
    if !format.is_human_readable() {
        return String::deserialize(format);
    }

    match format.deserialize_newtype_struct(RON_TEXT, AnyValue)? {
        Loose::Text(ron) => Ok(ron.trim().to_owned()),
        other => translate(&other, ty).map_err(D::Error::custom),
    }
}

/// A value as JSON and its like have it.
pub(super) enum Loose {
    Nothing,
    /// A number, `true` or `false`, as RON.
    Literal(String),
    Text(String),
    List(Vec<Loose>),
    /// In the order given, and with any key that comes twice.
    Map(Vec<(String, Loose)>),
}

impl<'de> Deserialize<'de> for Loose {
    fn deserialize<D: Deserializer<'de>>(format: D) -> Result<Self, D::Error> {
        format.deserialize_any(AnyValue)
    }
}

struct AnyValue;

macro_rules! literals {
    ($($visit:ident: $rust:ty,)*) => {$(
        fn $visit<E: Error>(self, value: $rust) -> Result<Loose, E> {
            Ok(Loose::Literal(format!("{value:?}")))
        }
    )*};
}

impl<'de> Visitor<'de> for AnyValue {
    type Value = Loose;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a hypso terrain, or a part of one")
    }

    literals! {
        visit_bool: bool,
        visit_i64: i64,
        visit_u64: u64,
        visit_f64: f64,
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Loose, E> {
        Ok(Loose::Text(text.to_owned()))
    }

    fn visit_unit<E: Error>(self) -> Result<Loose, E> {
        Ok(Loose::Nothing)
    }

    fn visit_none<E: Error>(self) -> Result<Loose, E> {
        Ok(Loose::Nothing)
    }

    fn visit_some<D: Deserializer<'de>>(self, inner: D) -> Result<Loose, D::Error> {
        Loose::deserialize(inner)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<Loose, D::Error> {
        Loose::deserialize(inner)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Loose, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = list.next_element()? {
            items.push(item);
        }
        Ok(Loose::List(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Loose, A::Error> {
        let mut entries = Vec::new();
        while let Some(entry) = map.next_entry::<String, Loose>()? {
            entries.push(entry);
        }

        Ok(match &entries[..] {
            [(key, Loose::Text(digits))] if key == JSON_DIGITS && digits.parse::<f64>().is_ok() => {
                Loose::Literal(digits.clone())
            }
            _ => Loose::Map(entries),
        })
    }
}
