//! Breaking a text into lines, and shortening it. Neither splits a number.

use core::ops::Range;

use fascia_graphics::unicode;
use fascia_portable::prelude::*;

/// A text is cut off after this many lines, which is more than any panel shows.
pub(crate) const MOST_LINES: usize = 200;

/// A line is cut off after this many characters, which is more than any panel shows across.
pub(super) const LONGEST_LINE: usize = 240;
const SOFT_HYPHEN: char = '\u{ad}';

/// One line: bytes of the text, and what follows them.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct TextLine {
    pub range: Range<usize>,
    /// An ellipsis.
    pub cut: bool,
    /// A hyphen, as it ends at a soft one.
    pub hyphenated: bool,
}

impl TextLine {
    pub fn whole(range: Range<usize>) -> Self {
        Self {
            range,
            cut: false,
            hyphenated: false,
        }
    }
}

/// How a text meets the edges of its box.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Overflow {
    pub wrap: bool,
    pub ellipsis: bool,
    pub lines: usize,
}

impl Overflow {
    /// Lines end only at a newline.
    pub const FREE: Self = Self {
        wrap: false,
        ellipsis: false,
        lines: MOST_LINES,
    };
    /// One line that may be cut short.
    pub const SINGLE: Self = Self {
        wrap: false,
        ellipsis: true,
        lines: 1,
    };
}

/// Breaks `text` at newlines and, as `fit` allows, to make it no wider than `room`.
/// `mark` is the width of the ellipsis.
pub(crate) fn break_lines(
    text: &str,
    fit: Overflow,
    room: i32,
    mark: i32,
    width: &dyn Fn(&str) -> i32,
) -> Vec<TextLine> {
    let mut lines = Vec::new();
    let mut start = 0;
    loop {
        let end = text[start..].find('\n').map_or(text.len(), |at| start + at);
        let paragraph = &text[start..end];
        // More than fills a line has no say in where it ends.
        let head = first_characters(paragraph, LONGEST_LINE + 64);
        let last = lines.len() + 1 >= fit.lines;
        let fits = !fit.wrap && !fit.ellipsis
            || room == i32::MAX
            || head == paragraph && width(paragraph) <= room;
        let hides_more = last && end < text.len();
        let mut line = TextLine::whole(start..end);
        let mut next = end + 1;
        if !fits && fit.wrap && !(last && fit.ellipsis) {
            let length = wrap_point(head, room, width);
            let rest = paragraph[length..].trim_start_matches(' ');
            if !rest.is_empty() {
                next = end - rest.len();
            }
            line.range.end = start + paragraph[..length].trim_end_matches(' ').len();
            line.hyphenated = paragraph[..length].ends_with(SOFT_HYPHEN) && !rest.is_empty();
        } else if fit.ellipsis && (hides_more || !fits) {
            let room = room.saturating_sub(mark);
            let length = last_fitting(&unicode::cut_points(head), head, |text| width(text) <= room);
            line.range.end = start + paragraph[..length.unwrap_or(0)].trim_end().len();
            line.cut = true;
        }
        lines.push(line);
        start = next;
        if last || start > text.len() {
            return lines;
        }
    }
}

/// At the last place that Unicode allows and that fits. Inside a word only if the line holds no
/// other, and never inside a number, which overflows instead.
fn wrap_point(paragraph: &str, room: i32, width: &dyn Fn(&str) -> i32) -> usize {
    let fits = |text: &str| match text.ends_with(SOFT_HYPHEN) {
        true => width(&format!("{text}-")) <= room,
        false => width(text.trim_end_matches(' ')) <= room,
    };
    let mut breaks = unicode::line_breaks(paragraph);
    breaks.retain(|&at| !paragraph[..at].trim_start().is_empty());
    last_fitting(&breaks, paragraph, fits).unwrap_or_else(|| {
        let cuts = unicode::cut_points(paragraph);
        let cut = last_fitting(&cuts, paragraph, fits).or(cuts.first().copied());
        cut.unwrap_or(paragraph.len())
    })
}

/// The last of `ends` up to which `text` is short enough for a line, and `fits`.
fn last_fitting(ends: &[usize], text: &str, fits: impl Fn(&str) -> bool) -> Option<usize> {
    let most = first_characters(text, LONGEST_LINE).len();
    let count = ends.partition_point(|&end| end <= most && fits(&text[..end]));
    ends[..count].last().copied()
}

pub(super) fn first_characters(text: &str, count: usize) -> &str {
    text.char_indices()
        .nth(count)
        .map_or(text, |(at, _)| &text[..at])
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(text: &str, (wrap, ellipsis, lines): (bool, bool, usize), room: i32, expected: &str) {
        let fit = Overflow {
            wrap,
            ellipsis,
            lines,
        };
        let shown: Vec<String> =
            break_lines(text, fit, room, 1, &|text| text.chars().count() as i32)
                .into_iter()
                .map(|line| {
                    let mark = if line.cut {
                        "…"
                    } else if line.hyphenated {
                        "-"
                    } else {
                        ""
                    };
                    format!("{}{mark}", text[line.range].replace(SOFT_HYPHEN, ""))
                })
                .collect();
        assert_eq!(shown.join("|"), expected);
    }

    #[test]
    fn breaks_at_newlines() {
        check("a\n\nlong", (false, false, 9), 2, "a||long");
        check("", (true, true, 9), 0, "");
    }

    #[test]
    fn wraps_at_spaces_and_hyphens_then_anywhere() {
        check("one two three", (true, false, 9), 7, "one two|three");
        check("set-up done  ", (true, false, 9), 5, "set-|up|done");
        check("größer", (true, false, 9), 4, "größ|er");
        check("abc", (true, false, 9), 0, "a|b|c");
    }

    #[test]
    fn wraps_by_the_rules_of_unicode() {
        let wrap = (true, false, 9);
        check("now 214\u{a0}kWh", wrap, 8, "now|214\u{a0}kWh");
        check("Tem\u{ad}pe\u{ad}ra\u{ad}tur", wrap, 9, "Tempe-|ratur");
        check("ab\u{200b}cdef", wrap, 5, "ab\u{200b}|cdef");
        check("温度正常。请稍候", wrap, 4, "温度正|常。请稍|候");
        check("ae\u{301}\u{302}b", wrap, 2, "a|e\u{301}\u{302}|b");
    }

    #[test]
    fn a_number_is_never_split_or_cut() {
        check("at a -18.5 C", (true, false, 9), 6, "at a|-18.5|C");
        check("x 1,234,567.8 y", (true, false, 9), 4, "x|1,234,567.8|y");
        check("is 1.5e-10", (true, false, 9), 8, "is|1.5e-10");
        for room in 6..10 {
            check("Used -21.5", (false, true, 1), room, "Used…");
        }
        check("123456", (false, true, 1), 5, "…");
        check("12 345 kWh", (false, true, 1), 8, "12 345…");
        check("12 345 kWh", (false, true, 1), 5, "…");
    }

    #[test]
    fn ends_in_an_ellipsis() {
        check("one two", (false, true, 9), 5, "one…");
        check("one two", (false, true, 9), 7, "one two");
        check("one two three four", (true, true, 2), 8, "one two|three f…");
        check("a\nb", (false, true, 1), 8, "a…");
    }
}
