//! The styles that an object needs, by content.

use fascia_display::{Color, FontId, Paint, Plate};
use fascia_portable::prelude::*;
use fascia_wire::unitfts::Ink;

/// The colours and font of an object.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum ObjectStyle {
    None,
    Shape(Draw),
    Text(FontId, Rgba),
    /// The filled part and the track.
    Bar(Box<[Draw; 2]>),
    Button(Box<ButtonStyle>),
}

/// A colour as the panel takes it, in half the bytes of an [`Ink`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Rgba([u8; 4]);

impl Rgba {
    pub const fn new(ink: Ink) -> Self {
        Self((ink.rgb << 8 | ink.opacity as u32).to_le_bytes())
    }

    pub fn ink(self) -> Ink {
        let bits = u32::from_le_bytes(self.0);
        Ink {
            rgb: bits >> 8,
            opacity: bits as u8,
        }
    }
}

/// A draw style.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Draw {
    pub fill: Option<Fill>,
    pub line: Option<LineStyle>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Fill {
    Solid(Rgba),
    /// From the first colour to the second, in the direction of an angle.
    Ramp([Rgba; 2], u8),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct LineStyle {
    pub ink: Rgba,
    pub width: u16,
    pub round: bool,
}

/// A button style. Its pairs are for up and down.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct ButtonStyle {
    pub plates: [Draw; 2],
    pub labels: [Rgba; 2],
    pub font: FontId,
    pub radius: u16,
}

/// Turns colours into inks, with fewer shades where a screen would need too many styles.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct ColorDepth {
    /// For each of red, green and blue.
    shades: u16,
}

impl ColorDepth {
    pub const EXACT: Self = Self { shades: 256 };
    pub const COARSEST: Self = Self { shades: 2 };

    /// Every depth, from the finest.
    pub fn all() -> impl Iterator<Item = Self> {
        [256, 64, 32, 16, 8, 6, 4, 3, 2]
            .into_iter()
            .map(|shades| Self { shades })
    }

    pub fn ink(self, color: Color) -> Rgba {
        let last = u32::from(self.shades) - 1;
        let reduce = |channel: u8| (u32::from(channel) * last + 127) / 255 * 255 / last;
        let [r, g, b, a] = [color.r, color.g, color.b, color.a].map(reduce);
        Rgba::new(Ink {
            rgb: r << 16 | g << 8 | b,
            opacity: ((a * 100 + 127) / 255) as u8,
        })
    }

    pub fn fill(self, paint: Option<Paint>) -> Draw {
        let fill = paint.map(|paint| match paint {
            Paint::Solid(color) => Fill::Solid(self.ink(color)),
            Paint::Vertical(top, bottom) => Fill::Ramp([self.ink(bottom), self.ink(top)], 90),
            Paint::Horizontal(left, right) => Fill::Ramp([self.ink(left), self.ink(right)], 0),
        });
        Draw { fill, line: None }
    }

    pub fn solid(self, color: Color) -> Draw {
        self.fill(Some(Paint::Solid(color)))
    }

    /// A line with round ends and joins.
    pub fn stroke(self, color: Color, width: u16) -> Draw {
        let line = LineStyle {
            ink: self.ink(color),
            width,
            round: true,
        };
        Draw {
            fill: None,
            line: Some(line),
        }
    }

    /// A plate as one style, its border as the line.
    pub fn plate(self, plate: &Plate) -> Draw {
        let line = plate.border.map(|border| LineStyle {
            ink: self.ink(border.color),
            width: border.width,
            round: false,
        });
        Draw {
            line,
            ..self.fill(plate.fill)
        }
    }
}
