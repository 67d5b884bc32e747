//! Every stream falls to the sea or a lake.

use std::collections::HashMap;

use hypso_terrain::{Destination, Reach, Waters, Window};

use super::{COAST, MOUNTAINS, VALLEY, around, land_with, waters};

fn by_id(waters: &Waters) -> HashMap<u64, &Reach> {
    let reaches: HashMap<_, _> = waters
        .reaches
        .iter()
        .map(|reach| (reach.id, reach))
        .collect();
    assert_eq!(
        reaches.len(),
        waters.reaches.len(),
        "two reaches share an identity"
    );
    reaches
}

fn distance(a: [f64; 2], b: [f64; 2]) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

fn is_inside(window: &Window, place: [f64; 2]) -> bool {
    let first = window.position(0, 0);
    let last = window.position(window.size()[0] - 1, window.size()[1] - 1);
    (0..2).all(|axis| (first[axis]..=last[axis]).contains(&place[axis]))
}

fn assert_drains(waters: &Waters, window: &Window) {
    let reaches = by_id(waters);
    let level = |id: u64| {
        waters
            .lakes
            .iter()
            .find(|lake| lake.id == id)
            .map(|lake| lake.level)
    };

    for reach in &waters.reaches {
        for [upper, lower] in reach.points.array_windows() {
            assert!(
                lower.surface <= upper.surface,
                "{upper:?} rises to {lower:?}"
            );
            assert!(lower.area >= upper.area, "{upper:?} shrinks to {lower:?}");
        }

        let end = reach.points.last().unwrap();
        match reach.into {
            Destination::Reach(id) => {
                let start = reaches[&id].points[0];
                assert_eq!((start.place, start.surface), (end.place, end.surface));
                assert!(start.area >= end.area, "{end:?} shrinks to {start:?}");
            }
            Destination::Lake(id) if is_inside(window, end.place) => {
                assert_eq!(level(id), Some(end.surface))
            }
            Destination::Sea => assert_eq!(end.surface, 0.0),
            _ => assert!(!is_inside(window, end.place), "a stream stops at {end:?}"),
        }
    }
}

#[test]
fn streams_fall_and_grow_and_end_only_in_water() {
    let cases = [
        (MOUNTAINS, "Rivers()", [0.0, 0.0]),
        (MOUNTAINS, "Rivers(lakes: 1, seed: 1)", [-1e8, 3e7]),
        (COAST, "Rivers(deposition: 1)", [0.0, 0.0]),
        (
            COAST,
            "Rivers(valley_size: 400, spring_area: 0.05, lakes: 0.6)",
            [5e5, 7e4],
        ),
    ];

    let mut ends = Vec::new();
    for (land, rivers, center) in cases {
        let window = around(center, 100.0, 121);
        let waters = waters(&land_with(land, rivers), &window);
        assert_drains(&waters, &window);
        ends.extend(waters.reaches.iter().map(|reach| reach.into));
    }

    assert!(ends.len() > 400, "only {} reaches", ends.len());
    assert!(ends.contains(&Destination::Sea));
    assert!(ends.iter().any(|end| matches!(end, Destination::Lake(_))));
}

#[test]
fn great_rivers_run_a_hundred_kilometres_to_the_sea() {
    let continent = "Add(height: 2500, of: Sum([0.1, Noise(wavelength: 300000, octaves: 10)]))";
    let window = around([1e8, 0.0], 500.0, 801);
    let mut sampler = land_with(continent, "Rivers(lakes: 0, spring_area: 20)").sampler();
    sampler.drop_detail_below(500.0);

    // Several provinces meet in it.
    let waters = sampler.waters(&window, &|_| true).unwrap();
    assert_drains(&waters, &window);

    let reaches = by_id(&waters);
    let length_to_sea = |spring: &Reach| {
        let mut reach = spring;
        let mut length = 0.0;
        loop {
            length += reach
                .points
                .array_windows()
                .map(|[a, b]| distance(a.place, b.place))
                .sum::<f64>();
            match reach.into {
                Destination::Reach(id) => reach = reaches[&id],
                end => return (end == Destination::Sea).then_some(length),
            }
        }
    };
    let longest = waters
        .reaches
        .iter()
        .filter_map(length_to_sea)
        .fold(0.0, f64::max);
    assert!(longest > 100_000.0, "{longest}");
}

#[test]
fn a_river_drains_the_land_that_lies_above_it() {
    // A round island: all its rain leaves by its mouths, but for the slopes just above the shore.
    let radius = 9000.0;
    let island = format!("Add(height: 900, of: Cone(radius: {radius}))");
    let waters = waters(
        &land_with(&island, "Rivers(deposition: 0)"),
        &around([0.0, 0.0], 100.0, 201),
    );

    let mouths = waters
        .reaches
        .iter()
        .filter(|reach| reach.into == Destination::Sea);
    let drained: f32 = mouths.map(|reach| reach.points.last().unwrap().area).sum();
    let share = f64::from(drained) / (std::f64::consts::PI * radius * radius * 1e-6);
    assert!((0.8..1.1).contains(&share), "{share}");
}

#[test]
fn a_river_runs_through_a_hollow_that_reaches_below_the_sea() {
    let hollow = format!("{VALLEY}, Add(height: -900, of: Cone(radius: 700))");
    let waters = waters(
        &land_with(&hollow, "Rivers(lakes: 1)"),
        &around([0.0, 0.0], 100.0, 61),
    );

    let [lake] = waters.lakes.as_slice() else {
        panic!("{} lakes", waters.lakes.len())
    };
    assert!(lake.level > 500.0, "{}", lake.level);

    let inflows = waters
        .reaches
        .iter()
        .filter(|reach| reach.into == Destination::Lake(lake.id));
    let inflow = inflows
        .map(|reach| reach.points.last().unwrap().area)
        .fold(0.0, f32::max);
    let outflow = by_id(&waters)[&lake.outflow.unwrap()].points[0].area;
    assert!(inflow > 50.0 && outflow >= inflow, "{inflow} and {outflow}");
    assert!(
        waters
            .reaches
            .iter()
            .all(|reach| reach.into != Destination::Sea)
    );
}

#[test]
fn no_lake_hangs_on_a_slope_where_provinces_meet() {
    let ranges = "Add(height: 2500, of: Sum([1, Noise(wavelength: 200000, octaves: 6)])),
        Add(height: 1500, of: Noise(wavelength: 40000, octaves: 4, fractal: Ridged, seed: 1))";
    let land = land_with(ranges, "");
    let mut sampler = land_with(ranges, "Rivers(lakes: 0.5)").sampler();
    sampler.drop_detail_below(500.0);
    let lakes = sampler
        .waters(&around([0.0, 0.0], 500.0, 1001), &|_| true)
        .unwrap()
        .lakes;
    assert!(lakes.len() > 20, "{}", lakes.len());

    // On a dam, the land at the shore lies far under the water. A cell of it falls about 50 m.
    for lake in lakes {
        let inner = lake.polygons[0][0]
            .iter()
            .filter(|place| place.iter().all(|x| x.abs() < 249_000.0));
        let shore = land
            .sampler()
            .heights_at(&inner.copied().collect::<Vec<_>>());
        let dam = shore
            .into_iter()
            .map(|land| lake.level - land)
            .fold(0.0, f32::max);
        assert!(dam < 150.0, "{dam} m at {:?}", lake.polygons[0][0][0]);
    }
}
