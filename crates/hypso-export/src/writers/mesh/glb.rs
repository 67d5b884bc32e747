//! Binary glTF 2.0: metres, y up, with normals and vertex colours.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::geometry::{CancelCheck, ITEMS_PER_CHECK, Mesh, write_vectors};

// A vertex is a position and a normal of three floats each, and a colour of four 16-bit parts.
const NORMAL_OFFSET: usize = 12;
const COLOR_OFFSET: usize = 24;
const VERTEX_BYTES: usize = 32;

const FILE_HEADER_BYTES: usize = 12;
const CHUNK_HEADER_BYTES: usize = 8;
const VERSION: usize = 2;

// glTF's numbers for types and targets, which are OpenGL's.
pub(crate) const FLOAT: u32 = 5126;
pub(crate) const UNSIGNED_INT: u32 = 5125;
const UNSIGNED_SHORT: u32 = 5123;
pub(crate) const ARRAY_BUFFER: u32 = 34962;
pub(crate) const ELEMENT_ARRAY_BUFFER: u32 = 34963;

pub(super) fn write(
    mesh: &Mesh,
    sink: &mut impl Write,
    check_cancelled: CancelCheck<'_>,
) -> io::Result<()> {
    let buffer_bytes = vertex_bytes(mesh) + index_bytes(mesh);
    write_up_to_buffer(&describe(mesh), buffer_bytes, sink)?;
    write_buffer(mesh, sink, check_cancelled)
}

/// All of a file but the bytes of its buffer, which come last.
pub(crate) fn write_up_to_buffer(
    description: &Value,
    buffer_bytes: usize,
    sink: &mut impl Write,
) -> io::Result<()> {
    let mut json = description.to_string().into_bytes();
    // A chunk is whole 32-bit words.
    json.resize(json.len().next_multiple_of(4), b' ');
    let file_bytes = FILE_HEADER_BYTES + 2 * CHUNK_HEADER_BYTES + json.len() + buffer_bytes;

    sink.write_all(b"glTF")?;
    write_u32(sink, VERSION)?;
    write_u32(sink, file_bytes)?;

    write_u32(sink, json.len())?;
    sink.write_all(b"JSON")?;
    sink.write_all(&json)?;

    write_u32(sink, buffer_bytes)?;
    sink.write_all(b"BIN\0")
}

fn write_u32(sink: &mut impl Write, number: usize) -> io::Result<()> {
    let number = u32::try_from(number).map_err(|_| io::Error::other("a .glb holds only 4 GB"))?;
    sink.write_all(&number.to_le_bytes())
}

fn vertex_bytes(mesh: &Mesh) -> usize {
    mesh.vertices.len() * VERTEX_BYTES
}

fn index_bytes(mesh: &Mesh) -> usize {
    size_of_val(mesh.triangles.as_slice())
}

/// The scene, and where its parts lie in the buffer.
fn describe(mesh: &Mesh) -> Value {
    json!({
        "asset": {"version": "2.0", "generator": "hypso"},
        "scene": 0,
        "scenes": [{"nodes": [0]}],
        "nodes": [{"name": "terrain", "mesh": 0}],
        "meshes": [{
            "primitives": [{
                "attributes": {"POSITION": 0, "NORMAL": 1, "COLOR_0": 2},
                "indices": 3,
                "material": 0,
            }],
        }],
        "materials": [{
            "name": "ground",
            "pbrMetallicRoughness": {"metallicFactor": 0, "roughnessFactor": 1},
        }],
        "buffers": [{"byteLength": vertex_bytes(mesh) + index_bytes(mesh)}],
        "bufferViews": [
            {
                "buffer": 0,
                "byteLength": vertex_bytes(mesh),
                "byteStride": VERTEX_BYTES,
                "target": ARRAY_BUFFER,
            },
            {
                "buffer": 0,
                "byteOffset": vertex_bytes(mesh),
                "byteLength": index_bytes(mesh),
                "target": ELEMENT_ARRAY_BUFFER,
            },
        ],
        "accessors": accessors(mesh),
    })
}

fn accessors(mesh: &Mesh) -> Value {
    let count = mesh.vertices.len();
    let positions = json!({
        "bufferView": 0,
        "componentType": FLOAT,
        "count": count,
        "type": "VEC3",
        "min": bounding_corner(mesh, f32::min),
        "max": bounding_corner(mesh, f32::max),
    });
    let normals = json!({
        "bufferView": 0,
        "byteOffset": NORMAL_OFFSET,
        "componentType": FLOAT,
        "count": count,
        "type": "VEC3",
    });
    let colors = json!({
        "bufferView": 0,
        "byteOffset": COLOR_OFFSET,
        "componentType": UNSIGNED_SHORT,
        "normalized": true,
        "count": count,
        "type": "VEC4",
    });
    let indices = json!({
        "bufferView": 1,
        "componentType": UNSIGNED_INT,
        "count": 3 * mesh.triangles.len(),
        "type": "SCALAR",
    });
    json!([positions, normals, colors, indices])
}

/// The least or the greatest position along each axis.
fn bounding_corner(mesh: &Mesh, pick: fn(f32, f32) -> f32) -> [Option<f64>; 3] {
    [0, 1, 2].map(|axis| {
        let along_axis = mesh.vertices.iter().map(|vertex| vertex.position[axis]);
        along_axis.reduce(pick).map(f64::from)
    })
}

fn write_buffer(
    mesh: &Mesh,
    sink: &mut impl Write,
    check_cancelled: CancelCheck<'_>,
) -> io::Result<()> {
    let linear: [u16; 256] = std::array::from_fn(srgb_to_linear);

    for vertices in mesh.vertices.chunks(ITEMS_PER_CHECK) {
        check_cancelled()?;
        for vertex in vertices {
            write_vectors(sink, [vertex.position, vertex.normal])?;

            let [red, green, blue] = vertex.color.map(|part| linear[usize::from(part)]);
            let opaque = [red, green, blue, u16::MAX];
            sink.write_all(opaque.map(u16::to_le_bytes).as_flattened())?;
        }
    }

    for triangles in mesh.triangles.chunks(ITEMS_PER_CHECK) {
        check_cancelled()?;
        for index in triangles.as_flattened() {
            sink.write_all(&index.to_le_bytes())?;
        }
    }
    Ok(())
}

/// glTF's vertex colours are linear. The numbers are those of sRGB's standard.
pub(crate) fn srgb_to_linear(byte: usize) -> u16 {
    let srgb = byte as f64 / 255.0;
    let linear = if srgb <= 0.04045 {
        srgb / 12.92
    } else {
        libm::pow((srgb + 0.055) / 1.055, 2.4)
    };
    (linear * 65535.0 + 0.5) as u16
}
