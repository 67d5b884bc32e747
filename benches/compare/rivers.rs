//! `Rivers` beside `Erode`, and over wider and wider exports. Every process starts cold.

use crate::erosion::HILLS;
use crate::timing::{Programs, medians, time_process};

const ERODE: &str = "Erode(size: 16384, resolution: 1025)";
const RIVERS: &str = "Rivers()";
const ROUNDS: usize = 5;
/// Between the samples of every export, in metres.
const SPACING: usize = 16;
/// Of the square that `Erode` covers, in metres.
const SQUARE: usize = 16_384;

pub fn report(programs: &Programs) {
    report_beside_erode(programs);
    report_widths(programs);
}

fn layers(last: &str) -> String {
    format!("{HILLS}, {last}")
}

fn export_arguments(width: usize) -> String {
    let side = width / SPACING + 1;
    format!("-o a.r32 --resolution {side} --size {width} --threads 2")
}

fn report_beside_erode(programs: &Programs) {
    let arguments = export_arguments(SQUARE);
    let [erode, export, sample] = medians(ROUNDS, |contender| {
        let mut command = match contender {
            0 => programs.export(&layers(ERODE), &arguments),
            1 => programs.export(&layers(RIVERS), &arguments),
            _ => programs.hypso("sample", &layers(RIVERS), "0,0"),
        };
        time_process(&mut command)
    });

    println!("\n| whole process | s | over `Erode` | at most |\n|---|---|---|---|");
    println!("| `Erode` at 1025, a 1025² export of 16 km | {erode:.2} | | |");
    for (work, seconds, most) in [("that export", export, 1.5), ("one sample", sample, 0.5)] {
        let ratio = seconds / erode;
        println!("| `Rivers`, {work} | {seconds:.2} | {ratio:.2} | {most} |");
    }
}

fn report_widths(programs: &Programs) {
    println!("\n| `Rivers` at {SPACING} m, two threads | s | ms a km² | peak MB |");
    println!("|---|---|---|---|");
    for width in [SQUARE, 2 * SQUARE, 4 * SQUARE] {
        let cost = programs.measure(&programs.export(&layers(RIVERS), &export_arguments(width)));
        let kilometres = width as f64 / 1e3;
        let per_area = cost.seconds * 1e3 / kilometres.powi(2);

        println!(
            "| {kilometres:.1} km | {:.2} | {per_area:.2} | {} |",
            cost.seconds, cost.peak_megabytes
        );
    }
}
