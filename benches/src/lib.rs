//! The work that every library is given, and how it is timed.

use std::hint::black_box;
use std::time::{Duration, Instant};

pub const OCTAVES: usize = 8;
/// Of the first octave, in samples.
pub const WAVELENGTH: f32 = 1024.0;
pub const SIDE: usize = 1024;
/// In degrees.
pub const TURN: f32 = 30.0;
/// In samples.
pub const PUSH: f32 = 200.0;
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
    /// Perlin fBm on a [`SIDE`]² grid, with this wavelength and octaves down to two samples.
    Short(u32),
    /// Perlin fBm on that grid, turned by [`TURN`].
    Rotated,
    /// Perlin fBm on that grid, pushed up to [`PUSH`] by one octave of noise.
    Warped,
    /// fBm at scattered points in this many dimensions.
    Points(Basis, usize),
    /// 2D Perlin fBm, one call a point.
    Single,
}

pub const WORKS: [Work; 14] = [
    Work::Grid(Fractal::Fbm, 1024),
    Work::Grid(Fractal::Fbm, 129),
    Work::Grid(Fractal::Fbm, 4096),
    Work::Grid(Fractal::Ridged, 1024),
    Work::Grid(Fractal::Billow, 1024),
    Work::Short(128),
    Work::Short(16),
    Work::Rotated,
    Work::Warped,
    Work::Points(Basis::Perlin, 2),
    Work::Points(Basis::Simplex, 2),
    Work::Points(Basis::Cellular, 2),
    Work::Points(Basis::Perlin, 3),
    Work::Single,
];

impl Work {
    /// If it is a grid.
    pub fn side(self) -> Option<usize> {
        match self {
            Self::Grid(_, side) => Some(side),
            Self::Short(_) | Self::Rotated | Self::Warped => Some(SIDE),
            Self::Points(..) | Self::Single => None,
        }
    }

    pub fn samples(self) -> usize {
        self.side().map_or(POINTS, |side| side * side)
    }

    pub fn wavelength(self) -> f32 {
        match self {
            Self::Short(wavelength) => wavelength as f32,
            _ => WAVELENGTH,
        }
    }

    pub fn octaves(self) -> usize {
        match self {
            Self::Short(wavelength) => wavelength.ilog2() as usize,
            _ => OCTAVES,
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

/// A job for a library that takes one point at a time. The largest grid is left out, since it would
/// take seconds a round, and so are the moved ones.
pub fn point_by_point(work: Work, sample: impl Fn([f32; 3]) -> f32 + 'static) -> Option<Job> {
    let [xs, ys, zs] = scattered();
    match (work, work.side()) {
        (Work::Grid(_, 4096) | Work::Rotated | Work::Warped, _) => None,
        (_, Some(side)) => Some(Box::new(move |out| {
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
