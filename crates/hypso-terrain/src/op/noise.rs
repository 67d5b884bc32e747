//! Noise and gullies.

use hypso_noise::{
    Basis, BuildError, Fractal, Ground, Gullies, Interpolation, Lattice, Noise, SimdLevel,
};

use super::inputs::Inputs;
use super::parameters::{Exact, Keyed};
use crate::math::Positions;

/// A gully and its crest are one wavelength, where a cell of noise is half of one. So gullies are
/// dropped this much sooner.
const GULLY_DETAIL: f64 = 1.5;

/// All that decides a noise. Most of it is as in the config's `Noise`.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct NoiseSpec {
    pub seed: u64,
    pub wavelength: Exact<f64>,
    pub octaves: u32,
    pub basis: Basis,
    pub fractal: Fractal,
    pub interpolation: Interpolation,
    pub has_table: bool,
    pub persistence: Exact<f64>,
    pub lacunarity: Exact<f64>,
    pub stretch: Exact<[f64; 2]>,
    pub rotation: Exact<f64>,
    pub period: Option<Exact<[f64; 2]>>,
    pub slice: Vec<Exact<f64>>,
    pub tilt: bool,
    /// Features smaller than this many metres are always left out.
    pub detail: Exact<f64>,
    /// How many metres of the world one unit of the positions may span.
    pub magnification: Exact<f64>,
    pub simd_limit: Option<SimdLevel>,
}

impl NoiseSpec {
    /// Perlin fBm with nothing else set.
    pub(crate) fn plain(seed: u64, wavelength: f64, octaves: u32) -> Self {
        Self {
            seed,
            wavelength: Exact(wavelength),
            octaves,
            basis: Basis::Perlin,
            fractal: Fractal::Fbm,
            interpolation: Interpolation::Quintic,
            has_table: false,
            persistence: Exact(0.5),
            lacunarity: Exact(2.0),
            stretch: Exact([1.0, 1.0]),
            rotation: Exact(0.0),
            period: None,
            slice: Vec::new(),
            tilt: false,
            detail: Exact(0.0),
            magnification: Exact(1.0),
            simd_limit: None,
        }
    }

    fn build<const N: usize>(&self) -> Result<Noise<N>, BuildError> {
        let stretch = |axis: usize| self.stretch.0.get(axis).copied().unwrap_or(1.0);
        let period = |axis: usize| self.period?.0.get(axis).copied();
        let lattice = if self.has_table {
            Lattice::Table
        } else {
            Lattice::Hashed
        };

        let mut builder = Noise::builder()
            .seed(self.seed)
            .basis(self.basis)
            .fractal(self.fractal)
            .interpolation(self.interpolation)
            .lattice(lattice)
            .wavelength(self.wavelength.0)
            .octaves(self.octaves)
            .persistence(self.persistence.0)
            .lacunarity(self.lacunarity.0)
            .stretch(std::array::from_fn(stretch))
            .period(std::array::from_fn(period))
            .rotate(0, 1, self.rotation.0);
        if self.tilt {
            builder = builder.tilt();
        }
        if let Some(limit) = self.simd_limit {
            builder = builder.simd_limit(limit);
        }

        let noise = builder.build()?;
        Ok(self
            .without_detail_below(&noise, self.detail.0)
            .unwrap_or(noise))
    }

    /// `None` if no detail is to be dropped.
    fn without_detail_below<const N: usize>(
        &self,
        noise: &Noise<N>,
        metres: f64,
    ) -> Option<Noise<N>> {
        let units = metres / self.magnification.0;
        (units > 0.0).then(|| noise.without_detail_below(units))
    }

    fn sample<const N: usize>(
        &self,
        noise: &Noise<N>,
        at: &Positions,
        detail: f64,
        out: &mut [f32],
    ) {
        let coarse = self.without_detail_below(noise, detail);
        let noise = coarse.as_ref().unwrap_or(noise);

        let repeats = if at.is_grid { 1 } else { out.len() };
        let slice: Vec<_> = self
            .slice
            .iter()
            .map(|place| vec![place.0; repeats])
            .collect();
        let axes = std::array::from_fn(|axis| match axis {
            0 | 1 => at.axes[axis].as_slice(),
            _ => slice[axis - 2].as_slice(),
        });

        if at.is_grid {
            noise.sample_axes(axes, out)
        } else {
            noise.sample_points(axes, out)
        }
    }
}

/// A noise, by its number of dimensions.
enum AnyNoise {
    Two(Noise<2>),
    Three(Noise<3>),
    Four(Noise<4>),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct NoiseOp(Keyed<NoiseSpec, AnyNoise>);

impl NoiseOp {
    pub(crate) fn new(spec: NoiseSpec) -> Result<Self, BuildError> {
        let noise = Keyed::make(spec, |spec| match spec.slice.len() {
            0 => spec.build().map(AnyNoise::Two),
            1 => spec.build().map(AnyNoise::Three),
            _ => spec.build().map(AnyNoise::Four),
        });
        noise.map(Self)
    }

    /// In proportion to the lattice points that a sample reads.
    pub(super) fn cost(&self) -> f64 {
        let spec = self.0.key();
        let points_across: u32 = match spec.basis {
            Basis::SmoothedValue => 4,
            Basis::Cellular | Basis::CellularEdge | Basis::CellularValue => 3,
            _ => 2,
        };
        let points = points_across.pow(2 + spec.slice.len() as u32);
        let passes = if spec.fractal == Fractal::SlopeDamped {
            3
        } else {
            1
        };

        f64::from(spec.octaves * passes * points) / 4.0
    }

    pub(super) fn run(&self, inputs: &Inputs<'_>, out: &mut [f32]) {
        let spec = self.0.key();
        let at = inputs.positions(0);
        let detail = inputs.context.detail;

        match self.0.value() {
            AnyNoise::Two(noise) => spec.sample(noise, at, detail, out),
            AnyNoise::Three(noise) => spec.sample(noise, at, detail, out),
            AnyNoise::Four(noise) => spec.sample(noise, at, detail, out),
        }
    }
}

/// All that decides gullies. Most of it is as in the config's `Gullies`.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct GulliesSpec {
    pub seed: u64,
    pub wavelength: Exact<f64>,
    pub depth: Exact<f64>,
    pub octaves: u32,
    pub sharpness: Exact<f64>,
    /// Features smaller than this many metres are always left out.
    pub detail: Exact<f64>,
    pub simd_limit: Option<SimdLevel>,
}

impl GulliesSpec {
    fn build(&self) -> Result<Gullies, BuildError> {
        let gullies = Gullies::new(
            self.seed,
            self.wavelength.0,
            self.depth.0,
            self.octaves,
            self.sharpness.0,
        )?;
        Ok(match self.simd_limit {
            Some(limit) => gullies.simd_limit(limit),
            None => gullies,
        })
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct GulliesOp(Keyed<GulliesSpec, Gullies>);

impl GulliesOp {
    pub(crate) fn new(spec: GulliesSpec) -> Result<Self, BuildError> {
        Keyed::make(spec, GulliesSpec::build).map(Self)
    }

    pub(super) fn cost(&self) -> f64 {
        4.0 * f64::from(self.0.key().octaves)
    }

    pub(super) fn run(&self, inputs: &Inputs<'_>, out: &mut [f32]) {
        let detail = inputs.context.detail.max(self.0.key().detail.0);
        let gullies = self.0.value().without_detail_below(GULLY_DETAIL * detail);

        let at = inputs.positions(0);
        let ground = Ground::new([inputs.values(1), inputs.values(2)], inputs.values(3));
        if at.is_grid {
            gullies.sample_axes(at.slices(), ground, out);
        } else {
            gullies.sample_points(at.slices(), ground, out);
        }
    }
}
