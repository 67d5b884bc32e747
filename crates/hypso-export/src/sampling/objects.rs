//! Finding an export's objects on all cores, in an order that does not depend on how many.

use std::io;

use hypso_terrain::{Object, Scatter};
use rayon::prelude::*;

use super::streamer::BandStreamer;
use crate::plan::Grid;

/// The width of a patch, in spacings of its scatter: it holds some 9,000 objects at most.
const PATCH_SPACINGS: f64 = 126.0;
/// The patches that are made side by side, for each thread.
const PATCHES_PER_THREAD: usize = 8;
/// The width of a run of patches, in river tiles, of which only so many are kept.
const RUN_TILES: f64 = 16.0;

/// A north-west corner and a south-east one.
type Corners = [[f64; 2]; 2];

/// Calls `encode` for each patch of objects on any core, and `consume` with the results in order.
pub(crate) fn stream_objects<T: Send>(
    streamer: &BandStreamer<'_>,
    grid: &Grid,
    encode: impl Fn(Vec<Object>) -> T + Sync,
    mut consume: impl FnMut(T) -> io::Result<()>,
) -> io::Result<()> {
    let corners = grid.corners_to_make();
    let tile_width = streamer.new_sampler().river_tile_width();
    let run_width = tile_width.map_or(f64::MAX, |width| RUN_TILES * width);
    let batch_size = PATCHES_PER_THREAD * rayon::current_num_threads();

    for (index, scatter) in streamer.terrain.scatters().iter().enumerate() {
        let make = |&patch: &Corners| {
            let objects = streamer.new_sampler().objects_of(index, patch);
            // This fails if the sampler was stopped, so its objects go no further.
            streamer
                .progress
                .advance(most_within(scatter, patch) as u64)?;
            io::Result::Ok(encode(objects))
        };

        for batch in
            patches(corners, PATCH_SPACINGS * scatter.spacing, run_width).chunks(batch_size)
        {
            let made: Vec<_> = batch.par_iter().map(make).collect();
            made.into_iter().try_for_each(|made| consume(made?))?;
        }
    }
    Ok(())
}

/// How many objects a run would have if every density were 1. Its work grows with that.
pub(crate) fn most_objects(scatters: &[Scatter], grid: &Grid) -> f64 {
    let corners = grid.corners_to_make();
    let each = scatters.iter().map(|scatter| most_within(scatter, corners));
    each.sum()
}

fn most_within(scatter: &Scatter, [from, to]: Corners) -> f64 {
    (to[0] - from[0]) * (to[1] - from[1]) * scatter.per_square_metre()
}

/// Row by row within each run, and the runs from west to east.
fn patches([from, to]: Corners, width: f64, run_width: f64) -> Vec<Corners> {
    let spans = |axis: usize| {
        let count = ((to[axis] - from[axis]) / width).ceil() as usize;
        let starts = (0..count).map(|index| to[axis].min(from[axis] + index as f64 * width));
        let edges: Vec<_> = starts.chain([to[axis]]).collect();
        edges.array_windows().copied().collect::<Vec<[f64; 2]>>()
    };
    let rows = spans(1);

    let mut patches = Vec::new();
    for run in spans(0).chunks(((run_width / width) as usize).max(1)) {
        for &[north, south] in &rows {
            patches.extend(
                run.iter()
                    .map(|&[west, east]| [[west, north], [east, south]]),
            );
        }
    }
    patches
}
