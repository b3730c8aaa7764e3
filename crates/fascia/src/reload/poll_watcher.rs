//! Noticing the saves that the system does not report: on a network share or in a container's
//! mount, or when a folder far above the files is replaced.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

/// The time between two rounds.
const INTERVAL: Duration = Duration::from_secs(1);

pub(super) struct PollWatcher {
    files: Vec<(PathBuf, Stamp)>,
    last_round: Instant,
}

/// A file's length and time of change, if it exists.
type Stamp = Option<(u64, Option<SystemTime>)>;

impl PollWatcher {
    pub fn new(files: &[&Path]) -> Self {
        Self {
            files: Vec::from_iter(files.iter().map(|path| (path.into(), stamp(path)))),
            last_round: Instant::now(),
        }
    }

    /// Makes a round if one is due, and tells whether a file is not as at the start.
    pub fn finds_change(&mut self) -> bool {
        if self.last_round.elapsed() < INTERVAL {
            return false;
        }
        self.last_round = Instant::now();
        self.files.iter().any(|(path, old)| stamp(path) != *old)
    }
}

fn stamp(path: &Path) -> Stamp {
    let metadata = path.metadata().ok()?;
    Some((metadata.len(), metadata.modified().ok()))
}
