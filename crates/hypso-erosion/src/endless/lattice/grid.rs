//! Values over a rectangle of an endless lattice.

use std::ops::{Index, IndexMut, Range};

/// A cell of an endless lattice, as its column and row.
pub(crate) type Cell = [i64; 2];

/// The steps to a cell's neighbours: the four that share a side, and then the diagonals.
pub(crate) const STEPS: [[i64; 2]; 8] = [
    [1, 0],
    [0, 1],
    [-1, 0],
    [0, -1],
    [1, 1],
    [-1, 1],
    [-1, -1],
    [1, -1],
];

/// As `f64::floor`, which is a slow call on the processors that a build may not assume more of.
#[inline(always)]
pub(crate) fn floor(x: f64) -> i64 {
    let toward_zero = x as i64;
    toward_zero - i64::from(toward_zero as f64 > x)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Rect {
    /// Its north-west cell.
    pub first: Cell,
    pub size: [usize; 2],
}

impl Rect {
    /// From one cell to another, both included. It is empty if `last` lies before `first`.
    #[inline]
    pub(crate) fn spanning(first: Cell, last: Cell) -> Self {
        let side = |axis: usize| (last[axis] - first[axis] + 1).max(0) as usize;
        Self {
            first,
            size: [side(0), side(1)],
        }
    }

    /// The cells within `reach` of a box, along each axis. All three are counted in cells.
    #[inline]
    pub(crate) fn around(low: [f64; 2], high: [f64; 2], reach: f64) -> Self {
        let first = [-floor(reach - low[0]), -floor(reach - low[1])];
        Self::spanning(first, [floor(high[0] + reach), floor(high[1] + reach)])
    }

    /// Its south-east cell.
    #[inline]
    pub(crate) fn last(&self) -> Cell {
        [0, 1].map(|axis| self.first[axis] + self.size[axis] as i64 - 1)
    }

    #[inline]
    pub(crate) fn grown(&self, by: i64) -> Self {
        Self::spanning(self.first.map(|x| x - by), self.last().map(|x| x + by))
    }

    /// The cells of a lattice `times` as coarse that enclose these.
    pub(crate) fn coarser(&self, times: i64) -> Self {
        let first = self.first.map(|x| x.div_euclid(times));
        let last = self.last().map(|x| (x + times - 1).div_euclid(times));
        Self::spanning(first, last)
    }

    #[inline]
    pub(crate) fn overlap(&self, other: &Self) -> Self {
        let first = [0, 1].map(|axis| self.first[axis].max(other.first[axis]));
        let last = [0, 1].map(|axis| self.last()[axis].min(other.last()[axis]));
        Self::spanning(first, last)
    }

    /// The least rectangle that holds these cells, if there are any.
    pub(crate) fn enclosing(cells: impl IntoIterator<Item = Cell>) -> Option<Self> {
        let mut cells = cells.into_iter();
        let mut first = cells.next()?;
        let mut last = first;
        for cell in cells {
            first = [0, 1].map(|axis| first[axis].min(cell[axis]));
            last = [0, 1].map(|axis| last[axis].max(cell[axis]));
        }
        Some(Self::spanning(first, last))
    }

    pub(crate) fn len(&self) -> usize {
        self.size[0] * self.size[1]
    }

    #[inline]
    pub(crate) fn contains(&self, cell: Cell) -> bool {
        [0, 1]
            .iter()
            .all(|&axis| ((cell[axis] - self.first[axis]) as u64) < self.size[axis] as u64)
    }

    /// Where a cell's value is kept.
    #[inline]
    pub(crate) fn index(&self, cell: Cell) -> usize {
        (cell[1] - self.first[1]) as usize * self.size[0] + (cell[0] - self.first[0]) as usize
    }

    #[inline]
    pub(crate) fn cell(&self, index: usize) -> Cell {
        [
            self.first[0] + (index % self.size[0]) as i64,
            self.first[1] + (index / self.size[0]) as i64,
        ]
    }

    /// Row by row.
    pub(crate) fn cells(self) -> impl Iterator<Item = Cell> {
        let [east, south] = self.last();
        (self.first[1]..south + 1)
            .flat_map(move |row| (self.first[0]..east + 1).map(move |column| [column, row]))
    }

    /// The indices of the cells that have all eight neighbours.
    pub(crate) fn inner_indices(self) -> impl Iterator<Item = usize> {
        self.inner_rows().flatten()
    }

    /// The same a row at a time, for loops that can be vectorised.
    pub(crate) fn inner_rows(self) -> impl Iterator<Item = Range<usize>> {
        let [width, height] = self.size;
        (1..height - 1).map(move |row| row * width + 1..(row + 1) * width - 1)
    }

    /// The indices of the other cells.
    pub(crate) fn border_indices(self) -> impl Iterator<Item = usize> {
        let [width, height] = self.size;
        let sides = (1..height - 1).flat_map(move |row| [row * width, (row + 1) * width - 1]);
        (0..width)
            .chain(sides)
            .chain((height - 1) * width..height * width)
    }

    /// The indices of an inner cell's neighbours, in the order of [`STEPS`].
    #[inline]
    pub(crate) fn neighbours(&self, index: usize) -> [usize; 8] {
        let width = self.size[0] as i64;
        let step = |way: usize| (index as i64 + STEPS[way][1] * width + STEPS[way][0]) as usize;
        std::array::from_fn(step)
    }

    /// The distance between two neighbours, in cells.
    #[inline]
    pub(crate) fn step_length(&self, from: usize, to: usize) -> f32 {
        let gap = from.abs_diff(to);
        if gap == 1 || gap == self.size[0] {
            1.0
        } else {
            std::f32::consts::SQRT_2
        }
    }
}

/// A value for each cell of a rectangle, row by row. It is indexed by a cell or by an index.
#[derive(Clone, Debug)]
pub(crate) struct Grid<T = f32> {
    pub rect: Rect,
    pub values: Vec<T>,
}

impl<T: Copy> Grid<T> {
    pub(crate) fn new(rect: Rect, values: Vec<T>) -> Self {
        assert_eq!(
            values.len(),
            rect.len(),
            "a grid has one value for each cell"
        );
        Self { rect, values }
    }

    pub(crate) fn filled(rect: Rect, value: T) -> Self {
        Self::new(rect, vec![value; rect.len()])
    }

    /// From each cell's index.
    #[inline]
    pub(crate) fn from_fn(rect: Rect, value: impl FnMut(usize) -> T) -> Self {
        Self::new(rect, (0..rect.len()).map(value).collect())
    }

    /// From each cell's place in the world.
    pub(crate) fn from_cells(rect: Rect, mut value: impl FnMut(Cell) -> T) -> Self {
        let mut values = Vec::with_capacity(rect.len());
        let [east, south] = rect.last();
        for row in rect.first[1]..south + 1 {
            values.extend((rect.first[0]..east + 1).map(|column| value([column, row])));
        }
        Self::new(rect, values)
    }

    /// From the values of some grids over one rectangle.
    #[inline]
    pub(crate) fn combine<const N: usize>(grids: [&Grid; N], value: impl Fn([f32; N]) -> T) -> Self
    where
        T: Default,
    {
        let rect = grids[0].rect;
        let count = rect.len();
        let slices: [&[f32]; N] = std::array::from_fn(|grid| &grids[grid].values[..count]);

        // A plain loop over slices of one known length, so that it is vectorised.
        let mut values = vec![T::default(); count];
        for (index, out) in values[..count].iter_mut().enumerate() {
            *out = value(std::array::from_fn(|grid| slices[grid][index]));
        }
        Self::new(rect, values)
    }

    #[inline]
    pub(crate) fn map<U: Copy>(&self, value: impl Fn(T) -> U) -> Grid<U> {
        Grid::new(
            self.rect,
            self.values.iter().map(|&old| value(old)).collect(),
        )
    }

    /// `rect` must lie within this grid.
    pub(crate) fn cropped(&self, rect: Rect) -> Self {
        let mut values = Vec::with_capacity(rect.len());
        for row in rect.first[1]..=rect.last()[1] {
            let start = self.rect.index([rect.first[0], row]);
            values.extend_from_slice(&self.values[start..][..rect.size[0]]);
        }
        Self::new(rect, values)
    }

    /// Copies the cells of `within` that both grids have.
    pub(crate) fn paste(&mut self, from: &Self, within: Rect) {
        let part = within.overlap(&self.rect).overlap(&from.rect);
        if part.len() == 0 {
            return;
        }

        let width = part.size[0];
        for row in part.first[1]..=part.last()[1] {
            let start = [part.first[0], row];
            let source = &from.values[from.rect.index(start)..][..width];
            self.values[self.rect.index(start)..][..width].copy_from_slice(source);
        }
    }

    /// The value of the nearest cell that it has.
    #[inline]
    pub(crate) fn nearest(&self, cell: Cell) -> T {
        let last = self.rect.last();
        self[[0, 1].map(|axis| cell[axis].clamp(self.rect.first[axis], last[axis]))]
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(self.values.as_slice())
    }
}

impl<T> Index<usize> for Grid<T> {
    type Output = T;

    #[inline]
    fn index(&self, index: usize) -> &T {
        &self.values[index]
    }
}

impl<T> IndexMut<usize> for Grid<T> {
    #[inline]
    fn index_mut(&mut self, index: usize) -> &mut T {
        &mut self.values[index]
    }
}

impl<T> Index<Cell> for Grid<T> {
    type Output = T;

    #[inline]
    fn index(&self, cell: Cell) -> &T {
        &self.values[self.rect.index(cell)]
    }
}

impl<T> IndexMut<Cell> for Grid<T> {
    #[inline]
    fn index_mut(&mut self, cell: Cell) -> &mut T {
        &mut self.values[self.rect.index(cell)]
    }
}
