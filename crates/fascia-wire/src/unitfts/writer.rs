//! The syntax of parameters.

use alloc::string::String;
use alloc::vec::Vec;
use core::mem;

use super::{Ids, Ink, Place};
use crate::Encoded;

/// One command under construction.
pub(super) struct CommandWriter {
    bytes: Vec<u8>,
    last: Token,
}

/// What was written last, which decides the separator.
#[derive(PartialEq)]
enum Token {
    Code,
    Value,
    Text,
}

/// What can stand between two commas.
pub(super) trait Parameter {
    fn write(&self, writer: &mut CommandWriter);
}

/// A command that has only numbers.
pub(super) fn command(code: &[u8; 3], numbers: &[i32]) -> Encoded {
    CommandWriter::new(code).numbers(numbers).end()
}

/// A command that has numbers, and then the objects that it applies to.
pub(super) fn command_for(code: &[u8; 3], numbers: &[i32], ids: &Ids) -> Encoded {
    CommandWriter::new(code).numbers(numbers).value(ids).end()
}

impl CommandWriter {
    pub fn new(code: &[u8; 3]) -> Self {
        let mut bytes = Vec::with_capacity(24);
        bytes.extend_from_slice(&[b'#', code[0], code[1], code[2]]);
        Self {
            bytes,
            last: Token::Code,
        }
    }

    /// A parameter on its own.
    pub fn spell(parameter: &impl Parameter) -> Encoded {
        let mut writer = Self {
            bytes: Vec::new(),
            last: Token::Code,
        };
        writer.value(parameter).end()
    }

    pub fn number(&mut self, number: impl Into<i32>) -> &mut Self {
        self.numbers(&[number.into()])
    }

    pub fn numbers(&mut self, numbers: &[i32]) -> &mut Self {
        for &number in numbers {
            self.next().signed(number);
        }
        self
    }

    /// A parameter with a syntax of its own.
    pub fn value(&mut self, value: &impl Parameter) -> &mut Self {
        value.write(self.next());
        self
    }

    pub fn values(&mut self, values: impl Iterator<Item = impl Parameter>) -> &mut Self {
        values.fold(self, |writer, value| writer.value(&value))
    }

    /// Optional last parameters as `(value, default)`. Defaults at the end are left out.
    pub fn optional(&mut self, mut parameters: &[(i32, i32)]) -> &mut Self {
        while let [rest @ .., (value, default)] = parameters
            && value == default
        {
            parameters = rest;
        }
        for &(value, _) in parameters {
            self.number(value);
        }
        self
    }

    pub fn place(&mut self, place: Place) -> &mut Self {
        self.numbers(&[place.x, place.y, place.anchor as i32])
    }

    pub fn points(&mut self, points: impl IntoIterator<Item = [i32; 2]>) -> &mut Self {
        for point in points {
            self.numbers(&point);
        }
        self
    }

    pub fn rgb(&mut self, rgb: u32) -> &mut Self {
        if rgb < 10_000 {
            self.next().figures(rgb, 10, 1)
        } else {
            self.next().raw("$").figures(rgb, 16, 1)
        }
    }

    pub fn ink(&mut self, ink: Ink) -> &mut Self {
        self.rgb(ink.rgb).number(ink.opacity)
    }

    /// A path of these pieces in angle brackets. Whatever could end it or the command becomes `_`.
    pub fn path(&mut self, pieces: &[&str]) -> &mut Self {
        self.next().raw("<");
        for piece in pieces {
            for character in piece.chars() {
                self.bytes.push(match character {
                    '<' | '>' | '"' | '\'' => b'_',
                    ' '..='~' => character as u8,
                    _ => b'_',
                });
            }
        }
        self.raw(">")
    }

    /// A string that shows as exactly `text`. Control characters become spaces, and characters
    /// beyond 16 bits question marks.
    pub fn text(&mut self, text: &str) -> &mut Self {
        self.bytes.reserve(text.len() + 4);
        if self.last == Token::Text {
            self.bytes.push(b';');
        }
        let has = |byte| text.as_bytes().contains(&byte);
        let quote = if has(b'"') && !has(b'\'') {
            b'\''
        } else {
            b'"'
        };
        self.bytes.push(quote);
        let mut open = true;
        for character in text.chars() {
            let code = match u16::try_from(character) {
                _ if character.is_control() => b' '.into(),
                Ok(code) => code,
                Err(_) => b'?'.into(),
            };
            let byte = u8::try_from(code).ok().filter(|&byte| byte != quote);
            if open != byte.is_some() {
                self.bytes.push(quote);
            } else if !open {
                self.bytes.push(b',');
            }
            open = byte.is_some();
            match byte {
                Some(markup @ (b'|' | b'\\')) => self.bytes.extend_from_slice(&[b'\\', markup]),
                Some(byte) => self.bytes.push(byte),
                None => _ = self.signed(code.into()),
            }
        }
        if open {
            self.bytes.push(quote);
        }
        self.last = Token::Text;
        self
    }

    /// Ends the command with binary data and perhaps a place.
    pub fn end_with(&mut self, data: &[u8], place: Option<Place>) -> Encoded {
        self.bytes.reserve_exact(data.len() + 16);
        let start = self.next().bytes.len();
        self.bytes.extend_from_slice(data);
        let end = self.bytes.len();
        if let Some(place) = place {
            self.place(place);
        }
        self.bytes.push(b'\n');
        Encoded::new(mem::take(&mut self.bytes)).described(|| {
            move |bytes, f| {
                let text =
                    |part: Option<&[u8]>| String::from_utf8_lossy(part.unwrap_or(b"")).into_owned();
                let (before, after) = (text(bytes.get(..start)), text(bytes.get(end..)));
                write!(f, "{before}<{} bytes>{}", end - start, after.trim_end())
            }
        })
    }

    pub fn end(&mut self) -> Encoded {
        self.bytes.push(b'\n');
        // A first frame holds all its commands at once.
        if cfg!(target_os = "none") {
            self.bytes.shrink_to_fit();
        }
        Encoded::new(mem::take(&mut self.bytes))
    }

    /// Starts a parameter.
    pub fn next(&mut self) -> &mut Self {
        match mem::replace(&mut self.last, Token::Value) {
            Token::Code => {}
            Token::Value => self.bytes.push(b','),
            Token::Text => self.bytes.push(b';'),
        }
        self
    }

    /// A piece of a parameter.
    pub fn raw(&mut self, piece: &str) -> &mut Self {
        self.bytes.extend_from_slice(piece.as_bytes());
        self
    }

    /// A number within a parameter.
    pub fn signed(&mut self, number: i32) -> &mut Self {
        if number < 0 {
            self.bytes.push(b'-');
        }
        self.figures(number.unsigned_abs(), 10, 1)
    }

    /// At least `count` figures of a number.
    pub fn figures(&mut self, mut number: u32, base: u32, count: usize) -> &mut Self {
        let start = self.bytes.len();
        while number > 0 || self.bytes.len() - start < count {
            self.bytes
                .push(b"0123456789ABCDEF"[(number % base) as usize & 15]);
            number /= base;
        }
        self.bytes[start..].reverse();
        self
    }
}
