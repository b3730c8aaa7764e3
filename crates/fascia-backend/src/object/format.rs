//! Texts as `printf` formats with numbers, where the panel is sure to print the same text.

use core::fmt::Write;

use fascia_display::Field;
use fascia_portable::prelude::*;
use fascia_wire::unitfts::digits;
use fascia_wire::unitfts::register::{Calculation, Decimal, Term};

const MOST_FIELDS: usize = 6;
const LONGEST_TEXT: usize = 100;
const MOST_DECIMALS: usize = 5;
const WIDEST_FIELD: usize = 16;
/// The panel works in 32-bit floats, which hold six decimal figures with room to spare.
const LARGEST_UNITS: i32 = 999_999;
/// The figures of a longer number that go in a register. Those before them are literal text.
const TAIL_FIGURES: usize = 5;
/// Within these limits `%g` has no shorter form with an exponent.
const MOST_TRIMMED_DECIMALS: u8 = 3;
const LARGEST_TRIMMED_WHOLE: i32 = 9_999;

/// The signs that stand between the figures of a number in some language.
const SEPARATORS: [char; 5] = [',', '.', '\'', ' ', '\u{a0}'];
/// A number with separators is worked out in whole numbers, which floats too hold up to here.
const LARGEST_SPLIT: i32 = 9_999_999;

/// Literal text with numbers in between.
#[derive(Debug, Clone, PartialEq)]
pub struct Format {
    /// Each number with the text before it.
    numbers: Vec<(String, Number)>,
    tail: String,
}

/// How one number is written.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Number {
    plus: bool,
    zeros: bool,
    width: usize,
    decimals: u8,
    /// Zeros at the end of its decimals are left out, and then a bare point.
    trimmed: bool,
    /// What follows its first figures if it has a decimal comma or group signs: each sign, and the
    /// count of figures after it. The panel prints each run of figures as a whole number.
    runs: [Option<(char, u8)>; 3],
}

impl Format {
    /// A format for `text` whose numbers are those of its `fields` that hold one, and these fields.
    pub fn infer<'a>(text: &str, fields: &'a [Field]) -> Option<(Self, Vec<&'a Field>)> {
        let (mut numbers, mut used, mut end) = (Vec::new(), Vec::new(), 0);
        for field in fields {
            let written = text.get(field.range.clone())?.trim_end_matches(' ');
            let whole = Number::infer(written).map(|number| (0, number));
            let whole = whole.or_else(|| Number::infer_split(written));
            if let Some((skipped, number)) = whole.or_else(|| Number::infer_tail(written)) {
                let before = text.get(end..field.range.start + skipped)?;
                numbers.push((before.to_owned(), number));
                used.push(field);
                end = field.range.start + written.len();
            }
        }
        let format = Self {
            numbers,
            tail: text[end..].to_owned(),
        };
        let fits = (1..=MOST_FIELDS).contains(&used.len()) && text.len() <= LONGEST_TEXT;
        (fits && format.read(text).is_some()).then_some((format, used))
    }

    /// The same format with up to so many decimals as its one number needs.
    pub fn trimmed(&self, decimals: u8) -> Option<Self> {
        let [
            (
                before,
                old @ Number {
                    width: 0,
                    runs: [None, ..],
                    ..
                },
            ),
        ] = &self.numbers[..]
        else {
            return None;
        };
        let number = Number {
            zeros: false,
            decimals,
            trimmed: true,
            ..*old
        };
        (1..=MOST_TRIMMED_DECIMALS)
            .contains(&decimals)
            .then(|| Self {
                numbers: vec![(before.clone(), number)],
                tail: self.tail.clone(),
            })
    }

    /// The fewest decimals with which [`Self::trimmed`] prints each of `texts`.
    pub fn decimals_for(&self, texts: [&str; 2]) -> Option<u8> {
        let prints_all = |format: Self| texts.iter().all(|text| format.read(text).is_some());
        (1..=MOST_TRIMMED_DECIMALS).find(|&decimals| self.trimmed(decimals).is_some_and(prints_all))
    }

    /// The numbers with which this format prints exactly `text`, if there are any.
    pub fn read(&self, mut text: &str) -> Option<Vec<Decimal>> {
        let mut values = Vec::with_capacity(self.numbers.len());
        for (before, number) in &self.numbers {
            let (units, rest) = number.read_runs(text.strip_prefix(before.as_str())?)?;
            values.push(Decimal {
                units,
                decimals: number.decimals,
            });
            text = rest;
        }
        (text == self.tail).then_some(values)
    }

    /// As [`Self::read`], for numbers that go as parameters, which may have only 16 bits.
    pub fn read_short(&self, text: &str) -> Option<Vec<Decimal>> {
        let mut values = Vec::new();
        for ((_, number), value) in self.numbers.iter().zip(self.read(text)?) {
            values.extend(number.figures().map(|(skip, take)| {
                let units = value.units / 10_i32.pow(skip.into());
                let units = take.map_or(units, |take| units % 10_i32.pow(take.into()));
                Decimal { units, ..value }
            }));
        }
        let is_short = |value: &Decimal| i16::try_from(value.units).is_ok();
        values.iter().all(is_short).then_some(values)
    }

    /// What fills the format, given a calculation for each number.
    pub fn terms(&self, calculations: &[Calculation]) -> Vec<Term> {
        let numbers = self.numbers.iter().zip(calculations);
        let terms = numbers.flat_map(|((_, number), &of)| {
            number.figures().map(move |figures| match figures {
                (0, None) => Term::Whole(of),
                (skip, take) => Term::Figures { of, skip, take },
            })
        });
        terms.collect()
    }

    /// Whether its first term is only a part of a number.
    pub fn begins_split(&self) -> bool {
        (self.numbers.first()).is_some_and(|(_, number)| number.runs[0].is_some())
    }

    /// The format in the panel's notation.
    pub fn printf(&self) -> String {
        let mut format = String::new();
        for (before, number) in &self.numbers {
            format += &before.replace('%', "%%");
            format += if number.plus { "%+" } else { "%" };
            // Writing to a string cannot fail.
            if number.width > 0 {
                let _ = write!(
                    format,
                    "{}{}",
                    if number.zeros { "0" } else { "" },
                    number.width
                );
            }
            let _ = match number.decimals {
                _ if number.trimmed => write!(format, "g"),
                0 => write!(format, "d"),
                decimals => write!(format, ".{decimals}f"),
            };
            for (sign, count) in number.runs.into_iter().flatten() {
                let _ = match count {
                    1 => write!(format, "{sign}%d"),
                    count => write!(format, "{sign}%0{count}d"),
                };
            }
        }
        format + &self.tail.replace('%', "%%")
    }
}

/// A format that prints `text`, with one of its characters as the value that a format must have.
pub fn as_format(text: &str) -> Option<(String, Decimal)> {
    let is_plain = |c: char| c == ' ' || c == '-' || c.is_ascii_alphabetic();
    let (index, field, zero) = match text.find(|c: char| c.is_ascii_digit()) {
        Some(index) => (index, "%d", b'0'),
        None => (text.find(is_plain)?, "%c", 0),
    };
    let literals = [&text[..index], &text[index + 1..]].map(|piece| piece.replace('%', "%%"));
    let units = (text.as_bytes()[index] - zero).into();
    Some((literals.join(field), Decimal { units, decimals: 0 }))
}

impl Number {
    fn infer(written: &str) -> Option<Self> {
        let signed = written.trim_start_matches(' ');
        let unsigned = signed.strip_prefix(['+', '-']).unwrap_or(signed);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let zeros = whole.len() > 1 && whole.starts_with('0');
        let number = Self {
            plus: signed.starts_with('+'),
            zeros,
            width: if zeros || signed.len() < written.len() {
                written.len()
            } else {
                0
            },
            decimals: fraction.len().min(MOST_DECIMALS) as u8,
            trimmed: false,
            runs: [None; 3],
        };
        let (_, rest) = number.read(written)?;
        (rest.is_empty() && number.width <= WIDEST_FIELD).then_some(number)
    }

    /// A number with a decimal comma or group signs, and how many bytes precede its size. A minus
    /// is literal text, as the first run may be 0.
    fn infer_split(written: &str) -> Option<(usize, Self)> {
        let start = written.find('-').map_or(0, |minus| minus + 1);
        let (head, size) = written.split_at(start);
        let first = size.trim_start_matches([' ', '+']);
        let mut rest = first.trim_start_matches(|c: char| c.is_ascii_digit());
        let mut number = Self::infer(&size[..size.len() - rest.len()])?;
        for run in &mut number.runs {
            let Some(sign) = rest.chars().next().filter(|c| SEPARATORS.contains(c)) else {
                break;
            };
            let figures = &rest[sign.len_utf8()..];
            rest = figures.trim_start_matches(|c: char| c.is_ascii_digit());
            let count = figures.len() - rest.len();
            *run = Some((
                sign,
                (1..=MOST_DECIMALS)
                    .contains(&count)
                    .then_some(count as u8)?,
            ));
        }
        let is_whole = head.trim_start_matches(' ').len() <= 1
            && !matches!(number.runs, [None, ..] | [Some(('.', _)), None, _])
            && number.read_runs(size)?.1.is_empty();
        is_whole.then_some((start, number))
    }

    /// For each run of figures, how many follow it, and how many it has unless it is the first.
    fn figures(&self) -> impl Iterator<Item = (u8, Option<u8>)> {
        let counts = || self.runs.into_iter().flatten().map(|(_, count)| count);
        let mut skip: u8 = counts().sum();
        [(skip, None)].into_iter().chain(counts().map(move |count| {
            skip -= count;
            (skip, Some(count))
        }))
    }

    /// As [`Self::read`], with the runs that follow the first.
    fn read_runs<'a>(&self, text: &'a str) -> Option<(i32, &'a str)> {
        let (mut units, mut rest) = self.read(text)?;
        for (sign, count) in self.runs.into_iter().flatten() {
            let (figures, after) = rest.strip_prefix(sign)?.split_at_checked(count.into())?;
            for figure in figures.chars() {
                units = Some(units * 10 + figure.to_digit(10)? as i32)
                    .filter(|next| units >= 0 && *next <= LARGEST_SPLIT)?;
            }
            rest = after;
        }
        Some((units, rest))
    }

    /// The last figures of a long number, or the seconds of a time, and how many bytes precede them.
    fn infer_tail(written: &str) -> Option<(usize, Self)> {
        let figures = || written.rmatch_indices(|c: char| c.is_ascii_digit());
        let start = match written.rfind(':') {
            Some(colon) if written.matches([':', '.']).count() > 1 => colon + 1,
            Some(_) => return None,
            None => figures().nth(TAIL_FIGURES - 1)?.0,
        };
        let (head, tail) = written.split_at(start);
        let mut head = head.trim_start_matches([' ', '+', '-']).chars();
        let is_numeric = head.all(|c| c.is_ascii_digit() || c == ':');
        let number = Self {
            zeros: true,
            width: tail.len(),
            ..Self::infer(tail).filter(|_| is_numeric)?
        };
        Some((start, number))
    }

    /// The digits of the number at the start of `text`, if it is written as `printf` would
    /// write it, and the rest.
    fn read<'a>(&self, text: &'a str) -> Option<(i32, &'a str)> {
        let signed = text.trim_start_matches(' ');
        let negative = signed.starts_with('-');
        let unsigned = match (negative, self.plus) {
            (true, _) => &signed[1..],
            (false, true) => signed.strip_prefix('+')?,
            (false, false) => signed,
        };
        let mut rest = unsigned.trim_start_matches(|c: char| c.is_ascii_digit());
        let whole_figures = unsigned.len() - rest.len();
        let mut units: i32 = unsigned[..whole_figures].parse().ok()?;
        let leading_zeros = whole_figures - digits(units);
        if self.trimmed {
            if units > LARGEST_TRIMMED_WHOLE {
                return None;
            }
            let after_point = rest.strip_prefix('.').unwrap_or("");
            let figures = after_point.bytes().take_while(u8::is_ascii_digit).count();
            let fraction = after_point[..figures.min(self.decimals.into())].trim_end_matches('0');
            let mut figures = fraction.bytes().map(|figure| i32::from(figure - b'0'));
            for _ in 0..self.decimals {
                units = units * 10 + figures.next().unwrap_or(0);
            }
            if !fraction.is_empty() {
                rest = &after_point[fraction.len()..];
            }
        } else if self.decimals > 0 {
            let (fraction, after) = rest
                .strip_prefix('.')?
                .split_at_checked(self.decimals.into())?;
            for figure in fraction.chars() {
                units = units
                    .checked_mul(10)?
                    .checked_add(figure.to_digit(10)? as i32)?;
            }
            rest = after;
        }
        let (length, spaces) = (text.len() - rest.len(), text.len() - signed.len());
        let (padding, wrong_padding) = if self.zeros {
            (leading_zeros, spaces)
        } else {
            (spaces, leading_zeros)
        };
        let padded = wrong_padding == 0 && length == self.width.max(length - padding);
        // A whole number has no negative zero.
        let exact = units <= LARGEST_UNITS && !(negative && units == 0);
        (padded && exact).then_some((if negative { -units } else { units }, rest))
    }
}

#[cfg(test)]
mod tests {
    use fascia_display::SourceId;

    use super::*;

    /// Braces mark the fields of `marked`.
    fn infer(marked: &str) -> Option<Format> {
        let (mut text, mut fields) = (String::new(), Vec::new());
        for (index, piece) in marked.split(['{', '}']).enumerate() {
            if index % 2 == 1 {
                fields.push(Field {
                    range: text.len()..text.len() + piece.len(),
                    source: SourceId(0),
                    number: None,
                });
            }
            text += piece;
        }
        Format::infer(&text, &fields).map(|(format, _)| format)
    }

    #[test]
    fn infers_the_format() {
        let check = |marked, expected: Option<&str>| {
            assert_eq!(
                infer(marked).map(|format| format.printf()).as_deref(),
                expected,
                "{marked}"
            );
        };
        check("{3.712}V", Some("%.3fV"));
        check("{57}% of {tank}", Some("%d%% of tank"));
        check("{08}:{56}", Some("%02d:%d"));
        check("{  -1.5}°", Some("%6.1f°"));
        check("{+0.25}", Some("%+.2f"));
        check("{101325.00} Pa", Some("101%06.2f Pa"));
        check("{-1234567}", Some("-12%05d"));
        check("{08:56:41}", Some("08:56:%02d"));
        check("{1:11.20}", Some("1:%05.2f"));
        check("{6,2} bar", Some("%d,%d bar"));
        check("{ -0,05}", Some(" -%d,%02d"));
        check("{12.345,6}", Some("%d.%03d,%d"));
        check("{1 234 567}", Some("%d %03d %03d"));
        for not_a_number in [
            "{1,}",
            "{1, 2}",
            "{x-1,2}",
            "{123,456,789}",
            "{-0.0}",
            "{1e9}",
            "{NaN}",
            "{1.}",
            "{.5}",
            "{0.1234567}",
            "{08:56}",
            "{Pump 123456}",
            "{1}0",
            "{}",
            "{1.2é}",
        ] {
            check(not_a_number, None);
        }
    }

    #[test]
    fn a_trimmed_number_has_no_zero_at_its_end() {
        let format = infer("{1} V").unwrap().trimmed(2).unwrap();
        assert_eq!(format.printf(), "%g V");
        let check = |text, expected| {
            let units = format.read(text).map(|values| values[0].units);
            assert_eq!(units, expected, "{text}");
        };
        check("61 V", Some(6100));
        check("61.2 V", Some(6120));
        check("-0.05 V", Some(-5));
        for other in ["61.0", "61.20", "61.", "61.234", "10000", "-0", "061"] {
            assert_eq!(format.read(&format!("{other} V")), None, "{other}");
        }
    }

    #[test]
    fn a_plain_text_becomes_a_format() {
        let check = |text, expected: Option<(&str, i32)>| {
            let found = as_format(text).map(|(format, value)| (format, value.units));
            assert_eq!(
                found,
                expected.map(|(format, units)| (format.into(), units))
            );
        };
        check("≈ 57%", Some(("≈ %d7%%", 5)));
        check("--", Some(("%c-", 45)));
        check("…", None);
    }

    #[test]
    fn reads_only_what_printf_would_write() {
        let check = |marked, text, expected: Option<i32>| {
            let values = infer(marked).unwrap().read(text);
            assert_eq!(
                values.map(|values| values[0].units),
                expected,
                "{marked} {text}"
            );
        };
        check("{3.712}V", "-0.004V", Some(-4));
        check("{3.712}V", "3.71V", None);
        check("{3.712}V", "-0.000V", None);
        check("{3.712}V", "3.712A", None);
        check("{56}", "08", None);
        check("{08}", "123", Some(123));
        check("{08}", "8", None);
        check("{-08}", "-123", Some(-123));
        check("{  7}", " 12", Some(12));
        check("{  7}", "  12", None);
        check("{  7}", "012", None);
        check("{+1}", "1", None);
        check("{1}", "+1", None);
        check("{6,2}", "10,0", Some(100));
        check("{6,2}", "-1,2", None);
        check("{6,2}", "-0,2", None);
        check("{6,2}", "6,25", None);
        check("{-6,2}", "-0,2", Some(2));
        check("{1.234,5}", "999,5", None);
        check("{1}", "99999999999", None);
    }
}
