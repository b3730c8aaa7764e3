//! Hot reload: showing a layout again whenever one of its files is saved.

mod poll_watcher;
mod symlinks;
mod watcher;

use std::cell::RefCell;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use fascia_doc::{Disk, Files};

use self::watcher::Watcher;
use crate::{App, Event, Result};

impl App {
    /// Shows the layout again whenever it, or any file that it pulls in, is saved. The state and
    /// the screen stay. A file with mistakes is reported on stderr, and the last good screen goes
    /// on running. So is an error that a uniTFTs reports. Embedded files are not watched.
    pub fn hot_reload(&mut self) -> Result<()> {
        self.start_reloader(true)
    }

    /// As [`hot_reload`](Self::hot_reload), but it prints nothing: look for
    /// [`Event::Reloaded`], [`Event::ReloadFailed`] and [`Event::Problem`].
    pub fn watch(&mut self) -> Result<()> {
        self.start_reloader(false)
    }

    fn start_reloader(&mut self, prints: bool) -> Result<()> {
        let watcher = Watcher::new(self.mailbox.clone())?;
        self.runtime.ask_for_errors(true);
        self.reloader = Some(Reloader {
            watcher,
            folder: std::env::current_dir().unwrap_or_default(),
            readings: None,
            prints,
        });
        self.reload()
    }

    pub(crate) fn reload_if_saved(&mut self) {
        let is_due = self
            .reloader
            .as_mut()
            .is_some_and(|reloader| reloader.watcher.take_due());
        if is_due && let Err(error) = self.reload() {
            self.problem(error);
        }
    }

    fn reload(&mut self) -> Result<()> {
        let Some(reloader) = &mut self.reloader else {
            return Ok(());
        };
        // Watch first and read second, so that no save falls between the two.
        let mut watching = Ok(());
        if let Some(readings) = &reloader.readings {
            watching = reloader
                .watcher
                .watch(readings.iter().map(|reading| &*reading.path));
            if readings.iter().all(Reading::is_current) {
                return watching;
            }
        }
        let files = RecordingDisk {
            folder: &reloader.folder,
            readings: RefCell::default(),
        };
        let saved = self.layout.origin.read(&files);
        let readings = files.readings.into_inner();
        watching = watching.and(
            reloader
                .watcher
                .watch(readings.iter().map(|reading| &*reading.path)),
        );
        // A file that is new to the layout may have been saved before it was watched.
        reloader.watcher.ring();
        let is_first = reloader.readings.replace(readings).is_none();
        if !is_first
            || !saved
                .as_ref()
                .is_ok_and(|document| *document == *self.layout.document)
        {
            let event = self.adopt(saved);
            if let (Some(reloader), Event::ReloadFailed { errors, .. }) = (&self.reloader, &event) {
                reloader.print(errors);
            }
            self.events.push_back(event);
        }
        watching
    }
}

/// Knows which files a layout came from, and what they held.
pub(crate) struct Reloader {
    watcher: Watcher,
    /// Where relative paths start. The name outlasts the current folder itself, which a branch
    /// switch may replace.
    folder: PathBuf,
    /// What the last load read, whether it succeeded or not. `None` before the first.
    readings: Option<Vec<Reading>>,
    prints: bool,
}

impl Reloader {
    /// How long until the files should be looked at, if one may have changed.
    pub fn wait_time(&self) -> Option<Duration> {
        self.watcher.wait_time()
    }

    /// Tells the person who is editing, unless the program does that itself.
    pub fn print(&self, message: &dyn std::fmt::Display) {
        if self.prints {
            // A closed stderr must not end the app, as `eprintln!` would.
            let _ = io::Write::write_fmt(&mut io::stderr(), format_args!("{message}\n"));
        }
    }

    /// Starts over, as the app has another layout now.
    pub fn look_soon(&mut self) {
        self.readings = None;
        self.watcher.ring();
    }
}

/// One file as it was read. Comparing content, not times, keeps reads and touches from reloading.
struct Reading {
    path: PathBuf,
    digest: Option<u64>,
}

impl Reading {
    fn is_current(&self) -> bool {
        digest(&Disk.read(&self.path)) == self.digest
    }
}

fn digest(content: &io::Result<Arc<[u8]>>) -> Option<u64> {
    let mut hasher = DefaultHasher::new();
    content.as_ref().ok()?.hash(&mut hasher);
    Some(hasher.finish())
}

/// The disk, noting what is read from it.
struct RecordingDisk<'a> {
    folder: &'a Path,
    readings: RefCell<Vec<Reading>>,
}

impl Files for RecordingDisk<'_> {
    fn read(&self, path: &Path) -> io::Result<Arc<[u8]>> {
        let path = self.folder.join(path);
        let content = Disk.read(&path);
        self.readings.borrow_mut().push(Reading {
            path,
            digest: digest(&content),
        });
        content
    }

    fn names_in(&self, folder: &Path) -> Vec<String> {
        Disk.names_in(&self.folder.join(folder))
    }
}
