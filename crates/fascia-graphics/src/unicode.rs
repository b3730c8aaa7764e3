//! Unicode's rules for text: where a line may break or be cut, and in which order it shows.
//!
//! One rule is added to them. A number stays in one piece, with its sign.

use std::ops::Range;

use unicode_bidi::{Direction, Level, ParagraphBidiInfo};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;
use unicode_script::{Script, UnicodeScript};
use unicode_segmentation::UnicodeSegmentation;

/// A longer row of figures is a code, which may be split like a word.
const LONGEST_NUMBER: usize = 32;

/// The characters of `text`, with accents joined to their letters (NFC).
pub fn composed(text: &str) -> impl Iterator<Item = char> {
    text.nfc()
}

/// The plain characters that `character` is made of, without accents.
pub fn decomposed(character: char) -> String {
    let parts = std::iter::once(character).nfkd();
    parts.filter(|&part| !is_combining_mark(part)).collect()
}

/// Whether a character only steers breaking, joining or direction, and has no glyph.
pub fn is_invisible(character: char) -> bool {
    matches!(
        character,
        '\u{ad}'
            | '\u{34f}'
            | '\u{61c}'
            | '\u{180b}'..='\u{180f}'
            | '\u{200b}'..='\u{200f}'
            | '\u{202a}'..='\u{202e}'
            | '\u{2060}'..='\u{206f}'
            | '\u{fe00}'..='\u{fe0f}'
            | '\u{feff}'
            | '\u{e0000}'..='\u{e0fff}'
    )
}

/// What a reader takes for single characters, each with its first byte.
pub fn graphemes(text: &str) -> impl DoubleEndedIterator<Item = (usize, &str)> {
    text.grapheme_indices(true)
}

/// `text` as words of one script, and single figures, signs and spaces, each with its first byte.
pub fn words(text: &str) -> Vec<(usize, &str)> {
    let mut words: Vec<(usize, &str)> = Vec::new();
    let mut open: Option<Script> = None;
    for (at, grapheme) in graphemes(text) {
        let letter = grapheme.chars().next().filter(|c| c.is_alphabetic());
        let script = letter.map(|letter| letter.script());
        match (open.zip(script), words.last_mut()) {
            (Some((before, script)), Some((start, word)))
                if script == before || script == Script::Common && before != Script::Latin =>
            {
                *word = &text[*start..at + grapheme.len()];
            }
            _ => {
                words.push((at, grapheme));
                open = script;
            }
        }
    }
    words
}

/// The bytes at which a new line may start (UAX #14), in order. The end of `text` is the last.
pub fn line_breaks(text: &str) -> Vec<usize> {
    let breaks = unicode_linebreak::linebreaks(text).map(|(at, _)| at);
    outside_numbers(text, breaks)
}

/// The bytes before which `text` can be cut, in order: after a grapheme, and not inside a number.
pub fn cut_points(text: &str) -> Vec<usize> {
    let ends = graphemes(text).map(|(at, grapheme)| at + grapheme.len());
    outside_numbers(text, ends)
}

/// Whether the first letter of `text` is of a script that runs from the right.
pub fn is_right_to_left(text: &str) -> bool {
    !text.is_ascii() && unicode_bidi::get_base_direction_full(text) == Direction::Rtl
}

/// The stretches of one line from left to right (UAX #9), each with whether it runs from the
/// right. `right_to_left` is the direction of the whole text.
pub fn visual_runs(line: &str, right_to_left: bool) -> Vec<(Range<usize>, bool)> {
    if line.is_empty() || !right_to_left && line.chars().all(|c| c < '\u{590}') {
        return vec![(0..line.len(), false)];
    }
    // Unicode would put a sign to the right of its figures, so numbers count as figures throughout.
    let mut plain = line.to_owned();
    for number in numbers(line) {
        if line[number.clone()].contains(|c: char| c.is_ascii_digit()) {
            plain.replace_range(number.clone(), &"0".repeat(number.len()));
        }
    }
    let level = if right_to_left {
        Level::rtl()
    } else {
        Level::ltr()
    };
    let (levels, runs) = ParagraphBidiInfo::new(&plain, Some(level)).visual_runs(0..plain.len());
    let directed = |run: Range<usize>| (run.clone(), levels[run.start].is_rtl());
    runs.into_iter().map(directed).collect()
}

fn outside_numbers(text: &str, places: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut numbers = numbers(text).into_iter().peekable();
    let is_outside = |&at: &usize| {
        while numbers.next_if(|number| number.end <= at).is_some() {}
        numbers.peek().is_none_or(|number| at <= number.start)
    };
    places.filter(is_outside).collect()
}

/// The numbers in `text`, such as `-18.5`, `1,234`, `1 234`, `12:30`, `.5` and `2e-3`, in order.
fn numbers(text: &str) -> Vec<Range<usize>> {
    let characters: Vec<(usize, char)> = text.char_indices().collect();
    let at = |index: usize| characters.get(index).map_or(' ', |&(_, c)| c);
    let byte = |index: usize| characters.get(index).map_or(text.len(), |&(at, _)| at);
    let is_sign = |index: usize| matches!(at(index), '-' | '+' | '−' | '–' | '±');
    let is_figure = |index: usize| at(index).is_numeric();
    let (mut found, mut end) = (Vec::new(), 0);
    while let Some(first) = (end..characters.len()).find(|&index| is_figure(index)) {
        // What follows a word or another number is a full stop or a hyphen.
        let opens = |index: usize| {
            let before = at(index.wrapping_sub(1));
            !(before.is_numeric() || before.is_lowercase() || before.is_uppercase())
        };
        let mut start = first;
        start -= usize::from(start > end && at(start - 1) == '.' && opens(start - 1));
        start -= usize::from(start > end && is_sign(start - 1) && opens(start - 1));
        end = first + 1;
        loop {
            end += match at(end) {
                _ if is_figure(end) => 1,
                '.' | ',' | ':' | '\'' | '’' | '\u{a0}' | '\u{2009}' | '\u{202f}' | '٫' | '٬'
                | 'e' | 'E'
                    if is_figure(end + 1) =>
                {
                    2
                }
                ' ' if (1..=3).all(|n| is_figure(end + n))
                    && !is_figure(end + 4)
                    && !(1..=4).all(|n| is_figure(end.wrapping_sub(n))) =>
                {
                    4
                }
                'e' | 'E' if is_sign(end + 1) && is_figure(end + 2) => 3,
                _ => break,
            };
        }
        if end - start <= LONGEST_NUMBER {
            found.push(byte(start)..byte(end));
        }
    }
    found
}
