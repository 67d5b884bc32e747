//! Keeping the chunks' entities in step with the camera.

use std::f32::consts::FRAC_PI_2;
use std::sync::atomic::Ordering;
use std::time::Instant;

use bevy::asset::AssetEventSystems;
use bevy::camera::visibility::VisibilitySystems;
use bevy::ecs::system::SystemParam;
use bevy::math::{DVec2, DVec3};
use bevy::platform::collections::{HashMap, HashSet};
use bevy::prelude::*;

use super::art::LazyArt;
use super::build_queue::{BuildInputs, BuildQueue, FinishedChunk};
use super::chunk::triangle_count;
use super::chunk_spawner::ChunkSpawner;
use super::landscape::{Landscape, TerrainCamera, WorldOrigin, follow_origin};
use super::objects::{Objects, stream_objects};
use super::quadtree::{ChunkKey, HeightRange};
use super::quality::Quality;
use super::selection::{BuiltChunk, Selection, Viewpoint, select};
use super::shading::PaintingPatterns;

/// Chunks handed to the renderer a second. A slow frame takes more at once, so a slow renderer
/// does not hold them up.
const UPLOADS_A_SECOND: f32 = 3000.0;
/// And this many more in each frame, so that the shortest frames take some too.
const UPLOADS_A_FRAME: usize = 16;

#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct StreamingSystems;

pub(super) fn plugin(app: &mut App) {
    let systems = (
        update_build_inputs,
        receive_chunks.run_if(not(resource_exists::<PaintingPatterns>)),
        select_chunks,
        stream_objects,
        note_failure,
        follow_origin.run_if(resource_changed::<WorldOrigin>),
    )
        .chain()
        // Asked of each, because the landscape may be taken away between two of them.
        .distributive_run_if(resource_exists::<Landscape>);

    // After a game has moved its camera, and in time for new chunks to be drawn in the same frame.
    let timing = StreamingSystems
        .before(AssetEventSystems)
        .before(TransformSystems::Propagate)
        .before(VisibilitySystems::VisibilityPropagate);

    app.init_resource::<Chunks>()
        .init_resource::<Objects>()
        .init_resource::<Streaming>()
        .init_resource::<GroundFailure>()
        .init_resource::<ArtFaults>()
        .init_resource::<ModelFiles>()
        .configure_sets(PostUpdate, timing)
        .add_systems(PostUpdate, systems.in_set(StreamingSystems));
}

/// How the streaming is going.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Streaming {
    /// The chunks yet to be built for where the camera is.
    pub pending: usize,
    /// Those of them that would change the picture.
    pub pending_in_view: usize,
    /// Those in view that still show an earlier landscape.
    pub outdated_in_view: usize,
    /// The chunks that cover the ground, in every direction.
    pub shown: usize,
    /// Those of them in the cone round the picture: no fewer than are drawn.
    pub in_view: usize,
    /// The triangles of all that are shown.
    pub triangles: usize,
    /// The chunks in memory.
    pub held: usize,
    /// The chunks built since the start.
    pub built: u64,
    /// The tiles of objects yet to be built.
    pub pending_object_tiles: usize,
    /// Those that have objects, in every direction. Each is one draw.
    pub object_tiles: usize,
    /// The objects in them.
    pub objects: usize,
    /// The triangles of those.
    pub object_triangles: usize,
    /// Whether the map of what water mirrors is yet to be made.
    pub(super) awaits_skyline: bool,
}

impl Streaming {
    /// Whether the ground and its objects are there at their full detail, in every direction.
    pub fn is_settled(&self) -> bool {
        let pending = self.pending + self.pending_object_tiles;
        pending == 0 && !self.awaits_skyline && self.shown > 0
    }
}

/// Why some ground or objects are missing, until the landscape changes. It never settles meanwhile.
#[derive(Resource, Default)]
pub(crate) struct GroundFailure(pub Option<crate::failure::Failure>);

/// What is wrong with the landscape's models and textures.
#[derive(Resource, Default)]
pub(crate) struct ArtFaults(pub Vec<String>);

/// The files that its models were last read from, or should have been.
#[derive(Resource, Default)]
pub(crate) struct ModelFiles(pub Vec<std::path::PathBuf>);

fn note_failure(
    chunks: Res<Chunks>,
    objects: Res<Objects>,
    mut failure: ResMut<GroundFailure>,
    mut faults: ResMut<ArtFaults>,
    mut files: ResMut<ModelFiles>,
) {
    failure.0 = chunks.queue.failure().or_else(|| objects.failure());
    let Some(art) = chunks.inputs().and_then(|inputs| inputs.art.get()) else {
        return;
    };
    if art.faults != faults.0 {
        faults.0.clone_from(&art.faults);
    }
    if art.files != files.0 {
        files.0.clone_from(&art.files);
    }
}

/// The chunks in memory, and those on their way.
#[derive(Resource, Default)]
pub(super) struct Chunks {
    held: HashMap<ChunkKey, HeldChunk>,
    queue: BuildQueue,
    inputs: Option<BuildInputs>,
    /// Where the camera is in the world, and how far above the ground or the water.
    camera: Option<DVec3>,
    camera_altitude: f32,
    camera_moves: bool,
}

impl Chunks {
    pub(super) fn inputs(&self) -> Option<&BuildInputs> {
        self.inputs.as_ref()
    }

    pub(super) fn camera(&self) -> Option<DVec3> {
        self.camera
    }

    pub(super) fn camera_altitude(&self) -> f32 {
        self.camera_altitude
    }

    /// How many more tasks may run. With the camera at rest, a late frame does not show.
    pub(super) fn room_for_tasks(&self) -> usize {
        match self.camera_moves {
            true => self.queue.spare_workers(),
            false => usize::MAX,
        }
    }

    /// Of the finest chunk over a place that is at least so many metres wide.
    pub(super) fn heights_round(&self, place: DVec2, width: f64) -> Option<HeightRange> {
        let mut keys = ChunkKey::all_over(place, width);
        keys.find_map(|key| Some(self.held.get(&key)?.built.heights))
    }
}

struct HeldChunk {
    built: BuiltChunk,
    entity: Entity,
    is_shown: bool,
}

fn update_build_inputs(
    landscape: Res<Landscape>,
    quality: Res<Quality>,
    server: Res<AssetServer>,
    mut chunks: ResMut<Chunks>,
) {
    if !landscape.is_changed() && !quality.is_changed() {
        return;
    }

    let last = chunks.inputs.take();
    let last = last.as_ref();
    if let Some(last) = last {
        last.is_replaced.store(true, Ordering::Relaxed);
    }

    chunks.inputs = Some(BuildInputs {
        art: LazyArt::new(landscape.terrain(), &server, last.map(|last| &last.art)),
        terrain: landscape.terrain().clone(),
        quality: *quality,
        generation: last.map_or(0, |last| last.generation) + 1,
        since: Instant::now(),
        came_quickly: last.is_some_and(BuildInputs::is_fresh),
        is_replaced: default(),
    });
}

fn receive_chunks(
    mut chunks: ResMut<Chunks>,
    mut spawner: ChunkSpawner,
    mut streaming: ResMut<Streaming>,
    time: Res<Time<Real>>,
) {
    let most = (time.delta_secs() * UPLOADS_A_SECOND) as usize + UPLOADS_A_FRAME;

    for FinishedChunk { chunk, generation } in chunks.queue.take_finished(most) {
        let built = BuiltChunk {
            heights: chunk.heights,
            is_draft: chunk.is_draft,
            generation,
        };
        let held = chunks.held.entry(chunk.key).or_insert_with(|| HeldChunk {
            built,
            entity: spawner.spawn_hidden(),
            is_shown: false,
        });
        held.built = built;

        spawner.attach(held.entity, chunk);
        streaming.built += 1;
    }
}

/// Finds where the terrain's camera is in this frame.
#[derive(SystemParam)]
struct CameraFinder<'w, 's> {
    camera: Single<'w, 's, (Entity, Option<&'static Projection>), With<TerrainCamera>>,
    transforms: TransformHelper<'w, 's>,
    landscape: Res<'w, Landscape>,
    quality: Res<'w, Quality>,
    origin: Res<'w, WorldOrigin>,
}

impl CameraFinder<'_, '_> {
    /// The camera's own global transform is still last frame's.
    fn transform(&self) -> Option<GlobalTransform> {
        let (entity, _) = *self.camera;
        self.transforms.compute_global_transform(entity).ok()
    }

    fn viewpoint(&self, transform: &GlobalTransform) -> Option<Viewpoint> {
        let (_, projection) = *self.camera;
        let position = self.origin.to_world(transform.translation());

        position.is_finite().then(|| Viewpoint {
            position,
            forward: transform.forward().as_dvec3(),
            half_angle: half_diagonal_angle(projection).into(),
            ground: self.landscape.surface_height_so_far(position.x, position.z),
            split_distance: self.quality.split_distance(),
        })
    }
}

/// Half the angle between opposite corners of the picture, in radians.
fn half_diagonal_angle(projection: Option<&Projection>) -> f32 {
    let (vertical_angle, aspect_ratio) = match projection {
        Some(Projection::Perspective(lens)) => (lens.fov, lens.aspect_ratio),
        // It only decides what is built first, so a wide guess will do.
        _ => (FRAC_PI_2, 2.0),
    };
    ((vertical_angle / 2.0).tan() * aspect_ratio.hypot(1.0)).atan()
}

fn select_chunks(
    mut commands: Commands,
    mut chunks: ResMut<Chunks>,
    mut streaming: ResMut<Streaming>,
    camera: CameraFinder,
    mut last_transform: Local<GlobalTransform>,
) {
    let chunks = &mut *chunks;
    let Some(inputs) = &chunks.inputs else {
        return;
    };
    let Some(transform) = camera.transform() else {
        return;
    };
    let Some(viewpoint) = camera.viewpoint(&transform) else {
        return;
    };

    chunks.camera = Some(viewpoint.position);
    chunks.camera_altitude = viewpoint.position.y as f32 - viewpoint.ground;

    chunks.camera_moves = transform != *last_transform;
    *last_transform = transform;

    let built = |key| chunks.held.get(&key).map(|held| held.built);
    let selection = select(&viewpoint, inputs.generation, &built);
    chunks
        .queue
        .request(inputs, &selection.wanted, chunks.camera_moves);
    apply_selection(&selection, &mut chunks.held, &mut commands);

    *streaming = Streaming {
        pending: selection.wanted.len(),
        pending_in_view: selection.wanted_in_view,
        outdated_in_view: selection.outdated_in_view,
        shown: selection.shown.len(),
        in_view: selection.shown_in_view,
        triangles: selection.shown.len() * triangle_count(inputs.quality.mesh_cells()),
        held: chunks.held.len(),
        ..*streaming
    };
}

/// Drops the chunks that are not kept, and shows or hides the rest.
fn apply_selection(
    selection: &Selection,
    held: &mut HashMap<ChunkKey, HeldChunk>,
    commands: &mut Commands,
) {
    let kept: HashSet<_> = selection.kept.iter().collect();
    for (_, chunk) in held.extract_if(|key, _| !kept.contains(key)) {
        commands.entity(chunk.entity).despawn();
    }

    let shown: HashSet<_> = selection.shown.iter().collect();
    for (key, chunk) in held {
        let is_shown = shown.contains(key);
        if chunk.is_shown == is_shown {
            continue;
        }

        chunk.is_shown = is_shown;
        let visibility = if is_shown {
            Visibility::Inherited
        } else {
            Visibility::Hidden
        };
        commands.entity(chunk.entity).insert(visibility);
    }
}
