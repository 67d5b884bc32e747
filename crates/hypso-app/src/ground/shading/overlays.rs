//! What can be drawn over the ground.

use bevy::prelude::Resource;

/// Each value is its bit in `overlays.wgsl`.
#[cfg(feature = "studio")]
#[derive(Clone, Copy, Debug)]
pub(crate) enum Overlay {
    Contours = 1,
    Slope = 2,
    Wireframe = 4,
    ChunkLevels = 8,
}

#[cfg(feature = "studio")]
impl Overlay {
    pub(crate) const ALL: [Self; 4] = [
        Self::Contours,
        Self::Slope,
        Self::Wireframe,
        Self::ChunkLevels,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Contours => "Contours",
            Self::Slope => "Slope",
            Self::Wireframe => "Wireframe",
            Self::ChunkLevels => "Chunk levels",
        }
    }

    /// How to read it. Empty if that is plain.
    pub(crate) fn legend(self) -> &'static str {
        match self {
            Self::Contours => "Every 20 m, and bold every 100 m",
            Self::Slope => "Green is level, yellow 30°, red 45° and purple 60°",
            Self::Wireframe | Self::ChunkLevels => "",
        }
    }
}

/// The overlays that are on.
#[derive(Resource, Clone, Copy, Debug, Default)]
pub(crate) struct Overlays {
    pub(super) bits: u32,
}

#[cfg(feature = "studio")]
impl Overlays {
    pub(crate) fn is_on(self, overlay: Overlay) -> bool {
        self.bits & overlay as u32 != 0
    }

    pub(crate) fn toggle(&mut self, overlay: Overlay) {
        self.bits ^= overlay as u32;
    }
}
