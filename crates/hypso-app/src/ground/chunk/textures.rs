//! A chunk's textures. Each has the chunk's own `texels`, and its parent's to their right.

use std::sync::Arc;

use bevy::asset::RenderAssetUsages;
use bevy::image::ImageSampler;
use bevy::prelude::*;
use bevy::render::render_resource::{Extent3d, TextureDimension, TextureFormat};
use half::f16;
use half::slice::HalfFloatSliceExt;

use super::currents::Currents;
use super::looks::{Looks, Textured};
use super::texels::Texels;
use super::threads;
use crate::ground::art::{MaterialTextures, view_as_array};
use crate::ground::quadtree::ChunkKey;

/// The most materials with textures that one chunk shows.
pub(in crate::ground) const TEXTURE_SLOTS: usize = 4;

pub(in crate::ground) struct Textures {
    /// The cells along one side of the chunk's own part.
    pub texels: usize,
    pub colors: Image,
    pub shape: Image,
    /// Half as fine. Its layers are two of covers, then the currents if there is water, and last
    /// the weights of `textured` if there are any.
    pub covers: Image,
    /// Finer, and only if it has any.
    pub threads: Option<Image>,
    pub has_water: bool,
    pub widens_streams: bool,
    pub is_inspected: bool,
    pub textured: Vec<Textured>,
    pub of_materials: Arc<MaterialTextures>,
}

impl Textures {
    /// `details` are its own and its parent's. It has water if it has `currents`.
    pub(super) fn new(
        key: ChunkKey,
        details: &[Texels; 2],
        looks: &Looks,
        currents: Option<&Currents>,
    ) -> Self {
        let texels = details[0].samples.cells;
        let colors = side_by_side(texels, |detail, column, row| {
            details[detail].color(column, row)
        });
        let shape = side_by_side(texels, |detail, column, row| {
            details[detail].shape(column, row)
        });

        let cells = texels / 2;
        let both = side_by_side(cells, |detail, column, row| {
            details[detail].covers(2 * column, 2 * row)
        });
        let mut covers: Vec<_> = both.iter().map(|[first, _]| *first).collect();
        covers.extend(both.iter().map(|[_, second]| *second));

        if let Some(currents) = currents {
            let flows = [cells, cells / 2].map(|cells| currents.texels(cells));
            covers.extend(side_by_side(cells, |detail, column, row| {
                flows[detail][row * ((cells >> detail) + 1) + column]
            }));
        }

        let textured = commonest_textured(details, looks);
        if !textured.is_empty() {
            covers.extend(side_by_side(cells, |detail, column, row| {
                details[detail].textured(2 * column, 2 * row, &textured)
            }));
        }

        let shape = half_float_bytes(shape.as_flattened());
        let covers = texture(
            covers.into_flattened(),
            size(cells),
            TextureFormat::Rgba8Unorm,
        );
        Self {
            texels,
            colors: texture(
                colors.into_flattened(),
                size(texels),
                TextureFormat::Rgba8UnormSrgb,
            ),
            shape: texture(shape, size(texels), TextureFormat::Rgba16Float),
            covers: view_as_array(covers),
            threads: currents.and_then(|_| threads_of(key, details)),
            has_water: currents.is_some(),
            widens_streams: details[1].samples.widens_streams,
            is_inspected: details[0].samples.inspected.is_some(),
            textured,
            of_materials: looks.textures.clone(),
        }
    }
}

fn threads_of(key: ChunkKey, details: &[Texels; 2]) -> Option<Image> {
    let reaches = details.each_ref().map(|detail| &detail.samples.reaches);
    if reaches.iter().all(|it| it.is_empty()) {
        return None;
    }

    let cells = threads::FINENESS * details[0].samples.cells;
    let both = [0, 1].map(|detail| threads::draw(reaches[detail], key, cells >> detail));
    let shares = side_by_side(cells, |detail, column, row| {
        both[detail][row * ((cells >> detail) + 1) + column]
    });
    Some(texture(shares, size(cells), TextureFormat::R8Unorm))
}

fn commonest_textured(details: &[Texels; 2], looks: &Looks) -> Vec<Textured> {
    let with_weight = |&textured: &Textured| {
        let weights = details.iter();
        let weights = weights.flat_map(|detail| &detail.samples.surface.weights[textured.material]);
        (textured, weights.sum::<f32>())
    };

    let mut present: Vec<_> = looks.textured.iter().map(with_weight).collect();
    present.retain(|&(_, weight)| weight > 0.0);
    present.sort_by(|a, b| b.1.total_cmp(&a.1));
    present.iter().take(TEXTURE_SLOTS).map(|it| it.0).collect()
}

/// Of a texture whose own part has so many cells along a side.
fn size(cells: usize) -> [usize; 2] {
    [cells + 1 + cells / 2 + 1, cells + 1]
}

/// `texel` is given the detail, 0 for its own and 1 for the parent's, and the column and row.
fn side_by_side<T: Copy + Default>(
    cells: usize,
    texel: impl Fn(usize, usize, usize) -> T,
) -> Vec<T> {
    let [width, height] = size(cells);
    let mut texels = vec![T::default(); width * height];

    for (detail, left) in [(0, 0), (1, cells + 1)] {
        for row in 0..=cells >> detail {
            for column in 0..=cells >> detail {
                texels[row * width + left + column] = texel(detail, column, row);
            }
        }
    }
    texels
}

pub(in crate::ground) fn half_float_bytes(values: &[f32]) -> Vec<u8> {
    let mut halves = vec![f16::ZERO; values.len()];
    halves.convert_from_f32_slice(values);
    bytemuck::cast_slice(halves.reinterpret_cast()).to_vec()
}

/// It has as many layers as the bytes fill.
pub(in crate::ground) fn texture(
    bytes: Vec<u8>,
    [width, height]: [usize; 2],
    format: TextureFormat,
) -> Image {
    let texel_size = format.block_copy_size(None).expect("it is a plain format");
    let size = Extent3d {
        width: width as u32,
        height: height as u32,
        depth_or_array_layers: (bytes.len() / (width * height)) as u32 / texel_size,
    };
    let usage = RenderAssetUsages::RENDER_WORLD;

    let mut image = Image::new(size, TextureDimension::D2, bytes, format, usage);
    image.sampler = ImageSampler::linear();
    image
}
