//! Controls for every value of a config, made from the schema.
//!
//! `tree` walks the config's values, `plain` has a control for each that holds no others, and
//! `templates` writes the RON of those that are added.

mod plain;
mod templates;
mod tree;

use bevy_egui::egui::Ui;
use hypso_config::schema::Terrain;

use super::state::ViewerState;
use super::widgets::ACCENT;
use tree::{PendingEdit, TreeEditor};

/// Shows some keys of the terrain.
pub(super) fn show(ui: &mut Ui, state: &mut ViewerState, keys: &[&str]) {
    let Some(config) = state.document.config() else {
        return;
    };

    let mut editor = TreeEditor::new(config, &mut state.preview);
    ui.add_enabled_ui(state.document.can_edit(), |ui| {
        for key in keys {
            ui.add_space(4.0);
            editor.show_terrain_key(ui, key);
        }
    });
    let pending = editor.finish();

    if keys.contains(&"seed")
        && let Some(seed) = state.preview.seed
    {
        let note = format!("Showing --seed {seed}, until you change the seed here.");
        ui.colored_label(ACCENT, note);
    }

    if keys.contains(&"params") {
        for (name, value) in &state.preview.params {
            let note = format!("Showing --set {name}={value}, until you change it here.");
            ui.colored_label(ACCENT, note);
        }
    }

    if let Some(PendingEdit { path, edit }) = pending {
        if let [key, index] = path[..]
            && Terrain::KIND.index_of("params") == Some(key)
        {
            let edited = config.params()[index].0.to_lowercase();
            let set = &mut state.preview.params;
            set.retain(|(name, _)| name.to_lowercase() != edited);
        }
        if Terrain::KIND.index_of("seed") == Some(path[0]) {
            state.preview.seed = None;
        }
        state.edit(&path, &edit);
    }
}
