//! How the viewer shares out the cores. `benches/streaming.rs` includes this file too, so it
//! imports nothing of this crate.

use bevy::ecs::schedule::SingleThreadedExecutor;
use bevy::prelude::*;

/// Chunks are most of the work, and get every core.
pub(super) fn task_pools() -> TaskPoolPlugin {
    let mut task_pool_options = TaskPoolOptions::default();
    task_pool_options.async_compute.min_threads = bevy::tasks::available_parallelism();
    task_pool_options.async_compute.max_threads = usize::MAX;

    TaskPoolPlugin { task_pool_options }
}

/// The systems are small. Handing them to other threads only makes a frame queue behind the chunks.
///
/// Call it after the last plugin is added.
pub(super) fn run_systems_on_main_thread(app: &mut App) {
    for (_, schedule) in app.world_mut().resource_mut::<Schedules>().iter_mut() {
        schedule.set_executor(SingleThreadedExecutor::new());
    }
}
