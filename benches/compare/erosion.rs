//! The time and memory of an `Erode` layer. No library does the same work, so there is no peer.

use crate::timing::{Programs, medians};

pub const HILLS: &str = "Add(height: 1800, of: Noise(wavelength: 7000, octaves: 10))";

pub fn report(programs: &Programs) {
    println!("\n| erosion grid, two threads | whole process, s | peak MB |\n|---|---|---|");
    for (resolution, rounds) in [(129, 5), (1025, 5), (4097, 1)] {
        let layers = format!("{HILLS}, Erode(size: 15360, resolution: {resolution})");
        let export = programs.export(&layers, "-o a.r32 --resolution 2 --threads 2");

        let mut peak = 0;
        let [seconds] = medians(rounds, |_| {
            let cost = programs.measure(&export);
            peak = peak.max(cost.peak_megabytes);
            cost.seconds
        });
        println!("| {resolution}² | {seconds:.2} | {peak} |");
    }
}
