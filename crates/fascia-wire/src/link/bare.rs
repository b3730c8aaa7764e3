//! The link without packets, for the KIT.
//!
//! RTS/CTS guards the panel's buffer. Nothing is acknowledged, so a heartbeat asks for a token
//! and for a setting that a restart clears: the scale of the second analogue input's text.

use alloc::vec::Vec;

use super::pending_tokens::TokenRole;
use super::state::LinkState;
use super::{LinkEvent, LinkMode, commands};
use crate::Reply;
use crate::link::time::{Micros, millis};

/// Makes every voltage read as `MARK` and one more digit.
const SET_MARK: &[u8] = b"\x1bVE\x020=7770;200=7771\0";
const READ_MARK: &[u8] = b"\x1bVS\x02";
const MARK: &str = "777";

const HEARTBEAT: Micros = millis(500);
/// How long a heartbeat may be unanswered before commands wait for it.
const BEHIND: Micros = millis(1000);
/// How long before the panel counts as silent.
const TIMEOUT: Micros = millis(3000);
/// How far ahead of the wire bytes are handed to the port, so that it never runs dry.
const LEAD: Micros = millis(20);

#[derive(Default)]
pub(super) struct Bare {
    /// When the bytes written so far will have left.
    line_free: Micros,
    next_beat: Micros,
    /// Since when the panel owes an answer and has given none.
    unanswered_since: Option<Micros>,
    /// Whether the panel showed the mark when it was greeted.
    marked: bool,
    garbled: bool,
    /// When bytes last arrived or a question left.
    last_activity: Micros,
}

impl LinkMode for Bare {
    fn receive(&mut self, state: &mut LinkState, bytes: &[u8]) {
        let (now, waiting_since) = (state.now, state.waiting_since);
        if !bytes.is_empty() {
            self.last_activity = self.last_activity.max(now);
        }
        for reply in state.parse(bytes) {
            self.take(state, reply);
        }
        if state.tokens.is_empty() {
            self.unanswered_since = None;
            self.garbled = false;
            state.polling = false;
        } else if state.waiting_since > waiting_since && state.has_heard {
            self.unanswered_since = Some(now);
        }
        if self.is_late(state, TIMEOUT) && !state.silent {
            state.fall_silent(self.garbled);
            self.interrupt(state);
        }
    }

    fn transmit(&mut self, state: &mut LinkState, out: &mut Vec<u8>) {
        let now = state.now;
        if self.sample_due(state).is_some_and(|due| due <= now)
            && let Some(sampler) = &mut state.sampler
        {
            let start = self.line_free.max(now);
            out.extend_from_slice(sampler.ask(start));
            self.line_free = start + state.wire_time(out.len());
            return;
        }
        if now < self.due(state) {
            return;
        }
        let beats =
            !state.is_inside_command() && (now >= self.next_beat || !self.may_send_commands(state));
        if beats {
            self.beat(state, out);
        } else {
            next_commands(state, out);
        }
        self.line_free = self.line_free.max(now) + state.wire_time(out.len());
        if beats {
            self.next_beat = self.line_free + HEARTBEAT + state.wire_time(32);
            self.last_activity = self.line_free;
            self.unanswered_since.get_or_insert(self.line_free);
        }
    }

    fn wake_at(&self, state: &LinkState) -> Option<Micros> {
        // Touches come unasked, so the port is read often, and more so while an answer is due.
        let pause = match self.unanswered_since {
            Some(_) => state.now.saturating_sub(self.last_activity) / 2,
            None => Micros::MAX,
        };
        let look = state.now + pause.clamp(millis(2), millis(25));
        let look = look.min(self.due(state));
        Some(self.sample_due(state).map_or(look, |due| due.min(look)))
    }

    fn is_waiting(&self) -> bool {
        false
    }

    fn is_ready(&self, state: &LinkState) -> bool {
        state.now + LEAD >= self.line_free && !self.is_late(state, BEHIND)
    }

    fn interrupt(&mut self, state: &mut LinkState) {
        // Whatever was on its way may be lost, so the panel is taken as new.
        state.start_over();
        *self = Self::default();
    }

    fn unreachable(&mut self, state: &mut LinkState) {
        state.fall_silent(false);
        self.line_free = state.now + HEARTBEAT;
    }

    fn notices_restarts(&self) -> bool {
        self.marked
    }
}

impl Bare {
    fn take(&mut self, state: &mut LinkState, reply: Reply) {
        match reply {
            Reply::AnalogText { channel: 2, text } if !state.tokens.is_empty() => {
                if state.greeting.is_some() {
                    self.marked = text.contains(MARK);
                } else if self.marked && !text.contains(MARK) {
                    state.events.push_back(LinkEvent::Restarted);
                    self.interrupt(state);
                }
            }
            // This is how a version reads that is not a KIT's: the panel has its protocol off.
            Reply::AnalogText { channel, text } if channel > 2 && state.greeting.is_some() => {
                state.deliver(Reply::Version(alloc::format!(
                    "{}{text}",
                    char::from(channel)
                )));
            }
            Reply::Bytes(_) if !state.is_connected() => self.garbled = true,
            Reply::Bytes(_) => {
                state.quality.error(state.now);
                state.deliver(reply);
            }
            reply => state.deliver(reply),
        }
    }

    fn is_late(&self, state: &LinkState, limit: Micros) -> bool {
        self.unanswered_since
            .is_some_and(|since| state.now >= since + limit)
    }

    fn may_send_commands(&self, state: &LinkState) -> bool {
        state.batch.is_some() && (state.is_inside_command() || !self.is_late(state, BEHIND))
    }

    /// When to ask for the inputs: at once if the question is due by the time that the line is free.
    fn sample_due(&self, state: &LinkState) -> Option<Micros> {
        let may_ask =
            state.is_connected() && !state.is_inside_command() && !self.is_late(state, BEHIND);
        let due = state.sampler().filter(|_| may_ask)?.due;
        Some(match due <= self.line_free {
            true => self.line_free.saturating_sub(LEAD),
            false => due,
        })
    }

    /// When there is next something else to write.
    fn due(&self, state: &LinkState) -> Micros {
        let asked = (state.wants_poll || state.wants_fence) && state.tokens.is_empty();
        let room = self.line_free.saturating_sub(LEAD);
        if asked || self.may_send_commands(state) {
            room
        } else if state.sampler().is_some() {
            room.max(self.next_beat)
        } else {
            // A long reply, such as a hard copy, is sign of life enough.
            room.max(self.next_beat)
                .max(state.waiting_since + HEARTBEAT)
        }
    }

    fn beat(&mut self, state: &mut LinkState, out: &mut Vec<u8>) {
        let family = state.config.family;
        if !state.tokens.is_empty() {
            // Half a command may have swallowed the last one.
            commands::padding(family, 64, out);
            // And a restart may have cut its answer off.
            state.reset_parser();
        }
        let greets = state.greeting.is_some();
        let marks = greets && !state.is_guest();
        if marks {
            out.extend_from_slice(SET_MARK);
        }
        if greets {
            out.extend_from_slice(commands::identify(family));
        }
        if marks || self.marked {
            out.extend_from_slice(READ_MARK);
        }
        commands::token(family, state.tokens.upcoming(), out);
        state.expect(if greets {
            TokenRole::Fence
        } else {
            TokenRole::Receipt
        });
        if state.batch.is_none() {
            state.polling = true;
            (state.wants_poll, state.wants_fence) = (false, false);
        }
    }
}

/// Appends the next commands of the batch.
fn next_commands(state: &mut LinkState, out: &mut Vec<u8>) {
    let size = state.config.max_payload.max(1);
    let Some(batch) = &state.batch else { return };
    let end = batch.cut(state.packet_limit(size), size, out).end;
    let copy = state.record(out);
    let Some(batch) = &mut state.batch else {
        return;
    };
    (batch.at, batch.has_begun) = (end, true);
    batch.reach(end);
    match (batch.packets.first_mut(), copy) {
        (Some(all), Some(copy)) => all.extend(copy),
        (_, copy) => batch.packets.extend(copy),
    }
    state.report_progress();
}
