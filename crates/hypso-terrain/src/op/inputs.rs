//! What an operation reads and writes.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use hypso_erosion::endless::Rivers;

use crate::erode::ErodedArea;
use crate::math::{Positions, Vectors};
use crate::placed::Thing;

/// One operation's result over a block. It uses one of the two parts.
#[derive(Clone, Default)]
pub(crate) struct Buffer {
    pub values: Vec<f32>,
    pub positions: Positions,
}

impl Buffer {
    /// Room for a value at each sample.
    pub(crate) fn sized(&mut self, samples: usize) -> &mut [f32] {
        self.values.resize(samples, 0.0);
        &mut self.values
    }
}

/// What materials know of the finished ground.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum SurfacePart {
    Height,
    EastSlope,
    SouthSlope,
}

/// What is the same for every operation of a run.
#[derive(Clone, Copy, Default)]
pub(crate) struct Context<'a> {
    /// Features smaller than this many metres may be left out.
    pub detail: f64,
    /// The result of each `Erode` layer.
    pub eroded: &'a [Arc<ErodedArea>],
    pub rivers: Option<&'a Rivers>,
    /// The result of each placed layer.
    pub placed: &'a [Arc<Thing>],
    /// The distance between a window's samples, in metres. Only maps may read it.
    pub spacing: f64,
    /// The distance between the samples of a lattice of `Rivers`, while they read the land on it.
    pub survey_spacing: f64,
    /// Whether `Rivers` are read only as far as their tiles have been made.
    pub never_waits: bool,
    /// Once this is set, the run ends early and its values mean nothing.
    pub stop: Option<&'a AtomicBool>,
    /// In the order of [`SurfacePart`]. They are empty while the height is still being computed.
    pub surface: [&'a [f32]; 3],
}

impl Context<'_> {
    /// Features smaller than this many metres cannot show, so blurs and beds spare their work.
    pub(super) fn unseen(&self) -> f64 {
        self.detail.max(self.survey_spacing / 2.0)
    }

    pub(crate) fn is_stopped(&self) -> bool {
        self.stop.is_some_and(|stop| stop.load(Ordering::Relaxed))
    }
}

/// What one operation may read.
pub(crate) struct Inputs<'a> {
    /// The positions that the caller asks for.
    pub block: &'a Positions,
    pub buffers: &'a [Buffer],
    /// The buffer of each input.
    pub slots: &'a [usize],
    pub context: Context<'a>,
    pub vectors: Vectors,
}

impl<'a> Inputs<'a> {
    pub(crate) fn values(&self, input: usize) -> &'a [f32] {
        &self.buffers[self.slots[input]].values
    }

    pub(super) fn positions(&self, input: usize) -> &'a Positions {
        &self.buffers[self.slots[input]].positions
    }
}
