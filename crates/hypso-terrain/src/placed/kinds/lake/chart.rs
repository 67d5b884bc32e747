//! Values on a small square grid round a lake. Places are in radii from its middle.

use crate::placed::plane::{Place, between};

const SIDE: usize = 97;
const MIDDLE: usize = SIDE * SIDE / 2;
/// North, east, south and west, in cells of the grid.
const STEPS: [isize; 4] = [-(SIDE as isize), 1, SIDE as isize, -1];

#[derive(Clone)]
pub(super) struct Chart {
    /// From its middle to its border.
    span: f64,
    pub values: Vec<f64>,
}

impl Chart {
    pub(super) fn new(span: f64) -> Self {
        let values = vec![0.0; SIDE * SIDE];
        Self { span, values }
    }

    pub(super) fn spacing(&self) -> f64 {
        self.span / (SIDE / 2) as f64
    }

    pub(super) fn places(&self) -> impl Iterator<Item = Place> {
        (0..self.values.len()).map(|cell| self.place(cell))
    }

    /// The same grid, with a value from each cell's number and place.
    pub(super) fn with(&self, value: impl Fn(usize, Place) -> f64) -> Self {
        let cells = self.places().enumerate();
        Self {
            span: self.span,
            values: cells.map(|(cell, place)| value(cell, place)).collect(),
        }
    }

    /// By a Gaussian of about 0.6 cells times the root of `passes`.
    pub(super) fn blurred(&self, passes: usize) -> Self {
        let mut chart = self.clone();
        for _ in 0..passes {
            let before = chart.values.clone();
            for cell in (0..before.len()).filter(|&cell| is_inner(cell)) {
                let around: f64 = neighbours(cell).iter().map(|&next| before[next]).sum();
                chart.values[cell] = (2.0 * before[cell] + around) / 6.0;
            }
        }
        chart
    }

    /// How fast it rises to the east and to the south.
    pub(super) fn gradient(&self, cell: usize) -> Place {
        if !is_inner(cell) {
            return [0.0; 2];
        }
        let [north, east, south, west] = neighbours(cell).map(|next| self.values[next]);
        [east - west, south - north].map(|rise| rise / (2.0 * self.spacing()))
    }

    /// The outer edge of the negative values that are joined to the middle, clockwise.
    pub(super) fn contour(&self) -> Vec<Place> {
        // A walk with the water on the right. Each state is a wet cell, and the way to a dry one.
        let start = (self.first_wet_cell(), 0);
        let (mut cell, mut way) = start;
        let mut points = Vec::new();

        loop {
            let dry = neighbours(cell)[way];
            let [within, beyond] = [self.values[cell].abs(), self.values[dry].abs()];
            let share = within / (within + beyond + f64::MIN_POSITIVE);
            points.push(between(self.place(cell), self.place(dry), share));

            let onward = (way + 1) % 4;
            let ahead = neighbours(cell)[onward];
            if !self.is_wet(ahead) {
                way = onward;
            } else if self.is_wet(neighbours(ahead)[way]) {
                cell = neighbours(ahead)[way];
                way = (way + 3) % 4;
            } else {
                cell = ahead;
            }

            if (cell, way) == start {
                return points;
            }
        }
    }

    fn place(&self, cell: usize) -> Place {
        [cell % SIDE, cell / SIDE].map(|index| index as f64 * self.spacing() - self.span)
    }

    fn is_wet(&self, cell: usize) -> bool {
        cell == MIDDLE || (is_inner(cell) && self.values[cell] < 0.0)
    }

    /// The northernmost of those that are joined to the middle, so no island lies north of it.
    fn first_wet_cell(&self) -> usize {
        let mut is_reached = vec![false; self.values.len()];
        let mut front = vec![MIDDLE];
        let mut first = MIDDLE;

        while let Some(cell) = front.pop() {
            if self.is_wet(cell) && !std::mem::replace(&mut is_reached[cell], true) {
                first = first.min(cell);
                front.extend(neighbours(cell));
            }
        }
        first
    }
}

fn is_inner(cell: usize) -> bool {
    let inner = 1..SIDE - 1;
    inner.contains(&(cell % SIDE)) && inner.contains(&(cell / SIDE))
}

fn neighbours(cell: usize) -> [usize; 4] {
    STEPS.map(|step| cell.wrapping_add_signed(step))
}
