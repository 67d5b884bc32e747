//! Changes to what is shown that are never saved.

use bevy::prelude::Resource;
use hypso_config::schema::{self, Layer};
use hypso_config::{Config, Diagnostic, Edit};

#[derive(Resource, Clone, Default, PartialEq)]
pub(crate) struct Preview {
    /// Used in place of the config's own.
    pub seed: Option<u64>,
    /// Used in place of the values of the config's `params`.
    pub params: Vec<(String, f64)>,
    /// The index of a layer to show alone.
    pub solo: Option<usize>,
    /// The path of a field to paint on the ground.
    pub inspect: Option<Vec<usize>>,
}

impl Preview {
    /// The config with this seed, params and solo.
    pub(super) fn apply(&self, config: &Config) -> Result<Config, Diagnostic> {
        let config = config.with_params(&self.params)?;
        let config = match self.seed {
            Some(seed) => config.with_seed(seed),
            None => config,
        };

        Ok(match self.solo {
            Some(layer) => solo(config, layer),
            None => config,
        })
    }
}

fn solo(mut config: Config, chosen: usize) -> Config {
    let kept = match config.terrain().layers.get(chosen) {
        None => return config,
        Some(Layer::Add(_)) => chosen..=chosen,
        // A layer that reshapes the height is nothing without the layers before it.
        Some(_) => 0..=chosen,
    };

    for layer in 0..config.terrain().layers.len() {
        if !kept.contains(&layer)
            && let Some(muted) = mute(&config, layer)
        {
            config = muted;
        }
    }
    config
}

fn mute(config: &Config, layer: usize) -> Option<Config> {
    let layers = schema::Terrain::KIND.index_of("layers")?;
    // `enabled` is every layer's last key.
    let enabled = config.tree().at(&[layers, layer])?.children().len() - 1;

    let turn_off = Edit::Set("false".into());
    config.edit(&[layers, layer, enabled], &turn_off).ok()
}
