//! An edit changes what it names, and no other byte.

use hypso_config::schema::Terrain;
use hypso_config::schema::layers::Include;
use hypso_config::{Config, Edit, Source};

// The steps of a path to the terrain's keys.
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

fn config(text: &str) -> Config {
    Config::parse(Source::from_text("test", text)).unwrap()
}

fn edited(text: &str, path: &[usize], edit: &Edit) -> String {
    let config = config(text).edit(path, edit).unwrap();
    config.source().text().to_owned()
}

fn set(ron: &str) -> Edit {
    Edit::Set(ron.into())
}

fn push(ron: &str) -> Edit {
    Edit::Push(ron.into())
}

/// Asserts that an edit of [`TEXT`] turns `from` into `to` and no more, with any line ending.
#[track_caller]
fn assert_changes(path: &[usize], edit: Edit, from: &str, to: &str) {
    assert!(TEXT.contains(from));

    for ending in ["\n", "\r\n", "\r"] {
        let before = TEXT.replace('\n', ending);
        let after = TEXT.replace(from, to).replace('\n', ending);
        assert_eq!(edited(&before, path, &edit), after);
    }
}

/// Asserts that an edit of [`TEXT`] adds one line, after the layers.
#[track_caller]
fn assert_adds_line(path: &[usize], edit: Edit, line: &str) {
    assert_changes(path, edit, "    ],\n", &format!("    ],\n    {line}\n"));
}

#[test]
fn a_value_is_replaced_where_it_stands() {
    assert_changes(&[SEED], set("5"), "0x10", "5");
    assert_changes(&[SEA], set("4"), "Some(3)", "Some(4)");
    assert_changes(&[SEA], set("None"), "Some(3)", "None");
    assert_changes(&[LAYERS, 0, 0], set("2"), "1_000", "2");
}

#[test]
fn a_key_that_was_left_out_is_added() {
    assert_changes(&[LAYERS, 0, 1, 1], set("3"), "Noise", "Noise(octaves: 3)");
    assert_changes(&[LAYERS, 1, 1], set("1"), ": 4", ": 4, sharpness: 1");
    assert_adds_line(
        &[REGION, 0, 1],
        set("-7"),
        "region: Region(center: (0, -7)),",
    );
    assert_adds_line(&[COLORS, 2], set("None"), "colors: Colors(steep: None),");
    assert_adds_line(&[FIELDS], push(r#""a": 1"#), r#"fields: {"a": 1},"#);
}

#[test]
fn a_removed_entry_takes_its_comma_or_its_own_line_along() {
    let first_layer = "        Add(height: 1_000, of: Noise), // one, (1)\n";

    assert_changes(&[LAYERS, 0, 1], Edit::Remove, ", of: Noise", "");
    assert_changes(&[SEA], Edit::Remove, "    sea_level: Some(3),\n", "");
    assert_changes(&[LAYERS, 0], Edit::Remove, first_layer, "");
}

#[test]
fn a_pushed_item_gets_a_line_like_the_last() {
    let with_gullies = "), // two\n        Gullies(),\n";
    assert_changes(&[LAYERS], push("Gullies()"), ") // two\n", with_gullies);
}

#[test]
fn swapped_items_take_their_comments_along() {
    let before = "
        // first
        Add(height: 1_000, of: Noise), // one, (1)
        // second
        Terrace(step: 4) // two";
    let after = "
        // second
        Terrace(step: 4), // two
        // first
        Add(height: 1_000, of: Noise), // one, (1)";

    assert_changes(&[LAYERS, 0], Edit::SwapWithNext, before, after);
}

#[test]
fn values_typed_with_curly_quotes_and_minus_signs_are_replaced_whole() {
    let text = "(sea_level: \u{2212}4, layers: [], colors: (water: \u{201c}#abc\u{201d}))";

    let new_sea = edited(text, &[SEA], &set("1"));
    assert_eq!(new_sea, text.replace("\u{2212}4", "1"));

    let new_water = edited(text, &[COLORS, 4], &set("\"#123\""));
    assert!(new_water.ends_with("(water: \"#123\"))"));
}

#[test]
fn lists_on_one_line_stay_on_it() {
    let text = "(layers: [Gullies(), Terrace(step: 4)])";

    let swapped = edited(text, &[LAYERS, 0], &Edit::SwapWithNext);
    assert_eq!(swapped, "(layers: [Terrace(step: 4), Gullies()])");

    let without_first = edited(text, &[LAYERS, 0], &Edit::Remove);
    assert_eq!(without_first, "(layers: [Terrace(step: 4)])");

    let without_last = edited(text, &[LAYERS, 1], &Edit::Remove);
    assert_eq!(without_last, "(layers: [Gullies()])");
}

#[test]
fn an_edit_that_would_break_the_config_is_refused() {
    let config = config(TEXT);

    assert!(config.edit(&[SEED], &set("-1")).is_err());
    assert!(config.edit(&[LAYERS, 9], &Edit::Remove).is_err());
    assert!(config.edit(&[LAYERS, 1], &Edit::SwapWithNext).is_err());
    assert!(config.edit(&[LAYERS, 1, 0], &Edit::Remove).is_err());
}

#[test]
fn a_swap_with_a_key_that_does_not_follow_in_the_text_is_refused() {
    for text in [
        "(seed: 1, layers: [])",
        "(sea_level: 2, seed: 1, layers: [])",
    ] {
        let error = config(text).edit(&[SEED], &Edit::SwapWithNext).unwrap_err();
        assert_eq!(error.message(), "the edit does not fit this config");
    }
}

#[test]
fn params_groups_and_includes_are_edited_in_place() {
    let text =
        r#"(layers: [Group([Add(height: Param("a"))]), Include("x.ron")], params: {"a": 1})"#;
    let params = Terrain::KIND.index_of("params").unwrap();
    let enabled = Include::KIND.index_of("enabled").unwrap();

    let changes = [
        (&[params, 0][..], set("2"), ": 1}", ": 2}"),
        (&[params], push(r#""b": 3"#), ": 1}", r#": 1, "b": 3}"#),
        (&[LAYERS, 0, 0, 0, 0], set("7"), r#"Param("a")"#, "7"),
        (&[LAYERS, 0, 0], push("Gullies()"), "))]", ")), Gullies()]"),
        (
            &[LAYERS, 1, enabled],
            set("false"),
            r#""x.ron""#,
            r#"path: "x.ron", enabled: false"#,
        ),
    ];
    for (path, edit, from, to) in changes {
        assert_eq!(edited(text, path, &edit), text.replace(from, to));
    }

    assert!(config(text).edit(&[params, 0], &Edit::Remove).is_err());
    assert!(
        config(text)
            .tree()
            .to_string()
            .contains(r#"height: Param("a")"#)
    );
}
