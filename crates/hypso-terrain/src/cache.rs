//! What is slow to make, kept from one version of a config to the next.

use std::any::Any;
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

/// Stands for a result and all that it depends on, from one compilation to the next.
pub(crate) type Fingerprint = u128;

pub(crate) fn fingerprint(of: impl Hash) -> Fingerprint {
    let mut hasher = DefaultHasher::new();
    of.hash(&mut hasher);
    let low = hasher.finish();

    hasher.write_u8(1);
    let high = hasher.finish();

    u128::from(high) << 64 | u128::from(low)
}

type Entries = HashMap<Fingerprint, Weak<dyn Any + Send + Sync>>;

/// Shares decoded images and finished erosion between terrains, so that an edit redoes only what it
/// changed.
///
/// It holds nothing itself: an entry lasts for as long as some terrain uses it.
#[derive(Clone, Debug, Default)]
pub struct Cache(Arc<Mutex<Entries>>);

impl Cache {
    pub(crate) fn get<T: Any + Send + Sync>(&self, key: Fingerprint) -> Option<Arc<T>> {
        let entry = self.entries().get(&key)?.upgrade()?;
        entry.downcast().ok()
    }

    pub(crate) fn keep<T: Any + Send + Sync>(&self, key: Fingerprint, value: T) -> Arc<T> {
        let value = Arc::new(value);

        let mut entries = self.entries();
        entries.retain(|_, entry| entry.strong_count() > 0);
        entries.insert(key, Arc::downgrade(&value) as _);

        value
    }

    fn entries(&self) -> MutexGuard<'_, Entries> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
