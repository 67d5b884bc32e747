//! The `Image` field.

use std::fs::Metadata;
use std::io::ErrorKind;
use std::path::Path;
use std::sync::Arc;

use hypso_config::Diagnostic;
use hypso_config::schema::fields;
use hypso_elevation::stated_beyond_pixels;

use super::compiler::{Compiler, Compiling, Scope};
use crate::cache::{Fingerprint, fingerprint};
use crate::graph::Id;
use crate::image::{MAX_PIXELS, Raster, read};
use crate::op::{Exact, Keyed, Op, Shape};

/// Asking the system about a file takes as long as looking at so many plain fields.
const IMAGE_VISITS: usize = 20;

impl Compiler<'_> {
    pub(super) fn image(&mut self, image: &fields::Image, scope: Scope) -> Compiling<Id> {
        let path = self.config.resolve(image.place.whole(), &image.path);
        let file = self.image_file(image, &path)?;
        let key = fingerprint((
            &path,
            file.len(),
            file.modified().ok(),
            image.columns,
            image.no_data.map(Exact),
        ));

        let raster = self.raster(image, &path, key)?;
        if self.images.insert(key, raster.clone()).is_none() {
            self.warn_of_what_is_ignored(image, &path);
        }
        self.visits += IMAGE_VISITS;

        let shape = Shape::Image {
            spacing: Exact([image.size / (raster.width.max(2) - 1) as f64; 2]),
            raster: Keyed::cached(key, raster),
            center: Exact(image.center),
            outside: image.outside,
        };
        Ok(self.graph.add(Op::Shape(shape), &[scope.at]))
    }

    /// How many more pixels the config may have.
    pub(super) fn room_for_pixels(&self) -> usize {
        let pixels: usize = self.images.values().map(|raster| raster.values.len()).sum();
        MAX_PIXELS.saturating_sub(pixels)
    }

    fn warn_of_what_is_ignored(&mut self, image: &fields::Image, path: &Path) {
        let stated = stated_beyond_pixels(path, image.size).unwrap_or_default();
        if stated.is_empty() {
            return;
        }

        let message = format!(
            "`Image` ignores what the file states: {}",
            stated.join("; ")
        );
        let help = format!(
            "`Elevation(path: {:?})` reads it as it was meant",
            image.path
        );
        let warning = self.error(image.place.of("path"), message).warning();
        self.file_warnings.push(warning.with_help(help));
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

        let room = self.room_for_pixels();
        let raster = read(path, image.columns, image.no_data, room).map_err(|cause| {
            let has_known_header = stated_beyond_pixels(path, image.size).is_some();
            let help = has_known_header.then(|| "for heights, try `Elevation`".to_owned());
            self.unreadable(image, path, cause).with_help(help)
        })?;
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
