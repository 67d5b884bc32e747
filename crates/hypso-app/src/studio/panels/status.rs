//! The line at the bottom, and errors over the scene.

use bevy_egui::egui::{self, Color32, Label, ProgressBar, Rect, RichText, ScrollArea, Ui};
use hypso_config::Diagnostic;

use super::control_list::{name_control, name_group};
use super::readout::Readout;
use super::state::ViewerState;
use super::widgets::{ACCENT, FLOATING_GAP};
use crate::studio::scene::{Mode, Pose};

const ERROR_FILL: Color32 = Color32::from_rgb(110, 24, 24);
const WARNING_FILL: Color32 = Color32::from_rgb(84, 62, 16);
/// In points, round a problem's text.
const PADDING: f32 = 8.0;
const SCROLL_BAR_WIDTH: f32 = 20.0;
/// The share of the scene's height that problems may cover. The rest of them scroll.
const TALLEST_PROBLEMS: f32 = 0.45;

pub(super) fn show_line(ui: &mut Ui, state: &ViewerState, readout: &Readout, hint: &str) {
    if let Some(pose) = &state.pose {
        show_position(ui, pose);
        ui.separator();
    }
    readout.show(ui);

    if let Some(share) = state.status.progress
        && share > 0.0
    {
        ui.add(ProgressBar::new(share).desired_width(160.0).text("eroding"));
    } else if let Some(notice) = &state.notice.0 {
        show_notice(ui, notice);
    } else if let Some(error) = state.backup.error() {
        show_notice(ui, &format!("No copy of the edits can be kept in {error}"));
    } else {
        ui.add(Label::new(RichText::new(hint).weak()).truncate());
    }
}

fn show_notice(ui: &mut Ui, text: &str) {
    let label = Label::new(RichText::new(text).color(ACCENT)).truncate();
    name_control(&ui.add(label), "notice");
}

fn show_position(ui: &mut Ui, pose: &Pose) {
    let [x, y, z] = pose.position.to_array();
    let Pose { heading, pitch, .. } = pose;

    // Adding zero turns -0 into 0.
    let [east, up, south] = [x, y, z].map(|it| it.round() + 0.0);
    let text = format!("x {east}  y {up}  z {south}  heading {heading:.0}°");
    let label = ui.add(Label::new(text).sense(egui::Sense::click()));
    name_control(&label, "position");

    let help = "Click to copy it as --camera";
    if label.on_hover_text(help).clicked() {
        let flag = format!("--camera {x:.1},{y:.1},{z:.1},{heading:.1},{pitch:.1}");
        ui.ctx().copy_text(flag);
    }
}

pub(super) fn key_hints(mode: Mode) -> &'static str {
    match mode {
        Mode::Fly => "WASD move   E Q up, down   drag look   O orbit   G walk   F frame   H hide",
        Mode::Orbit => "WASD move   drag turn   wheel zoom   O fly   F frame   H hide",
        Mode::Walk => "WASD walk   Shift run   Space jump   drag look   G fly   H hide",
    }
}

pub(super) fn show_error(context: &egui::Context, scene: Rect, error: &Diagnostic) {
    show_box(context, scene, ERROR_FILL, |ui| {
        show_text(ui, scene, std::slice::from_ref(error));
    });
}

/// They can be folded away, since a config may keep its warnings for good.
pub(super) fn show_warnings(context: &egui::Context, scene: Rect, warnings: &[Diagnostic]) {
    let title = match warnings.len() {
        0 => return,
        1 => "1 warning".into(),
        count => format!("{count} warnings"),
    };

    show_box(context, scene, WARNING_FILL, |ui| {
        egui::CollapsingHeader::new(title)
            .default_open(true)
            .show_unindented(ui, |ui| show_text(ui, scene, warnings));
    });
}

fn show_box(context: &egui::Context, scene: Rect, fill: Color32, contents: impl FnOnce(&mut Ui)) {
    let area = egui::Area::new("problems".into())
        .pivot(egui::Align2::LEFT_BOTTOM)
        .fixed_pos(scene.left_bottom() + egui::vec2(FLOATING_GAP, -FLOATING_GAP));
    let frame = egui::Frame::new()
        .fill(fill)
        .inner_margin(PADDING)
        .corner_radius(4);

    area.show(context, |ui| {
        name_group(ui, "problems");
        ui.set_max_width(box_width(scene));
        frame.show(ui, contents);
    });
}

fn box_width(scene: Rect) -> f32 {
    scene.width() - 2.0 * (FLOATING_GAP + PADDING)
}

/// The same text as on stderr, with the quoted lines cut to fit.
fn show_text(ui: &mut Ui, scene: Rect, problems: &[Diagnostic]) {
    let tallest = TALLEST_PROBLEMS * scene.height();
    let font = egui::TextStyle::Monospace.resolve(ui.style());
    let letter_width = ui.fonts_mut(|fonts| fonts.glyph_width(&font, ' '));
    let columns = ((box_width(scene) - SCROLL_BAR_WIDTH) / letter_width) as usize;
    let fitted = |problem: &Diagnostic| problem.clone().narrowed(columns).to_string();
    let text = problems.iter().map(fitted).collect::<Vec<_>>().join("\n");
    let text = RichText::new(text).monospace().color(Color32::WHITE);

    ui.spacing_mut().scroll = egui::style::ScrollStyle::solid();
    ScrollArea::vertical()
        .max_height(tallest)
        .min_scrolled_height(tallest)
        .show(ui, |ui| {
            name_control(&ui.add(Label::new(text).wrap()), "text")
        });
}
