//! Which input egui gets in which frame.

use bevy::prelude::*;
use bevy::window::RequestRedraw;
use bevy_egui::egui::{Event, Modifiers};
use bevy_egui::{EguiInput, EguiPreUpdateSet, PrimaryEguiContext};

use super::modifiers::restore_modifiers;

pub(super) fn plugin(app: &mut App) {
    let systems = (
        restore_modifiers,
        drop_repeated_modifiers,
        end_frame_at_click,
    )
        .chain()
        .after(EguiPreUpdateSet::ProcessInput)
        .before(EguiPreUpdateSet::BeginPass);
    app.add_systems(PreUpdate, systems);
}

/// bevy_egui tells them in every frame, and egui answers any event with another frame. So the
/// window would never rest.
fn drop_repeated_modifiers(
    mut input: Single<&mut EguiInput, With<PrimaryEguiContext>>,
    mut last: Local<Modifiers>,
) {
    let is_alone = input.events.len() == 1;
    if let Some(&Event::ModifiersChanged(now)) = input.events.last()
        && std::mem::replace(&mut *last, now) == now
        && is_alone
    {
        input.events.clear();
    }
}

/// egui finds what was clicked from where the pointer is at the end of a frame, which may be slow.
/// So what follows a click waits for the next.
fn end_frame_at_click(
    mut input: Single<&mut EguiInput, With<PrimaryEguiContext>>,
    mut waiting: Local<Vec<Event>>,
    mut redraws: MessageWriter<RequestRedraw>,
) {
    waiting.append(&mut input.events);
    input.events = take_one_frame(&mut waiting);

    if !waiting.is_empty() {
        redraws.write(RequestRedraw);
    }
}

/// Those before the first move that follows a release. A double click stays whole.
fn take_one_frame(events: &mut Vec<Event>) -> Vec<Event> {
    let is_release = |event: &Event| matches!(event, Event::PointerButton { pressed: false, .. });
    let is_move = |event: &Event| matches!(event, Event::PointerMoved(_) | Event::PointerGone);

    let release = events.iter().position(is_release).unwrap_or(events.len());
    let still = events[release..].iter().take_while(|it| !is_move(it));
    let count = release + still.count();
    events.drain(..count).collect()
}

#[cfg(test)]
mod tests {
    use bevy_egui::egui::{PointerButton, pos2};

    use super::*;

    #[test]
    fn a_move_after_a_click_waits_and_one_within_a_drag_does_not() {
        let moved = |x| Event::PointerMoved(pos2(x, 0.0));
        let button = |pressed| Event::PointerButton {
            pos: pos2(0.0, 0.0),
            button: PointerButton::Primary,
            pressed,
            modifiers: default(),
        };

        let drag = [moved(1.0), button(true), moved(2.0), button(false)];
        let mut events = [&drag[..], &[moved(3.0)]].concat();
        assert_eq!(take_one_frame(&mut events), drag);
        assert_eq!(take_one_frame(&mut events), [moved(3.0)]);
    }
}
