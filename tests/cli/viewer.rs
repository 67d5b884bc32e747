//! The real window under Xvfb, with real keys and clicks, and screenshots without one.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError};

use image::RgbImage;

use crate::{Folder, HYPSO, WORLD, stderr_of, succeeded, wait_for};

/// A software renderer takes every core, so these tests take turns.
static TURN: Mutex<()> = Mutex::new(());

/// Parts of the window, as left, top, width and height.
type Area = [u32; 4];
const SCENE: Area = [400, 60, 240, 150];
const POSITION: Area = [0, 340, 200, 20];
const WHOLE: Area = [0, 0, 640, 360];

const LAYERS_TAB: &str = "30 11";
const EXPORT_TAB: &str = "232 11";
const FILE_MENU: &str = "326 11";
const LAST_PRESET: &str = "345 297";
const SAVE: &str = "364 11";
const UNDO: &str = "407 11";
const FIRST_TICK: &str = "32 69";
const FIRST_SLIDER: &str = "170 92";
const FIRST_NUMBER: &str = "250 92";
const EXPORT: &str = "32 228";

struct Window {
    folder: Folder,
    display: String,
    viewer: Child,
    server: Child,
    _turn: MutexGuard<'static, ()>,
}

impl Drop for Window {
    fn drop(&mut self) {
        _ = (self.viewer.kill(), self.viewer.wait());
        // Asked and not killed, so that it removes its socket.
        _ = (
            self.folder
                .command("sh", "-c")
                .arg(format!("kill {}", self.server.id()))
                .status(),
            self.server.wait(),
        );
    }
}

impl Window {
    fn open(config: &str) -> Self {
        let (turn, folder) = (
            TURN.lock().unwrap_or_else(PoisonError::into_inner),
            Folder::with(config),
        );
        let mut server = folder
            .command("Xvfb", "-displayfd 1 -noreset -screen 0 640x360x24")
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let display = format!(
            ":{}",
            BufReader::new(server.stdout.take().unwrap())
                .lines()
                .next()
                .unwrap()
                .unwrap()
        );
        let mut viewer = folder.command(
            HYPSO,
            "view world.ron --window 640x360 --quality low --camera 0,900,2000,0,-35",
        );
        let viewer = viewer
            .env("DISPLAY", &display)
            .stderr(File::create(folder.path("stderr.txt")).unwrap())
            .spawn()
            .unwrap();
        let window = Self {
            folder,
            display,
            viewer,
            server,
            _turn: turn,
        };
        wait_for("the window", || window.title().starts_with("world.ron"));
        window.xdotool("search --name hypso windowfocus");
        window
    }

    fn xdotool(&self, arguments: &str) -> String {
        let output = self
            .folder
            .command("xdotool", arguments)
            .env("DISPLAY", &self.display)
            .output()
            .unwrap();
        String::from_utf8_lossy(&output.stdout).trim().to_owned()
    }

    fn title(&self) -> String {
        let stderr = self.folder.text("stderr.txt");
        assert!(
            !stderr.contains("panicked") && !stderr.contains("ERROR"),
            "{stderr}"
        );
        self.xdotool("search --name hypso getwindowname")
    }

    #[track_caller]
    fn wait_for_title(&self, title: &str) {
        wait_for(title, || self.title() == format!("{title} - hypso"));
    }

    fn picture(&self, [left, top, width, height]: Area) -> RgbImage {
        succeeded(
            self.folder
                .command("import", "-window root PNG24:screen.png")
                .env("DISPLAY", &self.display)
                .output()
                .unwrap(),
        );
        image::imageops::crop_imm(
            &image::open(self.folder.path("screen.png"))
                .unwrap()
                .into_rgb8(),
            left,
            top,
            width,
            height,
        )
        .to_image()
    }

    /// Acts, and waits for an area of the window to change.
    #[track_caller]
    fn expect_change(&self, area: Area, act: impl FnOnce()) {
        let before = self.picture(area);
        act();
        wait_for("the picture to change", || {
            share_changed(&before, &self.picture(area)) > 0.01
        });
    }

    fn click(&self, place: &str) {
        self.xdotool(&format!("mousemove {place} click 1"));
    }

    fn shows_an_error(&self) -> bool {
        self.picture(WHOLE)
            .pixels()
            .filter(|pixel| pixel.0 == [110, 24, 24])
            .count()
            > 3000
    }
}

fn share_changed(a: &RgbImage, b: &RgbImage) -> f32 {
    let differs =
        |(a, b): &(&image::Rgb<u8>, &image::Rgb<u8>)| (0..3).any(|i| a[i].abs_diff(b[i]) > 12);
    a.pixels().zip(b.pixels()).filter(differs).count() as f32 / a.pixels().len() as f32
}

/// The share of the pixels in which one of red, green and blue clearly leads.
fn share_of(channel: usize, picture: &RgbImage) -> f32 {
    let leads = |pixel: &&image::Rgb<u8>| {
        (0..3).all(|other| other == channel || pixel[channel] > pixel[other].saturating_add(25))
    };
    picture.pixels().filter(leads).count() as f32 / picture.pixels().len() as f32
}

fn painted(color: &str, height: u32) -> String {
    format!(
        "(layers: [Add(height: {height}), Add(height: 150, of: Noise())], colors: (ramp: [(0, \"{color}\")], steep: None))"
    )
}

#[test]
fn fly_change_the_file_break_it_and_mend_it() {
    let window = Window::open(&painted("#20a020", 200));
    window.wait_for_title("world.ron");
    assert!(share_of(1, &window.picture(SCENE)) > 0.9);
    for key in ["w", "d", "e", "Right"] {
        window.expect_change(POSITION, || _ = window.xdotool(&format!("keydown {key}")));
        window.xdotool(&format!("keyup {key}"));
    }
    window.xdotool("mousemove 300 200 mousedown 3");
    let before = window.picture(POSITION);
    wait_for("the mouse to turn the camera", || {
        window.xdotool("mousemove_relative 2 0");
        window.picture(POSITION) != before
    });
    window.xdotool("mouseup 3");

    window.folder.write("world.ron", painted("#c02020", 200));
    wait_for("red ground", || share_of(0, &window.picture(SCENE)) > 0.9);
    window.wait_for_title("world.ron");
    let (ground, position) = (window.picture(SCENE), window.picture(POSITION));

    window
        .folder
        .write("world.ron", "(layers: [Add(hieght: 1)])");
    wait_for("the error", || window.shows_an_error());
    assert!(
        window
            .folder
            .text("stderr.txt")
            .contains(&window.folder.stderr(1, "check world.ron"))
    );
    assert_eq!(
        share_changed(&ground, &window.picture(SCENE)),
        0.0,
        "the last good terrain must stay"
    );

    window.folder.write("saved", painted("#2020c0", 200));
    fs::rename(window.folder.path("saved"), window.folder.path("world.ron")).unwrap();
    wait_for("blue ground and no error", || {
        share_of(2, &window.picture(SCENE)) > 0.9 && !window.shows_an_error()
    });
    assert!(
        window.picture(POSITION) == position,
        "the camera must stay put"
    );

    // Ground that would bury the camera lifts it.
    window.expect_change(POSITION, || {
        window.folder.write("world.ron", painted("#20a020", 30_000))
    });
    wait_for("green ground", || {
        share_of(1, &window.picture([0, 250, 640, 80])) > 0.9
    });
}

#[test]
fn a_window_opened_on_a_broken_file_recovers() {
    let window = Window::open("Terrain(layers: [");
    wait_for("the error", || window.shows_an_error());
    window.folder.write("world.ron", painted("#20a020", 200));
    wait_for("the ground", || {
        share_of(1, &window.picture(SCENE)) > 0.9 && !window.shows_an_error()
    });
}

#[test]
fn a_slider_changes_one_value_in_the_file_and_the_panel_exports_the_commands_bytes() {
    let text = format!("\u{feff}{}", WORLD.replace('\n', "\r\n"));
    let window = Window::open(&text);
    window.wait_for_title("world.ron");
    window.expect_change([0, 30, 300, 200], || window.click(LAYERS_TAB));
    window.expect_change(SCENE, || {
        _ = window.xdotool(&format!("mousemove {FIRST_SLIDER} mousedown 1"))
    });
    window.expect_change([100, 84, 130, 16], || {
        _ = window.xdotool("mousemove 330 92")
    });
    window.xdotool("mouseup 1");
    window.wait_for_title("world.ron*");
    assert_eq!(window.folder.text("world.ron"), text);
    window.click(SAVE);
    window.wait_for_title("world.ron");
    let dragged = text.replace("height: 120", "height: 3000");
    assert_eq!(window.folder.text("world.ron"), dragged);
    window.click(UNDO);
    window.wait_for_title("world.ron*");
    window.xdotool("keydown ctrl key s");
    wait_for("the save", || window.folder.text("world.ron") == text);
    window.xdotool("keyup ctrl");
    window.wait_for_title("world.ron");

    // E is the key for up, and part of this number.
    let position = window.picture(POSITION);
    window.expect_change([230, 84, 40, 16], || window.click(FIRST_NUMBER));
    window.xdotool("type 2e2");
    window.xdotool("key Return");
    window.wait_for_title("world.ron*");
    assert!(
        window.picture(POSITION) == position,
        "typing must not move the camera"
    );

    window.expect_change([0, 30, 300, 200], || window.click(EXPORT_TAB));
    window.click(EXPORT);
    wait_for("the export", || {
        window.folder.path("world.png.json").exists()
    });
    let other = Folder::with(&WORLD.replace("height: 120", "height: 200"));
    other.export("-o world.png");
    assert!(
        ["world.png", "world.png.json"]
            .iter()
            .all(|name| window.folder.read(name) == other.read(name))
    );
}

#[test]
fn quitting_with_edits_asks_and_a_change_on_disk_loses_neither_side() {
    let mut window = Window::open(WORLD);
    window.wait_for_title("world.ron");
    window.expect_change([0, 30, 300, 200], || window.click(LAYERS_TAB));
    window.click(FIRST_TICK);
    window.wait_for_title("world.ron*");
    let theirs = WORLD.replace("seed: 3", "seed: 4");
    window.expect_change(SCENE, || window.folder.write("world.ron", &theirs));
    wait_for("the answer \"Keep my edits\"", || {
        window.click("285 200");
        window.folder.path("world.disk.ron").exists()
    });
    assert_eq!(window.folder.text("world.disk.ron"), theirs);

    wait_for("the question to go", || {
        window.picture([600, 5, 1, 1]).as_raw() == &[24, 27, 32]
    });
    window.expect_change(SCENE, || _ = window.xdotool("keydown ctrl key q"));
    window.xdotool("keyup ctrl");
    assert!(window.viewer.try_wait().unwrap().is_none());
    wait_for("the answer \"Save\"", || {
        window.click("248 200");
        window.viewer.try_wait().unwrap().is_some()
    });
    let saved = window.folder.text("world.ron");
    assert!(
        window.viewer.wait().unwrap().success()
            && saved.contains("seed: 3")
            && saved.contains("enabled: false"),
        "{saved}"
    );
}

#[test]
fn a_preset_is_picked_and_saved_under_a_new_name() {
    let window = Window::open(&painted("#c02020", 200));
    window.wait_for_title("world.ron");
    window.expect_change([320, 280, 60, 30], || window.click(FILE_MENU));
    window.click(LAST_PRESET);
    window.wait_for_title("minimal");
    assert!(
        share_of(0, &window.picture(WHOLE)) < 0.1,
        "the red ground must be gone"
    );
    window.expect_change(WHOLE, || window.click(SAVE));
    wait_for("the save", || {
        window.xdotool("key Return");
        window.folder.path("my-minimal.ron").exists()
    });
    window.wait_for_title("my-minimal.ron");
    assert_eq!(
        window.folder.text("my-minimal.ron"),
        include_str!("../../configs/minimal.ron")
    );
}

/// Magenta ground under a blue sky: any crack or hole shows as a pixel that is not magenta.
#[test]
fn a_screenshot_needs_no_display_and_shows_no_crack_near_or_far_from_the_origin() {
    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    let folder = Folder::with(&painted("#f0f", 900).replace(
        "150, of: Noise()",
        "500, of: Noise(wavelength: 2000, octaves: 14)",
    ));
    for camera in ["0,0,0,40,-35", "100000000,1400,-100000000,200,-40"] {
        folder.hypso(&format!(
            "view world.ron --window 480x270 --camera {camera} --screenshot a.png"
        ));
        let picture = image::open(folder.path("a.png")).unwrap().into_rgb8();
        assert_eq!(picture.dimensions(), (480, 270));
        assert!(
            picture.pixels().all(|pixel| pixel[0] > pixel[1]),
            "{camera}"
        );
        assert!(
            picture
                .pixels()
                .any(|pixel| pixel[0].abs_diff(picture[(0, 0)][0]) > 15),
            "it must be lit"
        );
    }
}

#[test]
fn with_no_display_or_no_adapter_it_says_what_still_works() {
    let folder = Folder::new();
    let view = |arguments: &str, name: &str, value: &str| {
        stderr_of(1, folder.command(HYPSO, arguments).env(name, value))
    };
    for message in [
        view("", "DISPLAY", ""),
        view("view world.ron", "DISPLAY", ":4242"),
    ] {
        assert!(
            message.contains("display")
                && message.contains("--screenshot")
                && message.contains("export"),
            "{message}"
        );
    }
    let message = view(
        "view world.ron --screenshot a.png",
        "VK_ICD_FILENAMES",
        "none.json",
    );
    assert!(
        message.contains("no graphics adapter") && message.contains("export"),
        "{message}"
    );
    assert_eq!(folder.names(), ["world.ron"]);
}
