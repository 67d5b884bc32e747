//! A coarse map of the land round the camera, in which water finds the hills that it mirrors.
//!
//! The map wraps round, so a place has the same texel wherever the map was made.

use bevy::asset::uuid_handle;
use bevy::math::{DVec2, I64Vec2};
use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{AsyncComputeTaskPool, Task};
use hypso_terrain::{Terrain, Window};

use super::linear;
use crate::failure::{self, Failure};
use crate::ground::chunk::{half_float_bytes, texture};
use crate::ground::objects::stream_objects;
use crate::ground::quadtree::ChunkKey;
use crate::ground::quality::Quality;
use crate::ground::streaming::{Chunks, Streaming, StreamingSystems};

pub(super) const SKYLINE: Handle<Image> = uuid_handle!("0c7a41be-52e9-4b0d-8f13-9d6e27a4c5f8");

/// Texels along a side, and the metres between them, as in `mirror.wgsl`.
const SIDE: usize = 256;
const SPACING: f64 = 64.0;
/// In metres: the camera may go this far before the map is made anew.
const GREATEST_DRIFT: f64 = 600.0;
/// In metres: the range of an f16, roughly. Ground as low as that is mirrored nowhere.
const HIGHEST: f32 = 6e4;

pub(super) fn plugin(app: &mut App) {
    let follow = follow_camera.after(stream_objects);
    app.add_systems(Startup, start_empty)
        .add_systems(PostUpdate, follow.in_set(StreamingSystems));
}

/// A chunk's corner on the map, in metres.
pub(super) fn skyline_phase(key: ChunkKey) -> Vec2 {
    let period = DVec2::splat(SIDE as f64 * SPACING);
    key.corner().rem_euclid(period).as_vec2()
}

fn start_empty(mut images: ResMut<Assets<Image>>) -> Result {
    let nothing = vec![[0.0, 0.0, 0.0, -HIGHEST]; SIDE * SIDE];
    Ok(images.insert(&SKYLINE, to_texture(&nothing))?)
}

/// The last map that was asked for.
#[derive(Default)]
struct Request {
    generation: u64,
    center: DVec2,
    task: Option<Task<Result<Image, Failure>>>,
}

fn follow_camera(
    mut request: Local<Request>,
    mut images: ResMut<Assets<Image>>,
    mut streaming: ResMut<Streaming>,
    chunks: Res<Chunks>,
    quality: Res<Quality>,
) -> Result {
    let (Some(inputs), Some(camera)) = (chunks.inputs(), chunks.camera()) else {
        return Ok(());
    };

    // Bevy writes it into the texture that the materials have already.
    if let Some(map) = request.task.as_mut().and_then(check_ready) {
        request.task = None;
        match map {
            Ok(map) => images.insert(&SKYLINE, map)?,
            // The last map will do.
            Err(failure) => error!("{failure}"),
        }
    }

    let center = camera.xz();
    let has_moved = request.center.distance(center) > GREATEST_DRIFT;
    let is_stale =
        *quality != Quality::Low && (has_moved || request.generation != inputs.generation);

    // After the ground in view, which has then worked out the same rivers.
    if is_stale && request.task.is_none() && (has_moved || streaming.pending_in_view == 0) {
        let terrain = inputs.terrain.clone();
        let work = async move { failure::catch("the reflections", || map(&terrain, center)) };
        *request = Request {
            generation: inputs.generation,
            center,
            task: Some(AsyncComputeTaskPool::get().spawn(work)),
        };
    }

    streaming.awaits_skyline = is_stale || request.task.is_some();
    Ok(())
}

/// Each texel is a linear colour and a height.
fn map(terrain: &Terrain, center: DVec2) -> Image {
    let first = (center / SPACING).as_i64vec2() - SIDE as i64 / 2;
    let window = Window::new([0.0; 2], SPACING, [SIDE; 2]).part(first.into(), [SIDE; 2]);

    let mut sampler = terrain.sampler();
    sampler.drop_detail_below(SPACING);
    let surface = sampler.surface(&window);

    let texel = |at: usize| {
        let wrapped = I64Vec2::new((at % SIDE) as i64, (at / SIDE) as i64);
        let place = (wrapped - first).rem_euclid(I64Vec2::splat(SIDE as i64));
        let sample = place.y as usize * SIDE + place.x as usize;

        let height = surface.heights[sample].clamp(-HIGHEST, HIGHEST);
        linear(surface.colors[sample]).extend(height).to_array()
    };
    to_texture(&Vec::from_iter((0..SIDE * SIDE).map(texel)))
}

fn to_texture(texels: &[[f32; 4]]) -> Image {
    let bytes = half_float_bytes(texels.as_flattened());
    texture(bytes, [SIDE; 2], TextureFormat::Rgba16Float)
}
