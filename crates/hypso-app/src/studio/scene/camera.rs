//! Putting Bevy's camera at the pose, and keeping that above the ground.

use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::math::{DVec3, Vec3Swizzles};
use bevy::prelude::*;

use super::pose::Pose;
use crate::ground::{Landscape, TerrainCamera, WorldOrigin};
use crate::studio::live::LiveSystems;

/// The least height over the ground or water, in metres: a person's eye.
pub(super) const CLEARANCE: f64 = 2.0;
/// The greatest height, in metres. From there all the ground that is drawn fits in the picture.
const CEILING: f64 = 2e6;
/// How far the camera may go along each axis, in metres. An f64 still resolves 0.1 mm there.
const FARTHEST: f64 = 1e12;
/// How far the camera may stray from Bevy's origin, in metres, before the origin follows.
const GREATEST_DRIFT: f64 = 512.0;

/// From the top of the picture to its bottom, in degrees.
pub(super) const FIELD_OF_VIEW: f32 = 48.0;
/// In metres: well within the clearance.
const NEAR_PLANE: f32 = 0.3;
/// In metres: beyond any ground that is drawn, even from the ceiling.
const FAR_PLANE: f32 = 4e6;

#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct CameraSystems;

pub(super) fn plugin(app: &mut App) {
    let systems = (
        choose_first_pose.run_if(not(resource_exists::<Pose>)),
        keep_in_bounds,
        place_camera,
    )
        .chain()
        .run_if(resource_exists::<Landscape>);

    // After the live systems, so that new ground lifts the camera before it is drawn.
    app.configure_sets(Update, CameraSystems.after(LiveSystems))
        .add_systems(Startup, spawn_camera)
        .add_systems(Update, systems.in_set(CameraSystems));
}

fn spawn_camera(mut commands: Commands) {
    let lens = PerspectiveProjection {
        fov: FIELD_OF_VIEW.to_radians(),
        near: NEAR_PLANE,
        far: FAR_PLANE,
        ..default()
    };

    commands.spawn((
        Camera3d::default(),
        Projection::Perspective(lens),
        Tonemapping::None,
        TerrainCamera,
    ));
}

fn choose_first_pose(mut commands: Commands, landscape: Res<Landscape>) {
    commands.insert_resource(Pose::scenic(landscape.terrain()));
}

fn keep_in_bounds(mut pose: ResMut<Pose>, landscape: Res<Landscape>, mut knew_floor: Local<bool>) {
    if !pose.is_changed() && !landscape.is_changed() && *knew_floor {
        return;
    }

    let wanted = pose.position;
    // Before its valley is cut the ground is higher, and would lift the camera out of it for good.
    *knew_floor = landscape.terrain().is_ready_at(wanted.x, wanted.z);
    let floor = if *knew_floor {
        f64::from(landscape.surface_height_so_far(wanted.x, wanted.z)) + CLEARANCE
    } else {
        f64::MIN
    };
    let position = DVec3::new(
        wanted.x.clamp(-FARTHEST, FARTHEST),
        wanted.y.min(CEILING).max(floor),
        wanted.z.clamp(-FARTHEST, FARTHEST),
    );

    if position != wanted {
        pose.position = position;
    }
}

fn place_camera(
    pose: Res<Pose>,
    mut origin: ResMut<WorldOrigin>,
    mut camera: Single<&mut Transform, With<TerrainCamera>>,
) {
    let place = pose.position.xz();
    if origin.0.distance(place) > GREATEST_DRIFT {
        origin.0 = (place / GREATEST_DRIFT).round() * GREATEST_DRIFT;
    }

    camera.translation = origin.to_local(pose.position);
    camera.rotation = pose.rotation().as_quat();
}
