//! A finished terrain.

use std::sync::Arc;

use hypso_config::{Config, Diagnostic};

use crate::compile::Compiled;
use crate::erosion::ErodedArea;
use crate::program::Context;
use crate::{Blueprint, Options, Sampler};

/// An endless landscape. A clone is cheap, and it can be shared between threads.
///
/// A height depends on the config and the position, and on nothing else.
#[derive(Clone)]
pub struct Terrain {
    pub(crate) compiled: Arc<Compiled>,
    pub(crate) eroded: Arc<[Arc<ErodedArea>]>,
}

impl Terrain {
    /// Compiles a config and runs its erosion. [`Blueprint`] does the same with more control.
    ///
    /// # Errors
    /// The first thing wrong with the config.
    pub fn new(config: &Config) -> Result<Self, Diagnostic> {
        Ok(Blueprint::new(config, &Options::default())?
            .build(&|_| true)
            .expect("it is never cancelled"))
    }

    /// Something to evaluate it with.
    pub fn sampler(&self) -> Sampler {
        Sampler::new(self.clone())
    }

    /// The height at one place. For many places a [`Sampler`] is far faster.
    pub fn height(&self, east: f64, south: f64) -> f32 {
        self.sampler().heights_at(&[[east, south]])[0]
    }

    /// The config that it was made from.
    pub fn config(&self) -> &Config {
        &self.compiled.config
    }

    /// The height of the sea, if there is one.
    pub fn sea_level(&self) -> Option<f32> {
        self.config().terrain().sea_level.map(|level| level as f32)
    }

    /// The colour of deep water, as sRGB.
    pub fn water_color(&self) -> [u8; 3] {
        self.config().terrain().colors.water
    }

    /// The kinds of ground: `ground` for the ramp, `steep` unless that is off, and then the config's own.
    pub fn materials(&self) -> &[String] {
        &self.compiled.palette.names
    }

    /// Whether an `Erode` layer is on.
    pub fn is_eroded(&self) -> bool {
        !self.eroded.is_empty()
    }

    pub(crate) fn context(&self, detail: f64) -> Context<'_> {
        Context {
            detail,
            eroded: &self.eroded,
            surface: [&[]; 3],
        }
    }
}
