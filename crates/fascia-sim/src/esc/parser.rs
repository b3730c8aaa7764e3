//! Reading binary and ASCII commands, a byte at a time.

use std::fmt;

use super::canvas::Area;
use super::syntax::{Code, Signature, Syntax, Tail};
use super::{Refusal, g16, wrong};
use crate::FaultKind;

const ESCAPE: u8 = 0x1B;

/// The longest string that is taken. No manual gives a limit.
const MAX_TEXT: usize = 2048;

/// Reads one family's commands.
#[derive(Debug)]
pub(super) struct Parser {
    /// The command being read, or the last one.
    pub command: ParsedCommand,
    syntax: &'static Syntax,
    state: ParserState,
    /// The number being read, and how many of its bytes or digits have come.
    number: (i64, u8),
    /// How many bytes the G16 picture being read has at least.
    picture_length: usize,
}

/// A command as it was read.
#[derive(Debug, Default)]
pub(super) struct ParsedCommand {
    pub code: Code,
    pub numbers: Vec<i32>,
    /// The string, the data or the picture.
    pub bytes: Vec<u8>,
    ascii: bool,
}

/// What a byte completed.
pub(super) enum Parsed {
    Nothing,
    /// A byte outside any command, which is for the terminal.
    Character(u8),
    Command(&'static Signature),
    Broken(Refusal),
}

#[derive(Debug, Clone, Copy)]
enum ParserState {
    Between,
    FirstLetter,
    SecondLetter,
    Numbers(&'static Signature),
    Tail(&'static Signature),
}

impl Parser {
    pub fn new(syntax: &'static Syntax) -> Self {
        Self {
            command: ParsedCommand::default(),
            syntax,
            state: ParserState::Between,
            number: (0, 0),
            picture_length: 0,
        }
    }

    pub fn is_inside_command(&self) -> bool {
        !matches!(self.state, ParserState::Between)
    }

    pub fn reset(&mut self) {
        self.state = ParserState::Between;
    }

    pub fn push(&mut self, byte: u8) -> Parsed {
        match std::mem::replace(&mut self.state, ParserState::Between) {
            ParserState::Between if byte == ESCAPE || byte == b'#' => {
                self.command.code = [0; 2];
                self.command.numbers.clear();
                self.command.bytes.clear();
                self.command.ascii = byte == b'#';
                self.go(ParserState::FirstLetter)
            }
            ParserState::Between => Parsed::Character(byte),
            ParserState::FirstLetter if byte == b'#' && self.command.ascii => {
                Parsed::Character(byte)
            }
            ParserState::FirstLetter => {
                self.command.code[0] = byte;
                let mut longer = self.syntax.range([byte, 1]..=[byte, u8::MAX]);
                match longer.next() {
                    Some(_) => self.go(ParserState::SecondLetter),
                    None => self.look_up(),
                }
            }
            ParserState::SecondLetter => {
                self.command.code[1] = byte;
                self.look_up()
            }
            ParserState::Numbers(signature) if self.command.ascii => self.digit(byte, signature),
            ParserState::Numbers(signature) => {
                let (value, count) = self.number;
                self.number = (value | i64::from(byte) << (8 * count), count + 1);
                if self.number.1 < signature.numbers[self.command.numbers.len()].bytes {
                    return self.go(ParserState::Numbers(signature));
                }
                self.end_number(signature)
            }
            ParserState::Tail(signature) => self.tail(byte, signature),
        }
    }

    fn go(&mut self, state: ParserState) -> Parsed {
        self.state = state;
        Parsed::Nothing
    }

    fn look_up(&mut self) -> Parsed {
        match self.syntax.get(&self.command.code) {
            Some(signature) => self.next_part(signature),
            None => Parsed::Broken(unknown_command()),
        }
    }

    fn digit(&mut self, byte: u8, signature: &'static Signature) -> Parsed {
        let (value, count) = self.number;
        let position = self.command.numbers.len() + 1;
        match (byte, count) {
            (b'0'..=b'9', _) => {
                self.number = (
                    value
                        .saturating_mul(10)
                        .saturating_add((byte - b'0').into()),
                    1,
                );
                self.go(ParserState::Numbers(signature))
            }
            (b' ', 0) => self.go(ParserState::Numbers(signature)),
            // The contrast takes these two characters in place of a number.
            (b'+' | b'-', 0) if self.command.code == *b"DK" => {
                self.number = (byte.into(), 1);
                self.go(ParserState::Numbers(signature))
            }
            (_, 0) => Parsed::Broken(wrong(format!("argument {position} is not a number"))),
            (ESCAPE | b'#', _) => Parsed::Broken(wrong(format!(
                "argument {position} has no separator after it"
            ))),
            _ => self.end_number(signature),
        }
    }

    fn end_number(&mut self, signature: &'static Signature) -> Parsed {
        self.command
            .numbers
            .push(self.number.0.try_into().unwrap_or(i32::MAX));
        self.next_part(signature)
    }

    fn next_part(&mut self, signature: &'static Signature) -> Parsed {
        (self.number, self.picture_length) = ((0, 0), 0);
        if self.command.numbers.len() < signature.numbers.len() {
            self.go(ParserState::Numbers(signature))
        } else {
            self.continue_tail(signature)
        }
    }

    fn tail(&mut self, byte: u8, signature: &'static Signature) -> Parsed {
        let text = signature.tail == Tail::Text;
        let too_long = text && self.command.bytes.len() > MAX_TEXT;
        if text && matches!(byte, 0 | b'\n' | b'\r') {
            if too_long {
                let cause = format!("the string is longer than {MAX_TEXT} bytes");
                return Parsed::Broken((FaultKind::Limit, cause));
            }
            return Parsed::Command(signature);
        }
        if !too_long {
            self.command.bytes.push(byte);
        }
        self.continue_tail(signature)
    }

    fn continue_tail(&mut self, signature: &'static Signature) -> Parsed {
        let ParsedCommand { numbers, bytes, .. } = &self.command;
        let length = match (signature.tail, &bytes[..]) {
            (Tail::Nothing, _) => 0,
            (Tail::Counted, _) => numbers.last().map_or(0, |&count| count.min(255) as usize),
            (Tail::Words, _) => numbers
                .last()
                .map_or(0, |&count| 2 * count.min(255) as usize),
            (Tail::G16, _) if bytes.len() < self.picture_length => self.picture_length,
            (Tail::G16, _) => match g16::decode(bytes) {
                Ok(_) => 0,
                Err(g16::Flaw::Short(length)) => {
                    self.picture_length = length;
                    length
                }
                Err(g16::Flaw::Wrong(cause)) => return Parsed::Broken(wrong(cause)),
            },
            (Tail::Picture, &[width, height, ..]) => {
                2 + usize::from(width.div_ceil(8)) * usize::from(height)
            }
            (Tail::Text | Tail::Picture, _) => usize::MAX,
        };
        if bytes.len() < length {
            self.go(ParserState::Tail(signature))
        } else {
            Parsed::Command(signature)
        }
    }
}

pub(super) fn unknown_command() -> Refusal {
    let cause = "this model has no such command";
    (FaultKind::UnknownCommand, cause.into())
}

impl ParsedCommand {
    /// A numeric argument, counted from zero.
    pub fn number(&self, index: usize) -> i32 {
        self.numbers[index]
    }

    /// An argument that fits a byte.
    pub fn byte(&self, index: usize) -> u8 {
        self.numbers[index] as u8
    }

    /// An argument that is 0 or 1.
    pub fn flag(&self, index: usize) -> bool {
        self.numbers[index] != 0
    }

    /// Two arguments in a row.
    pub fn pair(&self, index: usize) -> (i32, i32) {
        (self.numbers[index], self.numbers[index + 1])
    }

    /// Four arguments in a row.
    pub fn area(&self, index: usize) -> Area {
        Area::between(self.pair(index), self.pair(index + 2))
    }
}

impl fmt::Display for ParsedCommand {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let letters = self.code.strip_suffix(&[0]).unwrap_or(&self.code);
        let start = if self.ascii { "#" } else { "ESC " };
        write!(formatter, "{start}{}", letters.escape_ascii())?;
        for number in self.numbers.iter().take(12) {
            write!(formatter, " {number}")?;
        }
        match self.bytes.len() {
            0 => Ok(()),
            1..=32 => write!(formatter, " \"{}\"", self.bytes.escape_ascii()),
            _ => write!(formatter, " \"{}...\"", self.bytes[..32].escape_ascii()),
        }
    }
}
