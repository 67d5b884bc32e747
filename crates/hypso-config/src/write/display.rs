//! Values as RON on one line.

use std::fmt;

use crate::meta::{Kind, Param, Presence};
use crate::read::initial_value;
use crate::tree::{Data, Value};

/// As RON on one line.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.param() {
            Some(name) => write!(f, "Param({name:?})"),
            None => self.data.fmt(f),
        }
    }
}

/// As RON on one line.
impl fmt::Display for Data {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::None => f.write_str("None"),
            Self::Number(number) => write!(f, "{number}"),
            Self::Whole(number) => write!(f, "{number}"),
            Self::Flag(flag) => write!(f, "{flag}"),
            Self::Text(text) => write!(f, "{text:?}"),
            Self::Color([r, g, b]) => write!(f, "\"#{r:02x}{g:02x}{b:02x}\""),
            Self::Choice(name) => f.write_str(name),
            Self::Tuple(values) if values.len() == 1 => values[0].fmt(f),
            Self::Tuple(values) => write!(f, "({})", with_commas(values)),
            Self::List(values) => write!(f, "[{}]", with_commas(values)),
            Self::Named(entries) => {
                let entries = entries
                    .iter()
                    .map(|(name, value)| format!("{name:?}: {value}"));
                write!(f, "{{{}}}", with_commas(entries))
            }
            Self::Record(kind, values) => write!(f, "{}({})", kind.name, record_body(kind, values)),
        }
    }
}

/// What stands between a record's brackets. A kind with one key needs no name for it.
fn record_body(kind: &Kind, values: &[Value]) -> String {
    if kind.params.len() == 1 {
        return values[0].to_string();
    }

    let entries = kind
        .params
        .iter()
        .zip(values)
        .filter(|(param, value)| must_be_written(param, value))
        .map(|(param, value)| format!("{}: {value}", param.name));
    with_commas(entries)
}

pub(crate) fn must_be_written(param: &Param, value: &Value) -> bool {
    match param.presence {
        Presence::Required => true,
        Presence::Optional => value.data != Data::None,
        Presence::Default => has_param(value) || *value != initial_value(param),
    }
}

fn has_param(value: &Value) -> bool {
    value.param().is_some() || value.children().into_iter().any(has_param)
}

fn with_commas(items: impl IntoIterator<Item = impl fmt::Display>) -> String {
    let items: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    items.join(", ")
}
