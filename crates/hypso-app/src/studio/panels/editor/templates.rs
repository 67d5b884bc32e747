//! The RON of values that the editor adds.

use hypso_config::Source;
use hypso_config::schema::{Kind, Type};
use hypso_config::tree::{Data, Value};

/// Short enough to read out.
pub(super) fn random_seed() -> String {
    rand::random_range(100..1_000_000).to_string()
}

/// Gives each noise in new RON a seed of its own, so that it is no copy of another.
pub(super) fn seeded(ron: &str) -> String {
    let mut ron = ron.to_owned();
    while ron.contains("Noise()") {
        ron = ron.replacen("Noise()", &format!("Noise(seed: {})", random_seed()), 1);
    }
    ron
}

pub(super) fn new_layer(kind: &Kind) -> String {
    match kind.name {
        // The shortest `Add` would only lift the ground.
        "Add" => seeded("Add(height: 200, of: Noise())"),
        _ => kind.example(),
    }
}

/// An entry for `fields`, under a name that is free.
pub(super) fn new_named_field(field_names: &[&str]) -> String {
    let name = (1..)
        .map(|number| format!("field{number}"))
        .find(|name| !field_names.contains(&name.as_str()))
        .unwrap_or_default();
    seeded(&format!("{name:?}: Noise()"))
}

/// An item to follow `items`.
pub(super) fn new_item(ty: &Type, items: &[Value]) -> String {
    let last_parts = items.last().map(Value::children).unwrap_or_default();
    if let Type::Pair(..) | Type::Waypoint(..) = ty
        && let [first, second, ..] = last_parts[..]
        && let Data::Number(last) = first.data
    {
        // Beyond the last, so that a curve gets no second point in one place.
        let step = (last.abs() / 4.0).max(0.25);
        return format!("({}, {second})", last + step);
    }

    match ty {
        Type::Record(kind) => {
            let name = format!("material{}", items.len() + 1);
            kind.example().replace("snow", &name)
        }
        _ => seeded("Noise()"),
    }
}

/// A field in place of `old`. One that takes a field is put round the old one, comments and all.
pub(super) fn replacing_field(
    kind: &Kind,
    old: &Value,
    source: &Source,
    field_names: &[&str],
) -> String {
    let mut example = kind.example();
    if let Some(name) = field_names.first() {
        example = example.replace("\"name\"", &format!("{name:?}"));
    }

    if kind.index_of("of").is_none() {
        seeded(&example)
    } else if old.is_written() {
        example.replace("Noise()", source.excerpt(old.span()))
    } else {
        example.replace("Noise()", &old.to_string())
    }
}

#[cfg(test)]
mod tests {
    use hypso_config::Config;
    use hypso_config::schema::{FIELDS, Terrain};

    use super::*;

    #[test]
    fn a_field_that_is_wrapped_keeps_its_text() {
        let sum = "Sum([\n  0.5, // the base\n  Noise(octaves: 6),\n])";
        let text = format!("(layers: [], fields: {{\"a\": {sum}}})");
        let config = Config::parse(Source::from_text("", &text)).unwrap();
        let path = [Terrain::KIND.index_of("fields").unwrap(), 0];
        let old = config.tree().at(&path).unwrap();
        let abs = FIELDS.iter().find(|kind| kind.name == "Abs").unwrap();

        let wrapped = replacing_field(abs, old, config.source(), &[]);
        assert_eq!(wrapped, format!("Abs({sum})"));
    }
}
