//! The heights of the top lattice's rivers.

use super::lakes::{Ends, LakeFinder, Lakes};
use super::survey::Survey;
use super::threads::both;
use crate::endless::lattice::filters::{least, lerp, most};
use crate::endless::lattice::grid::Grid;
use crate::endless::lattice::network::Network;
use crate::endless::laws::{Laws, least_grade};
use crate::endless::settings::Settings;
use crate::endless::tiles::Bodies;

/// How deep a great river cuts, in valley sizes times the land's slope.
const DEPTH: f32 = 0.34;
/// The share of that depth by which a cell that drains only itself stands above the land.
const RIDGE: f32 = 0.1;
/// How far a great river lags behind its aim, in cells.
const LAG: f32 = 0.7;
/// A river that drains more cells than this may be gentler still, so that it can run far without
/// lifting all the land behind it.
const GREAT_RIVER: f32 = 500.0;
/// How far a hollow is filled toward its pass, which is cut down the rest of the way. Less leaves
/// level trunks in deep gorges, and more buries the land's own valleys.
const FILL_SHARE: f32 = 0.65;
/// Rivers are lowered by this many times the mean of fill less cut within so many cells.
const RISE_GAIN: f32 = 1.5;
const RISE_REACH: usize = 8;
/// A level plain is cut as if it had this slope, so that its rivers lie a little below it.
const PLAIN: f32 = 0.006;

pub(super) struct Profile {
    /// The height of the water at each cell. It never rises downstream.
    pub surfaces: Grid,
    pub lakes: Lakes,
}

impl Profile {
    /// `earlier` has the lakes of the pass before, if there was one.
    pub(super) fn new(
        survey: &Survey,
        network: &Network,
        ends: &Ends,
        earlier: Option<&Bodies>,
        settings: &Settings,
    ) -> Self {
        let laws = Laws::new(settings);
        let rect = network.rect();
        let spacing = settings.spacing(0) as f32;
        let (shaping, mut lakes) = both(
            || network.accumulate(survey.input.shaping_runoff(settings.cell_area(0))),
            || LakeFinder::new(survey, network, ends, earlier, settings),
        );
        let eases = shaping.map(|area| laws.ease(area));
        let great_ease = laws.ease(GREAT_RIVER * settings.cell_area(0));
        let falls = Grid::combine([&survey.ruggedness, &eases], |[ruggedness, ease]| {
            least_grade(ruggedness, ease) * least(ease / great_ease, 1.0) * spacing
        });

        // 0 on a ridge, and toward 1 in a great river.
        let ridge_ease = laws.ease(settings.cell_area(0));
        let sizes = eases.map(|ease| most(1.0 - ease / ridge_ease, 0.0));
        let aims = aims(survey, network, &sizes, &falls, &ends.levels, settings);

        let mut surfaces = ends.levels.clone();
        // The highest land since the lake below. To aim above it would heap a bank on that lake's shore.
        let mut passes = ends.levels.clone();
        for link in network.links().rev() {
            let below = surfaces[link.receiver];
            if lakes.covers(link, below) {
                surfaces[link.cell] = below;
                passes[link.cell] = below;
                continue;
            }
            passes[link.cell] = most(passes[link.receiver], survey.input.heights[link.cell]);

            // A larger river takes longer to reach its aim, which evens out its fall.
            let run = rect.step_length(link.cell, link.receiver);
            let lag = LAG * sizes[link.cell].sqrt() * survey.input.softness(link.cell);
            let rise = (least(aims[link.cell], passes[link.cell]) - below) * run / (run + lag);
            surfaces[link.cell] = below + most(rise, run * falls[link.cell]);
        }

        Self {
            surfaces,
            lakes: lakes.found,
        }
    }
}

/// The heights that the rivers aim at: somewhat under the land's, and falling all the way.
fn aims(
    survey: &Survey,
    network: &Network,
    sizes: &Grid,
    falls: &Grid,
    end_levels: &Grid,
    settings: &Settings,
) -> Grid {
    let input = &survey.input;
    let depth = DEPTH * settings.valley_size as f32;
    let targets = Grid::combine(
        [
            &input.heights,
            &survey.ruggedness,
            &input.exposure,
            &input.hardness,
            sizes,
        ],
        |[height, ruggedness, exposure, hardness, size]| {
            let rugged = ruggedness.clamp(PLAIN, settings.most_rugged());
            height - depth * rugged * exposure / hardness * (size - RIDGE)
        },
    );

    let keeps_lakes = settings.lakes * settings.lakes;
    let fill_share = lerp(FILL_SHARE, 1.0, keeps_lakes);
    let first = falling(&targets, network, falls, end_levels, fill_share);

    // A filled hollow is wide and a cut pass is narrow, so the land would stray on the whole.
    let rise = Grid::combine([&first, &targets], |[aim, target]| aim - target).blurred(RISE_REACH);
    let gain = RISE_GAIN * (1.0 - keeps_lakes);
    let lowered = Grid::combine([&targets, &rise, sizes], |[target, rise, size]| {
        target - gain * rise * size
    });
    falling(&lowered, network, falls, end_levels, fill_share)
}

/// The heights near the targets that fall all the way: `fill_share` of the way from a river that
/// cuts through every pass to one that fills every hollow.
fn falling(
    targets: &Grid,
    network: &Network,
    falls: &Grid,
    end_levels: &Grid,
    fill_share: f32,
) -> Grid {
    let fill = || {
        let mut filled = end_levels.clone();
        for link in network.links().rev() {
            filled[link.cell] = most(targets[link.cell], filled[link.receiver] + falls[link.cell]);
        }
        filled
    };
    let cut = || {
        let mut cut = targets.clone();
        for link in network.links() {
            cut[link.receiver] = least(cut[link.receiver], cut[link.cell] - falls[link.cell]);
        }
        cut
    };
    let (cut, filled) = both(cut, fill);

    Grid::combine([&cut, &filled], |[cut, filled]| {
        lerp(cut, filled, fill_share)
    })
}
