//! Choosing the chunks to show and to build.

use bevy::math::{DVec2, DVec3, Vec3Swizzles};

/// The width of the finest chunks, in metres.
const FINEST: f64 = 16.0;
/// The level of the coarsest, which are about 1000 km wide.
const ROOT: u8 = 16;
/// Children are built this much further out than they are shown, so that they are there in time.
const BUILD_MARGIN: f64 = 1.08;
/// And kept this much further, so that hovering on a border rebuilds nothing.
const KEEP_MARGIN: f64 = 1.25;

/// How far the ground is drawn from a camera at this height. `air.wgsl` fades it out by the same rule.
pub(super) fn reach(height: f64) -> f64 {
    (12.0 * height).clamp(48_000.0, 1e6)
}

/// One square of the quadtree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Key {
    pub level: u8,
    /// East and south, in its own widths.
    pub index: [i64; 2],
}

impl Key {
    pub(super) fn width(self) -> f64 {
        FINEST * f64::from(1u32 << self.level)
    }

    /// Its north-west corner.
    pub(super) fn corner(self) -> DVec2 {
        DVec2::from(self.index.map(|index| index as f64)) * self.width()
    }

    fn children(self) -> [Self; 4] {
        let [x, z] = self.index.map(|index| 2 * index);
        [[x, z], [x + 1, z], [x, z + 1], [x + 1, z + 1]].map(|index| Self {
            level: self.level - 1,
            index,
        })
    }
}

/// What is known of a chunk that has been built.
#[derive(Clone, Copy, Debug)]
pub(super) struct Known {
    pub heights: [f32; 2],
    /// Of the terrain that it was built from.
    pub generation: u64,
}

pub(super) struct Eye {
    pub position: DVec3,
    pub forward: DVec3,
    /// Half the angle between opposite corners of the picture, in radians.
    pub half_angle: f64,
    /// The height of the ground below: the best guess for chunks not yet built.
    pub ground: f32,
    pub split_distance: f64,
}

#[derive(Default)]
pub(super) struct Selection {
    /// They cover the ground within reach once, as far as it has been built.
    pub shown: Vec<Key>,
    pub shown_in_view: usize,
    pub kept: Vec<Key>,
    /// The most urgent first.
    pub wanted: Vec<Key>,
    /// How many of those would change the picture.
    pub wanted_in_view: usize,
}

/// Sorts as urgency does: what is in view, what is missing or oldest, the coarsest if missing, and the nearest.
type Urgency = (bool, u64, u8, u64);

struct Walk<'a> {
    eye: &'a Eye,
    generation: u64,
    known: &'a dyn Fn(Key) -> Option<Known>,
    selection: Selection,
    wanted: Vec<(Urgency, Key)>,
}

/// What a square takes from its parent.
#[derive(Clone, Copy)]
struct Inherited {
    heights: [f32; 2],
    /// Whether it has to cover its ground.
    covers: bool,
    needed: bool,
    in_view: bool,
}

pub(super) fn select(
    eye: &Eye,
    generation: u64,
    known: &dyn Fn(Key) -> Option<Known>,
) -> Selection {
    let mut walk = Walk {
        eye,
        generation,
        known,
        selection: Selection::default(),
        wanted: Vec::new(),
    };
    let (width, reach) = (
        Key {
            level: ROOT,
            index: [0, 0],
        }
        .width(),
        KEEP_MARGIN * reach(eye.position.y),
    );
    let [xs, zs] =
        eye.position.xz().to_array().map(|at| {
            ((at - reach) / width).floor() as i64..=((at + reach) / width).floor() as i64
        });
    for index in zs.flat_map(|z| xs.clone().map(move |x| [x, z])) {
        walk.visit(
            Key { level: ROOT, index },
            Inherited {
                heights: [f32::MIN, f32::MAX],
                covers: true,
                needed: true,
                in_view: true,
            },
        );
    }
    walk.wanted.sort_unstable_by_key(|wanted| wanted.0);
    let wanted_in_view = walk.wanted.partition_point(|(urgency, _)| !urgency.0);
    Selection {
        wanted: walk.wanted.iter().map(|wanted| wanted.1).collect(),
        wanted_in_view,
        ..walk.selection
    }
}

impl Walk<'_> {
    fn visit(&mut self, key: Key, parent: Inherited) {
        let (eye, known) = (self.eye, (self.known)(key));
        let heights = known.map_or(
            [eye.ground.clamp(parent.heights[0], parent.heights[1]); 2],
            |known| known.heights,
        );
        let corner = |offset: f64, height: f32| {
            (key.corner() + offset).extend(height.into()).xzy() - eye.position
        };
        let (low, high) = (corner(0.0, heights[0]), corner(key.width(), heights[1]));
        let nearest = DVec3::ZERO.clamp(low, high);
        let (distance, beyond) = (
            nearest.length(),
            nearest.xz().length() / reach(eye.position.y),
        );
        let (middle, radius) = (low.midpoint(high), low.distance(high) / 2.0);
        let in_cone = middle.length() <= radius
            || middle.angle_between(eye.forward)
                <= eye.half_angle + (radius / middle.length()).asin();
        let in_view = in_cone && beyond < 1.0;

        // Below 1, its children should be shown.
        let farness = if key.level == 0 {
            f64::MAX
        } else {
            (distance / (eye.split_distance * key.width())).max(beyond)
        };
        // A parent stays until all its children are ready.
        let splits = farness < 1.0
            && key
                .children()
                .iter()
                .all(|&child| (self.known)(child).is_some());
        let shown = parent.covers && !splits && known.is_some() && beyond < 1.0;
        self.selection.shown.extend(shown.then_some(key));
        self.selection.shown_in_view += usize::from(shown && in_view);
        self.selection.kept.push(key);
        match known {
            None if parent.needed => self.wanted.push((
                (!parent.in_view, 0, ROOT - key.level, distance.to_bits()),
                key,
            )),
            Some(known) if known.generation < self.generation => {
                self.wanted.push((
                    (!(shown && in_view), known.generation, 0, distance.to_bits()),
                    key,
                ));
            }
            _ => {}
        }
        if farness < KEEP_MARGIN {
            let (covers, needed) = (
                parent.covers && splits,
                parent.needed && farness < BUILD_MARGIN,
            );
            let inherited = Inherited {
                heights,
                covers,
                needed,
                in_view: in_view && farness < 1.0,
            };
            key.children()
                .into_iter()
                .for_each(|child| self.visit(child, inherited));
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    fn eye(position: DVec3) -> Eye {
        Eye {
            position,
            forward: DVec3::NEG_Z,
            half_angle: 0.7,
            ground: 0.0,
            split_distance: 1.7,
        }
    }

    fn level_ground(built: &HashSet<Key>) -> impl Fn(Key) -> Option<Known> {
        |key| {
            built.contains(&key).then_some(Known {
                heights: [0.0; 2],
                generation: 1,
            })
        }
    }

    fn chunks_over(shown: &[Key], place: DVec2) -> Vec<Key> {
        shown
            .iter()
            .copied()
            .filter(|key| ((place - key.corner()) / key.width()).floor() == DVec2::ZERO)
            .collect()
    }

    #[test]
    fn at_every_stage_of_building_the_ground_is_covered_exactly_once() {
        for position in [DVec3::new(3.0, 2.0, -5.0), DVec3::new(-1e8, 300.0, 1e8)] {
            let (eye, mut built) = (eye(position), HashSet::new());
            let places = || {
                (0..200).map(|i| position.xz() + DVec2::from_angle(f64::from(i)) * 1.055f64.powi(i))
            };
            loop {
                let selection = select(&eye, 1, &level_ground(&built));
                assert!(
                    built.is_empty()
                        || places().all(|place| chunks_over(&selection.shown, place).len() == 1)
                );
                if selection.wanted.is_empty() {
                    let finest = chunks_over(&selection.shown, position.xz())[0].width();
                    assert!(finest <= FINEST.max(position.y), "{finest}");
                    break;
                }
                built.extend(selection.wanted.into_iter().take(17));
            }
        }
    }

    #[test]
    fn after_an_edit_what_is_in_view_is_rebuilt_first_and_stays_shown_meanwhile() {
        let eye = eye(DVec3::new(0.0, 50.0, 0.0));
        let built: HashSet<Key> = select(&eye, 1, &|_| None).wanted.into_iter().collect();
        let (before, after) = (
            select(&eye, 1, &level_ground(&built)),
            select(&eye, 2, &level_ground(&built)),
        );
        assert!(before.wanted.is_empty());
        assert_eq!(after.shown, before.shown);
        assert_eq!(after.wanted.len(), built.len());
        assert_eq!(after.wanted_in_view, after.shown_in_view);
        assert!(after.wanted_in_view < after.shown.len() / 2);
        assert!(
            after.wanted[..after.wanted_in_view]
                .iter()
                .all(|key| key.corner().y <= key.width() && after.shown.contains(key))
        );
    }
}
