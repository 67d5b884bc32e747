//! The terrain's objects: trees, shrubs, rocks and the user's models.
//!
//! Each scatter is a `layer` of square `tile`s round the camera, as far as its `reach`. A tile is
//! one draw of `cards`, and its nearest objects are entities too, which Bevy draws as instances.

mod cards;
mod coarse;
mod layer;
mod reach;
mod tile;

use std::time::Duration;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::landscape::WorldOrigin;
use super::quality::Quality;
use super::shading::ObjectMaterial;
use super::streaming::{Chunks, Streaming};
use crate::failure::Failure;
use layer::Layer;
pub(super) use reach::Reach;

/// Tiles being built at once: while the ground in view is unfinished, and after that.
const MOST_TASKS: [usize; 2] = [1, 8];
/// After an edit the ground has the cores to itself for this long at most.
const GROUND_FIRST: Duration = Duration::from_secs(2);

/// The objects in memory, and those on their way.
#[derive(Resource, Default)]
pub(super) struct Objects {
    layers: Vec<Layer>,
    /// Of the inputs that the layers are for, and the time at which those came.
    generation: u64,
    since: Duration,
}

impl Objects {
    /// Why a tile could not be built, if one could not.
    pub(super) fn failure(&self) -> Option<Failure> {
        self.layers.iter().find_map(|layer| layer.failure.clone())
    }
}

/// All that it takes to put objects in the world.
#[derive(SystemParam)]
pub(super) struct Spawner<'w, 's> {
    commands: Commands<'w, 's>,
    meshes: ResMut<'w, Assets<Mesh>>,
    materials: ResMut<'w, Assets<ObjectMaterial>>,
    origin: Res<'w, WorldOrigin>,
}

/// Runs after the chunks have been selected, and adds to what that says of the streaming.
pub(super) fn stream_objects(
    mut objects: ResMut<Objects>,
    mut streaming: ResMut<Streaming>,
    mut spawner: Spawner,
    chunks: Res<Chunks>,
    quality: Res<Quality>,
    time: Res<Time<Real>>,
) {
    let (Some(inputs), Some(camera)) = (chunks.inputs(), chunks.camera()) else {
        return;
    };
    let objects = &mut *objects;

    if objects.generation != inputs.generation
        && let Some(art) = inputs.art.get()
    {
        let last = std::mem::take(&mut objects.layers);
        objects.layers = Layer::renew(last, &inputs.terrain, &art, *quality, &mut spawner);
        objects.generation = inputs.generation;
        objects.since = time.elapsed();
    }

    let mut wanted = Vec::new();
    for (index, layer) in objects.layers.iter_mut().enumerate() {
        let missing = layer.update(camera, &chunks, &mut spawner);
        wanted.extend(missing.into_iter().map(|tile| (index, tile)));
    }

    let layers = || objects.layers.iter();
    let building: usize = layers().map(Layer::building).sum();
    streaming.pending_object_tiles = wanted.len() + building;
    streaming.objects = layers().map(Layer::objects).sum();
    streaming.object_tiles = layers().map(Layer::tiles).sum();
    streaming.object_triangles = layers().map(Layer::triangles).sum();

    let most_tasks = match streaming.pending_in_view {
        _ if objects.generation != inputs.generation => 0,
        0 => chunks.room_for_tasks().clamp(MOST_TASKS[0], MOST_TASKS[1]),
        _ if time.elapsed() - objects.since < GROUND_FIRST => 0,
        _ => MOST_TASKS[0],
    };
    wanted.sort_by(|(_, a), (_, b)| a.farness.total_cmp(&b.farness));
    for (index, tile) in wanted.iter().take(most_tasks.saturating_sub(building)) {
        objects.layers[*index].build(tile.index, &inputs.terrain);
    }
}
