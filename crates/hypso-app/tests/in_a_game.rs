//! A config as an asset, and its objects, in an app with no window and no renderer.

mod spire;

use std::fs;
use std::path::Path;
use std::sync::mpsc::channel;
use std::time::{Duration, Instant};

use bevy::asset::LoadState;
use bevy::asset::io::{AssetSourceBuilder, AssetSourceEvent, AssetSourceId, AssetWatcher};
use bevy::mesh::MeshTag;
use bevy::prelude::*;
use hypso_app::{Landscape, LandscapeAsset, Quality, Streaming, TerrainCamera, TerrainPlugin};
use hypso_terrain::Window;
use image::{GrayImage, Luma};
use spire::{SPIRE, SPIRE_CORNERS};
use tempfile::{TempDir, tempdir};

/// It only keeps a failure from hanging.
const PATIENCE: Duration = Duration::from_secs(120);
const WORLD: &str = "maps/world.ron";

/// The test tells of changes itself.
struct Watcher;

impl AssetWatcher for Watcher {}

struct Game {
    app: App,
    assets: TempDir,
    tell: Box<dyn Fn(AssetSourceEvent)>,
}

impl Game {
    fn new() -> Self {
        let assets = tempdir().unwrap();
        fs::create_dir(assets.path().join("maps")).unwrap();

        let (sender, receiver) = channel();
        let source = AssetSourceBuilder::platform_default(assets.path().to_str().unwrap(), None);
        let source = source.with_watcher(move |events| {
            sender.send(events).unwrap();
            Some(Box::new(Watcher))
        });
        let asset_plugin = AssetPlugin {
            watch_for_changes_override: Some(true),
            ..default()
        };

        let mut app = App::new();
        app.register_asset_source(AssetSourceId::Default, source);
        app.add_plugins((MinimalPlugins, asset_plugin));
        app.add_plugins(TerrainPlugin::default().with_quality(Quality::Low));

        let events = receiver.recv().unwrap();
        let tell = Box::new(move |event| events.try_send(event).unwrap());
        Self { app, assets, tell }
    }

    fn write(&self, path: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.assets.path().join(path), contents).unwrap();
    }

    fn change(&self, path: &str, contents: impl AsRef<[u8]>) {
        self.write(path, contents);
        (self.tell)(AssetSourceEvent::ModifiedAsset(Path::new(path).into()));
    }

    fn load(&mut self) {
        let handle = self.app.world().resource::<AssetServer>().load(WORLD);
        self.app.insert_resource(LandscapeAsset(handle));
    }

    #[track_caller]
    fn run_until(&mut self, is_done: impl Fn(&World) -> bool) {
        let start = Instant::now();
        while !is_done(self.app.world()) {
            assert!(start.elapsed() < PATIENCE, "it never happened");
            std::thread::sleep(Duration::from_millis(5));
            self.app.update();
        }
    }

    #[track_caller]
    fn expect_height(&mut self, expected: f32) {
        self.run_until(|world| {
            let landscape = world.get_resource::<Landscape>();
            landscape.is_some_and(|landscape| landscape.height(0.0, 0.0) == expected)
        });
    }

    /// Loads a plain with one scatter, and stands the camera on it.
    fn stand_among(&mut self, scatter: &str) -> Streaming {
        self.write(
            WORLD,
            format!("(layers: [Add(height: 5)], objects: [{scatter}])"),
        );
        self.load();
        let camera = (TerrainCamera, Transform::from_xyz(0.0, 7.0, 0.0));
        self.app.world_mut().spawn(camera);

        self.run_until(|world| world.resource::<Streaming>().is_settled());
        *self.app.world().resource::<Streaming>()
    }

    /// The places of the objects that are drawn as their model.
    fn models(&mut self) -> Vec<Vec3> {
        let world = self.app.world_mut();
        let mut models = world.query_filtered::<(&Transform, &ChildOf), With<MeshTag>>();
        let place = |(own, tile): (&Transform, &ChildOf)| {
            own.translation + world.get::<Transform>(tile.parent()).unwrap().translation
        };
        models.iter(world).map(place).collect()
    }
}

#[test]
fn a_config_loads_with_its_includes_and_images_and_follows_their_changes() {
    let mut game = Game::new();
    game.write(
        WORLD,
        r#"(layers: [Add(height: 1), Include("../hill.ron")])"#,
    );
    game.write(
        "hill.ron",
        r#"(layers: [Add(height: 20, of: Image(path: "white.png", size: 9))])"#,
    );
    let white = GrayImage::from_pixel(2, 2, Luma([255]));
    white.save(game.assets.path().join("white.png")).unwrap();

    game.load();
    game.expect_height(21.0);

    game.change("hill.ron", "(layers: [Add(height: 300)])");
    game.expect_height(301.0);
}

#[test]
fn a_broken_config_fails_with_its_place_and_loads_once_it_is_mended() {
    let mut game = Game::new();
    game.write(WORLD, "(layers: [Add(hieght: 1)])");
    game.load();

    game.run_until(|world| {
        let handle = &world.resource::<LandscapeAsset>().0;
        let LoadState::Failed(error) = world.resource::<AssetServer>().load_state(handle) else {
            return false;
        };
        assert!(error.to_string().contains("world.ron:1:15"), "{error}");
        true
    });

    game.change(WORLD, "(layers: [Add(height: 2)])");
    game.expect_height(2.0);
}

#[test]
fn near_objects_stand_where_the_terrain_has_them_and_go_with_their_scatter() {
    let mut game = Game::new();
    let streaming = game.stand_among(r#"Scatter(name: "fir", spacing: 10)"#);
    let models = game.models();
    assert!(streaming.objects > 100 * models.len(), "most are cards");

    let terrain = game.app.world().resource::<Landscape>().terrain();
    let expected = (terrain.sampler()).objects(&Window::new([-20.0; 2], 40.0, [2, 2]));
    assert!(expected.len() > 4);
    for object in expected {
        let place = vec3(object.east as f32, 5.0, object.south as f32);
        let there = models.iter().filter(|model| model.distance(place) < 1e-3);
        assert_eq!(there.count(), 1, "{object:?}");
    }

    game.change(WORLD, "(layers: [Add(height: 5)])");
    game.run_until(|world| world.resource::<Streaming>().objects == 0);
    assert_eq!(game.models(), []);
}

#[test]
fn a_gltf_file_is_drawn_and_a_broken_one_gets_a_stand_in() {
    let mut game = Game::new();
    game.write("maps/spire.gltf", SPIRE);
    game.write("maps/corners.bin", bytemuck::cast_slice(&SPIRE_CORNERS));

    let streaming = game.stand_among(r#"Scatter(name: "fir", file: "spire.gltf")"#);
    let models = game.models().len();
    assert!(models > 0);
    assert_eq!(streaming.object_triangles, 2 * streaming.objects + models);

    game.change("maps/corners.bin", "short");
    game.run_until(|world| {
        let streaming = world.resource::<Streaming>();
        streaming.object_triangles > 2 * streaming.objects + 100 * models
    });
}
