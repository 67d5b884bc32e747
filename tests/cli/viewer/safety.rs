//! Nothing is lost to a kill, a full disk, a quit or an export.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::controls::{Query, Role};
use super::window::Window;
use crate::kills::{is_part_file, moments};
use crate::{assert_mentions, wait_for};

const TICK: Query = (Role::CheckBox, "layer 1/enabled");
const SAVE: Query = (Role::Button, "bar/Save");
const RESTORE: Query = (Role::Button, "recovery/Restore");
const EXPORT: Query = (Role::Button, "side/Export");

/// About as long as a write and its sync.
const WRITE_TIME: Duration = Duration::from_millis(4);

/// Its image is missing, so no time goes into drawing it, and it is long, so a write takes a while.
fn long_config(is_on: bool) -> String {
    let padding = "// A long comment.\n".repeat(20_000);
    let layer = format!(r#"Multiply(by: Image(path: "no.png", size: 1), enabled: {is_on})"#);
    format!("{padding}(layers: [{layer}])")
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.map(|entry| entry.path()).collect()
}

fn parts_in(folder: &Path) -> Vec<PathBuf> {
    let mut files = entries(folder);
    files.retain(|file| is_part_file(&file.file_name().unwrap().to_string_lossy()));
    files
}

impl Window {
    fn backup_folders(&self) -> Vec<PathBuf> {
        entries(&self.folder.path("state/hypso/unsaved"))
    }

    fn has_backup(&self) -> bool {
        let folders = self.backup_folders();
        folders.iter().any(|it| it.join("edits.json").exists())
    }

    fn untick_the_first_layer(&self) {
        self.click((Role::Button, "bar/Layers"));
        self.click(TICK);
    }
}

#[test]
fn edits_are_offered_back_after_a_kill_and_not_after_they_are_discarded() {
    let mut window = Window::open(&long_config(true));
    window.untick_the_first_layer();
    wait_for("the copy", || window.has_backup());

    window.restart();
    window.click(RESTORE);
    window.wait_for_title("world.ron* (error)");
    window.click(SAVE);
    wait_for("the save", || {
        window.folder.text("world.ron") == long_config(false)
    });
    wait_for("the copy to go", || window.backup_folders().is_empty());

    window.untick_the_first_layer();
    wait_for("the copy", || window.has_backup());
    window.quit_and_answer((Role::Button, "question/Discard them"));
    assert!(window.backup_folders().is_empty());
}

/// The kills aim at the write of the copy, and at that of the file, in turn.
#[test]
fn a_kill_in_the_middle_of_a_write_loses_nothing() {
    let mut window = Window::open(&long_config(true));
    let mut is_on = true;

    for (case, moment) in moments(2).enumerate() {
        let is_saving = case % 2 == 1;
        let is_saved = |window: &Window| window.folder.text("world.ron") == long_config(!is_on);

        window.untick_the_first_layer();
        if is_saving {
            wait_for("the copy", || window.has_backup());
            let earlier = parts_in(&window.folder.path(""));
            window.click(SAVE);
            spin_until(|| parts_in(&window.folder.path("")) != earlier || !window.has_backup());
        } else {
            spin_until(|| !window.backup_folders().is_empty());
        }
        std::thread::sleep(WRITE_TIME.mul_f64(moment));
        window.restart();

        if !is_saved(&window) {
            assert!(
                window.folder.text("world.ron") == long_config(is_on),
                "it is half written"
            );
            assert!(window.has_backup() || !is_saving, "the edit is lost");
        }
        if window.has_backup() {
            window.click(RESTORE);
            window.click(SAVE);
            wait_for("the save", || is_saved(&window));
        }
        wait_for("the copy to go", || window.backup_folders().is_empty());
        is_on ^= is_saved(&window);
    }
    println!(
        "{} saves were cut short",
        parts_in(&window.folder.path("")).len()
    );
}

/// As `wait_for`, but quick enough to catch a write.
fn spin_until(has_happened: impl Fn() -> bool) {
    let look_often = |_| {
        std::thread::sleep(Duration::from_micros(200));
        has_happened()
    };
    wait_for("a write", || (0..10_000).any(look_often));
}

/// A limit on the size of files fails a write just as a full disk does.
#[test]
fn with_a_full_disk_the_file_stays_whole_and_the_edits_wait() {
    const NOTICE: Query = (Role::Label, "status/notice");

    let window = Window::open(&long_config(true));
    let limit_files_to = |bytes: &str| {
        let arguments = format!("--pid {} --fsize={bytes}:", window.viewer.id());
        window.folder.run("prlimit", &arguments);
    };
    window.control((Role::Button, "bar/File"));
    limit_files_to("200000");

    window.untick_the_first_layer();
    window.wait_for_text(NOTICE, "No copy of the edits");
    window.click(SAVE);
    window.wait_for_text(NOTICE, "Not saved: File too large");
    assert!(window.folder.text("world.ron") == long_config(true));
    assert!(parts_in(&window.folder.path("")).is_empty());

    limit_files_to("unlimited");
    wait_for("the copy", || window.has_backup());
    window.click(SAVE);
    wait_for("the save", || {
        window.folder.text("world.ron") == long_config(false)
    });
}

#[test]
fn an_export_lists_what_it_would_replace_and_a_quit_asks_about_it() {
    // Too fine for the window to work out, but minutes for the export, which must not end first.
    let grain = |seed| {
        format!(
            "Add(height: 1, of: Noise(wavelength: 0.5, octaves: 32, basis: Cellular, seed: {seed})),"
        )
    };
    let grains: String = (0..12).map(grain).collect();
    let mut window = Window::open(&format!("(layers: [Add(height: 100), {grains}])"));
    window
        .folder
        .export("-o world.png --resolution 9 --maps slope,color");
    fs::remove_file(window.folder.path("world.png")).unwrap();
    let slope = window.folder.read("world_slope.png");

    window.click((Role::Button, "bar/Export"));
    window.click((Role::CheckBox, "maps/slope"));
    window.click((Role::ComboBox, "side/resolution"));
    window.click((Role::Button, "16385"));
    window.click(EXPORT);

    let list = window.control((Role::Label, "question/detail")).text;
    assert_eq!(list.unwrap(), "world.png.json\nworld_slope.png");
    window.click((Role::Button, "question/Replace"));
    window.control((Role::Button, "side/Cancel"));

    window.quit_and_answer((Role::Button, "question/Stop it and quit"));
    assert_eq!(window.folder.read("world_slope.png"), slope);
    assert!(parts_in(&window.folder.path("")).is_empty());
}

#[test]
fn the_window_tells_all_that_check_does() {
    const PROBLEMS: Query = (Role::Label, "problems/text");

    // The window would cut a longer line.
    let mistakes = r#"(layers: [Add(hieght: 1), Include("part.ron"),
        Multiply(by: Field("no"))])"#;
    let window = Window::open("(layers: [])");
    window
        .folder
        .write("part.ron", "(layers: [Terrace(step: -1)])");
    window.folder.write("world.ron", mistakes);
    let told = window.folder.stderr(1, "check world.ron");
    assert_mentions(&told, "part.ron:1");
    window.wait_for_text(PROBLEMS, told.trim());

    window
        .folder
        .write("part.ron", "(layers: [Blur(radius: -7)])");
    let told = window.folder.stderr(1, "check world.ron");
    window.wait_for_text(PROBLEMS, told.trim());

    let not_meant = r#"(layers: [], fields: {"a": 1, "b": 2})"#;
    window.folder.write("world.ron", not_meant);
    let told = window.folder.stderr(0, "check world.ron");
    assert_eq!(told.matches("warning").count(), 2);
    window.wait_for_text(PROBLEMS, told.trim());

    window.folder.write("broken.glb", "no model");
    let broken = r#"(layers: [], objects: [Scatter(name: "a", file: "broken.glb")])"#;
    window.folder.write("world.ron", broken);
    window.wait_for_text(PROBLEMS, "stands in");
}
