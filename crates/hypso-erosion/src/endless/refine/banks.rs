//! Drawing valleys on a window's cells: their beds, their floors, and their fans and deltas.

use super::window::TileWindow;
use crate::endless::curves::course::{Nearest, Segment};
use crate::endless::curves::trace::Ending;
use crate::endless::lattice::filters::{least, lerp, most, smoothstep};
use crate::endless::lattice::grid::Grid;
use crate::endless::lattice::random;
use crate::endless::settings::SeedUse;

/// Cells this near to a valley's water, in cells, are its outlets. It leaves no gap in a diagonal.
const IN_STREAM: f32 = 0.72;
/// A lattice draws floors, fans and deltas up to this many of its cells wide on each side. Wider
/// ones it has from a coarser lattice.
const WIDEST: f32 = 5.0;
/// How far noise moves the edge of a floor, and that noise's wavelength, in cells. On a floor
/// narrower than a cell it moves by that share of the floor's width and so many metres more.
const FRAY: f32 = 0.25;
const FRAY_WAVELENGTH: f64 = 3.1;
const FINEST_FRAY: f32 = 8.0;
/// How thick a fan may be in a lake or the sea, where `deposition` is 1, in metres. More would bury
/// small lakes and heap mounds in the deep.
pub(super) const UNDER_WATER: f32 = 12.0;
/// How high a delta stands above the sea along an arm, in metres.
const DELTA_HEIGHT: f32 = 1.0;
/// The slope from a delta's edge down to the sea's floor.
const DELTA_FRONT: f32 = 0.03;

pub(super) struct Banks {
    /// How far each cell lies outside the nearest valley's water, in metres, if that is near.
    pub outside: Grid,
    /// The height of that water.
    pub surface: Grid,
    /// The place of its segment in the list, and how far along that the cell lies.
    nearest: Grid<(u32, f32)>,
    /// Whether that valley is a stream or a trunk. The others may be cut down further.
    is_fixed: Grid<bool>,
    /// The least that the ground may be, so that no stream hangs above it.
    pub levees: Grid,
    in_stream: f32,
}

impl Banks {
    /// Also adds to the window's floors and fans.
    pub(super) fn draw(window: &mut TileWindow<'_>, segments: &[Segment]) -> Self {
        let rect = window.rect();
        let spacing = window.spacing as f32;

        let mut banks = Self {
            outside: Grid::filled(rect, f32::MAX),
            surface: Grid::filled(rect, 0.0),
            nearest: Grid::filled(rect, (0, 0.0)),
            is_fixed: Grid::filled(rect, false),
            levees: Grid::filled(rect, f32::MIN),
            in_stream: IN_STREAM * spacing,
        };

        let fray = random::smooth(window.seed(SeedUse::Deltas), rect, FRAY_WAVELENGTH, 1);
        let mut floor = window.guides.floor.clone();
        let mut grade = window.guides.grade.clone();
        let mut fans = window.guides.fans.clone();
        for (number, segment) in segments.iter().enumerate() {
            banks.draw_bed(window, segment, number as u32, &mut floor, &mut grade);
            if segment.is_delta {
                draw_delta(window, segment, &fray, &mut floor, &mut fans);
            } else if segment.is_trunk || segment.from.area >= window.settings.spring_area {
                draw_fan(window, segment, &mut fans);
            }
        }

        window.guides.floor = Grid::combine([&floor, &fray], |[floor, fray]| {
            floor + FRAY * fray * least(spacing, floor.abs() + FINEST_FRAY)
        });
        window.guides.fans = fans;
        window.guides.grade = grade;
        banks
    }

    #[inline]
    pub(super) fn is_in_stream(&self, cell: usize) -> bool {
        self.is_in_valley(cell) && self.is_fixed[cell]
    }

    #[inline]
    pub(super) fn is_in_valley(&self, cell: usize) -> bool {
        self.outside[cell] < self.in_stream
    }

    /// Where a stream that runs into this cell joins the valley there, if there is one.
    pub(super) fn junction(&self, cell: usize, segments: &[Segment]) -> Option<Ending> {
        /// Most join at the lower end, so that they need not be raised to reach the upper.
        const UPPER_PART: f32 = 0.3;

        let (number, along) = self.nearest[cell];
        let segment = self
            .is_in_valley(cell)
            .then(|| &segments[number as usize])?;
        Some(if along < UPPER_PART {
            Ending::Junction(segment.from, None)
        } else {
            Ending::Junction(segment.to, segment.outlet)
        })
    }

    fn draw_bed(
        &mut self,
        window: &TileWindow<'_>,
        segment: &Segment,
        number: u32,
        floor: &mut Grid,
        grade: &mut Grid,
    ) {
        let spacing = window.spacing as f32;
        let is_stream = segment.from.area >= window.settings.spring_area;
        let half_width = if is_stream {
            window.laws.half_width(segment.end_area)
        } else {
            0.0
        };

        let is_fixed = is_stream || segment.is_trunk;
        let from = &segment.from;
        let cut = window.spot(from.place).linear(&window.input.heights) - from.surface;
        let mut half_floor = window.laws.half_floor(from.area, from.grade, cut);
        if half_floor > WIDEST * spacing && window.key.level > 1 {
            half_floor = 0.0;
        }
        let half_floor = half_width + half_floor.min(WIDEST * spacing);
        let fall = most(
            segment.from.grade,
            (segment.from.surface - segment.to.surface) / most(segment.length(), spacing),
        );
        // A floor narrower than a cell is left to a finer lattice.
        let reach = if half_floor > 0.5 * spacing {
            half_floor / spacing + 1.2
        } else {
            half_width / spacing + IN_STREAM
        };

        segment.each_cell(window.rect(), window.spacing, reach, |cell, nearest| {
            if half_floor - nearest.distance > floor[cell] {
                floor[cell] = half_floor - nearest.distance;
                grade[cell] = fall;
            }
            let outside = nearest.distance - half_width;
            // A stream has its cells, however near a dry valley is.
            let is_nearest = match (is_fixed, self.is_in_stream(cell)) {
                (true, false) => outside < self.in_stream,
                (false, true) => false,
                _ => outside < self.outside[cell],
            };
            if is_nearest {
                self.is_fixed[cell] = is_fixed;
                self.outside[cell] = outside;
                self.surface[cell] = lerp(segment.from.surface, segment.to.surface, nearest.along);
                self.nearest[cell] = (number, nearest.along);
            }
        });

        if is_fixed {
            self.draw_levees(window, segment, half_width);
        }
    }

    fn draw_levees(&mut self, window: &TileWindow<'_>, segment: &Segment, half_width: f32) {
        /// In cells.
        const REACH: f32 = 3.0;

        let spacing = window.spacing as f32;
        let fall = segment.from.surface - segment.to.surface;
        // Steeper than the stream, so that they never bury it.
        let slope = most(
            0.5 * window.settings.talus,
            2.0 * fall / most(segment.length(), 0.5 * spacing),
        );
        let top = segment.from.surface;
        segment.each_row(
            window.rect(),
            window.spacing,
            half_width / spacing + REACH,
            |cells, row| {
                for (step, levee) in self.levees.values[cells].iter_mut().enumerate() {
                    let nearest = row.nearest(step);
                    let height = top
                        - fall * nearest.along
                        - slope * most(nearest.distance - half_width, 0.0);
                    *levee = most(*levee, height);
                }
            },
        );
    }
}

/// Every stream spreads a cone of sediment. In a valley that lies under the hillsides, and it shows
/// where the stream comes out on a larger one's floor, on a plain or in a lake.
fn draw_fan(window: &TileWindow<'_>, segment: &Segment, fans: &mut Grid) {
    /// The cone's slope over its stream's, so that it never buries the stream: where much sediment
    /// is left, and where none is.
    const STEEPER: [f32; 2] = [1.15, 2.5];
    /// A stream drops all its load below the first slope, and none above the second.
    const SLOPES: [f32; 2] = [0.1, 0.35];
    const LEAST_SLOPE: f32 = 0.004;
    /// A fan's radius in metres over the fourth root of the km² drained, where `deposition` is 0 and
    /// where it is 1.
    const RADIUS: [f32; 2] = [200.0, 750.0];
    /// The lattices that have that radius so many cells long draw it.
    const CELLS: [f32; 2] = [2.5, 10.0];
    /// How much faster it falls at its rim, so that it ends under the ground and not in a step.
    const RIM: f32 = 1.5;

    let from = &segment.from;
    let spacing = window.spacing as f32;
    let deposition = window.settings.deposition;
    let area = most(
        from.area,
        window
            .settings
            .cell_area(0)
            .min(window.settings.spring_area),
    );
    let radius = lerp(RADIUS[0], RADIUS[1], deposition) * area.sqrt().sqrt();
    if !(CELLS[0]..CELLS[1]).contains(&(radius / spacing)) {
        return;
    }
    let radius = least(radius, WIDEST * spacing);

    let fall = most(
        from.grade,
        (from.surface - segment.to.surface) / most(segment.length(), 1e-3),
    );
    let load = least(2.5 * deposition, 1.0) * (1.0 - smoothstep(SLOPES[0], SLOPES[1], fall));
    let slope = most(fall, LEAST_SLOPE) * lerp(STEEPER[1], STEEPER[0], load);

    let surfaces = [from.surface, segment.to.surface];
    let per_metre = 1.0 / radius;
    let talus = window.settings.talus;
    let sea = window.settings.sea();

    // Far enough that it has fallen well under the ground, where it is not drawn.
    let reach = 1.2 * radius / spacing + 2.0;
    segment.each_row(window.rect(), window.spacing, reach, |cells, row| {
        let land = &window.input.heights.values[cells.clone()];
        for (step, (fan, &land)) in fans.values[cells].iter_mut().zip(land).enumerate() {
            let Nearest { along, distance } = row.nearest(step);
            let out = distance * per_metre;
            let cone = slope * distance * (1.0 + RIM * (out * out) * (out * out));
            let height =
                lerp(surfaces[0], surfaces[1], along) - cone - talus * most(distance - radius, 0.0);

            let highest = if land <= sea {
                land + deposition * UNDER_WATER
            } else {
                f32::MAX
            };
            *fan = most(*fan, least(height, highest));
        }
    });
}

/// The finest lattice that has a delta's arm only a few cells wide draws its land.
fn draw_delta(
    window: &TileWindow<'_>,
    segment: &Segment,
    fray: &Grid,
    floor: &mut Grid,
    fans: &mut Grid,
) {
    /// How far the land reaches on each side of an arm, in cells of the top lattice.
    const HALF_WIDTH: f32 = 0.72;

    let spacing = window.spacing as f32;
    let half_width = HALF_WIDTH * window.settings.spacing(0) as f32;
    if half_width > WIDEST * spacing {
        return;
    }

    let sea = window.settings.sea();
    segment.each_cell(
        window.rect(),
        window.spacing,
        half_width / spacing + 3.0,
        |cell, nearest| {
            let beyond = nearest.distance - half_width * (1.0 + FRAY * fray[cell]);
            // One slope through the shore, so that finer lattices find it between the cells.
            let front = most(beyond / spacing - 1.0, 0.0);
            let height =
                sea - DELTA_HEIGHT * beyond / half_width - DELTA_FRONT * spacing * front * front;
            fans[cell] = most(fans[cell], height);
            floor[cell] = most(floor[cell], -beyond);
        },
    );
}
