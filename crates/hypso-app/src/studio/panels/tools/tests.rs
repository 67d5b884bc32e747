//! What the tools write. The window's tests click them.

use bevy::math::{DVec2, DVec3};
use hypso_config::{Config, Source};
use hypso_terrain::Terrain;

use super::brush::{Brush, BrushKind, BrushStroke};
use super::figures::find_figures;
use super::placing::{LineKind, RoundKind};
use crate::studio::panels::writing::{Found, round_length, round_place};

fn config(text: &str) -> Config {
    Config::parse(Source::from_text("", text)).unwrap()
}

fn height(config: &Config, east: f64) -> f32 {
    let terrain = Terrain::new(config).unwrap_or_else(|error| panic!("{error}"));
    terrain.height(east, 0.0)
}

/// One dab at the origin, with a radius of 100 m.
fn dabbed(config: &Config, kind: BrushKind, brush: &Brush) -> Config {
    let stroke = BrushStroke::start(kind, 100.0, DVec2::ZERO);
    stroke.applied(config, brush).unwrap()
}

#[test]
fn numbers_are_written_short() {
    assert_eq!(round_length(1234.5), 1230.0);
    assert_eq!(round_length(0.3 + 0.6).to_string(), "0.9");

    let place = round_place(DVec2::new(1e9 + 0.26, -0.04), 200.0);
    assert_eq!(format!("{} {}", place.x, place.y), "1000000000.3 0");
}

#[test]
fn sculpting_shares_one_layer_that_goes_before_the_works() {
    let brush = Brush::default();
    let road = "Road(points: [(0, 900), (9, 900)])";
    let start = config(&format!("(\r\n    layers: [{road}],\r\n)"));

    let raised = dabbed(&start, BrushKind::Raise, &brush);
    let twice = dabbed(&raised, BrushKind::Raise, &brush);
    let lowered = dabbed(&twice, BrushKind::Lower, &brush);
    assert_eq!(
        [&raised, &twice, &lowered].map(|it| height(it, 0.0)),
        [25.0, 50.0, 25.0]
    );

    let expected = format!(
        r#"(
    layers: [Add(name: "sculpted", height: 1, of: Field("sculpted")), {road},],
    fields: {{
        "sculpted": Strokes(strokes: [
            Stroke(add: 25, radius: 100, points: [(0, 0)]),
            Stroke(add: 25, radius: 100, points: [(0, 0)]),
        ]),
    }},
)"#
    );
    let expected = expected.replace(",],", "],").replace('\n', "\r\n");
    assert_eq!(twice.source().text(), expected);
}

#[test]
fn paint_goes_over_the_mask_that_was_there() {
    let mut brush = Brush {
        strength: 1.0,
        canvas: "layer 1, Add".into(),
        ..Brush::default()
    };
    let near_and_far = |layer: &str, brush: &Brush| {
        let start = config(&format!("(layers: [{layer}])"));
        let painted = dabbed(&start, BrushKind::Paint, brush);
        [height(&painted, 0.0), height(&painted, 500.0)]
    };

    assert_eq!(
        near_and_far("Add(height: 8, mask: 0.25)", &brush),
        [8.0, 2.0]
    );
    assert_eq!(near_and_far("Add(height: 8)", &brush), [8.0, 0.0]);
    brush.erases = true;
    assert_eq!(near_and_far("Add(height: 8)", &brush), [0.0, 8.0]);
}

#[test]
fn smoothing_lowers_a_spike_under_the_brush_and_no_other() {
    let spike = |east| format!("Add(height: 50, of: Cone(center: ({east}, 0), radius: 20))");
    let start = config(&format!("(layers: [{}, {}])", spike(0), spike(300)));
    let smoothed = dabbed(&start, BrushKind::Smooth, &Brush::default());

    assert!(height(&smoothed, 0.0) < 40.0);
    assert_eq!(height(&smoothed, 300.0), 50.0);
}

#[test]
fn a_lake_at_the_mouth_of_a_river_goes_before_it() {
    let works = "River(points: [(-900, 0), (0, 0)]), Flatten(center: (0, 900), radius: 50)";
    let start = config(&format!("(layers: [Add(height: 300), {works}])"));
    let (placed, _) = RoundKind::Lake.place(&start, DVec3::ZERO, 200.0).unwrap();

    let layers = Found::root(&placed).items("layers");
    let kinds: Vec<_> = layers.iter().map(Found::kind).collect();
    assert_eq!(kinds, ["Add", "Lake", "River", "Flatten"]);
}

#[test]
fn whatever_is_placed_changes_the_ground_and_has_handles() {
    let start = config("(layers: [Add(height: 300), Add(height: 90, of: Noise(seed: 1))])");
    let corners = [[-300.0, 0.0], [300.0, 0.0], [0.0, 400.0]];
    let corners = corners.map(|[east, south]| DVec3::new(east, 300.0, south));

    let round = [RoundKind::Lake, RoundKind::Site, RoundKind::Hill];
    let round = round.map(|kind| kind.place(&start, DVec3::ZERO, 200.0));
    let lines = [
        LineKind::Road,
        LineKind::River,
        LineKind::Ridge,
        LineKind::Plateau,
    ];
    let lines = lines.map(|kind| kind.place(&start, &corners[..kind.fewest_corners()], 100.0));

    for (placed, path) in round.into_iter().chain(lines).map(Result::unwrap) {
        let kind = Found::at(&placed, &path).unwrap().kind();
        assert_ne!(height(&placed, 30.0), height(&start, 30.0), "{kind}");
        assert_eq!(find_figures(&placed).len(), 1, "{kind}");
    }
}

#[test]
fn what_is_off_or_moved_or_no_place_has_no_handles() {
    let text = r#"(params: {"x": 5}, layers: [
        Add(height: 1, of: Disc(radius: 9), enabled: false),
        Add(height: 1, of: Move(by: (5, 5), of: Disc(radius: 9))),
        Add(height: 1, of: Disc(center: (Param("x"), 0), radius: 9)),
        Curve(points: [(0, 0), (1, 1)]),
        Group(name: "in", layers: [Add(height: 1, of: Ramp(from: (0, 0), to: (1, 1)))]),
    ])"#;

    let labels: Vec<_> = find_figures(&config(text))
        .into_iter()
        .map(|it| it.label)
        .collect();
    assert_eq!(labels, ["in"]);
}
