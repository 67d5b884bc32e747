//! The designer stays in charge.

use hypso_terrain::{Destination, ErosionMap};

use super::{COAST, MOUNTAINS, VALLEY, around, land_with, map, mean, span, waters};
use crate::{differences, heights, largest};

fn root_mean_square(values: &[f32]) -> f64 {
    mean(&values.iter().map(|value| value * value).collect::<Vec<_>>()).sqrt()
}

/// What the rivers add to the land over 5 km round the origin.
fn change(land: &str, rivers: &str) -> Vec<f32> {
    let window = around([0.0, 0.0], 25.0, 201);
    differences(
        &heights(&land_with(land, rivers), &window),
        &heights(&land_with(land, ""), &window),
    )
}

#[test]
fn shapes_wider_than_the_valleys_stay() {
    let cone = "Add(height: 1000, of: Cone(radius: 3000))";
    let mut strays = Vec::new();
    for valley_size in [60, 250, 1000] {
        let change = change(cone, &format!("Rivers(valley_size: {valley_size})"));
        // The cone's slope is a third.
        let valley_depth = f64::from(valley_size) / 3.0;
        assert!(
            f64::from(change[change.len() / 2]).abs() < valley_depth,
            "the peak moves by {}",
            change[change.len() / 2]
        );
        assert!(
            mean(&change).abs() < 0.03 * 1000.0,
            "the mean moves by {}",
            mean(&change)
        );
        strays.push(root_mean_square(&change));
    }
    assert!(
        strays[0] < 0.5 * strays[1] && strays[1] < 0.5 * strays[2],
        "{strays:?}"
    );
}

#[test]
fn valleys_wider_than_the_hills_keep_the_mean_height() {
    let window = around([0.0, 0.0], 100.0, 161);
    let hills = "Add(height: 1000, of: Sum([2, Noise(wavelength: 3000)]))";
    let land = heights(&land_with(hills, ""), &window);
    let mut sampler = land_with(hills, "Rivers(valley_size: 4096)").sampler();
    let mut ground = vec![0.0; land.len()];
    sampler.heights(&window, &mut ground);

    let shift = mean(&differences(&ground, &land));
    assert!(shift.abs() < 0.08 * f64::from(span(&land)), "{shift}");
}

#[test]
fn a_plain_stays_a_plain() {
    let plain = "Add(height: 100), Add(height: 6, of: Noise(wavelength: 4000))";
    assert!(largest(&change(plain, "Rivers()")) < 6.0);
    assert!(largest(&change("Add(height: 100)", "Rivers()")) < 8.0);
}

#[test]
fn the_open_sea_keeps_its_floor() {
    let sea = "Add(height: 300, of: Sum([-2, Noise(octaves: 12)]))";
    assert_eq!(largest(&change(sea, "Rivers()")), 0.0);
}

#[test]
fn strength_and_hardness_set_how_deep_the_valleys_are() {
    let cut = |keys: &str| root_mean_square(&change(VALLEY, &format!("Rivers({keys})")));
    let usual = cut("");

    assert_eq!(cut("strength: 0"), 0.0);
    assert!(cut("strength: 0.4") < 0.7 * usual);
    assert!(cut("strength: 2") > 1.4 * usual);
    assert!(cut("hardness: 3") < 0.7 * usual);
}

#[test]
fn talus_sets_how_steep_the_hillsides_are() {
    let steep_share = |talus: u32| {
        let surface = land_with(MOUNTAINS, &format!("Rivers(talus: {talus})"))
            .sampler()
            .surface(&around([0.0, 0.0], 20.0, 151));
        let is_steep = |&sample: &usize| surface.normal(sample)[1] < 30_f32.to_radians().cos();
        (0..surface.heights.len()).filter(is_steep).count() as f64 / surface.heights.len() as f64
    };
    assert!(
        steep_share(22) < 0.6 * steep_share(50),
        "{} against {}",
        steep_share(22),
        steep_share(50)
    );
}

#[test]
fn rainfall_multiplies_the_flow_and_dry_land_has_no_streams() {
    let window = around([0.0, 0.0], 50.0, 101);
    let flow = |rainfall: &str| {
        largest(&map(
            &land_with(VALLEY, &format!("Rivers(rainfall: {rainfall})")),
            &window,
            ErosionMap::Flow,
        ))
    };

    let ratio = flow("3") / flow("1");
    assert!((2.4..3.6).contains(&ratio), "{ratio}");
    assert!(
        waters(&land_with(VALLEY, "Rivers(rainfall: 0)"), &window)
            .reaches
            .is_empty()
    );
}

#[test]
fn more_lakes_cover_more_of_the_land() {
    let window = around([0.0, 0.0], 250.0, 201);
    let covered = |lakes: f64| {
        let mut sampler = land_with(
            COAST,
            &format!("Add(height: 600), Rivers(lakes: {lakes}, spring_area: 10000)"),
        )
        .sampler();
        sampler.drop_detail_below(250.0);
        sampler
            .erosion_map(&window, ErosionMap::WaterDepth)
            .iter()
            .filter(|&&depth| depth > 0.0)
            .count()
    };
    let counts = [0.0, 0.4, 1.0].map(covered);
    assert!(counts[0] < counts[1] && counts[1] < counts[2], "{counts:?}");
}

#[test]
fn protected_ground_is_left_alone_and_rivers_go_round_it() {
    let rivers = "Rivers(mask: Invert(Disc(radius: 600, falloff: 300)))";
    let terrain = land_with(VALLEY, rivers);

    let site = around([0.0, 0.0], 10.0, 81);
    assert!(heights(&terrain, &site) == heights(&land_with(VALLEY, ""), &site));
    assert_eq!(largest(&map(&terrain, &site, ErosionMap::WaterDepth)), 0.0);

    // The site lies on the valley's own river.
    let reaches = waters(&terrain, &around([0.0, 0.0], 100.0, 51)).reaches;
    let trunk: Vec<_> = reaches
        .iter()
        .flat_map(|reach| &reach.points)
        .filter(|point| point.area > 50.0)
        .collect();
    assert!(trunk.iter().any(|point| point.place[0] > 2000.0));
    assert!(
        trunk
            .iter()
            .all(|point| point.place[0].hypot(point.place[1]) > 600.0)
    );
}

#[test]
fn rivers_end_where_the_mask_does() {
    let terrain = land_with(VALLEY, "Rivers(mask: Disc(radius: 4000, falloff: 500))");
    let reaches = waters(&terrain, &around([0.0, 0.0], 100.0, 121)).reaches;

    assert!(reaches.iter().any(|reach| reach.into == Destination::Mask));
    assert!(
        reaches
            .iter()
            .flat_map(|reach| &reach.points)
            .all(|point| point.place[0].hypot(point.place[1]) < 5500.0)
    );
}

#[test]
fn erode_may_come_before_or_after() {
    let erode = "Erode(size: 2000, resolution: 129)";
    let alone = change(MOUNTAINS, "Rivers()");
    for layers in [format!("{erode}, Rivers()"), format!("Rivers(), {erode}")] {
        let added = root_mean_square(&differences(&change(MOUNTAINS, &layers), &alone));
        assert!((1.0..150.0).contains(&added), "{layers}: {added}");
    }
}

#[test]
fn weak_rivers_still_hold_water_and_a_desert_still_has_valleys() {
    let window = around([0.0, 0.0], 50.0, 101);
    let weak = land_with(VALLEY, "Rivers(strength: 0.03)");
    assert!(largest(&map(&weak, &window, ErosionMap::WaterDepth)) > 0.5);

    let cut = |keys: &str| root_mean_square(&change(VALLEY, &format!("Rivers({keys})")));
    assert!(cut("rainfall: 0") > 0.5 * cut(""));
}

#[test]
fn no_stream_rises_on_protected_ground() {
    let terrain = land_with(
        MOUNTAINS,
        "Rivers(mask: Invert(Disc(radius: 1500, falloff: 300)))",
    );
    let reaches = waters(&terrain, &around([0.0, 0.0], 100.0, 61)).reaches;

    assert!(reaches.len() > 10);
    assert!(
        reaches
            .iter()
            .flat_map(|reach| &reach.points)
            .all(|point| point.place[0].hypot(point.place[1]) > 1400.0)
    );
}
