//! Rivers keep the rule that a height depends on the config and the position alone.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use hypso_noise::SimdLevel;
use hypso_terrain::{Blueprint, ErosionMap, Options, Window};
use rayon::prelude::*;

use super::{COAST, MOUNTAINS, around, land_with, map, mean, waters};
use crate::{config, heights, largest, layers};

/// Reads the rivers in each way: through fields, through a slope, and by being held at the water.
const RICH: &str = "Rivers(lakes: 0.6, hardness: Sum([1.2, Noise(seed: 1)]), rainfall: Height(from: -500, to: 300)),
    Gullies(wavelength: 120, depth: 12, octaves: 2),
    Add(height: 3, of: Flow())";
/// Tiles meet near it, and it is far from the origin.
const FAR: [f64; 2] = [100_000_500.0, -99_997_500.0];

#[test]
fn any_window_order_or_thread_gives_equal_bits() {
    let side = 201;
    let window = around(FAR, 17.3, side);
    let whole = heights(&land_with(MOUNTAINS, RICH), &window);

    // A terrain of its own, read by several threads at once, in rows from the last to the first.
    let terrain = land_with(MOUNTAINS, RICH);
    let row = |row: usize| heights(&terrain, &window.part([0, row as i64], [side, 1]));
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(5)
        .build()
        .unwrap();
    let mut rows: Vec<_> = pool.install(|| (0..side).into_par_iter().rev().map(row).collect());
    rows.reverse();
    assert!(rows.concat() == whole);

    let coarse = heights(
        &terrain,
        &Window::new(window.position(0, 0), 4.0 * 17.3, [51, 1]),
    );
    let every_fourth: Vec<_> = whole[..side].iter().step_by(4).copied().collect();
    assert_eq!(coarse, every_fourth);

    let [east, south] = window.position(137, 59);
    assert_eq!(
        land_with(MOUNTAINS, RICH).height(east, south),
        whole[59 * side + 137]
    );
}

#[test]
fn every_simd_level_gives_equal_bits() {
    let window = around([0.0, 0.0], 9.0, 65);
    let config = config(&format!("(layers: [{COAST}, {RICH}])"));
    let expected = heights(&land_with(COAST, RICH), &window);

    for level in SimdLevel::available() {
        let mut options = Options::default();
        options.simd_limit = Some(level);
        let terrain = Blueprint::new(&config, &options).unwrap().ready().unwrap();
        assert!(heights(&terrain, &window) == expected, "{level:?}");
    }
}

#[test]
fn maps_and_waters_agree_between_windows() {
    let terrain = land_with(MOUNTAINS, "Rivers(lakes: 1)");
    let window = around(FAR, 20.0, 201);
    let part = window.part([60, 80], [100, 90]);

    for kind in [
        ErosionMap::Flow,
        ErosionMap::Wear,
        ErosionMap::Deposits,
        ErosionMap::WaterDepth,
    ] {
        let whole = map(&terrain, &window, kind);
        let rows: Vec<_> = whole
            .chunks(201)
            .skip(80)
            .take(90)
            .map(|row| &row[60..160])
            .collect();
        assert!(map(&terrain, &part, kind) == rows.concat(), "{kind:?}");
        assert!(largest(&whole) > 0.0, "{kind:?}");
    }

    let narrow = waters(&terrain, &window).reaches;
    let wide = waters(&terrain, &around(FAR, 30.0, 201)).reaches;
    let shared = narrow.iter().filter(|reach| wide.contains(reach)).count();
    assert!(2 * shared > narrow.len(), "{shared} of {}", narrow.len());
}

#[test]
fn the_ground_bends_no_more_at_a_border_between_tiles_than_elsewhere() {
    let terrain = land_with(MOUNTAINS, "Rivers()");
    let tile = terrain.sampler().river_tile_width().unwrap();

    // The mean bend across a line from north to south. Any step or crease would add to it.
    let bend = |east: f64| {
        let heights = heights(
            &terrain,
            &Window::new([east - 4.0, -3000.0], 4.0, [3, 1500]),
        );
        let bends: Vec<_> = heights
            .chunks(3)
            .map(|row| (row[0] + row[2] - 2.0 * row[1]).abs())
            .collect();
        mean(&bends)
    };
    for border in [-0.5 * tile, 0.5 * tile] {
        let elsewhere = [-500.0, -250.0, 250.0, 500.0].map(|offset| bend(border + offset));
        let usual = elsewhere.iter().sum::<f64>() / 4.0;
        assert!(
            bend(border) < 1.3 * usual,
            "{} against {usual}",
            bend(border)
        );
    }
}

#[test]
fn extreme_land_gives_finite_heights_within_the_limit() {
    let lands = [
        "Add(height: 1e6, of: Product([1e6, Noise(wavelength: 3000)]))",
        "Add(height: 1e6, of: Noise(wavelength: 1, basis: White))",
        "Add(height: 1e-6, of: Noise())",
        "Add(height: 1e6, of: Product([1e9, 1e9]))",
        "Add(height: 40)",
    ];
    for land in lands {
        let terrain = layers(&format!(
            "{land}, Rivers(lakes: 1, deposition: 1, strength: 3), Add(height: 1)"
        ));
        let window = around([1e12, -1e12], 20.0, 33);
        let values = [
            heights(&terrain, &window),
            map(&terrain, &window, ErosionMap::WaterDepth),
        ]
        .concat();
        assert!(values.iter().all(|value| value.abs() <= 1e9), "{land}");
    }
}

#[test]
fn a_stopped_sampler_returns_and_spoils_nothing_for_others() {
    let terrain = land_with(MOUNTAINS, "Rivers()");
    let mut stopped = terrain.sampler();
    stopped.stop_when(Arc::new(AtomicBool::new(true)));

    // Each sample lies in a province of its own, which would take hours.
    stopped.heights(&around([0.0, 0.0], 1e6, 300), &mut vec![0.0; 300 * 300]);
    assert!(
        stopped
            .waters(&around([0.0, 0.0], 1e6, 300), &|_| false)
            .is_none()
    );

    assert_eq!(
        terrain.height(0.0, 0.0),
        land_with(MOUNTAINS, "Rivers()").height(0.0, 0.0)
    );
}

#[test]
fn a_sampler_that_never_waits_reads_what_has_been_made() {
    let terrain = land_with(MOUNTAINS, "Rivers()");
    let mut hasty = terrain.sampler();
    hasty.never_wait();

    assert_eq!(
        hasty.heights_at(&[[5.0, 7.0]]),
        [land_with(MOUNTAINS, "").height(5.0, 7.0)]
    );
    assert!(!terrain.is_ready_at(5.0, 7.0));

    let exact = terrain.height(5.0, 7.0);
    assert!(terrain.is_ready_at(5.0, 7.0));
    assert_eq!(hasty.heights_at(&[[5.0, 7.0]]), [exact]);
}
