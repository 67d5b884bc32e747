//! From a config to a graph, and the errors that take more than one value to see.
//!
//! `compiler` holds the state, and every other file adds the methods for some kinds of layer or
//! field. `layers` and `fields` have the two `match`es that lead to all the rest.

mod compiler;
mod doubts;
mod erosion;
mod fields;
mod files;
mod finish;
mod groups;
mod layers;
mod mistakes;
mod named;
mod noise;
mod placed;
mod shaping;
mod slopes;
mod strokes;

use std::collections::HashSet;
use std::mem::take;

use hypso_config::{Config, Diagnostic};
use hypso_erosion::endless::Quantity;

use crate::erode::ErosionMap;
use crate::graph::{Graph, Id};
use crate::image::ElevationModel;
use crate::op::{Op, SurfacePart};
use crate::options::Options;
use compiler::{Compiler, Compiling, Scope};
pub(crate) use compiler::{ErodeLayer, RiversLayer};
pub(crate) use finish::ScatterNodes;
pub(crate) use placed::PlacedLayer;

/// A config as a graph, and the nodes that callers ask for.
pub(crate) struct Compiled {
    pub graph: Graph,
    pub height: Id,
    /// The masks of steep ground and of each material.
    pub covers: Vec<Id>,
    /// In the order of [`ErosionMap`].
    pub erosion_maps: [Id; 4],
    pub visible_depth: Id,
    pub broad_depth: Id,
    pub inspected: Option<Id>,
    pub scatters: Vec<ScatterNodes>,
    pub erosions: Vec<ErodeLayer>,
    pub rivers: Option<RiversLayer>,
    pub placed: Vec<PlacedLayer>,
    /// Whether the last of the covers is the built-in one for roads.
    pub has_paving: bool,
    pub elevations: Vec<ElevationModel>,
    pub warnings: Vec<Diagnostic>,
}

pub(crate) fn compile(config: &Config, options: &Options) -> Compiling<Compiled> {
    let steps = config.steps();
    let mut compiler = Compiler::new(config, &steps, options);
    let compiled = compile_all(&mut compiler);

    let mut found = compiler.mistakes.found;
    found.extend(compiled.as_ref().err().cloned());
    config.mistakes_with(found).map_or(compiled, Err)
}

/// Fails only with a mistake that ends the search for more.
fn compile_all(compiler: &mut Compiler<'_>) -> Compiling<Compiled> {
    let mut ground = compiler.level_ground([0.0, 0.0], 0.0);
    for _ in compiler.steps {
        ground = compiler.next_layer(ground)?;
    }

    let ground = compiler.settled(ground);
    let height = ground.height;

    let surface = Scope {
        height: compiler.graph.add(Op::Surface(SurfacePart::Height), &[]),
        layers_done: None,
        settled: None,
        ..ground
    };
    let covers = compiler.covers(surface)?;
    let erosion_maps = ErosionMap::ALL.map(|map| compiler.erosion_map(map, ground));
    let visible_depth = compiler.pictured_depth(Quantity::VisibleDepth, surface);
    let broad_depth = compiler.pictured_depth(Quantity::BroadDepth, surface);
    let scatters = compiler.scatters(ground)?;
    let height = match &compiler.options.field {
        Some(name) => compiler.asked_field(name, ground)?,
        None => height,
    };

    let mut warnings = compiler.check_unused_fields(surface)?;
    warnings.extend(compiler.warn_of_copies());
    warnings.extend(compiler.all_doubts(height));
    warnings.append(&mut compiler.file_warnings);
    warnings.sort_by_key(Diagnostic::span);

    // A file that is included twice is warned of once.
    let mut told = HashSet::new();
    warnings.retain(|warning| told.insert(warning.to_string()));

    Ok(Compiled {
        graph: take(&mut compiler.graph),
        height,
        covers,
        erosion_maps,
        visible_depth,
        broad_depth,
        inspected: compiler.inspected,
        scatters,
        erosions: take(&mut compiler.erosions),
        rivers: take(&mut compiler.rivers),
        has_paving: compiler.has_paving(),
        placed: take(&mut compiler.placed),
        elevations: take(&mut compiler.elevations),
        warnings,
    })
}
