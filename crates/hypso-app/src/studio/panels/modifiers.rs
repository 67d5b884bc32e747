//! Giving each key the modifiers that were held when it went down.
//!
//! bevy_egui gives it those at the end of the frame, so a Ctrl+S within one slow frame would type an
//! "s" and save nothing.

use bevy::input::keyboard::{Key, KeyboardInput};
use bevy::prelude::*;
use bevy_egui::egui::{self, Event};
use bevy_egui::helpers::bevy_to_egui_physical_key;
use bevy_egui::input::ModifierKeysState;
use bevy_egui::{EguiClipboard, EguiInput, PrimaryEguiContext};

pub(super) fn restore_modifiers(
    mut input: Single<&mut EguiInput, With<PrimaryEguiContext>>,
    mut keys: MessageReader<KeyboardInput>,
    mut clipboard: ResMut<EguiClipboard>,
    at_end: Res<ModifierKeysState>,
    mut held: Local<ModifierKeysState>,
) {
    let events = &mut input.events;
    let mut next = 0;

    for message in keys.read() {
        let is_pressed = message.state.is_pressed();
        match message.logical_key {
            Key::Shift => held.shift = is_pressed,
            Key::Control => held.ctrl = is_pressed,
            Key::Alt => held.alt = is_pressed,
            Key::Super | Key::Meta => held.win = is_pressed,
            _ => {}
        }

        let physical = bevy_to_egui_physical_key(&message.key_code).filter(|_| is_pressed);
        let is_its_press = |event: &Event| {
            matches!(event, Event::Key { pressed: true, physical_key, .. }
                if physical.is_some() && *physical_key == physical)
        };
        let Some(found) = events[next..].iter().position(is_its_press) else {
            continue;
        };
        let at = next + found;
        next = at + 1;

        if let Event::Key { key, modifiers, .. } = &mut events[at] {
            let key = *key;
            let given = std::mem::replace(modifiers, held.to_egui_modifiers());
            let was_typed = at > 0 && matches!(events[at - 1], Event::Text(_));
            if was_typed && !given.command && !held.text_input_is_allowed() {
                events[at - 1] = in_place_of_letter(key, &mut clipboard);
            }
        }
    }
    *held = *at_end;
}

fn in_place_of_letter(key: egui::Key, clipboard: &mut EguiClipboard) -> Event {
    match key {
        egui::Key::C => Event::Copy,
        egui::Key::X => Event::Cut,
        egui::Key::V => Event::Text(clipboard.get_text().unwrap_or_default()),
        _ => Event::Text(String::new()),
    }
}
