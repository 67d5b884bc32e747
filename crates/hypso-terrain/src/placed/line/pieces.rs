//! A line as straight pieces, and finding those that are near some samples.
//!
//! Which pieces are looked at depends on the patch. No result does: only pieces that could not
//! change it are left out, and the rest keep their order.

use super::course::Course;
use crate::placed::limits::{FAR, least, most, share};
use crate::placed::patch::{Lanes, PATCH, Patch};
use crate::placed::plane::{Bounds, Place, offset};

/// The pieces that share a box.
const RUN: usize = 16;
/// More than rounding can move a distance by, in metres, and as a share of it.
const SLACK: f32 = 0.1;
const RELATIVE_SLACK: f32 = 1e-5;

/// From a line's origin, in metres.
type Local = [f32; 2];

/// From one station to the next.
#[derive(Clone, Copy)]
pub(in crate::placed) struct Piece {
    start: Local,
    step: Local,
    /// 1 over the square of its length.
    scale: f32,
    /// The way that the line runs at each end.
    headings: [Local; 2],
    pub(super) heights: [f32; 2],
}

impl Piece {
    /// How far along it the nearest point lies, from 0 to 1, and the way from there to the place.
    #[inline(always)]
    fn foot(&self, x: f32, z: f32) -> (f32, Local) {
        let (east, south) = (x - self.start[0], z - self.start[1]);
        let along = share((east * self.step[0] + south * self.step[1]) * self.scale);
        let away = [east - along * self.step[0], south - along * self.step[1]];
        (along, away)
    }

    /// How far along it the nearest point lies, and how far away that is.
    #[inline(always)]
    pub(super) fn nearest(&self, x: f32, z: f32) -> (f32, f32) {
        let (along, [east, south]) = self.foot(x, z);
        (along, (east * east + south * south).sqrt())
    }

    #[inline(always)]
    pub(super) fn height_at(&self, along: f32) -> f32 {
        self.heights[0] + (self.heights[1] - self.heights[0]) * along
    }

    /// The line's height beside a place. It is measured between the mitres at the two ends, so it is
    /// level across the line and has no step from one piece to the next.
    #[inline(always)]
    fn height_beside(&self, x: f32, z: f32) -> f32 {
        let [first, last] = self.headings;
        let (east, south) = (x - self.start[0], z - self.start[1]);

        let past = most(east * first[0] + south * first[1], 0.0);
        let short = (self.step[0] - east) * last[0] + (self.step[1] - south) * last[1];
        self.height_at(past / (past + most(short, 0.0) + f32::MIN_POSITIVE))
    }

    fn is_on_right(&self, x: f32, z: f32) -> bool {
        let (along, [east, south]) = self.foot(x, z);
        let heading = match along {
            0.0 => self.headings[0],
            1.0 => self.headings[1],
            _ => self.step,
        };
        heading[0] * south > heading[1] * east
    }
}

/// A rectangle, by its middle and half its size.
#[derive(Clone, Copy)]
pub(super) struct Area {
    pub middle: Local,
    half: Local,
}

impl Area {
    #[inline(always)]
    fn meets(&self, other: &Self, extra: f32) -> bool {
        let is_near = |axis: usize| {
            let gap = (self.middle[axis] - other.middle[axis]).abs();
            gap <= self.half[axis] + other.half[axis] + extra
        };
        is_near(0) & is_near(1)
    }

    /// From its middle to a corner.
    pub(super) fn radius(&self) -> f32 {
        (self.half[0] * self.half[0] + self.half[1] * self.half[1]).sqrt()
    }

    fn new(bounds: &Bounds, origin: Place) -> Self {
        let middle = offset(origin, bounds.middle()).map(|x| x as f32);
        let half = bounds.size().map(|size| 0.5 * size as f32);
        let slack = |axis: usize| SLACK + RELATIVE_SLACK * (half[axis] + middle[axis].abs());
        Self {
            middle,
            half: [0, 1].map(|axis| half[axis] + slack(axis)),
        }
    }
}

/// The nearest piece to each sample of a patch.
pub(in crate::placed) struct Feet {
    /// From the line's origin.
    pub(super) places: [Lanes; 2],
    /// To the line, or [`FAR`].
    pub distances: Lanes,
    pub(super) pieces: [u32; PATCH],
}

pub(in crate::placed) struct Line {
    origin: Place,
    pub(super) pieces: Vec<Piece>,
    /// Round each piece and as far as it reaches, and round each run of them.
    boxes: Vec<Area>,
    runs: Vec<Area>,
    /// Round all of those.
    pub bounds: Bounds,
}

impl Line {
    /// `heights` are at the stations, and `reach` says how far each piece changes the ground.
    pub(in crate::placed) fn new(
        course: &Course,
        heights: &[f64],
        reach: impl Fn(usize) -> f32,
    ) -> Self {
        let stations = &course.stations;
        let origin = Bounds::around(stations.iter().copied()).middle();
        let headings = course.headings();
        let narrow = |place: Place| place.map(|x| x as f32);

        let mut pieces = Vec::new();
        let mut reached = Vec::new();
        for (index, &[from, to]) in stations.array_windows().enumerate() {
            let step = narrow(offset(from, to));
            pieces.push(Piece {
                start: narrow(offset(origin, from)),
                step,
                scale: 1.0 / most(step[0] * step[0] + step[1] * step[1], 1e-12),
                headings: [headings[index], headings[index + 1]].map(narrow),
                heights: [heights[index] as f32, heights[index + 1] as f32],
            });
            reached.push(Bounds::around([from, to]).grown(reach(index).into()));
        }

        let around = |all: &[Bounds]| Bounds::around(all.iter().flat_map(|b| [b.low, b.high]));
        let runs = reached
            .chunks(RUN)
            .map(|run| Area::new(&around(run), origin));
        Self {
            origin,
            pieces,
            boxes: reached.iter().map(|one| Area::new(one, origin)).collect(),
            runs: runs.collect(),
            bounds: around(&reached).grown(1.0),
        }
    }

    pub(in crate::placed) fn len(&self) -> usize {
        self.pieces.len()
    }

    pub(super) fn local(&self, bounds: &Bounds) -> Area {
        Area::new(bounds, self.origin)
    }

    /// Adds the pieces that reach to within `extra` of some bounds.
    pub(in crate::placed) fn find(&self, bounds: &Bounds, extra: f32, found: &mut Vec<u32>) {
        let area = self.local(bounds);
        for (run, around) in self.runs.iter().enumerate() {
            if around.meets(&area, extra) {
                let pieces = run * RUN..self.len().min((run + 1) * RUN);
                let near = pieces.filter(|&piece| self.boxes[piece].meets(&area, extra));
                found.extend(near.map(|piece| piece as u32));
            }
        }
    }

    /// The same, from `among` only.
    pub(in crate::placed) fn sift(
        &self,
        among: &[u32],
        bounds: &Bounds,
        extra: f32,
        found: &mut Vec<u32>,
    ) {
        let area = self.local(bounds);
        let is_near = |piece: &&u32| self.boxes[**piece as usize].meets(&area, extra);
        found.extend(among.iter().filter(is_near));
    }

    /// Adds those of `among` that may be the nearest to a place within some bounds.
    pub(in crate::placed) fn sift_nearest(
        &self,
        among: &[u32],
        bounds: &Bounds,
        found: &mut Vec<u32>,
    ) {
        let area = self.local(bounds);
        let [x, z] = area.middle;
        let distance = |piece: &u32| self.pieces[*piece as usize].nearest(x, z).1;

        let nearest = among.iter().map(distance).fold(FAR, least);
        let farthest = nearest + 2.0 * area.radius();
        found.extend(among.iter().filter(|piece| distance(piece) <= farthest));
    }

    /// With no piece found yet.
    pub(super) fn no_feet(&self, patch: &Patch) -> Feet {
        Feet {
            places: patch.seen_from(self.origin),
            distances: [FAR; PATCH],
            pieces: [0; PATCH],
        }
    }

    pub(in crate::placed) fn feet(&self, among: &[u32], patch: &Patch) -> Feet {
        let mut feet = self.no_feet(patch);
        for &index in among {
            let piece = &self.pieces[index as usize];
            for lane in patch.lanes() {
                let (_, distance) = piece.nearest(feet.places[0][lane], feet.places[1][lane]);
                feet.offer(lane, index, distance);
            }
        }
        feet
    }

    /// The line's height beside a sample.
    #[inline(always)]
    pub(in crate::placed) fn height(&self, feet: &Feet, lane: usize) -> f32 {
        let piece = &self.pieces[feet.pieces[lane] as usize];
        piece.height_beside(feet.places[0][lane], feet.places[1][lane])
    }

    /// Whether a sample is within a loop that runs clockwise.
    pub(in crate::placed) fn encloses(&self, feet: &Feet, lane: usize) -> bool {
        let piece = &self.pieces[feet.pieces[lane] as usize];
        piece.is_on_right(feet.places[0][lane], feet.places[1][lane])
    }
}

impl Feet {
    /// Keeps a piece if it is the nearest so far.
    #[inline(always)]
    pub(super) fn offer(&mut self, lane: usize, piece: u32, distance: f32) {
        let is_nearer = distance < self.distances[lane];
        self.pieces[lane] = if is_nearer { piece } else { self.pieces[lane] };
        self.distances[lane] = least(distance, self.distances[lane]);
    }
}
