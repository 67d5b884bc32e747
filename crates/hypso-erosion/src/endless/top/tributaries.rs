//! Bringing side streams down to the greater rivers that pass them.
//!
//! A stream takes its height from its own way to the sea. Where that runs beside a greater river, that
//! river's floor and gorge would take the ground from under it, and leave it on a bank of its own.

use std::collections::HashMap;

use crate::endless::curves::course::{Nearest, Segment, Vertex, cells_near, nearest_cell, offset};
use crate::endless::lattice::filters::{least, lerp, most};
use crate::endless::lattice::grid::Grid;
use crate::endless::laws::{Laws, VALLEY_CELLS};
use crate::endless::settings::Settings;
use crate::endless::tiles::Bodies;

/// A river drains at least this many times as much as a stream that it brings down.
const GREATER: f32 = 1.2;
/// The most that the stream rises a metre from the river, over its floor.
const ON_FLOOR: f32 = 0.03;
/// The same beyond that, as a share of the talus: beside a great river, and beside the least.
const BEYOND: [f32; 2] = [0.26, 0.42];
/// How far beyond its floor a river counts, in cells.
const REACH: f32 = 2.5;
/// Each segment keeps at least this share of its fall.
const KEPT_FALL: f32 = 0.06;
/// In cells: the finer lattices draw no more of a floor.
const WIDEST_FLOOR: f32 = 2.5;
const NONE: u32 = u32::MAX;

/// `valleys` lead from the outlets up.
pub(super) fn lower(valleys: &mut [Segment], land: &Grid, bodies: &Bodies, settings: &Settings) {
    let ceilings = ceilings(valleys, land, settings);
    let is_at_lake = |vertex: &Vertex| {
        let cell = nearest_cell(vertex.place, settings.spacing(0));
        let round =
            [-1, 0, 1].map(|east| [-1, 0, 1].map(|south| [cell[0] + east, cell[1] + south]));
        let body = |&cell| bodies.numbered(bodies.numbers.nearest(cell));
        let mut near = round.as_flattened().iter().filter_map(body);
        near.any(|body| body.is_lake() && body.level >= vertex.surface)
    };

    let mut lowered: HashMap<u64, Vertex> = HashMap::new();
    for (valley, ceiling) in valleys.iter_mut().zip(ceilings) {
        let fall = valley.from.surface - valley.to.surface;
        if let Some(to) = lowered.get(&valley.to.id) {
            (valley.to.surface, valley.to.grade) = (to.surface, to.grade);
        }

        let surface = most(ceiling, valley.to.surface + KEPT_FALL * fall);
        if surface < valley.from.surface && !is_at_lake(&valley.from) {
            let grade = (surface - valley.to.surface) / most(valley.length(), 1.0);
            valley.from.surface = surface;
            valley.from.grade = least(valley.from.grade, most(grade, ON_FLOOR));
            lowered.insert(valley.from.id, valley.from);
        }
    }
}

/// The highest that each valley may start.
fn ceilings(valleys: &[Segment], land: &Grid, settings: &Settings) -> Vec<f32> {
    let laws = Laws::new(settings);
    let spacing = settings.spacing(0);
    let starts = Starts::of(valleys, land, spacing);

    let mut ceilings = vec![f32::MAX; valleys.len()];
    let least_area = VALLEY_CELLS * settings.cell_area(0);
    for Segment { from, to, .. } in valleys.iter().filter(|it| it.from.area >= least_area) {
        let beyond = settings.talus * lerp(BEYOND[0], BEYOND[1], (least_area / from.area).sqrt());
        let cut = land.nearest(nearest_cell(from.place, spacing)) - from.surface;
        let floor = laws.half_width(from.area) + laws.half_floor(from.area, from.grade, cut);
        let floor = least(floor, WIDEST_FLOOR * spacing as f32);
        let near = cells_near(
            from.place,
            to.place,
            spacing,
            floor / spacing as f32 + REACH,
        );

        for cell in near.overlap(&land.rect).cells() {
            for side in starts.in_cell(land.rect.index(cell)) {
                let start = &valleys[side].from;
                if GREATER * start.area > from.area {
                    continue;
                }
                let line = offset(from.place, to.place);
                let Nearest { along, distance } =
                    Nearest::new(line, offset(from.place, start.place));
                let rise = ON_FLOOR * distance + beyond * most(distance - floor, 0.0);
                ceilings[side] =
                    least(ceilings[side], lerp(from.surface, to.surface, along) + rise);
            }
        }
    }
    ceilings
}

/// The valleys that start in each cell, as linked lists.
struct Starts {
    first: Grid<u32>,
    next: Vec<u32>,
}

impl Starts {
    fn of(valleys: &[Segment], land: &Grid, spacing: f64) -> Self {
        let mut first = Grid::filled(land.rect, NONE);
        let mut next = vec![NONE; valleys.len()];
        for (number, valley) in valleys.iter().enumerate() {
            let cell = nearest_cell(valley.from.place, spacing);
            if land.rect.contains(cell) {
                next[number] = std::mem::replace(&mut first[cell], number as u32);
            }
        }
        Self { first, next }
    }

    fn in_cell(&self, cell: usize) -> impl Iterator<Item = usize> {
        let listed = |number: u32| (number != NONE).then_some(number as usize);
        std::iter::successors(listed(self.first[cell]), move |&it| listed(self.next[it]))
    }
}
