//! From a stream of bytes to replies.

use alloc::vec::Vec;

use fascia_panel::Family;

use super::cursor::{Cursor, Stop, require};
use super::{Reply, esc, unitfts};

/// Reads replies out of a panel's bytes, however they are cut up.
///
/// Bytes that start no reply come out as [`Reply::Bytes`], and reading goes on at the next one
/// that does. It holds back at most one unfinished reply, of at most 1 MiB.
#[derive(Debug, Clone)]
pub struct ReplyParser {
    family: Family,
    pending: Vec<u8>,
}

impl ReplyParser {
    /// A parser between two replies.
    pub fn new(family: Family) -> Self {
        Self {
            family,
            pending: Vec::new(),
        }
    }

    /// The replies that `bytes` complete.
    pub fn push(&mut self, bytes: &[u8]) -> Vec<Reply> {
        self.pending.extend_from_slice(bytes);
        self.parse(false)
    }

    /// Gives up on an unfinished reply, and returns the whole ones that hid behind its start.
    pub fn flush(&mut self) -> Vec<Reply> {
        self.parse(true)
    }

    /// How many bytes of an unfinished reply it holds.
    pub fn pending(&self) -> usize {
        self.pending.len()
    }

    fn parse(&mut self, last: bool) -> Vec<Reply> {
        let mut replies = Vec::new();
        let mut at = 0;
        while let Some(&first) = self.pending.get(at) {
            let mut cursor = Cursor::new(&self.pending[at..]);
            let read = match (first, self.family) {
                (b'~', _) => token(&mut cursor).map(|reply| replies.push(reply)),
                (_, family) if family.is(Family::UniTfts) => {
                    unitfts::read(&mut cursor, &mut replies)
                }
                (_, family) if family.takes_esc() => {
                    esc::read(&mut cursor, family).map(|reply| replies.push(reply))
                }
                _ => Err(Stop::Invalid),
            };
            match read {
                Ok(()) => at += cursor.taken().len(),
                Err(Stop::Short) if !last => break,
                Err(_) => {
                    match replies.last_mut() {
                        Some(Reply::Bytes(bytes)) => bytes.push(first),
                        _ => replies.push(Reply::Bytes([first].into())),
                    }
                    at += 1;
                }
            }
        }
        if at > 0 {
            self.pending = self.pending.split_off(at);
        }
        replies
    }
}

/// A tilde, then one letter in both cases.
fn token(cursor: &mut Cursor) -> Result<Reply, Stop> {
    cursor.expect(b"~")?;
    let letter = cursor.u8()?;
    require(letter.is_ascii_uppercase())?;
    cursor.expect(&[letter.to_ascii_lowercase()])?;
    Ok(Reply::Token(letter - b'A'))
}
