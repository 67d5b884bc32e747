//! Long work, without the GIL and within reach of Ctrl-C.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::ThreadPoolBuilder;

/// How often Python gets to run its signal handlers.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

/// Set once the work is no longer wanted.
#[derive(Default)]
pub(crate) struct Stop(pub Arc<AtomicBool>);

impl Stop {
    pub(crate) fn is_set(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Runs `work` on so many threads, while this one listens for signals.
///
/// The threads are this call's own. A pool that outlived it would have none left in a forked child,
/// and `multiprocessing` forks.
pub(crate) fn interruptibly<T: Send>(
    py: Python<'_>,
    threads: usize,
    work: impl FnOnce(&Stop) -> PyResult<T> + Send,
) -> PyResult<T> {
    let pool = ThreadPoolBuilder::new().num_threads(threads).build();
    let pool = pool.map_err(|cause| PyRuntimeError::new_err(cause.to_string()))?;
    let stop = &Stop::default();

    py.detach(|| {
        let (sender, receiver) = channel();
        // The scope waits for the work to end, and passes on its panic.
        pool.in_place_scope(|scope| {
            scope.spawn(move |_| _ = sender.send(work(stop)));

            loop {
                match receiver.recv_timeout(SIGNAL_INTERVAL) {
                    Ok(result) => return result,
                    Err(RecvTimeoutError::Timeout) => Python::attach(|py| py.check_signals())
                        .inspect_err(|_| stop.0.store(true, Ordering::Relaxed))?,
                    Err(ended) => return Err(PyRuntimeError::new_err(ended.to_string())),
                }
            }
        })
    })
}
