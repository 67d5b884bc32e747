//! The top of a config.

use std::collections::BTreeMap;

use super::declare::records;
use super::fields::Field;
use super::layers::Layer;
use super::looks::{LOOK, Look, SKY, Sky, Texture};
use super::objects::Scatter;
use super::ranges::{HEIGHT, LENGTH, POSITION, STEEPNESS, TURN, number, whole};
use crate::meta::Type;

/// The newest version of the format.
pub const VERSION: u32 = 1;

/// Deep water, sand, grass, rock and snow.
const DEFAULT_RAMP: &str = concat!(
    r##"[(-200, "#12355b"), (0, "#d8c99b"), (40, "#5d8a3a"), "##,
    r##"(900, "#7a6f5d"), (1500, "#f4f6f8")]"##,
);

records! {
    /// A whole config.
    Terrain {
        /// The version of the format. Left out, it means 1 in every release.
        version: u32 = whole(1.0, VERSION as f64, (1.0, VERSION as f64)).default("1"),
        /// Picks one of all the landscapes that the config describes.
        seed: u64 = Type::Seed.default("0"),
        /// The height of the sea, or `None` for dry land at any depth.
        sea_level: Option<f64> = HEIGHT.default("0").unit("m").or_none(),
        /// Fields with names, to use more than once through `Field("name")`.
        fields: BTreeMap<String, Field> = Type::NamedFields.default("{}"),
        /// Applied in order to a height that starts at 0.
        layers: Vec<Layer> = Type::List(&Type::Layer, 0).required("[]"),
        /// What is exported. It never changes a height.
        region: Region = Type::Record(&Region::KIND).default("Region()"),
        /// How the ground is coloured, in the viewer and in exported maps.
        colors: Colors = Type::Record(&Colors::KIND).default("Colors()"),
        /// Where the viewer starts. Left out, it looks across the region.
        view: Option<View> = Type::Record(&View::KIND).optional("View()"),
        /// Trees, rocks and other things that stand on the ground.
        objects: Vec<Scatter> = Type::List(&Type::Record(&Scatter::KIND), 0).default("[]"),
        /// Numbers with names. `Param("name")` stands wherever a number does, and `--set name=900`
        /// or an `Include` gives it another value.
        params: BTreeMap<String, f64> = Type::NamedNumbers.default("{}"),
    }

    /// The viewer's first look at the terrain. It never changes a height.
    View {
        /// The camera's place, as (east, south).
        from: [f64; 2] = POSITION.default("(0, 0)").unit("m"),
        /// The camera's height. It is lifted if that is under the ground.
        height: f64 = HEIGHT.default("1000").unit("m"),
        /// 0 looks north and 90 east.
        heading: f64 = TURN.default("0").unit("°"),
        /// -90 looks down.
        pitch: f64 = number(-90.0, 90.0, (-90.0, 90.0)).default("-15").unit("°"),
        /// Where the sun stands: 0 is north and 90 east.
        sun_heading: f64 = TURN.default("275").unit("°"),
        /// How high the sun stands. Below 0 it has set, and from -12 it is night.
        sun_elevation: f64 = number(-90.0, 90.0, (-20.0, 90.0)).default("27").unit("°"),
    }

    /// The part of the endless terrain that is exported.
    Region {
        /// Its middle, as (east, south).
        center: [f64; 2] = POSITION.default("(0, 0)").unit("m"),
        /// Its width from west to east.
        size: f64 = LENGTH.default("8192").unit("m"),
    }

    /// The ground's colours: the ramp, steep ground over that, and each material in turn over both.
    Colors {
        /// Heights and their colours, in any order.
        ramp: Vec<(f64, [u8; 3])> = Type::List(&Type::Pair(&HEIGHT, &Type::Color), 1)
            .default(DEFAULT_RAMP)
            .unit("m"),
        /// Holds each colour up to the next height, as on a map, in place of blending.
        bands: bool = Type::Flag.default("false"),
        /// Bare rock on steep ground, or `None`.
        steep: Option<Steep> = Type::Record(&Steep::KIND).default("Steep()").or_none(),
        /// Further kinds of ground.
        materials: Vec<Material> = Type::List(&Type::Record(&Material::KIND), 0).default("[]"),
        /// The colour of deep water.
        water: [u8; 3] = Type::Color.default(r##""#14425c""##),
        /// The colour of roads, unless one of `materials` is called "road" and takes their place.
        road: [u8; 3] = Type::Color.default(r##""#b3a488""##),
        /// The viewer's sky. `Fair` has clouds, and `Space` is black, with no haze.
        sky: Sky = SKY.default("Fair"),
    }

    /// The colour of steep ground.
    Steep {
        /// The slope at which it starts to show.
        from: f64 = STEEPNESS.default("32").unit("°"),
        /// The slope at which it covers all.
        to: f64 = STEEPNESS.default("45").unit("°"),
        /// Its colour.
        color: [u8; 3] = Type::Color.default(r##""#6b635a""##),
    }

    /// A kind of ground, painted where its mask says. It gets a splat weight of its own.
    Material {
        /// What exported weights call it.
        name: String = Type::Text.required(r#""snow""#),
        /// Its colour.
        color: [u8; 3] = Type::Color.required(r##""#f4f6f8""##),
        /// How much of the ground it covers, clamped to 0..1.
        mask: Field = Type::Field.required("Height(from: 1000, to: 1200)"),
        /// Its pattern close up, in the viewer. Left out, it is guessed from the name or the colour.
        look: Option<Look> = LOOK.optional("Snow"),
        /// Your own pictures, in place of that pattern.
        texture: Option<Texture> =
            Type::Record(&Texture::KIND).optional(r#"Texture(color: "moss.png")"#),
    }
}
