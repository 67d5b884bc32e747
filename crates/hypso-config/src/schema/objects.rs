//! Things that stand on the ground.

use super::declare::{choice, records};
use super::fields::Field;
use super::ranges::number;
use crate::meta::Type;

choice!(MODEL = BuiltInModel: Conifer, Broadleaf, Palm, Shrub, Rock);

/// A shape for objects that needs no file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BuiltInModel {
    /// A pointed tree.
    Conifer,
    /// A round tree.
    Broadleaf,
    /// A bare trunk under a crown of fronds.
    Palm,
    /// A bush.
    Shrub,
    /// A boulder.
    Rock,
}

const SCALE: Type = number(0.001, 1000.0, (0.2, 3.0));

records! {
    /// Objects of one kind, strewn without end at natural distances. They never change a height.
    Scatter {
        /// What exports call them. Each name has its own pattern.
        name: String = Type::Text.required(r#""fir""#),
        /// The least distance between two of them. At full density there are 0.55 in a square of
        /// this width.
        spacing: f64 = number(0.1, 1e6, (2.0, 200.0)).default("12").unit("m"),
        /// Their density, clamped to 0..1. It reads the finished terrain.
        mask: Field = Type::Field.default("1"),
        /// The least and the greatest factor on the model's size.
        scale: [f64; 2] = Type::OneOrTwo(&SCALE).default("(0.75, 1.25)"),
        /// What they look like. Left out, it is guessed from the name.
        model: Option<BuiltInModel> = MODEL.optional("Conifer"),
        /// A glTF file to show in place of `model`, relative to the config.
        file: Option<String> = Type::Text.optional(r#""tree.glb""#).path(),
        /// Lets them stand in the sea, lakes and rivers too.
        in_water: bool = Type::Flag.default("false"),
        /// Lets them stand on roads too, and within 2 m of them.
        on_roads: bool = Type::Flag.default("false"),
        /// Picks their places.
        seed: u64 = Type::Seed.default("0"),
    }
}
