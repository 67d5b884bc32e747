//! `hypso export` beside what a user of another library would write.

use std::path::Path;
use std::process::Command;
use std::time::Instant;

use fastnoise2::generator::prelude::*;
use hypso_benches::{OCTAVES, WAVELENGTH};

use crate::timing::{Programs, medians, time_process};

const NOISE: &str = "Add(height: 1, of: Noise(wavelength: 1024, octaves: 8))";
/// Of the PNG, in samples.
const SIDE: usize = 4097;
const ROUNDS: usize = 9;

pub fn report(programs: &Programs) {
    report_beside_peers(programs);
    report_formats(programs);
}

fn report_beside_peers(programs: &Programs) {
    let file = |name: &str| programs.scratch.join(name);
    let export = |arguments: &str| time_process(&mut programs.export(NOISE, arguments));

    let raw: [f64; 2] = medians(ROUNDS, |contender| {
        _ = std::fs::remove_file(file("a.r32"));
        match contender {
            0 => export("-o a.r32 --resolution 4096 --size 4095 --threads 1"),
            _ => time_process(Command::new(&programs.native).arg(file("a.r32"))),
        }
    });
    let png: [f64; 2] = medians(ROUNDS, |contender| match contender {
        0 => export("-o a.png --resolution 4097 --size 4096 --threads 2"),
        _ => time_peer_png(&file("peer.png")),
    });

    println!("\n| export | hypso, ms | peer, ms | peer over hypso |\n|---|---|---|---|");
    print_row("4096² .r32, one thread; quick-noise", raw);
    print_row("4097² .png, two threads; FastNoise2 and image", png);

    let megabytes = |name: &str| file(name).metadata().unwrap().len() as f64 / 1e6;
    let ours = megabytes("a.png");
    let peer = megabytes("peer.png");
    println!("\nThe PNGs: hypso {ours:.1} MB, peer {peer:.1} MB");
}

fn print_row(name: &str, seconds: [f64; 2]) {
    let [ours, peer] = seconds.map(|seconds| seconds * 1e3);
    println!("| {name} | {ours:.0} | {peer:.0} | {:.2} |", peer / ours);
}

fn report_formats(programs: &Programs) {
    println!("\n| format, two threads | 4097², s | 16385², s | 16385², peak MB |");
    println!("|---|---|---|---|");
    for extension in ["png", "r16", "r32", "tif", "exr"] {
        let name = format!("a.{extension}");
        let measure = |side: usize| {
            let size = side - 1;
            let arguments = format!("-o {name} --resolution {side} --size {size} --threads 2");
            programs.measure(&programs.export(NOISE, &arguments))
        };
        let small = measure(4097);
        let large = measure(16385);
        std::fs::remove_file(programs.scratch.join(&name)).unwrap();

        println!(
            "| .{extension} | {:.2} | {:.2} | {} |",
            small.seconds, large.seconds, large.peak_megabytes
        );
    }
}

/// The seconds that FastNoise2 takes on two threads, and then `image`'s `save`.
fn time_peer_png(path: &Path) -> f64 {
    let start = Instant::now();
    let node = perlin().fbm(0.5, 0.0, OCTAVES as i32, 2.0).build().0;
    let mut heights = vec![0.0; SIDE * SIDE];

    let half = SIDE.div_ceil(2);
    let fill = |first_row: usize, rows: &mut [f32]| {
        let count = (rows.len() / SIDE) as i32;
        let frequency = 1.0 / WAVELENGTH;
        let range =
            node.gen_uniform_grid_2d(rows, 0, first_row as i32, SIDE as i32, count, frequency, 0);
        range.min..=range.max
    };
    let (north_rows, south_rows) = heights.split_at_mut(half * SIDE);
    let [north, south] = std::thread::scope(|scope| {
        let north = scope.spawn(|| fill(0, north_rows));
        let south = scope.spawn(|| fill(half, south_rows));
        [north.join().unwrap(), south.join().unwrap()]
    });

    let min = north.start().min(*south.start());
    let max = north.end().max(*south.end());
    let scale = 65535.0 / (max - min);
    let samples = heights
        .iter()
        .map(|height| ((height - min) * scale + 0.5) as u16)
        .collect();
    let side = SIDE as u32;
    let picture = image::ImageBuffer::<image::Luma<u16>, Vec<u16>>::from_raw(side, side, samples);
    picture.unwrap().save(path).unwrap();
    start.elapsed().as_secs_f64()
}
