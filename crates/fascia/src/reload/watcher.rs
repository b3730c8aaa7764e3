//! Noticing that a file may have been saved.
//!
//! Editors save by renaming, and a branch switch replaces whole folders, so it is the folders
//! that are watched, and they are looked up anew after every change.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use notify::{RecommendedWatcher, RecursiveMode, Watcher as _};

use super::poll_watcher::PollWatcher;
use super::symlinks::link_chain;
use crate::handle::Mailbox;
use crate::{Error, Result, lock};

/// How long the files must rest, so that a save in several writes is read once it is whole.
const REST: Duration = Duration::from_millis(15);
/// The longest delay, for files that never rest.
const PATIENCE: Duration = Duration::from_millis(250);

pub(super) struct Watcher {
    watcher: RecommendedWatcher,
    folders: BTreeSet<PathBuf>,
    alarm: Arc<Mutex<Alarm>>,
    poll_watcher: PollWatcher,
}

#[derive(Default)]
struct Alarm {
    /// The entries that matter.
    entries: BTreeSet<PathBuf>,
    /// The first and the latest change that were not yet looked at.
    changes: Option<(Instant, Instant)>,
}

impl Watcher {
    pub fn new(mailbox: Arc<Mailbox>) -> Result<Self> {
        let alarm = Arc::<Mutex<Alarm>>::default();
        let shared = alarm.clone();
        let on_event = move |event: notify::Result<notify::Event>| {
            let mut alarm = lock(&shared);
            // After an error events may be lost, so the files are looked at.
            if event.map_or(true, |event| alarm.is_concerned(&event)) {
                alarm.ring();
                mailbox.nudge();
            }
        };
        let watcher = notify::recommended_watcher(on_event).map_err(failure)?;
        Ok(Self {
            watcher,
            folders: BTreeSet::new(),
            alarm,
            poll_watcher: PollWatcher::new(&[]),
        })
    }

    /// Watches these files, which need not exist, and no others.
    pub fn watch<'a>(&mut self, files: impl Iterator<Item = &'a Path>) -> Result<()> {
        let files = Vec::from_iter(files);
        self.poll_watcher = PollWatcher::new(&files);
        let entries: BTreeSet<PathBuf> = files.into_iter().flat_map(link_chain).collect();
        let folders = entries.iter().filter_map(|entry| entry.parent());
        let folders: BTreeSet<PathBuf> = folders.map(Path::to_path_buf).collect();
        lock(&self.alarm).entries = entries;
        for folder in std::mem::replace(&mut self.folders, folders) {
            // A folder that was deleted is no longer watched.
            let _ = self.watcher.unwatch(&folder);
        }
        let mut result = Ok(());
        for folder in &self.folders {
            match self.watcher.watch(folder, RecursiveMode::NonRecursive) {
                Ok(()) => {}
                Err(_) if !folder.is_dir() => self.ring(),
                Err(error) => result = Err(failure(error)),
            }
        }
        result
    }

    /// Acts as if a file had changed.
    pub fn ring(&self) {
        lock(&self.alarm).ring();
    }

    /// How long until the files should be looked at, if one may have changed.
    pub fn wait_time(&self) -> Option<Duration> {
        lock(&self.alarm).wait_time()
    }

    /// Whether that time has come. It is then forgotten.
    pub fn take_due(&mut self) -> bool {
        if self.poll_watcher.finds_change() {
            self.ring();
        }
        let mut alarm = lock(&self.alarm);
        alarm.wait_time() == Some(Duration::ZERO) && alarm.changes.take().is_some()
    }
}

impl Alarm {
    /// Reading a file is an event too, and to answer that would reload for ever.
    fn is_concerned(&self, event: &notify::Event) -> bool {
        let leads_to_entry =
            |path: &PathBuf| self.entries.iter().any(|entry| entry.starts_with(path));
        event.need_rescan() || !event.kind.is_access() && event.paths.iter().any(leads_to_entry)
    }

    fn ring(&mut self) {
        let now = Instant::now();
        self.changes = Some((self.changes.map_or(now, |(first, _)| first), now));
    }

    fn wait_time(&self) -> Option<Duration> {
        let (first, latest) = self.changes?;
        Some(
            (latest + REST)
                .min(first + PATIENCE)
                .saturating_duration_since(Instant::now()),
        )
    }
}

fn failure(error: notify::Error) -> Error {
    Error::watch(error.to_string())
}
