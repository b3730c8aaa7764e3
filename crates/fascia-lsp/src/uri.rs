//! Between `file:` URIs and paths.

use std::path::{Path, PathBuf};

use fascia_doc::tooling::normalize;
use lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b':')
    .remove(b'.')
    .remove(b'-')
    .remove(b'_')
    .remove(b'~');

pub fn to_path(uri: &Uri) -> Option<PathBuf> {
    let text = percent_decode_str(uri.as_str().strip_prefix("file:")?);
    let text = text.decode_utf8().ok()?;
    let local = (text.strip_prefix("//localhost").or(text.strip_prefix("//")))
        .filter(|rest| rest.starts_with('/'));
    let path = local.unwrap_or(&text);
    let path = match path.as_bytes() {
        [b'/', drive, b':', ..] if cfg!(windows) => {
            format!("{}{}", char::from(drive.to_ascii_uppercase()), &path[2..])
        }
        _ => path.into(),
    };
    Some(normalize(Path::new(&path)))
}

pub fn from_path(path: &Path) -> Option<Uri> {
    let path = path.to_str()?.replace(std::path::MAIN_SEPARATOR, "/");
    let start = match path.as_bytes() {
        [b'/', b'/', ..] => "file:",
        [b'/', ..] => "file://",
        _ => "file:///",
    };
    let uri = format!("{start}{}", utf8_percent_encode(&path, ESCAPED));
    uri.parse().ok()
}
