//! How far another thread has got.

use std::sync::atomic::{AtomicU32, Ordering};

/// The share that is done, from 0 to 1.
#[derive(Default)]
pub(super) struct SharedProgress {
    bits: AtomicU32,
}

impl SharedProgress {
    pub(super) fn get(&self) -> f32 {
        f32::from_bits(self.bits.load(Ordering::Relaxed))
    }

    pub(super) fn set(&self, share: f32) {
        self.bits.store(share.to_bits(), Ordering::Relaxed);
    }
}
