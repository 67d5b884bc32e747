//! `Road`.

use hypso_terrain::{Road, RoadPoint, Terrain, Window};

use super::{HILLS, apart, depth_at, plane, refusal};
use crate::{assert_near, differences, heights, largest, layers, steps};

fn only_road(terrain: &Terrain) -> Road {
    let [road] = terrain.roads().try_into().unwrap();
    road
}

fn length(road: &Road) -> f64 {
    let pairs = road.points.array_windows();
    pairs.map(|[a, b]| apart(a.place, b.place)).sum()
}

/// Measured in the ground itself, along the road's middle and to each side of it.
#[track_caller]
fn assert_drivable(terrain: &Terrain, degrees: f64) {
    let road = only_road(terrain);
    let mut sampler = terrain.sampler();

    for [from, to] in road.points.array_windows() {
        let run = apart(from.place, to.place);
        let [east, south] = [0, 1].map(|axis| (to.place[axis] - from.place[axis]) / run);
        let [x, z] = [0, 1].map(|axis| from.place[axis].midpoint(to.place[axis]));
        let edge = 0.48 * f64::from(road.width);
        let sides = [-edge, edge].map(|by| [x - south * by, z + east * by]);

        let ground = sampler.heights_at(&[from.place, to.place, sides[0], sides[1]]);
        let rise = f64::from(ground[1] - ground[0]).abs();
        assert!(
            rise <= run * degrees.to_radians().tan() + 1e-3,
            "at {x}, {z}"
        );
        assert_near(ground[0], from.height.into(), 1e-3);
        assert_near(ground[2], ground[3].into(), 0.06);
    }
}

/// How far the road lies above or below the `land` at most.
fn deepest_earthwork(road: &Road, land: &Terrain) -> f32 {
    let places: Vec<_> = road.points.iter().map(|point| point.place).collect();
    let heights: Vec<_> = road.points.iter().map(|point| point.height).collect();
    largest(&differences(&heights, &land.sampler().heights_at(&places)))
}

#[test]
fn a_road_is_a_smooth_curve_through_its_points_level_across_and_never_too_steep() {
    let terrain = layers(&format!(
        "{HILLS}, Road(points: [(-600, 0), (0, 200, 310), (100, -100), (700, 0)], max_slope: 4)"
    ));
    assert_drivable(&terrain, 4.0);
    assert_near(terrain.height(0.0, 200.0), 310.0, 1e-3);

    let points = only_road(&terrain).points;
    assert!(points.iter().any(|point| point.place == [100.0, -100.0]));
    let heading =
        |a: &RoadPoint, b: &RoadPoint| (b.place[1] - a.place[1]).atan2(b.place[0] - a.place[0]);
    for [a, b, c] in points.array_windows() {
        assert!((heading(a, b) - heading(b, c)).abs() < 0.2);
    }
}

#[test]
fn it_lies_on_gentle_ground_and_shares_a_steep_slope_between_cut_and_fill() {
    let road = "Road(points: [(-500, 0), (500, 0)], max_slope: 5.710593)";

    let gentle = layers(&format!("{}, {road}", plane(0.05)));
    assert!(deepest_earthwork(&only_road(&gentle), &layers(&plane(0.05))) < 0.01);

    // It climbs 100 m of the ground's 200.
    let steep = layers(&format!("{}, {road}", plane(0.2)));
    assert_near(steep.height(-500.0, 0.0), -50.0, 1.0);
    assert_near(steep.height(500.0, 0.0), 50.0, 1.0);
}

#[test]
fn its_banks_have_their_slope_and_meet_any_hillside_without_a_step() {
    let across = Window::new([-100.0, 0.0], 0.1, [2001, 1]);

    let raised = layers("Road(points: [(0, -1, 10), (0, 0, 10), (0, 1, 10)], width: 8, bank: 45)");
    assert_near(
        raised.height(8.0, 0.0) - raised.height(10.0, 0.0),
        2.0,
        0.01,
    );
    assert_eq!(raised.height(20.0, 0.0), 0.0);

    for slope in [0.3, 1.0] {
        let terrain = layers(&format!(
            "{}, Road(points: [(0, -300), (0, 300)])",
            plane(slope)
        ));
        assert!(largest(&steps(&heights(&terrain, &across))) < 0.3);
        assert_near(terrain.height(50.0, 0.0), 50.0 * slope, 1e-2);
    }
}

#[test]
fn heights_that_cannot_be_met_are_refused_with_their_stretch() {
    let points = "[(0, 0, 10), (500, 0, 20), (550, 0), (600, 0, 50)]";
    let message = refusal(&format!("Road(points: {points})"));
    let stretch = "from point 2 (500, 0, 20) to point 4 (600, 0, 50), the road must climb 30.0 m";
    assert!(message.contains(stretch), "{message}");

    // With a route it winds until it is long enough, even over level ground.
    let wound = layers(&format!("Road(points: {points}, route: true)"));
    assert_near(wound.height(500.0, 0.0), 20.0, 1e-3);
    assert_near(wound.height(600.0, 0.0), 50.0, 1e-3);

    let message = refusal("Road(points: [(0, 0, 900), (100, 0, 0)], route: true)");
    assert!(message.contains("must fall 900.0 m"), "{message}");
}

#[test]
fn a_route_climbs_a_steep_hillside_by_hairpins() {
    let land = plane(0.4);
    let terrain = layers(&format!(
        "{land}, Road(points: [(-250, 0), (250, 0)], route: true)"
    ));
    let road = only_road(&terrain);
    assert_drivable(&terrain, 6.0);

    // 200 m at 6° take 1903 m.
    assert!(
        (1900.0..2600.0).contains(&length(&road)),
        "{}",
        length(&road)
    );
    assert!(deepest_earthwork(&road, &layers(&land)) < 10.0);
}

#[test]
fn hairpins_keep_their_legs_apart_on_rough_ground() {
    for seed in 0..4 {
        let terrain = layers(&format!(
            "{}, Add(height: 60, of: Noise(wavelength: 400, seed: {seed})),
             Road(points: [(-300, 0), (300, 0)], route: true)",
            plane(0.45)
        ));
        assert_drivable(&terrain, 6.0);

        let road = only_road(&terrain);
        for (index, point) in road.points.iter().enumerate() {
            let is_other_leg = |other: &&RoadPoint| (other.height - point.height).abs() > 3.0;
            for other in road.points[index..].iter().filter(is_other_leg) {
                let gap = apart(point.place, other.place);
                assert!(gap > 11.0, "{gap} m at {:?} with seed {seed}", point.place);
            }
        }
    }
}

#[test]
fn a_road_that_is_crossed_or_joined_gets_no_step() {
    let along = Window::new([-150.0, 0.0], 0.25, [1201, 1]);
    for later in [
        "(0, -200), (0, 200)",
        "(-200, -30), (200, 30)",
        "(30, 200), (0, 0)",
    ] {
        let terrain = layers(&format!(
            "{}, Road(points: [(-300, 0, -21), (0, 0, 3), (300, 0, 27)]), Road(points: [{later}])",
            plane(0.08)
        ));
        let steepest = largest(&steps(&heights(&terrain, &along))) / 0.25;
        assert!(steepest < 0.25, "{steepest} with {later}");
    }
}

#[test]
fn a_route_goes_round_a_hill_and_a_lake() {
    for obstacle in [
        "Add(height: 200, of: Cone(radius: 250))",
        "Lake(radius: 250, level: -1)",
    ] {
        let land = layers(obstacle);
        let terrain = layers(&format!(
            "{obstacle}, Road(points: [(-500, 0), (500, 0)], route: true)"
        ));

        let road = only_road(&terrain);
        assert!(deepest_earthwork(&road, &land) < 3.0, "{obstacle}");
        assert!(
            road.points
                .iter()
                .all(|at| depth_at(&land, at.place) == 0.0)
        );
        assert!(length(&road) < 1300.0, "{obstacle}");
    }
}

#[test]
fn a_road_leaves_a_river_its_bed_and_marks_the_bridge() {
    let river = "River(points: [(0, -400), (0, 400)], width: 20)";
    let terrain = layers(&format!(
        "{river}, Road(points: [(-300, 0, 8), (300, 0, 8)])"
    ));

    let water = Window::new([-10.0, -30.0], 1.0, [21, 61]);
    assert!(heights(&terrain, &water) == heights(&layers(river), &water));

    for point in only_road(&terrain).points {
        let [east, south] = point.place;
        let is_in_the_air = (terrain.height(east, south) - point.height).abs() > 1e-3;
        assert_eq!(point.is_bridge, is_in_the_air, "at {east}");
        assert!(point.is_bridge || east.abs() > 10.0);
        assert!(!point.is_bridge || east.abs() < 20.0);
    }
}

#[test]
fn it_meets_an_earlier_road_at_its_height_and_a_loop_meets_itself() {
    let crossing = layers(
        "Road(points: [(0, -200), (0, 0, 6), (0, 200)]), Road(points: [(-200, 0), (200, 0)])",
    );
    assert_near(crossing.height(0.0, 0.0), 6.0, 0.05);

    let ring = "Road(points: [(-300, 0), (0, -300), (300, 0), (0, 300), (-300, 0)], max_slope: 2)";
    let terrain = layers(&format!("{HILLS}, {ring}"));
    assert_drivable(&terrain, 2.0);
    for point in only_road(&terrain).points {
        assert!((apart(point.place, [0.0, 0.0]) - 300.0).abs() < 0.5);
    }
}

#[test]
fn it_is_painted_and_objects_keep_off_it() {
    let config = |keys: &str| {
        crate::terrain(&format!(
            "(sea_level: None, layers: [Road(points: [(0, -99), (0, 99)], width: 10)],
              objects: [Scatter(name: \"fir\", spacing: 2, {keys})])"
        ))
    };
    let window = Window::new([-20.0, -20.0], 1.0, [41, 41]);
    let on_road = |keys: &str| {
        let objects = config(keys).sampler().objects(&window);
        objects
            .iter()
            .filter(|object| object.east.abs() < 7.0)
            .count()
    };
    assert_eq!(on_road(""), 0);
    assert!(on_road("on_roads: true") > 40);

    let terrain = config("");
    assert_eq!(terrain.materials(), ["ground", "steep", "road"]);
    let paint = &terrain.sampler().surface(&window).weights[2][..41];
    assert_eq!((paint[20], paint[10]), (1.0, 0.0));
    assert_near(paint.iter().sum(), 10.0, 0.01);
}

#[test]
fn the_bed_of_a_lake_that_it_bridges_is_not_painted() {
    let terrain = crate::terrain(
        "(sea_level: None, layers: [Lake(center: (0, 0), radius: 60),
            Road(points: [(-300, 0), (300, 0)], width: 10)])",
    );
    let along = Window::new([0.0, 0.0], 1.0, [201, 1]);
    let paint = &terrain.sampler().surface(&along).weights[2];
    assert_eq!((paint[0], paint[200]), (0.0, 1.0));
}
