//! Rivers as lines and lakes as outlines, for a rectangle of the world.

mod outlines;
mod reaches;

use crate::endless::curves::course::Place;
use crate::endless::lattice::grid::Rect;
use crate::endless::tiles::TileKey;
use crate::endless::world::Rivers;
use outlines::Shores;
use reaches::Streams;

/// The rivers and lakes of a rectangle. Places are east and south, in metres.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Waters {
    /// In the order of their identities.
    pub reaches: Vec<Reach>,
    /// In the order of their identities.
    pub lakes: Vec<Lake>,
}

/// A river from a spring, a junction, a lake or the rectangle's border to the next of those.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reach {
    /// It comes from where the reach starts, so it is the same in any rectangle that has that
    /// place. It fits a JSON number.
    pub id: u64,
    /// At least two, downstream. The last is the first of the reach that it flows into.
    pub points: Vec<RiverPoint>,
    /// Where its water goes.
    pub into: Destination,
}

/// A point on a river's middle line.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct RiverPoint {
    /// East and south, in metres.
    pub place: [f64; 2],
    /// The height of the water, in metres. It never rises downstream.
    pub surface: f32,
    /// From bank to bank, in metres.
    pub width: f32,
    /// The land that drains through it, in km². It never shrinks downstream.
    pub area: f32,
}

/// Where a reach ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Destination {
    /// In the reach with this identity.
    Reach(u64),
    /// In the lake with this identity.
    Lake(u64),
    /// In the sea.
    Sea,
    /// At the edge of the layer's mask.
    Mask,
    /// It runs on beyond the rectangle.
    Beyond,
    /// On dry land, where a placed river's last point is.
    Ground,
}

/// A lake, or as much of it as lies in the rectangle.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Lake {
    /// It is the same in any rectangle, and fits a JSON number.
    pub id: u64,
    /// The height of its water, in metres.
    pub level: f32,
    /// Its separate sheets of water. Each is its shore and then its islands, and each of those ends
    /// on its first point. With north up, a shore runs anticlockwise and an island clockwise. Where
    /// the rectangle cuts a shore, that may run back along itself.
    pub polygons: Vec<Vec<Vec<[f64; 2]>>>,
    /// The reach that leaves it, if one does within the rectangle.
    pub outflow: Option<u64>,
}

// For water that `hypso-terrain` places.
#[doc(hidden)]
impl Reach {
    pub fn new(id: u64, points: Vec<RiverPoint>, into: Destination) -> Self {
        Self { id, points, into }
    }
}

#[doc(hidden)]
impl RiverPoint {
    pub fn new(place: [f64; 2], surface: f32, width: f32, area: f32) -> Self {
        Self {
            place,
            surface,
            width,
            area,
        }
    }
}

#[doc(hidden)]
impl Lake {
    pub fn new(id: u64, level: f32, shore: Vec<[f64; 2]>) -> Self {
        Self {
            id,
            level,
            polygons: vec![vec![shore]],
            outflow: None,
        }
    }
}

/// An identity that a JSON number holds exactly.
fn short(id: u64) -> u64 {
    id >> (u64::BITS - f64::MANTISSA_DIGITS)
}

impl Rivers {
    /// The waters between two corners, north-west and south-east, as they are when read with this
    /// `detail`. `progress` is told the share that is done; if it answers `false`, there is no result.
    pub fn waters(
        &self,
        corners: [Place; 2],
        detail: f64,
        progress: &dyn Fn(f32) -> bool,
    ) -> Option<Waters> {
        /// A segment that reaches the rectangle is owned within this many cells of it.
        const OWNERS: i64 = 8;

        let level = self.settings.level_for(detail).unwrap_or(0);
        let spacing = self.settings.spacing(level);
        let [low, high] = corners.map(|corner| corner.map(|x| x / spacing));
        let cells = Rect::around(low, high, 1.0);

        let mut streams = Streams::new(self, level, corners);
        let mut shores = Shores::new(self, level, corners);
        let [first, last] = [cells.grown(OWNERS).first, cells.grown(OWNERS).last()]
            .map(|cell| TileKey::owning(level, cell).index);
        let tiles = Rect::spanning(first, last);
        for (done, index) in tiles.cells().enumerate() {
            if !progress(done as f32 / tiles.len() as f32) {
                return None;
            }
            let key = TileKey { level, index };
            let tile = self.tile(key);
            streams.add(&tile);
            shores.add(key, &tile, cells);
        }

        let mut lakes = shores.finish();
        let reaches = streams.finish(&mut lakes);
        Some(Waters { reaches, lakes })
    }
}
