//! Streaming and live reload, in an app with no window and no renderer.

use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use bevy::prelude::*;
use hypso_app::{
    Landscape, LiveConfigPlugin, Opening, Quality, Streaming, TerrainCamera, TerrainPlugin,
    WorldOrigin,
};

fn level_at(height: u32) -> String {
    format!("(layers: [Add(height: {height})])")
}

fn app(config: &Path) -> App {
    let mut app = App::new();
    app.add_plugins((
        MinimalPlugins,
        AssetPlugin::default(),
        LiveConfigPlugin::new(Opening::File(config.into())),
    ));
    app
}

fn streaming_app(config: &Path) -> App {
    let mut app = app(config);
    app.add_plugins(TerrainPlugin::default())
        .insert_resource(Quality::Low);
    app.world_mut()
        .spawn((TerrainCamera, Transform::from_xyz(0.0, 3000.0, 0.0)));
    app
}

#[track_caller]
fn run_until(app: &mut App, done: impl Fn(&World) -> bool) {
    let start = Instant::now();
    while {
        app.update();
        !done(app.world())
    } {
        assert!(
            start.elapsed() < Duration::from_secs(120),
            "it never happened"
        );
        std::thread::sleep(Duration::from_millis(5));
    }
}

fn height(world: &World) -> Option<f32> {
    world
        .get_resource::<Landscape>()
        .map(|landscape| landscape.height(0.0, 0.0))
}

#[track_caller]
fn expect_height(app: &mut App, expected: u32) {
    run_until(app, |world| height(world) == Some(expected as f32));
}

fn settle(app: &mut App) -> Streaming {
    run_until(app, |world| world.resource::<Streaming>().is_settled());
    *app.world().resource::<Streaming>()
}

#[test]
fn every_way_of_saving_is_seen() {
    let folder = tempfile::tempdir().unwrap();
    let (inner, spare) = (folder.path().join("a b é"), folder.path().join("spare"));
    let path = inner.join("world.ron");
    fs::create_dir(&inner).unwrap();
    fs::write(&path, "(layers: [broken").unwrap();
    let mut app = app(&path);
    app.update();
    assert_eq!(height(app.world()), None);

    fs::write(&path, level_at(1)).unwrap();
    expect_height(&mut app, 1);
    for renamed in [2, 3] {
        fs::write(&spare, level_at(renamed)).unwrap();
        fs::rename(&spare, &path).unwrap();
        expect_height(&mut app, renamed);
    }
    fs::remove_file(&path).unwrap();
    app.update();
    fs::write(&path, level_at(4)).unwrap();
    expect_height(&mut app, 4);
    fs::remove_dir_all(&inner).unwrap();
    fs::create_dir(&inner).unwrap();
    fs::write(&path, level_at(5)).unwrap();
    expect_height(&mut app, 5);
}

#[cfg(unix)]
#[test]
fn a_config_is_followed_through_a_symlink_even_when_that_is_pointed_elsewhere() {
    let [here, there] = [(); 2].map(|()| tempfile::tempdir().unwrap());
    let (link, [first, second]) = (
        here.path().join("link.ron"),
        ["a.ron", "b.ron"].map(|name| there.path().join(name)),
    );
    fs::write(&first, level_at(1)).unwrap();
    std::os::unix::fs::symlink(&first, &link).unwrap();
    let mut app = app(&link);
    expect_height(&mut app, 1);
    fs::write(&first, level_at(2)).unwrap();
    expect_height(&mut app, 2);
    fs::write(&second, level_at(3)).unwrap();
    fs::remove_file(&link).unwrap();
    std::os::unix::fs::symlink(&second, &link).unwrap();
    expect_height(&mut app, 3);
}

#[test]
fn an_image_is_followed_too_from_before_it_exists() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("world.ron");
    fs::write(
        &path,
        "(layers: [Add(height: 1, of: Image(path: \"a.r32\", size: 10))])",
    )
    .unwrap();
    let mut app = app(&path);
    app.update();
    for (value, pixels) in [(7u8, 4), (9, 9)] {
        fs::write(
            folder.path().join("a.r32"),
            f32::from(value).to_le_bytes().repeat(pixels),
        )
        .unwrap();
        expect_height(&mut app, value.into());
    }
}

#[test]
fn a_still_scene_builds_nothing_and_an_edit_never_uncovers_the_ground() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("world.ron");
    fs::write(&path, level_at(1)).unwrap();
    let mut app = streaming_app(&path);
    let before = settle(&mut app);
    (0..30).for_each(|_| app.update());
    assert_eq!(*app.world().resource::<Streaming>(), before);

    fs::write(&path, level_at(2)).unwrap();
    run_until(&mut app, |world| {
        let streaming = world.resource::<Streaming>();
        assert!(streaming.shown >= before.shown);
        height(world) == Some(2.0) && streaming.is_settled()
    });
    assert!(app.world().resource::<Streaming>().built >= before.built + before.shown as u64);
}

#[test]
fn far_away_the_chunks_lie_round_the_origin_and_the_old_ones_are_gone() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("world.ron");
    fs::write(&path, level_at(1)).unwrap();
    let mut app = streaming_app(&path);
    let home = settle(&mut app);
    // A whole number of the largest chunks, so that the same ones are needed.
    app.insert_resource(WorldOrigin(
        [96.0 * 1_048_576.0, -96.0 * 1_048_576.0].into(),
    ));
    assert_eq!(settle(&mut app).held, home.held);
    (0..3).for_each(|_| app.update());
    assert_eq!(app.world().resource::<Assets<Mesh>>().len(), home.held);
    let mut chunks = app.world_mut().query_filtered::<&Transform, With<Mesh3d>>();
    assert!(
        chunks
            .iter(app.world())
            .all(|chunk| chunk.translation.length() < 2e6)
    );
}
