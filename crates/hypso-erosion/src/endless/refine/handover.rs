//! What a tile leaves to the next finer lattice.

use super::banks::Banks;
use super::climb::Hillsides;
use super::window::TileWindow;
use crate::endless::curves::course::{Courses, Segment, push_short};
use crate::endless::curves::trace::{Shaping, Tracer};
use crate::endless::lattice::filters::most;
use crate::endless::lattice::grid::Grid;
use crate::endless::lattice::random;
use crate::endless::laws::{VALLEY_CELLS, usual_lift};
use crate::endless::settings::SeedUse;
use crate::endless::tiles::{Bodies, Guides, Handover, RIM};

pub(super) fn prepare(
    window: &TileWindow<'_>,
    hillsides: &Hillsides,
    banks: &Banks,
    courses: &Courses,
    bodies: &Bodies,
) -> Handover {
    let mut valleys = courses.owned().to_vec();
    for valley in new_valleys(window, hillsides, banks, &courses.all, bodies) {
        push_short(&mut valleys, valley, window.spacing);
    }
    valleys.shrink_to_fit();

    Handover {
        guides: next_guides(window, hillsides),
        valleys,
    }
}

/// The valleys between the inherited ones that end in the tile's core.
fn new_valleys(
    window: &TileWindow<'_>,
    hillsides: &Hillsides,
    banks: &Banks,
    inherited: &[Segment],
    bodies: &Bodies,
) -> Vec<Segment> {
    /// How far a vertex may lie from its cell along each axis, in cells.
    const JITTER: f32 = 0.2;
    /// How far a valley is cut in, as a share of its hillside's rise over a cell.
    const CUT: f32 = 0.4;

    let network = &hillsides.network;
    let rect = network.rect();
    let ending = |cell: usize| {
        let mouth = bodies.at(cell).map(|body| window.input.ending(cell, body));
        mouth.or_else(|| banks.junction(cell, inherited))
    };

    let core = window.key.core();
    let mut is_owned = Grid::filled(rect, false);
    for cell in core.cells().map(|cell| rect.index(cell)) {
        is_owned[cell] = network.receiver(cell) == cell
            && (bodies.at(cell).is_some() || banks.is_in_valley(cell));
    }
    for link in network.links().rev() {
        is_owned[link.cell] = is_owned[link.receiver];
    }

    let cells = network.accumulate(Grid::filled(rect, 1.0));
    let links = network
        .links()
        .rev()
        .filter(|link| is_owned[link.cell] && cells[link.cell] >= VALLEY_CELLS);

    let jitter =
        [SeedUse::BendEast, SeedUse::BendSouth].map(|axis| random::white(window.seed(axis), rect));
    let reach = JITTER * window.spacing as f32;
    let nudge = |cell: usize| [0, 1].map(|axis| (2.0 * jitter[axis][cell] - 1.0) * reach);

    // Cut a little into their hillsides, so that a finer lattice's bends do not leave them hanging.
    let steps = hillsides.surfaces.slopes();
    let mut surfaces = hillsides.surfaces.clone();
    for link in network.links() {
        surfaces[link.cell] -= CUT * steps[link.cell] * window.input.softness(link.cell).min(1.0);
    }

    let tile = random::identity(window.seed(SeedUse::Identity), window.key.index);
    let tracer = Tracer {
        network,
        surfaces: &surfaces,
        areas: &hillsides.areas,
        spacing: window.spacing,
        seed: tile,
        makes_trunks: window.key.level == 1,
    };
    tracer.trace(
        links,
        |cell| ending(cell).expect("an owned valley has an end"),
        &Shaping {
            nudge: &nudge,
            roundings: &|_| 1,
            meander: &|_| None,
        },
    )
}

/// The guides for the next lattice. Where the ground has come out too low or too high over a
/// valley's width, its hillsides are to aim higher or lower.
fn next_guides(window: &TileWindow<'_>, hillsides: &Hillsides) -> Guides {
    /// Finer lattices move too little ground to stray, and their halos are too narrow to tell.
    const LAST_STEERED: u8 = 3;
    /// In cells. It must fit in the halo.
    const WIDEST_BLUR: usize = 16;
    /// The ground rises by less than its aim does, so the aim moves by more than the error.
    const GAIN: f32 = 1.5;
    /// The range of the lift, as a share of the usual. A gorge or a filled hollow is no error.
    const LIFTS: [f32; 2] = [0.2, 2.4];

    let mut guides = window.guides.clone();

    if window.key.level <= LAST_STEERED {
        let sea = window.settings.sea();
        let error = Grid::combine(
            [&window.input.heights, &hillsides.ground],
            |[land, ground]| most(land, sea) - most(ground, sea),
        );
        let error = error.blurred((4 << window.key.level).min(WIDEST_BLUR));
        guides.lift = Grid::combine(
            [&guides.lift, &guides.ruggedness, &error],
            |[lift, ruggedness, error]| {
                let usual = usual_lift(ruggedness, window.settings);
                (lift + GAIN * error).clamp(LIFTS[0] * usual, LIFTS[1] * usual)
            },
        );
    }

    let kept = window.key.core().grown(RIM);
    guides.map(|grid| grid.cropped(kept))
}
