//! Joining the tiles' segments into reaches.

use std::collections::HashMap;

use super::{Destination, Lake, Reach, RiverPoint, short};
use crate::endless::curves::channel::Channels;
use crate::endless::curves::course::{
    Nearest, Outlet, Place, Segment, Vertex, nearest_cell, offset,
};
use crate::endless::curves::pieces::points;
use crate::endless::tiles::{Tile, TileKey};
use crate::endless::world::Rivers;

/// A point is left out where the line passes within this share of the river's width of it, and its
/// surface within this many metres.
const SIDEWAYS: f32 = 0.02;
const UPWARD: f32 = 0.02;

pub(super) struct Streams<'a> {
    rivers: &'a Rivers,
    level: u8,
    corners: [Place; 2],
    stretches: Vec<Stretch>,
}

/// A segment, and the standing water that each of its ends is in.
struct Stretch {
    segment: Segment,
    starts_in: Option<Outlet>,
    ends_in: Option<Outlet>,
}

impl<'a> Streams<'a> {
    pub(super) fn new(rivers: &'a Rivers, level: u8, corners: [Place; 2]) -> Self {
        Self {
            rivers,
            level,
            corners,
            stretches: Vec::new(),
        }
    }

    pub(super) fn add(&mut self, tile: &Tile) {
        let [low, high] = self.corners;
        let is_inside = |vertex: &Vertex| {
            (0..2).all(|axis| (low[axis]..=high[axis]).contains(&vertex.place[axis]))
        };

        for &segment in &tile.streams {
            if is_inside(&segment.from) || is_inside(&segment.to) {
                let starts_in = self.water_at(&segment.from, tile);
                let ends_in = segment.outlet.or(self.water_at(&segment.to, tile));
                self.stretches.push(Stretch {
                    segment,
                    starts_in,
                    ends_in,
                });
            }
        }
    }

    /// The sea or lake whose surface a vertex is part of.
    fn water_at(&self, vertex: &Vertex, near: &Tile) -> Option<Outlet> {
        let cell = nearest_cell(vertex.place, self.rivers.settings.spacing(self.level));
        let look = |tile: &Tile| {
            tile.relief
                .bodies
                .numbered(tile.relief.bodies.numbers[cell])
        };

        // Only its owner is asked, so that all segments with this vertex agree.
        let owner = TileKey::owning(self.level, cell);
        let body = if near.core() == owner.core() {
            look(near)
        } else {
            look(&self.rivers.tile(owner))
        }?;
        (body.is_water() && vertex.surface == body.level).then_some(body.outlet)
    }

    /// Also gives the lakes their outflows.
    pub(super) fn finish(mut self, lakes: &mut [Lake]) -> Vec<Reach> {
        self.stretches
            .sort_by_key(|stretch| stretch.segment.from.id);
        let joined = Joined::new(&self.stretches);

        let mut reaches = Vec::new();
        for first in (0..self.stretches.len()).filter(|&stretch| joined.starts_reach(stretch)) {
            let mut chain = vec![first];
            while let Some(next) = joined
                .next(chain[chain.len() - 1])
                .filter(|&next| !joined.starts_reach(next) && !joined.is_drowned[next])
            {
                chain.push(next);
            }

            let id = joined.id(first);
            let lake = joined
                .lake_above(first)
                .and_then(|lake| lakes.iter_mut().find(|known| known.id == short(lake)));
            if let Some(lake) = lake {
                lake.outflow.get_or_insert(id);
            }

            let segments = chain
                .iter()
                .map(|&stretch| &self.stretches[stretch].segment);
            let into = match joined.destination(chain[chain.len() - 1]) {
                Destination::Lake(id) if lakes.iter().all(|lake| lake.id != id) => {
                    Destination::Beyond
                }
                into => into,
            };
            reaches.push(Reach {
                id,
                points: line(segments, &self.rivers.channels),
                into,
            });
        }
        reaches
    }
}

/// How the stretches follow one another.
struct Joined<'a> {
    stretches: &'a [Stretch],
    /// The stretch that starts at each vertex.
    starting: HashMap<u64, usize>,
    /// Whether a stretch is only the way that the water takes through a lake or the sea.
    is_drowned: Vec<bool>,
    /// How many others that are not drowned end at each stretch's start.
    sources: Vec<u8>,
}

impl<'a> Joined<'a> {
    fn new(stretches: &'a [Stretch]) -> Self {
        let starting = stretches
            .iter()
            .enumerate()
            .map(|(number, stretch)| (stretch.segment.from.id, number));
        let mut joined = Self {
            stretches,
            starting: starting.collect(),
            is_drowned: vec![false; stretches.len()],
            sources: vec![0; stretches.len()],
        };

        for first in 0..stretches.len() {
            joined.drown_from(first);
        }
        for stretch in 0..stretches.len() {
            if let Some(next) = joined.next(stretch).filter(|_| !joined.is_drowned[stretch]) {
                joined.sources[next] = joined.sources[next].saturating_add(1);
            }
        }
        joined
    }

    /// If a stretch starts in standing water, drowns it and those after it for as far as they come
    /// back to that water, past an island or a headland. Nothing leaves the sea.
    fn drown_from(&mut self, first: usize) {
        let Some(water) = self.stretches[first].starts_in else {
            return;
        };
        let level = self.stretches[first].segment.from.surface;

        let mut chain = vec![first];
        let mut last = first;
        while self.stretches[last].ends_in != Some(water) {
            match self
                .next(last)
                .filter(|&next| self.stretches[next].segment.from.surface == level)
            {
                Some(next) => last = next,
                None if water == Outlet::Sea => break,
                None => return,
            }
            chain.push(last);
        }
        for stretch in chain {
            self.is_drowned[stretch] = true;
        }
    }

    fn next(&self, stretch: usize) -> Option<usize> {
        let segment = &self.stretches[stretch].segment;
        self.starting
            .get(&segment.to.id)
            .copied()
            .filter(|_| segment.outlet.is_none())
    }

    fn starts_reach(&self, stretch: usize) -> bool {
        !self.is_drowned[stretch]
            && (self.sources[stretch] != 1 || self.stretches[stretch].starts_in.is_some())
    }

    fn id(&self, stretch: usize) -> u64 {
        short(self.stretches[stretch].segment.from.id)
    }

    fn lake_above(&self, stretch: usize) -> Option<u64> {
        match self.stretches[stretch].starts_in {
            Some(Outlet::Lake(id)) => Some(id),
            _ => None,
        }
    }

    fn destination(&self, mut last: usize) -> Destination {
        loop {
            match (self.stretches[last].ends_in, self.next(last)) {
                (Some(Outlet::Sea), _) => return Destination::Sea,
                (Some(Outlet::Lake(id)), _) => return Destination::Lake(short(id)),
                (Some(Outlet::Outside), _) => return Destination::Mask,
                (None, None) => return Destination::Beyond,
                (None, Some(next)) if self.is_drowned[next] => last = next,
                (None, Some(next)) => return Destination::Reach(self.id(next)),
            }
        }
    }
}

/// The points of the curves that the ground is cut by, less those that a straight line passes.
fn line<'a>(segments: impl Iterator<Item = &'a Segment>, channels: &Channels) -> Vec<RiverPoint> {
    let mut all: Vec<RiverPoint> = Vec::new();
    for segment in segments {
        // Where two segments meet, the lower one's start has the area of both.
        all.pop();
        all.extend(
            points(segment, channels).map(|(place, section)| RiverPoint {
                place,
                surface: section.surface,
                width: 2.0 * section.half_width,
                area: section.area,
            }),
        );
    }

    let mut kept = vec![all[0]];
    let mut start = 0;
    for end in 2..all.len() {
        if !all[start + 1..end]
            .iter()
            .all(|between| is_on_line(between, &all[start], &all[end]))
        {
            start = end - 1;
            kept.push(all[start]);
        }
    }
    kept.push(all[all.len() - 1]);
    kept
}

fn is_on_line(point: &RiverPoint, from: &RiverPoint, to: &RiverPoint) -> bool {
    let nearest = Nearest::new(
        offset(from.place, to.place),
        offset(from.place, point.place),
    );
    let surface = from.surface + (to.surface - from.surface) * nearest.along;
    nearest.distance <= SIDEWAYS * point.width && (surface - point.surface).abs() <= UPWARD
}
