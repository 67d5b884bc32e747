//! The sun, and how the camera turns its light into a picture.

use bevy::core_pipeline::tonemapping::{DebandDither, Tonemapping};
use bevy::light::ShadowFilteringMethod;
use bevy::prelude::*;

use super::pose::Pose;
use crate::ground::{Landscape, Quality, TerrainCamera, TerrainSun};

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

fn spawn_light(mut commands: Commands) {
    commands.spawn(TerrainSun);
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
    mut light: Single<&mut Transform, With<TerrainSun>>,
    camera: Single<Entity, With<TerrainCamera>>,
) {
    let away_from_sun = Pose::facing(sun.heading + 180.0, -sun.elevation);
    light.rotation = away_from_sun.rotation().as_quat();

    let edges = match *quality {
        Quality::Low => (Msaa::Off, ShadowFilteringMethod::Hardware2x2),
        _ => (Msaa::Sample4, ShadowFilteringMethod::Gaussian),
    };
    let tones = (Tonemapping::KhronosPbrNeutral, DebandDither::Enabled);
    commands.entity(*camera).insert((edges, tones));
}
