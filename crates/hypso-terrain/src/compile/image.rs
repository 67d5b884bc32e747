//! The `Image` field.

use std::fs::Metadata;
use std::io::ErrorKind;
use std::path::Path;
use std::sync::Arc;

use hypso_config::Diagnostic;
use hypso_config::schema::fields;

use super::compiler::{Compiler, Compiling, Scope};
use crate::cache::{Fingerprint, fingerprint};
use crate::graph::Id;
use crate::image::{MAX_PIXELS, Raster, read};
use crate::op::{Exact, Keyed, Op, Shape};

/// Asking the system about a file takes as long as looking at so many plain fields.
const IMAGE_VISITS: usize = 20;

impl Compiler<'_> {
    pub(super) fn image(&mut self, image: &fields::Image, scope: Scope) -> Compiling<Id> {
        let path = self.config.source().resolve(&image.path);
        let file = self.image_file(image, &path)?;
        let key = fingerprint((
            &path,
            file.len(),
            file.modified().ok(),
            image.columns,
            image.no_data.map(Exact),
        ));

        let raster = self.raster(image, &path, key)?;
        self.images.insert(key, raster.clone());
        self.visits += IMAGE_VISITS;

        let shape = Shape::Image {
            spacing: Exact(image.size / (raster.width.max(2) - 1) as f64),
            raster: Keyed::cached(key, raster),
            center: Exact(image.center),
            outside: image.outside,
        };
        Ok(self.graph.add(Op::Shape(shape), &[scope.at]))
    }

    fn image_file(&self, image: &fields::Image, path: &Path) -> Compiling<Metadata> {
        match path.metadata() {
            Ok(file) if file.is_file() => Ok(file),
            Ok(_) => Err(self.unreadable(image, path, "it is not an ordinary file")),
            Err(error) if error.kind() == ErrorKind::NotFound => {
                let help = "a path starts from the config's folder".to_owned();
                Err(self
                    .unreadable(image, path, "there is no such file")
                    .with_help(help))
            }
            Err(error) => Err(self.unreadable(image, path, error)),
        }
    }

    /// Reads the file, unless this config or an earlier one has.
    fn raster(
        &self,
        image: &fields::Image,
        path: &Path,
        key: Fingerprint,
    ) -> Compiling<Arc<Raster>> {
        if let Some(raster) = self.options.cache.get(key) {
            return Ok(raster);
        }

        let pixels: usize = self.images.values().map(|raster| raster.values.len()).sum();
        let room = MAX_PIXELS.saturating_sub(pixels);
        let raster = read(path, image.columns, image.no_data, room)
            .map_err(|cause| self.unreadable(image, path, cause))?;
        Ok(self.options.cache.keep(key, raster))
    }

    fn unreadable(
        &self,
        image: &fields::Image,
        path: &Path,
        cause: impl std::fmt::Display,
    ) -> Diagnostic {
        let message = format!("cannot read the image {}: {cause}", path.display());
        self.error(image.place.of("path"), message)
    }
}
