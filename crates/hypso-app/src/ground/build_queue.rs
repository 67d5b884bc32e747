//! Building chunks on the task pool.
//!
//! Workers take from one list of wanted chunks, which each frame replaces. So work that has gone
//! stale is never started, and a slow frame does not leave the workers idle.

use std::collections::{HashMap, HashSet};
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use bevy::tasks::futures::check_ready;
use bevy::tasks::futures_lite::future::yield_now;
use bevy::tasks::{AsyncComputeTaskPool, Task, available_parallelism};
use hypso_terrain::Terrain;

use super::art::LazyArt;
use super::chunk::{Care, Chunk, ChunkBuilder};
use super::quadtree::ChunkKey;
use super::quality::Quality;
use super::selection::WantedChunk;
use crate::failure::{self, Failure};

/// Finished chunks that may wait to be collected. More would only use memory while the window is
/// not drawn.
const MOST_FINISHED: usize = 256;

/// Edits that follow each other within this time are a drag, which gets only sketches. The rest
/// waits until it has paused for as long.
const DRAG_PAUSE: Duration = Duration::from_millis(250);

/// What chunks are built from.
#[derive(Clone)]
pub(super) struct BuildInputs {
    pub terrain: Terrain,
    pub art: LazyArt,
    pub quality: Quality,
    /// Counts up from 1, each time that any of them changes.
    pub generation: u64,
    /// When they came, and whether those before them were still fresh then.
    pub since: Instant,
    pub came_quickly: bool,
    /// Set once newer ones have come.
    pub is_replaced: Arc<AtomicBool>,
}

impl BuildInputs {
    pub(super) fn is_fresh(&self) -> bool {
        self.since.elapsed() < DRAG_PAUSE
    }

    fn is_dragged(&self) -> bool {
        self.came_quickly && self.is_fresh()
    }
}

pub(super) struct FinishedChunk {
    pub chunk: Chunk,
    /// Of the inputs that it was built from.
    pub generation: u64,
}

/// The main thread's end of the queue.
pub(super) struct BuildQueue {
    cores: usize,
    shared: SharedState,
    /// Held, so that they stop when the queue goes.
    workers: Vec<Task<()>>,
}

impl Default for BuildQueue {
    fn default() -> Self {
        Self {
            cores: available_parallelism(),
            shared: SharedState::default(),
            workers: Vec::new(),
        }
    }
}

impl BuildQueue {
    /// Replaces the list of chunks to build. `wanted` has the most urgent first.
    pub(super) fn request(
        &mut self,
        inputs: &BuildInputs,
        wanted: &[WantedChunk],
        camera_moves: bool,
    ) {
        self.workers
            .retain_mut(|worker| check_ready(worker).is_none());

        let mut state = self.shared.lock();
        let failed = &mut state.failed;
        failed.retain(|_, (generation, _)| *generation == inputs.generation);

        let is_new = |key| !state.started.contains(key) && !state.failed.contains_key(key);
        let is_dragged = inputs.is_dragged();
        let not_started = wanted.iter().filter(|chunk| is_new(&chunk.key));
        let due = not_started.filter(|chunk| chunk.may_be_draft || !is_dragged);
        state.waiting = due.rev().copied().collect();
        state.inputs = Some(inputs.clone());

        // With every core busy a frame waits for its turn, which shows as stutter in flight.
        let free_cores = self.cores - usize::from(camera_moves);
        let pool = AsyncComputeTaskPool::get();
        state.most_workers = pool.thread_num().min(free_cores).max(1);

        while state.workers < state.most_workers.min(state.waiting.len()) {
            state.workers += 1;
            self.workers.push(pool.spawn(work(self.shared.clone())));
        }
    }

    /// The workers that could still start, without making the next frame wait.
    pub(super) fn spare_workers(&self) -> usize {
        let state = self.shared.lock();
        state.most_workers.saturating_sub(state.workers)
    }

    /// Why a chunk of the newest inputs could not be built, if one could not.
    pub(super) fn failure(&self) -> Option<Failure> {
        let state = self.shared.lock();
        let (_, failure) = state.failed.values().next()?;
        Some(failure.clone())
    }

    /// Takes up to `most` finished chunks, the oldest first.
    pub(super) fn take_finished(&self, most: usize) -> Vec<FinishedChunk> {
        let mut state = self.shared.lock();
        let count = most.min(state.finished.len());

        let taken: Vec<_> = state.finished.drain(..count).collect();
        for finished in &taken {
            state.started.remove(&finished.chunk.key);
        }
        taken
    }
}

#[derive(Default)]
struct QueueState {
    inputs: Option<BuildInputs>,
    /// The most urgent last.
    waiting: Vec<WantedChunk>,
    /// Started and not yet collected.
    started: HashSet<ChunkKey>,
    finished: Vec<FinishedChunk>,
    /// With the generation that they failed in. The next one tries them again.
    failed: HashMap<ChunkKey, (u64, Failure)>,
    workers: usize,
    most_workers: usize,
}

#[derive(Clone, Default)]
struct SharedState(Arc<Mutex<QueueState>>);

struct Job {
    wanted: WantedChunk,
    inputs: BuildInputs,
}

impl SharedState {
    fn lock(&self) -> MutexGuard<'_, QueueState> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// If there is none, the worker is counted out, and must stop.
    fn next_job(&self) -> Option<Job> {
        let mut state = self.lock();
        let is_needed = state.finished.len() < MOST_FINISHED && state.workers <= state.most_workers;

        if is_needed
            && let Some(inputs) = state.inputs.clone()
            && let Some(wanted) = state.waiting.pop()
        {
            state.started.insert(wanted.key);
            return Some(Job { wanted, inputs });
        }

        state.workers -= 1;
        None
    }

    fn hand_in(&self, key: ChunkKey, generation: u64, built: Result<Option<Chunk>, Failure>) {
        let mut state = self.lock();
        match built {
            Ok(None) => _ = state.started.remove(&key),
            Ok(Some(chunk)) => state.finished.push(FinishedChunk { chunk, generation }),
            Err(failure) => {
                state.started.remove(&key);
                state.failed.insert(key, (generation, failure));
            }
        }
    }
}

/// For the start of a task. The system may have woken its thread on the main thread's core, in that
/// thread's place.
pub(super) fn let_the_frame_finish() {
    std::thread::yield_now();
}

/// One worker's life.
async fn work(shared: SharedState) {
    let_the_frame_finish();
    let mut builder = None;
    let mut generation = 0;

    while let Some(Job { wanted, inputs }) = shared.next_job() {
        if generation != inputs.generation {
            generation = inputs.generation;
            builder = None;
        }
        let built = failure::catch("building the ground", || {
            let builder = builder
                .get_or_insert_with(|| ChunkBuilder::new(&inputs.terrain, &inputs.art.wait()));
            build(builder, wanted, &inputs)
        });

        if built.is_err() {
            builder = None;
        }
        shared.hand_in(wanted.key, generation, built);

        // The pool is the game's too.
        yield_now().await;
    }
}

/// `None` if newer inputs came while it waited for rivers.
fn build(builder: &mut ChunkBuilder, wanted: WantedChunk, inputs: &BuildInputs) -> Option<Chunk> {
    let key = wanted.key;
    let is_hurried = wanted.is_outdated && inputs.is_dragged();
    let is_ready = !is_hurried && builder.is_ready(key);
    let care = match is_ready {
        false if wanted.is_outdated => Care::Sketch,
        false if wanted.may_be_draft => Care::Draft,
        _ => Care::Full,
    };

    let must_wait = care == Care::Full && !is_ready;
    let may_go_on = !must_wait || builder.await_rivers(key, &inputs.is_replaced);
    may_go_on.then(|| builder.build(key, inputs.quality, care))
}
