//! hypso for C. `include/hypso.h` is generated from this crate, and states the rules for pointers.
//!
//! Each function checks its `pointers`, and ends with a `status`. `terrain` opens and describes a
//! terrain, and `sampling` reads it.

#![allow(
    clippy::missing_safety_doc,
    reason = "the header states the one rule that all share"
)]

mod pointers;
mod sampling;
mod status;
mod terrain;
