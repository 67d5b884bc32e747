//! Branching a large river out into a shallow sea. Finer lattices raise the land along the arms.

use hypso_noise::derive_seed;

use super::survey::Survey;
use crate::endless::curves::course::{
    Outlet, Segment, Vertex, moved, nearest_cell, offset, turned, unit,
};
use crate::endless::lattice::grid::{Cell, Grid};
use crate::endless::lattice::random::share;
use crate::endless::laws::three_eighths;
use crate::endless::settings::{SeedUse, Settings};

/// A delta's length in cells, where `deposition` is 1, over the cells drained to the power 3/8.
const LENGTH: f32 = 0.42;
/// In cells. Anything shorter would not show.
const SHORTEST: f32 = 2.0;
const LONGEST: f32 = 14.0;
/// Sediment builds out only where the sea is shallower than this share of the delta's length.
const DEEPEST: f32 = 0.04;
/// How far each arm turns from the river's heading in all, as the tangent of half the angle. The
/// first carries the river on.
const ARMS: [f32; 5] = [0.0, 0.4, -0.4, 0.85, -0.85];
/// The share of the river's area that each other arm counts for.
const ARM_SHARE: f32 = 0.2;

pub(super) fn build(valleys: &mut Vec<Segment>, survey: &Survey, settings: &Settings) {
    let spacing = settings.spacing(0);
    let mouths: Vec<usize> = (0..valleys.len())
        .filter(|&i| valleys[i].outlet == Some(Outlet::Sea))
        .collect();

    // A delta must not bury another river's mouth.
    let mut is_taken = Grid::filled(survey.owned.rect, false);
    for &mouth in &mouths {
        is_taken[nearest_cell(valleys[mouth].to.place, spacing)] = true;
    }

    for mouth in mouths {
        let river = valleys[mouth];
        let cells = river.end_area / settings.cell_area(0);
        let length = (settings.deposition * LENGTH * three_eighths(cells)).min(LONGEST);
        if length < SHORTEST {
            continue;
        }

        let deepest = settings.sea() - DEEPEST * length * spacing as f32;
        let is_free = |cell: Cell| {
            let rect = survey.owned.rect;
            let is_sea = || {
                survey
                    .outlets
                    .at(rect.index(cell))
                    .is_some_and(|body| body.outlet == Outlet::Sea)
            };
            rect.contains(cell)
                && is_sea()
                && survey.input.heights[cell] > deepest
                && !is_taken[cell]
        };

        let arms = arms(&river, length, &is_free, settings);
        if !arms.is_empty() {
            valleys[mouth].outlet = None;
            valleys[mouth].is_delta = true;
        }
        for segment in arms {
            is_taken[nearest_cell(segment.to.place, spacing)] = true;
            valleys.push(segment);
        }
    }
}

/// The segments of all the arms that have room. The first of them carries the river on.
fn arms(
    river: &Segment,
    length: f32,
    is_free: &dyn Fn(Cell) -> bool,
    settings: &Settings,
) -> Vec<Segment> {
    let count = if length > 2.0 * SHORTEST {
        ARMS.len()
    } else {
        3
    };
    let mut segments = Vec::new();

    for (number, &turn) in ARMS[..count].iter().enumerate() {
        let seed = derive_seed(settings.seed(SeedUse::Deltas, number as u8), river.from.id);
        let steps = (length * (0.75 + 0.4 * share(seed))).round().max(SHORTEST);

        let mut start = river.to;
        if !segments.is_empty() {
            start.id = seed;
            start.area *= ARM_SHARE;
        }
        let mut arm = vec![start];
        for step in 0..steps as u64 {
            let last = arm[arm.len() - 1];
            let id = derive_seed(seed, step);
            // Half the turn comes at once, so that the arms part.
            let part = if step == 0 { 0.6 } else { 0.5 / steps };
            let heading = turned(last.heading, turn * part + 0.25 * (share(id) - 0.5));
            let place = moved(
                last.place,
                heading.map(|part| part * settings.spacing(0) as f32),
            );
            if !is_free(nearest_cell(place, settings.spacing(0))) {
                break;
            }
            arm.push(Vertex {
                id,
                place,
                heading,
                grade: 0.0,
                is_mouth: false,
                ..last
            });
        }

        if arm.len() as f32 > SHORTEST {
            segments.extend(arm_segments(arm, settings.spacing(0)));
        }
    }
    segments
}

fn arm_segments(mut arm: Vec<Vertex>, spacing: f64) -> Vec<Segment> {
    let last = arm.len() - 1;
    arm[last].place = nearest_cell(arm[last].place, spacing).map(|x| x as f64 * spacing);
    arm[last].heading = unit(offset(arm[last - 1].place, arm[last].place));
    arm[last].is_mouth = true;

    let segment = |&[from, to]: &[Vertex; 2]| Segment {
        from,
        to,
        end_area: to.area,
        outlet: to.is_mouth.then_some(Outlet::Sea),
        // The last stretch runs on under the open sea.
        is_delta: !to.is_mouth,
        is_trunk: true,
    };
    arm.array_windows().map(segment).collect()
}
