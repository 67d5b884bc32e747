//! A model from a `.glb` or a `.gltf` file: its first scene, at rest, with its base colours.

use std::collections::BTreeMap;
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;

use bevy::prelude::*;
use gltf::material::AlphaMode;
use gltf::mesh::Mode;
use gltf::{Gltf, Node, Primitive, buffer, image};
use percent_encoding::percent_decode_str;

use super::shape::{Shape, Vertex};
use crate::ground::art::files::{Files, decode};
use crate::ground::art::picture::Picture;

/// Texels along a side. Larger textures are shrunk to it.
const LARGEST_TEXTURE: u32 = 1024;
const MOST_TRIANGLES: usize = 1_000_000;
/// It also ends the walk of a file whose nodes contain themselves.
const MOST_NODES: usize = 100_000;
/// In metres from the model's origin.
const FARTHEST_VERTEX: f32 = 1e5;

type Reading<T> = Result<T, String>;

/// One shape for each material.
pub(super) fn read(path: &Path, files: &mut Files) -> Reading<Vec<Shape>> {
    let bytes = files.read(path)?;
    let folder = path.parent().unwrap_or(Path::new(""));

    // The `gltf` crate panics on some files that pass its own checks.
    panic::catch_unwind(AssertUnwindSafe(|| read_scene(&bytes, folder, files)))
        .unwrap_or_else(|_| Err("it is damaged".into()))
}

fn read_scene(bytes: &[u8], folder: &Path, files: &mut Files) -> Reading<Vec<Shape>> {
    let Gltf { document, mut blob } = Gltf::from_slice(bytes)
        .map_err(|error| format!("it is not glTF, or needs an extension ({error})"))?;
    let mut reader = Reader {
        folder,
        files,
        buffers: Vec::new(),
        shapes: BTreeMap::new(),
        triangles: 0,
    };

    for buffer in document.buffers() {
        let bytes = match buffer.source() {
            buffer::Source::Bin => blob.take().ok_or("its binary part is missing")?,
            buffer::Source::Uri(uri) => reader.fetch(uri)?,
        };
        reader.buffers.push(bytes);
    }

    let scene = document.default_scene().or(document.scenes().next());
    let roots = scene.ok_or("it has no scene")?.nodes();
    reader.add_nodes(roots.collect())?;

    let mut shapes: Vec<_> = reader.shapes.into_values().collect();
    shapes.retain(|shape| !shape.indices.is_empty());
    if shapes.is_empty() {
        return Err("it has no triangles".into());
    }
    Ok(shapes)
}

struct Reader<'a, 'b> {
    folder: &'a Path,
    files: &'a mut Files<'b>,
    buffers: Vec<Vec<u8>>,
    /// By the index of their material.
    shapes: BTreeMap<Option<usize>, Shape>,
    triangles: usize,
}

impl Reader<'_, '_> {
    fn fetch(&mut self, uri: &str) -> Reading<Vec<u8>> {
        if uri.starts_with("data:") {
            let (_, text) = uri.split_once(',').unwrap_or_default();
            let bytes = data_encoding::BASE64_NOPAD.decode(text.trim_end_matches('=').as_bytes());
            return bytes.map_err(|error| format!("its embedded data is damaged ({error})"));
        }

        let name = percent_decode_str(uri).decode_utf8_lossy();
        let bytes = self.files.read(&self.folder.join(&*name));
        bytes.map_err(|cause| format!("it needs {name} ({cause})"))
    }

    fn add_nodes(&mut self, roots: Vec<Node>) -> Reading<()> {
        let mut waiting: Vec<_> = (roots.into_iter().map(|root| (root, Mat4::IDENTITY))).collect();
        let mut visited = 0;

        while let Some((node, parent)) = waiting.pop() {
            visited += 1;
            if visited + waiting.len() > MOST_NODES {
                return Err(format!("it has more than {MOST_NODES} nodes"));
            }

            let transform = parent * Mat4::from_cols_array_2d(&node.transform().matrix());
            waiting.extend(node.children().map(|child| (child, transform)));
            for primitive in node.mesh().iter().flat_map(|mesh| mesh.primitives()) {
                self.add_primitive(&primitive, transform)?;
            }
        }
        Ok(())
    }

    fn add_primitive(&mut self, primitive: &Primitive, transform: Mat4) -> Reading<()> {
        let corners = self.corners(primitive, transform)?;
        self.triangles += corners.len() / 3;
        if self.triangles > MOST_TRIANGLES {
            return Err(format!("it has more than {MOST_TRIANGLES} triangles"));
        }

        let material = primitive.material();
        let mut shape = match self.shapes.remove(&material.index()) {
            Some(shape) => shape,
            None => Shape::new([self.texture(&material)?]),
        };
        for &triangle in corners.as_chunks::<3>().0 {
            shape.add_polygon(with_normals(triangle));
        }
        self.shapes.insert(material.index(), shape);
        Ok(())
    }

    /// Three for each triangle. Points and lines have none.
    fn corners(&self, primitive: &Primitive, transform: Mat4) -> Reading<Vec<Vertex>> {
        let data = primitive.reader(|buffer| self.buffers.get(buffer.index()).map(Vec::as_slice));
        let most = 3 * MOST_TRIANGLES + 3;
        let surface = primitive.material().pbr_metallic_roughness();
        let uv_set = (surface.base_color_texture()).map_or(0, |texture| texture.tex_coord());

        let positions = data.read_positions().ok_or("its positions are cut short")?;
        let mut normals = data.read_normals().into_iter().flatten();
        let mut uvs = (data.read_tex_coords(uv_set).into_iter()).flat_map(|uvs| uvs.into_f32());
        let mut colors = (data.read_colors(0).into_iter()).flat_map(|colors| colors.into_rgb_f32());

        let tint = Vec4::from(surface.base_color_factor()).truncate();
        let turn = Mat3::from_mat4(transform).inverse().transpose();
        let vertex = |position: [f32; 3]| Vertex {
            position: transform.transform_point3(position.into()),
            normal: (turn * normals.next().map_or(Vec3::ZERO, Vec3::from)).normalize_or_zero(),
            uv: uvs.next().unwrap_or_default().into(),
            color: tint * colors.next().map_or(Vec3::ONE, Vec3::from),
            ..Vertex::PLAIN
        };
        let vertices: Vec<_> = positions.take(most).map(vertex).collect();
        if !(vertices.iter()).all(|vertex| vertex.position.length() <= FARTHEST_VERTEX) {
            return Err("a vertex is no number, or lies over 100 km from its origin".into());
        }

        let indices: Vec<_> = match data.read_indices() {
            Some(indices) => indices.into_u32().take(most).collect(),
            None => (0..vertices.len() as u32).collect(),
        };
        let threes = indices.windows(3);
        let indices: Vec<_> = match primitive.mode() {
            Mode::Triangles => indices,
            Mode::TriangleStrip => threes.flatten().copied().collect(),
            Mode::TriangleFan => threes.flat_map(|at| [indices[0], at[1], at[2]]).collect(),
            _ => Vec::new(),
        };

        let corner = |index: u32| vertices.get(index as usize).copied();
        let corners = indices.into_iter().map(corner).collect::<Option<_>>();
        corners.ok_or("a triangle names a vertex that is not there".into())
    }

    fn texture(&mut self, material: &gltf::Material) -> Reading<Picture> {
        let Some(texture) = material.pbr_metallic_roughness().base_color_texture() else {
            return Ok(Picture::filled(1, [u8::MAX; 4]));
        };

        let image = match texture.texture().source().source() {
            image::Source::Uri { uri, .. } => decode(&self.fetch(uri)?),
            image::Source::View { view, .. } => {
                let bytes = self.buffers[view.buffer().index()].get(view.offset()..);
                let bytes = bytes.and_then(|bytes| bytes.get(..view.length()));
                decode(bytes.unwrap_or_default())
            }
        };
        let image = image.map_err(|cause| format!("a texture in it is damaged ({cause})"))?;

        let side = image.width().max(image.height()).min(LARGEST_TEXTURE);
        let mut picture = Picture::resized(&image, side.next_power_of_two() as usize);
        if material.alpha_mode() == AlphaMode::Opaque {
            for texel in &mut picture.texels {
                texel[3] = u8::MAX;
            }
        }
        picture.color_holes();
        Ok(picture)
    }
}

/// A corner with no normal gets the triangle's.
fn with_normals(mut corners: [Vertex; 3]) -> [Vertex; 3] {
    let [a, b, c] = corners.map(|corner| corner.position);
    for corner in corners
        .iter_mut()
        .filter(|corner| corner.normal == Vec3::ZERO)
    {
        corner.normal = (b - a).cross(c - a).normalize_or(Vec3::Y);
    }
    corners
}
