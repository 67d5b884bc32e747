//! How a valley's slope and a river's size follow from the area that it drains, in km².
//!
//! Square roots are exact on every system, so the exponents are eighths.

use crate::endless::lattice::filters::most;
use crate::endless::settings::Settings;

/// Half a river's width at most, in cells of the finest lattice. A tile sees no further.
const WIDEST_HALF: f32 = 5.0;

/// A lattice hands on the valleys that drain at least this many of its cells. So every cell is
/// fewer steps than this from one, which is why a finer tile needs only a narrow halo.
pub(super) const VALLEY_CELLS: f32 = 5.0;
/// The length of a hillside, above which water gathers in a valley, as a share of the valley size.
const HILLSIDE: f32 = 0.12;
/// Half the width of the floor beside a level river that drains 1 km², in metres, where
/// `deposition` is 1.
const HALF_FLOOR: f32 = 70.0;
/// A river so far under the land, in valley sizes, has half of that floor.
const GORGE_DEPTH: f32 = 0.22;
/// The length of a meander, in half-widths of its river.
const MEANDER_LENGTH: f32 = 36.0;
/// A meander longer than this many cells of the top lattice is given on that lattice.
pub(super) const LONGEST_FINE_MEANDER: f32 = 2.0;
/// The depth of a river 2 m wide, in metres.
const DEPTH: f32 = 0.45;
/// A river's least grade, as a share of the land's slope times its ease. More makes trunks less
/// level, but needs more lakes for them to end in.
const LEAST_GRADE: f32 = 0.4;
/// How far hillsides aim above the land, in valley sizes times the land's slope. With the depth of
/// the top lattice's valleys it keeps the mean height.
const LIFT: f32 = 1.4;

#[inline(always)]
pub(super) fn three_eighths(value: f32) -> f32 {
    (value * value.sqrt()).sqrt().sqrt()
}

#[derive(Clone, Copy)]
pub(super) struct Laws {
    /// The area at which a hillside becomes a valley.
    hillside_area: f32,
    width: f32,
    widest_half: f32,
    deposition: f32,
    gorge_depth: f32,
}

impl Laws {
    pub(super) fn new(settings: &Settings) -> Self {
        let hillside = (settings.valley_size * 1e-3) as f32 * HILLSIDE;
        Self {
            hillside_area: hillside * hillside,
            width: settings.width,
            widest_half: WIDEST_HALF * settings.spacing(settings.finest_level()) as f32,
            deposition: settings.deposition,
            gorge_depth: GORGE_DEPTH * settings.valley_size as f32,
        }
    }

    /// A valley's slope as a share of its hillsides'.
    #[inline(always)]
    pub(super) fn ease(&self, area: f32) -> f32 {
        three_eighths(self.hillside_area / (self.hillside_area + area))
    }

    pub(super) fn widest_half(&self) -> f32 {
        self.widest_half
    }

    /// The usual one, in metres.
    pub(super) fn half_width(&self, area: f32) -> f32 {
        (0.5 * self.width * three_eighths(area)).min(self.widest_half)
    }

    /// From one bend of a gentle river to the next on the same side, in metres.
    pub(super) fn meander_length(&self, area: f32) -> f32 {
        MEANDER_LENGTH * self.half_width(area)
    }

    /// Half the width of the level floor beside a river that falls at `grade`, in metres. One that
    /// lies `cut` metres under the land has that much rock to clear, and so runs in a gorge.
    pub(super) fn half_floor(&self, area: f32, grade: f32, cut: f32) -> f32 {
        let narrowing = most(cut, 0.0) / self.gorge_depth;
        self.deposition * HALF_FLOOR * three_eighths(area) * gentleness(grade)
            / (1.0 + narrowing * narrowing)
    }
}

/// The depth of a river in its middle, in metres.
pub(super) fn depth(half_width: f32) -> f32 {
    DEPTH * half_width.sqrt()
}

/// 1 for a level river, falling toward 0 for one so steep that it carries all its sediment away.
pub(super) fn gentleness(grade: f32) -> f32 {
    /// The grade at which it is a half.
    const DEPOSITING_GRADE: f32 = 0.02;

    let steepness = grade / DEPOSITING_GRADE;
    1.0 / (1.0 + steepness * steepness)
}

/// The least that a river falls a metre, on land so rugged.
#[inline(always)]
pub(super) fn least_grade(ruggedness: f32, ease: f32) -> f32 {
    ruggedness * ease * LEAST_GRADE
}

/// How far hillsides aim above the land before any correction, in metres.
pub(super) fn usual_lift(ruggedness: f32, settings: &Settings) -> f32 {
    ruggedness.min(settings.most_rugged()) * settings.valley_size as f32 * LIFT
}
