//! Writes a command as bytes, as a count of them, or as a description, from one definition.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Write};

use fascia_panel::Family;

use super::{Area, Position};
use crate::Encoded;

const ESCAPE: u8 = 0x1B;

/// Firmware has no descriptions.
const DESCRIBES: bool = cfg!(not(target_os = "none"));

/// What is wanted of a command.
pub(super) enum Wanted<'a> {
    Size(&'a mut usize),
    Bytes(&'a mut Vec<u8>),
    Description(&'a mut String),
}

/// One command in the making.
pub(super) struct EscWriter<'a> {
    family: Family,
    output: Wanted<'a>,
    meaning: &'static str,
}

impl<'a> EscWriter<'a> {
    pub fn new(family: Family, output: Wanted<'a>) -> Self {
        Self {
            family,
            output,
            meaning: "",
        }
    }

    /// Starts the command with these letters.
    #[inline(always)]
    pub fn code(&mut self, letters: &[u8; 2], meaning: &'static str) -> &mut Self {
        if DESCRIBES {
            self.meaning = meaning;
        }
        self.letters(letters[0], letters[1])
    }

    fn letters(&mut self, first: u8, second: u8) -> &mut Self {
        self.put(&[ESCAPE, first, second]);
        self.describe(format_args!(
            "ESC {} {}",
            char::from(first),
            char::from(second)
        ))
    }

    /// An argument of 8 bits.
    pub fn number(&mut self, number: u8) -> &mut Self {
        self.put(&[number]);
        self.describe(format_args!(" {number}"))
    }

    /// Arguments of 8 bits.
    pub fn numbers(&mut self, numbers: &[u8]) -> &mut Self {
        for &number in numbers {
            self.number(number);
        }
        self
    }

    /// An argument of 16 bits, low byte first.
    pub fn word(&mut self, word: u16) -> &mut Self {
        self.put(&word.to_le_bytes());
        self.describe(format_args!(" {word}"))
    }

    pub fn position(&mut self, Position { x, y }: Position) -> &mut Self {
        for coordinate in [x, y] {
            if self.family.has_wide_coordinates() {
                self.put(&coordinate.to_le_bytes());
            } else {
                self.put(&[coordinate.try_into().unwrap_or(u8::MAX)]);
            }
        }
        self.describe(format_args!(" {x},{y}"))
    }

    pub fn area(&mut self, area: Area) -> &mut Self {
        self.position(area.first).position(area.last)
    }

    /// Bytes that mean nothing to a reader.
    pub fn data(&mut self, data: &[u8]) -> &mut Self {
        self.put(data);
        self.describe(format_args!(" <{} bytes>", data.len()))
    }

    /// A string with its markup escaped and its terminator. Control codes, which would end it, and
    /// markup that the panel has no escapes for become spaces.
    pub fn string(&mut self, prefix: &[u8], codes: &[u8]) -> &mut Self {
        self.describe(format_args!(" \""));
        prefix.iter().for_each(|&code| self.character(code));
        for &code in codes {
            let is_escaped = self.family.escapes(code);
            if is_escaped {
                self.character(b'\\');
            }
            let is_shown = is_escaped || self.family.can_show(code);
            self.character(if is_shown { code } else { b' ' });
        }
        self.put(&[0]);
        self.describe(format_args!("\""))
    }

    fn character(&mut self, code: u8) {
        self.put(&[code]);
        match code {
            b' '..=b'~' => self.describe(format_args!("{}", char::from(code))),
            _ => self.describe(format_args!("\\x{code:02x}")),
        };
    }

    fn put(&mut self, bytes: &[u8]) {
        match &mut self.output {
            Wanted::Size(size) => **size += bytes.len(),
            Wanted::Bytes(all) => all.extend_from_slice(bytes),
            Wanted::Description(_) => {}
        }
    }

    #[inline(always)]
    fn describe(&mut self, part: fmt::Arguments<'_>) -> &mut Self {
        if let Wanted::Description(description) = &mut self.output
            && DESCRIBES
        {
            // Writing to a string cannot fail.
            let _ = description.write_fmt(part);
        }
        self
    }
}

/// The command that `write` writes. Its description is made only when somebody reads it.
pub(super) fn encode<C: Clone + Send + Sync + 'static>(
    command: &C,
    family: Family,
    write: fn(&C, Family, &mut EscWriter),
) -> Encoded {
    let mut bytes = Vec::with_capacity(16);
    write(
        command,
        family,
        &mut EscWriter::new(family, Wanted::Bytes(&mut bytes)),
    );
    Encoded::new(bytes).described(|| {
        let command = command.clone();
        move |_, f| {
            let mut description = String::new();
            let mut out = EscWriter::new(family, Wanted::Description(&mut description));
            write(&command, family, &mut out);
            let meaning = out.meaning;
            write!(f, "{description} ({meaning})")
        }
    })
}
