//! A mesh in memory.

use std::io::{self, Write};

/// Fails if the export has been cancelled.
pub(super) type CancelCheck<'a> = &'a dyn Fn() -> io::Result<()>;

/// The vertices or triangles that are written between two such checks: some milliseconds' work.
pub(super) const ITEMS_PER_CHECK: usize = 1 << 16;

#[derive(Clone, Copy)]
pub(super) struct Vertex {
    /// East, up and south.
    pub position: [f32; 3],
    pub normal: [f32; 3],
    /// sRGB.
    pub color: [u8; 3],
}

pub(super) struct Mesh {
    pub vertices: Vec<Vertex>,
    /// Counter-clockwise from above.
    pub triangles: Vec<[u32; 3]>,
    /// The vertices along the border, clockwise from above.
    pub rim: Vec<u32>,
}

impl Mesh {
    /// From a vertex for each sample of a grid. Those that no triangle uses are dropped.
    pub(super) fn new(
        mut vertices: Vec<Vertex>,
        mut triangles: Vec<[u32; 3]>,
        size: [usize; 2],
    ) -> Self {
        let numbers = number_used_samples(&triangles, vertices.len());

        let mut is_used = numbers.iter().map(Option::is_some);
        vertices.retain(|_| is_used.next() == Some(true));

        for corner in triangles.as_flattened_mut() {
            *corner = numbers[*corner as usize].expect("a triangle uses it");
        }

        let rim = border_samples(size)
            .filter_map(|sample| numbers[sample])
            .collect();
        Self {
            vertices,
            triangles,
            rim,
        }
    }
}

/// For each sample, its number among those that the triangles use.
fn number_used_samples(triangles: &[[u32; 3]], samples: usize) -> Vec<Option<u32>> {
    let mut numbers = vec![None; samples];
    for &sample in triangles.as_flattened() {
        numbers[sample as usize] = Some(0);
    }

    for (next, number) in (0..).zip(numbers.iter_mut().flatten()) {
        *number = next;
    }
    numbers
}

/// Clockwise from the north-west corner.
fn border_samples([width, height]: [usize; 2]) -> impl Iterator<Item = usize> {
    let north = 0..width - 1;
    let east = (0..height - 1).map(move |row| row * width + width - 1);
    let north_and_east = north.chain(east);

    // Counting samples from the last one turns the grid half round.
    let last = width * height - 1;
    let south_and_west = north_and_east.clone().map(move |sample| last - sample);
    north_and_east.chain(south_and_west)
}

/// Two for each cell of a grid.
pub(super) fn triangles_of_every_cell(size: [usize; 2]) -> Vec<[u32; 3]> {
    let [width, height] = size.map(|side| side as u32);
    let mut triangles = Vec::with_capacity(2 * size[0] * size[1]);

    for row in 0..height - 1 {
        for column in 0..width - 1 {
            let north_west = row * width + column;
            let north_east = north_west + 1;
            let south_west = north_west + width;
            let south_east = south_west + 1;
            triangles.push([north_west, south_west, north_east]);
            triangles.push([north_east, south_west, south_east]);
        }
    }
    triangles
}

/// As little-endian floats, which both binary formats use.
pub(super) fn write_vectors<const N: usize>(
    sink: &mut impl Write,
    vectors: [[f32; 3]; N],
) -> io::Result<()> {
    let bytes = vectors.map(|vector| vector.map(f32::to_le_bytes));
    sink.write_all(bytes.as_flattened().as_flattened())
}
