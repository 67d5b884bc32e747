//! A smooth curve through a designer's points.

use super::{TINY, Vectors, bounded};

/// The inputs that are taken together. Neighbours mostly lie between the same knots.
const CHUNK: usize = 64;
/// Where a chunk spans more pieces than this, each input finds its own.
const MOST_PIECES: usize = 6;

#[derive(Clone, Copy, Debug)]
struct Knot {
    input: f64,
    output: f64,
    slope: f64,
}

/// A cubic through points that never overshoots them (the slopes are Fritsch and Butland's).
#[derive(Clone, Debug)]
pub(crate) struct Spline {
    /// At least two, in order.
    knots: Vec<Knot>,
    /// Whether it goes on straight beyond its ends. If not, it is level there.
    extends: bool,
}

impl Spline {
    /// The error is an input that is given twice.
    pub(crate) fn new(mut points: Vec<[f64; 2]>, extends: bool) -> Result<Self, f64> {
        points.sort_by(|a, b| a[0].total_cmp(&b[0]));

        let mut secants = Vec::new();
        for pair in points.windows(2) {
            let run = pair[1][0] - pair[0][0];
            if run < TINY {
                return Err(pair[0][0]);
            }
            secants.push((pair[1][1] - pair[0][1]) / run);
        }

        let mut knots = Vec::new();
        for (i, &[input, output]) in points.iter().enumerate() {
            let before = secants[i.saturating_sub(1)];
            let after = secants[i.min(secants.len() - 1)];
            let is_turn = before * after <= 0.0;
            let slope = if is_turn {
                0.0
            } else {
                2.0 * before * after / (before + after)
            };
            knots.push(Knot {
                input,
                output,
                slope,
            });
        }

        Ok(Self { knots, extends })
    }

    /// Writes its value at each input.
    pub(crate) fn fill(&self, vectors: Vectors, inputs: &[f32], out: &mut [f32]) {
        vectors.run(
            #[inline(always)]
            || {
                for (inputs, out) in inputs.chunks(CHUNK).zip(out.chunks_mut(CHUNK)) {
                    self.fill_chunk(inputs, out);
                }
            },
        );
    }

    #[inline(always)]
    fn fill_chunk(&self, inputs: &[f32], out: &mut [f32]) {
        let [first, last] = extremes(inputs).map(|input| self.piece_of(input));
        if last - first >= MOST_PIECES {
            for (input, out) in inputs.chunks(1).zip(out.chunks_mut(1)) {
                self.fill_piece(self.piece_of(input[0]), input, out);
            }
            return;
        }

        for piece in first..last + 1 {
            self.fill_piece(piece, inputs, out);
        }
    }

    /// How many knots lie at or before an input.
    #[inline]
    fn piece_of(&self, input: f32) -> usize {
        let x = f64::from(input);
        self.knots.partition_point(|knot| knot.input <= x)
    }

    /// Writes one piece's value for each input that does not lie before the piece.
    #[inline(always)]
    fn fill_piece(&self, piece: usize, inputs: &[f32], out: &mut [f32]) {
        let left = self.knots[piece.saturating_sub(1)];
        let start = if piece == 0 { f64::MIN } else { left.input };

        if piece > 0
            && let Some(&right) = self.knots.get(piece)
        {
            fill_from(start, inputs, out, |x| between(left, right, x));
        } else {
            let slope = if self.extends { left.slope } else { 0.0 };
            fill_from(start, inputs, out, |x| {
                left.output + (x - left.input) * slope
            });
        }
    }
}

#[inline(always)]
fn fill_from(start: f64, inputs: &[f32], out: &mut [f32], value: impl Fn(f64) -> f64) {
    for (&input, out) in inputs.iter().zip(out) {
        let x = f64::from(input);
        let value = bounded(value(x) as f32);
        *out = if x >= start { value } else { *out };
    }
}

/// The least and the greatest. They are compared as whole numbers, which the compiler vectorises.
#[inline(always)]
fn extremes(values: &[f32]) -> [f32; 2] {
    let flip_negative = |bits: i32| bits ^ ((bits >> 31) & i32::MAX);

    let mut least = i32::MAX;
    let mut greatest = i32::MIN;
    for value in values {
        let order = flip_negative(value.to_bits().cast_signed());
        least = least.min(order);
        greatest = greatest.max(order);
    }
    [least, greatest].map(|order| f32::from_bits(flip_negative(order).cast_unsigned()))
}

#[inline(always)]
fn between(left: Knot, right: Knot, x: f64) -> f64 {
    let run = right.input - left.input;
    let rise = right.output - left.output;
    let t = (x - left.input) / run;

    let bulge = (left.slope * run - rise) * (1.0 - t) - (right.slope * run - rise) * t;
    left.output + t * rise + t * (1.0 - t) * bulge
}
