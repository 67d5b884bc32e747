//! Building chunks on the task pool.
//!
//! Workers take from one list of orders, which each frame replaces. So work that has gone stale is never started, and
//! a slow frame does not leave the workers idle.

use std::collections::HashSet;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use bevy::tasks::futures::check_ready;
use bevy::tasks::{AsyncComputeTaskPool, Task};
use hypso_terrain::Terrain;

use super::chunk::{Builder, Chunk};
use super::quadtree::Key;

/// Finished chunks that may wait to be collected. More would only use memory while the window is not drawn.
const MOST_WAITING: usize = 256;

/// What chunks are built from.
#[derive(Clone)]
pub(super) struct Edition {
    pub terrain: Terrain,
    pub mesh_cells: usize,
    /// Counts up from 1.
    pub generation: u64,
}

#[derive(Default)]
struct State {
    edition: Option<Edition>,
    /// The most urgent last.
    orders: Vec<Key>,
    /// Started and not yet collected.
    taken: HashSet<Key>,
    finished: Vec<(u64, Chunk)>,
    workers: usize,
    most_workers: usize,
}

#[derive(Clone, Default)]
struct Desk(Arc<Mutex<State>>);

pub(super) struct Workshop {
    cores: usize,
    desk: Desk,
    /// Held, so that they stop when the workshop goes and a panic in one is not lost.
    workers: Vec<Task<()>>,
}

impl Default for Workshop {
    fn default() -> Self {
        Self {
            cores: bevy::tasks::available_parallelism(),
            desk: Desk::default(),
            workers: Vec::new(),
        }
    }
}

impl Workshop {
    /// Replaces the orders. `wanted` has the most urgent first.
    pub(super) fn order(&mut self, edition: &Edition, wanted: &[Key], camera_moves: bool) {
        self.workers
            .retain_mut(|worker| check_ready(worker).is_none());
        let (mut state, pool) = (self.desk.state(), AsyncComputeTaskPool::get());
        state.orders = wanted
            .iter()
            .rev()
            .copied()
            .filter(|key| !state.taken.contains(key))
            .collect();
        state.edition = Some(edition.clone());
        // With every core busy a frame waits for its turn, which shows as stutter in flight.
        state.most_workers = pool
            .thread_num()
            .min(self.cores - usize::from(camera_moves))
            .max(1);
        while state.workers < state.most_workers.min(state.orders.len()) {
            state.workers += 1;
            self.workers.push(pool.spawn(self.desk.clone().work()));
        }
    }

    /// Up to `most` finished chunks, each with its generation.
    pub(super) fn collect(&self, most: usize) -> Vec<(u64, Chunk)> {
        let state = &mut *self.desk.state();
        let chunks: Vec<_> = state
            .finished
            .drain(..most.min(state.finished.len()))
            .collect();
        chunks
            .iter()
            .for_each(|(_, chunk)| _ = state.taken.remove(&chunk.key));
        chunks
    }
}

impl Desk {
    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    async fn work(self) {
        let mut builder: Option<(u64, Builder)> = None;
        while let Some((key, edition)) = self.next_order() {
            builder.take_if(|(generation, _)| *generation != edition.generation);
            let (_, builder) =
                builder.get_or_insert_with(|| (edition.generation, Builder::new(&edition.terrain)));
            let chunk = builder.build(key, edition.mesh_cells);
            self.state().finished.push((edition.generation, chunk));
            // The pool is the game's too.
            bevy::tasks::futures_lite::future::yield_now().await;
        }
    }

    /// If there is none, the worker is counted out.
    fn next_order(&self) -> Option<(Key, Edition)> {
        let mut state = self.state();
        let is_needed = state.finished.len() < MOST_WAITING && state.workers <= state.most_workers;
        let key = if is_needed { state.orders.pop() } else { None };
        let order = key.zip(state.edition.clone());
        match &order {
            Some((key, _)) => _ = state.taken.insert(*key),
            None => state.workers -= 1,
        }
        order
    }
}
