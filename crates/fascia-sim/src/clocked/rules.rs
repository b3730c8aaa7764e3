//! What each manual asks of a host on SPI and I²C.

use std::time::Duration;

use fascia_panel::Family;

use super::{BusKind, ClockedBus};

/// The pause between bytes that lets an eDIP take a faster clock.
pub(super) const BYTE_PAUSE: Duration = Duration::from_micros(100);

pub(super) struct Rules {
    /// The fastest clock for bytes that follow one another at once, in kHz.
    pub nonstop: u32,
    /// The fastest clock with [`BYTE_PAUSE`] between them, in kHz.
    pub fastest: u32,
    /// How long the clock must rest before a byte is read.
    pub read_pause: Duration,
    /// Whether that holds only for the first byte of an answer.
    pub pauses_once: bool,
    /// Whether the low bit goes first.
    pub lsb_first: bool,
}

impl Rules {
    /// `None` for a KIT, which has RS-232 alone.
    pub fn of(family: Family, bus: &ClockedBus) -> Option<Self> {
        let is_spi = bus.kind == BusKind::Spi;
        let (nonstop, fastest, read_micros) = match (family, bus.kind) {
            (Family::Kit, _) => return None,
            (Family::UniTfts | Family::Plug, BusKind::Spi) => (1000, 1000, 50),
            (Family::UniTfts | Family::Plug, BusKind::I2c) => (400, 400, 50),
            (Family::Elabel, _) if bus.turbo => (100, 100, 10),
            (Family::Elabel, _) => (38, 38, 80),
            (Family::EdipTft, BusKind::Spi) => (200, 3000, 6),
            (_, BusKind::Spi) => (100, 3000, 6),
            (_, BusKind::I2c) => (100, 400, 6),
        };
        // DORD has a pull-up, and high means the low bit first.
        let has_dord = !matches!(family, Family::UniTfts | Family::Plug);
        Some(Self {
            nonstop,
            fastest,
            read_pause: Duration::from_micros(read_micros),
            // "Before reading data", where the other manuals speak of the byte to be read.
            pauses_once: family == Family::Plug,
            lsb_first: is_spi && has_dord && !bus.dord_low,
        })
    }
}
