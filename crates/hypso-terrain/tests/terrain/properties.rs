//! Random configs, made from the schema so that every kind and key is in them.

use hypso_config::schema::{FIELDS, Kind, LAYERS, Limits, Presence, Terrain, Type};
use hypso_terrain::Window;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{RngSeed, TestRunner};

use crate::{config, try_terrain};

fn number(limits: Limits) -> impl Strategy<Value = f64> {
    let tiny = 1e-300f64.clamp(limits.min, limits.max);
    prop_oneof![6 => limits.usual.0..=limits.usual.1, 1 => select(vec![limits.min, limits.max, tiny]), 1 => limits.min..=limits.max]
}

fn list(
    open: &'static str,
    items: impl Strategy<Value = Vec<String>> + 'static,
    close: &'static str,
) -> BoxedStrategy<String> {
    items
        .prop_map(move |items| format!("{open}{}{close}", items.join(", ")))
        .boxed()
}

fn record(kind: &'static Kind, depth: u32) -> BoxedStrategy<String> {
    let key = |param: &'static hypso_config::schema::Param| {
        // The smallest erosion grid keeps the test quick.
        let fixed = (param.name == "resolution").then(|| Just("129".to_owned()).boxed());
        let always = param.presence == Presence::Required || fixed.is_some();
        let entry = fixed
            .unwrap_or_else(|| value(&param.ty, depth))
            .prop_map(|value| format!("{}: {value},", param.name));
        if always {
            entry.boxed()
        } else {
            prop_oneof![Just(String::new()), entry].boxed()
        }
    };
    kind.params
        .iter()
        .map(key)
        .collect::<Vec<_>>()
        .prop_map(|keys| format!("{}({})", kind.name, keys.concat()))
        .boxed()
}

fn value(ty: &'static Type, depth: u32) -> BoxedStrategy<String> {
    let one_of = |kinds: &'static [Kind]| {
        (0..kinds.len())
            .prop_flat_map(move |kind| record(&kinds[kind], depth - 1))
            .boxed()
    };
    match *ty {
        Type::Number(limits) => number(limits)
            .prop_map(|number| format!("{number:?}"))
            .boxed(),
        Type::Whole(limits) => number(limits)
            .prop_map(|number| number.round().to_string())
            .boxed(),
        Type::Seed => any::<u64>().prop_map(|seed| seed.to_string()).boxed(),
        Type::Flag => prop::bool::weighted(0.7)
            .prop_map(|flag| flag.to_string())
            .boxed(),
        Type::Text => "[a-zé \"\\\\]{0,6}"
            .prop_map(|text| format!("{text:?}"))
            .boxed(),
        Type::FieldName => Just("\"a\"".into()).boxed(),
        Type::Color => "\"#[0-9a-f]{6}\"".boxed(),
        Type::Choice(names) => select(names).prop_map(str::to_owned).boxed(),
        Type::Pair(a, b) => list("(", vec![value(a, depth), value(b, depth)], ")"),
        Type::OneOrTwo(part) => prop_oneof![
            value(part, depth),
            list("(", vec![value(part, depth); 2], ")")
        ]
        .boxed(),
        Type::List(item, least) => list(
            "[",
            prop::collection::vec(value(item, depth), least..least + 4),
            "]",
        ),
        Type::NamedFields => value(&Type::Field, depth - 1)
            .prop_map(|field| format!("{{\"a\": {field}}}"))
            .boxed(),
        Type::Record(kind) => record(kind, depth),
        Type::Field if depth == 0 => select(&["Noise()", "1e9", "-1", "0"][..])
            .prop_map(str::to_owned)
            .boxed(),
        Type::Field => one_of(FIELDS),
        Type::Layer => one_of(LAYERS),
        _ => panic!("the generator lacks {ty:?}"),
    }
}

/// `PROPTEST_CASES` runs it for longer.
#[test]
fn any_config_is_refused_or_gives_finite_heights_and_reads_back_equal_when_written() {
    let cases = std::env::var("PROPTEST_CASES").map_or(600, |cases| cases.parse().unwrap());
    let settings = ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 300,
        ..ProptestConfig::default()
    };
    let accepted = std::cell::Cell::new(0);
    let outcome = TestRunner::new(settings).run(&record(&Terrain::KIND, 3), |text| {
        let written = config(&text).tree().to_string();
        prop_assert!(config(&written).tree() == config(&text).tree(), "{written}");
        prop_assert!(
            ron::from_str::<ron::Value>(&written).is_ok(),
            "the ron crate refuses {written}"
        );
        let Ok(terrain) = try_terrain(&text) else {
            return Ok(());
        };
        accepted.set(accepted.get() + 1);
        for (origin, spacing) in [(-4000.0, 900.0), (0.0, 1e-3), (1e12, 1e9)] {
            let (window, mut sampler) =
                (Window::new([origin; 2], spacing, [9, 9]), terrain.sampler());
            let surface = sampler.surface(&window);
            let water = sampler.water_depths(&window, &surface.heights);
            prop_assert!(
                surface
                    .heights
                    .iter()
                    .chain(surface.gradients.iter().flatten())
                    .chain(&water)
                    .all(|value| value.is_finite())
            );
            prop_assert!((0..81).all(|i| {
                (surface
                    .weights
                    .iter()
                    .map(|weights| weights[i])
                    .sum::<f32>()
                    - 1.0)
                    .abs()
                    < 1e-5
            }));
        }
        Ok(())
    });
    outcome.unwrap();
    assert!(
        accepted.get() > cases / 5,
        "only {} were accepted",
        accepted.get()
    );
}
