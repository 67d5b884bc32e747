//! Naming the controls, and listing them for a program that drives the window.
//!
//! If `HYPSO_CONTROLS` names a file, that file always holds the controls that are showing, as a
//! JSON list. They come from egui's accessibility tree. A control's name is its own label after
//! those of the groups round it, as in `bar/Save` or `side/layer 1/height`.

use std::collections::HashMap;
use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use bevy::prelude::{
    App, IntoScheduleConfigs, PostUpdate, ResMut, Resource, Result, Single, run_once,
};
use bevy_egui::egui::accesskit::{self, Node, NodeId, Role, TreeUpdate};
use bevy_egui::egui::{self, Response, Ui};
use bevy_egui::{EguiContexts, EguiOutput, EguiPostUpdateSet, EguiPrimaryContextPass};
use hypso_config::PendingFile;
use serde_json::{Value, json};

/// Names all that is in this `Ui`.
pub(super) fn name_group(ui: &Ui, name: impl Display) {
    set_label(ui.ctx(), ui.unique_id(), name);
}

/// Names a control that has no label, or whose label changes.
pub(super) fn name_control(control: &Response, name: &str) {
    set_label(&control.ctx, control.id, name);
}

/// Names a part of the window that egui does not draw.
pub(super) fn name_area(context: &egui::Context, name: &str, area: egui::Rect) {
    context.accesskit_node_builder(egui::Id::new(name), |node| {
        node.set_role(Role::Canvas);
        node.set_label(name);
        node.set_bounds(accesskit::Rect {
            x0: area.left().into(),
            y0: area.top().into(),
            x1: area.right().into(),
            y1: area.bottom().into(),
        });
    });
}

fn set_label(context: &egui::Context, id: egui::Id, name: impl Display) {
    context.accesskit_node_builder(id, |node| node.set_label(name.to_string()));
}

#[derive(Resource)]
struct ControlFile {
    /// `None` once a write has failed.
    path: Option<PathBuf>,
    written: Vec<Value>,
}

pub(super) fn plugin(app: &mut App) {
    let Some(path) = std::env::var_os("HYPSO_CONTROLS").filter(|path| !path.is_empty()) else {
        return;
    };
    let file = ControlFile {
        path: Some(path.into()),
        written: Vec::new(),
    };

    app.insert_resource(file)
        .add_systems(EguiPrimaryContextPass, enable_tree.run_if(run_once))
        .add_systems(
            PostUpdate,
            update_file.after(EguiPostUpdateSet::ProcessOutput),
        );
}

fn enable_tree(mut contexts: EguiContexts) -> Result {
    contexts.ctx_mut()?.enable_accesskit();
    Ok(())
}

fn update_file(mut file: ResMut<ControlFile>, output: Single<&EguiOutput>) {
    let Some(path) = &file.path else {
        return;
    };
    let Some(tree) = &output.platform_output.accesskit_update else {
        return;
    };

    let controls = list_controls(tree, output.pixels_per_point);
    if controls == file.written {
        return;
    }

    if let Err(cause) = write_json(path, &controls) {
        let path = path.display();
        _ = writeln!(io::stderr(), "HYPSO_CONTROLS: cannot write {path}: {cause}");
        file.path = None;
    }
    file.written = controls;
}

/// A reader sees the old list or the new one, and never a part.
fn write_json(path: &Path, controls: &[Value]) -> io::Result<()> {
    let (mut file, pending) = PendingFile::create(path)?;
    file.write_all(&serde_json::to_vec_pretty(controls)?)?;
    drop(file);
    pending.commit()
}

fn list_controls(tree: &TreeUpdate, pixels_per_point: f32) -> Vec<Value> {
    let mut lister = Lister {
        nodes: tree.nodes.iter().map(|(id, node)| (*id, node)).collect(),
        focus: tree.focus,
        pixels_per_point: pixels_per_point.into(),
        controls: Vec::new(),
    };

    lister.visit(egui::accesskit_root_id().accesskit_id(), &[]);
    lister.controls
}

/// One walk down the accessibility tree.
struct Lister<'a> {
    nodes: HashMap<NodeId, &'a Node>,
    focus: NodeId,
    pixels_per_point: f64,
    controls: Vec<Value>,
}

impl<'a> Lister<'a> {
    fn visit(&mut self, id: NodeId, groups: &[&'a str]) {
        let Some(&node) = self.nodes.get(&id) else {
            return;
        };
        let mut labels = groups.to_vec();
        labels.extend(node.label().filter(|label| !label.is_empty()));

        let is_layout = matches!(node.role(), Role::GenericContainer | Role::TextRun);
        if !is_layout && let Some(bounds) = node.bounds() {
            let pixels = |points: f64| (points * self.pixels_per_point).round() as i64;
            self.controls.push(json!({
                "name": labels.join("/"),
                "role": format!("{:?}", node.role()),
                "text": node.value(),
                "number": node.numeric_value(),
                "enabled": !node.is_disabled(),
                "focused": id == self.focus,
                "left": pixels(bounds.x0),
                "top": pixels(bounds.y0),
                "width": pixels(bounds.width()),
                "height": pixels(bounds.height()),
            }));
        }

        for &child in node.children() {
            self.visit(child, &labels);
        }
    }
}
