//! The versions of a config that undo and redo go back to.

use std::path::Path;

use hypso_config::Config;

const MOST_UNDOS: usize = 500;

/// In each list the nearest step is last.
#[derive(Default)]
pub(super) struct History {
    past: Vec<Config>,
    future: Vec<Config>,
}

impl History {
    /// Makes a step of the version that is about to be replaced.
    pub(super) fn record(&mut self, present: Config) {
        if self.past.len() == MOST_UNDOS {
            self.past.remove(0);
        }
        self.past.push(present);
        self.future.clear();
    }

    /// Takes back the last [`Self::record`].
    pub(super) fn drop_last(&mut self) {
        self.past.pop();
    }

    pub(super) fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub(super) fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    /// The version before the present one, if there is one.
    pub(super) fn undo(&mut self, present: &Config) -> Option<Config> {
        let previous = self.past.pop()?;
        self.future.push(present.clone());
        Some(previous)
    }

    /// The version that was last undone, if there is one.
    pub(super) fn redo(&mut self, present: &Config) -> Option<Config> {
        let next = self.future.pop()?;
        self.past.push(present.clone());
        Some(next)
    }

    /// Gives every step the file's new name, and paths that start from there.
    pub(super) fn move_to(&mut self, path: &Path) {
        let moved = |step: &Config| step.moved_to(path).ok();
        self.past = self.past.iter().filter_map(moved).collect();
        self.future = self.future.iter().filter_map(moved).collect();
    }
}
