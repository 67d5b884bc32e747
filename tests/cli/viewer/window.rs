//! A viewer on an X server of its own.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Output, Stdio};
use std::sync::MutexGuard;

use image::RgbImage;

use super::controls::{self, Area, Control, Query, Role};
use super::pictures::{Primary, share_changed, share_of};
use super::take_turn;
use crate::{Folder, HYPSO, succeeded, wait_for};

const SIZE: &str = "640x360";
const CONTROLS_FILE: &str = "state/controls.json";

/// What the docked panels leave free.
pub const SCENE: Query = (Role::Canvas, "scene");
const POSITION: Query = (Role::Label, "status/position");

/// The colour of the box round an error, and fewer pixels than the smallest has.
const ERROR_FILL: [u8; 3] = [110, 24, 24];
const ERROR_PIXELS: usize = 3000;

struct Server {
    process: Child,
    display: String,
}

impl Server {
    fn start(folder: &Folder) -> Self {
        let arguments = format!("-displayfd 1 -noreset -screen 0 {SIZE}x24");
        let mut command = folder.command("Xvfb", &arguments);
        let mut process = command.stdout(Stdio::piped()).spawn().unwrap();

        let mut number = String::new();
        let mut stdout = BufReader::new(process.stdout.take().unwrap());
        stdout.read_line(&mut number).unwrap();
        assert!(!number.is_empty(), "Xvfb did not start");

        let display = format!(":{}", number.trim());
        Self { process, display }
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        // Asked and not killed, so that it removes its socket.
        let ask_to_stop = format!("kill {}", self.process.id());
        _ = Command::new("sh").args(["-c", &ask_to_stop]).status();
        _ = self.process.wait();
    }
}

fn start_viewer(folder: &Folder, server: &Server) -> Child {
    let flags = format!("--window {SIZE} --quality low --camera 0,900,2000,0,-35");

    // Without that signal, a limit on the size of files fails a write and does not end the viewer.
    folder
        .shell_command(&format!(
            "trap '' XFSZ; exec '{HYPSO}' view world.ron {flags}"
        ))
        .env("DISPLAY", &server.display)
        .env("HYPSO_CONTROLS", CONTROLS_FILE)
        .env("XDG_STATE_HOME", folder.path("state"))
        .stderr(File::create(folder.path("stderr.txt")).unwrap())
        .spawn()
        .unwrap()
}

pub struct Window {
    pub viewer: Child,
    server: Server,
    pub folder: Folder,
    _turn: MutexGuard<'static, ()>,
}

impl Drop for Window {
    fn drop(&mut self) {
        _ = self.viewer.kill();
        _ = self.viewer.wait();
    }
}

impl Window {
    /// Views `world.ron`, which holds `config`, from a camera that sees no sky.
    pub fn open(config: &str) -> Self {
        let turn = take_turn();
        let folder = Folder::with(config);
        std::fs::create_dir(folder.path("state")).unwrap();
        let server = Server::start(&folder);

        let window = Self {
            viewer: start_viewer(&folder, &server),
            server,
            folder,
            _turn: turn,
        };
        window.wait_and_focus();
        window
    }

    /// Kills the viewer, and starts it again.
    pub fn restart(&mut self) {
        self.viewer.kill().unwrap();
        self.viewer.wait().unwrap();
        std::fs::remove_file(self.folder.path(CONTROLS_FILE)).unwrap();

        self.viewer = start_viewer(&self.folder, &self.server);
        self.wait_and_focus();
    }

    fn wait_and_focus(&self) {
        wait_for("the window", || self.title().starts_with("world.ron"));
        self.control(SCENE);
        self.xdotool("search --name hypso windowfocus");
    }

    /// Asks it to quit, answers its question, and waits for it to end well.
    #[track_caller]
    pub fn quit_and_answer(&mut self, answer: Query) {
        self.xdotool("key ctrl+q");
        self.click(answer);

        wait_for("the exit", || self.viewer.try_wait().unwrap().is_some());
        assert!(self.viewer.wait().unwrap().success());
    }

    /// In pixels.
    pub fn cursor(&self) -> [u32; 2] {
        let location = succeeded(self.run_on_display("xdotool", "getmouselocation"));
        let words: Vec<_> = location.split([' ', ':']).collect();
        [words[1], words[3]].map(|word| word.parse().unwrap())
    }

    fn run_on_display(&self, program: &str, arguments: &str) -> Output {
        let mut command = self.folder.command(program, arguments);
        command.env("DISPLAY", &self.server.display);
        command.output().unwrap()
    }

    pub fn xdotool(&self, arguments: &str) {
        succeeded(self.run_on_display("xdotool", arguments));
    }

    /// Holds the viewer still while `act` runs, as a slow frame would.
    pub fn within_one_frame(&self, act: impl FnOnce()) {
        let signal = |name| {
            let command = format!("kill -{name} {}", self.viewer.id());
            succeeded(Command::new("sh").args(["-c", &command]).output().unwrap());
        };
        signal("STOP");
        act();
        signal("CONT");
    }

    pub fn stderr(&self) -> String {
        self.folder.text("stderr.txt")
    }

    /// So that a wait on a viewer that has failed ends at once, with the cause.
    fn assert_healthy(&self) {
        let stderr = self.stderr();
        let has_failed = stderr.contains("panicked") || stderr.contains("ERROR");
        assert!(!has_failed, "{stderr}");
    }

    /// Empty until there is a window.
    pub fn title(&self) -> String {
        self.assert_healthy();
        let output = self.run_on_display("xdotool", "search --name hypso getwindowname");
        String::from_utf8_lossy(&output.stdout).trim().to_owned()
    }

    #[track_caller]
    pub fn wait_for_title(&self, title: &str) {
        wait_for(title, || self.title() == format!("{title} - hypso"));
    }
}

/// Controls.
impl Window {
    /// The control, if it is showing and enabled now.
    #[track_caller]
    pub fn find(&self, query: Query) -> Option<Control> {
        self.assert_healthy();
        if !self.folder.path(CONTROLS_FILE).exists() {
            return None;
        }
        controls::find(&self.folder.json(CONTROLS_FILE), query)
    }

    /// Waits until the control is showing and enabled.
    #[track_caller]
    pub fn control(&self, query: Query) -> Control {
        let mut found = None;
        wait_for(&format!("{query:?}"), || {
            found = self.find(query);
            found.is_some()
        });
        found.unwrap()
    }

    #[track_caller]
    pub fn click(&self, query: Query) {
        let middle = self.control(query).area.middle();
        self.xdotool(&format!("mousemove {middle} click 1"));
    }

    /// Picks an entry from the menu that a right click on a control opens.
    #[track_caller]
    pub fn pick_from_menu(&self, control: Query, entry: &'static str) {
        let middle = self.control(control).area.middle();
        self.xdotool(&format!("mousemove {middle} click 3"));
        self.click((Role::Button, entry));
    }

    #[track_caller]
    pub fn wait_for_text(&self, query: Query, part: &str) {
        wait_for(part, || {
            let text = self.find(query).and_then(|control| control.text);
            text.is_some_and(|text| text.contains(part))
        });
    }

    /// Saves the change that was last made, and returns the file.
    #[track_caller]
    pub fn saved(&self) -> String {
        const SAVE: Query = (Role::Button, "bar/Save");

        let before = self.folder.text("world.ron");
        self.click(SAVE);
        wait_for("the save", || self.folder.text("world.ron") != before);
        wait_for("the button", || self.find(SAVE).is_none());
        self.folder.text("world.ron")
    }

    #[track_caller]
    pub fn undone(&self) -> String {
        self.click((Role::Button, "bar/Undo"));
        self.saved()
    }

    /// The camera's place and heading, as the status line gives them.
    #[track_caller]
    pub fn position(&self) -> String {
        self.control(POSITION).text.unwrap()
    }
}

/// Pictures.
impl Window {
    fn whole_picture(&self) -> RgbImage {
        succeeded(self.run_on_display("import", "-window root PNG24:screen.png"));
        let picture = image::open(self.folder.path("screen.png")).unwrap();
        picture.into_rgb8()
    }

    pub fn picture(&self, area: Area) -> RgbImage {
        let whole = self.whole_picture();
        image::imageops::crop_imm(&whole, area.left, area.top, area.width, area.height).to_image()
    }

    /// A part of the scene that is below the worst of the haze, and above any error.
    pub fn ground(&self) -> Area {
        self.control(SCENE).area.band(1)
    }

    pub fn ground_is(&self, primary: Primary) -> bool {
        share_of(primary, &self.picture(self.ground())) > 0.9
    }

    pub fn shows_an_error(&self) -> bool {
        let picture = self.whole_picture();
        let filled = picture.pixels().filter(|pixel| pixel.0 == ERROR_FILL);
        filled.count() > ERROR_PIXELS
    }

    /// Acts, and waits for an area of the window to change.
    #[track_caller]
    pub fn expect_change(&self, area: Area, act: impl FnOnce()) {
        let before = self.picture(area);
        act();
        wait_for("the picture to change", || {
            share_changed(&before, &self.picture(area)) > 0.01
        });
    }
}
