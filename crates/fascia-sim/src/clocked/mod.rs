//! The panels' SPI and I²C interfaces, where the host clocks every byte in both directions.
//!
//! The cable and the port are those of RS-232, with their noise and their mishaps. But a byte takes
//! its time on the host's clock, and an answer waits in the panel until the host reads it.
//! `rules` has each manual's timing, `slave` holds the host to it, and `faces` gives the host the
//! traits of `embedded-hal`.

mod faces;
mod rules;
mod slave;

pub use faces::{Delay, I2cFace, SbufPin, SpiFace};
pub(crate) use slave::Slave;

/// The manuals' example of a byte that is sent only to read one.
pub(crate) const DUMMY: u8 = 0xFF;

/// How a panel is wired to SPI or I²C.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct ClockedBus {
    /// Which of the two.
    pub kind: BusKind,
    /// The host's clock.
    pub hertz: u32,
    /// The pin DORD is low, so that an eDIP or eLABEL takes the high bit first on SPI, as the
    /// others do.
    pub dord_low: bool,
    /// The pin TURBO of an eLABEL is low.
    pub turbo: bool,
    /// The I²C address for writing, in the eight bits of the manuals.
    pub write_address: u8,
    /// Whether the SBUF pin is wired to the host.
    pub has_sbuf: bool,
}

/// The kinds of [`ClockedBus`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BusKind {
    /// SPI, in mode 3 and with the high bit first on the host's side.
    Spi,
    /// I²C.
    I2c,
}

impl ClockedBus {
    /// A panel with all its option pins open.
    pub fn new(kind: BusKind, hertz: u32) -> Self {
        Self {
            kind,
            hertz,
            dord_low: false,
            turbo: false,
            write_address: 0xDE,
            has_sbuf: false,
        }
    }
}
