//! The shores of lakes, by marching squares over the tiles' cells.

use std::collections::BTreeMap;

use super::{Lake, short};
use crate::endless::curves::course::{Outlet, Place};
use crate::endless::lattice::grid::{Cell, Rect};
use crate::endless::tiles::{Relief, Tile, TileKey};
use crate::endless::world::Rivers;

/// Where a shore crosses the line from a wet cell to the dry one beside it.
type Crossing = [Cell; 2];

/// One lake's shores, in pieces.
struct Shore {
    level: f32,
    /// For each crossing, where it lies and the next one, with the water on the left.
    steps: BTreeMap<Crossing, (Place, Crossing)>,
}

pub(super) struct Shores<'a> {
    rivers: &'a Rivers,
    level: u8,
    corners: [Place; 2],
    lakes: BTreeMap<u64, Shore>,
}

impl<'a> Shores<'a> {
    pub(super) fn new(rivers: &'a Rivers, level: u8, corners: [Place; 2]) -> Self {
        Self {
            rivers,
            level,
            corners,
            lakes: BTreeMap::new(),
        }
    }

    /// Adds the squares whose north-west cells a tile owns. Beyond `cells` all counts as dry, which
    /// closes a shore along the border.
    pub(super) fn add(&mut self, key: TileKey, tile: &Tile, cells: Rect) {
        let squares = key.core().overlap(&cells.grown(1));
        if squares.len() == 0 || !tile.relief.bodies.has_lakes() {
            return;
        }

        // Each cell from its owner, so that two tiles agree on the cells between them.
        let rect = Rect::spanning(squares.first, squares.last().map(|x| x + 1));
        let mut relief = Relief::zero(rect);
        for owner in TileKey::covering(self.level, rect) {
            let tile = self.rivers.tile(owner);
            relief.ground.paste(&tile.relief.ground, owner.core());
            relief.bodies.paste(&tile.relief.bodies, |cell| {
                owner.core().contains(cell) && cells.contains(cell)
            });
        }

        for [x, y] in squares.cells() {
            // Anticlockwise, with north up.
            let corners = [[x, y], [x, y + 1], [x + 1, y + 1], [x + 1, y]];
            for corner in 0..4 {
                self.add_step(&relief, corners, corner);
            }
        }
    }

    /// If the water ends after this corner, adds the shore from there to where it began.
    fn add_step(&mut self, relief: &Relief, corners: [Cell; 4], corner: usize) {
        let at = |corner: usize| corners[corner % 4];
        let number = relief.bodies.numbers[at(corner)];
        let is_wet = |corner: usize| relief.bodies.numbers[at(corner)] == number;
        let Some(body) = relief.bodies.numbered(number) else {
            return;
        };
        let Outlet::Lake(id) = body.outlet else {
            return;
        };
        if is_wet(corner + 1) {
            return;
        }

        // Water that touches only at a corner is parted.
        let mut first = corner + 4;
        while is_wet(first - 1) {
            first -= 1;
        }

        let [wet, dry] = [at(corner), at(corner + 1)];
        let depth = body.level - relief.ground[wet];
        let height = (relief.ground[dry] - body.level).abs();
        // Never on a cell itself, where two shores would touch.
        let share = f64::from(depth / (depth + height).max(1e-6)).clamp(0.01, 0.99);
        let spacing = self.rivers.settings.spacing(self.level);
        let place = [0, 1]
            .map(|axis| (wet[axis] as f64 + (dry[axis] - wet[axis]) as f64 * share) * spacing);

        let shore = self.lakes.entry(id).or_insert(Shore {
            level: body.level,
            steps: BTreeMap::new(),
        });
        shore
            .steps
            .insert([wet, dry], (place, [at(first), at(first - 1)]));
    }

    pub(super) fn finish(self) -> Vec<Lake> {
        let corners = self.corners;
        let lake = |(id, shore): (u64, Shore)| {
            let level = shore.level;
            Lake {
                id: short(id),
                level,
                polygons: polygons(shore.rings(corners)),
                outflow: None,
            }
        };
        let lakes = self.lakes.into_iter().map(lake);
        lakes.filter(|lake| !lake.polygons.is_empty()).collect()
    }
}

impl Shore {
    /// Its closed rings, held between the corners.
    fn rings(mut self, [low, high]: [Place; 2]) -> Vec<Vec<Place>> {
        let mut rings = Vec::new();
        while let Some(&start) = self.steps.keys().next() {
            let mut ring: Vec<Place> = Vec::new();
            let mut crossing = start;
            while let Some((place, next)) = self.steps.remove(&crossing) {
                ring.push([0, 1].map(|axis| place[axis].clamp(low[axis], high[axis])));
                crossing = next;
            }

            ring.push(ring[0]);
            ring.dedup();
            rings.push(ring);
        }
        rings
    }
}

/// Each shore, with the islands that lie in it.
fn polygons(rings: Vec<Vec<Place>>) -> Vec<Vec<Vec<Place>>> {
    let (mut shores, islands): (Vec<_>, Vec<_>) = rings
        .into_iter()
        .filter(|ring| area(ring) != 0.0)
        .partition(|ring| area(ring) > 0.0);
    // An island belongs to the smallest shore round it.
    shores.sort_by(|a, b| area(a).total_cmp(&area(b)));

    let mut polygons: Vec<_> = shores.into_iter().map(|shore| vec![shore]).collect();
    for island in islands {
        if let Some(polygon) = polygons
            .iter_mut()
            .find(|polygon| encloses(&polygon[0], island[0]))
        {
            polygon.push(island);
        }
    }
    polygons.reverse();
    polygons
}

/// Positive if the ring runs anticlockwise, with north up.
fn area(ring: &[Place]) -> f64 {
    let strip =
        |[from, to]: &[Place; 2]| (to[0] - from[0]) * (from[1].midpoint(to[1]) - ring[0][1]);
    ring.array_windows().map(strip).sum()
}

/// Whether a ray to the east crosses the ring an odd number of times.
fn encloses(ring: &[Place], [x, y]: Place) -> bool {
    let is_crossed = |[from, to]: &&[Place; 2]| {
        (from[1] > y) != (to[1] > y)
            && x < from[0] + (to[0] - from[0]) * (y - from[1]) / (to[1] - from[1])
    };
    ring.array_windows().filter(is_crossed).count() % 2 == 1
}
