//! Shaping the ground by hand. Every tool writes into the config's text, and a gesture is one step.
//!
//! | module | job |
//! |---|---|
//! | `toolbar` | choosing a tool |
//! | `pointer`, `ground` | what the mouse does, and where on the ground that is |
//! | `gestures` | what a press, a drag and a release do with each tool |
//! | `figures`, `handles` | what has a place, and dragging it |
//! | `placing` | new roads, waters, sites and shapes |
//! | `brush`, `canvas` | a stroke, and where in the config it goes |

mod brush;
mod canvas;
mod figures;
mod gestures;
mod ground;
mod handles;
mod placing;
mod pointer;
#[cfg(test)]
mod tests;
mod toolbar;

use bevy::math::{DVec3, Vec3Swizzles};
use bevy::prelude::Resource;
use bevy_egui::egui::{self, Color32, CursorIcon, Key, Painter, Pos2, Rect};
use hypso_config::Edit;

use super::state::ViewerState;
use brush::{Brush, BrushKind};
use figures::find_figures;
use gestures::Gesture;
pub(super) use ground::GroundView;
use handles::{Handle, handle_at, handles_of, paint_outline};
use placing::{LineKind, RoundKind, size_at};
pub(super) use pointer::hovered_point;

/// What one press of a bracket multiplies the brush's radius by.
const RADIUS_STEP: f64 = 1.25;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Tool {
    Move,
    Round(RoundKind),
    Line(LineKind),
    Brush(BrushKind),
}

#[derive(Resource, Default)]
pub(super) struct Tools {
    /// With none, the left button looks about as the others do.
    tool: Option<Tool>,
    brush: Brush,
    /// While the button is down.
    gesture: Option<Gesture>,
    line: Line,
}

/// The line that is being clicked out.
#[derive(Default)]
struct Line {
    /// Those that make its layer, once there are enough.
    first_corners: Vec<DVec3>,
    /// From then on, the path of its points.
    points: Option<Vec<usize>>,
}

impl Tools {
    /// Whether a tool has the mouse.
    pub(super) fn is_at_work(&self) -> bool {
        self.gesture.is_some()
    }

    /// For the status line.
    pub(super) fn hint(&self) -> Option<&'static str> {
        Some(match self.tool? {
            Tool::Move => "drag a dot   right click removes it   Delete removes its layer",
            Tool::Round(_) => "click, or drag out the radius   right drag look",
            Tool::Line(_) => "click each point   Enter done   right drag look",
            Tool::Brush(_) => "drag to brush   [ ] radius   right drag look",
        })
    }

    pub(super) fn update(&mut self, context: &egui::Context, scene: Rect, state: &mut ViewerState) {
        let Some(ground) = GroundView::new(context, state) else {
            // Another document is on its way.
            self.choose(self.tool);
            return;
        };
        self.read_keys(context, state);

        let (Some(tool), Some(config)) = (self.tool, state.document.config()) else {
            return;
        };
        let layer = egui::LayerId::background();
        let painter = Painter::new(context.clone(), layer, scene);

        let figures = match tool {
            Tool::Brush(_) => Vec::new(),
            _ => find_figures(config),
        };
        for figure in &figures {
            paint_outline(&painter, &ground, &figure.outline);
        }

        let hovered = hovered_point(context, scene);
        let mut handles = Vec::new();
        if tool == Tool::Move {
            handles = handles_of(&figures, &ground, scene);
            self.show_handles(&painter, &handles, hovered, state);
        } else if let Some(point) = hovered {
            self.show_aim(&painter, &ground, point, state);
        }

        let touches = pointer::touches(context, scene);
        self.follow_touches(&touches, &ground, &handles, state);
    }

    pub(super) fn choose(&mut self, tool: Option<Tool>) {
        self.tool = tool;
        self.gesture = None;
        self.line = Line::default();
    }

    fn read_keys(&mut self, context: &egui::Context, state: &mut ViewerState) {
        // Escape closes a menu first.
        if context.egui_wants_keyboard_input() || context.any_popup_open() {
            return;
        }
        let pressed = |key| context.input(|input| input.key_pressed(key));
        let is_drawing_a_line = self.line.points.is_some();

        if let Some(gesture) = self.gesture.as_mut().filter(|_| pressed(Key::Escape)) {
            gesture.abandon();
            state.document.cancel_shaping();
        } else if (pressed(Key::Escape) || pressed(Key::Enter)) && is_drawing_a_line {
            self.choose(Some(Tool::Move));
        } else if pressed(Key::Escape) {
            self.choose(None);
        }

        let steps = i32::from(pressed(Key::CloseBracket)) - i32::from(pressed(Key::OpenBracket));
        if let Some(radius) = self.brush.radius.filter(|_| steps != 0) {
            self.brush.set_radius(radius * RADIUS_STEP.powi(steps));
        }
    }

    fn show_handles(
        &self,
        painter: &Painter,
        handles: &[Handle],
        pointer: Option<Pos2>,
        state: &mut ViewerState,
    ) {
        let pointer = pointer.filter(|_| !self.is_at_work());
        let hovered = pointer.and_then(|point| handle_at(handles, point));
        for handle in handles {
            handle.paint(painter, hovered.is_some_and(|it| std::ptr::eq(it, handle)));
        }

        let Some(hovered) = hovered else {
            return;
        };
        painter.ctx().set_cursor_icon(CursorIcon::Grab);

        let context = painter.ctx();
        let is_deleted = |input: &egui::InputState| {
            input.key_pressed(Key::Delete) || input.key_pressed(Key::Backspace)
        };

        if context.input(|it| it.pointer.secondary_clicked()) && hovered.is_removable() {
            state.edit(&hovered.path, &Edit::Remove);
        } else if context.input(is_deleted)
            && !context.egui_wants_keyboard_input()
            && let Some(layer) = state.document.config().and_then(|it| hovered.layer(it))
        {
            state.edit(&layer, &Edit::Remove);
        }
    }

    /// What a press at this point would do.
    fn show_aim(
        &mut self,
        painter: &Painter,
        ground: &GroundView,
        point: Pos2,
        state: &ViewerState,
    ) {
        painter.ctx().set_cursor_icon(CursorIcon::Crosshair);
        let Some(aim) = self.ground_at_work().unwrap_or(ground).position_at(point) else {
            return;
        };
        let size = size_at(ground.distance_to(aim));

        match self.tool {
            Some(Tool::Brush(_)) => {
                let radius = self.brush_radius(size);
                ground.paint_ring(painter, aim.xz(), radius, Color32::WHITE);
            }
            Some(Tool::Round(_)) if !self.is_at_work() => {
                ground.paint_ring(painter, aim.xz(), size, Color32::WHITE);
            }
            Some(Tool::Line(_)) => {
                let mut places = self.line.loose_end(state.document.config());
                places.push(aim.xz());
                ground.paint_line(painter, &places, Color32::WHITE);
            }
            _ => {}
        }
    }

    /// `size` suits the view, and serves if none has been chosen.
    fn brush_radius(&mut self, size: f64) -> f64 {
        self.brush.set_radius(self.brush.radius.unwrap_or(size));
        self.brush.radius.unwrap_or(size)
    }
}
