//! Starting the programs that take part, and timing them.

use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Instant;

/// The other programs that take part.
pub struct Programs {
    pub native: PathBuf,
    pub hypso: PathBuf,
    /// A folder for their files, on a RAM disk where there is one.
    pub scratch: PathBuf,
}

/// What a whole process took.
pub struct Cost {
    pub seconds: f64,
    pub peak_megabytes: u64,
}

impl Programs {
    /// `hypso export` of these layers. `arguments` are split at spaces.
    pub fn export(&self, layers: &str, arguments: &str) -> Command {
        self.hypso("export", layers, arguments)
    }

    /// The same for any of hypso's commands.
    pub fn hypso(&self, name: &str, layers: &str, arguments: &str) -> Command {
        let config = format!("(sea_level: None, layers: [{layers}])");
        std::fs::write(self.scratch.join("bench.ron"), config).unwrap();

        let mut command = Command::new(&self.hypso);
        command
            .args([name, "bench.ron"])
            .args(arguments.split(' '))
            .current_dir(&self.scratch);
        command
    }

    /// Runs a command in the scratch folder, under GNU `time`.
    pub fn measure(&self, command: &Command) -> Cost {
        let mut timed = Command::new("time");
        timed
            .args(["-f", "%M", "-o", "peak.txt"])
            .arg(command.get_program())
            .args(command.get_args())
            .current_dir(&self.scratch);
        let seconds = time_process(&mut timed);

        let peak = std::fs::read_to_string(self.scratch.join("peak.txt")).unwrap();
        let kilobytes: u64 = peak.trim().parse().unwrap();
        Cost {
            seconds,
            peak_megabytes: kilobytes / 1024,
        }
    }
}

/// The seconds that a whole process takes.
pub fn time_process(command: &mut Command) -> f64 {
    let start = Instant::now();
    assert!(command.stdout(Stdio::null()).status().unwrap().success());
    start.elapsed().as_secs_f64()
}

/// The median of each contender's times. They take turns, so that a busy moment hurts all alike.
pub fn medians<const N: usize>(rounds: usize, mut time: impl FnMut(usize) -> f64) -> [f64; N] {
    let mut times = [const { Vec::new() }; N];
    for _ in 0..rounds {
        for (contender, times) in times.iter_mut().enumerate() {
            times.push(time(contender));
        }
    }
    times.map(|mut times| {
        times.sort_by(f64::total_cmp);
        times[rounds / 2]
    })
}
