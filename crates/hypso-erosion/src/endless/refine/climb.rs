//! Raising the hillsides between a window's outlets.
//!
//! The more land drains through a place, the gentler its slope. So the ground is climbed, its water
//! is routed, and it is climbed again with the new areas: valleys gather water and so cut deeper.

use super::banks::Banks;
use super::shores::Shores;
use super::sweep::{Slopes, UNREACHED, settle};
use super::window::TileWindow;
use crate::endless::curves::course::Outlet;
use crate::endless::lattice::filters::{least, lerp, most, smoothstep};
use crate::endless::lattice::grid::Grid;
use crate::endless::lattice::network::{Network, steepest_descent};
use crate::endless::lattice::random;
use crate::endless::laws::least_grade;
use crate::endless::settings::SeedUse;
use crate::endless::tiles::Body;

/// A third pass changes little that can be seen.
const PASSES: usize = 2;
/// The length over which a hillside nears its aim, in valley sizes.
const LAG: f32 = 0.4;
/// How much noise varies the rock's hardness on each lattice, and that noise's wavelength in cells.
const GRAIN: f32 = 0.3;
const GRAIN_WAVELENGTH: f64 = 7.3;
/// The least hardness that the noise may give.
const SOFTEST_GRAIN: f32 = 0.3;
/// The noise that starts the valleys: its height as a share of the land's rise over a cell, and its
/// wavelength in cells.
const ROUGHNESS: f32 = 0.5;
const ROUGHNESS_WAVELENGTH: f64 = 2.9;
/// The ground may always be this many times as steep as the land, so that cliffs stay.
const CLIFF: f32 = 1.2;
/// The slope of a valley's floor as a share of its hillsides'.
const FLOOR_SLOPE: f32 = 0.025;
/// A hillside eases into a floor between these many cells from the floor's edge.
const FLOOR_EDGE: [f32; 2] = [-0.6, 0.3];
/// A floor's least slope over its river's. The river winds, so its way is longer.
const FLOOR_OVER_RIVER: f32 = 1.5;
/// The slope of a stream's bank in a fan. A steeper one would show the cells as steps.
const FAN_BANK: f32 = 0.1;
/// How far soil creeps toward the mean of its neighbours, which takes off the lattice's angles.
const CREEP: f32 = 0.4;
/// A valley that drains so many cells keeps itself half clear of that soil.
const CREEP_CELLS: f32 = 6.0;

pub(super) struct Hillsides {
    /// The ground, or the water over it. It falls along the network.
    pub surfaces: Grid,
    pub ground: Grid,
    pub network: Network,
    /// In km², of the land that drains through each cell before it reaches an outlet.
    pub areas: Grid,
}

/// How each cell climbs, whatever area it drains.
struct Rock {
    aim: Grid,
    /// The length over which a hillside nears its aim, in cells.
    lag: Grid,
    /// The most that it rises over a cell.
    steepest: Grid,
    /// What even a valley may rise, where the land itself is steep.
    cliffs: Grid,
    /// What a floor leaves of its slope.
    unburied: Grid,
}

pub(super) fn climb(window: &TileWindow<'_>, banks: &Banks, shores: &Shores) -> Hillsides {
    let rect = window.rect();
    let rock = Rock::new(window);
    let sketch = sketch(window);
    let start = outlets(window, banks, shores, &rock, &sketch);
    let bound = bounds(window, banks, shores, &start);

    let chance = random::white(window.seed(SeedUse::Routing), rect);
    let route = |heights: &Grid| {
        Network::new(steepest_descent(
            heights,
            &chance,
            window.settings.simd_level(),
            |cell| start[cell] == UNREACHED,
        ))
    };
    let with_outlets = |heights: &Grid| {
        Grid::combine([&start, heights], |[start, height]| {
            if start < UNREACHED { start } else { height }
        })
    };

    let mut network = route(&with_outlets(&sketch));
    let shaping = window
        .input
        .shaping_runoff(window.settings.cell_area(window.key.level));
    let mut surfaces = start.clone();
    for _ in 0..PASSES {
        let areas = network.accumulate(shaping.clone());
        let mut climbed = start.clone();
        climb_once(window, &rock, &areas, &bound, &mut climbed);
        surfaces = Grid::combine([&climbed, &sketch], |[height, sketch]| {
            if height < UNREACHED { height } else { sketch }
        });

        network = route(&surfaces);
    }
    let areas = network.accumulate(window.input.runoff.clone());

    let ground = ground(window, &surfaces, &areas, &start, &bound, shores);
    Hillsides {
        surfaces,
        ground,
        network,
        areas,
    }
}

impl Rock {
    fn new(window: &TileWindow<'_>) -> Self {
        let TileWindow {
            input,
            guides,
            settings,
            ..
        } = window;
        let spacing = window.spacing as f32;

        let grain = random::smooth(
            window.seed(SeedUse::Rock),
            window.rect(),
            GRAIN_WAVELENGTH,
            3,
        )
        .map(|noise| most(1.0 + GRAIN * noise, SOFTEST_GRAIN));

        let aim = Grid::combine(
            [
                &input.heights,
                &guides.lift,
                &input.exposure,
                &input.hardness,
                &guides.least_aim,
            ],
            |[land, lift, exposure, hardness, least_aim]| {
                most(land + lift * exposure / hardness, least_aim)
            },
        );
        let reach = LAG * settings.valley_size as f32 / spacing;
        let lag = Grid::combine(
            [&input.exposure, &input.hardness, &grain],
            |[exposure, hardness, grain]| reach * exposure / (hardness * hardness.sqrt() * grain),
        );

        let slopes = input.heights.slopes().smoothed(1).smoothed(2);
        let cliffs = Grid::combine([&slopes, &grain], |[slope, grain]| CLIFF * slope * grain);
        let steepest = Grid::combine(
            [&cliffs, &input.hardness, &grain],
            |[cliff, hardness, grain]| {
                most(settings.talus * spacing * hardness.sqrt() * grain, cliff)
            },
        );

        let unburied = guides.floor.map(|floor| {
            lerp(
                1.0,
                FLOOR_SLOPE,
                smoothstep(FLOOR_EDGE[0], FLOOR_EDGE[1], floor / spacing),
            )
        });
        Self {
            aim,
            lag,
            steepest,
            cliffs,
            unburied,
        }
    }
}

/// A first guess at the ground, for water to run down: the coarser lattice's, with the land's own
/// detail and some noise.
fn sketch(window: &TileWindow<'_>) -> Grid {
    let rect = window.rect();
    let parent = &window.parent;
    let change = Grid::combine([&parent.ground, &parent.land], |[ground, land]| {
        ground - land
    })
    .refined_cubic(rect);
    let noise = random::smooth(
        window.seed(SeedUse::Roughness),
        rect,
        ROUGHNESS_WAVELENGTH,
        1,
    );

    let roughness = ROUGHNESS * window.spacing as f32;
    Grid::combine(
        [
            &window.input.heights,
            &change,
            &noise,
            &window.guides.ruggedness,
        ],
        |[land, change, noise, ruggedness]| land + change + roughness * ruggedness * noise,
    )
}

/// The least that each cell may be. Water and trunks are fixed, but another valley may be cut a little lower.
///
/// No ground falls far under the coarser lattice's. Else a low outlet would reach across a plain to
/// beyond the halo, where the next tile does not see it.
fn bounds(window: &TileWindow<'_>, banks: &Banks, shores: &Shores, start: &Grid) -> Grid {
    let parent = &window.parent.ground;
    let lowest_near = parent
        .map(|height| -height)
        .spread_highest(0.0)
        .map(|height| -height);
    let deepest = Grid::combine([&lowest_near, parent], |[lowest, own]| {
        lowest - (own - lowest)
    })
    .refined_linear(window.rect());

    Grid::from_fn(window.rect(), |cell| {
        if banks.is_in_stream(cell) || shores.bodies.at(cell).is_some() {
            return start[cell];
        }
        least(
            most(most(shores.rims[cell], banks.levees[cell]), deepest[cell]),
            start[cell],
        )
    })
}

/// The heights that the climb starts from: of valleys, of standing water, and of the window's border.
fn outlets(
    window: &TileWindow<'_>,
    banks: &Banks,
    shores: &Shores,
    rock: &Rock,
    sketch: &Grid,
) -> Grid {
    let rect = window.rect();
    let spacing = window.spacing as f32;

    let mut heights = Grid::from_fn(rect, |cell| match shores.bodies.at(cell) {
        Some(body) if body.outlet == Outlet::Outside => window.input.heights[cell],
        Some(body) => body.level,
        None if banks.is_in_valley(cell) => {
            // The cell's middle lies a little way up the bank.
            let surface = banks.surface[cell];
            let rise = most(rock.aim[cell] - surface, 0.0) / (1.0 + rock.lag[cell]);
            let rise = least(rise, rock.steepest[cell]) * rock.unburied[cell];
            let outside = most(banks.outside[cell], 0.0);
            let on_fan = least(window.guides.fans[cell], surface + FAN_BANK * outside);
            most(surface + rise * outside / spacing, on_fan)
        }
        None => UNREACHED,
    });
    for cell in rect.border_indices() {
        if heights[cell] == UNREACHED {
            heights[cell] = sketch[cell] + rock.steepest[cell];
        }
    }
    heights
}

fn climb_once(
    window: &TileWindow<'_>,
    rock: &Rock,
    areas: &Grid,
    bound: &Grid,
    heights: &mut Grid,
) {
    let spacing = window.spacing as f32;
    let laws = window.laws;
    let eases = areas.map(|area| laws.ease(area));

    let pull = Grid::combine(
        [&eases, &rock.lag, &rock.unburied],
        |[ease, lag, unburied]| unburied * ease / (ease + lag),
    );
    let least_rise = Grid::combine(
        [
            &eases,
            &window.guides.ruggedness,
            &rock.unburied,
            &window.guides.grade,
        ],
        |[ease, ruggedness, unburied, grade]| {
            most(
                least_grade(ruggedness, ease) * unburied.sqrt(),
                FLOOR_OVER_RIVER * grade * (1.0 - unburied),
            ) * spacing
        },
    );
    let most_rise = Grid::combine(
        [&eases, &rock.steepest, &rock.cliffs, &rock.unburied],
        |[ease, steepest, cliff, unburied]| most(steepest * ease.sqrt(), cliff) * unburied,
    );

    let slopes = Slopes {
        aim: &rock.aim,
        pull: &pull,
        least_rise: &least_rise,
        most_rise: &most_rise,
        fan: &window.guides.fans,
        fan_rise: 0.5 * window.settings.talus * spacing,
        bound,
    };
    settle(heights, &slopes, window.settings.simd_level());
}

/// The climbed hillsides after their soil has crept, with the beds of the sea and lakes.
fn ground(
    window: &TileWindow<'_>,
    surfaces: &Grid,
    areas: &Grid,
    start: &Grid,
    bound: &Grid,
    shores: &Shores,
) -> Grid {
    let rect = window.rect();
    let hillside_area = CREEP_CELLS * window.settings.cell_area(window.key.level);
    let mut ground = Grid::combine(
        [surfaces, &surfaces.smoothed(1), areas, start, bound],
        |[height, smooth, area, start, bound]| {
            let hillside = if start < UNREACHED {
                0.0
            } else {
                hillside_area / (hillside_area + area)
            };
            most(lerp(height, smooth, CREEP * hillside), least(bound, height))
        },
    );

    for cell in 0..rect.len() {
        if shores.bodies.at(cell).is_some_and(Body::is_water) {
            ground[cell] = shores.bed[cell];
        }
    }
    ground
}
