//! Which hollows hold lakes, and at what levels.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use super::basins::in_order;
use super::survey::Survey;
use crate::endless::curves::course::Outlet;
use crate::endless::lattice::filters::{least, lerp, most};
use crate::endless::lattice::grid::Grid;
use crate::endless::lattice::network::{Link, Network};
use crate::endless::lattice::random::identity;
use crate::endless::laws::VALLEY_CELLS;
use crate::endless::settings::{SeedUse, Settings};
use crate::endless::tiles::{Bodies, Body, NO_FAN};

/// A lake is at least this deep at every cell of the top lattice, in metres.
const SHALLOWEST: f32 = 1.5;
/// Land that lies less far under a river is its flood plain, and no lake, in metres.
const SHALLOWS: f32 = 0.5;
/// The most cells that a lake with no outflow covers, where `lakes` is 0 and where it is 1. A whole
/// province may drain into one, which must not drown the land that a designer has made there.
const END_LAKE_CELLS: [f32; 2] = [12.0, 50.0];
/// It also covers at most this share of the land that drains into it.
const END_LAKE_SHARE: f32 = 0.05;
/// And it rises at most this share of the way to where it would spill.
const END_LAKE_FULLNESS: f32 = 0.8;

/// The cells at which the water ends.
pub(super) struct Ends {
    /// The outlets, and the bottom of each lake with no outflow.
    bodies: Bodies,
    /// The height of the water at those cells.
    pub levels: Grid,
}

/// Gives a lake to each hollow in which the water ends.
pub(super) fn ends(survey: &Survey, network: &Network, settings: &Settings) -> Ends {
    let mut bodies = survey.outlets.clone();
    let land = &survey.input.heights;
    let ends = network.ends();
    let cells = network.accumulate(Grid::filled(land.rect, 1.0));
    let most_cells = lerp(END_LAKE_CELLS[0], END_LAKE_CELLS[1], settings.lakes);

    let mut levels = land.map(|height| most(height, settings.sea()));
    for end in
        (0..land.rect.len()).filter(|&cell| survey.owned[cell] && network.receiver(cell) == cell)
    {
        // With no valley to end, finer lattices drain it as they find it.
        if bodies.at(end).is_none() && cells[end] >= VALLEY_CELLS {
            let level = end_lake_level(
                land,
                &ends,
                end,
                least(END_LAKE_SHARE * cells[end], most_cells),
            );
            levels[end] = most(level, settings.sea());
            bodies.numbers[end] = new_lake(&mut bodies, end, levels[end], settings);
        }
    }
    Ends { bodies, levels }
}

/// The level at which a lake covers so many cells of the basin that drains to `end`.
fn end_lake_level(land: &Grid, ends: &Grid<u32>, end: usize, cells: f32) -> f32 {
    let mut seen = HashSet::from([end]);
    let mut shore = BinaryHeap::from([Reverse((in_order(land[end]), end))]);
    let mut level = land[end];
    let mut covered = 0.0;

    while let Some(Reverse((_, cell))) = shore.pop() {
        let has_spilled = land[cell] < level || ends[cell] as usize != end;
        level = most(level, land[cell]);
        if has_spilled || covered > cells {
            break;
        }
        covered += 1.0;

        let unseen = land
            .rect
            .neighbours(cell)
            .into_iter()
            .filter(|&other| seen.insert(other));
        shore.extend(unseen.map(|other| Reverse((in_order(land[other]), other))));
    }
    lerp(land[end], level, END_LAKE_FULLNESS)
}

fn new_lake(bodies: &mut Bodies, index: usize, level: f32, settings: &Settings) -> u16 {
    let id = identity(
        settings.seed(SeedUse::Lakes, 0),
        bodies.numbers.rect.cell(index),
    );
    bodies.add(Body {
        outlet: Outlet::Lake(id),
        level,
    })
}

pub(super) struct Lakes {
    /// With the outlets.
    pub bodies: Bodies,
    /// The highest land that the water of each cell must cross. A lake is no wider than that holds,
    /// even where its river has built up higher.
    spills: Grid,
}

/// Marks the lakes while the rivers' heights are worked out, from the outlets up.
pub(super) struct LakeFinder<'a> {
    pub found: Lakes,
    survey: &'a Survey,
    network: &'a Network,
    /// The lakes of the pass before. Only they are kept, since a hollow that was filled no longer
    /// drains through one place.
    earlier: Option<&'a Bodies>,
    is_judged: Grid<bool>,
    settings: &'a Settings,
}

impl<'a> LakeFinder<'a> {
    pub(super) fn new(
        survey: &'a Survey,
        network: &'a Network,
        ends: &Ends,
        earlier: Option<&'a Bodies>,
        settings: &'a Settings,
    ) -> Self {
        let mut spills = Grid::combine([&survey.input.heights, &ends.levels], |[land, level]| {
            most(land, level)
        });
        for link in network.links().rev() {
            spills[link.cell] = most(spills[link.cell], spills[link.receiver]);
        }

        let is_judged = Grid::filled(network.rect(), false);
        Self {
            found: Lakes {
                bodies: ends.bodies.clone(),
                spills,
            },
            survey,
            network,
            earlier,
            is_judged,
            settings,
        }
    }

    /// Whether a cell lies under a lake whose surface is at `level`, which is its receiver's. On
    /// entering a hollow from below, it decides whether the whole hollow is a lake.
    #[inline]
    pub(super) fn covers(&mut self, link: Link, level: f32) -> bool {
        if !self.is_under(link.cell, level) {
            return false;
        }
        if self
            .found
            .bodies
            .at(link.receiver)
            .is_some_and(Body::is_lake)
        {
            self.found.bodies.numbers[link.cell] = self.found.bodies.numbers[link.receiver];
            return true;
        }
        if self.is_judged[link.cell] || self.found.bodies.is_nearly_full() {
            return false;
        }

        let hollow = self.hollow(link.cell, level);
        let is_kept = match self.earlier {
            Some(earlier) => hollow.iter().any(|&cell| earlier.at(cell).is_some()),
            None => is_worth_keeping(&hollow, level, self.survey, self.settings),
        };
        let is_held = |&cell: &usize| level <= self.survey.brim(cell, self.settings);
        let is_kept = is_kept && hollow.iter().all(is_held);
        if is_kept {
            self.found.bodies.numbers[link.cell] =
                new_lake(&mut self.found.bodies, link.cell, level, self.settings);
        }
        is_kept
    }

    fn is_under(&self, cell: usize, level: f32) -> bool {
        self.survey.input.heights[cell] < least(level, self.found.spills[cell]) - SHALLOWS
            && self.survey.is_open(cell)
    }

    /// The cells under `level` that drain through `exit` without leaving the water.
    fn hollow(&mut self, exit: usize, level: f32) -> Vec<usize> {
        let mut hollow = vec![exit];
        let mut done = 0;
        while let Some(&cell) = hollow.get(done) {
            done += 1;
            self.is_judged[cell] = true;

            let is_donor = |&other: &usize| {
                self.network.receiver(other) == cell && self.is_under(other, level)
            };
            hollow.extend(
                self.network
                    .rect()
                    .neighbours(cell)
                    .into_iter()
                    .filter(is_donor),
            );
        }
        hollow
    }
}

/// Leads into each lake all that lies beside it under its level but drains elsewhere, which would
/// otherwise need a dam, and any higher lake that touches it.
/// What is downstream of the lake has lower water, and is left alone.
///
/// The lowest cells are joined first, so that a lake whose level falls does not come apart.
pub(super) fn capture(
    survey: &Survey,
    lakes: &Lakes,
    surfaces: &Grid,
    receivers: &mut Grid<u32>,
    settings: &Settings,
) {
    let land = &survey.input.heights;
    let numbers = &lakes.bodies.numbers;
    let is_lake = lakes.bodies.mask(Body::is_lake);
    let is_exit = |&cell: &usize| {
        let receiver = receivers[cell] as usize;
        is_lake[cell] > 0.0 && (receiver == cell || numbers[receiver] != numbers[cell])
    };
    let mut exits = Vec::new();
    for cell in (0..land.rect.len()).filter(is_exit) {
        exits.push(cell);
    }
    exits.sort_by_key(|&exit| in_order(surfaces[exit]));

    let mut is_taken = Grid::filled(land.rect, false);
    for exit in exits {
        if std::mem::replace(&mut is_taken[exit], true) {
            continue;
        }

        let level = surfaces[exit];
        let held = least(level, lakes.spills[exit]) - SHALLOWS;
        let belongs = |cell: usize| {
            let is_under = land[cell] < held && surfaces[cell] > level && survey.is_open(cell);
            let is_higher_lake = lakes
                .bodies
                .at(cell)
                .is_some_and(|body| body.is_lake() && body.level > level);
            numbers[cell] == numbers[exit]
                || is_higher_lake
                || (is_under
                    && survey.outlets.at(cell).is_none()
                    && level <= survey.brim(cell, settings))
        };

        let mut shore = BinaryHeap::from([Reverse((0, exit))]);
        while let Some(Reverse((_, cell))) = shore.pop() {
            for &other in &land.rect.neighbours(cell)[..4] {
                let is_end = receivers[other] as usize == other;
                if !is_taken[other] && !is_end && belongs(other) {
                    is_taken[other] = true;
                    receivers[other] = cell as u32;
                    shore.push(Reverse((in_order(land[other]), other)));
                }
            }
        }
    }
}

/// The deep and wide are kept first, and what reaches below the sea before all.
fn is_worth_keeping(hollow: &[usize], level: f32, survey: &Survey, settings: &Settings) -> bool {
    /// The least size of a lake: its depth over the land's usual step from one cell to the next,
    /// times its width in cells.
    const PUDDLE: f32 = 0.1;
    /// The size above that from which they are kept, where `lakes` is a half.
    const USUAL: f32 = 4.0;

    let bottom = hollow
        .iter()
        .map(|&cell| survey.input.heights[cell])
        .fold(level, least);
    let step = survey.ruggedness[hollow[0]] * settings.spacing(0) as f32;
    let size = (level - bottom) / (step + SHALLOWEST) * (hollow.len() as f32).sqrt();

    let is_large = (size - PUDDLE) * settings.lakes > USUAL * (1.0 - settings.lakes);
    is_large || (settings.lakes > 0.0 && bottom <= settings.sea())
}

/// The rivers' heights on land, and the land's own under water.
pub(super) fn ground(land: &Grid, mut surfaces: Grid, bodies: &Bodies) -> Grid {
    for (cell, height) in surfaces.values.iter_mut().enumerate() {
        match bodies.at(cell) {
            Some(Body {
                outlet: Outlet::Lake(_),
                level,
            }) => *height = least(land[cell], level - SHALLOWEST),
            Some(_) => *height = land[cell],
            None => {}
        }
    }
    surfaces
}

/// See [`crate::endless::tiles::Guides::dams`].
pub(super) fn dams(land: &Grid, ground: &Grid, bodies: &Bodies) -> Grid {
    let is_lake = |cell: usize| bodies.at(cell).is_some_and(Body::is_lake);
    let mut dams = Grid::from_fn(land.rect, |cell| {
        if is_lake(cell) {
            ground[cell] - land[cell]
        } else {
            0.0
        }
    });
    bodies.raise_dams(land, &Grid::filled(land.rect, NO_FAN), &mut dams);
    dams
}
