//! Copies of a field, strewn without end.
//!
//! Each square cell of the plane has one stamp. With the full jitter it may lie anywhere in its
//! cell, and then no lattice shows.

use hypso_config::schema::fields::Overlap;
use hypso_noise::derive_seed;

use super::inner::Inner;
use super::share_of;
use crate::math::curves::smoothstep;
use crate::math::{Positions, bounded};
use crate::op::{Context, Exact, Inputs};

/// A stamp fades out from this share of its radius.
const FADE_START: f64 = 0.85;
/// Stamps fade away as their radius falls from this many times the least detail to one.
const LEAST_DETAILS: f64 = 2.0;
/// About how many hits are gathered before their values are computed.
const HITS_AT_ONCE: usize = 1 << 14;

/// What each of a stamp's random numbers decides.
const FOR_EAST: u64 = 0;
const FOR_SOUTH: u64 = 1;
const FOR_SCALE: u64 = 2;
const FOR_TURN: u64 = 3;
const FOR_DENSITY: u64 = 4;

/// Its one input is positions. Most of it is as in the config's `Stamps`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct StampsOp {
    pub of: Inner,
    /// Read at each stamp's middle.
    pub density: Option<Inner>,
    pub seed: u64,
    pub spacing: Exact<f64>,
    pub radius: Exact<f64>,
    /// The least, and the greatest.
    pub scale: Exact<[f64; 2]>,
    pub turn: Exact<f64>,
    pub jitter: Exact<f64>,
    pub scales_value: bool,
    pub overlap: Overlap,
    /// How many metres of the world one unit of the positions may span.
    pub magnification: Exact<f64>,
}

struct Stamp {
    middle: [f64; 2],
    scale: f64,
    luck: u64,
    /// From the first hit on.
    pose: Option<Pose>,
}

#[derive(Clone, Copy)]
struct Pose {
    /// Of its turn, over its scale.
    sine: f64,
    cosine: f64,
    /// Its place among the batch's `middles`.
    entry: usize,
}

/// A sample within a stamp.
struct Hit {
    sample: usize,
    entry: usize,
    /// What the field is multiplied by.
    weight: f32,
}

#[derive(Default)]
struct Batch {
    hits: Vec<Hit>,
    /// Where each hit lies in the field.
    places: Positions,
    /// Of each stamp that was hit, and the density above which it is there.
    middles: Positions,
    thresholds: Vec<f32>,
}

impl StampsOp {
    pub(super) fn cost(&self) -> f64 {
        let cells = 2.0 * self.reach() / self.spacing.0 + 1.0;
        let overlap = (cells - 1.0) * (cells - 1.0);
        let density = self
            .density
            .as_ref()
            .map_or(0.0, |density| density.program.cost());

        cells * cells + overlap.max(1.0) * (2.0 * self.of.program.cost() + density)
    }

    fn reach(&self) -> f64 {
        self.radius.0 * self.scale.0[1]
    }

    pub(super) fn run(&self, inputs: &Inputs<'_>, out: &mut [f32]) {
        out.fill(0.0);
        let context = inputs.context;
        let detail = context.detail / self.magnification.0;
        if self.reach() <= detail {
            return;
        }
        let fade = smoothstep(1.0, FADE_START);
        let visibility = smoothstep(detail, LEAST_DETAILS * detail);

        let mut batch = Batch::default();
        let mut near = Vec::new();
        let mut near_cell = None;
        inputs.positions(0).for_each(|sample, x, z| {
            let cell = [x, z].map(|coordinate| (coordinate / self.spacing.0).floor() as i64);
            if near_cell != Some(cell) {
                near_cell = Some(cell);
                self.find_near(cell, &mut near);
            }

            for stamp in &mut near {
                let offset = [x - stamp.middle[0], z - stamp.middle[1]];
                let square = offset[0] * offset[0] + offset[1] * offset[1];
                let radius = self.radius.0 * stamp.scale;
                if square < radius * radius {
                    let size = if self.scales_value {
                        stamp.scale as f32
                    } else {
                        1.0
                    };
                    let share = fade((square.sqrt() / radius) as f32) * visibility(radius as f32);
                    self.add_hit(&mut batch, stamp, offset, sample, size * share);
                }
            }

            if batch.hits.len() >= HITS_AT_ONCE {
                self.print(&std::mem::take(&mut batch), context, out);
                near_cell = None;
            }
        });
        self.print(&batch, context, out);
    }

    /// The stamps that may reach into a cell, in an order that is the same for all cells.
    fn find_near(&self, cell: [i64; 2], near: &mut Vec<Stamp>) {
        let Exact(spacing) = self.spacing;
        let [least, greatest] = self.scale.0;
        let cells = (self.reach() / spacing).ceil() as i64;

        near.clear();
        for row in cell[1] - cells..=cell[1] + cells {
            let row_seed = derive_seed(self.seed, row as u64);
            for column in cell[0] - cells..=cell[0] + cells {
                let luck = derive_seed(row_seed, column as u64);
                let random = |purpose| share_of(derive_seed(luck, purpose));
                let place = |index: i64, purpose| {
                    (index as f64 + 0.5 + self.jitter.0 * (random(purpose) - 0.5)) * spacing
                };

                // Its inverse is even, so small ones are the commonest, as in nature.
                let scale = least * greatest / (least + (greatest - least) * random(FOR_SCALE));
                let middle = [place(column, FOR_EAST), place(row, FOR_SOUTH)];
                let [across, down] = [0, 1].map(|axis| {
                    let from_middle = middle[axis] - (cell[axis] as f64 + 0.5) * spacing;
                    (from_middle.abs() - 0.5 * spacing).max(0.0)
                });

                let radius = self.radius.0 * scale;
                if across * across + down * down < radius * radius {
                    near.push(Stamp {
                        middle,
                        scale,
                        luck,
                        pose: None,
                    });
                }
            }
        }
    }

    fn add_hit(
        &self,
        batch: &mut Batch,
        stamp: &mut Stamp,
        [east, south]: [f64; 2],
        sample: usize,
        weight: f32,
    ) {
        let Pose {
            sine,
            cosine,
            entry,
        } = *stamp.pose.get_or_insert_with(|| {
            let random = |purpose| share_of(derive_seed(stamp.luck, purpose));
            let degrees = self.turn.0 * (2.0 * random(FOR_TURN) - 1.0);
            let (sine, cosine) = libm::sincos(degrees.to_radians());

            batch.middles.push(stamp.middle);
            batch.thresholds.push(random(FOR_DENSITY) as f32);
            Pose {
                sine: sine / stamp.scale,
                cosine: cosine / stamp.scale,
                entry: batch.thresholds.len() - 1,
            }
        });

        batch
            .places
            .push([cosine * east + sine * south, cosine * south - sine * east]);
        batch.hits.push(Hit {
            sample,
            entry,
            weight,
        });
    }

    fn print(&self, batch: &Batch, context: Context<'_>, out: &mut [f32]) {
        let densities = self
            .density
            .as_ref()
            .map(|of| of.program.at(&batch.middles, context));
        let is_there = |hit: &Hit| {
            let threshold = batch.thresholds[hit.entry];
            densities
                .as_ref()
                .is_none_or(|densities| threshold < densities[hit.entry])
        };

        let mut places = Positions::default();
        batch.places.for_each(|index, x, z| {
            if is_there(&batch.hits[index]) {
                places.push([x, z]);
            }
        });
        let values = self.of.program.at(&places, context);

        for (hit, value) in batch.hits.iter().filter(|hit| is_there(hit)).zip(values) {
            let so_far = out[hit.sample];
            let value = value * hit.weight;
            out[hit.sample] = bounded(match self.overlap {
                Overlap::Max if value > so_far => value,
                Overlap::Min if value < so_far => value,
                Overlap::Sum => so_far + value,
                _ => so_far,
            });
        }
    }
}
