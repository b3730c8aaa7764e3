//! Writes a command's bytes and its description side by side, so that they cannot disagree.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Write};

use super::{Area, Position, Variant};
use crate::Encoded;

const ESCAPE: u8 = 0x1B;

/// One command in the making.
pub(super) struct Writer {
    variant: Variant,
    bytes: Vec<u8>,
    /// `None` when only the size is wanted.
    description: Option<String>,
    meaning: &'static str,
}

impl Writer {
    pub fn new(variant: Variant, describe: bool) -> Self {
        Self {
            variant,
            bytes: Vec::with_capacity(16),
            description: describe.then(String::new),
            meaning: "",
        }
    }

    /// Starts the command with these letters.
    pub fn code(&mut self, letters: &str, meaning: &'static str) -> &mut Self {
        self.meaning = meaning;
        self.bytes.push(ESCAPE);
        self.bytes.extend(letters.bytes());
        self.describe(format_args!("ESC"));
        for letter in letters.chars() {
            self.describe(format_args!(" {letter}"));
        }
        self
    }

    /// Arguments of 8 bits.
    pub fn numbers(&mut self, numbers: &[u8]) -> &mut Self {
        self.bytes.extend(numbers);
        for number in numbers {
            self.describe(format_args!(" {number}"));
        }
        self
    }

    /// An argument of 16 bits, low byte first.
    pub fn word(&mut self, word: u16) -> &mut Self {
        self.bytes.extend(word.to_le_bytes());
        self.describe(format_args!(" {word}"))
    }

    pub fn position(&mut self, Position { x, y }: Position) -> &mut Self {
        for coordinate in [x, y] {
            if self.variant == Variant::Kit {
                self.bytes.extend(coordinate.to_le_bytes());
            } else {
                self.bytes.push(coordinate.try_into().unwrap_or(u8::MAX));
            }
        }
        self.describe(format_args!(" {x},{y}"))
    }

    pub fn area(&mut self, area: Area) -> &mut Self {
        self.position(area.first).position(area.last)
    }

    /// Bytes that mean nothing to a reader.
    pub fn data(&mut self, data: &[u8]) -> &mut Self {
        self.bytes.extend(data);
        self.describe(format_args!(" <{} bytes>", data.len()))
    }

    /// A string with its markup escaped and its terminator. Control codes, which would end it,
    /// become spaces.
    pub fn string(&mut self, prefix: &[u8], codes: &[u8]) -> &mut Self {
        let start = self.bytes.len();
        self.bytes.extend(prefix);
        for &code in codes {
            if self.variant.markup().contains(&code) {
                self.bytes.push(b'\\');
            }
            self.bytes.push(code.max(b' '));
        }
        if let Some(description) = &mut self.description {
            description.push_str(" \"");
            for &byte in &self.bytes[start..] {
                match byte {
                    b' '..=b'~' => description.push(byte.into()),
                    _ => description.extend(byte.escape_ascii().map(char::from)),
                }
            }
            description.push('"');
        }
        self.bytes.push(0);
        self
    }

    pub fn size(&self) -> usize {
        self.bytes.len()
    }

    pub fn finish(mut self) -> Encoded {
        let meaning = self.meaning;
        self.describe(format_args!(" ({meaning})"));
        let text = self.description.unwrap_or_default();
        Encoded::new(self.bytes).described(|| move |_, f| f.write_str(&text))
    }

    fn describe(&mut self, part: fmt::Arguments<'_>) -> &mut Self {
        if let Some(description) = &mut self.description {
            // Writing to a string cannot fail.
            let _ = description.write_fmt(part);
        }
        self
    }
}
