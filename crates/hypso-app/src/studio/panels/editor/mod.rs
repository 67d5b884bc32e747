//! Controls for every value of a config, made from the schema.
//!
//! `tree` walks the config's values, with `cards` and `lists` for those that hold others, and a
//! `plain` control for each that does not. `params` has the numbers that have names, and `menus`
//! what a right click offers. `templates` writes the RON of values that are added, to suit their
//! `surroundings`.

mod cards;
mod lists;
mod menus;
mod params;
mod plain;
mod surroundings;
mod templates;
mod tree;

use bevy_egui::egui::Ui;
use hypso_config::Config;

use super::state::ViewerState;
use super::widgets::ACCENT;
use super::writing::top;
use crate::studio::live::Preview;
use surroundings::Surroundings;
use tree::TreeEditor;

/// Shows some keys of the terrain.
pub(super) fn show(ui: &mut Ui, state: &mut ViewerState, keys: &[&str]) {
    let Some(config) = state.document.config() else {
        return;
    };

    let surroundings = Surroundings {
        landscape: state.landscape.as_deref(),
        pose: state.pose.as_deref().copied(),
    };
    let mut editor = TreeEditor::new(config, &mut state.preview, surroundings);
    editor.revealed = state.reveal.0.take().unwrap_or_default();
    ui.add_enabled_ui(state.document.can_edit(), |ui| {
        for key in keys {
            ui.add_space(4.0);
            editor.show_terrain_key(ui, key);
        }
    });
    state.reveal.0 = editor.to_reveal;
    let edits = editor.edits;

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

    for (path, _) in &edits {
        drop_override(&mut state.preview, config, path);
    }
    if !edits.is_empty() {
        state.edit_all(&edits);
    }
}

/// A value from the command line gives way to an edit of the same one.
fn drop_override(preview: &mut Preview, config: &Config, path: &[usize]) {
    if path == top("seed") {
        preview.seed = None;
    }

    if let Some(&[index]) = path.strip_prefix(&top("params")[..]) {
        let edited = config.params()[index].0.to_lowercase();
        preview
            .params
            .retain(|(name, _)| name.to_lowercase() != edited);
    }
}
