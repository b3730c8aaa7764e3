//! The link without packets, for the KIT.
//!
//! RTS/CTS guards the panel's buffer. Nothing is acknowledged, so a heartbeat asks for a token
//! and for a setting that a restart clears: the scale of the second analogue input's text.

use alloc::vec::Vec;
use core::time::Duration;

use super::ledger::Role;
use super::shared::Shared;
use super::{Line, LinkEvent, millis, phrases};
use crate::Reply;

/// Makes every voltage read as `MARK` and one more digit.
const SET_MARK: &[u8] = b"\x1bVE\x020=7770;200=7771\0";
const READ_MARK: &[u8] = b"\x1bVS\x02";
const MARK: &str = "777";

const HEARTBEAT: Duration = millis(500);
/// How long a heartbeat may be unanswered before commands wait for it.
const BEHIND: Duration = millis(1000);
/// How long before the panel counts as silent.
const PATIENCE: Duration = millis(3000);
/// How far ahead of the wire bytes are handed to the port, so that it never runs dry.
const LEAD: Duration = millis(20);

#[derive(Default)]
pub(super) struct Bare {
    /// When the bytes written so far will have left.
    line_free: Duration,
    next_beat: Duration,
    /// Since when the panel owes an answer and has given none.
    unanswered_since: Option<Duration>,
    /// Whether the panel showed the mark when it was greeted.
    marked: bool,
    garbled: bool,
    /// When bytes last arrived or a question left.
    last_activity: Duration,
}

impl Line for Bare {
    fn receive(&mut self, shared: &mut Shared, bytes: &[u8]) {
        let (now, waiting_since) = (shared.now, shared.waiting_since);
        if !bytes.is_empty() {
            self.last_activity = self.last_activity.max(now);
        }
        for reply in shared.parse(bytes) {
            self.take(shared, reply);
        }
        if shared.ledger.is_empty() {
            self.unanswered_since = None;
            self.garbled = false;
            shared.polling = false;
        } else if shared.waiting_since > waiting_since && shared.has_heard {
            self.unanswered_since = Some(now);
        }
        if self.is_late(shared, PATIENCE) && !shared.silent {
            shared.fall_silent(self.garbled);
            self.interrupt(shared);
        }
    }

    fn transmit(&mut self, shared: &mut Shared) -> Option<Vec<u8>> {
        let now = shared.now;
        if self.sample_due(shared).is_some_and(|due| due <= now) {
            let start = self.line_free.max(now);
            let question = shared.sampler.as_mut()?.ask(start);
            self.line_free = start + shared.wire_time(question.len());
            return Some(question);
        }
        if now < self.due(shared) {
            return None;
        }
        let beats = !shared.is_inside_command()
            && (now >= self.next_beat || !self.may_send_commands(shared));
        let bytes = if beats {
            self.beat(shared)
        } else {
            commands(shared)?
        };
        self.line_free = self.line_free.max(now) + shared.wire_time(bytes.len());
        if beats {
            self.next_beat = self.line_free + HEARTBEAT + shared.wire_time(32);
            self.last_activity = self.line_free;
            self.unanswered_since.get_or_insert(self.line_free);
        }
        Some(bytes)
    }

    fn wake_at(&self, shared: &Shared) -> Option<Duration> {
        // Touches come unasked, so the port is read often, and more so while an answer is due.
        let pause = match self.unanswered_since {
            Some(_) => shared.now.saturating_sub(self.last_activity) / 2,
            None => Duration::MAX,
        };
        let look = shared.now + pause.clamp(millis(2), millis(25));
        let look = look.min(self.due(shared));
        Some(self.sample_due(shared).map_or(look, |due| due.min(look)))
    }

    fn is_waiting(&self) -> bool {
        false
    }

    fn is_ready(&self, shared: &Shared) -> bool {
        shared.now + LEAD >= self.line_free && !self.is_late(shared, BEHIND)
    }

    fn interrupt(&mut self, shared: &mut Shared) {
        // Whatever was on its way may be lost, so the panel is taken as new.
        shared.start_over();
        *self = Self::default();
    }

    fn unreachable(&mut self, shared: &mut Shared) {
        shared.fall_silent(false);
        self.line_free = shared.now + HEARTBEAT;
    }

    fn notices_restarts(&self) -> bool {
        self.marked
    }
}

impl Bare {
    fn take(&mut self, shared: &mut Shared, reply: Reply) {
        match reply {
            Reply::AnalogText { channel: 2, text } if !shared.ledger.is_empty() => {
                if shared.greeting.is_some() {
                    self.marked = text.contains(MARK);
                } else if self.marked && !text.contains(MARK) {
                    shared.events.push_back(LinkEvent::Restarted);
                    self.interrupt(shared);
                }
            }
            // This is how a version reads that is not a KIT's: the panel has its protocol off.
            Reply::AnalogText { channel, text } if channel > 2 && shared.greeting.is_some() => {
                shared.deliver(Reply::Version(alloc::format!(
                    "{}{text}",
                    char::from(channel)
                )));
            }
            Reply::Bytes(_) if !shared.is_connected() => self.garbled = true,
            Reply::Bytes(_) => {
                shared.quality.error(shared.now);
                shared.deliver(reply);
            }
            reply => shared.deliver(reply),
        }
    }

    fn is_late(&self, shared: &Shared, limit: Duration) -> bool {
        self.unanswered_since
            .is_some_and(|since| shared.now >= since + limit)
    }

    fn may_send_commands(&self, shared: &Shared) -> bool {
        shared.batch.is_some() && (shared.is_inside_command() || !self.is_late(shared, BEHIND))
    }

    /// When to ask for the inputs: at once if the question is due by the time that the line is free.
    fn sample_due(&self, shared: &Shared) -> Option<Duration> {
        let may_ask =
            shared.is_connected() && !shared.is_inside_command() && !self.is_late(shared, BEHIND);
        let due = shared.sampler.as_ref().filter(|_| may_ask)?.due;
        Some(match due <= self.line_free {
            true => self.line_free.saturating_sub(LEAD),
            false => due,
        })
    }

    /// When there is next something else to write.
    fn due(&self, shared: &Shared) -> Duration {
        let asked = (shared.wants_poll || shared.wants_fence) && shared.ledger.is_empty();
        let room = self.line_free.saturating_sub(LEAD);
        if asked || self.may_send_commands(shared) {
            room
        } else if shared.sampler.is_some() {
            room.max(self.next_beat)
        } else {
            // A long reply, such as a hard copy, is sign of life enough.
            room.max(self.next_beat)
                .max(shared.waiting_since + HEARTBEAT)
        }
    }

    fn beat(&mut self, shared: &mut Shared) -> Vec<u8> {
        let dialect = shared.config.dialect;
        let mut bytes = Vec::new();
        if !shared.ledger.is_empty() {
            // Half a command may have swallowed the last one.
            bytes = phrases::padding(dialect, 64);
            // And a restart may have cut its answer off.
            shared.reset_parser();
        }
        let greets = shared.greeting.is_some();
        let marks = greets && !shared.config.is_guest;
        if marks {
            bytes.extend(SET_MARK);
        }
        if greets {
            bytes.extend(phrases::identify(dialect));
        }
        if marks || self.marked {
            bytes.extend(READ_MARK);
        }
        bytes.extend(phrases::token(dialect, shared.ledger.upcoming()));
        shared.expect(if greets { Role::Fence } else { Role::Receipt });
        if shared.batch.is_none() {
            shared.polling = true;
            (shared.wants_poll, shared.wants_fence) = (false, false);
        }
        bytes
    }
}

/// The next commands of the batch.
fn commands(shared: &mut Shared) -> Option<Vec<u8>> {
    let size = shared.config.max_payload.max(1);
    let shared_size = shared.packet_limit(size);
    let batch = shared.batch.as_mut()?;
    let cut = batch.cut(shared_size, size);
    batch.at = cut.end;
    batch.reach(cut.end);
    match batch.packets.first_mut() {
        Some(all) => all.extend(&cut.payload),
        None => batch.packets.push(cut.payload.clone()),
    }
    shared.report_progress();
    Some(cut.payload)
}
