//! From the larger valleys of a lattice to curves.

use hypso_noise::derive_seed;

use super::course::{Outlet, Place, Segment, Vertex, dot, length, moved, offset, unit};
use crate::endless::lattice::filters::lerp;
use crate::endless::lattice::grid::Grid;
use crate::endless::lattice::network::{Link, Network};
use crate::endless::lattice::random::{identity, share};
use crate::endless::laws::gentleness;

/// Where a traced stream ends.
#[derive(Clone, Copy)]
pub(crate) enum Ending {
    /// In standing water or outside the mask, at the cell itself.
    Mouth(Outlet),
    /// In the land's own water, at this place.
    Inlet(Place),
    /// In a river, at this vertex. If that is the river's mouth, it has the river's outlet.
    Junction(Vertex, Option<Outlet>),
}

/// Turns the larger valleys of a network into curves.
pub(crate) struct Tracer<'a> {
    pub network: &'a Network,
    pub surfaces: &'a Grid,
    pub areas: &'a Grid,
    pub spacing: f64,
    /// Tells these vertices from all others in the world.
    pub seed: u64,
    pub makes_trunks: bool,
}

/// How a stream is taken off the lattice's lines.
pub(crate) struct Shaping<'a> {
    /// How far a cell's vertex lies from it, in metres.
    pub nudge: &'a dyn Fn(usize) -> [f32; 2],
    /// How often the corners of a stream that drains so many km² are rounded.
    pub roundings: &'a dyn Fn(f32) -> u32,
    /// The length of the bends to swing such a stream by, if any.
    pub meander: &'a dyn Fn(f32) -> Option<f32>,
}

/// A cell of a traced stream.
struct Stop {
    cell: usize,
    vertex: Vertex,
    /// The stop that it drains into, or how it ends.
    next: Result<usize, Ending>,
    /// Its largest tributary.
    before: Option<usize>,
}

impl Tracer<'_> {
    /// `links` lead from the outlets up, and with each comes every link downstream of it. `ending`
    /// says what lies at a cell that is its own receiver.
    pub(crate) fn trace(
        &self,
        links: impl Iterator<Item = Link>,
        ending: impl Fn(usize) -> Ending,
        shaping: &Shaping<'_>,
    ) -> Vec<Segment> {
        let mut stops = self.stops(links, ending, shaping.nudge);
        round_corners(&mut stops, shaping.roundings);
        set_headings(&mut stops);
        if swing(&mut stops, shaping.meander, self.spacing as f32) {
            set_headings(&mut stops);
        }

        (0..stops.len())
            .filter_map(|stop| segment(&stops, stop, self.makes_trunks))
            .collect()
    }

    fn stops(
        &self,
        links: impl Iterator<Item = Link>,
        ending: impl Fn(usize) -> Ending,
        nudge: impl Fn(usize) -> [f32; 2],
    ) -> Vec<Stop> {
        const NONE: u32 = u32::MAX;
        let mut stop_at = Grid::filled(self.network.rect(), NONE);
        let mut stops: Vec<Stop> = Vec::new();

        for link in links {
            let next = if stop_at[link.receiver] == NONE {
                // Each stream has a last stop of its own, so that it keeps its own area.
                stops.push(self.last_stop(link, ending(link.receiver)));
                stops.len() - 1
            } else {
                stop_at[link.receiver] as usize
            };

            let mut vertex = self.vertex(link.cell);
            vertex.place = moved(vertex.place, nudge(link.cell));
            vertex.area = vertex.area.min(stops[next].vertex.area);
            vertex.surface = vertex.surface.max(stops[next].vertex.surface);

            let is_largest = |other: usize| self.areas[link.cell] > self.areas[stops[other].cell];
            if stops[next].before.is_none_or(is_largest) {
                stops[next].before = Some(stops.len());
            }
            stop_at[link.cell] = stops.len() as u32;
            stops.push(Stop {
                cell: link.cell,
                vertex,
                next: Ok(next),
                before: None,
            });
        }
        stops
    }

    fn last_stop(&self, link: Link, ending: Ending) -> Stop {
        let mouth = Vertex {
            area: self.areas[link.cell],
            is_mouth: true,
            ..self.vertex(link.receiver)
        };
        let vertex = match ending {
            Ending::Junction(vertex, _) => vertex,
            Ending::Mouth(_) => mouth,
            Ending::Inlet(place) => Vertex { place, ..mouth },
        };
        Stop {
            cell: link.receiver,
            vertex,
            next: Err(ending),
            before: None,
        }
    }

    fn vertex(&self, index: usize) -> Vertex {
        let cell = self.network.rect().cell(index);
        Vertex {
            id: identity(self.seed, cell),
            place: cell.map(|x| x as f64 * self.spacing),
            heading: [1.0, 0.0],
            surface: self.surfaces[index],
            area: self.areas[index],
            grade: 0.0,
            is_mouth: false,
        }
    }
}

/// Draws each stop toward those before and after it, which takes out the lattice's steps.
fn round_corners(stops: &mut [Stop], roundings: impl Fn(f32) -> u32) {
    /// The share of the way to each of the two.
    const PULL: f32 = 0.25;

    let wanted: Vec<u32> = stops
        .iter()
        .map(|stop| roundings(stop.vertex.area))
        .collect();
    for done in 0..wanted.iter().copied().max().unwrap_or(0) {
        let places: Vec<Place> = stops.iter().map(|stop| stop.vertex.place).collect();
        for (stop, &wanted) in stops.iter_mut().zip(&wanted) {
            if let (Ok(next), Some(before), true) = (stop.next, stop.before, done < wanted) {
                let own = stop.vertex.place;
                let [down, up] = [next, before].map(|other| offset(own, places[other]));
                stop.vertex.place = moved(own, [0, 1].map(|axis| PULL * (down[axis] + up[axis])));
            }
        }
    }
}

/// Swings gentle rivers from side to side, and returns whether any moved. Their tributaries move
/// with them, less and less upstream, so that none is crossed.
fn swing(stops: &mut [Stop], meander: impl Fn(f32) -> Option<f32>, spacing: f32) -> bool {
    /// How far a river swings, as a share of a bend's length, and at most in cells.
    const SWING: f32 = 0.2;
    const WIDEST: f32 = 0.8;
    /// How much the length and the swing of bends vary.
    const VARIETY: f32 = 0.5;
    /// The share of a stop's move that its tributary's next stop makes.
    const DRAG: f32 = 0.65;

    if stops.iter().all(|stop| meander(stop.vertex.area).is_none()) {
        return false;
    }

    // In bends from the mouth.
    let mut phases = vec![0.0; stops.len()];
    let mut moves = vec![[0.0; 2]; stops.len()];
    for (number, stop) in stops.iter().enumerate() {
        let Ok(next) = stop.next else { continue };
        let vertex = &stop.vertex;
        let Some(bend) = meander(vertex.area).filter(|_| stops[next].before == Some(number)) else {
            moves[number] = moves[next].map(|part: f32| DRAG * part);
            continue;
        };

        let [pace, width] =
            [0, 1].map(|draw| 1.0 + VARIETY * (2.0 * share(derive_seed(vertex.id, draw)) - 1.0));
        let step = length(offset(vertex.place, stops[next].vertex.place));
        phases[number] = phases[next] + pace * step / bend;

        // Two parabolas make a wave.
        let part: f32 = 2.0 * (phases[number] % 1.0) - 1.0;
        let wave = 4.0 * part * (1.0 - part.abs());
        let reach = wave * (SWING * bend * width).min(WIDEST * spacing) * gentleness(vertex.grade);
        moves[number] = [-vertex.heading[1] * reach, vertex.heading[0] * reach];
    }

    for (stop, by) in stops.iter_mut().zip(moves) {
        stop.vertex.place = moved(stop.vertex.place, by);
    }
    true
}

fn set_headings(stops: &mut [Stop]) {
    for stop in 0..stops.len() {
        let Ok(next) = stops[stop].next else { continue };
        let down = stops[next].vertex;
        let up = stops[stops[stop].before.unwrap_or(stop)].vertex;
        let across = offset(up.place, down.place);

        let vertex = &mut stops[stop].vertex;
        vertex.heading = unit(across);
        vertex.grade = (up.surface - down.surface) / length(across).max(1e-3);
    }
}

/// From a stop to the next, if there is one.
fn segment(stops: &[Stop], stop: usize, is_trunk: bool) -> Option<Segment> {
    let from = stops[stop].vertex;
    let next = &stops[stops[stop].next.ok()?];

    let mut to = next.vertex;
    let is_main = next.before == Some(stop) && next.next.is_ok();
    if !is_main {
        to.heading = joining_heading(&from, &to);
    }

    let outlet = match next.next {
        Err(Ending::Mouth(outlet)) => Some(outlet),
        Err(Ending::Inlet(_)) => Some(Outlet::Outside),
        Err(Ending::Junction(_, outlet)) => outlet,
        Ok(_) => None,
    };
    let end_area = if is_main { to.area } else { from.area };
    Some(Segment {
        from,
        to,
        end_area,
        outlet,
        is_delta: false,
        is_trunk,
    })
}

/// A tributary turns downstream as it joins, and the more so the more it is its river's equal.
fn joining_heading(from: &Vertex, to: &Vertex) -> [f32; 2] {
    /// The weight of the river's heading against the tributary's own, for a tiny one and an equal.
    const TURN: [f32; 2] = [0.4, 5.0];

    let own = unit(offset(from.place, to.place));
    if to.is_mouth || dot(own, to.heading) < 0.0 {
        return own;
    }
    let share = from.area / to.area.max(f32::MIN_POSITIVE);
    let weight = lerp(TURN[0], TURN[1], share * share);
    unit([0, 1].map(|axis| own[axis] + weight * to.heading[axis]))
}
