//! Moving one grid toward the shape that its rivers would give it.

use std::f32::consts::SQRT_2;

use hypso_noise::{Grid, Noise, derive_seed};

use crate::drainage::Drainage;
use crate::{Map, Settings};

/// The share of the way to its steady height that a cell moves in one pass.
const RELAXATION: f32 = 0.45;
/// The finest level that is steered. Finer ones move too little ground to stray.
const LAST_STEERED: usize = 4;

/// Coarse grids are cheap and settle the large valleys; fine ones only add detail.
pub(crate) fn passes(level: usize) -> usize {
    [20, 14, 10, 6, 4, 3, 3].get(level).copied().unwrap_or(2)
}

/// The sizes of this landscape, from which the rates follow.
pub(crate) struct Scales {
    lowest: f32,
    relief: f32,
    border_median: f32,
    /// The drained area at which a hillside becomes a channel.
    pub channel_area: f32,
    /// Of a small river.
    pub bed_depth: f32,
    /// The slope of a channel's head under an uplift of 1.
    head_slope: f32,
    /// How steep the input is round each place. Hillsides get about that slope, so plains stay plains.
    ruggedness: Map,
}

impl Scales {
    pub(crate) fn measure(ground: &Map, spacing: f32, settings: &Settings) -> Self {
        let side = ground.side();
        let dry = |x: usize, y: usize| {
            ground
                .at(x.min(side - 1), y.min(side - 1))
                .max(settings.sea())
        };
        let heights = || (0..side * side).map(|cell| dry(cell % side, cell / side));
        let lowest = heights().fold(f32::MAX, f32::min);
        let relief = (heights().fold(f32::MIN, f32::max) - lowest).max(1e-3);
        let mut border: Vec<f32> = ground.border().map(|(x, y)| dry(x, y)).collect();
        border.sort_by(f32::total_cmp);
        let slopes = Map::from_fn(side, |x, y| {
            let (east, south) = (
                dry(x + 1, y) - dry(x.saturating_sub(1), y),
                dry(x, y + 1) - dry(x, y.saturating_sub(1)),
            );
            (east * east + south * south).sqrt() / (2.0 * spacing)
        });
        let head = settings.valley_size * 0.34;
        Self {
            lowest,
            relief,
            border_median: border[border.len() / 2],
            channel_area: head * head,
            bed_depth: 0.002 * settings.valley_size.min(2.0 * relief).min(1500.0),
            head_slope: 5.0 * relief / (spacing * side as f32),
            ruggedness: slopes.blurred(0.5 * settings.valley_size / spacing),
        }
    }
}

/// One grid of the land as it erodes.
pub(crate) struct Land {
    heights: Map,
    /// The input's shape, to steer toward.
    target: Map,
    exposure: Option<Map>,
    /// How fast each place rises: the steeper its rivers must be to keep up.
    uplift: Map,
    /// How steep each place's rock lets a hillside stand, about 1.
    hardness: Map,
    ruggedness: Map,
    /// Water leaves over the parts of the border that are no higher.
    outlet_height: f32,
    level: usize,
    spacing: f32,
    seed: u64,
}

/// Noise over the whole grid whose largest cells are `wavelength` samples wide.
fn noise(side: usize, seed: u64, wavelength: f64, octaves: u32) -> Map {
    let noise = Noise::builder()
        .seed(seed)
        .wavelength(wavelength)
        .octaves(octaves)
        .persistence(0.75)
        .build();
    let mut values = vec![0.0; side * side];
    noise
        .expect("the parameters are in range")
        .sample_grid(&Grid::new([side; 2]), &mut values);
    Map::new(side, values)
}

impl Land {
    /// Starts from the coarser grid, or from the target if there is none.
    pub(crate) fn new(
        coarser: Option<Self>,
        target: Map,
        exposure: Option<Map>,
        level: usize,
        spacing: f32,
        scales: &Scales,
        settings: &Settings,
    ) -> Self {
        let (side, seed) = (target.side(), derive_seed(settings.seed, level as u64));
        let (heights, uplift) = match coarser {
            Some(coarser) => (
                coarser.refined(&target, seed, settings),
                coarser.uplift.resized(side),
            ),
            None => {
                let mut uplift = target.clone().blurred(0.5 * settings.valley_size / spacing);
                uplift.update(|_, _, height| {
                    let share = ((height - scales.lowest) / scales.relief).clamp(0.1, 1.0);
                    share * share.sqrt()
                });
                (target.clone(), uplift)
            }
        };
        // The same rock at every level, with finer grain on finer grids.
        let mut hardness = noise(
            side,
            derive_seed(settings.seed, u64::MAX),
            f64::from(2 << level),
            level as u32 + 1,
        );
        hardness.update(|_, _, noise| (1.0 + 1.4 * noise).max(0.3));
        let ruggedness = scales.ruggedness.resized(side);
        // A coarse grid may miss every low part of the border, and water must leave somewhere.
        let lowest = target
            .border()
            .map(|(x, y)| target.at(x, y))
            .fold(f32::MAX, f32::min);
        let outlet_height = lowest.max(scales.border_median);
        let mut land = Self {
            heights,
            target,
            exposure,
            uplift,
            hardness,
            ruggedness,
            outlet_height,
            level,
            spacing,
            seed,
        };
        land.hold(settings);
        land
    }

    /// The heights on a grid twice as fine. A warp bends the valleys off the coarse grid's lines, and some of the
    /// input's own detail gives small streams somewhere to start.
    fn refined(&self, target: &Map, seed: u64, settings: &Settings) -> Map {
        let (side, smooth) = (target.side(), target.smoothed());
        let [east, south] = [1, 2].map(|part| noise(side, derive_seed(seed, part), 5.0, 1));
        Map::from_fn(side, |x, y| {
            let coarse = |i: usize, push: &Map| i as f64 / 2.0 + f64::from(push.at(x, y));
            let height = self.heights.cubic(coarse(x, &east), coarse(y, &south));
            (height + 1.5 * (target.at(x, y) - smooth.at(x, y))).max(settings.sea())
        })
    }

    fn is_outlet(&self, x: usize, y: usize, settings: &Settings) -> bool {
        let height = self.target.at(x, y);
        height <= settings.sea() || (self.target.is_border(x, y) && height <= self.outlet_height)
    }

    /// Returns outlets and protected ground to the input's heights. The sea is held at its surface.
    fn hold(&mut self, settings: &Settings) {
        let mut heights = std::mem::replace(&mut self.heights, Map::new(3, vec![0.0; 9]));
        heights.update(|x, y, height| {
            let held = if self.is_outlet(x, y, settings) {
                1.0
            } else {
                self.protection(y * self.target.side() + x)
            };
            height * (1.0 - held) + self.target.at(x, y).max(settings.sea()) * held
        });
        self.heights = heights;
    }

    /// It compounds over the passes, so only what is nearly unexposed is held at all firmly.
    fn protection(&self, cell: usize) -> f32 {
        let covered = self
            .exposure
            .as_ref()
            .map_or(0.0, |exposure| 1.0 - exposure.values[cell].clamp(0.0, 1.0));
        (covered * covered) * (covered * covered)
    }

    /// The heights, the target and the ruggedness. The rest is freed.
    pub(crate) fn into_parts(self) -> (Map, Map, Map) {
        (self.heights, self.target, self.ruggedness)
    }

    /// One pass. Returns the drainage that it followed.
    pub(crate) fn carve(
        &mut self,
        scales: &Scales,
        settings: &Settings,
        go_on: &dyn Fn() -> bool,
    ) -> Option<Drainage> {
        let mut drainage =
            Drainage::flood(&self.heights, |x, y| self.is_outlet(x, y, settings), go_on)?;
        drainage.wander(&self.heights, self.seed);
        drainage.order_by_rows();
        let areas = drainage.areas(self.spacing);
        let mut steady = self.rises(&areas, &drainage, scales, settings);
        for link in drainage.links() {
            // Ground that has already climbed above the input climbs less, which keeps the input's valleys open.
            let below = steady.values[link.receiver];
            let eagerness = (1.0 + (self.target.values[link.cell] - below) * (5.0 / scales.relief))
                .clamp(0.58, 1.35);
            let height = below + steady.values[link.cell] * link.length * eagerness;
            let held = self.protection(link.cell);
            steady.values[link.cell] = height * (1.0 - held) + self.target.values[link.cell] * held;
        }
        self.slump(&mut steady, settings);
        steady.update_with(&self.heights, |steady, height| {
            height + RELAXATION * (steady - height)
        });

        // Soil creeps, which rounds off the grid's own angles. Channels keep themselves clear of it.
        let hillside_area = 40.0 * self.spacing * self.spacing;
        self.heights = Map::combine(
            [&steady, &steady.smoothed(), &areas],
            |[height, smooth, area]| {
                height + (smooth - height) * (0.12 * hillside_area / (hillside_area + area))
            },
        );
        drop((steady, areas));
        self.hold(settings);
        if self.level <= LAST_STEERED {
            self.steer(scales, settings);
        }
        Some(drainage)
    }

    /// For each cell, how far above its receiver it would come to lie, over one spacing. An outlet has its own height.
    fn rises(&self, areas: &Map, drainage: &Drainage, scales: &Scales, settings: &Settings) -> Map {
        let (
            &Scales {
                channel_area,
                head_slope,
                ..
            },
            talus,
            spacing,
        ) = (scales, settings.talus, self.spacing);
        let mut rises = Map::combine(
            [areas, &self.uplift, &self.ruggedness, &self.hardness],
            move |[area, uplift, rugged, hard]| {
                // Square roots are exact on every system, so the exponents are eighths: 3/8 for rivers, 3/4 for hillsides.
                let smallness = channel_area / (channel_area + area);
                let hillside = (smallness * smallness.sqrt()).sqrt();
                let slope =
                    (head_slope * uplift * hillside.sqrt() + 0.8 * rugged * hillside) / talus;
                // Levels off smoothly at the talus slope.
                slope / (1.0 + (slope * slope) * (slope * slope)).sqrt().sqrt()
                    * talus
                    * hard
                    * spacing
            },
        );
        rises.update(|x, y, rise| {
            if drainage.is_outlet(x, y) {
                self.heights.at(x, y)
            } else {
                rise
            }
        });
        rises
    }

    /// Two basins reach their divide at different heights. The cliff between them slumps, and the divide moves.
    fn slump(&self, heights: &mut Map, settings: &Settings) {
        let (side, steepest) = (heights.side(), 1.15 * settings.talus * self.spacing);
        let lower =
            |height: &mut f32, limit: f32| *height = if limit < *height { limit } else { *height };
        let (downward, upward) = (
            (1..side).map(|row| (row, row - 1)),
            (1..side).rev().map(|row| (row - 1, row)),
        );
        for (row, from) in downward.chain(upward) {
            let eastward = row > from;
            let cells = |row: usize| row * side..(row + 1) * side;
            let hardness = &self.hardness.values[cells(row)];
            let [row, from] = heights
                .values
                .get_disjoint_mut([cells(row), cells(from)])
                .expect("they are different rows");
            for ((height, hard), from) in
                row[1..].iter_mut().zip(&hardness[1..]).zip(from.windows(3))
            {
                lower(height, from[1] + steepest * hard);
                lower(
                    height,
                    if from[0] < from[2] { from[0] } else { from[2] } + SQRT_2 * steepest * hard,
                );
            }
            // Eastward on the way down, and westward on the way up.
            let along = |limit: f32, (height, hard): (&mut f32, &f32)| {
                lower(height, limit + steepest * hard);
                *height
            };
            let row = row.iter_mut().zip(hardness);
            _ = if eastward {
                row.fold(f32::MAX, along)
            } else {
                row.rfold(f32::MAX, along)
            };
        }
    }

    /// Raises the uplift where the land lies below the input, and lowers it where it lies above.
    fn steer(&mut self, scales: &Scales, settings: &Settings) {
        // The error is blurred so widely that a coarse grid of it serves.
        let deviation = 0.8 * settings.valley_size / self.spacing;
        let cells = self.target.side() - 1;
        let step = 1
            << (deviation as usize / 4)
                .max(1)
                .ilog2()
                .min(cells.trailing_zeros())
                .min((cells / 2).ilog2());
        let error = Map::from_fn(cells / step + 1, |x, y| {
            self.target.at(x * step, y * step).max(settings.sea())
                - self.heights.at(x * step, y * step)
        });
        let error = error.blurred(deviation / step as f32);
        self.uplift.update(|x, y, uplift| {
            let error = error.linear(x as f64 / step as f64, y as f64 / step as f64);
            let push = (error / (0.5 * scales.relief)).clamp(-1.0, 1.0);
            (uplift * (2.0 + push) / (2.0 - push)).clamp(0.08, 3.6)
        });
    }
}
