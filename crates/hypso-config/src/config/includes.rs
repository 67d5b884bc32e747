//! Reading a config's text and all that it includes.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::files::Files;
use super::part::{Part, key, params_of};
use super::{Config, Parts, listed};
use crate::read::{self, Including, MAX_VALUES, Reading};
use crate::schema::{FromValue, Terrain, layers};
use crate::text::{Diagnostic, MAX_BYTES, MAX_MEGABYTES, MAX_MISTAKES, Source, Span, known_params};
use crate::tree::{Data, Value};

/// In all, where a file that is included twice counts twice.
const MAX_INCLUDES: usize = 1000;

/// An `Include` that has yet to be read.
struct Pending {
    /// The part that it is written in.
    parent: usize,
    record: Value,
}

/// Why an `Include` is not read.
enum Refusal {
    This(Diagnostic),
    /// Nor is any after it.
    OverLimit(Diagnostic),
}

struct Assembler {
    parts: Parts,
    /// What an earlier version of the config has read.
    earlier: Files,
    /// Of each part's file.
    identities: Vec<Option<PathBuf>>,
    /// The next is the last.
    pending: Vec<Pending>,
    /// The `Include`s that have been read, and their parts.
    done: Vec<(Pending, usize)>,
    bytes: usize,
    /// For more values.
    room: usize,
}

impl Config {
    pub(super) fn assemble(source: Source, earlier: Files) -> Result<Self, Diagnostic> {
        let mut assembler = Assembler {
            parts: Parts {
                all: Vec::new(),
                included: HashMap::new(),
                files: earlier.forgotten(),
                mistakes: Vec::new(),
                spoiled: HashSet::new(),
            },
            earlier,
            identities: Vec::new(),
            pending: Vec::new(),
            done: Vec::new(),
            bytes: source.text().len(),
            room: MAX_VALUES,
        };

        let reading = read::terrain(&source, 0, None, MAX_VALUES);
        if assembler.add_part(source.clone(), reading, None).is_none() {
            let mistakes = listed(&source, assembler.parts.mistakes);
            return Err(mistakes.expect("a text gives a tree or a mistake"));
        }

        assembler.read_includes();
        assembler.pass_usages_up();
        Ok(Self(Arc::new(assembler.parts)))
    }
}

impl Assembler {
    /// Returns its number, if it could be read.
    fn add_part(&mut self, source: Source, read: Reading, parent: Option<usize>) -> Option<usize> {
        self.room = read.room;

        let is_mistaken = !read.mistakes.is_empty();
        self.parts.mistakes.extend(read.mistakes);
        let tree = read.tree?;
        self.parts.spoiled.extend(read.spoiled);

        let number = self.parts.all.len();
        let mut records = Vec::new();
        find_includes(&tree, &mut records);
        self.pending
            .extend(records.into_iter().rev().map(|record| Pending {
                parent: number,
                record: record.clone(),
            }));

        let identity = source.path().map(|path| self.parts.files.identity(path));
        self.identities.push(identity);
        self.parts.all.push(Part {
            source,
            terrain: Terrain::from_value(&tree),
            tree,
            usages: read.usages,
            parent,
            is_mistaken,
        });
        Some(number)
    }

    fn read_includes(&mut self) {
        let mut count = 0;

        while self.parts.mistakes.len() <= MAX_MISTAKES
            && self.room > 0
            && let Some(include) = self.pending.pop()
        {
            count += 1;
            match self.open(&include, count) {
                Ok(source) => self.read_part(source, include),
                Err(Refusal::This(mistake)) => self.parts.mistakes.push(mistake),
                Err(Refusal::OverLimit(mistake)) => return self.parts.mistakes.push(mistake),
            }
        }
    }

    /// The text of the `count`th include.
    fn open(&mut self, include: &Pending, count: usize) -> Result<Source, Refusal> {
        let layer = layers::Include::from_value(&include.record);
        let including = &self.parts.all[include.parent].source;
        let error = |message: String| Diagnostic::at(including, layer.place.of("path"), message);
        let over_limit = |message: String| {
            let help = "a file counts each time that it is included".to_owned();
            Refusal::OverLimit(error(message).with_help(help))
        };

        if count > MAX_INCLUDES {
            let message = format!("a config may have {MAX_INCLUDES} includes at most");
            return Err(over_limit(message));
        }

        let path = self.parts.files.resolve(including, &layer.path);
        if let Some(chain) = self.circle(include.parent, &path) {
            let message = format!("these configs include each other in a circle: {chain}");
            return Err(Refusal::This(error(message)));
        }

        let source = self.parts.files.config(&path, &self.earlier);
        let source = source.map_err(|cause| {
            let message = format!("cannot read the config {}: {cause}", path.display());
            let help = "a path starts from the folder of the config that it is written in";
            Refusal::This(error(message).with_help(help.to_owned()))
        })?;

        self.bytes += source.text().len();
        if self.bytes > MAX_BYTES {
            let message = format!("a config and its includes may be {MAX_MEGABYTES} MB at most");
            return Err(over_limit(message));
        }
        Ok(source)
    }

    /// The files from `path` back to itself, if the part `parent` is it or is included by it.
    fn circle(&self, parent: usize, path: &Path) -> Option<String> {
        let identity = Some(self.parts.files.identity(path));
        let outward = std::iter::successors(Some(parent), |&part| self.parts.all[part].parent);
        let last = outward
            .clone()
            .position(|part| self.identities[part] == identity)?;

        let name = |part: usize| self.parts.all[part].source.name();
        let mut names: Vec<_> = outward.take(last + 1).map(name).collect();
        names.reverse();
        names.push(names[0]);
        Some(names.join(" -> "))
    }

    fn read_part(&mut self, source: Source, include: Pending) {
        let settings = params_of(&include.record).iter();
        let settings = settings.map(|(name, value)| (name.to_lowercase(), value));
        let including = Including {
            source: &self.parts.all[include.parent].source,
            settings: &settings.collect(),
        };

        let reading = read::terrain(&source, self.parts.all.len(), Some(including), self.room);
        let Some(number) = self.add_part(source, reading, Some(include.parent)) else {
            return;
        };

        let unknown = self.unknown_settings(&include, number);
        self.parts.mistakes.extend(unknown);
        self.parts.included.insert(include.record.span, number);
        self.done.push((include, number));
    }

    /// A mistake for each param that the include sets and its part lacks.
    fn unknown_settings(&self, include: &Pending, number: usize) -> Vec<Diagnostic> {
        let part = &self.parts.all[number];
        let names: Vec<_> = part.terrain.params.keys().map(String::as_str).collect();
        let known: HashSet<_> = names.iter().map(|name| name.to_lowercase()).collect();

        let mistake = |name: &str, span: Span| {
            let message = format!("{} has no param called \"{name}\"", part.source.name());
            Diagnostic::at(&self.parts.all[include.parent].source, span, message)
                .with_help(known_params(name, &names))
        };
        params_of(&include.record)
            .iter()
            .filter(|(name, _)| !part.is_mistaken && !known.contains(&name.to_lowercase()))
            .take(MAX_MISTAKES)
            .map(|(name, value)| mistake(name, value.entry))
            .collect()
    }

    /// A param that is handed to an include must suit what it is used for there.
    fn pass_usages_up(&mut self) {
        for (include, number) in self.done.iter().rev() {
            for (name, value) in params_of(&include.record) {
                let inner = self.parts.all[*number].usages.get(&name.to_lowercase());

                if let Some((&inner, own)) = inner.zip(value.param()) {
                    let usages = &mut self.parts.all[include.parent].usages;
                    let usage = usages.entry(own.to_lowercase());
                    usage.and_modify(|usage| *usage = usage.and(inner));
                }
            }
        }
    }
}

/// Adds each `Include` with a path among the layers of a terrain or a group.
fn find_includes<'a>(record: &'a Value, found: &mut Vec<&'a Value>) {
    let layers = key(record, "layers").map(Value::children);

    for layer in layers.unwrap_or_default() {
        match &layer.data {
            Data::Record(kind, _) if **kind == layers::Include::KIND => {
                let has_path = key(layer, "path").is_some_and(Value::is_written);
                found.extend(has_path.then_some(layer));
            }
            _ => find_includes(layer, found),
        }
    }
}
