//! Keeping the chunks' entities in step with the camera.

use bevy::camera::primitives::Aabb;
use bevy::camera::visibility::NoAutoAabb;
use bevy::ecs::system::SystemParam;
use bevy::math::Vec3Swizzles;
use bevy::platform::collections::{HashMap, HashSet};
use bevy::prelude::*;

use super::chunk::{Chunk, skirt};
use super::material::{GroundMaterial, Overlays};
use super::quadtree::{Eye, Key, Known, select};
use super::workshop::{Edition, Workshop};
use super::{Landscape, Quality, TerrainCamera, WorldOrigin};

/// Chunks handed to the renderer a second. A slow frame takes more at once, so a slow renderer does not hold them up.
const UPLOADS_A_SECOND: f32 = 3000.0;

#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct StreamingSystems;

pub(super) fn plugin(app: &mut App) {
    let systems = (
        begin_edition,
        receive,
        choose,
        follow_origin.run_if(resource_changed::<WorldOrigin>),
    )
        .chain();
    // Asked of each, because the landscape may be taken away between two of them.
    let systems = systems.distributive_run_if(resource_exists::<Landscape>);
    app.init_resource::<Chunks>()
        .init_resource::<Streaming>()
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

#[derive(Resource, Default)]
struct Chunks {
    held: HashMap<Key, Held>,
    workshop: Workshop,
    edition: Option<Edition>,
    last_view: GlobalTransform,
}

struct Held {
    known: Known,
    entity: Entity,
    shown: bool,
}

#[derive(Component)]
struct ChunkOf(Key);

fn place(key: Key, origin: &WorldOrigin) -> Transform {
    Transform::from_translation((key.corner() - origin.0).as_vec2().extend(0.0).xzy())
}

fn begin_edition(landscape: Res<Landscape>, quality: Res<Quality>, mut chunks: ResMut<Chunks>) {
    if landscape.is_changed() || quality.is_changed() {
        let generation = chunks
            .edition
            .as_ref()
            .map_or(1, |edition| edition.generation + 1);
        chunks.edition = Some(Edition {
            terrain: landscape.terrain().clone(),
            mesh_cells: quality.mesh_cells(),
            generation,
        });
    }
}

/// All that it takes to put a chunk in the world.
#[derive(SystemParam)]
struct Stage<'w, 's> {
    commands: Commands<'w, 's>,
    meshes: ResMut<'w, Assets<Mesh>>,
    images: ResMut<'w, Assets<Image>>,
    materials: ResMut<'w, Assets<GroundMaterial>>,
    landscape: Res<'w, Landscape>,
    quality: Res<'w, Quality>,
    overlays: Res<'w, Overlays>,
    origin: Res<'w, WorldOrigin>,
}

impl Stage<'_, '_> {
    /// Gives an entity a chunk's mesh and material, in place of any that it had.
    fn dress(&mut self, entity: Entity, chunk: Chunk) {
        let (key, [low, high], width) = (chunk.key, chunk.heights, chunk.key.width() as f32);
        let textures = [chunk.colors, chunk.shape].map(|image| self.images.add(image));
        let material = GroundMaterial::new(
            key,
            textures,
            self.landscape.terrain(),
            *self.quality,
            *self.overlays,
        );
        self.commands.entity(entity).insert((
            Mesh3d(self.meshes.add(chunk.mesh)),
            MeshMaterial3d(self.materials.add(material)),
            Aabb::from_min_max(vec3(0.0, low - skirt(width), 0.0), vec3(width, high, width)),
            place(key, &self.origin),
        ));
    }
}

fn receive(
    mut chunks: ResMut<Chunks>,
    mut stage: Stage,
    mut streaming: ResMut<Streaming>,
    time: Res<Time<Real>>,
) {
    for (generation, chunk) in chunks
        .workshop
        .collect((time.delta_secs() * UPLOADS_A_SECOND) as usize + 16)
    {
        let known = Known {
            heights: chunk.heights,
            generation,
        };
        let held = chunks.held.entry(chunk.key).or_insert_with(|| {
            let entity = stage
                .commands
                .spawn((ChunkOf(chunk.key), Visibility::Hidden, NoAutoAabb))
                .id();
            Held {
                known,
                entity,
                shown: false,
            }
        });
        held.known = known;
        stage.dress(held.entity, chunk);
        streaming.built += 1;
    }
}

type Lens<'a> = (Entity, Option<&'a Projection>);

fn choose(
    mut commands: Commands,
    mut chunks: ResMut<Chunks>,
    mut streaming: ResMut<Streaming>,
    (camera, transforms): (Single<Lens<'_>, With<TerrainCamera>>, TransformHelper),
    (landscape, quality, origin): (Res<Landscape>, Res<Quality>, Res<WorldOrigin>),
) {
    // Its own global transform is still last frame's.
    let Ok(transform) = transforms.compute_global_transform(camera.0) else {
        return;
    };
    let position = transform.translation().as_dvec3() + origin.0.extend(0.0).xzy();
    let (
        Chunks {
            held,
            workshop,
            edition: Some(edition),
            last_view,
        },
        true,
    ) = (&mut *chunks, position.is_finite())
    else {
        return;
    };
    let (fov, aspect) = match camera.1 {
        Some(Projection::Perspective(lens)) => (lens.fov, lens.aspect_ratio),
        _ => (std::f32::consts::FRAC_PI_2, 2.0),
    };
    let eye = Eye {
        position,
        forward: transform.forward().as_dvec3(),
        half_angle: ((fov / 2.0).tan() * aspect.hypot(1.0)).atan().into(),
        ground: landscape.height(position.x, position.z),
        split_distance: quality.split_distance(),
    };
    let selection = select(&eye, edition.generation, &|key| {
        held.get(&key).map(|held| held.known)
    });
    workshop.order(
        edition,
        &selection.wanted,
        std::mem::replace(last_view, transform) != transform,
    );

    let [kept, shown] =
        [&selection.kept, &selection.shown].map(|keys| keys.iter().collect::<HashSet<_>>());
    held.retain(|key, held| {
        if !kept.contains(key) {
            commands.entity(held.entity).despawn();
            return false;
        }
        if held.shown != shown.contains(key) {
            held.shown = !held.shown;
            commands.entity(held.entity).insert(if held.shown {
                Visibility::Inherited
            } else {
                Visibility::Hidden
            });
        }
        true
    });
    *streaming = Streaming {
        pending: selection.wanted.len(),
        pending_in_view: selection.wanted_in_view,
        shown: shown.len(),
        in_view: selection.shown_in_view,
        triangles: shown.len() * 2 * edition.mesh_cells * (edition.mesh_cells + 4),
        held: held.len(),
        built: streaming.built,
    };
}

fn follow_origin(origin: Res<WorldOrigin>, mut chunks: Query<(&ChunkOf, &mut Transform)>) {
    chunks
        .iter_mut()
        .for_each(|(chunk, mut transform)| *transform = place(chunk.0, &origin));
}
