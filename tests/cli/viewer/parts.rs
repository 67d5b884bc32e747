//! The controls for params, groups, includes and placed layers, and choosing a seed.

use super::controls::{Query, Role};
use super::window::Window;
use crate::{assert_mentions, wait_for};

const CURSOR: Query = (Role::Label, "status/cursor");

impl Window {
    fn on_tab(config: &str, tab: &'static str) -> Self {
        let window = Self::open(config);
        window.click((Role::Button, tab));
        window
    }

    fn type_number(&self, name: &'static str, text: &str) {
        let number = (Role::SpinButton, name);
        self.click(number);
        wait_for("the cursor", || self.control(number).is_focused);

        self.xdotool(&format!("type {text}"));
        self.xdotool("key Return");
    }

    fn expect_ground(&self, height: &str) {
        self.xdotool("mousemove 520 120");
        self.wait_for_text(CURSOR, &format!(" {height} m"));
    }
}

#[test]
fn a_number_becomes_a_param_and_its_layer_a_group_that_folds() {
    const TITLE: Query = (Role::Label, "layer 1/title");
    const INNER_TITLE: Query = (Role::Label, "layer 1/layer 1/title");

    let config = r#"(layers: [Add(name: "plain", height: 100)])"#;
    let window = Window::on_tab(config, "bar/Layers");
    window.wait_for_text(TITLE, "plain");

    window.pick_from_menu((Role::Label, "layer 1/height"), "Make it a param");
    window.control((Role::Slider, "side/plain_height"));
    window.type_number("side/plain_height", "70");
    window.expect_ground("70.0");
    window.type_number("layer 1/height", "80");
    window.expect_ground("80.0");

    window.pick_from_menu(TITLE, "Put it in a new group");
    window.wait_for_text(INNER_TITLE, "plain");
    let add = r#"Add(name: "plain", height: Param("plain_height"))"#;
    let params = r#"params: {"plain_height": 80}"#;
    let expected = format!("(layers: [Group(layers: [{add}])], {params})");
    assert_eq!(window.saved(), expected);

    window.click((Role::Button, "side/layer 1/fold"));
    wait_for("the group to fold", || window.find(INNER_TITLE).is_none());
}

#[test]
fn an_included_file_is_followed_and_its_params_are_set() {
    let part =
        |own| format!(r#"(params: {{"lift": {own}}}, layers: [Add(height: Param("lift"))])"#);
    let window = Window::on_tab(r#"(layers: [Include("part.ron")])"#, "bar/Layers");
    window.wait_for_title("world.ron (error)");

    for lift in [30, 40] {
        window.folder.write("part.ron", part(lift));
        window.expect_ground(&format!("{lift}.0"));
    }

    window.click((Role::CheckBox, "layer 1/lift"));
    window.type_number("layer 1/lift", "55");
    window.expect_ground("55.0");
    assert_mentions(&window.saved(), r#"params: {"lift": 55}"#);
}

#[test]
fn a_new_site_lies_in_view_and_its_height_starts_at_the_grounds() {
    let window = Window::on_tab("(layers: [], sea_level: None)", "bar/Layers");
    window.expect_ground("0.0");

    window.click((Role::ComboBox, "side"));
    window.click((Role::Button, "Flatten"));
    window.click((Role::CheckBox, "layer 1/height"));
    window.control((Role::Slider, "layer 1/height"));

    // The camera looks 35° down from 900 m, and so 1285 m ahead.
    assert_mentions(&window.saved(), "Flatten(center: (0, 710), height: 0)");
}

#[test]
fn a_seed_is_chosen_from_its_picture() {
    let window = Window::on_tab("(layers: [Add(height: 99, of: Noise())])", "bar/World");
    window.click((Role::Button, "seed 2"));
    assert_mentions(&window.saved(), "seed: 2");
}
