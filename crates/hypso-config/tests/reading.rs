//! Files as people save them, and errors that teach.

use hypso_config::schema::{FIELDS, Kind, LAYERS, Param, Presence};
use hypso_config::tree::Value;
use hypso_config::{Config, Diagnostic, Source};

const CLEAN: &str = r##"// Höhe in m
Terrain(
    seed: 18446744073709551615,
    sea_level: -2.5,
    fields: {"a": Noise(basis: Simplex, octaves: 6, wavelength: 1000)},
    layers: [Add(height: 300, of: Field("a"), mask: Constant(0.5), enabled: true)],
    region: Region(center: (0, -1)),
    colors: Colors(ramp: [(0, "#aabbcc")], steep: Steep(color: "#112233")),
)
"##;

fn read(bytes: &[u8]) -> Result<Config, Diagnostic> {
    Config::parse(Source::from_bytes("test.ron", bytes)?)
}

fn tree(text: impl AsRef<[u8]>) -> Value {
    let config = read(text.as_ref()).unwrap_or_else(|error| panic!("{error}"));
    config.tree().clone()
}

fn error_text(text: impl AsRef<[u8]>) -> String {
    read(text.as_ref()).unwrap_err().to_string()
}

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

/// The files that editors may make of one text.
fn encodings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let windows_1252 = text.chars().map(|c| c as u8).collect();

    vec![
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        windows_1252,
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
    ]
}

#[test]
fn values_are_read_exactly() {
    let config = read(CLEAN.as_bytes()).unwrap();
    let terrain = config.terrain();

    assert_eq!(terrain.version, 1);
    assert_eq!(terrain.seed, u64::MAX);
    assert_eq!(terrain.sea_level, Some(-2.5));
    assert_eq!(terrain.region.center, [0.0, -1.0]);
    assert_eq!(terrain.region.size, 8192.0);
    assert_eq!(terrain.colors.ramp, [(0.0, [0xaa, 0xbb, 0xcc])]);
}

#[test]
fn every_encoding_and_line_ending_means_the_same_and_is_saved_as_it_was() {
    for bytes in encodings(CLEAN) {
        let config = read(&bytes).unwrap();

        assert_eq!(*config.tree(), tree(CLEAN));
        assert_eq!(config.source().to_bytes().unwrap(), bytes);
        assert_eq!(config.source().description(), "Höhe in m");
    }
}

#[test]
fn only_a_comment_on_the_first_line_is_a_description() {
    for text in ["", "(layers: [])", "\n// Too late."] {
        assert_eq!(Source::from_text("test.ron", text).description(), "");
    }
}

/// A part of [`CLEAN`], and another way to write it.
const RESPELLINGS: &[(&str, &str)] = &[
    (
        "Terrain(",
        "#![enable(implicit_some)]\n\
         #![enable(unwrap_newtypes, unwrap_variant_newtypes)]\n(",
    ),
    ("Region(", "("),
    ("Constant(0.5)", "Some(Constant(0.5))"),
    ("Constant(0.5)", "SOME(0.5)"),
    ("Constant(0.5)", "Constant(value: +.5)"),
    ("-2.5", "Some(\u{2212}25e-1)"),
    ("-2.5", "-2.5f32"),
    ("-2.5", "-.25e+1"),
    (
        "Noise(basis: Simplex, octaves: 6, wavelength: 1000)",
        "Noise((basis: Simplex))",
    ),
    (
        "Noise(basis: Simplex, octaves: 6, wavelength: 1000)",
        "Noise(Noise(r#basis: Simplex, period: None,))",
    ),
    ("octaves: 6", "octaves: 6.0"),
    ("octaves: 6", "octaves: 0b110u8"),
    ("1000", "1_000."),
    ("1000", "0x3E8"),
    ("1000", "1E3"),
    (" ", "\u{a0}"),
    (" ", "\t"),
    (": ", " /* a /* nested */ \"comment( */ : "),
    ("\"a\"", "\u{201c}a\u{201d}"),
    ("\"a\"", "\u{201e}a\u{201c}"),
    ("\"a\"", "'a'"),
    ("\"a\"", "r#\"a\"#"),
    ("\"a\"", "\"\\u{61}\""),
    ("color", "colour"),
    ("Colors", "Colours"),
    ("center", "centre"),
    ("sea_level", "seaLevel"),
    ("#aabbcc", "#AbC"),
    ("(0, -1)", "[-0,-1]"),
    (")\n", ") // no line break after this"),
];

#[test]
fn every_spelling_means_the_same() {
    let clean = tree(CLEAN);
    for (from, to) in RESPELLINGS {
        assert_eq!(tree(CLEAN.replace(from, to)), clean, "{from} as {to}");
    }

    // A field's name is kept as it was typed.
    let capitals = CLEAN.to_uppercase().replace("\"A\"", "\"a\"");
    assert_eq!(tree(capitals), clean);
    assert_eq!(tree(CLEAN.to_lowercase()), clean);
}

/// A config with `@` where the error must point, and what the error must say.
const MISTAKES: &[(&str, &str)] = &[
    ("(layers: [Add(@heigth: 1)])", "did you mean `height`?"),
    ("(layers: [@Ad(height: 1)])", "did you mean `Add`?"),
    (
        "(layers: [Add(height: 1, of: Noise(basis: @Perlim))])",
        "did you mean `Perlin`?",
    ),
    ("(layers: [@Noise()])", "Add(height: 100, of: Noise(..))"),
    ("(layers: [@Add(of: 1)])", "needs `height`"),
    ("@(seed: 1)", "needs `layers`"),
    (
        "(layers: [Add(height: 1, of: Noise(octaves: @99))])",
        "from 1 to 32, not 99",
    ),
    (
        "(layers: [Add(height: 1, of: Noise(octaves: @6.5))])",
        "whole number",
    ),
    ("(layers: [], seed: @-1)", "whole number from 0"),
    (
        "(layers: [], seed: @18446744073709551616)",
        "whole number from 0",
    ),
    ("(layers: [Add(height: @0,5)])", "write 0.5"),
    ("(layers: [Add(height: @1,500)])", "write 1.500, or 1500"),
    (
        "(layers: [Add(height: 1, of: Constant(@0,5))])",
        "decimal comma",
    ),
    ("(layers: [], region: (center: (@1,5, 2)))", "decimal comma"),
    ("(layers: [], region: (center: @(1,5,2)))", "must be a pair"),
    ("(layers: [], region: (size: @(5,6)))", "must be a number"),
    ("(layers: [], region: (center: 1, @5))", "need brackets"),
    ("Terrain@{layers: []}", "round brackets"),
    ("(layers: [Add @{height: 1}])", "round brackets"),
    (
        "(layers: [], fields: {\"a\": Image(path: mask@.png)})",
        "needs quotes",
    ),
    (
        "(layers: [], fields: {\"a\": Image(path: @\"maps\\new.png\")})",
        "backslash",
    ),
    ("(layers: [Add(height: @NaN)])", "finite"),
    ("(layers: [Add(height: @-inf)])", "finite"),
    ("(layers: [Add(height: @1e999)])", "finite"),
    ("(layers: [Add(height: @\"1\")])", "no quotes"),
    ("(layers: [Add(height: 3@km)])", "no unit"),
    ("(seed: 1,\n layers: [], @SEED: 2)", "given twice"),
    (
        "(layers: [], fields: {\"a\": 1, @\"A\": 2})",
        "defined twice",
    ),
    (
        "(future: 1, version: @2, layers: [])",
        "newer than this hypso",
    ),
    ("(seed: 1@\n  layers: [])", "comma is missing"),
    ("(seed @= 1, layers: [])", "not `=`"),
    ("(layers: [Add(height: 1@])", "needs its `)`"),
    ("@(layers: []", "never closed"),
    (
        "(layers: [], colors: (water: @\"#123),\n)",
        "quote is not closed",
    ),
    ("(layers: [], colors: (water: @\"blue\"))", "#5d8a3a"),
    ("(layers: [], colors: (water: @#123456))", "needs quotes"),
    ("(layers: [], colors: (ramp: @[]))", "at least 1"),
    ("(layers: [],\n @# mine\n)", "starts with `//`"),
    ("// é\r\n/* éé */ (layers: [], @x: 1)", "no key `x`"),
    ("(layers: []) @(layers: [])", "more text"),
    ("@  ", "empty"),
    ("(layers: [Add(height: 2 @* 3)])", "no arithmetic"),
    ("(layers: [Add(height: @peak)])", "Param(\"peak\")"),
    ("(layers: [Include(\"a\", mask@: 1)])", "every value"),
    ("(layers: [Add(height: Param(@\"a\"))])", "no param called"),
    ("(layers: [], colors: (water: @\"\\q\"))", "backslash"),
];

#[test]
fn errors_point_at_the_place_and_name_the_cause() {
    for (marked, cause) in MISTAKES {
        let (before, _) = marked.split_once('@').unwrap();
        let line = before.matches('\n').count() + 1;
        let column = before.rsplit('\n').next().unwrap().chars().count() + 1;

        let error = read(marked.replace('@', "").as_bytes()).expect_err(marked);
        let text = error.to_string();

        assert_eq!(error.line_and_column(), Some((line, column)), "{text}");
        assert!(
            text.contains(&format!("test.ron:{line}:{column}")),
            "{text}"
        );
        assert!(text.contains(cause), "{text}");
        assert!(text.contains('^'), "{text}");
    }
}

#[test]
fn the_words_of_other_tools_get_ours() {
    let layers = [
        ("Multiply(by: Noise(frequency: 0.004))", "`wavelength: 250`"),
        (
            "Multiply(by: Perlin(wavelength: 5))",
            "`Noise(basis: Perlin)`",
        ),
        ("Multiply(by: VoronoiTexture())", "`Noise(basis: Cellular)`"),
        (
            "Multiply(by: RidgedMulti())",
            "`Noise(fractal: RidgedMulti)`",
        ),
        (
            "Multiply(by: Noise(basis: OpenSimplex2))",
            "that is `Simplex`",
        ),
        ("Multiply(by: Noise(basis: Ridged))", "`fractal: Ridged`"),
        ("Multiply(by: Noise(fractal: FRACTAL_FBM))", "that is `Fbm`"),
        (
            "Multiply(by: Noise(noise_type: TYPE_SIMPLEX_SMOOTH))",
            "`basis: Simplex`",
        ),
        ("Multiply(by: Noise(OctaveCount: 3))", "that is `octaves`"),
        (
            "Multiply(by: Noise(roughness: 0.4))",
            "that is `persistence`",
        ),
        ("Multiply(by: Noise(amplitude: 9))", "`Add(height: 100"),
        ("Multiply(by: ScaleBias())", "`Remap("),
        ("Erosion()", "`Rivers()`"),
        ("Add(amplitude: 9)", "that is `height`"),
    ];

    for (layer, ours) in layers {
        let error = read(format!("(layers: [{layer}])").as_bytes()).unwrap_err();
        assert!(error.help().unwrap().contains(ours), "{error}");
        assert_eq!(error.each().len(), 1, "{error}");
    }
}

#[test]
fn what_is_too_large_too_deep_or_not_text_is_refused() {
    let five_megabytes = vec![b' '; 5 << 20];
    assert!(error_text(five_megabytes).contains("4 MB"));

    let deep_field = format!("{}1{}", "Abs(".repeat(50_000), ")".repeat(50_000));
    let message = error_text(format!("(layers: [Add(height: 1, of: {deep_field})])"));
    assert!(message.contains("nested 100 deep"), "{message}");
    assert!(message.len() < 1000, "{message}");

    let long_key = format!("a{}", "1".repeat(1 << 20));
    assert!(error_text(format!("(layers: [], {long_key}: 1)")).contains("has no key"));

    let start_of_png = b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR";
    assert!(error_text(start_of_png).contains("not a text file"));
}

/// A kind as RON, with each `wanted` key at its starting value.
fn with_keys(kind: &Kind, wanted: fn(&Param) -> bool) -> String {
    let entries: Vec<_> = kind
        .params
        .iter()
        .filter(|param| wanted(param))
        .map(|param| format!("{}: {}", param.name, param.initial))
        .collect();
    format!("{}({})", kind.name, entries.join(", "))
}

/// `frame` is a config with `@` where the kind belongs.
fn assert_kind_reads(kind: &Kind, frame: &str) {
    let framed = |ron: String| tree(frame.replace('@', &ron));

    let defaults_written = with_keys(kind, |param| param.presence != Presence::Optional);
    assert_eq!(framed(kind.example()), framed(defaults_written));

    let all_given = framed(with_keys(kind, |_| true));
    assert_eq!(tree(all_given.to_string()), all_given);
}

#[test]
fn every_kind_reads_with_its_defaults_and_with_every_key_given() {
    for kind in FIELDS {
        assert_kind_reads(kind, r#"(layers: [], fields: {"f": @})"#);
    }
    for kind in LAYERS {
        assert_kind_reads(kind, "(layers: [@])");
    }
}

/// Scraps of text that the reader treats specially.
const PIECES: &[&str] = &[
    "(", ")", "[", "]", "{", "}", ",", ":", "\"", "'", "\\", "/*", "*/", "//", "\n", "\r", "r#",
    "r\"", "#", "#![", "-", ".", "e", "0x", "_", "9", "é", "\u{201c}", "\u{2019}", "\u{2212}",
    "\u{a0}", "\u{feff}", "\t", "😀", "\u{301}", "Some(", "None", "b\"", "\\u{", "inf", "\u{85}",
    "\u{1b}",
];

/// [`CLEAN`] with a few stretches cut out or replaced by [`PIECES`], as `case` picks them.
fn damaged(case: u64) -> String {
    let mut rolls = (0..).map(|roll| hypso_noise::derive_seed(case, roll) as usize);
    let mut roll_below = |limit: usize| rolls.next().unwrap() % limit;

    let mut text = CLEAN.to_owned();
    for _ in 0..1 + roll_below(4) {
        let start = text.floor_char_boundary(roll_below(text.len() + 1));
        let length_limit = [1, 4, 400][roll_below(3)];
        let end = text.floor_char_boundary(start + roll_below(length_limit));

        let replacement = match roll_below(4) {
            0 => "",
            _ => PIECES[roll_below(PIECES.len())],
        };
        text.replace_range(start..end, replacement);
    }
    text
}

/// `FUZZ_CASES` runs it for longer.
#[test]
fn no_damage_makes_the_reader_panic() {
    let cases = std::env::var("FUZZ_CASES").map_or(20_000, |cases| cases.parse().unwrap());

    for case in 0..cases {
        let text = damaged(case);
        let outcome = std::panic::catch_unwind(|| {
            match Config::parse(Source::from_text("test.ron", &text)) {
                Ok(config) => assert_eq!(config.with_seed(5).terrain().seed, 5),
                Err(error) => assert!(error.to_string().contains("test.ron:")),
            }
        });
        assert!(outcome.is_ok(), "{text:?}");
    }
}
