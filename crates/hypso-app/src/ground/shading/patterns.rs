//! Painting the patterns at the start, off the main thread.

use bevy::asset::uuid_handle;
use bevy::math::DVec2;
use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{AsyncComputeTaskPool, Task};

use crate::ground::art::paint_patterns;
use crate::ground::quadtree::ChunkKey;

pub(super) const PATTERNS: Handle<Image> = uuid_handle!("6f0f3c52-8d1b-4f6e-9a47-52c1be0d7a39");

/// In a chunk's widths. Every tile that is drawn on the chunk divides it.
const PERIOD: f64 = 256.0;

pub(super) fn plugin(app: &mut App) {
    let task = AsyncComputeTaskPool::get().spawn(async { paint_patterns() });
    app.insert_resource(PaintingPatterns(task))
        .add_systems(Update, finish.run_if(resource_exists::<PaintingPatterns>));
}

/// While it exists, the ground cannot be drawn.
#[derive(Resource)]
pub(in crate::ground) struct PaintingPatterns(Task<Image>);

fn finish(
    mut commands: Commands,
    mut painting: ResMut<PaintingPatterns>,
    mut images: ResMut<Assets<Image>>,
) -> Result {
    if let Some(image) = check_ready(&mut painting.0) {
        commands.remove_resource::<PaintingPatterns>();
        images.insert(&PATTERNS, image)?;
    }
    Ok(())
}

/// A chunk's corner within the patterns' period. It is small, so they stay put far from the origin.
pub(super) fn pattern_phase(key: ChunkKey) -> Vec2 {
    let period = DVec2::splat(PERIOD * key.width());
    key.corner().rem_euclid(period).as_vec2()
}
