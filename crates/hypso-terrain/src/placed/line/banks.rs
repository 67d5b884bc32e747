//! The cut and fill between a level bed and the ground.
//!
//! Each piece allows the ground to lie within a cone round it. The ground is cut by the most that
//! any piece wants, and filled likewise, so banks are continuous however the line winds.

use super::course::Course;
use super::pieces::{Feet, Line, Piece};
use crate::placed::limits::{FAR, eased, flared, least, most, share};
use crate::placed::patch::{Lanes, PATCH, Patch};

/// A bank that has not met the ground where it should have steepens: by this times the square of
/// the distance beyond.
const STEEPENING: f32 = 0.1;
/// It ends this much further out, and fades over the last part of that, in metres.
const OVERRUN: f32 = 25.0;
const FADE: f32 = 8.0;
/// The difference in height over which a bank is rounded into the ground, in metres.
const ROUNDING: f32 = 1.5;
/// The width over which it is rounded into the bed, in metres.
const SHOULDER: f32 = 1.0;
/// Where two beds are too close for banks, a wall parts them: its least slope, and its reach.
const WALL_SLOPE: f32 = 1.0;
const WALL_REACH: f32 = 3.0;
/// An earlier road takes this many metres to come to the height of one that joins it.
const APRON: f32 = 6.0;
/// No bank keeps its slope for longer than this, in metres.
const WIDEST: f32 = 2000.0;

/// A level bed along a line, with its banks.
pub(in crate::placed) struct Banks {
    pub line: Line,
    half_width: f32,
    slope: f32,
    /// How far from the bed each piece's banks keep that slope.
    even_widths: Vec<f32>,
    /// For each station, whether it is at a junction. Empty if none is.
    joins: Vec<bool>,
}

impl Banks {
    /// `heights` and the `ground` are at the stations.
    pub(in crate::placed) fn new(
        course: &Course,
        heights: &[f64],
        ground: &[f32],
        half_width: f32,
        slope: f32,
    ) -> Self {
        let gap = |station: usize| (heights[station] as f32 - ground[station]).abs();
        let even_width = |piece: usize| {
            let deepest = most(gap(piece), gap(piece + 1));
            least((deepest + ROUNDING) / slope + 1.5 * half_width, WIDEST)
        };

        let even_widths: Vec<_> = (0..heights.len() - 1).map(even_width).collect();
        let reach = |piece: usize| half_width + even_widths[piece] + OVERRUN;
        Self {
            line: Line::new(course, heights, reach),
            half_width,
            slope,
            even_widths,
            joins: Vec::new(),
        }
    }

    /// Lets it ease earlier beds toward its own, round the stations that have a junction.
    pub(in crate::placed) fn join(&mut self, junctions: &[Option<f64>]) {
        let is_near = |station: usize| {
            let around = junctions.iter().skip(station.saturating_sub(1)).take(3);
            around.flatten().next().is_some()
        };
        if junctions.iter().any(Option::is_some) {
            self.joins = (0..junctions.len()).map(is_near).collect();
        }
    }

    /// The `ground` with the bed and its banks, or `None` if it is as it was. The feet are right
    /// on the bed and beside it.
    ///
    /// `clearances` are the distances to earlier beds, which banks stop short of. This one is added.
    pub(in crate::placed) fn shape(
        &self,
        among: &[u32],
        patch: &Patch,
        ground: &Lanes,
        clearances: &mut Lanes,
    ) -> Option<(Lanes, Feet)> {
        let area = self.line.local(&patch.bounds);
        let (mut low, mut high) = (FAR, -FAR);
        for &height in &ground[patch.lanes()] {
            (low, high) = (least(low, height), most(high, height));
        }

        let radius = area.radius();
        let mut acting = among.iter().filter(|&&index| {
            let piece = &self.line.pieces[index as usize];
            let (_, distance) = piece.nearest(area.middle[0], area.middle[1]);
            self.may_act(index, distance - radius - self.half_width, [low, high])
        });
        let first = acting.next()?;

        let mut feet = self.line.no_feet(patch);
        let mut moves = [[0.0; PATCH]; 2];
        for &index in [first].into_iter().chain(acting) {
            patch.vectors.run(
                #[inline(always)]
                || self.add_moves(index, patch, ground, &mut feet, &mut moves),
            );
        }

        let [cuts, fills] = &moves;
        let mut shaped = *ground;
        for lane in patch.lanes() {
            let room = wall(clearances[lane]);
            shaped[lane] += least(most(fills[lane] - cuts[lane], -room), room);
        }
        if !self.joins.is_empty() {
            self.add_aprons(patch, &feet, clearances, &mut shaped);
        }
        for lane in patch.lanes() {
            let outside = feet.distances[lane] - self.half_width;
            if outside < WALL_REACH {
                let (bed, room) = (self.line.height(&feet, lane), wall(outside));
                shaped[lane] = least(most(shaped[lane], bed - room), bed + room);
                clearances[lane] = least(clearances[lane], outside);
            }
        }
        Some((shaped, feet))
    }

    /// A level bed across a sloping one would leave a step in that at each side.
    fn add_aprons(&self, patch: &Patch, feet: &Feet, clearances: &Lanes, heights: &mut Lanes) {
        for lane in patch.lanes() {
            let outside = feet.distances[lane] - self.half_width;
            if outside >= APRON || clearances[lane] >= WALL_REACH {
                continue;
            }

            let piece = feet.pieces[lane] as usize;
            let [x, z] = [feet.places[0][lane], feet.places[1][lane]];
            let (along, _) = self.line.pieces[piece].nearest(x, z);
            let [first, last] = [piece, piece + 1].map(|station| f32::from(self.joins[station]));

            let at_junction = first + (last - first) * along;
            let on_earlier = 1.0 - eased(clearances[lane] / WALL_REACH);
            let nearness = 1.0 - share(outside / APRON);
            let gap = self.line.height(feet, lane) - heights[lane];
            heights[lane] += gap * at_junction * on_earlier * nearness * nearness;
        }
    }

    /// Whether a piece may change ground that lies this far `outside` its bed or further, and
    /// between two heights.
    #[inline(always)]
    fn may_act(&self, index: u32, outside: f32, [low, high]: [f32; 2]) -> bool {
        let [first, last] = self.line.pieces[index as usize].heights;
        let even_width = self.even_widths[index as usize];

        let gap = most(high - least(first, last), most(first, last) - low);
        let allowed = self.allowed(most(outside, 0.0), even_width);
        // A little more, for the rounding of heights.
        let slack = 0.01 + 1e-6 * (first.abs() + last.abs() + gap);
        let is_too_steep = gap + slack > allowed - rounding(allowed);
        outside < APRON || (is_too_steep && outside < even_width + OVERRUN)
    }

    /// How far the ground may lie above or below the bed, this far `outside` it.
    #[inline(always)]
    fn allowed(&self, outside: f32, even_width: f32) -> f32 {
        let shoulder = least(outside, SHOULDER);
        let run = outside - shoulder + shoulder * shoulder * (0.5 / SHOULDER);
        let beyond = most(outside - even_width, 0.0);
        self.slope * run + STEEPENING * beyond * beyond
    }

    /// As arguments, the lanes are known not to overlap, so its loop is vectorised.
    #[inline(always)]
    fn add_moves(
        &self,
        index: u32,
        patch: &Patch,
        ground: &Lanes,
        feet: &mut Feet,
        [cuts, fills]: &mut [Lanes; 2],
    ) {
        let piece: Piece = self.line.pieces[index as usize];
        let even_width = self.even_widths[index as usize];

        for lane in patch.lanes() {
            let (along, distance) = piece.nearest(feet.places[0][lane], feet.places[1][lane]);
            feet.offer(lane, index, distance);

            let outside = most(distance - self.half_width, 0.0);
            let allowed = self.allowed(outside, even_width);
            let above = ground[lane] - piece.height_at(along);

            let excess = above.abs() - allowed;
            let rounding = rounding(allowed);
            let overlap = most(rounding - excess.abs(), 0.0);
            let rounded = most(excess, 0.0) + overlap * overlap / (4.0 * rounding + 1e-20);
            let moved = rounded * share((even_width + OVERRUN - outside) * (1.0 / FADE));

            let cut = moved.copysign(above);
            cuts[lane] = most(cut, cuts[lane]);
            fills[lane] = most(-cut, fills[lane]);
        }
    }
}

#[inline(always)]
fn rounding(allowed: f32) -> f32 {
    least(0.5 * allowed, ROUNDING)
}

/// How far the ground may lie above or below a bed that is this near.
#[inline(always)]
fn wall(outside: f32) -> f32 {
    flared(outside, WALL_SLOPE, WALL_REACH)
}
