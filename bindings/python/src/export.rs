//! `Terrain.export`.

use std::path::PathBuf;
use std::str::FromStr;

use hypso::Terrain;
use hypso::export::{Engine, Error, Plan, Report, Request};
use pyo3::prelude::*;

use crate::errors::export_error;
use crate::work::Stop;

/// A dictionary of the command's options.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Arguments {
    output: PathBuf,
    resolution: Option<[usize; 2]>,
    center: Option<[f64; 2]>,
    size: Option<f64>,
    range: Option<[f32; 2]>,
    engine: Option<String>,
    encoding: Option<String>,
    tiles: Option<[usize; 2]>,
    tile: Option<[usize; 2]>,
    maps: Vec<String>,
    vectors: Vec<String>,
    max_error: Option<f32>,
    print_width: Option<f64>,
    draft: bool,
    importer: bool,
    field: Option<String>,
}

impl Arguments {
    fn request(self) -> Result<Request, Error> {
        let mut request = Request::new(self.output);
        request.resolution = self.resolution;
        request.center = self.center;
        request.size = self.size;
        request.range = self.range;
        request.engine = self.engine.as_deref().map(Engine::named).transpose()?;
        request.encoding = self.encoding.as_deref().map(str::parse).transpose()?;
        request.tiles = self.tiles;
        request.tile = self.tile;
        request.maps = parse_each(&self.maps)?;
        request.vectors = parse_each(&self.vectors)?;
        request.max_error = self.max_error;
        request.print_width = self.print_width;
        request.draft = self.draft;
        request.importer = self.importer;
        request.field = self.field;
        Ok(request)
    }
}

pub(crate) fn run(terrain: &Terrain, arguments: Arguments, stop: &Stop) -> PyResult<Report> {
    let request = arguments.request().map_err(export_error)?;
    let plan = Plan::new(&request, terrain.config()).map_err(export_error)?;
    plan.run(terrain, &|_| !stop.is_set()).map_err(export_error)
}

fn parse_each<T: FromStr>(names: &[String]) -> Result<Vec<T>, T::Err> {
    names.iter().map(|name| name.parse()).collect()
}
