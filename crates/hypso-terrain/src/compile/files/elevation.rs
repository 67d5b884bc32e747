//! The `Elevation` field.

use std::path::PathBuf;
use std::sync::Arc;

use hypso_config::Diagnostic;
use hypso_config::schema::fields::{self, ByteOrder, Encoding, FirstRow, HeightUnit, Samples};
use hypso_elevation::{self as reader, Elevation, SampleType, Settings, files_behind};

use crate::cache::{Fingerprint, fingerprint};
use crate::compile::compiler::{Compiler, Compiling, Scope};
use crate::graph::Id;
use crate::image::{Copies, ElevationModel, Model, Raster};
use crate::op::{Exact, Keyed, Op, Shape};

/// Each takes dozens of system calls, in search of its side files.
const MAX_PATHS: usize = 2048;

impl Compiler<'_> {
    pub(in crate::compile) fn elevation(
        &mut self,
        field: &fields::Elevation,
        scope: Scope,
    ) -> Compiling<Id> {
        let span = field.place.whole();
        let index = match self.elevation_at.get(&span) {
            Some(&index) => index,
            None => self.index_of_model(field)?,
        };
        self.elevation_at.insert(span, index);

        let used = &mut self.elevations[index];
        if scope.moved_by.is_none() {
            used.center.get_or_insert(field.center);
        }

        let model = &used.model;
        let shape = Shape::Image {
            raster: Keyed::cached(model.key, model.raster.clone()),
            center: Exact(field.center),
            spacing: Exact(model.report.spacing),
            outside: field.outside,
        };
        Ok(self.graph.add(Op::Shape(shape), &[scope.at]))
    }

    /// Among [`Self::elevations`], to which it is added if it is new.
    fn index_of_model(&mut self, field: &fields::Elevation) -> Compiling<usize> {
        self.elevation_paths += field.path.len();
        if self.elevation_paths > MAX_PATHS {
            let message =
                format!("a config's `Elevation` fields may have {MAX_PATHS} paths in all");
            let help = "a folder counts as one, and so does a named field however often it is used";
            self.mistakes.is_over_limit = true;
            let error = self.error(field.place.of("path"), message);
            return Err(error.with_help(help.to_owned()));
        }

        let resolve = |path: &String| self.config.resolve(field.place.whole(), path);
        let paths: Vec<_> = field.path.iter().map(resolve).collect();
        let settings = settings(field);
        let request = fingerprint((&paths, format!("{settings:?}")));

        let is_same = |used: &ElevationModel| used.request == request;
        if let Some(index) = self.elevations.iter().position(is_same) {
            return Ok(index);
        }

        let model = self.read_model(field, &paths, settings, request)?;
        let model = ElevationModel::new(field.path.join(", "), request, model);
        self.elevations.push(model);
        Ok(self.elevations.len() - 1)
    }

    /// Reads the files, unless an earlier config has and they are unchanged.
    fn read_model(
        &mut self,
        field: &fields::Elevation,
        paths: &[PathBuf],
        mut settings: Settings,
        request: Fingerprint,
    ) -> Compiling<Arc<Model>> {
        let copies = Copies::of(paths, self.config)
            .map_err(|cause| self.unreadable_model(field, paths, &cause))?;
        let (files, version) = match &copies {
            Some(copies) => (&copies.paths[..], copies.version),
            None => (paths, version_on_disk(paths)),
        };
        let key = fingerprint((request, version));
        let renamed = |message: String| match &copies {
            Some(copies) => copies.renamed(message),
            None => message,
        };

        let model = match self.options.cache.get(key) {
            Some(model) => model,
            None => {
                settings.max_samples = self.room_for_pixels();
                let mut elevation = Elevation::read(files, &settings).map_err(|cause| {
                    self.unreadable_model(field, files, &renamed(cause.to_string()))
                })?;

                for warning in &mut elevation.report.warnings {
                    *warning = renamed(std::mem::take(warning));
                }
                self.options.cache.keep(key, model(key, elevation))
            }
        };

        self.images.insert(key, model.raster.clone());
        for warning in &model.report.warnings {
            self.warn_of_file(field.place.of("path"), warning.clone(), None);
        }
        Ok(model)
    }

    fn unreadable_model(
        &self,
        field: &fields::Elevation,
        paths: &[PathBuf],
        cause: &str,
    ) -> Diagnostic {
        let is_missing = paths.iter().any(|path| !path.exists());
        let help = is_missing.then(|| "a path starts from the config's folder".to_owned());
        self.error(field.place.of("path"), format!("cannot read {cause}"))
            .with_help(help)
    }
}

fn version_on_disk(paths: &[PathBuf]) -> Fingerprint {
    let version = |file: PathBuf| {
        let metadata = file.metadata().ok()?;
        Some((file, metadata.len(), metadata.modified().ok()))
    };
    let versions: Vec<_> = files_behind(paths).into_iter().map(version).collect();
    fingerprint(versions)
}

fn model(key: Fingerprint, elevation: Elevation) -> Model {
    let raster = Raster {
        width: elevation.report.columns,
        height: elevation.report.rows,
        values: elevation.heights,
        is_unsigned: false,
    };
    Model {
        key,
        raster: Arc::new(raster),
        report: elevation.report,
    }
}

fn settings(field: &fields::Elevation) -> Settings {
    let size = field.size.as_deref().unwrap_or_default();

    let mut settings = Settings::default();
    settings.width = size.first().copied();
    settings.depth = size.get(1).copied();
    settings.range = field.range;
    settings.unit = field.unit.map(HeightUnit::metres);
    settings.encoding = field.encoding.map(encoding);
    settings.band = field.band.map(|band| band as usize - 1);
    settings.channel = field.channel.clone();
    settings.no_data = field.no_data;
    settings.columns = field.columns.map(|columns| columns as usize);
    settings.samples = field.samples.map(sample_type);
    settings.byte_order = field.byte_order.map(|order| match order {
        ByteOrder::Little => reader::ByteOrder::Little,
        ByteOrder::Big => reader::ByteOrder::Big,
    });
    settings.south_first = field.first_row.map(|row| row == FirstRow::South);
    settings.smooth = field.smooth;
    settings
}

fn encoding(encoding: Encoding) -> reader::Encoding {
    match encoding {
        Encoding::TerrainRgb => reader::Encoding::TerrainRgb,
        Encoding::Terrarium => reader::Encoding::Terrarium,
        _ => reader::Encoding::Grey,
    }
}

fn sample_type(samples: Samples) -> SampleType {
    match samples {
        Samples::U8 => SampleType::U8,
        Samples::I16 => SampleType::I16,
        Samples::U32 => SampleType::U32,
        Samples::I32 => SampleType::I32,
        Samples::F32 => SampleType::F32,
        Samples::F64 => SampleType::F64,
        _ => SampleType::U16,
    }
}
