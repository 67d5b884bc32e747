//! The curves that reshape values. None calls the platform's mathematics, which differs between systems.

/// Values that differ by less than this count as the same.
pub(crate) const TINY: f64 = 1e-9;

/// 0 at `from` and 1 at `to`, level at both. If they are the same, a step.
pub(crate) fn smoothstep(from: f64, to: f64) -> impl Fn(f32) -> f32 + Copy + use<> {
    let is_step = (to - from).abs() < TINY;
    let (from, scale) = (
        from as f32,
        if is_step {
            0.0
        } else {
            (1.0 / (to - from)) as f32
        },
    );
    move |value| {
        let t = if is_step {
            f32::from(value >= from)
        } else {
            ((value - from) * scale).clamp(0.0, 1.0)
        };
        t * t * (3.0 - 2.0 * t)
    }
}

/// [`smoothstep`] of the angle of a gradient, in degrees.
pub(crate) fn slope_mask(from: f64, to: f64) -> impl Fn([f32; 2]) -> f32 + use<> {
    let (step, tangent) = (smoothstep(from, to), |degrees: f64| {
        libm::tan(degrees.to_radians()) as f32
    });
    let (gentlest, steepest) = (tangent(from.min(to)), tangent(from.max(to)));
    move |[east, south]| match (east * east + south * south).sqrt() {
        // Most ground is outside the range, and is spared the arc tangent.
        rise if rise < gentlest => step(-1.0),
        rise if rise > steepest => step(91.0),
        rise => step(libm::atanf(rise).to_degrees()),
    }
}

/// `|value|` to a power, with the sign of `value`.
pub(crate) fn power(value: f32, exponent: f32) -> f32 {
    let size = value.abs();
    let raised = match exponent {
        1.0 => size,
        1.5 => size * size.sqrt(),
        2.0 => size * size,
        3.0 => size * size * size,
        _ => libm::powf(size, exponent),
    };
    raised.copysign(value)
}

/// The greater of two values, rounded where they are within `smoothing` of each other.
pub(crate) fn smooth_max(a: f32, b: f32, smoothing: f32) -> f32 {
    let overlap = (smoothing - (a - b).abs()).max(0.0);
    a.max(b) + overlap * overlap / (4.0 * smoothing).max(f32::MIN_POSITIVE)
}

/// Ledges at the multiples of `step` from `offset`, with a cliff halfway between each two.
pub(crate) fn terrace(step: f64, offset: f64, sharpness: f64) -> impl Fn(f32) -> f32 + use<> {
    let half_cliff = 0.5 - 0.49 * sharpness;
    let (cliff, share) = (
        smoothstep(0.5 - half_cliff, 0.5 + half_cliff),
        sharpness * (2.0 - sharpness),
    );
    move |height| {
        let steps = (f64::from(height) - offset) / step;
        let part = steps - steps.floor();
        (f64::from(height) + (f64::from(cliff(part as f32)) - part) * share * step) as f32
    }
}

/// A cubic through points that never overshoots them (the slopes are Fritsch and Butland's).
#[derive(Clone, Debug)]
pub(crate) struct Spline {
    /// Input, output and slope.
    knots: Vec<[f64; 3]>,
}

impl Spline {
    /// It is level beyond its ends, or with `extend` goes on straight. The error is an input that is given twice.
    pub(crate) fn new(points: &[[f64; 2]], extend: bool) -> Result<Self, f64> {
        let mut points = points.to_vec();
        points.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let secant = |pair: &[[f64; 2]]| {
            let run = pair[1][0] - pair[0][0];
            if run < TINY {
                Err(pair[0][0])
            } else {
                Ok((pair[1][1] - pair[0][1]) / run)
            }
        };
        let secants = points
            .windows(2)
            .map(secant)
            .collect::<Result<Vec<_>, _>>()?;
        let knot = |(i, point): (usize, &[f64; 2])| {
            let (before, after) = (secants[i.max(1) - 1], secants[i.min(secants.len() - 1)]);
            [
                point[0],
                point[1],
                if before * after > 0.0 {
                    2.0 * before * after / (before + after)
                } else {
                    0.0
                },
            ]
        };
        let mut knots: Vec<_> = points.iter().enumerate().map(knot).collect();
        for (at, end, outward) in [
            (0, knots[0], -1.0),
            (knots.len() + 1, knots[knots.len() - 1], 1.0),
        ] {
            // An outer knot holds only the slope to go on with.
            knots.insert(
                at,
                [
                    outward * f64::INFINITY,
                    0.0,
                    if extend { end[2] } else { 0.0 },
                ],
            );
        }
        Ok(Self { knots })
    }

    pub(crate) fn at(&self, input: f32) -> f32 {
        let x = f64::from(input);
        let after = self
            .knots
            .partition_point(|knot| knot[0] <= x)
            .clamp(1, self.knots.len() - 1);
        let ([x0, y0, slope0], [x1, y1, slope1]) = (self.knots[after - 1], self.knots[after]);
        (if x0.is_infinite() {
            y1 + (x - x1) * slope0
        } else if x1.is_infinite() {
            y0 + (x - x0) * slope1
        } else {
            let (run, rise, t) = (x1 - x0, y1 - y0, (x - x0) / (x1 - x0));
            y0 + t * rise
                + t * (1.0 - t) * ((slope0 * run - rise) * (1.0 - t) - (slope1 * run - rise) * t)
        }) as f32
    }
}
