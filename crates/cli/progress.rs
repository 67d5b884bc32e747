//! A progress bar for long work, and Ctrl-C.

use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::messages::print_to_stderr;

/// The bar counts thousandths, which is finer than any terminal is wide.
const STEPS: f32 = 1000.0;

/// Work that is over sooner than this shows no bar, which would only flicker.
const QUIET_TIME: Duration = Duration::from_millis(300);

/// How long work gets to stop by itself. Some steps, such as a flush, cannot be stopped.
const GRACE: Duration = Duration::from_millis(600);

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Makes Ctrl-C stop work in good order. If that takes too long, or at a second one, the process
/// removes its temporary files and exits.
pub fn catch_interrupts() {
    // If it cannot be caught, the files' real names are still safe.
    _ = ctrlc::set_handler(|| {
        let is_second = INTERRUPTED.swap(true, Ordering::Relaxed);
        if is_second {
            exit_now();
        }

        _ = thread::Builder::new().spawn(|| {
            thread::sleep(GRACE);
            exit_now();
        });
    });
}

fn exit_now() -> ! {
    print_to_stderr("error: the export was cancelled");
    hypso_export::exit_leaving_nothing(1)
}

/// Shows on a terminal only, and only once the work has taken a moment.
pub struct Progress {
    bar: ProgressBar,
    start: Instant,
}

impl Progress {
    pub fn new(doing: &'static str) -> Self {
        let style = ProgressStyle::with_template("{prefix} [{wide_bar}] {percent:>3}%, {eta} left")
            .expect("the template is valid")
            .progress_chars("=> ");
        let bar = ProgressBar::new(STEPS as u64)
            .with_style(style)
            .with_prefix(doing)
            .with_finish(ProgressFinish::AndClear);

        Self {
            bar,
            start: Instant::now(),
        }
    }

    /// Shows that `share` of the work, in 0..1, is done. Returns whether to go on.
    pub fn report(&self, share: f32) -> bool {
        if self.start.elapsed() > QUIET_TIME {
            self.bar.set_position((share * STEPS) as u64);
        }
        !INTERRUPTED.load(Ordering::Relaxed)
    }
}
