//! Sampling the terrain for the map: its picture, and the histogram of the region's heights.

use bevy_egui::egui::{Color32, ColorImage};
use hypso_terrain::Terrain;

use super::extent::Extent;

/// Along a side of the picture.
pub(super) const PIXELS: usize = 208;
/// Features narrower than this many pixels would only alias.
const PIXELS_A_FEATURE: f64 = 1.5;
/// In metres: water this deep has lost half the extra brightness of a shore.
const SHALLOWS_DEPTH: f32 = 8.0;

/// Four pixels each.
const BARS: usize = PIXELS / 4;
/// Along a side of the region: some hundreds for each bar.
const HISTOGRAM_SAMPLES: usize = 129;

pub(super) struct Overview {
    pub extent: Extent,
    pub picture: ColorImage,
    pub histogram: Histogram,
}

impl Overview {
    pub(super) fn new(terrain: &Terrain, extent: Extent) -> Self {
        Self {
            extent,
            picture: shaded_picture(terrain, extent),
            histogram: Histogram::of_region(terrain),
        }
    }
}

fn shaded_picture(terrain: &Terrain, extent: Extent) -> ColorImage {
    let window = extent.window(PIXELS);
    let mut sampler = terrain.sampler();
    sampler.drop_detail_below(PIXELS_A_FEATURE * window.spacing());
    let surface = sampler.surface(&window);
    let depths = sampler.water_depths(&window, &surface.heights);

    let pixel = |(sample, &depth): (usize, &f32)| {
        if depth > 0.0 {
            scaled(terrain.water_color(), water_brightness(depth))
        } else {
            scaled(surface.colors[sample], hillshade(surface.normal(sample)))
        }
    };
    ColorImage::new([PIXELS; 2], depths.iter().enumerate().map(pixel).collect())
}

/// Lit from the north-west, as maps are. Level ground is about 1.
fn hillshade([east, up, south]: [f32; 3]) -> f32 {
    let ambient = 0.3;
    (ambient + up - 0.7 * (east + south)) * 0.8
}

/// Deep water is 1, and shallows are brighter.
fn water_brightness(depth: f32) -> f32 {
    1.0 + 0.8 / (1.0 + depth / SHALLOWS_DEPTH)
}

fn scaled(color: [u8; 3], brightness: f32) -> Color32 {
    let [red, green, blue] = color.map(|part| (f32::from(part) * brightness) as u8);
    Color32::from_rgb(red, green, blue)
}

pub(super) struct Histogram {
    /// From the lowest ground to the highest, each as a share of the tallest.
    pub bars: [f32; BARS],
    pub lowest: f32,
    pub highest: f32,
}

impl Histogram {
    fn of_region(terrain: &Terrain) -> Self {
        let region = Extent::of_region(&terrain.config().terrain().region);
        let window = region.window(HISTOGRAM_SAMPLES);
        let mut heights = vec![0.0; HISTOGRAM_SAMPLES * HISTOGRAM_SAMPLES];
        let mut sampler = terrain.sampler();
        // Exact rivers take time in proportion to the region's area.
        if sampler.river_tile_width().is_some() {
            sampler.drop_detail_below(window.spacing());
        }
        sampler.heights(&window, &mut heights);

        let lowest = heights.iter().copied().fold(f32::MAX, f32::min);
        let highest = heights.iter().copied().fold(f32::MIN, f32::max);
        let mut counts = [0.0; BARS];
        for height in heights {
            let share = (height - lowest) / (highest - lowest);
            let bar = (share * BARS as f32) as usize;
            counts[bar.min(BARS - 1)] += 1.0;
        }

        let tallest = counts.into_iter().fold(1.0, f32::max);
        Self {
            bars: counts.map(|count| count / tallest),
            lowest,
            highest,
        }
    }
}
