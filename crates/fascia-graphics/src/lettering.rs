//! Glyphs joined into the pictures of a word, whether a font file or the compiler supplied them.

use fascia_display::{Color, Picture, Point, Rect};
use fascia_portable::prelude::*;

/// A word is cut into pictures of about this width, so that little of one lies off the screen.
const WIDEST_PICTURE: i32 = 256;

/// The rows of a line of text.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct LineMetrics {
    /// Those above the baseline.
    pub ascent: i32,
    /// Those below it.
    pub descent: i32,
}

/// How glyphs become pixels.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum TextPaint {
    /// A pixel has this colour or none, for panels with few colours.
    Crisp(Color),
    /// Edges are partly transparent.
    Smooth(Color),
    /// Edges are mixed with the second colour, which lies beneath. It looks like `Smooth` and
    /// packs far smaller.
    Blended(Color, Color),
}

/// A picture, and its distance from the start of the baseline. That of a glyph is a stencil: black,
/// and as opaque as the glyph covers each pixel.
pub type Positioned = (Point, Picture);

impl LineMetrics {
    /// All its rows.
    pub fn height(self) -> i32 {
        self.ascent + self.descent
    }

    /// The line that holds both.
    pub fn union(self, other: Self) -> Self {
        Self {
            ascent: self.ascent.max(other.ascent),
            descent: self.descent.max(other.descent),
        }
    }
}

impl TextPaint {
    /// The pictures of a word with these glyphs. A glyph that stands alone lends its pixels.
    pub fn write(self, mut glyphs: &[Positioned]) -> Vec<Positioned> {
        let rect = |(at, stencil): &Positioned| {
            Rect::new(at.x, at.y, stencil.width().into(), stencil.height().into())
        };
        let mut pictures = Vec::new();
        while let Some(first) = glyphs.first() {
            let (mut bounds, mut count) = (rect(first), 1);
            while let Some(next) = glyphs.get(count).map(rect)
                && next.x < bounds.x + WIDEST_PICTURE
            {
                (bounds, count) = (bounds.union(next), count + 1);
            }
            let (own, rest) = glyphs.split_at(count);
            let picture = match own {
                [(_, only)] => only.map(|coverage| self.color(coverage.a)),
                _ => self.join(own, bounds),
            };
            pictures.push((Point::new(bounds.x, bounds.y), picture));
            glyphs = rest;
        }
        pictures
    }

    fn join(self, glyphs: &[Positioned], bounds: Rect) -> Picture {
        let (width, height) = (bounds.width as u16, bounds.height as u16);
        let colors: [Color; 16] = core::array::from_fn(|step| self.color(17 * step as u8));
        let mut row = vec![0u8; width.into()];
        Picture::from_fn(width, height, false, |x, y| {
            if x == 0 {
                row.fill(0);
                for (at, stencil) in glyphs {
                    let own_y = (bounds.y + i32::from(y) - at.y) as u16;
                    let sums = row.iter_mut().skip((at.x - bounds.x) as usize);
                    for (own_x, sum) in (0..stencil.width()).zip(sums) {
                        *sum = sum.saturating_add(stencil.pixel(own_x, own_y).a);
                    }
                }
            }
            colors[usize::from(step(row[usize::from(x)]))]
        })
    }

    /// The colour of a pixel that is covered this much.
    pub fn color(self, coverage: u8) -> Color {
        let share = f32::from(step(coverage)) / 15.0;
        let faded = |color: Color| Color {
            a: (f32::from(color.a) * share).round() as u8,
            ..color
        };
        match self {
            _ if share == 0.0 => Color::default(),
            Self::Crisp(_) if share < 0.5 => Color::default(),
            Self::Crisp(color) => color,
            Self::Smooth(color) => faded(color),
            Self::Blended(color, beneath) => faded(color).over(beneath),
        }
    }
}

/// Coverage in 16 steps, which make a palette of four bits.
fn step(coverage: u8) -> u8 {
    ((u16::from(coverage) + 8) / 17) as u8
}
