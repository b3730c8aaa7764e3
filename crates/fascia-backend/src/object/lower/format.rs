//! Texts as `printf` formats with numbers.

use fascia_portable::prelude::*;
use fascia_wire::unitfts::register::{Calculation, Decimal, Term};

use super::numeral::{LARGEST_UNITS, Notation, Numeral};

/// Within these limits `%g` has no shorter form with an exponent.
const MOST_TRIMMED_DECIMALS: u8 = 3;
const LARGEST_TRIMMED_WHOLE: u32 = 9_999;

/// A text and the numbers in it.
#[derive(Clone, Copy)]
pub struct LabelText<'a> {
    pub text: &'a str,
    pub numerals: &'a [Numeral],
}

/// How each number of a label is printed. The label has the text between them.
#[derive(Default)]
pub struct PrintfFormat(Box<[Notation]>);

impl<'a> LabelText<'a> {
    /// The text before the number at `index`, or after the last.
    fn literal(self, index: usize) -> &'a str {
        let start =
            (self.numerals.get(index.wrapping_sub(1))).map_or(0, |before| before.end.into());
        let end = (self.numerals.get(index)).map_or(self.text.len(), |own| own.start.into());
        self.text.get(start..end).unwrap_or_default()
    }

    /// Whether the two differ in their numbers at most.
    pub fn has_literals_of(self, other: LabelText) -> bool {
        let count = self.numerals.len();
        count == other.numerals.len()
            && (0..count + 1).all(|at| self.literal(at) == other.literal(at))
    }
}

impl PrintfFormat {
    /// A format that prints `label`, if that has numbers. A lone number gets as many decimals as
    /// it needs, up to `trimmed`, where that is possible.
    pub fn of(label: LabelText, trimmed: u8) -> Option<Self> {
        let mut notations: Box<[Notation]> =
            label.numerals.iter().map(|one| one.notation).collect();
        if let ([only], [numeral]) = (&mut *notations, label.numerals)
            && let Some(notation) = only
                .trimmed_to(trimmed)
                .filter(|it| it.units_of(numeral).is_some())
        {
            *only = notation;
        }
        (!notations.is_empty()).then_some(Self(notations))
    }

    /// The fewest decimals with which one trimmed number prints those of both labels.
    pub fn decimals_for(old: LabelText, new: LabelText) -> Option<u8> {
        let ([before], [after]) = (old.numerals, new.numerals) else {
            return None;
        };
        let prints_both = |it: Notation| it.units_of(before).and(it.units_of(after)).is_some();
        (1..MOST_TRIMMED_DECIMALS + 1)
            .find(|&decimals| after.notation.trimmed_to(decimals).is_some_and(prints_both))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The value with which it prints the number of `label` at `index`, if there is one.
    pub fn value(&self, label: LabelText, index: usize) -> Option<Decimal> {
        let notation = self.0.get(index)?;
        let units = notation.units_of(label.numerals.get(index)?)?;
        Some(Decimal {
            units,
            decimals: notation.decimals,
        })
    }

    /// Whether it can print the numbers of `label`.
    pub fn prints(&self, label: LabelText) -> bool {
        (0..self.0.len()).all(|index| self.value(label, index).is_some())
    }

    /// The numbers of `label` as parameters, which may have only 16 bits.
    pub fn parameters(&self, label: LabelText) -> Option<Vec<Decimal>> {
        let mut parameters = Vec::new();
        for (index, notation) in self.0.iter().enumerate() {
            let value = self.value(label, index)?;
            for run in 0..notation.runs().len() + 1 {
                let (skip, take) = notation.figures(run);
                let units = value.units / power(skip);
                let units = take.map_or(units, |take| units % power(take));
                i16::try_from(units).ok()?;
                parameters.push(Decimal { units, ..value });
            }
        }
        Some(parameters)
    }

    /// What fills the format, given a calculation for each number.
    pub fn terms(&self, calculations: &[Calculation]) -> Vec<Term> {
        let mut terms = Vec::new();
        for (notation, &of) in self.0.iter().zip(calculations) {
            for run in 0..notation.runs().len() + 1 {
                terms.push(match notation.figures(run) {
                    (0, None) => Term::Whole(of),
                    (skip, take) => Term::Figures { of, skip, take },
                });
            }
        }
        terms
    }

    /// Whether its first term is only a part of a number.
    pub fn begins_split(&self) -> bool {
        self.0.first().is_some_and(|first| !first.runs().is_empty())
    }

    /// The format in the panel's notation, with the literal text of `label`.
    pub fn printf(&self, label: LabelText) -> String {
        let mut format = String::new();
        for (index, notation) in self.0.iter().enumerate() {
            push_literal(&mut format, label.literal(index));
            notation.write(&mut format);
        }
        push_literal(&mut format, label.literal(self.0.len()));
        format
    }
}

impl Notation {
    /// The same with up to so many decimals as a number needs.
    fn trimmed_to(mut self, decimals: u8) -> Option<Self> {
        let is_plain = self.width == 0 && self.runs().is_empty();
        (self.decimals, self.trimmed) = (decimals, true);
        (is_plain && (1..=MOST_TRIMMED_DECIMALS).contains(&decimals)).then_some(self)
    }

    /// The whole number for which this notation prints exactly `numeral`.
    fn units_of(&self, numeral: &Numeral) -> Option<i32> {
        let (own, units) = (&numeral.notation, numeral.units);
        let run_length = |&(sign, count): &(u8, u8)| char::from(sign).len_utf8() as u8 + count;
        let is_padded_alike = match own.width {
            0 => {
                self.width + own.runs().iter().map(run_length).sum::<u8>()
                    <= numeral.end - numeral.start
            }
            width => (width, own.zeros) == (self.width, self.zeros),
        };
        if !(is_padded_alike && (units < 0 || own.plus == self.plus) && self.has_runs_of(own)) {
            return None;
        }
        if !self.trimmed {
            return (own.decimals == self.decimals).then_some(units);
        }
        let scaled = units * power(self.decimals.checked_sub(own.decimals)?);
        let size = scaled.unsigned_abs();
        let fits =
            size <= LARGEST_UNITS && size / power(self.decimals) as u32 <= LARGEST_TRIMMED_WHOLE;
        (fits && (own.decimals == 0 || units % 10 != 0)).then_some(scaled)
    }

    /// For a run of figures, how many follow it, and how many it has unless it is the first.
    fn figures(&self, run: usize) -> (u8, Option<u8>) {
        let (before, after) = self.runs().split_at(run);
        (
            after.iter().map(|(_, count)| count).sum(),
            before.last().map(|&(_, count)| count),
        )
    }

    fn write(&self, format: &mut String) {
        let figure = |figure: u8| char::from(b'0' + figure);
        format.push_str(if self.plus { "%+" } else { "%" });
        if self.width > 0 {
            format.push_str(if self.zeros { "0" } else { "" });
            format.push_str(if self.width > 9 { "1" } else { "" });
            format.push(figure(self.width % 10));
        }
        match self.decimals {
            _ if self.trimmed => format.push('g'),
            0 => format.push('d'),
            decimals => format.extend(&['.', figure(decimals), 'f']),
        }
        for &(sign, count) in self.runs() {
            format.push(sign.into());
            format.push('%');
            if count > 1 {
                format.push('0');
                format.push(figure(count));
            }
            format.push('d');
        }
    }
}

/// A format that prints `text`, with one of its characters as the value that a format must have.
pub fn as_format(text: &str) -> Option<(String, Decimal)> {
    let bytes = text.as_bytes();
    let is_plain = |c: &u8| matches!(c, b' ' | b'-') || c.is_ascii_alphabetic();
    let (index, field, zero) = match bytes.iter().position(u8::is_ascii_digit) {
        Some(index) => (index, "%d", b'0'),
        None => (bytes.iter().position(is_plain)?, "%c", 0),
    };
    let mut format = String::new();
    push_literal(&mut format, text.get(..index)?);
    format.push_str(field);
    push_literal(&mut format, text.get(index + 1..)?);
    let units = (bytes[index] - zero).into();
    Some((format, Decimal { units, decimals: 0 }))
}

fn push_literal(format: &mut String, literal: &str) {
    for character in literal.chars() {
        format.push(character);
        if character == '%' {
            format.push(character);
        }
    }
}

fn power(figures: u8) -> i32 {
    10_i32.pow(figures.into())
}

#[cfg(test)]
mod tests {
    use fascia_display::{Field, Number, SourceId};

    use super::*;

    /// A text in which braces mark the fields, and its numbers.
    struct Marked(String, Box<[Numeral]>);

    impl Marked {
        fn new(marked: &str, number: Option<Number>) -> Self {
            let (mut text, mut fields) = (String::new(), Vec::new());
            for (index, piece) in marked.split(['{', '}']).enumerate() {
                if index % 2 == 1 {
                    let (range, source) = (text.len()..text.len() + piece.len(), SourceId(0));
                    fields.push(Field {
                        range,
                        source,
                        number,
                    });
                }
                text += piece;
            }
            let numerals = Numeral::all_in(&text, &fields);
            Self(text, numerals)
        }

        fn label(&self) -> LabelText<'_> {
            LabelText {
                text: &self.0,
                numerals: &self.1,
            }
        }

        fn printf(&self, trimmed: u8) -> Option<String> {
            Some(PrintfFormat::of(self.label(), trimmed)?.printf(self.label()))
        }

        /// The value with which its format prints another marked text.
        fn read(&self, trimmed: u8, other: &str) -> Option<i32> {
            let other = Self::new(other, None);
            let value = PrintfFormat::of(self.label(), trimmed)?.value(other.label(), 0)?;
            self.label()
                .has_literals_of(other.label())
                .then_some(value.units)
        }
    }

    #[test]
    fn a_field_with_its_number_needs_no_reading() {
        let check = |marked, (units, decimals, width, zeros, plus), expected: Option<&str>| {
            let number = Number {
                units,
                decimals,
                width,
                zeros,
                plus,
            };
            let bare = fascia_portable::Features::default();
            let printf = fascia_portable::with_features(bare, || {
                Marked::new(marked, Some(number)).printf(0)
            });
            assert_eq!(printf.as_deref(), expected, "{marked}");
        };
        check("{21.5} °C", (215, 1, 0, false, false), Some("%.1f °C"));
        check("{-0.05}", (-5, 2, 0, false, true), Some("%.2f"));
        check("{+007}", (7, 0, 4, true, true), Some("%+04d"));
        check("{56}", (56, 0, 2, true, false), Some("%d"));
        check("{          12}", (12, 0, 12, false, false), Some("%12d"));
        check("{3  }%", (3, 0, 0, false, false), Some("%d  %%"));
        check("{1234567}", (1_234_567, 0, 0, false, false), None);
        check("{-0.0}", (0, 1, 0, false, false), None);
    }

    #[test]
    fn reads_the_numbers_in_text() {
        let check = |marked, expected: Option<&str>| {
            assert_eq!(
                Marked::new(marked, None).printf(0).as_deref(),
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
        check("{1}0", Some("%d0"));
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
            "{}",
            "{1.2é}",
        ] {
            check(not_a_number, None);
        }
    }

    #[test]
    fn a_trimmed_number_has_no_zero_at_its_end() {
        let one = Marked::new("{1} V", None);
        assert_eq!(one.printf(2).as_deref(), Some("%g V"));
        let check = |text, expected| assert_eq!(one.read(2, text), expected, "{text}");
        check("{61} V", Some(6100));
        check("{61.2} V", Some(6120));
        check("{-0.05} V", Some(-5));
        for other in ["61.0", "61.20", "61.", "61.234", "10000", "-0", "061"] {
            assert_eq!(one.read(2, &format!("{{{other}}} V")), None, "{other}");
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
            assert_eq!(
                Marked::new(marked, None).read(0, text),
                expected,
                "{marked} {text}"
            );
        };
        check("{3.712}V", "{-0.004}V", Some(-4));
        check("{3.712}V", "{3.71}V", None);
        check("{3.712}V", "{-0.000}V", None);
        check("{3.712}V", "{3.712}A", None);
        check("{56}", "{08}", None);
        check("{08}", "{123}", Some(123));
        check("{08}", "{8}", None);
        check("{-08}", "{-123}", Some(-123));
        check("{  7}", "{ 12}", Some(12));
        check("{  7}", "{  12}", None);
        check("{  7}", "{012}", None);
        check("{+1}", "{1}", None);
        check("{1}", "{+1}", None);
        check("{6,2}", "{10,0}", Some(100));
        check("{6,2}", "{-1,2}", None);
        check("{6,2}", "{-0,2}", None);
        check("{6,2}", "{6,25}", None);
        check("{-6,2}", "{-0,2}", Some(2));
        check("{1.234,5}", "{999,5}", None);
        check("{1}", "{99999999999}", None);
    }
}
