//! Reading the files of a document.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;

use super::Loader;
use crate::span::SourceFile;
use crate::syntax::{self, Syntax};
use crate::{Asset, Diagnostic, Span, decode, files, limits, suggest};

impl Loader<'_> {
    /// The syntax of the file at `path`, which is named at `span`.
    pub(super) fn read_syntax(&mut self, path: &Path, span: &Span) -> Option<Syntax> {
        let bytes = self.read_bytes(path, span, limits::TEXT_FILE_BYTES)?;
        match decode(&bytes) {
            Ok(text) => self.parse(&SourceFile::new(path, text)),
            Err(error) => {
                let span = match error {
                    crate::DecodeError::Damaged {
                        encoding: "UTF-8", ..
                    } => {
                        let text = String::from_utf8_lossy(&bytes).replace('\r', "");
                        let at = text.find('\u{FFFD}').unwrap_or(0);
                        SourceFile::new(path, text).span(at..at + 1)
                    }
                    _ => Span::of_file(path),
                };
                self.report
                    .error(&span, error.to_string(), "save the file as UTF-8")
            }
        }
    }

    pub(super) fn parse(&mut self, source: &SourceFile) -> Option<Syntax> {
        syntax::read(source)
            .map_err(|error| self.report.add(error))
            .ok()
    }

    /// Reads the picture or font that `name` means at `span`.
    pub(super) fn read_asset(&mut self, name: &str, span: &Span) {
        let path = files::resolve(span.folder(), name);
        if !self.document.source.assets.contains_key(&path)
            && let Some(bytes) = self.read_bytes(&path, span, limits::FILE_BYTES)
        {
            self.document.source.assets.insert(
                path.clone(),
                Asset {
                    path,
                    bytes,
                    span: span.clone(),
                },
            );
        }
    }

    fn read_bytes(&mut self, path: &Path, span: &Span, limit: usize) -> Option<Arc<[u8]>> {
        if self.read.len() >= limits::FILES || self.bytes_read > limits::ALL_FILES_BYTES {
            let message = format!(
                "the layout reads more than {} files or {} MB",
                limits::FILES,
                limits::ALL_FILES_BYTES >> 20
            );
            return self
                .report
                .error(span, message, "use fewer or smaller files");
        }
        self.read.insert(path.into());
        let found = self.files.read(path).or_else(|error| {
            // Text is composed when it is decoded, but a file's name on disk may not be.
            let decomposed = PathBuf::from(path.to_string_lossy().nfd().collect::<String>());
            let bytes = self.files.read(&decomposed).map_err(|_| error)?;
            self.read.insert(decomposed);
            Ok(bytes)
        });
        match found.and_then(|bytes| {
            if bytes.len() > limit {
                Err(files::too_large(limit))
            } else {
                Ok(bytes)
            }
        }) {
            Ok(bytes) => {
                self.bytes_read += bytes.len();
                Some(bytes)
            }
            Err(error) => self.report.fail(self.unreadable(path, span, &error)),
        }
    }

    fn unreadable(&self, path: &Path, span: &Span, error: &io::Error) -> Diagnostic {
        if error.kind() != io::ErrorKind::NotFound {
            return Diagnostic::error(span, format!("cannot read `{}`: {error}", path.display()));
        }
        let mut names = self.files.names_in(path.parent().unwrap_or(path));
        names.retain(|name| Path::new(name).extension() == path.extension());
        let help = match suggest::nearest(
            &path.file_name().unwrap_or_default().to_string_lossy(),
            &names,
        ) {
            Some(name) => format!("did you mean `{name}`?"),
            None if span.source_line().is_none() => {
                "a relative path starts from the current folder".into()
            }
            None => "a path starts from the folder of the file that names it".into(),
        };
        Diagnostic::error(span, format!("there is no file `{}`", path.display())).with_help(help)
    }

    /// Runs `read` with `path` noted as open, unless it already is or too many are.
    pub(super) fn inside<T>(
        &mut self,
        path: &Path,
        span: &Span,
        verb: &str,
        read: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        if let Some(first) = self.open.iter().position(|open| open == path) {
            let chain = self.open[first..]
                .iter()
                .map(PathBuf::as_path)
                .chain([path]);
            let chain: Vec<_> = chain.map(|path| path.display().to_string()).collect();
            let message = format!("`{}` {verb} itself", path.display());
            return self.report.error(
                span,
                message,
                format!("break the cycle {}", chain.join(" -> ")),
            );
        }
        if self.open.len() == limits::FILE_DEPTH {
            let message = format!("files are nested more than {} deep", limits::FILE_DEPTH);
            return self
                .report
                .error(span, message, "name the files from fewer levels");
        }
        self.open.push(path.into());
        let found = read(self);
        self.open.pop();
        found
    }
}
