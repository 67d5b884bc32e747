//! The config language, through the heights that it gives.

mod erosion;
mod images;
mod invariants;
mod landform;
mod meanings;
mod properties;
mod refusals;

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

fn layers(layers: &str) -> Terrain {
    terrain(&format!("(sea_level: None, layers: [{layers}])"))
}

fn heights(terrain: &Terrain, window: &Window) -> Vec<f32> {
    let mut heights = vec![0.0; window.size()[0] * window.size()[1]];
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

fn correlation(a: &[f32], b: &[f32]) -> f64 {
    let centred = |values: &[f32]| {
        let mean = values.iter().map(|&value| f64::from(value)).sum::<f64>() / values.len() as f64;
        values
            .iter()
            .map(|&value| f64::from(value) - mean)
            .collect::<Vec<_>>()
    };
    let (a, b, dot) = (centred(a), centred(b), |a: &[f64], b: &[f64]| {
        a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>()
    });
    dot(&a, &b) / (dot(&a, &a) * dot(&b, &b)).sqrt()
}
