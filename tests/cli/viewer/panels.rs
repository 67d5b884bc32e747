//! Editing, saving and exporting with the panels.

use super::controls::{Query, Role};
use super::pictures::{Primary, share_of};
use super::window::{SCENE, Window};
use super::{HILLS, RED, painted};
use crate::{Folder, WORLD, wait_for};

const LAYERS_TAB: Query = (Role::Button, "bar/Layers");
const SAVE: Query = (Role::Button, "bar/Save");

#[test]
fn a_slider_changes_one_value_in_the_file_and_the_panel_exports_the_commands_bytes() {
    let original = format!("\u{feff}{}", WORLD.replace('\n', "\r\n"));
    let window = Window::open(&original);
    let on_disk = || window.folder.text("world.ron");
    window.wait_for_title("world.ron");

    window.click(LAYERS_TAB);
    drag_the_first_height_to_its_end(&window);
    window.wait_for_title("world.ron*");
    assert_eq!(on_disk(), original);

    window.click(SAVE);
    window.wait_for_title("world.ron");
    assert_eq!(on_disk(), original.replace("height: 120", "height: 3000"));

    window.click((Role::Button, "bar/Undo"));
    window.wait_for_title("world.ron*");
    window.xdotool("key ctrl+s");
    wait_for("the save", || on_disk() == original);
    window.wait_for_title("world.ron");

    // E is the key for up, and part of this number.
    let position = window.position();
    type_the_first_height(&window, "2e2");
    window.wait_for_title("world.ron*");
    assert_eq!(window.position(), position, "typing must not move it");

    export_as_the_command_does(&window, &WORLD.replace("height: 120", "height: 200"));
}

fn drag_the_first_height_to_its_end(window: &Window) {
    const SLIDER: Query = (Role::Slider, "layer 1/height");
    let slider = window.control(SLIDER).area;

    window.expect_change(window.ground(), || {
        window.xdotool(&format!("mousemove {} mousedown 1", slider.middle()));
    });

    window.xdotool(&format!("mousemove {}", slider.point(1.5, 0.5)));
    wait_for("the slider's end", || {
        window.control(SLIDER).number == Some(3000.0)
    });
    window.xdotool("mouseup 1");
}

fn type_the_first_height(window: &Window, text: &str) {
    const NUMBER: Query = (Role::SpinButton, "layer 1/height");
    window.click(NUMBER);
    wait_for("the cursor", || window.control(NUMBER).is_focused);

    window.xdotool(&format!("type {text}"));
    window.xdotool("key Return");
}

fn export_as_the_command_does(window: &Window, config: &str) {
    window.click((Role::Button, "bar/Export"));
    window.click((Role::Button, "side/Export"));
    let sidecar = window.folder.path("world.png.json");
    wait_for("the export", || sidecar.exists());

    let by_command = Folder::with(config);
    by_command.export("-o world.png");
    for name in ["world.png", "world.png.json"] {
        assert!(window.folder.read(name) == by_command.read(name), "{name}");
    }
}

#[test]
fn quitting_with_edits_asks_and_a_change_on_disk_loses_neither_side() {
    const KEEP_MY_EDITS: Query = (Role::Button, "question/Keep my edits");
    const SAVE_FIRST: Query = (Role::Button, "question/Save");

    let mut window = Window::open(WORLD);
    window.wait_for_title("world.ron");
    window.click(LAYERS_TAB);
    window.click((Role::CheckBox, "layer 1/enabled"));
    window.wait_for_title("world.ron*");

    let theirs = WORLD.replace("seed: 3", "seed: 4");
    window.folder.write("world.ron", &theirs);
    window.click(KEEP_MY_EDITS);
    wait_for("the question to go", || {
        window.find(KEEP_MY_EDITS).is_none()
    });
    assert_eq!(window.folder.text("world.disk.ron"), theirs);

    window.quit_and_answer(SAVE_FIRST);

    let saved = window.folder.text("world.ron");
    assert!(saved.contains("seed: 3"), "{saved}");
    assert!(saved.contains("enabled: false"), "{saved}");
}

#[test]
fn a_preset_is_picked_and_saved_under_a_new_name() {
    let window = Window::open(&painted(RED, HILLS));
    window.wait_for_title("world.ron");

    window.click((Role::Button, "bar/File"));
    window.click((Role::Button, "minimal"));
    window.wait_for_title("minimal");
    let scene = window.control(SCENE).area;
    let red = share_of(Primary::Red, &window.picture(scene));
    assert!(red < 0.1, "the red ground must be gone");

    window.expect_change(scene, || window.click(SAVE));
    // The dialog takes no answer until it has read the folder.
    wait_for("the save", || {
        window.xdotool("key Return");
        window.folder.path("my-minimal.ron").exists()
    });
    window.wait_for_title("my-minimal.ron");

    let preset = include_str!("../../../configs/minimal.ron");
    assert_eq!(window.folder.text("my-minimal.ron"), preset);
}
