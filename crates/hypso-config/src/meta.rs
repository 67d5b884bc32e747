//! The words in which the schema is declared: a [`Kind`] has [`Param`]s, and each takes a [`Type`].

/// Something written as `Name(key: value, ..)`.
#[derive(Debug)]
#[non_exhaustive]
pub struct Kind {
    /// Its name.
    pub name: &'static str,
    pub(crate) help: &'static str,
    /// Its keys.
    pub params: &'static [Param],
}

impl PartialEq for Kind {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name && self.help == other.help
    }
}

impl Kind {
    /// What it does.
    pub fn help(&self) -> &'static str {
        self.help.trim()
    }

    /// The place of a key among [`Self::params`].
    pub fn index_of(&self, key: &str) -> Option<usize> {
        self.params.iter().position(|param| param.name == key)
    }

    /// Whether its first value may stand alone between the brackets, with no key.
    pub(crate) fn takes_bare_value(&self) -> bool {
        self.params.len() == 1 || matches!(self.name, "Group" | "Include")
    }

    /// The shortest valid one, as RON.
    pub fn example(&self) -> String {
        if let [only] = self.params {
            return format!("{}({})", self.name, only.initial);
        }

        let entries: Vec<_> = self
            .params
            .iter()
            .filter(|param| param.presence == Presence::Required)
            .map(|param| format!("{}: {}", param.name, param.initial))
            .collect();
        format!("{}({})", self.name, entries.join(", "))
    }
}

/// One key of a [`Kind`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Param {
    /// The key.
    pub name: &'static str,
    pub(crate) help: &'static str,
    /// What it takes.
    pub ty: Type,
    /// Empty if it has none.
    pub unit: &'static str,
    /// What leaving it out means.
    pub presence: Presence,
    /// As RON: its default, or else a value to start from.
    pub initial: &'static str,
    /// Whether it takes `None` although its default is something else.
    pub(crate) nullable: bool,
    /// Whether its texts name files, from the config's folder.
    pub(crate) is_path: bool,
}

/// What leaving a key out means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Presence {
    /// It is an error.
    Required,
    /// It has its default.
    Default,
    /// It is `None`.
    Optional,
}

impl Param {
    /// What it does.
    pub fn help(&self) -> &'static str {
        self.help.trim()
    }

    /// Whether it takes `None`.
    pub fn may_be_none(&self) -> bool {
        self.nullable || self.presence == Presence::Optional
    }

    pub(crate) const fn named(self, name: &'static str, help: &'static str) -> Self {
        Self { name, help, ..self }
    }

    pub(crate) const fn unit(self, unit: &'static str) -> Self {
        Self { unit, ..self }
    }

    /// Marks a key whose texts name files, so that they follow a config that is moved.
    pub(crate) const fn path(self) -> Self {
        Self {
            is_path: true,
            ..self
        }
    }

    /// Lets a key with a default be turned off with `None`.
    pub(crate) const fn or_none(self) -> Self {
        Self {
            nullable: true,
            ..self
        }
    }
}

/// What a value may be.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Type {
    /// A finite number.
    Number(Limits),
    /// A whole number.
    Whole(Limits),
    /// Any u64.
    Seed,
    /// `true` or `false`.
    Flag,
    /// A string.
    Text,
    /// A string that is one of the config's `fields`.
    FieldName,
    /// `"#rrggbb"` or `"#rgb"`.
    Color,
    /// One of these names.
    Choice(&'static [&'static str]),
    /// `(a, b)`
    Pair(&'static Type, &'static Type),
    /// `a`, or `(a, b)`.
    OneOrTwo(&'static Type),
    /// A list with at least this many items.
    List(&'static Type, usize),
    /// `{"name": field}`
    NamedFields,
    /// This kind, whose name may be left out.
    Record(&'static Kind),
    /// One of [`crate::schema::FIELDS`], or a number.
    Field,
    /// One of [`crate::schema::LAYERS`].
    Layer,
    /// `a`, or a list of one or more.
    OneOrList(&'static Type),
    /// `{"name": number}`
    NamedNumbers,
    /// `(east, south)` of the first type, or `(east, south, height)` with a height of the second.
    Waypoint(&'static Type, &'static Type),
}

/// The range of a number.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// The least allowed.
    pub min: f64,
    /// The most allowed.
    pub max: f64,
    /// The part that most landscapes use, for a slider.
    pub usual: (f64, f64),
}

impl Limits {
    /// Lets every u64 through.
    pub(crate) const SEED: Self = Self {
        min: 0.0,
        max: f64::MAX,
        usual: (0.0, 1.0),
    };

    /// Of a param, which is checked again wherever it is used.
    pub(crate) const PARAM: Self = Self {
        min: -1e39,
        max: 1e39,
        usual: (0.0, 1000.0),
    };
}

impl Type {
    const fn param(self, presence: Presence, initial: &'static str) -> Param {
        Param {
            name: "",
            help: "",
            ty: self,
            unit: "",
            presence,
            initial,
            nullable: false,
            is_path: false,
        }
    }

    /// A key of this type that is `default`, as RON, if left out.
    pub(crate) const fn default(self, default: &'static str) -> Param {
        self.param(Presence::Default, default)
    }

    /// A key of this type that must be given. An editor starts it at `example`.
    pub(crate) const fn required(self, example: &'static str) -> Param {
        self.param(Presence::Required, example)
    }

    /// A key of this type that is `None` if left out. An editor starts it at `example`.
    pub(crate) const fn optional(self, example: &'static str) -> Param {
        self.param(Presence::Optional, example)
    }

    /// Completes "it must be".
    pub(crate) fn describe(&self) -> String {
        match self {
            Self::Number(Limits { min, max, .. }) => {
                format!("a number from {} to {}", short(*min), short(*max))
            }
            Self::Whole(Limits { min, max, .. }) => format!("a whole number from {min} to {max}"),
            Self::Seed => format!("a whole number from 0 to {}", u64::MAX),
            Self::Flag => "`true` or `false`".into(),
            Self::Text => "text in quotes".into(),
            Self::FieldName => "a field's name in quotes".into(),
            Self::Color => "a colour such as `\"#5d8a3a\"` or `\"#abc\"`".into(),
            Self::Choice(names) => format!("one of `{}`", names.join("`, `")),
            Self::Pair(a, b) if a.describe() == b.describe() => {
                format!("a pair `(a, b)`, each {}", a.describe())
            }
            Self::Pair(a, b) => format!("a pair of {} and {}", a.describe(), b.describe()),
            Self::OneOrTwo(part) => format!("{}, or a pair of them", part.describe()),
            Self::OneOrList(item) => format!("{}, or a list of them", item.describe()),
            Self::Waypoint(..) => "`(east, south)` or `(east, south, height)`".into(),
            Self::List(item, _) => format!("a list `[..]`, each item {}", item.describe()),
            Self::NamedFields => "names and fields, as in `{\"hills\": Noise()}`".into(),
            Self::NamedNumbers => "names and numbers, as in `{\"peak\": 1400}`".into(),
            Self::Record(kind) => format!("`{}(..)`", kind.name),
            Self::Field => "a field, such as `Noise(..)`".into(),
            Self::Layer => "a layer, such as `Add(..)`".into(),
        }
    }
}

/// A number with an exponent, if it would have too many zeros to count.
fn short(number: f64) -> String {
    if number.abs() >= 1e5 {
        format!("{number:e}")
    } else {
        number.to_string()
    }
}
