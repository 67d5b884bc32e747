//! The noise crate beside its peers.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use hypso_benches::{OCTAVES, WORKS, time};

use crate::{Programs, fastnoise, medians, ours};

const NATIVE: [&str; 3] = ["quick-noise", "fastnoise-lite", "noise"];

pub fn report(programs: &Programs) {
    let mut native = Command::new(&programs.native)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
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
            Some(job) => job.as_mut().map_or(f64::NAN, |job| time(job, &mut out)),
            None => {
                writeln!(
                    native.stdin.as_mut().unwrap(),
                    "{} {index}",
                    NATIVE[library - 2]
                )
                .unwrap();
                answers.next().unwrap().unwrap().parse().unwrap()
            }
        });
        let ns = seconds.map(|seconds| seconds * 1e9 / (work.samples() * OCTAVES) as f64);
        let cell = |peer: &f64| {
            if peer.is_nan() {
                String::new()
            } else {
                format!("{peer:.3} ({:.2}x)", peer / ns[0])
            }
        };
        println!(
            "| {work:?} | {:.3} | {} |",
            ns[0],
            ns[1..].iter().map(cell).collect::<Vec<_>>().join(" | ")
        );
    }
    drop(native.stdin.take());
    native.wait().unwrap();
}
