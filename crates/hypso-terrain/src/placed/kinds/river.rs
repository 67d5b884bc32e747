//! Rivers that follow a config's points.

use std::f64::consts::TAU;

use hypso_config::schema::Waypoint;
use hypso_noise::{Noise, derive_seed};

use crate::placed::ground::{Ground, Spot};
use crate::placed::limits::{FAR, GUARDED, Limits, Rim, Shore, flared, least, most, room_at};
use crate::placed::line::{Banks, Course, Span, falling, worn};
use crate::placed::misfit::Misfit;
use crate::placed::patch::{Lanes, PATCH, Patch};
use crate::placed::plane::{Place, moved, rightward};

/// The least that a river falls a metre, on its way over dry land.
const LEAST_FALL: f64 = 2e-4;
/// The length of a meander and how far it swings, in widths.
const MEANDER_LENGTH: f64 = 16.0;
const MEANDER_SWING: f64 = 3.0;
/// The default `width` of the `Rivers` layer.
const WIDTH_OF_ONE_KM2: f64 = 5.0;
/// Water of this depth is a lake, the sea or a river, and no mere line on a map, in metres.
const STANDING: f32 = 0.1;
/// Water that falls less than this from one station to the next is a lake, in metres.
const LEVEL: f64 = 1e-4;
/// Of the largest spurs and hollows in the sides of a gorge, in metres.
const SPUR_WAVELENGTH: f64 = 110.0;

/// As deep as a stream of the `Rivers` layer that is so wide.
pub(crate) fn usual_river_depth(width: f64) -> f64 {
    0.45 * (width / 2.0).sqrt()
}

/// A seed's `number`th draw, from 0 to 1.
fn draw(seed: u64, number: u64) -> f64 {
    (derive_seed(seed, number) >> 32) as f64 / f64::from(u32::MAX)
}

pub(crate) struct RiverPlan {
    /// They are not all in one place, and their fixed heights never rise.
    pub points: Vec<Waypoint>,
    pub width: f64,
    pub depth: f64,
    pub meander: f64,
    /// As rise over run.
    pub bank: f64,
    pub sea_level: Option<f64>,
    pub seed: u64,
}

pub(in crate::placed) struct Channel {
    /// Their bed spans the water and its rims, at the height of those.
    pub banks: Banks,
    pub stations: Vec<Place>,
    pub surfaces: Vec<f32>,
    pub half_width: f32,
    pub depth: f32,
    pub rim: Rim,
    pub sea_level: f32,
    /// In km².
    pub drained_area: f32,
    pub id: u64,
    pub misfit: Option<Misfit>,
    /// The slope of its banks, and what roughens them.
    bank: f32,
    spurs: Box<Noise<2>>,
}

impl RiverPlan {
    /// Between its stations, in metres.
    pub(crate) fn spacing(&self) -> f64 {
        (self.width / 2.0).clamp(3.0, 30.0)
    }

    /// The curve through its points.
    pub(crate) fn direct_course(&self) -> Option<Course> {
        let places: Vec<_> = self.points.iter().map(|point| point.place).collect();
        Course::through(&places, self.spacing())
    }

    pub(in crate::placed) fn survey(&self, ground: &mut dyn Ground, id: u64) -> Option<Channel> {
        let course = self.meandering(self.direct_course()?);
        let half_width = self.width / 2.0;
        let rim = Rim {
            height: (0.25 + 0.15 * self.depth).min(2.0) as f32,
            width: (2.0 + 0.15 * self.width) as f32,
        };

        // It lies under the lower of its two banks, so that it needs no levee on a hillside.
        let spots = ground.along(&course.stations, self.spacing())?;
        let mut lowest: Vec<_> = spots.iter().map(|spot| spot.height).collect();
        let headings = course.headings();
        for side in [-half_width, half_width] {
            let beside = |(&place, &heading)| moved(place, rightward(heading), side);
            let bank: Vec<_> = course.stations.iter().zip(&headings).map(beside).collect();
            for (lowest, height) in lowest.iter_mut().zip(ground.heights(&bank, 0.0)?) {
                *lowest = least(*lowest, height);
            }
        }

        let wanted = spots.iter().zip(lowest).map(|(spot, lowest)| match spot {
            spot if spot.depth > STANDING => spot.top(),
            _ => f64::from(lowest - rim.height),
        });
        let surfaces = self.profile(&course, &spots, &wanted.collect::<Vec<_>>());

        let is_end_fixed = self.points[self.points.len() - 1].height.is_some();
        let rise = spots[spots.len() - 1].top() - spots[0].top().max(surfaces[0]);
        let misfit = Misfit::of_river(rise).filter(|_| !is_end_fixed);

        let tops: Vec<_> = surfaces.iter().map(|s| s + f64::from(rim.height)).collect();
        let before: Vec<_> = spots.iter().map(|spot| spot.height).collect();
        let half_bed = half_width as f32 + rim.width;
        let spurs = Noise::<2>::builder()
            .seed(self.seed)
            .wavelength(SPUR_WAVELENGTH)
            .octaves(5)
            .persistence(0.42)
            .build()
            .expect("its parameters are fixed");
        Some(Channel {
            banks: Banks::new(&course, &tops, &before, half_bed, self.bank as f32),
            stations: course.stations,
            surfaces: surfaces.iter().map(|&surface| surface as f32).collect(),
            half_width: half_width as f32,
            depth: self.depth as f32,
            rim,
            sea_level: self.sea_level.map_or(-FAR, |level| level as f32),
            drained_area: libm::pow(self.width / WIDTH_OF_ONE_KM2, 8.0 / 3.0) as f32,
            id,
            misfit,
            bank: self.bank as f32,
            spurs: Box::new(spurs),
        })
    }

    fn profile(&self, course: &Course, spots: &[Spot], wanted: &[f64]) -> Vec<f64> {
        let last = spots.len() - 1;
        let is_standing = |station: usize| spots[station].depth > STANDING;
        let is_level = |station: usize| {
            let step = (wanted[station] - wanted[station + 1]).abs();
            is_standing(station) && is_standing(station + 1) && step < LEVEL
        };
        let fall = |station: usize| {
            let step = course.distances[station + 1] - course.distances[station];
            LEAST_FALL * step * f64::from(!is_standing(station + 1))
        };
        let falls: Vec<_> = (0..last).map(fall).collect();

        let mut fixed = vec![None; spots.len()];
        for (point, &knot) in self.points.iter().zip(&course.knots) {
            fixed[knot] = point.height.or(fixed[knot]);
        }

        // It must still be high enough for what lies ahead: a fixed height, or a lake or the water
        // that it ends in, unless that is above its source.
        let mut low = self.sea_level.unwrap_or(Span::ANY.low);
        if is_standing(last) && wanted[last] <= wanted[0] {
            low = wanted[last];
        }
        let mut spans = vec![Span::ANY; spots.len()];
        for station in (0..=last).rev() {
            low += falls.get(station).unwrap_or(&0.0);
            if station < last && is_level(station) && wanted[station] <= wanted[0] {
                low = low.max(wanted[station]);
            }
            low = fixed[station].unwrap_or(low);
            spans[station] = fixed[station].map_or(Span::at_least(low), Span::exactly);
        }

        // It leaves a lake at that lake's level.
        for station in (0..=last).take_while(|&station| is_standing(station)) {
            if fixed[station].is_none() {
                spans[station].low = spans[station].low.max(wanted[station].min(wanted[0]));
            }
        }

        // So it does one that it passes through: the lake's sill is not worn down.
        let unworn = falling(wanted, &falls, &spans);
        for station in (0..last).filter(|&station| is_standing(station)) {
            spans[station].low = unworn[station];
            if !is_standing(station + 1) {
                let sill = &mut spans[station + 1];
                sill.low = sill
                    .low
                    .max(sill.high.min(unworn[station] - falls[station]));
            }
        }
        worn(falling(wanted, &falls, &spans), &course.distances, &spans)
    }

    /// Swung from side to side, but still through its points.
    fn meandering(&self, course: Course) -> Course {
        /// Three waves never seem to repeat: each one's length and swing, as shares of the usual.
        const WAVES: [[f64; 2]; 3] = [[1.0, 0.55], [1.62, 0.5], [3.3, 0.55]];

        if self.meander == 0.0 {
            return course;
        }
        let length = (MEANDER_LENGTH * self.width).max(MEANDER_LENGTH * self.spacing());
        let swing = |distance: f64| -> f64 {
            let wave = |(number, [stretch, share]): (u64, [f64; 2])| {
                share * libm::sin(TAU * (distance / (stretch * length) + draw(self.seed, number)))
            };
            (0..).zip(WAVES).map(wave).sum()
        };

        let headings = course.headings();
        let mut stations = course.stations.clone();
        for &[first, last] in course.knots.array_windows() {
            for station in first + 1..last {
                let distance = course.distances[station];
                let to_point =
                    (distance - course.distances[first]).min(course.distances[last] - distance);
                let t = (2.0 * to_point / length).min(1.0);

                let reach = self.meander * length * MEANDER_SWING / MEANDER_LENGTH;
                let aside = reach * swing(distance) * t * t * (3.0 - 2.0 * t);
                stations[station] = moved(stations[station], rightward(headings[station]), aside);
            }
        }

        // Drawn again, since its bends now need more stations.
        match Course::through(&stations, self.spacing()) {
            Some(mut bent) => {
                bent.knots = course.knots.iter().map(|&knot| bent.knots[knot]).collect();
                bent
            }
            None => course,
        }
    }
}

impl Channel {
    pub(in crate::placed) fn shore(&self, pieces: &[u32], patch: &Patch) -> Shore {
        let line = &self.banks.line;
        let feet = line.feet(pieces, patch);

        let mut surface = [0.0; PATCH];
        for lane in patch.lanes() {
            surface[lane] = line.height(&feet, lane) - self.rim.height;
        }
        Shore {
            outside: feet.distances.map(|distance| distance - self.half_width),
            surface,
            rim: self.rim,
        }
    }

    pub(in crate::placed) fn shape(
        &self,
        pieces: &[u32],
        patch: &Patch,
        shore: &Shore,
        limits: &Limits,
        heights: &mut Lanes,
    ) {
        let Some((banked, _)) = self.banks.shape(pieces, patch, heights, &mut [FAR; PATCH]) else {
            return;
        };

        for lane in patch.lanes() {
            let (ground, outside) = (heights[lane], shore.outside[lane]);
            let surface = shore.surface[lane];

            let out = 1.0 + outside / self.half_width;
            let wanted = match outside {
                ..0.0 => surface - self.depth * (1.0 - out * out),
                _ if outside < self.rim.width => surface + self.rim.lip(outside),
                _ => self.roughened(banked[lane], ground, outside, patch.place(lane)),
            };

            // In other water it only cuts. Its own channel may cut through that water's rim.
            let in_sea = room_at(surface - self.sea_level);
            let room = least(limits.natural[lane], limits.room[lane]);
            let room = least(room, if ground < self.sea_level { in_sea } else { FAR });
            let floor = limits.floor[lane] - self.breach(outside);
            heights[lane] = least(most(wanted, least(ground, floor)), ground + room);
        }
    }

    /// A bank with spurs and hollows, which lie between the rim and the `ground` that was there.
    fn roughened(&self, bank: f32, ground: f32, outside: f32, place: Place) -> f32 {
        let moved = (bank - ground).abs();
        if moved == 0.0 {
            return bank;
        }

        // Further out, the nearest piece of the river may not have been looked at.
        let risen = self.bank * least(outside - self.rim.width, GUARDED);
        let bump = (1.7 * self.spurs.sample(place)).clamp(-1.0, 1.0);
        bank + bump * moved * (risen / (moved + risen))
    }

    /// How far it may cut under the rim of other water: without bound in its own.
    fn breach(&self, outside: f32) -> f32 {
        flared(self.rim.width - outside, 1.0, self.rim.width)
    }
}
