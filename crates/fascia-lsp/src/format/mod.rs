//! The formatter. It changes only white space and last commas, and keeps the author's line breaks.
//!
//! `pieces` settles where lines break and where last commas go, `render` indents, and `wrap` adds
//! breaks to the lines that come out too long.

mod pieces;
mod render;
mod wrap;

use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;
use std::{fs, iter};

use fascia_doc::tooling::{Tokens, check_syntax, decode_verbatim, tidy};
use fascia_doc::{DecodeError, Diagnostic, Disk, Files};

/// Why a file was not formatted.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FormatError {
    /// It is not text.
    #[error(transparent)]
    Decode(#[from] DecodeError),
    /// It is not RON.
    #[error("{}: {}", .0.span, .0.message)]
    Syntax(Box<Diagnostic>),
    /// The result would not say the same, which is a fault of the formatter.
    #[error("formatting would change what the file says")]
    Changed,
}

/// The formatted bytes of the file at `path`, in its own encoding and with its own line ends.
pub fn format_bytes(path: &Path, bytes: &[u8]) -> Result<Vec<u8>, FormatError> {
    let (text, encoding) = decode_verbatim(bytes)?;
    Ok(encoding.encode(&format_text(path, &text)?))
}

/// Where a file has several kinds of line end, the first wins.
pub fn format_text(path: &Path, text: &str) -> Result<String, FormatError> {
    let before = tidy(text);
    check_syntax(path, &before).map_err(|error| FormatError::Syntax(error.into()))?;
    let rest = text.trim_start_matches('\u{FEFF}');
    let (mark, body) = (
        &text[..text.len() - rest.len()],
        rest.trim_end_matches('\x1A'),
    );
    let line_end = match body.find(['\r', '\n']).map(|at| &body.as_bytes()[at..]) {
        Some([b'\r', b'\n', ..]) => "\r\n",
        Some([b'\r', ..]) => "\r",
        _ => "\n",
    };
    let plain = body.replace("\r\n", "\n").replace('\r', "\n");
    let mut pieces = pieces::read(&plain);
    let formatted = loop {
        pieces = pieces::settle(pieces);
        let formatted = render::render(&mut pieces);
        if !wrap::break_long_lines(&mut pieces) {
            break formatted.replace('\n', line_end);
        }
    };
    let formatted = format!("{mark}{formatted}{}", &rest[body.len()..]);
    let after = tidy(&formatted);
    if check_syntax(path, &after).is_err() || !substance(&before).eq(substance(&after)) {
        return Err(FormatError::Changed);
    }
    Ok(formatted)
}

/// The tokens and comments of a text, without its commas.
fn substance(text: &str) -> impl Iterator<Item = &str> {
    let mut tokens = Tokens::new(text, 0);
    iter::from_fn(move || tokens.next_with_comments())
        .map(|range| text[range].trim_end())
        .filter(|token| *token != ",")
}

/// The bytes of a plain file that is within the loader's limits.
pub fn read_file(path: &Path) -> io::Result<Arc<[u8]>> {
    Disk.read(path)
}

/// Gives a file new bytes in one step, so that a failure leaves the old ones. A symbolic link stays
/// one, the file keeps its permissions, and one that is read-only is refused.
pub fn replace_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = path.canonicalize()?;
    let metadata = fs::metadata(&path)?;
    if metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    let mut draft = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(&path))?;
    draft.write_all(bytes)?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root may give a file away, and for anyone else it is usually their own already.
        let _ = fchown(draft.as_file(), Some(metadata.uid()), Some(metadata.gid()));
    }
    draft.as_file().set_permissions(metadata.permissions())?;
    draft.as_file().sync_all()?;
    draft.persist(&path)?;
    Ok(())
}
