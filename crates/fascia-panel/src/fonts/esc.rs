//! The fonts of the ESC panels.

use super::esc_advances::{
    CHICAGO, GENEVA, SWISS, SWISS_BOLD, TIMES, figure_width, geneva10_file, lookup, scaled,
};
use super::esc_codes as codes;
use crate::Font;

/// The fonts of the eDIP128 and eDIP160, the PLUGs and the eLABEL.
///
/// Geneva and Chicago are taller than their names say: their charts span 12 and 15 rows with
/// accents, and the KIT's manual gives 12 and 16 for the same typefaces.
pub(super) static EDIP: &[Font] = &[
    TINY,
    SMALL,
    MEDIUM,
    GENEVA10,
    CHICAGO14,
    SWISS30B,
    big_figures(7),
    TERMINAL,
];

/// The same fonts on the eDIP240, whose spaces keep the width that the vendor's font files give.
pub(super) static EDIP240: [Font; 8] = [
    TINY,
    SMALL,
    MEDIUM,
    Font {
        advance: |c| if c == ' ' { 6 } else { geneva10_file(c) },
        ..GENEVA10
    },
    Font {
        advance: |c| if c == ' ' { 6 } else { lookup(&CHICAGO, c) },
        ..CHICAGO14
    },
    Font {
        advance: |c| if c == ' ' { 10 } else { lookup(&SWISS_BOLD, c) },
        ..SWISS30B
    },
    TERMINAL,
    big_figures(7),
];

/// The fonts of the eDIPTFT. The widths of its figures are those in the vendor's font files.
pub(super) static EDIP_TFT: &[Font] = &[
    TINY,
    SMALL,
    MEDIUM,
    Font {
        advance: geneva10_file,
        ..GENEVA10
    },
    CHICAGO14,
    SWISS30B,
    figures("bigzif50", 7, (50, 50), |c| figure_width([21, 22, 40], c)),
    figures("bigzif100", 8, (100, 100), |c| {
        figure_width([42, 45, 80], c)
    }),
];

pub(super) const TINY: Font = monospaced::<4>("4x6", 1, (6, 5), codes::tiny);
const SMALL: Font = monospaced::<6>("6x8", 2, (8, 7), codes::monospaced);
const MEDIUM: Font = monospaced::<7>("7x12", 3, (12, 10), codes::monospaced);
const GENEVA10: Font = proportional("geneva10", 4, (12, 10), |c| lookup(&GENEVA, c));
const CHICAGO14: Font = proportional("chicago14", 5, (16, 13), |c| lookup(&CHICAGO, c));
const SWISS30B: Font = proportional("swiss30b", 6, (30, 24), |c| lookup(&SWISS_BOLD, c));
const TERMINAL: Font = monospaced::<8>("8x8", 0, (8, 7), codes::terminal);

/// The fonts of the KIT320F.
pub(super) static KIT: &[Font] = &[
    monospaced::<4>("4x6", 1, (6, 5), codes::tiny),
    monospaced::<5>("5x6", 2, (6, 5), codes::tiny),
    monospaced::<6>("6x8", 3, (8, 7), codes::monospaced),
    monospaced::<8>("8x8", 4, (8, 7), codes::monospaced),
    monospaced::<7>("7x12", 5, (12, 10), codes::monospaced),
    monospaced::<8>("8x16", 6, (16, 12), codes::monospaced),
    proportional("geneva12", 17, (12, 10), |c| lookup(&GENEVA, c)),
    proportional("chicago16", 18, (16, 13), |c| lookup(&CHICAGO, c)),
    proportional("times20", 19, (20, 16), |c| scaled(&TIMES, 18, c)),
    proportional("times26", 20, (26, 21), |c| scaled(&TIMES, 24, c)),
    proportional("swiss28", 21, (28, 22), |c| scaled(&SWISS, 25, c)),
    proportional("swiss38", 22, (38, 30), |c| scaled(&SWISS, 33, c)),
    big_figures(23),
];

const fn monospaced<const CELL: u16>(
    name: &'static str,
    number: u8,
    line: (u16, u16),
    encode: fn(char) -> Option<u16>,
) -> Font {
    Font {
        cell: Some(CELL),
        encode,
        ..proportional(name, number, line, |_| CELL)
    }
}

const fn proportional(
    name: &'static str,
    number: u8,
    (height, ascent): (u16, u16),
    advance: fn(char) -> u16,
) -> Font {
    Font {
        name,
        number,
        height,
        ascent,
        cell: None,
        encode: codes::proportional,
        advance,
    }
}

/// BigZif57, whose advances are the ink in its chart plus four.
const fn big_figures(number: u8) -> Font {
    figures("bigzif57", number, (57, 56), |c| {
        figure_width([14, 32, 37], c)
    })
}

const fn figures(
    name: &'static str,
    number: u8,
    line: (u16, u16),
    advance: fn(char) -> u16,
) -> Font {
    Font {
        encode: codes::figures,
        ..proportional(name, number, line, advance)
    }
}
