//! One text of a config: its own, or one that it includes.

use std::collections::HashMap;

use crate::read::Usage;
use crate::schema::Terrain;
use crate::text::Source;
use crate::tree::{Data, Value};

/// A file that is included twice is two parts, since its params may differ.
#[derive(Debug)]
pub(super) struct Part {
    pub source: Source,
    pub tree: Value,
    pub terrain: Terrain,
    /// Of each param that is used, by its name in lower case.
    pub usages: HashMap<String, Usage>,
    /// The part that includes it.
    pub parent: Option<usize>,
    /// Whether it has stand-ins for wrong values.
    pub is_mistaken: bool,
}

/// The value of a record's key.
pub(super) fn key<'a>(record: &'a Value, name: &str) -> Option<&'a Value> {
    let Data::Record(kind, values) = &record.data else {
        return None;
    };
    Some(&values[kind.index_of(name)?])
}

/// The names and values under a record's `params`.
pub(super) fn params_of(record: &Value) -> &[(String, Value)] {
    match key(record, "params").map(|params| &params.data) {
        Some(Data::Named(params)) => params,
        _ => &[],
    }
}

/// `root` and all within it, in the order of the schema.
pub(super) fn descendants(root: &Value) -> impl Iterator<Item = &Value> {
    let mut unvisited = vec![root];

    std::iter::from_fn(move || {
        let value = unvisited.pop()?;
        unvisited.extend(value.children().into_iter().rev());
        Some(value)
    })
}
