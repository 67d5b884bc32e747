//! Keeping the chunks' entities in step with the camera.

use std::f32::consts::FRAC_PI_2;

use bevy::camera::visibility::{NoAutoAabb, VisibilitySystems};
use bevy::ecs::system::SystemParam;
use bevy::platform::collections::{HashMap, HashSet};
use bevy::prelude::*;

use super::build_queue::{BuildInputs, BuildQueue, FinishedChunk};
use super::chunk::{Chunk, triangle_count};
use super::landscape::{Landscape, TerrainCamera, WorldOrigin};
use super::quadtree::ChunkKey;
use super::quality::Quality;
use super::selection::{BuiltChunk, Selection, Viewpoint, select};
use super::shading::{ChunkUniform, GroundMaterial, Overlays};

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
        receive_chunks,
        select_chunks,
        follow_origin.run_if(resource_changed::<WorldOrigin>),
    )
        .chain()
        // Asked of each, because the landscape may be taken away between two of them.
        .distributive_run_if(resource_exists::<Landscape>);

    // After a game has moved its camera, and in time for new chunks to be drawn in the same frame.
    let timing = StreamingSystems
        .before(TransformSystems::Propagate)
        .before(VisibilitySystems::VisibilityPropagate);

    app.init_resource::<Chunks>()
        .init_resource::<Streaming>()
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
}

impl Streaming {
    /// Whether the ground is there at its full detail, in every direction.
    pub fn is_settled(&self) -> bool {
        self.pending == 0 && self.shown > 0
    }
}

/// The chunks in memory, and those on their way.
#[derive(Resource, Default)]
struct Chunks {
    held: HashMap<ChunkKey, HeldChunk>,
    queue: BuildQueue,
    inputs: Option<BuildInputs>,
}

struct HeldChunk {
    built: BuiltChunk,
    entity: Entity,
    is_shown: bool,
}

/// Marks a chunk's entity.
#[derive(Component)]
struct ChunkEntity(ChunkKey);

fn update_build_inputs(
    landscape: Res<Landscape>,
    quality: Res<Quality>,
    mut chunks: ResMut<Chunks>,
) {
    if !landscape.is_changed() && !quality.is_changed() {
        return;
    }

    let last_generation = chunks.inputs.as_ref().map_or(0, |inputs| inputs.generation);
    chunks.inputs = Some(BuildInputs {
        terrain: landscape.terrain().clone(),
        mesh_cells: quality.mesh_cells(),
        generation: last_generation + 1,
    });
}

/// All that it takes to put a chunk in the world.
#[derive(SystemParam)]
struct ChunkSpawner<'w, 's> {
    commands: Commands<'w, 's>,
    meshes: ResMut<'w, Assets<Mesh>>,
    images: ResMut<'w, Assets<Image>>,
    materials: ResMut<'w, Assets<GroundMaterial>>,
    landscape: Res<'w, Landscape>,
    quality: Res<'w, Quality>,
    overlays: Res<'w, Overlays>,
    origin: Res<'w, WorldOrigin>,
}

impl ChunkSpawner<'_, '_> {
    fn spawn_hidden(&mut self, key: ChunkKey) -> Entity {
        let components = (ChunkEntity(key), Visibility::Hidden, NoAutoAabb);
        self.commands.spawn(components).id()
    }

    /// Gives an entity a chunk's mesh and material, in place of any that it had.
    fn attach(&mut self, entity: Entity, chunk: Chunk) {
        let bounds = chunk.bounds();
        let terrain = self.landscape.terrain();
        let material = GroundMaterial {
            chunk: ChunkUniform::new(chunk.key, terrain, *self.quality, *self.overlays),
            colors: self.images.add(chunk.textures.colors),
            shape: self.images.add(chunk.textures.shape),
        };

        self.commands.entity(entity).insert((
            Mesh3d(self.meshes.add(chunk.mesh)),
            MeshMaterial3d(self.materials.add(material)),
            bounds,
            chunk_transform(chunk.key, *self.origin),
        ));
    }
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
            entity: spawner.spawn_hidden(chunk.key),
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

    let camera_moves = transform != *last_transform;
    *last_transform = transform;

    let built = |key| chunks.held.get(&key).map(|held| held.built);
    let selection = select(&viewpoint, inputs.generation, &built);
    chunks
        .queue
        .request(inputs, &selection.wanted, camera_moves);
    apply_selection(&selection, &mut chunks.held, &mut commands);

    *streaming = Streaming {
        pending: selection.wanted.len(),
        pending_in_view: selection.wanted_in_view,
        shown: selection.shown.len(),
        in_view: selection.shown_in_view,
        triangles: selection.shown.len() * triangle_count(inputs.mesh_cells),
        held: chunks.held.len(),
        built: streaming.built,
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

fn follow_origin(origin: Res<WorldOrigin>, mut chunks: Query<(&ChunkEntity, &mut Transform)>) {
    for (&ChunkEntity(key), mut transform) in &mut chunks {
        *transform = chunk_transform(key, *origin);
    }
}

fn chunk_transform(key: ChunkKey, origin: WorldOrigin) -> Transform {
    Transform::from_translation(origin.to_local(key.corner_at(0.0)))
}
