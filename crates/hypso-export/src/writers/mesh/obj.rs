//! Wavefront OBJ: metres, y up, with normals, and colours after each position.

use std::io::{self, Write};

use super::geometry::{CancelCheck, ITEMS_PER_CHECK, Mesh, Vertex};

pub(super) fn write(
    mesh: &Mesh,
    sink: &mut impl Write,
    check_cancelled: CancelCheck<'_>,
) -> io::Result<()> {
    writeln!(sink, "o terrain")?;

    for vertices in mesh.vertices.chunks(ITEMS_PER_CHECK) {
        check_cancelled()?;
        for vertex in vertices {
            write_vertex(sink, vertex)?;
        }
    }

    for triangles in mesh.triangles.chunks(ITEMS_PER_CHECK) {
        check_cancelled()?;
        for triangle in triangles {
            // OBJ counts from 1.
            let [a, b, c] = triangle.map(|index| index + 1);
            writeln!(sink, "f {a}//{a} {b}//{b} {c}//{c}")?;
        }
    }
    Ok(())
}

fn write_vertex(sink: &mut impl Write, vertex: &Vertex) -> io::Result<()> {
    let [x, y, z] = vertex.position;
    let [red, green, blue] = vertex.color.map(|part| f32::from(part) / 255.0);
    writeln!(sink, "v {x} {y} {z} {red:.3} {green:.3} {blue:.3}")?;

    let [east, up, south] = vertex.normal;
    writeln!(sink, "vn {east:.4} {up:.4} {south:.4}")
}
