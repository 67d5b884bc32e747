//! The `Image` field.

use std::io::ErrorKind;
use std::path::Path;
use std::sync::Arc;

use hypso_config::Diagnostic;
use hypso_config::schema::fields;
use hypso_elevation::stated_beyond_pixels;

use crate::cache::{Fingerprint, fingerprint};
use crate::compile::compiler::{Compiler, Compiling, Scope};
use crate::graph::Id;
use crate::image::{ImageFile, MAX_PIXELS, Raster, read};
use crate::op::{Exact, Keyed, Op, Shape};

/// Asking the system about a file takes as long as looking at so many plain fields.
const IMAGE_VISITS: usize = 20;

impl Compiler<'_> {
    pub(in crate::compile) fn image(
        &mut self,
        image: &fields::Image,
        scope: Scope,
    ) -> Compiling<Id> {
        let file = self.image_file(image)?;
        let key = fingerprint((file.version, image.columns, image.no_data.map(Exact)));

        let raster = self.raster(image, &file, key)?;
        if self.images.insert(key, raster.clone()).is_none() {
            self.warn_if_cut_short(image, &file);
            self.warn_of_what_is_ignored(image, &file);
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
    pub(in crate::compile) fn room_for_pixels(&self) -> usize {
        let pixels: usize = self.images.values().map(|raster| raster.values.len()).sum();
        MAX_PIXELS.saturating_sub(pixels)
    }

    /// It is no error, since a JPEG's decoder makes up what is missing.
    fn warn_if_cut_short(&mut self, image: &fields::Image, file: &ImageFile) {
        if file.is_cut_short() {
            let message = format!(
                "the image {} is cut short, after {} bytes, so some of it may be made up",
                file.path.display(),
                file.length
            );
            self.warn_of_file(image.place.of("path"), message, None);
        }
    }

    fn warn_of_what_is_ignored(&mut self, image: &fields::Image, file: &ImageFile) {
        let stated = stated_in(file, image).unwrap_or_default();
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
        self.warn_of_file(image.place.of("path"), message, Some(help));
    }

    /// Each file is looked at once.
    fn image_file(&mut self, image: &fields::Image) -> Compiling<ImageFile> {
        let path = self.config.resolve(image.place.whole(), &image.path);
        if let Some(file) = self.image_files.get(&path) {
            return Ok(file.clone());
        }

        let file = match self.config.supplied(&path) {
            Some(bytes) => bytes.map(|bytes| ImageFile::supplied(&path, bytes)),
            None => ImageFile::on_disk(&path),
        };
        let file = file.map_err(|error| match error.kind() {
            ErrorKind::NotFound => self
                .unreadable(image, &path, "there is no such file")
                .with_help("a path starts from the config's folder".to_owned()),
            _ => self.unreadable(image, &path, error),
        })?;

        self.image_files.insert(path, file.clone());
        Ok(file)
    }

    /// Reads the file, unless this config or an earlier one has.
    fn raster(
        &self,
        image: &fields::Image,
        file: &ImageFile,
        key: Fingerprint,
    ) -> Compiling<Arc<Raster>> {
        if let Some(raster) = self.options.cache.get(key) {
            return Ok(raster);
        }

        let room = self.room_for_pixels();
        let raster = read(file, image.columns, image.no_data, room).map_err(|cause| {
            let has_known_header = stated_in(file, image).is_some() && !file.is_cut_short();
            let help = has_known_header.then(|| "for heights, try `Elevation`".to_owned());
            self.unreadable(image, &file.path, cause).with_help(help)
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

/// What a file on the disk states that `Image` ignores. `None` if its header cannot be read.
fn stated_in(file: &ImageFile, image: &fields::Image) -> Option<Vec<String>> {
    match file.supplied {
        Some(_) => None,
        None => stated_beyond_pixels(&file.path, image.size),
    }
}
