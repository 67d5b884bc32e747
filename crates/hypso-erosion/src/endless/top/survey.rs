//! What a province's land is like, before any water is routed.

use super::outlets;
use super::threads::both;
use crate::endless::input::Input;
use crate::endless::lattice::filters::{least, lerp, most, smoothstep};
use crate::endless::lattice::grid::Grid;
use crate::endless::laws::usual_lift;
use crate::endless::settings::{Land, Settings};
use crate::endless::tiles::{Bodies, Guides, NO_FAN};

/// The reach of the blur that gives the ruggedness, in cells.
const RUGGEDNESS_REACH: usize = 4;
/// The reach of the blurs that give the relief, in cells.
const RELIEF_REACH: usize = 16;
/// Level land counts as this rugged, so that its water still has a way to fall.
const LEAST_RUGGEDNESS: f32 = 5e-4;
/// Added to the share of land round a cell, so that the open sea divides by something.
const LEAST_LAND: f32 = 0.02;

pub(super) struct Survey {
    /// None of them lies on the grid's border.
    pub owned: Grid<bool>,
    pub input: Input,
    /// The sea, and the land outside the mask.
    pub outlets: Bodies,
    /// The mean slope of the land round each cell.
    pub ruggedness: Grid,
    /// The mean height of the land round each cell.
    pub mean: Grid,
    /// How far the land round each cell strays from its mean, in metres.
    pub relief: Grid,
    /// Protected ground that is no outlet, and the cells beside it, into which a river's bends reach.
    is_avoided: Grid<bool>,
}

impl Survey {
    pub(super) fn new(
        owned: Grid<bool>,
        input: Input,
        land: &dyn Land,
        settings: &Settings,
    ) -> Self {
        let dry = input.heights.map(|height| most(height, settings.sea()));
        let mean_and_relief = || {
            let mean = dry.blurred(RELIEF_REACH);
            let strays = Grid::combine([&dry, &mean], |[height, mean]| (height - mean).abs());
            (
                mean,
                strays.blurred(RELIEF_REACH),
                ruggedness(&dry, settings),
            )
        };
        let (outlets, (mean, relief, ruggedness)) =
            both(|| outlets::find(&input, land, settings), mean_and_relief);

        let is_obstacle = |cell: usize| input.is_protected[cell] && outlets.at(cell).is_none();
        let obstacles = Grid::from_fn(owned.rect, |cell| f32::from(is_obstacle(cell)));

        Self {
            is_avoided: obstacles.smoothed(1).map(|share| share > 0.1),
            ruggedness,
            relief,
            mean,
            owned,
            input,
            outlets,
        }
    }

    /// Whether water may be led through a cell by choice.
    pub(super) fn is_open(&self, cell: usize) -> bool {
        self.owned[cell] && (!self.is_avoided[cell] || self.outlets.at(cell).is_some())
    }

    /// The highest that water or sediment may stand on an owned cell, with only a hillside's fall to
    /// the land of other provinces beside it.
    pub(super) fn brim(&self, cell: usize, settings: &Settings) -> f32 {
        let land = &self.input.heights;
        let foreign = land
            .rect
            .neighbours(cell)
            .into_iter()
            .filter(|&other| !self.owned[other]);
        let lowest = foreign
            .map(|other| most(land[other], settings.sea()))
            .fold(f32::MAX, least);
        most(lowest, land[cell]) + self.ruggedness[cell] * settings.spacing(0) as f32
    }

    pub(super) fn guides(&self, ground: &Grid, dams: Grid, settings: &Settings) -> Guides {
        /// How far the hillsides of a filled hollow aim above its rivers, as a share of the lift.
        const FILLED_LIFT: f32 = 0.22;

        let rect = self.owned.rect;
        let lift = self
            .ruggedness
            .map(|ruggedness| usual_lift(ruggedness, settings));
        // Elsewhere it lies well under the land, and has no say.
        let least_aim = Grid::from_fn(rect, |cell| {
            let filled = smoothstep(
                0.0,
                FILLED_LIFT,
                (ground[cell] - self.input.heights[cell]) / lift[cell],
            );
            ground[cell] + lift[cell] * lerp(-1.0, FILLED_LIFT * self.input.softness(cell), filled)
        });

        Guides {
            ruggedness: self.ruggedness.clone(),
            lift,
            least_aim,
            floor: Grid::filled(rect, -settings.spacing(0) as f32),
            grade: Grid::filled(rect, 0.0),
            fans: Grid::filled(rect, NO_FAN),
            dams,
        }
    }
}

/// The sea is left out of the mean, so that a coast is as rugged as the land behind it.
fn ruggedness(dry: &Grid, settings: &Settings) -> Grid {
    let rect = dry.rect;
    let spacing = settings.spacing(0) as f32;
    let is_land = dry.map(|height| f32::from(height > settings.sea()));

    let mut slopes = Grid::filled(rect, 0.0);
    for cell in rect.inner_indices() {
        let [east, south, west, north, ..] =
            rect.neighbours(cell).map(|other| dry[other] - dry[cell]);
        let squares = east * east + west * west + south * south + north * north;
        slopes[cell] = is_land[cell] * (0.5 * squares).sqrt() / spacing;
    }

    let [sums, weights] = [slopes, is_land].map(|grid| grid.blurred(RUGGEDNESS_REACH));
    Grid::combine([&sums, &weights], |[sum, weight]| {
        sum / (weight + LEAST_LAND) + LEAST_RUGGEDNESS
    })
}
