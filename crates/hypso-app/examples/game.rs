//! Endless terrain in a game: the camera glides east, 150 m over the ground.

use bevy::prelude::*;
use hypso_app::{Landscape, Quality, TerrainCamera, TerrainPlugin, TerrainSun};
use hypso_config::{Config, Source};
use hypso_terrain::Terrain;

const HILLS: &str =
    "Terrain(layers: [Add(height: 900, of: Noise(wavelength: 4000, octaves: 10)), Gullies()])";
/// In metres a second.
const SPEED: f32 = 40.0;
/// In metres over the ground.
const ALTITUDE: f32 = 150.0;

fn main() -> Result {
    // `Config::read("world.ron")` takes a file.
    let config = Config::parse(Source::from_text("hills", HILLS))?;
    let terrain = Terrain::new(&config)?;
    // Pass `low` on a software renderer.
    let is_low = std::env::args().any(|argument| argument == "low");
    let quality = if is_low { Quality::Low } else { Quality::High };

    App::new()
        .add_plugins((
            DefaultPlugins,
            TerrainPlugin::default().with_quality(quality),
        ))
        .insert_resource(Landscape::new(terrain))
        .add_systems(Startup, setup)
        .add_systems(Update, glide)
        .run();
    Ok(())
}

fn setup(mut commands: Commands) {
    let east = Transform::default().looking_to(vec3(1.0, -0.15, 0.0), Vec3::Y);
    commands.spawn((Camera3d::default(), TerrainCamera, east));

    let sunlight = Transform::default().looking_to(vec3(0.5, -0.6, -1.0), Vec3::Y);
    commands.spawn((TerrainSun, sunlight));
}

fn glide(
    mut camera: Single<&mut Transform, With<TerrainCamera>>,
    landscape: Res<Landscape>,
    time: Res<Time>,
) {
    camera.translation.x += SPEED * time.delta_secs();
    camera.translation.y =
        landscape.surface_height_so_far(camera.translation.x.into(), 0.0) + ALTITUDE;
}
