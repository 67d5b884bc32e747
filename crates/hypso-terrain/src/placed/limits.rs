//! How far earthworks may go near water, and the arithmetic that they share.

use super::patch::{Lanes, PATCH};

/// Stands for no limit, and for too far to matter.
pub(super) const FAR: f32 = 1e30;
/// How far beyond its rim water limits the earthworks that come after it, in metres.
pub(super) const GUARDED: f32 = 40.0;
/// The slope of earthworks where they stop short of water.
const ABUTMENT: f32 = 1.0;

/// Unlike `f32::min`, it gives the same zero everywhere, and is one instruction.
#[inline(always)]
pub(super) fn least(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

#[inline(always)]
pub(super) fn most(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

#[inline(always)]
pub(super) fn share(value: f32) -> f32 {
    least(most(value, 0.0), 1.0)
}

/// From 0 at 0 to 1 at 1, and level at both.
#[inline(always)]
pub(super) fn eased(value: f32) -> f32 {
    let t = share(value);
    t * t * (3.0 - 2.0 * t)
}

/// A height that starts to grow at `slope`, and has no bound from `reach` on. So a limit can end
/// without a step.
#[inline(always)]
pub(super) fn flared(distance: f32, slope: f32, reach: f32) -> f32 {
    if distance < reach {
        slope * most(distance, 0.0) * reach / (reach - distance)
    } else {
        FAR
    }
}

/// The low bank that holds water in, in metres.
#[derive(Clone, Copy)]
pub(super) struct Rim {
    pub height: f32,
    pub width: f32,
}

impl Rim {
    /// How far it stands above the water, this far from the shore.
    #[inline(always)]
    pub(super) fn lip(&self, outside: f32) -> f32 {
        let t = share(1.5 * outside / self.width);
        self.height * t * (2.0 - t)
    }
}

/// How the samples of a patch lie to a lake or a river.
pub(super) struct Shore {
    /// The distance to the shore, which is negative in the water.
    pub outside: Lanes,
    /// The height of the nearest water.
    pub surface: Lanes,
    pub rim: Rim,
}

/// What earlier water allows over a patch.
pub(super) struct Limits {
    /// How far the streams and lakes that were not placed let the ground move.
    pub natural: Lanes,
    /// How far placed water lets it be raised, and how far placed lakes alone do.
    pub room: Lanes,
    pub lake_room: Lanes,
    /// No cut goes below this, which would let placed water out.
    pub floor: Lanes,
}

impl Limits {
    pub(super) fn new(natural: Lanes) -> Self {
        Self {
            natural,
            room: [FAR; PATCH],
            lake_room: [FAR; PATCH],
            floor: [-FAR; PATCH],
        }
    }

    pub(super) fn guard(&mut self, shore: &Shore, is_lake: bool) {
        for lane in 0..PATCH {
            let outside = shore.outside[lane];
            let room = room_at(outside);
            self.room[lane] = least(self.room[lane], room);
            if is_lake {
                self.lake_room[lane] = least(self.lake_room[lane], room);
            }

            let top = shore.surface[lane] + shore.rim.lip(outside);
            let floor = top - room_at(outside - shore.rim.width);
            self.floor[lane] = most(self.floor[lane], floor);
        }
    }

    /// As near to `wanted` as a road or a site may bring the `ground`.
    #[inline(always)]
    pub(super) fn allowed(&self, lane: usize, ground: f32, wanted: f32) -> f32 {
        let natural = self.natural[lane];
        let lowest = most(ground - natural, least(ground, self.floor[lane]));
        let highest = ground + least(natural, self.room[lane]);
        least(most(wanted, lowest), highest)
    }
}

/// How far the ground may be raised, this far from placed water.
#[inline(always)]
pub(super) fn room_at(outside: f32) -> f32 {
    flared(outside, ABUTMENT, GUARDED)
}
