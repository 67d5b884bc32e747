//! Binary glTF 2.0: metres, y up, with normals and vertex colours.

use std::io::{self, Write};

use serde_json::json;

use super::Mesh;

/// A position, a normal, and a colour of four 16-bit parts.
const STRIDE: usize = 12 + 12 + 8;
const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;
const UNSIGNED_SHORT: u32 = 5123;
const ARRAY_BUFFER: u32 = 34962;
const ELEMENT_ARRAY_BUFFER: u32 = 34963;

/// glTF's vertex colours are linear.
fn linear(srgb: usize) -> u16 {
    let value = srgb as f64 / 255.0;
    let linear = if value <= 0.04045 {
        value / 12.92
    } else {
        libm::pow((value + 0.055) / 1.055, 2.4)
    };
    (linear * 65535.0 + 0.5) as u16
}

pub(super) fn write(mesh: &Mesh, sink: &mut impl Write) -> io::Result<()> {
    let (count, indices) = (mesh.vertices.len(), mesh.triangles.as_flattened());
    let (vertex_bytes, index_bytes) = (count * STRIDE, indices.len() * 4);
    let bound = |pick: fn(f32, f32) -> f32| {
        [0, 1, 2].map(|axis| {
            mesh.vertices
                .iter()
                .map(|vertex| vertex.position[axis])
                .reduce(pick)
                .map(f64::from)
        })
    };
    let mut header = json!({
        "asset": {"version": "2.0", "generator": "hypso"},
        "scene": 0,
        "scenes": [{"nodes": [0]}],
        "nodes": [{"name": "terrain", "mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "NORMAL": 1, "COLOR_0": 2}, "indices": 3, "material": 0}]}],
        "materials": [{"name": "ground", "pbrMetallicRoughness": {"metallicFactor": 0, "roughnessFactor": 1}}],
        "buffers": [{"byteLength": vertex_bytes + index_bytes}],
        "bufferViews": [
            {"buffer": 0, "byteLength": vertex_bytes, "byteStride": STRIDE, "target": ARRAY_BUFFER},
            {"buffer": 0, "byteOffset": vertex_bytes, "byteLength": index_bytes, "target": ELEMENT_ARRAY_BUFFER},
        ],
        "accessors": [
            {"bufferView": 0, "componentType": FLOAT, "count": count, "type": "VEC3", "min": bound(f32::min), "max": bound(f32::max)},
            {"bufferView": 0, "byteOffset": 12, "componentType": FLOAT, "count": count, "type": "VEC3"},
            {"bufferView": 0, "byteOffset": 24, "componentType": UNSIGNED_SHORT, "normalized": true, "count": count, "type": "VEC4"},
            {"bufferView": 1, "componentType": UNSIGNED_INT, "count": indices.len(), "type": "SCALAR"},
        ],
    })
    .to_string()
    .into_bytes();
    header.resize(header.len().next_multiple_of(4), b' ');

    let length = |bytes: usize| (bytes as u32).to_le_bytes();
    let total = 12 + 8 + header.len() + 8 + vertex_bytes + index_bytes;
    sink.write_all(
        [
            *b"glTF",
            2u32.to_le_bytes(),
            length(total),
            length(header.len()),
            *b"JSON",
        ]
        .as_flattened(),
    )?;
    sink.write_all(&header)?;
    sink.write_all([length(vertex_bytes + index_bytes), *b"BIN\0"].as_flattened())?;
    let linear: [u16; 256] = std::array::from_fn(linear);
    for vertex in &mesh.vertices {
        let [red, green, blue] = vertex.color.map(|part| linear[usize::from(part)]);
        sink.write_all(
            [vertex.position, vertex.normal]
                .map(|vector| vector.map(f32::to_le_bytes))
                .as_flattened()
                .as_flattened(),
        )?;
        sink.write_all(
            [red, green, blue, u16::MAX]
                .map(u16::to_le_bytes)
                .as_flattened(),
        )?;
    }
    indices
        .iter()
        .try_for_each(|index| sink.write_all(&index.to_le_bytes()))
}
