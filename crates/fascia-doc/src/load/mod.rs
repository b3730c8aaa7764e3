//! From syntax to a checked [`Document`].
//!
//! 1. `layout` reads the root file and its includes, and takes their sections in turn: state, declarations,
//!    keys, themes, translations.
//! 2. `node` builds each screen. It expands components in place (`component`), and has `property` and
//!    `action` check each value against the schema.
//! 3. `names` decides what each name in an expression stands for.
//!
//! A mistake goes to `report` and loading goes on, so that one run finds them all.

mod action;
mod component;
mod control;
mod declared;
mod input;
mod layout;
mod metrics;
mod names;
mod node;
mod place;
mod property;
mod reader;
mod report;
mod script;
mod table;
mod theme;
mod translation;
pub mod vocabulary;

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use indexmap::{IndexMap, IndexSet};

use self::report::Reporter;
use crate::span::SourceFile;
use crate::syntax::Syntax;
use crate::theme::Theme;
use crate::{Diagnostic, Diagnostics, Disk, Document, Files, Look, Span, limits};

/// Where a layout starts from.
#[derive(Debug, Clone)]
pub(crate) enum Root {
    /// A file, and where it is named.
    File(PathBuf, Span),
    Text(String, Span),
    Built(Syntax),
}

/// What one load knows so far.
struct Loader<'a> {
    files: &'a dyn Files,
    report: Reporter,
    document: Document,
    /// Every file that was read or tried.
    read: IndexSet<PathBuf>,
    bytes_read: usize,
    /// The includes or themes that are being read, the innermost last.
    open: Vec<PathBuf>,
    theme_files: HashMap<PathBuf, Option<Theme>>,
    /// The colours, sizes and classes that may be named. Their values mean nothing.
    theme_names: Look,
    /// A file could not be read, so its names would be reported as unknown in error.
    lacks_theme: bool,
    lacks_translation: bool,
    /// The loops round the node that is being read, the innermost last.
    loops: Vec<names::Local>,
    screens: IndexSet<String>,
    translations: IndexMap<String, translation::Texts>,
    /// Roughly the bytes that the properties take so far.
    weight: usize,
}

impl Document {
    /// Loads a layout and all that it names from disk.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Diagnostics> {
        Self::load_from(&Disk, path)
    }

    /// Loads a layout and all that it names from `files`.
    pub fn load_from(files: &dyn Files, path: impl AsRef<Path>) -> Result<Self, Diagnostics> {
        let path = path.as_ref();
        load(files, vec![Root::File(path.into(), Span::of_file(path))])
    }

    /// Loads a layout from its text. The paths in it start from the current folder.
    pub fn parse(text: &str) -> Result<Self, Diagnostics> {
        Self::parse_from(&Disk, text)
    }

    /// Loads a layout from its text, and all that it names from `files`.
    pub fn parse_from(files: &dyn Files, text: &str) -> Result<Self, Diagnostics> {
        load(
            files,
            vec![Root::Text(
                text.into(),
                Span::of_file(Path::new("<layout>")),
            )],
        )
    }
}

/// Loads `roots` as one layout. Where two name a theme, a language or a start, the later wins.
pub(crate) fn load(files: &dyn Files, roots: Vec<Root>) -> Result<Document, Diagnostics> {
    let mut loader = Loader::new(files);
    loader.layout(roots);
    if loader.report.has_errors() {
        return Err(loader.report.finish().into());
    }
    let mut document = loader.document;
    document.source.warnings = loader.report.finish();
    document.source.files = loader.read.into_iter().collect();
    for places in [
        &mut document.persistent,
        &mut document.secrets,
        &mut document.figures,
    ] {
        places.sort();
        places.dedup();
    }
    document.keyboards.sort();
    // Built in one go, the map's nodes are full, which halves its size.
    document.state = std::mem::take(&mut document.state).into_iter().collect();
    Ok(document)
}

pub(crate) fn too_deep(span: &Span) -> Diagnostic {
    Diagnostic::error(span, "this is nested too deeply").with_help(format!(
        "nodes may be nested {} deep, and a `Use` counts as one",
        limits::NODE_DEPTH
    ))
}

/// Text that a program holds, as the source of a file called `name`.
pub(crate) fn inline_source(text: &str, name: &Path) -> SourceFile {
    SourceFile::named(name, Path::new(""), crate::decode::tidy(text))
}

impl<'a> Loader<'a> {
    fn new(files: &'a dyn Files) -> Self {
        Self {
            files,
            report: Reporter::default(),
            document: Document::default(),
            read: IndexSet::new(),
            bytes_read: 0,
            open: Vec::new(),
            theme_files: HashMap::new(),
            theme_names: Look::default(),
            lacks_theme: false,
            lacks_translation: false,
            loops: Vec::new(),
            screens: IndexSet::new(),
            translations: IndexMap::new(),
            weight: 0,
        }
    }
}
