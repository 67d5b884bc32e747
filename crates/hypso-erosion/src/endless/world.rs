//! The tiles of one landscape, made when they are first wanted.

use std::sync::Arc;

use super::refine::{parents, refine};
use super::top::{Province, ProvinceKey, Top, provinces_near};
use crate::endless::curves::channel::Channels;
use crate::endless::curves::course::{Courses, Segment, nearest_cell};
use crate::endless::lattice::grid::{Grid, Rect};
use crate::endless::settings::{Land, Settings};
use crate::endless::tiles::Store;
use crate::endless::tiles::{Handover, Parent, RIM, Tile, TileKey};

/// The bytes that are kept of the tiles that are read: two rows of the finest across 200 km, at the
/// usual valley size.
const READ_BYTES: usize = 140 << 20;
/// Of those that others are made from. They have their own store, so that making a row does not
/// push that row out.
const PARENT_BYTES: usize = 110 << 20;
/// Of provinces: the four that may meet at a place.
const PROVINCE_BYTES: usize = 100 << 20;

/// An endless landscape with its rivers. It can be shared between threads.
pub struct Rivers {
    pub(super) settings: Settings,
    pub(super) channels: Channels,
    land: Box<dyn Land>,
    provinces: Store<ProvinceKey, Province>,
    parents: Store<TileKey, Parent>,
    read: Store<TileKey, Tile>,
}

impl Rivers {
    /// It computes nothing until it is read.
    pub fn new(land: Box<dyn Land>, settings: Settings) -> Self {
        Self {
            channels: Channels::new(&settings),
            settings,
            land,
            provinces: Store::new(PROVINCE_BYTES, Province::bytes),
            parents: Store::new(PARENT_BYTES, Parent::bytes),
            read: Store::new(READ_BYTES, Tile::bytes),
        }
    }

    /// The width of the tiles that are read at this `detail`, in metres, if any are.
    pub fn tile_width(&self, detail: f64) -> Option<f64> {
        let level = self.settings.level_for(detail)?;
        Some(TileKey::side(level) as f64 * self.settings.spacing(level))
    }

    /// Whether the ground between two corners can be read at this `detail` without making a tile.
    pub fn is_ready(&self, corners: [[f64; 2]; 2], detail: f64) -> bool {
        let level = self.settings.level_for(detail);
        level.is_none_or(|level| self.are_made(level, corners))
    }

    /// Whether the tiles of a level that are read between two corners are all there.
    pub(super) fn are_made(&self, level: u8, corners: [[f64; 2]; 2]) -> bool {
        let [low, high] = corners.map(|corner| corner.map(|x| x / self.settings.spacing(level)));
        let cells = Rect::around(low, high, RIM as f64);
        TileKey::covering(level, cells)
            .all(|key| self.read.is_made(key) || self.parents.is_made(key))
    }

    pub(super) fn tile(&self, key: TileKey) -> Arc<Tile> {
        self.tiles(&[key]).remove(0)
    }

    pub(super) fn tiles(&self, keys: &[TileKey]) -> Vec<Arc<Tile>> {
        self.read
            .get_all(keys, |key| self.make_to_read(key), |key| self.help(key))
    }

    fn make_to_read(&self, key: TileKey) -> Arc<Tile> {
        if key.level == self.settings.finest_level() {
            let (tile, _) = self.refine(key);
            return Arc::new(tile);
        }

        let parent = self.parents.get(key, || self.make_parent(key));
        parent.tile.clone()
    }

    fn make_parent(&self, key: TileKey) -> Arc<Parent> {
        let (tile, handover) = match key.level {
            0 => self.make_top_tile(key),
            _ => self.refine(key),
        };
        Arc::new(Parent {
            tile: Arc::new(tile),
            handover: handover.expect("only the finest tiles have no children"),
        })
    }

    fn refine(&self, key: TileKey) -> (Tile, Option<Handover>) {
        refine(key, &self.parents_of(key), &*self.land, &self.settings)
    }

    fn parents_of(&self, key: TileKey) -> Vec<Arc<Parent>> {
        self.parents.get_all(
            &parents(key),
            |key| self.make_parent(key),
            |key| self.help(key),
        )
    }

    /// Makes what is still missing of the parents of a tile that another thread has begun.
    fn help(&self, key: TileKey) {
        if key.level > 0 {
            self.parents_of(key);
        }
    }

    fn make_top_tile(&self, key: TileKey) -> (Tile, Option<Handover>) {
        let settings = &self.settings;
        let spacing = settings.spacing(0);
        let core = key.core();
        // A stream that starts this far out may still reach the rim.
        let rect = core.grown(RIM + 3);

        let keys = provinces_near(rect, &*self.land, settings);
        let solve = |key| Arc::new(Province::new(key, &*self.land, settings));
        let provinces = self.provinces.get_all(&keys, solve, |_| ());
        let mut top = Top::assemble(&provinces, rect, spacing);

        let is_owned = |valley: &Segment| core.contains(nearest_cell(valley.from.place, spacing));
        top.valleys.sort_by_key(|valley| !is_owned(valley));
        let owned = top.valleys.partition_point(is_owned);
        let courses = Courses {
            all: top.valleys,
            owned,
        };

        let handover = Handover {
            guides: top.guides.map(|grid| grid.cropped(core.grown(RIM))),
            valleys: courses.owned().to_vec(),
        };
        let deposits = Grid::filled(rect, 0.0);
        let tile = Tile::new(key, &top.relief, &top.areas, &deposits, &courses, settings);
        (tile, Some(handover))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    use crate::endless::lattice::random;
    use crate::endless::settings::{LandSamples, LatticeRect};

    /// Hills, a third of them under the sea.
    struct Hills;

    impl Land for Hills {
        fn heights(&self, lattice: LatticeRect) -> Vec<f32> {
            let rect = Rect {
                first: lattice.first,
                size: lattice.size,
            };
            let noise = random::smooth(7, rect, 8000.0 / lattice.spacing, 5);
            noise.map(|noise| 100.0 + 400.0 * noise).values
        }

        fn samples(&self, lattice: LatticeRect) -> LandSamples {
            let heights = self.heights(lattice);
            let ones = vec![1.0; heights.len()];
            LandSamples {
                heights,
                mask: ones.clone(),
                hardness: ones.clone(),
                rainfall: ones,
            }
        }
    }

    #[test]
    fn a_tile_that_was_dropped_is_made_again_with_the_same_bits() {
        let settings = Settings {
            valley_size: 1000.0,
            strength: 1.0,
            talus: 0.8,
            deposition: 0.5,
            lakes: 0.5,
            spring_area: 0.4,
            width: 5.0,
            sea_level: Some(0.0),
            seed: 1,
            simd_limit: None,
        };
        let key = TileKey {
            level: 1,
            index: [0, 0],
        };
        let rivers = Rivers {
            provinces: Store::new(0, Province::bytes),
            parents: Store::new(0, Parent::bytes),
            read: Store::new(0, Tile::bytes),
            ..Rivers::new(Box::new(Hills), settings)
        };
        let first = rivers.tile(key);

        let again = rivers.tile(key);
        assert!(!Arc::ptr_eq(&first, &again), "it was kept");
        assert!(first.relief.ground.values == again.relief.ground.values);
        assert_eq!(first.streams.len(), again.streams.len());
    }
}
