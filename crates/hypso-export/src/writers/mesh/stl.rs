//! Binary STL: a closed solid with walls and a base, z up and y north, as slicers expect.

use std::io::{self, Write};

use super::geometry::{CancelCheck, ITEMS_PER_CHECK, Mesh, write_vectors};

const HEADER_BYTES: usize = 80;
/// What follows each triangle.
const NO_ATTRIBUTES: [u8; 2] = [0, 0];

/// East, north and up.
type Point = [f32; 3];
/// Counter-clockwise from outside.
type Triangle = [Point; 3];

/// `base` is the height of the underside, and `scale` the units in a metre.
pub(super) fn write(
    mesh: &Mesh,
    base: f32,
    scale: f64,
    sink: &mut impl Write,
    check_cancelled: CancelCheck<'_>,
) -> io::Result<()> {
    let on_top = |triangle: &[u32; 3]| triangle.map(|vertex| point(mesh, vertex));
    let top = mesh.triangles.iter().map(on_top);
    let rest = walls_and_underside(mesh, base);
    let count = (top.len() + rest.len()) as u32;

    // A header that starts with "solid" would be taken for the text format.
    write!(sink, "{:HEADER_BYTES$}", "hypso terrain")?;
    sink.write_all(&count.to_le_bytes())?;

    let scaled = |point: Point| point.map(|metres| (f64::from(metres) * scale) as f32);
    for (index, triangle) in top.chain(rest).enumerate() {
        if index % ITEMS_PER_CHECK == 0 {
            check_cancelled()?;
        }
        let [a, b, c] = triangle.map(scaled);
        write_vectors(sink, [normal(triangle), a, b, c])?;
        sink.write_all(&NO_ATTRIBUTES)?;
    }
    Ok(())
}

fn point(mesh: &Mesh, vertex: u32) -> Point {
    let [east, up, south] = mesh.vertices[vertex as usize].position;
    // Unlike `-south`, this never gives -0.
    [east, 0.0 - south, up]
}

/// For each edge of the rim, two triangles of wall, and one from their foot to the base's middle.
fn walls_and_underside(mesh: &Mesh, base: f32) -> Vec<Triangle> {
    let under = |[x, y, _]: Point| [x, y, base];
    let north_west = point(mesh, 0);
    let south_east = point(mesh, mesh.vertices.len() as u32 - 1);
    let middle = under([0, 1, 2].map(|axis| north_west[axis].midpoint(south_east[axis])));

    let mut triangles = Vec::new();
    for (index, &vertex) in mesh.rim.iter().enumerate() {
        let from = point(mesh, vertex);
        let to = point(mesh, mesh.rim[(index + 1) % mesh.rim.len()]);

        triangles.push([from, to, under(from)]);
        triangles.push([to, under(to), under(from)]);
        triangles.push([under(from), under(to), middle]);
    }
    triangles
}

/// Of length 1, or 0 for a triangle with no area.
fn normal([a, b, c]: Triangle) -> [f32; 3] {
    let from_a = |end: Point| [0, 1, 2].map(|axis| f64::from(end[axis]) - f64::from(a[axis]));
    let [ux, uy, uz] = from_a(b);
    let [vx, vy, vz] = from_a(c);

    let x = uy * vz - uz * vy;
    let y = uz * vx - ux * vz;
    let z = ux * vy - uy * vx;

    let length = (x * x + y * y + z * z).sqrt().max(f64::MIN_POSITIVE);
    [x, y, z].map(|part| (part / length) as f32)
}
