//! Turning configs into terrains on a thread of its own. Only the newest config matters.

use std::sync::atomic::{AtomicU32, AtomicU64, Ordering};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use hypso_config::{Config, Diagnostic};
use hypso_terrain::{Blueprint, Options, Terrain};

use super::watcher::Wake;

/// While a slider moves, drafts follow it. The full erosion waits for this long a pause.
const PAUSE: Duration = Duration::from_millis(150);

pub(crate) struct Baked {
    pub terrain: Terrain,
    pub warnings: Vec<Diagnostic>,
    /// Whether its erosion is a coarse one.
    pub is_draft: bool,
}

struct Order {
    number: u64,
    config: Config,
    options: Options,
}

#[derive(Default)]
struct Shared {
    newest: AtomicU64,
    /// The bits of an f32.
    progress: AtomicU32,
    results: Mutex<Vec<(u64, Result<Baked, Diagnostic>)>>,
}

pub(crate) struct Baker {
    orders: Sender<Order>,
    shared: Arc<Shared>,
    /// Nothing more is wanted of the orders up to this one.
    finished: u64,
}

impl Baker {
    pub(crate) fn new(wake: Wake) -> Self {
        let ((orders, inbox), shared) = (channel(), Arc::<Shared>::default());
        let theirs = shared.clone();
        std::thread::spawn(move || run(&inbox, &theirs, &wake));
        Self {
            orders,
            shared,
            finished: 0,
        }
    }

    /// Cancels any erosion that is running.
    pub(crate) fn order(&self, config: Config, options: Options) {
        let number = self.shared.newest.fetch_add(1, Ordering::Relaxed) + 1;
        _ = self.orders.send(Order {
            number,
            config,
            options,
        });
    }

    /// Drops what is under way, drafts too: it belongs to a config that has been put away.
    pub(crate) fn abandon(&mut self) {
        self.finished = self.shared.newest.fetch_add(1, Ordering::Relaxed) + 1;
    }

    /// What has been made since this was last asked, oldest first.
    pub(crate) fn collect(&mut self) -> Vec<Result<Baked, Diagnostic>> {
        let mut results = std::mem::take(
            &mut *self
                .shared
                .results
                .lock()
                .unwrap_or_else(PoisonError::into_inner),
        );
        results.retain(|(number, _)| *number > self.finished);
        let finals = results
            .iter()
            .filter(|(_, result)| !result.as_ref().is_ok_and(|baked| baked.is_draft));
        self.finished = finals.fold(self.finished, |_, (number, _)| *number);
        results.into_iter().map(|(_, result)| result).collect()
    }

    /// The share of the newest order that is done, until it has been collected.
    pub(crate) fn progress(&self) -> Option<f32> {
        (self.finished < self.shared.newest.load(Ordering::Relaxed))
            .then(|| f32::from_bits(self.shared.progress.load(Ordering::Relaxed)))
    }
}

impl Drop for Baker {
    fn drop(&mut self) {
        self.abandon();
    }
}

fn run(inbox: &Receiver<Order>, shared: &Shared, wake: &Wake) {
    let mut next = None;
    while let Some(first) = next.take().or_else(|| inbox.recv().ok()) {
        let Order {
            number,
            config,
            options,
        } = inbox.try_iter().last().unwrap_or(first);
        let deliver = |result| {
            shared
                .results
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .push((number, result));
            wake();
        };
        let go_on = |share: f32| {
            shared.progress.store(share.to_bits(), Ordering::Relaxed);
            shared.newest.load(Ordering::Relaxed) == number
        };
        go_on(0.0);
        let Ok(blueprint) = Blueprint::new(&config, &options).map_err(|error| deliver(Err(error)))
        else {
            continue;
        };
        let baked = |terrain, is_draft| {
            Ok(Baked {
                terrain,
                warnings: blueprint.warnings().to_vec(),
                is_draft,
            })
        };
        if let Some(terrain) = blueprint.ready() {
            deliver(baked(terrain, false));
            continue;
        }
        // A draft is never cancelled, or a moving slider would show nothing.
        blueprint
            .draft(&|_| true)
            .into_iter()
            .for_each(|terrain| deliver(baked(terrain, true)));
        next = inbox.recv_timeout(PAUSE).ok();
        if next.is_none() {
            blueprint
                .build(&go_on)
                .into_iter()
                .for_each(|terrain| deliver(baked(terrain, false)));
        }
    }
}
