//! The files that each map becomes.

use std::path::PathBuf;

use super::content::Content;
use crate::engines::{Engine, Splat};
use crate::plan::{Plan, Tile};
use crate::request::Map;
use crate::writers::png::PixelFormat;

/// One in each channel of RGBA.
const MATERIALS_PER_FILE: usize = 4;
/// The most characters of a material's name that go into a file's, which systems limit.
const MAX_NAME_CHARACTERS: usize = 40;

/// One file of a map.
pub(crate) struct Picture {
    /// In its file's name, and in the JSON.
    pub name: String,
    pub content: Content,
    pub(super) resolution: [usize; 2],
    /// Whether its first row is the southern one.
    pub south_first: bool,
}

impl Picture {
    pub(crate) fn path(&self, plan: &Plan, tile: Option<Tile>) -> PathBuf {
        let suffix = plan.engine.map_or("", |engine| self.suffix(engine));
        plan.names.part(&self.name, tile, suffix, "png")
    }

    /// What the engine wants its file's name to end in.
    fn suffix(&self, engine: &Engine) -> &'static str {
        match self.content {
            Content::Colors => "",
            Content::Normals { .. } => engine.normal_suffix,
            _ => engine.mask_suffix,
        }
    }
}

pub(crate) fn pictures(plan: &Plan, materials: &[String]) -> Vec<Picture> {
    let files_of = |&map: &Map| files_of(map, plan, materials);
    plan.maps.iter().flat_map(files_of).collect()
}

/// The pictures in groups of one resolution and row order. Each group is one pass over the terrain.
pub(crate) fn passes<'a>(plan: &Plan, pictures: &'a [Picture]) -> Vec<Vec<&'a Picture>> {
    let (usual, splats) = pictures
        .iter()
        .partition(|picture| picture.resolution == plan.grid.resolution && !picture.south_first);

    let mut passes: Vec<Vec<_>> = vec![usual, splats];
    passes.retain(|pass| !pass.is_empty());
    passes
}

fn files_of(map: Map, plan: &Plan, materials: &[String]) -> Vec<Picture> {
    let content = match map {
        Map::Splat => return splat_files(plan, materials),
        Map::Normal => Content::Normals {
            green_north: plan.engine.is_none_or(|engine| engine.green_north),
        },
        Map::NormalGl => Content::Normals { green_north: true },
        Map::NormalDx => Content::Normals { green_north: false },
        Map::Color => Content::Colors,
        Map::Slope => Content::Slope,
        Map::Hillshade => Content::Hillshade,
        Map::Flow | Map::Wear | Map::Deposits | Map::Water => {
            Content::Erosion(map.erosion().expect("each erosion map has a scale"))
        }
    };

    vec![Picture {
        name: map.name().to_owned(),
        content,
        resolution: plan.grid.resolution,
        south_first: false,
    }]
}

fn splat_files(plan: &Plan, materials: &[String]) -> Vec<Picture> {
    let resolution = plan.grid.resolution;

    let mut files = match plan.engine.map_or(Splat::Packed, |engine| engine.splat) {
        Splat::Packed => packed_splats(materials, resolution),
        Splat::PackedPowerOfTwo => packed_splats(materials, resolution.map(|side| side - 1)),
        Splat::Separate => separate_splats(materials, resolution),
    };
    for file in &mut files {
        file.south_first = plan.engine.is_some_and(|engine| engine.splat_south_first);
    }
    files
}

fn packed_splats(materials: &[String], resolution: [usize; 2]) -> Vec<Picture> {
    let file = |(index, group): (usize, &[String])| {
        let first = index * MATERIALS_PER_FILE;
        Picture {
            name: format!("splat{index}"),
            content: Content::Weights {
                materials: first..first + group.len(),
                pixels: PixelFormat::Rgba8,
            },
            resolution,
            south_first: false,
        }
    };
    materials
        .chunks(MATERIALS_PER_FILE)
        .enumerate()
        .map(file)
        .collect()
}

fn separate_splats(materials: &[String], resolution: [usize; 2]) -> Vec<Picture> {
    let file = |(index, material): (usize, &String)| Picture {
        // The number keeps names apart that differ only in what a file's name cannot hold.
        name: format!("splat{index}_{}", safe_in_a_file_name(material)),
        content: Content::Weights {
            materials: index..index + 1,
            pixels: PixelFormat::Grey8,
        },
        resolution,
        south_first: false,
    };
    materials.iter().enumerate().map(file).collect()
}

pub(crate) fn safe_in_a_file_name(name: &str) -> String {
    name.chars()
        .take(MAX_NAME_CHARACTERS)
        .map(|letter| {
            if letter.is_alphanumeric() {
                letter
            } else {
                '-'
            }
        })
        .collect()
}
