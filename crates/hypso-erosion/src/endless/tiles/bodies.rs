//! The sea, the lakes and the land outside the mask, on a lattice.

use crate::endless::curves::course::Outlet;
use crate::endless::lattice::filters::least;
use crate::endless::lattice::flood::Runs;
use crate::endless::lattice::grid::{Cell, Grid, Rect};

/// Standing water, or the ground outside the mask: somewhere for rivers to end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Body {
    pub outlet: Outlet,
    /// Of the water. It means nothing outside the mask.
    pub level: f32,
}

impl Body {
    #[inline]
    pub(crate) fn is_water(self) -> bool {
        self.outlet != Outlet::Outside
    }

    #[inline]
    pub(crate) fn is_lake(self) -> bool {
        matches!(self.outlet, Outlet::Lake(_))
    }
}

/// The body that each cell lies in, if any.
#[derive(Clone)]
pub(crate) struct Bodies {
    /// 0 for none, or else one more than the place in the list.
    pub numbers: Grid<u16>,
    list: Vec<Body>,
}

impl Bodies {
    pub(crate) fn none(rect: Rect) -> Self {
        Self {
            numbers: Grid::filled(rect, 0),
            list: Vec::new(),
        }
    }

    /// The same list, with no cell in any.
    pub(crate) fn cleared(&self, rect: Rect) -> Self {
        Self {
            numbers: Grid::filled(rect, 0),
            list: self.list.clone(),
        }
    }

    pub(crate) fn cropped(&self, rect: Rect) -> Self {
        Self {
            numbers: self.numbers.cropped(rect),
            list: self.list.clone(),
        }
    }

    #[inline]
    pub(crate) fn at(&self, index: usize) -> Option<Body> {
        self.numbered(self.numbers[index])
    }

    #[inline]
    pub(crate) fn numbered(&self, number: u16) -> Option<Body> {
        number
            .checked_sub(1)
            .map(|place| self.list[usize::from(place)])
    }

    /// 1 at the cells of the bodies that `is_wanted` picks, and 0 elsewhere.
    pub(crate) fn mask(&self, is_wanted: impl Fn(Body) -> bool) -> Grid {
        let bodies = self.list.iter().map(|&body| f32::from(is_wanted(body)));
        let by_number: Vec<f32> = std::iter::once(0.0).chain(bodies).collect();
        self.numbers.map(|number| by_number[usize::from(number)])
    }

    pub(crate) fn number_of(&self, outlet: Outlet) -> Option<u16> {
        self.list
            .iter()
            .position(|body| body.outlet == outlet)
            .map(|place| place as u16 + 1)
    }

    /// Where a cell beside a lake is dry although its bed is under the water, raises that as far
    /// above it. The shore then runs midway between the cells. A fan there is the bed.
    pub(crate) fn raise_dams(&self, land: &Grid, fans: &Grid, dams: &mut Grid) {
        let rect = self.numbers.rect;
        for cell in rect.inner_indices() {
            let Some(lake) = self.at(cell).filter(|body| body.is_lake()) else {
                continue;
            };
            for other in rect
                .neighbours(cell)
                .into_iter()
                .filter(|&other| self.numbers[other] == 0)
            {
                let depth = lake.level - (land[other] + dams[other]);
                let over_fan = least(depth, lake.level - fans[other]);
                if over_fan > 0.0 {
                    dams[other] += depth + over_fan;
                }
            }
        }
    }

    pub(crate) fn fill(&mut self, cells: Runs, number: u16) {
        for run in cells {
            self.numbers.values[run].fill(number);
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    pub(crate) fn has_lakes(&self) -> bool {
        self.list.iter().any(|body| body.is_lake())
    }

    pub(crate) fn is_nearly_full(&self) -> bool {
        self.list.len() > usize::from(u16::MAX / 2)
    }

    /// The number for a body that is not in the list yet.
    pub(crate) fn add(&mut self, body: Body) -> u16 {
        self.list.push(body);
        self.list.len() as u16
    }

    /// The number for a body, which may be in the list.
    pub(crate) fn number(&mut self, body: Body) -> u16 {
        match self.list.iter().position(|known| *known == body) {
            Some(place) => place as u16 + 1,
            None => self.add(body),
        }
    }

    /// Copies the cells that both have and `is_wanted` picks.
    pub(crate) fn paste(&mut self, from: &Self, is_wanted: impl Fn(Cell) -> bool) {
        let mut renumbered = vec![0; from.list.len()];
        for cell in self.numbers.rect.overlap(&from.numbers.rect).cells() {
            let Some(place) = usize::from(from.numbers[cell]).checked_sub(1) else {
                continue;
            };
            if is_wanted(cell) {
                if renumbered[place] == 0 {
                    renumbered[place] = self.number(from.list[place]);
                }
                self.numbers[cell] = renumbered[place];
            }
        }
    }
}
