//! The fields by which one lattice steers the next.

use crate::endless::lattice::grid::{Grid, Rect};

/// Far below all ground.
pub(crate) const NO_FAN: f32 = -1e12;

/// What only the next finer lattice needs.
#[derive(Clone)]
pub(crate) struct Guides {
    /// The slope of the land round each place, before its rivers. Hillsides follow it, so that
    /// plains stay plains.
    pub ruggedness: Grid,
    /// How far hillsides aim above the land, to make up for the valleys, in metres.
    pub lift: Grid,
    /// In a filled hollow, hillsides aim at least this high. With nothing to climb to, the ground
    /// would sink between the rivers and leave them on banks.
    pub least_aim: Grid,
    /// How far within a valley's level floor each place lies, in metres. Outside it is negative.
    pub floor: Grid,
    /// How steeply the river on that floor falls. The floor is no gentler, or it would end up lower.
    pub grade: Grid,
    /// The surface of fans and deltas, which the ground may not be under, or [`NO_FAN`].
    pub fans: Grid,
    /// What is added to the land to give a lake its bed: dams, and some depth in its shallows.
    pub dams: Grid,
}

impl Guides {
    pub(crate) fn bytes(&self) -> usize {
        self.grids().map(Grid::bytes).iter().sum()
    }

    pub(crate) fn zero(rect: Rect) -> Self {
        let zero = || Grid::filled(rect, 0.0);
        Self {
            ruggedness: zero(),
            lift: zero(),
            least_aim: zero(),
            floor: zero(),
            grade: zero(),
            fans: zero(),
            dams: zero(),
        }
    }

    pub(crate) fn grids(&self) -> [&Grid; 7] {
        [
            &self.ruggedness,
            &self.lift,
            &self.least_aim,
            &self.floor,
            &self.grade,
            &self.fans,
            &self.dams,
        ]
    }

    pub(crate) fn grids_mut(&mut self) -> [&mut Grid; 7] {
        [
            &mut self.ruggedness,
            &mut self.lift,
            &mut self.least_aim,
            &mut self.floor,
            &mut self.grade,
            &mut self.fans,
            &mut self.dams,
        ]
    }

    /// The same over `rect` of a lattice twice as fine.
    pub(crate) fn refined(&self, rect: Rect) -> Self {
        Self {
            ruggedness: self.ruggedness.refined_linear(rect),
            lift: self.lift.refined_linear(rect),
            least_aim: self.least_aim.refined_cubic(rect),
            floor: self.floor.refined_linear(rect),
            grade: self.grade.refined_linear(rect),
            fans: self.fans.refined_linear(rect),
            dams: self.dams.refined_cubic(rect),
        }
    }

    pub(crate) fn map(&self, change: impl Fn(&Grid) -> Grid) -> Self {
        let [ruggedness, lift, least_aim, floor, grade, fans, dams] = self.grids().map(change);
        Self {
            ruggedness,
            lift,
            least_aim,
            floor,
            grade,
            fans,
            dams,
        }
    }
}
