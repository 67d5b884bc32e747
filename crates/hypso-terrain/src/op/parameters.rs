//! Wrappers that let an operation derive its equality and its hash.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use bytemuck::{NoUninit, bytes_of};

/// Floats that are equal when their bits are, so 0 and -0 differ.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Exact<T>(pub T);

impl<T: NoUninit> PartialEq for Exact<T> {
    fn eq(&self, other: &Self) -> bool {
        bytes_of(&self.0) == bytes_of(&other.0)
    }
}

impl<T: NoUninit> Eq for Exact<T> {}

impl<T: NoUninit> Hash for Exact<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write(bytes_of(&self.0));
    }
}

/// Something that is slow to make, such as a noise, and the plain data that it was made from. Only
/// that key is compared.
pub(crate) struct Keyed<Key, Value> {
    key: Arc<Key>,
    value: Arc<Value>,
}

impl<Key, Value> Keyed<Key, Value> {
    /// `make` is a plain function and captures nothing, so the key alone decides the value.
    pub(crate) fn make<Error>(
        key: Key,
        make: fn(&Key) -> Result<Value, Error>,
    ) -> Result<Self, Error> {
        let value = Arc::new(make(&key)?);
        Ok(Self::cached(key, value))
    }

    /// For a value that a cache holds under this key.
    pub(crate) fn cached(key: Key, value: Arc<Value>) -> Self {
        Self {
            key: Arc::new(key),
            value,
        }
    }

    pub(crate) fn key(&self) -> &Key {
        &self.key
    }

    pub(crate) fn value(&self) -> &Value {
        &self.value
    }
}

impl<Key, Value> Clone for Keyed<Key, Value> {
    fn clone(&self) -> Self {
        Self {
            key: self.key.clone(),
            value: self.value.clone(),
        }
    }
}

impl<Key: PartialEq, Value> PartialEq for Keyed<Key, Value> {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key
    }
}

impl<Key: Eq, Value> Eq for Keyed<Key, Value> {}

impl<Key: Hash, Value> Hash for Keyed<Key, Value> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key.hash(state);
    }
}
