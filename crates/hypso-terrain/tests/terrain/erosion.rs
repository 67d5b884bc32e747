//! The `Erode` layer.

use std::sync::atomic::{AtomicU32, Ordering};

use hypso_terrain::{Blueprint, ErosionMap, Options, Terrain, Window};

use crate::landform::measure;
use crate::{config, correlation, heights, layers, square, terrain};

const MOUNTAINS: &str = "Add(height: 1800, of: Noise(wavelength: 7000, octaves: 10))";
const SIZE: f64 = 15360.0;

fn mountains(keys: &str) -> Terrain {
    layers(&format!("{MOUNTAINS}, Erode(size: {SIZE}, {keys})"))
}

fn differences(a: &[f32], b: &[f32]) -> Vec<f32> {
    a.iter().zip(b).map(|(a, b)| a - b).collect()
}

fn largest(values: &[f32]) -> f32 {
    values.iter().fold(0.0, |most, value| most.max(value.abs()))
}

#[test]
fn eroded_mountains_measure_like_real_ones_and_keep_their_shape() {
    for seed in 1..=5 {
        let with = |erode: &str| {
            heights(
                &terrain(&format!(
                    "(seed: {seed}, sea_level: None, layers: [{MOUNTAINS}, {erode}])"
                )),
                &square(SIZE, 513),
            )
        };
        let (before, after) = (with(""), with(&format!("Erode(size: {SIZE})")));
        let (land, kept) = (measure(&after, 30.0), correlation(&before, &after));
        println!("seed {seed}: {land:.3?}, correlation {kept:.3}");
        assert!(land.pits <= 0.02 && land.straight <= 0.06 && kept >= 0.8);
        assert!((0.2..=0.6).contains(&land.concavity) && (0.45..=0.62).contains(&land.hack));
        assert!(
            measure(&before, 30.0).pits > 0.1,
            "the measure must tell plain noise from eroded land"
        );
    }
}

#[test]
fn doubling_the_grid_refines_the_same_valleys() {
    let window = square(SIZE, 129);
    let plain = heights(&layers(MOUNTAINS), &window);
    let carved = |keys: &str| differences(&heights(&mountains(keys), &window), &plain);
    let (coarse, fine, other) = (
        carved("resolution: 257"),
        carved("resolution: 513"),
        carved("resolution: 257, seed: 1"),
    );
    let (same, different) = (correlation(&coarse, &fine), correlation(&coarse, &other));
    assert!(
        same > 0.95 && 1.0 - same < (1.0 - different) / 4.0,
        "{same} against {different} for another seed"
    );
}

#[test]
fn it_fades_into_the_endless_terrain_with_no_step() {
    let line = Window::new([0.0, 1234.0], 0.5, [24_000, 1]);
    let change = differences(
        &heights(&mountains("resolution: 257"), &line),
        &heights(&layers(MOUNTAINS), &line),
    );
    assert!(largest(&change[..15_360]) > 50.0);
    assert_eq!(largest(&change[19_200..]), 0.0);
    assert!(largest(&differences(&change, &change[1..])) < 1.5);
}

#[test]
fn a_mask_protects_the_ground_and_no_strength_changes_nothing() {
    let change = |keys: &str, size| {
        largest(&differences(
            &heights(&mountains(keys), &square(size, 33)),
            &heights(&layers(MOUNTAINS), &square(size, 33)),
        ))
    };
    let masked = "resolution: 129, mask: Invert(Disc(radius: 1500))";
    assert!(change(masked, 2000.0) == 0.0 && change(masked, 9000.0) > 50.0);
    assert_eq!(change("resolution: 129, strength: 0", SIZE), 0.0);
}

#[test]
fn the_sea_floor_and_a_level_plain_are_left_alone() {
    for ground in [
        "Add(height: -900), Add(height: 500, of: Noise())",
        "Add(height: 40)",
    ] {
        let with = |erode: &str| {
            heights(
                &terrain(&format!("(layers: [{ground}, {erode}])")),
                &square(8000.0, 101),
            )
        };
        let change = largest(&differences(
            &with(""),
            &with("Erode(resolution: 257, lakes: 1)"),
        ));
        assert!(change < 0.05, "{ground}: {change}");
    }
}

/// The coarsest grid's samples are one period apart, so its border has one height, which may be a high one.
#[test]
fn water_finds_a_way_out_when_the_coarsest_grid_misses_the_low_border() {
    for seed in 1..=8 {
        let ground = "Add(height: 100, of: Noise(wavelength: 128, period: 256))";
        let eroded = terrain(&format!(
            "(seed: {seed}, sea_level: None, layers: [{ground}, Erode(resolution: 129)])"
        ));
        assert!(largest(&heights(&eroded, &square(8192.0, 33))) < 200.0);
    }
}

#[test]
fn all_the_rain_on_an_island_reaches_the_sea() {
    let island = terrain(
        "(layers: [Add(height: -50), Add(height: 500, of: Cone(radius: 1000)), Erode(size: 2048, resolution: 257)])",
    );
    let window = square(2048.0, 257);
    let (ground, flow) = (
        heights(&island, &window),
        island.sampler().erosion_map(&window, ErosionMap::Flow),
    );
    // Each sample under the sea drains its own 64 m², and whatever the land sends it.
    let arriving: f64 = flow
        .iter()
        .zip(&ground)
        .filter(|(_, height)| **height <= 0.0)
        .map(|(&flow, _)| f64::from(flow) - 64e-6)
        .sum();
    let land = std::f64::consts::PI * 0.9 * 0.9;
    assert!(
        (arriving / land - 1.0).abs() < 0.01,
        "{arriving} of {land} km²"
    );
}

#[test]
fn a_kept_basin_holds_a_level_lake_and_another_is_drained() {
    let crater = |lakes| {
        let bowl = "Add(height: 900, of: Cone(radius: 5000)), Add(height: -500, of: Disc(radius: 0, falloff: 1500))";
        let (terrain, window) = (
            layers(&format!("{bowl}, Erode(resolution: 257, lakes: {lakes})")),
            square(512.0, 17),
        );
        (
            heights(&terrain, &window),
            terrain
                .sampler()
                .erosion_map(&window, ErosionMap::WaterDepth),
        )
    };
    let (bed, depths) = crater(1);
    assert!(
        depths.iter().all(|&depth| depth > 0.0) && largest(&depths) > 80.0,
        "{depths:?}"
    );
    assert!(
        bed.iter()
            .zip(&depths)
            .all(|(floor, depth)| (floor + depth - bed[0] - depths[0]).abs() < 0.05)
    );
    assert!(largest(&crater(0).1) < 3.0);
}

#[test]
fn the_controls_do_what_they_say() {
    let (window, spacing) = (square(SIZE, 257), SIZE as f32 / 256.0);
    let share_of_slopes = |keys: &str, degrees: std::ops::Range<f32>| {
        let ground = heights(&mountains(&format!("resolution: 257, {keys}")), &window);
        let slopes = ground
            .chunks(257)
            .flat_map(|row| row.windows(2))
            .map(|pair| ((pair[1] - pair[0]).abs() / spacing).atan().to_degrees());
        slopes.filter(|slope| degrees.contains(slope)).count() as f32 / ground.len() as f32
    };
    let steep = ["talus: 18", "talus: 45"].map(|keys| share_of_slopes(keys, 28.0..90.0));
    assert!(steep[0] < 0.02 && steep[1] > 0.1, "{steep:?}");
    let level = ["deposition: 0", "deposition: 1"].map(|keys| share_of_slopes(keys, 0.0..2.0));
    assert!(level[1] > 1.5 * level[0], "{level:?}");
}

#[test]
fn its_maps_are_masks_for_later_layers() {
    let (erode, window) = (
        format!("{MOUNTAINS}, Erode(size: {SIZE}, resolution: 129)"),
        square(SIZE, 129),
    );
    let maps = [
        ("Flow", ErosionMap::Flow),
        ("Wear", ErosionMap::Wear),
        ("Deposits", ErosionMap::Deposits),
        ("WaterDepth", ErosionMap::WaterDepth),
    ];
    for (name, map) in maps {
        let mask = heights(
            &layers(&format!(
                "{erode}, Blend(height: 1, of: {name}(from: 1, to: 1))"
            )),
            &window,
        );
        let values = layers(&erode).sampler().erosion_map(&window, map);
        assert!(mask.contains(&0.0) && mask.contains(&1.0), "{name}");
        assert!(
            mask.iter()
                .zip(values)
                .all(|(&mask, value)| mask == f32::from(value >= 1.0)),
            "{name}"
        );
    }
}

#[test]
fn it_runs_again_only_when_what_feeds_it_changes_and_it_can_be_cancelled() {
    let options = Options::default();
    let blueprint = |before: &str, after: &str, colors: &str| {
        let text = format!(
            "(layers: [{MOUNTAINS}, {before} Erode(resolution: 257), {after}], colors: ({colors}))"
        );
        Blueprint::new(&config(&text), &options).unwrap()
    };
    let calls = AtomicU32::new(0);
    assert!(
        blueprint("", "", "")
            .build(&|_| calls.fetch_add(1, Ordering::Relaxed) < 20)
            .is_none()
    );
    assert!(blueprint("", "", "").ready().is_none());
    let _shown = blueprint("", "", "").build(&|_| true).unwrap();
    assert!(
        blueprint("", "Terrace(step: 9)", "steep: None")
            .ready()
            .is_some()
    );
    assert!(blueprint("Add(height: 1),", "", "").ready().is_none());
}
