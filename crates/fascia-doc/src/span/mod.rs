//! Places in files.

#[cfg(feature = "std")]
mod source;

use core::fmt;
use core::panic::Location;

#[cfg(feature = "std")]
pub(crate) use self::source::SourceFile;
use crate::compiled::{BoxedOnPc, boxed_on_pc, pack};

/// Where something was written: a stretch of a file, or a call in Rust code. Cheap to clone.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Span(SpanKind);

#[derive(Clone, PartialEq, Eq, Hash)]
enum SpanKind {
    #[cfg(feature = "std")]
    Text {
        source: SourceFile,
        start: u32,
        end: u32,
    },
    Rust(&'static Location<'static>),
    /// What a compiled layout keeps of either.
    Compiled(BoxedOnPc<FilePosition>),
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct FilePosition {
    file: &'static str,
    line: u32,
    column: u16,
}

impl Span {
    /// The place of the Rust code that calls this, through any `#[track_caller]` functions.
    #[track_caller]
    #[doc(hidden)]
    pub fn caller() -> Self {
        Self(SpanKind::Rust(Location::caller()))
    }

    /// The line, from 1.
    pub fn line(&self) -> usize {
        match &self.0 {
            #[cfg(feature = "std")]
            SpanKind::Text { source, start, .. } => source.line_of(*start as usize).0,
            SpanKind::Rust(location) => location.line() as usize,
            SpanKind::Compiled(at) => at.line as usize,
        }
    }

    /// The column, in characters from 1.
    pub fn column(&self) -> usize {
        match &self.0 {
            #[cfg(feature = "std")]
            SpanKind::Text { .. } => {
                self.excerpt()
                    .map_or(0, |[before, ..]| before.chars().count())
                    + 1
            }
            SpanKind::Rust(location) => location.column() as usize,
            SpanKind::Compiled(at) => usize::from(at.column),
        }
    }

    #[cfg(not(feature = "std"))]
    pub(crate) fn excerpt(&self) -> Option<[&str; 3]> {
        None
    }
}

/// `file:line:column`.
impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            #[cfg(feature = "std")]
            SpanKind::Text { .. } => write!(f, "{}", self.file().display())?,
            SpanKind::Rust(location) => f.write_str(location.file())?,
            SpanKind::Compiled(at) => f.write_str(at.file)?,
        }
        write!(f, ":{}:{}", self.line(), self.column())
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

pack! {
    for Span {
        |reader| Some(Self(SpanKind::Compiled(boxed_on_pc(FilePosition {
            file: reader.text()?,
            line: u32::unpack(reader)?,
            column: u32::unpack(reader)?.try_into().unwrap_or(u16::MAX),
        })))),
        |span, writer| {
            writer.text(&span.file().to_string_lossy());
            (span.line() as u32, span.column() as u32).pack(writer);
        },
    }
}
