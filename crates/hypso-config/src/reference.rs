//! The reference tables, written from the schema.

use std::fmt::Write;

use crate::schema::{
    Colors, FIELDS, Kind, LAYERS, Material, Presence, Region, Steep, Terrain, View,
};

/// Every kind and key with its unit, default and range, as Markdown.
#[doc(hidden)]
pub fn reference() -> String {
    let mut page = String::new();
    let top = [
        Terrain::KIND,
        Region::KIND,
        Colors::KIND,
        Steep::KIND,
        Material::KIND,
        View::KIND,
    ];
    for (title, kinds) in [
        ("The terrain", &top[..]),
        ("Layers", LAYERS),
        ("Fields", FIELDS),
    ] {
        _ = writeln!(page, "## {title}\n");
        kinds.iter().for_each(|kind| write_kind(&mut page, kind));
    }
    page
}

fn write_kind(page: &mut String, kind: &Kind) {
    _ = writeln!(page, "### `{}`\n\n{}\n", kind.name, kind.help());
    _ = writeln!(
        page,
        "| key | unit | default | takes | meaning |\n|---|---|---|---|---|"
    );
    for param in kind.params {
        let default = match param.presence {
            Presence::Required => "required".into(),
            Presence::Optional => "`None`".into(),
            Presence::Default => format!("`{}`", param.initial),
        };
        _ = writeln!(
            page,
            "| `{}` | {} | {default} | {} | {} |",
            param.name,
            param.unit,
            param.ty.describe(),
            param.help()
        );
    }
    page.push('\n');
}
