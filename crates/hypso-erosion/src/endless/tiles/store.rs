//! Things that are made on demand and kept, within a limit on their bytes.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

struct Entry<T> {
    value: Arc<OnceLock<Arc<T>>>,
    /// 0 until it has been made.
    bytes: usize,
    last_use: u64,
}

struct Contents<K, T> {
    entries: HashMap<K, Entry<T>>,
    bytes: usize,
    uses: u64,
}

/// Each value must be a pure function of its key, so that dropping one changes no result.
///
/// A thread that wants a value which another is making waits for it. So making one may need only
/// values of an earlier kind, and must not hand work to a pool whose threads might be waiting.
pub(crate) struct Store<K, T> {
    contents: Mutex<Contents<K, T>>,
    most_bytes: usize,
    bytes_of: fn(&T) -> usize,
}

impl<K: Copy + Eq + Hash, T> Store<K, T> {
    pub(crate) fn new(most_bytes: usize, bytes_of: fn(&T) -> usize) -> Self {
        let contents = Contents {
            entries: HashMap::new(),
            bytes: 0,
            uses: 0,
        };
        Self {
            contents: Mutex::new(contents),
            most_bytes,
            bytes_of,
        }
    }

    pub(crate) fn get(&self, key: K, make: impl FnOnce() -> Arc<T>) -> Arc<T> {
        let slot = self.slot(key);

        let mut is_new = false;
        let value = slot.get_or_init(|| {
            is_new = true;
            make()
        });
        if is_new {
            self.count(key, (self.bytes_of)(value));
        }
        value.clone()
    }

    /// The values of all the keys, in their order. Threads that want the same values share the work:
    /// it first makes those that no other has begun, and before it waits for one it calls `help`.
    pub(crate) fn get_all(
        &self,
        keys: &[K],
        make: impl Fn(K) -> Arc<T>,
        help: impl Fn(K),
    ) -> Vec<Arc<T>> {
        let get = |key: K| self.get(key, || make(key));
        let own: Vec<_> = keys
            .iter()
            .map(|&key| (!self.is_begun(key)).then(|| get(key)))
            .collect();

        let await_other = |key: K| {
            if !self.is_made(key) {
                help(key);
            }
            get(key)
        };
        own.into_iter()
            .zip(keys)
            .map(|(value, &key)| value.unwrap_or_else(|| await_other(key)))
            .collect()
    }

    pub(crate) fn is_made(&self, key: K) -> bool {
        self.contents()
            .entries
            .get(&key)
            .is_some_and(|entry| entry.bytes > 0)
    }

    fn is_begun(&self, key: K) -> bool {
        self.contents().entries.contains_key(&key)
    }

    fn slot(&self, key: K) -> Arc<OnceLock<Arc<T>>> {
        let contents = &mut *self.contents();
        contents.uses += 1;

        let empty = || Entry {
            value: Arc::default(),
            bytes: 0,
            last_use: 0,
        };
        let entry = contents.entries.entry(key).or_insert_with(empty);
        entry.last_use = contents.uses;
        entry.value.clone()
    }

    /// Counts a new value's bytes, and drops the values unused for longest until all fit.
    fn count(&self, key: K, bytes: usize) {
        let contents = &mut *self.contents();
        if let Some(entry) = contents.entries.get_mut(&key) {
            entry.bytes = bytes;
            contents.bytes += bytes;
        }

        while contents.bytes > self.most_bytes {
            let made = contents.entries.iter().filter(|(_, entry)| entry.bytes > 0);
            let Some((&oldest, _)) = made.min_by_key(|(_, entry)| entry.last_use) else {
                break;
            };
            contents.bytes -= contents
                .entries
                .remove(&oldest)
                .map_or(0, |entry| entry.bytes);
        }
    }

    fn contents(&self) -> MutexGuard<'_, Contents<K, T>> {
        self.contents.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
