//! The scripts that build an export's whole scene in an engine. Their source is in `importers/`.

/// A script. It is the same for every export, and reads the facts from `NAME_scene.json`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Importer {
    pub extension: &'static str,
    pub source: &'static str,
    /// Whether it reads a normal map, beside the colours and the splat maps.
    pub reads_normals: bool,
    /// What the user does, with `SCRIPT` for its file's name.
    pub steps: &'static str,
}

pub(super) const BLENDER: Importer = Importer {
    extension: "py",
    source: include_str!("../../importers/for_blender.py"),
    reads_normals: false,
    steps: "Open SCRIPT in Blender's Text Editor and run it, or start Blender with --python.",
};

const GODOT_STEPS: &str = "Put these files in a Godot 4 project that has the plugin, and open a \
                           3D scene.\nOpen SCRIPT, and choose File > Run.";

pub(super) const HTERRAIN: Importer = Importer {
    extension: "gd",
    source: concat!(
        include_str!("../../importers/godot.gd"),
        "\n\n",
        include_str!("../../importers/hterrain.gd")
    ),
    reads_normals: true,
    steps: GODOT_STEPS,
};

pub(super) const TERRAIN3D: Importer = Importer {
    extension: "gd",
    source: concat!(
        include_str!("../../importers/godot.gd"),
        "\n\n",
        include_str!("../../importers/terrain3d.gd")
    ),
    reads_normals: false,
    steps: GODOT_STEPS,
};

pub(super) const UNITY: Importer = Importer {
    extension: "cs",
    source: include_str!("../../importers/Unity.cs"),
    reads_normals: false,
    steps: "Put these files under Assets. SCRIPT adds their import to the menu Tools > hypso.",
};

pub(super) const UNREAL: Importer = Importer {
    extension: "py",
    source: include_str!("../../importers/for_unreal.py"),
    reads_normals: false,
    steps: "In Landscape mode choose Import from File, pick the heightmap, and import it as it \
            stands.\nThen choose Tools > Execute Python Script, and pick SCRIPT.",
};
