//! Buffers whose size comes from a file.

use bytemuck::Zeroable;

use crate::error::{Error, Result, refuse};

/// Zeros. The system backs them only once they are written, so a false claim costs nothing.
pub(crate) fn zeros<T: Zeroable>(count: usize) -> Result<Vec<T>> {
    bytemuck::allocation::try_zeroed_vec(count).map_err(|()| {
        let megabytes = count.saturating_mul(size_of::<T>()) / 1_000_000;
        Error::new(format!(
            "it needs {megabytes} MB, and there is not that much memory"
        ))
    })
}

/// Refuses a grid that is empty, or has more than `room` samples.
pub(crate) fn check_size(columns: usize, rows: usize, room: usize) -> Result<()> {
    if columns == 0 || rows == 0 {
        refuse!("it has no samples");
    }
    if columns.saturating_mul(rows) > room {
        let side = room.isqrt();
        refuse!(
            "it has {columns} x {rows} samples, and there is room for {side} x {side}; \
             crop or shrink it with `gdal_translate`"
        );
    }
    Ok(())
}
