//! Memory that is reused from one grid to the next.

use std::any::Any;
use std::cell::Cell;

thread_local! {
    static KEPT: Cell<Option<Box<dyn Any>>> = const { Cell::new(None) };
}

/// What this thread last gave to [`keep`], if it was of this type.
pub(super) fn take_kept<T: Any>() -> Option<Box<T>> {
    let kept = KEPT.try_with(Cell::take).ok()??;
    kept.downcast().ok()
}

/// A thread that is ending keeps nothing.
pub(super) fn keep<T: Any>(scratch: Box<T>) {
    _ = KEPT.try_with(|kept| kept.set(Some(scratch)));
}

/// Lengthens a vector whose items are all written before they are read.
pub(super) fn make_room<T: Clone>(items: &mut Vec<T>, count: usize, blank: impl FnOnce() -> T) {
    if items.len() < count {
        items.resize(count, blank());
    }
}
