//! What one lattice hands to the next finer one, and to the reader.

use std::sync::Arc;

use super::bodies::{Bodies, Body};
use super::guides::Guides;
use super::key::TileKey;
use crate::endless::curves::channel::Channels;
use crate::endless::curves::course::{Courses, Segment};
use crate::endless::curves::pieces::Pieces;
use crate::endless::lattice::filters::{least, most, smoothstep};
use crate::endless::lattice::grid::{Grid, Rect};
use crate::endless::lattice::spot::Rough;
use crate::endless::laws::Laws;
use crate::endless::settings::Settings;

/// The cells that a tile keeps round its own: enough to fade into its neighbour, and to
/// interpolate there.
pub(crate) const RIM: i64 = 6;

/// The cells round its own that a tile works on. They hold the hillsides that drain into it.
pub(crate) const HALO: i64 = 18;
/// How far from the water later layers are held back, in cells.
pub(crate) const SHORE_CELLS: usize = 10;

/// The ground and its standing water over a rectangle.
#[derive(Clone)]
pub(crate) struct Relief {
    /// The height before the rivers.
    pub land: Grid,
    /// The height after them.
    pub ground: Grid,
    pub bodies: Bodies,
}

impl Relief {
    pub(crate) fn bytes(&self) -> usize {
        self.land.bytes() + self.ground.bytes() + self.bodies.numbers.bytes()
    }

    pub(crate) fn zero(rect: Rect) -> Self {
        Self {
            land: Grid::filled(rect, 0.0),
            ground: Grid::filled(rect, 0.0),
            bodies: Bodies::none(rect),
        }
    }

    pub(crate) fn cropped(&self, rect: Rect) -> Self {
        Self {
            land: self.land.cropped(rect),
            ground: self.ground.cropped(rect),
            bodies: self.bodies.cropped(rect),
        }
    }
}

/// A finished tile. Its grids cover its core and a [`RIM`].
pub(crate) struct Tile {
    pub relief: Relief,
    /// The area that drains through each cell outside the streams, in km².
    pub flow: Grid<Rough>,
    /// The thickness of sediment, in metres.
    pub deposits: Grid<Rough>,
    /// How far each cell lies from a stream or a lake, in metres, up to a limit.
    pub shore_distance: Grid<Rough>,
    /// The streams that hold water, ready to be drawn.
    pub pieces: Pieces,
    /// The segments of those streams that it owns.
    pub streams: Vec<Segment>,
}

/// A tile that finer ones are made from. Its handover is several times its own size.
pub(crate) struct Parent {
    pub tile: Arc<Tile>,
    pub handover: Handover,
}

impl Parent {
    pub(crate) fn bytes(&self) -> usize {
        let Handover { guides, valleys } = &self.handover;
        self.tile.bytes() + guides.bytes() + size_of_val(valleys.as_slice())
    }
}

/// What a tile leaves to the next finer lattice.
pub(crate) struct Handover {
    pub guides: Guides,
    /// The valleys that it owns, wet or dry. They may reach a halo's width beyond its core.
    pub valleys: Vec<Segment>,
}

impl Tile {
    /// From grids over the tile's core and halo, and the valleys that cross those.
    pub(crate) fn new(
        key: TileKey,
        relief: &Relief,
        areas: &Grid,
        deposits: &Grid,
        courses: &Courses,
        settings: &Settings,
    ) -> Self {
        let kept = key.core().grown(RIM);
        let spacing = settings.spacing(key.level);
        let laws = Laws::new(settings);
        let is_stream = |valley: &&Segment| valley.from.area >= settings.spring_area;

        let streams: Vec<_> = courses.all.iter().filter(is_stream).collect();
        Self {
            relief: relief.cropped(kept),
            flow: valley_flow(areas, &courses.all, settings.spring_area, spacing)
                .cropped(kept)
                .map(Rough::from),
            deposits: deposits.cropped(kept).map(Rough::from),
            shore_distance: shore_distance(&relief.bodies, &streams, &laws, spacing)
                .cropped(kept)
                .map(Rough::from),
            pieces: Pieces::new(streams.into_iter(), &Channels::new(settings), spacing, kept),
            streams: courses.owned().iter().filter(is_stream).copied().collect(),
        }
    }

    pub(crate) fn core(&self) -> Rect {
        self.flow.rect.grown(-RIM)
    }

    pub(crate) fn bytes(&self) -> usize {
        let maps = self.flow.bytes() + self.deposits.bytes() + self.shore_distance.bytes();
        let water = self.pieces.bytes() + size_of_val(self.streams.as_slice());
        self.relief.bytes() + maps + water
    }
}

/// The areas of the cells and of the dry valleys. A stream's own is read from its curve.
fn valley_flow(areas: &Grid, valleys: &[Segment], spring_area: f32, spacing: f64) -> Grid {
    /// In cells. A smaller valley drains little more than the cells beside it.
    const LEAST_SHOWN: f32 = 80.0;

    let mut flow = areas.map(|area| least(area, spring_area));
    let shown = LEAST_SHOWN * (spacing * spacing * 1e-6) as f32..spring_area;
    for valley in valleys
        .iter()
        .filter(|valley| shown.contains(&valley.from.area))
    {
        valley.each_cell(flow.rect, spacing, 1.0, |cell, nearest| {
            let closeness = 1.0 - smoothstep(0.5, 1.0, nearest.distance / spacing as f32);
            flow[cell] = most(flow[cell], closeness * valley.from.area);
        });
    }
    flow
}

fn shore_distance(bodies: &Bodies, streams: &[&Segment], laws: &Laws, spacing: f64) -> Grid {
    let rect = bodies.numbers.rect;
    let cell_size = spacing as f32;
    let farthest = SHORE_CELLS as f32 * cell_size;

    // Distances are negated, so that the nearest is the highest. A lake's rim counts as the lake.
    let mut nearness = bodies.mask(Body::is_lake).map(|lake| {
        if lake > 0.0 {
            1.5 * cell_size
        } else {
            -farthest
        }
    });
    for stream in streams {
        let half_width = laws.half_width(stream.end_area);
        stream.each_cell(
            rect,
            spacing,
            half_width / cell_size + 2.0,
            |cell, nearest| {
                nearness[cell] = most(nearness[cell], half_width - nearest.distance);
            },
        );
    }

    if !streams.is_empty() || bodies.has_lakes() {
        for _ in 0..=SHORE_CELLS {
            nearness = nearness.spread_highest(cell_size);
        }
    }
    nearness.map(|nearness| most(-nearness, 0.0))
}
