//! Errors that take more than one value to see, warnings, and limits.

use hypso_config::{Diagnostic, Source};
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

/// What `check` tells of a text: the line and the message of each mistake.
fn all_mistakes(text: &str) -> Vec<(usize, String)> {
    let options = Options::default();
    let config = Blueprint::read_config(Source::from_text("test.ron", text), &options);
    let error = config
        .and_then(|config| Blueprint::new(&config, &options))
        .err();

    let told = |mistake: &Diagnostic| {
        let (line, _) = mistake.line_and_column().unwrap_or_default();
        (line, mistake.message().to_owned())
    };
    error.unwrap().each().iter().map(told).collect()
}

#[test]
fn all_mistakes_are_told_at_once_and_none_that_follow_from_them() {
    let text = r#"(feilds: {"a": Noise(), "b": 2}, layers: [
        Add(heigth: 1, of: Field("a")),
        Add(height: 1, of: Field("c")),
        Rivres(),
        Multiply(by: Sum([Flow(), Image(path: "gone.png", size: 1)])),
        Multiply(by: Clamp(min: 2, max: "3", of: 0)),
        Multiply(by: Clamp(min: 2, max: 1, of: 0)),
        Multiply(by: Image(size: 1)),
        Curve(points: [(0, x), (1, 1),
                       (2, 1e99)]),
        Gullies(mask: Slope(from: 5, to: 9)),
    ])"#;
    let expected = [
        "no key `feilds`",
        "no key `heigth`",
        "no field called \"c\"",
        "no layer called `Rivres`",
        "gone.png",
        "`max` must be",
        "above `max`",
        "needs `path`",
        "must be a number",
        "not 1e99",
    ];

    let found = all_mistakes(text);
    assert_eq!(found.len(), expected.len(), "{found:#?}");
    for (index, ((line, message), words)) in found.iter().zip(expected).enumerate() {
        assert!(*line == index + 1 && message.contains(words), "{found:#?}");
    }
}

#[test]
fn a_flood_of_mistakes_is_cut_off() {
    for wrong in ["Nois,", r#"Field("x"),"#] {
        let found = all_mistakes(&format!(
            "(layers: [Multiply(by: Sum([{}]))])",
            wrong.repeat(200)
        ));
        assert_eq!(found.len(), 51);
        assert!(found[50].1.contains("only the first 50"));
    }
}

/// Windows gives a program's main thread 1 MB, and the program has its own use for some.
#[test]
fn the_deepest_config_needs_half_a_megabyte_of_stack_at_most() {
    let nested = |count: usize, inner: &str| "Warp(of: ".repeat(count) + inner + &")".repeat(count);
    let fields = format!(
        r#""a": {}, "b": {}"#,
        nested(97, r#"Field("b")"#),
        nested(97, "Noise")
    );
    let slope = "Abs(".repeat(95) + "Slope(from: 5, to: 9)" + &")".repeat(95);
    let groups = "Group([".repeat(48) + "Gullies" + &"])".repeat(48);
    let text = format!(
        r#"(fields: {{{fields}}}, layers: [Add(height: 1, of: Field("a")), Multiply(by: {slope}), {groups}])"#
    );

    let thread = std::thread::Builder::new().stack_size(512 << 10);
    let work = move || terrain(&text).height(1.0, 2.0);
    assert!(thread.spawn(work).unwrap().join().unwrap().is_finite());
}

#[test]
fn what_would_take_long_to_check_is_refused_by_its_own_limit() {
    let refusal = |text: String| try_terrain(&text).err().unwrap().to_string();
    let of_layers = |layers: String| refusal(format!("(layers: [{layers}])"));

    let long_and_off = "River(points: [(0, 0), (2e5, 0)], enabled: false),";
    assert!(of_layers(long_and_off.repeat(26)).contains("5000 km"));

    let corners = "(0,0),".repeat(100_001);
    assert!(of_layers(format!("Flatten(points: [{corners}])")).contains("100000 points"));

    let paths = r#""a.asc","#.repeat(2049);
    assert!(of_layers(format!("Multiply(by: Elevation(path: [{paths}]))")).contains("2048 paths"));

    // Each scatter would keep its own program of all these layers.
    let layers: String = (0..9000).map(|i| format!("Add(height: {i}),")).collect();
    let objects: String = (0..256).map(|i| format!(r#"(name: "{i}"),"#)).collect();
    let text = format!("(layers: [{layers}], objects: [{objects}])");
    assert!(refusal(text).contains("too costly"));
}
