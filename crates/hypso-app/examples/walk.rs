//! A character who walks over a config from the `assets` folder, with a lantern.
//!
//! W and S walk, A and D turn, Space jumps, and T runs the clock.

use bevy::math::DVec3;
use bevy::prelude::*;
use hypso_app::{
    Landscape, LandscapeAsset, Quality, TerrainCamera, TerrainPlugin, TerrainSun, WorldOrigin,
};

/// In metres a second.
const WALKING_SPEED: f32 = 5.0;
const JUMPING_SPEED: f32 = 5.0;
/// In metres a second, each second.
const GRAVITY: f32 = 9.8;
/// In radians a second.
const TURNING_SPEED: f32 = 2.0;
const CLOCK_SPEED: f32 = 0.4;
/// In metres a metre.
const STEEPEST_CLIMB: f32 = 1.0;

/// In metres: from the feet to the middle, and from the middle to the camera.
const HALF_HEIGHT: f32 = 0.9;
const CAMERA_OFFSET: Vec3 = vec3(0.0, 1.8, 6.0);

#[derive(Component, Default)]
struct Walker {
    upward_speed: f32,
}

fn main() {
    let has_loaded = resource_exists::<Landscape>;
    // Pass `low` on a software renderer.
    let is_low = std::env::args().any(|argument| argument == "low");
    let quality = if is_low { Quality::Low } else { Quality::High };

    App::new()
        .add_plugins((
            DefaultPlugins,
            TerrainPlugin::default().with_quality(quality),
        ))
        .add_systems(Startup, setup)
        .add_systems(Update, (walk, follow).chain().run_if(has_loaded))
        .add_systems(Update, run_clock)
        .run();
}

fn setup(
    mut commands: Commands,
    server: Res<AssetServer>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<StandardMaterial>>,
) {
    commands.insert_resource(LandscapeAsset(server.load("woods.terrain.ron")));
    commands.spawn((Camera3d::default(), TerrainCamera));

    let afternoon = Transform::default().looking_to(vec3(1.0, -0.5, -0.4), Vec3::Y);
    commands.spawn((TerrainSun, afternoon));

    let lantern = PointLight {
        color: Color::srgb(1.0, 0.8, 0.5),
        intensity: 60_000.0,
        ..default()
    };
    commands.spawn((
        Walker::default(),
        Mesh3d(meshes.add(Capsule3d::new(0.3, 2.0 * (HALF_HEIGHT - 0.3)))),
        MeshMaterial3d(materials.add(Color::srgb(0.8, 0.3, 0.2))),
        children![(lantern, Transform::from_xyz(0.6, 0.5, -0.6))],
    ));
}

fn walk(
    walker: Single<(&mut Walker, &mut Transform)>,
    keys: Res<ButtonInput<KeyCode>>,
    landscape: Res<Landscape>,
    origin: Res<WorldOrigin>,
    time: Res<Time>,
) {
    let (mut walker, mut transform) = walker.into_inner();
    let seconds = time.delta_secs();
    let axis = |more, less| f32::from(keys.pressed(more)) - f32::from(keys.pressed(less));
    let floor_under = |translation: Vec3| {
        let place = origin.to_world(translation);
        landscape.surface_height_so_far(place.x, place.z) + HALF_HEIGHT
    };

    transform.rotate_y(axis(KeyCode::KeyA, KeyCode::KeyD) * TURNING_SPEED * seconds);
    let stride = axis(KeyCode::KeyW, KeyCode::KeyS) * WALKING_SPEED * seconds;
    let ahead = transform.translation + transform.forward() * stride;
    if floor_under(ahead) - ahead.y <= STEEPEST_CLIMB * stride.abs() {
        transform.translation = ahead;
    }

    walker.upward_speed -= GRAVITY * seconds;
    transform.translation.y += walker.upward_speed * seconds;

    let floor = floor_under(transform.translation);
    if transform.translation.y <= floor {
        transform.translation.y = floor;
        walker.upward_speed = f32::from(keys.pressed(KeyCode::Space)) * JUMPING_SPEED;
    }
}

/// The camera comes closer where a slope would hide the walker.
fn follow(
    walker: Single<&Transform, With<Walker>>,
    mut camera: Single<&mut Transform, (With<TerrainCamera>, Without<Walker>)>,
    landscape: Res<Landscape>,
    origin: Res<WorldOrigin>,
) {
    let head = walker.translation + HALF_HEIGHT * Vec3::Y;
    let back = DVec3::from(walker.rotation * CAMERA_OFFSET);

    let hit = landscape.cast_ray_so_far(origin.to_world(head), back, back.length());
    let share = hit.map_or(1.0, |hit| hit.distance / back.length());

    camera.translation = head + (0.8 * share * back).as_vec3();
    camera.look_at(head, Vec3::Y);
}

fn run_clock(
    mut sun: Single<&mut Transform, With<TerrainSun>>,
    keys: Res<ButtonInput<KeyCode>>,
    time: Res<Time>,
) {
    if keys.pressed(KeyCode::KeyT) {
        sun.rotate_z(CLOCK_SPEED * time.delta_secs());
    }
}
