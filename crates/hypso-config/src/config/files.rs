//! The other files that a config names, and where they come from.

use std::collections::BTreeMap;
use std::fmt;
use std::io::{self, ErrorKind};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use super::Config;
use super::part::descendants;
use crate::schema::{FromValue, fields};
use crate::text::{Diagnostic, Source, Span, read_up_to_limit};
use crate::tree::Data;

type Reader = dyn Fn(&Path) -> io::Result<Vec<u8>> + Send + Sync;

/// The disk or a caller's reader, and the configs that have been asked of it.
#[derive(Clone, Default)]
pub(super) struct Files {
    reader: Option<Arc<Reader>>,
    /// A folder that stands for the root of the disk.
    root: Option<PathBuf>,
    /// Each is its text, or why there is none.
    configs: BTreeMap<PathBuf, Result<Source, String>>,
}

impl fmt::Debug for Files {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.configs.keys()).finish()
    }
}

impl Files {
    pub(super) fn through(
        read: impl Fn(&Path) -> io::Result<Vec<u8>> + Send + Sync + 'static,
    ) -> Self {
        Self {
            reader: Some(Arc::new(read)),
            ..Self::default()
        }
    }

    /// The same origin, with nothing read yet.
    pub(super) fn forgotten(&self) -> Self {
        Self {
            reader: self.reader.clone(),
            root: self.root.clone(),
            configs: BTreeMap::new(),
        }
    }

    /// Where a path that is written in `source` leads.
    pub(super) fn resolve(&self, source: &Source, written: &str) -> PathBuf {
        if let Some(root) = &self.root
            && Path::new(written).has_root()
        {
            let is_step =
                |part: &Component<'_>| !matches!(part, Component::Prefix(_) | Component::RootDir);
            let steps = Path::new(written).components().filter(is_step);
            return root.components().chain(steps).collect();
        }
        if self.reader.is_none() {
            return source.resolve(written);
        }

        let folder = source.path().and_then(Path::parent);
        without_dots(
            &folder
                .unwrap_or(Path::new(""))
                .join(written.replace('\\', "/")),
        )
    }

    /// One spelling for all the ways to name a file.
    pub(super) fn identity(&self, path: &Path) -> PathBuf {
        let on_disk = self.reader.is_none().then(|| path.canonicalize().ok());
        on_disk.flatten().unwrap_or_else(|| without_dots(path))
    }

    /// The config at `path`, as `earlier` has it if it does.
    pub(super) fn config(&mut self, path: &Path, earlier: &Self) -> Result<Source, String> {
        if let Some(known) = self.configs.get(path) {
            return known.clone();
        }

        let known = earlier.configs.get(path).filter(|known| known.is_ok());
        let read = known.cloned().unwrap_or_else(|| self.read_config(path));
        self.configs.insert(path.to_owned(), read.clone());
        read
    }

    fn read_config(&self, path: &Path) -> Result<Source, String> {
        let bytes = match &self.reader {
            Some(read) => read(path),
            // A pipe or a device might never end.
            None if path.exists() && !path.is_file() => {
                return Err("it is not an ordinary file".into());
            }
            None => read_up_to_limit(path),
        };
        let bytes = bytes.map_err(|error| match error.kind() {
            ErrorKind::NotFound => "there is no such file".to_owned(),
            _ => error.to_string(),
        })?;

        let source = Source::from_bytes("", &bytes).map_err(|error| error.message().to_owned())?;
        Ok(source.at(path))
    }
}

impl Config {
    /// As [`Self::parse`], for a copy of another machine's files: full paths start from `root`.
    ///
    /// # Errors
    /// All that is wrong with its values.
    #[doc(hidden)]
    pub fn parse_within(source: Source, root: &Path) -> Result<Self, Diagnostic> {
        let files = Files {
            root: Some(root.to_owned()),
            ..Files::default()
        };
        Self::assemble(source, files)?.unless_mistaken()
    }

    /// The configs that it includes, directly or not, and whether or not they exist.
    pub fn includes(&self) -> Vec<PathBuf> {
        self.0.files.configs.keys().cloned().collect()
    }

    /// The images and elevation files that it and its includes read, whether or not they exist. A
    /// folder stands for the files in it.
    pub fn images(&self) -> Vec<PathBuf> {
        let mut paths = Vec::new();

        for value in self.0.all.iter().flat_map(|part| descendants(&part.tree)) {
            match &value.data {
                Data::Record(kind, _) if **kind == fields::Image::KIND => {
                    let image = fields::Image::from_value(value);
                    paths.push(self.resolve(value.span, &image.path));
                }
                Data::Record(kind, _) if **kind == fields::Elevation::KIND => {
                    for path in fields::Elevation::from_value(value).path {
                        paths.extend(files_at(self.resolve(value.span, &path)));
                    }
                }
                _ => {}
            }
        }
        paths
    }

    /// The textures and models that it names, whether or not they exist. Only drawing needs them.
    #[doc(hidden)]
    pub fn art_files(&self) -> Vec<PathBuf> {
        let terrain = self.terrain();
        let mut paths = Vec::new();

        for texture in (terrain.colors.materials.iter()).filter_map(|it| it.texture.as_ref()) {
            let written = [Some(&texture.color), texture.normals.as_ref()].into_iter();
            paths.extend(
                written
                    .flatten()
                    .map(|it| self.resolve(texture.place.whole(), it)),
            );
        }
        for scatter in &terrain.objects {
            paths.extend(
                scatter
                    .file
                    .iter()
                    .map(|it| self.resolve(scatter.place.whole(), it)),
            );
        }
        paths
    }

    /// Where a path leads that is written at `span`, which may be in an included file.
    #[doc(hidden)]
    pub fn resolve(&self, span: Span, written: &str) -> PathBuf {
        self.0.files.resolve(self.source_of(span), written)
    }

    /// `false` if its files come from the reader of [`Self::parse_with`].
    #[doc(hidden)]
    pub fn reads_from_disk(&self) -> bool {
        self.0.files.reader.is_none()
    }

    /// What the reader of [`Self::parse_with`] gives for a path. `None` if files are on the disk.
    #[doc(hidden)]
    pub fn supplied(&self, path: &Path) -> Option<io::Result<Vec<u8>>> {
        self.0.files.reader.as_ref().map(|read| read(path))
    }
}

/// The files in a folder, in order, or else the path itself.
fn files_at(path: PathBuf) -> Vec<PathBuf> {
    let Ok(entries) = path.read_dir() else {
        return vec![path];
    };

    let mut files: Vec<_> = entries.flatten().map(|entry| entry.path()).collect();
    files.retain(|file| file.is_file());
    files.sort();
    files
}

/// `a/./b/../c` becomes `a/c`.
fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();

    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if plain.file_name().is_some() => _ = plain.pop(),
            other => plain.push(other),
        }
    }
    plain
}
