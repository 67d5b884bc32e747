//! The config language, through the heights that it gives.

mod doubts;
mod erosion;
mod images;
mod invariants;
mod landform;
mod meanings;
mod objects;
mod overflow;
mod parts;
mod placed;
mod properties;
mod random_configs;
mod refusals;
mod rivers;
mod shaping;
mod strokes;

use hypso_config::{Config, Diagnostic, Source};
use hypso_terrain::{Terrain, Window};

fn config(text: &str) -> Config {
    Config::parse(Source::from_text("test.ron", text)).unwrap_or_else(|error| panic!("{error}"))
}

fn try_terrain(text: &str) -> Result<Terrain, Diagnostic> {
    Terrain::new(&config(text))
}

fn terrain(text: &str) -> Terrain {
    try_terrain(text).unwrap_or_else(|error| panic!("{error}"))
}

/// A terrain of these layers, with no sea.
fn layers(layers: &str) -> Terrain {
    terrain(&format!("(sea_level: None, layers: [{layers}])"))
}

fn heights(terrain: &Terrain, window: &Window) -> Vec<f32> {
    let [columns, rows] = window.size();
    let mut heights = vec![0.0; columns * rows];
    terrain.sampler().heights(window, &mut heights);
    heights
}

/// `side` samples across `size` metres round the origin.
fn square(size: f64, side: usize) -> Window {
    Window::new([-size / 2.0; 2], size / (side - 1) as f64, [side; 2])
}

#[track_caller]
fn assert_near(value: f32, expected: f64, tolerance: f64) {
    assert!(
        (f64::from(value) - expected).abs() <= tolerance,
        "{value} is not {expected}"
    );
}

/// Each of `a` less its partner in `b`.
fn differences(a: &[f32], b: &[f32]) -> Vec<f32> {
    a.iter().zip(b).map(|(a, b)| a - b).collect()
}

/// From each sample of a line to the next.
fn steps(line: &[f32]) -> Vec<f32> {
    differences(&line[1..], line)
}

/// The greatest magnitude.
fn largest(values: &[f32]) -> f32 {
    values.iter().map(|value| value.abs()).fold(0.0, f32::max)
}

/// Pearson's, from -1 to 1.
fn correlation(a: &[f32], b: &[f32]) -> f64 {
    let a = less_their_mean(a);
    let b = less_their_mean(b);
    dot(&a, &b) / (dot(&a, &a) * dot(&b, &b)).sqrt()
}

fn less_their_mean(values: &[f32]) -> Vec<f64> {
    let wide = values.iter().copied().map(f64::from);
    let mean = wide.clone().sum::<f64>() / values.len() as f64;
    wide.map(|value| value - mean).collect()
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
