//! The strip over the scene from which a tool is chosen, and the brush's settings under it.

use bevy_egui::egui::{self, Rect, Slider, Ui};
use hypso_config::Config;

use super::brush::{Brush, BrushKind, RADII};
use super::canvas::Canvas;
use super::placing::{LineKind, RoundKind};
use super::{Tool, Tools};
use crate::studio::panels::control_list::{name_control, name_group};
use crate::studio::panels::widgets::{FLOATING_GAP, floating_frame, picker, toggle};

/// In points.
const SLIDER_WIDTH: f32 = 70.0;
const LEAST_WIDTH: f32 = 180.0;
/// Less would do nothing that shows.
const LEAST_STRENGTH: f64 = 0.01;

/// Each is a tool, its name and its help.
const GROUPS: [&[(Tool, &str, &str)]; 3] = [
    &[(
        Tool::Move,
        "Move",
        "Drag the points and radii of what is placed",
    )],
    &[
        (Tool::Line(LineKind::Road), "Road", "A graded road"),
        (
            Tool::Line(LineKind::River),
            "River",
            "A river, from its source down",
        ),
        (Tool::Round(RoundKind::Lake), "Lake", "A lake"),
        (
            Tool::Round(RoundKind::Site),
            "Site",
            "Level ground to build on",
        ),
        (Tool::Round(RoundKind::Hill), "Hill", "A round hill"),
        (Tool::Line(LineKind::Ridge), "Ridge", "A ridge along a line"),
        (
            Tool::Line(LineKind::Plateau),
            "Plateau",
            "High, level ground within an outline",
        ),
    ],
    &[
        (
            Tool::Brush(BrushKind::Raise),
            "Raise",
            "Brush the ground up",
        ),
        (
            Tool::Brush(BrushKind::Lower),
            "Lower",
            "Brush the ground down",
        ),
        (Tool::Brush(BrushKind::Smooth), "Smooth", "Brush bumps away"),
        (
            Tool::Brush(BrushKind::Paint),
            "Paint",
            "Paint a material, objects or a layer's mask",
        ),
    ],
];

impl Tools {
    /// `room` is the part of the scene that nothing else floats over.
    pub(in crate::studio::panels) fn show_toolbar(
        &mut self,
        context: &egui::Context,
        room: Rect,
        config: &Config,
    ) {
        let room = room.shrink(FLOATING_GAP);
        let area = egui::Area::new("tools".into()).fixed_pos(room.left_top());

        area.show(context, |ui| {
            name_group(ui, "tools");
            ui.set_max_width(room.width().max(LEAST_WIDTH));
            ui.spacing_mut().slider_width = SLIDER_WIDTH;

            floating_frame(ui).show(ui, |ui| {
                ui.horizontal_wrapped(|ui| self.show_choice(ui));
                if let Some(Tool::Brush(kind)) = self.tool {
                    ui.horizontal_wrapped(|ui| show_brush(ui, &mut self.brush, kind, config));
                }
            });
        });
    }

    fn show_choice(&mut self, ui: &mut Ui) {
        ui.spacing_mut().item_spacing.x = 2.0;

        for (index, group) in GROUPS.into_iter().enumerate() {
            if index > 0 {
                ui.separator();
            }
            for &(tool, name, help) in group {
                let is_chosen = self.tool == Some(tool);
                if toggle(ui, is_chosen, name, help) {
                    self.choose((!is_chosen).then_some(tool));
                }
            }
        }
    }
}

fn show_brush(ui: &mut Ui, brush: &mut Brush, kind: BrushKind, config: &Config) {
    if let Some(mut radius) = brush.radius {
        ui.label("radius");
        let slider = Slider::new(&mut radius, RADII)
            .logarithmic(true)
            .suffix(" m");
        let slider = ui.add(slider.max_decimals(1));
        name_control(&slider, "radius");
        if slider.changed() {
            brush.set_radius(radius);
        }
    }

    ui.label("strength");
    let slider = Slider::new(&mut brush.strength, LEAST_STRENGTH..=1.0).fixed_decimals(2);
    name_control(&ui.add(slider), "strength");

    if matches!(kind, BrushKind::Smooth | BrushKind::Paint) {
        ui.checkbox(&mut brush.erases, "erase");
    }
    if kind == BrushKind::Paint {
        let all = Canvas::all(config);
        let labels = all.iter().map(|canvas| canvas.label.as_str());
        if let Some(label) = picker(ui, &brush.chosen_canvas(config).label, labels) {
            brush.canvas = label.into();
        }
    }
}
