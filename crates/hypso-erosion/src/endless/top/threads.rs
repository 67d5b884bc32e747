//! Sharing a province's work with a second core, since all other threads wait for it.

use std::panic::resume_unwind;
use std::thread;

/// Runs both, side by side if the program may use more than one thread. The second gets a thread of
/// its own, because those of a pool may all be waiting for this province.
pub(super) fn both<A, B: Send>(first: impl FnOnce() -> A, second: impl Fn() -> B + Sync) -> (A, B) {
    thread::scope(|scope| {
        let may_share = rayon::current_num_threads() > 1;
        let spawn = || thread::Builder::new().spawn_scoped(scope, &second).ok();
        let helper = may_share.then(spawn).flatten();

        let first = first();
        let second = match helper {
            Some(helper) => helper.join().unwrap_or_else(|panic| resume_unwind(panic)),
            None => second(),
        };
        (first, second)
    })
}
