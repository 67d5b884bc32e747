//! The constants that a noise's parameters come to. The builder writes them, and sampling reads
//! them.

use std::sync::{Arc, OnceLock};

use crate::basis::Basis;
use crate::cells::{BasisNeeds, Interpolation, LatticePlanes, Matrix, PlanesByOctave};
use crate::fractal::Summation;
use crate::lattice::{LatticeView, Table};
use crate::simd::Backend;
use crate::{MAX_DIMS, MAX_OCTAVES};

/// A noise less its `N`, so that the kernels are compiled once, here, and not in every crate that
/// uses them.
#[derive(Clone, Debug)]
pub(crate) struct Plan {
    pub dims: usize,
    pub basis: Basis,
    pub needs: BasisNeeds,
    pub table: Option<Table>,
    pub rotation: Matrix,
    /// From a position to the lattice's axes, if they differ.
    pub placement: Option<Matrix>,
    pub octaves: Vec<Octave>,
    pub summation: Summation,
    pub backend: Backend,
    /// What one octave adds on average, for a gain of 1. It is measured when detail is first
    /// dropped.
    pub mean_term: OnceLock<f32>,
    pub fast_points: Option<Arc<FastPoints>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Octave {
    pub gain: f32,
    /// Cells a unit, along the rotated axes.
    pub frequencies: [f64; MAX_DIMS],
    pub planes: [LatticePlanes; MAX_DIMS],
}

impl Plan {
    pub(crate) fn lattice(&self) -> LatticeView<'_> {
        LatticeView {
            dims: self.dims,
            table: self.table.as_ref().map(|table| &*table.0),
        }
    }
}

/// What the fast path for points needs. Only the usual noises have one.
#[derive(Debug)]
pub(crate) struct FastPoints {
    pub axes: Vec<FastAxis>,
    pub gains: [f32; MAX_OCTAVES],
}

#[derive(Debug)]
pub(crate) struct FastAxis {
    /// The last octave's planes, which leave the vectors' reach soonest.
    finest: LatticePlanes,
    pub octaves: PlanesByOctave,
}

impl FastPoints {
    pub(crate) fn for_plan(plan: &Plan) -> Option<Self> {
        let has_kernel = matches!(
            (plan.basis, plan.dims),
            (Basis::Perlin | Basis::Simplex, 2 | 3) | (Basis::Cellular, 2)
        );
        let has_usual_curve = matches!(
            plan.needs.interpolation,
            None | Some(Interpolation::Quintic)
        );
        if !has_kernel || !has_usual_curve || plan.table.is_some() {
            return None;
        }

        let finest = plan.octaves.last()?;
        let along = |axis: usize| FastAxis {
            finest: finest.planes[axis],
            octaves: PlanesByOctave::new(plan.octaves.iter().map(|octave| octave.planes[axis])),
        };
        let axes = (0..plan.dims).map(along).collect();

        let mut gains = [0.0; MAX_OCTAVES];
        for (gain, octave) in gains.iter_mut().zip(&plan.octaves) {
            *gain = octave.gain;
        }
        Some(Self { axes, gains })
    }

    /// `reach` is the greatest magnitude along each axis.
    #[inline]
    pub(crate) fn serves(&self, reach: [f64; MAX_DIMS]) -> bool {
        self.axes
            .iter()
            .zip(reach)
            .all(|(axis, reach)| axis.finest.is_near(reach))
    }
}
