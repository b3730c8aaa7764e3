//! What drawing does to a pixel: modes, colours, blinking and patterns.
//!
//! A monochrome pixel has one bit for each phase of the blinking. An eLABEL's runs from 0 for
//! white to 3 for black. A KIT's is its colour number with its attribute added. An eDIPTFT's
//! is its colour in RGB565, shifted up by a byte.

use fascia_panel::Family;

use super::EscDevice;
use super::canvas::{Pixel, Point};

/// The KIT's attributes, and the mask of the bits that hold them.
pub(super) const SOLID: u8 = 16;
pub(super) const BLINK_INVERSE: u8 = 32;
pub(super) const BLINK_ON_OFF: u8 = 48;
pub(super) const ATTRIBUTES: u8 = 48;
/// The KIT's colour number for no colour.
pub(super) const TRANSPARENT: u8 = 64;

/// The eDIPTFT's colour number that leaves a setting as it is.
pub(super) const UNCHANGED: i32 = 255;

/// The eDIPTFT's colours 1 to 16 after a reset.
const TFT_COLORS: [u32; 16] = [
    0x000000, 0x0000FF, 0xFF0000, 0x00FF00, 0xFF00FF, 0x00FFFF, 0xFFFF00, 0xFFFFFF, 0x6F6F6F,
    0xFF8F00, 0x8F00FF, 0xFF008F, 0x00FF8F, 0x8FFF00, 0x008FFF, 0xAFAFAF,
];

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
pub(super) struct PixelOp {
    keep: Pixel,
    flip: Pixel,
}

/// The inks for the set and the clear pixels of a glyph, pattern or picture.
#[derive(Debug, Clone, Copy)]
pub(super) struct Brush {
    pub fore: PixelOp,
    pub back: PixelOp,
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
pub(super) struct ColorSettings {
    family: Family,
    numbers: [[u8; 4]; 26],
    /// The eDIPTFT's entries from 1 on.
    palette: [Pixel; 32],
    /// If a setting keeps the colours that its numbers had: the palette as each found it.
    bound: Option<Vec<[Pixel; 32]>>,
}

impl PixelOp {
    pub const NONE: Self = Self::flipping(0);
    pub const CLEAR: Self = Self::color(0);
    pub const SET: Self = Self::color(3);

    pub const fn color(value: Pixel) -> Self {
        Self {
            keep: 0,
            flip: value,
        }
    }

    const fn flipping(flip: Pixel) -> Self {
        Self {
            keep: Pixel::MAX,
            flip,
        }
    }

    pub fn invert(family: Family) -> Self {
        Self::flipping(match family {
            Family::Kit => 7,
            Family::EdipTft => true_color(u16::MAX),
            _ => 3,
        })
    }

    /// Whether drawing a pixel twice undoes it.
    pub fn inverts(self) -> bool {
        self.keep != 0 && self.flip != 0
    }

    pub fn over(self, pixel: Pixel) -> Pixel {
        if self.keep == Pixel::MAX && pixel as u8 & ATTRIBUTES == SOLID {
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
            1 => (PixelOp::SET, PixelOp::NONE),
            2 => (PixelOp::CLEAR, PixelOp::NONE),
            3 => (PixelOp::flipping(3), PixelOp::NONE),
            4 => (PixelOp::SET, PixelOp::CLEAR),
            _ => (PixelOp::CLEAR, PixelOp::SET),
        };
        Self { fore, back }
    }

    /// This monochrome brush, blinking.
    pub fn blinking(self, blink: Blink) -> Self {
        let Self { fore, back } = self;
        let (fore, back) = match blink {
            Blink::Steady => (fore, back),
            Blink::OnOff => (PixelOp::phased(fore, back), back),
            Blink::OffOn => (PixelOp::phased(back, fore), back),
            Blink::Inverse => (PixelOp::phased(fore, back), PixelOp::phased(back, fore)),
        };
        Self { fore, back }
    }

    pub fn ink(self, set: bool) -> PixelOp {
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

/// The pixel of an eDIPTFT that has this colour in RGB565.
pub(super) fn true_color(rgb565: u16) -> Pixel {
    Pixel::from(rgb565) << 8
}

/// The red, green and blue of an eDIPTFT's pixel.
pub(super) fn channels(pixel: Pixel) -> [u8; 3] {
    [(19, 5), (13, 6), (8, 5)].map(|(shift, bits)| {
        let high = (pixel >> shift << (8 - bits)) as u8;
        high | high >> bits
    })
}

impl ColorSettings {
    pub fn after_reset(family: Family, binds_when_set: bool) -> Self {
        let (usual, others): (_, &[(u8, &[i32])]) = match family {
            Family::Kit => ([7, 0, 7, 0], &[(b'G', &[7, 64])]),
            Family::EdipTft => (
                [8, 1, 8, 0],
                &[
                    (b'Z', &[8, 0]),
                    (b'U', &[1, 8]),
                    (b'R', &[8, 1, 1]),
                    (b'E', &[8, 1, 2]),
                ],
            ),
            _ => ([1, 4, 0, 0], &[(b'G', &[1, 0])]),
        };
        let mut colors = Self {
            family,
            numbers: [usual; 26],
            palette: [0; 32],
            bound: None,
        };
        for (number, rgb) in (1..).zip(TFT_COLORS) {
            colors.define(number, [16, 8, 0].map(|shift| (rgb >> shift) as u8));
        }
        colors.bound = binds_when_set.then(|| vec![colors.palette; 26]);
        for (letter, numbers) in others {
            colors.set(*letter, numbers);
        }
        colors
    }

    pub fn set(&mut self, letter: u8, numbers: &[i32]) {
        let index = usize::from(letter - b'A');
        for (color, &number) in self.numbers[index].iter_mut().zip(numbers) {
            if number != UNCHANGED {
                *color = number as u8;
            }
        }
        if let Some(bound) = &mut self.bound {
            bound[index] = self.palette;
        }
    }

    pub fn get(&self, letter: u8) -> [u8; 4] {
        self.numbers[usize::from(letter - b'A')]
    }

    /// Gives one of the eDIPTFT's entries the high bits of these channels.
    pub fn define(&mut self, number: u8, rgb: [u8; 3]) {
        let [red, green, blue] = rgb.map(u16::from);
        let color = red >> 3 << 11 | green >> 2 << 5 | blue >> 3;
        self.palette[usize::from(number) - 1] = true_color(color);
    }

    /// The ink of a colour number, which `ESC F letter` has set or else the command names itself.
    pub fn ink(&self, letter: Option<u8>, number: u8) -> PixelOp {
        match (self.family, number) {
            (Family::Kit, TRANSPARENT..) | (Family::Elabel, 0) => PixelOp::NONE,
            (Family::Kit, _) => PixelOp::color(number.into()),
            (Family::EdipTft, 1..=32) => {
                let bound = self.bound.as_ref().zip(letter);
                let bound = bound.map(|(bound, letter)| &bound[usize::from(letter - b'A')]);
                PixelOp::color(bound.unwrap_or(&self.palette)[usize::from(number) - 1])
            }
            (Family::EdipTft, _) => PixelOp::NONE,
            _ => PixelOp::color(4u8.saturating_sub(number).into()),
        }
    }

    /// The brush of two colour numbers. Except on the eDIPTFT, two transparent ones invert.
    pub fn brush(&self, letter: Option<u8>, numbers: [u8; 2]) -> Brush {
        match numbers.map(|number| self.ink(letter, number)) {
            [PixelOp::NONE, PixelOp::NONE] if self.family != Family::EdipTft => Brush {
                fore: PixelOp::invert(self.family),
                back: PixelOp::NONE,
            },
            [fore, back] => Brush { fore, back },
        }
    }

    /// The inks of all the colours that `ESC F letter` has set.
    pub fn inks(&self, letter: u8) -> [PixelOp; 4] {
        self.get(letter)
            .map(|number| self.ink(Some(letter), number))
    }
}

impl EscDevice {
    pub(super) fn is_monochrome(&self) -> bool {
        self.model.colors == fascia_panel::Colors::Mono
    }

    /// The brush of the colours that `ESC F letter` sets or, without colours, of a link mode.
    pub(super) fn brush(&self, letter: u8, mode: u8) -> Brush {
        if self.is_monochrome() {
            return Brush::of_mode(mode);
        }
        let [fore, back, ..] = self.colors.get(letter);
        self.colors.brush(Some(letter), [fore, back])
    }

    /// The ink of the outline that goes with `ESC F letter`.
    pub(super) fn outline_ink(&self, letter: u8) -> PixelOp {
        match (self.family, letter) {
            (Family::Kit, _) | (Family::EdipTft, b'B') => self.colors.inks(letter)[2],
            _ => self.brush(letter, 4).fore,
        }
    }

    /// The ink that clears and the ink that fills the display or an area.
    pub(super) fn display_brush(&self) -> Brush {
        self.brush(b'D', 4)
    }

    /// A pattern for a shape with this corner. On a KIT and an eDIPTFT, 0 is none. Their others are
    /// in no figure that is known, so they are the other panels', with stand-ins from 16 on.
    pub(super) fn pattern(&self, number: u8, corner: Point) -> Pattern {
        let index = match (self.family, number) {
            (Family::Kit | Family::EdipTft, 0) => return Pattern::SOLID,
            (Family::Kit | Family::EdipTft, 16..) => number % 14,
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
