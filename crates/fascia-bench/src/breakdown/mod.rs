//! Where the bytes of a run went.

mod nodes;
mod repeats;

use std::time::Duration;

use fascia::testing::Harness;
use fascia::{Result, Traffic};
use fascia_panel::Model;

pub use self::nodes::{Attribution, NodeCost};
use self::repeats::Repeats;

/// How long the panel is left alone before its idle traffic is counted, and then for how long.
const REST: Duration = Duration::from_secs(30);
const IDLE: Duration = Duration::from_secs(10);

/// Where the bytes of `diff` went.
#[derive(Debug, Clone)]
pub struct Breakdown {
    /// The nodes that cost anything, the costliest over the whole run first.
    pub nodes: Vec<NodeCost>,
    /// The steady state's bytes in runs of 16 or more that an earlier frame had sent too.
    pub sent_before: usize,
    /// Over the whole run.
    pub polling: Polling,
    /// In one second, once nothing has happened for half a minute.
    pub idle: Polling,
}

/// What crosses the line besides the data packets from the host.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Polling {
    /// The bytes of the host's polls and other requests.
    pub polls: usize,
    /// All bytes from the panel: acknowledgements and replies.
    pub replies: usize,
}

/// Follows a run frame by frame.
pub(crate) struct Analyst {
    attribution: Attribution,
    repeats: Repeats,
    sent: usize,
    polling: Polling,
}

impl Analyst {
    pub fn new(model: &'static Model) -> Self {
        Self {
            attribution: Attribution::new(model),
            repeats: Repeats::default(),
            sent: 0,
            polling: Polling::default(),
        }
    }

    pub fn show(&mut self, step: usize, harness: &Harness, sent: &Traffic) {
        self.attribution.show(step, harness, sent.bytes());
        let commands = sent.commands().iter().flat_map(|command| command.bytes());
        self.repeats.show(&commands.copied().collect::<Vec<u8>>());
        self.sent += sent.bytes();
        self.polling = Polling::so_far(harness, self.sent);
    }

    /// Lets the panel idle, and sums up.
    pub fn finish(self, harness: &mut Harness) -> Result<Breakdown> {
        let mut sent = self.sent;
        let mut after = |duration| -> Result<Polling> {
            harness.advance(duration)?;
            sent += harness.take_traffic().bytes();
            Ok(Polling::so_far(harness, sent))
        };
        let (start, end) = (after(REST)?, after(IDLE)?);
        let rate = |from: usize, to: usize| {
            (to.saturating_sub(from) as f64 / IDLE.as_secs_f64()).round() as usize
        };
        Ok(Breakdown {
            nodes: self.attribution.costliest(),
            sent_before: self.repeats.total(),
            polling: self.polling,
            idle: Polling {
                polls: rate(start.polls, end.polls),
                replies: rate(start.replies, end.replies),
            },
        })
    }
}

impl Polling {
    /// All that the simulator has seen, less `sent` bytes of data packets.
    fn so_far(harness: &Harness, sent: usize) -> Self {
        let [from_host, to_host] = harness.simulator().line_bytes();
        Self {
            polls: (from_host as usize).saturating_sub(sent),
            replies: to_host as usize,
        }
    }
}
