//! A file's text, and the way between offsets and the editor's positions.

use std::ops::Range;

use fascia_doc::tooling::tidy;
use lsp_types::{Position, TextEdit};
use unicode_segmentation::UnicodeSegmentation;

/// Offsets count bytes of the text as the loader sees it: without a byte-order mark, with `\n` and
/// with composed accents. Positions count UTF-16 units of the text as it is written.
pub struct Buffer {
    pub written: String,
    pub tidy: String,
    written_lines: Vec<Range<usize>>,
    tidy_lines: Vec<Range<usize>>,
}

impl Buffer {
    pub fn new(written: String) -> Self {
        let tidy = tidy(&written);
        Self {
            written_lines: lines(&written),
            tidy_lines: lines(&tidy),
            written,
            tidy,
        }
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.tidy_lines.partition_point(|line| line.start <= offset) - 1;
        let (mut at, mut column) = (self.tidy_lines[line].start, 0);
        for (bytes, units) in self.steps(line) {
            if at + bytes > offset {
                break;
            }
            (at, column) = (at + bytes, column + units);
        }
        Position::new(line as u32, column as u32)
    }

    /// A position beyond the end of its line, or of the text, stands for that end.
    pub fn offset(&self, position: Position) -> usize {
        let Some(line) = self.tidy_lines.get(position.line as usize) else {
            return self.tidy.len();
        };
        let (mut at, mut column) = (line.start, 0);
        for (bytes, units) in self.steps(position.line as usize) {
            if column + units > position.character as usize {
                break;
            }
            (at, column) = (at + bytes, column + units);
        }
        self.tidy.floor_char_boundary(at.min(line.end))
    }

    pub fn range(&self, bytes: &Range<usize>) -> lsp_types::Range {
        lsp_types::Range::new(self.position(bytes.start), self.position(bytes.end))
    }

    pub fn bytes(&self, range: lsp_types::Range) -> Range<usize> {
        let start = self.offset(range.start);
        start..self.offset(range.end).max(start)
    }

    /// The edit that makes it `new`, from the first line that differs to the last.
    pub fn edit_to(&self, new: &Self) -> Option<TextEdit> {
        let (old, new) = (self.whole_lines(), new.whole_lines());
        let head = old
            .iter()
            .zip(&new)
            .take_while(|(old, new)| old == new)
            .count();
        let (removed, added) = (&old[head..], &new[head..]);
        let pairs = removed.iter().rev().zip(added.iter().rev());
        let tail = pairs.take_while(|(old, new)| old == new).count();
        let end = match tail {
            0 => Position::new(
                old.len() as u32 - 1,
                removed.last()?.encode_utf16().count() as u32,
            ),
            _ => Position::new((old.len() - tail) as u32, 0),
        };
        let range = lsp_types::Range::new(Position::new(head as u32, 0), end);
        Some(TextEdit::new(range, added[..added.len() - tail].concat()))
    }

    /// Each line as it is written, with its line end.
    fn whole_lines(&self) -> Vec<&str> {
        let starts = self.written_lines.iter().map(|line| line.start);
        let ends = starts.clone().skip(1).chain([self.written.len()]);
        starts
            .zip(ends)
            .map(|(start, end)| &self.written[start..end])
            .collect()
    }

    /// The pieces of a line, each as its bytes when tidy and its UTF-16 units as written.
    fn steps(&self, line: usize) -> Box<dyn Iterator<Item = (usize, usize)> + '_> {
        let written = &self.written[self.written_lines[line].clone()];
        if written == &self.tidy[self.tidy_lines[line].clone()] {
            return Box::new(written.chars().map(|c| (c.len_utf8(), c.len_utf16())));
        }
        let step = |piece: &str| (tidy(piece).len(), piece.encode_utf16().count());
        Box::new(written.graphemes(true).map(step))
    }
}

/// The bytes of each line, without its `\n`, `\r\n` or `\r`.
fn lines(text: &str) -> Vec<Range<usize>> {
    let (mut lines, mut start) = (Vec::new(), 0);
    for (at, byte) in text.bytes().enumerate() {
        if matches!(byte, b'\n' | b'\r') {
            if byte == b'\r' || !text[..at].ends_with('\r') {
                lines.push(start..at);
            }
            start = at + 1;
        }
    }
    lines.push(start..text.len());
    lines
}
