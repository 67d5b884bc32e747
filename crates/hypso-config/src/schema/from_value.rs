//! Reading Rust values off the checked tree.

use std::collections::BTreeMap;

use crate::tree::{Data, Value};

/// A Rust type that a key may be declared with.
pub(crate) trait FromValue {
    fn from_value(value: &Value) -> Self;
}

/// No config leads here: only a declaration whose Rust type does not suit its schema type.
pub(super) fn mismatch(value: &Value) -> ! {
    unreachable!("the schema declares a key with a type that does not hold {value}")
}

/// Each row is a Rust type, the data that it is read from, and how.
macro_rules! plain_values {
    ($($rust:ty: $pattern:pat => $result:expr;)*) => {$(
        impl FromValue for $rust {
            fn from_value(value: &Value) -> Self {
                let $pattern = &value.data else { mismatch(value) };
                $result
            }
        }
    )*};
}

plain_values! {
    f64: Data::Number(number) => *number;
    u64: Data::Whole(number) => *number;
    u32: Data::Whole(number) => *number as u32;
    bool: Data::Flag(flag) => *flag;
    String: Data::Text(text) => text.clone();
    [u8; 3]: Data::Color(color) => *color;
}

/// One number stands for both.
impl FromValue for [f64; 2] {
    fn from_value(value: &Value) -> Self {
        match value.children()[..] {
            [both] => [f64::from_value(both); 2],
            [first, second] => [first, second].map(f64::from_value),
            _ => mismatch(value),
        }
    }
}

impl<A: FromValue, B: FromValue> FromValue for (A, B) {
    fn from_value(value: &Value) -> Self {
        let Data::Tuple(parts) = &value.data else {
            mismatch(value)
        };
        (A::from_value(&parts[0]), B::from_value(&parts[1]))
    }
}

/// One value stands for a list of it.
impl<T: FromValue> FromValue for Vec<T> {
    fn from_value(value: &Value) -> Self {
        let (Data::List(items) | Data::Tuple(items)) = &value.data else {
            return vec![T::from_value(value)];
        };
        items.iter().map(T::from_value).collect()
    }
}

impl<T: FromValue> FromValue for BTreeMap<String, T> {
    fn from_value(value: &Value) -> Self {
        let Data::Named(entries) = &value.data else {
            mismatch(value)
        };
        entries
            .iter()
            .map(|(name, value)| (name.clone(), T::from_value(value)))
            .collect()
    }
}

impl<T: FromValue> FromValue for Option<T> {
    fn from_value(value: &Value) -> Self {
        match value.data {
            Data::None => None,
            _ => Some(T::from_value(value)),
        }
    }
}

impl<T: FromValue> FromValue for Box<T> {
    fn from_value(value: &Value) -> Self {
        Self::new(T::from_value(value))
    }
}
