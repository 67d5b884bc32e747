//! What every step of making a tile reads.

use crate::endless::curves::course::Place;
use crate::endless::input::Input;
use crate::endless::lattice::grid::Rect;
use crate::endless::lattice::spot::Spot;
use crate::endless::laws::Laws;
use crate::endless::settings::{SeedUse, Settings};
use crate::endless::tiles::{Guides, Relief, TileKey};

/// A tile's core and halo.
pub(super) struct TileWindow<'a> {
    pub key: TileKey,
    pub settings: &'a Settings,
    pub laws: Laws,
    /// In metres.
    pub spacing: f64,
    pub input: Input,
    pub guides: Guides,
    /// On the coarser lattice.
    pub parent: Relief,
}

impl TileWindow<'_> {
    #[inline(always)]
    pub(super) fn rect(&self) -> Rect {
        self.input.heights.rect
    }

    /// Where to read the window's grids for a place. Beyond the window that is its border.
    #[inline(always)]
    pub(super) fn spot(&self, place: Place) -> Spot {
        let per_metre = 1.0 / self.spacing;
        Spot::new([place[0] * per_metre, place[1] * per_metre]).within(self.rect())
    }

    pub(super) fn seed(&self, purpose: SeedUse) -> u64 {
        self.settings.seed(purpose, self.key.level)
    }
}
