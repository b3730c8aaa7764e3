//! Registers, and the calculations that read them.

use core::fmt;

use super::writer::Writer;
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

impl fmt::Display for Calculation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let nested = self.offset != 0 && self.decimals > 0;
        write!(f, "{}R{}", if nested { "((" } else { "(" }, self.register)?;
        if self.factor != 1 {
            write!(f, "*{}", self.factor)?;
        }
        if self.offset != 0 {
            write!(f, "{:+}{}", self.offset, if nested { ")" } else { "" })?;
        }
        if self.decimals > 0 {
            write!(f, "/1{:01$}.0", 0, self.decimals.into())?;
        }
        f.write_str(")")
    }
}

impl From<Calculation> for Term {
    fn from(calculation: Calculation) -> Self {
        Self::Whole(calculation)
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let power = |figures: u8| 10_u32.saturating_pow(figures.into());
        match *self {
            Self::Whole(calculation) => calculation.fmt(f),
            Self::Figures { of, skip, take } => {
                f.write_str(if take.is_some() { "(mod(" } else { "(" })?;
                // The division leaves no remainder, however the panel would round one.
                match power(skip) {
                    1 => write!(f, "{of}")?,
                    unit => write!(f, "({of}-mod({of},{unit}))/{unit}")?,
                }
                if let Some(take) = take {
                    write!(f, ",{})", power(take))?;
                }
                f.write_str(")")
            }
        }
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.decimals == 0 {
            return write!(f, "{}", self.units);
        }
        let sign = if self.units < 0 { "-" } else { "" };
        let scale = 10_u32.saturating_pow(self.decimals.into());
        let size = self.units.unsigned_abs();
        let decimals = usize::from(self.decimals);
        write!(f, "{sign}{}.{:0decimals$}", size / scale, size % scale)
    }
}

/// `#VRI`: sets the integer registers from `first` on.
pub fn set(first: u8, values: &[i32]) -> Encoded {
    Writer::new("VRI").value(first).values(values).end()
}

/// `#VRI`: sets a register to the number of fingers on the screen.
pub fn count_fingers(register: u8) -> Encoded {
    Writer::new("VRI").value(register).value("(touchA())").end()
}

/// `#VRI`: sets a register to `base + 1024 * x + y` of the last finger.
pub fn locate_finger(register: u8, base: i32) -> Encoded {
    Writer::new("VRI")
        .value(register)
        .value(format_args!("(touchX()*1024+touchY()+{base})"))
        .end()
}

/// `#VRI`: sets a register to `base` plus the KiB of memory that are free for objects.
pub fn measure_memory(register: u8, base: i32) -> Encoded {
    Writer::new("VRI")
        .value(register)
        .value(format_args!("(memRF()/1024+{base})"))
        .end()
}

/// `#VRG`: asks for a register.
pub fn ask(register: u8) -> Encoded {
    Writer::new("VRG").value(register).end()
}

/// `#VSL`: moves the panel's last error into a string register.
pub fn take_error(register: u8) -> Encoded {
    Writer::new("VSL").value(register).end()
}

/// `#VSA`: asks for a string register.
pub fn ask_text(register: u8) -> Encoded {
    Writer::new("VSA").value(register).end()
}
