//! Errors that take more than one value to see, warnings, and limits.

use hypso_terrain::{Blueprint, Options};

use crate::{config, terrain, try_terrain};

fn warnings(text: &str) -> Vec<String> {
    let blueprint = Blueprint::new(&config(text), &Options::default()).unwrap();
    let warnings = blueprint.warnings();
    warnings.iter().map(ToString::to_string).collect()
}

/// `marked` is a config on one line, with `@` where the error must point.
#[track_caller]
fn assert_refused_at(marked: &str, cause: &str) {
    let column = marked.find('@').unwrap() + 1;
    let error = try_terrain(&marked.replace('@', "")).err().expect(marked);

    assert_eq!(error.line_and_column(), Some((1, column)), "{error}");
    assert!(error.to_string().contains(cause), "{error}");
}

#[test]
fn errors_in_a_field_point_at_the_place_and_name_the_cause() {
    let mistakes = [
        (r#"Field(@"hils")"#, r#"did you mean "hills"?"#),
        (
            "Warp(of: @Height(from: 0, to: 1))",
            "cannot be under `Warp`",
        ),
        ("Noise(basis: Simplex, period: @100)", "Simplex"),
        ("Noise(rotation: 5, period: @100)", "`rotation`"),
        ("Noise(octaves: @32, lacunarity: 100)", "too fine"),
        ("Clamp(min: @2, max: 1, of: 0)", "above `max`"),
        ("Remap(from: @(1, 1), of: 0)", "different values"),
        ("Curve(points: @[(1, 1), (1, 2)], of: 0)", "two points at 1"),
        ("@Flow()", "needs an `Erode`"),
        (r#"Image(path: @"nothing.png", size: 1)"#, "no such file"),
    ];
    for (field, cause) in mistakes {
        let marked = format!(r#"(fields: {{"hills": 1}}, layers: [Add(height: 1, of: {field})])"#);
        assert_refused_at(&marked, cause);
    }
}

#[test]
fn errors_elsewhere_point_at_the_place_and_name_the_cause() {
    assert_refused_at(
        r#"(layers: [], fields: {"a": Field("b"), "b": Abs(Field("c")), "c": Field(@"a")})"#,
        "a -> b -> c -> a",
    );
    assert_refused_at(
        concat!(
            r#"(fields: {"s": @Slope(from: 0, to: 1)}, "#,
            r#"layers: [Multiply(by: Move(by: (1, 1), of: Field("s")))])"#,
        ),
        r#"through the field "s""#,
    );
    assert_refused_at(
        r#"(layers: [Multiply(enabled: false, by: Field(@"x"))])"#,
        "no field called",
    );
    assert_refused_at("(layers: [Erode(valley_size: @1)])", "from 32 to 4096");
    assert_refused_at("(layers: [Rivers(), @Rivers()])", "one `Rivers` layer");
    assert_refused_at("(layers: [Rivers(rainfall: @Flow())])", "before it");
    assert_refused_at(
        r##"(layers: [], colors: (materials: [(name: @"Steep", color: "#000", mask: 1)]))"##,
        "already",
    );
}

#[test]
fn copies_of_a_noise_and_unused_fields_are_warned_of() {
    let copies = warnings(
        "(layers: [Add(height: 1, of: Noise()),\nAdd(height: 1, of: Noise(wavelength: 50))])",
    );
    assert_eq!(copies.len(), 1, "{copies:?}");
    assert!(
        copies[0].contains("copy of the one on line 1"),
        "{copies:?}"
    );
    assert!(copies[0].contains("test.ron:2:20"), "{copies:?}");

    let unused = warnings(r#"(fields: {"spare": 1}, layers: [])"#);
    assert!(unused[0].contains(r#"nothing uses the field "spare""#));

    let shared = warnings(
        r#"(
            fields: {"n": Noise()},
            layers: [Add(height: 1, of: Sum([Field("n"), Field("N"), Noise(seed: 1)])), Gullies()],
        )"#,
    );
    assert!(shared.is_empty(), "{shared:?}");
}

/// A noise and then `count` named fields, each written as `link`. In that, `PREVIOUS` stands for
/// the field before and `INDEX` for the field's own number.
fn chain(count: usize, link: &str) -> String {
    let mut fields = String::from(r#""f0": Noise()"#);
    for index in 1..=count {
        let previous = format!(r#"Field("f{}")"#, index - 1);
        let field = link
            .replace("PREVIOUS", &previous)
            .replace("INDEX", &index.to_string());
        fields += &format!(r#", "f{index}": {field}"#);
    }
    format!(r#"(fields: {{{fields}}}, layers: [Add(height: 1, of: Field("f{count}"))])"#)
}

#[test]
fn a_named_field_is_computed_once_however_often_it_is_used() {
    let plain = terrain(&chain(1, "PREVIOUS"));
    // Written out, this would be 2^40 noises.
    let doubled = terrain(&chain(40, "Mix(from: PREVIOUS, to: PREVIOUS)"));

    assert_eq!(doubled.height(3.0, 4.0), plain.height(3.0, 4.0));
}

#[test]
fn masks_that_read_the_terrain_do_not_multiply_the_cost() {
    // Four passes over 600 layers of 6 octaves are within the limit. Anything worse than linear
    // would be far beyond it.
    let mask = "Product([Slope(from: 30, to: 0), Height(from: 99, to: 0)])";
    let layer = |seed| format!("Add(height: 9, of: Noise(seed: {seed}), mask: {mask}),");
    let layers: String = (0..600).map(layer).collect();

    let terrain = terrain(&format!("(layers: [{layers}])"));
    assert_ne!(terrain.height(0.0, 0.0), 0.0);
}

#[test]
fn what_would_take_for_ever_is_refused() {
    let refusal = |text: &str| try_terrain(text).err().unwrap().to_string();

    let fork = "Sum([Move(by: (INDEX, 0), of: PREVIOUS), Rotate(by: INDEX, of: PREVIOUS)])";
    assert!(refusal(&chain(40, fork)).contains("too costly"));

    assert!(refusal(&chain(5000, "Abs(PREVIOUS)")).contains("nested 200 deep"));

    let erosions = "Erode(resolution: 4097),".repeat(3);
    assert!(refusal(&format!("(layers: [{erosions}])")).contains("`Erode` layers"));
}
