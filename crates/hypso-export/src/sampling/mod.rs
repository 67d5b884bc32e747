//! Reading the terrain. The `streamer` gives the writers `bands` of rows, which it fills in
//! `patches` where there are rivers, and it counts its `progress`. Where a format needs the range
//! first, a `survey` finds it, and its heights are `kept`.

mod bands;
mod kept;
mod objects;
mod patches;
mod progress;
mod relay;
mod streamer;
mod survey;

pub(crate) use bands::{Band, ROW_BLOCK};
pub(crate) use kept::{Keeping, KeptHeights};
pub(crate) use objects::{most_objects, stream_objects};
pub(crate) use patches::Layers;
pub(crate) use progress::Progress;
pub(crate) use streamer::{BandStreamer, HEIGHT_BYTES};
pub(crate) use survey::{suggest_range, survey};
