//! The sun, and what each quality spends on shadows and edges.

use bevy::light::{CascadeShadowConfigBuilder, DirectionalLightShadowMap};
use bevy::prelude::*;

use super::camera::Pose;
use crate::{Landscape, Quality, TerrainCamera};

pub(super) fn plugin(app: &mut App) {
    let changed = resource_changed::<Sun>.or_else(resource_changed::<Quality>);
    app.init_resource::<Sun>()
        .add_systems(Startup, |mut commands: Commands| {
            _ = commands.spawn(DirectionalLight::default())
        })
        .add_systems(
            Update,
            (
                follow_config.run_if(resource_exists_and_changed::<Landscape>),
                light.run_if(changed),
            )
                .chain(),
        );
}

/// In degrees.
#[derive(Resource, Clone, Copy, PartialEq)]
pub(super) struct Sun {
    /// 0 is north and 90 east.
    pub heading: f64,
    pub elevation: f64,
}

impl Default for Sun {
    fn default() -> Self {
        Self {
            heading: 275.0,
            elevation: 27.0,
        }
    }
}

/// Moves the sun when the config's own changes, and otherwise leaves it where the user put it.
fn follow_config(landscape: Res<Landscape>, mut sun: ResMut<Sun>, mut last: Local<Option<Sun>>) {
    let view = landscape.terrain().config().terrain().view.as_ref();
    let wanted = view.map(|view| Sun {
        heading: view.sun_heading.rem_euclid(360.0),
        elevation: view.sun_elevation,
    });
    if std::mem::replace(&mut *last, wanted) != wanted {
        *sun = wanted.unwrap_or_default();
    }
}

fn light(
    mut commands: Commands,
    (sun, quality): (Res<Sun>, Res<Quality>),
    light: Single<Entity, With<DirectionalLight>>,
    camera: Single<Entity, With<TerrainCamera>>,
) {
    let (size, num_cascades, first_cascade_far_bound, msaa) = match *quality {
        Quality::Low => (1024, 2, 3500.0, Msaa::Off),
        Quality::Medium => (2048, 3, 900.0, Msaa::Sample4),
        Quality::High => (4096, 4, 400.0, Msaa::Sample4),
    };
    let cascades = CascadeShadowConfigBuilder {
        num_cascades,
        first_cascade_far_bound,
        maximum_distance: 22_000.0,
        ..default()
    };
    let rays = Pose::new([0.0; 3], sun.heading + 180.0, -sun.elevation)
        .rotation()
        .as_quat();
    let sunlight = DirectionalLight {
        shadow_maps_enabled: true,
        shadow_depth_bias: 0.3,
        ..default()
    };
    commands
        .entity(*light)
        .insert((sunlight, cascades.build(), Transform::from_rotation(rays)));
    commands.entity(*camera).insert(msaa);
    commands.insert_resource(DirectionalLightShadowMap { size });
}
