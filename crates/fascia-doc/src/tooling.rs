//! What an editor needs of the language: its words, and its text as the loader sees it.

use std::path::{Path, PathBuf};

pub use crate::decode::{FileEncoding, decode_verbatim, tidy};
pub use crate::load::vocabulary::*;
pub use crate::schema::Holds;
use crate::span::SourceFile;
pub use crate::syntax::Tokens;
use crate::{Diagnostic, expr, files, syntax};

/// Whether the loader can parse `text`, which is the [tidy] text of the file at `path`.
pub fn check_syntax(path: &Path, text: &str) -> Result<(), Diagnostic> {
    syntax::read(&SourceFile::new(path, text.into())).map(drop)
}

/// The file that `written` names, in a file of `folder`.
pub fn resolve(folder: &Path, written: &str) -> PathBuf {
    files::resolve(folder, written)
}

/// `path` as the loader spells it, so that one file has one path.
pub fn normalize(path: &Path) -> PathBuf {
    files::normalize(path)
}

/// Whether an expression can use `text` as a name.
pub fn is_name(text: &str) -> bool {
    expr::is_name(text)
}
