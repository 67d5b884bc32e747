//! A terrain, and the grids over which it is sampled.

use std::path::PathBuf;

use hypso::terrain::{Blueprint, Options, files_behind};
use hypso::{Config, Diagnostic, Model, Quantity, Sampler, Scatter, Source};
use numpy::{PyArray1, PyReadonlyArray1, PyReadwriteArray1};
use pyo3::prelude::*;
use rayon::prelude::*;

use crate::errors::{choose, config_error, value_error};
use crate::export::{self, Arguments};
use crate::work::{Stop, interruptibly};

/// Fewer samples than this are not worth a thread of their own, nor a look at whether to stop.
const BAND_SAMPLES: usize = 1 << 16;

#[pyclass(frozen, module = "hypso._native")]
pub(crate) struct Grid(hypso::Grid);

#[pymethods]
impl Grid {
    #[new]
    fn new(center: [f64; 2], size: f64, resolution: [usize; 2]) -> PyResult<Self> {
        hypso::Grid::around(center, size, resolution)
            .map(Self)
            .map_err(value_error)
    }

    fn part(&self, offset: [i64; 2], size: [usize; 2]) -> PyResult<Self> {
        self.0.part(offset, size).map(Self).map_err(value_error)
    }

    #[getter]
    fn size(&self) -> (usize, usize) {
        self.0.window().size().into()
    }

    #[getter]
    fn spacing(&self) -> f64 {
        self.0.window().spacing()
    }
}

#[pyclass(frozen, module = "hypso._native")]
pub(crate) struct Terrain {
    terrain: hypso::Terrain,
    #[pyo3(get)]
    warnings: Vec<String>,
}

#[pymethods]
impl Terrain {
    /// With a `text`, `path` only says where that lies. With a `root`, so do all other files.
    #[new]
    fn new(
        py: Python<'_>,
        path: PathBuf,
        text: Option<&str>,
        root: Option<PathBuf>,
        seed: Option<u64>,
        params: Vec<(String, f64)>,
        threads: usize,
    ) -> PyResult<Self> {
        let compile = || -> Result<Blueprint, Diagnostic> {
            let source = match text {
                Some(text) => Source::from_text("", text).at(&path),
                None => hypso::presets::file_or_preset(&path)?,
            };
            let config = match root {
                Some(root) => Config::parse_within(source, &root)?,
                None => Blueprint::read_config(source, &Options::default())?,
            };

            let config = config.with_params(&params)?;
            let reseeded = seed.map(|seed| config.with_seed(seed));
            Blueprint::new(&reseeded.unwrap_or(config), &Options::default())
        };

        interruptibly(py, threads, |stop| {
            let blueprint = compile().map_err(config_error)?;
            let terrain = blueprint.build(&|_| !stop.is_set());
            let terrain = terrain.ok_or_else(|| value_error("it was stopped"))?;

            let warnings = terrain.warnings();
            Ok(Self {
                terrain,
                warnings: warnings.iter().map(ToString::to_string).collect(),
            })
        })
    }

    /// With the seed and the params that are in use.
    #[getter]
    fn text(&self) -> &str {
        self.terrain.config().source().text()
    }

    /// Those that it is made from, but for its own.
    #[getter]
    fn files(&self) -> Vec<PathBuf> {
        let config = self.terrain.config();
        [config.includes(), files_behind(&config.images())].concat()
    }

    #[getter]
    fn seed(&self) -> u64 {
        self.terrain.config().terrain().seed
    }

    #[getter]
    fn sea_level(&self) -> Option<f64> {
        self.terrain.config().terrain().sea_level
    }

    #[getter]
    fn region(&self) -> ((f64, f64), f64) {
        let region = &self.terrain.config().terrain().region;
        (region.center.into(), region.size)
    }

    #[getter]
    fn params(&self) -> Vec<(String, f64)> {
        self.terrain.config().params()
    }

    #[getter]
    fn materials(&self) -> Vec<String> {
        self.terrain.materials().to_vec()
    }

    #[getter]
    fn scatters(&self) -> Vec<(String, &'static str, Option<PathBuf>)> {
        let describe = |scatter: &Scatter| {
            let file = match &scatter.model {
                Model::File(path) => Some(path.clone()),
                _ => None,
            };
            (scatter.name.clone(), scatter.likeness.name(), file)
        };
        self.terrain.scatters().iter().map(describe).collect()
    }

    fn river_tile_width(&self, detail: f64) -> PyResult<Option<f64>> {
        Ok(self.sampler(detail, &Stop::default())?.river_tile_width())
    }

    fn channels(&self, quantity: &str) -> PyResult<usize> {
        Ok(quantity_named(quantity)?.channels(&self.terrain))
    }

    fn fill(
        &self,
        quantity: &str,
        grid: &Grid,
        detail: f64,
        threads: usize,
        mut out: PyReadwriteArray1<'_, f32>,
    ) -> PyResult<()> {
        let py = out.py();
        let out = out.as_slice_mut()?;
        let quantity = quantity_named(quantity)?;
        if out.len() != grid.0.values(&self.terrain, quantity) {
            return Err(value_error("the array does not suit the grid"));
        }

        // Threads in one river tile would wait for each other.
        let (columns, rows) = grid.size();
        let tile_rows = (self.river_tile_width(detail)?.unwrap_or(0.0) / grid.spacing()) as usize;
        let band_rows = match tile_rows {
            0 => BAND_SAMPLES / columns,
            _ => tile_rows.min(rows.div_ceil(threads)),
        };
        let band_rows = band_rows.clamp(1, rows);
        let row_values = out.len() / rows;

        interruptibly(py, threads.min(rows.div_ceil(band_rows)), |stop| {
            let bands = out.chunks_mut(band_rows * row_values).enumerate();
            bands.par_bridge().try_for_each(|(index, band)| {
                let offset = [0, (index * band_rows) as i64];
                let part = grid.part(offset, [columns, band.len() / row_values])?;
                if !stop.is_set() {
                    part.0
                        .fill(&mut self.sampler(detail, stop)?, quantity, band);
                }
                Ok(())
            })
        })
    }

    /// `places` has the east and then the south of each.
    fn heights_at<'py>(
        &self,
        places: PyReadonlyArray1<'py, f64>,
        threads: usize,
    ) -> PyResult<Bound<'py, PyArray1<f32>>> {
        let py = places.py();
        let (places, _) = places.as_slice()?.as_chunks();
        let batches = places.len().div_ceil(BAND_SAMPLES);

        let heights = interruptibly(py, threads.min(batches).max(1), |stop| {
            let sample = |batch: &[[f64; 2]]| {
                let mut places = batch.iter().copied();
                places
                    .try_for_each(hypso::Grid::check_place)
                    .map_err(value_error)?;
                Ok(self.sampler(0.0, stop)?.heights_at(batch))
            };
            places
                .par_chunks(BAND_SAMPLES)
                .map(sample)
                .collect::<PyResult<Vec<_>>>()
        })?;
        Ok(PyArray1::from_vec(py, heights.concat()))
    }

    /// Six numbers for each, in the order of the package's `OBJECT`.
    fn objects<'py>(&self, py: Python<'py>, grid: &Grid) -> PyResult<Bound<'py, PyArray1<f64>>> {
        let numbers = interruptibly(py, 1, |stop| {
            let objects = grid
                .0
                .objects(&mut self.sampler(0.0, stop)?)
                .map_err(value_error)?;
            let numbers = objects.into_iter().flat_map(|object| {
                let [height, heading, scale] =
                    [object.height, object.heading, object.scale].map(f64::from);
                [
                    object.scatter as f64,
                    object.east,
                    object.south,
                    height,
                    heading,
                    scale,
                ]
            });
            Ok(numbers.collect())
        })?;
        Ok(PyArray1::from_vec(py, numbers))
    }

    fn export(
        &self,
        py: Python<'_>,
        arguments: Arguments,
        threads: usize,
    ) -> PyResult<(Vec<PathBuf>, Vec<String>, String)> {
        let report = interruptibly(py, threads, |stop| {
            export::run(&self.terrain, arguments, stop)
        })?;
        Ok((report.files, report.warnings, report.instructions))
    }
}

impl Terrain {
    fn sampler(&self, detail: f64, stop: &Stop) -> PyResult<Sampler> {
        let mut sampler = hypso::Grid::sampler(&self.terrain, detail).map_err(value_error)?;
        sampler.stop_when(stop.0.clone());
        Ok(sampler)
    }
}

fn quantity_named(name: &str) -> PyResult<Quantity> {
    let quantities = [
        ("heights", Quantity::Height),
        ("normals", Quantity::Normal),
        ("water_depths", Quantity::WaterDepth),
        ("weights", Quantity::Weights),
        ("colors", Quantity::Color),
    ];
    choose("quantity", name, &quantities)
}
