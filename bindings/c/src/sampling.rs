//! Reading a terrain.

use hypso::{Grid, Quantity, Sampler};

use crate::pointers::{input, inputs, output, outputs, zeroed};
use crate::status::{Failure, HypsoStatus, guarded};
use crate::terrain::HypsoTerrain;

/// Samples in rows from the north-west. One lies at `origin + (first + index) * spacing`, so tiles
/// that differ only in `first_column` and `first_row` agree to the bit where they meet.
#[repr(C)]
pub struct HypsoGrid {
    /// Where column 0 of the endless grid lies.
    pub origin_east: f64,
    /// Where its row 0 lies.
    pub origin_south: f64,
    /// The metres between samples.
    pub spacing: f64,
    /// Features smaller than this many metres are left out, which is quicker for distant ground.
    /// At 0, heights are exact.
    pub detail: f64,
    /// The first column that is wanted.
    pub first_column: i64,
    /// The first row that is wanted.
    pub first_row: i64,
    /// How many.
    pub columns: u32,
    /// How many.
    pub rows: u32,
}

impl HypsoGrid {
    fn prepare(&self, handle: &HypsoTerrain) -> Result<(Grid, Sampler), Failure> {
        let size = [self.columns, self.rows].map(|count| count as usize);
        let grid = Grid::new([self.origin_east, self.origin_south], self.spacing, [1, 1])?
            .part([self.first_column, self.first_row], size)?;

        Ok((grid, Grid::sampler(&handle.terrain, self.detail)?))
    }
}

/// One tree, rock or other thing.
#[repr(C)]
pub struct HypsoObject {
    /// In metres.
    pub east: f64,
    /// In metres.
    pub south: f64,
    /// That of the ground under it.
    pub height: f32,
    /// Degrees clockwise from north.
    pub heading: f32,
    /// A factor on its model's size.
    pub scale: f32,
    /// Its place among the terrain's scatters.
    pub scatter: u32,
}

/// The grid of `hypso export` with this `--center`, `--size` and `--resolution`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypso_grid_around(
    east: f64,
    south: f64,
    size: f64,
    columns: u32,
    rows: u32,
    out: *mut HypsoGrid,
) -> HypsoStatus {
    guarded(|| {
        // SAFETY: the caller keeps the header's rule.
        let out = unsafe { output(out, "out") }?;
        let grid = Grid::around([east, south], size, [columns as usize, rows as usize])?;
        let [origin_east, origin_south] = grid.window().position(0, 0);

        out.write(HypsoGrid {
            origin_east,
            origin_south,
            spacing: grid.window().spacing(),
            detail: 0.0,
            first_column: 0,
            first_row: 0,
            columns,
            rows,
        });
        Ok(())
    })
}

unsafe fn fill(
    quantity: Quantity,
    terrain: *const HypsoTerrain,
    grid: *const HypsoGrid,
    out: *mut f32,
    capacity: usize,
) -> HypsoStatus {
    guarded(|| {
        // SAFETY: the caller keeps the header's rule.
        let (handle, grid) = unsafe { (input(terrain, "terrain")?, input(grid, "grid")?) };
        let (grid, mut sampler) = grid.prepare(handle)?;

        // SAFETY: as above.
        let out = unsafe { outputs(out, capacity, grid.values(&handle.terrain, quantity)) }?;
        grid.fill(&mut sampler, quantity, zeroed(out));
        Ok(())
    })
}

/// The height of each sample, in metres. `capacity` counts the floats that `out` has room for.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypso_heights(
    terrain: *const HypsoTerrain,
    grid: *const HypsoGrid,
    out: *mut f32,
    capacity: usize,
) -> HypsoStatus {
    // SAFETY: the caller keeps the header's rule.
    unsafe { fill(Quantity::Height, terrain, grid, out, capacity) }
}

/// Three floats for each sample: the east, up and south of its unit normal.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypso_normals(
    terrain: *const HypsoTerrain,
    grid: *const HypsoGrid,
    out: *mut f32,
    capacity: usize,
) -> HypsoStatus {
    // SAFETY: the caller keeps the header's rule.
    unsafe { fill(Quantity::Normal, terrain, grid, out, capacity) }
}

/// The metres of sea, lake or river over each sample. It is negative on dry land, so that a shore
/// can be found between samples. A stream is at least one sample wide.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypso_water_depths(
    terrain: *const HypsoTerrain,
    grid: *const HypsoGrid,
    out: *mut f32,
    capacity: usize,
) -> HypsoStatus {
    // SAFETY: the caller keeps the header's rule.
    unsafe { fill(Quantity::WaterDepth, terrain, grid, out, capacity) }
}

/// For each sample, a float for each of the terrain's materials. They sum to 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypso_weights(
    terrain: *const HypsoTerrain,
    grid: *const HypsoGrid,
    out: *mut f32,
    capacity: usize,
) -> HypsoStatus {
    // SAFETY: the caller keeps the header's rule.
    unsafe { fill(Quantity::Weights, terrain, grid, out, capacity) }
}

/// Three floats for each sample: the ground's sRGB red, green and blue, from 0 to 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypso_colors(
    terrain: *const HypsoTerrain,
    grid: *const HypsoGrid,
    out: *mut f32,
    capacity: usize,
) -> HypsoStatus {
    // SAFETY: the caller keeps the header's rule.
    unsafe { fill(Quantity::Color, terrain, grid, out, capacity) }
}

/// The heights at `count` scattered places. `places` has the east and then the south of each.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypso_heights_at(
    terrain: *const HypsoTerrain,
    places: *const f64,
    count: usize,
    out: *mut f32,
    capacity: usize,
) -> HypsoStatus {
    guarded(|| {
        // SAFETY: the caller keeps the header's rule.
        let handle = unsafe { input(terrain, "terrain") }?;
        // SAFETY: as above.
        let places = unsafe { inputs(places.cast::<[f64; 2]>(), count, "places") }?;
        places.iter().copied().try_for_each(Grid::check_place)?;
        let heights = handle.terrain.sampler().heights_at(places);

        // SAFETY: as above. `places` is not used again, so the two may overlap.
        unsafe { outputs(out, capacity, count) }?.write_copy_of_slice(&heights);
        Ok(())
    })
}

/// The objects from a grid's first sample up to but not including its last, so tiles that share
/// their edges share no object. `*count` is how many there are, also if `out` is too short: to ask
/// only that, pass a null `out` and a `capacity` of 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypso_objects(
    terrain: *const HypsoTerrain,
    grid: *const HypsoGrid,
    out: *mut HypsoObject,
    capacity: usize,
    count: *mut usize,
) -> HypsoStatus {
    guarded(|| {
        // SAFETY: the caller keeps the header's rule.
        let count = unsafe { output(count, "count") }?.write(0);
        // SAFETY: as above.
        let (handle, grid) = unsafe { (input(terrain, "terrain")?, input(grid, "grid")?) };
        let (grid, mut sampler) = grid.prepare(handle)?;
        let objects = grid.objects(&mut sampler)?;
        *count = objects.len();

        // SAFETY: as above.
        let slots = unsafe { outputs(out, capacity, objects.len()) }?;
        for (slot, object) in slots.iter_mut().zip(objects) {
            slot.write(HypsoObject {
                east: object.east,
                south: object.south,
                height: object.height,
                heading: object.heading,
                scale: object.scale,
                scatter: object.scatter as u32,
            });
        }
        Ok(())
    })
}
