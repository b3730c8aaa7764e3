//! Formats, as Rust writes them after the colon.

use core::fmt::{self, Write};

use fascia_display::Number;
use fascia_portable::prelude::*;

use fascia_portable::{Feature, linked};

use crate::{Value, ValueError, decimal, limits};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Format {
    fill: Option<char>,
    align: Option<char>,
    plus: bool,
    prefix: bool,
    zeros: bool,
    width: u8,
    precision: Option<u8>,
    style: Option<char>,
    /// Whether a number has the decimal and group signs of the language.
    local: bool,
}

crate::compiled::pack_fields! {
    Format { fill, align, plus, prefix, zeros, width, precision, style, local }
}

impl Format {
    /// Reads `[[fill]align][+][#][0][width][.precision][style]`, where the style `n` is local.
    #[cfg(feature = "std")]
    pub(super) fn parse(spec: &str) -> Result<Self, ValueError> {
        Self::read(spec).ok_or_else(|| {
            let error = ValueError::new(format!("`:{}` is not a format", crate::suggest::shorten(spec)));
            // As C and Python write it.
            let bare = spec.trim_start_matches('%');
            let bare = bare.strip_suffix(['f', 'F', 'd', 'i', 'u', 's']).unwrap_or(bare);
            error.with_help(match (Self::read(bare), spec.strip_prefix(bare)) {
                (Some(_), _) if bare.is_empty() => format!("drop the `:{spec}`"),
                (Some(_), Some(letter)) => format!("drop the `{letter}`: write `:{bare}`"),
                (Some(_), None) => format!("write `:{bare}`, with no `%` and no letter"),
                (None, _) => "formats follow Rust, as in `:.1`, `:02`, `:>5`, `:+` or `:x`, with numbers up to 255".into(),
            })
        })
    }

    #[cfg(feature = "std")]
    fn read(spec: &str) -> Option<Self> {
        let is_align = |c: &char| matches!(c, '<' | '^' | '>');
        let mut format = Self::default();
        let mut rest = spec;
        if let Some(align) = spec.chars().nth(1).filter(is_align) {
            (format.fill, format.align) = (spec.chars().next(), Some(align));
            rest = &spec[format.fill?.len_utf8() + 1..];
        } else if let Some(align) = spec.chars().next().filter(is_align) {
            format.align = Some(align);
            rest = &spec[1..];
        }
        let mut take = |sign: char| rest.strip_prefix(sign).map(|after| rest = after).is_some();
        (format.plus, format.prefix, format.zeros) = (take('+'), take('#'), take('0'));
        if let Some(numbers) = rest.strip_suffix('n') {
            format.local = true;
            rest = numbers;
        } else if let Some(numbers) = rest.strip_suffix(['x', 'X', 'b', 'o', 'e', 'E']) {
            format.style = rest.chars().next_back();
            rest = numbers;
        }
        if let Some((width, precision)) = rest.split_once('.') {
            format.precision = Some(precision.parse().ok()?);
            rest = width;
        }
        if !rest.is_empty() {
            format.width = rest.parse().ok()?;
        }
        Some(format)
    }

    /// A precision gives a number its decimals, and cuts text. This tells which is meant where
    /// `value` is text, so that a reading is never cut to another one.
    pub(super) fn resolve_precision(
        self,
        value: Value,
        example: impl FnOnce() -> Option<Value>,
    ) -> (Self, Value) {
        let (Some(precision), None) = (self.precision, value.as_f64()) else {
            return (self, value);
        };
        let number = value.as_str().and_then(Value::parse_number);
        let has_point = number.is_some() && value.as_str().is_some_and(|text| text.contains('.'));
        // Where no default tells, nobody means to cut words to a letter or two.
        let means_decimals =
            has_point || example().map_or(precision <= 2, |found| found.as_f64().is_some());
        match (means_decimals, number) {
            (false, _) => (self, value),
            (true, Some(number)) => (self, number),
            (true, None) => {
                let whole = Self {
                    precision: None,
                    align: self.align.or(Some('>')),
                    ..self
                };
                (whole, value)
            }
        }
    }

    /// The text of `value` with no format.
    pub(super) fn plain(value: &Value) -> Result<String, ValueError> {
        let mut text = String::new();
        Self::default().write(value, &mut text).map(|()| text)
    }

    /// Appends the text of `value`, unless that makes `out` longer than the limit.
    pub(super) fn write(self, value: &Value, out: &mut String) -> Result<(), ValueError> {
        self.write_in("en", value, out).map(drop)
    }

    /// The part of the runtime that it needs, unless that is always there.
    #[cfg(feature = "std")]
    pub(super) fn feature(self) -> Option<Feature> {
        let of_style = self.style.map(|_| Feature::MathFunctions);
        self.local.then_some(Feature::Locale).or(of_style)
    }

    /// A step of an expression's hash.
    pub(super) fn mixed_into(self, hash: u64) -> u64 {
        let signs = [self.fill, self.align, self.style].map(|sign| sign.map_or(0, u64::from));
        let flags = [self.plus, self.prefix, self.zeros, self.local].map(u64::from);
        let numbers = [self.width.into(), self.precision.map_or(256, u64::from)];
        [&signs[..], &flags, &numbers]
            .into_iter()
            .flatten()
            .copied()
            .fold(hash, super::tree::mix)
    }

    pub(super) fn is_local(self) -> bool {
        self.local
    }

    /// The same for a format that may follow the language. It tells the number that was written.
    pub(super) fn write_in(
        self,
        language: &str,
        value: &Value,
        out: &mut String,
    ) -> Result<Option<Number>, ValueError> {
        if self == Self::default() && value.as_f64().is_none() {
            return write!(Bounded(out), "{value}")
                .map(|()| None)
                .map_err(|_| too_long());
        }
        let ((body, number), side) = match value.as_f64() {
            Some(number) => (self.number(value, number, language)?, '>'),
            None => {
                let most = self.precision.map_or(usize::MAX, usize::from);
                (
                    (Self::plain(value)?.chars().take(most).collect(), None),
                    '<',
                )
            }
        };
        let spare = usize::from(self.width).saturating_sub(body.chars().count());
        let before = match self.align.unwrap_or(side) {
            '<' => 0,
            '^' => spare / 2,
            _ => spare,
        };
        let fill = self.fill.unwrap_or(' ');
        let mut out = Bounded(out);
        ((0..before).try_for_each(|_| out.write_char(fill)))
            .and_then(|()| out.write_str(&body))
            .and_then(|()| (before..spare).try_for_each(|_| out.write_char(fill)))
            .map_err(|_| too_long())?;
        Ok(number
            .filter(|_| fill == ' ' || spare == 0)
            .map(|number| Number {
                width: match self.align {
                    _ if self.zeros => self.width,
                    Some('<') => 0,
                    Some('^') => self.width - (spare - before) as u8,
                    _ if fill != ' ' => 0,
                    _ => self.width,
                },
                ..number
            }))
    }

    fn number(
        self,
        value: &Value,
        number: f64,
        language: &str,
    ) -> Result<(String, Option<Number>), ValueError> {
        if !number.is_finite() {
            return Ok((value.to_string(), None));
        }
        let size = number.abs();
        let whole = || {
            let whole = value.as_i64().map(i64::unsigned_abs);
            whole.ok_or_else(|| ValueError::expected("a whole number for this format", value))
        };
        let (prefix, mut digits) = match (
            self.style.filter(|_| linked(Feature::MathFunctions)),
            self.precision.map(usize::from),
        ) {
            (Some('x' | 'X'), _) => ("0x", format!("{:x}", whole()?)),
            (Some('b'), _) => ("0b", format!("{:b}", whole()?)),
            (Some('o'), _) => ("0o", format!("{:o}", whole()?)),
            (Some(_), Some(precision)) => ("", format!("{size:.precision$e}")),
            (Some(_), None) => ("", format!("{size:e}")),
            // A float would lose the last figures of a large integer.
            (None, Some(precision)) if matches!(value, Value::Int(_)) => {
                let point = if precision == 0 { "" } else { "." };
                ("", format!("{}{point}{}", whole()?, "0".repeat(precision)))
            }
            (None, Some(precision)) => ("", decimal::fixed(size, precision)),
            (None, None) => ("", {
                let mut text = value.to_string();
                text.drain(..usize::from(text.starts_with('-')));
                text
            }),
        };
        if self.style.is_some_and(|style| style.is_ascii_uppercase()) {
            digits.make_ascii_uppercase();
        }
        // What rounds to zero has no minus.
        let is_negative = number < 0.0 && digits.contains(|c| c != '0' && c != '.');
        let units = decimal::units(&digits).filter(|_| self.style.is_none());
        let number = units.map(|(units, decimals)| Number {
            units: if is_negative { -units } else { units },
            decimals: decimals as u8,
            width: 0,
            zeros: self.zeros,
            plus: self.plus,
        });
        if linked(Feature::Locale) && self.local && !digits.contains('e') {
            digits = super::locale::localized(&digits, language).unwrap_or(digits);
        }
        let sign = match (is_negative, self.plus) {
            (true, _) => "-",
            (false, true) => "+",
            (false, false) => "",
        };
        let prefix = if self.prefix { prefix } else { "" };
        let width = if self.zeros {
            usize::from(self.width).saturating_sub(sign.len() + prefix.len())
        } else {
            0
        };
        if sign.is_empty() && prefix.is_empty() && width == 0 {
            return Ok((digits, number));
        }
        Ok((format!("{sign}{prefix}{digits:0>width$}"), number))
    }
}

pub(super) fn too_long() -> ValueError {
    ValueError::new(format!(
        "the text would be longer than {} kB",
        limits::TEXT_BYTES >> 10
    ))
}

/// Refuses to grow past the limit on text.
struct Bounded<'a>(&'a mut String);

impl Write for Bounded<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if self.0.len() + text.len() > limits::TEXT_BYTES {
            return Err(fmt::Error);
        }
        self.0.write_str(text)
    }
}
