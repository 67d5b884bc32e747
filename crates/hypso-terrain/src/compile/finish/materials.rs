//! The masks that colour the finished ground.

use std::collections::HashSet;

use crate::compile::compiler::{Compiler, Compiling, Scope};
use crate::graph::Id;

/// With the ground and steep ground, they fill sixteen splat maps.
const MAX_MATERIALS: usize = 62;

impl Compiler<'_> {
    /// The masks of steep ground and of each material.
    pub(in crate::compile) fn covers(&mut self, surface: Scope) -> Compiling<Vec<Id>> {
        let colors = &self.terrain.colors;
        let mut covers = Vec::new();
        if let Some(steep) = &colors.steep {
            covers.push(self.steepness(steep.from, steep.to, 1.0, surface)?);
        }

        let mut names = HashSet::from(["ground".to_owned(), "steep".to_owned()]);
        for (index, material) in colors.materials.iter().enumerate() {
            if index + usize::from(self.has_paving()) == MAX_MATERIALS {
                let with = if self.has_paving() {
                    ", with \"road\""
                } else {
                    ""
                };
                let message = format!("a config may have {MAX_MATERIALS} materials at most{with}");
                return Err(self.error(material.place.whole(), message));
            }
            if !names.insert(material.name.to_lowercase()) {
                let message = format!("there is a material called \"{}\" already", material.name);
                let help = "each needs its own name; \"ground\" and \"steep\" are built in";
                let error = self.error(material.place.of("name"), message);
                self.note(error.with_help(help.to_owned()))?;
            }
            if let Some(texture) = &material.texture {
                self.warn_if_missing(&texture.color, &texture.place, "color");
                if let Some(normals) = &texture.normals {
                    self.warn_if_missing(normals, &texture.place, "normals");
                }
            }
            covers.push(self.field(&material.mask, surface)?);
        }

        if self.has_paving() {
            let paving = self.paving(surface);
            covers.push(self.clear_of_fresh_water(paving, 0.0, surface));
        }
        Ok(covers)
    }

    /// Whether there are roads, and the config has no material of its own for them.
    pub(in crate::compile) fn has_paving(&self) -> bool {
        let mut materials = self.terrain.colors.materials.iter();
        self.has_roads() && !materials.any(|own| own.name.eq_ignore_ascii_case("road"))
    }
}
