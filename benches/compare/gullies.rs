//! Five octaves of gullies beside FastNoise2's eight of Perlin noise.

use hypso_benches::{Basis, Job, POINTS, REACH, Work, scattered, time};
use hypso_noise::{Ground, Gullies};

use crate::timing::{Programs, medians, time_process};
use crate::{fastnoise, ours};

const HILLS: &str = "Add(height: 900, of: Noise(wavelength: 4000, octaves: 8))";

pub fn report(programs: &Programs) {
    let mut peer_job = fastnoise::job(Work::Points(Basis::Perlin, 2)).unwrap();
    let mut kernel_job = gullies_job();

    // Both give seconds a sample.
    let time_job = |job: &mut Job| time(job, &mut vec![0.0; POINTS]) / POINTS as f64;
    let time_export = |layers: &str| {
        let mut export = programs.export(layers, "-o a.r32 --resolution 1024 --threads 1");
        time_process(&mut export) / (1024.0 * 1024.0)
    };
    let [peer, kernel, layer] = medians(9, |contender| match contender {
        0 => time_job(&mut peer_job),
        1 => time_job(&mut kernel_job),
        _ => time_export(&format!("{HILLS}, Gullies(octaves: 5)")) - time_export(HILLS),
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

/// Gullies at scattered points, on ground whose slopes are scattered in -1..1.
fn gullies_job() -> Job {
    let [xs, zs, others] = scattered();
    let east: Vec<f32> = others.iter().map(|value| value / REACH).collect();
    let south: Vec<f32> = xs.iter().map(|value| value / REACH).collect();
    let xs: Vec<f64> = xs.into_iter().map(f64::from).collect();
    let zs: Vec<f64> = zs.into_iter().map(f64::from).collect();

    let gullies = Gullies::new(0, 700.0, 90.0, 5, 0.7).unwrap();
    let gullies = gullies.simd_limit(ours::level());
    Box::new(move |out| {
        let ground = Ground::new([&east, &south], &east);
        gullies.sample_points([&xs, &zs], ground, out);
    })
}
