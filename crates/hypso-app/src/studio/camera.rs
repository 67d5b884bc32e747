//! Where the camera is, and keeping it above the ground.

use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::math::{DQuat, DVec2, DVec3, Vec3Swizzles};
use bevy::prelude::*;
use hypso_terrain::{Terrain, Window};

use super::live::LiveSystems;
use crate::{Landscape, TerrainCamera, WorldOrigin};

/// The least height over the ground or water.
const CLEARANCE: f64 = 2.0;
const CEILING: f64 = 2e6;
/// How far the camera may stray from Bevy's origin.
const DRIFT: f64 = 512.0;

pub(super) fn plugin(app: &mut App) {
    let systems = (
        find_a_view.run_if(not(resource_exists::<Pose>)),
        keep_above_ground,
        place_camera,
    )
        .chain();
    app.add_systems(Startup, spawn).add_systems(
        Update,
        systems
            .run_if(resource_exists::<Landscape>)
            .in_set(CameraSystems),
    );
    app.configure_sets(Update, CameraSystems.after(LiveSystems));
}

#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct CameraSystems;

/// Where the viewer's camera is and which way it looks.
#[derive(Resource, Clone, Copy, Debug, PartialEq)]
pub struct Pose {
    pub(crate) position: DVec3,
    pub(crate) heading: f64,
    pub(crate) pitch: f64,
}

impl Pose {
    /// East, up and south in metres. Heading 0 looks north and 90 east; pitch -90 looks down.
    pub fn new(position: [f64; 3], heading: f64, pitch: f64) -> Self {
        Self {
            position: position.into(),
            heading: heading.rem_euclid(360.0),
            pitch: pitch.clamp(-90.0, 90.0),
        }
    }

    pub(crate) fn rotation(&self) -> DQuat {
        DQuat::from_rotation_y(-self.heading.to_radians())
            * DQuat::from_rotation_x(self.pitch.to_radians())
    }

    pub(crate) fn forward(&self) -> DVec3 {
        self.rotation() * DVec3::NEG_Z
    }

    /// Looks at `target` from `distance` away.
    pub(crate) fn around(self, target: DVec3, distance: f64) -> Self {
        Self {
            position: target - self.forward() * distance,
            ..self
        }
    }

    /// Has the whole region in the picture.
    pub(crate) fn framing(terrain: &Terrain, heading: f64) -> Self {
        let (middle, size, _) = survey_region(terrain);
        Self::new([0.0; 3], heading, -42.0).around(middle, 1.35 * size)
    }

    /// The config's own view, or else across the region from just over its summits.
    fn scenic(terrain: &Terrain) -> Self {
        if let Some(view) = &terrain.config().terrain().view {
            return Self::new(
                [view.from[0], view.height, view.from[1]],
                view.heading,
                view.pitch,
            );
        }
        let (middle, size, top) = survey_region(terrain);
        let mut pose = Self::new([0.0; 3], 25.0, 0.0).around(middle, 0.75 * size);
        pose.position.y = top + 0.1 * size;
        Self {
            pitch: -15.0,
            ..pose
        }
    }
}

/// The region's middle at its mean height, its size, and its greatest height.
fn survey_region(terrain: &Terrain) -> (DVec3, f64, f64) {
    const SIDE: usize = 33;
    let region = &terrain.config().terrain().region;
    let (center, mut heights) = (DVec2::from(region.center), [0.0; SIDE * SIDE]);
    terrain.sampler().heights(
        &Window::new(
            (center - region.size / 2.0).into(),
            region.size / (SIDE - 1) as f64,
            [SIDE; 2],
        ),
        &mut heights,
    );
    let heights =
        heights.map(|height| f64::from(height.max(terrain.sea_level().unwrap_or(f32::MIN))));
    let mean = heights.iter().sum::<f64>() / heights.len() as f64;
    (
        center.extend(mean).xzy(),
        region.size,
        heights.into_iter().fold(mean, f64::max),
    )
}

fn spawn(mut commands: Commands) {
    let lens = PerspectiveProjection {
        fov: 48f32.to_radians(),
        near: 0.3,
        far: 4e6,
        ..default()
    };
    commands.spawn((
        Camera3d::default(),
        Projection::Perspective(lens),
        Tonemapping::None,
        TerrainCamera,
    ));
}

fn find_a_view(mut commands: Commands, landscape: Res<Landscape>) {
    commands.insert_resource(Pose::scenic(landscape.terrain()));
}

fn keep_above_ground(mut pose: ResMut<Pose>, landscape: Res<Landscape>) {
    if pose.is_changed() || landscape.is_changed() {
        let floor =
            f64::from(landscape.surface_height(pose.position.x, pose.position.z)) + CLEARANCE;
        let position = pose
            .position
            .clamp(DVec3::splat(-1e12), DVec3::splat(1e12))
            .with_y(pose.position.y.min(CEILING).max(floor));
        let lifted = Pose { position, ..*pose };
        pose.set_if_neq(lifted);
    }
}

fn place_camera(
    pose: Res<Pose>,
    mut origin: ResMut<WorldOrigin>,
    mut camera: Single<&mut Transform, With<TerrainCamera>>,
) {
    if origin.0.distance(pose.position.xz()) > DRIFT {
        origin.0 = (pose.position.xz() / DRIFT).round() * DRIFT;
    }
    camera.translation = (pose.position - origin.0.extend(0.0).xzy()).as_vec3();
    camera.rotation = pose.rotation().as_quat();
}
