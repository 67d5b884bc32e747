//! The real window under Xvfb, with real keys and clicks, and screenshots without one.
//!
//! `window` drives the viewer, finding its `controls` by name, and `pictures` measures what it
//! shows. The other modules are the tests.

mod controls;
mod panels;
mod parts;
mod pictures;
mod reloading;
mod safety;
mod shaping;
mod window;
mod without_window;

use std::sync::{Mutex, MutexGuard, PoisonError};

/// A software renderer takes every core, so these tests take turns.
fn take_turn() -> MutexGuard<'static, ()> {
    static TURN: Mutex<()> = Mutex::new(());
    TURN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A config whose ground is all one colour.
fn painted(color: &str, layers: &str) -> String {
    format!("(layers: [{layers}], colors: (ramp: [(0, \"{color}\")], steep: None))")
}

const HILLS: &str = "Add(height: 200), Add(height: 150, of: Noise())";
const RED: &str = "#c02020";
const GREEN: &str = "#20a020";
const BLUE: &str = "#2020c0";
