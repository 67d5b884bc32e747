//! Noise in any of its numbers of dimensions.

use std::array;

use hypso::noise::{self, Basis, Fractal};
use numpy::{PyReadonlyArray1, PyReadwriteArray1};
use pyo3::prelude::*;

use crate::errors::{choose, value_error};
use crate::work::{Stop, interruptibly};

/// The values between two looks at whether to stop.
const BATCH: usize = 1 << 18;

const BASES: [(&str, Basis); 8] = [
    ("white", Basis::White),
    ("value", Basis::Value),
    ("smoothed_value", Basis::SmoothedValue),
    ("perlin", Basis::Perlin),
    ("simplex", Basis::Simplex),
    ("cellular", Basis::Cellular),
    ("cellular_edge", Basis::CellularEdge),
    ("cellular_value", Basis::CellularValue),
];
const FRACTALS: [(&str, Fractal); 6] = [
    ("fbm", Fractal::Fbm),
    ("billow", Fractal::Billow),
    ("ridged", Fractal::Ridged),
    ("ridged_multi", Fractal::RidgedMulti),
    ("hybrid_multi", Fractal::HybridMulti),
    ("slope_damped", Fractal::SlopeDamped),
];

/// The package's `Noise`.
#[derive(FromPyObject)]
struct Settings {
    dimensions: i64,
    seed: u64,
    basis: String,
    fractal: String,
    wavelength: f64,
    octaves: u32,
    persistence: f64,
    lacunarity: f64,
    period: Option<Vec<Option<f64>>>,
}

impl Settings {
    fn build<const N: usize>(&self) -> PyResult<Box<dyn AnyNoise>> {
        let period = self.period.clone().unwrap_or(vec![None; N]).try_into();
        let period = period.map_err(|_| value_error(format!("`period` needs {N} entries")))?;

        let noise = noise::Noise::<N>::builder()
            .seed(self.seed)
            .basis(choose("basis", &self.basis, &BASES)?)
            .fractal(choose("fractal", &self.fractal, &FRACTALS)?)
            .wavelength(self.wavelength)
            .octaves(self.octaves)
            .persistence(self.persistence)
            .lacunarity(self.lacunarity)
            .period(period)
            .build();
        Ok(Box::new(noise.map_err(value_error)?))
    }
}

/// The package sees to it that there are as many axes as dimensions, and that their lengths suit.
trait AnyNoise: Send + Sync {
    fn points(&self, axes: &[&[f64]], out: &mut [f32], stop: &Stop);
    fn grid(&self, axes: &[&[f64]], out: &mut [f32], stop: &Stop);
}

impl<const N: usize> AnyNoise for noise::Noise<N> {
    fn points(&self, axes: &[&[f64]], out: &mut [f32], stop: &Stop) {
        let batches = out.chunks_mut(BATCH).enumerate();
        for (index, out) in batches.take_while(|_| !stop.is_set()) {
            let coordinates = array::from_fn(|axis| &axes[axis][index * BATCH..][..out.len()]);
            self.sample_points(coordinates, out);
        }
    }

    fn grid(&self, axes: &[&[f64]], out: &mut [f32], stop: &Stop) {
        let slice_length = out.len() / axes[N - 1].len();
        let slices = (BATCH / slice_length).max(1);

        let batches = out
            .chunks_mut(slices * slice_length)
            .zip(axes[N - 1].chunks(slices));
        for (out, last_axis) in batches.take_while(|_| !stop.is_set()) {
            let mut axes: [&[f64]; N] = array::from_fn(|axis| axes[axis]);
            axes[N - 1] = last_axis;
            self.sample_axes(axes, out);
        }
    }
}

#[pyclass(frozen, module = "hypso._native")]
pub(crate) struct Noise(Box<dyn AnyNoise>);

#[pymethods]
impl Noise {
    #[new]
    fn new(settings: Settings) -> PyResult<Self> {
        let noise = match settings.dimensions {
            1 => settings.build::<1>(),
            2 => settings.build::<2>(),
            3 => settings.build::<3>(),
            4 => settings.build::<4>(),
            other => Err(value_error(format!(
                "noise has 1 to 4 dimensions, not {other}"
            ))),
        };
        noise.map(Self)
    }

    fn fill(
        &self,
        axes: Vec<PyReadonlyArray1<'_, f64>>,
        is_grid: bool,
        mut out: PyReadwriteArray1<'_, f32>,
    ) -> PyResult<()> {
        let py = out.py();
        let out = out.as_slice_mut()?;
        let axes: Result<Vec<_>, _> = axes.iter().map(|axis| axis.as_slice()).collect();
        let axes = axes?;

        interruptibly(py, 1, |stop| {
            match is_grid {
                _ if out.is_empty() => {}
                true => self.0.grid(&axes, out, stop),
                false => self.0.points(&axes, out, stop),
            }
            Ok(())
        })
    }
}
