//! What must hold for any config, tried on random ones.

use std::cell::{Cell, RefCell};
use std::fs;

use hypso_config::Config;
use hypso_config::schema::{self, FIELDS, Kind, LAYERS, Type};
use hypso_config::tree::{Data, Value};
use hypso_terrain::{Blueprint, Options, Terrain, Window};
use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestCaseResult, TestRunner};
use tempfile::TempDir;

use crate::config;
use crate::random_configs::{FIELD_NAME, record, write_example_files};

/// Wholly random configs. `PROPTEST_CASES` runs the test for longer.
const CASES: u32 = 600;
/// Each kind also gets a config of its own for every so many of those.
const CASES_PER_KIND_CASE: u32 = 50;

#[test]
fn any_config_is_refused_or_gives_finite_heights_and_reads_back_equal_when_written() {
    let cases = std::env::var("PROPTEST_CASES").map_or(CASES, |cases| cases.parse().unwrap());
    let checker = Checker::new();

    checker.run(cases, record(&schema::Terrain::KIND, 3));
    let accepted = checker.accepted.get();
    assert!(accepted > cases / 5, "only {accepted} were accepted");

    // Chance seldom gives a kind all that it needs, such as an `Erode` before a `Flow`. The ground
    // is kept alive here, so that its erosion stays in the cache.
    let _ground = checker.build(&config(&on_eroded_ground(""))).unwrap();
    let cases_each = cases.max(CASES) / CASES_PER_KIND_CASE;
    for kind in FIELDS {
        let add = |field| on_eroded_ground(&format!("Add(height: 100, of: {field})"));
        checker.run(cases_each, record(kind, 0).prop_map(add));
    }
    for kind in LAYERS {
        let configs = record(kind, 0).prop_map(|layer| on_eroded_ground(&layer));
        checker.run(cases_each, configs);
    }

    let unreached = checker.unreached.into_inner();
    let names: Vec<&str> = unreached.iter().map(|kind| kind.name).collect();
    assert!(names.is_empty(), "no accepted config reached {names:?}");
}

#[test]
fn a_kind_is_not_reached_in_a_disabled_layer_or_an_unused_field() {
    let config = config(
        r#"(
            fields: {"used": Abs(Noise()), "unused": Invert(Noise())},
            layers: [Multiply(by: Field("used")), Terrace(step: 9, enabled: false)],
        )"#,
    );
    let reached = kinds_reached(&config);
    let has = |name| reached.iter().any(|kind| kind.name == name);

    assert!(has("Multiply") && has("Field") && has("Abs") && has("Noise"));
    assert!(!has("Terrace") && !has("Invert"));
}

/// A config with this layer on top of ground that has all that a field may read.
fn on_eroded_ground(layer: &str) -> String {
    format!(
        "(
            fields: {{{FIELD_NAME:?}: Noise(seed: 1)}},
            layers: [
                Add(height: 900, of: Noise()), Erode(resolution: 129, lakes: 1), Flatten(), {layer}
            ],
        )"
    )
}

/// Checks configs, and keeps count of what they covered.
struct Checker {
    /// Holds the config and the files that it may name.
    folder: TempDir,
    options: Options,
    accepted: Cell<u32>,
    /// The kinds of field and layer that no accepted config has reached yet.
    unreached: RefCell<Vec<&'static Kind>>,
}

impl Checker {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        write_example_files(folder.path());
        Self {
            folder,
            options: Options::default(),
            accepted: Cell::new(0),
            unreached: RefCell::new(FIELDS.iter().chain(LAYERS).collect()),
        }
    }

    fn run(&self, cases: u32, configs: impl Strategy<Value = String>) {
        let settings = ProptestConfig {
            cases,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            max_shrink_iters: 300,
            ..ProptestConfig::default()
        };
        let outcome = TestRunner::new(settings).run(&configs, |text| self.check(&text));
        outcome.unwrap_or_else(|failure| panic!("{failure}"));
    }

    fn check(&self, text: &str) -> TestCaseResult {
        let path = self.folder.path().join("random.ron");
        fs::write(&path, text)?;
        let config = Config::read(path).unwrap_or_else(|error| panic!("{error}"));
        check_reads_back_equal(&config)?;

        let Some(terrain) = self.build(&config) else {
            return Ok(());
        };
        check_samples(&terrain)?;

        let reached = kinds_reached(&config);
        let mut unreached = self.unreached.borrow_mut();
        unreached.retain(|kind| !reached.contains(kind));
        self.accepted.update(|accepted| accepted + 1);
        Ok(())
    }

    /// `None` if the config is refused.
    fn build(&self, config: &Config) -> Option<Terrain> {
        let blueprint = Blueprint::new(config, &self.options).ok()?;
        Some(blueprint.build(&|_| true).expect("it was not cancelled"))
    }
}

fn check_reads_back_equal(original: &Config) -> TestCaseResult {
    let written = original.tree().to_string();
    prop_assert!(config(&written).tree() == original.tree(), "{written}");

    let read_by_ron = ron::from_str::<ron::Value>(&written);
    prop_assert!(read_by_ron.is_ok(), "the ron crate refuses {written}");
    Ok(())
}

fn check_samples(terrain: &Terrain) -> TestCaseResult {
    let ordinary = Window::new([-4000.0; 2], 900.0, [9, 9]);
    let tiny = Window::new([0.0; 2], 1e-3, [9, 9]);
    let vast_and_far = Window::new([1e12; 2], 1e9, [9, 9]);
    let all_finite = |values: &[f32]| values.iter().all(|value| value.is_finite());

    // Rivers take time for every tile that is sampled, so their windows lie within one.
    let windows = match terrain.sampler().river_tile_width() {
        Some(tile) => [[0.0; 2], [1e12; 2]]
            .map(|corner| Window::new(corner, tile / 32.0, [9, 9]))
            .to_vec(),
        None => vec![ordinary, tiny, vast_and_far],
    };
    for window in windows {
        let mut sampler = terrain.sampler();
        let surface = sampler.surface(&window);
        let water = sampler.water_depths(&window, &surface.heights);

        prop_assert!(all_finite(&surface.heights));
        prop_assert!(all_finite(&surface.gradients.concat()));
        prop_assert!(all_finite(&water));

        for sample in 0..surface.heights.len() {
            let total: f32 = surface.weights.iter().map(|cover| cover[sample]).sum();
            prop_assert!((total - 1.0).abs() < 1e-5, "the weights sum to {total}");
        }
    }
    Ok(())
}

/// The kinds that sampling an accepted config evaluates: not those in a disabled layer, nor those
/// in a named field that nothing uses.
fn kinds_reached(config: &Config) -> Vec<&'static Kind> {
    let mut reached = Vec::new();
    let mut pending = vec![config.tree()];

    while let Some(value) = pending.pop() {
        let Data::Record(kind, values) = &value.data else {
            pending.extend(value.children());
            continue;
        };
        let enabled = kind.index_of("enabled").map(|index| &values[index].data);
        if enabled == Some(&Data::Flag(false)) {
            continue;
        }

        reached.push(*kind);
        for (param, value) in kind.params.iter().zip(values) {
            match (param.ty, &value.data) {
                (Type::NamedFields, _) => {}
                (Type::FieldName, Data::Text(name)) => pending.push(named_field(config, name)),
                _ => pending.push(value),
            }
        }
    }
    reached
}

fn named_field<'a>(config: &'a Config, wanted: &str) -> &'a Value {
    let index = schema::Terrain::KIND.index_of("fields").unwrap();
    let Data::Named(fields) = &config.tree().children()[index].data else {
        panic!("`fields` holds named fields");
    };
    let (_, field) = fields.iter().find(|(name, _)| name == wanted).unwrap();
    field
}
