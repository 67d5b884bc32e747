//! Random pieces of config text, made from the schema so that every kind and key is in them.
//!
//! `depth` is how many more fields and layers may nest inside a piece.

use std::path::Path;

use hypso_config::schema::{FIELDS, Kind, LAYERS, Limits, Param, Presence, Type};
use image::{ImageBuffer, Luma};
use proptest::prelude::*;
use proptest::sample::select;

/// The name of the one named field.
pub const FIELD_NAME: &str = "a";

type Text = BoxedStrategy<String>;

/// The example files have no use for these, and the grid refuses them.
const KEYS_FOR_OTHER_FORMATS: [&str; 6] = [
    "encoding",
    "band",
    "channel",
    "columns",
    "samples",
    "byte_order",
];

/// Writes the files that the schema's examples name, since random configs name them too.
pub fn write_example_files(folder: &Path) {
    let mask = ImageBuffer::from_fn(5, 3, |x, y| Luma([(40 * x + 30 * y) as u8]));
    mask.save(folder.join("mask.png")).unwrap();

    let grid = "ncols 3\nnrows 2\ncellsize 500\n10 40 20\n-5 90 30\n";
    std::fs::write(folder.join("dem.asc"), grid).unwrap();

    let part = "(layers: [Add(height: 50, of: Noise(seed: 9)), Terrace(step: 10)])";
    std::fs::write(folder.join("part.ron"), part).unwrap();
}

/// `Kind(key: value, ..)`, with every key that it needs and about half of the others.
pub fn record(kind: &'static Kind, depth: u32) -> Text {
    let entries: Vec<Text> = kind.params.iter().map(|key| entry(key, depth)).collect();
    entries
        .prop_map(|entries| format!("{}({})", kind.name, entries.concat()))
        .boxed()
}

/// `key: value,` or, if the key may be left out, perhaps nothing.
fn entry(param: &'static Param, depth: u32) -> Text {
    // The smallest erosion grid keeps the test quick.
    if param.name == "resolution" {
        return exactly("resolution: 129,");
    }

    if KEYS_FOR_OTHER_FORMATS.contains(&param.name) {
        return exactly("");
    }

    let mut values = value(&param.ty, depth);
    if matches!(param.ty, Type::Text | Type::OneOrList(Type::Text)) {
        // Random text never names a file that exists, and the example does.
        values = prop_oneof![values, exactly(param.initial)].boxed();
    }

    let entry = values.prop_map(|value| format!("{}: {value},", param.name));
    match param.presence {
        Presence::Required => entry.boxed(),
        _ => prop_oneof![exactly(""), entry].boxed(),
    }
}

fn value(ty: &'static Type, depth: u32) -> Text {
    match *ty {
        Type::Number(limits) => literal(number(limits)),
        Type::Whole(limits) => literal(number(limits).prop_map(|number| number.round() as i64)),
        Type::Seed => literal(any::<u64>()),
        // Mostly true, so that most layers are enabled.
        Type::Flag => literal(prop::bool::weighted(0.7)),
        Type::Text => literal("[a-zé \"\\\\]{0,6}"),
        Type::FieldName => literal(Just(FIELD_NAME)),
        Type::Color => literal("#[0-9a-f]{6}"),
        Type::Choice(names) => one_of(names),

        Type::Pair(a, b) => pair(value(a, depth), value(b, depth)),
        Type::OneOrTwo(part) => {
            let one = value(part, depth);
            prop_oneof![one.clone(), pair(one.clone(), one)].boxed()
        }
        Type::Waypoint(along, up) => {
            let [along, up] = [along, up].map(|part| value(part, depth));
            let fixed = (along.clone(), along.clone(), up);
            let fixed = fixed.prop_map(|(east, south, up)| format!("({east}, {south}, {up})"));
            prop_oneof![3 => pair(along.clone(), along), 1 => fixed].boxed()
        }
        Type::OneOrList(item) => value(item, depth),
        Type::List(item, fewest) => prop::collection::vec(value(item, depth), fewest..fewest + 4)
            .prop_map(|items| format!("[{}]", items.join(", ")))
            .boxed(),
        Type::NamedFields => value(&Type::Field, depth.saturating_sub(1))
            .prop_map(|field| format!("{{{FIELD_NAME:?}: {field}}}"))
            .boxed(),

        Type::NamedNumbers => exactly("{}"),

        Type::Record(kind) => record(kind, depth),
        Type::Field if depth == 0 => one_of(&["Noise()", "1e9", "-1", "0"]),
        Type::Field => any_record(FIELDS, depth - 1),
        Type::Layer if depth == 0 => exactly("Add(height: 100, of: Noise())"),
        Type::Layer => any_record(LAYERS, depth - 1),
        _ => panic!("the generator lacks {ty:?}"),
    }
}

/// Mostly from the usual range, and now and then an extreme or anything allowed.
fn number(limits: Limits) -> impl Strategy<Value = f64> {
    let (usual_min, usual_max) = limits.usual;
    let tiny = 1e-300f64.clamp(limits.min, limits.max);
    prop_oneof![
        6 => usual_min..=usual_max,
        1 => select(vec![limits.min, limits.max, tiny]),
        1 => limits.min..=limits.max,
    ]
}

fn any_record(kinds: &'static [Kind], depth: u32) -> Text {
    (0..kinds.len())
        .prop_flat_map(move |index| record(&kinds[index], depth))
        .boxed()
}

fn pair(a: Text, b: Text) -> Text {
    (a, b).prop_map(|(a, b)| format!("({a}, {b})")).boxed()
}

/// RON writes numbers, flags and strings as `Debug` does.
fn literal(values: impl Strategy + 'static) -> Text {
    values.prop_map(|value| format!("{value:?}")).boxed()
}

fn one_of(texts: &'static [&'static str]) -> Text {
    select(texts).prop_map(str::to_owned).boxed()
}

fn exactly(text: &str) -> Text {
    Just(text.to_owned()).boxed()
}
