//! The command sets, as far as replies and the link tell them apart.

pub use fascia_panel::Family as Dialect;

use crate::Protocol;

impl Protocol {
    /// The packets that Fascia uses with a family, if any.
    #[inline]
    pub fn of(family: Dialect) -> Option<Self> {
        match family {
            _ if family.is(Dialect::UniTfts) => Some(Self::Short),
            _ if family.is(Dialect::Kit) => None,
            _ => Some(Self::Small),
        }
    }
}
