//! How far an export has come, and whether it is to go on.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use crate::error::CANCELLED;

/// How often the caller is asked whether to go on, however long a step takes.
const ASKING_INTERVAL: Duration = Duration::from_millis(50);

pub(crate) struct Progress<'a> {
    report: &'a (dyn Fn(f32) -> bool + Sync),
    work_done: AtomicU64,
    total_work: u64,
    /// Never cleared, so a check after sampling tells whether the samples can be trusted.
    pub(super) stop: Arc<AtomicBool>,
}

impl<'a> Progress<'a> {
    pub(crate) fn new(total_work: u64, report: &'a (dyn Fn(f32) -> bool + Sync)) -> Self {
        Self {
            report,
            work_done: AtomicU64::new(0),
            total_work,
            stop: Arc::default(),
        }
    }

    /// Does `work`, while another thread watches for a cancellation and stops the samplers.
    pub(crate) fn watch<T>(&self, work: impl FnOnce() -> T) -> T {
        thread::scope(|scope| {
            // Dropped when the work ends or panics, which wakes the watcher.
            let (_working, ended) = mpsc::channel::<()>();
            let watcher = move || {
                while ended.recv_timeout(ASKING_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                    _ = self.check_cancelled();
                }
            };

            // Without a watcher, a cancellation is still seen between steps.
            _ = thread::Builder::new().spawn_scoped(scope, watcher);
            work()
        })
    }

    /// Fails if the export has been cancelled.
    pub(crate) fn check_cancelled(&self) -> io::Result<()> {
        self.advance(0)
    }

    /// Counts all work as done. It is the last chance to cancel.
    pub(crate) fn finish(&self) -> io::Result<()> {
        self.advance(self.total_work)
    }

    /// Counts work as done, and fails if the export has been cancelled.
    pub(super) fn advance(&self, work: u64) -> io::Result<()> {
        let done = self.work_done.fetch_add(work, Ordering::Relaxed) + work;
        let share = (done as f32 / self.total_work as f32).min(1.0);

        if !(self.report)(share) {
            self.stop.store(true, Ordering::Relaxed);
        }
        if self.stop.load(Ordering::Relaxed) {
            return Err(CANCELLED.into());
        }
        Ok(())
    }
}
