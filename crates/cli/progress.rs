//! A progress bar for long work, and Ctrl-C.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Makes Ctrl-C stop work in good order, so that its temporary files are removed. A second one stops it at once.
pub fn catch_interrupts() {
    // If it cannot be caught, the files' real names are still safe.
    _ = ctrlc::set_handler(|| {
        if INTERRUPTED.swap(true, Ordering::Relaxed) {
            std::process::exit(1);
        }
    });
}

/// Shows on a terminal only, and only once the work has taken a moment.
pub struct Progress {
    bar: ProgressBar,
    start: Instant,
}

impl Progress {
    const STEPS: f32 = 1000.0;

    pub fn new(doing: &'static str) -> Self {
        let style = ProgressStyle::with_template("{prefix} [{wide_bar}] {percent:>3}%, {eta} left")
            .expect("it is valid");
        let bar = ProgressBar::new(Self::STEPS as u64)
            .with_style(style.progress_chars("=> "))
            .with_prefix(doing);
        Self {
            bar: bar.with_finish(ProgressFinish::AndClear),
            start: Instant::now(),
        }
    }

    /// Returns whether to go on.
    pub fn report(&self, share: f32) -> bool {
        if self.start.elapsed() > Duration::from_millis(300) {
            self.bar.set_position((share * Self::STEPS) as u64);
        }
        !INTERRUPTED.load(Ordering::Relaxed)
    }
}
