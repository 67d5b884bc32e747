//! The macros that turn one declaration into both a typed struct and its entry in the schema.

use super::Kind;
use crate::Span;
use crate::tree::{Data, Value};

/// Where a struct and each of its keys were written.
#[derive(Clone, Debug)]
pub struct Place {
    kind: &'static Kind,
    whole: Span,
    keys: Vec<Span>,
}

impl Place {
    /// The whole struct.
    pub fn whole(&self) -> Span {
        self.whole
    }

    /// One key's value, or the whole struct if the key was left out.
    pub fn of(&self, key: &str) -> Span {
        self.kind
            .index_of(key)
            .map_or(self.whole, |index| self.keys[index])
    }

    pub(super) fn new(value: &Value) -> Self {
        let Data::Record(kind, values) = &value.data else {
            mismatch(value)
        };
        Self {
            kind,
            whole: value.span,
            keys: values.iter().map(Value::span).collect(),
        }
    }
}

/// Reading a Rust value off a checked one.
pub(crate) trait FromValue {
    fn from_value(value: &Value) -> Self;
}

pub(super) fn mismatch(value: &Value) -> ! {
    unreachable!("the schema declares a key with a type that does not hold {value}")
}

macro_rules! from_data {
    ($($(<$($generic:ident),*>)? for $rust:ty: $pattern:pat => $result:expr;)*) => {$(
        impl$(<$($generic: FromValue),*>)? FromValue for $rust {
            fn from_value(value: &Value) -> Self {
                let $pattern = &value.data else { mismatch(value) };
                $result
            }
        }
    )*};
}

from_data! {
    for f64: Data::Number(number) => *number;
    for u64: Data::Whole(number) => *number;
    for u32: Data::Whole(number) => *number as u32;
    for bool: Data::Flag(flag) => *flag;
    for String: Data::Text(text) => text.clone();
    for [u8; 3]: Data::Color(color) => *color;
    for [f64; 2]: Data::Tuple(parts) => [&parts[0], &parts[parts.len() - 1]].map(f64::from_value);
    <A, B> for (A, B): Data::Tuple(parts) => (A::from_value(&parts[0]), B::from_value(&parts[1]));
    <T> for Vec<T>: (Data::List(items) | Data::Tuple(items)) => items.iter().map(T::from_value).collect();
    <T> for std::collections::BTreeMap<String, T>: Data::Named(entries) => {
        entries.iter().map(|(name, value)| (name.clone(), T::from_value(value))).collect()
    };
}

impl<T: FromValue> FromValue for Option<T> {
    fn from_value(value: &Value) -> Self {
        (value.data != Data::None).then(|| T::from_value(value))
    }
}

impl<T: FromValue> FromValue for Box<T> {
    fn from_value(value: &Value) -> Self {
        Self::new(T::from_value(value))
    }
}

/// Declares structs. A doc comment is also the help that users see; `as` gives the name they type, if it differs.
macro_rules! records {
    ($($(#[doc = $help:literal])+ $name:ident $(as $written:ident)? {
        $($(#[doc = $key_help:literal])+ $key:ident: $rust:ty = $param:expr,)*
    })*) => {$(
        $(#[doc = $help])+
        #[derive(Clone, Debug)]
        #[non_exhaustive]
        pub struct $name {
            $($(#[doc = $key_help])+ pub $key: $rust,)*
            /// Where it was written.
            pub place: $crate::schema::Place,
        }

        impl $name {
            /// Its entry in the schema.
            pub const KIND: $crate::schema::Kind = $crate::schema::Kind {
                name: [$(stringify!($written),)? stringify!($name)][0],
                help: concat!($($help),+),
                params: &[$($param.named(stringify!($key), concat!($($key_help),+))),*],
            };
        }

        impl $crate::schema::FromValue for $name {
            fn from_value(value: &$crate::tree::Value) -> Self {
                let mut values = value.children().into_iter();
                Self {
                    $($key: $crate::schema::FromValue::from_value(values.next().expect("one value a key")),)*
                    place: $crate::schema::Place::new(value),
                }
            }
        }
    )*};
}
pub(super) use records;

/// Declares structs as [`records`] does, an enum of them, and the list of their kinds.
macro_rules! family {
    (
        $(#[$meta:meta])* enum $family:ident; $(#[$list_meta:meta])* static $list:ident;
        $($(#[doc = $help:literal])+ $name:ident $(as $written:ident)? { $($keys:tt)* })*
    ) => {
        $crate::schema::declare::records! { $($(#[doc = $help])+ $name $(as $written)? { $($keys)* })* }

        $(#[$meta])*
        #[derive(Clone, Debug)]
        #[non_exhaustive]
        pub enum $family {
            $($(#[doc = $help])+ $name(Box<$name>),)*
        }

        $(#[$list_meta])*
        pub static $list: &[$crate::schema::Kind] = &[$($name::KIND),*];

        impl $family {
            /// Where it was written.
            pub fn place(&self) -> &$crate::schema::Place {
                match self {
                    $(Self::$name(inner) => &inner.place,)*
                }
            }
        }

        impl $crate::schema::FromValue for $family {
            fn from_value(value: &$crate::tree::Value) -> Self {
                match &value.data {
                    $($crate::tree::Data::Record(kind, _) if kind.name == $name::KIND.name => {
                        Self::$name($crate::schema::FromValue::from_value(value))
                    })*
                    _ => $crate::schema::declare::mismatch(value),
                }
            }
        }
    };
}
pub(super) use family;

/// Declares the schema's type for an enum of plain names.
macro_rules! choice {
    ($constant:ident = $rust:ty: $($name:ident),+) => {
        const $constant: $crate::schema::Type = $crate::schema::Type::Choice(&[$(stringify!($name)),+]);

        impl $crate::schema::FromValue for $rust {
            fn from_value(value: &$crate::tree::Value) -> Self {
                match value.data {
                    $($crate::tree::Data::Choice(stringify!($name)) => Self::$name,)+
                    _ => $crate::schema::declare::mismatch(value),
                }
            }
        }
    };
}
pub(super) use choice;
