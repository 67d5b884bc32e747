//! One scatter's objects on one square of ground.

use std::cell::LazyCell;
use std::hash::BuildHasher;

use bevy::camera::primitives::Aabb;
use bevy::camera::visibility::NoAutoAabb;
use bevy::math::{DVec2, DVec3};
use bevy::mesh::MeshTag;
use bevy::platform::collections::HashMap;
use bevy::platform::hash::FixedHasher;
use bevy::prelude::*;
use hypso_terrain::{Object, Terrain};

use super::coarse::CoarseGround;
use super::layer::Materials;
use super::{Spawner, cards};
use crate::ground::art::Model;
use crate::ground::landscape::Anchor;

/// An object, measured from its tile's corner at height 0.
pub(super) struct Standing {
    pub foot: Vec3,
    /// In metres: how far the foot is above the ground's mesh, far from the camera.
    pub gap: f32,
    /// In degrees clockwise from north.
    pub heading: f32,
    pub scale: f32,
    /// Decides its form and tint, and the distances at which it changes.
    pub variety: u8,
}

/// What the task pool makes of a tile.
pub(super) struct BuiltTile {
    corner: DVec2,
    objects: Vec<Standing>,
    cards: Mesh,
    /// Round the objects' feet, if there are any.
    feet: Option<Aabb>,
}

impl BuiltTile {
    /// The corners are north-west and south-east. It waits for `Rivers`.
    pub(super) fn new(
        terrain: &Terrain,
        scatter: usize,
        corners: [DVec2; 2],
        coarse_cell: f64,
    ) -> Self {
        let mut sampler = terrain.sampler();
        let objects = sampler.objects_of(scatter, corners.map(Into::into));
        let coarse = LazyCell::new(|| CoarseGround::sample(&mut sampler, corners, coarse_cell));

        let standing = |object: &Object| {
            let place = DVec2::new(object.east, object.south);
            let from_corner = (place - corners[0]).as_vec2();
            Standing {
                foot: vec3(from_corner.x, object.height, from_corner.y),
                gap: (object.height - coarse.height(place)).max(0.0),
                heading: object.heading,
                scale: object.scale,
                variety: FixedHasher.hash_one([object.east, object.south].map(f64::to_bits)) as u8,
            }
        };
        let objects: Vec<_> = objects.iter().map(standing).collect();

        Self {
            corner: corners[0],
            cards: cards::mesh(&objects),
            feet: Aabb::enclosing(objects.iter().map(|object| object.foot)),
            objects,
        }
    }
}

/// A tile that is in the world.
pub(super) struct Tile {
    /// An empty tile has none.
    entity: Option<Entity>,
    corner: DVec3,
    feet: Aabb,
    pub objects: Vec<Standing>,
    /// The entities of the parts of each object that is near, by its index.
    pub models: HashMap<usize, Vec<Entity>>,
    /// Whether it is from before an edit.
    pub is_stale: bool,
}

impl Tile {
    /// No object reaches further than `margin` metres from its foot.
    pub(super) fn spawn(
        built: BuiltTile,
        margin: f32,
        materials: &Materials,
        spawner: &mut Spawner,
    ) -> Self {
        let corner = DVec3::new(built.corner.x, 0.0, built.corner.y);
        let entity = built.feet.map(|feet| {
            let bounds = Aabb {
                half_extents: feet.half_extents + margin,
                ..feet
            };
            let components = (
                Mesh3d(spawner.meshes.add(built.cards)),
                MeshMaterial3d(materials.cards.clone()),
                Anchor(corner).at(*spawner.origin),
                bounds,
                NoAutoAabb,
            );
            spawner.commands.spawn(components).id()
        });

        Self {
            entity,
            corner,
            feet: built.feet.unwrap_or_default(),
            objects: built.objects,
            models: HashMap::new(),
            is_stale: false,
        }
    }

    pub(super) fn despawn(self, commands: &mut Commands) {
        if let Some(entity) = self.entity {
            commands.entity(entity).despawn();
        }
    }

    /// Gives entities to the objects within `reach` metres of the camera, and to no others.
    pub(super) fn update_models(
        &mut self,
        camera: DVec3,
        reach: f32,
        (model, materials): (&Model, &Materials),
        commands: &mut Commands,
    ) {
        let camera = (camera - self.corner).as_vec3();
        let is_near = |place: Vec3| place.distance_squared(camera) < reach * reach;

        let objects = &self.objects;
        for (_, parts) in (self.models).extract_if(|&index, _| !is_near(objects[index].foot)) {
            for part in parts {
                commands.entity(part).despawn();
            }
        }

        let nearest = camera.clamp(self.feet.min().into(), self.feet.max().into());
        let Some(tile) = self.entity.filter(|_| is_near(nearest)) else {
            return;
        };
        for (index, object) in objects.iter().enumerate() {
            if is_near(object.foot) && !self.models.contains_key(&index) {
                let parts = spawn_model(object, tile, model, materials, commands);
                self.models.insert(index, parts);
            }
        }
    }
}

fn spawn_model(
    object: &Standing,
    tile: Entity,
    model: &Model,
    materials: &Materials,
    commands: &mut Commands,
) -> Vec<Entity> {
    let transform = Transform {
        translation: object.foot,
        rotation: Quat::from_rotation_y(-object.heading.to_radians()),
        scale: Vec3::splat(object.scale),
    };

    // As in `objects.wgsl`.
    let form = &model.forms[usize::from(object.variety) % model.forms.len()];
    let parts = form.iter().zip(&materials.parts).map(|(mesh, material)| {
        let components = (
            Mesh3d(mesh.clone()),
            MeshMaterial3d(material.clone()),
            MeshTag(object.variety.into()),
            model.bounds.to_aabb(),
            NoAutoAabb,
            transform,
            ChildOf(tile),
        );
        commands.spawn(components).id()
    });
    parts.collect()
}
