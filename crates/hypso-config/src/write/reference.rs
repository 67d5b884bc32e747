//! The reference tables, written from the schema.

use crate::meta::{Kind, Param, Presence};
use crate::schema::{
    Colors, FIELDS, LAYERS, Material, Region, Scatter, Steep, Stroke, Terrain, Texture, View,
};

/// The kinds that are neither layers nor fields.
const TERRAIN_KINDS: &[Kind] = &[
    Terrain::KIND,
    Region::KIND,
    Colors::KIND,
    Steep::KIND,
    Material::KIND,
    Texture::KIND,
    Scatter::KIND,
    View::KIND,
    Stroke::KIND,
];

/// Every kind and key with its unit, default and range, as Markdown.
#[doc(hidden)]
pub fn reference() -> String {
    let mut page = section("The terrain", TERRAIN_KINDS);
    page += &section("Layers", LAYERS);
    page += &section("Fields", FIELDS);
    page
}

fn section(title: &str, kinds: &[Kind]) -> String {
    let tables: String = kinds.iter().map(table).collect();
    format!("## {title}\n\n{tables}")
}

fn table(kind: &Kind) -> String {
    let name = kind.name;
    let help = kind.help();
    let rows: String = kind.params.iter().map(row).collect();

    format!(
        "### `{name}`\n\n\
         {help}\n\n\
         | key | unit | default | takes | meaning |\n\
         |---|---|---|---|---|\n\
         {rows}\n"
    )
}

fn row(param: &Param) -> String {
    let Param { name, unit, .. } = param;
    let default = match param.presence {
        Presence::Required => "required".into(),
        Presence::Optional => "`None`".into(),
        Presence::Default => format!("`{}`", param.initial),
    };
    let takes = param.ty.describe();
    let meaning = param.help();

    format!("| `{name}` | {unit} | {default} | {takes} | {meaning} |\n")
}
