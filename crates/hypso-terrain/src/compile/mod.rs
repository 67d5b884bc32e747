//! From a config to programs, and the errors that take more than one value to see.

mod fields;
mod layers;
mod noise;
mod slopes;

use std::collections::{BTreeMap, HashMap, HashSet};

use hypso_config::schema::{self, Field};
use hypso_config::{Config, Diagnostic, Span};

use crate::Options;
use crate::erosion::{ErosionJob, ErosionMap};
use crate::graph::{Given, Graph, Id};
use crate::palette::Palette;
use crate::program::Program;

/// The cost of one sample, in octaves of noise. The presets take under 300.
const MAX_COST: f64 = 50_000.0;
/// Fields looked at while compiling. A named field is looked at once for each layer and place that uses it.
const MAX_VISITS: usize = 500_000;
/// Fields within fields, counted through named ones.
const MAX_DEPTH: usize = 200;
const MAX_MATERIALS: usize = 62;

type Compiling<T> = Result<T, Diagnostic>;

pub(crate) struct Compiled {
    pub config: Config,
    pub height: Program,
    /// The masks of steep ground and of each material.
    pub covers: Program,
    /// In the order of [`ErosionMap`].
    pub erosion_maps: [Program; 4],
    pub inspected: Option<Program>,
    pub erosion: Vec<ErosionJob>,
    pub palette: Palette,
    pub warnings: Vec<Diagnostic>,
}

/// What a field is evaluated over.
#[derive(Clone, Copy)]
struct Scope {
    /// The positions.
    at: Id,
    /// How many metres of the world one unit of those positions may span.
    magnification: f64,
    /// Features smaller than this are left out. It is 0 except where a slope is being measured.
    detail: f64,
    /// The kind of field that moved the positions, if one did.
    moved_by: Option<&'static str>,
    /// The height so far.
    height: Id,
    /// The layers that made it; `None` for the finished surface that materials read.
    layers_done: Option<usize>,
}

struct Compiler<'a> {
    config: &'a Config,
    terrain: &'a schema::Terrain,
    options: &'a Options,
    graph: Graph,
    /// The named fields by their names in lower case.
    named: BTreeMap<String, (&'a str, &'a Field)>,
    /// The named fields being compiled, outermost first.
    open: Vec<&'a str>,
    used: HashSet<&'a str>,
    compiled_named: HashMap<(&'a str, Id, Id, u64, Option<usize>), Id>,
    depth: usize,
    visits: usize,
    probes: slopes::Probes,
    erosion: layers::Erosion,
    images: noise::Images,
    noises: noise::Seen,
    inspected: Option<Id>,
}

pub(crate) fn compile(config: &Config, options: &Options) -> Compiling<Compiled> {
    let terrain = config.terrain();
    let mut compiler = Compiler {
        config,
        terrain,
        options,
        graph: Graph::default(),
        named: terrain
            .fields
            .iter()
            .map(|(name, field)| (name.to_lowercase(), (name.as_str(), field)))
            .collect(),
        open: Vec::new(),
        used: HashSet::new(),
        compiled_named: HashMap::new(),
        depth: 0,
        visits: 0,
        probes: slopes::Probes::default(),
        erosion: layers::Erosion::default(),
        images: noise::Images::default(),
        noises: noise::Seen::default(),
        inspected: None,
    };
    let mut scope = compiler.level_ground([0.0, 0.0], 0.0);
    for _ in &terrain.layers {
        compiler.next_layer(&mut scope)?;
    }
    let surface = Scope {
        height: compiler.graph.given(Given::Surface(0)),
        layers_done: None,
        ..scope
    };
    let covers = compiler.covers(surface)?;
    let maps = [
        ErosionMap::Flow,
        ErosionMap::Wear,
        ErosionMap::Deposits,
        ErosionMap::WaterDepth,
    ];
    let maps = maps.map(|map| compiler.erosion_map(map, surface));
    let mut warnings = compiler.check_unused_fields(surface)?;
    warnings.extend(compiler.warn_of_copies());
    warnings.sort_by_key(Diagnostic::line_and_column);

    let program = |outputs: &[Id]| Program::new(&compiler.graph, outputs);
    Ok(Compiled {
        config: config.clone(),
        height: program(&[scope.height]),
        covers: program(&covers),
        erosion_maps: maps.map(|map| program(&[map])),
        inspected: compiler.inspected.map(|field| program(&[field])),
        erosion: compiler.erosion.jobs,
        palette: Palette::new(&terrain.colors),
        warnings,
    })
}

/// Warnings of one kind beyond this many would only bury the others.
const MAX_WARNINGS: usize = 20;

impl Compiler<'_> {
    fn error(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::at(self.config.source(), span, message)
    }

    /// The terrain before any layer, seen from `offset` away.
    fn level_ground(&mut self, offset: [f64; 2], detail: f64) -> Scope {
        let mut at = self.graph.given(Given::Positions);
        if offset != [0.0, 0.0] {
            at = self
                .graph
                .moved_by_axis(("probe", offset), at, move |axis, x| x + offset[axis]);
        }
        Scope {
            at,
            magnification: 1.0,
            detail,
            moved_by: None,
            height: self.graph.constant(0.0),
            layers_done: Some(0),
        }
    }

    /// Counts some work of compiling, and refuses a config that costs too much to compile or to evaluate.
    fn spend(&mut self, visits: usize, span: Span) -> Compiling<()> {
        self.visits += visits;
        if self.visits <= MAX_VISITS && self.graph.cost <= MAX_COST {
            return Ok(());
        }
        let message = format!(
            "the config is too costly: a sample may take as long as {MAX_COST} octaves of noise"
        );
        let help =
            "a named field is computed again under each different Move, Rotate, Scale or Warp"
                .to_owned();
        Err(self.error(span, message).with_help(help))
    }

    fn covers(&mut self, surface: Scope) -> Compiling<Vec<Id>> {
        let colors = &self.terrain.colors;
        let mut covers = Vec::new();
        if let Some(steep) = &colors.steep {
            covers.push(self.steepness(steep.from, steep.to, 1.0, surface)?);
        }
        let mut names = HashSet::from(["ground".to_owned(), "steep".to_owned()]);
        for (index, material) in colors.materials.iter().enumerate() {
            if index == MAX_MATERIALS {
                return Err(self.error(
                    material.place.whole(),
                    format!("a config may have {MAX_MATERIALS} materials at most"),
                ));
            }
            if !names.insert(material.name.to_lowercase()) {
                let help =
                    "each needs its own name; \"ground\" and \"steep\" are built in".to_owned();
                let message = format!("there is a material called \"{}\" already", material.name);
                return Err(self
                    .error(material.place.of("name"), message)
                    .with_help(help));
            }
            covers.push(self.field(&material.mask, surface)?);
        }
        Ok(covers)
    }

    /// A mistake in a field that nothing uses is still a mistake.
    fn check_unused_fields(&mut self, scope: Scope) -> Compiling<Vec<Diagnostic>> {
        let unused: Vec<_> = self
            .named
            .values()
            .filter(|(name, _)| !self.used.contains(name))
            .copied()
            .collect();
        for &(name, field) in &unused {
            self.named_field(name, field.place().whole(), scope)?;
        }
        let warn = |(name, field): &(&str, &Field)| {
            self.error(
                field.place().whole(),
                format!("nothing uses the field \"{name}\""),
            )
        };
        Ok(unused
            .iter()
            .take(MAX_WARNINGS)
            .map(warn)
            .map(Diagnostic::warning)
            .collect())
    }
}
