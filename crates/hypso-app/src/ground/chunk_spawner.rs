//! Putting a built chunk in the world.

use bevy::camera::visibility::NoAutoAabb;
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::chunk::Chunk;
use super::landscape::{Anchor, Landscape, WorldOrigin};
use super::quality::Quality;
use super::shading::{GroundMaterial, Overlays, SprigMeshes, Style, TurfMaterial};

#[derive(SystemParam)]
pub(super) struct ChunkSpawner<'w, 's> {
    commands: Commands<'w, 's>,
    meshes: ResMut<'w, Assets<Mesh>>,
    images: ResMut<'w, Assets<Image>>,
    materials: ResMut<'w, Assets<GroundMaterial>>,
    turf_materials: ResMut<'w, Assets<TurfMaterial>>,
    sprig_meshes: ResMut<'w, SprigMeshes>,
    landscape: Res<'w, Landscape>,
    quality: Res<'w, Quality>,
    overlays: Res<'w, Overlays>,
    origin: Res<'w, WorldOrigin>,
}

impl ChunkSpawner<'_, '_> {
    pub(super) fn spawn_hidden(&mut self) -> Entity {
        self.commands.spawn((Visibility::Hidden, NoAutoAabb)).id()
    }

    /// Gives an entity a chunk's mesh, material and turf, in place of any that it had.
    pub(super) fn attach(&mut self, entity: Entity, chunk: Chunk) {
        let bounds = chunk.bounds();
        let material = GroundMaterial::new(
            chunk.key,
            chunk.textures,
            self.landscape.terrain(),
            *self.quality,
            *self.overlays,
            &mut self.images,
        );

        let mut entity = self.commands.entity(entity);
        entity.despawn_children();
        let (key, quality) = (chunk.key, *self.quality);
        if let Some(turf) = chunk.turf {
            let textures = [material.colors.clone(), self.images.add(turf.ground)];
            let style = Style::of(self.landscape.terrain(), quality);

            for sprig in turf.sprigs {
                let material = TurfMaterial::new(key, sprig, quality, textures.clone(), style);
                let meshes = &mut self.meshes;
                entity.with_child((
                    (self.sprig_meshes).bundle(sprig, key, chunk.heights, quality, meshes),
                    MeshMaterial3d(self.turf_materials.add(material)),
                ));
            }
        }

        entity.insert((
            Mesh3d(self.meshes.add(chunk.mesh)),
            MeshMaterial3d(self.materials.add(material)),
            bounds,
            Anchor(chunk.key.corner_at(0.0)).at(*self.origin),
        ));
    }
}
