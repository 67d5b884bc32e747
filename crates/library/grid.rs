//! A window that is known to make sense.

use std::{error, fmt};

use hypso_terrain::{Object, Sampler, Scatter, Terrain, Window};

use crate::quantity::Quantity;

/// Metres from the origin. Out there, f64 still tells millimetres apart.
const MAX_DISTANCE: f64 = 2e12;
const MIN_SPACING: f64 = 1e-9;
const MAX_SIDE: usize = i32::MAX as usize;
/// A sample's column and row in the whole grid. Up to here, f64 holds them exactly.
const MAX_INDEX: u64 = 1 << 52;
/// The most places that one call may look at for objects, which would take 2 GB.
const MAX_OBJECTS: f64 = 5e7;
/// The samples that are worked on at a time, which bounds the memory beside the caller's own.
const BAND_SAMPLES: usize = 1 << 18;

/// Why something cannot be sampled as it was asked for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal(String);

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl error::Error for Refusal {}

/// Returns a [`Refusal`] with a formatted message, unless something holds.
macro_rules! require {
    ($holds:expr, $($message:tt)*) => {
        let holds: bool = $holds;
        if !holds {
            return Err(Refusal(format!($($message)*)));
        }
    };
}

/// Samples in rows from the north-west. Its parts agree to the bit where they meet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Grid {
    window: Window,
    /// The column and row at which it starts, if it is a part.
    first: [i64; 2],
}

impl Grid {
    /// `size` columns and rows, the first at `origin` (east, south).
    ///
    /// # Errors
    /// If it is empty, or a number is not finite or is out of all proportion.
    pub fn new(origin: [f64; 2], spacing: f64, size: [usize; 2]) -> Result<Self, Refusal> {
        Self::checked(Window::new(origin, spacing, size), [0, 0])
    }

    /// The samples of `hypso export` with this `--center`, `--size` and `--resolution`.
    ///
    /// # Errors
    /// As [`Self::new`], or if it has fewer than 2 samples a side.
    pub fn around(center: [f64; 2], size: f64, resolution: [usize; 2]) -> Result<Self, Refusal> {
        let [columns, rows] = resolution;
        require!(
            columns >= 2 && rows >= 2,
            "the resolution must be at least 2 a side, not {columns}x{rows}"
        );
        require!(
            size > 0.0 && size.is_finite(),
            "the size must be a positive number of metres, not {size}"
        );
        Self::checked(Window::around(center, size, resolution), [0, 0])
    }

    /// Other samples of the same grid, which start `offset` columns and rows from these. They may
    /// lie beyond them, so an endless world's tiles are parts of its first.
    ///
    /// # Errors
    /// As [`Self::new`].
    pub fn part(&self, offset: [i64; 2], size: [usize; 2]) -> Result<Self, Refusal> {
        let first = [0, 1].map(|axis| self.first[axis].saturating_add(offset[axis]));
        require!(
            first.iter().all(|index| index.unsigned_abs() <= MAX_INDEX),
            "a grid's first column and row must be within {MAX_INDEX} of 0"
        );
        Self::checked(self.window.part(offset, size), first)
    }

    /// Refuses a place that no grid could have.
    ///
    /// # Errors
    /// If it is not finite, or is too far out.
    pub fn check_place([east, south]: [f64; 2]) -> Result<(), Refusal> {
        require!(
            east.abs() <= MAX_DISTANCE && south.abs() <= MAX_DISTANCE,
            "a place must be within {MAX_DISTANCE:e} m of the origin, not ({east:?}, {south:?})"
        );
        Ok(())
    }

    /// A sampler that leaves out features smaller than `detail` metres.
    ///
    /// # Errors
    /// If that is negative or not finite.
    pub fn sampler(terrain: &Terrain, detail: f64) -> Result<Sampler, Refusal> {
        require!(
            (0.0..=MAX_DISTANCE).contains(&detail),
            "the detail must be from 0 to {MAX_DISTANCE:e} m, not {detail:?}"
        );

        let mut sampler = terrain.sampler();
        sampler.drop_detail_below(detail);
        Ok(sampler)
    }

    fn checked(window: Window, first: [i64; 2]) -> Result<Self, Refusal> {
        let [columns, rows] = window.size();
        require!(
            window
                .size()
                .iter()
                .all(|side| (1..=MAX_SIDE).contains(side)),
            "a grid must have from 1 to {MAX_SIDE} samples a side, not {columns}x{rows}"
        );
        let spacing = window.spacing();
        require!(
            (MIN_SPACING..=MAX_DISTANCE).contains(&spacing),
            "samples must lie from {MIN_SPACING:e} to {MAX_DISTANCE:e} m apart, not {spacing:?}"
        );

        Self::check_place(window.position(0, 0))?;
        Self::check_place(window.position(columns - 1, rows - 1))?;
        Ok(Self { window, first })
    }

    /// For a [`Sampler`]'s own methods.
    pub fn window(&self) -> &Window {
        &self.window
    }

    /// How many values [`Self::fill`] writes.
    pub fn values(&self, terrain: &Terrain, quantity: Quantity) -> usize {
        let [columns, rows] = self.window.size();
        let samples = columns.saturating_mul(rows);
        samples.saturating_mul(quantity.channels(terrain))
    }

    /// A quantity at each sample, worked out on this thread.
    pub fn sample(&self, terrain: &Terrain, quantity: Quantity) -> Vec<f32> {
        let mut values = vec![0.0; self.values(terrain, quantity)];
        self.fill(&mut terrain.sampler(), quantity, &mut values);
        values
    }

    /// As [`Self::sample`], with the caller's sampler and memory.
    ///
    /// # Panics
    /// If `out` is not as long as [`Self::values`] says.
    pub fn fill(&self, sampler: &mut Sampler, quantity: Quantity, out: &mut [f32]) {
        assert_eq!(out.len(), self.values(sampler.terrain(), quantity));
        let [columns, rows] = self.window.size();
        let row_values = out.len() / rows;
        let band_rows = (BAND_SAMPLES / columns).max(1);

        for (index, band) in out.chunks_mut(band_rows * row_values).enumerate() {
            let offset = [0, (index * band_rows) as i64];
            let window = self.window.part(offset, [columns, band.len() / row_values]);
            quantity.fill(sampler, &window, band);
        }
    }

    /// The objects from its first sample up to but not including its last, so tiles that share
    /// their edges share no object.
    ///
    /// # Errors
    /// If there is room for so many that they might not fit in memory.
    pub fn objects(&self, sampler: &mut Sampler) -> Result<Vec<Object>, Refusal> {
        let spacing = self.window.spacing();
        let [width, depth] = self.window.size().map(|count| (count - 1) as f64 * spacing);
        let scatters = sampler.terrain().scatters().iter();
        let most = width * depth * scatters.map(Scatter::per_square_metre).sum::<f64>();

        require!(
            most <= MAX_OBJECTS,
            "this grid has room for {most:.1e} objects, and one call may have {MAX_OBJECTS:e}; \
             ask for a part at a time"
        );
        Ok(sampler.objects(&self.window))
    }
}
