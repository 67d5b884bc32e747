//! Runs hypso beside its peers, taking turns, and prints Markdown tables. `benches/run` builds and starts it.

mod erosion;
mod export;
mod fastnoise;
mod gullies;
mod noise;
mod ours;

use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Instant;

/// The other programs that take part.
struct Programs {
    native: PathBuf,
    hypso: PathBuf,
    /// A folder for their files, on a RAM disk where there is one.
    scratch: PathBuf,
}

impl Programs {
    /// `hypso export` of these layers. `arguments` are split at spaces.
    fn export(&self, layers: &str, arguments: &str) -> Command {
        std::fs::write(
            self.scratch.join("bench.ron"),
            format!("(sea_level: None, layers: [{layers}])"),
        )
        .unwrap();
        let mut command = Command::new(&self.hypso);
        command
            .args(["export", "bench.ron"])
            .args(arguments.split(' '))
            .current_dir(&self.scratch);
        command
    }
}

/// The seconds that a whole process takes.
fn time_process(command: &mut Command) -> f64 {
    let start = Instant::now();
    assert!(command.stdout(Stdio::null()).status().unwrap().success());
    start.elapsed().as_secs_f64()
}

/// The median of each contender's times. They take turns, so that a busy moment hurts all alike.
fn medians<const N: usize>(rounds: usize, mut time: impl FnMut(usize) -> f64) -> [f64; N] {
    let mut times = [const { Vec::new() }; N];
    for _ in 0..rounds {
        (0..N).for_each(|contender| times[contender].push(time(contender)));
    }
    times.map(|mut times| {
        times.sort_by(f64::total_cmp);
        times[rounds / 2]
    })
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [native, hypso, parts @ ..] = arguments.as_slice() else {
        panic!("usage: compare NATIVE HYPSO [PART...]")
    };
    let disk = Some(PathBuf::from("/dev/shm"))
        .filter(|disk| disk.is_dir())
        .unwrap_or_else(std::env::temp_dir);
    let [native, hypso] = [native, hypso].map(|program| std::path::absolute(program).unwrap());
    let programs = Programs {
        native,
        hypso,
        scratch: disk.join(format!("hypso-bench-{}", std::process::id())),
    };
    std::fs::create_dir(&programs.scratch).unwrap();
    println!("hypso runs {:?}", ours::level());
    for (name, report) in [
        ("noise", noise::report as fn(&Programs)),
        ("gullies", gullies::report),
        ("export", export::report),
        ("erosion", erosion::report),
    ] {
        if parts.is_empty() || parts.iter().any(|part| part == name) {
            report(&programs);
        }
    }
    std::fs::remove_dir_all(&programs.scratch).unwrap();
}
