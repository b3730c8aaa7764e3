//! Packets: a start byte, a length, a payload and a checksum.

use alloc::vec::Vec;
use core::time::Duration;

use crc::{CRC_16_IBM_3740, Crc};
use fascia_panel::Family;
use fascia_portable::{Feature, linked};

/// A panel's answer to a packet that it took.
pub const ACK: u8 = 0x06;
/// A panel's answer to a packet with a wrong checksum, or with no room in its buffer.
pub const NAK: u8 = 0x15;

/// Also known as CRC-16/CCITT-FALSE.
static CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_IBM_3740);

/// One of the two forms of packet.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Protocol {
    /// DC3 or DC4, numbers of 16 bits, a CRC.
    Short,
    /// DC1 or DC2, numbers of 8 bits, a sum.
    Small,
}

/// What a host can ask of a panel's port.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Request {
    /// `S`: send what the send buffer holds.
    Send,
    /// `R`: send the last packet again, of whatever kind.
    Repeat,
    /// `I`: tell how full both buffers are.
    Buffers,
    /// `P`: tell the protocol's settings.
    Settings,
    /// `D`: change them.
    Configure {
        /// The most bytes in one packet from the panel.
        packet_size: u16,
        /// How long the panel waits for the rest of a packet.
        timeout: Duration,
    },
    /// `A S`: the panel with this address listens from now on.
    Select(u8),
    /// `A D`: the panel with this address stops listening.
    Deselect(u8),
    /// `C`: stop what the bits of the mask name. Only on a uniTFTs and a PLUG.
    Break(u8),
}

/// A whole packet with a right checksum.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Packet<'a> {
    /// Whether it answers a request, as opposed to carrying the send buffer.
    pub control: bool,
    pub payload: &'a [u8],
}

impl Protocol {
    /// The packets that Fascia uses with a family, if any.
    #[inline]
    pub fn of(family: Family) -> Option<Self> {
        match family {
            _ if family.is(Family::UniTfts) => Some(Self::Short),
            _ if family.is(Family::Kit) => None,
            _ => Some(Self::Small),
        }
    }

    /// Frames commands.
    ///
    /// # Panics
    ///
    /// If the payload's length does not fit the length field.
    pub fn data(self, payload: &[u8]) -> Vec<u8> {
        let mut packet = Vec::with_capacity(payload.len() + self.overhead());
        self.begin(&mut packet);
        packet.extend_from_slice(payload);
        self.end(&mut packet);
        packet
    }

    /// Frames a request.
    pub fn request(self, request: Request) -> Vec<u8> {
        let mut packet = Vec::new();
        self.write_request(request, &mut packet);
        packet
    }

    /// Makes `packet` a request.
    pub(crate) fn write_request(self, request: Request, packet: &mut Vec<u8>) {
        let (payload, length) = match request {
            Request::Send => ([b'S', 0, 0, 0, 0], 1),
            Request::Repeat => ([b'R', 0, 0, 0, 0], 1),
            Request::Buffers => ([b'I', 0, 0, 0, 0], 1),
            Request::Settings => ([b'P', 0, 0, 0, 0], 1),
            Request::Configure {
                packet_size,
                timeout,
            } => {
                let millis = timeout.as_secs().min(66) as u32 * 1000 + timeout.subsec_millis();
                let [low, high] = u16::try_from(millis).unwrap_or(u16::MAX).to_le_bytes();
                let hundredths = u8::try_from(millis.div_ceil(10)).unwrap_or(u8::MAX);
                let size = packet_size.to_le_bytes();
                match self.is_short() {
                    true => ([b'D', size[0], size[1], low, high], 5),
                    false => ([b'D', size[0], hundredths, 0, 0], 3),
                }
            }
            Request::Select(address) => ([b'A', b'S', address, 0, 0], 3),
            Request::Deselect(address) => ([b'A', b'D', address, 0, 0], 3),
            Request::Break(mask) => ([b'C', mask, 0, 0, 0], 2),
        };
        self.begin(packet);
        packet[0] += 1;
        packet.extend_from_slice(&payload[..length]);
        self.end(packet);
    }

    /// Makes `packet` the header of a data packet. Append the payload, and call [`Self::end`].
    pub(crate) fn begin(self, packet: &mut Vec<u8>) {
        packet.clear();
        packet.extend_from_slice(&[self.data_start(), 0, 0][..=self.width()]);
    }

    /// Fills in the length and appends the checksum. Gives the payload's length.
    pub(crate) fn end(self, packet: &mut Vec<u8>) -> usize {
        let width = self.width();
        let length = packet.len() - 1 - width;
        assert!(length >> (8 * width) == 0, "the payload is too long");
        packet[1..=width].copy_from_slice(&length.to_le_bytes()[..width]);
        let checksum = self.checksum(packet);
        packet.extend_from_slice(&checksum.to_le_bytes()[..width]);
        length
    }

    /// Firmware for any panel but a uniTFTs loses the code that this guards.
    #[inline(always)]
    pub(crate) fn is_short(self) -> bool {
        linked(Feature::UniTfts) && self == Self::Short
    }

    /// The bytes that a packet has beyond its payload.
    pub fn overhead(self) -> usize {
        1 + 2 * self.width()
    }

    /// The bytes in a length, a checksum or any other number.
    pub(crate) fn width(self) -> usize {
        1 + usize::from(self.is_short())
    }

    /// The number that `bytes` start with.
    pub(crate) fn number(self, bytes: &[u8]) -> Option<usize> {
        let digits = bytes.get(..self.width())?.iter().rev();
        Some(digits.fold(0, |number, &byte| number << 8 | usize::from(byte)))
    }

    /// The packet that `bytes` start with.
    pub(crate) fn packet(self, bytes: &[u8]) -> Option<Packet<'_>> {
        let kind = bytes.first()?.wrapping_sub(self.data_start());
        if kind > 1 {
            return None;
        }
        let header = 1 + self.width();
        let (body, rest) = bytes.split_at_checked(header + self.number(&bytes[1..])?)?;
        (self.number(rest)? == self.checksum(body).into()).then(|| Packet {
            control: kind == 1,
            payload: &body[header..],
        })
    }

    /// Whether `bytes` are the start of a data packet, and not all of it.
    pub(crate) fn is_begun(self, bytes: &[u8]) -> bool {
        bytes.split_first().is_some_and(|(&start, rest)| {
            let lacks = |length| bytes.len() < length + self.overhead();
            start == self.data_start() && self.number(rest).is_none_or(lacks)
        })
    }

    fn data_start(self) -> u8 {
        if self.is_short() { 0x13 } else { 0x11 }
    }

    fn checksum(self, bytes: &[u8]) -> u16 {
        match self.is_short() {
            true => CRC.checksum(bytes),
            false => bytes.iter().copied().fold(0, u8::wrapping_add).into(),
        }
    }
}

/// The most command bytes that the link puts in a packet for a panel that takes `most`. Firmware
/// keeps packets short, as each is a copy of its commands.
pub fn longest_payload(most: usize) -> usize {
    match linked(Feature::Desktop) {
        true => most,
        false => most.min(500),
    }
}

/// How long `bytes` take at `baud`, with a start and a stop bit each. No time without a rate.
pub fn wire_time(bytes: usize, baud: Option<u32>) -> Duration {
    Duration::from_micros(wire_micros(bytes, baud))
}

pub(crate) fn wire_micros(bytes: usize, baud: Option<u32>) -> u64 {
    baud.filter(|&baud| baud > 0).map_or(0, |baud| {
        let bits = (bytes as u64).saturating_mul(10);
        bits.saturating_mul(1_000_000).div_ceil(baud.into())
    })
}

#[cfg(test)]
mod tests {
    use super::Protocol::{Short, Small};
    use super::*;

    fn check(actual: Vec<u8>, expected: &str) {
        let byte = |hex| u8::from_str_radix(hex, 16).unwrap();
        assert_eq!(actual, expected.split(' ').map(byte).collect::<Vec<_>>());
    }

    #[test]
    fn data_packets_are_those_of_the_manuals() {
        check(
            Short.data(b"#XCB20\n"),
            "13 07 00 23 58 43 42 32 30 0A 3D CD",
        );
        check(
            Short.data(b"#XCB80\n"),
            "13 07 00 23 58 43 42 38 30 0A FC 0A",
        );
        check(Small.data(b"#XCB25\n"), "11 07 23 58 43 42 32 35 0A 89");
        check(Small.data(b"#XCB75\n"), "11 07 23 58 43 42 37 35 0A 8E");
        check(
            Small.data(b"\x1bDL\x1bGD\0\0\x7f\x3f"),
            "11 0A 1B 44 4C 1B 47 44 00 00 7F 3F 2A",
        );
    }

    #[test]
    fn requests_are_those_of_the_manuals() {
        check(Short.request(Request::Send), "14 01 00 53 30 08");
        check(Short.request(Request::Repeat), "14 01 00 52 11 18");
        check(Small.request(Request::Send), "12 01 53 66");
        check(Small.request(Request::Repeat), "12 01 52 65");
        check(Small.request(Request::Buffers), "12 01 49 5C");
        check(Small.request(Request::Settings), "12 01 50 63");
        let defaults = Request::Configure {
            packet_size: 255,
            timeout: Duration::from_secs(2),
        };
        check(Small.request(defaults), "12 03 44 FF C8 20");
        check(
            Short.request(defaults)[..8].into(),
            "14 05 00 44 FF 00 D0 07",
        );
    }

    #[test]
    fn a_packet_is_read_back_only_if_whole_and_unharmed() {
        for protocol in [Short, Small] {
            let mut bytes = protocol.data(b"\x11\x13\x1b");
            assert_eq!(protocol.packet(&bytes).unwrap().payload, b"\x11\x13\x1b");
            assert_eq!(protocol.packet(&bytes[..bytes.len() - 1]), None);
            bytes[3] ^= 1;
            assert_eq!(protocol.packet(&bytes), None);
        }
    }
}
