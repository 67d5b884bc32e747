//! `Rivers` and `Erode`, and the maps that they leave.

mod erode;
mod maps;
mod rivers;
