//! Lists of object ids.

use alloc::vec::Vec;

use super::writer::{CommandWriter, Parameter};

/// The objects that a command applies to, written with ranges.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Ids(Vec<(u16, u16)>);

/// The longest run of ids that a range crosses only to stay in one piece.
const WIDEST_GAP: u16 = 32;
/// The most ranges in one command.
const MOST_RANGES: usize = 64;

impl Ids {
    /// Every object, for the commands that take 0 so.
    pub fn all() -> Self {
        Self::one(0)
    }

    /// One object.
    pub fn one(id: u16) -> Self {
        Self(alloc::vec![(id, id)])
    }

    /// These objects, in this order.
    pub fn exactly(ids: impl IntoIterator<Item = u16>) -> Self {
        Self::spanning(ids, |_| false)
    }

    /// These objects, with no range.
    pub fn singly(ids: impl IntoIterator<Item = u16>) -> Self {
        Self(ids.into_iter().map(|id| (id, id)).collect())
    }

    /// These objects, and any between them that are `harmless` to include. The two ends of a
    /// range are always among `ids`.
    pub fn spanning(ids: impl IntoIterator<Item = u16>, harmless: impl Fn(u16) -> bool) -> Self {
        let mut ranges: Vec<(u16, u16)> = Vec::new();
        for id in ids {
            match ranges.last_mut() {
                Some((_, last))
                    if id > *last && id - *last <= WIDEST_GAP && (*last + 1..id).all(&harmless) =>
                {
                    *last = id;
                }
                _ => ranges.push((id, id)),
            }
        }
        Self(ranges)
    }

    /// Whether it is exactly one of its [`chunks`](Self::chunks).
    pub fn is_short(&self) -> bool {
        (1..=MOST_RANGES).contains(&self.0.len())
    }

    /// The same objects, in lists short enough for one command each.
    pub fn chunks(&self) -> impl Iterator<Item = Self> {
        self.0
            .chunks(MOST_RANGES)
            .map(|ranges| Self(ranges.to_vec()))
    }

    /// The first and last id of each range.
    pub fn ranges(&self) -> &[(u16, u16)] {
        &self.0
    }
}

impl Parameter for Ids {
    fn write(&self, writer: &mut CommandWriter) {
        for (index, &(first, last)) in self.0.iter().enumerate() {
            writer
                .raw(if index == 0 { "" } else { "," })
                .signed(first.into());
            if first != last {
                writer.raw("-").signed(last.into());
            }
        }
    }
}
