//! Meshes. They lie round the middle of the whole export, where f32 positions are finest and tiles meet.

mod glb;
mod obj;
mod simplify;
mod stl;

use std::io;

use hypso_terrain::Window;

use crate::Plan;
use crate::bands::{Band, Worker};
use crate::format::MeshFormat;
use crate::output::Sink;
use crate::range::Extent;

#[derive(Clone, Copy)]
struct Vertex {
    /// East, up and south.
    position: [f32; 3],
    normal: [f32; 3],
    color: [u8; 3],
}

struct Mesh {
    vertices: Vec<Vertex>,
    /// Counter-clockwise from above.
    triangles: Vec<[u32; 3]>,
    /// The vertices along the border, clockwise from above.
    rim: Vec<u32>,
}

pub(crate) fn write(
    plan: &Plan,
    worker: &Worker<'_>,
    window: &Window,
    format: MeshFormat,
    range: Option<[f32; 2]>,
    sink: &mut Sink,
) -> io::Result<Extent> {
    let [width, height] = window.size();
    let (mut vertices, mut extent) = (Vec::with_capacity(width * height), Extent::EMPTY);
    let make = |sampler: &mut hypso_terrain::Sampler, band: &Band| {
        let mut surface = sampler.surface(&band.window);
        let extent = Extent::saturate(&mut surface.heights, range);
        let vertex = |sample: usize| {
            let [east, south] = band.window.position(sample % width, sample / width);
            let position = [
                (east - plan.center[0]) as f32,
                surface.heights[sample],
                (south - plan.center[1]) as f32,
            ];
            Vertex {
                position,
                normal: surface.normal(sample),
                color: surface.colors[sample],
            }
        };
        Ok((
            extent,
            (0..surface.heights.len()).map(vertex).collect::<Vec<_>>(),
        ))
    };
    worker.stream(window, 64, make, |(band, more)| {
        extent.include(band);
        vertices.extend(more);
        Ok(())
    })?;

    let triangles = match plan.max_error {
        Some(bound) => {
            let heights: Vec<f32> = vertices.iter().map(|vertex| vertex.position[1]).collect();
            simplify::triangles(
                &heights,
                [width, height],
                bound,
                plan.tiles.is_some(),
                &|| worker.advance(0),
            )?
        }
        None => every_cell([width, height]),
    };
    let mesh = Mesh::of_used_vertices(vertices, triangles, [width, height]);
    let go_on = || worker.advance(0);
    match format {
        MeshFormat::Glb => glb::write(&mesh, sink),
        MeshFormat::Obj => obj::write(&mesh, sink, &go_on),
        // Under the lowest ground by a fiftieth of the width, so that a print holds together.
        MeshFormat::Stl => stl::write(
            &mesh,
            range.map_or(extent.lowest, |range| range[0]) - plan.size as f32 / 50.0,
            sink,
            &go_on,
        ),
    }?;
    Ok(extent)
}

fn every_cell([width, height]: [usize; 2]) -> Vec<[u32; 3]> {
    let (width, height) = (width as u32, height as u32);
    let cells =
        (0..height - 1).flat_map(|row| (0..width - 1).map(move |column| row * width + column));
    cells
        .flat_map(|nw| {
            [
                [nw, nw + width, nw + 1],
                [nw + 1, nw + width, nw + width + 1],
            ]
        })
        .collect()
}

impl Mesh {
    fn of_used_vertices(
        mut vertices: Vec<Vertex>,
        mut triangles: Vec<[u32; 3]>,
        [width, height]: [usize; 2],
    ) -> Self {
        let mut numbers = vec![None; vertices.len()];
        triangles
            .as_flattened()
            .iter()
            .for_each(|&sample| numbers[sample as usize] = Some(0));
        numbers
            .iter_mut()
            .flatten()
            .zip(0..)
            .for_each(|(number, next)| *number = next);
        let mut used = numbers.iter().map(Option::is_some);
        vertices.retain(|_| used.next() == Some(true));
        triangles
            .as_flattened_mut()
            .iter_mut()
            .for_each(|sample| *sample = numbers[*sample as usize].unwrap_or(0));

        let (north, east) = (
            0..width - 1,
            (0..height - 1).map(|row| row * width + width - 1),
        );
        let half = north.chain(east);
        let rim = half
            .clone()
            .chain(half.map(|sample| width * height - 1 - sample))
            .filter_map(|sample| numbers[sample])
            .collect();
        Self {
            vertices,
            triangles,
            rim,
        }
    }
}
