//! The figures in which the families' ports differ.

use std::time::Duration;

use fascia_panel::Family;

/// One family's port. No manual gives the buffers' sizes, but for the KIT's, or the start-up time.
#[derive(Debug, Clone, Copy)]
pub(crate) struct PortSpec {
    pub receive_buffer: usize,
    pub send_buffer: usize,
    pub start_up: Duration,
    /// The most data in a reply packet after power-on.
    pub default_reply_size: usize,
    /// The most that `D` can set that to.
    pub max_reply_size: usize,
    /// Whether it has the commands `T`, `G`, `C` and `B`, and is silent when deselected.
    pub extended: bool,
    /// Whether the timeout is known to run from a packet's first byte. The vendor's answers to
    /// questions say so of the eDIP240.
    pub times_whole_packets: bool,
}

impl PortSpec {
    pub fn of(family: Family) -> Self {
        let edip = Self {
            receive_buffer: 255,
            send_buffer: 4096,
            start_up: Duration::from_millis(200),
            default_reply_size: 128,
            max_reply_size: 128,
            extended: false,
            times_whole_packets: false,
        };
        match family {
            Family::Edip | Family::Elabel => edip,
            Family::Edip240 => Self {
                receive_buffer: 64,
                default_reply_size: 64,
                max_reply_size: 64,
                times_whole_packets: true,
                ..edip
            },
            Family::Edip320 => Self {
                receive_buffer: 128,
                ..edip
            },
            Family::EdipTft => Self {
                send_buffer: 1 << 20,
                ..edip
            },
            Family::Plug => Self {
                default_reply_size: 64,
                extended: true,
                ..edip
            },
            Family::Kit => Self {
                receive_buffer: 128,
                send_buffer: 1 << 17,
                ..edip
            },
            Family::UniTfts => Self {
                receive_buffer: 4096,
                send_buffer: 1 << 20,
                start_up: Duration::from_millis(500),
                default_reply_size: 2042,
                max_reply_size: 2042,
                extended: true,
                ..edip
            },
        }
    }
}
