//! Warnings of what is valid, and surely not meant.

use hypso_config::Diagnostic;
use hypso_terrain::{Blueprint, Options};

use crate::config;

const HILLS: &str = "Add(height: 300, of: Noise(seed: 99))";

/// `keys` are the terrain's, where `HILLS` stands for a layer.
fn warnings(keys: &str) -> Vec<Diagnostic> {
    let text = format!("({keys})").replace("HILLS", HILLS).replace('@', "");
    let blueprint = Blueprint::new(&config(&text), &Options::default()).unwrap();
    blueprint.warnings().to_vec()
}

/// `marked` has `@` where the one warning must point.
#[track_caller]
fn assert_warns(marked: &str, words: &str) {
    let column = marked.replace("HILLS", HILLS).find('@').unwrap() + 2;

    let found = warnings(marked);
    assert_eq!(found.len(), 1, "{marked}: {found:?}");
    assert_eq!(found[0].line_and_column(), Some((1, column)), "{marked}");
    assert!(found[0].to_string().contains(words), "{}", found[0]);
}

#[test]
fn numbers_in_another_unit_are_warned_of() {
    let masks = [
        ("@Slope(from: 0, to: 1)", "in degrees"),
        ("@Slope(from: 0.7, to: 0.3)", "in degrees"),
        ("@Height(from: 0.4, to: 0.8)", "in metres"),
        ("@Height(from: 400, to: 800)", "within -300 and 300 m"),
        (
            "@Smoothstep(from: 200, to: 600, of: Noise())",
            "within -1 and 1",
        ),
        ("Noise(wavelength: @0.01)", "`wavelength: 100`"),
        ("Rotate(by: @-1.57, of: Noise())", "`by: -90`"),
        ("Disc(radius: @0.25)", "`radius: 2048`"),
    ];
    for (mask, words) in masks {
        assert_warns(
            &format!("layers: [HILLS, Terrace(step: 9, mask: {mask})]"),
            words,
        );
    }

    assert_warns(
        "layers: [], colors: (steep: @(from: 0.5, to: 0.8))",
        "in degrees",
    );
    assert_warns("layers: [HILLS], sea_level: @400", "under the sea");
}

#[test]
fn layers_in_the_wrong_place_are_warned_of() {
    let stacks = [
        ("HILLS, Rivers(), @Add(height: 50)", "moves all the land"),
        (
            "HILLS, Rivers(), Group([@Add(height: 9, of: Sum([2, Noise()]))])",
            "moves all",
        ),
        (
            "HILLS, Rivers(), @Add(height: 200, of: Noise(wavelength: 9000))",
            "moves all",
        ),
        ("HILLS, Rivers(), @Multiply(by: 2)", "scales all"),
        (
            "HILLS, Rivers(), @Curve(points: [(0, 0), (99, 50), (300, 600)])",
            "bends all",
        ),
        ("@Gullies(), HILLS", "nothing to work on"),
        (
            "@Multiply(by: Disc(radius: 900)), HILLS",
            "nothing to work on",
        ),
        ("HILLS, @Blend(height: 40)", "with no `mask`"),
    ];
    for (layers, words) in stacks {
        assert_warns(&format!("layers: [{layers}]"), words);
    }
}

#[test]
fn what_has_no_effect_is_warned_of() {
    let far = "region: (center: (50000, 0)), layers: [HILLS, @Erode(resolution: 129)]";
    assert_warns(far, "outside the square");
    assert_warns(
        r#"layers: [], params: {@"peak": 1}"#,
        "nothing uses the param",
    );
}

#[test]
fn what_has_a_reason_is_spared() {
    let stacks = [
        "HILLS, Terrace(step: 9, mask: Product([Slope(from: 0, to: 5), Height(from: 0, to: 1)]))",
        "HILLS, Add(height: 9, of: Scale(by: 1000, of: Sum([Noise(wavelength: 0.01), Disc(radius: 0.5)])))",
        "HILLS, Rivers(), Add(height: 3, of: Noise(wavelength: 40)), Gullies()",
        "HILLS, Rivers(), Group(layers: [Group([Add(height: 50)])], mask: Disc(radius: 90))",
        "HILLS, Terrace(step: 9, mask: Height(from: 0.05, to: 0.4))",
        "HILLS, Add(height: 50), Rivers()",
        "HILLS, Erode(center: (50000, 0)), Erode(center: (8000, 0))",
        "Add(height: 900, enabled: false), Gullies(mask: Height(from: 400, to: 800)), HILLS",
        "Terrace(step: 9)",
    ];
    for layers in stacks {
        assert_eq!(warnings(&format!("layers: [{layers}]")), [], "{layers}");
    }
}

#[test]
fn a_config_is_called_slow_by_its_time_and_not_its_cost() {
    let is_slow = |exponent: f64| {
        let power =
            |seed| format!("Power(exponent: {exponent}, of: Noise(octaves: 1, seed: {seed})),");
        let powers: String = (0..2000).map(power).collect();

        let found = warnings(&format!("layers: [Add(height: 1, of: Sum([{powers}]))]"));
        found
            .iter()
            .any(|warning| warning.message().contains("slow"))
    };

    assert!(is_slow(1.1));
    assert!(!is_slow(2.0));
}
