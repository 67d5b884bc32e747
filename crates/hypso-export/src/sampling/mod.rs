//! Reading the terrain: in `bands` of rows for the writers, and first in a `survey` of its range,
//! where a format needs that.

mod bands;
mod survey;

pub(crate) use bands::{Band, BandStreamer, ROW_BLOCK, sample_heights};
pub(crate) use survey::{Survey, suggest_range};
