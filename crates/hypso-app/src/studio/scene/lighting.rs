//! The sun, and what each quality spends on shadows and edges.

use bevy::light::{CascadeShadowConfigBuilder, DirectionalLightShadowMap};
use bevy::prelude::*;

use super::pose::Pose;
use crate::ground::{Landscape, Quality, TerrainCamera};

/// In metres. Further off, the haze hides the lack of shadows.
const SHADOW_DISTANCE: f32 = 22_000.0;
/// In metres. Bevy's default suits rooms, and would let hillsides shadow themselves.
const SHADOW_DEPTH_BIAS: f32 = 0.3;

pub(super) fn plugin(app: &mut App) {
    let needs_update = resource_changed::<Sun>.or_else(resource_changed::<Quality>);
    let systems = (
        follow_config.run_if(resource_exists_and_changed::<Landscape>),
        update_light.run_if(needs_update),
    );

    app.init_resource::<Sun>()
        .add_systems(Startup, spawn_light)
        .add_systems(Update, systems.chain());
}

/// In degrees.
#[derive(Resource, Clone, Copy, PartialEq)]
pub(crate) struct Sun {
    /// 0 is north and 90 east.
    pub heading: f64,
    pub elevation: f64,
}

impl Default for Sun {
    /// Low in the west, where it shows relief.
    fn default() -> Self {
        Self {
            heading: 275.0,
            elevation: 27.0,
        }
    }
}

struct RenderSettings {
    /// Texels along a side.
    shadow_map_size: usize,
    shadow_cascades: usize,
    /// How far the sharpest shadows reach, in metres.
    first_cascade_distance: f32,
    msaa: Msaa,
}

impl RenderSettings {
    fn of(quality: Quality) -> Self {
        match quality {
            Quality::Low => Self {
                shadow_map_size: 1024,
                shadow_cascades: 2,
                first_cascade_distance: 3500.0,
                msaa: Msaa::Off,
            },
            Quality::Medium => Self {
                shadow_map_size: 2048,
                shadow_cascades: 3,
                first_cascade_distance: 900.0,
                msaa: Msaa::Sample4,
            },
            Quality::High => Self {
                shadow_map_size: 4096,
                shadow_cascades: 4,
                first_cascade_distance: 400.0,
                msaa: Msaa::Sample4,
            },
        }
    }
}

fn spawn_light(mut commands: Commands) {
    commands.spawn(DirectionalLight {
        shadow_maps_enabled: true,
        shadow_depth_bias: SHADOW_DEPTH_BIAS,
        ..default()
    });
}

/// Moves the sun when the config's own changes, and otherwise leaves it where the user put it.
fn follow_config(
    landscape: Res<Landscape>,
    mut sun: ResMut<Sun>,
    mut last_configured: Local<Option<Sun>>,
) {
    let view = landscape.terrain().config().terrain().view.as_ref();
    let configured = view.map(|view| Sun {
        heading: view.sun_heading.rem_euclid(360.0),
        elevation: view.sun_elevation,
    });

    if configured != *last_configured {
        *last_configured = configured;
        *sun = configured.unwrap_or_default();
    }
}

fn update_light(
    mut commands: Commands,
    sun: Res<Sun>,
    quality: Res<Quality>,
    light: Single<Entity, With<DirectionalLight>>,
    camera: Single<Entity, With<TerrainCamera>>,
) {
    let settings = RenderSettings::of(*quality);
    let cascades = CascadeShadowConfigBuilder {
        num_cascades: settings.shadow_cascades,
        first_cascade_far_bound: settings.first_cascade_distance,
        maximum_distance: SHADOW_DISTANCE,
        ..default()
    };
    let away_from_sun = Pose::facing(sun.heading + 180.0, -sun.elevation);
    let direction = Transform::from_rotation(away_from_sun.rotation().as_quat());

    commands
        .entity(*light)
        .insert((cascades.build(), direction));
    commands.entity(*camera).insert(settings.msaa);
    commands.insert_resource(DirectionalLightShadowMap {
        size: settings.shadow_map_size,
    });
}
