//! The small files that lie beside a file of samples, and say more about it.

mod export;
mod gis;
mod names;

pub(crate) use export::Export;
pub(crate) use gis::add_to_header;
pub(crate) use names::Companion;
