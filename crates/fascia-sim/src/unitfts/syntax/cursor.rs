//! A place in a command's text, and the tokens that need no panel to be read.

use super::{Arithmetic, BREAK, RegisterValue, Text, character};
use crate::unitfts::Escapes;
use crate::unitfts::refusal::{Rejection, Result, argument};

/// The rest of a command's text.
#[derive(Debug, Clone, Copy)]
pub struct Cursor<'a> {
    rest: &'a [u16],
}

impl<'a> Cursor<'a> {
    pub fn new(rest: &'a [u16]) -> Self {
        Self { rest }
    }

    pub fn peek(&self) -> Option<char> {
        self.rest.first().copied().map(character)
    }

    pub fn take(&mut self) -> Option<u16> {
        let (&first, rest) = self.rest.split_first()?;
        self.rest = rest;
        Some(first)
    }

    /// Takes `token` if it comes next.
    pub fn eat(&mut self, token: &str) -> bool {
        let next = self.rest.iter().copied().take(token.len());
        let found = next.eq(token.bytes().map(u16::from));
        if found {
            self.rest = &self.rest[token.len()..];
        }
        found
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> String {
        let letters = self.rest.iter().copied().map(character);
        let count = letters.clone().take_while(|&c| wanted(c)).count();
        self.rest = &self.rest[count..];
        letters.take(count).collect()
    }

    /// Returns whether there were any.
    pub fn skip_spaces(&mut self) -> bool {
        let found = self.peek() == Some(' ');
        while self.eat(" ") {}
        found
    }

    /// Skips what may stand between two arguments. Returns whether there was anything.
    pub fn skip_separator(&mut self) -> bool {
        self.skip_spaces() | (self.eat(",") || self.eat(";") || self.eat(".")) | self.skip_spaces()
    }

    /// A refusal that says what came in place of `wanted`.
    pub fn expected(&self, wanted: &str) -> Rejection {
        argument(match self.peek() {
            Some(found) => format!("expected {wanted}, found {found:?}"),
            None => format!("{wanted} is missing"),
        })
    }

    /// A decimal, `$` hexadecimal or `%` binary number, or `?` and a character.
    pub fn literal(&mut self, mode: Arithmetic) -> Result<RegisterValue> {
        if self.eat("?") {
            let code = self.take().ok_or_else(|| self.expected("a character"))?;
            return Ok(RegisterValue::Integer(code.into()));
        }
        let negative = self.eat("-");
        let radix = match () {
            () if self.eat("$") => 16,
            () if self.eat("%") => 2,
            () => 10,
        };
        let mut digits = self.take_while(|c| c.is_digit(radix));
        if digits.is_empty() {
            return Err(self.expected("a number"));
        }
        if negative {
            digits.insert(0, '-');
        }
        if radix == 10 && mode != Arithmetic::Integer {
            let has_point = self.eat(".");
            if has_point || mode == Arithmetic::Float {
                digits = format!("{digits}.{}", self.take_while(|c| c.is_ascii_digit()));
                let value = digits.parse().ok().filter(|value: &f32| value.is_finite());
                return value
                    .map(RegisterValue::Float)
                    .ok_or_else(|| too_large(&digits));
            }
        }
        let largest = if radix == 10 { 1 << 31 } else { 1 << 32 };
        match i64::from_str_radix(&digits, radix) {
            Ok(value) if (-(1 << 31)..largest).contains(&value) => {
                Ok(RegisterValue::Integer(value as i32))
            }
            _ => Err(too_large(&digits)),
        }
    }

    /// Appends the string that the next character opens.
    pub fn quoted(&mut self, escapes: Escapes, text: &mut Text) -> Result {
        let mut inner = Self::new(self.enclosed(None)?);
        while let Some(code) = inner.take() {
            text.push(match character(code) {
                '|' => BREAK,
                '\\' if escapes == Escapes::Backslash => match inner.take().map(character) {
                    Some(plain @ ('|' | '\\')) => plain as u16,
                    // The keyboard's codes: \1 to \9, then \A for 10 up to \V for 31.
                    Some(key @ ('1'..='9' | 'A'..='V')) => key.to_digit(32).unwrap_or(0) as u16,
                    _ => return Err(argument("a backslash in a string escapes nothing")),
                },
                _ => code,
            });
        }
        Ok(())
    }

    /// What stands between the next character and `closer`, or its own next occurrence.
    pub fn enclosed(&mut self, closer: Option<u8>) -> Result<&'a [u16]> {
        let opener = self.take().ok_or_else(|| self.expected("a string"))?;
        let closer = closer.map_or(opener, u16::from);
        let length = self.rest.iter().position(|&code| code == closer);
        let length = length
            .ok_or_else(|| argument(format!("the closing {} is missing", character(closer))))?;
        let inner = &self.rest[..length];
        self.rest = &self.rest[length + 1..];
        Ok(inner)
    }
}

fn too_large(digits: &str) -> Rejection {
    argument(format!("{digits:.40} does not fit 32 bits"))
}
