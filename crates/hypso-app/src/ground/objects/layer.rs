//! The tiles of one scatter.

use std::sync::Arc;

use bevy::math::{DVec2, DVec3, I64Vec2};
use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{AsyncComputeTaskPool, Task};
use hypso_terrain::Terrain;

use super::tile::{BuiltTile, Tile};
use super::{Reach, Spawner};
use crate::failure::{self, Failure};
use crate::ground::art::{Art, Model};
use crate::ground::build_queue::let_the_frame_finish;
use crate::ground::quality::Quality;
use crate::ground::shading::{ObjectMaterial, Style};
use crate::ground::streaming::Chunks;

/// Tiles are kept this much further out than they are wanted, so that hovering rebuilds nothing.
const KEEP_MARGIN: f64 = 1.15;
/// Objects get their entities this share of the models' reach early, so that the camera may move
/// as far before they are looked over again.
const MODEL_SLACK: f64 = 0.04;

pub(super) struct Materials {
    pub cards: Handle<ObjectMaterial>,
    /// One for each part of the model.
    pub parts: Vec<Handle<ObjectMaterial>>,
}

pub(super) struct Layer {
    scatter: usize,
    model: Arc<Model>,
    reach: Reach,
    /// In metres: how far its largest object reaches from its foot.
    margin: f32,
    materials: Materials,
    tiles: HashMap<I64Vec2, Tile>,
    tasks: HashMap<I64Vec2, Task<Result<BuiltTile, Failure>>>,
    /// After one, it builds no more. The next landscape has new layers.
    pub failure: Option<Failure>,
    /// Where the camera was when the models were last looked over, if no tile has come since.
    models_are_for: Option<DVec3>,
}

pub(super) struct WantedTile {
    pub index: I64Vec2,
    /// Its distance, as a share of the reach.
    pub farness: f64,
}

impl Layer {
    /// One for each scatter. The tiles of the `last` ones stay until they are rebuilt, if they fit.
    pub(super) fn renew(
        last: Vec<Self>,
        terrain: &Terrain,
        art: &Art,
        quality: Quality,
        spawner: &mut Spawner,
    ) -> Vec<Self> {
        let mut layers: Vec<_> = (0..art.models.len())
            .map(|scatter| Self::new(terrain, scatter, &art.models[scatter], quality, spawner))
            .collect();

        for old in last {
            let fits =
                |new: &&mut Self| Arc::ptr_eq(&new.model, &old.model) && new.reach == old.reach;
            let mut heir = layers.get_mut(old.scatter).filter(fits);

            for (index, mut tile) in old.tiles {
                tile.is_stale = true;
                match &mut heir {
                    Some(heir) => _ = heir.tiles.insert(index, tile),
                    None => tile.despawn(&mut spawner.commands),
                }
            }
        }
        layers
    }

    fn new(
        terrain: &Terrain,
        scatter: usize,
        model: &Arc<Model>,
        quality: Quality,
        spawner: &mut Spawner,
    ) -> Self {
        let scatters = terrain.scatters();
        let reach = Reach::of(&scatters[scatter], model, scatters.len(), quality);
        let bounds = model.bounds;
        let extent = bounds.radius + bounds.half_height + bounds.middle.abs();

        let style = Style::of(terrain, quality);
        let mut add = |colors| {
            let material = ObjectMaterial::new(model, reach, colors, style);
            spawner.materials.add(material)
        };
        let materials = Materials {
            cards: add(&model.view_colors),
            parts: model.textures.iter().map(add).collect(),
        };

        Self {
            scatter,
            model: model.clone(),
            reach,
            margin: extent * scatters[scatter].scale[1],
            materials,
            tiles: HashMap::new(),
            tasks: HashMap::new(),
            failure: None,
            models_are_for: None,
        }
    }

    /// Takes in finished tiles and drops far ones. Returns those that should be built.
    pub(super) fn update(
        &mut self,
        camera: DVec3,
        chunks: &Chunks,
        spawner: &mut Spawner,
    ) -> Vec<WantedTile> {
        self.receive(spawner);

        let reach = self.reach;
        let farness = |index: I64Vec2| distance(index, reach, camera, chunks) / reach.cards;
        for (_, tile) in self.tiles.extract_if(|&at, _| farness(at) > KEEP_MARGIN) {
            tile.despawn(&mut spawner.commands);
        }
        self.update_models(camera, &mut spawner.commands);

        let [first, last] = [-reach.cards, reach.cards].map(|aside| {
            ((camera.xz() + aside) / reach.tile_width())
                .floor()
                .as_i64vec2()
        });
        let round = (first.y..=last.y)
            .flat_map(|south| (first.x..=last.x).map(move |east| I64Vec2::new(east, south)));

        let is_missing = |index: &I64Vec2| {
            self.tiles.get(index).is_none_or(|tile| tile.is_stale)
                && !self.tasks.contains_key(index)
        };
        let wanted = round.filter(is_missing).map(|index| WantedTile {
            index,
            farness: farness(index),
        });
        wanted.filter(|tile| tile.farness < 1.0).collect()
    }

    pub(super) fn build(&mut self, index: I64Vec2, terrain: &Terrain) {
        if self.failure.is_some() {
            return;
        }
        let corners = corners(index, self.reach);
        let (terrain, scatter, reach) = (terrain.clone(), self.scatter, self.reach);

        let build = async move {
            let_the_frame_finish();
            failure::catch("placing objects", || {
                BuiltTile::new(&terrain, scatter, corners, reach.coarse_cell)
            })
        };
        (self.tasks).insert(index, AsyncComputeTaskPool::get().spawn(build));
    }

    fn receive(&mut self, spawner: &mut Spawner) {
        self.tasks.retain(|&index, task| {
            let built = match check_ready(task) {
                None => return true,
                Some(Ok(built)) => built,
                Some(Err(failure)) => {
                    self.failure = Some(failure);
                    return false;
                }
            };

            let tile = Tile::spawn(built, self.margin, &self.materials, spawner);
            if let Some(stale) = self.tiles.insert(index, tile) {
                stale.despawn(&mut spawner.commands);
            }
            self.models_are_for = None;
            false
        });
    }

    fn update_models(&mut self, camera: DVec3, commands: &mut Commands) {
        let slack = MODEL_SLACK * self.reach.models;
        if (self.models_are_for).is_some_and(|last| last.distance(camera) < slack) {
            return;
        }
        self.models_are_for = Some(camera);

        let reach = (self.reach.models + slack) as f32;
        for tile in self.tiles.values_mut() {
            tile.update_models(camera, reach, (&self.model, &self.materials), commands);
        }
    }

    pub(super) fn building(&self) -> usize {
        self.tasks.len()
    }

    /// Those that have objects.
    pub(super) fn tiles(&self) -> usize {
        let tiles = self.tiles.values();
        tiles.filter(|tile| !tile.objects.is_empty()).count()
    }

    pub(super) fn objects(&self) -> usize {
        self.tiles.values().map(|tile| tile.objects.len()).sum()
    }

    pub(super) fn triangles(&self) -> usize {
        let models: usize = self.tiles.values().map(|tile| tile.models.len()).sum();
        2 * self.objects() + models * self.model.triangles
    }
}

/// North-west and south-east. Neighbours share them to the bit, so no object is lost or doubled.
fn corners(index: I64Vec2, reach: Reach) -> [DVec2; 2] {
    [0, 1].map(|step| (index + step).as_dvec2() * reach.tile_width())
}

/// To the nearest ground of a tile, as far as the chunks know it.
fn distance(index: I64Vec2, reach: Reach, camera: DVec3, chunks: &Chunks) -> f64 {
    let [low, high] = corners(index, reach);
    let level = camera.xz().distance(camera.xz().clamp(low, high));

    let Some(heights) = chunks.heights_round(low.midpoint(high), reach.tile_width()) else {
        return f64::MAX;
    };
    let nearest = camera.y.clamp(heights.low.into(), heights.high.into());
    level.hypot(camera.y - nearest)
}
