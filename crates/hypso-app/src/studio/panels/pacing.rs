//! Which input egui gets in which frame.

use bevy::prelude::*;
use bevy::window::RequestRedraw;
use bevy_egui::egui::{Event, Key, Modifiers};
use bevy_egui::{EguiInput, EguiPreUpdateSet, PrimaryEguiContext};

use super::modifiers::restore_modifiers;

pub(super) fn plugin(app: &mut App) {
    let systems = (
        restore_modifiers,
        drop_repeated_modifiers,
        end_frame_at_command,
    )
        .chain()
        .after(EguiPreUpdateSet::ProcessInput)
        .before(EguiPreUpdateSet::BeginPass);
    app.init_resource::<WaitingInput>()
        .add_systems(PreUpdate, systems);
}

/// What has happened, and is kept from egui until a later frame.
#[derive(Resource, Default)]
pub(super) struct WaitingInput(Vec<Event>);

impl WaitingInput {
    pub(super) fn has_a_press(&self) -> bool {
        let is_press = |event: &Event| matches!(event, Event::PointerButton { pressed: true, .. });
        self.0.iter().any(is_press)
    }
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
/// So what follows a click waits for the next. So does what follows a shortcut, since a frame has
/// them in no order, and each at most once.
fn end_frame_at_command(
    mut input: Single<&mut EguiInput, With<PrimaryEguiContext>>,
    mut waiting: ResMut<WaitingInput>,
    mut redraws: MessageWriter<RequestRedraw>,
) {
    waiting.0.append(&mut input.events);
    input.events = take_one_frame(&mut waiting.0);

    if !waiting.0.is_empty() {
        redraws.write(RequestRedraw);
    }
}

/// Those up to the first shortcut, or before the first move that follows a release. A double click
/// stays whole.
fn take_one_frame(events: &mut Vec<Event>) -> Vec<Event> {
    let is_release = |event: &Event| matches!(event, Event::PointerButton { pressed: false, .. });
    let is_move = |event: &Event| matches!(event, Event::PointerMoved(_) | Event::PointerGone);

    let release = events.iter().position(is_release).unwrap_or(events.len());
    let still = events[release..].iter().take_while(|it| !is_move(it));
    let count = release + still.count();

    let mut all = events[..count].iter().enumerate();
    let Some((at, key)) = all.find_map(|(at, event)| Some((at, shortcut(event)?))) else {
        return events.drain(..count).collect();
    };
    let taken = events.drain(..=at).collect();

    // A held key repeats faster than slow frames pass, and would go on long after its release.
    let mut is_held = true;
    events.retain(|event| {
        is_held &= !matches!(event, Event::Key { key: it, pressed: false, .. } if *it == key);
        !(is_held && shortcut(event) == Some(key))
    });
    taken
}

fn shortcut(event: &Event) -> Option<Key> {
    let &Event::Key {
        key,
        pressed: true,
        modifiers,
        ..
    } = event
    else {
        return None;
    };
    let is_plain_one = matches!(key, Key::Escape | Key::OpenBracket | Key::CloseBracket);
    (modifiers.command || is_plain_one).then_some(key)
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

    #[test]
    fn each_shortcut_has_its_own_frame_but_for_the_repeats_of_a_held_one() {
        let with_ctrl = |key, pressed| Event::Key {
            key,
            physical_key: None,
            pressed,
            repeat: false,
            modifiers: Modifiers::COMMAND,
        };
        let [undo, release, save] =
            [(Key::Z, true), (Key::Z, false), (Key::S, true)].map(|it| with_ctrl(it.0, it.1));

        let typed = [&undo, &undo, &undo, &release, &undo, &release, &save];
        let mut events = typed.map(Event::clone).to_vec();
        assert_eq!(take_one_frame(&mut events), std::slice::from_ref(&undo));
        assert_eq!(take_one_frame(&mut events), [release.clone(), undo]);
        assert_eq!(take_one_frame(&mut events), [release, save]);
    }
}
