//! What an `Elevation` field has read.

use std::sync::Arc;

use hypso_elevation::Report;

use super::raster::Raster;
use crate::cache::Fingerprint;

/// What the cache keeps of some elevation files.
pub(crate) struct Model {
    pub key: Fingerprint,
    pub raster: Arc<Raster>,
    pub report: Report,
}

/// Elevation files that a config reads.
#[derive(Clone)]
pub struct ElevationModel {
    name: String,
    /// Of the paths, and the keys that say how to read them.
    pub(crate) request: Fingerprint,
    pub(crate) model: Arc<Model>,
    pub(crate) center: Option<[f64; 2]>,
}

impl ElevationModel {
    pub(crate) fn new(name: String, request: Fingerprint, model: Arc<Model>) -> Self {
        Self {
            name,
            request,
            model,
            center: None,
        }
    }

    /// Its paths, as the config writes them.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What was read.
    pub fn report(&self) -> &Report {
        &self.model.report
    }

    /// Where its middle lies, unless it is only used under `Move`, `Rotate`, `Scale` or `Warp`.
    pub fn center(&self) -> Option<[f64; 2]> {
        self.center
    }
}
