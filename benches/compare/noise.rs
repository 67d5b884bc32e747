//! The noise crate beside its peers.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use hypso_benches::{WORKS, time};

use crate::timing::{Programs, medians};
use crate::{fastnoise, ours};

const NATIVE: [&str; 3] = ["quick-noise", "fastnoise-lite", "noise"];

pub fn report(programs: &Programs) {
    let mut native = Command::new(&programs.native)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut questions = native.stdin.take().unwrap();
    let mut answers = BufReader::new(native.stdout.take().unwrap()).lines();

    println!("\nns a sample and octave, and how many times ours that is\n");
    println!(
        "| work | hypso | FastNoise2 | {} |\n|---|---|---|---|---|---|",
        NATIVE.join(" | ")
    );

    for (index, work) in WORKS.into_iter().enumerate() {
        let mut jobs = [ours::job(work), fastnoise::job(work)];
        let mut out = vec![0.0; work.samples()];
        let seconds: [f64; 5] = medians(15, |library| match jobs.get_mut(library) {
            Some(Some(job)) => time(job, &mut out),
            Some(None) => f64::NAN,
            None => {
                writeln!(questions, "{} {index}", NATIVE[library - 2]).unwrap();
                answers.next().unwrap().unwrap().parse().unwrap()
            }
        });

        let terms = (work.samples() * work.octaves()) as f64;
        let [hypso, peers @ ..] = seconds.map(|seconds| seconds * 1e9 / terms);
        let cells = peers.map(|peer| peer_cell(peer, hypso));
        println!("| {work:?} | {hypso:.3} | {} |", cells.join(" | "));
    }

    // The end of its input ends it.
    drop(questions);
    native.wait().unwrap();
}

/// Empty for a peer that cannot do the work, whose time is NaN.
fn peer_cell(peer: f64, hypso: f64) -> String {
    if peer.is_nan() {
        String::new()
    } else {
        format!("{peer:.3} ({:.2}x)", peer / hypso)
    }
}
