//! Errors that take more than one value to see, warnings, and limits.

use hypso_terrain::{Blueprint, Options};

use crate::{assert_near, config, terrain, try_terrain};

fn warnings(text: &str) -> Vec<String> {
    Blueprint::new(&config(text), &Options::default())
        .unwrap()
        .warnings()
        .iter()
        .map(ToString::to_string)
        .collect()
}

/// Each has `@` where the error must point.
#[test]
fn errors_point_at_the_place_and_name_the_cause() {
    let field =
        |field: &str| format!("(fields: {{\"hills\": 1}}, layers: [Add(height: 1, of: {field})])");
    let mistakes = [
        (field("Field(@\"hils\")"), "did you mean \"hills\"?"),
        (
            r#"(layers: [], fields: {"a": Field("b"), "b": Abs(Field("c")), "c": Field(@"a")})"#.into(),
            "a -> b -> c -> a",
        ),
        (field("Warp(of: @Height(from: 0, to: 1))"), "cannot be under `Warp`"),
        (
            r#"(fields: {"s": @Slope(from: 0, to: 1)}, layers: [Multiply(by: Move(by: (1, 1), of: Field("s")))])"#
                .into(),
            "through the field \"s\"",
        ),
        (field("Noise(basis: Simplex, period: @100)"), "Simplex"),
        (field("Noise(rotation: 5, period: @100)"), "`rotation`"),
        (field("Noise(octaves: @32, lacunarity: 100)"), "too fine"),
        (field("Clamp(min: @2, max: 1, of: 0)"), "above `max`"),
        (field("Remap(from: @(1, 1), of: 0)"), "different values"),
        (field("Curve(points: @[(1, 1), (1, 2)], of: 0)"), "two points at 1"),
        (field("@Flow()"), "needs an `Erode`"),
        (field("Image(path: @\"nothing.png\", size: 1)"), "no such file"),
        ("(layers: [Multiply(enabled: false, by: Field(@\"x\"))])".into(), "no field called"),
        ("(layers: [Erode(valley_size: @1)])".into(), "from 32 to 4096"),
        ("(layers: [], colors: (materials: [(name: @\"Steep\", color: \"#000\", mask: 1)]))".into(), "already"),
    ];
    for (marked, cause) in mistakes {
        let error = try_terrain(&marked.replace('@', "")).err().expect(&marked);
        assert_eq!(
            error.line_and_column(),
            Some((1, marked.find('@').unwrap() + 1)),
            "{error}"
        );
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn copies_of_a_noise_and_unused_fields_are_warned_of() {
    let copies = warnings(
        "(layers: [Add(height: 1, of: Noise()),\nAdd(height: 1, of: Noise(wavelength: 50))])",
    );
    assert!(
        copies.len() == 1
            && copies[0].contains("copy of the one on line 1")
            && copies[0].contains("test.ron:2:20"),
        "{copies:?}"
    );
    assert!(
        warnings("(fields: {\"spare\": 1}, layers: [])")[0]
            .contains("nothing uses the field \"spare\"")
    );
    let shared = r#"(fields: {"n": Noise()}, layers: [Add(height: 1, of: Sum([Field("n"), Field("N"), Noise(seed: 1)])), Gullies()])"#;
    assert_eq!(warnings(shared), [""; 0]);
}

/// A chain of `count` fields, each made from the one before, `@`.
fn chain(count: usize, link: &str) -> String {
    let links = (1..=count).map(|i| {
        format!(
            "\"f{i}\": {}",
            link.replace('@', &format!("Field(\"f{}\")", i - 1))
                .replace('#', &i.to_string())
        )
    });
    format!(
        "(fields: {{\"f0\": Noise(), {}}}, layers: [Add(height: 1, of: Field(\"f{count}\"))])",
        links.collect::<Vec<_>>().join(",")
    )
}

#[test]
fn a_named_field_is_computed_once_however_often_it_is_used() {
    // Written out, this would be 2^40 noises.
    let expected = terrain(&chain(1, "@")).height(3.0, 4.0);
    assert_near(
        terrain(&chain(40, "Mix(from: @, to: @)")).height(3.0, 4.0),
        expected.into(),
        0.0,
    );
}

#[test]
fn masks_that_read_the_terrain_do_not_multiply_the_cost() {
    // Four passes over 600 layers of 6 octaves are within the limit. Anything worse than linear would be far beyond it.
    let layers = (0..600).map(|i| {
        format!(
            "Add(height: 9, of: Noise(seed: {i}), mask: Product([Slope(from: 30, to: 0), Height(from: 99, to: 0)]))"
        )
    });
    assert_ne!(
        terrain(&format!(
            "(layers: [{}])",
            layers.collect::<Vec<_>>().join(",")
        ))
        .height(0.0, 0.0),
        0.0
    );
}

#[test]
fn what_would_take_for_ever_is_refused() {
    let refusal = |text: &str| try_terrain(text).err().unwrap().to_string();
    assert!(
        refusal(&chain(
            40,
            "Sum([Move(by: (#, 0), of: @), Rotate(by: #, of: @)])"
        ))
        .contains("too costly")
    );
    assert!(refusal(&chain(5000, "Abs(@)")).contains("nested 200 deep"));
    assert!(
        refusal(&format!(
            "(layers: [{}])",
            "Erode(resolution: 4097),".repeat(3)
        ))
        .contains("`Erode` layers")
    );
}
