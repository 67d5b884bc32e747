//! A sun whose light suits the sky: its colour, the ambient light, the moon, and their shadows.

use std::f32::consts::PI;

use bevy::light::{CascadeShadowConfig, DirectionalLightShadowMap, SunDisk};
use bevy::math::FloatExt;
use bevy::prelude::*;
use hypso_config::schema::Sky;

use super::landscape::Landscape;
use super::quality::Quality;
use super::streaming::{Chunks, StreamingSystems};

/// Linear colours, in lux. They suit Bevy's default exposure.
const DAY_SUN: Vec3 = vec3(6500.0, 5950.0, 4650.0);
const DUSK_SUN: Vec3 = vec3(8400.0, 4100.0, 1600.0);
const MOON: Vec3 = vec3(420.0, 540.0, 860.0);
/// Linear colours, in candelas a square metre.
const DAY_SKYLIGHT: Vec3 = vec3(1360.0, 1600.0, 2120.0);
const DUSK_SKYLIGHT: Vec3 = vec3(1000.0, 960.0, 1350.0);
const NIGHT_SKYLIGHT: Vec3 = vec3(70.0, 95.0, 170.0);
/// With no air, shadows have only the light of the ground round them.
const SPACE_SUN: Vec3 = vec3(6900.0, 6800.0, 6600.0);
const SPACE_SKYLIGHT: Vec3 = vec3(230.0, 235.0, 250.0);

/// Sines of the sun's elevation, as in `air.wgsl`.
const DUSK_STARTS: f32 = 0.45;
const NIGHT_STARTS: f32 = 0.06;
const NIGHT_IS_FULL: f32 = -0.2;
/// The sun and the moon each come to their full strength this far above the horizon.
const RISEN: f32 = 0.04;

/// In metres. Bevy's default suits rooms, and would let hillsides shadow themselves.
const SHADOW_DEPTH_BIAS: f32 = 0.1;
/// In metres, and in heights of the camera over the ground: shadows reach as far as both together.
const SHADOW_REACH: [f32; 2] = [36_000.0, 8.0];
/// The sharpest shadows reach this many heights of the camera further than from the ground.
const SHARP_REACH_PER_HEIGHT: f32 = 3.0;
/// Cascades change only when the camera's height does by this factor, so that shadows stay still.
const HEIGHT_STEP: f32 = 1.5;

/// Makes a directional light the sun. Turn it to set the time of day.
///
/// Its colour, its strength and its shadows then follow its height, the camera's and the
/// [`Quality`], and so does Bevy's ambient light. Below the horizon a moon takes over.
#[derive(Component, Clone, Copy, Debug, Default)]
#[require(DirectionalLight)]
pub struct TerrainSun;

/// A child of the sun, which faces the other way.
#[derive(Component)]
#[require(DirectionalLight)]
struct Moon;

pub(super) fn plugin(app: &mut App) {
    let systems = (add_moon, set_lights, fit_shadows)
        .chain()
        .run_if(any_with_component::<TerrainSun>)
        .after(StreamingSystems)
        .before(TransformSystems::Propagate);
    app.add_systems(PostUpdate, systems);
}

fn add_moon(mut commands: Commands, suns: Query<Entity, Added<TerrainSun>>) {
    for sun in &suns {
        let opposite = Transform::from_rotation(Quat::from_rotation_y(PI));
        // With no disc, the sky does not take it for the sun.
        commands.spawn((Moon, SunDisk::OFF, opposite, ChildOf(sun)));
    }
}

/// The light for one height of the sun.
#[derive(Debug)]
struct Daylight {
    sun: Vec3,
    moon: Vec3,
    sky: Vec3,
}

impl Daylight {
    /// `height` is the sine of the sun's elevation.
    fn at(height: f32, sky: Sky) -> Self {
        let step = |from: f32, to: f32| {
            EaseFunction::SmoothStep.sample_clamped(f32::inverse_lerp(from, to, height))
        };
        let dusk = step(DUSK_STARTS, 0.0).powi(2);
        let day = step(NIGHT_IS_FULL, NIGHT_STARTS).powi(2);

        let (sun, skylight) = match sky {
            Sky::Space => (SPACE_SUN, SPACE_SKYLIGHT),
            _ => (
                DAY_SUN.lerp(DUSK_SUN, dusk),
                DAY_SKYLIGHT.lerp(DUSK_SKYLIGHT, dusk),
            ),
        };

        Self {
            sun: sun * step(0.0, RISEN),
            moon: MOON * step(0.0, NIGHT_IS_FULL),
            sky: NIGHT_SKYLIGHT.lerp(skylight, day),
        }
    }
}

type OnlySun = (With<TerrainSun>, Without<Moon>);

fn set_lights(
    mut commands: Commands,
    sun: Single<(Entity, &mut DirectionalLight), OnlySun>,
    moon: Single<(&mut DirectionalLight, &mut Visibility), With<Moon>>,
    transforms: TransformHelper,
    landscape: Option<Res<Landscape>>,
    mut last: Local<Option<(Entity, f32, Sky)>>,
) -> Result {
    let (entity, mut sun) = sun.into_inner();
    let (mut moon, mut moon_visibility) = moon.into_inner();
    let height = transforms.compute_global_transform(entity)?.back().y;
    let sky = landscape.map_or(Sky::Fair, |landscape| landscape.sky());
    if last.replace((entity, height, sky)) == Some((entity, height, sky)) {
        return Ok(());
    }

    let daylight = Daylight::at(height, sky);
    shine(&mut sun, daylight.sun);
    shine(&mut moon, daylight.moon);
    *moon_visibility = match height < 0.0 {
        true => Visibility::Inherited,
        false => Visibility::Hidden,
    };

    let (color, brightness) = split(daylight.sky);
    commands.insert_resource(GlobalAmbientLight {
        color,
        brightness,
        ..default()
    });
    Ok(())
}

fn shine(light: &mut DirectionalLight, lux: Vec3) {
    (light.color, light.illuminance) = split(lux);
    light.shadow_maps_enabled = light.illuminance > 0.0;
    light.shadow_depth_bias = SHADOW_DEPTH_BIAS;
}

/// Into a colour and a strength.
fn split(light: Vec3) -> (Color, f32) {
    let strength = light.max_element();
    let color = LinearRgba::from_vec3(light / strength.max(f32::MIN_POSITIVE));
    (color.into(), strength)
}

type SunOrMoon = Or<(With<TerrainSun>, With<Moon>)>;

/// Near the ground the sharpest cascade holds a tree, and from the air a mountain.
fn fit_shadows(
    mut commands: Commands,
    mut lights: Query<&mut CascadeShadowConfig, SunOrMoon>,
    chunks: Res<Chunks>,
    quality: Res<Quality>,
) {
    let shadows = quality.shadows();
    let steps = chunks.camera_altitude().max(1.0).log(HEIGHT_STEP).ceil();
    let altitude = HEIGHT_STEP.powf(steps);

    let nearest = shadows.sharpest_reach + SHARP_REACH_PER_HEIGHT * altitude;
    let farthest = SHADOW_REACH[0] + SHADOW_REACH[1] * altitude;
    let share = |cascade: u8| f32::from(cascade) / f32::from(shadows.cascades - 1);
    let bounds: Vec<_> = (0..shadows.cascades)
        .map(|cascade| nearest * (farthest / nearest).powf(share(cascade)))
        .collect();

    for mut cascades in lights.iter_mut().filter(|it| it.bounds != bounds) {
        cascades.bounds.clone_from(&bounds);
        commands.insert_resource(DirectionalLightShadowMap { size: shadows.side });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sun_reddens_and_sets_and_the_moon_takes_over() {
        let [noon, evening, night] = [1.0, 0.05, -0.5].map(|it| Daylight::at(it, Sky::Fair));

        assert!(evening.sun.x / evening.sun.z > 2.0 * noon.sun.x / noon.sun.z);
        assert_eq!([noon.moon, evening.moon, night.sun], [Vec3::ZERO; 3]);
        assert!(night.moon.min_element() > 0.0);
        assert!(night.sky.length() < noon.sky.length() / 10.0);
    }
}
