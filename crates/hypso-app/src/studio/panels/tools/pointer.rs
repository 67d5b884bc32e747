//! What the left button does on the scene.
//!
//! It reads egui's events and not its state, because a slow frame may hold a whole stroke.

use bevy_egui::egui::{self, Event, PointerButton, Pos2, Rect};

/// In points: a side panel's grip reaches this far into the scene.
const GRIP_WIDTH: f32 = 4.0;

#[derive(Clone, Copy)]
pub(super) enum Touch {
    Press(Pos2),
    Move(Pos2),
    Release,
}

/// In this frame, in order. Only a press that is on the scene counts.
pub(super) fn touches(context: &egui::Context, scene: Rect) -> Vec<Touch> {
    let events = context.input(|input| input.events.clone());
    let touch = |event| match event {
        Event::PointerMoved(point) => Some(Touch::Move(point)),
        Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            ..
        } => match pressed {
            true => is_on_scene(context, scene, pos).then_some(Touch::Press(pos)),
            false => Some(Touch::Release),
        },
        _ => None,
    };
    events.into_iter().filter_map(touch).collect()
}

/// Where the pointer is, if that is on the scene.
pub(in crate::studio::panels) fn hovered_point(
    context: &egui::Context,
    scene: Rect,
) -> Option<Pos2> {
    let point = context.pointer_hover_pos()?;
    is_on_scene(context, scene, point).then_some(point)
}

/// A click that closes a menu, or is beside a question, is not meant for the scene.
fn is_on_scene(context: &egui::Context, scene: Rect, point: Pos2) -> bool {
    let layer = context.layer_id_at(point);
    let is_covered = layer.is_some_and(|layer| layer.order != egui::Order::Background);
    let is_asking = context.memory(|memory| memory.top_modal_layer().is_some());

    scene.shrink(GRIP_WIDTH).contains(point)
        && !is_covered
        && !is_asking
        && !context.any_popup_open()
}
