//! Cuts a stream of bytes into commands.

use super::{Text, character};
use crate::unitfts::epg;
use crate::unitfts::refusal::{Rejection, argument, limit};

/// The manual gives no limits for these two; they only bound the simulator's memory.
const MAX_LINE: usize = 1 << 15;
const MAX_DATA: usize = 4 << 20;

/// One command, or a run of bytes outside any.
#[derive(Debug, Default)]
pub struct CommandLine {
    /// From the `#` to the line feed, without it and without binary data.
    pub text: Text,
    /// The binary data of `#FWD` or `#PIP`.
    pub data: Option<Vec<u8>>,
    pub error: Option<Rejection>,
}

impl CommandLine {
    pub fn is_command(&self) -> bool {
        self.text.first() == Some(&u16::from(b'#'))
    }

    /// The three letters after the `#`.
    pub fn code(&self) -> Option<[u8; 3]> {
        let &[a, b, c] = self.text.get(1..4)? else {
            return None;
        };
        Some([a, b, c].map(|code| u8::try_from(code).unwrap_or(b'?')))
    }

    /// The start of the line, fit for a fault.
    pub fn excerpt(&self) -> String {
        let mut excerpt = String::new();
        for letter in self.text.iter().take(60).copied().map(character) {
            if letter.is_control() {
                excerpt.extend(letter.escape_default());
            } else {
                excerpt.push(letter);
            }
        }
        if self.text.len() > 60 {
            excerpt.push_str("...");
        }
        excerpt
    }
}

/// Holds the part of a command that has come so far.
#[derive(Debug, Default)]
pub struct CommandReader {
    line: CommandLine,
    /// Whether characters have 16 bits, and the low byte of one that is half read.
    wide: bool,
    low_byte: Option<u8>,
    /// What ends the string or path that is open.
    closer: Option<char>,
    brackets: usize,
    after_question_mark: bool,
    /// How many bytes of binary data are still to come.
    data_left: usize,
}

impl CommandReader {
    /// Takes bytes up to the end of the next line, or all of them if it does not end.
    pub fn next_line(&mut self, bytes: &mut &[u8]) -> Option<CommandLine> {
        while !bytes.is_empty() {
            if self.data_left > 0 {
                self.take_data(bytes);
            } else if self.line.text.is_empty() && bytes[0] != b'#' {
                let length = bytes.iter().take(MAX_LINE).take_while(|&&b| b != b'#');
                let (stray, rest) = bytes.split_at(length.count());
                *bytes = rest;
                return Some(CommandLine {
                    text: stray.iter().map(|&byte| byte.into()).collect(),
                    ..CommandLine::default()
                });
            } else {
                let byte = bytes[0];
                *bytes = &bytes[1..];
                if self.take_byte(byte) {
                    let mut line = std::mem::take(self).line;
                    line.text.pop_if(|code| *code == u16::from(b'\r'));
                    return Some(line);
                }
            }
        }
        None
    }

    pub fn unfinished(&self) -> Option<String> {
        (!self.line.text.is_empty()).then(|| self.line.excerpt())
    }

    /// Returns whether the byte ends the command.
    fn take_byte(&mut self, byte: u8) -> bool {
        let code = match self.low_byte.take() {
            Some(low) => u16::from_le_bytes([low, byte]),
            None if self.wide => {
                self.low_byte = Some(byte);
                return false;
            }
            None if byte == 0 && self.line.text.len() == 1 => {
                self.wide = true;
                return false;
            }
            None => byte.into(),
        };
        let letter = character(code);
        if letter == '\n' {
            return true;
        }
        if self.line.text.len() == MAX_LINE {
            self.refuse(limit(format!("longer than {MAX_LINE} characters")));
            return false;
        }
        let in_arguments = self.line.text.len() > 3 && self.line.text[1] != u16::from(b'-');
        if !in_arguments || self.follow(letter) {
            self.line.text.push(code);
        }
        false
    }

    /// Follows quotes, brackets and changes of width. Returns whether the letter is to be kept.
    fn follow(&mut self, letter: char) -> bool {
        if std::mem::take(&mut self.after_question_mark) {
            return true;
        }
        if self.closer.is_some() {
            self.closer.take_if(|closer| *closer == letter);
            return true;
        }
        match letter {
            '?' => self.after_question_mark = true,
            '(' => self.brackets += 1,
            ')' => self.brackets = self.brackets.saturating_sub(1),
            _ if self.brackets > 0 => {}
            '"' | '\'' | '!' => self.closer = Some(letter),
            '<' => self.closer = Some('>'),
            'U' | 'V' => {
                self.wide = letter == 'U';
                return false;
            }
            ',' | ';' | '.' | ' ' if self.line.data.is_none() => self.expect_data(),
            _ => {}
        }
        true
    }

    /// Binary data follows the separator after the first argument of two commands.
    fn expect_data(&mut self) {
        let Some(code @ ([b'F', b'W', b'D'] | [b'P', b'I', b'P'])) = self.line.code() else {
            return;
        };
        if self.line.text[4..].iter().all(|&c| c == u16::from(b' ')) {
            return;
        }
        self.line.data = Some(Vec::new());
        if &code == b"PIP" {
            self.data_left = epg::PREFIX;
            return;
        }
        let mut cursor = super::Cursor::new(&self.line.text[4..]);
        cursor.skip_spaces();
        match cursor.literal(super::Arithmetic::Integer) {
            Ok(count) => self.want(count.integer() as usize),
            Err(_) => self.refuse(argument("the number of bytes must be a plain number")),
        }
    }

    fn take_data(&mut self, bytes: &mut &[u8]) {
        let (part, rest) = bytes.split_at(self.data_left.min(bytes.len()));
        *bytes = rest;
        self.data_left -= part.len();
        let is_picture = self.line.code() == Some(*b"PIP");
        let data = self.line.data.get_or_insert_default();
        data.extend(part);
        if is_picture && data.len() == epg::PREFIX {
            match epg::length_after_prefix(data) {
                Ok(length) => self.want(length),
                Err(refusal) => self.refuse(refusal),
            }
        }
    }

    fn want(&mut self, length: usize) {
        if length > MAX_DATA {
            self.refuse(limit(format!("more than {MAX_DATA} bytes of data")));
        } else {
            self.data_left = length;
        }
    }

    fn refuse(&mut self, refusal: Rejection) {
        self.line.error.get_or_insert(refusal);
    }
}
