//! An export on a thread of its own.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::JoinHandle;

use hypso_export::{Plan, Report};
use hypso_terrain::Terrain;

use crate::failure;
use crate::studio::progress::SharedProgress;

const TASK: &str = "the export";

/// The report, or why there is none.
pub(super) type Outcome = Result<Report, String>;

pub(super) struct Job {
    /// `None` once its outcome has been taken.
    thread: Option<JoinHandle<Outcome>>,
    shared: Arc<JobState>,
}

#[derive(Default)]
struct JobState {
    progress: SharedProgress,
    is_cancelled: AtomicBool,
}

impl Job {
    pub(super) fn start(plan: Plan, terrain: Terrain) -> Self {
        let shared = Arc::<JobState>::default();

        let state = shared.clone();
        let should_go_on = move |share| {
            state.progress.set(share);
            !state.is_cancelled.load(Ordering::Relaxed)
        };
        let export = move || match failure::catch(TASK, || plan.run(&terrain, &should_go_on)) {
            Ok(result) => result.map_err(|error| error.to_string()),
            Err(failure) => Err(failure.to_string()),
        };

        Self {
            thread: Some(std::thread::spawn(export)),
            shared,
        }
    }

    pub(super) fn progress(&self) -> f32 {
        self.shared.progress.get()
    }

    pub(super) fn cancel(&self) {
        self.shared.is_cancelled.store(true, Ordering::Relaxed);
    }

    /// Once, when it has ended.
    pub(super) fn take_outcome(&mut self) -> Option<Outcome> {
        let thread = self.thread.take_if(|thread| thread.is_finished())?;
        thread.join().ok()
    }
}

/// Quitting stops an export in good order, so that it leaves no temporary files.
impl Drop for Job {
    fn drop(&mut self) {
        self.cancel();
        if let Some(thread) = self.thread.take() {
            _ = thread.join();
        }
    }
}

#[cfg(test)]
mod tests {
    use hypso_config::{Config, Source};
    use hypso_export::{Engine, Map, Request};

    use super::*;

    fn outcome_of(plan: &Plan, terrain: &Terrain) -> Outcome {
        let mut job = Job::start(plan.clone(), terrain.clone());
        job.thread.take().unwrap().join().unwrap()
    }

    #[test]
    fn a_panic_is_an_outcome_and_the_next_export_writes_the_files_that_were_listed() {
        let folder = tempfile::tempdir().unwrap();
        let text = "(layers: [Add(height: 9, of: Noise())])";
        let config = Config::parse(Source::from_text("", text)).unwrap();
        let terrain = Terrain::new(&config).unwrap();

        let mut request = Request::new(folder.path().join("a.r16"));
        request.engine = Engine::named("unreal").ok();
        request.resolution = Some([64; 2]);
        request.maps = vec![Map::Splat, Map::Normal];
        let plan = Plan::new(&request, &config).unwrap();

        failure::injection::fail_once(TASK);
        let message = outcome_of(&plan, &terrain).unwrap_err();
        assert!(message.contains("as the test asked"), "{message}");

        outcome_of(&plan, &terrain).unwrap();
        let entries = folder.path().read_dir().unwrap();
        let mut written: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
        let mut listed = plan.files(&terrain);
        written.sort();
        listed.sort();
        assert_eq!(listed, written);
    }
}
