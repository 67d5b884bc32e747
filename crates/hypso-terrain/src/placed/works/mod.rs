//! Running a task over a block of samples.
//!
//! The block is halved until its parts are patches, and each half keeps only the pieces that are
//! near it. So the cost follows the ground that things cover, and not how many there are.

mod tasks;

use std::ops::Range;
use std::sync::Arc;

use super::limits::most;
use super::patch::{PATCH, Part};
use super::plane::Bounds;
use super::thing::Thing;
use crate::math::{Positions, Vectors};
pub(crate) use tasks::Task;

/// A patch that is wider than this many metres is halved again if many pieces are near it.
const WIDE: f64 = 24.0;
const MANY_PIECES: usize = 24;
const SMALLEST_PATCH: usize = 4;

/// A task, and what it works with.
pub(crate) struct Works<'a> {
    pub task: Task,
    pub vectors: Vectors,
    /// All that were placed so far, and those of them that the task is about.
    pub things: &'a [Arc<Thing>],
    pub chosen: Range<usize>,
    /// The distance between a map's samples, in metres. It is 0 for heights and masks.
    pub spacing: f32,
    /// The task's inputs after the first.
    pub inputs: &'a [&'a [f32]],
}

/// The things that matter to a part of a block, in order.
#[derive(Default)]
struct Near {
    /// Each with its range of `pieces`.
    things: Vec<(usize, Range<usize>)>,
    pieces: Vec<u32>,
}

impl Near {
    fn each(&self) -> impl Iterator<Item = (usize, &[u32])> {
        let things = self.things.iter();
        things.map(|(thing, pieces)| (*thing, &self.pieces[pieces.clone()]))
    }
}

impl Works<'_> {
    /// Writes the `first` input, changed where a thing is near.
    pub(crate) fn run(&self, at: &Positions, first: &[f32], out: &mut [f32]) {
        // As a patch leaves it, so that it does not show which samples were in one.
        let floor = self.task.least_value();
        for (out, &value) in out.iter_mut().zip(first) {
            *out = most(value + 0.0, floor);
        }
        if out.is_empty() {
            return;
        }

        let whole = Part::whole(at);
        let all = self.candidates().map(|thing| (thing, None));
        let mut near = Near::default();
        self.find(all, &whole.bounds(), &mut near);
        self.visit(&whole, &near, &mut Vec::new(), out);
    }

    /// `spare` lists are reused, to spare allocations.
    fn visit(&self, part: &Part<'_>, wider: &Near, spare: &mut Vec<Near>, out: &mut [f32]) {
        if wider.things.is_empty() {
            return;
        }

        let bounds = part.bounds();
        let mut near = spare.pop().unwrap_or_default();
        let among = wider.each().map(|(thing, pieces)| (thing, Some(pieces)));
        self.find(among, &bounds, &mut near);

        let [width, height] = bounds.size();
        let is_crowded = width.max(height) > WIDE && near.pieces.len() > MANY_PIECES;
        if part.len() > PATCH || (is_crowded && part.len() > SMALLEST_PATCH) {
            for half in part.halves() {
                self.visit(&half, &near, spare, out);
            }
        } else if !near.things.is_empty() {
            let mut values = part.gather(out);
            self.apply(&near, &part.patch(bounds, self.vectors), part, &mut values);
            part.scatter(&values, out);
        }
        spare.push(near);
    }

    fn find<'a>(
        &self,
        among: impl Iterator<Item = (usize, Option<&'a [u32]>)>,
        bounds: &Bounds,
        near: &mut Near,
    ) {
        near.things.clear();
        near.pieces.clear();

        for (index, pieces) in among {
            let (thing, start) = (&self.things[index], near.pieces.len());
            if thing.find(pieces, bounds, self.extra_reach(thing), &mut near.pieces) {
                near.things.push((index, start..near.pieces.len()));
            }
        }
    }
}
