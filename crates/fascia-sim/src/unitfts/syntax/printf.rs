//! Format strings, after C's `printf`.

use super::{Cursor, RegisterValue, Text, character};
use crate::unitfts::refusal::{Result, argument};
use crate::unitfts::{Rounding, UniTftsQuirks};

/// Bounds a field's width and precision.
const MAX_FIELD: usize = 200;

/// A parsed format string.
#[derive(Debug, Clone)]
pub struct PrintfFormat {
    pieces: Vec<PrintfPiece>,
    /// For each value that it takes, whether that is a float.
    pub takes_float: Vec<bool>,
}

#[derive(Debug, Clone)]
enum PrintfPiece {
    Plain(u16),
    Field(Box<PrintfField>),
}

#[derive(Debug, Clone)]
struct PrintfField {
    flags: String,
    width: Size,
    precision: Option<Size>,
    conversion: char,
}

#[derive(Debug, Clone, Copy)]
enum Size {
    Fixed(i32),
    FromValue,
}

impl PrintfFormat {
    pub fn parse(text: &[u16]) -> Result<Self> {
        let mut cursor = Cursor::new(text);
        let (mut pieces, mut takes_float) = (Vec::new(), Vec::new());
        while let Some(code) = cursor.take() {
            if code != u16::from(b'%') || cursor.eat("%") {
                pieces.push(PrintfPiece::Plain(code));
                continue;
            }
            let flags = cursor.take_while(|c| "-+ #0".contains(c));
            let width = size(&mut cursor, &mut takes_float)?;
            let has_precision = cursor.eat(".");
            let precision = has_precision.then(|| size(&mut cursor, &mut takes_float));
            let conversion = cursor.peek().filter(|&c| "doxXfeEgGc".contains(c));
            let conversion = conversion.ok_or_else(|| cursor.expected("a conversion after %"))?;
            cursor.take();
            takes_float.push("feEgG".contains(conversion));
            pieces.push(PrintfPiece::Field(Box::new(PrintfField {
                flags,
                width,
                precision: precision.transpose()?,
                conversion,
            })));
        }
        Ok(Self {
            pieces,
            takes_float,
        })
    }

    /// The text for each whole set of values.
    pub fn apply(&self, values: &[RegisterValue], quirks: &UniTftsQuirks) -> Vec<Text> {
        let apply_once = |set: &[RegisterValue]| {
            let mut values = set.iter().copied();
            let mut text = Text::new();
            for piece in &self.pieces {
                match piece {
                    PrintfPiece::Plain(code) => text.push(*code),
                    PrintfPiece::Field(field) => field.write(&mut values, quirks, &mut text),
                }
            }
            text
        };
        match self.takes_float.len() {
            0 => vec![apply_once(&[])],
            count => values.chunks_exact(count).map(apply_once).collect(),
        }
    }

    /// The number of plain characters and fields.
    pub fn length(&self) -> usize {
        self.pieces.len()
    }
}

fn size(cursor: &mut Cursor, takes_float: &mut Vec<bool>) -> Result<Size> {
    if cursor.eat("*") {
        takes_float.push(false);
        return Ok(Size::FromValue);
    }
    let digits = cursor.take_while(|c| c.is_ascii_digit());
    match format!("0{digits}").parse() {
        Ok(size) if size <= MAX_FIELD as i32 => Ok(Size::Fixed(size)),
        _ => Err(argument(format!("a field of over {MAX_FIELD} characters"))),
    }
}

impl PrintfField {
    fn write(
        &self,
        values: &mut impl Iterator<Item = RegisterValue>,
        quirks: &UniTftsQuirks,
        text: &mut Text,
    ) {
        let mut next = || values.next().unwrap_or(RegisterValue::Integer(0));
        let mut resolve = |size| match size {
            Size::Fixed(size) => size,
            Size::FromValue => next()
                .integer()
                .clamp(-(MAX_FIELD as i32), MAX_FIELD as i32),
        };
        let width = resolve(self.width);
        let precision = self
            .precision
            .and_then(|p| usize::try_from(resolve(p)).ok());
        let value = next();
        let (prefix, body, may_fill) = match self.conversion {
            'c' => ("", character(value.integer() as u16).to_string(), false),
            'd' | 'o' | 'x' | 'X' => {
                let (prefix, digits) = self.integer(value.integer(), precision.unwrap_or(1));
                (prefix, digits, precision.is_none())
            }
            _ => {
                let value = value.float();
                let digits = self.float(value.abs(), precision.unwrap_or(6), quirks);
                (
                    self.sign(value.is_sign_negative()),
                    digits,
                    value.is_finite(),
                )
            }
        };
        let length = prefix.len() + body.chars().count();
        let room = (width.unsigned_abs() as usize).saturating_sub(length);
        let field = if self.has('-') || width < 0 {
            format!("{prefix}{body}{}", " ".repeat(room))
        } else if self.has('0') && may_fill {
            format!("{prefix}{}{body}", "0".repeat(room))
        } else {
            format!("{}{prefix}{body}", " ".repeat(room))
        };
        text.extend(field.encode_utf16());
    }

    fn has(&self, flag: char) -> bool {
        self.flags.contains(flag)
    }

    fn sign(&self, negative: bool) -> &'static str {
        match () {
            () if negative => "-",
            () if self.has('+') => "+",
            () if self.has(' ') => " ",
            () => "",
        }
    }

    fn integer(&self, value: i32, least: usize) -> (&'static str, String) {
        let (mark, digits) = match self.conversion {
            'o' => ("0", format!("{value:0least$o}")),
            'x' => ("0x", format!("{value:0least$x}")),
            'X' => ("0X", format!("{value:0least$X}")),
            _ => ("", format!("{:0least$}", value.unsigned_abs())),
        };
        let prefix = match self.conversion {
            'd' => self.sign(value < 0),
            'o' if digits.starts_with('0') => "",
            _ if self.has('#') && value != 0 => mark,
            _ => "",
        };
        let is_blank = value == 0 && least == 0;
        (prefix, if is_blank { String::new() } else { digits })
    }

    fn float(&self, value: f32, precision: usize, quirks: &UniTftsQuirks) -> String {
        let (mut digits, exponent) = match self.conversion {
            _ if value.is_nan() => return "nan".into(),
            _ if value.is_infinite() => return "inf".into(),
            'f' => (fixed(value, precision, quirks.rounding), None),
            'e' | 'E' => scientific(value, precision),
            _ => shortest(value, precision.max(1)),
        };
        let keeps_zeros = self.has('#') || quirks.general_formats_keep_zeros;
        if self.has('#') && !digits.contains('.') {
            digits.push('.');
        } else if !keeps_zeros && "gG".contains(self.conversion) && digits.contains('.') {
            digits = digits.trim_end_matches('0').trim_end_matches('.').into();
        }
        // The manual's examples write an exponent with as few digits as it needs.
        match exponent {
            Some(exponent) if self.conversion.is_lowercase() => format!("{digits}e{exponent:+}"),
            Some(exponent) => format!("{digits}E{exponent:+}"),
            None => digits,
        }
    }
}

fn fixed(value: f32, precision: usize, rounding: Rounding) -> String {
    let scale = 10f32.powi(precision.min(9) as i32);
    let scaled = match rounding {
        Rounding::Exact => return format!("{value:.precision$}"),
        Rounding::HalfUp => value * scale + 0.5,
        Rounding::Truncate => value * scale,
    };
    let value = f64::from(scaled.floor()) / f64::from(scale);
    format!("{value:.precision$}")
}

fn scientific(value: f32, precision: usize) -> (String, Option<i32>) {
    let text = format!("{value:.precision$e}");
    let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    (digits.into(), exponent.parse().ok())
}

fn shortest(value: f32, figures: usize) -> (String, Option<i32>) {
    match scientific(value, figures - 1) {
        (_, Some(exponent)) if (-4..figures as i32).contains(&exponent) => {
            let decimals = (figures as i32 - 1 - exponent) as usize;
            (fixed(value, decimals, Rounding::Exact), None)
        }
        other => other,
    }
}
