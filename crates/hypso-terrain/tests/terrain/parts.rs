//! Groups, includes and params.

use std::collections::HashMap;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use hypso_config::{Config, Diagnostic, Source};
use hypso_terrain::{Blueprint, ErosionMap, Options, Terrain};

use crate::{config, heights, layers, square, terrain};

/// The first file, with all of them supplied by a reader.
fn of_files(files: &[(&str, &str)]) -> Config {
    let (name, text) = files[0];
    let source = Source::from_text("", text).at(Path::new(name));

    let files: HashMap<PathBuf, Vec<u8>> = files
        .iter()
        .map(|&(name, text)| (name.into(), text.into()))
        .collect();
    let read = move |path: &Path| files.get(path).cloned().ok_or(ErrorKind::NotFound.into());
    Config::parse_with(source, read).unwrap()
}

fn refusal(files: &[(&str, &str)]) -> Diagnostic {
    Terrain::new(&of_files(files)).err().unwrap()
}

#[track_caller]
fn assert_same(a: &Terrain, b: &Terrain) {
    let window = square(3000.0, 17);
    assert_eq!(heights(a, &window), heights(b, &window));
}

#[test]
fn a_group_blends_from_the_height_before_it_to_the_height_after() {
    let inner = "Add(height: 60), Multiply(by: 3)";
    let height = |keys: &str| {
        let text = format!("Add(height: 20), Group(layers: [{inner}], {keys}), Add(height: 1)");
        layers(&text).height(0.0, 0.0)
    };

    assert_eq!(height(r#"name: "all""#), 241.0);
    assert_eq!(height("mask: 0.25"), 20.0 + 0.25 * 220.0 + 1.0);
    assert_eq!(height("mask: 0.25, enabled: false"), 21.0);
    // The mask reads the height before the group.
    assert_eq!(height("mask: Height(from: 30, to: 40)"), 21.0);

    let nested = "Group(layers: [Group(layers: [Add(height: 8)], mask: 0.5)], mask: 0.25)";
    assert_eq!(layers(nested).height(0.0, 0.0), 1.0);
}

#[test]
fn slopes_see_through_groups() {
    let hills = "Add(height: 400, of: Noise())";
    let cut = "Gullies(octaves: 2), Terrace(step: 30, mask: Slope(from: 5, to: 20))";

    assert_same(
        &layers(&format!("Group([{hills}]), Group([Group([{cut}])])")),
        &layers(&format!("{hills}, {cut}")),
    );
}

#[test]
fn water_follows_the_mask_of_its_group() {
    let land = "Add(height: 400, of: Noise())";
    let mask = "mask: Ramp(from: (-500, 0), to: (500, 0))";
    let keys = "size: 3000, resolution: 129";

    let grouped = layers(&format!("{land}, Group(layers: [Erode({keys})], {mask})"));
    let masked = layers(&format!("{land}, Erode({keys}, {mask})"));
    assert_same(&grouped, &masked);

    let flow = |terrain: &Terrain| {
        terrain
            .sampler()
            .erosion_map(&square(3000.0, 17), ErosionMap::Flow)
    };
    assert_eq!(flow(&grouped), flow(&masked));

    let off = layers("Group(layers: [Rivers(), Erode()], enabled: false), Multiply(by: Flow())");
    assert!(!off.is_eroded());
}

#[test]
fn an_include_has_the_seed_of_its_includer_and_its_own_fields_and_params() {
    let world = r#"(
        seed: 7,
        params: {"h": 30, "width": 900},
        fields: {"f": 2},
        layers: [
            Include("parts/hill.ron"),
            Include(path: "./parts/hill.ron", params: {"H": Param("width")}, mask: Field("f")),
            Add(height: Param("h")),
        ],
    )"#;
    let hill = r#"(
        seed: 99,
        fields: {"f": Noise()},
        layers: [Add(height: Param("h"), of: Field("f")), Include("../lift.ron")],
        params: {"h": 100},
    )"#;
    let config = of_files(&[
        ("world.ron", world),
        ("parts/hill.ron", hill),
        ("lift.ron", "(layers: [Add(height: 1)])"),
    ]);

    let written_out = terrain(
        "(seed: 7, layers: [
            Add(height: 100, of: Noise()), Add(height: 1),
            Add(height: 900, of: Noise()), Add(height: 1),
            Add(height: 30),
        ])",
    );
    assert_same(&Terrain::new(&config).unwrap(), &written_out);
    assert_eq!(
        config.includes(),
        ["lift.ron", "parts/hill.ron"].map(PathBuf::from)
    );

    let blueprint = Blueprint::new(&config, &Options::default()).unwrap();
    assert_eq!(blueprint.warnings(), []);
}

#[test]
fn a_param_stands_wherever_a_number_does() {
    let text = r#"(
        seed: @n, sea_level: @x,
        layers: [
            Add(height: @x, of: Noise(octaves: @n, seed: @n, period: @far), mask: @x),
            Add(height: 50, of: Sum([@x, Disc(center: (@far, @x), radius: @far)])),
            Curve(points: [(0, 0), (@far, @n)]),
        ],
    )"#;
    let filled = |[n, x, far]: [&str; 3]| {
        let text = text.replace("@n", n).replace("@x", x);
        text.replace("@far", far)
    };
    let params = filled([r#"Param("n")"#, "param(x)", r#"Param(name: "FAR")"#]);
    let config = config(&params.replacen('(', r#"(params: {"n": 3, "x": 0.5, "far": 800},"#, 1));
    assert_same(
        &Terrain::new(&config).unwrap(),
        &terrain(&filled(["3", "0.5", "800"])),
    );

    let set = [("x".into(), 9.0), ("N".into(), 5.0), ("x".into(), 0.75)];
    let changed = config.with_params(&set).unwrap();
    assert_eq!(
        changed.params()[..2],
        [("n".into(), 5.0), ("x".into(), 0.75)]
    );
    assert_same(
        &Terrain::new(&changed).unwrap(),
        &terrain(&filled(["5", "0.75", "800"])),
    );

    let refused = |name: &str, value| config.with_params(&[(name.into(), value)]).unwrap_err();
    assert!(refused("n", 2.5).to_string().contains(r#""n" is 2.5"#));
    assert!(refused("far", -1.0).message().contains("`period`"));
    assert!(refused("x", f64::NAN).message().contains("finite"));
    assert!(refused("q", 1.0).to_string().contains(r#""n", "x", "far""#));
}

#[test]
fn a_mistake_in_an_include_is_shown_in_its_file() {
    let world = r#"(fields: {"f": 1}, layers: [Include("a.ron"), Include("a.ron")])"#;
    let mistakes = [
        ("(layers: [\nAdd(height: 1 2)])", 15),
        ("(layers: [\nAdd(heigt: 1)])", 5),
        ("(layers: [\nMultiply(by: Field(\"f\"))])", 20),
        ("(layers: [\nInclude(\"gone.ron\")])", 9),
    ];

    for (part, column) in mistakes {
        let error = refusal(&[("world.ron", world), ("a.ron", part)]);
        assert_eq!(error.file(), "a.ron", "{error}");
        assert_eq!(error.line_and_column(), Some((2, column)), "{error}");
        assert_eq!(error.each().len(), 1, "{error}");
    }
}

#[test]
fn what_an_include_sets_must_exist_and_suit() {
    let part = r#"(params: {"step": 5}, layers: [Terrace(step: Param("step"))])"#;
    let told = |params: &str| {
        let world = format!(r#"(layers: [Include(path: "a.ron", params: {{{params}}})])"#);
        refusal(&[("world.ron", &world), ("a.ron", part)]).to_string()
    };

    assert!(told(r#""stpe": 1"#).contains(r#"did you mean "step"?"#));
    assert!(told(r#""step": 0"#).contains("it is set in world.ron, on line 1"));
}

#[test]
fn a_circle_of_includes_is_refused_with_its_chain() {
    let error = refusal(&[
        ("world.ron", r#"(layers: [Include("a.ron")])"#),
        ("a.ron", r#"(layers: [Group([Include("in/b.ron")])])"#),
        ("in/b.ron", r#"(layers: [Include("../a.ron")])"#),
    ]);
    assert!(
        error.message().ends_with(": a.ron -> in/b.ron -> a.ron"),
        "{error}"
    );
}

#[test]
fn includes_count_toward_the_limits() {
    let twice = |file: usize| format!(r#"(layers: [Include("{file}"), Include("{file}")])"#);
    let texts: Vec<_> = (0..40)
        .map(|file| (file.to_string(), twice(file + 1)))
        .collect();
    let mut files: Vec<_> = texts
        .iter()
        .map(|(name, text)| (&name[..], &text[..]))
        .collect();
    files.push(("40", "(layers: [])"));
    assert!(refusal(&files).message().contains("1000 includes"));

    let large = format!("(layers: []) // {}", "x".repeat(2 << 20));
    let error = refusal(&[("0", &twice(1)), ("1", &large)]);
    assert!(error.message().contains("4 MB"), "{error}");
}
