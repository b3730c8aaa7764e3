//! Loading a layout.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use fascia_doc::{Disk, Document, Files, MemoryFiles};
use fascia_runtime::internal::hardware_warnings;

use crate::ui::Ui;
use crate::{Diagnostic, Diagnostics, Result, Settings};

/// A checked layout with all that it pulls in: includes, themes, translations, pictures, fonts.
///
/// It is cheap to clone, and one layout can serve many apps.
#[derive(Debug, Clone)]
pub struct Layout {
    pub(crate) document: Arc<Document>,
    pub(crate) origin: Origin,
    /// The typed interface that the program was built with, which a saved file must keep.
    pub(crate) interface: Option<&'static str>,
}

/// What a layout was made from, to make it again.
#[derive(Debug, Clone)]
pub(crate) enum Origin {
    File(PathBuf),
    Text(Arc<str>),
    Built(Arc<Ui>),
    Embedded(Arc<Self>, Arc<MemoryFiles>),
}

impl Layout {
    /// Loads a RON file. The paths in it start from its folder.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        Self::make(Origin::File(path.as_ref().into()))
    }

    /// As [`load`](Self::load), with `files` in place of the disk.
    #[doc(hidden)]
    pub fn load_from(files: &dyn Files, path: impl AsRef<Path>) -> Result<Self, Diagnostics> {
        Self::read(Origin::File(path.as_ref().into()), files)
    }

    /// Loads RON text. The paths in it start from the current folder.
    pub fn parse(text: &str) -> Result<Self> {
        Self::make(Origin::Text(text.into()))
    }

    /// Checks a layout that was written with the [`ui`](crate::ui) builder.
    pub fn build(ui: Ui) -> Result<Self> {
        Self::make(Origin::Built(ui.into()))
    }

    /// Loads the RON file `path` and all that it names from `files`, which are pairs of path and
    /// content, and never from disk. [`embed!`](crate::embed) makes the pairs.
    pub fn embedded(path: impl AsRef<Path>, files: &[(&str, &[u8])]) -> Result<Self> {
        Self::make(Origin::File(path.as_ref().into()).within(files))
    }

    /// As [`build`](Self::build), but the files that it names come from `files`.
    pub fn build_embedded(ui: Ui, files: &[(&str, &[u8])]) -> Result<Self> {
        Self::make(Origin::Built(ui.into()).within(files))
    }

    /// What goes wrong or degrades on one panel, on any screen: content that overflows, missing
    /// glyphs and translations, controls without touch, pictures that do not decode, and inputs
    /// and actions that need hardware which it lacks.
    pub fn check(&self, settings: impl Into<Settings>) -> Diagnostics {
        let settings = settings.into();
        let setup = settings.setup();
        let target = setup.target();
        let mut found = fascia_scene::check(&self.document, target.clone());
        found.extend(hardware_warnings(&self.document, &target));
        if let (Err(error), Some((_, root))) =
            (setup.check_rotation(), self.document.screens().next())
        {
            found.push(Diagnostic::error(&root.span, error.to_string()));
        }
        found.extend(settings.metrics_mismatch());
        found.sort_by_cached_key(Diagnostic::rank);
        found.dedup();
        found.into()
    }

    fn make(origin: Origin) -> Result<Self> {
        Ok(Self::read(origin, &Disk)?)
    }

    fn read(origin: Origin, files: &dyn Files) -> Result<Self, Diagnostics> {
        Ok(Self {
            document: origin.read(files)?.into(),
            origin,
            interface: None,
        })
    }
}

impl Origin {
    /// Makes the document, with `disk` for the files that are not embedded.
    pub fn read(&self, disk: &dyn Files) -> Result<Document, Diagnostics> {
        match self {
            Self::File(path) => Document::load_from(disk, path),
            Self::Text(text) => Document::parse_from(disk, text),
            Self::Built(ui) => ui.build_from(disk),
            Self::Embedded(origin, files) => origin.read(&**files),
        }
    }

    fn within(self, files: &[(&str, &[u8])]) -> Self {
        let add = |files: MemoryFiles, (path, bytes): &(&str, &[u8])| files.with(path, bytes);
        Self::Embedded(
            self.into(),
            files.iter().fold(MemoryFiles::new(), add).into(),
        )
    }
}

/// Puts files into the binary, for [`Layout::embedded`]. Paths start from the folder of your
/// `Cargo.toml`.
///
/// ```text
/// let files = fascia::embed!["ui/main.ron", "ui/logo.png", "ui/lang/de.ron"];
/// let layout = Layout::embedded("ui/main.ron", files)?;
/// ```
#[macro_export]
macro_rules! embed {
    ($($path:literal),* $(,)?) => {
        &[$((
            $path,
            ::core::include_bytes!(::core::concat!(::core::env!("CARGO_MANIFEST_DIR"), "/", $path)) as &[u8],
        )),*]
    };
}
