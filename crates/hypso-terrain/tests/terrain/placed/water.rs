//! `Lake` and `River`.

use hypso_terrain::{Destination, ErosionMap, Terrain, Waters, Window};

use super::{HILLS, apart, depth_at, plane, refusal};
use crate::{assert_near, heights, layers, square};

fn waters(terrain: &Terrain, size: f64) -> Waters {
    let window = square(size, 2);
    terrain.sampler().waters(&window, &|_| true).unwrap()
}

/// The samples that water poured in the middle of a square would cover, up to a level.
fn flooded(heights: &[f32], side: usize, level: f32) -> Vec<bool> {
    let mut is_wet = vec![false; heights.len()];
    let mut front = vec![heights.len() / 2];

    while let Some(at) = front.pop() {
        if heights[at] < level && !std::mem::replace(&mut is_wet[at], true) {
            let inner = 1..side - 1;
            assert!(
                inner.contains(&(at % side)) && inner.contains(&(at / side)),
                "it leaks"
            );
            front.extend([at - 1, at + 1, at - side, at + side]);
        }
    }
    is_wet
}

#[test]
fn a_lake_holds_its_water_on_any_slope_and_under_later_layers() {
    const SIDE: usize = 129;
    let window = square(512.0, SIDE);
    let later = "Add(height: 60, of: Noise(wavelength: 150))";

    for (slope, level) in [(0.0, 30.0), (0.0, -30.0), (0.2, 0.0), (1.5, 10.0)] {
        let lake = format!("Lake(radius: 150, level: {level}, depth: 9)");
        let terrain = layers(&format!("{}, {lake}, {later}", plane(slope)));
        let ground = heights(&terrain, &window);
        let depths = terrain
            .sampler()
            .erosion_map(&window, ErosionMap::WaterDepth);

        let is_wet = flooded(&ground, SIDE, level);
        for ((&is_wet, depth), ground) in is_wet.iter().zip(depths).zip(ground) {
            let expected = if is_wet { level - ground } else { 0.0 };
            assert_near(depth, expected.into(), 1e-3);
        }

        let area = 16.0 * is_wet.iter().filter(|&&is_wet| is_wet).count() as f64;
        let radius = (area / std::f64::consts::PI).sqrt();
        assert!((125.0..170.0).contains(&radius), "{radius} on {slope}");
        assert!(depth_at(&terrain, [0.0, 0.0]) > 8.99);
    }
}

#[test]
fn its_outline_is_its_shore_and_follows_a_basin_that_is_there() {
    // The ground is at the level 170 m from the middle.
    let terrain = layers(
        "Add(height: -100, of: Cone(radius: 340)), Lake(radius: 200, level: -50, bays: 0.8)",
    );
    let [lake] = waters(&terrain, 1000.0).lakes.try_into().unwrap();

    assert_eq!(lake.level, -50.0);
    for &[east, south] in &lake.polygons[0][0] {
        assert_near(terrain.height(east, south), -50.0, 0.01);
        assert!((apart([east, south], [0.0, 0.0]) - 170.0).abs() < 20.0);
    }
}

#[test]
fn a_lake_keeps_its_area_and_lies_along_a_valley() {
    let valley =
        "Add(height: -200, of: Path(points: [(-3000, 0), (3000, 0)], width: 0, falloff: 700))";
    for seed in 0..4 {
        let terrain = layers(&format!("{valley}, Lake(radius: 200, seed: {seed})"));
        let [lake] = waters(&terrain, 2000.0).lakes.try_into().unwrap();
        let shore = &lake.polygons[0][0];

        let twice_area = shore
            .array_windows()
            .map(|[a, b]| a[0] * b[1] - a[1] * b[0]);
        let radius = (twice_area.sum::<f64>().abs() / std::f64::consts::TAU).sqrt();
        assert!((170.0..220.0).contains(&radius), "{radius}");

        let [east, south] =
            [0, 1].map(|axis| shore.iter().map(|at| at[axis].abs()).fold(0.0, f64::max));
        assert!(east > south && east < 1.6 * 200.0, "{east} by {south}");
    }
}

#[test]
fn a_lake_of_any_shape_is_wet_within_its_outline_and_nowhere_else() {
    const SIDE: usize = 161;
    let window = square(480.0, SIDE);

    for seed in 0..12 {
        let terrain = layers(&format!(
            "Add(height: 40, of: Noise(wavelength: 200, seed: {seed})), Lake(radius: 100, bays: 1)"
        ));
        let [lake] = waters(&terrain, 2000.0).lakes.try_into().unwrap();
        let depths = terrain
            .sampler()
            .erosion_map(&window, ErosionMap::WaterDepth);

        for (row, depths) in depths.chunks(SIDE).enumerate() {
            let south = window.position(0, row)[1];
            let sides = lake.polygons[0][0].array_windows();
            let crossings: Vec<_> = sides
                .filter(|[a, b]| (a[1] > south) != (b[1] > south))
                .map(|[a, b]| a[0] + (b[0] - a[0]) * (south - a[1]) / (b[1] - a[1]))
                .collect();

            for (column, &depth) in depths.iter().enumerate() {
                let east = window.position(column, row)[0];
                let is_within = crossings.iter().filter(|&&x| x < east).count() % 2 == 1;
                let is_on_shore = crossings.iter().any(|x| (x - east).abs() < 0.1);
                assert!(is_on_shore || is_within == (depth > 0.0), "{east}, {south}");
            }
        }
    }
}

#[test]
fn lakes_of_one_level_join() {
    let terrain = layers(
        "Lake(center: (-80, 0), radius: 120, level: 5), Lake(center: (80, 0), radius: 120, level: 5)",
    );
    let is_wet = flooded(&heights(&terrain, &square(640.0, 161)), 161, 5.0);
    assert!(is_wet[80 * 161..][45..116].iter().all(|&is_wet| is_wet));
}

#[test]
fn a_river_always_falls_and_is_held_by_its_banks() {
    let terrain = layers(&format!(
        "{HILLS}, River(points: [(-900, 0), (0, 300), (900, 0)], width: 16, depth: 2, meander: 1)"
    ));
    let [reach] = waters(&terrain, 4000.0).reaches.try_into().unwrap();
    assert_eq!(reach.into, Destination::Ground);

    let mut sampler = terrain.sampler();
    for [from, to] in reach.points.array_windows() {
        assert!(to.surface < from.surface);

        let run = apart(from.place, to.place);
        let [east, south] = [0, 1].map(|axis| (to.place[axis] - from.place[axis]) / run);
        let across =
            [0.0, -10.5, 10.5].map(|by| [from.place[0] - south * by, from.place[1] + east * by]);
        let ground = sampler.heights_at(&across);
        assert_near(ground[0], f64::from(from.surface) - 2.0, 0.01);
        assert!(ground[1] > from.surface && ground[2] > from.surface);
    }
}

#[test]
fn a_river_meets_fixed_heights_and_is_refused_if_they_rise() {
    let terrain = layers("River(points: [(0, 0, -2), (300, 0), (600, 0, -9)], depth: 1)");
    assert_near(terrain.height(0.0, 0.0), -3.0, 1e-3);
    assert_near(terrain.height(600.0, 0.0), -10.0, 1e-3);
    assert_near(depth_at(&terrain, [300.0, 0.0]), 1.0, 1e-3);

    let message = refusal("River(points: [(0, 0, 5), (300, 0), (600, 0, 9)])");
    let stretch = "from point 1 (0, 0, 5) to point 3 (600, 0, 9), the river would have to rise 4 m";
    assert!(message.contains(stretch), "{message}");
}

#[test]
fn a_river_enters_and_leaves_a_lake_at_its_level() {
    let terrain = layers(&format!(
        "{}, Lake(radius: 150, level: 0), River(points: [(800, 0), (0, 0), (-800, 0)])",
        plane(0.05)
    ));
    let Waters { reaches, lakes, .. } = waters(&terrain, 1400.0);
    let find = |into| reaches.iter().find(|reach| reach.into == into).unwrap();
    let (inflow, outflow) = (
        find(Destination::Lake(lakes[0].id)),
        find(Destination::Beyond),
    );

    assert_eq!(lakes[0].outflow, Some(outflow.id));
    assert_near(inflow.points.last().unwrap().surface, 0.0, 0.2);
    assert_near(outflow.points[0].surface, 0.0, 0.2);
    assert!((-690..690).all(|east| depth_at(&terrain, [east.into(), 0.0]) > 0.5));
}

#[test]
fn masks_read_placed_water_and_a_thin_river_shows_on_a_coarse_map() {
    let masked = |field: &str, east: f64| {
        let water = "Lake(radius: 100, level: -5, depth: 4, bays: 0), \
                     River(points: [(500, -900), (500, 900)], width: 5)";
        let terrain = crate::terrain(&format!(
            "(sea_level: None, layers: [{water}],
              colors: (steep: None, materials: [(name: \"m\", color: \"#fff\", mask: {field})]))"
        ));
        let window = Window::new([east, 0.0], 1.0, [1, 1]);
        terrain.sampler().surface(&window).weights[1][0]
    };
    assert_near(masked("WaterDepth(to: 8)", 0.0), 0.5, 1e-4);
    assert_near(masked("Wear(to: 18)", 0.0), 0.5, 1e-4);
    assert_near(masked("Flow(from: 0, to: 2)", 500.0), 0.5, 1e-4);
    assert_eq!(
        masked("Max([WaterDepth(), Wear(), Flow(), Deposits()])", 300.0),
        0.0
    );

    let terrain = layers("River(points: [(-300, -900), (300, 900)], width: 4)");
    let depths = terrain
        .sampler()
        .erosion_map(&square(1600.0, 41), ErosionMap::WaterDepth);
    assert!(
        depths
            .chunks(41)
            .all(|row| row.iter().any(|&depth| depth > 0.0))
    );
}

#[test]
fn streams_drain_into_placed_water_and_pass_under_a_road() {
    let land = "Add(height: 500, of: Sum([0.3, Noise(wavelength: 4000)])),
                Add(height: -300, of: Cone(radius: 2500)),
                Lake(radius: 200), River(points: [(1200, 300), (0, 0)]),
                Rivers(valley_size: 600, spring_area: 0.05)";
    let terrain = layers(land);
    let Waters { reaches, lakes, .. } = waters(&terrain, 2800.0);

    let is_placed = |lake: &&hypso_terrain::Lake| apart(lake.polygons[0][0][0], [0.0; 2]) < 300.0;
    let lake = lakes
        .iter()
        .filter(|lake| !lake.polygons.is_empty())
        .find(is_placed)
        .unwrap();
    assert_near(
        terrain.height(0.0, 0.0) + depth_at(&terrain, [0.0; 2]),
        lake.level.into(),
        1e-3,
    );

    let inflows: Vec<_> = reaches
        .iter()
        .filter(|reach| reach.into == Destination::Lake(lake.id))
        .collect();
    assert!(inflows.len() >= 3, "{}", inflows.len());
    for reach in inflows {
        assert_near(reach.points.last().unwrap().surface, lake.level.into(), 1.0);
    }
    // Tributaries part the placed river into reaches.
    assert!(
        reaches
            .iter()
            .filter(|reach| reach.points[0].width == 12.0)
            .count()
            >= 2
    );
    assert!(reaches.iter().all(|reach| reach.into != Destination::Mask));

    let ring = "Road(points: [(-600, 0), (0, -600), (600, 0), (0, 600), (-600, 0)])";
    let with_road = layers(&format!("{land}, {ring}"));
    let beds: Vec<_> = reaches
        .iter()
        .flat_map(|reach| &reach.points)
        .map(|at| at.place)
        .collect();
    assert!(with_road.sampler().heights_at(&beds) == terrain.sampler().heights_at(&beds));
    assert!(with_road.roads()[0].points.iter().any(|at| at.is_bridge));
}
