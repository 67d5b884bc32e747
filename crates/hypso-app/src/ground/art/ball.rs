//! What stones and boulders are carved from.

use bevy::mesh::{Indices, SphereKind, SphereMeshBuilder};
use bevy::prelude::*;

/// Its radius is 1.
pub(super) struct Ball {
    pub corners: Vec<Vec3>,
    /// Three for each triangle.
    pub indices: Vec<usize>,
}

impl Ball {
    /// From twenty faces, with so many points added along each edge.
    pub(super) fn new(subdivisions: u32) -> Self {
        let mesh = SphereMeshBuilder::new(1.0, SphereKind::Ico { subdivisions }).build();
        let corners = mesh.attribute(Mesh::ATTRIBUTE_POSITION);
        let corners = corners.and_then(|it| it.as_float3()).unwrap_or_default();
        Self {
            corners: corners.iter().copied().map(Vec3::from).collect(),
            indices: mesh.indices().into_iter().flat_map(Indices::iter).collect(),
        }
    }
}
