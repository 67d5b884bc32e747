//! The levels of quality, and what each spends on the ground.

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
}
