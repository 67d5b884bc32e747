//! The line at the bottom, and errors over the scene.

use bevy_egui::egui::{self, Color32, Label, ProgressBar, Rect, RichText, Ui};
use hypso_config::Diagnostic;

use super::control_list::name_control;
use super::state::ViewerState;
use super::widgets::{ACCENT, FLOATING_GAP};
use crate::studio::scene::{Flight, Pose};

const ERROR_FILL: Color32 = Color32::from_rgb(110, 24, 24);
const WARNING_FILL: Color32 = Color32::from_rgb(84, 62, 16);
/// In points, round a problem's text.
const PADDING: f32 = 8.0;

pub(super) fn show_line(ui: &mut Ui, state: &ViewerState, flight: &Flight) {
    if let Some(pose) = &state.pose {
        show_position(ui, pose);
        ui.separator();
    }

    if let Some(share) = state.status.progress
        && share > 0.0
    {
        ui.add(ProgressBar::new(share).desired_width(160.0).text("eroding"));
    } else if let Some(notice) = &state.notice.0 {
        ui.colored_label(ACCENT, notice);
    } else {
        ui.weak(key_hints(flight));
    }
}

fn show_position(ui: &mut Ui, pose: &Pose) {
    let [x, y, z] = pose.position.to_array();
    let Pose { heading, pitch, .. } = pose;

    let text = format!("x {x:.0}  y {y:.0}  z {z:.0}  heading {heading:.0}°");
    let label = ui.add(Label::new(text).sense(egui::Sense::click()));
    name_control(&label, "position");

    let help = "Click to copy it as --camera";
    if label.on_hover_text(help).clicked() {
        let flag = format!("--camera {x:.1},{y:.1},{z:.1},{heading:.1},{pitch:.1}");
        ui.ctx().copy_text(flag);
    }
}

fn key_hints(flight: &Flight) -> String {
    let mode = if flight.is_orbiting {
        "wheel zoom   O fly"
    } else {
        "wheel speed   O orbit"
    };
    format!("WASD move   E Q up, down   drag look   {mode}   F frame   H hide")
}

pub(super) fn show_error(context: &egui::Context, scene: Rect, error: &Diagnostic) {
    show_problem(context, scene, error, ERROR_FILL);
}

pub(super) fn show_warning(context: &egui::Context, scene: Rect, warning: &Diagnostic) {
    show_problem(context, scene, warning, WARNING_FILL);
}

/// The same text as on stderr.
fn show_problem(context: &egui::Context, scene: Rect, problem: &Diagnostic, fill: Color32) {
    let area = egui::Area::new("problem".into())
        .pivot(egui::Align2::LEFT_BOTTOM)
        .fixed_pos(scene.left_bottom() + egui::vec2(FLOATING_GAP, -FLOATING_GAP));
    let frame = egui::Frame::new()
        .fill(fill)
        .inner_margin(PADDING)
        .corner_radius(4);
    let text = RichText::new(problem.to_string())
        .monospace()
        .color(Color32::WHITE);

    area.show(context, |ui| {
        ui.set_max_width(scene.width() - 2.0 * (FLOATING_GAP + PADDING));
        frame.show(ui, |ui| ui.add(Label::new(text).wrap()));
    });
}
