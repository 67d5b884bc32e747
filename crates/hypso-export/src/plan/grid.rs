//! Where the samples lie, and how they are cut into tiles.

use hypso_terrain::Window;

/// A draft drops features under this many spacings, as the viewer does far away.
const DRAFT_DETAIL: f64 = 1.05;

/// A tile's place, counted from the north-west.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Tile {
    pub x: usize,
    pub y: usize,
}

/// The samples of an export. Where a tile is an `Option`, `None` is the export without tiles.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Grid {
    /// The columns and rows of one tile.
    pub resolution: [usize; 2],
    /// The middle of the whole, as (east, south).
    pub center: [f64; 2],
    /// The width of the whole, in metres.
    pub size: f64,
    /// The columns and rows of tiles.
    pub tiles: Option<[usize; 2]>,
    /// The one tile to make, if not all.
    pub only_tile: Option<Tile>,
    /// Whether a tile's last samples are the next one's first.
    pub shares_edges: bool,
    /// Whether detail finer than the spacing is left out.
    pub draft: bool,
}

impl Grid {
    /// The same ground and tiles, with other samples.
    pub(crate) fn with_resolution(self, resolution: [usize; 2]) -> Self {
        Self { resolution, ..self }
    }

    /// The columns and rows of tiles, with an export that has none as one.
    pub(crate) fn tile_counts(&self) -> [usize; 2] {
        self.tiles.unwrap_or([1, 1])
    }

    pub(crate) fn samples_per_tile(&self) -> usize {
        self.resolution[0] * self.resolution[1]
    }

    /// Whether it has tiles, and this run makes all of them.
    pub(crate) fn makes_every_tile(&self) -> bool {
        self.tiles.is_some() && self.only_tile.is_none()
    }

    /// Row by row from the north-west.
    pub(crate) fn tiles_to_make(&self) -> Vec<Option<Tile>> {
        if !self.makes_every_tile() {
            return vec![self.only_tile];
        }
        let [columns, rows] = self.tile_counts();
        let row = |y| (0..columns).map(move |x| Some(Tile { x, y }));
        (0..rows).flat_map(row).collect()
    }

    /// All tiles as one window.
    pub(crate) fn whole(&self) -> Window {
        let stride = self.stride();
        let tiles = self.tile_counts();
        let samples = [0, 1].map(|axis| (tiles[axis] - 1) * stride[axis] + self.resolution[axis]);
        Window::around(self.center, self.size, samples)
    }

    /// All that this run makes, as one window.
    pub(crate) fn window_to_make(&self) -> Window {
        match self.only_tile {
            Some(_) => self.window(self.only_tile),
            None => self.whole(),
        }
    }

    /// The north-west and south-east corners of the ground that this run makes. A tile reaches up
    /// to the next one's first sample, so that nothing falls between them.
    pub(crate) fn corners_to_make(&self) -> [[f64; 2]; 2] {
        let whole = self.whole();
        let first = self.first_sample(self.only_tile);
        let [column, row] = [0, 1].map(|axis| {
            let last = whole.size()[axis] - 1;
            match self.only_tile {
                Some(_) => last.min(first[axis] + self.stride()[axis]),
                None => last,
            }
        });
        [
            whole.position(first[0], first[1]),
            whole.position(column, row),
        ]
    }

    /// The samples in all the heightmaps that this run makes.
    pub(crate) fn samples_to_make(&self) -> u64 {
        self.samples_per_tile() as u64 * self.tiles_to_make().len() as u64
    }

    /// Features smaller than this many metres are left out.
    pub(crate) fn detail(&self) -> f64 {
        if self.draft {
            DRAFT_DETAIL * self.whole().spacing()
        } else {
            0.0
        }
    }

    /// One tile, as a part of the whole.
    pub(crate) fn window(&self, tile: Option<Tile>) -> Window {
        let offset = self.first_sample(tile).map(|index| index as i64);
        self.whole().part(offset, self.resolution)
    }

    /// The column and row of the whole at which a tile starts.
    pub(crate) fn first_sample(&self, tile: Option<Tile>) -> [usize; 2] {
        let Tile { x, y } = tile.unwrap_or_default();
        let [across, down] = self.stride();
        [x * across, y * down]
    }

    /// The gaps between samples, from the west of the whole to its east.
    pub(crate) fn cells_across(&self) -> f64 {
        (self.whole().size()[0] - 1) as f64
    }

    /// The samples from one tile's first to the next one's.
    fn stride(&self) -> [usize; 2] {
        let shared = usize::from(self.shares_edges);
        self.resolution.map(|side| side - shared)
    }
}
