//! Noticing that a config or one of its images has changed.
//!
//! It watches folders, not files, because editors replace a file when they save it. An event is only a hint to look:
//! what counts is that the contents differ. It also looks twice a second unprompted, for network drives, which send no
//! events, and for folders that were removed and made again.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::{Duration, SystemTime};

use hypso_config::{Config, Diagnostic, Source};
use notify::{RecursiveMode, Watcher as _};

const POLL: Duration = Duration::from_millis(500);
/// Lets the rest of a burst of events arrive.
const BURST: Duration = Duration::from_millis(5);
/// How long what looks broken must stay so. A file that is half written is not yet a mistake.
const SETTLE: Duration = Duration::from_millis(120);

/// Called from other threads when there is something new to show.
pub(crate) type Wake = Arc<dyn Fn() + Send + Sync>;

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Files {
    pub config: Option<PathBuf>,
    pub images: Vec<PathBuf>,
}

enum Message {
    Look,
    Watch(Files),
    Stop,
}

pub(crate) struct Watcher {
    messages: Sender<Message>,
    files: Files,
    changed: Arc<[AtomicBool; 2]>,
}

#[derive(Default, PartialEq)]
struct Snapshot {
    config: Option<Result<Source, Diagnostic>>,
    images: Vec<Option<(u64, SystemTime)>>,
}

impl Watcher {
    pub(crate) fn new(wake: Wake) -> Self {
        let (messages, inbox) = channel();
        let changed = Arc::new([AtomicBool::new(false), AtomicBool::new(false)]);
        let (hints, flags) = (messages.clone(), changed.clone());
        std::thread::spawn(move || {
            run(&inbox, hints, |changes| {
                flags
                    .iter()
                    .zip(changes)
                    .for_each(|(flag, changed)| _ = flag.fetch_or(changed, Ordering::Relaxed));
                wake();
            });
        });
        Self {
            messages,
            files: Files::default(),
            changed,
        }
    }

    pub(crate) fn watch(&mut self, files: Files) {
        if files != self.files {
            self.files = files.clone();
            _ = self.messages.send(Message::Watch(files));
        }
    }

    /// Whether the config, and whether an image, may have changed since this was last asked.
    pub(crate) fn take_changes(&self) -> [bool; 2] {
        self.changed
            .each_ref()
            .map(|flag| flag.swap(false, Ordering::Relaxed))
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        _ = self.messages.send(Message::Stop);
    }
}

impl Files {
    fn snapshot(&self) -> Snapshot {
        let stamp = |image: &PathBuf| {
            image
                .metadata()
                .and_then(|file| Ok((file.len(), file.modified()?)))
                .ok()
        };
        Snapshot {
            config: self.config.as_deref().map(Source::read),
            images: self.images.iter().map(stamp).collect(),
        }
    }

    /// Each file's folder, and that of what it links to.
    fn folders(&self) -> BTreeSet<PathBuf> {
        let both = |file: &PathBuf| [std::path::absolute(file), file.canonicalize()];
        self.config
            .iter()
            .chain(&self.images)
            .flat_map(both)
            .filter_map(|file| file.ok()?.parent().map(Path::to_owned))
            .collect()
    }
}

fn run(inbox: &Receiver<Message>, hints: Sender<Message>, report: impl Fn([bool; 2])) {
    // Reading the file is an event too, and must not start another look.
    let hint = move |event: notify::Result<notify::Event>| {
        if !event.is_ok_and(|event| event.kind.is_access()) {
            _ = hints.send(Message::Look);
        }
    };
    let mut events = notify::recommended_watcher(hint).ok();
    let (mut files, mut folders, mut last) = (
        Files::default(),
        BTreeSet::<PathBuf>::new(),
        Snapshot::default(),
    );
    loop {
        let first = inbox.recv_timeout(POLL);
        std::thread::sleep(BURST);
        for message in first.into_iter().chain(inbox.try_iter()) {
            match message {
                Message::Look => {}
                Message::Watch(new) => files = new,
                Message::Stop => return,
            }
        }
        if let Some(events) = &mut events {
            let wanted = files.folders();
            folders
                .difference(&wanted)
                .for_each(|folder| _ = events.unwatch(folder));
            let watched = |folder: &PathBuf| {
                folders.contains(folder)
                    || events.watch(folder, RecursiveMode::NonRecursive).is_ok()
            };
            folders = wanted.into_iter().filter(watched).collect();
        }

        let now = files.snapshot();
        let changes = [now.config != last.config, now.images != last.images];
        let is_broken = || {
            now.config
                .clone()
                .is_some_and(|source| source.and_then(Config::parse).is_err())
        };
        if changes[1] || (changes[0] && is_broken()) {
            // A config is whole as soon as it parses, which ends the wait early.
            let steps = SETTLE.as_millis() / BURST.as_millis();
            if (0..steps)
                .inspect(|_| std::thread::sleep(BURST))
                .any(|_| files.snapshot() != now)
            {
                continue;
            }
        }
        if changes != [false; 2] {
            last = now;
            report(changes);
        }
    }
}
