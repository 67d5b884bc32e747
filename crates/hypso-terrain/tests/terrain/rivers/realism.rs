//! The land that `Rivers()` makes measures like real land, whatever it is given.

use hypso_terrain::ErosionMap;
use rayon::prelude::*;

use super::{around, map, mean, span, waters};
use crate::landform::{measure_with_outlets, median};
use crate::{correlation, differences, heights, terrain};

const SPACING: f64 = 30.0;
const SIDE: usize = 513;

const LANDS: [(&str, &str); 5] = [
    (
        "mountains",
        "Add(height: 1800, of: Sum([1.5, Noise(wavelength: 7000, octaves: 10)]))",
    ),
    (
        "hills",
        "Add(height: 350, of: Sum([1.5, Noise(wavelength: 5000, octaves: 8, basis: Simplex)]))",
    ),
    (
        "ridges",
        "Add(height: 1200, of: Sum([1.5, Noise(wavelength: 9000, octaves: 8, fractal: Ridged)]))",
    ),
    (
        "uplands",
        "Add(height: 2500, of: Sum([0.6, Noise(wavelength: 40000, octaves: 11, persistence: 0.55)]))",
    ),
    (
        "massifs",
        "Add(height: 1500, of: Sum([1.2, Warp(distance: 2000, wavelength: 9000, of: Noise(wavelength: 14000, octaves: 9, fractal: Billow))]))",
    ),
];
const PLACES: [[f64; 2]; 4] = [[0.0, 0.0], [40_000.0, -25_000.0], [-3e6, 7e5], [1e8, -1e8]];

struct Measures {
    /// Outside lakes, which count as outlets.
    pits: f64,
    concavity: f64,
    hack: f64,
    straight: f64,
    correlation: f64,
    /// As a share of the land's relief.
    mean_shift: f64,
}

fn measure(land: &str, seed: usize, place: [f64; 2]) -> Measures {
    let window = around(place, SPACING, SIDE);
    let before = heights(
        &terrain(&format!("(seed: {seed}, layers: [{land}])")),
        &window,
    );
    let terrain = terrain(&format!("(seed: {seed}, layers: [{land}, Rivers()])"));
    let after = heights(&terrain, &window);

    let depths = map(&terrain, &window, ErosionMap::WaterDepth);
    let lakes = waters(&terrain, &window).lakes;
    let is_sea = |cell: usize| after[cell] <= 0.0;
    let is_lake = |cell: usize| {
        depths[cell] > 0.0
            && lakes
                .iter()
                .any(|lake| (after[cell] + depths[cell] - lake.level).abs() < 1e-3)
    };

    let landform = measure_with_outlets(&after, SPACING, is_sea);
    Measures {
        pits: measure_with_outlets(&after, SPACING, |cell| is_sea(cell) || is_lake(cell)).pits,
        concavity: landform.concavity,
        hack: landform.hack,
        straight: landform.straight,
        correlation: correlation(&before, &after),
        mean_shift: mean(&differences(&after, &before)) / f64::from(span(&before)),
    }
}

#[test]
fn rivers_make_land_that_measures_like_real_land_and_keeps_its_shape() {
    let case = |number: usize| {
        let (name, land) = LANDS[number / PLACES.len()];
        (name, measure(land, number, PLACES[number % PLACES.len()]))
    };
    let windows: Vec<_> = (0..LANDS.len() * PLACES.len())
        .into_par_iter()
        .map(case)
        .collect();

    for (name, found) in &windows {
        let Measures {
            pits,
            concavity,
            hack,
            straight,
            correlation,
            mean_shift,
        } = found;
        println!(
            "{name:9} pits {pits:.4}, concavity {concavity:.2}, hack {hack:.2}, \
             straight {straight:.3}, correlation {correlation:.2}, mean {mean_shift:+.3}"
        );
    }
    for (name, found) in &windows {
        assert!(found.pits <= 0.02, "{name}");
        assert!((0.45..=0.62).contains(&found.hack), "{name}");
        assert!(found.straight <= 0.06, "{name}");
        assert!(found.correlation >= 0.8, "{name}");
        assert!(found.mean_shift.abs() <= 0.06, "{name}");
    }

    let concavity = median(windows.iter().map(|(_, found)| found.concavity).collect());
    println!("median concavity {concavity:.2}");
    assert!((0.25..=0.55).contains(&concavity));
}
