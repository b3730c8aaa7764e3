//! Places in files whose text is at hand.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use super::{Span, SpanKind};

/// A decoded file. Two are equal if they are the same reading of it.
#[derive(Clone)]
pub(crate) struct SourceFile(Arc<SourceText>);

struct SourceText {
    name: PathBuf,
    /// The folder that the paths in it start from.
    folder: PathBuf,
    text: String,
    line_starts: OnceLock<Vec<usize>>,
}

impl Span {
    /// The start of a file whose text is not at hand.
    #[doc(hidden)]
    pub fn of_file(path: &Path) -> Self {
        SourceFile::new(path, String::new()).span(0..0)
    }

    /// The file.
    pub fn file(&self) -> &Path {
        match &self.0 {
            SpanKind::Text { source, .. } => &source.0.name,
            SpanKind::Rust(location) => Path::new(location.file()),
            SpanKind::Compiled(at) => Path::new(at.file),
        }
    }

    /// The line of the file that it starts on. Rust code has none.
    pub fn source_line(&self) -> Option<&str> {
        match &self.0 {
            SpanKind::Text { source, start, .. } if !source.text().is_empty() => {
                Some(&source.text()[source.line_of(*start as usize).1])
            }
            _ => None,
        }
    }

    /// Its bytes in the text that `decode` makes of the file. Rust code has none.
    #[doc(hidden)]
    pub fn range(&self) -> Option<Range<usize>> {
        match &self.0 {
            SpanKind::Text { start, end, .. } => Some(*start as usize..*end as usize),
            _ => None,
        }
    }

    /// Its first line in three parts: before it, itself, and after it.
    pub(crate) fn excerpt(&self) -> Option<[&str; 3]> {
        let SpanKind::Text { source, start, end } = &self.0 else {
            return None;
        };
        let (text, start) = (source.text(), *start as usize);
        let line = source.line_of(start).1;
        let end = line.end.min(*end as usize);
        (!text.is_empty()).then(|| {
            [
                &text[line.start..start],
                &text[start..end],
                &text[end..line.end],
            ]
        })
    }

    /// The folder that a path written here starts from.
    pub(crate) fn folder(&self) -> &Path {
        match &self.0 {
            SpanKind::Text { source, .. } => &source.0.folder,
            _ => Path::new(""),
        }
    }

    /// The place of `range` within `content`, the string that is written here. Where escapes make
    /// the two differ, it is the whole string.
    pub(crate) fn within(&self, content: &str, range: Range<usize>) -> Self {
        if let SpanKind::Text { source, start, end } = &self.0 {
            let written = &source.text()[*start as usize..*end as usize];
            if let Some(quote) = written.find('"')
                && let Some(head) = content.get(..range.end)
                && written[quote + 1..].starts_with(head)
            {
                let offset = *start as usize + quote + 1;
                return source.span(offset + range.start..offset + range.end);
            }
        }
        self.clone()
    }

    /// Whether it is digits that come straight after other digits and a comma.
    pub(crate) fn follows_decimal_comma(&self) -> bool {
        matches!(&self.0, SpanKind::Text { source, start: start @ 1.., .. }
            if crate::suggest::is_decimal_comma(source.text(), *start as usize - 1))
    }

    /// Sorts as the files read.
    pub(crate) fn position(&self) -> (&Path, u32) {
        match &self.0 {
            SpanKind::Text { start, .. } => (self.file(), *start),
            _ => (self.file(), self.line() as u32),
        }
    }
}

impl SourceFile {
    pub(crate) fn new(path: &Path, text: String) -> Self {
        Self::named(path, path.parent().unwrap_or(path), text)
    }

    /// Text that is no file of its own.
    pub(crate) fn named(name: &Path, folder: &Path, text: String) -> Self {
        Self(Arc::new(SourceText {
            name: name.into(),
            folder: folder.into(),
            text,
            line_starts: OnceLock::new(),
        }))
    }

    pub(crate) fn text(&self) -> &str {
        &self.0.text
    }

    pub(crate) fn span(&self, range: Range<usize>) -> Span {
        let start = self.text().floor_char_boundary(range.start);
        let end = self.text().ceil_char_boundary(range.end.max(start));
        Span(SpanKind::Text {
            source: self.clone(),
            start: start as u32,
            end: end as u32,
        })
    }

    /// The number and the bytes of the line that holds `offset`.
    pub(super) fn line_of(&self, offset: usize) -> (usize, Range<usize>) {
        let starts = self.0.line_starts.get_or_init(|| {
            let breaks = self.text().match_indices('\n').map(|(at, _)| at + 1);
            core::iter::once(0).chain(breaks).collect()
        });
        let number = starts.partition_point(|start| *start <= offset);
        let end = starts
            .get(number)
            .map_or(self.text().len(), |next| next - 1);
        (number, starts[number - 1]..end)
    }
}

impl PartialEq for SourceFile {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for SourceFile {}

impl core::hash::Hash for SourceFile {
    fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
        Arc::as_ptr(&self.0).hash(state);
    }
}
