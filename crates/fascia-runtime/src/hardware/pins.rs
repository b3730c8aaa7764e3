//! The changes of digital inputs that keys are wired to, in order.

use core::time::Duration;

use fascia_doc::{Pin, Value};
use fascia_portable::prelude::*;

/// One report of the panel about watched pins. Bit `n` is the pin that the manual numbers `n`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct PinChange {
    /// The watched pins that are high. One that has not been read yet counts as high.
    pub levels: u16,
    /// Those that have changed. A pin's first reading is reported, but is no change.
    pub changed: u16,
    /// When the report arrived. Reports that waited in the panel arrive together, so the time
    /// between two says nothing of how long a level lasted.
    pub at: Duration,
}

#[derive(Debug, Default)]
pub struct WatchedPins {
    watched: u16,
    /// The watched pins that have been read, and those of them that are low.
    known: u16,
    low: u16,
    changes: Vec<PinChange>,
}

impl WatchedPins {
    /// Follows these pins from now on, beside the layout's `inputs`. Those that the panel lacks are
    /// passed over.
    pub fn watch(&mut self, pins: impl IntoIterator<Item = u8>) {
        self.watched = pins.into_iter().fold(0, |mask, pin| mask | bit(pin));
        self.known &= self.watched;
        self.low &= self.watched;
    }

    /// The changes since the last call, oldest first.
    pub fn take_changes(&mut self) -> Vec<PinChange> {
        core::mem::take(&mut self.changes)
    }

    pub fn iter(&self) -> impl Iterator<Item = Pin> + use<> {
        let watched = self.watched;
        (0..16)
            .filter(move |pin| watched & bit(*pin) != 0)
            .map(Pin::Digital)
    }

    /// Takes the readings of one reply.
    pub fn note(&mut self, readings: &[(Pin, Value)], at: Duration) {
        let (known, low) = (self.known, self.low);
        for (pin, level) in readings {
            if let Pin::Digital(pin) = *pin {
                let bit = bit(pin) & self.watched;
                self.known |= bit;
                self.low = self.low & !bit | if level.is_truthy() { 0 } else { bit };
            }
        }
        if (known, low) != (self.known, self.low) {
            self.changes.push(PinChange {
                levels: self.watched & !self.low,
                changed: (low ^ self.low) & known,
                at,
            });
        }
    }
}

pub fn bit(pin: u8) -> u16 {
    1u16.checked_shl(pin.into()).unwrap_or(0)
}
