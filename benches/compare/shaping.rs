//! Objects, previews and blurs, as whole processes.

use std::process::Command;

use crate::timing::{Programs, medians, time_process};

const ROUNDS: usize = 5;
const HILLS: &str = "Add(height: 300, of: Noise(wavelength: 2000, octaves: 8))";
/// Its mask leaves about a million trees.
const FOREST: &str = r#"Scatter(name: "fir", spacing: 8, mask: Slope(from: 20, to: 8))"#;
const FOREST_SIZE: u32 = 12_000;
const BLUR_RADII: [u32; 5] = [0, 10, 100, 1000, 10_000];

pub fn report(programs: &Programs) {
    println!("\n| work, two threads | s | peak MB |\n|---|---|---|");
    report_objects(programs);
    for (work, arguments) in [
        ("a preview of `alpine`", "preview alpine -o a.png"),
        (
            "a sheet of 16 seeds of it",
            "preview alpine -o a.png --seeds 1..16",
        ),
    ] {
        let (seconds, megabytes) = measure(programs, arguments);
        println!("| {work} | {seconds:.1} | {megabytes} |");
    }

    report_blurs(programs);
}

fn report_objects(programs: &Programs) {
    let config = format!("(sea_level: None, layers: [{HILLS}], objects: [{FOREST}])");
    std::fs::write(programs.scratch.join("forest.ron"), config).unwrap();

    let arguments = format!("export forest.ron -o a.r32 --size {FOREST_SIZE} --vectors objects");
    let (seconds, megabytes) = measure(programs, &arguments);

    let rows = std::fs::read_to_string(programs.scratch.join("a_objects.csv")).unwrap();
    let millions = rows.lines().count() as f64 / 1e6;
    println!("| {millions:.1} million objects under a `Slope` mask | {seconds:.1} | {megabytes} |");
}

/// The median seconds, and the most memory in MB.
fn measure(programs: &Programs, arguments: &str) -> (f64, u64) {
    let mut command = Command::new(&programs.hypso);
    command.args(arguments.split(' '));

    let mut megabytes = 0;
    let [seconds] = medians(ROUNDS, |_| {
        let cost = programs.measure(&command);
        megabytes = cost.peak_megabytes.max(megabytes);
        cost.seconds
    });
    (seconds, megabytes)
}

fn report_blurs(programs: &Programs) {
    let seconds: [f64; BLUR_RADII.len()] = medians(ROUNDS, |contender| {
        let layers = format!("{HILLS}, Blur(radius: {})", BLUR_RADII[contender]);
        let arguments = "-o a.r32 --resolution 4097 --size 8192 --threads 1";
        time_process(&mut programs.export(&layers, arguments))
    });

    println!(
        "\n| `Blur` radius, m | 4097² over 8 km, one thread, s | over no blur |\n|---|---|---|"
    );
    for (radius, time) in BLUR_RADII.iter().zip(seconds).skip(1) {
        println!("| {radius} | {time:.2} | {:.1} |", time / seconds[0]);
    }
}
