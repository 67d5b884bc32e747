//! Reading the mouse. While a drag turns the camera, the cursor is hidden and locked.

use bevy::ecs::system::SystemParam;
use bevy::input::mouse::{AccumulatedMouseScroll, MouseScrollUnit};
use bevy::prelude::*;
use bevy::window::{CursorGrabMode, CursorOptions, PrimaryWindow, RequestRedraw, WindowEvent};

use super::flight::Steering;
use super::input::PanelCapture;

/// How fast a drag turns the camera.
const DEGREES_A_PIXEL: f64 = 0.16;
/// How far a touchpad scrolls for one notch of a wheel.
const PIXELS_A_NOTCH: f32 = 40.0;
/// In pixels: a cursor this near the window's edge may be held back by it.
const EDGE_WIDTH: f32 = 2.0;

const DRAG_BUTTONS: [MouseButton; 3] = [MouseButton::Left, MouseButton::Right, MouseButton::Middle];

#[derive(Clone, Copy, Default)]
pub(super) enum Drag {
    #[default]
    None,
    /// A button went down on the scene.
    Pressed,
    /// The mouse has moved since, and the cursor was locked at this point.
    Looking(Option<Vec2>),
}

#[derive(SystemParam)]
pub(super) struct Cursor<'w, 's> {
    window: Single<'w, 's, (&'static mut Window, &'static mut CursorOptions), With<PrimaryWindow>>,
    events: MessageReader<'w, 's, WindowEvent>,
}

/// In pixels.
#[derive(Default)]
struct Moves {
    of_cursor: Vec2,
    /// At the screen's edge only the mouse itself moves.
    of_mouse: Vec2,
    is_released: bool,
}

impl Cursor<'_, '_> {
    fn position(&self) -> Option<Vec2> {
        self.window.0.cursor_position()
    }

    /// In this frame, up to any release: a slow frame may hold the way to the next click too.
    fn read_moves(&mut self) -> Moves {
        let mut moves = Moves::default();
        for event in self.events.read() {
            match event {
                WindowEvent::CursorMoved(it) => moves.of_cursor += it.delta.unwrap_or_default(),
                WindowEvent::MouseMotion(it) => moves.of_mouse += it.delta,
                WindowEvent::MouseButtonInput(it) if !it.state.is_pressed() => {
                    moves.is_released = true;
                    break;
                }
                _ => {}
            }
        }
        self.events.clear();
        moves
    }

    /// X11 cannot lock a cursor, and only keeps it in the window. Its moves serve as far as they
    /// go, since the mouse's own are wrong for a pen, or in a virtual machine.
    fn travel(&self, moves: &Moves) -> Vec2 {
        let inside = Rect::from_corners(Vec2::ZERO, self.window.0.size()).inflate(-EDGE_WIDTH);

        let is_free = self.position().is_some_and(|point| inside.contains(point));
        let is_locked = self.window.1.grab_mode != CursorGrabMode::None;
        if is_locked && (moves.of_cursor == Vec2::ZERO || !is_free) {
            moves.of_mouse
        } else {
            moves.of_cursor
        }
    }

    fn lock(&mut self) {
        self.window.1.grab_mode = CursorGrabMode::Locked;
        self.window.1.visible = false;
    }

    fn release_at(&mut self, point: Option<Vec2>) {
        self.window.1.grab_mode = CursorGrabMode::None;
        self.window.1.visible = true;

        if point.is_some() && point != self.position() {
            self.window.0.set_cursor_position(point);
        }
    }
}

pub(super) fn read_drag(
    buttons: Res<ButtonInput<MouseButton>>,
    mut cursor: Cursor,
    panels: Res<PanelCapture>,
    mut steering: ResMut<Steering>,
    mut drag: Local<Drag>,
) {
    let moves = cursor.read_moves();
    let has_moved = moves.of_cursor != Vec2::ZERO || moves.of_mouse != Vec2::ZERO;
    let is_held = buttons.any_pressed(DRAG_BUTTONS);

    // The panels learn of a press a frame late, so a drag counts from the frame after it starts.
    if !matches!(*drag, Drag::None) && !panels.drag {
        steering.turn += cursor.travel(&moves).as_dvec2() * DEGREES_A_PIXEL;
    }

    *drag = match *drag {
        Drag::Looking(point) if !is_held || moves.is_released => {
            // The next stroke may have begun, and must not be pulled back.
            cursor.release_at(point.filter(|_| !is_held));
            Drag::None
        }
        _ if !is_held => Drag::None,
        Drag::None if buttons.any_just_pressed(DRAG_BUTTONS) && !panels.pointer => Drag::Pressed,
        Drag::Pressed if has_moved && !panels.drag => {
            cursor.lock();
            Drag::Looking(cursor.position())
        }
        unchanged => unchanged,
    };
}

/// The panels learn of the cursor a frame late, so the wheel waits as long.
pub(super) fn read_wheel(
    scroll: Res<AccumulatedMouseScroll>,
    panels: Res<PanelCapture>,
    mut steering: ResMut<Steering>,
    mut waiting: Local<f32>,
    mut redraws: MessageWriter<RequestRedraw>,
) {
    let notches = match scroll.unit {
        MouseScrollUnit::Line => scroll.delta.y,
        MouseScrollUnit::Pixel => scroll.delta.y / PIXELS_A_NOTCH,
    };
    if notches != 0.0 {
        redraws.write(RequestRedraw);
    }

    let due = std::mem::replace(&mut *waiting, notches);
    if !panels.pointer {
        steering.notches = due.into();
    }
}
