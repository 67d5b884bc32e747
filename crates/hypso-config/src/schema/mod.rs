//! Everything that a config may say. Each key's type, range, default, unit and help are declared
//! once, and the reader, the editor's sliders and the reference page all take them from there.
//!
//! The declarations are in `terrain`, `layers` and `fields`, and share the `ranges`. The macros in
//! `declare` turn each into a struct, which `from_value` fills and which knows its `place`.

mod declare;
pub mod fields;
mod files;
mod from_value;
pub mod layers;
mod looks;
mod objects;
mod place;
mod ranges;
mod strokes;
mod terrain;
mod waypoint;

pub use crate::meta::{Kind, Limits, Param, Presence, Type};
pub use fields::{FIELDS, Field};
pub(crate) use from_value::FromValue;
pub use layers::{LAYERS, Layer};
pub use looks::{Look, Sky, Texture};
pub use objects::{BuiltInModel, Scatter};
pub use place::Place;
pub use strokes::Stroke;
pub use terrain::{Colors, Material, Region, Steep, Terrain, VERSION, View};
pub use waypoint::Waypoint;
