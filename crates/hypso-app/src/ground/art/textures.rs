//! The textures that a config's materials name.

use std::path::{Path, PathBuf};

use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;
use hypso_config::Config;

use super::files::{Files, decode};
use super::picture::{Picture, texture_array};

/// Every texture is resized to this many texels along a side, as in `own_textures.wgsl`.
const SIDE: usize = 1024;
const FLAT_NORMAL: [u8; 4] = [128, 128, 255, 255];

#[derive(PartialEq)]
pub(super) struct TextureSource {
    material: String,
    colors: PathBuf,
    normals: Option<PathBuf>,
}

impl TextureSource {
    pub(super) fn all_of(config: &Config) -> Vec<Self> {
        let mut sources = Vec::new();
        for material in &config.terrain().colors.materials {
            let Some(texture) = &material.texture else {
                continue;
            };

            let resolve = |path: &String| config.resolve(texture.place.whole(), path);
            sources.push(Self {
                material: material.name.clone(),
                colors: resolve(&texture.color),
                normals: texture.normals.as_ref().map(resolve),
            });
        }
        sources
    }
}

/// Two array textures, with a layer for each material whose texture could be read.
#[derive(Default)]
pub(in crate::ground) struct MaterialTextures {
    /// The materials' names, in the order of the layers.
    pub materials: Vec<String>,
    pub colors: Option<Handle<Image>>,
    pub normals: Option<Handle<Image>>,
}

impl MaterialTextures {
    pub(super) fn load(sources: &[TextureSource], files: &mut Files, server: &AssetServer) -> Self {
        let mut materials = Vec::new();
        let mut colors = Vec::new();
        let mut normals = Vec::new();

        for source in sources {
            let mut read = |path: &Path| read_or_report(path, &source.material, files);
            let Some(picture) = read(&source.colors) else {
                continue;
            };
            let relief = source.normals.as_deref().and_then(read);

            materials.push(source.material.clone());
            colors.push(picture);
            normals.push(relief.unwrap_or_else(|| Picture::filled(SIDE, FLAT_NORMAL)));
        }

        let add = |layers: &[Picture], format| {
            (!layers.is_empty()).then(|| server.add(texture_array(layers, format)))
        };
        Self {
            materials,
            colors: add(&colors, TextureFormat::Rgba8UnormSrgb),
            normals: add(&normals, TextureFormat::Rgba8Unorm),
        }
    }
}

fn read_or_report(path: &Path, material: &str, files: &mut Files) -> Option<Picture> {
    match files.read(path).and_then(|bytes| decode(&bytes)) {
        Ok(image) => Some(Picture::resized(&image, SIDE)),
        Err(cause) => {
            let name = path.display();
            let outcome = format!("The material \"{material}\" is drawn without it");
            files.report(path, format!("cannot read {name}: {cause}. {outcome}"));
            None
        }
    }
}
