//! The egui panels. They change the document, the preview and the view, and nothing else.
//!
//! `layout` places them all. Each works on the `state` that they share, and is made of `widgets`.
//! The `editor` and the `tools` share their ways of `writing` into a config.

mod control_list;
mod editor;
mod export;
mod files;
mod gallery;
mod layout;
mod map;
mod modifiers;
mod pacing;
mod readout;
mod state;
mod status;
mod tools;
mod view;
mod widgets;
mod writing;

use bevy::prelude::*;
use bevy_egui::{EguiPlugin, EguiPrimaryContextPass};
use hypso_config::Source;
use hypso_terrain::Options;

use super::live::Backup;
pub(super) use export::ExportPanel;

pub(super) struct PanelsPlugin {
    pub presets: Vec<Source>,
    pub options: Options,
}

impl Plugin for PanelsPlugin {
    fn build(&self, app: &mut App) {
        let gallery = gallery::Gallery::new(self.presets.clone(), self.options.clone());
        let drawing = (layout::set_up.run_if(run_once), layout::draw).chain();

        app.add_plugins((EguiPlugin::default(), control_list::plugin, pacing::plugin))
            .insert_resource(gallery)
            .init_resource::<files::FileActions>()
            .init_resource::<tools::Tools>()
            .init_resource::<readout::Readout>()
            .init_resource::<state::Reveal>()
            .init_resource::<layout::Layout>()
            .init_resource::<state::Notice>()
            .init_resource::<ExportPanel>()
            .init_resource::<map::MapPanel>()
            .init_resource::<Backup>()
            .add_systems(Startup, files::find_lost_edits)
            .add_systems(
                Update,
                (files::read_window_requests, state::tell_watch_failure),
            )
            .add_systems(EguiPrimaryContextPass, drawing);
    }
}
