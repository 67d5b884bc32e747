//! Killing an export at random moments. `KILL_CASES` says how often.

use std::time::{Duration, Instant};

use crate::{Folder, HYPSO, WORLD, assert_mentions};

/// So many shares from 0 to 1: the same on each run, and spread evenly however many there are.
pub fn moments(usual_count: u32) -> impl Iterator<Item = f64> {
    const GOLDEN_RATIO: f64 = 1.618_033_988_749_895;

    let asked = std::env::var("KILL_CASES").ok();
    let count = asked.map_or(usual_count, |count| count.parse().unwrap());
    (1..=count).map(|case| (f64::from(case) * GOLDEN_RATIO).fract())
}

pub fn is_part_file(name: &str) -> bool {
    name.starts_with(".hypso-") && name.ends_with(".part")
}

const EXPORT: &str = "export world.ron -o a.png --resolution 65 --tiles 2x2 --maps color,normal";

/// A folder with a finished export, and how long that took.
fn exported(config: &str) -> (Folder, Duration) {
    let folder = Folder::with(config);
    let start = Instant::now();
    folder.hypso(EXPORT);
    (folder, start.elapsed())
}

#[test]
fn each_file_of_a_killed_export_is_the_old_one_or_the_new_one() {
    let config = WORLD.replace("seed: 3", "seed: 4");
    let (old, _) = exported(WORLD);
    let (new, duration) = exported(&config);
    let mut killed_while_writing = 0;

    for moment in moments(8) {
        let folder = Folder::new();
        for name in old.names() {
            folder.write(&name, old.read(&name));
        }
        folder.write("world.ron", &config);

        let mut command = folder.command(HYPSO, EXPORT);
        let mut export = command.stdout(std::process::Stdio::null()).spawn().unwrap();
        std::thread::sleep(duration.mul_f64(moment));
        export.kill().unwrap();
        export.wait().unwrap();

        let (parts, names): (Vec<_>, _) =
            folder.names().into_iter().partition(|it| is_part_file(it));
        assert_eq!(names, old.names());
        for name in names {
            let bytes = folder.read(&name);
            assert!(
                bytes == old.read(&name) || bytes == new.read(&name),
                "{name}"
            );
        }
        killed_while_writing += usize::from(!parts.is_empty());
    }
    println!("{killed_while_writing} were killed while they wrote");
}

#[test]
fn what_a_kill_left_is_named_once_no_export_can_be_writing_it() {
    let folder = Folder::new();
    folder.write(".hypso-abc123.part", vec![0; 1_500_000]);
    let warnings = || folder.stderr(0, "export world.ron -o a.r32 --resolution 9");
    assert_eq!(warnings(), "");

    folder.run("touch", "-t 200001010000 .hypso-abc123.part");
    let told = warnings().replace('\\', "/");
    assert_mentions(&told, "1.5 MB in the hidden files ./.hypso-*.part");
}
