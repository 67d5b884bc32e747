//! Everything that a config may say. Each key's type, range, default, unit and help are declared once, and the reader,
//! the editor's sliders and the reference page all take them from there.

mod declare;
pub mod fields;
pub mod layers;
mod meta;
mod terrain;

pub(crate) use declare::FromValue;
pub use declare::Place;
pub use fields::{FIELDS, Field};
pub use layers::{LAYERS, Layer};
pub use meta::{Kind, Limits, Param, Presence, Type};
pub use terrain::{Colors, Material, Region, Steep, Terrain, VERSION, View};
