//! From the tree to any of serde's formats. Fields and layers are enums, so the `ron` crate writes
//! what hypso reads from a file.

use serde::ser::{SerializeStruct, SerializeStructVariant, SerializeTuple};
use serde::{Serialize, Serializer};

use crate::meta::Kind;
use crate::schema::{FIELDS, LAYERS, fields};
use crate::tree::{Data, Value};

/// Below this, a whole number is the same as an f64 and as an i64.
const EXACT_WHOLE: f64 = 9e15;

/// Only formats that are read by name get one, so every variant's number is 0.
pub(super) struct Outgoing<'a>(pub &'a Value);

impl Serialize for Outgoing<'_> {
    fn serialize<S: Serializer>(&self, format: S) -> Result<S::Ok, S::Error> {
        if let Some(name) = self.0.param() {
            return format.serialize_newtype_variant("Number", 0, "Param", name);
        }

        match &self.0.data {
            Data::None => format.serialize_none(),
            Data::Number(number) if number.fract() == 0.0 && number.abs() < EXACT_WHOLE => {
                format.serialize_i64(*number as i64)
            }
            Data::Number(number) => format.serialize_f64(*number),
            Data::Whole(number) => format.serialize_u64(*number),
            Data::Flag(flag) => format.serialize_bool(*flag),
            Data::Text(text) => format.serialize_str(text),
            Data::Color([r, g, b]) => format.serialize_str(&format!("#{r:02x}{g:02x}{b:02x}")),
            Data::Choice(name) => format.serialize_unit_variant("Choice", 0, name),
            Data::Tuple(parts) => tuple(parts, format),
            Data::List(items) => format.collect_seq(items.iter().map(Outgoing)),
            Data::Named(entries) => {
                format.collect_map(entries.iter().map(|(name, value)| (name, Outgoing(value))))
            }
            Data::Record(kind, values) => record(kind, values, format),
        }
    }
}

fn tuple<S: Serializer>(parts: &[Value], format: S) -> Result<S::Ok, S::Error> {
    if let [both] = parts {
        return Outgoing(both).serialize(format);
    }

    let mut tuple = format.serialize_tuple(parts.len())?;
    for part in parts {
        tuple.serialize_element(&Outgoing(part))?;
    }
    tuple.end()
}

fn record<S: Serializer>(kind: &Kind, values: &[Value], format: S) -> Result<S::Ok, S::Error> {
    if *kind == fields::Constant::KIND {
        return Outgoing(&values[0]).serialize(format);
    }

    let keys = kind.params.iter().map(|param| param.name).zip(values);
    let keys: Vec<_> = keys.filter(|(_, value)| value.is_written()).collect();

    match (family_of(kind), values) {
        (Some(family), [only]) => {
            format.serialize_newtype_variant(family, 0, kind.name, &Outgoing(only))
        }
        (Some(family), _) => {
            let mut record = format.serialize_struct_variant(family, 0, kind.name, keys.len())?;
            for (key, value) in keys {
                record.serialize_field(key, &Outgoing(value))?;
            }
            record.end()
        }
        (None, _) => {
            let mut record = format.serialize_struct(kind.name, keys.len())?;
            for (key, value) in keys {
                record.serialize_field(key, &Outgoing(value))?;
            }
            record.end()
        }
    }
}

fn family_of(kind: &Kind) -> Option<&'static str> {
    let families = [("Field", FIELDS), ("Layer", LAYERS)];
    let found = families.into_iter().find(|(_, all)| all.contains(kind));
    found.map(|(name, _)| name)
}
