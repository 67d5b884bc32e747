//! Turning configs into terrains on a thread of its own. Only the newest config matters.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use hypso_config::{Config, Diagnostic};
use hypso_terrain::{Blueprint, Options, Terrain};

use super::status::as_problem;
use super::waker::Waker;
use crate::failure;
use crate::studio::progress::SharedProgress;

/// While a slider moves, drafts follow it. The full erosion waits for this long a pause.
const PAUSE: Duration = Duration::from_millis(150);

pub(super) struct BuiltTerrain {
    pub terrain: Terrain,
    pub warnings: Vec<Diagnostic>,
    /// Whether its erosion is a coarse one, and the full one is to come.
    is_draft: bool,
}

pub(super) type BuildResult = Result<BuiltTerrain, Diagnostic>;

struct Request {
    /// Counts up from 1.
    number: u64,
    config: Config,
    options: Options,
}

struct Reply {
    /// Of the request.
    number: u64,
    result: BuildResult,
}

#[derive(Default)]
struct Shared {
    /// The number of the newest request.
    newest: AtomicU64,
    progress: SharedProgress,
    replies: Mutex<Vec<Reply>>,
}

impl Shared {
    fn newest(&self) -> u64 {
        self.newest.load(Ordering::Relaxed)
    }

    /// Taking one cancels any erosion that is running.
    fn next_number(&self) -> u64 {
        self.newest.fetch_add(1, Ordering::Relaxed) + 1
    }

    fn replies(&self) -> MutexGuard<'_, Vec<Reply>> {
        self.replies.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The main thread's end.
pub(super) struct TerrainBuilder {
    requests: Sender<Request>,
    shared: Arc<Shared>,
    /// Nothing more is wanted of the requests up to this one.
    last_closed: u64,
}

impl TerrainBuilder {
    pub(super) fn new(waker: Waker) -> Self {
        let (requests, inbox) = channel();
        let shared = Arc::<Shared>::default();

        let worker = Worker {
            inbox,
            shared: shared.clone(),
            waker,
        };
        std::thread::spawn(move || worker.run());

        Self {
            requests,
            shared,
            last_closed: 0,
        }
    }

    /// Cancels any erosion that is running.
    pub(super) fn request(&self, config: Config, options: Options) {
        _ = self.requests.send(Request {
            number: self.shared.next_number(),
            config,
            options,
        });
    }

    /// Drops what is under way, drafts too: it belongs to a config that has been put away.
    pub(super) fn abandon(&mut self) {
        self.last_closed = self.shared.next_number();
    }

    /// What has been made since this was last asked, oldest first.
    pub(super) fn take_results(&mut self) -> Vec<BuildResult> {
        let mut results = Vec::new();
        for Reply { number, result } in self.shared.replies().drain(..) {
            if number <= self.last_closed {
                continue;
            }

            let is_draft = result.as_ref().is_ok_and(|built| built.is_draft);
            if !is_draft {
                self.last_closed = number;
            }
            results.push(result);
        }
        results
    }

    /// The share of the newest request that is done, until its result has been taken.
    pub(super) fn progress(&self) -> Option<f32> {
        let is_open = self.last_closed < self.shared.newest();
        is_open.then(|| self.shared.progress.get())
    }
}

impl Drop for TerrainBuilder {
    fn drop(&mut self) {
        self.abandon();
    }
}

/// The other thread's end.
struct Worker {
    inbox: Receiver<Request>,
    shared: Arc<Shared>,
    waker: Waker,
}

impl Worker {
    fn run(&self) {
        let mut interruption = None;
        while let Some(oldest) = interruption.or_else(|| self.inbox.recv().ok()) {
            let newest = self.inbox.try_iter().last().unwrap_or(oldest);
            let built = failure::catch("building the terrain", || self.build(&newest));

            interruption = built.unwrap_or_else(|failure| {
                let name = newest.config.source().name();
                self.reply(&newest, Err(as_problem(name, &failure)));
                None
            });
        }
    }

    /// Returns a newer request, if one came in the pause before the full erosion.
    fn build(&self, request: &Request) -> Option<Request> {
        self.shared.progress.set(0.0);
        let blueprint = match Blueprint::new(&request.config, &request.options) {
            Ok(blueprint) => blueprint,
            Err(error) => {
                self.reply(request, Err(error));
                return None;
            }
        };
        let finished = |terrain: Terrain| BuiltTerrain {
            warnings: terrain.warnings(),
            terrain,
            is_draft: false,
        };

        if let Some(terrain) = blueprint.ready() {
            self.reply(request, Ok(finished(terrain)));
            return None;
        }

        // A draft is never cancelled, or a moving slider would show nothing.
        if let Some(terrain) = blueprint.draft(&|_| true) {
            let draft = BuiltTerrain {
                is_draft: true,
                ..finished(terrain)
            };
            self.reply(request, Ok(draft));
        }
        if let Ok(newer) = self.inbox.recv_timeout(PAUSE) {
            return Some(newer);
        }

        let shared = &self.shared;
        let is_still_wanted = |share| {
            shared.progress.set(share);
            shared.newest() == request.number
        };
        if let Some(terrain) = blueprint.build(&is_still_wanted) {
            self.reply(request, Ok(finished(terrain)));
        }
        None
    }

    fn reply(&self, request: &Request, result: BuildResult) {
        let number = request.number;
        self.shared.replies().push(Reply { number, result });
        self.waker.wake();
    }
}
