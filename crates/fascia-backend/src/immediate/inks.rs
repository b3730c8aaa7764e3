//! Reduces true colours to the few that a panel has.

use fascia_display::Color;
use fascia_panel::Colors;
use fascia_portable::prelude::*;

/// A panel's number for a colour, up to 32. On a 1-bit panel, [`CLEAR`] or [`SET`].
pub(super) type Pen = u8;

/// A light pixel of a 1-bit panel.
pub(super) const CLEAR: Pen = 0;
/// A dark pixel of a 1-bit panel.
pub(super) const SET: Pen = 1;

/// Two colours count as meant to differ from this [`difference`] on.
const NOTICEABLE: u8 = 16;

/// An opaque colour as it was asked for, and the pen that stands for it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Tone {
    pub color: Color,
    pub pen: Pen,
}

/// The pens of a panel, with the colours that they show.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Inks {
    depth: Colors,
    /// Sorted by colour, so that no choice depends on a pen's number. Has black and white.
    tones: Vec<Tone>,
}

impl Inks {
    /// The inks of a panel without a palette.
    pub fn fixed(depth: Colors) -> Self {
        let levels: &[(Pen, u8)] = match depth {
            Colors::Grey4 => &[(1, 0), (2, 85), (3, 170), (4, 255)],
            _ => &[(SET, 0), (CLEAR, 255)],
        };
        let tone = |&(pen, level): &(Pen, u8)| Tone {
            color: Color::rgb(level, level, level),
            pen,
        };
        let tones = levels.iter().map(tone).collect();
        Self { depth, tones }
    }

    /// The inks of a palette that has black and white.
    pub fn palette(depth: Colors, mut tones: Vec<Tone>) -> Self {
        tones.stable_sort_by_key(|tone| tone.color);
        Self { depth, tones }
    }

    /// Whether the panel has to be told these colours.
    #[inline(always)]
    pub fn is_palette(&self) -> bool {
        self.depth.is_palette()
    }

    /// The colours that the panel can show.
    pub fn depth(&self) -> Colors {
        self.depth
    }

    /// Each pen with the colour that it really shows.
    pub fn tones(&self) -> &[Tone] {
        &self.tones
    }

    /// The pen that looks most like `color`.
    pub fn nearest(&self, color: Color) -> Tone {
        self.nearest_where(color, |_| true)
    }

    /// The nearest pen other than `other`.
    pub fn distinct(&self, color: Color, other: Pen) -> Tone {
        self.nearest_where(color, |pen| pen != other)
    }

    /// The nearest pen, but not the ground's if `color` was meant to stand out from it.
    pub fn visible(&self, color: Color, ground: Tone) -> Tone {
        if stands_out(color, ground.color) {
            self.distinct(color, ground.pen)
        } else {
            self.nearest(color)
        }
    }

    /// The nearest pen in which text can be read on `ground`.
    pub fn legible(&self, color: Color, ground: Pen) -> Tone {
        let nearest = self.nearest(color);
        if self.can_read(nearest.pen, ground) {
            return nearest;
        }
        // As the colour is lost anyway, what stands in for it may as well read easily.
        let is_strong = |pen| {
            self.color_of(pen)
                .luma()
                .abs_diff(self.color_of(ground).luma())
                >= 100
        };
        self.nearest_where(color, |pen| self.can_read(pen, ground) && is_strong(pen))
    }

    /// Whether text in one pen can be read on the other.
    pub fn can_read(&self, ink: Pen, ground: Pen) -> bool {
        let (ink, ground) = (self.color_of(ink), self.color_of(ground));
        let contrast = ink.luma().abs_diff(ground.luma());
        match self.depth {
            _ if self.is_palette() => {
                // The eye finds no edges in blue alone, as with yellow on white.
                let hue = ink.r.abs_diff(ground.r).max(ink.g.abs_diff(ground.g));
                contrast >= 50 || contrast >= 25 && hue >= 150
            }
            // Two steps of grey.
            _ => contrast >= 150,
        }
    }

    /// The colour that a pen really shows.
    pub fn color_of(&self, pen: Pen) -> Color {
        let tone = self.tones.iter().find(|tone| tone.pen == pen);
        tone.map_or(Color::BLACK, |tone| tone.color)
    }

    fn nearest_where(&self, color: Color, allowed: impl Fn(Pen) -> bool) -> Tone {
        let luma = color.luma();
        let nearest = self
            .tones
            .iter()
            .filter(|tone| allowed(tone.pen))
            .min_by_key(|tone| match self.depth {
                _ if self.is_palette() => distance(color, tone.color),
                _ => luma.abs_diff(tone.color.r).into(),
            });
        let pen = nearest.unwrap_or(&self.tones[0]).pen;
        Tone { color, pen }
    }
}

/// Whether the two colours were meant to be told apart.
pub(super) fn stands_out(color: Color, ground: Color) -> bool {
    difference(color, ground) >= NOTICEABLE
}

/// The largest difference in any channel.
fn difference(a: Color, b: Color) -> u8 {
    let (red, green, blue) = (a.r.abs_diff(b.r), a.g.abs_diff(b.g), a.b.abs_diff(b.b));
    red.max(green).max(blue)
}

/// How unlike two colours look, squared.
pub(super) fn distance(a: Color, b: Color) -> u32 {
    let square = |a: u8, b: u8| u32::from(a.abs_diff(b)).pow(2);
    3 * square(a.r, b.r) + 4 * square(a.g, b.g) + 2 * square(a.b, b.b)
}

/// `color` with its alpha scaled by an opacity in percent.
pub(super) fn faded(color: Color, opacity: u8) -> Color {
    let a = (u16::from(color.a) * u16::from(opacity.min(100)) / 100) as u8;
    Color { a, ..color }
}
