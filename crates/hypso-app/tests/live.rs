//! Streaming and live reload, in an app with no window and no renderer.

mod spire;

use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use bevy::math::DVec2;
use bevy::prelude::*;
use hypso_app::{
    Landscape, LiveConfigPlugin, Opening, Quality, Streaming, TerrainCamera, TerrainPlugin,
    WorldOrigin,
};
use spire::{SPIRE, SPIRE_CORNERS};
use tempfile::tempdir;

/// It only keeps a failure from hanging.
const PATIENCE: Duration = Duration::from_secs(120);
/// In metres.
const LARGEST_CHUNK: f64 = 1_048_576.0;

fn save_level_ground(path: &Path, height: u32) {
    fs::write(path, format!("(layers: [Add(height: {height})])")).unwrap();
}

fn live_app(config: &Path) -> App {
    let live = LiveConfigPlugin::new(Opening::File(config.into()));

    let mut app = App::new();
    app.add_plugins((MinimalPlugins, AssetPlugin::default(), live));
    app
}

fn streaming_app(config: &Path) -> App {
    let mut app = live_app(config);
    app.add_plugins(TerrainPlugin::default());
    app.insert_resource(Quality::Low);

    let camera = (TerrainCamera, Transform::from_xyz(0.0, 3000.0, 0.0));
    app.world_mut().spawn(camera);
    app
}

/// Runs at least one frame.
#[track_caller]
fn run_until(app: &mut App, is_done: impl Fn(&World) -> bool) {
    let start = Instant::now();
    loop {
        app.update();
        if is_done(app.world()) {
            return;
        }

        assert!(start.elapsed() < PATIENCE, "it never happened");
        std::thread::sleep(Duration::from_millis(5));
    }
}

fn run_frames(app: &mut App, frames: usize) {
    for _ in 0..frames {
        app.update();
    }
}

fn height(world: &World) -> Option<f32> {
    Some(world.get_resource::<Landscape>()?.height(0.0, 0.0))
}

fn streaming(world: &World) -> Streaming {
    *world.resource::<Streaming>()
}

#[track_caller]
fn expect_height(app: &mut App, expected: u32) {
    run_until(app, |world| height(world) == Some(expected as f32));
}

fn settle(app: &mut App) -> Streaming {
    run_until(app, |world| streaming(world).is_settled());
    streaming(app.world())
}

#[test]
fn every_way_of_saving_is_seen() {
    let folder = tempdir().unwrap();
    let inner = folder.path().join("a b é");
    let path = inner.join("world.ron");
    fs::create_dir(&inner).unwrap();
    fs::write(&path, "(layers: [broken").unwrap();

    let mut app = live_app(&path);
    app.update();
    assert_eq!(height(app.world()), None);

    // In place.
    save_level_ground(&path, 1);
    expect_height(&mut app, 1);

    // By renaming another file over it.
    let spare = folder.path().join("spare");
    for height in [2, 3] {
        save_level_ground(&spare, height);
        fs::rename(&spare, &path).unwrap();
        expect_height(&mut app, height);
    }

    // By removing it first.
    fs::remove_file(&path).unwrap();
    app.update();
    save_level_ground(&path, 4);
    expect_height(&mut app, 4);

    // By removing its folder first.
    fs::remove_dir_all(&inner).unwrap();
    fs::create_dir(&inner).unwrap();
    save_level_ground(&path, 5);
    expect_height(&mut app, 5);
}

#[cfg(unix)]
#[test]
fn a_config_is_followed_through_a_symlink_even_when_that_is_pointed_elsewhere() {
    use std::os::unix::fs::symlink;

    let here = tempdir().unwrap();
    let there = tempdir().unwrap();
    let link = here.path().join("link.ron");
    let first = there.path().join("a.ron");
    let second = there.path().join("b.ron");

    save_level_ground(&first, 1);
    symlink(&first, &link).unwrap();
    let mut app = live_app(&link);
    expect_height(&mut app, 1);

    save_level_ground(&first, 2);
    expect_height(&mut app, 2);

    save_level_ground(&second, 3);
    fs::remove_file(&link).unwrap();
    symlink(&second, &link).unwrap();
    expect_height(&mut app, 3);
}

#[test]
fn an_image_is_followed_too_from_before_it_exists() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("world.ron");
    let config = r#"(layers: [Add(height: 1, of: Image(path: "a.r32", size: 10))])"#;
    fs::write(&path, config).unwrap();

    let mut app = live_app(&path);
    app.update();

    for (height, pixels) in [(7u8, 4), (9, 9)] {
        let image = f32::from(height).to_le_bytes().repeat(pixels);
        fs::write(folder.path().join("a.r32"), image).unwrap();
        expect_height(&mut app, height.into());
    }
}

#[test]
fn so_is_a_file_that_only_a_model_names() {
    let folder = tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    let scatter = r#"Scatter(name: "fir", file: "spire.gltf")"#;
    let config = format!("(layers: [Add(height: 2998)], objects: [{scatter}])");
    fs::write(path("world.ron"), config).unwrap();
    fs::write(path("spire.gltf"), SPIRE).unwrap();

    // Each object has a card of two triangles, and a near one its model too.
    let of_models = |it: Streaming| it.object_triangles - 2 * it.objects;
    let mut app = streaming_app(&path("world.ron"));
    let of_stand_ins = of_models(settle(&mut app));
    assert!(of_stand_ins > 1000);

    fs::write(path("corners.bin"), bytemuck::cast_slice(&SPIRE_CORNERS)).unwrap();
    run_until(&mut app, |world| {
        (1..of_stand_ins / 10).contains(&of_models(streaming(world)))
    });
}

#[test]
fn a_still_scene_builds_nothing_and_an_edit_never_uncovers_the_ground() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("world.ron");
    save_level_ground(&path, 1);
    let mut app = streaming_app(&path);

    let before = settle(&mut app);
    run_frames(&mut app, 30);
    assert_eq!(streaming(app.world()), before);

    save_level_ground(&path, 2);
    run_until(&mut app, |world| {
        assert!(streaming(world).shown >= before.shown);
        height(world) == Some(2.0) && streaming(world).is_settled()
    });
    assert!(streaming(app.world()).built >= before.built + before.shown as u64);
}

#[test]
fn far_away_the_chunks_lie_round_the_origin_and_the_old_ones_are_gone() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("world.ron");
    save_level_ground(&path, 1);
    let mut app = streaming_app(&path);
    let home = settle(&mut app);

    // A whole number of the largest chunks, so that the same ones are needed.
    app.insert_resource(WorldOrigin(DVec2::new(96.0, -96.0) * LARGEST_CHUNK));
    assert_eq!(settle(&mut app).held, home.held);

    // Bevy takes a few frames to free an asset.
    run_frames(&mut app, 3);
    assert_eq!(app.world().resource::<Assets<Mesh>>().len(), home.held);

    let mut chunks = app.world_mut().query_filtered::<&Transform, With<Mesh3d>>();
    for chunk in chunks.iter(app.world()) {
        assert!(chunk.translation.length() < 2e6);
    }
}
