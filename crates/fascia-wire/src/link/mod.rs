//! The link: gets batches of commands to a panel and its replies back, over a line that may fail.

mod bare;
mod batch;
mod framed;
mod ledger;
mod phrases;
mod quality;
mod sampler;
mod shared;

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;
use core::time::Duration;

use self::bare::Bare;
use self::batch::Batch;
use self::framed::Framed;
use self::sampler::Sampler;
use self::shared::Shared;
use crate::{Dialect, Encoded, Reply};

/// The conversation with one panel, without I/O or a clock.
///
/// Its owner calls [`Self::receive`] with the time and whatever arrived, handles each
/// [`Self::next_event`], writes what [`Self::transmit`] gives, and comes back by [`Self::wake_at`].
pub struct Link {
    shared: Shared,
    line: Box<dyn Line>,
}

/// What the link must know of the panel and the line.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct LinkConfig {
    /// The panel's family.
    pub dialect: Dialect,
    /// The most command bytes in one packet.
    pub max_payload: usize,
    /// The line's speed. `None` if bytes take no time worth counting.
    pub baud: Option<u32>,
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
    Finished(Report),
}

/// What became of a batch.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Report {
    /// The batch.
    pub commands: Vec<Encoded>,
    /// The packets that the panel took, framed. Without framing, all the bytes as one.
    pub packets: Vec<Vec<u8>>,
    /// `None` if the panel got every command. Otherwise it got those before this range, perhaps
    /// those in it, and none after it.
    pub doubtful: Option<Range<usize>>,
}

/// One way to use a line: with packets or without.
trait Line: Send {
    fn receive(&mut self, shared: &mut Shared, bytes: &[u8]);
    fn transmit(&mut self, shared: &mut Shared) -> Option<Vec<u8>>;
    /// When `receive` or `transmit` next has work. `None` while the panel is left asleep.
    fn wake_at(&self, shared: &Shared) -> Option<Duration>;
    fn is_waiting(&self) -> bool;
    /// Whether nothing is left to settle, so that a batch may start.
    fn is_ready(&self, shared: &Shared) -> bool;
    fn interrupt(&mut self, shared: &mut Shared);
    fn unreachable(&mut self, shared: &mut Shared);
    fn restore_settings(&mut self) {}
    fn notices_restarts(&self) -> bool {
        true
    }
}

impl Link {
    /// A link that has not met its panel yet.
    pub fn new(config: LinkConfig) -> Self {
        Self {
            shared: Shared::new(config),
            line: match crate::Protocol::of(config.dialect) {
                Some(protocol) => Box::new(Framed::new(protocol, config)),
                None => Box::new(Bare::default()),
            },
        }
    }

    /// Tells the time and hands over the bytes that have arrived, if any.
    pub fn receive(&mut self, now: Duration, bytes: &[u8]) {
        self.shared.now = now.max(self.shared.now);
        self.line.receive(&mut self.shared, bytes);
    }

    /// The oldest event not yet taken.
    pub fn next_event(&mut self) -> Option<LinkEvent> {
        self.shared.events.pop_front()
    }

    /// The bytes to write now. Call it only once those of the last call are written.
    pub fn transmit(&mut self) -> Option<Vec<u8>> {
        self.line.transmit(&mut self.shared)
    }

    /// When to call [`Self::receive`] again. `None` while the panel is left asleep.
    pub fn wake_at(&self) -> Option<Duration> {
        self.line.wake_at(&self.shared)
    }

    /// Whether the panel's answer is due, so that nobody else may use the line.
    pub fn is_waiting(&self) -> bool {
        self.line.is_waiting()
    }

    /// Whether [`Self::submit`] may be called.
    pub fn is_ready(&self) -> bool {
        self.shared.is_connected()
            && self.shared.batch.is_none()
            && self.line.is_ready(&self.shared)
    }

    /// Whether all is delivered and the panel's send buffer was found empty after that.
    pub fn is_idle(&self) -> bool {
        let shared = &self.shared;
        shared.is_connected()
            && shared.batch.is_none()
            && shared.ledger.is_empty()
            && !(shared.wants_poll || shared.polling || shared.wants_fence)
    }

    /// Starts on a batch of commands. A `Finished` event tells what became of it.
    ///
    /// # Panics
    ///
    /// If the last batch is not finished.
    pub fn submit(&mut self, commands: Vec<Encoded>) {
        assert!(self.shared.batch.is_none(), "a batch is under way");
        let batch = Batch::new(commands);
        let done = batch.is_done();
        self.shared.batch = Some(batch);
        if done {
            self.shared.finish(None);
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
        if let Some(batch) = &mut self.shared.batch {
            batch.is_frame = true;
        }
    }

    /// How long a command should be at most, while the line is too noisy for any length.
    pub fn longest_command(&self) -> Option<usize> {
        self.shared.longest_command()
    }

    /// Starts or stops asking for the digital inputs about 40 times a second, between any other
    /// commands. Packets are then kept short, so that they do not hold the questions up.
    pub fn sample_inputs(&mut self, on: bool) {
        if on != self.shared.sampler.is_some() {
            self.shared.sampler = on.then(|| Sampler::new(self.shared.config)).flatten();
        }
    }

    /// How long a command should be at most, so that it does not hold up the samples.
    pub fn longest_between_samples(&self) -> Option<usize> {
        self.shared.sampler.as_ref()?.longest_command()
    }

    /// Puts the protocol's settings back as they were found. The link is not ready until then.
    pub fn restore_settings(&mut self) {
        self.line.restore_settings();
    }

    /// Whether the link would learn of a restart of the panel.
    pub fn notices_restarts(&self) -> bool {
        self.line.notices_restarts()
    }

    /// Reads the panel's send buffer at the next chance. The link is not idle until then.
    pub fn poll(&mut self) {
        // An eLABEL sends nothing unasked, and may be asleep.
        self.shared.wants_poll |= self.shared.config.dialect != Dialect::Elabel;
    }

    /// Keeps the link from being idle until the panel has run, and not just received, all that
    /// was submitted, and the replies are read.
    pub fn confirm(&mut self) {
        self.shared.wants_fence = true;
    }

    /// The port failed. `Resumed` or `Greeted` follows once the panel answers again.
    pub fn interrupt(&mut self) {
        self.shared.silent = true;
        self.line.interrupt(&mut self.shared);
    }

    /// There was something to transmit, but the panel did not answer to its address on a bus.
    pub fn unreachable(&mut self) {
        self.line.unreachable(&mut self.shared);
    }

    /// Whether the far end has said anything that makes sense.
    pub fn has_heard(&self) -> bool {
        self.shared.has_heard
    }

    /// How many bytes of an unfinished reply, such as a hard copy, have arrived.
    pub fn pending_reply(&self) -> usize {
        self.shared.parser.pending()
    }

    /// How many errors the line has shown since the panel started.
    pub fn errors(&self) -> u64 {
        self.shared.quality.errors()
    }
}

const fn millis(count: u64) -> Duration {
    Duration::from_millis(count)
}
