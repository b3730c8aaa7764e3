//! The file system in flash. Names ignore case, as on FAT.

use std::collections::BTreeMap;

use crate::unitfts::refusal::{Rejection, Result, argument, limit, missing};

/// The size of the flash.
pub const CAPACITY: usize = 31 << 20;
/// Each file or folder takes a whole number of these.
const BLOCK: usize = 4096;
const MAX_PATH: usize = 255;

/// The files, and the paths and open files that a restart forgets. Paths that are passed in come
/// from [`Flash::resolve`]: they start with a slash, and the root is empty.
#[derive(Debug, Default)]
pub struct Flash {
    entries: BTreeMap<String, FlashEntry>,
    used: usize,
    pub project: String,
    pub folder: String,
    /// The path of the file and the position in it.
    pub writing: Option<(String, usize)>,
    pub reading: Option<(String, usize)>,
    /// The brightness to start with, if one was saved.
    pub saved_backlight: Option<i32>,
    /// Whether the next start leaves out `start.emc`.
    pub skips_start_macro: bool,
}

/// A file or a folder.
#[derive(Debug, Clone, Default)]
pub struct FlashEntry {
    pub name: String,
    pub is_folder: bool,
    pub data: Vec<u8>,
    /// A file cannot grow beyond the size that it was made with.
    pub capacity: usize,
    pub attributes: u8,
    /// The FAT time and date.
    pub stamp: [u16; 2],
}

impl FlashEntry {
    fn blocks(&self) -> usize {
        self.capacity.max(1).next_multiple_of(BLOCK)
    }
}

impl Flash {
    pub fn after_restart(self) -> Self {
        Self {
            project: String::new(),
            folder: String::new(),
            writing: None,
            reading: None,
            ..self
        }
    }

    pub fn free(&self) -> usize {
        CAPACITY - self.used
    }

    /// The whole path for one that may start at the project or at the working folder.
    pub fn resolve(&self, path: &str) -> Result<String> {
        let (base, rest) = match path.strip_prefix("P:") {
            Some(rest) => (self.project.as_str(), rest),
            None if path.starts_with('/') => ("", path),
            None => (self.folder.as_str(), path),
        };
        if let Some(bad) = rest.chars().find(|&c| c < ' ' || "\\:*?\"<>|".contains(c)) {
            return Err(argument(format!("a path cannot contain {bad:?}")));
        }
        let mut whole = base.to_owned();
        for part in rest.split('/') {
            match part {
                "" | "." => {}
                ".." => whole.truncate(whole.rfind('/').unwrap_or(0)),
                _ => whole.extend(["/", part]),
            }
        }
        if whole.len() > MAX_PATH {
            return Err(limit(format!("a path of over {MAX_PATH} characters")));
        }
        Ok(whole)
    }

    pub fn find(&self, path: &str) -> Option<&FlashEntry> {
        self.entries.get(&path.to_lowercase())
    }

    pub fn file(&self, path: &str) -> Result<&FlashEntry> {
        let file = self.find(path).filter(|entry| !entry.is_folder);
        file.ok_or_else(|| absent(path))
    }

    pub fn entry_mut(&mut self, path: &str) -> Result<&mut FlashEntry> {
        let entry = self.entries.get_mut(&path.to_lowercase());
        entry.ok_or_else(|| absent(path))
    }

    pub fn check_folder(&self, path: &str) -> Result {
        let exists = path.is_empty() || self.find(path).is_some_and(|entry| entry.is_folder);
        let found = exists.then_some(());
        found.ok_or_else(|| missing(format!("there is no folder {path}")))
    }

    /// What lies directly in a folder.
    pub fn list(&self, folder: &str) -> impl Iterator<Item = &FlashEntry> {
        let prefix = format!("{}/", folder.to_lowercase());
        self.entries.iter().filter_map(move |(path, entry)| {
            (!path.strip_prefix(&prefix)?.contains('/')).then_some(entry)
        })
    }

    /// Makes a folder and those above it, where they are missing.
    pub fn make_folder(&mut self, path: &str) -> Result {
        if self.check_folder(path).is_ok() {
            return Ok(());
        }
        let folder = FlashEntry {
            is_folder: true,
            attributes: 0x10,
            ..FlashEntry::default()
        };
        self.put(path, folder)
    }

    /// Makes a file, in place of any that has its name.
    pub fn make_file(&mut self, path: &str, data: Vec<u8>, capacity: usize) -> Result {
        let file = FlashEntry {
            data,
            capacity,
            attributes: 0x20,
            ..FlashEntry::default()
        };
        self.put(path, file)
    }

    fn put(&mut self, path: &str, mut entry: FlashEntry) -> Result {
        let (folder, name) = path.rsplit_once('/').ok_or_else(|| absent("/"))?;
        let old = self.find(path).map(|old| (old.is_folder, old.blocks()));
        if old.is_some_and(|(is_folder, _)| is_folder != entry.is_folder) {
            return Err(argument(format!("{path} cannot be a file and a folder")));
        }
        self.make_folder(folder)?;
        let used = self.used - old.map_or(0, |(_, blocks)| blocks) + entry.blocks();
        if used > CAPACITY {
            return Err(limit("the flash is full"));
        }
        // 1 January 1980, as the manual has it for a file without a stamp.
        (entry.name, entry.stamp, self.used) = (name.to_owned(), [0, 0x21], used);
        self.entries.insert(path.to_lowercase(), entry);
        Ok(())
    }

    /// Deletes all that lies below a path and, unless it is kept, the path itself.
    pub fn remove(&mut self, path: &str, keep_itself: bool) {
        let path = path.to_lowercase();
        self.entries.retain(|other, entry| {
            let rest = other.strip_prefix(&path);
            let goes = rest.is_some_and(|r| r.starts_with('/') || r.is_empty() && !keep_itself);
            self.used -= if goes { entry.blocks() } else { 0 };
            !goes
        });
    }

    /// Writes to the open file.
    pub fn write(&mut self, bytes: &[u8]) -> Result {
        let open = self.writing.clone();
        let (path, start) = open.ok_or_else(|| missing("no file is open for writing"))?;
        let (file, end) = (self.entry_mut(&path)?, start + bytes.len());
        if end > file.capacity {
            let size = file.capacity;
            return Err(limit(format!("{path} was made for only {size} bytes")));
        }
        file.data.resize(file.data.len().max(end), 0);
        file.data[start..end].copy_from_slice(bytes);
        self.writing = Some((path, end));
        Ok(())
    }
}

fn absent(path: &str) -> Rejection {
    missing(format!("there is no file {path}"))
}
