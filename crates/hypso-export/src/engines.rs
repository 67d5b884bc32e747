//! The engine targets: one row each. `docs/export.md` says how each was tested.

use crate::engine::{Engine, Entry, Facts, Fixed, Setting, Sides, Splat, Tiling};

const fn number(label: &'static str, value: fn(&Facts) -> f64) -> Setting {
    Setting {
        label,
        only: &[],
        value: Entry::Number(value),
    }
}

const fn text(label: &'static str, value: &'static str) -> Setting {
    Setting {
        label,
        only: &[],
        value: Entry::Text(value),
    }
}

const fn only(only: &'static [&'static str], setting: Setting) -> Setting {
    Setting { only, ..setting }
}

const USUAL: Engine = Engine {
    name: "",
    dialog: "",
    extensions: &["png"],
    format_note: "",
    suffix: "",
    sides: Sides::Any,
    default_side: 1025,
    square: false,
    south_first: false,
    green_north: true,
    tiling: Tiling::SharedEdges,
    finds_tiles: false,
    raw_size_file: false,
    splat: Splat::Packed,
    fixed: None,
    settings: &[],
};

/// Importers that divide by 65536 need a span this much larger, or peaks come out one step low.
const FULL_OVER_TOP: f64 = 65536.0 / 65535.0;

pub(crate) static ENGINES: &[Engine] = &[
    Engine {
        name: "unity",
        dialog: "Terrain Settings > Texture Resolutions > Import Raw",
        extensions: &["raw"],
        sides: Sides::OneOf(&[33, 65, 129, 257, 513, 1025, 2049, 4097]),
        square: true,
        south_first: true,
        splat: Splat::PackedPowerOfTwo,
        settings: &[
            text("Depth", "Bit 16"),
            number("Resolution", |f| f.columns),
            text("Byte Order", "Windows"),
            text("Flip Vertically", "off"),
            number("Terrain Size X", Facts::width),
            number("Terrain Size Y", |f| f.span * FULL_OVER_TOP),
            number("Terrain Size Z", Facts::depth),
            number("Position X", |f| f.west),
            number("Position Y", |f| f.min),
            number("Position Z", |f| -f.north - f.depth()),
        ],
        ..USUAL
    },
    Engine {
        name: "unreal",
        dialog: "Landscape mode > Manage > New > Import from File",
        extensions: &["png", "r16", "raw"],
        sides: Sides::OneOf(&[127, 253, 505, 1009, 2017, 4033, 8129]),
        default_side: 1009,
        green_north: false,
        tiling: Tiling::SideBySide,
        finds_tiles: true,
        raw_size_file: true,
        splat: Splat::Separate,
        settings: &[
            text("Flip Y Axis", "off"),
            number("Location Z", |f| {
                100.0 * (f.min + f.span * FULL_OVER_TOP / 2.0)
            }),
            number("Scale X", |f| 100.0 * f.spacing),
            number("Scale Y", |f| 100.0 * f.spacing),
            number("Scale Z", |f| 100.0 * f.span * FULL_OVER_TOP / 512.0),
        ],
        ..USUAL
    },
    Engine {
        name: "terrain3d",
        dialog: "Godot's addons/terrain_3d/tools/importer.tscn",
        extensions: &["exr", "r16"],
        format_note: " (Godot reads a PNG as 8 bits, which gives terraces)",
        sides: Sides::MultiplesOf(256),
        default_side: 1024,
        tiling: Tiling::SideBySide,
        settings: &[
            number("Vertex Spacing", |f| f.spacing),
            number("Import Scale", |_| 1.0),
            number("Height Offset", |_| 0.0),
            only(&["r16"], number("R16 Range Min", |f| f.min)),
            only(&["r16"], number("R16 Range Max", |f| f.min + f.span)),
            only(&["r16"], number("R16 Size X", |f| f.columns)),
            only(&["r16"], number("R16 Size Y", |f| f.rows)),
        ],
        ..USUAL
    },
    Engine {
        name: "hterrain",
        dialog: "Godot's Terrain menu > Import maps",
        extensions: &["exr", "raw"],
        format_note: " (Godot reads a PNG as 8 bits, and the plugin refuses the name .r16)",
        sides: Sides::OneOf(&[65, 129, 257, 513, 1025, 2049, 4097]),
        square: true,
        settings: &[
            only(&["raw"], text("Raw Endianess", "Little Endian")),
            only(&["raw"], number("Min Height", |f| f.min)),
            only(&["raw"], number("Max Height", |f| f.min + f.span)),
            number("Map Scale X", |f| f.spacing),
            number("Map Scale Y", |_| 1.0),
            number("Map Scale Z", |f| f.spacing),
        ],
        ..USUAL
    },
    Engine {
        name: "blender",
        dialog: "Add > Mesh > Grid with a Displace modifier for an .exr; File > Import > glTF 2.0 for a .glb",
        extensions: &["exr", "glb"],
        settings: &[
            only(&["exr"], number("Grid X Subdivisions", |f| f.columns - 1.0)),
            only(&["exr"], number("Grid Y Subdivisions", |f| f.rows - 1.0)),
            only(&["exr"], number("Dimensions X", Facts::width)),
            only(&["exr"], number("Dimensions Y", Facts::depth)),
            only(&["exr"], text("Displace Coordinates", "UV")),
            only(&["exr"], text("Displace Direction", "Z")),
            only(&["exr"], number("Displace Strength", |_| 1.0)),
            only(&["exr"], number("Displace Midlevel", |_| 0.0)),
            only(&["exr"], text("Image Color Space", "Non-Color")),
            only(&["exr"], text("Texture Colors > Clamp", "off")),
            only(&["exr"], text("Texture Mapping > Extension", "Extend")),
            only(&["exr"], text("Texture Sampling > Interpolation", "off")),
            only(&["glb"], number("Scale", |_| 1.0)),
        ],
        ..USUAL
    },
    Engine {
        name: "o3de",
        dialog: "an Image Gradient under a Terrain Height Gradient List",
        suffix: "_gsi",
        green_north: false,
        settings: &[
            number("Box Dimensions X", Facts::width),
            number("Box Dimensions Y", Facts::depth),
            number("Box Dimensions Z", |f| f.span),
            number("Translate Z", |f| f.min + f.span / 2.0),
            number("Terrain World Min Height", |f| f.min),
            number("Terrain World Max Height", |f| f.min + f.span),
            number("Height Query Resolution", |f| f.spacing),
        ],
        ..USUAL
    },
    Engine {
        name: "flax",
        dialog: "Toolbox > Terrain > Create new terrain",
        extensions: &["raw"],
        default_side: 1017,
        square: true,
        south_first: true,
        settings: &[
            number("Chunk Size", |_| 127.0),
            number("Number Of Patches", patches),
            number("Heightmap Scale", |f| 100.0 * f.span),
            number("Position Y", |f| 100.0 * f.min),
            // Its vertices lie a metre apart before they are scaled.
            number("Scale X", |f| f.width() / (508.0 * patches(f))),
            number("Scale Y", |_| 1.0),
            number("Scale Z", |f| f.width() / (508.0 * patches(f))),
        ],
        ..USUAL
    },
    Engine {
        name: "roblox",
        dialog: "Terrain Editor > Create > Import",
        sides: Sides::UpTo(4096),
        default_side: 1024,
        tiling: Tiling::SideBySide,
        settings: &[
            number("Size X", |f| 4.0 * f.columns),
            number("Size Y", |f| 4.0 * f.span / f.spacing),
            number("Size Z", |f| 4.0 * f.rows),
            number("Position Y", |f| 4.0 * (f.min + f.span / 2.0) / f.spacing),
            number("Metres a stud", |f| f.spacing / 4.0),
        ],
        ..USUAL
    },
    Engine {
        name: "cities1",
        dialog: "the map editor's Import Heightmap, once the file is in Addons/MapEditor/Heightmaps",
        sides: Sides::OneOf(&[1081]),
        default_side: 1081,
        square: true,
        fixed: Some(Fixed {
            size: 17_280.0,
            span: 65535.0 / 64.0,
            sea: Some(40.0),
        }),
        settings: &[number("Metres added to every height", |f| -f.min)],
        ..USUAL
    },
    Engine {
        name: "cities2",
        dialog: "the editor's Terrain > Import Heightmap, once the file is in Heightmaps",
        sides: Sides::OneOf(&[4096]),
        default_side: 4096,
        square: true,
        fixed: Some(Fixed {
            size: 14_336.0,
            span: 4096.0,
            sea: None,
        }),
        settings: &[
            number("Height Scale", |f| f.span),
            number("Metres added to every height", |f| -f.min),
        ],
        ..USUAL
    },
];

/// Flax's patches along one side: each is 508 cells.
fn patches(facts: &Facts) -> f64 {
    ((facts.columns - 1.0) / 508.0).round().max(1.0)
}
