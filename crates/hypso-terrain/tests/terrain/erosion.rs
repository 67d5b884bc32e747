//! The `Erode` layer.

use std::f64::consts::PI;
use std::ops::Range;
use std::sync::atomic::{AtomicU32, Ordering};

use hypso_terrain::{Blueprint, ErosionMap, Options, Terrain, Window};

use crate::landform::measure;
use crate::{config, correlation, differences, heights, largest, layers, square, steps, terrain};

const MOUNTAINS: &str = "Add(height: 1800, of: Noise(wavelength: 7000, octaves: 10))";
/// In metres: 512 cells of 30.
const SIZE: f64 = 15360.0;

fn eroded_mountains(keys: &str) -> Terrain {
    layers(&format!("{MOUNTAINS}, Erode(size: {SIZE}, {keys})"))
}

/// What erosion with these keys does to the mountains' heights.
fn change(keys: &str, window: &Window) -> Vec<f32> {
    let before = heights(&layers(MOUNTAINS), window);
    let after = heights(&eroded_mountains(keys), window);
    differences(&after, &before)
}

/// A terrain of these layers, with no sea.
fn seeded(seed: u64, layers: &str) -> Terrain {
    terrain(&format!(
        "(seed: {seed}, sea_level: None, layers: [{layers}])"
    ))
}

#[test]
fn eroded_mountains_measure_like_real_ones_and_keep_their_shape() {
    let window = square(SIZE, 513);
    let eroded = format!("{MOUNTAINS}, Erode(size: {SIZE})");

    for seed in 1..=5 {
        let before = heights(&seeded(seed, MOUNTAINS), &window);
        let after = heights(&seeded(seed, &eroded), &window);
        let land = measure(&after, 30.0);
        let likeness = correlation(&before, &after);
        println!("seed {seed}: {land:.3?}, correlation {likeness:.3}");

        assert!(land.pits <= 0.02);
        assert!(land.straight <= 0.06);
        assert!((0.2..=0.6).contains(&land.concavity));
        assert!((0.45..=0.62).contains(&land.hack));
        assert!(likeness >= 0.8);
        assert!(
            measure(&before, 30.0).pits > 0.1,
            "the measure must tell plain noise from eroded land"
        );
    }
}

#[test]
fn doubling_the_grid_refines_the_same_valleys() {
    let window = square(SIZE, 129);
    let coarse = change("resolution: 257", &window);
    let fine = change("resolution: 513", &window);
    let other_seed = change("resolution: 257, seed: 1", &window);

    let same = correlation(&coarse, &fine);
    let different = correlation(&coarse, &other_seed);
    assert!(
        same > 0.95 && 1.0 - same < (1.0 - different) / 4.0,
        "{same} against {different} for another seed"
    );
}

#[test]
fn it_fades_into_the_endless_terrain_with_no_step() {
    let spacing = 0.5;
    let eastward = Window::new([0.0, 1234.0], spacing, [24_000, 1]);
    let change = change("resolution: 257", &eastward);

    let area_ends = (SIZE / 2.0 / spacing) as usize;
    let margin_ends = area_ends + (SIZE / 8.0 / spacing) as usize;
    assert!(largest(&change[..area_ends]) > 50.0);
    assert_eq!(largest(&change[margin_ends..]), 0.0);
    assert!(largest(&steps(&change)) < 1.5);
}

#[test]
fn a_mask_protects_the_ground_and_no_strength_changes_nothing() {
    let largest_change = |keys: &str, size| largest(&change(keys, &square(size, 33)));

    let masked = "resolution: 129, mask: Invert(Disc(radius: 1500))";
    assert_eq!(largest_change(masked, 2000.0), 0.0);
    assert!(largest_change(masked, 9000.0) > 50.0);

    assert_eq!(largest_change("resolution: 129, strength: 0", SIZE), 0.0);
}

#[test]
fn the_sea_floor_and_a_level_plain_are_left_alone() {
    let sea_floor = "Add(height: -900), Add(height: 500, of: Noise())";
    let plain = "Add(height: 40)";
    let erode = "Erode(resolution: 257, lakes: 1)";
    let window = square(8000.0, 101);

    for ground in [sea_floor, plain] {
        let before = heights(&terrain(&format!("(layers: [{ground}])")), &window);
        let after = heights(&terrain(&format!("(layers: [{ground}, {erode}])")), &window);

        let change = largest(&differences(&after, &before));
        assert!(change < 0.05, "{ground}: {change}");
    }
}

/// The coarsest grid's samples are one period apart, so its border has one height, which may be a
/// high one.
#[test]
fn water_finds_a_way_out_when_the_coarsest_grid_misses_the_low_border() {
    let ground = "Add(height: 100, of: Noise(wavelength: 128, period: 256))";
    for seed in 1..=8 {
        let eroded = seeded(seed, &format!("{ground}, Erode(resolution: 129)"));
        assert!(largest(&heights(&eroded, &square(8192.0, 33))) < 200.0);
    }
}

#[test]
fn all_the_rain_on_an_island_reaches_the_sea() {
    // The coast is a circle of radius 900 m.
    let island = terrain(
        "(layers: [
            Add(height: -50),
            Add(height: 500, of: Cone(radius: 1000)),
            Erode(size: 2048, resolution: 257),
        ])",
    );
    let land = PI * 0.9 * 0.9;

    let window = square(2048.0, 257);
    let ground = heights(&island, &window);
    let flows = island.sampler().erosion_map(&window, ErosionMap::Flow);

    // Each sample under the sea drains its own 64 m², and whatever the land sends it.
    let mut arriving = 0.0;
    for (flow, height) in flows.into_iter().zip(ground) {
        if height <= 0.0 {
            arriving += f64::from(flow) - 64e-6;
        }
    }
    assert!(
        (arriving / land - 1.0).abs() < 0.01,
        "{arriving} of {land} km²"
    );
}

#[test]
fn a_kept_basin_holds_a_level_lake_and_another_is_drained() {
    let volcano = |lakes: u32| {
        layers(&format!(
            "Add(height: 900, of: Cone(radius: 5000)),
            Add(height: -500, of: Disc(radius: 0, falloff: 1500)),
            Erode(resolution: 257, lakes: {lakes})"
        ))
    };
    let crater = square(512.0, 17);
    let water = |terrain: &Terrain| {
        let mut sampler = terrain.sampler();
        sampler.erosion_map(&crater, ErosionMap::WaterDepth)
    };

    let kept = volcano(1);
    let depths = water(&kept);
    assert!(depths.iter().all(|&depth| depth > 0.0), "{depths:?}");
    assert!(largest(&depths) > 80.0, "{depths:?}");

    let beds = heights(&kept, &crater);
    let level = beds[0] + depths[0];
    for (bed, depth) in beds.iter().zip(&depths) {
        assert!((bed + depth - level).abs() < 0.05);
    }

    let drained = volcano(0);
    assert!(largest(&water(&drained)) < 3.0);
}

/// The share of the eroded mountains whose slope from west to east is in this range.
fn share_of_slopes(keys: &str, degrees: Range<f32>) -> f32 {
    let terrain = eroded_mountains(&format!("resolution: 257, {keys}"));
    let ground = heights(&terrain, &square(SIZE, 257));
    let spacing = SIZE as f32 / 256.0;

    let count = ground
        .chunks(257)
        .flat_map(steps)
        .map(|step| (step.abs() / spacing).atan().to_degrees())
        .filter(|slope| degrees.contains(slope))
        .count();
    count as f32 / ground.len() as f32
}

#[test]
fn talus_limits_the_slopes() {
    let steep_share = |keys| share_of_slopes(keys, 28.0..90.0);
    let low = steep_share("talus: 18");
    let high = steep_share("talus: 45");
    assert!(low < 0.02 && high > 0.1, "{low} and {high}");
}

#[test]
fn deposition_levels_the_valley_floors() {
    let level_share = |keys| share_of_slopes(keys, 0.0..2.0);
    let bare = level_share("deposition: 0");
    let buried = level_share("deposition: 1");
    assert!(buried > 1.5 * bare, "{bare} and {buried}");
}

#[test]
fn its_maps_are_masks_for_later_layers() {
    let eroded = format!("{MOUNTAINS}, Erode(size: {SIZE}, resolution: 129)");
    let window = square(SIZE, 129);
    let maps = [
        ("Flow", ErosionMap::Flow),
        ("Wear", ErosionMap::Wear),
        ("Deposits", ErosionMap::Deposits),
        ("WaterDepth", ErosionMap::WaterDepth),
    ];

    for (name, map) in maps {
        let one_or_more = format!("Blend(height: 1, of: {name}(from: 1, to: 1))");
        let mask = heights(&layers(&format!("{eroded}, {one_or_more}")), &window);
        assert!(mask.contains(&0.0) && mask.contains(&1.0), "{name}");

        let values = layers(&eroded).sampler().erosion_map(&window, map);
        for (mask, value) in mask.into_iter().zip(values) {
            assert_eq!(mask, f32::from(value >= 1.0), "{name}");
        }
    }
}

#[test]
fn it_runs_again_only_when_what_feeds_it_changes_and_it_can_be_cancelled() {
    let options = Options::default();
    let blueprint = |layers: &str, colors: &str| {
        let text = format!("(layers: [{MOUNTAINS}, {layers}], colors: ({colors}))");
        Blueprint::new(&config(&text), &options).unwrap()
    };
    let original = || blueprint("Erode(resolution: 257)", "");

    let calls = AtomicU32::new(0);
    let cancel_soon = |_| calls.fetch_add(1, Ordering::Relaxed) < 20;
    assert!(original().build(&cancel_soon).is_none());
    assert!(original().ready().is_none());

    // The result is kept for as long as a terrain uses it.
    let _shown = original().build(&|_| true).unwrap();

    let changed_after = blueprint("Erode(resolution: 257), Terrace(step: 9)", "steep: None");
    assert!(changed_after.ready().is_some());

    let changed_before = blueprint("Add(height: 1), Erode(resolution: 257)", "");
    assert!(changed_before.ready().is_none());
}
