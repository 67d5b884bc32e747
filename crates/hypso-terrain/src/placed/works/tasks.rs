//! What can be asked of placed things, over one patch.

use hypso_erosion::DRY;
use hypso_erosion::endless::BROAD_SAMPLES;

use super::{Near, Works};
use crate::math::bounded;
use crate::placed::limits::{
    FAR, GUARDED, Limits, Shore, eased, flared, least, most, room_at, share,
};
use crate::placed::patch::{Lanes, PATCH, Part, Patch};
use crate::placed::thing::{Kind, Thing};

/// How far from its rim placed water holds later layers back, and the slope that they may give
/// its banks. Both are as for the `Rivers` layer.
const HELD: f32 = 150.0;
const HELD_SLOPE: f32 = 0.4;
/// Beside water its depth falls at least this steeply, so that low ground stays dry.
const SHORE_SLOPE: f32 = 0.1;
/// Half the width of a river that is drawn wider than it is, in samples. It leaves no gap.
const HALF_LINE: f32 = 0.56;
/// A river is not drawn between samples that lie more than this many of its widths apart.
const FINEST_LINE: f32 = 60.0;
/// How far beyond a rim the work of `Rivers` fades in, and how far a shore may be propped up.
const MENDED: f32 = 20.0;
const PROPPED: f32 = 400.0;
const PROP_SLOPE: f32 = 0.5;

/// Each variant's comment names its inputs. The first is what it gives where nothing is near.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Task {
    /// The ground, and how far natural water lets it move. Gives the ground with the things in it.
    Shape,
    /// The ground after `Rivers`, how far their water lets it move, and the ground before. Gives
    /// it with the beds and rims of placed water back in it.
    Mend,
    /// How far a later layer may move the ground.
    Leeway,
    /// How far a road or a site may.
    Room,
    /// The depth of other water, and the ground.
    Depth,
    /// The same for pictures, in which a river that is drawn wider keeps its depth.
    VisibleDepth,
    /// The same for pictures that draw narrow rivers as lines, and so without those.
    BroadDepth,
    /// The area that drains through each place, in km².
    Flow,
    /// The distance to the nearest edge, which must be no more than this many metres at first.
    Distance { within: u32 },
    /// The share of each sample of a map that roads cover.
    Paving,
}

impl Task {
    pub(super) fn least_value(self) -> f32 {
        match self {
            Self::Depth | Self::VisibleDepth | Self::BroadDepth => DRY,
            Self::Flow => 0.0,
            _ => -FAR,
        }
    }
}

impl Works<'_> {
    pub(super) fn candidates(&self) -> impl Iterator<Item = usize> {
        // Earlier water sets limits on earthworks.
        let earlier = if self.task == Task::Shape {
            self.chosen.start
        } else {
            0
        };
        let is_water = |index: &usize| self.things[*index].rim_width().is_some();
        (0..earlier).filter(is_water).chain(self.chosen.clone())
    }

    /// How far beyond its banks a thing matters, in metres.
    pub(super) fn extra_reach(&self, thing: &Thing) -> f32 {
        match self.task {
            Task::Shape | Task::Room => thing.rim_width().map_or(0.0, |rim| rim + GUARDED),
            Task::Mend => PROPPED,
            Task::Leeway => HELD,
            Task::Depth | Task::VisibleDepth | Task::BroadDepth | Task::Flow => {
                self.spacing - DRY / SHORE_SLOPE
            }
            Task::Distance { within } => within as f32,
            Task::Paving => self.spacing,
        }
    }

    pub(super) fn apply(&self, near: &Near, patch: &Patch, part: &Part<'_>, values: &mut Lanes) {
        let input = |number: usize| part.gather(self.inputs[number]);
        let things = near.each().map(|(at, pieces)| (&*self.things[at], pieces));
        let shores =
            things.filter_map(|(thing, pieces)| Some((thing, thing.shore(pieces, patch)?)));

        match self.task {
            Task::Shape => self.shape(near, patch, input(0), values),
            Task::Mend => {
                let shores: Vec<_> = shores.map(|(_, shore)| shore).collect();
                mend(&shores, &input(0), &input(1), values);
            }
            Task::Leeway => shores.for_each(|(_, shore)| {
                let leeway = |outside| flared(outside - shore.rim.width, HELD_SLOPE, HELD);
                lower(values, shore.outside.map(leeway));
            }),
            Task::Room => shores.for_each(|(_, shore)| lower(values, shore.outside.map(room_at))),
            Task::Depth | Task::VisibleDepth | Task::BroadDepth => {
                let ground = input(0);
                shores.for_each(|(thing, shore)| self.depths(thing, &shore, &ground, values));
            }
            Task::Flow => shores.for_each(|(thing, shore)| self.flows(thing, &shore, values)),
            Task::Distance { .. } => {
                for (thing, pieces) in near.each() {
                    lower(values, self.things[thing].outside(pieces, patch));
                }
            }
            Task::Paving => self.paving(near, patch, values),
        }
        *values = values.map(bounded);
    }

    fn shape(&self, near: &Near, patch: &Patch, natural: Lanes, heights: &mut Lanes) {
        let mut limits = Limits::new(natural);
        let mut clearances = [FAR; PATCH];

        for (index, pieces) in near.each() {
            let thing = &self.things[index];
            let acts = self.chosen.contains(&index);

            match &thing.0 {
                Kind::Road(road) => road.shape(pieces, patch, &limits, heights, &mut clearances),
                Kind::Site(site) => site.shape(patch, &limits, heights),
                Kind::River(river) => {
                    let shore = river.shore(pieces, patch);
                    if acts {
                        river.shape(pieces, patch, &shore, &limits, heights);
                    }
                    limits.guard(&shore, false);
                }
                Kind::Lake(lake) => {
                    let shore = lake.shore(pieces, patch);
                    if acts {
                        lake.shape(patch, &shore, &limits, heights);
                    }
                    limits.guard(&shore, true);
                }
            }
        }
    }

    /// How near a sample is to a river that is drawn wider than it is: 1 on its middle, and 0 at the
    /// line's edge.
    fn on_line(&self, thing: &Thing, outside: f32) -> Option<f32> {
        let Kind::River(river) = &thing.0 else {
            return None;
        };

        let half_line = HALF_LINE * self.spacing;
        let is_drawn = (river.half_width..FINEST_LINE * river.half_width).contains(&half_line);
        let is_near = outside < self.spacing;
        (is_drawn && is_near).then(|| 1.0 - (outside + river.half_width) / half_line)
    }

    fn depths(&self, thing: &Thing, shore: &Shore, ground: &Lanes, depths: &mut Lanes) {
        /// The depth of a line on a map, in metres.
        const LINE_DEPTH: f32 = 0.05;
        /// Widens a line in a picture by this share, so that it does not thin out between samples.
        const VISIBLE_MARGIN: f32 = 0.35;

        if let (Task::BroadDepth, Kind::River(river)) = (self.task, &thing.0)
            && 2.0 * river.half_width < BROAD_SAMPLES * self.spacing
        {
            return;
        }

        for (lane, depth) in depths.iter_mut().enumerate() {
            let outside = shore.outside[lane];
            let own = shore.surface[lane] - ground[lane];
            *depth = match &thing.0 {
                Kind::Lake(_) if outside < 0.0 => most(own, DRY),
                _ if outside < 0.0 => most(own, *depth),
                _ => most(most(least(own, -SHORE_SLOPE * outside), DRY), *depth),
            };

            match (self.on_line(thing, outside), &thing.0) {
                (Some(nearness), Kind::River(river)) if self.task == Task::VisibleDepth => {
                    *depth = most(river.depth * (nearness + VISIBLE_MARGIN), *depth);
                }
                (Some(nearness), _) if nearness > 0.0 && *depth <= 0.0 => *depth = LINE_DEPTH,
                _ => {}
            }
        }
    }

    fn flows(&self, thing: &Thing, shore: &Shore, flows: &mut Lanes) {
        /// Flow covers the banks too, and fades out over this many metres.
        const BANKS: f32 = 16.0;

        let area = thing.drained_area();
        for (flow, &outside) in flows.iter_mut().zip(&shore.outside) {
            let is_on_line = self.on_line(thing, outside).is_some_and(|near| near > 0.0);
            let share = most(1.0 - eased(outside / BANKS), f32::from(is_on_line));
            *flow = most(area * share, *flow);
        }
    }

    fn paving(&self, near: &Near, patch: &Patch, covers: &mut Lanes) {
        /// A road's edge is soft over at least this many metres.
        const SOFTEST: f32 = 0.75;

        let blur = most(1.4 * self.spacing, SOFTEST);
        for (index, pieces) in near.each() {
            let Kind::Road(road) = &self.things[index].0 else {
                continue;
            };

            let outside = self.things[index].outside(pieces, patch);
            for (cover, outside) in covers.iter_mut().zip(outside) {
                // The part of the sample's width that lies between the road's two edges.
                let edges = [outside, outside + road.width];
                let [near, far] = edges.map(|edge| share(0.5 - edge / blur));
                *cover = most(near - far, *cover);
            }
        }
    }
}

fn lower(values: &mut Lanes, to: Lanes) {
    for (value, to) in values.iter_mut().zip(to) {
        *value = least(to, *value);
    }
}

fn mend(shores: &[Shore], room: &Lanes, before: &Lanes, heights: &mut Lanes) {
    for (lane, height) in heights.iter_mut().enumerate() {
        let (mut worked, mut prop, mut nearest) = (1.0, -FAR, FAR);
        for shore in shores {
            let outside = shore.outside[lane];
            let beyond_rim = outside - shore.rim.width;
            let top = shore.surface[lane] + shore.rim.lip(outside);

            worked = least(eased(outside / (shore.rim.width + MENDED)), worked);
            prop = most(
                top - flared(beyond_rim, PROP_SLOPE, PROPPED - shore.rim.width),
                prop,
            );
            nearest = least(outside, nearest);
        }

        let (before, after) = (before[lane], *height);
        let wanted = most(
            after + (before - after) * (1.0 - worked),
            least(before, prop),
        );
        // Streams keep their way through the rim.
        let allowed = least(most(wanted, after - room[lane]), after + room[lane]);
        *height = if nearest < 0.0 { before } else { allowed };
    }
}
