//! Registers, and the calculations that read them.

use core::fmt;

use super::writer::{CommandWriter, Parameter, command};
use crate::Encoded;

/// `(register * factor + offset) / 10^decimals`, as the panel works it out.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Calculation {
    /// The integer register.
    pub register: u8,
    /// What it is multiplied by.
    pub factor: i32,
    /// What is then added.
    pub offset: i32,
    /// How far the point then moves left. Above 0, the result is a float.
    pub decimals: u8,
}

/// One value for a format.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Term {
    /// The result of a calculation.
    Whole(Calculation),
    /// Some decimal figures of a result that is whole and not negative.
    Figures {
        /// The calculation.
        of: Calculation,
        /// How many of its last figures are left out.
        skip: u8,
        /// How many of those before them are taken, if not all.
        take: Option<u8>,
    },
}

/// The number `units / 10^decimals`, written with all its decimals.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Decimal {
    /// Its digits.
    pub units: i32,
    /// How many of them follow the point.
    pub decimals: u8,
}

impl Calculation {
    /// A register as it is.
    pub fn register(register: u8) -> Self {
        Self {
            register,
            factor: 1,
            offset: 0,
            decimals: 0,
        }
    }
}

impl Parameter for Calculation {
    fn write(&self, writer: &mut CommandWriter) {
        let nested = self.offset != 0 && self.decimals > 0;
        writer
            .raw(if nested { "((R" } else { "(R" })
            .signed(self.register.into());
        if self.factor != 1 {
            writer.raw("*").signed(self.factor);
        }
        if self.offset != 0 {
            writer
                .raw(if self.offset > 0 { "+" } else { "" })
                .signed(self.offset);
            writer.raw(if nested { ")" } else { "" });
        }
        if self.decimals > 0 {
            writer
                .raw("/1")
                .figures(0, 10, self.decimals.into())
                .raw(".0");
        }
        writer.raw(")");
    }
}

impl From<Calculation> for Term {
    fn from(calculation: Calculation) -> Self {
        Self::Whole(calculation)
    }
}

impl Parameter for Term {
    fn write(&self, writer: &mut CommandWriter) {
        let (of, skip, take) = match *self {
            Self::Whole(calculation) => return calculation.write(writer),
            Self::Figures { of, skip, take } => (of, skip, take),
        };
        writer.raw(if take.is_some() { "(mod(" } else { "(" });
        if skip == 0 {
            of.write(writer);
        } else {
            // The division leaves no remainder, however the panel would round one.
            of.write(writer.raw("("));
            of.write(writer.raw("-mod("));
            writer.raw(",1").figures(0, 10, skip.into());
            writer.raw("))/1").figures(0, 10, skip.into());
        }
        if let Some(take) = take {
            writer.raw(",1").figures(0, 10, take.into()).raw(")");
        }
        writer.raw(")");
    }
}

impl Parameter for Decimal {
    fn write(&self, writer: &mut CommandWriter) {
        let (size, decimals) = (self.units.unsigned_abs(), self.decimals);
        let scale = 10_u32.saturating_pow(decimals.into());
        writer
            .raw(if self.units < 0 { "-" } else { "" })
            .figures(size / scale, 10, 1);
        if decimals > 0 {
            writer.raw(".").figures(size % scale, 10, decimals.into());
        }
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        CommandWriter::spell(self).fmt(f)
    }
}

/// `#VRI`: sets the integer registers from `first` on.
pub fn set(first: u8, values: &[i32]) -> Encoded {
    CommandWriter::new(b"VRI")
        .number(first)
        .numbers(values)
        .end()
}

/// `#VRI`: sets a register to the number of fingers on the screen.
pub fn count_fingers(register: u8) -> Encoded {
    CommandWriter::new(b"VRI")
        .number(register)
        .next()
        .raw("(touchA())")
        .end()
}

/// `#VRI`: sets a register to `base + 1024 * x + y` of the last finger.
pub fn locate_finger(register: u8, base: i32) -> Encoded {
    CommandWriter::new(b"VRI")
        .number(register)
        .next()
        .raw("(touchX()*1024+touchY()+")
        .signed(base)
        .raw(")")
        .end()
}

/// `#VRI`: sets a register to `base` plus the KiB of memory that are free for objects.
pub fn measure_memory(register: u8, base: i32) -> Encoded {
    CommandWriter::new(b"VRI")
        .number(register)
        .next()
        .raw("(memRF()/1024+")
        .signed(base)
        .raw(")")
        .end()
}

/// `#VRG`: asks for a register.
pub fn ask(register: u8) -> Encoded {
    command(b"VRG", &[register.into()])
}

/// `#VSL`: moves the panel's last error into a string register.
pub fn take_error(register: u8) -> Encoded {
    command(b"VSL", &[register.into()])
}

/// `#VSA`: asks for a string register.
pub fn ask_text(register: u8) -> Encoded {
    command(b"VSA", &[register.into()])
}
