//! Where a document's files come from.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use crate::limits;

/// A source of files.
pub trait Files {
    /// The bytes of one file.
    fn read(&self, path: &Path) -> io::Result<Arc<[u8]>>;

    /// The names of the files in a folder, to suggest one for a name that is missing.
    fn names_in(&self, _folder: &Path) -> Vec<String> {
        Vec::new()
    }
}

/// The file system.
#[derive(Debug, Clone, Copy, Default)]
pub struct Disk;

/// Files held in memory, such as those embedded in a program.
#[derive(Debug, Clone, Default)]
pub struct MemoryFiles {
    files: BTreeMap<PathBuf, Arc<[u8]>>,
}

impl Files for Disk {
    fn read(&self, path: &Path) -> io::Result<Arc<[u8]>> {
        // Opening a pipe or a device could wait for ever.
        let metadata = fs::metadata(path)?;
        if !metadata.is_file() {
            return Err(io::Error::other("it is not a plain file"));
        }
        if metadata.len() > limits::FILE_BYTES as u64 {
            return Err(too_large(limits::FILE_BYTES));
        }
        let mut bytes = Vec::new();
        File::open(path)?
            .take(limits::FILE_BYTES as u64 + 1)
            .read_to_end(&mut bytes)?;
        Ok(bytes.into())
    }

    fn names_in(&self, folder: &Path) -> Vec<String> {
        let entries = fs::read_dir(Path::new(".").join(folder))
            .into_iter()
            .flatten()
            .flatten();
        let mut names: Vec<_> = entries
            .filter_map(|entry| entry.file_name().into_string().ok())
            .collect();
        names.sort();
        names
    }
}

impl MemoryFiles {
    /// No files.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds or replaces a file.
    #[must_use]
    pub fn with(mut self, path: impl AsRef<Path>, bytes: impl AsRef<[u8]>) -> Self {
        self.files
            .insert(normalize(path.as_ref()), bytes.as_ref().into());
        self
    }
}

impl Files for MemoryFiles {
    fn read(&self, path: &Path) -> io::Result<Arc<[u8]>> {
        self.files
            .get(&normalize(path))
            .cloned()
            .ok_or_else(|| io::ErrorKind::NotFound.into())
    }

    fn names_in(&self, folder: &Path) -> Vec<String> {
        let folder = normalize(folder);
        let inside = self
            .files
            .keys()
            .filter(|path| path.parent() == Some(&folder));
        inside
            .filter_map(|path| Some(path.file_name()?.to_str()?.to_owned()))
            .collect()
    }
}

pub(crate) fn too_large(limit: usize) -> io::Error {
    io::Error::other(format!("it is larger than the limit of {} MB", limit >> 20))
}

/// The file that `written` names, in a file of `folder`. Either slash separates its parts.
pub fn resolve(folder: &Path, written: &str) -> PathBuf {
    // A single backslash before some letters was read as an escape, as in "lang\nl.ron".
    let escapes = [
        ("\\", "/"),
        ("\n", "/n"),
        ("\r", "/r"),
        ("\t", "/t"),
        ("\0", "/0"),
    ];
    let path = escapes.iter().fold(written.to_owned(), |path, (from, to)| {
        path.replace(from, to)
    });
    normalize(&folder.join(path))
}

/// `path` without `.` and without `..` after a name, so that one file has one path.
pub fn normalize(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if normal.file_name().is_some() => drop(normal.pop()),
            _ => normal.push(part),
        }
    }
    normal
}
