//! serde's traits, so that a terrain can sit inside a game's own data.
//!
//! There is one reader of configs, and all goes through it. `incoming` gets a text from any format,
//! with `translate` for those that are not RON. `outgoing` hands a format the tree, and `to_value`
//! makes a tree of the typed structs.

mod incoming;
mod outgoing;
mod to_value;
mod translate;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::config::Config;
use crate::meta::Type;
use crate::read;
use crate::schema::{
    Colors, Field, FromValue, Layer, Material, Region, Scatter, Steep, Stroke, Terrain, View,
};
use crate::text::{Diagnostic, Source};
use outgoing::Outgoing;
pub(crate) use to_value::{ToValue, choice, record};

/// What errors call a text that came through serde.
const NAME: &str = "the embedded terrain";
const TERRAIN: Type = Type::Record(&Terrain::KIND);

/// The keys that its text gives, with each `Param` kept, but no comment. A binary format gets the
/// text itself.
impl Serialize for Config {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if !serializer.is_human_readable() {
            return serializer.serialize_str(self.source().text());
        }
        Outgoing(self.tree()).serialize(serializer)
    }
}

/// As [`Config::parse`]. The files that it names are found from the working folder.
impl<'de> Deserialize<'de> for Config {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = incoming::text(deserializer, &TERRAIN)?;
        source(&text)
            .and_then(Self::parse)
            .map_err(D::Error::custom)
    }
}

/// Checks a typed terrain, which may have been changed since it was read.
impl TryFrom<&Terrain> for Config {
    type Error = Diagnostic;

    fn try_from(terrain: &Terrain) -> Result<Self, Diagnostic> {
        Self::parse(source(&terrain.to_value(&TERRAIN).to_string())?)
    }
}

/// It has a file's limit on size.
fn source(text: &str) -> Result<Source, Diagnostic> {
    Source::from_bytes(NAME, text.as_bytes())
}

/// Each row is a typed struct or enum, and its type in the schema.
macro_rules! typed {
    ($($rust:ty: $ty:expr;)*) => {$(
        /// The keys that are not at their defaults. A `Param` has become its number.
        impl Serialize for $rust {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let value = self.to_value(&$ty);
                if !serializer.is_human_readable() {
                    return serializer.collect_str(&value);
                }
                Outgoing(&value).serialize(serializer)
            }
        }

        /// Checked as it would be in a config.
        impl<'de> Deserialize<'de> for $rust {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let text = incoming::text(deserializer, &$ty)?;
                let value = source(&text).and_then(|source| read::lone_value(&source, &$ty));
                Ok(Self::from_value(&value.map_err(D::Error::custom)?))
            }
        }
    )*};
}

typed! {
    Terrain: TERRAIN;
    Layer: Type::Layer;
    Field: Type::Field;
    Region: Type::Record(&Region::KIND);
    Colors: Type::Record(&Colors::KIND);
    Steep: Type::Record(&Steep::KIND);
    Material: Type::Record(&Material::KIND);
    Scatter: Type::Record(&Scatter::KIND);
    View: Type::Record(&View::KIND);
    Stroke: Type::Record(&Stroke::KIND);
}
