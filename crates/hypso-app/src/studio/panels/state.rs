//! What every panel works on.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use hypso_config::{Diagnostic, Edit};
use hypso_terrain::Terrain;

use crate::ground::Landscape;
use crate::studio::live::{BuildStatus, Document, Preview};
use crate::studio::scene::Pose;

/// The last thing that a panel had to say, for the status line.
#[derive(Resource, Default)]
pub(super) struct Notice(pub Option<String>);

#[derive(SystemParam)]
pub(super) struct ViewerState<'w> {
    pub document: ResMut<'w, Document>,
    pub preview: ResMut<'w, Preview>,
    pub status: Res<'w, BuildStatus>,
    pub landscape: Option<Res<'w, Landscape>>,
    pub pose: Option<ResMut<'w, Pose>>,
    pub notice: ResMut<'w, Notice>,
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
            // Their paths may lead elsewhere now.
            self.preview.solo = None;
            self.preview.inspect = None;
        }
    }

    /// Says why an edit was refused, or clears the notice.
    pub(super) fn report_edit(&mut self, result: Result<(), Diagnostic>) {
        self.notice.0 = result.err().map(|error| error.message().to_owned());
    }
}
