//! From bytes to commands, and the small languages inside their arguments.

pub mod calculation;
mod cursor;
pub mod printf;
mod reader;

pub use calculation::Expression;
pub use cursor::Cursor;
pub use reader::{CommandLine, CommandReader};

/// A string as the panel holds it: 16-bit codes, with [`BREAK`] for each line break.
pub type Text = Vec<u16>;

/// Stands for a `|` that breaks the line. U+FFFF is no character.
pub const BREAK: u16 = 0xFFFF;

/// The content of a register, or the result of a calculation.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum RegisterValue {
    Integer(i32),
    Float(f32),
}

impl RegisterValue {
    pub fn integer(self) -> i32 {
        match self {
            Self::Integer(value) => value,
            Self::Float(value) => value as i32,
        }
    }

    pub fn float(self) -> f32 {
        match self {
            Self::Integer(value) => value as f32,
            Self::Float(value) => value,
        }
    }

    pub fn is_true(self) -> bool {
        self.float() != 0.0
    }
}

/// The arithmetic that an argument is calculated in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Arithmetic {
    Integer,
    Float,
    /// As in C: integers until a float joins in.
    Mixed,
}

/// The codes of a text as the host wrote them.
pub fn codes(text: &[u16]) -> impl Iterator<Item = u16> {
    let bar = u16::from(b'|');
    text.iter()
        .map(move |&code| if code == BREAK { bar } else { code })
}

/// The character with this code.
pub fn character(code: u16) -> char {
    char::from_u32(code.into()).unwrap_or(char::REPLACEMENT_CHARACTER)
}

pub fn to_string(text: &[u16]) -> String {
    codes(text).map(character).collect()
}
