//! The state of one compilation, and its limits.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::PathBuf;
use std::sync::Arc;

use hypso_config::schema::{self, Field, Layer};
use hypso_config::{Config, Diagnostic, Span, Step};
use hypso_erosion::{Settings, endless};
use hypso_noise::{Basis, derive_seed};

use super::doubts::Doubts;
use super::groups::OpenGroup;
use super::mistakes::Mistakes;
use super::placed::{PlacedLayer, PlacedTotals};
use crate::cache::Fingerprint;
use crate::erode::Square;
use crate::graph::{CostMeter, Graph, Id};
use crate::image::{ElevationModel, ImageFile, Raster};
use crate::math::Vectors;
use crate::op::{Exact, Inner, Motion, Op};
use crate::options::Options;

/// The cost of one sample, in octaves of noise. The presets take under 300.
const MAX_COST: f64 = 50_000.0;
/// Fields looked at while compiling. A named field is looked at once for each layer and place that
/// uses it.
const MAX_VISITS: usize = 500_000;
/// Warnings of one kind beyond this many would only bury the others.
pub(super) const MAX_WARNINGS: usize = 20;
const MAX_FILE_WARNINGS: usize = 100;

pub(super) type Compiling<T> = Result<T, Diagnostic>;

/// What a layer or field is evaluated over.
#[derive(Clone, Copy)]
pub(super) struct Scope {
    /// The positions.
    pub at: Id,
    /// How many metres of the world one unit of those positions may span.
    pub magnification: f64,
    /// Features smaller than this many metres are left out. It is 0 except in a probe.
    pub detail: f64,
    /// The kind of field that moved the positions, if one did.
    pub moved_by: Option<&'static str>,
    /// The height so far.
    pub height: Id,
    /// The steps that made it; `None` for the finished surface that materials read.
    pub layers_done: Option<usize>,
    /// If `Rivers` is one of them.
    pub rivers: Option<RiversNodes>,
    /// How many of them are placed layers that are on.
    pub placed: usize,
    /// The height after the last of those or `Rivers`. Near water, later layers fade out to it.
    pub settled: Option<Id>,
    /// The innermost open group, among [`Compiler::groups`].
    pub group: Option<usize>,
}

/// The `Rivers` layer within one scope.
#[derive(Clone, Copy)]
pub(super) struct RiversNodes {
    pub mask: Id,
    /// The height before it.
    pub land: Id,
}

impl Scope {
    /// Whether the layers are being compiled once more, to measure a slope: see `slopes`.
    pub(super) fn is_probe(&self) -> bool {
        self.detail > 0.0
    }
}

/// Keeps the noise of a warp, of gullies and of erosion apart from a `Noise` that has the same
/// seed. The numbers are part of every landscape.
#[derive(Clone, Copy)]
pub(super) enum SeedUse {
    WarpEast = 1,
    WarpSouth = 2,
    Gullies = 3,
    Erosion = 4,
    Rivers = 5,
    Scatter = 20,
    Stamps = 21,
    Crater = 22,
    Strata = 23,
    Folds = 24,
    Bays = 40,
    Meanders = 41,
}

/// An `Erode` layer that is on.
pub(crate) struct ErodeLayer {
    /// Its place among all layers.
    pub(super) index: usize,
    pub(super) height: Id,
    pub(super) mask: Option<Id>,
    pub(super) strength: f32,
    pub square: Square,
    /// Across the square, without the margin: a power of two.
    pub cells: usize,
    /// Less the spacing, which depends on the cells.
    pub settings: Settings,
    /// Of all that the result depends on but the cells and the erosion before it.
    pub fingerprint: Fingerprint,
}

impl ErodeLayer {
    /// The height so far, and the mask if there is one.
    pub(crate) fn inputs(&self) -> Vec<Id> {
        [self.height].into_iter().chain(self.mask).collect()
    }
}

/// The `Rivers` layer, if one is on.
pub(crate) struct RiversLayer {
    /// How many `Erode` layers come before it.
    pub erosions_before: usize,
    /// How many placed layers do.
    pub placed_before: usize,
    /// The height so far, the mask, the hardness and the rainfall.
    pub inputs: [Id; 4],
    pub settings: endless::Settings,
    /// Of all that the result depends on but the erosion before it.
    pub fingerprint: Fingerprint,
}

/// One of the config's `fields`.
#[derive(Clone, Copy)]
pub(super) struct NamedField<'a> {
    pub name: &'a str,
    pub field: &'a Field,
}

/// A named field in one scope.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct NamedUse {
    pub field: Span,
    pub at: Id,
    pub height: Id,
    pub detail: Exact<f64>,
    /// If the positions are moved. Those within `Stamps` are the plain ones all the same.
    pub magnification: Option<Exact<f64>>,
    pub layers_done: Option<usize>,
}

/// Two noises that agree in this are the same shapes, whatever their sizes.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct NoisePattern {
    pub seed: u64,
    pub basis: Basis,
    pub has_table: bool,
    pub extra_dimensions: usize,
}

/// One corner of one size of the triangles that measure slopes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Probe {
    pub side: Exact<f64>,
    pub corner: usize,
}

/// Where in the fields the compiler is.
#[derive(Default)]
pub(super) struct Nesting<'a> {
    /// The named fields being compiled, outermost first.
    pub names: Vec<NamedField<'a>>,
    /// Fields within fields, counted through named ones.
    pub depth: usize,
}

pub(super) struct Compiler<'a> {
    pub config: &'a Config,
    pub terrain: &'a schema::Terrain,
    pub options: &'a Options,
    pub graph: Graph,

    /// The layers, with groups and includes opened up. A layer's index is its place here.
    pub steps: &'a [Step<'a>],
    pub groups: Vec<OpenGroup>,
    /// The first step that has water, on or off.
    pub first_water: Option<usize>,
    pub mistakes: Mistakes,
    pub doubts: Doubts,

    /// By the part of the config that they are in, and their names in lower case.
    pub named: BTreeMap<(usize, String), NamedField<'a>>,
    /// The places of those that are used.
    pub used_names: HashSet<Span>,
    pub named_uses: HashMap<NamedUse, Id>,
    pub nesting: Nesting<'a>,

    /// For each probe, the terrain after every layer so far.
    pub probes: HashMap<Probe, Vec<Scope>>,
    /// The programs that run within operations, by the nodes that they compute.
    pub inners: HashMap<Id, Inner>,
    pub erosions: Vec<ErodeLayer>,
    pub rivers: Option<RiversLayer>,
    pub placed: Vec<PlacedLayer>,
    pub placed_totals: PlacedTotals,
    pub image_files: HashMap<PathBuf, ImageFile>,
    pub images: HashMap<Fingerprint, Arc<Raster>>,
    pub elevations: Vec<ElevationModel>,
    /// Which of those each `Elevation` field reads.
    pub elevation_at: HashMap<Span, usize>,
    /// The paths in all those fields.
    pub elevation_paths: usize,
    /// About images and elevation files.
    pub file_warnings: Vec<Diagnostic>,
    /// Every `Noise` in the text.
    pub noises: BTreeMap<Span, NoisePattern>,
    /// The field that the options name.
    pub inspected: Option<Id>,

    /// The work of compiling so far, where looking at a plain field counts 1.
    pub visits: usize,
    cost: CostMeter,
}

impl<'a> Compiler<'a> {
    pub(super) fn new(config: &'a Config, steps: &'a [Step<'a>], options: &'a Options) -> Self {
        let terrain = config.terrain();
        let fields = config.parts().flat_map(|part| &part.fields);
        let named = fields.map(|(name, field)| {
            let part = field.place().whole().part();
            ((part, name.to_lowercase()), NamedField { name, field })
        });

        let has_water = |step: &Step<'_>| step.layer().is_some_and(Layer::has_water);

        Self {
            config,
            terrain,
            options,
            graph: Graph::new(Vectors::widest(options.simd_limit)),
            steps,
            groups: Vec::new(),
            first_water: steps.iter().position(has_water),
            doubts: Doubts::new(steps),
            mistakes: Mistakes::default(),
            named: named.collect(),
            used_names: HashSet::new(),
            named_uses: HashMap::new(),
            nesting: Nesting::default(),
            probes: HashMap::new(),
            inners: HashMap::new(),
            erosions: Vec::new(),
            rivers: None,
            placed: Vec::new(),
            placed_totals: PlacedTotals::default(),
            image_files: HashMap::new(),
            images: HashMap::new(),
            elevations: Vec::new(),
            elevation_at: HashMap::new(),
            elevation_paths: 0,
            file_warnings: Vec::new(),
            noises: BTreeMap::new(),
            inspected: None,
            visits: 0,
            cost: CostMeter::default(),
        }
    }

    pub(super) fn error(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::at(self.config.source_of(span), span, message)
    }

    /// There may be thousands of files, and finding a warning's line goes over the whole text.
    pub(super) fn warn_of_file(&mut self, span: Span, message: String, help: Option<String>) {
        if self.file_warnings.len() < MAX_FILE_WARNINGS {
            let warning = self.error(span, message).with_help(help);
            self.file_warnings.push(warning.warning());
        }
    }

    /// From the terrain's seed and a layer's or field's `own`.
    pub(super) fn seed(&self, own: u64, purpose: SeedUse) -> u64 {
        derive_seed(derive_seed(self.terrain.seed, own), !(purpose as u64))
    }

    /// The terrain before any layer, seen from `offset` away.
    pub(super) fn level_ground(&mut self, offset: [f64; 2], detail: f64) -> Scope {
        let mut at = self.graph.add(Op::Positions, &[]);
        if offset != [0.0, 0.0] {
            at = self.graph.moved(Motion::Shift { by: Exact(offset) }, at);
        }

        Scope {
            at,
            magnification: 1.0,
            detail,
            moved_by: None,
            height: self.graph.constant(0.0),
            layers_done: Some(0),
            rivers: None,
            placed: 0,
            settled: None,
            group: None,
        }
    }

    /// Counts some work of compiling, and refuses a config that costs too much to compile or to
    /// evaluate.
    pub(super) fn spend(&mut self, visits: usize, span: Span) -> Compiling<()> {
        self.visits += visits;
        if self.visits <= MAX_VISITS && self.cost.total(&self.graph) <= MAX_COST {
            return Ok(());
        }

        let message = format!(
            "the config is too costly: a sample may take as long as {MAX_COST} octaves of noise"
        );
        let help =
            "a named field is computed again under each different Move, Rotate, Scale or Warp";
        self.mistakes.is_over_limit = true;
        Err(self.error(span, message).with_help(help.to_owned()))
    }
}
