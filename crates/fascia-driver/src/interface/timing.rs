//! How fast each panel may be clocked, and the pauses that it needs.

use fascia_panel::{Family, Model};

use super::{BitOrder, Wiring};

/// The pause between bytes that lets an eDIP take a faster SPI clock, in microseconds.
const EDIP_BYTE_PAUSE: u8 = 100;
/// An eLABEL's fastest clock, unless its pin TURBO is low.
const LABEL_CLOCK: u32 = 38_000;
/// Its pause before a read then, which is the longest of any panel, in microseconds.
const LABEL_READ_PAUSE: u8 = 80;

/// What a manual allows on one bus.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Limits {
    /// The fastest clock that needs no pause between bytes and no pin tied down.
    pub plain_clock: u32,
    pub fastest_clock: u32,
    family: Option<Family>,
}

/// The pauses at one clock, in microseconds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Pauses {
    /// Before each byte that is written.
    pub write: u8,
    /// Before each byte that is read.
    pub read: u8,
}

impl Limits {
    /// `None` for a KIT, which has neither bus. Without a model, the pauses suit them all.
    pub fn of(model: Option<&Model>, wiring: Wiring) -> Option<Self> {
        let family = model.map(|model| model.family);
        let (plain_clock, fastest_clock) = match (family, wiring == Wiring::Spi) {
            (Some(Family::Kit), _) => return None,
            (None, true) => (LABEL_CLOCK, 3_000_000),
            (None, false) => (LABEL_CLOCK, 400_000),
            (Some(Family::Elabel), _) => (LABEL_CLOCK, 100_000),
            (Some(Family::UniTfts | Family::Plug), true) => (1_000_000, 1_000_000),
            (Some(Family::UniTfts | Family::Plug), false) => (400_000, 400_000),
            (Some(Family::EdipTft), true) => (200_000, 3_000_000),
            (Some(_), true) => (100_000, 3_000_000),
            // An eDIP's 400 kHz need a pause between the bytes of one transfer, which
            // `embedded-hal` cannot make. With it they would be slower than 100 kHz.
            (Some(_), false) => (100_000, 100_000),
        };
        Some(Self {
            plain_clock,
            fastest_clock,
            family,
        })
    }

    /// `None` if the panel cannot take this clock.
    pub fn pauses(self, hertz: u32) -> Option<Pauses> {
        let is_plain = hertz <= self.plain_clock;
        let (write, read) = match self.family {
            Some(Family::UniTfts | Family::Plug) => (0, 50),
            Some(Family::Elabel) | None if is_plain => (0, LABEL_READ_PAUSE),
            Some(Family::Elabel) => (0, 10),
            Some(_) if is_plain => (0, 6),
            _ => (EDIP_BYTE_PAUSE, EDIP_BYTE_PAUSE),
        };
        (1..=self.fastest_clock)
            .contains(&hertz)
            .then_some(Pauses { write, read })
    }
}

/// The bit order on SPI of a panel as shipped, with its pins open.
pub(crate) fn shipped_bit_order(model: Option<&Model>) -> BitOrder {
    match model.map(|model| model.family) {
        None | Some(Family::UniTfts | Family::Plug) => BitOrder::MsbFirst,
        Some(_) => BitOrder::LsbFirst,
    }
}
