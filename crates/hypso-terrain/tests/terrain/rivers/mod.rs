//! The `Rivers` layer.

mod controls;
mod drainage;
mod invariants;
mod realism;
mod water;

use hypso_terrain::{ErosionMap, Terrain, Waters, Window};

use crate::terrain;

/// Mountains with no sea, the same everywhere.
const MOUNTAINS: &str = "Add(height: 1600, of: Sum([1.5, Noise(wavelength: 6000, octaves: 9)]))";
/// Hills that rise out of a sea.
const COAST: &str = "Add(height: 2200, of: Sum([0.08, Noise(wavelength: 30000, octaves: 10)]))";
/// A valley that falls to the east by 4 m in 100, between slopes of 6 in 100.
const VALLEY: &str = "Add(height: 1600, of: Ramp(from: (20000, 0), to: (-20000, 0))),
    Add(height: 0.06, of: Distance([(-50000, 0), (50000, 0)]))";

/// Some land, and then more layers.
fn land_with(land: &str, layers: &str) -> Terrain {
    terrain(&format!("(layers: [{land}, {layers}])"))
}

/// `side` samples, `spacing` apart, round a place.
fn around(center: [f64; 2], spacing: f64, side: usize) -> Window {
    let half = spacing * (side - 1) as f64 / 2.0;
    Window::new(center.map(|x| x - half), spacing, [side; 2])
}

fn map(terrain: &Terrain, window: &Window, map: ErosionMap) -> Vec<f32> {
    terrain.sampler().erosion_map(window, map)
}

fn waters(terrain: &Terrain, window: &Window) -> Waters {
    terrain.sampler().waters(window, &|_| true).unwrap()
}

fn mean(values: &[f32]) -> f64 {
    values.iter().copied().map(f64::from).sum::<f64>() / values.len() as f64
}

/// From the lowest to the highest.
fn span(values: &[f32]) -> f32 {
    let lowest = values.iter().copied().fold(f32::MAX, f32::min);
    values.iter().copied().fold(f32::MIN, f32::max) - lowest
}
