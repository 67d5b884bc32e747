//! What every panel works on.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use hypso_config::{Config, Diagnostic, Edit};
use hypso_terrain::Terrain;

use crate::ground::Landscape;
use crate::studio::live::{Backup, BuildStatus, Document, Preview};
use crate::studio::scene::Pose;

/// The last thing that a panel had to say, for the status line.
#[derive(Resource, Default)]
pub(super) struct Notice(pub Option<String>);

/// The path of a value that the side panel is to unfold and scroll to, once.
#[derive(Resource, Default)]
pub(super) struct Reveal(pub Option<Vec<usize>>);

pub(super) fn tell_watch_failure(mut status: ResMut<BuildStatus>, mut notice: ResMut<Notice>) {
    if let Some(failure) = status.watch_failure.take() {
        notice.0 = Some(failure.to_string());
    }
}

#[derive(SystemParam)]
pub(super) struct ViewerState<'w> {
    pub document: ResMut<'w, Document>,
    pub preview: ResMut<'w, Preview>,
    pub status: Res<'w, BuildStatus>,
    pub backup: ResMut<'w, Backup>,
    pub landscape: Option<Res<'w, Landscape>>,
    pub pose: Option<ResMut<'w, Pose>>,
    pub notice: ResMut<'w, Notice>,
    pub reveal: ResMut<'w, Reveal>,
}

impl ViewerState<'_> {
    pub(super) fn terrain(&self) -> Option<&Terrain> {
        self.landscape.as_deref().map(Landscape::terrain)
    }

    /// What stands between the document and the landscape.
    pub(super) fn problem(&self) -> Option<&Diagnostic> {
        self.status.problem(&self.document)
    }

    pub(super) fn edit(&mut self, path: &[usize], edit: &Edit) {
        let result = self.document.edit(path, edit);
        self.report_edit(result);

        if !matches!(edit, Edit::Set(_)) {
            self.forget_paths();
        }
    }

    /// As one step.
    pub(super) fn edit_all(&mut self, edits: &[(Vec<usize>, Edit)]) {
        if let [(path, edit)] = edits {
            return self.edit(path, edit);
        }

        let result = self.document.edit_all(edits);
        self.report_edit(result);
        self.forget_paths();
    }

    /// As [`Document::shape`], for a change that may add layers or fields.
    pub(super) fn reshape(&mut self, change: impl FnOnce(&Config) -> Result<Config, Diagnostic>) {
        let result = self.document.shape(change);
        self.report_edit(result);
        self.forget_paths();
    }

    /// They may lead elsewhere now.
    fn forget_paths(&mut self) {
        self.preview.solo = None;
        self.preview.inspect = None;
    }

    /// Says why an edit was refused, or clears the notice.
    pub(super) fn report_edit(&mut self, result: Result<(), Diagnostic>) {
        self.notice.0 = result.err().map(|error| error.message().to_owned());
    }
}
