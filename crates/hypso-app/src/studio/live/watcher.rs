//! Noticing that a config, or a file that it reads, has changed.
//!
//! It watches folders, not files, because editors replace a file when they save it. An event is
//! only a hint to look: what counts is that the contents differ. It also looks twice a second
//! unprompted, for network drives, which send no events, and for folders that were removed and
//! made again.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, SystemTime};

use hypso_config::{Config, Diagnostic, Source};
use hypso_terrain::files_behind;
use notify::{RecommendedWatcher, RecursiveMode, Watcher as _};

use super::waker::Waker;
use crate::failure::{self, Failure};

/// The time between looks that nothing has prompted.
const POLL: Duration = Duration::from_millis(500);
/// Lets the rest of a burst of events arrive.
const BURST: Duration = Duration::from_millis(5);
/// How long what looks broken must stay so. A file that is half written is not yet a mistake.
const SETTLE: Duration = Duration::from_millis(120);

#[derive(Clone, Default, PartialEq)]
pub(super) struct WatchedFiles {
    pub config: Option<PathBuf>,
    /// And elevation files, and included configs.
    pub images: Vec<PathBuf>,
}

/// What may have changed.
pub(super) struct Changes {
    pub config: bool,
    pub images: bool,
}

#[derive(Default)]
struct SharedChanges {
    config: AtomicBool,
    images: AtomicBool,
    failure: Mutex<Option<Failure>>,
}

enum Message {
    Look,
    Watch(WatchedFiles),
    Stop,
}

/// The main thread's end.
pub(super) struct Watcher {
    messages: Sender<Message>,
    files: WatchedFiles,
    changes: Arc<SharedChanges>,
}

impl Watcher {
    pub(super) fn new(waker: Waker) -> Self {
        let (messages, inbox) = channel();
        let changes = Arc::<SharedChanges>::default();

        let worker = Worker {
            inbox,
            events: FolderEvents::new(messages.clone()),
            files: WatchedFiles::default(),
            last_seen: Snapshot::default(),
            changes: changes.clone(),
            waker,
        };
        thread::spawn(move || worker.run());

        Self {
            messages,
            files: WatchedFiles::default(),
            changes,
        }
    }

    pub(super) fn watch(&mut self, files: WatchedFiles) {
        if files != self.files {
            self.files = files.clone();
            _ = self.messages.send(Message::Watch(files));
        }
    }

    pub(super) fn take_failure(&self) -> Option<Failure> {
        self.changes.failure.lock().ok()?.take()
    }

    /// What may have changed since this was last asked.
    pub(super) fn take_changes(&self) -> Changes {
        Changes {
            config: self.changes.config.swap(false, Ordering::Relaxed),
            images: self.changes.images.swap(false, Ordering::Relaxed),
        }
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        _ = self.messages.send(Message::Stop);
    }
}

/// The other thread's end.
struct Worker {
    inbox: Receiver<Message>,
    /// `None` if the system gives no events.
    events: Option<FolderEvents>,
    files: WatchedFiles,
    last_seen: Snapshot,
    changes: Arc<SharedChanges>,
    waker: Waker,
}

impl Worker {
    fn run(mut self) {
        while self.wait_for_messages().is_continue() {
            if let Err(failure) = failure::catch("watching the files", || self.look()) {
                self.recover_from(failure);
            }
        }
    }

    /// It goes on by looking alone, as the system's events may be what failed.
    fn recover_from(&mut self, failure: Failure) {
        self.events = None;
        if let Ok(mut last) = self.changes.failure.lock() {
            *last = Some(failure);
        }
        self.waker.wake();
    }

    fn wait_for_messages(&mut self) -> ControlFlow<()> {
        let first = self.inbox.recv_timeout(POLL);
        thread::sleep(BURST);

        for message in first.into_iter().chain(self.inbox.try_iter()) {
            match message {
                Message::Look => {}
                Message::Watch(files) => self.files = files,
                Message::Stop => return ControlFlow::Break(()),
            }
        }
        ControlFlow::Continue(())
    }

    fn look(&mut self) {
        if let Some(events) = &mut self.events {
            events.watch(self.files.folders());
        }

        let now = self.files.snapshot();
        if now == self.last_seen {
            return;
        }
        let config_changed = now.config != self.last_seen.config;
        let images_changed = now.images != self.last_seen.images;

        // A config is whole as soon as it parses. Of an image there is no telling.
        let may_be_half_written = images_changed || now.has_broken_config();
        if may_be_half_written && !self.stays_as(&now) {
            return;
        }

        self.last_seen = now;
        if config_changed {
            self.changes.config.store(true, Ordering::Relaxed);
        }
        if images_changed {
            self.changes.images.store(true, Ordering::Relaxed);
        }
        self.waker.wake();
    }

    /// Whether the files have settled. It returns as soon as they change again.
    fn stays_as(&self, snapshot: &Snapshot) -> bool {
        for _ in 0..SETTLE.as_millis() / BURST.as_millis() {
            thread::sleep(BURST);
            if self.files.snapshot() != *snapshot {
                return false;
            }
        }
        true
    }
}

/// The files at one moment.
#[derive(Default, PartialEq)]
struct Snapshot {
    config: Option<Result<Source, Diagnostic>>,
    images: Vec<Option<FileStamp>>,
}

impl Snapshot {
    fn has_broken_config(&self) -> bool {
        let read = self.config.clone();
        read.is_some_and(|source| source.and_then(Config::parse).is_err())
    }
}

/// Stands for the contents of a file that is too large to compare.
#[derive(PartialEq)]
struct FileStamp {
    length: u64,
    modified: SystemTime,
}

impl FileStamp {
    fn of(file: &Path) -> Option<Self> {
        let metadata = file.metadata().ok()?;
        Some(Self {
            length: metadata.len(),
            modified: metadata.modified().ok()?,
        })
    }
}

impl WatchedFiles {
    fn snapshot(&self) -> Snapshot {
        // With the headers and other side files that there are by now.
        let files = files_behind(&self.images);

        Snapshot {
            config: self.config.as_deref().map(Source::read),
            images: files.iter().map(|file| FileStamp::of(file)).collect(),
        }
    }

    /// Each file's folder, and that of what it links to.
    fn folders(&self) -> BTreeSet<PathBuf> {
        let mut folders = BTreeSet::new();
        for file in self.config.iter().chain(&self.images) {
            let names = [std::path::absolute(file), file.canonicalize()];
            for name in names.into_iter().flatten() {
                folders.extend(name.parent().map(Path::to_owned));
            }
        }
        folders
    }
}

/// Turns the system's events in some folders into [`Message::Look`].
struct FolderEvents {
    system: RecommendedWatcher,
    folders: BTreeSet<PathBuf>,
}

impl FolderEvents {
    fn new(messages: Sender<Message>) -> Option<Self> {
        let on_event = move |event: notify::Result<notify::Event>| {
            // Reading the file is an event too, and must not start another look.
            if !event.is_ok_and(|event| event.kind.is_access()) {
                _ = messages.send(Message::Look);
            }
        };

        Some(Self {
            system: notify::recommended_watcher(on_event).ok()?,
            folders: BTreeSet::new(),
        })
    }

    /// A folder that cannot be watched is tried again the next time.
    fn watch(&mut self, mut wanted: BTreeSet<PathBuf>) {
        for folder in self.folders.difference(&wanted) {
            _ = self.system.unwatch(folder);
        }

        let mode = RecursiveMode::NonRecursive;
        wanted.retain(|folder| {
            self.folders.contains(folder) || self.system.watch(folder, mode).is_ok()
        });
        self.folders = wanted;
    }
}
