//! Reading the fields of a reply that may not be whole yet.

use alloc::string::String;
use alloc::vec::Vec;

use fascia_portable::{Feature, linked};

/// The longest reply: a 32-bit hard copy of the largest screen fits.
pub(super) const LONGEST_REPLY: usize = 1 << 20;
/// Firmware takes no hard copies, and must not collect a false one.
const LONGEST_FIRMWARE_REPLY: usize = 512;

/// The most characters in a string of a reply.
const LONGEST_STRING: usize = 1024;

/// Why no reply could be read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Stop {
    /// More bytes may complete it.
    Short,
    /// No reply starts like this.
    Invalid,
}

/// A place in the bytes received.
pub(super) struct Cursor<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, at: 0 }
    }

    /// The bytes read so far.
    pub fn taken(&self) -> &'a [u8] {
        &self.bytes[..self.at]
    }

    pub fn peek(&self, count: usize) -> Result<&'a [u8], Stop> {
        let longest = match linked(Feature::Desktop) {
            true => LONGEST_REPLY,
            false => LONGEST_FIRMWARE_REPLY,
        };
        if count > longest - self.at {
            return Err(Stop::Invalid);
        }
        self.bytes[self.at..].get(..count).ok_or(Stop::Short)
    }

    pub fn take(&mut self, count: usize) -> Result<&'a [u8], Stop> {
        let bytes = self.peek(count)?;
        self.at += count;
        Ok(bytes)
    }

    /// Reads bytes that must be exactly these.
    pub fn expect(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        bytes
            .iter()
            .try_for_each(|&byte| require(self.u8()? == byte))
    }

    pub fn u8(&mut self) -> Result<u8, Stop> {
        Ok(self.take(1)?[0])
    }

    pub fn u16(&mut self) -> Result<u16, Stop> {
        Ok(u16::from_le_bytes([self.u8()?, self.u8()?]))
    }

    pub fn u32(&mut self) -> Result<u32, Stop> {
        Ok(u32::from(self.u16()?) | u32::from(self.u16()?) << 16)
    }

    /// A count of bytes, in 32 bits.
    pub fn length(&mut self) -> Result<usize, Stop> {
        let length = usize::try_from(self.u32()?).map_err(|_| Stop::Invalid)?;
        require(length <= LONGEST_REPLY).map(|()| length)
    }

    /// An 8-bit string up to the byte `end`.
    pub fn string(&mut self, end: u8) -> Result<String, Stop> {
        let mut text = String::new();
        for _ in 0..LONGEST_STRING {
            match self.u8()? {
                byte if byte == end => return Ok(text),
                // The next reply began, so this one was cut off.
                0x1B => break,
                byte => text.push(byte.into()),
            }
        }
        Err(Stop::Invalid)
    }

    /// Skips a 16-bit string and its terminator.
    pub fn skip_wide_string(&mut self) -> Result<(), Stop> {
        for _ in 0..LONGEST_STRING {
            if self.u16()? == 0 {
                return Ok(());
            }
        }
        Err(Stop::Invalid)
    }

    /// A string with its length in front, in 8 or 16 bits a character.
    pub fn counted_string(&mut self, wide: bool) -> Result<String, Stop> {
        let count = usize::from(self.u16()?);
        require(count <= LONGEST_STRING)?;
        if !wide {
            return Ok(latin1(self.take(count)?));
        }
        let units: Result<Vec<u16>, Stop> = (0..count).map(|_| self.u16()).collect();
        Ok(String::from_utf16_lossy(&units?))
    }

    /// A whole BMP file.
    pub fn bmp(&mut self) -> Result<&'a [u8], Stop> {
        let mut header = Self::new(&self.bytes[self.at..]);
        header.expect(b"BM")?;
        let length = header.length()?;
        require(length >= 26)?;
        self.take(length)
    }
}

/// Whether the program can ask the panel questions of its own. Firmware that cannot reads only
/// touches and what the link asks for.
#[inline(always)]
pub(super) fn asks_questions() -> bool {
    linked(Feature::Desktop) || linked(Feature::Hardware)
}

pub(super) fn require(condition: bool) -> Result<(), Stop> {
    if condition {
        Ok(())
    } else {
        Err(Stop::Invalid)
    }
}

pub(super) fn latin1(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}
