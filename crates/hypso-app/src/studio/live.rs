//! From the document to the landscape, whenever either the file or the panels change it.

use std::io::Write;
use std::sync::Arc;

use bevy::prelude::*;
use bevy::winit::{EventLoopProxyWrapper, WinitUserEvent};
use hypso_config::schema::{Layer, Terrain as Top};
use hypso_config::{Config, Diagnostic, Edit, Source};
use hypso_terrain::Options;

use super::baker::Baker;
use super::document::{Document, Opening};
use super::watcher::{Files, Wake, Watcher};
use crate::Landscape;

/// Keeps the [`Landscape`] in step with a config file: every save shows at once. A broken save leaves the last good
/// terrain, and its error goes to stderr.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LiveConfigPlugin {
    opening: Opening,
    /// Used in place of the config's own seed.
    pub seed: Option<u64>,
    /// How the config is compiled.
    pub options: Options,
}

impl LiveConfigPlugin {
    /// Follows this config.
    pub fn new(opening: Opening) -> Self {
        Self {
            opening,
            seed: None,
            options: Options::default(),
        }
    }
}

impl Plugin for LiveConfigPlugin {
    fn build(&self, app: &mut App) {
        // A window that has nothing to do sleeps.
        let proxy = app
            .world()
            .get_resource::<EventLoopProxyWrapper>()
            .map(|proxy| (**proxy).clone());
        let wake: Wake = Arc::new(move || {
            proxy
                .iter()
                .for_each(|proxy| _ = proxy.send_event(WinitUserEvent::WakeUp))
        });
        let (watcher, baker) = (Watcher::new(wake.clone()), Baker::new(wake));
        app.insert_resource(Document::open(self.opening.clone()))
            .insert_resource(Preview {
                seed: self.seed,
                ..default()
            })
            .insert_resource(Pipeline {
                watcher,
                baker,
                options: self.options.clone(),
                ordered: None,
            })
            .init_resource::<Outcome>()
            .add_systems(Update, (order, collect, report).chain().in_set(LiveSystems));
    }
}

#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct LiveSystems;

/// Changes to what is shown that are never saved.
#[derive(Resource, Clone, Default, PartialEq)]
pub(crate) struct Preview {
    pub seed: Option<u64>,
    /// The index of a layer to show alone.
    pub solo: Option<usize>,
    /// The path of a field to paint on the ground.
    pub inspect: Option<Vec<usize>>,
}

/// What came of the newest config.
#[derive(Resource, Default)]
pub(crate) struct Outcome {
    pub error: Option<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
    /// The share that is done, while the terrain is not final.
    pub progress: Option<f32>,
}

impl Outcome {
    /// What stands between the document and the landscape.
    pub(crate) fn problem<'a>(&'a self, document: &'a Document) -> Option<&'a Diagnostic> {
        document.broken().or(self.error.as_ref())
    }
}

#[derive(Resource)]
struct Pipeline {
    watcher: Watcher,
    baker: Baker,
    options: Options,
    ordered: Option<(Source, Preview)>,
}

impl Preview {
    fn apply(&self, config: &Config) -> Config {
        let config = self
            .seed
            .map_or_else(|| config.clone(), |seed| config.with_seed(seed));
        let layers = &config.terrain().layers;
        let Some(solo) = self.solo.filter(|&solo| solo < layers.len()) else {
            return config;
        };
        // A layer that reshapes the height is nothing without the layers before it.
        let first = if matches!(layers[solo], Layer::Add(_)) {
            solo
        } else {
            0
        };
        let list = Top::KIND.index_of("layers").unwrap_or(0);
        (0..layers.len())
            .filter(|index| !(first..=solo).contains(index))
            .fold(config.clone(), |config, index| {
                let keys = config
                    .tree()
                    .at(&[list, index])
                    .map_or(1, |layer| layer.children().len());
                // `enabled` is every layer's last key.
                config
                    .edit(&[list, index, keys - 1], &Edit::Set("false".into()))
                    .unwrap_or(config)
            })
    }
}

fn order(
    mut pipeline: ResMut<Pipeline>,
    mut document: ResMut<Document>,
    preview: Res<Preview>,
    landscape: Option<Res<Landscape>>,
) {
    let [config_changed, image_changed] = pipeline.watcher.take_changes();
    if config_changed {
        document.reload();
    } else if let Some(error) = document.broken().cloned() {
        // It may have been read in the middle of a save that the watcher saw as no change.
        document.bypass_change_detection().reload();
        if document.broken() != Some(&error) {
            document.set_changed();
        }
    }
    let wanted = document
        .config()
        .map(|config| (config.source().clone(), preview.clone()));
    // Opening a file takes the landscape away, even if the file is the same.
    if document.is_changed() && landscape.is_none() {
        pipeline.ordered = None;
        pipeline.baker.abandon();
    }
    if wanted == pipeline.ordered && !image_changed && !document.is_changed() {
        return;
    }
    let images = document.config().map(Config::images).unwrap_or_default();
    pipeline.watcher.watch(Files {
        config: document.path().map(Into::into),
        images,
    });
    if let Some(config) = document
        .config()
        .filter(|_| wanted != pipeline.ordered || image_changed)
    {
        let (config, mut options) = (preview.apply(config), pipeline.options.clone());
        options.inspect = preview
            .inspect
            .as_ref()
            .and_then(|path| config.tree().at(path))
            .map(|field| field.span());
        pipeline.baker.order(config, options);
        pipeline.ordered = wanted;
    }
}

fn collect(mut commands: Commands, mut pipeline: ResMut<Pipeline>, mut outcome: ResMut<Outcome>) {
    for result in pipeline.baker.collect() {
        match result {
            Ok(baked) => {
                commands.insert_resource(Landscape::new(baked.terrain));
                (outcome.error, outcome.warnings) = (None, baked.warnings);
            }
            Err(error) => outcome.error = Some(error),
        }
    }
    outcome.progress = pipeline.baker.progress();
}

/// Writes each problem to stderr once, and says when it is over.
fn report(
    document: Res<Document>,
    outcome: Res<Outcome>,
    mut told: Local<(Option<Diagnostic>, Vec<String>)>,
) {
    let tell = |line: &dyn std::fmt::Display| _ = writeln!(std::io::stderr(), "{line}");
    let problem = outcome.problem(&document);
    if problem != told.0.as_ref() && (problem.is_some() || outcome.progress.is_none()) {
        match problem {
            Some(error) => tell(error),
            None => tell(&format_args!("{}: ok", document.name())),
        }
        told.0 = problem.cloned();
    }
    let messages: Vec<String> = outcome
        .warnings
        .iter()
        .map(|warning| warning.message().to_owned())
        .collect();
    if messages != told.1 {
        outcome.warnings.iter().for_each(|warning| tell(warning));
        told.1 = messages;
    }
}
