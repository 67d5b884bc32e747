//! Reading the tiles at any place: `reader` finds the tile, `smooth` interpolates it, `hillsides`
//! and `ground` add what is finer than its cells, and `water` reads the streams and lakes.

mod ground;
mod hillsides;
mod reader;
mod smooth;
mod water;

use crate::DRY;
use crate::endless::lattice::filters::most;
use crate::endless::world::Rivers;
pub use reader::Query;
use reader::Reader;

/// In samples: the narrowest river that [`Quantity::BroadDepth`] has.
pub const BROAD_SAMPLES: f32 = 2.5;

/// What can be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantity {
    /// The ground, in metres.
    Height,
    /// The area that drains through a place, in km².
    Flow,
    /// The depth of ground taken away, in metres.
    Wear,
    /// The thickness of sediment, in metres.
    Deposits,
    /// The depth of lakes and streams, in metres. Beside them it is negative.
    WaterDepth,
    /// The same for pictures, in which a stream that is drawn wider keeps its depth.
    VisibleDepth,
    /// The same for pictures that draw streams as lines. It leaves out those that are narrower than
    /// [`BROAD_SAMPLES`] samples.
    BroadDepth,
    /// How far a later change may move the ground, up or down, in metres. At the water it is 0.
    Leeway,
}

impl Quantity {
    /// Whether it is read from [`Query::land`].
    pub fn needs_land(self) -> bool {
        matches!(
            self,
            Self::Height | Self::Wear | Self::WaterDepth | Self::VisibleDepth | Self::BroadDepth
        )
    }
}

impl Rivers {
    /// Writes one value for each place. It makes the tiles that it needs, on this thread.
    pub fn read(&self, quantity: Quantity, query: Query<'_>, out: &mut [f32]) {
        let mut level = self.settings.level_for(query.detail);
        if !query.waits && !out.is_empty() {
            level = level.and_then(|finest| {
                (0..=finest)
                    .rev()
                    .find(|&level| self.are_made(level, query.corners()))
            });
        }

        let Some(mut reader) = level.and_then(|level| Reader::new(self, level, query)) else {
            return match quantity {
                Quantity::Height => out.copy_from_slice(query.land),
                Quantity::WaterDepth | Quantity::VisibleDepth | Quantity::BroadDepth => {
                    out.fill(DRY)
                }
                Quantity::Leeway => out.fill(f32::MAX),
                Quantity::Flow | Quantity::Wear | Quantity::Deposits => out.fill(0.0),
            };
        };

        match quantity {
            Quantity::Height => reader.heights(out),
            Quantity::Flow => reader.flows(out),
            Quantity::WaterDepth => reader.water_depths(out),
            Quantity::VisibleDepth => reader.visible_depths(out),
            Quantity::BroadDepth => {
                reader.true_depths(BROAD_SAMPLES * query.line_width as f32, out)
            }
            Quantity::Leeway => {
                reader.each(|reader, sample| out[sample.index] = reader.leeway(sample))
            }
            Quantity::Deposits => {
                reader.each(|reader, sample| out[sample.index] = reader.deposits(sample))
            }
            Quantity::Wear => {
                reader.heights(out);
                reader.each(|reader, sample| {
                    let lowered = query.land[sample.index] - out[sample.index];
                    out[sample.index] = most(lowered + reader.deposits(sample), 0.0);
                });
            }
        }
    }
}
