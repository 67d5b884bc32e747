//! A part of the graph that an operation runs at positions of its own.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use crate::cache::Fingerprint;
use crate::math::Positions;
use crate::op::Context;

/// What `program` gives to operations, which come before it.
pub(crate) trait Evaluate: Send + Sync {
    /// One value for each position, even if the run is stopped.
    fn at(&self, positions: &Positions, context: Context<'_>) -> Vec<f32>;

    /// Of one sample.
    fn cost(&self) -> f64;
}

#[derive(Clone)]
pub(crate) struct Inner {
    /// Of the node that it computes. Only this is compared.
    pub source: Fingerprint,
    pub program: Arc<dyn Evaluate>,
}

impl PartialEq for Inner {
    fn eq(&self, other: &Self) -> bool {
        self.source == other.source
    }
}

impl Eq for Inner {}

impl Hash for Inner {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.source.hash(state);
    }
}
