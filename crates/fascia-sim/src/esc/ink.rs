//! What drawing does to a pixel: modes, colours, blinking and patterns.
//!
//! A monochrome pixel has one bit for each phase of the blinking. An eLABEL's runs from 0 for
//! white to 3 for black. A KIT's is its colour number with its attribute added.

use fascia_panel::Family;

use super::EscDevice;
use super::canvas::Point;

/// The KIT's attributes, and the mask of the bits that hold them.
pub(super) const SOLID: u8 = 16;
pub(super) const BLINK_INVERSE: u8 = 32;
pub(super) const BLINK_ON_OFF: u8 = 48;
pub(super) const ATTRIBUTES: u8 = 48;
/// The KIT's colour number for no colour.
pub(super) const TRANSPARENT: u8 = 64;

/// The fill patterns, as eight rows from the top with the high bit on the left.
const PATTERNS: [u64; 16] = [
    0,
    u64::MAX,
    0x8800_2200_8800_2200,
    0xAA00_AA00_AA00_AA00,
    0xAA55_AA55_AA55_AA55,
    0xFF55_FF55_FF55_FF55,
    0xFF77_FFDD_FF77_FFDD,
    0x2284_2009_4012_8410,
    0x2244_8811_2244_8811,
    0x4422_1188_4422_1188,
    0x8844_4422_2211_1188,
    0x8811_1122_2244_4488,
    0x8448_3030_4884_0303,
    0x9966_6699_9966_6699,
    0x1EE1_E1E1_E11E_1E1E,
    0x0E04_0E1F_BFFF_BF1F,
];

/// A change to a pixel: some bits are kept, then some are flipped.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Ink {
    keep: u8,
    flip: u8,
}

/// The inks for the set and the clear pixels of a glyph, pattern or picture.
#[derive(Debug, Clone, Copy)]
pub(super) struct Brush {
    pub fore: Ink,
    pub back: Ink,
}

/// How something blinks, numbered as in the monochrome models' commands.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Blink {
    #[default]
    Steady,
    OnOff,
    Inverse,
    OffOn,
}

/// A fill pattern, fixed to a place.
#[derive(Debug, Clone, Copy)]
pub(super) struct Pattern {
    rows: u64,
    origin: Point,
}

/// The colours that `ESC F` has set, by the command's second letter.
#[derive(Debug)]
pub(super) struct Colors([[u8; 4]; 26]);

impl Ink {
    pub const NONE: Self = Self::flipping(0);
    pub const CLEAR: Self = Self::color(0);
    pub const SET: Self = Self::color(3);

    pub const fn color(value: u8) -> Self {
        Self {
            keep: 0,
            flip: value,
        }
    }

    const fn flipping(flip: u8) -> Self {
        Self {
            keep: u8::MAX,
            flip,
        }
    }

    pub fn invert(family: Family) -> Self {
        Self::flipping(if family == Family::Kit { 7 } else { 3 })
    }

    /// The ink of a colour number on an eLABEL or a KIT.
    pub fn numbered(family: Family, number: u8) -> Self {
        match (family, number) {
            (Family::Kit, TRANSPARENT..) | (Family::Elabel, 0) => Self::NONE,
            (Family::Kit, _) => Self::color(number),
            _ => Self::color(4u8.saturating_sub(number)),
        }
    }

    /// Whether drawing a pixel twice undoes it.
    pub fn inverts(self) -> bool {
        self.keep != 0 && self.flip != 0
    }

    pub fn over(self, pixel: u8) -> u8 {
        if self.keep == u8::MAX && pixel & ATTRIBUTES == SOLID {
            return pixel;
        }
        pixel & self.keep ^ self.flip
    }

    /// One monochrome ink for the first phase of the blinking and another for the second.
    fn phased(first: Self, second: Self) -> Self {
        Self {
            keep: first.keep & 1 | second.keep & 2,
            flip: first.flip & 1 | second.flip & 2,
        }
    }
}

impl Brush {
    /// The brush of a monochrome link mode.
    pub fn of_mode(mode: u8) -> Self {
        let (fore, back) = match mode {
            1 => (Ink::SET, Ink::NONE),
            2 => (Ink::CLEAR, Ink::NONE),
            3 => (Ink::flipping(3), Ink::NONE),
            4 => (Ink::SET, Ink::CLEAR),
            _ => (Ink::CLEAR, Ink::SET),
        };
        Self { fore, back }
    }

    /// The brush of two colour numbers. Two transparent ones invert.
    pub fn of_colors(family: Family, fore: u8, back: u8) -> Self {
        match [fore, back].map(|number| Ink::numbered(family, number)) {
            [Ink::NONE, Ink::NONE] => Self {
                fore: Ink::invert(family),
                back: Ink::NONE,
            },
            [fore, back] => Self { fore, back },
        }
    }

    /// This monochrome brush, blinking.
    pub fn blinking(self, blink: Blink) -> Self {
        let Self { fore, back } = self;
        let (fore, back) = match blink {
            Blink::Steady => (fore, back),
            Blink::OnOff => (Ink::phased(fore, back), back),
            Blink::OffOn => (Ink::phased(back, fore), back),
            Blink::Inverse => (Ink::phased(fore, back), Ink::phased(back, fore)),
        };
        Self { fore, back }
    }

    pub fn ink(self, set: bool) -> Ink {
        if set { self.fore } else { self.back }
    }
}

impl Blink {
    pub fn numbered(number: u8) -> Self {
        [Self::Steady, Self::OnOff, Self::Inverse, Self::OffOn][usize::from(number % 4)]
    }
}

impl Pattern {
    pub const SOLID: Self = Self {
        rows: u64::MAX,
        origin: (0, 0),
    };

    pub fn is_set(self, x: i32, y: i32) -> bool {
        let (column, row) = ((x - self.origin.0) & 7, (y - self.origin.1) & 7);
        self.rows << (row * 8 + column) >> 63 != 0
    }
}

impl Colors {
    pub fn after_reset(family: Family) -> Self {
        let usual = if family == Family::Kit {
            [7, 0, 7, 0]
        } else {
            [1, 4, 0, 0]
        };
        let mut colors = Self([usual; 26]);
        colors.set(
            b'G',
            &[usual[0].into(), if family == Family::Kit { 64 } else { 0 }],
        );
        colors
    }

    pub fn set(&mut self, letter: u8, numbers: &[i32]) {
        for (color, &number) in self.0[usize::from(letter - b'A')].iter_mut().zip(numbers) {
            *color = number as u8;
        }
    }

    pub fn get(&self, letter: u8) -> [u8; 4] {
        self.0[usize::from(letter - b'A')]
    }
}

impl EscDevice {
    pub(super) fn is_monochrome(&self) -> bool {
        matches!(self.family, Family::Edip | Family::Plug)
    }

    /// The brush of the colours that `ESC F letter` sets or, without colours, of a link mode.
    pub(super) fn brush(&self, letter: u8, mode: u8) -> Brush {
        if self.is_monochrome() {
            return Brush::of_mode(mode);
        }
        let [fore, back, ..] = self.colors.get(letter);
        Brush::of_colors(self.family, fore, back)
    }

    /// The ink of the outline that goes with `ESC F letter`.
    pub(super) fn outline_ink(&self, letter: u8) -> Ink {
        match self.family {
            Family::Kit => Ink::numbered(self.family, self.colors.get(letter)[2]),
            _ => self.brush(letter, 4).fore,
        }
    }

    /// The ink that clears and the ink that fills the display or an area.
    pub(super) fn display_brush(&self) -> Brush {
        self.brush(b'D', 4)
    }

    /// A pattern for a shape with this corner. A KIT's 0 is none. Its 1 to 16 are in no figure, so
    /// they are the other panels', with a stand-in for the last.
    pub(super) fn pattern(&self, number: u8, corner: Point) -> Pattern {
        let index = match (self.family, number) {
            (Family::Kit, 0) => return Pattern::SOLID,
            (Family::Kit, 16) => 2,
            _ => number % 16,
        };
        Pattern {
            rows: PATTERNS[usize::from(index)],
            origin: if self.quirks.esc.patterns_follow_shape {
                corner
            } else {
                (0, 0)
            },
        }
    }
}
