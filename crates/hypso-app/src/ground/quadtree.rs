//! The squares that the ground is cut into.

use bevy::math::{DVec2, DVec3};

/// The width of the finest chunks, in metres.
pub(super) const FINEST_WIDTH: f64 = 16.0;
/// The level of the coarsest, which are about 1000 km wide.
pub(super) const ROOT_LEVEL: u8 = 16;

/// One square of the quadtree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct ChunkKey {
    /// 0 is the finest, and each level is twice as wide as the last.
    pub level: u8,
    /// East and south, in its own widths.
    pub index: [i64; 2],
}

/// The lowest and the highest ground of a chunk, in metres.
#[derive(Clone, Copy, Debug)]
pub(super) struct HeightRange {
    pub low: f32,
    pub high: f32,
}

impl ChunkKey {
    /// The coarsest squares that come within `distance` of a place, along each axis.
    pub(super) fn roots_round(place: DVec2, distance: f64) -> Vec<Self> {
        let width = width_at(ROOT_LEVEL);
        let first = ((place - distance) / width).floor().as_i64vec2();
        let last = ((place + distance) / width).floor().as_i64vec2();

        let mut roots = Vec::new();
        for south in first.y..=last.y {
            for east in first.x..=last.x {
                roots.push(Self {
                    level: ROOT_LEVEL,
                    index: [east, south],
                });
            }
        }
        roots
    }

    /// The squares over a place that are at least so many metres wide, the finest first.
    pub(super) fn all_over(place: DVec2, width: f64) -> impl Iterator<Item = Self> {
        let finest = (width / FINEST_WIDTH).log2().ceil() as u8;
        (finest.min(ROOT_LEVEL)..=ROOT_LEVEL).map(move |level| Self {
            level,
            index: (place / width_at(level)).floor().as_i64vec2().to_array(),
        })
    }

    pub(super) fn width(self) -> f64 {
        width_at(self.level)
    }

    /// Its north-west corner.
    pub(super) fn corner(self) -> DVec2 {
        DVec2::from(self.index.map(|index| index as f64)) * self.width()
    }

    /// Its north-west corner, at a height.
    pub(super) fn corner_at(self, height: f32) -> DVec3 {
        let corner = self.corner();
        DVec3::new(corner.x, height.into(), corner.y)
    }

    pub(super) fn children(self) -> [Self; 4] {
        let [x, z] = self.index.map(|index| 2 * index);
        [[x, z], [x + 1, z], [x, z + 1], [x + 1, z + 1]].map(|index| Self {
            level: self.level - 1,
            index,
        })
    }
}

fn width_at(level: u8) -> f64 {
    FINEST_WIDTH * f64::from(1u32 << level)
}
