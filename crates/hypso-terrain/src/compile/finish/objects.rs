//! The config's `objects`.

use std::collections::HashSet;

use hypso_config::schema::{self, Place};
use hypso_noise::derive_seed;

use crate::compile::compiler::{Compiler, Compiling, Scope, SeedUse};
use crate::graph::Id;
use crate::op::{Exact, Formula};
use crate::scatter::Scatter;

const MAX_SCATTERS: usize = 256;
/// Each scatter keeps programs of up to the whole graph. So many nodes count as one plain field.
const NODES_A_VISIT: usize = 2;
/// How far objects stand from the edge of a road, in metres.
const VERGE: f64 = 2.0;
/// The same above a lake or a river. It keeps them off a river's bars.
const FREEBOARD: f64 = 0.12;

/// A `Scatter`, and the nodes that place it.
pub(crate) struct ScatterNodes {
    pub scatter: Scatter,
    pub mask: Id,
    /// 1 where its objects may stand, and 0 elsewhere.
    pub room: Id,
    /// The mask within 0..1, where there is room.
    pub density: Id,
}

impl Compiler<'_> {
    /// `ground` is the finished terrain. Its slopes come from probes, as a layer's do, since an
    /// object has no map whose spacing could measure them.
    pub(in crate::compile) fn scatters(&mut self, ground: Scope) -> Compiling<Vec<ScatterNodes>> {
        let mut names = HashSet::new();
        let mut all = Vec::new();

        for scatter in &self.terrain.objects {
            if all.len() == MAX_SCATTERS {
                let message = format!("a config may have {MAX_SCATTERS} scatters at most");
                return Err(self.error(scatter.place.whole(), message));
            }
            if scatter.name.trim().is_empty() {
                return Err(self.error(scatter.place.of("name"), "a scatter needs a name"));
            }
            if !names.insert(scatter.name.to_lowercase()) {
                let message = format!("there is a scatter called \"{}\" already", scatter.name);
                return Err(self.error(scatter.place.of("name"), message));
            }

            if let Some(file) = &scatter.file {
                self.warn_if_missing(file, &scatter.place, "file");
            }
            all.push(self.scatter(scatter, ground)?);

            let visits = self.graph.nodes().len() / NODES_A_VISIT;
            self.spend(visits, scatter.place.whole())?;
        }
        Ok(all)
    }

    fn scatter(&mut self, scatter: &schema::Scatter, ground: Scope) -> Compiling<ScatterNodes> {
        let mask = self.field(&scatter.mask, ground)?;
        let room = self.room_for(scatter, ground);
        let nothing = self.graph.constant(0.0);

        let name = scatter.name.to_lowercase();
        let own_seed = name.bytes().map(u64::from).fold(scatter.seed, derive_seed);
        let seed = self.seed(own_seed, SeedUse::Scatter);

        Ok(ScatterNodes {
            scatter: Scatter::new(scatter, self.config, seed),
            mask,
            room,
            density: self.graph.masked(nothing, room, Some(mask)),
        })
    }

    fn room_for(&mut self, scatter: &schema::Scatter, ground: Scope) -> Id {
        let mut room = self.graph.constant(1.0);
        if !scatter.on_roads && self.has_roads() {
            let distance = self.distance_to_roads(VERGE, ground);
            room = self.is_at_least(distance, VERGE);
        }
        if scatter.in_water {
            return room;
        }

        room = self.clear_of_fresh_water(room, FREEBOARD, ground);
        if let Some(sea_level) = self.terrain.sea_level {
            let is_ashore = self.is_at_least(ground.height, sea_level);
            room = self.graph.formula(Formula::Product, &[room, is_ashore]);
        }
        room
    }

    /// `value`, but 0 in lakes and rivers, and up to `by` metres above them.
    pub(super) fn clear_of_fresh_water(&mut self, value: Id, by: f64, ground: Scope) -> Id {
        let depth = self.water_depth(ground);
        let is_wet = self.is_at_least(depth, f64::from(f32::MIN_POSITIVE) - by);
        let is_dry = self.graph.formula(Formula::Invert, &[is_wet]);
        self.graph.formula(Formula::Product, &[value, is_dry])
    }

    /// 1 or 0.
    fn is_at_least(&mut self, value: Id, least: f64) -> Id {
        let step = Formula::Smoothstep {
            from: Exact(least),
            to: Exact(least),
        };
        self.graph.formula(step, &[value])
    }

    /// For a model or a texture. It is no error, as heights and exports need neither.
    pub(super) fn warn_if_missing(&mut self, file: &str, record: &Place, key: &str) {
        let path = self.config.resolve(record.whole(), file);
        if self.config.reads_from_disk() && !path.is_file() {
            let message = format!("there is no file {}", path.display());
            let help = "a path starts from the config's folder".to_owned();
            let warning = self.error(record.of(key), message).warning();
            self.file_warnings.push(warning.with_help(help));
        }
    }
}
