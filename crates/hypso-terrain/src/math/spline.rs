//! A smooth curve through a designer's points.

use super::TINY;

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

    pub(crate) fn at(&self, input: f32) -> f32 {
        let x = f64::from(input);
        let after = self.knots.partition_point(|knot| knot.input <= x);

        let output = if after == 0 {
            self.beyond(self.knots[0], x)
        } else if after == self.knots.len() {
            self.beyond(self.knots[after - 1], x)
        } else {
            between(self.knots[after - 1], self.knots[after], x)
        };
        output as f32
    }

    fn beyond(&self, end: Knot, x: f64) -> f64 {
        let slope = if self.extends { end.slope } else { 0.0 };
        end.output + (x - end.input) * slope
    }
}

fn between(left: Knot, right: Knot, x: f64) -> f64 {
    let run = right.input - left.input;
    let rise = right.output - left.output;
    let t = (x - left.input) / run;

    let bulge = (left.slope * run - rise) * (1.0 - t) - (right.slope * run - rise) * t;
    left.output + t * rise + t * (1.0 - t) * bulge
}
