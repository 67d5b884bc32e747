//! Building one chunk: its `samples` become the `corners` of a `mesh`, and `textures` finer than
//! the mesh. Their `texels` add the materials' `looks`, the rivers' `currents`, and the
//! `surroundings`, which are sampled on a coarser `lattice`. The finer have `turf` too, and the
//! coarser draw their narrow rivers as `threads`.
//!
//! A chunk holds its ground twice: at its own detail and at its parent's. The shader slides from
//! one to the other with distance, so a chunk looks just like its parent when they change places,
//! and meets a coarser neighbour exactly.

mod corners;
mod currents;
mod lattice;
mod looks;
mod mesh;
mod samples;
mod surroundings;
mod texels;
mod textures;
mod threads;
mod turf;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use bevy::camera::primitives::Aabb;
use bevy::prelude::*;
use hypso_terrain::Terrain;

use super::art::Art;
use super::quadtree::{ChunkKey, HeightRange};
use super::quality::Quality;
use currents::Currents;
use looks::Looks;
pub(super) use mesh::triangle_count;
use mesh::{MeshBuilder, skirt_depth};
use samples::{ChunkSampler, SKETCH_TEXELS, Samples, TEXELS};
use surroundings::{Crown, Surroundings};
use texels::Texels;
pub(super) use textures::{TEXTURE_SLOTS, Textures, half_float_bytes, texture};
use turf::Turf;

/// In metres. Ground just above the water is drawn as a shore, as in `shore.wgsl`.
const SHORE_DEPTH: f32 = -0.6;

pub(super) struct Chunk {
    pub key: ChunkKey,
    pub heights: HeightRange,
    pub mesh: Mesh,
    pub textures: Textures,
    /// Whether it is a sketch, or lacks rivers that had yet to be worked out.
    pub is_draft: bool,
    /// Only the finer levels have any.
    pub turf: Option<Turf>,
}

impl Chunk {
    /// The box round its mesh, skirt and all, from its corner.
    pub(super) fn bounds(&self) -> Aabb {
        let width = self.key.width() as f32;
        let bottom = self.heights.low - skirt_depth(width);
        Aabb::from_min_max(
            vec3(0.0, bottom, 0.0),
            vec3(width, self.heights.high, width),
        )
    }
}

/// How much care a chunk gets.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Care {
    /// A draft with a quarter of the texels.
    Sketch,
    /// It does not wait for `Rivers`.
    Draft,
    Full,
}

/// What one worker needs to build the chunks of one terrain.
pub(super) struct ChunkBuilder {
    terrain: Terrain,
    sampler: ChunkSampler,
    looks: Looks,
    crowns: Vec<Crown>,
}

impl ChunkBuilder {
    pub(super) fn new(terrain: &Terrain, art: &Art) -> Self {
        Self {
            terrain: terrain.clone(),
            sampler: ChunkSampler::new(terrain),
            looks: Looks::of(terrain, art),
            crowns: Crown::all_of(terrain, art),
        }
    }

    /// Whether a chunk's rivers have been worked out.
    pub(super) fn is_ready(&mut self, key: ChunkKey) -> bool {
        self.sampler.is_ready(key)
    }

    /// Works them out. `false` if `stop` was set meanwhile.
    pub(super) fn await_rivers(&mut self, key: ChunkKey, stop: &Arc<AtomicBool>) -> bool {
        self.sampler.await_rivers(key, stop)
    }

    pub(super) fn build(&mut self, key: ChunkKey, quality: Quality, care: Care) -> Chunk {
        let is_draft = care != Care::Full;
        let texels = match care {
            Care::Sketch => SKETCH_TEXELS,
            _ => TEXELS,
        };

        self.sampler.draft(is_draft);
        let own = self.sampler.sample(key, texels);
        let currents = match !is_draft && self.has_fresh_water(&own) {
            true => Currents::sample(&self.sampler.terrain, key),
            false => Currents::default(),
        };
        let round_own = Surroundings::sample(&mut self.sampler.terrain, key, &own, &self.crowns);
        let parent = self.sampler.sample(key, texels / 2);
        let round_parent =
            Surroundings::sample(&mut self.sampler.terrain, key, &parent, &self.crowns);

        let mut mesh = MeshBuilder::new(quality.mesh_cells(), key.width() as f32);
        mesh.add_ground(&own, &parent, key.level == 0);
        let heights = mesh.heights();
        mesh.add_skirt();

        let details = [(&own, round_own), (&parent, round_parent)]
            .map(|(samples, round)| Texels::new(&self.terrain, &self.looks, samples, round));
        let has_water = is_near_water(&own) || is_near_water(&parent);
        let turf = Turf::new(&details[0], key.level, quality, heights.low);

        Chunk {
            key,
            heights,
            mesh: mesh.finish(),
            textures: Textures::new(key, &details, &self.looks, has_water.then_some(&currents)),
            turf,
            is_draft,
        }
    }

    fn has_fresh_water(&self, own: &Samples) -> bool {
        let sea_level = self.terrain.sea_level().unwrap_or(f32::MIN);
        let mut columns = own.water_depths.iter().zip(&own.surface.heights);
        !own.reaches.is_empty()
            || columns.any(|(&depth, &height)| depth > (sea_level - height).max(0.0))
    }
}

/// Water is left out while a field is inspected.
fn is_near_water(samples: &Samples) -> bool {
    let has_shore = samples.water_depths.iter().any(|&it| it > SHORE_DEPTH);
    samples.inspected.is_none() && (has_shore || !samples.reaches.is_empty())
}

#[cfg(test)]
mod tests {
    use hypso_config::{Config, Source};

    use super::*;

    const CELLS: usize = 16;

    fn terrain_of(layers: &str) -> Terrain {
        let text = format!("(sea_level: None, layers: [{layers}])");
        Terrain::new(&Config::parse(Source::from_text("test", &text)).unwrap()).unwrap()
    }

    fn terrain() -> Terrain {
        terrain_of("Add(height: 900, of: Noise(wavelength: 3000, octaves: 16)), Gullies()")
    }

    fn mesh_of(terrain: &Terrain, level: u8, index: [i64; 2]) -> Mesh {
        let key = ChunkKey { level, index };
        ChunkBuilder::new(terrain, &Art::default())
            .build(key, Quality::Low, Care::Full)
            .mesh
    }

    /// Its own position, and that on the parent's mesh.
    fn vertex(mesh: &Mesh, column: usize, row: usize) -> [Vec3; 2] {
        [Mesh::ATTRIBUTE_POSITION, Mesh::ATTRIBUTE_NORMAL].map(|attribute| {
            let positions = mesh.attribute(attribute).unwrap().as_float3().unwrap();
            positions[row * (CELLS + 1) + column].into()
        })
    }

    #[test]
    fn chunks_meet_their_neighbours_and_slide_onto_a_coarser_one_exactly() {
        let terrain = terrain();
        for x in [-1, 390_625] {
            let west = mesh_of(&terrain, 4, [2 * x - 1, 0]);
            let east = mesh_of(&terrain, 4, [2 * x, 0]);
            let coarse_east = mesh_of(&terrain, 5, [x, 0]);

            for row in 0..=CELLS {
                let on_border = vertex(&west, CELLS, row).map(|it| it - 256.0 * Vec3::X);
                assert_eq!(on_border, vertex(&east, 0, row));

                let [north, _] = vertex(&coarse_east, 0, row / 2);
                let [south, _] = vertex(&coarse_east, 0, row.div_ceil(2));
                assert_eq!(on_border[1], north.midpoint(south));
            }
            for corner in corners::corners(CELLS / 2) {
                let [_, slid] = vertex(&east, 2 * corner.x, 2 * corner.y);
                assert_eq!(slid, vertex(&coarse_east, corner.x, corner.y)[0]);
            }
        }
    }

    #[test]
    fn the_finest_chunks_have_the_exported_heights() {
        let [own, _] = vertex(&mesh_of(&terrain(), 0, [6_250_000, -3]), 5, 2);
        assert_eq!(own, vec3(5.0, terrain().height(1e8 + 5.0, -46.0), 2.0));
    }

    #[test]
    fn edges_of_the_mesh_run_along_a_crest_that_crosses_its_grid() {
        // A level crest from x = 22 to 102 over the chunk. Cells are 16 m wide, and samples 2 m.
        let roof = terrain_of("Add(height: -1, of: Distance([(-58, -256), (182, 512)]))");
        let mesh = mesh_of(&roof, 4, [0, 0]);
        let triangles: Vec<_> = mesh.triangles().unwrap().map(|it| it.vertices).collect();

        // On a grid it would dip by up to 8 m.
        let on_crest = |it: &&Vec3| it.y > -1.0;
        for row in 0..CELLS {
            let spans_row = |corners: &[Vec3; 3]| {
                let ends = || corners.iter().filter(on_crest).map(|it| it.z / 16.0);
                ends().any(|z| z < row as f32 + 0.5) && ends().any(|z| z > row as f32 + 0.5)
            };
            assert!(triangles.iter().any(spans_row), "row {row}");
        }
    }

    #[test]
    fn no_triangle_is_turned_over() {
        let rough = terrain_of("Add(height: 60, of: Noise(wavelength: 40, fractal: Ridged))");
        for [a, b, c] in mesh_of(&rough, 4, [3, 1])
            .triangles()
            .unwrap()
            .map(|it| it.vertices)
        {
            assert!((b - a).cross(c - a).y >= 0.0);
        }
    }

    #[test]
    fn a_sketch_has_the_finest_mesh_and_nearly_the_same_heights() {
        let key = ChunkKey {
            level: 3,
            index: [5, -2],
        };
        let mut builder = ChunkBuilder::new(&terrain(), &Art::default());
        let [sketch, full] =
            [Care::Sketch, Care::Full].map(|care| builder.build(key, Quality::High, care));

        assert!(sketch.is_draft && !full.is_draft);
        assert_eq!(sketch.mesh.count_vertices(), full.mesh.count_vertices());
        // It lacks only features under 2 m wide.
        assert!((sketch.heights.high - full.heights.high).abs() < 2.0);
    }

    #[test]
    fn only_the_finest_chunks_have_blades_and_only_near_ones_have_any_turf() {
        use crate::ground::art::Sprig;

        let text = r##"(layers: [Add(height: 50)], colors: (ramp: [(0, "#5d8a3a")]))"##;
        let meadow = Terrain::new(&Config::parse(Source::from_text("test", text)).unwrap());
        let mut builder = ChunkBuilder::new(&meadow.unwrap(), &Art::default());
        let [finest, near, far] = [0, 2, 3].map(|level| {
            let chunk = builder.build(
                ChunkKey {
                    level,
                    index: [0; 2],
                },
                Quality::Low,
                Care::Full,
            );
            chunk.turf.map(|turf| turf.sprigs).unwrap_or_default()
        });

        assert!(finest.contains(&Sprig::Grass) && finest.contains(&Sprig::Sward));
        assert_eq!((near, far), (vec![Sprig::Sward], vec![]));
    }

    #[test]
    fn the_triangles_that_are_counted_are_those_of_the_mesh() {
        let mesh = mesh_of(&terrain(), 3, [0, 0]);
        assert_eq!(mesh.indices().unwrap().len(), 3 * triangle_count(CELLS));
    }
}
