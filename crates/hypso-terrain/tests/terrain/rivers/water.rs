//! Water is a thing of its own: lines and levels, which the ground holds and nothing later bends.

use hypso_terrain::{ErosionMap, Window};

use super::{MOUNTAINS, VALLEY, around, land_with, map, mean, span, waters};
use crate::heights;

/// Later layers that would dam a stream and tilt a lake.
const LATER: &str = "Add(height: 40, of: Noise(wavelength: 400, seed: 1)), Gullies(wavelength: 150, depth: 20), Add(height: 25)";

#[test]
fn each_stream_lies_in_a_bed_that_later_layers_leave_open() {
    let window = around([0.0, 0.0], 50.0, 101);
    let plain = land_with(MOUNTAINS, "Rivers()");
    let later = land_with(MOUNTAINS, &format!("Rivers(), {LATER}"));

    let points: Vec<_> = waters(&later, &window)
        .reaches
        .into_iter()
        .flat_map(|reach| reach.points)
        .collect();
    let places: Vec<_> = points.iter().map(|point| point.place).collect();
    let beds = later.sampler().heights_at(&places);
    assert!(points.len() > 500);
    assert!(beds == plain.sampler().heights_at(&places));

    // Where a steep stream runs into a wider one, the bed is already the lower one's.
    let is_near = |&(point, bed): &(&hypso_terrain::RiverPoint, &f32)| {
        (0.0..4.0).contains(&(point.surface - bed))
    };
    let near = points.iter().zip(&beds).filter(is_near).count();
    assert!(
        near * 100 >= points.len() * 97,
        "{near} of {}",
        points.len()
    );

    // Away from the water, the later layers do all their work.
    let raised = heights(&land_with(MOUNTAINS, "Rivers(), Add(height: 25)"), &window);
    let changes = crate::differences(&raised, &heights(&plain, &window));
    let whole = changes
        .iter()
        .filter(|change| (*change - 25.0).abs() < 0.01)
        .count();
    assert!(2 * whole > changes.len(), "{whole}");
}

#[test]
fn a_lake_has_one_level_and_a_shore_that_holds_it() {
    let basin = "Add(height: 300), Add(height: -200, of: Cone(radius: 2000))";
    let terrain = land_with(basin, &format!("Rivers(lakes: 1), {LATER}"));
    let side = 401;
    let window = around([0.0, 0.0], 12.0, side);

    let lakes = waters(&terrain, &window).lakes;
    let middle = side * side / 2;
    let ground = heights(&terrain, &window);
    let depths = map(&terrain, &window, ErosionMap::WaterDepth);
    let level = lakes
        .iter()
        .map(|lake| lake.level)
        .find(|level| (ground[middle] + depths[middle] - level).abs() < 1e-3)
        .unwrap();

    // All the ground under that level which the middle can reach is wet to it, but for the outflow.
    let mut wet = vec![middle];
    let mut is_seen = vec![false; side * side];
    let mut count = 0;
    while let Some(cell) = wet.pop() {
        count += 1;
        for near in [cell - 1, cell + 1, cell - side, cell + side] {
            if ground[near] < level - 0.05 && !std::mem::replace(&mut is_seen[near], true) {
                assert!(
                    depths[near] > 0.0,
                    "the lake would spill at {:?}",
                    window.position(near % side, near / side)
                );
                let is_inner = window
                    .position(near % side, near / side)
                    .iter()
                    .all(|x| x.abs() < 2300.0);
                if is_inner && (ground[near] + depths[near] - level).abs() < 1e-3 {
                    wet.push(near);
                }
            }
        }
    }
    assert!(count > 10_000, "{count}");
}

/// How many separate pieces the cells that `is_in` picks form, counting diagonals.
fn pieces(window: &Window, is_in: impl Fn(usize) -> bool) -> usize {
    let side = window.size()[0];
    let mut is_left: Vec<bool> = (0..side * side).map(is_in).collect();
    let mut pieces = 0;

    for start in 0..is_left.len() {
        pieces += usize::from(is_left[start]);
        let mut open = vec![start];
        while let Some(cell) = open.pop() {
            if std::mem::take(&mut is_left[cell]) {
                let span = |at: usize| at.saturating_sub(1)..(at + 2).min(side);
                open.extend(
                    span(cell / side).flat_map(|y| span(cell % side).map(move |x| y * side + x)),
                );
            }
        }
    }
    pieces
}

#[test]
fn streams_are_unbroken_at_any_resolution() {
    let terrain = land_with("Add(height: 1000, of: Cone(radius: 4000))", "Rivers()");
    let mouths = waters(&terrain, &around([0.0, 0.0], 100.0, 91)).reaches;
    let mouths = mouths
        .iter()
        .filter(|reach| reach.into == hypso_terrain::Destination::Sea)
        .count();
    assert!(mouths > 15, "{mouths}");

    for side in [257, 1025] {
        let window = around([0.0, 0.0], 9000.0 / (side - 1) as f64, side);
        let depths = map(&terrain, &window, ErosionMap::WaterDepth);
        let flow = map(&terrain, &window, ErosionMap::Flow);

        // Two rivers may touch, but none comes apart.
        for count in [
            pieces(&window, |cell| depths[cell] > 0.0),
            pieces(&window, |cell| flow[cell] > 0.5),
        ] {
            assert!(
                (mouths / 2..=mouths).contains(&count),
                "{count} pieces of {mouths} rivers at {side}"
            );
        }
    }
}

#[test]
fn a_gentle_river_winds_over_a_level_floor_and_a_steep_one_does_not() {
    // The length of the greatest river over the distance that it covers.
    let winding = |land: &str| {
        let window = around([0.0, 0.0], 100.0, 61);
        let reaches = waters(
            &land_with(land, "Rivers(lakes: 0, rainfall: 0.01, spring_area: 0.05)"),
            &window,
        )
        .reaches;
        let greatest = reaches
            .iter()
            .map(|reach| reach.points[0].area)
            .fold(0.0, f32::max);
        let trunk = reaches
            .iter()
            .filter(|reach| reach.points[0].area > 0.5 * greatest);

        let steps: Vec<_> = trunk
            .flat_map(|reach| {
                reach
                    .points
                    .array_windows()
                    .map(|[a, b]| [0, 1].map(|axis| b.place[axis] - a.place[axis]))
            })
            .collect();
        steps.iter().map(|step| step[0].hypot(step[1])).sum::<f64>()
            / steps.iter().map(|step| step[0]).sum::<f64>()
    };

    let steep = winding(VALLEY);
    let gentle = winding(&format!("{VALLEY}, Multiply(by: 0.06)"));
    assert!(
        gentle > 1.15 && gentle > steep + 0.1,
        "{gentle} against {steep}"
    );
}

#[test]
fn a_wide_river_narrows_and_widens_and_has_bars_that_leave_it_open() {
    let terrain = land_with(VALLEY, "Multiply(by: 0.06), Rivers(lakes: 0)");
    let reaches = waters(&terrain, &around([0.0, 0.0], 100.0, 61)).reaches;
    let points = || reaches.iter().flat_map(|reach| &reach.points);
    let greatest = points().map(|point| point.area).fold(0.0, f32::max);
    let trunk: Vec<_> = points().filter(|it| it.area > 0.8 * greatest).collect();

    // Its area alone would change its width by 9%.
    let widths: Vec<_> = trunk.iter().map(|point| point.width).collect();
    assert!(f64::from(span(&widths)) > 0.25 * mean(&widths));

    let mut bars = 0;
    for point in &trunk {
        let window = around(point.place, 0.42 * f64::from(point.width), 3);
        let ground = heights(&terrain, &window);
        assert!(ground[4] < point.surface - 0.5, "{:?}", point.place);
        bars += usize::from([1, 3, 5, 7].iter().any(|&it| ground[it] > point.surface));
    }
    assert!(20 * bars > trunk.len(), "{bars} of {}", trunk.len());

    // In a picture, its middle is no higher than its surface.
    for point in trunk.iter().step_by(10) {
        let window = around(point.place, 0.5, 3);
        let ground = heights(&terrain, &window);
        let drawn = ground[4] + terrain.sampler().water_depths(&window, &ground)[4];
        assert!((drawn - point.surface).abs() < 0.05, "{:?}", point.place);
    }

    // No bar dams a side stream.
    let middles: Vec<_> = points().map(|point| point.place).collect();
    for (point, bed) in points().zip(terrain.sampler().heights_at(&middles)) {
        assert!(bed < point.surface, "{:?}", point.place);
    }
}

#[test]
fn broad_depths_have_wide_rivers_and_leave_narrow_ones_to_lines() {
    let placed = "River(points: [(-900, 700), (900, 700)], width: 6)";
    let terrain = land_with(VALLEY, &format!("Multiply(by: 0.06), Rivers(), {placed}"));
    let mut sampler = terrain.sampler();
    let reaches = sampler.pictured_reaches(&around([0.0, 0.0], 100.0, 61));
    let mut is_wet = |place, spacing| {
        let window = around(place, spacing, 1);
        sampler.broad_water_depths(&window, &heights(&terrain, &window))[0] > 0.0
    };

    // Far from its ends, a reach is the only water.
    let long = reaches.iter().filter(|reach| reach.points.len() > 40);
    let middles: Vec<_> = long.map(|it| it.points[it.points.len() / 2]).collect();
    assert!(middles.len() > 5 && middles.iter().any(|point| point.width == 6.0));
    for point in middles {
        let width = f64::from(point.width);
        assert!(is_wet(point.place, width / 3.0), "{point:?}");
        assert!(!is_wet(point.place, width / 2.0), "{point:?}");
    }
}

#[test]
fn broad_depths_keep_lakes_and_a_river_that_a_mask_cuts_short() {
    let river =
        "River(points: [(-900, 0), (900, 0)], width: 6, mask: Disc(radius: 300, falloff: 10))";
    let masked = land_with("Add(height: 100)", river);
    let with_lakes = land_with(MOUNTAINS, "Rivers(lakes: 1)");
    let depths = |terrain: &hypso_terrain::Terrain, window: &Window| {
        let ground = heights(terrain, window);
        let broad = terrain.sampler().broad_water_depths(window, &ground);
        (broad, terrain.sampler().water_depths(window, &ground))
    };

    let window = around([0.0, 0.0], 20.0, 101);
    let (broad, all) = depths(&masked, &window);
    assert!(broad == all && all.iter().any(|&depth| depth > 0.0));
    assert!(masked.sampler().pictured_reaches(&window).is_empty());

    // No stream is that deep.
    let (broad, all) = depths(&with_lakes, &around([0.0, 0.0], 200.0, 61));
    let in_lakes: Vec<_> = broad.iter().zip(&all).filter(|it| *it.1 > 8.0).collect();
    assert!(!in_lakes.is_empty());
    assert!(in_lakes.iter().all(|(broad, all)| broad == all));
}

#[test]
fn side_streams_come_down_to_a_river_in_a_gorge() {
    // A long valley's river has to cut its way out through mountains.
    let terrain = crate::terrain(
        "(seed: 4, layers: [
            Add(height: 200),
            Add(height: 360, of: Warp(distance: 1500, wavelength: 9000, of: Cone(center: (6000, 1000), radius: 20000))),
            Add(height: 780, of: Path(points: [(-4500, -1200), (6000, -800)], width: 0, falloff: 1500)),
            Add(
                height: 1300,
                of: Remap(of: Noise(wavelength: 8000, octaves: 6, fractal: RidgedMulti, seed: 5)),
                mask: Invert(Path(points: [(2000, 500), (-40000, 2000)], width: 7000, falloff: 5000)),
            ),
            Rivers(valley_size: 700, strength: 0.6, lakes: 0),
        ])",
    );
    let reaches = waters(&terrain, &around([500.0, -2900.0], 100.0, 41)).reaches;

    let mut places = Vec::new();
    let mut surfaces = Vec::new();
    for [one, next] in reaches.iter().flat_map(|it| it.points.array_windows()) {
        let [east, south] = [0, 1].map(|axis| next.place[axis] - one.place[axis]);
        let aside = [south, -east].map(|part| 80.0 * part / east.hypot(south));
        places.extend([-1.0, 1.0].map(|side| [0, 1].map(|it| one.place[it] + side * aside[it])));
        surfaces.push(one.surface);
    }

    let banks = terrain.sampler().heights_at(&places);
    let is_perched = |&(banks, surface): &(&[f32], &f32)| surface - banks[0].max(banks[1]) > 10.0;
    let perched = banks.chunks(2).zip(&surfaces).filter(is_perched).count();
    assert!(
        100 * perched < surfaces.len(),
        "{perched} of {}",
        surfaces.len()
    );
}

#[test]
fn a_great_river_builds_a_delta_into_a_shallow_sea() {
    // The valley meets the sea at about x = 19500, and the sea is 20 m deep.
    let coast = format!("{VALLEY}, Multiply(by: 0.15), Add(height: -20)");
    let window = Window::new([14_000.0, -4000.0], 40.0, [250, 200]);
    let land = heights(&land_with(&coast, ""), &window);

    let new_land = |deposition: f64| {
        let ground = heights(
            &land_with(&coast, &format!("Rivers(deposition: {deposition})")),
            &window,
        );
        let samples = land
            .iter()
            .zip(ground)
            .filter(|&(&land, ground)| land < -1.0 && ground > 0.0)
            .count();
        samples as f64 * 0.04 * 0.04
    };
    assert!(new_land(0.0) < 0.05, "{} km²", new_land(0.0));
    assert!(new_land(0.8) > 1.0, "{} km²", new_land(0.8));
}

/// On such flat land, one stream's fan may fill the lake round another's mouth.
#[test]
fn no_fan_shuts_a_stream_off_from_its_lake() {
    let lowlands = crate::terrain(
        "(seed: 6, layers: [
            Add(height: 330, of: Sum([0.12, Noise(wavelength: 70000, octaves: 3)])),
            Add(height: 200, of: Noise(wavelength: 7000, octaves: 6, seed: 1), mask: Height(from: -10, to: 70)),
            Rivers(strength: 2, deposition: 1, lakes: 0.2, width: 7),
        ])",
    );

    for mouth in [[8250.0, -5500.0], [11750.0, -6500.0]] {
        let window = around(mouth, 2.0, 101);
        let depths = map(&lowlands, &window, ErosionMap::WaterDepth);
        let ground = heights(&lowlands, &window);

        // All water at the mouth's own level is of one piece.
        let middle = depths.len() / 2;
        let level = ground[middle] + depths[middle];
        let is_in = |at: usize| depths[at] > 0.05 && (ground[at] + depths[at] - level).abs() < 0.01;
        let area = 4 * (0..depths.len()).filter(|&at| is_in(at)).count();
        assert!(is_in(middle) && area > 10_000, "{mouth:?}: {area} m²");
        assert_eq!(pieces(&window, is_in), 1, "{mouth:?}");
    }
}

#[test]
fn a_crater_holds_one_lake() {
    let volcano = "Add(height: 2200, of: Cone(radius: 7000, power: 1.5)), Add(height: -900, of: Disc(radius: 600, falloff: 500))";
    for seed in 0..3 {
        let terrain = land_with(volcano, &format!("Rivers(lakes: 1, seed: {seed})"));
        assert_eq!(
            waters(&terrain, &around([0.0, 0.0], 50.0, 41)).lakes.len(),
            1,
            "seed {seed}"
        );
    }
}

#[test]
fn small_streams_leave_a_deep_sea_its_floor() {
    let islands = "Add(height: 700, of: Sum([-0.1, Noise(wavelength: 5000, octaves: 8)]))";
    let window = around([6000.0, 6000.0], 30.0, 201);
    let land = heights(&land_with(islands, ""), &window);
    let ground = heights(&land_with(islands, "Rivers(lakes: 1)"), &window);

    let deep: Vec<_> = land
        .iter()
        .zip(&ground)
        .filter(|&(&land, _)| land < -100.0)
        .collect();
    assert!(deep.len() > 1000);
    assert!(deep.iter().all(|&(land, ground)| ground - land < 30.0));
}
