//! A copy of the unsaved edits, kept outside the viewer so that they outlive a kill.
//!
//! Each viewer writes its `draft` into a `slot` of its own, on another thread. It removes the slot
//! when the edits are saved or discarded, so one that is left over holds edits that were lost.

mod draft;
mod slot;
#[cfg(test)]
mod tests;

use std::io;
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use bevy::prelude::Resource;
use directories::ProjectDirs;

pub(crate) use draft::Draft;
pub(crate) use slot::LostEdits;
use slot::Slot;

use super::document::Document;

/// After this long, a draft that could not be written is tried again: the disk may have room by now.
const RETRY_TIME: Duration = Duration::from_secs(2);

enum Order {
    Keep(Draft),
    /// Goes on in a slot that was left over.
    Adopt(Slot),
    Forget,
}

/// The main thread's end.
#[derive(Resource)]
pub(crate) struct Backup {
    /// That holds the slots of all viewers.
    folder: PathBuf,
    /// `None` once it is closed.
    writer: Option<(Sender<Order>, JoinHandle<()>)>,
    /// What the writer was last given.
    kept: Option<Draft>,
    /// Why the last write failed.
    error: Arc<Mutex<Option<String>>>,
}

impl Default for Backup {
    /// In the system's folder for what a user's programs keep between runs.
    fn default() -> Self {
        let folder = match ProjectDirs::from("", "", "hypso") {
            Some(own) => own.state_dir().unwrap_or(own.data_local_dir()).to_owned(),
            None => std::env::temp_dir().join("hypso"),
        };
        Self::new(folder.join("unsaved"))
    }
}

impl Backup {
    fn new(folder: PathBuf) -> Self {
        let (orders, inbox) = channel();
        let error = Arc::<Mutex<_>>::default();

        let writer = Writer {
            folder: folder.clone(),
            slot: None,
            unwritten: None,
            error: error.clone(),
        };
        Self {
            folder,
            writer: Some((orders, thread::spawn(move || writer.run(&inbox)))),
            kept: None,
            error,
        }
    }

    /// Those of viewers that are no longer running, the newest first.
    pub(crate) fn lost_edits(&self) -> Vec<LostEdits> {
        LostEdits::find_all(&self.folder)
    }

    /// Brings the copy up to date.
    pub(crate) fn follow(&mut self, document: &Document) {
        let draft = document.draft();
        if draft != self.kept {
            self.send(draft.clone().map_or(Order::Forget, Order::Keep));
            self.kept = draft;
        }
    }

    /// Takes over lost edits that are being restored, so that they are on disk throughout.
    pub(crate) fn adopt(&mut self, lost: &LostEdits) {
        // If another viewer was quicker, `follow` makes a new copy.
        if let Ok(slot) = lost.claim() {
            self.send(Order::Adopt(slot));
            self.kept = Some(lost.draft.clone());
        }
    }

    /// Why the edits have no copy, if they have none.
    pub(crate) fn error(&self) -> Option<String> {
        self.error.lock().ok()?.clone()
    }

    /// Removes the copy for good: the person has said what is to become of the edits.
    pub(crate) fn close(&mut self) {
        self.send(Order::Forget);
        self.finish_writing();
    }

    fn send(&self, order: Order) {
        if let Some((orders, _)) = &self.writer {
            _ = orders.send(order);
        }
    }

    fn finish_writing(&mut self) {
        if let Some((orders, thread)) = self.writer.take() {
            drop(orders);
            _ = thread.join();
        }
    }
}

impl Drop for Backup {
    fn drop(&mut self) {
        self.finish_writing();
    }
}

/// The other thread's end.
struct Writer {
    folder: PathBuf,
    slot: Option<Slot>,
    unwritten: Option<Draft>,
    error: Arc<Mutex<Option<String>>>,
}

impl Writer {
    fn run(mut self, inbox: &Receiver<Order>) {
        while let Some(first) = self.next_order(inbox) {
            let mut orders = [first].into_iter().chain(inbox.try_iter()).peekable();

            while let Some(order) = orders.next() {
                let is_outdated = matches!(
                    (&order, orders.peek()),
                    (Order::Keep(_), Some(Order::Keep(_)))
                );
                if !is_outdated {
                    self.carry_out(order);
                }
            }
        }
    }

    fn next_order(&mut self, inbox: &Receiver<Order>) -> Option<Order> {
        let Some(unwritten) = self.unwritten.take() else {
            return inbox.recv().ok();
        };

        match inbox.recv_timeout(RETRY_TIME) {
            Err(RecvTimeoutError::Timeout) => Some(Order::Keep(unwritten)),
            received => received.ok(),
        }
    }

    fn carry_out(&mut self, order: Order) {
        self.unwritten = None;
        let result = match order {
            Order::Keep(draft) => {
                let result = self.keep(&draft);
                self.unwritten = result.is_err().then_some(draft);
                result
            }
            Order::Adopt(slot) => self.slot.replace(slot).map_or(Ok(()), Slot::remove),
            Order::Forget => self.slot.take().map_or(Ok(()), Slot::remove),
        };

        if let Ok(mut error) = self.error.lock() {
            let explain = |cause| format!("{}: {cause}", self.folder.display());
            *error = result.err().map(explain);
        }
    }

    fn keep(&mut self, draft: &Draft) -> io::Result<()> {
        let slot = match self.slot.take().filter(Slot::exists) {
            Some(slot) => slot,
            None => Slot::create(&self.folder)?,
        };
        self.slot.insert(slot).write(draft)
    }
}
