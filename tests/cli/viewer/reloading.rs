//! Flying while the file changes on disk.

use std::fs;

use super::pictures::{Primary, share_changed, share_of};
use super::window::{SCENE, Window};
use super::{BLUE, GREEN, HILLS, RED, painted};
use crate::wait_for;

const BROKEN: &str = "Terrain(layers: [";

#[test]
fn fly_change_the_file_break_it_and_mend_it() {
    let window = Window::open(&painted(GREEN, HILLS));
    window.wait_for_title("world.ron");
    assert!(window.ground_is(Primary::Green));

    fly_with_the_keys(&window);
    turn_with_the_mouse(&window);

    window.folder.write("world.ron", painted(RED, HILLS));
    wait_for("red ground", || window.ground_is(Primary::Red));
    window.wait_for_title("world.ron");
    let position = window.position();

    break_the_file(&window);
    mend_it_by_renaming(&window);
    assert_eq!(window.position(), position, "the camera must stay put");

    bury_the_camera(&window);
}

fn fly_with_the_keys(window: &Window) {
    for key in ["w", "d", "e", "Right"] {
        let before = window.position();
        window.xdotool(&format!("keydown {key}"));
        wait_for("the key to move the camera", || window.position() != before);
        window.xdotool(&format!("keyup {key}"));
    }
}

fn turn_with_the_mouse(window: &Window) {
    let middle = window.control(SCENE).area.middle();
    window.xdotool(&format!("mousemove {middle} mousedown 3"));

    let before = window.position();
    wait_for("the mouse to turn the camera", || {
        window.xdotool("mousemove_relative 2 0");
        window.position() != before
    });
    window.xdotool("mouseup 3");
}

fn break_the_file(window: &Window) {
    let ground = window.picture(window.ground());

    let misspelt = "(layers: [Add(hieght: 1)])";
    window.folder.write("world.ron", misspelt);
    wait_for("the error", || window.shows_an_error());

    let message_of_check = window.folder.stderr(1, "check world.ron");
    assert!(window.stderr().contains(&message_of_check));
    let changed = share_changed(&ground, &window.picture(window.ground()));
    assert_eq!(changed, 0.0, "the last good terrain must stay");
}

fn mend_it_by_renaming(window: &Window) {
    let folder = &window.folder;
    folder.write("saved", painted(BLUE, HILLS));
    fs::rename(folder.path("saved"), folder.path("world.ron")).unwrap();

    wait_for("blue ground and no error", || {
        window.ground_is(Primary::Blue) && !window.shows_an_error()
    });
}

/// Ground that would bury the camera lifts it.
fn bury_the_camera(window: &Window) {
    let before = window.position();
    let plateau = "Add(height: 30000), Add(height: 150, of: Noise())";
    window.folder.write("world.ron", painted(GREEN, plateau));
    wait_for("the camera to rise", || window.position() != before);

    let nearest_ground = window.control(SCENE).area.band(3);
    wait_for("green ground", || {
        share_of(Primary::Green, &window.picture(nearest_ground)) > 0.9
    });
}

#[test]
fn a_window_opened_on_a_broken_file_recovers() {
    let window = Window::open(BROKEN);
    window.wait_for_title("world.ron (error)");
    wait_for("the error", || window.shows_an_error());

    window.folder.write("world.ron", painted(GREEN, HILLS));
    wait_for("the ground", || {
        window.ground_is(Primary::Green) && !window.shows_an_error()
    });
}

/// Bevy drops a title that is set too late in a frame, if an event comes before the next one.
#[test]
fn the_title_keeps_up_while_the_mouse_moves() {
    let window = Window::open(BROKEN);
    let scene = window.control(SCENE).area;
    let there_and_back = format!(
        "mousemove {} sleep 0.002 mousemove {} sleep 0.002 ",
        scene.point(0.4, 0.2),
        scene.point(0.6, 0.2),
    );
    let expect_title = |title: &str| {
        wait_for(title, || {
            window.xdotool(&there_and_back.repeat(100));
            window.title() == title
        });
    };

    window.folder.write("world.ron", painted(GREEN, HILLS));
    expect_title("world.ron - hypso");

    window.folder.write("world.ron", BROKEN);
    expect_title("world.ron (error) - hypso");
}
