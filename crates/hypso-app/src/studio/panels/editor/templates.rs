//! The RON of values that the editor adds.

use bevy::math::DVec2;
use hypso_config::Source;
use hypso_config::schema::{Kind, Type};
use hypso_config::tree::{Data, Value};

use crate::studio::panels::writing::{has_places, line_as_ron, place_as_ron};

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

pub(super) fn new_layer(kind: &Kind, place: DVec2) -> String {
    match kind.name {
        // The shortest `Add` would only lift the ground.
        "Add" => seeded("Add(height: 200, of: Noise())"),
        _ => example_at(kind, place),
    }
}

/// The shortest of a kind, round this place if it is a circle or a line.
pub(super) fn example_at(kind: &Kind, place: DVec2) -> String {
    let example = kind.example();
    if kind
        .index_of("center")
        .and(kind.index_of("radius"))
        .is_some()
    {
        return centered(&example, place);
    }

    match kind.index_of("points").filter(|_| has_places(kind)) {
        Some(key) => {
            let points = kind.params[key].initial;
            example.replace(points, &moved_points(points, place))
        }
        None => example,
    }
}

/// Gives a record with no `center` one.
pub(super) fn centered(record: &str, place: DVec2) -> String {
    if place == DVec2::ZERO {
        return record.into();
    }

    let start = format!("(center: {}, ", place_as_ron(place));
    record.replacen('(', &start, 1).replace(", )", ")")
}

/// `list` is of pairs.
pub(super) fn moved_points(list: &str, by: DVec2) -> String {
    let words = list.split(['[', ']', '(', ')', ',', ' ']);
    let numbers: Vec<f64> = words.filter_map(|word| word.parse().ok()).collect();

    let (pairs, _) = numbers.as_chunks();
    let moved: Vec<_> = pairs.iter().map(|&it| DVec2::from_array(it) + by).collect();
    line_as_ron(&moved)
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
            let name = format!("\"{}{}\"", kind.name.to_lowercase(), items.len() + 1);
            match kind.index_of("name") {
                Some(key) => kind.example().replace(kind.params[key].initial, &name),
                None => kind.example(),
            }
        }
        // Tiles have names that are much alike.
        Type::Text => items.last().map(Value::to_string).unwrap_or_default(),
        _ => seeded("Noise()"),
    }
}

/// A field in place of `old`. One that takes a field is put round the old one, comments and all.
pub(super) fn replacing_field(
    kind: &Kind,
    mut example: String,
    old: &Value,
    source: &Source,
    field_names: &[&str],
) -> String {
    if let Some(name) = field_names.first() {
        example = example.replace("\"name\"", &format!("{name:?}"));
    }

    if kind.index_of("of").is_none() {
        return seeded(&example);
    }

    // The shortest example leaves out a key that has a default.
    if !example.contains("Noise()") {
        example = example.replacen('(', "(of: Noise(), ", 1);
    }
    if old.is_written() {
        example.replace("Noise()", source.excerpt(old.span()))
    } else {
        example.replace("Noise()", &old.to_string())
    }
}

#[cfg(test)]
mod tests {
    use hypso_config::Config;
    use hypso_config::schema::{FIELDS, LAYERS, Terrain};

    use super::*;
    use crate::studio::panels::writing::Found;

    #[test]
    fn every_kind_can_be_added_anywhere_and_its_shape_lies_there() {
        let place = DVec2::new(50_000.0, -70_000.0);
        let layers = LAYERS.iter().map(|kind| new_layer(kind, place));
        let fields = FIELDS.iter().map(|kind| example_at(kind, place));
        let mut placed = 0;

        for layer in layers.chain(fields.map(|it| format!("Multiply(by: {it})"))) {
            let text = format!("(layers: [{layer}])");
            let config = Config::parse(Source::from_text("", &text)).expect(&layer);

            let layer = Found::root(&config).items("layers").remove(0);
            let found = layer.key("by").unwrap_or(layer).place();
            placed += usize::from(found.is_some_and(|it| it.distance(place) < 3000.0));
        }
        // Flatten, Lake, River, Road; Disc, Cone, Crater, Path, Distance, Polygon.
        assert_eq!(placed, 10);
    }

    #[test]
    fn a_field_that_is_wrapped_keeps_its_text() {
        let sum = "Sum([\n  0.5, // the base\n  Noise(octaves: 6),\n])";
        let text = format!("(layers: [], fields: {{\"a\": {sum}}})");
        let config = Config::parse(Source::from_text("", &text)).unwrap();
        let path = [Terrain::KIND.index_of("fields").unwrap(), 0];
        let old = config.tree().at(&path).unwrap();
        let abs = FIELDS.iter().find(|kind| kind.name == "Abs").unwrap();

        let wrapped = replacing_field(abs, abs.example(), old, config.source(), &[]);
        assert_eq!(wrapped, format!("Abs({sum})"));
    }
}
