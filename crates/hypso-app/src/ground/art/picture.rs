//! Square pictures, and the textures that they become.

use bevy::asset::RenderAssetUsages;
use bevy::image::{ImageAddressMode, ImageSampler, ImageSamplerDescriptor};
use bevy::prelude::*;
use bevy::render::render_resource::{
    Extent3d, TextureDimension, TextureFormat, TextureViewDescriptor, TextureViewDimension,
};
use image::DynamicImage;
use image::imageops::FilterType;

/// Alpha from here up is solid, as in `objects.wgsl`.
pub(super) const SOLID: u8 = 128;

/// Its side is a power of two.
#[derive(Clone)]
pub(in crate::ground) struct Picture {
    pub side: usize,
    pub texels: Vec<[u8; 4]>,
}

impl Picture {
    pub(in crate::ground) fn filled(side: usize, texel: [u8; 4]) -> Self {
        Self {
            side,
            texels: vec![texel; side * side],
        }
    }

    pub(super) fn resized(image: &DynamicImage, side: usize) -> Self {
        let resized = image.resize_exact(side as u32, side as u32, FilterType::Triangle);
        Self {
            side,
            texels: bytemuck::cast_slice(resized.into_rgba8().as_raw()).to_vec(),
        }
    }

    /// The nearest texel. The picture repeats beyond 0..1.
    pub(super) fn at(&self, place: Vec2) -> [u8; 4] {
        let texel = (place * self.side as f32).floor().as_ivec2() & (self.side as i32 - 1);
        self.texels[texel.y as usize * self.side + texel.x as usize]
    }

    /// Of the solid texels.
    pub(super) fn mean_color(&self) -> [u8; 3] {
        let solid = || self.texels.iter().filter(|texel| texel[3] >= SOLID);
        let count = solid().count().max(1);
        let sum = |part: usize| solid().map(|texel| usize::from(texel[part])).sum::<usize>();
        [0, 1, 2].map(|part| (sum(part) / count) as u8)
    }

    /// Gives the holes the colour of the rest, or filtering would draw dark rims round them.
    pub(super) fn color_holes(&mut self) {
        let mean = self.mean_color();
        for texel in self.texels.iter_mut().filter(|texel| texel[3] == 0) {
            texel[..3].copy_from_slice(&mean);
        }
    }

    fn halved(&self) -> Self {
        let side = self.side / 2;
        let mean = |index: usize| {
            let first = 2 * (index / side) * self.side + 2 * (index % side);
            let four = [0, 1, self.side, self.side + 1].map(|step| self.texels[first + step]);
            [0, 1, 2, 3].map(|part| {
                let sum: u16 = four.iter().map(|texel| u16::from(texel[part])).sum();
                // Halves round to even, so that the mean does not creep up from level to level.
                ((sum + 1 + (sum / 4) % 2) / 4) as u8
            })
        };

        Self {
            side,
            texels: (0..side * side).map(mean).collect(),
        }
    }
}

/// A repeating array texture with all its mip levels. The pictures are of one size.
pub(in crate::ground) fn texture_array(layers: &[Picture], format: TextureFormat) -> Image {
    let side = layers[0].side as u32;

    let mut bytes = Vec::new();
    for layer in layers {
        let halve = |level: &Picture| (level.side > 1).then(|| level.halved());
        for level in std::iter::successors(Some(layer.clone()), halve) {
            bytes.extend_from_slice(level.texels.as_flattened());
        }
    }

    let size = Extent3d {
        width: side,
        height: side,
        depth_or_array_layers: layers.len() as u32,
    };
    let usage = RenderAssetUsages::RENDER_WORLD;
    let mut sampler = ImageSamplerDescriptor::linear();
    sampler.set_address_mode(ImageAddressMode::Repeat);

    let mut image = Image::new_uninit(size, TextureDimension::D2, format, usage);
    image.data = Some(bytes);
    image.texture_descriptor.mip_level_count = side.ilog2() + 1;
    image.sampler = ImageSampler::Descriptor(sampler);
    view_as_array(image)
}

/// Without this, a texture with one layer would not count as an array.
pub(in crate::ground) fn view_as_array(mut image: Image) -> Image {
    image.texture_view_descriptor = Some(TextureViewDescriptor {
        dimension: Some(TextureViewDimension::D2Array),
        ..default()
    });
    image
}

/// A texel with no hole, from sRGB out of 255.
pub(super) fn solid(color: Vec3) -> [u8; 4] {
    color.extend(255.0).to_array().map(|part| part as u8)
}
