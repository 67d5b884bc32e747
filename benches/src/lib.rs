//! The work that every library is given, and how it is timed.

use std::hint::black_box;
use std::time::{Duration, Instant};

pub const OCTAVES: usize = 8;
/// Of the first octave, in samples.
pub const WAVELENGTH: f32 = 1024.0;
pub const POINTS: usize = 1 << 16;
/// How far from the origin the scattered points lie, in samples.
pub const REACH: f32 = 32768.0;

/// Long enough to outlast a cold start.
const TIME_A_JOB: Duration = Duration::from_millis(40);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fractal {
    Fbm,
    Ridged,
    Billow,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Basis {
    Perlin,
    Simplex,
    Cellular,
}

#[derive(Clone, Copy, Debug)]
pub enum Work {
    /// 2D Perlin noise on a square of this side.
    Grid(Fractal, usize),
    /// fBm at scattered points in this many dimensions.
    Points(Basis, usize),
    /// 2D Perlin fBm, one call a point.
    Single,
}

pub const WORKS: [Work; 10] = [
    Work::Grid(Fractal::Fbm, 1024),
    Work::Grid(Fractal::Fbm, 129),
    Work::Grid(Fractal::Fbm, 4096),
    Work::Grid(Fractal::Ridged, 1024),
    Work::Grid(Fractal::Billow, 1024),
    Work::Points(Basis::Perlin, 2),
    Work::Points(Basis::Simplex, 2),
    Work::Points(Basis::Cellular, 2),
    Work::Points(Basis::Perlin, 3),
    Work::Single,
];

impl Work {
    pub fn samples(self) -> usize {
        if let Self::Grid(_, side) = self {
            side * side
        } else {
            POINTS
        }
    }
}

/// Fills its argument with one library's answer.
pub type Job = Box<dyn FnMut(&mut [f32])>;

/// The same scattered x, y and z for everyone.
pub fn scattered() -> [Vec<f32>; 3] {
    // A linear congruential generator.
    let mut state = 1u64;
    let mut next = move || {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        // The top 24 bits, which an f32 holds exactly.
        (state >> 40) as f32 / 256.0 - REACH
    };
    [(); 3].map(|()| (0..POINTS).map(|_| next()).collect())
}

/// Seconds a call: the median over as many calls as fit in [`TIME_A_JOB`].
pub fn time(job: &mut Job, out: &mut [f32]) -> f64 {
    out.fill(0.0);

    let start = Instant::now();
    let mut calls = Vec::new();
    while start.elapsed() < TIME_A_JOB {
        let call = Instant::now();
        job(black_box(out));
        calls.push(call.elapsed());
    }

    assert!(
        out[out.len() - 9..].iter().any(|&value| value != 0.0),
        "the job did not fill its output"
    );

    calls.sort();
    calls[calls.len() / 2].as_secs_f64()
}

/// A job for a library that takes one point at a time. The largest grid is left out: it would take
/// seconds a round.
pub fn point_by_point(work: Work, sample: impl Fn([f32; 3]) -> f32 + 'static) -> Option<Job> {
    let [xs, ys, zs] = scattered();
    match work {
        Work::Grid(_, 4096) => None,
        Work::Grid(_, side) => Some(Box::new(move |out| {
            for (y, row) in out.chunks_mut(side).enumerate() {
                for (x, out) in row.iter_mut().enumerate() {
                    *out = sample([x as f32, y as f32, 0.0]);
                }
            }
        })),
        _ => Some(Box::new(move |out| {
            for i in 0..POINTS {
                out[i] = sample([xs[i], ys[i], zs[i]]);
            }
        })),
    }
}
