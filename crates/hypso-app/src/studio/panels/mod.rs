//! The egui panels. They change the document, the preview and the view, and nothing else.
//!
//! `layout` places them all. Each works on the `state` that they share, and is made of `widgets`.

mod control_list;
mod editor;
mod export;
mod files;
mod layout;
mod map;
mod state;
mod status;
mod view;
mod widgets;

use bevy::prelude::*;
use bevy_egui::{EguiPlugin, EguiPrimaryContextPass};
use hypso_config::Source;

pub(super) use export::ExportPanel;

pub(super) struct PanelsPlugin {
    pub presets: Vec<Source>,
}

impl Plugin for PanelsPlugin {
    fn build(&self, app: &mut App) {
        let drawing = (layout::set_up.run_if(run_once), layout::draw).chain();

        app.add_plugins((EguiPlugin::default(), control_list::plugin))
            .insert_resource(files::FileActions::new(self.presets.clone()))
            .init_resource::<layout::Layout>()
            .init_resource::<state::Notice>()
            .init_resource::<ExportPanel>()
            .init_resource::<map::MapPanel>()
            .add_systems(Update, files::read_window_requests)
            .add_systems(EguiPrimaryContextPass, drawing);
    }
}
