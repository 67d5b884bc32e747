//! The levels of quality, and what each spends on the ground, its objects and their shadows.

use bevy::prelude::Resource;

/// How much detail is drawn.
#[derive(Resource, Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quality {
    /// For a software renderer.
    Low,
    /// For built-in graphics.
    Medium,
    /// For a graphics card.
    High,
}

/// For one scatter.
pub(super) struct ObjectBudget {
    /// How far models are drawn, and then cards, in the objects' own sizes.
    pub model_sizes: f64,
    pub card_sizes: f64,
    /// The most of each, all round the camera.
    pub model_triangles: f64,
    pub cards: f64,
}

pub(super) struct Shadows {
    pub cascades: u8,
    /// Texels along a side of each.
    pub side: usize,
    /// How far the first reaches from a camera on the ground, in metres.
    pub sharpest_reach: f32,
}

impl Quality {
    /// The cells along one side of a chunk's mesh.
    pub(super) fn mesh_cells(self) -> usize {
        match self {
            Self::Low => 16,
            Self::Medium => 32,
            Self::High => 64,
        }
    }

    /// A chunk is split when the camera is within this many of its widths.
    pub(super) fn split_distance(self) -> f64 {
        match self {
            Self::Low => 1.7,
            Self::Medium => 2.1,
            Self::High => 2.6,
        }
    }

    /// How far blades of grass are drawn, in metres.
    pub(super) fn grass_reach(self) -> f32 {
        match self {
            Self::Low => 16.0,
            Self::Medium => 26.0,
            Self::High => 40.0,
        }
    }

    /// The same for ferns, reeds and stones. The finest chunks reach further.
    pub(super) fn undergrowth_reach(self) -> f32 {
        match self {
            Self::Low => 32.0,
            Self::Medium => 45.0,
            Self::High => 56.0,
        }
    }

    /// The coarsest level of chunks that has clumps of grass and stones, beyond those.
    pub(super) fn last_sward_level(self) -> u8 {
        match self {
            Self::Low => 2,
            Self::Medium | Self::High => 3,
        }
    }

    /// The clumps along one side of such a chunk.
    pub(super) fn sward_clumps(self) -> usize {
        self.mesh_cells().min(32)
    }

    pub(super) fn blades_a_square_metre(self) -> f32 {
        match self {
            Self::Low => 36.0,
            Self::Medium => 120.0,
            Self::High => 240.0,
        }
    }

    pub(super) fn objects(self) -> ObjectBudget {
        match self {
            Self::Low => ObjectBudget {
                model_sizes: 3.5,
                card_sizes: 70.0,
                model_triangles: 5e4,
                cards: 3e4,
            },
            Self::Medium => ObjectBudget {
                model_sizes: 8.0,
                card_sizes: 170.0,
                model_triangles: 5e5,
                cards: 2e5,
            },
            Self::High => ObjectBudget {
                model_sizes: 13.0,
                card_sizes: 260.0,
                model_triangles: 1.2e6,
                cards: 4.5e5,
            },
        }
    }

    pub(super) fn shadows(self) -> Shadows {
        match self {
            Self::Low => Shadows {
                cascades: 2,
                side: 1024,
                sharpest_reach: 250.0,
            },
            Self::Medium => Shadows {
                cascades: 4,
                side: 2048,
                sharpest_reach: 60.0,
            },
            Self::High => Shadows {
                cascades: 4,
                side: 4096,
                sharpest_reach: 90.0,
            },
        }
    }
}
