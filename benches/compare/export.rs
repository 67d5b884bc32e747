//! `hypso export` beside what a user of another library would write.

use std::io::Write;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use fastnoise2::generator::prelude::*;
use hypso_benches::{OCTAVES, WAVELENGTH};

use crate::timing::{Programs, medians, time_process};

const NOISE: &str = "Add(height: 1, of: Noise(wavelength: 1024, octaves: 8))";
/// Hills, and warped ridges where a mask has them. [`time_peer_graph`] builds the same.
const GRAPH: &str = "Add(height: 300, of: Noise(wavelength: 1024, octaves: 8)), \
    Add(height: 900, mask: Remap(of: Noise(wavelength: 4096, octaves: 3, seed: 1)), \
        of: Warp(distance: 200, wavelength: 1024, octaves: 1, \
            of: Noise(wavelength: 1024, octaves: 8, fractal: Ridged, seed: 2)))";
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
    let graph: [f64; 2] = medians(ROUNDS, |contender| {
        _ = std::fs::remove_file(file("a.r32"));
        let arguments = "-o a.r32 --resolution 4097 --size 4096 --threads 1";
        match contender {
            0 => time_process(&mut programs.export(GRAPH, arguments)),
            _ => time_peer_graph(&file("a.r32")),
        }
    });
    let png: [f64; 2] = medians(ROUNDS, |contender| match contender {
        0 => export("-o a.png --resolution 4097 --size 4096 --threads 2"),
        _ => time_peer_png(&file("peer.png")),
    });

    println!("\n| export | hypso, ms | peer, ms | peer over hypso |\n|---|---|---|---|");
    print_row("4096² .r32, one thread; quick-noise", raw);
    print_row("a config as 4097² .r32, one thread; FastNoise2", graph);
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

/// The seconds that FastNoise2 takes to compute the likes of [`GRAPH`], and to write it in bands.
fn time_peer_graph(path: &Path) -> f64 {
    const ROWS: usize = 64;

    let start = Instant::now();
    let hills = perlin().fbm(0.5, 0.0, 8, 2.0) * 300.0;
    let mask = perlin().fbm(0.5, 0.0, 3, 2.0).domain_scale(0.25);
    let ridges = perlin().ridged(0.5, 0.0, 8, 2.0);
    let ridges = ridges.domain_warp_gradient(200.0 / WAVELENGTH, 1.0);
    let node = (hills + ridges * mask.remap(-1.0, 1.0, 0.0, 900.0))
        .build()
        .0;

    let mut file = std::fs::File::create(path).unwrap();
    let mut heights = vec![0.0; ROWS * SIDE];
    for top in (0..SIDE).step_by(ROWS) {
        let rows = ROWS.min(SIDE - top);
        let band = &mut heights[..rows * SIDE];
        let [top, side, rows] = [top, SIDE, rows].map(|count| count as i32);
        node.gen_uniform_grid_2d(band, 0, top, side, rows, 1.0 / WAVELENGTH, 0);

        let bytes: Vec<[u8; 4]> = band.iter().map(|height| height.to_le_bytes()).collect();
        file.write_all(bytes.as_flattened()).unwrap();
    }
    start.elapsed().as_secs_f64()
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
