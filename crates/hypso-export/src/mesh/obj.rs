//! Wavefront OBJ: metres, y up, with normals, and colours after each position.

use std::io::{self, Write};

use super::{Mesh, Vertex};

pub(super) fn write(
    mesh: &Mesh,
    sink: &mut impl Write,
    go_on: &dyn Fn() -> io::Result<()>,
) -> io::Result<()> {
    writeln!(sink, "o terrain")?;
    for vertices in mesh.vertices.chunks(1 << 16) {
        go_on()?;
        for Vertex {
            position: [x, y, z],
            normal: [east, up, south],
            color,
        } in vertices
        {
            let [red, green, blue] = color.map(|part| f32::from(part) / 255.0);
            writeln!(
                sink,
                "v {x} {y} {z} {red:.3} {green:.3} {blue:.3}\nvn {east:.4} {up:.4} {south:.4}"
            )?;
        }
    }
    for triangles in mesh.triangles.chunks(1 << 16) {
        go_on()?;
        for [a, b, c] in triangles
            .iter()
            .map(|triangle| triangle.map(|index| index + 1))
        {
            writeln!(sink, "f {a}//{a} {b}//{b} {c}//{c}")?;
        }
    }
    Ok(())
}
