//! A trunk, and the limbs that branch from it and from each other to reach given places.

use bevy::math::{FloatExt, Vec3, vec3};

use super::ROOT_DEPTH;
use crate::ground::art::models::shape::Shape;
use crate::ground::art::random::Random;

/// How much the way back to the root counts against a fork, beside the length of the new limb.
/// Less gives wandering limbs, and more gives spokes.
const DIRECTNESS: f32 = 0.6;
/// A limb's radius grows with this power of the tips that it feeds.
const THICKENING: f32 = 0.52;
const TRUNK_JOINTS: usize = 6;

struct Joint {
    place: Vec3,
    parent: Option<usize>,
    /// Along the wood, from the root.
    distance: f32,
    tips: u32,
}

pub(super) struct Skeleton {
    joints: Vec<Joint>,
    /// The joints of each, from where it forks. The first is the trunk.
    limbs: Vec<Vec<usize>>,
    /// No limb starts below this height.
    lowest_fork: f32,
}

impl Skeleton {
    /// A trunk that wanders up to `top`.
    pub(super) fn new(top: Vec3, lowest_fork: f32, crookedness: f32, random: &mut Random) -> Self {
        let mut skeleton = Self {
            joints: Vec::new(),
            limbs: Vec::new(),
            lowest_fork,
        };

        let mut trunk = vec![skeleton.add_joint(Vec3::ZERO, None)];
        for joint in 1..=TRUNK_JOINTS {
            let share = joint as f32 / TRUNK_JOINTS as f32;
            let crook = crookedness * top.y * random.on_sphere() * vec3(1.0, 0.0, 1.0);
            let place = top * vec3(share * share, share, share * share) + crook;
            trunk.push(skeleton.add_joint(place, trunk.last().copied()));
        }
        skeleton.add_limb(trunk);
        skeleton
    }

    /// Call it for the places nearest the trunk first, so that later limbs can fork from theirs.
    pub(super) fn reach(&mut self, tip: Vec3, random: &mut Random) {
        let cost = |&joint: &usize| {
            let joint = &self.joints[joint];
            // Limbs rise rather than hang.
            let drop = (joint.place.y - tip.y).max(0.0);
            joint.place.distance(tip) + DIRECTNESS * joint.distance + drop
        };
        let forks =
            (0..self.joints.len()).filter(|&it| self.joints[it].place.y >= self.lowest_fork);
        let fork = forks.min_by(|a, b| cost(a).total_cmp(&cost(b)));
        let fork = fork.unwrap_or(TRUNK_JOINTS);

        let start = self.joints[fork].place;
        let bend = start.distance(tip) * (0.13 * random.on_sphere() - 0.05 * Vec3::Y);
        let elbow = self.add_joint(start.midpoint(tip) + bend, Some(fork));
        let end = self.add_joint(tip, Some(elbow));
        self.add_limb(vec![fork, elbow, end]);
    }

    fn add_joint(&mut self, place: Vec3, parent: Option<usize>) -> usize {
        let before = parent.map(|parent| &self.joints[parent]);
        self.joints.push(Joint {
            place,
            parent,
            distance: before.map_or(0.0, |it| it.distance + it.place.distance(place)),
            tips: 0,
        });
        self.joints.len() - 1
    }

    fn add_limb(&mut self, joints: Vec<usize>) {
        let mut feeding = joints.last().copied();
        while let Some(joint) = feeding {
            self.joints[joint].tips += 1;
            feeding = self.joints[joint].parent;
        }
        self.limbs.push(joints);
    }

    pub(super) fn add_to(&self, shape: &mut Shape, trunk_radius: f32) {
        let all_tips = self.joints[0].tips as f32;
        let radius = |joint: usize| {
            trunk_radius * (self.joints[joint].tips as f32 / all_tips).powf(THICKENING)
        };

        for (number, limb) in self.limbs.iter().enumerate() {
            let point = |&joint: &usize| (self.joints[joint].place, radius(joint));
            let mut points: Vec<_> = limb.iter().map(point).collect();
            points[0].1 = 1.15 * points[1].1;
            points[limb.len() - 1].1 *= 0.5;

            if number == 0 {
                let flare = [(-ROOT_DEPTH, 2.4), (0.3 * trunk_radius, 1.45)];
                let flare = flare.map(|(up, girth)| (up * Vec3::Y, girth * trunk_radius));
                points[0] = (
                    points[1].0 * 0.4,
                    trunk_radius.lerp(points[1].1, -0.1) * 1.08,
                );
                points.splice(0..0, flare);
            }
            shape.add_limb(&points);
        }
    }
}
