//! The engine targets: one row each. `docs/export.md` says how each was tested. A comment names
//! the file of the engine's own source that a rule comes from.

use super::components::Components;
use super::dialog::{Facts, number, only, text};
use super::engine::{Engine, FixedMap, Sides, Spacings, Splat, Tiling};
use super::{importers, roblox, terrain3d};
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
    mask_suffix: "",
    normal_suffix: "",
    sides: Sides::Any,
    spacings: None,
    default_side: 1025,
    square: false,
    south_first: false,
    splat_south_first: false,
    green_north: true,
    tiling: Tiling::SharedEdges,
    finds_tiles: false,
    tile_letters: &[],
    raw_size_file: false,
    splat: Splat::Packed,
    splat_note: None,
    size_warning: |_| None,
    fixed_map: None,
    importer: None,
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
/// HTerrain's dialog clamps its heights to this, either way.
const HTERRAIN_MAX_HEIGHT: f64 = 2000.0;

/// LandscapeImportHelper.cpp. A component is one section wide, or two.
const UNREAL_COMPONENTS: Components = Components {
    cells: &[510, 255, 254, 127, 126, 63, 62, 31, 30, 15, 14, 7],
    most: 256,
    recommended: &[127, 253, 505, 1009, 2017, 4033, 8129],
};

static ENGINES: &[Engine] = &[
    Engine {
        name: "unity",
        importer: Some(importers::UNITY),
        dialog: "Terrain Settings > Texture Resolutions > Import Raw",
        extensions: &["raw"],
        sides: Sides::OneOf(&[33, 65, 129, 257, 513, 1025, 2049, 4097]),
        square: true,
        south_first: true,
        splat: Splat::PackedPowerOfTwo,
        // The Terrain Tools manual, "Import Splatmaps".
        splat_note: Some(
            "Load the splat maps with the Terrain Tools package: \
             Terrain Toolbox > Terrain Utilities > Import Splatmaps.",
        ),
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
        importer: Some(importers::UNREAL),
        dialog: "Landscape mode > Manage > New > Import from File",
        extensions: &["png", "r16", "raw"],
        sides: Sides::Components(UNREAL_COMPONENTS),
        size_warning: |facts| UNREAL_COMPONENTS.too_many(facts),
        default_side: 1009,
        green_north: false,
        tiling: Tiling::SideBySide,
        finds_tiles: true,
        // LandscapeTiledImage.cpp.
        tile_letters: &['u', 'v', 'x', 'y'],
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
        importer: Some(importers::TERRAIN3D),
        dialog: "Godot's addons/terrain_3d/tools/importer.tscn",
        extensions: &["exr", "r16"],
        format_note: " (Godot reads a PNG as 8 bits, which gives terraces)",
        sides: Sides::MultiplesOf(256),
        // terrain_3d.cpp, in 1.0.2.
        spacings: Some(Spacings {
            least: 0.25,
            most: 100.0,
            steps_per_metre: 20.0,
        }),
        size_warning: terrain3d::too_large,
        default_side: 1024,
        tiling: Tiling::SideBySide,
        settings: &[
            number("Vertex Spacing", |f| f.spacing),
            number("Region Size", terrain3d::region_size),
            number("Import Position X", terrain3d::position_x),
            number("Import Position Y", terrain3d::position_y),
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
        importer: Some(importers::HTERRAIN),
        dialog: "Godot's Terrain menu > Import maps",
        extensions: &["exr", "raw"],
        format_note: " (Godot reads a PNG as 8 bits, and the plugin refuses the name .r16)",
        sides: Sides::OneOf(&[65, 129, 257, 513, 1025, 2049, 4097]),
        square: true,
        settings: &[
            only(&["raw"], text("Raw Endianess", "Little Endian")),
            // tools/importer/importer_dialog.gd.
            only(
                &["raw"],
                number("Min Height", |f| f.min / hterrain_scale(f)),
            ),
            only(
                &["raw"],
                number("Max Height", |f| f.max() / hterrain_scale(f)),
            ),
            number("Map Scale X", |f| f.spacing),
            only(&["raw"], number("Map Scale Y", hterrain_scale)),
            only(&["exr"], number("Map Scale Y", |_| 1.0)),
            number("Map Scale Z", |f| f.spacing),
        ],
        ..USUAL
    },
    Engine {
        name: "blender",
        importer: Some(importers::BLENDER),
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
            // DNA_view3d_defaults.h: the view ends at 1000 m.
            number("View > Clip End", blender_clip_end),
        ],
        ..USUAL
    },
    Engine {
        name: "o3de",
        dialog: "an Image Gradient under a Terrain Height Gradient List",
        // ImageBuilder.settings: a file of any other name becomes lossy colour.
        suffix: "_gsi",
        mask_suffix: "_gsi",
        normal_suffix: "_normal",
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
        // TerrainTools.cpp.
        splat_south_first: true,
        settings: &[
            number("Chunk Size", |_| FLAX_CHUNK_CELLS),
            number("Number Of Patches", flax_patches),
            // CreateTerrainDialog.cs, in 1.12. It takes half of Heightmap Scale off Position Y.
            number("Heightmap Scale", flax_height),
            number("Position Y", |f| {
                CM_PER_METRE * f.min + flax_height(f) / 2.0
            }),
            number("Scale X", flax_scale),
            number("Scale Y", flax_scale),
            number("Scale Z", flax_scale),
        ],
        ..USUAL
    },
    Engine {
        name: "roblox",
        dialog: "Terrain Editor > Create > Import",
        sides: Sides::UpTo(4096),
        size_warning: roblox::too_high,
        default_side: 1024,
        tiling: Tiling::SideBySide,
        settings: &[
            number("Size X", |f| roblox::STUDS_PER_SAMPLE * f.columns),
            number("Size Y", |f| roblox::studs(f, f.span)),
            number("Size Z", |f| roblox::STUDS_PER_SAMPLE * f.rows),
            number("Position Y", |f| roblox::studs(f, f.middle())),
            number("Metres a stud", |f| f.spacing / roblox::STUDS_PER_SAMPLE),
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
            sea: 40.0,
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
            // The game's WaterSystem.
            sea: 511.7,
        }),
        settings: &[
            number("Height Scale", |f| f.span.round()),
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

/// In centimetres, before the one scale that widens the terrain raises it too.
fn flax_height(facts: &Facts) -> f64 {
    CM_PER_METRE * facts.span / flax_scale(facts)
}

/// The least whole number that brings the heights within the dialog's limit.
fn hterrain_scale(facts: &Facts) -> f64 {
    let furthest = facts.min.abs().max(facts.max().abs());
    (furthest / HTERRAIN_MAX_HEIGHT).ceil().max(1.0)
}

/// Twice the diagonal of the whole, so that all of it shows from outside. In whole kilometres.
fn blender_clip_end(facts: &Facts) -> f64 {
    let across = libm::hypot(facts.whole_columns - 1.0, facts.whole_rows - 1.0) * facts.spacing;
    let diagonal = libm::hypot(across, facts.span);
    (2.0 * diagonal / 1000.0).ceil() * 1000.0
}
