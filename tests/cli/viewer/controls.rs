//! The list of controls that the viewer keeps in the file that `HYPSO_CONTROLS` names.

use serde_json::Value;

use crate::number;

/// The kinds of control, as AccessKit names them.
#[derive(Clone, Copy, Debug)]
pub enum Role {
    Button,
    Canvas,
    CheckBox,
    ComboBox,
    Label,
    Slider,
    /// A number that can be typed.
    SpinButton,
}

/// A control's role, and the end of its name: `Save`, or `bar/Save` if there is another.
pub type Query = (Role, &'static str);

/// A part of the window, in pixels.
#[derive(Clone, Copy, Debug)]
pub struct Area {
    pub left: u32,
    pub top: u32,
    pub width: u32,
    pub height: u32,
}

impl Area {
    /// The point at these shares of its width and height, as xdotool takes it.
    pub fn point(self, across: f32, down: f32) -> String {
        let x = self.left as f32 + across * self.width as f32;
        let y = self.top as f32 + down * self.height as f32;
        format!("{x:.0} {y:.0}")
    }

    pub fn middle(self) -> String {
        self.point(0.5, 0.5)
    }

    /// One of its quarters from top to bottom, counted from 0.
    pub fn band(self, quarter: u32) -> Self {
        Self {
            top: self.top + quarter * self.height / 4,
            height: self.height / 4,
            ..self
        }
    }
}

#[derive(Debug)]
pub struct Control {
    pub area: Area,
    pub text: Option<String>,
    pub number: Option<f64>,
    pub is_focused: bool,
}

/// The one control in the list that matches and is enabled.
#[track_caller]
pub fn find(list: &Value, (role, name): Query) -> Option<Control> {
    let is_match = |entry: &&Value| {
        let full_name = entry["name"].as_str().unwrap();
        let has_name = full_name == name || full_name.ends_with(&format!("/{name}"));
        has_name && entry["role"] == format!("{role:?}") && entry["enabled"] == true
    };
    let matches: Vec<_> = list.as_array().unwrap().iter().filter(is_match).collect();
    assert!(matches.len() <= 1, "`{name}` is ambiguous: {matches:#?}");

    let entry = matches.first()?;
    let pixels = |key| number(&entry[key]) as u32;
    Some(Control {
        area: Area {
            left: pixels("left"),
            top: pixels("top"),
            width: pixels("width"),
            height: pixels("height"),
        },
        text: entry["text"].as_str().map(str::to_owned),
        number: entry["number"].as_f64(),
        is_focused: entry["focused"] == true,
    })
}
