//! The gradients of the hashed lattice.

/// For 1 to 4 dimensions and each axis, the components of 16 vectors. Those of one table are
/// equally long, sum to 0, are spread evenly, and from 2D up lie off the axes. They are whole
/// numbers, so that one byte shuffle looks them up.
#[rustfmt::skip]
pub(crate) const DIRECTIONS: [&[[i8; 16]]; 4] = [
    &[[1, -1, 1, -1, 1, -1, 1, -1, 1, -1, 1, -1, 1, -1, 1, -1]],
    &[
        [-46, -39, -26, -9, -46, -39, -26, -9, 46, 39, 26, 9, 46, 39, 26, 9],
        [-9, -26, -39, -46, 9, 26, 39, 46, -9, -26, -39, -46, 9, 26, 39, 46],
    ],
    &[
        [-35, -35, 35, 35, 55, 55, -55, -55, 11, 11, -11, -11, 23, 23, -23, -23],
        [-35, 35, -35, 35, 23, -23, 23, -23, 55, -55, 55, -55, 11, -11, 11, -11],
        [-35, 35, 35, -35, 11, -11, -11, 11, 23, -23, -23, 23, 55, -55, -55, 55],
    ],
    &[
        [6, -5, -4, -3, -6, -4, 3, 5, -6, 5, 4, 3, 6, 4, -3, -5],
        [5, 6, 3, -4, 4, -6, -5, 3, -5, -6, -3, 4, -4, 6, 5, -3],
        [4, -3, 6, 5, -3, 5, -6, 4, -4, 3, -6, -5, 3, -5, 6, -4],
        [3, 4, -5, 6, -5, -3, -4, -6, -3, -4, 5, -6, 5, 3, 4, 6],
    ],
];

/// The length of the vectors in a table.
pub(crate) fn length(dims: usize) -> f64 {
    DIRECTIONS[dims - 1]
        .iter()
        .map(|axis| f64::from(axis[0]) * f64::from(axis[0]))
        .sum::<f64>()
        .sqrt()
}
