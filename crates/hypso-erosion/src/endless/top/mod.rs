//! The top lattice, where the great rivers and the lakes are decided.
//!
//! Drainage needs a whole basin, so the world is shared out into `provinces` along its own
//! watersheds, and each is solved as a whole. `outlets` finds the sea, `basins` leads every hollow
//! to it or ends it in a lake, `profile` gives the rivers their heights, `lakes` theirs, and
//! `deltas` their ends. Side streams then come down to them, in `tributaries`.

mod basins;
mod deltas;
mod lakes;
mod outlets;
mod profile;
mod provinces;
mod survey;
mod threads;
mod tributaries;

use std::sync::Arc;

pub(super) use provinces::{ProvinceKey, provinces_near};

use crate::endless::curves::course::{Segment, nearest_cell, push_short};
use crate::endless::curves::trace::{Shaping, Tracer};
use crate::endless::input::Input;
use crate::endless::lattice::grid::{Grid, Rect};
use crate::endless::lattice::network::{EVEN_CHANCE, Network, steepest_descent};
use crate::endless::lattice::random;
use crate::endless::laws::{LONGEST_FINE_MEANDER, Laws, VALLEY_CELLS};
use crate::endless::settings::{Land, SeedUse, Settings};
use crate::endless::tiles::{Bodies, Guides, Relief};
use profile::Profile;
use survey::Survey;
use threads::both;

/// How often the water is routed again over the valleys that it has cut, so that they gather it.
const PASSES: u8 = 2;
/// How often the lakes then take in what lies under their levels, which that routing moves.
const LAKE_PASSES: u8 = 1;
/// How far a river's vertex may lie from its cell along each axis, in cells.
const JITTER: f32 = 0.3;
/// A river's corners are rounded once, and this many times more if it is a cell wide.
const ROUNDINGS: f32 = 8.0;

/// The top lattice over one province, or over a part of the world put together from several.
pub(super) struct Top {
    pub relief: Relief,
    pub guides: Guides,
    /// In km².
    pub areas: Grid,
    pub valleys: Vec<Segment>,
}

pub(super) struct Province {
    /// `None` if all the land near it drains to others.
    solved: Option<(Grid<bool>, Top)>,
}

impl Province {
    pub(super) fn new(key: ProvinceKey, land: &dyn Land, settings: &Settings) -> Self {
        let solved = provinces::territory(key, land, settings).map(|(owned, input)| {
            let survey = Survey::new(owned, input, land, settings);
            let top = solve(&survey, settings);
            (survey.owned, top)
        });
        Self { solved }
    }

    pub(super) fn bytes(&self) -> usize {
        let bytes = |(owned, top): &(Grid<bool>, Top)| {
            owned.bytes()
                + top.relief.bytes()
                + top.guides.bytes()
                + top.areas.bytes()
                + size_of_val(top.valleys.as_slice())
        };
        size_of::<Self>() + self.solved.as_ref().map_or(0, bytes)
    }
}

impl Top {
    /// The grids over `rect`, and the valleys that start within it. `provinces` own all its cells.
    pub(super) fn assemble(provinces: &[Arc<Province>], rect: Rect, spacing: f64) -> Self {
        let mut whole = Self {
            relief: Relief::zero(rect),
            guides: Guides::zero(rect),
            areas: Grid::filled(rect, 0.0),
            valleys: Vec::new(),
        };

        for (owned, part) in provinces
            .iter()
            .filter_map(|province| province.solved.as_ref())
        {
            for cell in rect
                .overlap(&owned.rect)
                .cells()
                .filter(|&cell| owned[cell])
            {
                whole.relief.land[cell] = part.relief.land[cell];
                whole.relief.ground[cell] = part.relief.ground[cell];
                whole.areas[cell] = part.areas[cell];
                for (to, from) in whole
                    .guides
                    .grids_mut()
                    .into_iter()
                    .zip(part.guides.grids())
                {
                    to[cell] = from[cell];
                }
            }
            whole
                .relief
                .bodies
                .paste(&part.relief.bodies, |cell| owned[cell]);

            let is_within =
                |valley: &&Segment| rect.contains(nearest_cell(valley.from.place, spacing));
            whole.valleys.extend(part.valleys.iter().filter(is_within));
        }
        whole
    }
}

fn solve(survey: &Survey, settings: &Settings) -> Top {
    let mut network = basins::drain(survey, settings);
    let ends = lakes::ends(survey, &network, settings);

    let mut profile = Profile::new(survey, &network, &ends, None, settings);
    for pass in 0..PASSES + LAKE_PASSES {
        let mut receivers = if pass < PASSES {
            rerouted(survey, network, &profile, settings, pass)
        } else {
            network.receivers
        };
        lakes::capture(
            survey,
            &profile.lakes,
            &profile.surfaces,
            &mut receivers,
            settings,
        );
        network = Network::new(receivers);
        profile = Profile::new(
            survey,
            &network,
            &ends,
            Some(&profile.lakes.bodies),
            settings,
        );
    }

    let Profile { surfaces, lakes } = profile;
    let bodies = lakes.bodies;
    let land = survey.input.heights.clone();

    let valleys = || {
        let areas = network.accumulate(survey.input.runoff.clone());
        let mut valleys = trace(
            &network,
            &surfaces,
            &areas,
            &bodies,
            &survey.input,
            settings,
        );
        tributaries::lower(&mut valleys, &land, &bodies, settings);
        deltas::build(&mut valleys, survey, settings);

        let mut short = Vec::with_capacity(valleys.len());
        for valley in valleys {
            push_short(&mut short, valley, settings.spacing(0));
        }
        (areas, short)
    };
    let ground = || {
        let ground = lakes::ground(&land, surfaces.clone(), &bodies);
        let dams = lakes::dams(&land, &ground, &bodies);
        (survey.guides(&ground, dams, settings), ground)
    };
    let ((areas, valleys), (guides, ground)) = both(valleys, ground);

    Top {
        guides,
        relief: Relief {
            land,
            ground,
            bodies,
        },
        areas,
        valleys,
    }
}

/// The steepest ways down the rivers' own valleys. A cell that finds none keeps its receiver, and
/// so does a lake, so every cell still drains.
fn rerouted(
    survey: &Survey,
    old: Network,
    profile: &Profile,
    settings: &Settings,
    pass: u8,
) -> Grid<u32> {
    let surfaces = &profile.surfaces;
    let rect = surfaces.rect;
    let heights = Grid::from_fn(rect, |cell| {
        if survey.is_open(cell) {
            surfaces[cell]
        } else {
            f32::MAX
        }
    });
    let chance = random::white(settings.seed(SeedUse::Rerouting, pass), rect)
        .map(|chance| chance.midpoint(EVEN_CHANCE));

    let mut receivers = steepest_descent(&heights, &chance, settings.simd_level(), |cell| {
        profile.lakes.bodies.at(cell).is_none() && survey.is_open(cell)
    });
    for (cell, receiver) in receivers.values.iter_mut().enumerate() {
        if *receiver as usize == cell {
            *receiver = old.receivers[cell];
        }
    }
    receivers
}

fn trace(
    network: &Network,
    surfaces: &Grid,
    areas: &Grid,
    bodies: &Bodies,
    input: &Input,
    settings: &Settings,
) -> Vec<Segment> {
    let laws = Laws::new(settings);
    let rect = network.rect();
    let spacing = settings.spacing(0);

    // The way out of a lake is a valley, however little it drains.
    let weight = |number: u16| if number == 0 { 1.0 } else { VALLEY_CELLS };
    let cells = network.accumulate(bodies.numbers.map(weight));
    // A scrap of land that drains into another province has nowhere for a valley to end.
    let ends = network.ends();
    let links = network.links().rev().filter(|link| {
        cells[link.cell] >= VALLEY_CELLS && bodies.at(ends[link.cell] as usize).is_some()
    });

    let jitter = [SeedUse::BendEast, SeedUse::BendSouth]
        .map(|axis| random::white(settings.seed(axis, 0), rect));
    let nudge =
        |cell: usize| [0, 1].map(|axis| (2.0 * jitter[axis][cell] - 1.0) * JITTER * spacing as f32);
    let ending = |cell: usize| {
        let body = bodies.at(cell).expect("a traced valley ends in a body");
        input.ending(cell, body)
    };
    // A wide river cannot turn within a cell.
    let roundings = |area: f32| {
        1 + (ROUNDINGS * (2.0 * laws.half_width(area) / spacing as f32).min(1.0)) as u32
    };

    let tracer = Tracer {
        network,
        surfaces,
        areas,
        spacing,
        seed: settings.seed(SeedUse::Identity, 0),
        makes_trunks: true,
    };
    // Finer lattices give the meanders that are no longer than their segments.
    let meander = |area: f32| {
        Some(laws.meander_length(area))
            .filter(|&length| length > LONGEST_FINE_MEANDER * spacing as f32)
    };
    tracer.trace(
        links,
        ending,
        &Shaping {
            nudge: &nudge,
            roundings: &roundings,
            meander: &meander,
        },
    )
}
