//! A panel under the host's clock, one byte at a time.

use std::time::Duration;

use fascia_panel::Family;

use super::rules::{BYTE_PAUSE, Rules};
use super::{BusKind, ClockedBus, DUMMY};
use crate::FaultKind;
use crate::panel::PanelModel;

/// What the host reads from a panel that has nothing to say. No manual tells.
const IDLE: u8 = 0xFF;

#[derive(Debug)]
pub(crate) struct Slave {
    pub bus: ClockedBus,
    /// When the clock last moved.
    last_clock: Option<Duration>,
    /// Whether the host has begun to read the answer that waits.
    is_answering: bool,
}

impl Slave {
    pub fn new(bus: ClockedBus) -> Self {
        Self {
            bus,
            last_clock: None,
            is_answering: false,
        }
    }

    /// Shifts a byte in and one out. Unless the host `reads`, the second is lost.
    pub fn exchange(&mut self, panel: &mut PanelModel, byte: u8, reads: bool) -> u8 {
        let rest = self.rest(panel);
        let Some(rules) = self.clock(panel, 8, rest) else {
            return IDLE;
        };
        let order = |byte: u8| match rules.lsb_first {
            true => byte.reverse_bits(),
            false => byte,
        };
        let was_answering = panel.cable.has_arrived(panel.context.now);
        let answer = if reads {
            self.give(panel, &rules, rest)
        } else {
            self.note_unread(panel);
            panel.cable.read_byte(panel.context.now).unwrap_or(IDLE)
        };
        let byte = order(byte);
        if byte == DUMMY && !was_answering {
            wake(panel);
        }
        self.take(panel, byte);
        order(answer)
    }

    /// A start condition and an address byte. Tells whether the panel acknowledges that, and how
    /// long the clock had rested.
    pub fn address(&mut self, panel: &mut PanelModel, byte: u8) -> Option<Duration> {
        let rest = self.rest(panel);
        self.clock(panel, 10, rest)?;
        if byte & !1 != self.bus.write_address {
            return None;
        }
        let is_read = byte & 1 == 1;
        if panel.is_listening() || is_read && panel.cable.has_arrived(panel.context.now) {
            if !is_read {
                self.note_unread(panel);
            }
            return Some(rest);
        }
        if panel.model.family == Family::Elabel && !panel.context.hardware.asleep {
            let cause = "the panel is not awake: address it and wait 10 ms";
            let PanelModel { port, context, .. } = panel;
            port.complain(FaultKind::Overrun, cause, context);
        }
        wake(panel);
        None
    }

    /// One byte of an I²C write.
    pub fn write(&mut self, panel: &mut PanelModel, byte: u8) {
        if self.clock(panel, 9, Duration::ZERO).is_some() {
            self.take(panel, byte);
        }
    }

    /// One byte of an I²C read. For the first, `rest` is the pause before the start condition, as
    /// a host cannot make one behind the address.
    pub fn read(&mut self, panel: &mut PanelModel, rest: Duration) -> u8 {
        match self.clock(panel, 9, Duration::ZERO) {
            Some(rules) => self.give(panel, &rules, rest),
            None => IDLE,
        }
    }

    fn rest(&self, panel: &PanelModel) -> Duration {
        self.last_clock
            .map_or(Duration::MAX, |last| panel.context.now - last)
    }

    /// Runs the clock for a byte, after it has been at `rest`. `None` if the panel cannot follow.
    fn clock(&mut self, panel: &mut PanelModel, bits: u32, rest: Duration) -> Option<Rules> {
        let hertz = self.bus.hertz.max(1);
        panel.run_until(panel.context.now + Duration::from_secs(bits.into()) / hertz);
        self.last_clock = Some(panel.context.now);
        let (kind, cause) = match Rules::of(panel.model.family, &self.bus) {
            None => (FaultKind::Protocol, "this model has RS-232 alone".into()),
            Some(Rules { fastest, .. }) if hertz > fastest * 1000 => (
                FaultKind::Timing,
                format!("the clock is {hertz} Hz, and the most is {fastest} kHz"),
            ),
            Some(Rules { nonstop, .. }) if hertz > nonstop * 1000 && rest < BYTE_PAUSE => (
                FaultKind::Timing,
                format!("above {nonstop} kHz, bytes must be {BYTE_PAUSE:?} apart, not {rest:?}"),
            ),
            rules => return rules,
        };
        panel.context.fault(kind, self.name(), cause);
        None
    }

    fn take(&mut self, panel: &mut PanelModel, byte: u8) {
        let now = panel.context.now;
        panel.cable.write(&[byte], now);
        panel.run_until(now);
    }

    /// The next byte of the answer, if the panel has had the time to provide it.
    fn give(&mut self, panel: &mut PanelModel, rules: &Rules, rest: Duration) -> u8 {
        let now = panel.context.now;
        let pause = rules.read_pause;
        if panel.cable.has_arrived(now) && rest < pause && !(rules.pauses_once && self.is_answering)
        {
            let cause = format!("a read needs a pause of {pause:?} before it, not {rest:?}");
            panel.context.fault(FaultKind::Timing, self.name(), cause);
            return IDLE;
        }
        let byte = panel.cable.read_byte(now);
        self.is_answering = panel.cable.has_arrived(now);
        byte.unwrap_or(IDLE)
    }

    /// The host writes. No manual says what becomes of an answer that it has not read, so it stays.
    fn note_unread(&mut self, panel: &mut PanelModel) {
        self.is_answering = false;
        if panel.cable.has_arrived(panel.context.now) {
            let cause = "the answer to the last one has not been read";
            let PanelModel { port, context, .. } = panel;
            port.complain(FaultKind::Protocol, cause, context);
        }
    }

    fn name(&self) -> &'static str {
        match self.bus.kind {
            BusKind::Spi => "SPI",
            BusKind::I2c => "I2C",
        }
    }
}

/// Its select line or its address wakes an eLABEL.
fn wake(panel: &mut PanelModel) {
    if panel.model.family == Family::Elabel {
        panel.wake();
    }
}
