//! A panic on a worker thread becomes a message, and the thread lives on.

use std::panic::{AssertUnwindSafe, catch_unwind};

/// A piece of work that panicked.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{task} failed through a bug in hypso: {cause}")]
pub(crate) struct Failure {
    task: &'static str,
    cause: String,
}

/// Runs `work`. After a failure the caller must drop whatever that may have left half changed.
pub(crate) fn catch<T>(task: &'static str, work: impl FnOnce() -> T) -> Result<T, Failure> {
    let work = || {
        #[cfg(test)]
        injection::panic_if_due(task);
        work()
    };

    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        let formatted = payload.downcast_ref::<String>().map(String::as_str);
        let cause = formatted.or(payload.downcast_ref().copied());
        Failure {
            task,
            cause: cause.unwrap_or("it panicked").to_owned(),
        }
    })
}

/// No config is known to cause a panic, so tests ask for one.
#[cfg(test)]
pub(crate) mod injection {
    use std::sync::Mutex;

    static DUE: Mutex<Vec<&str>> = Mutex::new(Vec::new());

    /// The next run of this task panics.
    pub(crate) fn fail_once(task: &'static str) {
        DUE.lock().unwrap().push(task);
    }

    pub(super) fn panic_if_due(task: &str) {
        let due = DUE.lock().unwrap().pop_if(|due| *due == task);
        assert!(due.is_none(), "as the test asked");
    }
}
