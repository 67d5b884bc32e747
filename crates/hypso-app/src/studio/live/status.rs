//! What came of the newest config, and telling it on stderr.

use std::fmt::Display;
use std::io::{self, Write};

use bevy::prelude::*;
use hypso_config::Diagnostic;

use super::document::Document;
use crate::failure::Failure;
use crate::ground::{ArtFaults, GroundFailure};

#[derive(Resource, Default)]
pub(crate) struct BuildStatus {
    /// Why a config that could be read gave no terrain.
    pub(super) error: Option<Diagnostic>,
    /// Why some of the terrain's ground is missing.
    ground_error: Option<Diagnostic>,
    /// What last went wrong in watching the files, which goes on, until it has been shown.
    pub watch_failure: Option<Failure>,
    pub warnings: Vec<Diagnostic>,
    /// About models and textures. [`report_art_faults`] tells them.
    art_warnings: Vec<Diagnostic>,
    /// The share that is done, while the terrain is not final.
    pub progress: Option<f32>,
}

impl BuildStatus {
    /// What stands between the document and the landscape.
    pub(crate) fn problem<'a>(&'a self, document: &'a Document) -> Option<&'a Diagnostic> {
        let error = self.error.as_ref().or(self.ground_error.as_ref());
        document.read_error().or(error)
    }

    pub(crate) fn all_warnings(&self) -> Vec<Diagnostic> {
        [&self.warnings[..], &self.art_warnings].concat()
    }
}

/// For a failure that left the landscape unfinished.
pub(super) fn as_problem(config_name: &str, failure: &Failure) -> Diagnostic {
    let help = "any change to the config tries again".to_owned();
    Diagnostic::about(config_name, failure.to_string()).with_help(help)
}

pub(super) fn note_ground_failure(
    document: Res<Document>,
    ground: Option<Res<GroundFailure>>,
    art: Option<Res<ArtFaults>>,
    mut status: ResMut<BuildStatus>,
) {
    let warning = |fault: &String| Diagnostic::about(document.name(), fault).warning();
    if let Some(art) = art.filter(Res::is_changed) {
        status.art_warnings = art.0.iter().map(warning).collect();
    }

    let failure = ground.as_ref().and_then(|ground| ground.0.as_ref());
    status.ground_error = failure.map(|failure| as_problem(document.name(), failure));
}

/// Tells each problem once, and says when it is over.
pub(super) fn report_problem(
    document: Res<Document>,
    status: Res<BuildStatus>,
    mut reported: Local<Option<Diagnostic>>,
) {
    let problem = status.problem(&document);
    if problem == reported.as_ref() {
        return;
    }

    match problem {
        Some(error) => tell(error),
        // The terrain that is being built may yet fail.
        None if status.progress.is_some() => return,
        None => tell(format_args!("{}: ok", document.name())),
    }
    *reported = problem.cloned();
}

/// Tells the warnings when their words change, and not when an edit only moves them.
pub(super) fn report_warnings(status: Res<BuildStatus>, mut reported: Local<Vec<String>>) {
    let messages = status.warnings.iter().map(Diagnostic::message);
    if messages.clone().eq(reported.iter()) {
        return;
    }

    for warning in &status.warnings {
        tell(warning);
    }
    *reported = messages.map(str::to_owned).collect();
}

/// A screenshot has no status, and tells these too.
pub(crate) fn report_art_faults(faults: Res<ArtFaults>) {
    for fault in faults.0.iter().filter(|_| faults.is_changed()) {
        tell(format_args!("warning: {fault}"));
    }
}

/// Unlike `eprintln!`, it does not panic if stderr is closed.
fn tell(line: impl Display) {
    _ = writeln!(io::stderr(), "{line}");
}
