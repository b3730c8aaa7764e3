//! The built-in fonts of each family.

mod esc;
mod esc_advances;
mod esc_codes;
mod unitfts;

use crate::{Family, Font};

/// The fonts of a family. Firmware links only those of its own.
pub(crate) fn of(family: Family) -> &'static [Font] {
    match family {
        _ if family.is(Family::UniTfts) => unitfts::UNITFTS,
        _ if family.is(Family::Kit) => esc::KIT,
        _ if family.is(Family::EdipTft) => esc::EDIP_TFT,
        _ if family.is(Family::Edip240) => &esc::EDIP240,
        // No page that is known shows its big figures.
        _ if family.is(Family::Edip320) => &esc::EDIP240[..7],
        _ if family.is(Family::Edip) || family.is(Family::Plug) || family.is(Family::Elabel) => {
            esc::EDIP
        }
        _ => &[esc::TINY],
    }
}
