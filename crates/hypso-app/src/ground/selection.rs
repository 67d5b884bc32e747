//! Choosing the chunks to show and to build.

use bevy::math::{DVec3, Vec3Swizzles};

use super::quadtree::{ChunkKey, HeightRange, ROOT_LEVEL};

/// Children are built this much further out than they are shown, so that they are there in time.
const BUILD_MARGIN: f64 = 1.08;
/// And kept this much further, so that hovering on a border rebuilds nothing.
const KEEP_MARGIN: f64 = 1.25;

/// The ground is drawn this many times as far as the camera is high, which puts its end within 2.5°
/// of the horizon.
const REACH_PER_HEIGHT: f64 = 24.0;
/// In metres: far enough for the haze to hide the end.
const LEAST_REACH: f64 = 48_000.0;
/// In metres: about the width of the coarsest chunks.
const GREATEST_REACH: f64 = 1e6;

/// The ground out of view is finished in wedges this wide, in radians, so that the river tiles
/// which one chunk made are still there for the next.
const WEDGE: f64 = 0.7;

/// The camera, as the selection sees it.
pub(super) struct Viewpoint {
    pub position: DVec3,
    pub forward: DVec3,
    /// Half the angle between opposite corners of the picture, in radians.
    pub half_angle: f64,
    /// The height of the ground below: the best guess for chunks not yet built.
    pub ground: f32,
    /// A chunk is split when the camera is within this many of its widths.
    pub split_distance: f64,
}

/// What is known of a chunk that has been built.
#[derive(Clone, Copy, Debug)]
pub(super) struct BuiltChunk {
    pub heights: HeightRange,
    /// Of the terrain that it was built from.
    pub generation: u64,
    /// Whether it is a sketch, or lacks rivers that had yet to be worked out.
    pub is_draft: bool,
}

/// A chunk to build.
#[derive(Clone, Copy, Debug)]
pub(super) struct WantedChunk {
    pub key: ChunkKey,
    /// Whether a draft will do, if its rivers are not ready.
    pub may_be_draft: bool,
    /// Whether it replaces one from before an edit.
    pub is_outdated: bool,
}

#[derive(Default)]
pub(super) struct Selection {
    /// They cover the ground within reach once, as far as it has been built.
    pub shown: Vec<ChunkKey>,
    pub shown_in_view: usize,
    /// Those worth holding in memory.
    pub kept: Vec<ChunkKey>,
    /// Those to build, the most urgent first.
    pub wanted: Vec<WantedChunk>,
    /// How many of those would change the picture.
    pub wanted_in_view: usize,
    /// How many of the shown in view are from before an edit.
    pub outdated_in_view: usize,
}

/// Chunks of a generation before `generation` are still shown, but wanted anew.
pub(super) fn select(
    viewpoint: &Viewpoint,
    generation: u64,
    built: &dyn Fn(ChunkKey) -> Option<BuiltChunk>,
) -> Selection {
    let mut selector = Selector {
        viewpoint,
        generation,
        built,
        selection: Selection::default(),
        requests: Vec::new(),
    };

    let kept_distance = KEEP_MARGIN * viewpoint.reach();
    for root in ChunkKey::roots_round(viewpoint.position.xz(), kept_distance) {
        selector.visit(root, FromParent::ROOT);
    }

    selector.finish()
}

/// How a chunk lies from the camera.
struct Placement {
    /// To its nearest point, in metres.
    distance: f64,
    /// Below 1, it is within reach.
    share_of_reach: f64,
    /// Below 1, its children should be shown in its place.
    farness: f64,
    in_view: bool,
    /// Counted from the way that the camera faces, to left and right in turn.
    wedge: u8,
}

impl Placement {
    /// Whether the chunk is shown once all is built, or soon may be. Any other stays a draft.
    fn is_due(&self) -> bool {
        self.share_of_reach < BUILD_MARGIN && self.farness * BUILD_MARGIN > 1.0
    }
}

impl Viewpoint {
    /// How far the ground is drawn, in metres. `air.wgsl` fades it out by the same rule.
    fn reach(&self) -> f64 {
        (REACH_PER_HEIGHT * self.position.y).clamp(LEAST_REACH, GREATEST_REACH)
    }

    fn place(&self, key: ChunkKey, heights: HeightRange) -> Placement {
        // The chunk's box, with the camera at the origin.
        let diagonal = DVec3::new(key.width(), 0.0, key.width());
        let low = key.corner_at(heights.low) - self.position;
        let high = key.corner_at(heights.high) + diagonal - self.position;

        let nearest = DVec3::ZERO.clamp(low, high);
        let distance = nearest.length();
        let share_of_reach = nearest.xz().length() / self.reach();
        let farness = if key.level == 0 {
            f64::MAX
        } else {
            (distance / (self.split_distance * key.width())).max(share_of_reach)
        };

        let radius = low.distance(high) / 2.0;
        Placement {
            distance,
            share_of_reach,
            farness,
            in_view: share_of_reach < 1.0 && self.sees_sphere(low.midpoint(high), radius),
            wedge: self.wedge(low.midpoint(high)),
        }
    }

    fn wedge(&self, offset: DVec3) -> u8 {
        let forward = self.forward.xz();
        let angle = forward
            .perp_dot(offset.xz())
            .atan2(forward.dot(offset.xz()));
        2 * (angle.abs() / WEDGE) as u8 + u8::from(angle < 0.0)
    }

    /// Whether a sphere, measured from the camera, touches the cone round the picture.
    fn sees_sphere(&self, center: DVec3, radius: f64) -> bool {
        let distance = center.length();
        if distance <= radius {
            return true;
        }

        let angular_radius = (radius / distance).asin();
        center.angle_between(self.forward) <= self.half_angle + angular_radius
    }
}

/// What a square takes from its parent.
#[derive(Clone, Copy)]
struct FromParent {
    heights: HeightRange,
    /// Whether it has to cover its ground, since nothing coarser does.
    must_cover: bool,
    /// Whether it is near enough to be built.
    is_needed: bool,
    /// Whether the picture is waiting for it.
    in_view: bool,
    /// Whether the parent is up to date and no draft. A draft would then add little.
    is_finished: bool,
}

impl FromParent {
    const ROOT: Self = Self {
        heights: HeightRange {
            low: f32::MIN,
            high: f32::MAX,
        },
        must_cover: true,
        is_needed: true,
        in_view: true,
        is_finished: false,
    };
}

/// The least is built first. The fields are compared in order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct BuildOrder {
    is_out_of_view: bool,
    /// 0 if the chunk is missing.
    generation: u64,
    /// Levels below the root if it is missing, since a child is no use without its parent.
    depth: u8,
    /// 0 if it is in view.
    wedge: u8,
    /// The bits of a positive float sort as it does.
    distance_bits: u64,
}

impl BuildOrder {
    fn new(key: ChunkKey, built: Option<BuiltChunk>, place: &Placement, in_view: bool) -> Self {
        Self {
            is_out_of_view: !in_view,
            generation: built.map_or(0, |built| built.generation),
            depth: built.map_or(ROOT_LEVEL - key.level, |_| 0),
            wedge: if in_view { 0 } else { place.wedge },
            distance_bits: place.distance.to_bits(),
        }
    }
}

struct Request {
    chunk: WantedChunk,
    order: BuildOrder,
}

/// One walk down the quadtree.
struct Selector<'a> {
    viewpoint: &'a Viewpoint,
    generation: u64,
    built: &'a dyn Fn(ChunkKey) -> Option<BuiltChunk>,
    selection: Selection,
    requests: Vec<Request>,
}

impl Selector<'_> {
    fn visit(&mut self, key: ChunkKey, parent: FromParent) {
        let built = (self.built)(key);
        let heights = match built {
            Some(built) => built.heights,
            None => self.guess_heights(parent.heights),
        };
        let place = self.viewpoint.place(key, heights);

        // A parent stays until all its children are ready.
        let splits = place.farness < 1.0 && self.has_all_children(key);
        let is_shown =
            parent.must_cover && !splits && built.is_some() && place.share_of_reach < 1.0;
        let is_seen = is_shown && place.in_view;

        self.selection.kept.push(key);
        if is_shown {
            self.selection.shown.push(key);
        }
        let is_outdated = built.is_some_and(|built| built.generation < self.generation);
        if is_seen {
            self.selection.shown_in_view += 1;
            self.selection.outdated_in_view += usize::from(is_outdated);
        }

        let is_wanted = match built {
            None => parent.is_needed,
            Some(built) => is_outdated || (built.is_draft && place.is_due()),
        };
        if is_wanted {
            let may_be_draft = match built {
                None => !(parent.is_finished && place.is_due()),
                Some(_) => is_outdated,
            };
            let in_view = built.map_or(parent.in_view, |_| is_seen);
            self.requests.push(Request {
                chunk: WantedChunk {
                    key,
                    may_be_draft,
                    is_outdated,
                },
                order: BuildOrder::new(key, built, &place, in_view),
            });
        }

        if place.farness < KEEP_MARGIN {
            let inherited = FromParent {
                heights,
                must_cover: parent.must_cover && splits,
                is_needed: parent.is_needed && place.farness < BUILD_MARGIN,
                in_view: place.in_view && place.farness < 1.0,
                is_finished: built
                    .is_some_and(|built| built.generation == self.generation && !built.is_draft),
            };
            for child in key.children() {
                self.visit(child, inherited);
            }
        }
    }

    /// Level with the ground under the camera, as far as the parent allows.
    fn guess_heights(&self, parent: HeightRange) -> HeightRange {
        let height = self.viewpoint.ground.clamp(parent.low, parent.high);
        HeightRange {
            low: height,
            high: height,
        }
    }

    fn has_all_children(&self, key: ChunkKey) -> bool {
        let is_built = |child| (self.built)(child).is_some();
        key.children().into_iter().all(is_built)
    }

    fn finish(self) -> Selection {
        let mut requests = self.requests;
        requests.sort_unstable_by_key(|request| request.order);

        Selection {
            wanted: requests.iter().map(|request| request.chunk).collect(),
            wanted_in_view: requests.partition_point(|request| !request.order.is_out_of_view),
            ..self.selection
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use bevy::math::DVec2;

    use super::*;
    use crate::ground::quadtree::FINEST_WIDTH;

    fn looking_north_from(position: DVec3) -> Viewpoint {
        Viewpoint {
            position,
            forward: DVec3::NEG_Z,
            half_angle: 0.7,
            ground: 0.0,
            split_distance: 1.7,
        }
    }

    fn level_ground(built: &HashSet<ChunkKey>) -> impl Fn(ChunkKey) -> Option<BuiltChunk> {
        let chunk = BuiltChunk {
            heights: HeightRange {
                low: 0.0,
                high: 0.0,
            },
            generation: 1,
            is_draft: false,
        };
        move |key| built.contains(&key).then_some(chunk)
    }

    fn keys(selection: &Selection) -> impl Iterator<Item = ChunkKey> {
        selection.wanted.iter().map(|chunk| chunk.key)
    }

    fn chunks_over(shown: &[ChunkKey], place: DVec2) -> Vec<ChunkKey> {
        let covers = |key: &ChunkKey| ((place - key.corner()) / key.width()).floor() == DVec2::ZERO;
        shown.iter().copied().filter(covers).collect()
    }

    /// From 1 m to 42 km out.
    fn spiral_round(center: DVec2) -> impl Iterator<Item = DVec2> {
        (0..200).map(move |step| center + DVec2::from_angle(step.into()) * 1.055f64.powi(step))
    }

    #[test]
    fn at_every_stage_of_building_the_ground_is_covered_exactly_once() {
        for position in [DVec3::new(3.0, 2.0, -5.0), DVec3::new(-1e8, 300.0, 1e8)] {
            let viewpoint = looking_north_from(position);
            let mut built = HashSet::new();
            let mut selection = select(&viewpoint, 1, &|_| None);

            while !selection.wanted.is_empty() {
                built.extend(keys(&selection).take(17));
                selection = select(&viewpoint, 1, &level_ground(&built));
                for place in spiral_round(position.xz()) {
                    assert_eq!(chunks_over(&selection.shown, place).len(), 1);
                }
            }

            let finest = chunks_over(&selection.shown, position.xz())[0].width();
            assert!(finest <= FINEST_WIDTH.max(position.y), "{finest}");
        }
    }

    #[test]
    fn after_an_edit_what_is_in_view_is_rebuilt_first_and_stays_shown_meanwhile() {
        let viewpoint = looking_north_from(DVec3::new(0.0, 50.0, 0.0));
        let built = keys(&select(&viewpoint, 1, &|_| None)).collect();

        let before = select(&viewpoint, 1, &level_ground(&built));
        let after = select(&viewpoint, 2, &level_ground(&built));

        assert!(before.wanted.is_empty());
        assert_eq!(after.shown, before.shown);
        assert_eq!(after.wanted.len(), built.len());
        assert_eq!(after.wanted_in_view, after.shown_in_view);
        assert!(after.wanted_in_view < after.shown.len() / 2);
        for key in keys(&after).take(after.wanted_in_view) {
            assert!(key.corner().y <= key.width(), "{key:?} is behind");
            assert!(after.shown.contains(&key));
        }
    }

    #[test]
    fn drafts_are_finished_from_near_to_far_and_only_where_they_will_be_shown() {
        let viewpoint = looking_north_from(DVec3::new(0.0, 50.0, 0.0));
        let first = select(&viewpoint, 1, &|_| None);
        assert!(first.wanted.iter().all(|chunk| chunk.may_be_draft));

        let built = keys(&first).collect();
        let as_draft = |chunk| BuiltChunk {
            is_draft: true,
            ..chunk
        };
        let second = select(&viewpoint, 1, &|key| {
            level_ground(&built)(key).map(as_draft)
        });
        let wanted: Vec<_> = keys(&second).collect();

        assert!(second.wanted.iter().all(|chunk| !chunk.may_be_draft));
        assert!(second.shown.iter().all(|key| wanted.contains(key)));
        assert!(wanted[0].width() <= 32.0);
        assert!(wanted.iter().all(|key| key.width() < LEAST_REACH));
    }
}
