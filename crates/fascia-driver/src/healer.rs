//! When to repaint in the background, to mend damage that passed the checksum.

use core::time::Duration;

use fascia_panel::{Family, Model};

/// The pause before each slice.
const SLICE_PAUSE: Duration = Duration::from_millis(250);

pub(crate) struct Healer {
    /// The pause between the first error and a round.
    delay: Duration,
    /// The pause between two rounds.
    rest: Duration,
    /// The link's count of errors when it was last looked at.
    errors: u64,
    /// Whether the line has shown an error since the last round began.
    noisy: bool,
    /// Whether anything was sent since then, which the noise could have harmed.
    exposed: bool,
    in_round: bool,
    /// Whether the panel has been asked for its touches, as the next round is due.
    has_polled: bool,
    not_before: Duration,
}

impl Healer {
    pub fn new(model: &Model) -> Self {
        let (delay, rest) = match model.family {
            // Its CRC lets next to nothing through, and a round sends its pictures again.
            Family::UniTfts => (30, 600),
            // Each round makes the paper flash.
            Family::Elabel => (5, 600),
            _ => (1, 10),
        };
        Self {
            delay: Duration::from_secs(delay),
            rest: Duration::from_secs(rest),
            errors: 0,
            noisy: false,
            exposed: false,
            in_round: false,
            has_polled: false,
            not_before: Duration::ZERO,
        }
    }

    pub fn note_errors(&mut self, errors: u64, now: Duration) {
        if errors > self.errors && !self.is_wanted() {
            self.not_before = self.not_before.max(now + self.delay);
        }
        self.noisy |= errors > self.errors;
        self.errors = errors;
    }

    /// Commands went to the panel.
    pub fn note_sent(&mut self) {
        self.exposed = true;
    }

    /// The line is so bad that this round may spare some things.
    pub fn want_another_round(&mut self) {
        (self.noisy, self.exposed) = (true, true);
    }

    fn is_wanted(&self) -> bool {
        self.in_round || self.noisy && self.exposed
    }

    /// When the next slice is due, if one is wanted.
    pub fn due(&self) -> Option<Duration> {
        self.is_wanted().then_some(self.not_before)
    }

    /// Whether to ask the panel for its touches now. A round defines the touch areas anew, which
    /// would end a touch that is still unread.
    pub fn wants_poll_first(&mut self, now: Duration) -> bool {
        let polls = !self.in_round && !self.has_polled && self.is_due(now, false);
        if polls {
            (self.has_polled, self.not_before) = (true, now + SLICE_PAUSE);
        }
        polls
    }

    /// Whether to send a slice. `is_read` says that the panel has nothing more to tell.
    pub fn is_due(&self, now: Duration, is_read: bool) -> bool {
        self.due()
            .is_some_and(|due| due <= now || self.has_polled && is_read)
    }

    /// A slice was asked for, and there was one or the round is over.
    pub fn note_slice(&mut self, more: bool, now: Duration) {
        if !self.in_round {
            (self.noisy, self.exposed) = (false, false);
        }
        (self.in_round, self.has_polled) = (more, false);
        self.not_before = now + if more { SLICE_PAUSE } else { self.rest };
    }
}
