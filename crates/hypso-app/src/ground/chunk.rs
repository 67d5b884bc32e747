//! Building one chunk: a mesh, and textures finer than it.
//!
//! A chunk holds its ground twice: at its own detail and at its parent's. The shader slides from one to the other with
//! distance, so a chunk looks just like its parent when they change places, and meets a coarser neighbour exactly.

use bevy::asset::RenderAssetUsages;
use bevy::image::ImageSampler;
use bevy::mesh::{Indices, PrimitiveTopology};
use bevy::prelude::*;
use bevy::render::render_resource::{Extent3d, TextureDimension, TextureFormat};
use half::f16;
use half::slice::HalfFloatSliceExt;
use hypso_noise::{Grid, Noise};
use hypso_terrain::{Sampler, Surface, Terrain, Window};

use super::quadtree::Key;

/// The cells along one side of a chunk's textures.
pub(super) const TEXELS: usize = 128;
/// The chunk's own samples, and its parent's to their right.
const ATLAS: [usize; 2] = [TEXELS + 1 + TEXELS / 2 + 1, TEXELS + 1];
/// Features narrower than this many samples would only alias.
const SAMPLES_A_FEATURE: f64 = 1.05;

pub(super) struct Chunk {
    pub key: Key,
    pub heights: [f32; 2],
    pub mesh: Mesh,
    /// The colour, and in alpha how open to the sky the ground is.
    pub colors: Image,
    /// The gradient, the depth of water, and the inspected mask.
    pub shape: Image,
}

/// What one worker needs to build the chunks of one terrain.
pub(super) struct Builder {
    sampler: Sampler,
    /// Mottles the ground down to the finest texel, where the config's own detail has run out.
    grain: Noise<2>,
}

/// A chunk's ground at one spacing, with a sample more on each side.
struct Layer {
    cells: usize,
    spacing: f32,
    surface: Surface,
    water: Vec<f32>,
    grain: Vec<f32>,
    mask: Option<Vec<f32>>,
}

impl Builder {
    pub(super) fn new(terrain: &Terrain) -> Self {
        let grain = Noise::builder()
            .wavelength(230.0)
            .octaves(11)
            .persistence(0.93)
            .build();
        Self {
            sampler: terrain.sampler(),
            grain: grain.expect("the parameters are in range"),
        }
    }

    pub(super) fn build(&mut self, key: Key, mesh_cells: usize) -> Chunk {
        let (own, parent) = (self.layer(key, TEXELS), self.layer(key, TEXELS / 2));
        let (mut colors, mut shape) = (
            vec![[0; 4]; ATLAS[0] * ATLAS[1]],
            vec![[0.0; 4]; ATLAS[0] * ATLAS[1]],
        );
        for (layer, left) in [(&own, 0), (&parent, TEXELS + 1)] {
            for (column, row) in
                (0..=layer.cells).flat_map(|row| (0..=layer.cells).map(move |column| (column, row)))
            {
                let texel = row * ATLAS[0] + left + column;
                (colors[texel], shape[texel]) = layer.texel(column, row);
            }
        }
        let mut halves = vec![f16::ZERO; shape.len() * 4];
        halves.convert_from_f32_slice(shape.as_flattened());
        let (mesh, heights) = mesh(&own, &parent, mesh_cells, key.width() as f32);
        Chunk {
            key,
            heights,
            mesh,
            colors: texture(colors.into_flattened(), TextureFormat::Rgba8UnormSrgb),
            shape: texture(
                bytemuck::cast_slice(halves.reinterpret_cast()).to_vec(),
                TextureFormat::Rgba16Float,
            ),
        }
    }

    fn layer(&mut self, key: Key, cells: usize) -> Layer {
        // Counted from the world's origin, so that neighbours agree to the bit.
        let (spacing, first, size) = (
            key.width() / cells as f64,
            key.index.map(|index| index * cells as i64 - 1),
            [cells + 3; 2],
        );
        let window = Window::new([0.0; 2], spacing, size).part(first, size);
        // The ground that the camera can touch is exactly the ground that is exported.
        self.sampler
            .drop_detail_below(if key.level == 0 && cells == TEXELS {
                0.0
            } else {
                SAMPLES_A_FEATURE * spacing
            });
        let surface = self.sampler.surface(&window);
        let mut grain = vec![0.0; surface.heights.len()];
        self.grain
            .without_detail_below(SAMPLES_A_FEATURE * spacing)
            .sample_grid(
                &Grid::new(size).spacing([spacing; 2]).first(first),
                &mut grain,
            );
        let (water, mask) = (
            self.sampler.water_depths(&window, &surface.heights),
            self.sampler.inspected(&window, &surface),
        );
        Layer {
            cells,
            spacing: spacing as f32,
            surface,
            water,
            grain,
            mask,
        }
    }
}

impl Layer {
    fn index(&self, column: usize, row: usize) -> usize {
        (row + 1) * (self.cells + 3) + column + 1
    }

    fn height(&self, column: usize, row: usize) -> f32 {
        self.surface.heights[self.index(column, row)]
    }

    #[inline]
    fn texel(&self, column: usize, row: usize) -> ([u8; 4], [f32; 4]) {
        let (at, down, [east, south]) = (
            self.index(column, row),
            self.cells + 3,
            &self.surface.gradients,
        );
        let hollow = east[at + 1] - east[at - 1] + south[at + down] - south[at - down];
        let open = 0.7 - 0.45 * hollow / (1.0 + hollow.abs());
        // Steep ground is rock, and rougher than what lies level.
        let steep = (east[at] * east[at] + south[at] * south[at]).min(1.0);
        let (tint, bump) = (
            1.0 + self.grain[at] * (0.25 + 0.45 * steep),
            (0.35 + 3.0 * steep) * (2.0 / self.spacing).clamp(0.4, 1.0),
        );
        let [red, green, blue] = self.surface.colors[at].map(|part| (f32::from(part) * tint) as u8);
        let slope = |own: f32, step: usize| {
            (own + bump * (self.grain[at + step] - self.grain[at - step])).clamp(-100.0, 100.0)
        };
        let mask = self
            .mask
            .as_ref()
            .map_or(-2.0, |mask| mask[at].clamp(-1.0, 1.0));
        (
            [red, green, blue, (open * 255.0) as u8],
            [
                slope(east[at], 1),
                slope(south[at], down),
                self.water[at].clamp(-3e4, 3e4),
                mask,
            ],
        )
    }
}

fn texture(bytes: Vec<u8>, format: TextureFormat) -> Image {
    let size = Extent3d {
        width: ATLAS[0] as u32,
        height: ATLAS[1] as u32,
        depth_or_array_layers: 1,
    };
    let image = Image::new(
        size,
        TextureDimension::D2,
        bytes,
        format,
        RenderAssetUsages::RENDER_WORLD,
    );
    Image {
        sampler: ImageSampler::linear(),
        ..image
    }
}

/// The mesh, relative to the chunk's corner, and its lowest and highest ground. Each vertex has the height of the
/// parent's mesh as its first texture coordinate.
fn mesh(own: &Layer, parent: &Layer, cells: usize, width: f32) -> (Mesh, [f32; 2]) {
    let (side, step, cell) = (cells + 1, TEXELS / cells, width / cells as f32);
    let (mut positions, mut targets) = (Vec::new(), Vec::new());
    for (column, row) in (0..side).flat_map(|row| (0..side).map(move |column| (column, row))) {
        // Between two of the parent's vertices: on an edge, or on the diagonal from north-west to south-east.
        let ends = [(column / 2, row / 2), (column.div_ceil(2), row.div_ceil(2))]
            .map(|(x, z)| parent.height(x * step, z * step));
        positions.push([
            column as f32 * cell,
            own.height(column * step, row * step),
            row as f32 * cell,
        ]);
        targets.push([ends[0].midpoint(ends[1]), 0.0]);
    }
    let all = || {
        positions
            .iter()
            .map(|position| position[1])
            .chain(targets.iter().map(|target| target[0]))
    };
    let heights = [
        all().fold(f32::MAX, f32::min),
        all().fold(f32::MIN, f32::max),
    ];

    let corners = (0..cells).flat_map(|row| (0..cells).map(move |column| row * side + column));
    let mut triangles: Vec<[usize; 3]> = corners
        .flat_map(|nw| [[nw, nw + side, nw + side + 1], [nw, nw + side + 1, nw + 1]])
        .collect();
    // A skirt hides the gaps beside a neighbour that is still from before an edit, or two levels coarser.
    let half = (0..cells).chain((0..cells).map(|row| row * side + cells));
    let rim: Vec<usize> = half
        .clone()
        .chain(half.map(|vertex| side * side - 1 - vertex))
        .collect();
    for (i, &vertex) in rim.iter().enumerate() {
        let (next, [x, y, z]) = ((i + 1) % rim.len(), positions[vertex]);
        positions.push([x, y - skirt(width), z]);
        targets.push([targets[vertex][0] - skirt(width), 0.0]);
        triangles.extend([
            [vertex, rim[next], side * side + i],
            [rim[next], side * side + next, side * side + i],
        ]);
    }
    let mesh = Mesh::new(
        PrimitiveTopology::TriangleList,
        RenderAssetUsages::RENDER_WORLD,
    )
    .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, positions)
    .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, targets)
    .with_inserted_indices(Indices::U16(
        triangles
            .as_flattened()
            .iter()
            .map(|&vertex| vertex as u16)
            .collect(),
    ));
    (mesh, heights)
}

/// How far a chunk's skirt hangs.
pub(super) fn skirt(width: f32) -> f32 {
    width / 3.0
}

#[cfg(test)]
mod tests {
    use bevy::mesh::VertexAttributeValues;
    use hypso_config::{Config, Source};

    use super::*;

    const CELLS: usize = 16;

    fn terrain() -> Terrain {
        let text =
            "(layers: [Add(height: 900, of: Noise(wavelength: 3000, octaves: 16)), Gullies()])";
        Terrain::new(&Config::parse(Source::from_text("test", text)).unwrap()).unwrap()
    }

    /// A vertex's own height and its parent's.
    fn heights(level: u8, index: [i64; 2]) -> impl Fn(usize, usize) -> [f32; 2] {
        let mesh = Builder::new(&terrain())
            .build(Key { level, index }, CELLS)
            .mesh;
        move |column, row| {
            let Some(VertexAttributeValues::Float32x2(targets)) =
                mesh.attribute(Mesh::ATTRIBUTE_UV_0)
            else {
                panic!()
            };
            let vertex = row * (CELLS + 1) + column;
            [
                mesh.attribute(Mesh::ATTRIBUTE_POSITION)
                    .unwrap()
                    .as_float3()
                    .unwrap()[vertex][1],
                targets[vertex][0],
            ]
        }
    }

    #[test]
    fn chunks_meet_their_neighbours_and_slide_onto_a_coarser_one_exactly() {
        for x in [-1, 390_625] {
            let (west, east, coarse_east) = (
                heights(4, [2 * x - 1, 0]),
                heights(4, [2 * x, 0]),
                heights(5, [x, 0]),
            );
            for row in 0..=CELLS {
                assert_eq!(west(CELLS, row), east(0, row));
                assert_eq!(
                    west(CELLS, row)[1],
                    coarse_east(0, row / 2)[0].midpoint(coarse_east(0, row.div_ceil(2))[0])
                );
            }
        }
    }

    #[test]
    fn the_finest_chunks_have_the_exported_heights() {
        assert_eq!(
            heights(0, [6_250_000, -3])(5, 2)[0],
            terrain().height(1e8 + 5.0, -46.0)
        );
    }
}
