//! From a config to the landscape, whenever either its file or the panels change it.
//!
//! `watcher` notices saves, `document` holds the text and its history, and `terrain_builder`
//! turns each version of it into a terrain off the main thread, with the `preview` applied.
//! `reload` passes the work between them, and `status` tells how it went. `backup` keeps a copy of
//! the edits that are not saved.

mod backup;
mod document;
mod preview;
mod reload;
mod status;
mod terrain_builder;
#[cfg(test)]
mod tests;
mod waker;
mod watcher;

use bevy::prelude::*;
use hypso_terrain::Options;

pub(super) use backup::{Backup, Draft, LostEdits};
pub use document::Opening;
pub(super) use document::{Document, Version};
pub(super) use preview::Preview;
use reload::{Reloader, receive_terrains, reload_document, request_terrain};
pub(super) use status::{BuildStatus, report_art_faults};
use status::{note_ground_failure, report_problem, report_warnings};
use waker::Waker;

/// Keeps the [`Landscape`](crate::Landscape) in step with a config file: every save shows at once.
/// A broken save leaves the last good terrain, and its error goes to stderr.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LiveConfigPlugin {
    opening: Opening,
    /// Used in place of the config's own seed.
    pub seed: Option<u64>,
    /// Used in place of the values of the config's `params`.
    pub params: Vec<(String, f64)>,
    /// How the config is compiled.
    pub options: Options,
}

impl LiveConfigPlugin {
    /// Follows this config.
    pub fn new(opening: Opening) -> Self {
        Self {
            opening,
            seed: None,
            params: Vec::new(),
            options: Options::default(),
        }
    }
}

impl Plugin for LiveConfigPlugin {
    fn build(&self, app: &mut App) {
        let reloader = Reloader::new(self.options.clone(), Waker::new(app.world()));
        let preview = Preview {
            seed: self.seed,
            params: self.params.clone(),
            ..default()
        };
        let systems = (
            reload_document,
            request_terrain,
            receive_terrains,
            note_ground_failure,
            report_problem,
            report_warnings,
        );

        app.insert_resource(Document::open(self.opening.clone()))
            .insert_resource(preview)
            .insert_resource(reloader)
            .init_resource::<BuildStatus>()
            .add_systems(Update, systems.chain().in_set(LiveSystems));
    }
}

#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct LiveSystems;
