//! Meshes. They lie round the middle of the whole export, where f32 positions are finest and tiles
//! meet.
//!
//! Every sample becomes a vertex. The triangles cover every cell, or are the fewer that `simplify`
//! picks. `geometry` makes a mesh of the two, which `glb`, `obj` or `stl` writes.

mod geometry;
pub(crate) mod glb;
mod obj;
mod simplify;
mod stl;

use std::io;

use hypso_terrain::{Sampler, Surface, Window};

use crate::output::Sink;
use crate::plan::Plan;
use crate::range::{Extent, HeightRange};
use crate::request::MeshFormat;
use crate::sampling::{Band, BandStreamer, Layers};
use geometry::{Mesh, Vertex};

/// About what a sample's surface and its vertex take while a band is made.
const BYTES_PER_SAMPLE: usize = 64;
/// A solid is this many times as wide as it is thick under its lowest ground, so that a print
/// holds together.
const WIDTH_OVER_THICKNESS: f32 = 50.0;

pub(crate) fn write(
    plan: &Plan,
    streamer: &BandStreamer<'_>,
    window: &Window,
    format: MeshFormat,
    range: Option<HeightRange>,
    sink: &mut Sink,
) -> io::Result<Extent> {
    let check_cancelled = || streamer.progress.check_cancelled();
    let size = window.size();
    let (vertices, extent) = sample_vertices(streamer, window, plan.grid.center, range)?;

    let triangles = match plan.max_error {
        Some(max_error) => {
            let heights: Vec<f32> = vertices.iter().map(|vertex| vertex.position[1]).collect();
            let keep_border = plan.grid.tiles.is_some();
            simplify::triangles(&heights, size, max_error, keep_border, &check_cancelled)?
        }
        None => geometry::triangles_of_every_cell(size),
    };
    let mesh = Mesh::new(vertices, triangles, size);

    match format {
        MeshFormat::Glb => glb::write(&mesh, sink, &check_cancelled)?,
        MeshFormat::Obj => obj::write(&mesh, sink, &check_cancelled)?,
        MeshFormat::Stl => {
            let lowest = range.map_or(extent.lowest, |range| range.min);
            let base = lowest - plan.grid.size as f32 / WIDTH_OVER_THICKNESS;
            let scale = plan.print_width.map_or(1.0, |width| width / plan.grid.size);
            stl::write(&mesh, base, scale, sink, &check_cancelled)?;
        }
    }
    Ok(extent)
}

/// A vertex for each sample, placed from `center` and held to `range`.
fn sample_vertices(
    streamer: &BandStreamer<'_>,
    window: &Window,
    center: [f64; 2],
    range: Option<HeightRange>,
) -> io::Result<(Vec<Vertex>, Extent)> {
    let sample = |sampler: &mut Sampler, part: &Window| {
        vec![vertices_of(&sampler.surface(part), part, center)]
    };
    let hold = |mut layers: Layers<Vertex>, _: &Band| {
        let mut band = layers.remove(0);
        let band_extent = saturate(&mut band, range);
        Ok((band, band_extent))
    };

    let [width, height] = window.size();
    let mut vertices = Vec::with_capacity(width * height);
    let mut extent = Extent::EMPTY;
    streamer.stream(
        &Band::all_of(window),
        BYTES_PER_SAMPLE,
        sample,
        hold,
        |(band, band_extent)| {
            vertices.extend(band);
            extent.include(band_extent);
            Ok(())
        },
    )?;
    Ok((vertices, extent))
}

/// Measures the vertices' heights, and then holds them to the range.
fn saturate(vertices: &mut [Vertex], range: Option<HeightRange>) -> Extent {
    let mut heights: Vec<f32> = vertices.iter().map(|vertex| vertex.position[1]).collect();
    let extent = Extent::saturate(&mut heights, range);

    for (vertex, height) in vertices.iter_mut().zip(heights) {
        vertex.position[1] = height;
    }
    extent
}

fn vertices_of(surface: &Surface, window: &Window, center: [f64; 2]) -> Vec<Vertex> {
    let [width, height] = window.size();

    let vertex = |sample: usize| {
        let [x, z] = window.position(sample % width, sample / width);
        let east = (x - center[0]) as f32;
        let south = (z - center[1]) as f32;
        Vertex {
            position: [east, surface.heights[sample], south],
            normal: surface.normal(sample),
            color: surface.colors[sample],
        }
    };
    (0..width * height).map(vertex).collect()
}
