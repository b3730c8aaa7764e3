//! Setting the protocol up, and noticing a restart by the loss of those settings.

use core::time::Duration;

use super::exchange::{Answer, Expect};
use crate::link::shared::Shared;
use crate::link::{LinkEvent, millis};
use crate::{Dialect, Protocol, Request};

/// The packet sizes that serve as a mark. No panel starts with one, and all but the eDIP240
/// allow them.
const MARKS: core::ops::Range<u16> = 96..120;
/// The first of as many marks on an eDIP240, whose packets hold 64 bytes.
const FIRST_SMALL_MARK: u16 = 40;

/// The break request's bit that empties the send buffer.
const CLEAR_SEND_BUFFER: u8 = 0x04;

/// Silences that come closer together than this are taken for noise.
const NOISE_INTERVAL: Duration = millis(60_000);

#[derive(Default)]
pub(super) struct Watch {
    stage: Stage,
    /// When the settings are next read.
    pub due: Duration,
    /// What the panel is to be set to, and what it had.
    wanted: Settings,
    found: Option<Settings>,
    attempts: u8,
    /// Whether the panel would show a restart in its settings.
    is_marked: bool,
    /// Whether it has been silent as if it restarted, and could not show that.
    may_have_restarted: bool,
}

#[derive(Default, Clone, Copy, PartialEq, Eq)]
struct Settings {
    packet_size: u16,
    timeout: Duration,
}

#[derive(Default)]
enum Stage {
    #[default]
    Meet,
    Set,
    ReadBack,
    Clear(Settings),
    Guard {
        settings: Settings,
        /// Whether the last reading differed, which damage may cause once.
        differed: bool,
    },
}

impl Settings {
    /// The figures of an answer to `P`.
    fn read(protocol: Protocol, numbers: &[u8]) -> Self {
        let number = |index: usize| protocol.number(&numbers[index * protocol.width()..]);
        let tick = if protocol == Protocol::Short { 1 } else { 10 };
        Self {
            packet_size: number(1).unwrap_or(0) as u16,
            timeout: millis(number(2).unwrap_or(0) as u64 * tick),
        }
    }
}

impl Watch {
    /// A watch that tells the panel to wait for `timeout` for the rest of a packet.
    pub fn new(timeout: Duration) -> Self {
        let mut watch = Self::default();
        watch.wanted.timeout = timeout;
        watch
    }

    pub fn is_set_up(&self) -> bool {
        matches!(self.stage, Stage::Guard { .. })
    }

    /// How long the panel may take to drop half a packet. For a guest, whose replies are not cut
    /// to the mark's size, it also covers the longest reply.
    pub fn timeout(&self, shared: &Shared) -> Duration {
        match self.found.filter(|_| shared.config.is_guest) {
            Some(found) => found.timeout + shared.wire_time(found.packet_size.into()),
            None => self.wanted.timeout,
        }
    }

    /// Sets what was found, if that was changed.
    pub fn restore(&mut self) {
        if let Some(found) = self.found.filter(|found| *found != self.wanted) {
            (self.wanted, self.attempts, self.stage) = (found, 0, Stage::Set);
        }
    }

    /// An exchange went without any answer.
    pub fn note_silence(&mut self, shared: &mut Shared) {
        let last = shared.last_silence.replace(shared.now);
        let is_rare = last.is_none_or(|last| shared.now >= last + NOISE_INTERVAL);
        let config = shared.config;
        let is_blind = !config.is_guest && (config.distrusts_settings || !self.is_marked);
        self.may_have_restarted |= is_blind && self.is_set_up() && (is_rare || shared.silent);
    }

    pub fn request(&self) -> (Request, Expect) {
        let configure = Request::Configure {
            packet_size: self.wanted.packet_size,
            timeout: self.wanted.timeout,
        };
        match self.stage {
            Stage::Set => (configure, Expect::Ack),
            Stage::Clear(_) => (Request::Break(CLEAR_SEND_BUFFER), Expect::Ack),
            _ => (Request::Settings, Expect::Numbers(3)),
        }
    }

    /// Takes the answer to its request. True if the panel has restarted.
    pub fn answered(&mut self, shared: &mut Shared, protocol: Protocol, answer: Answer) -> bool {
        let seen = match answer {
            Answer::Control(numbers) => Some(Settings::read(protocol, &numbers)),
            _ => None,
        };
        let guard = |settings, differed| Stage::Guard { settings, differed };
        self.stage = match (core::mem::take(&mut self.stage), seen) {
            (Stage::Meet, Some(found)) if shared.config.is_guest => {
                (self.wanted, self.found) = (found, Some(found));
                self.finish_set_up(shared, found)
            }
            (Stage::Meet, Some(found)) => {
                // Another mark than the last program's, so that one that still runs notices.
                let offset = found.packet_size.wrapping_add(1) % MARKS.len() as u16;
                let is_small = shared.config.max_payload < MARKS.end.into();
                let first = if is_small {
                    FIRST_SMALL_MARK
                } else {
                    MARKS.start
                };
                (self.wanted.packet_size, self.found) = (first + offset, Some(found));
                Stage::Set
            }
            (Stage::Set, _) => Stage::ReadBack,
            (Stage::ReadBack, Some(settings)) => {
                self.attempts += 1;
                self.is_marked = settings.packet_size == self.wanted.packet_size;
                // A panel that never takes the mark is served all the same.
                if !self.is_marked && self.attempts < 12 {
                    Stage::Set
                } else {
                    self.finish_set_up(shared, settings)
                }
            }
            (Stage::Clear(settings), _) => guard(settings, false),
            (Stage::Guard { .. }, Some(_)) if self.may_have_restarted => return true,
            (Stage::Guard { settings, .. }, Some(seen)) if seen == settings => {
                if shared.greeting.is_none() && core::mem::take(&mut shared.silent) {
                    shared.events.push_back(LinkEvent::Resumed);
                }
                self.schedule(shared);
                guard(settings, false)
            }
            (Stage::Guard { differed: true, .. }, Some(_)) => return true,
            (Stage::Guard { settings, .. }, Some(_)) => guard(settings, true),
            (stage, _) => stage,
        };
        false
    }

    fn finish_set_up(&mut self, shared: &Shared, settings: Settings) -> Stage {
        self.schedule(shared);
        if can_break(shared.config.dialect) {
            return Stage::Clear(settings);
        }
        let differed = false;
        Stage::Guard { settings, differed }
    }

    fn schedule(&mut self, shared: &Shared) {
        // Shelf labels come by the dozen on one bus.
        let label = shared.config.dialect == Dialect::Elabel;
        self.due = shared.now + millis(if label { 1000 } else { 400 });
    }
}

pub(super) fn can_break(dialect: Dialect) -> bool {
    matches!(dialect, Dialect::UniTfts | Dialect::Plug)
}
