//! What is slow to make, kept from one version of a config to the next.

use std::any::Any;
use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError, Weak};

use crate::graph::Fingerprint;

/// Shares decoded images and finished erosion between terrains, so that an edit redoes only what it changed.
///
/// It holds nothing itself: an entry lasts for as long as some terrain uses it.
#[derive(Clone, Debug, Default)]
pub struct Cache(Arc<Mutex<HashMap<Fingerprint, Weak<dyn Any + Send + Sync>>>>);

impl Cache {
    pub(crate) fn get<T: Any + Send + Sync>(&self, key: Fingerprint) -> Option<Arc<T>> {
        self.0
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .get(&key)?
            .upgrade()?
            .downcast()
            .ok()
    }

    pub(crate) fn keep<T: Any + Send + Sync>(&self, key: Fingerprint, value: T) -> Arc<T> {
        let value = Arc::new(value);
        let mut entries = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        entries.retain(|_, entry| entry.strong_count() > 0);
        entries.insert(key, Arc::downgrade(&value) as _);
        value
    }
}
