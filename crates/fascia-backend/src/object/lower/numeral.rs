//! The numbers in a text that the panel's `printf` is sure to print as the host does.

use fascia_display::{Field, Number};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};
use fascia_wire::unitfts::digits;

const MOST_NUMERALS: usize = 6;
const LONGEST_TEXT: usize = 100;
const MOST_DECIMALS: usize = 5;
const WIDEST: usize = 16;
/// The panel works in 32-bit floats, which hold six decimal figures with room to spare.
pub const LARGEST_UNITS: u32 = 999_999;
/// The figures of a longer number that go in a register. Those before them are literal text.
const TAIL_FIGURES: usize = 5;
/// The signs that stand between the figures of a number in some language.
const SEPARATORS: [char; 5] = [',', '.', '\'', ' ', '\u{a0}'];
/// A number with separators is worked out in whole numbers, which floats too hold up to here.
const LARGEST_SPLIT: i32 = 9_999_999;

/// A number as it stands in a text.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Numeral {
    /// Its bytes in the text.
    pub start: u8,
    pub end: u8,
    /// The index of the field that it comes from.
    pub field: u8,
    /// All its figures as a whole number.
    pub units: i32,
    /// It has a width only where padding shows.
    pub notation: Notation,
}

/// How a number is written.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Notation {
    pub plus: bool,
    pub zeros: bool,
    pub width: u8,
    pub decimals: u8,
    /// Zeros at the end of its decimals are left out, and then a bare point.
    pub trimmed: bool,
    /// What follows its first figures if it has a decimal comma or group signs: each sign in
    /// Latin-1, and the count of figures after it. The panel prints each run as a whole number.
    runs: [(u8, u8); 3],
}

impl Notation {
    pub fn runs(&self) -> &[(u8, u8)] {
        let count = self
            .runs
            .iter()
            .take_while(|(_, figures)| *figures > 0)
            .count();
        &self.runs[..count]
    }

    pub fn has_runs_of(&self, other: &Self) -> bool {
        self.runs == other.runs
    }
}

impl Numeral {
    /// Those in the `fields` of `text`, or none if a format could not hold them all.
    pub fn all_in(text: &str, fields: &[Field]) -> Box<[Self]> {
        if text.len() > LONGEST_TEXT {
            return Box::default();
        }
        let mut numerals: Vec<Self> = Vec::with_capacity(fields.len());
        for (index, field) in (0..u8::MAX).zip(fields) {
            let done = numerals.last().map_or(0, |last| last.end.into());
            if let Some(numeral) = Self::of(text, field).filter(|_| field.range.start >= done) {
                numerals.push(Self {
                    field: index,
                    ..numeral.shifted(field.range.start)
                });
            }
        }
        if numerals.len() > MOST_NUMERALS {
            numerals.clear();
        }
        numerals.into()
    }

    /// A field mostly brings its number. Only text from the state, a time, a very long number or
    /// one with the signs of a language has to be read.
    fn of(text: &str, field: &Field) -> Option<Self> {
        let mut written = text.get(field.range.clone())?;
        while let Some(rest) = written.strip_suffix(' ') {
            written = rest;
        }
        if let Some(numeral) = (field.number).and_then(|number| Self::plain(number, written.len()))
        {
            debug_assert_eq!(
                Self::read(written),
                Some(numeral),
                "the number of `{written}`"
            );
            return Some(numeral);
        }
        if !(linked(Feature::Desktop) || linked(Feature::Locale) || linked(Feature::Dates)) {
            return None;
        }
        Self::read(written)
            .or_else(|| Self::read_split(written))
            .or_else(|| Self::read_tail(written))
    }

    /// A number whose text has this `length`.
    fn plain(number: Number, length: usize) -> Option<Self> {
        let (size, decimals) = (number.units.unsigned_abs(), usize::from(number.decimals));
        let figures = digits(size.min(LARGEST_UNITS) as i32).max(decimals + 1);
        let natural = usize::from(number.plus || number.units < 0) + figures + decimals.min(1);
        let is_padded = length > natural;
        let fits = size <= LARGEST_UNITS && decimals <= MOST_DECIMALS && length <= WIDEST;
        (fits && length == natural.max(number.width.into())).then_some(Self {
            start: 0,
            end: length as u8,
            field: 0,
            units: number.units,
            notation: Notation {
                plus: number.plus && number.units >= 0,
                zeros: number.zeros && is_padded,
                width: if is_padded { number.width } else { 0 },
                decimals: number.decimals,
                ..Notation::default()
            },
        })
    }

    fn shifted(self, by: usize) -> Self {
        Self {
            start: self.start + by as u8,
            end: self.end + by as u8,
            ..self
        }
    }

    /// A number in plain notation.
    fn read(written: &str) -> Option<Self> {
        let signed = written.trim_start_matches(' ');
        let unsigned = signed.strip_prefix(['+', '-']).unwrap_or(signed);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let (size, is_negative) = (
            append(append(0, whole)?, fraction)?,
            signed.starts_with('-'),
        );
        let zeros = whole.len() > 1 && whole.starts_with('0');
        // A whole number has no negative zero.
        let is_odd = whole.is_empty() || unsigned.ends_with('.') || is_negative && size == 0;
        let number = Number {
            units: if is_negative { -size } else { size },
            decimals: fraction.len() as u8,
            width: written.len() as u8,
            zeros,
            plus: signed.starts_with('+'),
        };
        let has_two_paddings = zeros && signed.len() < written.len();
        Self::plain(number, written.len()).filter(|_| !is_odd && !has_two_paddings)
    }

    /// A number with a decimal comma or group signs. A minus is literal text, as the first run may be 0.
    fn read_split(written: &str) -> Option<Self> {
        let size = written
            .trim_start_matches(' ')
            .strip_prefix('-')
            .unwrap_or(written);
        let is_figure = |c: char| c.is_ascii_digit();
        let mut rest = size
            .trim_start_matches([' ', '+'])
            .trim_start_matches(is_figure);
        let mut numeral = Self::read(&size[..size.len() - rest.len()])?;
        for run in &mut numeral.notation.runs {
            let Some(sign) = rest.chars().next().filter(|c| SEPARATORS.contains(c)) else {
                break;
            };
            let after = &rest[sign.len_utf8()..];
            rest = after.trim_start_matches(is_figure);
            let figures = &after[..after.len() - rest.len()];
            numeral.units = append(numeral.units, figures)
                .filter(|_| (1..=MOST_DECIMALS).contains(&figures.len()))?;
            *run = (sign as u8, figures.len() as u8);
        }
        numeral.end = size.len() as u8;
        let is_split = rest.is_empty() && !matches!(numeral.notation.runs(), [] | [(b'.', _)]);
        is_split.then(|| numeral.shifted(written.len() - size.len()))
    }

    /// The last figures of a long number, or the seconds of a time.
    fn read_tail(written: &str) -> Option<Self> {
        let bytes = written.as_bytes();
        let marks = bytes.iter().filter(|byte| b":.".contains(byte)).count();
        let mut figures = (0..bytes.len())
            .rev()
            .filter(|&at| bytes[at].is_ascii_digit());
        let start = match bytes.iter().rposition(|&byte| byte == b':') {
            Some(colon) if marks > 1 => colon + 1,
            Some(_) => return None,
            None => figures.nth(TAIL_FIGURES - 1)?,
        };
        let (head, tail) = written.split_at(start);
        let mut head = head.trim_start_matches([' ', '+', '-']).bytes();
        let is_numeric = head.all(|c| c.is_ascii_digit() || c == b':') && !tail.starts_with(' ');
        let mut numeral = Self::read(tail).filter(|_| is_numeric)?;
        (numeral.notation.zeros, numeral.notation.width) = (true, numeral.end);
        Some(numeral.shifted(start))
    }
}

/// `units` followed by `figures`, if these are only figures and the result is not too large.
fn append(units: i32, figures: &str) -> Option<i32> {
    figures.bytes().try_fold(units, |units, figure| {
        let next = units * 10 + char::from(figure).to_digit(10)? as i32;
        (next <= LARGEST_SPLIT).then_some(next)
    })
}
