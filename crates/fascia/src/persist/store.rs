//! Where the saved state is kept.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// A place for an app's saved state, such as a file, an EEPROM or a row of a database.
pub trait Store: Send {
    /// What was saved last, or `None` if nothing has been.
    fn load(&mut self) -> io::Result<Option<Vec<u8>>>;

    /// Replaces what was saved. If the power fails meanwhile, the old content or the new must
    /// be there afterwards, whole.
    fn save(&mut self, content: &[u8]) -> io::Result<()>;

    /// Keeps the content, which is damaged, where the next save does not replace it, and says
    /// where that is. A store that has no room for it may drop it, and say so.
    fn set_aside(&mut self) -> io::Result<String>;

    /// What messages call it.
    fn name(&self) -> String {
        "the store".into()
    }
}

/// A file, which each save replaces in one step.
#[derive(Debug, Clone)]
pub struct FileStore {
    path: PathBuf,
}

impl FileStore {
    /// The file at `path`. It is made at the first save, and so is its folder.
    pub fn new(path: impl AsRef<Path>) -> Self {
        let path = path.as_ref();
        // A link stays a link, and a later change of the current folder does not move the file.
        let path =
            (fs::canonicalize(path).or_else(|_| std::path::absolute(path))).unwrap_or(path.into());
        Self { path }
    }

    fn beside(&self, ending: &str) -> PathBuf {
        self.path.with_added_extension(ending)
    }
}

impl Store for FileStore {
    fn load(&mut self) -> io::Result<Option<Vec<u8>>> {
        match fs::read(&self.path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
            found => found.map(Some),
        }
    }

    fn save(&mut self, content: &[u8]) -> io::Result<()> {
        let (folder, draft) = (self.path.parent().unwrap_or(&self.path), self.beside("new"));
        fs::create_dir_all(folder)?;
        let mut file = File::create(&draft)?;
        if let Ok(old) = fs::metadata(&self.path) {
            file.set_permissions(old.permissions())?;
        }
        file.write_all(content)?;
        file.sync_all()?;
        drop(file);
        fs::rename(&draft, &self.path)?;
        // This makes the new name outlast a power cut. Not every system can do it to a folder.
        let _ = File::open(folder).and_then(|folder| folder.sync_all());
        Ok(())
    }

    fn set_aside(&mut self) -> io::Result<String> {
        let numbered = (2..).map(|number| self.beside(&format!("damaged{number}")));
        let mut names = std::iter::once(self.beside("damaged")).chain(numbered);
        let free = names.find(|name| !name.exists()).unwrap_or_default();
        fs::rename(&self.path, &free)?;
        Ok(free.display().to_string())
    }

    fn name(&self) -> String {
        self.path.display().to_string()
    }
}
