//! The surface of the sea, lakes and rivers as one mesh, round the middle of the export.
//!
//! Fresh water is cut from the cells of the heightmap, so it meets the ground that the engine has,
//! however coarse that is. The sea is one rectangle.

use std::collections::HashMap;
use std::io;

use hypso_terrain::{Sampler, Window};

use super::model::Part;
use crate::plan::Grid;
use crate::sampling::{Band, BandStreamer, HEIGHT_BYTES, Layers};

const UP: [f32; 3] = [0.0, 1.0, 0.0];
const ROUGHNESS: f64 = 0.12;
/// Levels that differ by fewer metres are the same, but for rounding.
const SAME_LEVEL: f32 = 0.002;
/// Ground is taken to be at most this many metres above water, where a shore is looked for. Away
/// from fresh water, a depth is the sea's, which would put the shore on the wet sample itself.
const HIGHEST_BANK: f32 = 2.0;

#[derive(Clone, Copy)]
struct Sample {
    /// Its column and row.
    at: [usize; 2],
    ground: f32,
    depth: f32,
}

impl Sample {
    fn is_wet(self) -> bool {
        self.depth > 0.0
    }

    fn level(self) -> f32 {
        self.ground + self.depth
    }
}

/// It has no triangles if the export is dry.
pub(super) fn surface(grid: &Grid, streamer: &BandStreamer<'_>) -> io::Result<Part> {
    let window = grid.window_to_make();
    let [columns, _] = window.size();
    let mut mesher = Mesher {
        window,
        center: grid.center,
        sea_level: streamer.terrain.sea_level(),
        has_sea: false,
        last_row: Vec::new(),
        vertices: HashMap::new(),
        part: Part {
            name: "water",
            color: streamer.terrain.water_color(),
            roughness: ROUGHNESS,
            ..Part::default()
        },
    };

    let with_row = |layers: Layers<[f32; 2]>, band: &Band| Ok((band.first_row, layers));
    let add_band = |(first_row, layers): (usize, Layers<[f32; 2]>)| {
        for (row, values) in (first_row..).zip(layers[0].chunks(columns)) {
            mesher.add_row(row, values);
        }
        Ok(())
    };
    let bands = Band::all_of(&window);
    streamer.stream(&bands, 2 * HEIGHT_BYTES, sample, with_row, add_band)?;

    mesher.add_sea();
    Ok(mesher.part)
}

/// The ground and the depth at each sample.
fn sample(sampler: &mut Sampler, window: &Window) -> Layers<[f32; 2]> {
    let [columns, rows] = window.size();
    let mut heights = vec![0.0; columns * rows];
    sampler.heights(window, &mut heights);
    let depths = sampler.water_depths(window, &heights);

    vec![heights.into_iter().zip(depths).map(Into::into).collect()]
}

struct Mesher {
    window: Window,
    center: [f64; 2],
    sea_level: Option<f32>,
    /// Whether any sample so far lies under it.
    has_sea: bool,
    last_row: Vec<Sample>,
    /// Those that the next cells may share, by the sum of their two samples' columns and rows.
    vertices: HashMap<[usize; 2], u32>,
    part: Part,
}

impl Mesher {
    fn add_row(&mut self, row: usize, values: &[[f32; 2]]) {
        let sample = |(column, &[ground, depth]): (usize, &[f32; 2])| Sample {
            at: [column, row],
            ground,
            depth: depth.max(-HIGHEST_BANK),
        };
        let south: Vec<_> = values.iter().enumerate().map(sample).collect();
        let north = std::mem::take(&mut self.last_row);

        let is_under = |level: f32| south.iter().any(|sample| sample.ground < level);
        self.has_sea |= self.sea_level.is_some_and(is_under);

        let mut left = 0;
        while left + 1 < north.len() {
            let right = left + level_cells(&north[left..], &south[left..]).max(1);
            self.add_cell([north[left], south[left], south[right], north[right]]);
            left = right;
        }

        self.vertices.retain(|&[_, rows], _| rows == 2 * row);
        self.last_row = south;
    }

    /// The wet part of a rectangle, whose corners run counter-clockwise.
    fn add_cell(&mut self, corners: [Sample; 4]) {
        let is_sea = |sample: &Sample| {
            let is_at = |level: f32| (sample.level() - level).abs() < SAME_LEVEL;
            self.sea_level.is_some_and(is_at)
        };
        let is_fresh = |sample: &Sample| sample.is_wet() && !is_sea(sample);
        if !corners.iter().any(is_fresh) {
            return;
        }

        let mut polygon = Vec::new();
        for (index, &corner) in corners.iter().enumerate() {
            let next = corners[(index + 1) % corners.len()];
            if corner.is_wet() {
                polygon.push(self.vertex(corner, corner));
            }
            match (corner.is_wet(), next.is_wet()) {
                (true, false) => polygon.push(self.vertex(corner, next)),
                (false, true) => polygon.push(self.vertex(next, corner)),
                _ => {}
            }
        }
        self.part.add_polygon(&polygon);
    }

    /// The shore between a wet sample and a dry one, or the surface over a wet one given twice.
    fn vertex(&mut self, wet: Sample, other: Sample) -> u32 {
        let key = [0, 1].map(|axis| wet.at[axis] + other.at[axis]);
        if let Some(&index) = self.vertices.get(&key) {
            return index;
        }

        let mut position = self.position(wet.at, wet.level());
        if !other.is_wet() {
            let share = wet.depth / (wet.depth - other.depth);
            // Water goes on level into a bank, and down with ground that falls away.
            let end = self.position(other.at, other.level().min(wet.level()));
            position = [0, 1, 2].map(|axis| position[axis] + share * (end[axis] - position[axis]));
        }

        let index = self.part.add_vertex(position, UP);
        self.vertices.insert(key, index);
        index
    }

    fn add_sea(&mut self) {
        let Some(level) = self.sea_level.filter(|_| self.has_sea) else {
            return;
        };
        let [east, south] = self.window.size().map(|count| count - 1);

        let corners = [[0, 0], [0, south], [east, south], [east, 0]];
        let corners = corners.map(|at| self.part.add_vertex(self.position(at, level), UP));
        self.part.add_polygon(&corners);
    }

    fn position(&self, [column, row]: [usize; 2], height: f32) -> [f32; 3] {
        let place = self.window.position(column, row);
        let [east, south] = [0, 1].map(|axis| (place[axis] - self.center[axis]) as f32);
        [east, height, south]
    }
}

/// How many cells from the start of two rows lie wholly under one level, as a lake's do.
fn level_cells(north: &[Sample], south: &[Sample]) -> usize {
    let level = north[0].level();
    let is_level = |sample: &Sample| sample.is_wet() && (sample.level() - level).abs() < SAME_LEVEL;

    let pairs = north.iter().zip(south);
    let columns = pairs.take_while(|(north, south)| is_level(north) && is_level(south));
    columns.count().saturating_sub(1)
}
