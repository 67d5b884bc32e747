//! Operations that look beyond their own sample, and the landforms that go with them.

mod blur;
mod inner;
mod profiles;
mod stamps;
mod strata;

pub(crate) use blur::{BlurLattice, BlurOp};
pub(crate) use inner::{Evaluate, Inner};
pub(crate) use profiles::Profile;
pub(crate) use stamps::StampsOp;
pub(crate) use strata::{StrataOp, StrataUse};

use super::ARITHMETIC;
use super::inputs::Inputs;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Shaping {
    Blur(BlurOp),
    Stamps(StampsOp),
    Strata(StrataOp),
    Profile(Profile),
}

impl Shaping {
    pub(super) fn cost(&self) -> f64 {
        match self {
            Self::Blur(blur) => blur.cost(),
            Self::Stamps(stamps) => stamps.cost(),
            Self::Strata(_) => strata::COST,
            Self::Profile(_) => 4.0 * ARITHMETIC,
        }
    }

    pub(super) fn run(&self, inputs: &Inputs<'_>, out: &mut [f32]) {
        match self {
            Self::Blur(blur) => blur.run(inputs, out),
            Self::Stamps(stamps) => stamps.run(inputs, out),
            Self::Strata(strata) => strata.run(inputs, out),
            Self::Profile(profile) => profile.run(inputs, out),
        }
    }
}

/// From 0 up to 1, from the upper bits of a hash.
fn share_of(hash: u64) -> f64 {
    (hash >> 40) as f64 / f64::from(1 << 24)
}
