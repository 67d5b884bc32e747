//! What a picture shows, and the pixels for it.

use std::f32::consts::FRAC_1_SQRT_2;
use std::ops::Range;

use hypso_terrain::{Sampler, Surface, Window};

use crate::request::ErosionScale;
use crate::writers::png::PixelFormat;

pub(crate) enum Content {
    Normals {
        green_north: bool,
    },
    Colors,
    Slope,
    Hillshade,
    /// One material in each channel.
    Weights {
        materials: Range<usize>,
        pixels: PixelFormat,
    },
    Erosion(ErosionScale),
}

impl Content {
    pub(super) fn pixel_format(&self) -> PixelFormat {
        match self {
            Self::Normals { .. } | Self::Colors => PixelFormat::Rgb8,
            Self::Hillshade => PixelFormat::Grey8,
            Self::Slope | Self::Erosion(_) => PixelFormat::Grey16,
            Self::Weights { pixels, .. } => *pixels,
        }
    }

    /// The pixels of a window, whose surface has been sampled.
    pub(super) fn draw(
        &self,
        sampler: &mut Sampler,
        window: &Window,
        surface: &Surface,
    ) -> Vec<u8> {
        let normals = (0..surface.heights.len()).map(|sample| surface.normal(sample));

        match self {
            Self::Normals { green_north } => {
                let pixel = |normal| normal_pixel(normal, *green_north);
                normals.flat_map(pixel).collect()
            }
            Self::Colors => surface.colors.as_flattened().to_vec(),
            Self::Slope => normals.flat_map(slope_pixel).collect(),
            Self::Hillshade => normals.map(hillshade_pixel).collect(),
            Self::Weights { materials, pixels } => weights(surface, materials, pixels.bytes()),
            Self::Erosion(scale) => {
                let amounts = sampler.erosion_map(window, scale.source);
                let pixel = |amount: f32| to_16_bits(amount / (amount + scale.mid_grey));
                amounts.into_iter().flat_map(pixel).collect()
            }
        }
    }
}

fn normal_pixel([east, up, south]: [f32; 3], green_north: bool) -> [u8; 3] {
    let green = if green_north { -south } else { south };
    [east, green, up].map(|part| to_8_bits(0.5 + 0.5 * part))
}

fn slope_pixel([east, up, south]: [f32; 3]) -> [u8; 2] {
    let sideways = (east * east + south * south).sqrt();
    let degrees = libm::atan2f(sideways, up).to_degrees();
    to_16_bits(degrees / 90.0)
}

/// The way to a sun in the north-west, 45 degrees up, is (-1/2, 1/√2, -1/2).
fn hillshade_pixel([east, up, south]: [f32; 3]) -> u8 {
    to_8_bits(FRAC_1_SQRT_2 * up - 0.5 * (east + south))
}

/// Rounds the running sum and not each weight, so that the bytes of all the files sum to exactly
/// 255.
fn weights(surface: &Surface, materials: &Range<usize>, channels: usize) -> Vec<u8> {
    let mut bytes = vec![0; surface.heights.len() * channels];

    for (sample, pixel) in bytes.chunks_mut(channels).enumerate() {
        let mut sum = 0.0;
        let mut given_out = 0;
        for (material, weights) in surface.weights[..materials.end].iter().enumerate() {
            sum += weights[sample];
            let rounded_sum = to_8_bits(sum);
            if let Some(channel) = material.checked_sub(materials.start) {
                pixel[channel] = rounded_sum - given_out;
            }
            given_out = rounded_sum;
        }
    }
    bytes
}

fn to_8_bits(share: f32) -> u8 {
    (share * 255.0 + 0.5) as u8
}

fn to_16_bits(share: f32) -> [u8; 2] {
    ((share * 65535.0 + 0.5) as u16).to_be_bytes()
}
