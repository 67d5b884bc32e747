//! Making a tile from the lattice above it.
//!
//! The valleys of the coarser lattice are bent by `courses` and become the fixed outlets of this
//! one, as do the sea and the lakes in `shores`. `banks` draws them on the cells. Then `climb`
//! raises the hillsides between them, and `handover` traces the valleys that it finds there as new curves.
//!
//! A tile works on its core and a halo. It owns each new valley that ends in its core, whole, so a
//! neighbour that sees the hillside a little differently cannot break a stream.

mod banks;
mod beaches;
mod climb;
mod courses;
mod handover;
mod shores;
mod sweep;
mod window;

use std::sync::Arc;

use crate::endless::curves::course::LONGEST;
use crate::endless::input::Input;
use crate::endless::lattice::filters::{most, smoothstep};
use crate::endless::lattice::grid::{Grid, Rect};
use crate::endless::laws::Laws;
use crate::endless::settings::{Land, Settings};
use crate::endless::tiles::{Guides, HALO, Handover, Parent, Relief, Tile, TileKey};
use banks::Banks;
use climb::Hillsides;
use window::TileWindow;

/// Leaving out so many cells of the longest valleys saves a row of parents for most tiles.
const UNSEEN_CELLS: i64 = 4;

/// The cells of the coarser lattice that a tile reads.
fn parent_rect(key: TileKey) -> Rect {
    key.core().grown(HALO).coarser(2).grown(1)
}

/// The tiles that a tile is made from: those whose valleys may reach into its halo.
pub(super) fn parents(key: TileKey) -> Vec<TileKey> {
    // The top lattice owns a segment by its start. The others own a whole valley by its end, and
    // one may be a halo long; but its last cells, which reach only this tile's border, do not count.
    let reach = if key.level == 1 {
        LONGEST.ceil() as i64
    } else {
        HALO - UNSEEN_CELLS
    };
    TileKey::covering(key.level - 1, parent_rect(key).grown(reach)).collect()
}

/// `tiles` are the key's [`parents`]. The finest tiles have no handover.
pub(super) fn refine(
    key: TileKey,
    tiles: &[Arc<Parent>],
    land: &dyn Land,
    settings: &Settings,
) -> (Tile, Option<Handover>) {
    let rect = key.core().grown(HALO);
    let (parent, guides) = gather(key, tiles);
    let mut window = TileWindow {
        key,
        settings,
        laws: Laws::new(settings),
        spacing: settings.spacing(key.level),
        input: Input::read(land, settings, key.level, rect)
            .with_inlets(land, settings.spacing(key.level)),
        guides: guides.refined(rect),
        parent,
    };

    let lakes = shores::lakes(&mut window);
    let inherited = tiles.iter().flat_map(|tile| &tile.handover.valleys);
    let courses = courses::refine(&window, inherited, &lakes.bodies);
    let banks = Banks::draw(&mut window, &courses.all);
    let shores = shores::finish(&mut window, lakes, &banks, &courses.all);
    let hillsides = climb::climb(&window, &banks, &shores);

    let is_finest = key.level == settings.finest_level();
    let handover = (!is_finest)
        .then(|| handover::prepare(&window, &hillsides, &banks, &courses, &shores.bodies));

    let deposits = deposits(&window, &hillsides);
    let mut relief = Relief {
        land: window.input.heights,
        ground: hillsides.ground,
        bodies: shores.bodies,
    };
    beaches::shape(&mut relief, &shores.bed, window.spacing);
    let tile = Tile::new(
        key,
        &relief,
        &hillsides.areas,
        &deposits,
        &courses,
        settings,
    );
    (tile, handover)
}

/// The coarser lattice's grids round a tile, each cell from the tile that owns it.
fn gather(key: TileKey, tiles: &[Arc<Parent>]) -> (Relief, Guides) {
    let rect = parent_rect(key);
    let mut relief = Relief::zero(rect);
    let mut guides = Guides::zero(rect);

    for Parent { tile, handover } in tiles.iter().map(Arc::as_ref) {
        let core = tile.core();
        relief.land.paste(&tile.relief.land, core);
        relief.ground.paste(&tile.relief.ground, core);
        relief
            .bodies
            .paste(&tile.relief.bodies, |cell| core.contains(cell));
        for (to, from) in guides.grids_mut().into_iter().zip(handover.guides.grids()) {
            to.paste(from, core);
        }
    }
    (relief, guides)
}

/// The thickness of sediment on floors and fans, and in filled hollows.
fn deposits(window: &TileWindow<'_>, hillsides: &Hillsides) -> Grid {
    /// The slope at which rock dips under a valley's floor.
    const BURIED_SLOPE: f32 = 0.15;
    /// The thickness of a fan where `deposition` is 1, in metres.
    const FAN: f32 = 12.0;

    let guides = &window.guides;
    let fan = FAN * window.settings.deposition;
    let spacing = window.spacing as f32;
    let grids = [
        &hillsides.ground,
        &window.input.heights,
        &guides.lift,
        &guides.floor,
        &guides.fans,
    ];
    Grid::combine(grids, |[ground, land, lift, floor, fan_height]| {
        let on_fan = 1.0 - smoothstep(0.0, 0.1 * spacing, ground - fan_height);
        let filled = ground - land - lift;
        most(most(BURIED_SLOPE * floor, filled), fan * on_fan)
    })
}
