//! An edit changes what it names, and no other byte.

use hypso_config::{Config, Edit, Source};

const SEED: usize = 1;
const SEA: usize = 2;
const FIELDS: usize = 3;
const LAYERS: usize = 4;
const REGION: usize = 5;
const COLORS: usize = 6;

const TEXT: &str = "Terrain( // top
    seed: 0x10 , /* keep */
    sea_level: Some(3),
    layers: [
        // first
        Add(height: 1_000, of: Noise), // one, (1)
        // second
        Terrace(step: 4) // two
    ],
)
";

fn edited(text: &str, path: &[usize], edit: &Edit) -> String {
    Config::parse(Source::from_text("test", text))
        .unwrap()
        .edit(path, edit)
        .unwrap()
        .source()
        .text()
        .to_owned()
}

#[test]
fn each_edit_makes_the_smallest_change_with_any_line_ending() {
    let set = |ron: &str| Edit::Set(ron.into());
    let cases: &[(&[usize], Edit, &str, &str)] = &[
        (&[SEED], set("5"), "0x10", "5"),
        (&[SEA], set("4"), "Some(3)", "Some(4)"),
        (&[SEA], set("None"), "Some(3)", "None"),
        (&[SEA], Edit::Remove, "    sea_level: Some(3),\n", ""),
        (&[LAYERS, 0, 0], set("2"), "1_000", "2"),
        (&[LAYERS, 0, 1, 1], set("3"), "Noise", "Noise(octaves: 3)"),
        (&[LAYERS, 0, 1], Edit::Remove, ", of: Noise", ""),
        (
            &[LAYERS, 1, 1],
            set("1"),
            "step: 4",
            "step: 4, sharpness: 1",
        ),
        (
            &[LAYERS, 0],
            Edit::Remove,
            "        Add(height: 1_000, of: Noise), // one, (1)\n",
            "",
        ),
        (
            &[LAYERS],
            Edit::Push("Gullies()".into()),
            ") // two\n",
            "), // two\n        Gullies(),\n",
        ),
        (
            &[REGION, 0, 1],
            set("-7"),
            "    ],\n",
            "    ],\n    region: Region(center: (0, -7)),\n",
        ),
        (
            &[FIELDS],
            Edit::Push("\"a\": 1".into()),
            "    ],\n",
            "    ],\n    fields: {\"a\": 1},\n",
        ),
        (
            &[COLORS, 2],
            set("None"),
            "    ],\n",
            "    ],\n    colors: Colors(steep: None),\n",
        ),
        (
            &[LAYERS, 0],
            Edit::SwapWithNext,
            "// first\n        Add(height: 1_000, of: Noise), // one, (1)\n        // second\n        Terrace(step: 4) // two",
            "// second\n        Terrace(step: 4), // two\n        // first\n        Add(height: 1_000, of: Noise), // one, (1)",
        ),
    ];
    for ending in ["\n", "\r\n", "\r"] {
        for (path, edit, from, to) in cases {
            assert!(TEXT.contains(from));
            let [before, after] =
                [TEXT.to_owned(), TEXT.replace(from, to)].map(|text| text.replace('\n', ending));
            assert_eq!(edited(&before, path, edit), after, "{edit:?}");
        }
    }
}

#[test]
fn values_typed_with_curly_quotes_and_minus_signs_are_replaced_whole() {
    let text = "(sea_level: \u{2212}4, layers: [], colors: (water: \u{201c}#abc\u{201d}))";
    assert_eq!(
        edited(text, &[SEA], &Edit::Set("1".into())),
        text.replace("\u{2212}4", "1")
    );
    assert!(
        edited(text, &[COLORS, 4], &Edit::Set("\"#123\"".into())).ends_with("(water: \"#123\"))")
    );
}

#[test]
fn lists_on_one_line_stay_on_it() {
    let text = "(layers: [Gullies(), Terrace(step: 4)])";
    assert_eq!(
        edited(text, &[LAYERS, 0], &Edit::SwapWithNext),
        "(layers: [Terrace(step: 4), Gullies()])"
    );
    assert_eq!(
        edited(text, &[LAYERS, 0], &Edit::Remove),
        "(layers: [Terrace(step: 4)])"
    );
    assert_eq!(
        edited(text, &[LAYERS, 1], &Edit::Remove),
        "(layers: [Gullies()])"
    );
}

#[test]
fn an_edit_that_would_break_the_config_is_refused() {
    let config = Config::parse(Source::from_text("test", TEXT)).unwrap();
    assert!(config.edit(&[SEED], &Edit::Set("-1".into())).is_err());
    assert!(config.edit(&[LAYERS, 9], &Edit::Remove).is_err());
    assert!(config.edit(&[LAYERS, 1], &Edit::SwapWithNext).is_err());
    assert!(config.edit(&[LAYERS, 1, 0], &Edit::Remove).is_err());
}
