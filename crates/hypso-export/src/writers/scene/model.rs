//! Small glTF files of plainly coloured parts, which every engine's importer can load.

use std::io::{self, Write};

use serde_json::{Value, json};

use crate::writers::mesh::glb::{
    ARRAY_BUFFER, ELEMENT_ARRAY_BUFFER, FLOAT, UNSIGNED_INT, srgb_to_linear, write_up_to_buffer,
};

/// Positions, normals and indices. Each has an accessor and a view of the same number.
const ARRAYS_PER_PART: usize = 3;

/// Triangles of one colour. Vectors are east, up and south.
#[derive(Default)]
pub(super) struct Part {
    pub name: &'static str,
    /// sRGB.
    pub color: [u8; 3],
    pub roughness: f64,
    pub positions: Vec<[f32; 3]>,
    pub normals: Vec<[f32; 3]>,
    /// Counter-clockwise from outside.
    pub triangles: Vec<[u32; 3]>,
}

impl Part {
    /// Returns its index.
    pub(super) fn add_vertex(&mut self, position: [f32; 3], normal: [f32; 3]) -> u32 {
        self.positions.push(position);
        self.normals.push(normal);
        self.positions.len() as u32 - 1
    }

    /// Covers a convex polygon.
    pub(super) fn add_polygon(&mut self, corners: &[u32]) {
        let triangle = |edge: &[u32]| [corners[0], edge[0], edge[1]];
        self.triangles.extend(corners[1..].windows(2).map(triangle));
    }

    fn arrays(&self) -> [&[u32]; ARRAYS_PER_PART] {
        [
            bytemuck::cast_slice(&self.positions),
            bytemuck::cast_slice(&self.normals),
            self.triangles.as_flattened(),
        ]
    }

    fn accessors(&self, first_view: usize) -> [Value; ARRAYS_PER_PART] {
        let corner = |pick: fn(f32, f32) -> f32| {
            [0, 1, 2].map(|axis| {
                let along_axis = self.positions.iter().map(|position| position[axis]);
                along_axis.reduce(pick).map(f64::from)
            })
        };
        let accessor = |offset: usize, component: u32, count: usize, kind: &str| {
            let view = first_view + offset;
            json!({"bufferView": view, "componentType": component, "count": count, "type": kind})
        };

        let mut positions = accessor(0, FLOAT, self.positions.len(), "VEC3");
        positions["min"] = json!(corner(f32::min));
        positions["max"] = json!(corner(f32::max));
        [
            positions,
            accessor(1, FLOAT, self.normals.len(), "VEC3"),
            accessor(2, UNSIGNED_INT, 3 * self.triangles.len(), "SCALAR"),
        ]
    }

    fn material(&self) -> Value {
        let linear = |byte: u8| f64::from(srgb_to_linear(byte.into())) / f64::from(u16::MAX);
        let [red, green, blue] = self.color.map(linear);
        json!({
            "name": self.name,
            "pbrMetallicRoughness": {
                "baseColorFactor": [red, green, blue, 1],
                "metallicFactor": 0,
                "roughnessFactor": self.roughness,
            },
        })
    }
}

/// One mesh, with a primitive and a material for each part.
pub(super) fn write(name: &str, parts: &[Part], sink: &mut impl Write) -> io::Result<()> {
    let mut primitives = Vec::new();
    let mut accessors = Vec::new();
    let mut views = Vec::new();
    let mut buffer_bytes = 0;

    for (index, part) in parts.iter().enumerate() {
        let first = index * ARRAYS_PER_PART;
        accessors.extend(part.accessors(first));
        primitives.push(json!({
            "attributes": {"POSITION": first, "NORMAL": first + 1},
            "indices": first + 2,
            "material": index,
        }));

        let targets = [ARRAY_BUFFER, ARRAY_BUFFER, ELEMENT_ARRAY_BUFFER];
        for (array, target) in part.arrays().into_iter().zip(targets) {
            views.push(json!({
                "buffer": 0,
                "byteOffset": buffer_bytes,
                "byteLength": size_of_val(array),
                "target": target,
            }));
            buffer_bytes += size_of_val(array);
        }
    }

    let description = json!({
        "asset": {"version": "2.0", "generator": "hypso"},
        "scene": 0,
        "scenes": [{"nodes": [0]}],
        "nodes": [{"name": name, "mesh": 0}],
        "meshes": [{"name": name, "primitives": primitives}],
        "materials": parts.iter().map(Part::material).collect::<Vec<_>>(),
        "buffers": [{"byteLength": buffer_bytes}],
        "bufferViews": views,
        "accessors": accessors,
    });
    write_up_to_buffer(&description, buffer_bytes, sink)?;

    let mut words = parts.iter().flat_map(Part::arrays).flatten();
    words.try_for_each(|word| sink.write_all(&word.to_le_bytes()))
}
