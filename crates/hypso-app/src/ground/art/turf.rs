//! What stands on the ground underfoot. Each kind is one mesh as wide as the finest chunks, which
//! `turf.wgsl` stands on each of them and thins out.

use std::f32::consts::TAU;
use std::sync::LazyLock;

use bevy::asset::RenderAssetUsages;
use bevy::mesh::{Indices, PrimitiveTopology};
use bevy::prelude::*;

use super::ball::Ball;
use super::random::Random;
use crate::ground::quadtree::FINEST_WIDTH;
use crate::ground::quality::Quality;

/// In metres, over the square root of the blades on a square metre: fewer blades are wider.
const BLADE_WIDTH: f32 = 0.16;
/// How far up an arching blade bends.
const KNEE: f32 = 0.6;
/// In a stone's widths, as in `sprigs.wgsl`.
const SHADOW_REACH: f32 = 1.3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::ground) enum Sprig {
    Grass,
    Flowers,
    Ferns,
    Reeds,
    Stones,
    Tussocks,
    /// Clumps of grass and stones beyond the rest, on coarser chunks too.
    Sward,
}

impl Sprig {
    /// How far it is drawn on the finest chunks, in metres.
    pub(in crate::ground) fn reach(self, quality: Quality) -> f32 {
        match self {
            Self::Grass | Self::Flowers => quality.grass_reach(),
            Self::Ferns | Self::Reeds | Self::Stones | Self::Tussocks => {
                quality.undergrowth_reach()
            }
            Self::Sward => (2.0 * FINEST_WIDTH * quality.split_distance()) as f32,
        }
    }

    pub(in crate::ground) fn mesh(self, quality: Quality) -> Mesh {
        let blades = quality.blades_a_square_metre();
        // The others thin out less than the grass, since each is seen by itself.
        let plenty = (blades / 120.0).cbrt();
        let (a_square_metre, add): (f32, fn(&mut Patch)) = match self {
            Self::Grass => (blades / 3.0, Patch::add_tuft),
            Self::Flowers => (11.0 * plenty, Patch::add_flower),
            Self::Ferns => (plenty, Patch::add_fern),
            Self::Reeds => (3.0 * plenty, Patch::add_reeds),
            Self::Stones => ((blades / 30.0).min(5.0), Patch::add_stone),
            Self::Tussocks => (0.8 * plenty, Patch::add_tussock),
            Self::Sward => return Patch::sward(quality.sward_clumps()),
        };

        let mut patch = Patch::new(self as u64 + 1, BLADE_WIDTH / blades.sqrt());
        for _ in 0..(a_square_metre * FINEST_WIDTH.powi(2) as f32) as usize {
            patch.move_on();
            add(&mut patch);
        }
        patch.finish()
    }
}

/// Blades from one root.
struct Clump {
    blades: usize,
    /// The least and the greatest, in metres.
    heights: [f32; 2],
    /// At the ground, in metres.
    radius: f32,
    /// Metres outward for each metre up, at most.
    splay: f32,
    /// How far its blades arch over, as a share of their height. At 0 each is one triangle.
    arch: f32,
    /// Of a blade, as a share of the usual.
    width: f32,
    /// The higher, the fewer blades are dry.
    freshness: i32,
}

/// `Vertex` in `turf.wgsl` says what the lists hold.
struct Patch {
    random: Random,
    /// Half that of a blade's foot, in metres.
    blade_width: f32,
    /// Of the sprig that is being added.
    root: Vec3,
    roots: Vec<Vec3>,
    offsets: Vec<Vec3>,
    forms: Vec<Vec4>,
    indices: Vec<u32>,
}

impl Patch {
    fn new(seed: u64, blade_width: f32) -> Self {
        Self {
            random: Random::new(seed),
            blade_width,
            root: Vec3::ZERO,
            roots: Vec::new(),
            offsets: Vec::new(),
            forms: Vec::new(),
            indices: Vec::new(),
        }
    }

    /// A card for each cell of a lattice, which `sward.wgsl` moves and cuts.
    fn sward(side: usize) -> Mesh {
        let mut patch = Self::new(0, 0.0);
        for cell in 0..side * side {
            patch.root = vec3((cell % side) as f32, 0.0, (cell / side) as f32);
            patch.add_strip([0.0, 1.0].map(|up| (Vec3::ZERO, Vec3::ZERO, vec2(up, 0.0))));
        }
        patch.finish()
    }

    fn move_on(&mut self) {
        let place = self.random.place() * FINEST_WIDTH as f32;
        self.root = vec3(place.x, self.random.between(0.0, 1.0), place.y);
    }

    fn add_tuft(&mut self) {
        let tallest = self.random.between(0.12, 0.34);
        self.add_clump(Clump {
            blades: 3,
            heights: [0.6 * tallest, 1.1 * tallest],
            radius: 0.12,
            splay: 1.0,
            arch: 0.0,
            width: 1.0,
            freshness: 8,
        });
    }

    fn add_tussock(&mut self) {
        self.add_clump(Clump {
            blades: (1.1 / self.blade_width.powf(0.8)) as usize,
            heights: [0.25, 0.6],
            radius: 0.11,
            splay: 0.7,
            arch: 0.45,
            width: 0.7,
            freshness: 1,
        });
    }

    fn add_reeds(&mut self) {
        self.add_clump(Clump {
            blades: 7,
            heights: [0.5, 1.2],
            radius: 0.22,
            splay: 0.25,
            arch: 0.25,
            width: 0.8,
            freshness: 3,
        });
    }

    fn add_clump(&mut self, clump: Clump) {
        for _ in 0..clump.blades {
            let outward = self.outward();
            let height = self.random.between(clump.heights[0], clump.heights[1]);
            let foot = clump.radius * outward;
            let dryness = self.random.between(0.0, 1.0).powi(clump.freshness);
            let tip = foot + height * (Vec3::Y + clump.splay * outward);
            let half_width = clump.width * self.blade_width;
            if clump.arch == 0.0 {
                self.add_blade([foot, tip], half_width, dryness);
            } else {
                let sag = clump.arch * height * (self.outward() + outward - 0.5 * Vec3::Y);
                self.add_arch(
                    [foot, foot.lerp(tip, KNEE), tip + 0.7 * sag],
                    half_width,
                    dryness,
                );
            }
        }
    }

    /// A stem, and a square from which the shader cuts petals. Its mark tells them apart.
    fn add_flower(&mut self) {
        let head = self.random.between(0.17, 0.32) * (Vec3::Y + 0.3 * self.outward());
        self.add_blade([Vec3::ZERO, head], 0.7 * self.blade_width, 0.0);

        let facing = (Vec3::Y + 1.2 * self.outward()).normalize();
        let (across, along) = facing.any_orthonormal_pair();
        let radius = self.random.between(0.013, 0.022);
        self.add_strip([-1.0, 1.0].map(|step| {
            let middle = head + step * radius * along;
            (middle, radius * across, vec2(step, 1.0))
        }));
    }

    /// Fronds that arch out from the root. The shader cuts their leaflets.
    fn add_fern(&mut self) {
        const FRONDS: usize = 7;

        for frond in 0..FRONDS {
            let turn = (frond as f32 + 0.4 * self.random.signed()) / FRONDS as f32;
            let outward = Quat::from_rotation_y(TAU * turn) * Vec3::X;
            let length = self.random.between(0.45, 0.8);
            let rise = self.random.between(1.1, 2.0);
            let shade = self.random.signed();

            let across = 0.2 * length * outward.cross(Vec3::Y);
            self.add_strip([0.0, 0.3, 0.65, 1.0].map(|step| {
                let height = rise * step * (1.0 - 0.7 * step);
                let middle = length * (step * outward + height * Vec3::Y);
                (middle, across, vec2(step, shade))
            }));
        }
    }

    /// A crooked ball of twenty faces, a metre across, with its middle on the ground. It is too
    /// small for the shadow maps, so the shader cuts its shadow from a marked square.
    fn add_stone(&mut self) {
        static BALL: LazyLock<Ball> = LazyLock::new(|| Ball::new(0));

        let first = self.roots.len();
        (self.indices).extend(BALL.indices.iter().map(|at| (first + at) as u32));

        let turn = Quat::from_scaled_axis(2.0 * self.random.on_sphere());
        let squash = vec3(1.1, self.random.between(0.55, 1.0), 0.9);
        for &corner in &BALL.corners {
            let offset = squash * (turn * corner) * self.random.between(0.35, 0.575);
            // A stone comes to rest with a flat side up.
            let offset = offset.with_y(offset.y.min(0.33 * squash.y));
            self.add_vertex(offset, vec4(0.0, offset.y / (0.5 * squash.y), 0.0, 0.0));
        }

        self.add_strip([1.0, -1.0].map(|south| {
            let middle = vec3(0.0, 0.04, SHADOW_REACH * south);
            (middle, SHADOW_REACH * Vec3::X, vec2(south, 1.0))
        }));
    }

    /// Level, and up to 1 long.
    fn outward(&mut self) -> Vec3 {
        let level = self.random.on_circle() * self.random.between(0.1, 1.0);
        vec3(level.x, 0.0, level.y)
    }

    fn add_blade(&mut self, [foot, tip]: [Vec3; 2], half_width: f32, mark: f32) {
        let first = self.roots.len() as u32;
        self.indices.extend(first..first + 3);
        self.add_vertex(foot, vec4(0.0, 0.0, -half_width, mark));
        self.add_vertex(foot, vec4(0.0, 0.0, half_width, mark));
        self.add_vertex(tip, vec4(0.0, 1.0, 0.0, mark));
    }

    /// A blade that is widest where it bends.
    fn add_arch(&mut self, [foot, knee, tip]: [Vec3; 3], half_width: f32, mark: f32) {
        let first = self.roots.len() as u32;
        self.indices.extend([0, 1, 2, 2, 1, 3].map(|at| first + at));
        self.add_vertex(foot - 0.3 * (knee - foot), vec4(0.0, 0.0, 0.0, mark));
        for side in [-half_width, half_width] {
            self.add_vertex(knee, vec4(0.0, KNEE, 0.7 * side, mark));
        }
        self.add_vertex(tip, vec4(0.0, 1.0, 0.0, mark));
    }

    /// Each rung is its middle, the way from there to one end, and how far along it is with a mark.
    fn add_strip<const RUNGS: usize>(&mut self, rungs: [(Vec3, Vec3, Vec2); RUNGS]) {
        let first = self.roots.len() as u32;
        for left in (first..).step_by(2).take(RUNGS - 1) {
            self.indices.extend([0, 1, 2, 2, 1, 3].map(|at| left + at));
        }
        for (middle, across, form) in rungs {
            for side in [-1.0, 1.0] {
                self.add_vertex(middle + side * across, vec4(side, form.x, 0.0, form.y));
            }
        }
    }

    fn add_vertex(&mut self, offset: Vec3, form: Vec4) {
        self.roots.push(self.root);
        self.offsets.push(offset);
        self.forms.push(form);
    }

    fn finish(self) -> Mesh {
        let usage = RenderAssetUsages::RENDER_WORLD;
        Mesh::new(PrimitiveTopology::TriangleList, usage)
            .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, self.roots)
            .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, self.offsets)
            .with_inserted_attribute(Mesh::ATTRIBUTE_COLOR, self.forms)
            .with_inserted_indices(Indices::U32(self.indices))
    }
}
