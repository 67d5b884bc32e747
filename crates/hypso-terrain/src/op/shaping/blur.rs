//! A Gaussian blur without end.
//!
//! What is blurred is read on a fine lattice that is fixed to the world. A Gaussian gathers those
//! readings into coarser *nodes*, and a cubic B-spline over the nodes gives each sample. Both
//! lattices widen with the blur, so a wide one costs no more than a narrow one. Every sum runs in
//! one order, whichever samples are asked for together.

use std::collections::BTreeMap;

use super::inner::Inner;
use crate::math::{Positions, bounded};
use crate::op::{Context, Exact, Inputs};

/// Nodes from one standard deviation to the next.
const NODES_PER_DEVIATION: f64 = 2.0;
/// In nodes squared. The spline itself blurs by a third, which the Gaussian leaves to it.
const GAUSSIAN_VARIANCE: f64 = NODES_PER_DEVIATION * NODES_PER_DEVIATION - 1.0 / 3.0;
/// The Gaussian is cut this many nodes from its middle, where it is down to a thousandth.
const REACH: i64 = 7;
/// Readings between two nodes, at most. More show less of the lattice along a cliff.
const MOST_READINGS: f64 = 6.0;
/// A blur of this deviation has one, and their number grows as its root. Narrow blurs have fewer,
/// as they tend to be sampled further apart than they reach.
const DEVIATION_OF_ONE_READING: f64 = 2.0;

/// Where detail of this many deviations is dropped anyway, a blur does no more than that.
const UNSEEN_DEVIATIONS: f64 = 1.5;
/// Dropping noise of so many deviations is the nearest thing to the blur.
const DEVIATIONS_OF_DETAIL: f64 = 2.5;

/// Scattered samples share their work within squares of so many nodes a side.
const NEIGHBOURHOOD: i64 = 32;
/// About how many readings are held at once.
const READINGS_AT_ONCE: usize = 1 << 15;

/// How finely a blur reads.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct BlurLattice {
    /// The Gaussian's standard deviation.
    deviation: Exact<f64>,
    /// From one node to the next.
    readings: i64,
}

impl BlurLattice {
    pub(crate) fn new(deviation: f64) -> Self {
        let readings = (deviation / DEVIATION_OF_ONE_READING).sqrt().round();
        Self {
            deviation: Exact(deviation),
            readings: readings.clamp(1.0, MOST_READINGS) as i64,
        }
    }

    /// With readings no nearer than `spacing`, if the nodes allow that.
    pub(crate) fn no_finer_than(self, spacing: f64) -> Self {
        let fitting = (self.node_spacing() / spacing) as i64;
        Self {
            readings: fitting.clamp(1, self.readings),
            ..self
        }
    }

    /// Between readings.
    pub(crate) fn spacing(self) -> f64 {
        self.node_spacing() / self.readings as f64
    }

    fn node_spacing(self) -> f64 {
        self.deviation.0 / NODES_PER_DEVIATION
    }

    /// For the readings round a node, which lies midway between two. They sum to 1.
    fn gaussian(self) -> Vec<f64> {
        let reach = REACH * self.readings;
        let bell = |reading: i64| {
            let nodes = (reading as f64 + 0.5) / self.readings as f64;
            libm::exp(-0.5 * nodes * nodes / GAUSSIAN_VARIANCE)
        };

        let weights: Vec<_> = (-reach..reach).map(bell).collect();
        let sum: f64 = weights.iter().sum();
        weights.iter().map(|weight| weight / sum).collect()
    }

    fn spline(self, coordinate: f64) -> Spline {
        let nodes = coordinate / self.node_spacing();
        let after = nodes - nodes.floor();
        let before = 1.0 - after;

        let outer = |t: f64| t * t * t / 6.0;
        let inner = |t: f64| 2.0 / 3.0 - t * t * (1.0 - 0.5 * t);
        Spline {
            first: nodes.floor() as i64 - 1,
            weights: [outer(before), inner(after), inner(before), outer(after)],
        }
    }
}

/// The four nodes round a sample, along one axis.
#[derive(Clone, Copy)]
struct Spline {
    first: i64,
    weights: [f64; 4],
}

impl Spline {
    #[inline]
    fn of(&self, node: impl Fn(usize) -> f64) -> f64 {
        let [a, b, c, d] = self.weights;
        (a * node(0) + b * node(1)) + (c * node(2) + d * node(3))
    }
}

/// Its inputs are positions and a mask. Where that is 0 or less, it gives 0 and spares the work.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct BlurOp {
    pub of: Inner,
    pub lattice: BlurLattice,
    /// Features smaller than this many metres are always left out.
    pub detail: Exact<f64>,
    /// How many metres of the world one unit of the positions may span.
    pub magnification: Exact<f64>,
}

impl BlurOp {
    pub(super) fn cost(&self) -> f64 {
        4.0 + self.of.program.cost()
    }

    pub(super) fn run(&self, inputs: &Inputs<'_>, out: &mut [f32]) {
        let at = inputs.positions(0);
        let mask = inputs.values(1);
        if mask.iter().any(|&mask| mask > 0.0) {
            self.blur(at, mask, inputs.context, out);
        }

        for (value, &mask) in out.iter_mut().zip(mask) {
            *value = if mask > 0.0 { bounded(*value) } else { 0.0 };
        }
    }

    fn blur(&self, at: &Positions, mask: &[f32], context: Context<'_>, out: &mut [f32]) {
        let unseen = context.unseen().max(self.detail.0);
        let deviation = self.lattice.deviation.0 * self.magnification.0;
        if unseen >= UNSEEN_DEVIATIONS * deviation {
            let detail = context.detail.max(DEVIATIONS_OF_DETAIL * deviation);
            out.copy_from_slice(&self.of.program.at(at, Context { detail, ..context }));
            return;
        }

        let reader = Reader {
            of: &self.of,
            lattice: self.lattice.no_finer_than(unseen / self.magnification.0),
            context,
        };
        if at.is_grid {
            reader.over_grid(at, out);
        } else {
            reader.at_points(at, mask, out);
        }
    }
}

/// A blur within one run.
struct Reader<'a> {
    of: &'a Inner,
    lattice: BlurLattice,
    context: Context<'a>,
}

impl Reader<'_> {
    fn over_grid(&self, at: &Positions, out: &mut [f32]) {
        let splines = at
            .slices()
            .map(|axis| -> Vec<_> { axis.iter().map(|&x| self.lattice.spline(x)).collect() });
        let [columns, rows] = splines
            .each_ref()
            .map(|splines| Indices::covering(splines.iter().map(|spline| spline.first), 4));
        let nodes = self.nodes(&columns, &rows);

        let [across, down] = &splines;
        let firsts: Vec<_> = across
            .iter()
            .map(|spline| columns.place_of(spline.first))
            .collect();
        let mut lines = Vec::with_capacity(rows.0.len() * across.len());
        for row in nodes.chunks(columns.0.len()) {
            let each = across.iter().zip(&firsts);
            lines.extend(each.map(|(spline, first)| spline.of(|node| row[first + node])));
        }

        for (out, spline) in out.chunks_mut(across.len()).zip(down) {
            let lines = &lines[rows.place_of(spline.first) * across.len()..];
            for (column, value) in out.iter_mut().enumerate() {
                *value = spline.of(|node| lines[node * across.len() + column]) as f32;
            }
        }
    }

    fn at_points(&self, at: &Positions, mask: &[f32], out: &mut [f32]) {
        let mut neighbourhoods = BTreeMap::<_, Vec<_>>::new();
        at.for_each(|sample, x, z| {
            if mask[sample] > 0.0 {
                let splines = [x, z].map(|coordinate| self.lattice.spline(coordinate));
                let square = splines.map(|spline| spline.first.div_euclid(NEIGHBOURHOOD));
                neighbourhoods
                    .entry(square)
                    .or_default()
                    .push((sample, splines));
            }
        });

        for samples in neighbourhoods.values() {
            let [columns, rows] = [0, 1].map(|axis| {
                Indices::covering(samples.iter().map(|(_, splines)| splines[axis].first), 4)
            });
            let nodes = self.nodes(&columns, &rows);
            let width = columns.0.len();

            for (sample, [across, down]) in samples {
                let first = rows.place_of(down.first) * width + columns.place_of(across.first);
                let line = |row: usize| across.of(|column| nodes[first + row * width + column]);
                out[*sample] = down.of(line) as f32;
            }
        }
    }

    /// Those at these columns and rows, row by row.
    fn nodes(&self, columns: &Indices, rows: &Indices) -> Vec<f64> {
        let gaussian = self.lattice.gaussian();
        let first_reading = |node: &i64| (node - REACH) * self.lattice.readings;
        let [read_columns, read_rows] = [columns, rows].map(|nodes| {
            Indices::covering(nodes.0.iter().map(first_reading), gaussian.len() as i64)
        });
        let place = |node| read_columns.place_of(first_reading(node));
        let firsts: Vec<_> = columns.0.iter().map(place).collect();

        // Each row of readings, blurred from west to east.
        let mut lines = Vec::with_capacity(read_rows.0.len() * firsts.len());
        let rows_at_once = READINGS_AT_ONCE.div_ceil(read_columns.0.len());
        for strip in read_rows.0.chunks(rows_at_once) {
            for row in self
                .readings(&read_columns.0, strip)
                .chunks(read_columns.0.len())
            {
                lines.extend(
                    firsts
                        .iter()
                        .map(|&first| weighted_sum(&gaussian, &row[first..])),
                );
            }
        }

        let mut nodes = vec![0.0; rows.0.len() * firsts.len()];
        for (sums, row) in nodes.chunks_mut(firsts.len()).zip(&rows.0) {
            let first = read_rows.place_of(first_reading(row));
            for (weight, line) in gaussian.iter().zip(lines.chunks(firsts.len()).skip(first)) {
                for (sum, value) in sums.iter_mut().zip(line) {
                    *sum += weight * value;
                }
            }
        }
        nodes
    }

    fn readings(&self, columns: &[i64], rows: &[i64]) -> Vec<f32> {
        let coordinate = |&reading: &i64| (reading as f64 + 0.5) * self.lattice.spacing();
        let positions = Positions {
            axes: [columns, rows].map(|axis| axis.iter().map(coordinate).collect()),
            is_grid: true,
        };
        self.of.program.at(&positions, self.context)
    }
}

/// In two sums side by side, which is twice as quick. The weights are even in number.
fn weighted_sum(weights: &[f64], values: &[f32]) -> f64 {
    let mut sums = [0.0; 2];
    for (weights, values) in weights.chunks_exact(2).zip(values.chunks_exact(2)) {
        sums[0] += weights[0] * f64::from(values[0]);
        sums[1] += weights[1] * f64::from(values[1]);
    }
    sums[0] + sums[1]
}

/// Some places along one axis of a lattice, in order, with gaps where none is needed.
struct Indices(Vec<i64>);

impl Indices {
    /// The runs of one length that start at each of `firsts`.
    fn covering(firsts: impl Iterator<Item = i64>, length: i64) -> Self {
        let mut firsts: Vec<_> = firsts.collect();
        firsts.sort_unstable();

        let mut all = Vec::new();
        let mut end = i64::MIN;
        for first in firsts {
            all.extend(first.max(end)..first + length);
            end = first + length;
        }
        Self(all)
    }

    fn place_of(&self, index: i64) -> usize {
        self.0.partition_point(|&earlier| earlier < index)
    }
}
