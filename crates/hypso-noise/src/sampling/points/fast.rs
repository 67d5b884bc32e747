//! The fast path for points of the usual noises: the hashed lattice in 2D or 3D, near the origin.
//!
//! It takes the same steps as the general path, but all in one loop.

use fearless_simd::prelude::*;

use crate::MAX_DIMS;
use crate::basis::{Basis, Term, cellular, interpolated, simplex};
use crate::cells::{AxisPosition, Coordinates, EvenOdd, InCell, Interpolation, NearPlanes};
use crate::fractal::{Fractal, Total};
use crate::lattice::LatticeView;
use crate::plan::{FastPoints, Plan};
use crate::simd::{Floats, lanes, load_some, splat, vectorized};

/// How many vectors Perlin noise locates ahead of the one that it samples.
const LEAD: usize = 4;

/// Which noise a kernel is compiled for.
#[derive(Clone, Copy)]
struct Kernel {
    basis: Basis,
    dims: usize,
}

/// Runs `$body` with `$kernel` as a constant. There is an arm for each noise that
/// [`FastPoints::for_plan`] accepts.
macro_rules! with_kernel {
    ($simd:expr, $plan:expr, $kernel:ident, $body:expr) => {
        match ($plan.basis, $plan.dims) {
            (Basis::Perlin, 2) => with_kernel!(@arm Perlin 2, $simd, $kernel, $body),
            (Basis::Perlin, _) => with_kernel!(@arm Perlin 3, $simd, $kernel, $body),
            (Basis::Simplex, 2) => with_kernel!(@arm Simplex 2, $simd, $kernel, $body),
            (Basis::Simplex, _) => with_kernel!(@arm Simplex 3, $simd, $kernel, $body),
            _ => with_kernel!(@arm Cellular 2, $simd, $kernel, $body),
        }
    };
    (@arm $basis:ident $dims:literal, $simd:expr, $kernel:ident, $body:expr) => {
        vectorized!($simd, {
            let $kernel = Kernel {
                basis: Basis::$basis,
                dims: $dims,
            };
            $body
        })
    };
}

/// One point, with an octave in each lane.
pub(super) fn single<S: Simd>(
    simd: S,
    plan: &Plan,
    fast: &FastPoints,
    point: [f64; MAX_DIMS],
) -> f32 {
    let summation = &plan.summation;
    with_kernel!(simd, plan, kernel, {
        let mut total = summation.begin(simd);

        for (chunk, octaves) in plan.octaves.chunks(lanes::<S>()).enumerate() {
            let first = chunk * lanes::<S>();
            let mut planes = [fast.axes[0].octaves.near(simd, 0, first); 3];
            let mut coordinates = [EvenOdd::splat(simd, point[0]); 3];
            for axis in 1..kernel.dims {
                planes[axis] = fast.axes[axis].octaves.near(simd, axis, first);
                coordinates[axis] = EvenOdd::splat(simd, point[axis]);
            }

            let gains = load_some(simd, &fast.gains[first..]);
            let at = kernel.locate(simd, &planes, coordinates);
            let terms = kernel.sample(simd, &at, summation.in_parts.then_some(gains));

            for lane in 0..octaves.len() {
                let term = terms.lane(simd, lane);
                summation.add_term(summation.fractal, &mut total, &term, octaves[lane].gain);
            }
        }
        summation.finish(total)[0]
    })
}

/// Adds every octave to the totals, of which there is one for each vector of the axes.
pub(super) fn sum_octaves<S: Simd>(
    simd: S,
    plan: &Plan,
    axes: &[Coordinates<S>],
    totals: &mut [Total<S>],
) {
    // Plain fBm gets kernels of its own, with no branch on the fractal.
    match plan.summation.fractal {
        Fractal::Fbm => with_kernel!(simd, plan, kernel, {
            kernel.sum(simd, plan, Fractal::Fbm, axes, totals);
        }),
        fractal => with_kernel!(simd, plan, kernel, {
            kernel.sum(simd, plan, fractal, axes, totals);
        }),
    }
}

impl Kernel {
    #[inline(always)]
    fn sum<S: Simd>(
        self,
        simd: S,
        plan: &Plan,
        fractal: Fractal,
        axes: &[Coordinates<S>],
        totals: &mut [Total<S>],
    ) {
        let summation = plan.summation;
        let count = totals.len();
        let xs = &axes[0].vectors[..count];
        let ys = &axes[1].vectors[..count];
        let zs = &axes[self.dims - 1].vectors[..count];
        let mut waiting = [[InCell::new(&AxisPosition::zero(simd)); 3]; LEAD];

        for octave in &plan.octaves {
            let gain = octave.gain;
            let parts_gain = (fractal == Fractal::Fbm).then_some(splat(simd, gain));
            let planes = [
                NearPlanes::new(simd, &octave.planes[0]),
                NearPlanes::new(simd, &octave.planes[1]),
                NearPlanes::new(simd, &octave.planes[2]),
            ];

            // Perlin's chain of work is the longest, so its two halves are kept further apart.
            if self.basis == Basis::Perlin {
                for i in 0..count + LEAD {
                    let slot = &mut waiting[i % LEAD];
                    if i >= LEAD {
                        let mut at = [slot[0].position(), slot[1].position(), slot[2].position()];
                        at[1].fade = Interpolation::Quintic.fade(simd, at[1].fraction);
                        let term = self.sample(simd, &at, parts_gain);
                        summation.add_term(fractal, &mut totals[i - LEAD], &term, gain);
                    }
                    if i < count {
                        let mut at = self.locate(simd, &planes, [xs[i], ys[i], zs[i]]);
                        // y is blended last, so its fade can wait until the corners are hashed.
                        at[1].fade = at[1].fraction;
                        for axis in 0..self.dims {
                            slot[axis] = InCell::new(&at[axis]);
                        }
                    }
                }
                continue;
            }

            // Each vector is located while the one before it is sampled, so that the processor has
            // two short chains of work and not one long one.
            let mut at = self.locate(simd, &planes, [xs[0], ys[0], zs[0]]);
            for i in 1..count {
                let next = self.locate(simd, &planes, [xs[i], ys[i], zs[i]]);
                let total = &mut totals[i - 1];
                summation.add_term(fractal, total, &self.sample(simd, &at, parts_gain), gain);
                at = next;
            }
            let total = &mut totals[count - 1];
            summation.add_term(fractal, total, &self.sample(simd, &at, parts_gain), gain);
        }
    }

    #[inline(always)]
    fn locate<S: Simd>(
        self,
        simd: S,
        planes: &[NearPlanes<S>; 3],
        point: [EvenOdd<S>; 3],
    ) -> [AxisPosition<S>; 3] {
        let mut at = [AxisPosition::zero(simd); 3];
        for axis in 0..self.dims {
            at[axis] = planes[axis].hashed_along(axis).locate(simd, point[axis]);
            at[axis].fade = Interpolation::Quintic.fade(simd, at[axis].fraction);
        }
        at
    }

    #[inline(always)]
    fn sample<S: Simd>(
        self,
        simd: S,
        at: &[AxisPosition<S>; 3],
        parts_gain: Option<Floats<S>>,
    ) -> Term<S> {
        let lattice = LatticeView::hashed(self.dims);
        let at = &[&at[0], &at[1], &at[2], &at[2]];
        match self.basis {
            Basis::Perlin => interpolated::term::<S, true>(simd, lattice, at, parts_gain),
            Basis::Simplex => Term::Whole(simplex::sample::<S, false>(simd, lattice, at).value),
            basis => Term::Whole(cellular::sample::<S, false>(simd, basis, lattice, at).value),
        }
    }
}
