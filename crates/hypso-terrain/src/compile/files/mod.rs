//! The fields that read files.

mod elevation;
mod image;
