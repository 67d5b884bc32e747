//! The macros that turn one declaration into both a typed struct and its entry in the schema.

/// Declares structs, each of this form:
///
/// ```text
/// /// The help for the kind.
/// RustName as NameInConfigs {
///     /// The help for the key.
///     key: f64 = HEIGHT.default("0").unit("m"),
/// }
/// ```
///
/// The `as` part is left out where the two names are the same.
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
                // The name after `as` if there is one, or else the struct's.
                name: [$(stringify!($written),)? stringify!($name)][0],
                help: concat!($($help),+),
                params: &[$($param.named(stringify!($key), concat!($($key_help),+))),*],
            };
        }

        impl $crate::schema::FromValue for $name {
            fn from_value(value: &$crate::tree::Value) -> Self {
                let mut values = value.children().into_iter();
                Self {
                    $($key: {
                        let value = values.next().expect("a record has a value for each key");
                        $crate::schema::FromValue::from_value(value)
                    },)*
                    place: $crate::schema::Place::new(value),
                }
            }
        }

        #[cfg(feature = "serde")]
        impl $crate::embed::ToValue for $name {
            fn to_value(&self, _: &$crate::schema::Type) -> $crate::tree::Value {
                $crate::embed::record(&Self::KIND, &[$(&self.$key),*])
            }
        }
    )*};
}
pub(super) use records;

/// Declares structs as [`records`] does, an enum of them, and the list of their kinds.
macro_rules! family {
    (
        $(#[$meta:meta])* enum $family:ident;
        $(#[$list_meta:meta])* static $list:ident;
        $($(#[doc = $help:literal])+ $name:ident $(as $written:ident)? { $($keys:tt)* })*
    ) => {
        $crate::schema::declare::records! {
            $($(#[doc = $help])+ $name $(as $written)? { $($keys)* })*
        }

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
                    _ => $crate::schema::from_value::mismatch(value),
                }
            }
        }

        #[cfg(feature = "serde")]
        impl $crate::embed::ToValue for $family {
            fn to_value(&self, ty: &$crate::schema::Type) -> $crate::tree::Value {
                match self {
                    $(Self::$name(inner) => $crate::embed::ToValue::to_value(&**inner, ty),)*
                }
            }
        }
    };
}
pub(super) use family;

/// Declares the schema's type for an enum of plain names.
macro_rules! choice {
    ($constant:ident = $rust:ty: $($name:ident),+) => {
        pub(super) const $constant: $crate::schema::Type =
            $crate::schema::Type::Choice(&[$(stringify!($name)),+]);

        impl $crate::schema::FromValue for $rust {
            fn from_value(value: &$crate::tree::Value) -> Self {
                match value.data {
                    $($crate::tree::Data::Choice(stringify!($name)) => Self::$name,)+
                    _ => $crate::schema::from_value::mismatch(value),
                }
            }
        }

        #[cfg(feature = "serde")]
        impl $crate::embed::ToValue for $rust {
            fn to_value(&self, _: &$crate::schema::Type) -> $crate::tree::Value {
                $crate::embed::choice(self, &[$((Self::$name, stringify!($name))),+])
            }
        }
    };
}
pub(super) use choice;
