//! Unicode's rules for text: where a line may break or be cut, and in which order it shows.
//!
//! One rule is added to them. A number stays in one piece, with its sign.
//!
//! Firmware links the tables only with [`Feature::Unicode`]. Without it, `plain` has the rules.

mod plain;

use core::ops::Range;

use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};
use unicode_bidi::{Direction, Level, ParagraphBidiInfo};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;
use unicode_script::{Script, UnicodeScript};
use unicode_segmentation::UnicodeSegmentation;

pub use plain::is_plain;

/// A longer row of figures is a code, which may be split like a word.
const LONGEST_NUMBER: usize = 32;

/// The characters of `text`, with accents joined to their letters (NFC).
pub fn composed(text: &str) -> String {
    match linked(Feature::Unicode) {
        true => text.nfc().collect(),
        false => text.into(),
    }
}

/// The plain characters that `character` is made of, without accents.
pub fn decomposed(character: char) -> String {
    if !linked(Feature::Unicode) {
        return plain::bare(character).unwrap_or(character).into();
    }
    let parts = core::iter::once(character).nfkd();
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
pub fn graphemes(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut end = 0;
    core::iter::from_fn(move || {
        let (at, grapheme) = (end, first_grapheme(&text[end..])?);
        end += grapheme.len();
        Some((at, grapheme))
    })
}

/// Whether a character is a letter or a figure.
pub fn is_alphanumeric(character: char) -> bool {
    script(character).is_some() || is_numeric(character)
}

/// The parts of a line that are shaped and drawn each by itself: a figure, a space, or a run of
/// other characters. So a changing number leaves the rest of its line alone, and a figure or a
/// word is the same picture wherever it stands.
pub fn pieces(mut text: &str) -> impl Iterator<Item = &str> {
    core::iter::from_fn(move || {
        let is_apart = |part: &str| part.starts_with(|c| is_numeric(c) || c.is_whitespace());
        let mut graphemes = graphemes(text);
        let is_alone = is_apart(graphemes.next()?.1);
        let next = graphemes.find(|(_, grapheme)| is_alone || is_apart(grapheme));
        let (piece, rest) = text.split_at(next.map_or(text.len(), |(at, _)| at));
        text = rest;
        Some(piece)
    })
}

/// `text` as words of one script, and single figures, signs and spaces, each with its first byte.
pub fn words(text: &str) -> Vec<(usize, &str)> {
    let mut words: Vec<(usize, &str)> = Vec::new();
    let mut open: Option<Script> = None;
    for (at, grapheme) in graphemes(text) {
        let script = grapheme.chars().next().and_then(script);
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
    if !linked(Feature::Unicode) {
        return outside_numbers(text, plain::line_breaks(text));
    }
    let breaks = unicode_linebreak::linebreaks(text).map(|(at, _)| at);
    outside_numbers(text, breaks.collect())
}

/// The bytes before which `text` can be cut, in order: after a grapheme, and not inside a number.
pub fn cut_points(text: &str) -> Vec<usize> {
    let ends = graphemes(text).map(|(at, grapheme)| at + grapheme.len());
    outside_numbers(text, ends.collect())
}

/// Whether the first letter of `text` is of a script that runs from the right.
pub fn is_right_to_left(text: &str) -> bool {
    linked(Feature::Unicode)
        && !text.is_ascii()
        && unicode_bidi::get_base_direction_full(text) == Direction::Rtl
}

/// The stretches of one line from left to right (UAX #9), each with whether it runs from the
/// right. `right_to_left` is the direction of the whole text.
pub fn visual_runs(line: &str, right_to_left: bool) -> Vec<(Range<usize>, bool)> {
    if !linked(Feature::Unicode)
        || line.is_empty()
        || !right_to_left && line.chars().all(|c| c < '\u{590}')
    {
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

fn first_grapheme(text: &str) -> Option<&str> {
    let (first, rest) = text.split_at(text.chars().next()?.len_utf8());
    let is_whole = |next: char| next.is_ascii() && first.is_ascii() && first != "\r";
    match linked(Feature::Unicode) && !rest.is_empty() && !rest.starts_with(is_whole) {
        true => text.graphemes(true).next(),
        false => Some(first),
    }
}

/// The script of a letter.
fn script(character: char) -> Option<Script> {
    match linked(Feature::Unicode) {
        true => character.is_alphabetic().then(|| character.script()),
        false => plain::script(character),
    }
}

fn is_numeric(character: char) -> bool {
    match linked(Feature::Unicode) {
        true => character.is_numeric(),
        false => plain::is_numeric(character),
    }
}

fn has_case(character: char) -> bool {
    match linked(Feature::Unicode) {
        true => character.is_lowercase() || character.is_uppercase(),
        false => plain::script(character).is_some(),
    }
}

fn outside_numbers(text: &str, mut places: Vec<usize>) -> Vec<usize> {
    let mut numbers = numbers(text).into_iter().peekable();
    let is_outside = |&at: &usize| {
        while numbers.next_if(|number| number.end <= at).is_some() {}
        numbers.peek().is_none_or(|number| at <= number.start)
    };
    places.retain(is_outside);
    places
}

/// The numbers in `text`, such as `-18.5`, `1,234`, `1 234`, `12:30`, `.5` and `2e-3`, in order.
fn numbers(text: &str) -> Vec<Range<usize>> {
    let characters: Vec<(usize, char)> = text.char_indices().collect();
    let at = |index: usize| characters.get(index).map_or(' ', |&(_, c)| c);
    let byte = |index: usize| characters.get(index).map_or(text.len(), |&(at, _)| at);
    let is_sign = |index: usize| matches!(at(index), '-' | '+' | '−' | '–' | '±');
    let is_figure = |index: usize| is_numeric(at(index));
    let (mut found, mut end) = (Vec::new(), 0);
    while let Some(first) = (end..characters.len()).find(|&index| is_figure(index)) {
        // What follows a word or another number is a full stop or a hyphen.
        let opens = |index: usize| {
            let before = at(index.wrapping_sub(1));
            !(is_numeric(before) || has_case(before))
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
