//! Where a lake's shore lies.
//!
//! A circle is drawn out along hollows, pushed back by spurs and frayed by noise, with its area
//! kept. Then it moves to the land's own contour where that is near. All lengths are in radii.

use std::f64::consts::PI;

use hypso_noise::Noise;

use super::LakePlan;
use super::chart::Chart;
use crate::placed::ground::Ground;
use crate::placed::line::Course;
use crate::placed::plane::{Place, apart, between, dot, heading, moved};

/// Half the chart's width: where `bays` is 0, and how much more where it is 1.
const SPANS: [f64; 2] = [1.2, 1.05];
/// The land within this distance of the middle is the lake's own.
const NEAR: f64 = 1.3;
/// How much the land's shapes count, and how much noise does.
const LAND: f64 = 0.7;
const NOISE: f64 = 2.2;
const NOISE_WAVELENGTH: f64 = 1.5;
/// Where `bays` is 1, they stretch the circle by at most (1 + this) / (1 - this).
const STRETCH: f64 = 0.5;
/// Shapes and slopes that are much less than this count for nothing.
const FLAT: f64 = 0.01;
/// How far the contour may draw the shore where `bays` is 1, and how firmly it does.
const PLAY: f64 = 0.3;
const GRIP: f64 = 5.0;
/// Of the ground before its slope is read, of the shore so that it has no thin hooks, and of the
/// finished line.
const SLOPE_BLURS: usize = 48;
const SHORE_BLURS: usize = 3;
const SMOOTHINGS: usize = 3;

impl LakePlan {
    /// The shore as a clockwise loop, and the water's level.
    pub(super) fn outline(&self, ground: &mut dyn Ground) -> Option<(Course, f64)> {
        let span = SPANS[0] + SPANS[1] * self.bays;
        let chart = Chart::new(span);
        let places: Vec<_> = chart.places().map(|place| self.in_metres(place)).collect();
        let metres = ground.heights(&places, self.radius * chart.spacing())?;
        let heights = chart.with(|cell, _| f64::from(metres[cell]) / self.radius);

        let beyond = self.beyond_shore(&heights.blurred(2), span);
        let level = self.level.unwrap_or_else(|| lower_ground(&metres, &beyond));
        let beyond = self.drawn_to_contour(&beyond, &heights, level / self.radius);

        let mut corners = beyond.blurred(SHORE_BLURS).contour();
        for _ in 0..SMOOTHINGS {
            corners = smoothed(&corners);
        }
        corners.push(corners[0]);

        let corners: Vec<_> = corners.iter().map(|&at| self.in_metres(at)).collect();
        Some((Course::through(&corners, self.radius)?, level))
    }

    fn in_metres(&self, place: Place) -> Place {
        moved(self.center, place, self.radius)
    }

    /// About how far each place lies outside the shore, whatever the level.
    fn beyond_shore(&self, heights: &Chart, span: f64) -> Chart {
        let (relief, bowl) = relief(heights);
        let usual = near_mean(&relief, |value, _| value * value).sqrt() + FLAT;
        // A basin that is there needs no bays made up for it.
        let noise_share = NOISE * usual / (usual + 0.5 * bowl.max(0.0));

        // It is read at the lake's own place, so that two lakes of one seed differ.
        let noise = Noise::<2>::builder()
            .seed(self.seed)
            .wavelength(NOISE_WAVELENGTH)
            .octaves(5)
            .build()
            .expect("its parameters are fixed");

        let distances = relief.with(|cell, place| {
            let wobble = noise.sample(moved(place, self.center, 1.0 / self.radius));
            let push = LAND * relief.values[cell] / (usual + 0.2 * bowl.max(0.0))
                + noise_share * f64::from(wobble);
            let push = STRETCH * self.bays * push / (1.0 + push * push).sqrt();

            let distance = apart([0.0; 2], place);
            let off_border = libm::pow(distance / span, 12.0);
            distance * (1.0 + push) / (1.0 - push) + off_border
        });

        let cells = PI / (distances.spacing() * distances.spacing());
        let mut sorted = distances.values.clone();
        let (_, &mut shore, _) = sorted.select_nth_unstable_by(cells as usize, f64::total_cmp);
        distances.with(|cell, _| distances.values[cell] / shore - 1.0)
    }

    /// With the shore moved toward ground that is at the level, which moves least earth.
    fn drawn_to_contour(&self, beyond: &Chart, heights: &Chart, level: f64) -> Chart {
        let smooth = heights.blurred(SLOPE_BLURS);
        let rises = smooth.with(|cell, at| dot(smooth.gradient(cell), heading([0.0; 2], at)));
        let usual = near_mean(&rises, |rise, _| rise * rise).sqrt() + FLAT;
        let play = PLAY * self.bays;

        beyond.with(|cell, _| {
            // Within -1..1 where the contour is in reach.
            let gap = (heights.values[cell] - level) / (usual * play + 1e-9);
            let pull = (GRIP * gap).clamp(-1.0, 1.0) / (1.0 + (gap * gap) * (gap * gap));
            let outward = (2.0 * rises.values[cell] / usual).clamp(-1.0, 1.0);
            beyond.values[cell] + play * pull * outward
        })
    }
}

/// The ground without its mean, its tilt and its bowl, which would only move or scale a lake.
/// Also how far that bowl rises in one radius.
fn relief(heights: &Chart) -> (Chart, f64) {
    let mean_square = near_mean(heights, |_, place| dot(place, place));
    let trends: [&dyn Fn(Place) -> f64; 4] =
        [&|_| 1.0, &|[east, _]| east, &|[_, south]| south, &|place| {
            dot(place, place).min(NEAR * NEAR) - mean_square
        }];

    let mut relief = heights.clone();
    let mut amount = 0.0;
    for trend in trends {
        let shared = near_mean(&relief, |value, place| value * trend(place));
        amount = shared / near_mean(&relief, |_, place| trend(place) * trend(place));
        relief = relief.with(|cell, place| relief.values[cell] - amount * trend(place));
    }
    (relief, amount)
}

/// Of a function of each value and its place, over the lake's own land.
fn near_mean(chart: &Chart, of: impl Fn(f64, Place) -> f64) -> f64 {
    let (mut sum, mut count) = (0.0, 0.0);
    for (place, &value) in chart.places().zip(&chart.values) {
        if dot(place, place) < NEAR * NEAR {
            sum += of(value, place);
            count += 1.0;
        }
    }
    sum / count
}

/// The height that a fifth of the ground along the shore lies under.
fn lower_ground(metres: &[f32], beyond: &Chart) -> f64 {
    const SHORE_WIDTH: f64 = 0.1;

    let cells = metres.iter().zip(&beyond.values);
    let on_shore = cells.filter(|(_, beyond)| beyond.abs() < SHORE_WIDTH);
    let mut sorted: Vec<_> = on_shore.map(|(&height, _)| height).collect();
    sorted.sort_by(f32::total_cmp);
    sorted[sorted.len() / 5].into()
}

fn smoothed(ring: &[Place]) -> Vec<Place> {
    let at = |index: usize| ring[index % ring.len()];
    let smooth = |index: usize| between(at(index + 1), between(at(index), at(index + 2), 0.5), 0.5);
    (0..ring.len()).map(smooth).collect()
}
