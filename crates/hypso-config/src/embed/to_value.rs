//! From the typed structs back to a tree: the reverse of `FromValue`.

use std::collections::BTreeMap;

use crate::meta::{Kind, Type};
use crate::schema::Waypoint;
use crate::text::Span;
use crate::tree::{Data, Value};
use crate::write::must_be_written;

/// A Rust type that a key may be declared with.
pub(crate) trait ToValue {
    /// `ty` is the key's, and tells a list from a tuple.
    fn to_value(&self, ty: &Type) -> Value;
}

/// A value that is in no text.
fn unplaced(data: Data) -> Value {
    Value {
        data,
        span: Span::default(),
        entry: Span::default(),
        outer: Span::default(),
        written: true,
        param: None,
    }
}

/// `keys` are in the order of the kind's.
pub(crate) fn record(kind: &'static Kind, keys: &[&dyn ToValue]) -> Value {
    let values = kind.params.iter().zip(keys).map(|(param, key)| {
        let mut value = key.to_value(&param.ty);
        value.written = must_be_written(param, &value);
        value
    });
    unplaced(Data::Record(kind, values.collect()))
}

/// One that configs have no name for gets a name that the reader refuses.
pub(crate) fn choice<T: PartialEq>(own: &T, names: &[(T, &'static str)]) -> Value {
    let found = names.iter().find(|(choice, _)| choice == own);
    unplaced(Data::Choice(found.map_or("Unknown", |(_, name)| name)))
}

/// Each row is a Rust type, and the data that it becomes.
macro_rules! plain_values {
    ($($name:ident: $rust:ty => $data:expr;)*) => {$(
        impl ToValue for $rust {
            fn to_value(&self, _: &Type) -> Value {
                let $name = self;
                unplaced($data)
            }
        }
    )*};
}

plain_values! {
    number: f64 => Data::Number(*number);
    number: u64 => Data::Whole(*number);
    number: u32 => Data::Whole((*number).into());
    flag: bool => Data::Flag(*flag);
    text: String => Data::Text(text.clone());
    color: [u8; 3] => Data::Color(*color);
    pair: [f64; 2] => numbers(*pair);
    point: Waypoint => numbers(point.place.into_iter().chain(point.height));
}

fn numbers(parts: impl IntoIterator<Item = f64>) -> Data {
    Data::Tuple(parts.into_iter().map(Data::Number).map(unplaced).collect())
}

impl<A: ToValue, B: ToValue> ToValue for (A, B) {
    fn to_value(&self, ty: &Type) -> Value {
        unplaced(Data::Tuple(vec![self.0.to_value(ty), self.1.to_value(ty)]))
    }
}

impl<T: ToValue> ToValue for Vec<T> {
    fn to_value(&self, ty: &Type) -> Value {
        let items = self.iter().map(|item| item.to_value(ty)).collect();
        unplaced(match ty {
            Type::OneOrTwo(_) => Data::Tuple(items),
            _ => Data::List(items),
        })
    }
}

impl<T: ToValue> ToValue for BTreeMap<String, T> {
    fn to_value(&self, ty: &Type) -> Value {
        let entry = |(name, value): (&String, &T)| (name.clone(), value.to_value(ty));
        unplaced(Data::Named(self.iter().map(entry).collect()))
    }
}

impl<T: ToValue> ToValue for Option<T> {
    fn to_value(&self, ty: &Type) -> Value {
        match self {
            Some(value) => value.to_value(ty),
            None => unplaced(Data::None),
        }
    }
}
