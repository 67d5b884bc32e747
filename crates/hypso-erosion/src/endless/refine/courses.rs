//! Giving the coarser lattice's valleys the bends of this one.

use hypso_noise::derive_seed;

use super::window::TileWindow;
use crate::endless::curves::course::{
    Courses, Place, Segment, Vertex, moved, nearest_cell, push_short, turned, unit,
};

use crate::endless::lattice::filters::{least, lerp, most, smoothstep};
use crate::endless::lattice::grid::Grid;
use crate::endless::lattice::random;
use crate::endless::laws::gentleness;
use crate::endless::settings::SeedUse;
use crate::endless::tiles::Bodies;

/// How far noise moves a valley, and that noise's wavelength, in cells. Much more would fold it.
const BEND: f32 = 0.55;
const BEND_WAVELENGTH: f64 = 4.7;
/// The share of the bend that is left at a shore.
const AT_SHORES: f32 = 0.15;
/// A river bends half as far where a cell is this many times its half-width.
const STIFFNESS: f32 = 5.0;
/// How strongly the land's own valleys draw a river, where its strength is 0 and where it is 1, and
/// how strongly protected ground repels it.
const ATTRACTION: [f32; 2] = [2.5, 0.8];
const REPULSION: f32 = 12.0;

/// The usual length of a segment before it is split, in cells.
const SEGMENT_LENGTH: f32 = 2.4;
/// A meander is given to segments from the first of these shares of its length to the second.
const MEANDER_FIT: [f32; 2] = [0.65, 0.9];
/// How far a level river swings, as the tangent of half the angle.
const SWING: f32 = 0.68;
/// How much that varies along a river, and over how many cells.
const MEANDER_VARIETY: f32 = 0.4;
const MEANDER_PATCHES: f64 = 5.3;
/// How much it varies from one bend to the next.
const BEND_VARIETY: f32 = 0.7;
/// The most that bends of twice the length swing, as a share of that.
const LONGER_BENDS: f32 = 0.9;

pub(super) fn refine<'a>(
    window: &TileWindow<'_>,
    inherited: impl Iterator<Item = &'a Segment>,
    lakes: &Bodies,
) -> Courses {
    let bender = Bender::new(window, lakes);
    let core = window.key.core();
    let mut all = Vec::new();
    let mut others = Vec::new();

    let near = window.rect().grown(2);
    for segment in inherited {
        let start = nearest_cell(segment.from.place, window.spacing);
        if !near.contains(start) {
            continue;
        }

        let list = if core.contains(start) {
            &mut all
        } else {
            &mut others
        };
        let middle = Vertex {
            surface: middle_surface(window, segment, lakes),
            ..segment.middle()
        };
        let bent = Segment {
            from: bender.bend(segment.from, 1.0),
            to: bender.bend(segment.to, 1.0),
            ..*segment
        };
        for half in bent.split_at(bender.bend(middle, -1.0)) {
            push_short(list, half, window.spacing);
        }
    }

    let owned = all.len();
    all.append(&mut others);
    Courses { all, owned }
}

/// The water's height halfway along a segment. It steps down where the land does, and reaches the
/// sea or a lake at the shore.
fn middle_surface(window: &TileWindow<'_>, segment: &Segment, lakes: &Bodies) -> f32 {
    /// Each half keeps at least this share of the fall.
    const LEAST_SHARE: f32 = 0.2;
    /// How much of the land's own steps a river keeps where its strength is 1.
    const KEPT_STEPS: f32 = 0.25;

    let Segment { from, to, .. } = segment;
    let middle = [0, 1].map(|axis| from.place[axis].midpoint(to.place[axis]));
    let land = |place: Place| window.spot(place).linear(&window.input.heights);
    let middle_land = land(middle);

    let cell = nearest_cell(middle, window.spacing);
    if let Some(inlet) = window.input.inlets.get(&cell) {
        return inlet.level.clamp(to.surface, from.surface);
    }

    let lake = lakes.numbered(lakes.numbers.nearest(cell));
    let level = match lake {
        Some(body) if body.is_lake() => Some(body.level),
        _ => window.settings.sea_level.filter(|&sea| middle_land <= sea),
    };
    if let Some(level) = level.filter(|level| (to.surface..=from.surface).contains(level)) {
        return level;
    }

    let exposure = window.spot(middle).linear(&window.input.exposure).min(1.0);
    let step =
        (middle_land - land(from.place).midpoint(land(to.place))) * lerp(1.0, KEPT_STEPS, exposure);
    let room = (0.5 - LEAST_SHARE) * (from.surface - to.surface);
    let surface = from.surface.midpoint(to.surface) + step.clamp(-room, room);
    surface.clamp(to.surface, from.surface)
}

/// Moves vertices by one smooth field, so that valleys which did not cross still do not.
struct Bender<'a> {
    window: &'a TileWindow<'a>,
    /// To the east and to the south, in cells.
    push: [Grid; 2],
    /// How strongly a gentle river meanders, about 1.
    meanders: Grid,
}

impl<'a> Bender<'a> {
    fn new(window: &'a TileWindow<'a>, lakes: &Bodies) -> Self {
        let rect = window.rect();
        let potential = potential(window);

        // A stream that was carried out over the water would stand above it.
        let sea = window.settings.sea();
        let is_dry = |[lake, land]: [f32; 2]| f32::from((lake == 0.0) & (land > sea));
        let mut dryness = Grid::combine([&lakes.mask(|_| true), &window.input.heights], is_dry);
        for &cell in window.input.inlets.keys() {
            dryness[cell] = 0.0;
        }
        let dryness = dryness.blurred(4);

        let push =
            [(SeedUse::BendEast, 1), (SeedUse::BendSouth, rect.size[0])].map(|(axis, stride)| {
                let mut push = random::smooth(window.seed(axis), rect, BEND_WAVELENGTH, 1)
                    .map(|noise| BEND * noise);
                for cells in rect.inner_rows() {
                    let before = &potential.values[cells.start - stride..];
                    let after = &potential.values[cells.start + stride..];
                    for ((push, before), after) in
                        push.values[cells].iter_mut().zip(before).zip(after)
                    {
                        let slope = 0.5 * (after - before);
                        *push -= slope / (1.0 + slope.abs());
                    }
                }
                Grid::combine([&push, &dryness], |[push, dryness]| {
                    push * most(2.0 * dryness - 1.0, AT_SHORES)
                })
            });

        let meanders = random::smooth(window.seed(SeedUse::Meanders), rect, MEANDER_PATCHES, 2)
            .map(|noise| (1.0 + MEANDER_VARIETY * noise).clamp(0.0, 1.0 + MEANDER_VARIETY));
        Self {
            window,
            push,
            meanders,
        }
    }

    /// A meander turns a segment's ends to one `side` and its middle to the other.
    fn bend(&self, vertex: Vertex, side: f32) -> Vertex {
        if vertex.is_mouth {
            return vertex;
        }

        let spacing = self.window.spacing as f32;
        let is_stream = vertex.area >= self.window.settings.spring_area;
        let half_width = if is_stream {
            self.window.laws.half_width(vertex.area)
        } else {
            0.0
        };
        // A river does not bend within a few of its own widths.
        let stiffness = STIFFNESS * half_width / spacing;
        let freedom = spacing / (1.0 + stiffness * stiffness);

        let push = |place: Place| {
            let spot = self.window.spot(place);
            [
                spot.linear(&self.push[0]) * freedom,
                spot.linear(&self.push[1]) * freedom,
            ]
        };
        let step = [vertex.heading[0] * spacing, vertex.heading[1] * spacing];
        let here = push(vertex.place);
        let ahead = push(moved(vertex.place, step));

        let mut heading = unit([step[0] + ahead[0] - here[0], step[1] + ahead[1] - here[1]]);
        if is_stream {
            heading = turned(heading, side * self.meander(&vertex));
        }
        Vertex {
            place: moved(vertex.place, here),
            heading,
            ..vertex
        }
    }

    /// How far a stream swings, as the tangent of half the angle. Only the lattice whose segments
    /// are as long as its meanders gives it those.
    fn meander(&self, vertex: &Vertex) -> f32 {
        let fit = self.window.laws.meander_length(vertex.area)
            / (SEGMENT_LENGTH * self.window.spacing as f32);
        // What the next finer lattice does not take, up to twice as long.

        let fits = |fit: f32| smoothstep(MEANDER_FIT[0], MEANDER_FIT[1], fit);
        let share = fits(fit) * (1.0 - fits(0.5 * fit));
        // No two bends are alike. The next coarser lattice adds longer ones, to either side.
        let luck = random::share(derive_seed(vertex.id, self.window.key.level.into()));
        let longer = fits(2.0 * fit) * (1.0 - fits(fit)) * LONGER_BENDS * (2.0 * luck - 1.0);
        let share = share * lerp(1.0 - BEND_VARIETY, 1.0 + BEND_VARIETY, luck) + longer;

        SWING
            * share
            * gentleness(vertex.grade)
            * self.window.spot(vertex.place).linear(&self.meanders)
    }
}

/// What valleys slide down: the land's own valleys of this lattice's size, and protected ground.
fn potential(window: &TileWindow<'_>) -> Grid {
    let input = &window.input;
    let spacing = window.spacing as f32;
    let fine = input.heights.smoothed(1);
    let coarse = fine.smoothed(2);
    let protected = input.is_protected.map(f32::from).blurred(4);

    Grid::combine(
        [
            &fine,
            &coarse,
            &window.guides.ruggedness,
            &input.exposure,
            &window.guides.floor,
            &protected,
        ],
        |[fine, coarse, ruggedness, exposure, floor, protected]| {
            // The land's own valley lies buried under a floor.
            let bare = smoothstep(-spacing, spacing, -floor);
            let attraction = lerp(ATTRACTION[0], ATTRACTION[1], least(exposure, 1.0)) * bare;
            attraction * (fine - coarse) / (ruggedness * spacing) + REPULSION * protected
        },
    )
}
