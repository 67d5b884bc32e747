//! Whole presets, beside a build of the first release.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::timing::{Programs, medians, time_process};

const ROUNDS: usize = 3;

/// `release` is a checkout of the first release, which has been built.
pub fn report(programs: &Programs, release: &Path) {
    let old = release.join("target/release/hypso");
    let export = |hypso: &Path, config: &Path, file: &str, threads: &str| {
        _ = std::fs::remove_file(programs.scratch.join(file));
        let mut command = Command::new(hypso);
        command.arg("export").arg(config);
        command.args(["-o", file, "--resolution", "4097", "--threads", threads]);
        // An exact export of its 250 km takes minutes.
        if name(config) == "continent" {
            command.args(["--size", "32768"]);
        }
        time_process(command.current_dir(&programs.scratch))
    };
    let both = |configs: [&Path; 2], extension: &str| -> [f64; 2] {
        medians(ROUNDS, |contender| match contender {
            0 => export(&old, configs[0], &format!("old.{extension}"), "2"),
            _ => export(
                &programs.hypso,
                configs[1],
                &format!("new.{extension}"),
                "2",
            ),
        })
    };
    let read = |file: &str| std::fs::read(programs.scratch.join(file)).unwrap();

    println!("\n| 4097², two threads | first release, s | now, s | times as fast |");
    println!("|---|---|---|---|");
    let configs = configs_in(&release.join("configs"));
    let mut product = 1.0;
    for config in &configs {
        let seconds = both([config, config], "r32");
        assert!(read("old.r32") == read("new.r32"), "{config:?} has changed");
        product *= print_row(name(config), seconds);
    }
    let mean = product.powf(1.0 / configs.len() as f64);
    println!("| geometric mean | | | {mean:.2} |");

    let today = Path::new(env!("CARGO_MANIFEST_DIR")).join("../configs");
    let defaults = [release.join("configs/alpine.ron"), today.join("alpine.ron")];
    print_row(
        "each one's default preset",
        both([&defaults[0], &defaults[1]], "r32"),
    );

    let minimal = release.join("configs/minimal.ron");
    let seconds = both([&minimal, &minimal], "exr");
    let size = read("new.exr").len() as f64 / read("old.exr").len() as f64;
    print_row(
        &format!("minimal as .exr, {size:.2} times as large"),
        seconds,
    );

    println!("\n| today's presets | one thread, s | two, s | times as fast | two processes |");
    println!("|---|---|---|---|---|");
    for config in configs_in(&today) {
        let time = |file, threads| export(&programs.hypso, &config, file, threads);
        // Two processes that share nothing show what the second core is worth at the moment.
        let side_by_side = || {
            std::thread::scope(|scope| {
                let other = scope.spawn(|| time("other.r32", "1"));
                time("new.r32", "1").midpoint(other.join().unwrap())
            })
        };
        let [one, two, pair] = medians(ROUNDS, |contender| match contender {
            0 => time("new.r32", "1"),
            1 => time("new.r32", "2"),
            _ => side_by_side(),
        });

        let (name, gain, most) = (name(&config), one / two, 2.0 * one / pair);
        println!("| {name} | {one:.2} | {two:.2} | {gain:.2} | {most:.2} |");
    }
}

fn configs_in(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "ron"));
    paths.sort();
    paths
}

fn name(config: &Path) -> &str {
    config.file_stem().unwrap().to_str().unwrap()
}

/// Gives the ratio.
fn print_row(name: &str, [before, after]: [f64; 2]) -> f64 {
    let ratio = before / after;
    println!("| {name} | {before:.2} | {after:.2} | {ratio:.2} |");
    ratio
}
