//! A config that has been read.
//!
//! Its own text and each `Include` are one `part`. `includes` reads the parts through `files`,
//! `steps` puts their layers in one row, and `params` tells of the numbers that can be set.

mod files;
mod includes;
mod params;
mod part;
mod steps;

use std::collections::{HashMap, HashSet};
use std::io;
use std::path::Path;
use std::sync::Arc;

use crate::schema::Terrain;
use crate::text::{Diagnostic, MAX_MISTAKES, Source, Span};
use crate::tree::Value;
use files::Files;
use part::Part;
pub use steps::Step;

/// A config whose every value has the right type and range. What takes more than one value to see,
/// such as a cycle of named fields, a missing image or a mistake in an included file, is told when
/// it is compiled into a terrain. A clone is cheap.
#[derive(Clone, Debug)]
pub struct Config(Arc<Parts>);

#[derive(Debug)]
struct Parts {
    /// The config's own comes first, and each before those that it includes.
    all: Vec<Part>,
    /// The part that the `Include` at each place leads to, if it could be read.
    included: HashMap<Span, usize>,
    files: Files,
    mistakes: Vec<Diagnostic>,
    /// Where stand-ins for those mistakes may cause others.
    spoiled: HashSet<Span>,
}

impl Config {
    /// Reads a file.
    ///
    /// # Errors
    /// All that is wrong with its values.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Diagnostic> {
        Self::parse(Source::read(path.as_ref())?)
    }

    /// Reads a text.
    ///
    /// # Errors
    /// All that is wrong with its values.
    pub fn parse(source: Source) -> Result<Self, Diagnostic> {
        Self::assemble(source, Files::default())?.unless_mistaken()
    }

    /// As [`Self::parse`], but the files that it names come from `read` and not from the disk. A
    /// path that `read` gets starts from the folder of the source's own, and has no `.` or inner
    /// `..` in it.
    ///
    /// ```
    /// use hypso_config::{Config, Source};
    ///
    /// let source = Source::from_text("world.ron", r#"(layers: [Include("hill.ron")])"#);
    /// let config = Config::parse_with(source, |_path| Ok(b"(layers: [Add(height: 9)])".into()))?;
    /// assert_eq!(config.active_layers().count(), 1);
    /// # Ok::<(), hypso_config::Diagnostic>(())
    /// ```
    ///
    /// # Errors
    /// All that is wrong with its values.
    pub fn parse_with(
        source: Source,
        read: impl Fn(&Path) -> io::Result<Vec<u8>> + Send + Sync + 'static,
    ) -> Result<Self, Diagnostic> {
        Self::assemble(source, Files::through(read))?.unless_mistaken()
    }

    /// As [`Self::parse`], with stand-ins for wrong values. Such a config serves only to find its
    /// other mistakes: compiling it fails with them all.
    ///
    /// # Errors
    /// If it is not RON, or too much is wrong to go on.
    #[doc(hidden)]
    pub fn parse_despite_mistakes(source: Source) -> Result<Self, Diagnostic> {
        Self::assemble(source, Files::default())
    }

    /// Another text in its place. Files that it has included are not read again.
    pub(crate) fn reread(&self, text: &str) -> Result<Self, Diagnostic> {
        let source = self.source().with_text(text);
        Self::assemble(source, self.0.files.clone())?.unless_mistaken()
    }

    /// The same text, with the files that it includes as they are now.
    #[must_use]
    #[doc(hidden)]
    pub fn with_includes_reread(&self) -> Self {
        let files = self.0.files.forgotten();
        Self::assemble(self.source().clone(), files).unwrap_or_else(|_| self.clone())
    }

    fn unless_mistaken(self) -> Result<Self, Diagnostic> {
        match self.mistakes_with(Vec::new()) {
            Some(mistakes) if self.is_mistaken() => Err(mistakes),
            _ => Ok(self),
        }
    }

    /// Whether its own text has stand-ins: see [`Self::parse_despite_mistakes`].
    #[doc(hidden)]
    pub fn is_mistaken(&self) -> bool {
        self.0.all[0].is_mistaken
    }

    /// The mistakes from reading it and its includes, with those of `found` that are not their
    /// consequences.
    #[doc(hidden)]
    pub fn mistakes_with(&self, mut found: Vec<Diagnostic>) -> Option<Diagnostic> {
        let is_spoiled = |span| self.0.spoiled.contains(&span);
        found.retain(|mistake| !mistake.span().is_some_and(is_spoiled));
        found.extend(self.0.mistakes.iter().cloned());

        listed(self.source(), found)
    }

    /// Its text.
    pub fn source(&self) -> &Source {
        &self.0.all[0].source
    }

    /// The text that a place is in: its own, or an included one.
    #[doc(hidden)]
    pub fn source_of(&self, span: Span) -> &Source {
        let part = self.0.all.get(span.part());
        part.map_or(self.source(), |part| &part.source)
    }

    /// Its values, for an editor.
    pub fn tree(&self) -> &Value {
        &self.0.all[0].tree
    }

    /// Its values, typed.
    pub fn terrain(&self) -> &Terrain {
        &self.0.all[0].terrain
    }

    /// Its own values and those of each include, in the order of [`Span::part`].
    #[doc(hidden)]
    pub fn parts(&self) -> impl Iterator<Item = &Terrain> {
        self.0.all.iter().map(|part| &part.terrain)
    }
}

/// All of `mistakes` as one, with a last word if the search for them was cut short.
fn listed(source: &Source, mut mistakes: Vec<Diagnostic>) -> Option<Diagnostic> {
    if mistakes.len() > MAX_MISTAKES {
        mistakes.sort_by_key(Diagnostic::span);
        mistakes.truncate(MAX_MISTAKES);

        let message = format!("only the first {MAX_MISTAKES} mistakes are told");
        mistakes.push(Diagnostic::about(source.name(), message));
    }
    Diagnostic::joined(mistakes)
}
