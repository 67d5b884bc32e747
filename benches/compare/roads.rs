//! What roads add to an export of the `hills` preset, and how long a route takes.

use std::process::Command;

use crate::timing::{Programs, medians, time_process};

const HILLS: &str = include_str!("../../configs/hills.ron");
const ROADS: usize = 200;
const POINTS: usize = 50;
/// Half the width of the preset's region, in metres.
const EDGE: f64 = 2048.0;
const ROUNDS: usize = 5;

const MOUNTAINS: &str = "Add(height: 1200, of: Noise(wavelength: 5000, octaves: 8))";
const ROUTE: &str = "Road(points: [(-2000, -1500), (2000, 1500)], route: true)";

pub fn report(programs: &Programs) {
    report_export(programs);
    report_route(programs);
}

/// Roads that wander over the region, with their points `step` metres apart.
fn wandering_roads(step: f64) -> String {
    let mut state = 1_u64;
    let mut random = || {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (state >> 11) as f64 / (1_u64 << 52) as f64 - 1.0
    };

    let mut layers = String::new();
    for _ in 0..ROADS {
        let mut place = [EDGE * random(), EDGE * random()];
        let mut heading = std::f64::consts::PI * random();
        let mut points = String::new();

        for _ in 0..POINTS {
            points += &format!("({:.1}, {:.1}), ", place[0], place[1]);
            heading += 0.4 * random();
            if place.iter().any(|x| x.abs() > EDGE) {
                heading = (-place[1]).atan2(-place[0]);
            }
            place = [
                place[0] + step * heading.cos(),
                place[1] + step * heading.sin(),
            ];
        }
        layers += &format!("Road(points: [{points}]),\n");
    }
    layers
}

fn report_export(programs: &Programs) {
    let layers = [String::new(), wandering_roads(20.0), wandering_roads(80.0)];
    let [bare, short, long] = medians(ROUNDS, |contender| {
        let end = format!("{}    ],\n    objects", layers[contender]);
        let config = HILLS.replace("    ],\n    objects", &end);
        assert!(config.contains(&end), "the preset's layers end elsewhere");
        std::fs::write(programs.scratch.join("roads.ron"), config).unwrap();

        let mut export = Command::new(&programs.hypso);
        export.args("export roads.ron -o a.png --resolution 4097 --threads 2".split(' '));
        time_process(export.current_dir(&programs.scratch))
    });

    println!("\n| a 4097² PNG of `hills` | s | over none | at most |\n|---|---|---|---|");
    println!("| no roads | {bare:.2} | | |");
    for (length, seconds) in [(1, short), (4, long)] {
        let ratio = seconds / bare;
        println!(
            "| {ROADS} roads of {POINTS} points, {length} km each | {seconds:.2} | {ratio:.2} | 1.5 |"
        );
    }
}

fn report_route(programs: &Programs) {
    println!("\n| a route of 5 km, and one sample | s | at most |\n|---|---|---|");
    for (land, layers) in [("mountains", ""), ("mountains with `Rivers`", "Rivers(),")] {
        let layers = format!("{MOUNTAINS}, {layers} {ROUTE}");
        let [seconds] = medians(ROUNDS, |_| {
            time_process(&mut programs.hypso("sample", &layers, "0,0"))
        });
        println!("| {land} | {seconds:.2} | 1 |");
    }
}
