//! Passing saves to the document, the document to the builder, and terrains to the landscape.

use std::path::Path;

use bevy::prelude::*;
use hypso_config::{Config, Diagnostic, Source};
use hypso_terrain::Options;

use super::document::Document;
use super::preview::Preview;
use super::status::BuildStatus;
use super::terrain_builder::TerrainBuilder;
use super::waker::Waker;
use super::watcher::{WatchedFiles, Watcher};
use crate::ground::{Landscape, ModelFiles};

#[derive(Resource)]
pub(super) struct Reloader {
    watcher: Watcher,
    builder: TerrainBuilder,
    options: Options,
    /// What the builder was last asked for, unless that no longer holds.
    requested: Option<Requested>,
}

#[derive(PartialEq)]
struct Requested {
    source: Source,
    preview: Preview,
}

impl Reloader {
    pub(super) fn new(options: Options, waker: Waker) -> Self {
        Self {
            watcher: Watcher::new(waker.clone()),
            builder: TerrainBuilder::new(waker),
            options,
            requested: None,
        }
    }

    fn request(&self, config: &Config, preview: &Preview) -> Result<(), Diagnostic> {
        let config = preview.apply(config)?;
        let inspected_path = preview.inspect.as_deref();
        let inspected_field = inspected_path.and_then(|path| config.tree().at(path));

        let mut options = self.options.clone();
        options.inspect = inspected_field.map(|field| field.span());
        self.builder.request(config, options);
        Ok(())
    }
}

pub(super) fn reload_document(
    mut reloader: ResMut<Reloader>,
    mut document: ResMut<Document>,
    models: Option<Res<ModelFiles>>,
) {
    let changes = reloader.watcher.take_changes();
    if changes.images {
        reloader.requested = None;
    }

    if changes.config {
        document.reload();
    } else if let Some(error) = document.read_error().cloned() {
        // It may have been read in the middle of a save that the watcher saw as no change.
        document.bypass_change_detection().reload();
        if document.read_error() != Some(&error) {
            document.set_changed();
        }
    }

    let has_changed = document.is_changed() || changes.images;
    if has_changed {
        document.look_beyond_text(&reloader.options);
    }

    if has_changed || models.as_ref().is_some_and(|it| it.is_changed()) {
        let named =
            |config: &Config| [config.images(), config.includes(), config.art_files()].concat();
        let mut images: Vec<_> = document.configs_to_watch().iter().flat_map(named).collect();
        for file in models.iter().flat_map(|models| &models.0) {
            if !images.contains(file) {
                images.push(file.clone());
            }
        }
        reloader.watcher.watch(WatchedFiles {
            config: document.path().map(Path::to_owned),
            images,
        });
    }
}

pub(super) fn request_terrain(
    mut reloader: ResMut<Reloader>,
    document: Res<Document>,
    preview: Res<Preview>,
    mut status: ResMut<BuildStatus>,
    landscape: Option<Res<Landscape>>,
) {
    // Opening a file takes the landscape away, even if the file is the same.
    if document.is_changed() && landscape.is_none() {
        reloader.requested = None;
        reloader.builder.abandon();
    }

    let Some(config) = document.config() else {
        return;
    };
    let wanted = Some(Requested {
        source: config.source().clone(),
        preview: preview.clone(),
    });
    if reloader.requested != wanted {
        if let Err(error) = reloader.request(config, &preview) {
            reloader.builder.abandon();
            status.error = Some(error);
        }
        reloader.requested = wanted;
    }
}

pub(super) fn receive_terrains(
    mut commands: Commands,
    mut reloader: ResMut<Reloader>,
    mut status: ResMut<BuildStatus>,
) {
    for result in reloader.builder.take_results() {
        match result {
            Ok(built) => {
                commands.insert_resource(Landscape::new(built.terrain));
                status.error = None;
                status.warnings = built.warnings;
            }
            Err(error) => status.error = Some(error),
        }
    }
    status.progress = reloader.builder.progress();

    if let Some(failure) = reloader.watcher.take_failure() {
        status.watch_failure = Some(failure);
    }
}
