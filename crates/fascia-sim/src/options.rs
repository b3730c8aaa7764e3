//! How a simulated panel is set up and wired.

use crate::Quirks;

/// How a simulated panel is set up and wired. The default is instant and free of noise.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Options {
    /// How the panel behaves where its manual is silent.
    pub quirks: Quirks,
    /// The panel's baud rate. With `None`, bytes, commands and start-up take no time.
    pub baud: Option<u32>,
    /// The host's baud rate, if it is not the panel's. Both sides then read garbage.
    pub host_baud: Option<u32>,
    /// What goes wrong at random.
    pub noise: Noise,
    /// The RS-485 address. With `None` it is 7, as shipped, the only one selected at power-on.
    pub address: Option<u8>,
    /// The pin DPROT is low, so commands and replies travel without packets.
    pub protocol_off: bool,
}

/// What goes wrong at random. Each figure is a probability from 0 to 1.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Noise {
    /// The same seed and the same traffic give the same mishaps.
    pub seed: u64,
    /// For each byte, either way: it is lost.
    pub lost_byte: f64,
    /// For each byte, either way: it arrives with another value.
    pub damaged_byte: f64,
    /// For each byte, either way: a random byte arrives before it.
    pub stray_byte: f64,
    /// For each ACK: it is lost.
    pub lost_ack: f64,
    /// For each packet: it and up to seven more are refused with a NAK.
    pub nak_run: f64,
    /// For each byte to the panel: the panel restarts there.
    pub restart: f64,
    /// For each packet: the line goes dead for up to three seconds.
    pub silence: f64,
}

/// One thing that goes wrong, at a moment that a test chooses.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mishap {
    /// The next ACK is lost.
    LoseAck,
    /// This many packets are refused with a NAK.
    Naks(u32),
    /// The next packet from the panel has a wrong checksum.
    DamageReply,
    /// The next packet from the panel is lost. Its ACK is not.
    LoseReply,
    /// The line is dead both ways for this long. Zero brings it back.
    Silence(std::time::Duration),
    /// The panel restarts once this many more bytes have reached it.
    RestartAfter(usize),
}

impl Noise {
    /// A bad cable: `bytes` of all bytes are lost, damaged or joined by a stray one, in equal
    /// parts, and `acks` of all ACKs are lost.
    pub fn cable(seed: u64, bytes: f64, acks: f64) -> Self {
        Self {
            seed,
            lost_byte: bytes / 3.0,
            damaged_byte: bytes / 3.0,
            stray_byte: bytes / 3.0,
            lost_ack: acks,
            ..Self::default()
        }
    }
}
