//! What an editor needs of the language: its words, and its text as the loader sees it.

use std::path::Path;

pub use crate::decode::{FileEncoding, decode_verbatim, tidy};
pub use crate::expr::is_name;
pub use crate::files::{normalize, resolve};
pub use crate::load::vocabulary::*;
pub use crate::schema::Holds;
use crate::span::SourceFile;
pub use crate::syntax::Tokens;
use crate::{Diagnostic, syntax};

/// Whether the loader can parse `text`, which is the [tidy] text of the file at `path`.
pub fn check_syntax(path: &Path, text: &str) -> Result<(), Diagnostic> {
    syntax::read(&SourceFile::new(path, text.into())).map(drop)
}
