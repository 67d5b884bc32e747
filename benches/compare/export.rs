//! `hypso export` beside what a user of another library would write.

use std::process::Command;
use std::time::Instant;

use fastnoise2::generator::prelude::*;
use hypso_benches::{OCTAVES, WAVELENGTH};

use crate::{Programs, medians, time_process};

const NOISE: &str = "Add(height: 1, of: Noise(wavelength: 1024, octaves: 8))";
const SIDE: usize = 4097;

/// FastNoise2 on two threads, then `image`'s `save`.
fn peer_png(path: &std::path::Path) -> f64 {
    let (start, node) = (
        Instant::now(),
        perlin().fbm(0.5, 0.0, OCTAVES as i32, 2.0).build().0,
    );
    let mut heights = vec![0.0; SIDE * SIDE];
    let half = SIDE.div_ceil(2);
    let [min, max] = std::thread::scope(|scope| {
        let node = &node;
        let fill = |(index, rows): (usize, &mut [f32])| {
            let range = node.gen_uniform_grid_2d(
                rows,
                0,
                (index * half) as i32,
                SIDE as i32,
                (rows.len() / SIDE) as i32,
                1.0 / WAVELENGTH,
                0,
            );
            [range.min, range.max]
        };
        let threads: Vec<_> = heights
            .chunks_mut(half * SIDE)
            .enumerate()
            .map(|part| scope.spawn(move || fill(part)))
            .collect();
        threads
            .into_iter()
            .map(|thread| thread.join().unwrap())
            .reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
            .unwrap()
    });
    let scale = 65535.0 / (max - min);
    let samples = heights
        .iter()
        .map(|height| ((height - min) * scale + 0.5) as u16)
        .collect();
    image::ImageBuffer::<image::Luma<u16>, Vec<u16>>::from_raw(SIDE as u32, SIDE as u32, samples)
        .unwrap()
        .save(path)
        .unwrap();
    start.elapsed().as_secs_f64()
}

/// The seconds and the peak megabytes of a process.
pub fn measure(command: &Command, programs: &Programs) -> (f64, u64) {
    let mut timed = Command::new("time");
    timed
        .args(["-f", "%M", "-o", "peak.txt"])
        .arg(command.get_program())
        .args(command.get_args())
        .current_dir(&programs.scratch);
    let seconds = time_process(&mut timed);
    (
        seconds,
        std::fs::read_to_string(programs.scratch.join("peak.txt"))
            .unwrap()
            .trim()
            .parse::<u64>()
            .unwrap()
            / 1024,
    )
}

pub fn report(programs: &Programs) {
    let file = |name: &str| programs.scratch.join(name);
    let megabytes = |name: &str| file(name).metadata().unwrap().len() as f64 / 1e6;
    let raw: [f64; 2] = medians(9, |contender| {
        _ = std::fs::remove_file(file("a.r32"));
        match contender {
            0 => time_process(
                &mut programs.export(NOISE, "-o a.r32 --resolution 4096 --size 4095 --threads 1"),
            ),
            _ => time_process(Command::new(&programs.native).arg(file("a.r32"))),
        }
    });
    let png: [f64; 2] = medians(9, |contender| match contender {
        0 => time_process(
            &mut programs.export(NOISE, "-o a.png --resolution 4097 --size 4096 --threads 2"),
        ),
        _ => peer_png(&file("peer.png")),
    });
    println!("\n| export | hypso, ms | peer, ms | peer over hypso |\n|---|---|---|---|");
    for (name, [ours, peer]) in [
        ("4096² .r32, one thread; quick-noise", raw),
        ("4097² .png, two threads; FastNoise2 and image", png),
    ] {
        println!(
            "| {name} | {:.0} | {:.0} | {:.2} |",
            ours * 1e3,
            peer * 1e3,
            peer / ours
        );
    }
    println!(
        "\nThe PNGs: hypso {:.1} MB, peer {:.1} MB",
        megabytes("a.png"),
        megabytes("peer.png")
    );

    println!(
        "\n| format, two threads | 4097², s | 16385², s | 16385², peak MB |\n|---|---|---|---|"
    );
    for name in ["a.png", "a.r16", "a.r32", "a.tif", "a.exr"] {
        let [small, large] = [4097, 16385].map(|side| {
            measure(
                &programs.export(
                    NOISE,
                    &format!(
                        "-o {name} --resolution {side} --size {} --threads 2",
                        side - 1
                    ),
                ),
                programs,
            )
        });
        std::fs::remove_file(file(name)).unwrap();
        println!(
            "| {} | {:.2} | {:.2} | {} |",
            &name[1..],
            small.0,
            large.0,
            large.1
        );
    }
}
