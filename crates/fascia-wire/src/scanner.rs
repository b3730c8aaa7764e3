//! Finding a panel's answer among the bytes that a host clocks out of it.
//!
//! On SPI and I²C every read gives a byte, whether the panel has one or not, and no manual says
//! which. So the host must know what is due: an ACK or a NAK, and after some requests a packet.
//! It reads exactly that while all goes well. After anything else it also reads on until the line
//! is idle, so that no late answer is left to be taken for the next one.

use crate::{ACK, NAK};

/// So many equal bytes in a row mean that the panel has nothing to say.
const IDLE_RUN: u8 = 4;
/// The most bytes that one look passes over, as an open line may never be idle.
const MOST_SKIPPED: u8 = 64;
/// The most data in any panel's packet.
const LONGEST_PAYLOAD: u16 = 2042;

/// Tells a host on SPI or I²C how long to read.
#[derive(Debug, Default)]
pub struct AnswerScanner {
    stage: ScanStage,
    /// The start byte of the data packets that may answer the last packet, if it was a request.
    start: Option<u8>,
    has_receipt: bool,
    is_answered: bool,
    /// Whether the panel is known to hold nothing but what is due.
    is_in_step: bool,
    /// The last byte, and how often it has come in a row.
    run: (u8, u8),
    skipped: u8,
}

#[derive(Debug, Default, Clone, Copy, PartialEq, Eq)]
enum ScanStage {
    #[default]
    Done,
    /// Outside any packet.
    Scanning,
    /// Before a packet's length, or with its low byte.
    Length(Option<u8>),
    /// So many bytes of a packet are left.
    Body(u16),
}

/// What a byte from the panel is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Scanned {
    /// Part of an answer.
    Answer,
    /// Nothing.
    Filler,
    /// Nothing, and the panel is not ready: look again later.
    NotReady,
}

impl AnswerScanner {
    /// The host has written `bytes`: a packet, zeros, or a packet behind zeros.
    pub fn expect(&mut self, bytes: &[u8]) {
        self.abandon();
        let zeros = bytes.iter().take_while(|&&byte| byte == 0).count();
        let (start, letter) = match bytes[zeros..] {
            [0x11 | 0x13, ..] => (0, 0),
            [0x12, _, letter, ..] => (0x11, letter),
            [0x14, _, _, letter, ..] => (0x13, letter),
            _ => return,
        };
        *self = Self {
            stage: ScanStage::Scanning,
            start: matches!(letter, b'S' | b'R' | b'I' | b'P' | b'G').then_some(start),
            is_in_step: self.is_in_step,
            ..Self::default()
        };
    }

    /// The host no longer waits for the answer.
    pub fn abandon(&mut self) {
        self.is_in_step &= core::mem::take(&mut self.stage) == ScanStage::Done;
    }

    /// Whether to read another byte.
    pub fn wants_more(&self) -> bool {
        self.stage != ScanStage::Done
    }

    /// Takes the next byte.
    pub fn scan(&mut self, byte: u8) -> Scanned {
        let repeats = if byte == self.run.0 { self.run.1 } else { 0 };
        self.run = (byte, repeats.saturating_add(1));
        let is_short = self.start == Some(0x13);
        self.stage = match self.stage {
            ScanStage::Done | ScanStage::Scanning => return self.scan_between_packets(byte),
            ScanStage::Length(None) if is_short => ScanStage::Length(Some(byte)),
            ScanStage::Length(None) => ScanStage::Body(u16::from(byte) + 1),
            ScanStage::Length(Some(low)) => {
                ScanStage::Body(u16::from_le_bytes([low, byte]).min(LONGEST_PAYLOAD) + 2)
            }
            ScanStage::Body(left @ 2..) => ScanStage::Body(left - 1),
            ScanStage::Body(_) => self.finish(),
        };
        Scanned::Answer
    }

    fn scan_between_packets(&mut self, byte: u8) -> Scanned {
        // An idle panel may repeat its last byte.
        let is_new = self.run.1 == 1;
        let starts_packet = self.start.is_some_and(|it| byte.wrapping_sub(it) < 2);
        match byte {
            ACK if is_new => {
                self.is_in_step &= !core::mem::replace(&mut self.has_receipt, true);
                if self.start.is_none() {
                    self.stage = self.finish();
                }
            }
            NAK if is_new => (self.is_in_step, self.is_answered) = (false, true),
            _ if is_new && starts_packet => {
                self.is_in_step &= self.has_receipt;
                self.stage = ScanStage::Length(None);
            }
            _ => return self.skip(),
        }
        Scanned::Answer
    }

    fn skip(&mut self) -> Scanned {
        self.is_in_step = false;
        self.skipped += 1;
        let is_idle = self.run.1 >= IDLE_RUN;
        if !is_idle && self.skipped < MOST_SKIPPED {
            return Scanned::Filler;
        }
        self.skipped = 0;
        if self.is_answered {
            (self.stage, self.is_in_step) = (ScanStage::Done, is_idle);
        }
        Scanned::NotReady
    }

    fn finish(&mut self) -> ScanStage {
        self.is_answered = true;
        match self.is_in_step {
            true => ScanStage::Done,
            false => ScanStage::Scanning,
        }
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::*;
    use crate::Protocol::{Short, Small};
    use crate::Request;

    /// One look at a panel that sends `bytes` and then `idle`: the answer, and the reads.
    fn look(scanner: &mut AnswerScanner, bytes: &[u8], idle: u8) -> (Vec<u8>, usize) {
        let (mut answer, mut reads) = (Vec::new(), 0);
        while scanner.wants_more() {
            let byte = bytes.get(reads).copied().unwrap_or(idle);
            reads += 1;
            match scanner.scan(byte) {
                Scanned::Answer => answer.push(byte),
                Scanned::Filler => {}
                Scanned::NotReady => break,
            }
        }
        (answer, reads)
    }

    fn in_step() -> AnswerScanner {
        let mut scanner = AnswerScanner::default();
        scanner.expect(&Small.data(b"x"));
        assert_eq!(look(&mut scanner, &[ACK], 0xFF), ([ACK].into(), 5));
        scanner
    }

    #[test]
    fn a_clean_answer_is_read_to_its_last_byte_and_no_further() {
        let mut scanner = in_step();
        for protocol in [Short, Small] {
            scanner.expect(&protocol.data(b"SSS"));
            assert_eq!(look(&mut scanner, &[ACK], 0), ([ACK].into(), 1));
            for payload in [&b""[..], b"\x06\x15\xff\xff\xff\xff\xff", &[0x11; 255]] {
                let answer = [&[ACK], &protocol.data(payload)[..]].concat();
                scanner.expect(&protocol.request(Request::Send));
                assert_eq!(
                    look(&mut scanner, &answer, 0),
                    (answer.clone(), answer.len())
                );
            }
            scanner.expect(&protocol.request(Request::Break(1)));
            assert_eq!(look(&mut scanner, &[ACK], 0), ([ACK].into(), 1));
            scanner.expect(&[0; 258]);
            assert!(!scanner.wants_more());
        }
    }

    #[test]
    fn a_late_ack_is_found_whatever_an_idle_panel_sends() {
        for idle in [0xFF, 0x00, 0xDF] {
            let mut scanner = in_step();
            scanner.expect(&Small.data(b"x"));
            assert_eq!(look(&mut scanner, &[], idle), (Vec::new(), 4));
            assert_eq!(look(&mut scanner, &[], idle), (Vec::new(), 1));
            assert_eq!(look(&mut scanner, &[ACK], ACK).0, [ACK]);
            assert!(!scanner.wants_more());
        }
    }

    #[test]
    fn an_answer_that_was_given_up_on_does_not_hide_the_next() {
        let mut scanner = in_step();
        scanner.expect(&Small.data(b"x"));
        scanner.expect(&Small.data(b"y"));
        assert_eq!(look(&mut scanner, &[ACK, NAK], 0xFF).0, [ACK, NAK]);
    }
}
