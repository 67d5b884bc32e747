//! Leading the water of every hollow away.
//!
//! Water first runs downhill, into the sea or a hollow. Then the hollows are joined up from the sea
//! inland, each over the pass that lets it drain lowest, allowing for the fall that a river needs.
//! A hollow that would have to be filled too deep for that ends in a lake of its own, and takes the
//! water of those round it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::survey::Survey;
use super::threads::both;
use crate::endless::lattice::filters::{least, lerp, most};
use crate::endless::lattice::grid::Grid;
use crate::endless::lattice::network::{Network, steepest_descent};
use crate::endless::lattice::random;
use crate::endless::laws::{Laws, least_grade};
use crate::endless::settings::{SeedUse, Settings};

/// A hollow ends in a lake if it would have to be filled to this many times the relief above the
/// mean of the land round it.
const DEEPEST_FILL: f32 = 2.1;
/// On level land, it may still be filled this many metres.
const SHALLOW_FILL: f32 = 4.0;
/// A hollow of fewer cells than this may always fill to its own rim, however deep that is.
const SMALL_HOLLOW: u32 = 400;
/// How far a basin may be filled over its brim at a province's border, as a share of the relief. Part
/// of that is cut away again.
const OVER_BRIM: f32 = 0.7;
/// This share of a hollow's depth counts too, so that the deepest are the ends. The depth is that of
/// the land blurred over so many cells, since a narrow pit makes no end.
const DEPTH_SHARE: f32 = 0.35;
const BOTTOM_REACH: usize = 4;
/// The area of a usual river between two hollows, in cells.
const USUAL_RIVER: f32 = 150.0;
/// The height of protected ground as the water sees it, in reliefs: more than a hollow is filled.
const OBSTACLE: f32 = 6.0;
/// The noise that steers the water: its height as a share of the land's step from one cell to the
/// next, and its wavelength in cells.
const ROUGHNESS: f32 = 0.3;
const ROUGHNESS_WAVELENGTH: f64 = 4.3;

/// The lowest place on the border between two basins.
#[derive(Clone, Copy)]
struct Pass {
    height: f32,
    /// The cell on this side, and its neighbour on the other.
    here: u32,
    there: u32,
    /// The basin on the other side.
    basin: u32,
}

struct Basin {
    /// The cell that its water runs to.
    bottom: usize,
    passes: Vec<Pass>,
}

/// A way for a basin to drain, ordered by the height at which its water would then stand.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Offer {
    level: i32,
    basin: u32,
    /// The cell from which its water leaves and the one that takes it. `None` for an end.
    exit: Option<[u32; 2]>,
}

/// Every owned cell drains to an outlet, or to a hollow that is to be a lake.
pub(super) fn drain(survey: &Survey, settings: &Settings) -> Network {
    let (heights, chance) = both(
        || routing_heights(survey, settings),
        || random::white(settings.seed(SeedUse::Routing, 0), survey.owned.rect),
    );
    let drains = |cell: usize| survey.owned[cell] && survey.outlets.at(cell).is_none();
    let downhill = Network::new(steepest_descent(
        &heights,
        &chance,
        settings.simd_level(),
        drains,
    ));

    let (basins, numbers) = find_basins(survey, &downhill, &heights);
    let exits = choose_exits(&basins, &numbers, survey, &heights, settings);

    let mut receivers = downhill.receivers;
    for [mut cell, mut receiver] in exits {
        // The way from the pass down to the hollow's bottom now runs the other way.
        loop {
            let next = std::mem::replace(&mut receivers[cell as usize], receiver);
            if next == cell {
                break;
            }
            (cell, receiver) = (next, cell);
        }
    }
    Network::new(receivers)
}

/// The land, roughened so that water gathers on a smooth slope and winds on a level one.
fn routing_heights(survey: &Survey, settings: &Settings) -> Grid {
    let rect = survey.owned.rect;
    let spacing = settings.spacing(0) as f32;
    let noise = random::smooth(
        settings.seed(SeedUse::Roughness, 0),
        rect,
        ROUGHNESS_WAVELENGTH,
        2,
    );

    Grid::from_fn(rect, |cell| {
        let height = most(survey.input.heights[cell], settings.sea());
        let step = survey.ruggedness[cell] * spacing;
        if !survey.owned[cell] {
            f32::MAX
        } else if survey.outlets.at(cell).is_some() {
            height
        } else if survey.is_open(cell) {
            most(
                height + ROUGHNESS * step * noise[cell],
                height.midpoint(settings.sea()),
            )
        } else {
            // Protected ground is a hill to go round.
            height + OBSTACLE * (step + survey.relief[cell])
        }
    })
}

/// The basins, and each owned cell's. An outlet with no land beside it has none.
fn find_basins(survey: &Survey, downhill: &Network, heights: &Grid) -> (Vec<Basin>, Grid<u32>) {
    const NONE: u32 = u32::MAX;
    let rect = heights.rect;
    let ends = downhill.ends();

    let mut basins = Vec::new();
    let mut numbers = Grid::filled(rect, NONE);
    let wetness = survey.outlets.mask(|_| true).smoothed(1);
    for cell in 0..rect.len() {
        if wetness[cell] < 1.0 && survey.owned[cell] && ends[cell] as usize == cell {
            numbers[cell] = basins.len() as u32;
            basins.push(Basin {
                bottom: cell,
                passes: Vec::new(),
            });
        }
    }
    let numbers = ends.map(|end| numbers[end as usize]);

    // Only across the cells' sides, so that no way out crosses another river.
    for cell in (0..rect.len()).filter(|&cell| numbers[cell] != NONE) {
        for other in [cell + 1, cell + rect.size[0]] {
            if numbers[other] != NONE && numbers[other] != numbers[cell] {
                let height = most(heights[cell], heights[other]);
                for [here, there] in [[cell, other], [other, cell]] {
                    let pass = Pass {
                        height,
                        here: here as u32,
                        there: there as u32,
                        basin: numbers[there],
                    };
                    basins[numbers[here] as usize].note(pass);
                }
            }
        }
    }
    (basins, numbers)
}

impl Basin {
    /// Keeps the lowest pass to each other basin.
    fn note(&mut self, pass: Pass) {
        match self
            .passes
            .iter_mut()
            .find(|known| known.basin == pass.basin)
        {
            Some(known) if pass.height < known.height => *known = pass,
            Some(_) => {}
            None => self.passes.push(pass),
        }
    }

    fn rim(&self) -> Option<f32> {
        self.passes
            .iter()
            .map(|pass| pass.height)
            .min_by(f32::total_cmp)
    }
}

/// For each hollow that drains, the cell from which its water leaves and the one that takes it.
fn choose_exits(
    basins: &[Basin],
    numbers: &Grid<u32>,
    survey: &Survey,
    heights: &Grid,
    settings: &Settings,
) -> Vec<[u32; 2]> {
    let rect = heights.rect;
    let spacing = settings.spacing(0) as f32;
    let ease = Laws::new(settings).ease(USUAL_RIVER * settings.cell_area(0));
    let distance = |from: usize, to: usize| {
        let [from, to] = [from, to].map(|cell| rect.cell(cell));
        let [east, south] = [0, 1].map(|axis| (to[axis] - from[axis]) as f32);
        (east * east + south * south).sqrt() * spacing
    };

    let mut offers = first_offers(basins, numbers, survey, heights, settings);
    let mut lowest_offered = vec![i32::MAX; basins.len()];
    let mut is_settled = vec![false; basins.len()];
    let mut exits = Vec::new();
    while let Some(Reverse(offer)) = offers.pop() {
        if std::mem::replace(&mut is_settled[offer.basin as usize], true) {
            continue;
        }

        let basin = &basins[offer.basin as usize];
        exits.extend(offer.exit);
        let level = if offer.exit.is_some() {
            from_order(offer.level)
        } else {
            heights[basin.bottom]
        };

        for pass in basin
            .passes
            .iter()
            .filter(|pass| !is_settled[pass.basin as usize])
        {
            let upper = basins[pass.basin as usize].bottom;
            let grade = least_grade(survey.ruggedness[pass.here as usize], ease);
            let at_pass = most(
                pass.height,
                level + grade * distance(basin.bottom, pass.here as usize),
            );
            let level = at_pass + grade * distance(pass.here as usize, upper);

            // Most offers could never be taken, and would only slow the queue.
            let lowest = &mut lowest_offered[pass.basin as usize];
            if in_order(level) > *lowest {
                continue;
            }
            *lowest = in_order(level);

            let exit = Some([pass.there, pass.here]);
            offers.push(Reverse(Offer {
                level: in_order(level),
                basin: pass.basin,
                exit,
            }));
        }
    }
    exits
}

/// Each basin's offer to be an end. An outlet's comes before all others.
fn first_offers(
    basins: &[Basin],
    numbers: &Grid<u32>,
    survey: &Survey,
    heights: &Grid,
    settings: &Settings,
) -> BinaryHeap<Reverse<Offer>> {
    let rims: Vec<_> = basins.iter().map(Basin::rim).collect();
    let mut cells_under_rim = vec![0_u32; basins.len()];
    for (&number, &height) in numbers.values.iter().zip(&heights.values) {
        if let Some(&Some(rim)) = rims.get(number as usize) {
            cells_under_rim[number as usize] += u32::from(height < rim);
        }
    }

    // A basin that had to be filled far over its border with another province would end in a cliff.
    let mut brims = vec![f32::MAX; basins.len()];
    let owned_round = survey.owned.map(f32::from).smoothed(1);
    let is_on_border = |&cell: &usize| owned_round[cell] < 1.0 && survey.owned[cell];
    for cell in (0..heights.rect.len()).filter(is_on_border) {
        if let Some(brim) = brims.get_mut(numbers[cell] as usize) {
            *brim = least(*brim, survey.brim(cell, settings));
        }
    }

    let bottoms = survey.input.heights.blurred(BOTTOM_REACH);
    let offer = |(number, basin): (usize, &Basin)| {
        let relief = survey.relief[basin.bottom];

        let usual = lerp(
            survey.mean[basin.bottom],
            bottoms[basin.bottom],
            DEPTH_SHARE,
        );
        let too_deep = usual + DEEPEST_FILL * relief + SHALLOW_FILL;
        let level = match rims[number] {
            _ if survey.outlets.at(basin.bottom).is_some() => f32::MIN,

            Some(rim) if cells_under_rim[number] < SMALL_HOLLOW => {
                most(too_deep, rim + relief + SHALLOW_FILL)
            }
            _ => most(too_deep, heights[basin.bottom] + relief + SHALLOW_FILL),
        };
        Reverse(Offer {
            level: in_order(least(
                level,
                brims[number] + OVER_BRIM * relief + SHALLOW_FILL,
            )),
            basin: number as u32,
            exit: None,
        })
    };
    basins.iter().enumerate().map(offer).collect()
}

/// A whole number that sorts as the float does.
pub(super) fn in_order(value: f32) -> i32 {
    flip_negative(value.to_bits().cast_signed())
}

fn from_order(order: i32) -> f32 {
    f32::from_bits(flip_negative(order).cast_unsigned())
}

fn flip_negative(bits: i32) -> i32 {
    if bits < 0 { bits ^ i32::MAX } else { bits }
}
