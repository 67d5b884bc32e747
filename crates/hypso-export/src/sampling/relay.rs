//! Making things side by side and using them in order, with no thread that waits.
//!
//! Whichever thread makes the next thing uses it too, while it is still in that core's cache, and
//! then any that were made ahead of it. Each that is used starts one more.

use std::collections::HashMap;
use std::io;
use std::sync::{Mutex, MutexGuard, PoisonError};

use rayon::ScopeFifo;

/// Makes `count` things. At most `most_pending` are begun and not yet used. It stops at the first
/// error in their order.
pub(super) fn run<T: Send>(
    count: usize,
    most_pending: usize,
    make: impl Fn(usize) -> io::Result<T> + Sync,
    mut consume: impl FnMut(T) -> io::Result<()> + Send,
) -> io::Result<()> {
    let relay = Relay {
        count,
        most_pending,
        make: &make,
        state: Mutex::new(State {
            made: HashMap::new(),
            next: 0,
            consume: Some(&mut consume),
            outcome: Ok(()),
        }),
    };

    rayon::scope_fifo(|scope| (0..most_pending).for_each(|index| relay.start(index, scope)));
    std::mem::replace(&mut relay.state().outcome, Ok(()))
}

struct Relay<'a, T> {
    count: usize,
    most_pending: usize,
    make: &'a (dyn Fn(usize) -> io::Result<T> + Sync),
    state: Mutex<State<'a, T>>,
}

struct State<'a, T> {
    made: HashMap<usize, io::Result<T>>,
    next: usize,
    /// The thread that is using things has taken it. After an error it is not put back.
    consume: Option<&'a mut (dyn FnMut(T) -> io::Result<()> + Send)>,
    outcome: io::Result<()>,
}

impl<'a, T: Send> Relay<'a, T> {
    fn state(&self) -> MutexGuard<'_, State<'a, T>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn start<'s>(&'s self, index: usize, scope: &ScopeFifo<'s>) {
        if index < self.count {
            scope.spawn_fifo(move |scope| self.hand_in(index, (self.make)(index), scope));
        }
    }

    fn hand_in<'s>(&'s self, index: usize, thing: io::Result<T>, scope: &ScopeFifo<'s>) {
        let mut state = self.state();
        state.made.insert(index, thing);
        let Some(consume) = state.consume.take() else {
            return;
        };

        loop {
            let next = state.next;
            let Some(thing) = state.made.remove(&next) else {
                state.consume = Some(consume);
                return;
            };
            state.next += 1;
            drop(state);

            if let Err(error) = thing.and_then(&mut *consume) {
                self.state().outcome = Err(error);
                return;
            }
            self.start(next + self.most_pending, scope);
            state = self.state();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};
    use std::time::Duration;

    use super::*;

    #[test]
    fn things_are_used_in_order_and_few_are_made_beyond_the_first_error() {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(5).build();
        let begun = AtomicUsize::new(0);
        let make = |index: usize| {
            begun.fetch_add(1, Ordering::Relaxed);
            std::thread::sleep(Duration::from_micros(index as u64 * 7919 % 500));
            match index {
                60.. => Err(io::Error::other(index.to_string())),
                _ => Ok(index),
            }
        };
        let mut used = Vec::new();
        let consume = |index| {
            used.push(index);
            Ok(())
        };

        let outcome = pool.unwrap().install(|| run(1000, 8, make, consume));
        assert_eq!(outcome.unwrap_err().to_string(), "60");
        assert_eq!(used, Vec::from_iter(0..60));
        assert_eq!(begun.into_inner(), 68);
    }
}
