//! Placed lakes and rivers in one network with those of the `Rivers` layer.
//!
//! `inlets` lets that layer's streams end in them. This file adds them to its lines and outlines.

mod clip;
mod inlets;

use std::collections::BTreeSet;
use std::sync::Arc;

use hypso_erosion::endless::{Destination, Lake, Reach, RiverPoint, Waters};
use hypso_noise::derive_seed;

use super::kinds::{Basin, Channel};
use super::plane::{Bounds, Place, apart};
use super::thing::{Kind, Thing};
use crate::math::geometry::{distance_to_line, encloses};
pub(crate) use inlets::inlets;

/// Where a place on a river lies.
#[derive(Clone, Copy, PartialEq)]
enum Zone {
    Land,
    /// In the placed lake with this identity.
    Lake(u64),
    Beyond,
}

/// A station of one of the placed rivers.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Junction {
    river: usize,
    station: usize,
}

struct Network<'a> {
    bounds: Bounds,
    lakes: Vec<&'a Basin>,
    rivers: Vec<&'a Channel>,
    /// Where a reach of a placed river must start, since another joins it.
    junctions: BTreeSet<Junction>,
}

/// Adds the placed water between two corners to the `waters` of that rectangle.
pub(crate) fn add_waters(things: &[Arc<Thing>], corners: [Place; 2], waters: &mut Waters) {
    let mut network = Network {
        bounds: Bounds::around(corners),
        lakes: Vec::new(),
        rivers: Vec::new(),
        junctions: BTreeSet::new(),
    };
    for thing in things {
        match &thing.0 {
            Kind::Lake(lake) => network.lakes.push(lake),
            Kind::River(river) => network.rivers.push(river),
            Kind::Road(_) | Kind::Site(_) => {}
        }
    }
    if network.lakes.is_empty() && network.rivers.is_empty() {
        return;
    }

    let mut reaches = std::mem::take(&mut waters.reaches);
    let streams: Vec<_> = reaches
        .iter()
        .filter(|reach| reach.into != Destination::Mask)
        .cloned()
        .collect();
    for reach in &mut reaches {
        if reach.into == Destination::Mask {
            network.join(reach, network.rivers.len());
        }
    }

    // A river joins only those before it, so each one's junctions are known by its turn.
    let mut placed = Vec::new();
    for river in (0..network.rivers.len()).rev() {
        placed.extend(network.reaches_of(river, &streams, &waters.lakes));
    }

    waters.lakes.extend(network.outlines());
    keep_on_land(reaches, |place| network.zone(place), waters);
    keep_on_land(placed, |place| network.zone_within_bounds(place), waters);
    waters.lakes.sort_by_key(|lake| lake.id);
    waters.reaches.sort_by_key(|reach| reach.id);
}

/// An identity from another, that a JSON number holds exactly.
fn identity(of: u64, part: usize) -> u64 {
    derive_seed(of, part as u64) >> (u64::BITS - f64::MANTISSA_DIGITS)
}

fn mouth(reach: &Reach) -> RiverPoint {
    reach.points[reach.points.len() - 1]
}

impl Network<'_> {
    fn outlines(&self) -> impl Iterator<Item = Lake> {
        self.lakes.iter().filter_map(|lake| {
            let mut shore = clip::outline_within(&lake.outline, &self.bounds);
            shore.reverse();
            (shore.len() > 3).then(|| Lake::new(identity(lake.id, 0), lake.level, shore))
        })
    }

    fn zone(&self, place: Place) -> Zone {
        let covers =
            |lake: &&&Basin| lake.line.bounds.contains(place) && encloses(&lake.outline, place);
        let lake = self.lakes.iter().rev().find(covers);
        lake.map_or(Zone::Land, |lake| Zone::Lake(identity(lake.id, 0)))
    }

    fn zone_within_bounds(&self, place: Place) -> Zone {
        if self.bounds.contains(place) {
            self.zone(place)
        } else {
            Zone::Beyond
        }
    }

    /// Leads a reach into one of the first so many placed rivers, if it ends in one.
    fn join(&mut self, reach: &mut Reach, rivers: usize) {
        let mut end = mouth(reach);
        let [x, z] = end.place;
        let is_in = |river: &&Channel| {
            river.banks.line.bounds.contains(end.place)
                && distance_to_line(&river.stations, x, z) <= f64::from(river.half_width)
        };
        let Some(number) = self.rivers[..rivers].iter().position(is_in) else {
            return;
        };

        // Not its last station, from which no reach starts.
        let river = self.rivers[number];
        let distance = |station: &usize| apart(river.stations[*station], end.place);
        let stations = 0..river.stations.len() - 1;
        let station = stations.min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let station = station.expect("a river has two stations");

        end.place = river.stations[station];
        end.surface = end.surface.min(river.surfaces[station]);
        reach.points.push(end);
        reach.into = Destination::Reach(identity(river.id, station));
        self.junctions.insert(Junction {
            river: number,
            station,
        });
    }

    /// The whole of a placed river, from junction to junction.
    fn reaches_of(&mut self, number: usize, others: &[Reach], lakes: &[Lake]) -> Vec<Reach> {
        let river = self.rivers[number];
        let point = |station: usize| {
            let (place, surface) = (river.stations[station], river.surfaces[station]);
            RiverPoint::new(place, surface, 2.0 * river.half_width, river.drained_area)
        };

        let junctions = self.junctions.iter().filter(|at| at.river == number);
        let mut cuts = vec![0];
        cuts.extend(junctions.map(|junction| junction.station));
        cuts.push(river.stations.len() - 1);
        cuts.dedup();

        let reach = |&[first, last]: &[usize; 2]| {
            let next = Destination::Reach(identity(river.id, last));
            let points = (first..=last).map(point).collect();
            Reach::new(identity(river.id, first), points, next)
        };
        let mut reaches: Vec<_> = cuts.array_windows().map(reach).collect();

        let last = reaches.last_mut().expect("a river has two stations");
        last.into = natural_water(mouth(last), river.sea_level, others, lakes);
        self.join(last, number);
        reaches
    }
}

/// Adds the stretches of some reaches that lie on land.
fn keep_on_land(reaches: Vec<Reach>, zone: impl Fn(Place) -> Zone, waters: &mut Waters) {
    for reach in reaches {
        let stretches = clip::by_zone(&reach.points, &zone);
        let zones: Vec<_> = stretches.iter().map(|stretch| stretch.zone).collect();

        for (number, stretch) in stretches.into_iter().enumerate() {
            if stretch.zone != Zone::Land {
                continue;
            }

            let id = match stretch.first {
                0 => reach.id,
                first => identity(reach.id, first),
            };
            let into = match zones.get(number + 1) {
                Some(&Zone::Lake(lake)) => Destination::Lake(lake),
                Some(_) => Destination::Beyond,
                None => reach.into,
            };
            waters.reaches.push(Reach::new(id, stretch.points, into));

            if let Some(&Zone::Lake(source)) = zones[..number].last()
                && let Some(lake) = waters.lakes.iter_mut().find(|lake| lake.id == source)
            {
                lake.outflow = Some(id);
            }
        }
    }
}

/// The water that a placed river ends in, of all that was not placed.
fn natural_water(
    end: RiverPoint,
    sea_level: f32,
    reaches: &[Reach],
    lakes: &[Lake],
) -> Destination {
    let [x, z] = end.place;
    let covers = |lake: &&Lake| {
        lake.polygons
            .iter()
            .any(|rings| encloses(&rings[0], end.place))
    };
    let passes = |reach: &&Reach| {
        let line: Vec<_> = reach.points.iter().map(|point| point.place).collect();
        distance_to_line(&line, x, z) <= f64::from(end.width + mouth(reach).width) / 2.0
    };

    if let Some(lake) = lakes.iter().find(covers) {
        Destination::Lake(lake.id)
    } else if end.surface <= sea_level {
        Destination::Sea
    } else {
        let onward = |reach: &Reach| Destination::Reach(reach.id);
        reaches
            .iter()
            .find(passes)
            .map_or(Destination::Ground, onward)
    }
}
