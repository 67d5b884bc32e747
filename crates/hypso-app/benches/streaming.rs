//! The viewer's speed with no window: reloads, flight and memory. It takes a config's path, and turns its `Erode` off.

use std::path::Path;
use std::time::{Duration, Instant};

use bevy::app::TaskPoolThreadAssignmentPolicy;
use bevy::ecs::schedule::SingleThreadedExecutor;
use bevy::prelude::*;
use hypso_app::{
    Landscape, LiveConfigPlugin, Opening, Quality, Streaming, TerrainCamera, TerrainPlugin,
};
use hypso_config::{Config, Source};

const FRAME: Duration = Duration::from_micros(16_667);
const ALTITUDE: f32 = 500.0;

struct Bench {
    app: App,
    camera: Entity,
}

impl Bench {
    fn new(config: &Path, quality: Quality) -> Self {
        // As in the viewer, chunks get every core, and all systems run on the main thread.
        let mut pools = TaskPoolOptions::default();
        let min_threads = bevy::tasks::available_parallelism();
        pools.async_compute = TaskPoolThreadAssignmentPolicy {
            min_threads,
            max_threads: usize::MAX,
            ..pools.async_compute
        };
        let mut app = App::new();
        app.add_plugins((
            MinimalPlugins.set(TaskPoolPlugin {
                task_pool_options: pools,
            }),
            AssetPlugin::default(),
        ))
        .add_plugins((
            TerrainPlugin::default(),
            LiveConfigPlugin::new(Opening::File(config.into())),
        ))
        .insert_resource(quality);
        for (_, schedule) in app.world_mut().resource_mut::<Schedules>().iter_mut() {
            schedule.set_executor(SingleThreadedExecutor::new());
        }
        let lens = Projection::Perspective(PerspectiveProjection {
            fov: 48f32.to_radians(),
            aspect_ratio: 16.0 / 9.0,
            ..default()
        });
        let camera = app
            .world_mut()
            .spawn((
                TerrainCamera,
                lens,
                Transform::default().looking_to(vec3(1.0, -0.2, 0.0), Vec3::Y),
            ))
            .id();
        let mut bench = Self { app, camera };
        bench.run_until(|world| world.contains_resource::<Landscape>());
        bench.fly_to(0.0);
        bench.run_until(|world| streaming(world).is_settled());
        bench
    }

    fn fly_to(&mut self, east: f32) {
        let ground = self
            .app
            .world()
            .resource::<Landscape>()
            .surface_height(east.into(), 0.0);
        self.app
            .world_mut()
            .get_mut::<Transform>(self.camera)
            .expect("it has one")
            .translation = vec3(east, ground + ALTITUDE, 0.0);
    }

    /// One frame at 60 a second. Returns the milliseconds that it took the main thread.
    fn frame(&mut self) -> f64 {
        let start = Instant::now();
        self.app.update();
        let took = start.elapsed();
        std::thread::sleep(FRAME.saturating_sub(took));
        took.as_secs_f64() * 1e3
    }

    fn run_until(&mut self, done: impl Fn(&World) -> bool) {
        while self.frame() >= 0.0 && !done(self.app.world()) {}
    }

    /// The milliseconds from a save to the first new chunk, and to the whole view.
    fn reload(&mut self, path: &Path, config: &Config, seed: u64) -> [f64; 2] {
        let (built, start) = (streaming(self.app.world()).built, Instant::now());
        std::fs::write(path, config.with_seed(seed).source().text()).expect("the folder is ours");
        self.run_until(|world| {
            world
                .resource::<Landscape>()
                .terrain()
                .config()
                .terrain()
                .seed
                == seed
                && streaming(world).built > built
        });
        let first = start.elapsed();
        self.run_until(|world| streaming(world).pending_in_view == 0);
        [first, start.elapsed()].map(|time| time.as_secs_f64() * 1e3)
    }
}

fn streaming(world: &World) -> Streaming {
    *world.resource::<Streaming>()
}

fn percentile(mut values: Vec<f64>, share: f64) -> f64 {
    values.sort_by(f64::total_cmp);
    values[((values.len() - 1) as f64 * share) as usize]
}

/// Resident memory, where the system tells it.
fn megabytes() -> String {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kilobytes = status.lines().find_map(|line| {
        line.strip_prefix("VmRSS:")?
            .trim()
            .trim_end_matches(" kB")
            .parse::<u64>()
            .ok()
    });
    kilobytes.map_or("unknown".into(), |kilobytes| (kilobytes / 1024).to_string())
}

fn main() -> Result {
    let argument = std::env::args()
        .skip(1)
        .find(|argument| !argument.starts_with('-'))
        .ok_or("give a config's path")?;
    let text = std::fs::read_to_string(argument)?.replace("Erode(", "Erode(enabled: false, ");
    let (config, folder) = (
        Config::parse(Source::from_text("bench", &text))?,
        tempfile::tempdir()?,
    );
    let path = folder.path().join("world.ron");

    // First, before the other qualities leave their mark on the allocator.
    std::fs::write(&path, &text)?;
    report_memory(&path, &config);
    println!(
        "\n| quality | chunks | in view | triangles | save to first chunk, ms | to whole view, ms | main thread in flight, 99th percentile, ms |"
    );
    println!("|---|---|---|---|---|---|---|");
    for quality in [Quality::Low, Quality::Medium, Quality::High] {
        std::fs::write(&path, &text)?;
        let mut bench = Bench::new(&path, quality);
        let Streaming {
            shown,
            in_view,
            triangles,
            ..
        } = streaming(bench.app.world());
        let reloads: Vec<[f64; 2]> = (100..107)
            .map(|seed| {
                bench.run_until(|world| streaming(world).is_settled());
                bench.reload(&path, &config, seed)
            })
            .collect();
        let [first, whole] =
            [0, 1].map(|i| percentile(reloads.iter().map(|times| times[i]).collect(), 0.5));
        // 2 km a second.
        let frames = (0..600u16).map(|frame| {
            bench.fly_to(f32::from(frame) * 2000.0 / 60.0);
            bench.frame()
        });
        println!(
            "| {quality:?} | {shown} | {in_view} | {triangles} | {first:.0} | {whole:.0} | {:.2} |",
            percentile(frames.collect(), 0.99)
        );
    }

    Ok(())
}

fn report_memory(path: &Path, config: &Config) {
    let mut bench = Bench::new(path, Quality::Medium);
    let quarters = |step: &mut dyn FnMut(u16), steps: u16| {
        let quarter = |quarter: u16| {
            (quarter * steps / 4..(quarter + 1) * steps / 4).for_each(&mut *step);
            megabytes()
        };
        (0..4).map(quarter).collect::<Vec<_>>().join(", ")
    };
    let fly = &mut |frame| {
        bench.fly_to(f32::from(frame) * 100.0);
        bench.frame();
    };
    println!(
        "\nMB after each quarter of a 200 km flight: {}",
        quarters(fly, 2000)
    );
    println!(
        "MB after each quarter of 200 reloads: {}",
        quarters(
            &mut |seed| _ = bench.reload(path, config, u64::from(seed) + 1000),
            200
        )
    );
}
