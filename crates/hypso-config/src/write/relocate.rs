//! Giving a config another file, while its paths go on leading where they did.

use std::io;
use std::path::{Component, Path, PathBuf};

use crate::config::Config;
use crate::text::Span;
use crate::tree::{Data, Value};

impl Config {
    /// The config as it must be written at `path`. If that is in another folder, each relative
    /// path in the text is changed to lead to the same file from there.
    ///
    /// # Errors
    /// If the new folder does not exist, or the way from it cannot be written as text.
    pub fn moved_to(&self, path: &Path) -> io::Result<Self> {
        let moved = self.source().clone().at(path);
        let old_folder = real_folder(&self.source().resolve("."))?;
        let new_folder = moved.resolve(".").canonicalize()?;

        let mut paths = Vec::new();
        if old_folder != new_folder {
            collect_paths(self.tree(), false, &mut paths);
        }

        // From the end, so that the spans before stay true.
        paths.sort_by_key(|(span, _)| span.start());
        let mut text = moved.text().to_owned();
        for (span, written) in paths.into_iter().rev() {
            let written = written.replace('\\', "/");
            if Path::new(&written).is_relative() {
                let way = way_to(&joined(&old_folder, Path::new(&written)), &new_folder)?;
                text.replace_range(span.range(), &format!("{way:?}"));
            }
        }
        Self::parse(moved.with_text(&text)).map_err(io::Error::other)
    }
}

/// With its links followed. One that has been removed keeps its name.
fn real_folder(folder: &Path) -> io::Result<PathBuf> {
    folder
        .canonicalize()
        .or_else(|_| std::path::absolute(folder))
}

/// Each text within `value` that names a file, and its place.
fn collect_paths<'a>(value: &'a Value, is_path: bool, paths: &mut Vec<(Span, &'a str)>) {
    match &value.data {
        Data::Text(text) if is_path && value.is_written() => paths.push((value.span(), text)),
        Data::Record(kind, values) => {
            for (param, value) in kind.params.iter().zip(values) {
                collect_paths(value, param.is_path, paths);
            }
        }
        _ => {
            for child in value.children() {
                collect_paths(child, is_path, paths);
            }
        }
    }
}

/// Only a leading `..` is taken out: after a link, one need not undo the step before it.
fn joined(real_folder: &Path, relative: &Path) -> PathBuf {
    let mut steps = relative.components().peekable();
    let mut path = real_folder.to_owned();

    while let Some(step) = steps.next_if(|step| !matches!(step, Component::Normal(_))) {
        if step == Component::ParentDir {
            path.pop();
        }
    }
    path.extend(steps);
    path
}

/// With forward slashes. It is absolute if the two are on different drives.
fn way_to(target: &Path, from: &Path) -> io::Result<String> {
    let pairs = target.components().zip(from.components());
    let shared = pairs.take_while(|(a, b)| a == b).count();

    let as_text = |path: &Path| {
        let not_text = || io::Error::other(format!("{} is not Unicode", target.display()));
        path.to_str().map(str::to_owned).ok_or_else(not_text)
    };
    if shared == 0 {
        return as_text(target);
    }

    let mut steps = vec!["..".to_owned(); from.components().count() - shared];
    for step in target.components().skip(shared) {
        steps.push(as_text(step.as_ref())?);
    }
    if steps.is_empty() {
        steps.push(".".into());
    }
    Ok(steps.join("/"))
}
