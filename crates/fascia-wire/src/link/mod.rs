//! The link: gets batches of commands to a panel and its replies back, over a line that may fail.
//!
//! 1. The owner submits a `batch`, which is cut into payloads.
//! 2. `framed` sends them as packets, one exchange at a time, between its polls. A KIT has no
//!    packets, and gets them from `bare`.
//! 3. Where it is not known whether commands ran, a token tells: see `pending_tokens`.
//! 4. `quality` counts the errors, and shortens packets on a noisy line.
//!
//! `state` holds what both modes use.

mod bare;
mod batch;
mod commands;
mod framed;
mod pending_tokens;
mod quality;
mod sampler;
mod state;
mod time;

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;
use core::time::Duration;

use fascia_panel::Family;
use fascia_portable::{Feature, linked};

use self::bare::Bare;
use self::batch::Batch;
use self::framed::Framed;
use self::sampler::Sampler;
use self::state::LinkState;
use self::time::{Micros, micros};
use crate::{Encoded, Reply};

/// The conversation with one panel, without I/O or a clock.
///
/// Its owner calls [`Self::receive`] with the time and whatever arrived, handles each
/// [`Self::next_event`], writes what [`Self::transmit`] gives, and comes back by [`Self::wake_at`].
pub struct Link {
    state: LinkState,
    mode: Box<dyn LinkMode>,
}

/// What the link must know of the panel and the line.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct LinkConfig {
    /// The panel's family.
    pub family: Family,
    /// The most command bytes in one packet.
    pub max_payload: usize,
    /// The line's speed. `None` if bytes take no time worth counting.
    pub baud: Option<u32>,
    /// Whether the host clocks each answer out, as on SPI and I²C.
    pub is_clocked: bool,
    /// Change none of the panel's settings. A restart then goes unnoticed.
    pub is_guest: bool,
    /// Send no zero bytes between packets, except to wake an eLABEL.
    pub avoids_zeros: bool,
    /// Do not count on a restart to clear the protocol's settings.
    pub distrusts_settings: bool,
}

/// What the link has to tell.
#[derive(Debug, Clone, PartialEq)]
pub enum LinkEvent {
    /// A panel in an unknown state is ready for commands. The replies tell its version or size.
    Greeted(Vec<Reply>),
    /// The panel does not answer. The link keeps trying.
    Silent {
        /// Whether bytes arrive that make no sense.
        garbled: bool,
    },
    /// The panel answers again, and has kept its state.
    Resumed,
    /// The panel has lost its state. `Greeted` follows.
    Restarted,
    /// The panel ran something other than what was sent, so nothing is known of its state.
    Garbled,
    /// An event or an answer, each once and in order.
    Reply(Reply),
    /// One more packet of a batch that needs several has arrived.
    Progress {
        /// Command bytes so far.
        done: usize,
        /// Command bytes in all.
        total: usize,
    },
    /// The link is done with a batch.
    Finished(BatchReport),
}

/// What became of a batch.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct BatchReport {
    /// The batch.
    pub commands: Vec<Encoded>,
    /// Whether the panel took any of it.
    pub has_begun: bool,
    /// The packets that the panel took, framed, if [`Link::keep_packets`] asks for them. Without
    /// framing, all the bytes as one.
    pub packets: Vec<Vec<u8>>,
    /// `None` if the panel got every command. Otherwise it got those before this range, perhaps
    /// those in it, and none after it.
    pub doubtful: Option<Range<usize>>,
}

/// One way to use a mode: with packets or without.
trait LinkMode: Send {
    fn receive(&mut self, state: &mut LinkState, bytes: &[u8]);
    /// Puts the bytes to write now in `out`, which is empty.
    fn transmit(&mut self, state: &mut LinkState, out: &mut Vec<u8>);
    /// When `receive` or `transmit` next has work. `None` while the panel is left asleep.
    fn wake_at(&self, state: &LinkState) -> Option<Micros>;
    fn is_waiting(&self) -> bool;
    /// Whether nothing is left to settle, so that a batch may start.
    fn is_ready(&self, state: &LinkState) -> bool;
    fn interrupt(&mut self, state: &mut LinkState);
    fn unreachable(&mut self, state: &mut LinkState);
    fn still_writing(&mut self, _state: &LinkState, _bytes: usize) {}
    fn restore_settings(&mut self) {}
    fn notices_restarts(&self) -> bool {
        true
    }
}

impl Link {
    /// A link that has not met its panel yet.
    pub fn new(config: LinkConfig) -> Self {
        Self {
            state: LinkState::new(config),
            mode: match crate::Protocol::of(config.family) {
                Some(protocol) if has_packets() => Box::new(Framed::new(protocol, config)),
                _ => Box::new(Bare::default()),
            },
        }
    }

    /// Tells the time and hands over the bytes that have arrived, if any.
    pub fn receive(&mut self, now: Duration, bytes: &[u8]) {
        self.state.now = micros(now).max(self.state.now);
        self.mode.receive(&mut self.state, bytes);
    }

    /// The oldest event not yet taken.
    pub fn next_event(&mut self) -> Option<LinkEvent> {
        self.state.events.pop_front()
    }

    /// Makes `out` the bytes to write now, if any. Call it only once the last ones are written.
    pub fn transmit(&mut self, out: &mut Vec<u8>) {
        out.clear();
        self.mode.transmit(&mut self.state, out);
    }

    /// The port has taken more of those bytes only now, and so many had been left. The wait for
    /// their answer starts anew.
    pub fn still_writing(&mut self, bytes: usize) {
        self.mode.still_writing(&self.state, bytes);
    }

    /// Tells whether the panel's SBUF pin is low, if that is wired. The link then polls at once when
    /// the pin falls, and not for touches while it is high.
    pub fn set_has_data(&mut self, has_data: Option<bool>) {
        if has_data == Some(true) && self.state.has_data == Some(false) {
            self.poll();
        }
        self.state.has_data = has_data;
    }

    /// Whether a [`BatchReport`] has the packets. In firmware it never does.
    pub fn keep_packets(&mut self, on: bool) {
        self.state.keeps_packets = on;
    }

    /// Whether [`Self::wake_at`] has come.
    pub fn is_due(&self) -> bool {
        let due = self.mode.wake_at(&self.state);
        due.is_some_and(|due| due <= self.state.now)
    }

    /// Whether the panel is left asleep.
    pub fn is_asleep(&self) -> bool {
        self.state.config.family.is(Family::Elabel) && self.mode.wake_at(&self.state).is_none()
    }

    /// When to call [`Self::receive`] again. `None` while the panel is left asleep.
    pub fn wake_at(&self) -> Option<Duration> {
        self.mode.wake_at(&self.state).map(Duration::from_micros)
    }

    /// Whether the panel's answer is due, so that nobody else may use the line.
    pub fn is_waiting(&self) -> bool {
        self.mode.is_waiting()
    }

    /// Whether [`Self::submit`] may be called.
    pub fn is_ready(&self) -> bool {
        self.state.is_connected() && self.state.batch.is_none() && self.mode.is_ready(&self.state)
    }

    /// Whether all is delivered and the panel's send buffer was found empty after that.
    pub fn is_idle(&self) -> bool {
        let state = &self.state;
        state.is_connected()
            && state.batch.is_none()
            && state.tokens.is_empty()
            && !(state.wants_poll || state.polling || state.wants_fence)
    }

    /// Starts on a batch of commands. A `Finished` event tells what became of it.
    ///
    /// # Panics
    ///
    /// If the last batch is not finished.
    pub fn submit(&mut self, commands: Vec<Encoded>) {
        assert!(self.state.batch.is_none(), "a batch is under way");
        let batch = Batch::new(commands);
        let done = batch.is_done();
        self.state.batch = Some(batch);
        if done {
            self.state.finish(None);
        }
    }

    /// The same for commands that can be made anew to suit [`Self::longest_command`]. The batch
    /// ends in doubt at a picture that is far longer.
    ///
    /// # Panics
    ///
    /// If the last batch is not finished.
    pub fn submit_frame(&mut self, commands: Vec<Encoded>) {
        self.submit(commands);
        if let Some(batch) = &mut self.state.batch {
            batch.is_frame = true;
        }
    }

    /// How long a command should be at most, while the line is too noisy for any length.
    pub fn longest_command(&self) -> Option<usize> {
        self.state.longest_command()
    }

    /// Starts or stops asking for the digital inputs about 40 times a second, between any other
    /// commands. Packets are then kept short, so that they do not hold the questions up.
    pub fn sample_inputs(&mut self, on: bool) {
        if linked(Feature::Inputs) && on != self.state.sampler.is_some() {
            self.state.sampler = on.then(|| Sampler::new(self.state.config)).flatten();
        }
    }

    /// How long a command should be at most, so that it does not hold up the samples.
    pub fn longest_between_samples(&self) -> Option<usize> {
        self.state.sampler()?.longest_command()
    }

    /// Puts the protocol's settings back as they were found. The link is not ready until then.
    pub fn restore_settings(&mut self) {
        self.mode.restore_settings();
    }

    /// Whether the link would learn of a restart of the panel.
    pub fn notices_restarts(&self) -> bool {
        self.mode.notices_restarts()
    }

    /// Reads the panel's send buffer at the next chance. The link is not idle until then.
    pub fn poll(&mut self) {
        // An eLABEL sends nothing unasked, and may be asleep.
        self.state.wants_poll |= !self.state.config.family.is(Family::Elabel);
    }

    /// Keeps the link from being idle until the panel has run, and not just received, all that
    /// was submitted, and the replies are read.
    pub fn confirm(&mut self) {
        self.state.wants_fence = true;
    }

    /// The port failed. `Resumed` or `Greeted` follows once the panel answers again.
    pub fn interrupt(&mut self) {
        self.state.silent = true;
        self.mode.interrupt(&mut self.state);
    }

    /// There was something to transmit, but the panel did not answer to its address on a bus.
    pub fn unreachable(&mut self) {
        self.mode.unreachable(&mut self.state);
    }

    /// Whether the far end has said anything that makes sense.
    pub fn has_heard(&self) -> bool {
        self.state.has_heard
    }

    /// How many bytes of an unfinished reply, such as a hard copy, have arrived.
    pub fn pending_reply(&self) -> usize {
        self.state.parser.pending()
    }

    /// How many errors the line has shown since the panel started.
    pub fn errors(&self) -> u64 {
        self.state.quality.errors()
    }
}

/// Firmware for a KIT loses the code that this guards.
#[inline(always)]
fn has_packets() -> bool {
    linked(Feature::UniTfts)
        || linked(Feature::Edip)
        || linked(Feature::EdipTft)
        || linked(Feature::Plug)
        || linked(Feature::Elabel)
}
