//! The grammar of calculations.

use super::{Arithmetic, Cursor, RegisterValue};
use crate::unitfts::refusal::{Result, argument, limit};

/// Bounds the depth of every recursion over an expression.
const MAX_TERMS: usize = 128;

/// The manual says both 200 and 500.
pub const REGISTERS: usize = 200;

/// From the weakest to the tightest binding.
const LEVELS: [&[&str]; 10] = [
    &["||"],
    &["&&"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!="],
    &["<=", ">=", "<", ">"],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/"],
];

/// A parsed calculation.
#[derive(Debug, Clone, PartialEq)]
pub enum Expression {
    Constant(RegisterValue),
    Register(usize),
    /// The register whose number is in this one.
    Indirect(usize),
    /// `++` or `--`, before or after a register.
    Step {
        register: usize,
        by: i32,
        yields_new: bool,
    },
    Unary(char, Box<Self>),
    Binary(&'static str, Box<[Self; 2]>),
    Call(String, Vec<Self>),
}

/// Reads a calculation, up to the first character that cannot go on with it.
pub fn parse(cursor: &mut Cursor) -> Result<Expression> {
    CalculationParser { cursor, terms: 0 }.binary(0)
}

/// Reads a calculation in brackets.
pub fn bracketed(cursor: &mut Cursor) -> Result<Expression> {
    if !cursor.eat("(") {
        return Err(cursor.expected("a calculation in brackets"));
    }
    let expression = parse(cursor)?;
    close(cursor)?;
    Ok(expression)
}

/// Checks the number of a register or string register.
pub fn register(number: i32) -> Result<usize> {
    let index = usize::try_from(number).ok().filter(|&n| n < REGISTERS);
    index.ok_or_else(|| {
        limit(format!(
            "register {number} is outside 0 to {}",
            REGISTERS - 1
        ))
    })
}

/// Reads the number after `R`, `Q`, `S` or `T`.
pub fn register_number(cursor: &mut Cursor) -> Result<usize> {
    match cursor.peek() {
        Some('0'..='9') => register(cursor.literal(Arithmetic::Integer)?.integer()),
        _ => Err(cursor.expected("a register's number")),
    }
}

fn close(cursor: &mut Cursor) -> Result {
    cursor.skip_spaces();
    let closed = cursor.eat(")").then_some(());
    closed.ok_or_else(|| cursor.expected("a closing bracket"))
}

struct CalculationParser<'a, 'text> {
    cursor: &'a mut Cursor<'text>,
    terms: usize,
}

impl CalculationParser<'_, '_> {
    fn binary(&mut self, weakest: usize) -> Result<Expression> {
        let mut left = self.term()?;
        while let Some((level, operator)) = self.operator().filter(|found| found.0 >= weakest) {
            self.cursor.eat(operator);
            left = Expression::Binary(operator, Box::new([left, self.binary(level + 1)?]));
        }
        Ok(left)
    }

    /// The longest operator that comes next, and its level.
    fn operator(&mut self) -> Option<(usize, &'static str)> {
        self.cursor.skip_spaces();
        let levels = LEVELS.iter().enumerate();
        levels
            .flat_map(|(level, operators)| operators.iter().map(move |&name| (level, name)))
            .filter(|(_, name)| { *self.cursor }.eat(name))
            .max_by_key(|(_, name)| name.len())
    }

    fn term(&mut self) -> Result<Expression> {
        self.terms += 1;
        if self.terms > MAX_TERMS {
            return Err(limit(format!("a calculation of over {MAX_TERMS} terms")));
        }
        self.cursor.skip_spaces();
        for (token, by) in [("++R", 1), ("--R", -1)] {
            if self.cursor.eat(token) {
                return Ok(Expression::Step {
                    register: register_number(self.cursor)?,
                    by,
                    yields_new: true,
                });
            }
        }
        match self.cursor.peek() {
            Some(sign @ ('+' | '-' | '!' | '~')) => {
                self.cursor.take();
                Ok(Expression::Unary(sign, Box::new(self.term()?)))
            }
            Some('(') => {
                self.cursor.take();
                let inner = self.binary(0)?;
                close(self.cursor).map(|()| inner)
            }
            Some(letter) if letter.is_ascii_alphabetic() => self.named(),
            _ => self
                .cursor
                .literal(Arithmetic::Mixed)
                .map(Expression::Constant),
        }
    }

    fn named(&mut self) -> Result<Expression> {
        let mut name = self.cursor.take_while(|c| c.is_ascii_alphabetic());
        if name == "Q" {
            return register_number(self.cursor).map(Expression::Indirect);
        }
        if name == "R" {
            let register = register_number(self.cursor)?;
            let by = i32::from(self.cursor.eat("++")) - i32::from(self.cursor.eat("--"));
            return Ok(match by {
                0 => Expression::Register(register),
                _ => Expression::Step {
                    register,
                    by,
                    yields_new: false,
                },
            });
        }
        name += &self.cursor.take_while(|c| c.is_ascii_digit());
        if !self.cursor.eat("(") {
            return Err(argument(format!("{name:.40} is no register or function")));
        }
        let mut arguments = Vec::new();
        self.cursor.skip_spaces();
        if self.cursor.peek() != Some(')') {
            arguments.push(self.binary(0)?);
            while self.cursor.eat(",") {
                arguments.push(self.binary(0)?);
            }
        }
        close(self.cursor).map(|()| Expression::Call(name, arguments))
    }
}
