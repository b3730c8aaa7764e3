//! Which assumptions are known or feared to be false on a panel.

use crate::Assumption;

/// Which assumptions are known or feared to be false on a panel. The default trusts them all.
///
/// Where one way of drawing suits either reading, ask [`Self::doubts`]. Where a reading has to be
/// chosen, such as the direction of a turn, ask [`Self::refutes`].
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Profile {
    doubted: Set,
    refuted: Set,
}

/// A bit for each assumption.
type Set = [u8; Assumption::ALL.len().div_ceil(8)];

impl Profile {
    /// Doubts every assumption, and knows none to be false.
    pub fn safe() -> Self {
        let all = Assumption::ALL.iter().copied();
        all.fold(Self::default(), Self::doubting)
    }

    /// This profile, fearing that `assumption` is false.
    pub fn doubting(mut self, assumption: Assumption) -> Self {
        self.doubted[assumption as usize / 8] |= bit(assumption);
        self
    }

    /// This profile, knowing that `assumption` is false.
    pub fn refuting(mut self, assumption: Assumption) -> Self {
        self.refuted[assumption as usize / 8] |= bit(assumption);
        self.doubting(assumption)
    }

    /// Whether `assumption` is known or feared to be false, so that nothing may rely on it.
    pub fn doubts(self, assumption: Assumption) -> bool {
        self.doubted[assumption as usize / 8] & bit(assumption) != 0
    }

    /// Whether `assumption` was seen to be false, so that the other reading may be relied on.
    pub fn refutes(self, assumption: Assumption) -> bool {
        self.refuted[assumption as usize / 8] & bit(assumption) != 0
    }
}

fn bit(assumption: Assumption) -> u8 {
    1 << (assumption as u8 % 8)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn safe_doubts_everything_and_refutes_nothing() {
        for &one in Assumption::ALL {
            assert!(Profile::safe().doubts(one) && !Profile::safe().refutes(one));
            assert!(!Profile::default().doubts(one));
        }
    }

    #[test]
    fn what_is_refuted_is_doubted_and_nothing_else_is() {
        for &refuted in Assumption::ALL {
            let profile = Profile::default().refuting(refuted);
            for &one in Assumption::ALL {
                assert_eq!(profile.doubts(one), one == refuted);
                assert_eq!(profile.refutes(one), one == refuted);
            }
        }
    }
}
