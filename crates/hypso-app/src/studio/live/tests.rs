use std::fs;
use std::time::{Duration, Instant};

use super::*;
use crate::failure::injection::fail_once;
use crate::ground::{Landscape, Quality, Streaming, TerrainCamera, TerrainPlugin};

/// It only keeps a failure from hanging.
const PATIENCE: Duration = Duration::from_secs(120);

#[track_caller]
fn run_until(app: &mut App, is_done: impl Fn(&World) -> bool) {
    let start = Instant::now();
    while !is_done(app.world()) {
        assert!(start.elapsed() < PATIENCE, "it never happened");
        app.update();
        std::thread::sleep(Duration::from_millis(5));
    }
}

fn problem(world: &World) -> &str {
    let problem = world.resource::<BuildStatus>().problem(world.resource());
    problem.map_or("", |problem| problem.message())
}

fn shows(world: &World, height: f32) -> bool {
    let landscape = world.get_resource::<Landscape>();
    landscape.is_some_and(|it| it.height(0.0, 0.0) == height) && problem(world).is_empty()
}

#[test]
fn each_workers_panic_is_told_and_the_next_save_shows() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("world.ron");
    let save = |height: u32| fs::write(&path, format!("(layers: [Add(height: {height})])"));
    save(1).unwrap();

    let mut app = App::new();
    let live = LiveConfigPlugin::new(Opening::File(path.clone()));
    app.add_plugins((MinimalPlugins, AssetPlugin::default(), live));
    app.add_plugins(TerrainPlugin::default());
    app.insert_resource(Quality::Low);

    run_until(&mut app, |world| shows(world, 1.0));

    fail_once("building the terrain");
    save(0).unwrap();
    run_until(&mut app, |world| problem(world).contains("as the test"));
    assert_eq!(app.world().resource::<BuildStatus>().progress, None);

    fail_once("watching the files");
    run_until(&mut app, |world| {
        world.resource::<BuildStatus>().watch_failure.is_some()
    });
    save(2).unwrap();
    run_until(&mut app, |world| shows(world, 2.0));

    fail_once("building the ground");
    let camera = (TerrainCamera, Transform::from_xyz(0.0, 1e5, 0.0));
    app.world_mut().spawn(camera);
    run_until(&mut app, |world| problem(world).contains("the ground"));

    save(3).unwrap();
    run_until(&mut app, |world| {
        shows(world, 3.0) && world.resource::<Streaming>().is_settled()
    });
}
