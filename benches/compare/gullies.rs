//! Five octaves of gullies beside FastNoise2's eight of Perlin noise.

use hypso_benches::{Basis, Job, POINTS, Work, scattered, time};
use hypso_noise::{Ground, Gullies};

use crate::{Programs, fastnoise, medians, ours, time_process};

const HILLS: &str = "Add(height: 900, of: Noise(wavelength: 4000, octaves: 8))";

pub fn report(programs: &Programs) {
    let [xs, zs, others] = scattered();
    let slopes = [&others, &xs].map(|values| {
        values
            .iter()
            .map(|value| value / 32768.0)
            .collect::<Vec<_>>()
    });
    let [xs, zs] = [xs, zs].map(|axis| axis.into_iter().map(f64::from).collect::<Vec<_>>());
    let gullies = Gullies::new(0, 700.0, 90.0, 5, 0.7)
        .unwrap()
        .simd_limit(ours::level());
    let kernel: Job = Box::new(move |out| {
        gullies.sample_points(
            [&xs, &zs],
            Ground::new([&slopes[0], &slopes[1]], &slopes[0]),
            out,
        )
    });
    let mut jobs = [
        fastnoise::job(Work::Points(Basis::Perlin, 2)).unwrap(),
        kernel,
    ];
    let export = |layers: &str| {
        time_process(&mut programs.export(layers, "-o a.r32 --resolution 1024 --threads 1"))
            / (1024.0 * 1024.0)
    };
    let [peer, kernel, layer] = medians(9, |contender| match jobs.get_mut(contender) {
        Some(job) => time(job, &mut vec![0.0; POINTS]) / POINTS as f64,
        None => export(&format!("{HILLS}, Gullies(octaves: 5)")) - export(HILLS),
    });
    println!("\n| gullies, one thread | ns a sample | times FastNoise2 |\n|---|---|---|");
    for (name, seconds) in [
        ("FastNoise2, 8 octaves of Perlin", peer),
        ("5 octaves of gullies", kernel),
        ("the layer, with its slopes", layer),
    ] {
        println!("| {name} | {:.1} | {:.2} |", seconds * 1e9, seconds / peer);
    }
}
