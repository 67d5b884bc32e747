//! The engine targets: one row each. `docs/export.md` says how each was tested.

use super::dialog::{Facts, number, only, text};
use super::engine::{Engine, FixedMap, Sides, Splat, Tiling};
use crate::error::{Error, find_named, refuse};

impl Engine {
    /// Every engine.
    pub fn all() -> &'static [Self] {
        ENGINES
    }

    /// The engine of this name.
    ///
    /// # Errors
    /// If there is none.
    pub fn named(name: &str) -> Result<&'static Self, Error> {
        if name.eq_ignore_ascii_case("godot") {
            refuse!(
                "Godot has no terrain of its own: choose its plugin, `terrain3d` or `hterrain`"
            );
        }
        let engines: Vec<_> = ENGINES.iter().collect();
        find_named("engine", name, &engines, Self::name)
    }
}

/// What a row leaves unsaid.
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
    fixed_map: None,
    settings: &[],
};

/// Importers that divide by 65536 need a span this much larger, or peaks come out one step low.
const FULL_OVER_TOP: f64 = 65536.0 / 65535.0;
const CM_PER_METRE: f64 = 100.0;
/// At a Z scale of 1, Unreal's 65536 steps span this many centimetres.
const UNREAL_SPAN: f64 = 512.0;
const FLAX_CHUNK_CELLS: f64 = 127.0;
/// A patch is four chunks wide.
const FLAX_PATCH_CELLS: f64 = 4.0 * FLAX_CHUNK_CELLS;
const ROBLOX_STUDS_PER_SAMPLE: f64 = 4.0;

static ENGINES: &[Engine] = &[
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
                CM_PER_METRE * (f.min + f.span * FULL_OVER_TOP / 2.0)
            }),
            number("Scale X", |f| CM_PER_METRE * f.spacing),
            number("Scale Y", |f| CM_PER_METRE * f.spacing),
            number("Scale Z", |f| {
                CM_PER_METRE * f.span * FULL_OVER_TOP / UNREAL_SPAN
            }),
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
            only(&["r16"], number("R16 Range Max", Facts::max)),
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
            only(&["raw"], number("Max Height", Facts::max)),
            number("Map Scale X", |f| f.spacing),
            number("Map Scale Y", |_| 1.0),
            number("Map Scale Z", |f| f.spacing),
        ],
        ..USUAL
    },
    Engine {
        name: "blender",
        dialog: "Add > Mesh > Grid with a Displace modifier for an .exr; \
                 File > Import > glTF 2.0 for a .glb",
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
            number("Translate Z", Facts::middle),
            number("Terrain World Min Height", |f| f.min),
            number("Terrain World Max Height", Facts::max),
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
            number("Chunk Size", |_| FLAX_CHUNK_CELLS),
            number("Number Of Patches", flax_patches),
            number("Heightmap Scale", |f| CM_PER_METRE * f.span),
            number("Position Y", |f| CM_PER_METRE * f.min),
            number("Scale X", flax_scale),
            number("Scale Y", |_| 1.0),
            number("Scale Z", flax_scale),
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
            number("Size X", |f| ROBLOX_STUDS_PER_SAMPLE * f.columns),
            number("Size Y", |f| roblox_studs(f, f.span)),
            number("Size Z", |f| ROBLOX_STUDS_PER_SAMPLE * f.rows),
            number("Position Y", |f| roblox_studs(f, f.middle())),
            number("Metres a stud", |f| f.spacing / ROBLOX_STUDS_PER_SAMPLE),
        ],
        ..USUAL
    },
    Engine {
        name: "cities1",
        dialog: "the map editor's Import Heightmap, \
                 once the file is in Addons/MapEditor/Heightmaps",
        sides: Sides::OneOf(&[1081]),
        default_side: 1081,
        square: true,
        fixed_map: Some(FixedMap {
            size: 17_280.0,
            // A step is 1/64 m.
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
        fixed_map: Some(FixedMap {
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

/// Along one side.
fn flax_patches(facts: &Facts) -> f64 {
    ((facts.columns - 1.0) / FLAX_PATCH_CELLS).round().max(1.0)
}

/// Flax's vertices lie a metre apart before they are scaled.
fn flax_scale(facts: &Facts) -> f64 {
    facts.width() / (FLAX_PATCH_CELLS * flax_patches(facts))
}

fn roblox_studs(facts: &Facts, metres: f64) -> f64 {
    ROBLOX_STUDS_PER_SAMPLE * metres / facts.spacing
}
