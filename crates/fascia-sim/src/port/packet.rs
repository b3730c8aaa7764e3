//! Small and short packets: reading them a byte at a time, and writing them.

use crc::{CRC_16_IBM_3740, Crc};

pub(crate) const ACK: u8 = 0x06;
pub(crate) const NAK: u8 = 0x15;

static CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_IBM_3740);

/// Collects the bytes of one packet.
#[derive(Debug, Default)]
pub(crate) struct PacketReader {
    /// The packet being read, or the last one.
    bytes: Vec<u8>,
    inside: bool,
    takes_short: bool,
}

/// What a byte meant to a [`PacketReader`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum PacketProgress {
    /// It lies between packets and starts none.
    Outside,
    Started,
    Inside,
    Complete,
    BadChecksum,
}

/// What a packet's first byte says.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct PacketKind {
    /// 16-bit numbers and a CRC, not 8-bit numbers and a sum.
    pub short: bool,
    /// It is for or from the port itself, not command or reply bytes.
    pub control: bool,
}

impl PacketReader {
    pub fn new(takes_short: bool) -> Self {
        Self {
            takes_short,
            ..Self::default()
        }
    }

    pub fn push(&mut self, byte: u8) -> PacketProgress {
        if !self.inside {
            if !matches!(
                (byte, self.takes_short),
                (0x11 | 0x12, _) | (0x13 | 0x14, true)
            ) {
                return PacketProgress::Outside;
            }
            self.bytes.clear();
            self.bytes.push(byte);
            self.inside = true;
            return PacketProgress::Started;
        }
        self.bytes.push(byte);
        let kind = self.kind();
        let width = kind.width();
        let length = self.bytes.get(1..=width).map(number);
        if length.is_none_or(|length| self.bytes.len() < 1 + 2 * width + length) {
            return PacketProgress::Inside;
        }
        self.inside = false;
        let (body, checksum) = self.bytes.split_at(self.bytes.len() - width);
        if kind.checksum(body) == number(checksum) {
            PacketProgress::Complete
        } else {
            PacketProgress::BadChecksum
        }
    }

    pub fn is_inside(&self) -> bool {
        self.inside
    }

    /// Gives up on the packet being read.
    pub fn abandon(&mut self) {
        self.inside = false;
    }

    /// The bytes of the packet being read, or of the last one.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The kind of the packet that has started.
    pub fn kind(&self) -> PacketKind {
        PacketKind {
            short: self.bytes[0] >= 0x13,
            control: self.bytes[0].is_multiple_of(2),
        }
    }

    /// The data of the packet that has just been completed.
    pub fn data(&self) -> &[u8] {
        let width = self.kind().width();
        &self.bytes[1 + width..self.bytes.len() - width]
    }
}

impl PacketKind {
    /// The bytes in one number.
    pub fn width(self) -> usize {
        1 + usize::from(self.short)
    }

    /// The largest number.
    pub fn max_number(self) -> usize {
        if self.short { 0xFFFF } else { 0xFF }
    }

    /// The bytes of a number, which is capped at the largest.
    pub fn number(self, value: usize) -> impl Iterator<Item = u8> {
        let bytes = value.min(self.max_number()).to_le_bytes();
        bytes.into_iter().take(self.width())
    }

    /// A whole packet of this kind.
    pub fn frame(self, data: &[u8]) -> Vec<u8> {
        let mut packet = Vec::with_capacity(data.len() + 5);
        packet.push(0x11 + 2 * u8::from(self.short) + u8::from(self.control));
        packet.extend(self.number(data.len()));
        packet.extend(data);
        packet.extend(self.number(self.checksum(&packet)));
        packet
    }

    fn checksum(self, bytes: &[u8]) -> usize {
        if self.short {
            CRC.checksum(bytes).into()
        } else {
            bytes.iter().map(|&byte| usize::from(byte)).sum::<usize>() % 256
        }
    }
}

/// Reads a number, low byte first.
pub(crate) fn number(bytes: &[u8]) -> usize {
    let from_the_top = bytes.iter().rev();
    from_the_top.fold(0, |value, &byte| value << 8 | usize::from(byte))
}
