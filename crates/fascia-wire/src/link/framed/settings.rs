//! Setting the protocol up, and noticing a restart by the loss of those settings.

use core::time::Duration;

use fascia_panel::Family;

use super::exchange::{Expect, Response};
use crate::link::LinkEvent;
use crate::link::state::LinkState;
use crate::link::time::{Micros, millis};
use crate::{Protocol, Request};

/// The packet sizes that serve as a mark. No panel starts with one, and all but the eDIP240
/// allow them.
const MARKS: core::ops::Range<u16> = 96..120;
/// The first of as many marks on an eDIP240, whose packets hold 64 bytes.
const FIRST_SMALL_MARK: u16 = 40;

/// The break request's bit that empties the send buffer.
const CLEAR_SEND_BUFFER: u8 = 0x04;

/// Silences that come closer together than this are taken for noise.
const NOISE_INTERVAL: Micros = millis(60_000);

#[derive(Default)]
pub(super) struct SettingsMonitor {
    stage: SetupStage,
    /// When the settings are next read.
    pub due: Micros,
    /// What the panel is to be set to, and what it had.
    wanted: ProtocolSettings,
    found: Option<ProtocolSettings>,
    attempts: u8,
    /// Whether the panel would show a restart in its settings.
    is_marked: bool,
    /// Whether it has been silent as if it restarted, and could not show that.
    may_have_restarted: bool,
}

#[derive(Default, Clone, Copy, PartialEq, Eq)]
struct ProtocolSettings {
    packet_size: u16,
    timeout: Micros,
}

#[derive(Default)]
enum SetupStage {
    #[default]
    Meet,
    Set,
    ReadBack,
    Clear(ProtocolSettings),
    Guard {
        settings: ProtocolSettings,
        /// Whether the last reading differed, which damage may cause once.
        differed: bool,
    },
}

impl ProtocolSettings {
    /// The figures of an answer to `P`.
    fn read(protocol: Protocol, [_, packet_size, timeout]: [u16; 3]) -> Self {
        let tick = if protocol.is_short() { 1 } else { 10 };
        Self {
            packet_size,
            timeout: millis(u64::from(timeout) * tick),
        }
    }
}

impl SettingsMonitor {
    /// A monitor that tells the panel to wait for `timeout` for the rest of a packet.
    pub fn new(timeout: Micros) -> Self {
        let mut monitor = Self::default();
        monitor.wanted.timeout = timeout;
        monitor
    }

    pub fn is_set_up(&self) -> bool {
        matches!(self.stage, SetupStage::Guard { .. })
    }

    /// How long the panel may take to drop half a packet. For a guest, whose replies are not cut
    /// to the mark's size, it also covers the longest reply.
    pub fn timeout(&self, state: &LinkState) -> Micros {
        match self.found.filter(|_| state.is_guest()) {
            Some(found) => found.timeout + state.wire_time(found.packet_size.into()),
            None => self.wanted.timeout,
        }
    }

    /// Sets what was found, if that was changed.
    pub fn restore(&mut self) {
        if let Some(found) = self.found.filter(|found| *found != self.wanted) {
            (self.wanted, self.attempts, self.stage) = (found, 0, SetupStage::Set);
        }
    }

    /// An exchange went without any answer.
    pub fn note_silence(&mut self, state: &mut LinkState) {
        let last = state.last_silence.replace(state.now);
        let is_rare = last.is_none_or(|last| state.now >= last + NOISE_INTERVAL);
        let is_blind = !state.is_guest() && (state.config.distrusts_settings || !self.is_marked);
        self.may_have_restarted |= is_blind && self.is_set_up() && (is_rare || state.silent);
    }

    pub fn request(&self) -> (Request, Expect) {
        let configure = Request::Configure {
            packet_size: self.wanted.packet_size,
            timeout: Duration::from_micros(self.wanted.timeout),
        };
        match self.stage {
            SetupStage::Set => (configure, Expect::Ack),
            SetupStage::Clear(_) => (Request::Break(CLEAR_SEND_BUFFER), Expect::Ack),
            _ => (Request::Settings, Expect::Numbers(3)),
        }
    }

    /// Takes the answer to its request. True if the panel has restarted.
    pub fn answered(
        &mut self,
        state: &mut LinkState,
        protocol: Protocol,
        answer: Response,
    ) -> bool {
        let seen = match answer {
            Response::Control(numbers) => Some(ProtocolSettings::read(protocol, numbers)),
            _ => None,
        };
        let guard = |settings, differed| SetupStage::Guard { settings, differed };
        self.stage = match (core::mem::take(&mut self.stage), seen) {
            (SetupStage::Meet, Some(found)) if state.is_guest() => {
                (self.wanted, self.found) = (found, Some(found));
                self.finish_set_up(state, found)
            }
            (SetupStage::Meet, Some(found)) => {
                // Another mark than the last program's, so that one that still runs notices.
                let offset = found.packet_size.wrapping_add(1) % MARKS.len() as u16;
                let is_small = state.config.max_payload < MARKS.end.into();
                let first = if is_small {
                    FIRST_SMALL_MARK
                } else {
                    MARKS.start
                };
                (self.wanted.packet_size, self.found) = (first + offset, Some(found));
                SetupStage::Set
            }
            (SetupStage::Set, _) => SetupStage::ReadBack,
            (SetupStage::ReadBack, Some(settings)) => {
                self.attempts += 1;
                self.is_marked = settings.packet_size == self.wanted.packet_size;
                // A panel that never takes the mark is served all the same.
                if !self.is_marked && self.attempts < 12 {
                    SetupStage::Set
                } else {
                    self.finish_set_up(state, settings)
                }
            }
            (SetupStage::Clear(settings), _) => guard(settings, false),
            (SetupStage::Guard { .. }, Some(_)) if self.may_have_restarted => return true,
            (SetupStage::Guard { settings, .. }, Some(seen)) if seen == settings => {
                if state.greeting.is_none() && core::mem::take(&mut state.silent) {
                    state.events.push_back(LinkEvent::Resumed);
                }
                self.schedule(state);
                guard(settings, false)
            }
            (SetupStage::Guard { differed: true, .. }, Some(_)) => return true,
            (SetupStage::Guard { settings, .. }, Some(_)) => guard(settings, true),
            (stage, _) => stage,
        };
        false
    }

    fn finish_set_up(&mut self, state: &LinkState, settings: ProtocolSettings) -> SetupStage {
        self.schedule(state);
        if can_break(state.config.family) {
            return SetupStage::Clear(settings);
        }
        let differed = false;
        SetupStage::Guard { settings, differed }
    }

    fn schedule(&mut self, state: &LinkState) {
        // Shelf labels come by the dozen on one bus.
        let label = state.config.family.is(Family::Elabel);
        self.due = state.now + millis(if label { 1000 } else { 400 });
    }
}

pub(super) fn can_break(family: Family) -> bool {
    family.is(Family::UniTfts) || family.is(Family::Plug)
}
