//! The mesh that draws all of a tile's objects, each as a card that the shader turns to the viewer.

use bevy::asset::RenderAssetUsages;
use bevy::mesh::{Indices, PrimitiveTopology};
use bevy::prelude::*;

use super::tile::Standing;

/// The corners of two triangles.
const CORNERS: [u32; 6] = [0, 2, 1, 1, 2, 3];
/// As in `objects.wgsl`.
const GAP_STEPS_A_METRE: f32 = 2.0;

/// All four vertices of a card lie at its object's foot. `objects.wgsl` unpacks the rest.
pub(super) fn mesh(objects: &[Standing]) -> Mesh {
    let mut feet = Vec::with_capacity(4 * objects.len());
    let mut packed = Vec::with_capacity(4 * objects.len());
    let mut indices = Vec::with_capacity(CORNERS.len() * objects.len());

    for object in objects {
        indices.extend(CORNERS.map(|corner| feet.len() as u32 + corner));
        feet.extend([object.foot; 4]);

        let heading = (object.heading / 360.0 * 256.0) as u8;
        let gap = (object.gap * GAP_STEPS_A_METRE).ceil().min(63.0) as u32;
        // An f32 holds these 24 bits exactly.
        let bits = u32::from(heading) << 2 | u32::from(object.variety) << 10 | gap << 18;
        packed.extend([0, 1, 2, 3].map(|corner| [(bits | corner) as f32, object.scale]));
    }

    let usage = RenderAssetUsages::RENDER_WORLD;
    Mesh::new(PrimitiveTopology::TriangleList, usage)
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, feet)
        .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, packed)
        .with_inserted_indices(Indices::U32(indices))
}
