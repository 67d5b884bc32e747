//! Files as people save them, and errors that teach.

use hypso_config::schema::{FIELDS, LAYERS, Presence};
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

fn tree(bytes: &[u8]) -> Value {
    read(bytes)
        .unwrap_or_else(|error| panic!("{error}"))
        .tree()
        .clone()
}

fn encodings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    vec![
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        text.chars().map(|c| c as u8).collect(),
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
    ]
}

#[test]
fn values_are_read_exactly() {
    let config = read(CLEAN.as_bytes()).unwrap();
    let terrain = config.terrain();
    assert_eq!(
        (terrain.version, terrain.seed, terrain.sea_level),
        (1, u64::MAX, Some(-2.5))
    );
    assert_eq!(
        (terrain.region.center, terrain.region.size),
        ([0.0, -1.0], 8192.0)
    );
    assert_eq!(terrain.colors.ramp, [(0.0, [0xaa, 0xbb, 0xcc])]);
}

#[test]
fn every_encoding_and_line_ending_means_the_same_and_is_saved_as_it_was() {
    for bytes in encodings(CLEAN) {
        assert_eq!(tree(&bytes), tree(CLEAN.as_bytes()));
        assert_eq!(read(&bytes).unwrap().source().to_bytes().unwrap(), bytes);
    }
}

#[test]
fn every_spelling_means_the_same() {
    let respellings: &[(&str, &str)] = &[
        (
            "Terrain(",
            "#![enable(implicit_some)]\n#![enable(unwrap_newtypes, unwrap_variant_newtypes)]\n(",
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
    for (from, to) in respellings {
        assert_eq!(
            tree(CLEAN.replace(from, to).as_bytes()),
            tree(CLEAN.as_bytes()),
            "{from} as {to}"
        );
    }
    assert_eq!(
        tree(CLEAN.to_lowercase().as_bytes()),
        tree(CLEAN.as_bytes())
    );
    assert_eq!(
        tree(CLEAN.to_uppercase().replace("\"A\"", "\"a\"").as_bytes()),
        tree(CLEAN.as_bytes())
    );
}

/// Each has `@` where the error must point.
#[test]
fn errors_point_at_the_place_and_name_the_cause() {
    let mistakes = [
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
    ];
    for (marked, cause) in mistakes {
        let before = marked.split('@').next().unwrap();
        let place = (
            before.lines().count().max(1),
            before.rsplit('\n').next().unwrap().chars().count() + 1,
        );
        let error = read(marked.replace('@', "").as_bytes()).expect_err(marked);
        let text = error.to_string();
        assert_eq!(error.line_and_column(), Some(place), "{text}");
        assert!(
            text.contains(cause) && text.contains(&format!("test.ron:{}:{}", place.0, place.1)),
            "{text}"
        );
        assert!(text.contains('^'), "{text}");
    }
}

#[test]
fn what_is_too_large_too_deep_or_not_text_is_refused() {
    let message = |bytes: &[u8]| read(bytes).unwrap_err().to_string();
    assert!(message(&vec![b' '; 5 << 20]).contains("4 MB"));
    let deep = message(
        format!(
            "(layers: [Add(height: 1, of: {}1{})])",
            "Abs(".repeat(50_000),
            ")".repeat(50_000)
        )
        .as_bytes(),
    );
    assert!(
        deep.contains("nested 100 deep") && deep.len() < 1000,
        "{deep}"
    );
    assert!(
        message(format!("(layers: [], a{}: 1)", "1".repeat(1 << 20)).as_bytes())
            .contains("has no key")
    );
    assert!(message(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR").contains("not a text file"));
}

#[test]
fn every_kind_reads_with_its_defaults_and_with_every_key_given() {
    for (kinds, frame) in [
        (FIELDS, "(layers: [], fields: {\"f\": @})"),
        (LAYERS, "(layers: [@])"),
    ] {
        for kind in kinds {
            let with = |wanted: &dyn Fn(Presence) -> bool| {
                let keys = kind.params.iter().filter(|param| wanted(param.presence));
                let keys: Vec<_> = keys
                    .map(|param| format!("{}: {}", param.name, param.initial))
                    .collect();
                tree(
                    frame
                        .replace('@', &format!("{}({})", kind.name, keys.join(", ")))
                        .as_bytes(),
                )
            };
            assert_eq!(
                tree(frame.replace('@', &kind.example()).as_bytes()),
                with(&|presence| presence != Presence::Optional)
            );
            assert_eq!(
                tree(with(&|_| true).to_string().as_bytes()),
                with(&|_| true)
            );
        }
    }
}

/// `FUZZ_CASES` runs it for longer.
#[test]
fn no_damage_makes_the_reader_panic() {
    let pieces = [
        "(", ")", "[", "]", "{", "}", ",", ":", "\"", "'", "\\", "/*", "*/", "//", "\n", "\r",
        "r#", "r\"", "#", "#![", "-", ".", "e", "0x", "_", "9", "é", "\u{201c}", "\u{2019}",
        "\u{2212}", "\u{a0}", "\u{feff}", "\t", "😀", "\u{301}", "Some(", "None", "b\"", "\\u{",
        "inf", "\u{85}", "\u{1b}",
    ];
    let cases = std::env::var("FUZZ_CASES").map_or(20_000, |cases| cases.parse().unwrap());
    for case in 0..cases {
        let mut rolls = (0..).map(|roll| hypso_noise::derive_seed(case, roll) as usize);
        let mut roll = |below: usize| rolls.next().unwrap() % below;
        let mut text = CLEAN.to_owned();
        for _ in 0..1 + roll(4) {
            let start = text.floor_char_boundary(roll(text.len() + 1));
            let longest = [1, 4, 400][roll(3)];
            let end = text.floor_char_boundary(start + roll(longest));
            text.replace_range(
                start..end,
                if roll(4) == 0 {
                    ""
                } else {
                    pieces[roll(pieces.len())]
                },
            );
        }
        let outcome = std::panic::catch_unwind(|| {
            match Config::parse(Source::from_text("test.ron", &text)) {
                Ok(config) => assert_eq!(config.with_seed(5).terrain().seed, 5),
                Err(error) => assert!(error.to_string().contains("test.ron:")),
            }
        });
        assert!(outcome.is_ok(), "{text:?}");
    }
}
