//! A terrain within a game's own data, through the `ron` crate and JSON.

use std::fmt::Display;
use std::path::Path;

use hypso::config::schema::{self, FIELDS, Field, LAYERS, Layer};
use hypso::{Config, Source, Terrain};
use ron::extensions::Extensions;
use ron::ser::PrettyConfig;
use serde::{Deserialize, Serialize};
use serde_json::json;

#[derive(Debug, Deserialize, Serialize)]
struct Level {
    title: String,
    terrain: Config,
    lives: u8,
}

fn parsed(text: &str) -> Config {
    Config::parse(Source::from_text("test.ron", text)).unwrap()
}

fn from_ron(terrain: &str) -> Result<Config, impl Display + std::fmt::Debug + use<>> {
    let text = format!(r#"Level(title: "one", terrain: {terrain}, lives: 3)"#);
    ron::from_str(&text).map(|level: Level| level.terrain)
}

fn from_json(terrain: &str) -> Result<Config, serde_json::Error> {
    let text = format!(r#"{{"title": "one", "terrain": {terrain}, "lives": 3}}"#);
    serde_json::from_str(&text).map(|level: Level| level.terrain)
}

/// The presets, the configs whose heights are pinned, and one of each kind.
fn all_configs() -> Vec<Config> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folders = ["configs", "tests/version1"].map(|name| root.join(name).read_dir().unwrap());
    let paths = folders.into_iter().flatten().map(|it| it.unwrap().path());
    let files = paths.filter(|path| path.extension().is_some_and(|it| it == "ron"));

    let fields = FIELDS
        .iter()
        .map(|it| format!("Multiply(by: {})", it.example()));
    let layers = LAYERS.iter().map(schema::Kind::example).chain(fields);

    let examples = layers.map(|layer| parsed(&format!("(layers: [{layer}])")));
    let files = files.map(|path| Config::read(path).unwrap());
    files.chain(examples).collect()
}

#[track_caller]
fn assert_same(config: &Config, original: &Config) {
    // The text of a tree has its `Param`s, which equality passes over.
    assert_eq!(config.tree().to_string(), original.tree().to_string());
}

#[test]
fn the_text_of_a_file_can_stand_in_a_games_ron() {
    for original in all_configs() {
        let text = original.source().text();
        let embedded = from_ron(&format!("{text}\n")).unwrap();

        assert_same(&embedded, &original);
        assert_eq!(embedded.source().text(), text.trim());
    }
}

#[test]
fn what_is_written_reads_back_the_same() {
    let unusual = PrettyConfig::new().struct_names(true).extensions(
        Extensions::IMPLICIT_SOME
            | Extensions::UNWRAP_NEWTYPES
            | Extensions::UNWRAP_VARIANT_NEWTYPES,
    );

    for original in all_configs() {
        let plain = ron::to_string(&original).unwrap();
        assert_same(&parsed(&plain), &original);
        assert_same(&from_ron(&plain).unwrap(), &original);

        let pretty = ron::ser::to_string_pretty(&[&original], unusual.clone()).unwrap();
        let [back]: [Config; 1] = ron::from_str(&pretty).unwrap();
        assert_same(&back, &original);

        let json = serde_json::to_string(&original).unwrap();
        assert_same(&from_json(&json).unwrap(), &original);
    }
}

#[test]
fn json_has_the_form_that_the_manual_gives_and_the_same_heights() {
    let ron = r##"Terrain(
        seed: 18446744073709551615,
        sea_level: None,
        fields: {"Param": Abs(Noise(basis: Simplex))},
        layers: [
            Add(height: Param("peak"), of: Sum([Field("Param"), 0.5])),
            Flatten(center: (400, -2.5), name: "a \"b\" \\ “木”"),
        ],
        colors: (water: "#112233"),
        params: {"peak": 1400},
    )"##;
    let json = json!({
        "seed": u64::MAX,
        "sea_level": null,
        "fields": {"Param": {"Abs": {"Noise": {"basis": "Simplex"}}}},
        "layers": [
            {"Add": {"height": {"Param": "peak"}, "of": {"Sum": [{"Field": "Param"}, 0.5]}}},
            {"Flatten": {"center": [400, -2.5], "name": "a \"b\" \\ “木”"}},
        ],
        "colors": {"water": "#112233"},
        "params": {"peak": 1400},
    });
    assert_eq!(serde_json::to_value(parsed(ron)).unwrap(), json);

    let height = |config: Config| {
        let config = config.with_params(&[("peak".into(), 900.0)]).unwrap();
        Terrain::new(&config).unwrap().height(-700.0, 30.0)
    };
    let from_json = height(serde_json::from_value(json).unwrap());
    assert_eq!(from_json, height(parsed(ron)));
    assert!((450.0..1350.0).contains(&from_json));
}

#[test]
fn json_is_forgiven_what_a_file_is() {
    let expected = parsed("(layers: [Group([Gullies]), Multiply(by: Abs(Noise))])");
    let spellings = [
        r#"{"layers": [{"Group": ["Gullies"]}, {"Multiply": {"by": {"Abs": "Noise"}}}]}"#,
        r#"{"Terrain": {"LAYERS": [{"group": {"layers": [{"Gullies": null}]}},
                                   {"Multiply": {"by": {"Abs": {"of": {"noise": {}}}}}}]}}"#,
        r#""(layers: [Group([Gullies]), Multiply(by: Abs(Noise))])""#,
    ];
    for json in spellings {
        assert_same(&from_json(json).unwrap(), &expected);
    }
}

#[test]
fn it_is_checked_as_a_file_is() {
    let ron = "(layers: [Add(height: 1, of: Noise(frequency: 0.004)), Terrace(step: 0), Rivres()])";
    let json = r#"{"layers": [{"Add": {"height": 1, "of": {"Noise": {"frequency": 0.004}}}},
                              {"Terrace": {"step": 0}}, {"Rivres": {}}]}"#;
    let of_file = Config::parse(Source::from_text("", ron)).unwrap_err();
    assert_eq!(of_file.each().len(), 3);

    for told in [
        from_ron(ron).unwrap_err().to_string(),
        from_json(json).unwrap_err().to_string(),
    ] {
        for mistake in of_file.each() {
            assert!(told.contains(mistake.message()), "{told}");
            assert!(told.contains(mistake.help().unwrap_or_default()), "{told}");
        }
    }
}

#[test]
fn wrong_json_is_refused_with_its_cause() {
    let too_large = format!("{:?}", "/".repeat(5 << 20));
    let cases = [
        (r#"{"layers": [], "seed": 1, "seed": 2}"#, "given twice"),
        (r#"{"layers": [], "seed": "1"}"#, "no quotes"),
        (r#"{"layers": [], "seed": -1}"#, "whole number"),
        (r#"{"layers": [], "version": 2}"#, "newer"),
        (r#"{"layers": [], "seed: 1, version": 1}"#, "no key or kind"),
        (
            r#"{"layers": [{"Gullies(), Gullies": {}}]}"#,
            "no key or kind",
        ),
        (r#"{"layers": ["Gullies, Gullies"]}"#, "must be a layer"),
        (
            r#"{"layers": [{"Gullies": {}, "Rivers": {}}]}"#,
            "must be a layer",
        ),
        ("{}", "needs `layers`"),
        ("null", "must be `Terrain(..)`"),
        (&too_large, "4 MB"),
    ];
    for (json, cause) in cases {
        let told = from_json(json).unwrap_err().to_string();
        assert!(told.contains(cause), "{told}");
    }
}

/// serde reads these into a buffer first, which has lost the text.
#[test]
fn it_can_stand_in_an_untagged_enum() {
    #[derive(Deserialize)]
    #[serde(untagged)]
    enum Ground {
        Level(f32),
        Shaped { terrain: Config },
    }

    for original in all_configs() {
        let text = format!("(terrain: {}\n)", original.source().text());
        match ron::from_str(&text).unwrap_or_else(|error| panic!("{error} in {text}")) {
            Ground::Shaped { terrain } => assert_same(&terrain, &original),
            Ground::Level(height) => panic!("{height}"),
        }
    }
}

#[test]
fn the_typed_structs_go_both_ways() {
    let plain = |terrain: &schema::Terrain| serde_json::to_value(terrain).unwrap();

    for original in all_configs() {
        let json = plain(original.terrain());
        let from_json: schema::Terrain = serde_json::from_value(json.clone()).unwrap();
        let from_ron = ron::from_str(&ron::to_string(&from_json).unwrap()).unwrap();
        assert_eq!(plain(&from_ron), json);

        let again = Config::try_from(&from_ron).unwrap();
        let layers = schema::Terrain::KIND.index_of("layers").unwrap();
        assert_eq!(plain(again.terrain()), json);
        assert_eq!(
            again.tree().at(&[layers]).unwrap().children().len(),
            from_ron.layers.len()
        );
    }
}

#[test]
fn a_changed_terrain_is_checked_again() {
    let mut terrain = parsed("(layers: [Add(height: 5)])").terrain().clone();
    let Layer::Add(mut add) = ron::from_str("Add(height: 1)").unwrap() else {
        panic!("it is another kind");
    };
    add.height = 20.0;
    add.of = serde_json::from_str::<Field>(r#"{"Invert": 0.25}"#).unwrap();
    terrain.layers.push(Layer::Add(add));

    let config = Config::try_from(&terrain).unwrap();
    assert_eq!(
        Terrain::new(&config).unwrap().height(0.0, 0.0),
        5.0 + 20.0 * 0.75
    );

    terrain.region.size = f64::NAN;
    let error = Config::try_from(&terrain).unwrap_err();
    assert!(error.message().contains("`size` must be a finite number"));

    let error = ron::from_str::<Layer>("Terrace(step: 0)").unwrap_err();
    assert!(error.to_string().contains("`step` must be"), "{error}");
}

#[test]
fn its_files_can_be_found_from_the_games_own_file() {
    let embedded = from_json(r#"{"layers": [{"Include": "hill.ron"}]}"#).unwrap();
    assert!(Terrain::new(&embedded).is_err());

    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("hill.ron"), "(layers: [Add(height: 9)])").unwrap();
    let source = embedded
        .source()
        .clone()
        .at(&folder.path().join("level.json"));

    let terrain = Terrain::new(&Config::parse(source).unwrap()).unwrap();
    assert_eq!(terrain.height(0.0, 0.0), 9.0);
}
