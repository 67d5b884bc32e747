//! Giving the `Rivers` layer its land.

use std::sync::Arc;

use hypso_erosion::endless::{Inlet, Land, LandSamples, LatticeRect, Rivers};

use crate::cache::{Cache, fingerprint};
use crate::compile::RiversLayer;
use crate::erode::ErodedArea;
use crate::graph::Graph;
use crate::math::Window;
use crate::op::Context;
use crate::placed::{Thing, inlets};
use crate::program::{Program, Runner};

/// The `Rivers` layer, ready to be read.
pub(super) struct RiversJob {
    pub layer: RiversLayer,
    programs: Arc<LandPrograms>,
}

struct LandPrograms {
    height: Program,
    /// Gives the layer's inputs.
    all: Program,
}

impl RiversJob {
    pub(super) fn new(graph: &Graph, layer: RiversLayer) -> Self {
        let programs = LandPrograms {
            height: Program::new(graph, &layer.inputs[..1]),
            all: Program::new(graph, &layer.inputs),
        };
        Self {
            layer,
            programs: Arc::new(programs),
        }
    }

    /// The rivers after the `eroded` areas and `placed` things. An earlier terrain that has the same
    /// ones shares them, with all the tiles that it has made.
    pub(super) fn start(
        &self,
        eroded: &[Arc<ErodedArea>],
        placed: &[Arc<Thing>],
        cache: &Cache,
    ) -> Arc<Rivers> {
        let key = fingerprint((
            self.layer.fingerprint,
            eroded.last().map(|area| area.fingerprint),
        ));
        cache.get(key).unwrap_or_else(|| {
            let land = LayersBefore {
                programs: self.programs.clone(),
                eroded: eroded.to_vec(),
                placed: placed.to_vec(),
            };
            cache.keep(
                key,
                Rivers::new(Box::new(land), self.layer.settings.clone()),
            )
        })
    }
}

struct LayersBefore {
    programs: Arc<LandPrograms>,
    eroded: Vec<Arc<ErodedArea>>,
    placed: Vec<Arc<Thing>>,
}

impl LayersBefore {
    fn run<const N: usize>(&self, program: &Program, lattice: LatticeRect) -> [Vec<f32>; N] {
        let window =
            Window::new([0.0; 2], lattice.spacing, lattice.size).part(lattice.first, lattice.size);
        let context = Context {
            eroded: &self.eroded,
            survey_spacing: lattice.spacing,
            placed: &self.placed,
            ..Context::default()
        };

        let outputs = Runner::default().collect(program, &window, context);
        outputs
            .try_into()
            .expect("the program has that many outputs")
    }
}

impl Land for LayersBefore {
    fn heights(&self, lattice: LatticeRect) -> Vec<f32> {
        let [heights] = self.run(&self.programs.height, lattice);
        heights
    }

    fn samples(&self, lattice: LatticeRect) -> LandSamples {
        let [heights, mask, hardness, rainfall] = self.run(&self.programs.all, lattice);
        LandSamples {
            heights,
            mask,
            hardness,
            rainfall,
        }
    }

    fn inlets(&self, lattice: LatticeRect) -> Vec<Inlet> {
        inlets(&self.placed, lattice)
    }
}
