//! Binary STL: a closed solid with walls and a base, z up and y north, as slicers expect.

use std::io::{self, Write};

use super::Mesh;

pub(super) fn write(
    mesh: &Mesh,
    base: f32,
    sink: &mut impl Write,
    go_on: &dyn Fn() -> io::Result<()>,
) -> io::Result<()> {
    let top = |vertex: u32| {
        let [east, up, south] = mesh.vertices[vertex as usize].position;
        [east, 0.0 - south, up]
    };
    let under = |[x, y, _]: [f32; 3]| [x, y, base];
    let (first, last) = (top(0), top(mesh.vertices.len() as u32 - 1));
    let middle = under([0, 1, 2].map(|axis| first[axis].midpoint(last[axis])));
    let rim = mesh
        .rim
        .iter()
        .zip(mesh.rim.iter().cycle().skip(1))
        .map(|(&a, &b)| (top(a), top(b)));
    let sides = rim.flat_map(|(a, b)| {
        [
            [a, b, under(a)],
            [b, under(b), under(a)],
            [under(a), under(b), middle],
        ]
    });

    // A header that starts with "solid" would be taken for the text format.
    write!(sink, "{:80}", "hypso terrain")?;
    sink.write_all(&((mesh.triangles.len() + 3 * mesh.rim.len()) as u32).to_le_bytes())?;
    for (index, [a, b, c]) in mesh
        .triangles
        .iter()
        .map(|triangle| triangle.map(top))
        .chain(sides)
        .enumerate()
    {
        if index % (1 << 16) == 0 {
            go_on()?;
        }
        let [u, v] =
            [b, c].map(|corner| [0, 1, 2].map(|axis| f64::from(corner[axis]) - f64::from(a[axis])));
        let cross = [(1, 2), (2, 0), (0, 1)].map(|(i, j)| u[i] * v[j] - u[j] * v[i]);
        let length = cross
            .iter()
            .map(|part| part * part)
            .sum::<f64>()
            .sqrt()
            .max(f64::MIN_POSITIVE);
        let normal = cross.map(|part| (part / length) as f32);
        sink.write_all(
            [normal, a, b, c]
                .map(|vector| vector.map(f32::to_le_bytes))
                .as_flattened()
                .as_flattened(),
        )?;
        sink.write_all(&[0, 0])?;
    }
    Ok(())
}
