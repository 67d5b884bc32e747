//! The viewer's speed with no window: reloads, flight and memory. It takes a config's path, and
//! then any of `memory`, `speed`, `drag` and `forest`, to run only those.

#[path = "../src/studio/threads.rs"]
mod threads;

use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use bevy::prelude::*;
use hypso_app::{
    Landscape, LiveConfigPlugin, Opening, Quality, Streaming, TerrainCamera, TerrainPlugin,
};
use hypso_config::{Config, Source};
use hypso_terrain::Terrain;

/// The viewer's own.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// 60 frames a second.
const FRAME: Duration = Duration::from_micros(16_667);
/// In metres over the ground.
const ALTITUDE: f32 = 500.0;

/// The timed flight is ten seconds at 2 km a second.
const TIMED_FRAMES: u16 = 600;
const TIMED_METRES_A_FRAME: f32 = 2000.0 / 60.0;
/// One timed reload for each.
const TIMED_SEEDS: std::ops::Range<u64> = 100..107;

/// The steps of one drag of a slider, a frame apart. Each changes all the land.
const DRAG_STEPS: u64 = 30;

/// The flight that looks for leaks is 200 km long.
const LEAK_FRAMES: u16 = 2000;
const LEAK_METRES_A_FRAME: f32 = 100.0;
const LEAK_RELOADS: u16 = 20;
const FIRST_LEAK_SEED: u64 = 1000;

/// Trees on all the ground, so that there are as many objects as a quality draws.
const FOREST: &str = r#"Terrain(
    layers: [Add(height: 400), Add(height: 300, of: Noise(wavelength: 3000)), Gullies()],
    objects: [Scatter(name: "fir", spacing: 7), Scatter(name: "oak", spacing: 9)],
)"#;
/// The flight through it is among the crowns, at 60 m a second.
const FOREST_ALTITUDE: f32 = 15.0;
const FOREST_METRES_A_FRAME: f32 = 1.0;

const QUALITIES: [Quality; 3] = [Quality::Low, Quality::Medium, Quality::High];

fn main() -> Result {
    // `cargo bench` adds a flag of its own.
    let mut arguments = std::env::args().skip(1).filter(|it| !it.starts_with('-'));
    let original = arguments.next().ok_or("give a config's path")?;
    let parts: Vec<_> = arguments.collect();
    let is_wanted = |part: &str| parts.is_empty() || parts.iter().any(|it| it == part);

    let text = fs::read_to_string(original)?;
    let config = Config::parse(Source::from_text("bench", &text))?;

    let folder = tempfile::tempdir()?;
    let path = folder.path().join("world.ron");

    // First, before the other qualities leave their mark on the allocator.
    if is_wanted("memory") {
        report_memory(Bench::new(&config, &path, Quality::Medium, ALTITUDE));
    }

    if is_wanted("speed") {
        println!(
            "\n| quality | chunks | in view | triangles | save to first chunk, ms \
             | to whole view, ms | main thread in flight, 99th percentile, ms |"
        );
        println!("|---|---|---|---|---|---|---|");
        for quality in QUALITIES {
            report_speed(Bench::new(&config, &path, quality, ALTITUDE), quality);
        }
    }

    if is_wanted("drag") {
        println!(
            "\n| quality | a slider's first step to new ground, ms \
             | its last step to the whole view, ms | to the sharp view, ms |"
        );
        println!("|---|---|---|---|");
        for quality in QUALITIES {
            report_drag(Bench::new(&config, &path, quality, ALTITUDE), quality);
        }
    }

    if is_wanted("forest") {
        let forest = Config::parse(Source::from_text("forest", FOREST))?;
        println!(
            "\n| quality | objects | their triangles | their draws | ground's triangles \
             | its draws | main thread, 99th percentile, ms |"
        );
        println!("|---|---|---|---|---|---|---|");
        for quality in QUALITIES {
            report_forest(
                Bench::new(&forest, &path, quality, FOREST_ALTITUDE),
                quality,
            );
        }
    }
    Ok(())
}

fn report_speed(mut bench: Bench, quality: Quality) {
    let Streaming {
        shown,
        in_view,
        triangles,
        ..
    } = bench.streaming();

    let mut reloads = Vec::new();
    for seed in TIMED_SEEDS {
        bench.settle();
        reloads.push(bench.reload(seed));
    }
    let first = percentile_ms(reloads.iter().map(|times| times.first_chunk), 0.5);
    let whole = percentile_ms(reloads.iter().map(|times| times.whole_view), 0.5);
    let frame = bench.slow_frame_ms(TIMED_METRES_A_FRAME);

    println!(
        "| {quality:?} | {shown} | {in_view} | {triangles} | {first:.0} | {whole:.0} | {frame:.2} |"
    );
}

fn report_drag(mut bench: Bench, quality: Quality) {
    let drags = TIMED_SEEDS.map(|seed| {
        bench.run_until(|bench| bench.streaming().pending_in_view == 0);
        bench.drag(seed * DRAG_STEPS)
    });
    let drags: Vec<_> = drags.collect();

    let [first, whole, sharp] =
        [0, 1, 2].map(|stage| percentile_ms(drags.iter().map(|times| times[stage]), 0.5));
    println!("| {quality:?} | {first:.0} | {whole:.0} | {sharp:.0} |");
}

fn report_forest(mut bench: Bench, quality: Quality) {
    let frame = bench.slow_frame_ms(FOREST_METRES_A_FRAME);
    let Streaming {
        shown,
        triangles,
        objects,
        object_tiles,
        object_triangles,
        ..
    } = bench.streaming();

    // The near objects of one scatter are instances in one draw.
    let draws = object_tiles + bench.landscape().terrain().scatters().len();
    println!(
        "| {quality:?} | {objects} | {object_triangles} | {draws} \
         | {triangles} | {shown} | {frame:.2} |"
    );
}

fn report_memory(mut bench: Bench) {
    let in_flight = megabytes_by_quarter(LEAK_FRAMES, |frame| {
        bench.fly_to(f32::from(frame) * LEAK_METRES_A_FRAME);
        bench.frame();
    });
    println!("\nMB after each quarter of a 200 km flight: {in_flight}");

    let in_reloads = megabytes_by_quarter(LEAK_RELOADS, |reload| {
        bench.reload(FIRST_LEAK_SEED + u64::from(reload));
    });
    println!("MB after each quarter of {LEAK_RELOADS} reloads: {in_reloads}");
}

/// Takes the steps, and lists the memory in use after each quarter of them.
fn megabytes_by_quarter(steps: u16, mut take_step: impl FnMut(u16)) -> String {
    let mut readings = Vec::new();
    for step in 0..steps {
        take_step(step);
        if (step + 1).is_multiple_of(steps / 4) {
            let megabytes = resident_megabytes().map(|megabytes| megabytes.to_string());
            readings.push(megabytes.unwrap_or("unknown".into()));
        }
    }
    readings.join(", ")
}

/// Where the system tells it.
fn resident_megabytes() -> Option<u64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let amount = status
        .lines()
        .find_map(|line| line.strip_prefix("VmRSS:"))?;
    let kilobytes: u64 = amount.trim().trim_end_matches(" kB").parse().ok()?;
    Some(kilobytes / 1024)
}

fn percentile_ms(times: impl IntoIterator<Item = Duration>, share: f64) -> f64 {
    let mut times = Vec::from_iter(times);
    times.sort();

    let rank = ((times.len() - 1) as f64 * share) as usize;
    times[rank].as_secs_f64() * 1e3
}

/// An app that streams a config's file, set up as the viewer is.
struct Bench<'a> {
    app: App,
    camera: Entity,
    config: &'a Config,
    path: &'a Path,
    /// The camera's, in metres over the ground.
    altitude: f32,
}

/// From a save.
struct ReloadTimes {
    first_chunk: Duration,
    whole_view: Duration,
}

impl<'a> Bench<'a> {
    /// Saves the config at `path`, and returns once its ground is built.
    fn new(config: &'a Config, path: &'a Path, quality: Quality, altitude: f32) -> Self {
        fs::write(path, config.source().text()).expect("the folder is ours");

        let mut app = App::new();
        app.add_plugins((
            MinimalPlugins.set(threads::task_pools()),
            AssetPlugin::default(),
            TerrainPlugin::default(),
            LiveConfigPlugin::new(Opening::File(path.into())),
        ));
        app.insert_resource(quality);
        threads::run_systems_on_main_thread(&mut app);

        let lens = Projection::Perspective(PerspectiveProjection {
            fov: 48f32.to_radians(),
            aspect_ratio: 16.0 / 9.0,
            ..default()
        });
        let east = Transform::default().looking_to(vec3(1.0, -0.2, 0.0), Vec3::Y);
        let camera = app.world_mut().spawn((TerrainCamera, lens, east)).id();

        let mut bench = Self {
            app,
            camera,
            config,
            path,
            altitude,
        };
        bench.run_until(|bench| bench.app.world().contains_resource::<Landscape>());
        bench.fly_to(0.0);
        bench.settle();
        bench
    }

    fn landscape(&self) -> &Landscape {
        self.app.world().resource()
    }

    fn streaming(&self) -> Streaming {
        *self.app.world().resource::<Streaming>()
    }

    fn shown_seed(&self) -> u64 {
        self.landscape().terrain().config().terrain().seed
    }

    fn fly_to(&mut self, east: f32) {
        let ground = self.landscape().surface_height(east.into(), 0.0);
        let camera = self.app.world_mut().get_mut::<Transform>(self.camera);
        camera.expect("it has one").translation = vec3(east, ground + self.altitude, 0.0);
    }

    /// Runs one frame and sleeps until the next. Returns the time that it took the main thread.
    fn frame(&mut self) -> Duration {
        let start = Instant::now();
        self.app.update();
        let took = start.elapsed();

        std::thread::sleep(FRAME.saturating_sub(took));
        took
    }

    /// Flies east, and returns the time that 99 frames in 100 keep within.
    fn slow_frame_ms(&mut self, metres_a_frame: f32) -> f64 {
        let frames = (0..TIMED_FRAMES).map(|frame| {
            self.fly_to(f32::from(frame) * metres_a_frame);
            self.frame()
        });
        percentile_ms(frames, 0.99)
    }

    /// Runs at least one frame.
    fn run_until(&mut self, is_done: impl Fn(&Self) -> bool) {
        self.frame();
        while !is_done(self) {
            self.frame();
        }
    }

    fn settle(&mut self) {
        self.run_until(|bench| bench.streaming().is_settled());
    }

    /// The time from the first step to new ground, and from the last to the whole view as a draft
    /// and then sharp.
    fn drag(&mut self, first_seed: u64) -> [Duration; 3] {
        let drag_start = Instant::now();
        let mut step_start = drag_start;
        let mut first_ground = None;
        let mut built_before = None;

        for seed in first_seed..first_seed + DRAG_STEPS {
            step_start = Instant::now();
            let terrain = Terrain::new(&self.config.with_seed(seed)).expect("it was built before");
            self.app.insert_resource(Landscape::new(terrain));
            self.frame();

            // What came in the first frame was begun before the drag.
            let built = self.streaming().built;
            if built > *built_before.get_or_insert(built) {
                first_ground.get_or_insert_with(|| drag_start.elapsed());
            }
        }
        let first_ground = first_ground.unwrap_or_else(|| drag_start.elapsed());

        self.run_until(|bench| bench.streaming().outdated_in_view == 0);
        let whole_view = step_start.elapsed();
        self.run_until(|bench| bench.streaming().pending_in_view == 0);
        [first_ground, whole_view, step_start.elapsed()]
    }

    fn reload(&mut self, seed: u64) -> ReloadTimes {
        let built_before = self.streaming().built;
        let start = Instant::now();
        let config = self.config.with_seed(seed);
        fs::write(self.path, config.source().text()).expect("the folder is ours");

        self.run_until(|bench| {
            bench.shown_seed() == seed && bench.streaming().built > built_before
        });
        let first_chunk = start.elapsed();

        self.run_until(|bench| bench.streaming().pending_in_view == 0);
        ReloadTimes {
            first_chunk,
            whole_view: start.elapsed(),
        }
    }
}
