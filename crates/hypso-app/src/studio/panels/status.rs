//! The line at the bottom, and errors over the scene.

use bevy_egui::egui::{self, Color32, RichText, Ui};

use super::Studio;
use super::view::View;
use super::widgets::ACCENT;

pub(super) fn line(ui: &mut Ui, studio: &Studio, view: &View) {
    ui.horizontal(|ui| {
        if let Some(pose) = &studio.pose {
            let [x, y, z] = pose.position.to_array();
            let label = egui::Label::new(format!(
                "x {x:.0}  y {y:.0}  z {z:.0}  heading {:.0}°",
                pose.heading
            ))
            .sense(egui::Sense::click());
            if ui
                .add(label)
                .on_hover_text("Click to copy it as --camera")
                .clicked()
            {
                ui.ctx().copy_text(format!(
                    "--camera {x:.1},{y:.1},{z:.1},{:.1},{:.1}",
                    pose.heading, pose.pitch
                ));
            }
            ui.separator();
        }
        match studio.outcome.progress {
            Some(share) if share > 0.0 => {
                _ = ui.add(
                    egui::ProgressBar::new(share)
                        .desired_width(160.0)
                        .text("eroding"),
                )
            }
            _ if !studio.layout.notice.is_empty() => {
                _ = ui.colored_label(ACCENT, &studio.layout.notice)
            }
            _ => {
                let mode = if view.flight.orbit {
                    "wheel zoom   O fly"
                } else {
                    "wheel speed   O orbit"
                };
                ui.weak(format!(
                    "WASD move   E Q up, down   drag look   {mode}   F frame   H hide"
                ));
            }
        }
    });
}

/// The same text as on stderr. An error shows even while the panels are hidden.
pub(super) fn problems(context: &egui::Context, scene: egui::Rect, studio: &Studio) {
    let (problem, fill) = match (
        studio.outcome.problem(&studio.document),
        studio.outcome.warnings.first(),
    ) {
        (Some(error), _) => (error, Color32::from_rgb(110, 24, 24)),
        (None, Some(warning)) if !studio.layout.hidden => (warning, Color32::from_rgb(84, 62, 16)),
        _ => return,
    };
    let area = egui::Area::new("problem".into())
        .pivot(egui::Align2::LEFT_BOTTOM)
        .fixed_pos(scene.left_bottom() + egui::vec2(8.0, -8.0));
    area.show(context, |ui| {
        ui.set_max_width(scene.width() - 32.0);
        egui::Frame::new()
            .fill(fill)
            .inner_margin(8)
            .corner_radius(4)
            .show(ui, |ui| {
                ui.add(
                    egui::Label::new(
                        RichText::new(problem.to_string())
                            .monospace()
                            .color(Color32::WHITE),
                    )
                    .wrap(),
                );
            });
    });
}
