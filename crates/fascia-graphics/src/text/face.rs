//! One typeface at one size: shaping text into its glyphs, and their pixels.

use std::sync::{LazyLock, Mutex, OnceLock, PoisonError};

use harfrust::{
    Buffer, BufferFlags, Direction, Font, FontFuncs, GlyphId, ShapeOptions, ShapePlan,
    ShapePlanKey, ShaperFont,
};
use skrifa::outline::HintingInstance;

use super::glyph::GlyphMask;
use super::{LineMetrics, Typeface};

/// A font without tables. Bitmaps are shaped with it, so Unicode's own data joins and mirrors them.
static BARE: LazyLock<Option<Font>> =
    LazyLock::new(|| Font::new(&b"\0\x01\0\0\0\0\0\0\0\0\0\0"[..], 0));

pub(super) struct SizedFace {
    typeface: Typeface,
    glyphs: Glyphs,
    /// The line that its letters need.
    pub line: LineMetrics,
    /// The pixels by which its strokes are widened, for a bold that the font lacks.
    weight: i32,
    plans: Mutex<Vec<ShapePlan>>,
    /// For outlines that are fitted to the pixels. It is made when the first is drawn.
    hinting: Option<OnceLock<Option<HintingInstance>>>,
}

#[derive(Clone, Copy)]
enum Glyphs {
    Outlines {
        /// Pixels for each of the font's units.
        scale: f32,
    },
    /// A glyph's number is its character.
    Bitmaps {
        strike: usize,
        zoom: i32,
        /// Whether glyphs are squeezed into the line.
        squeezed: bool,
        /// Whether a letter takes the width of its ink in place of a whole cell.
        trimmed: bool,
    },
}

/// A glyph, from the start of its text's baseline.
#[derive(Clone, Copy)]
pub(super) struct Placed {
    pub glyph: GlyphId,
    pub x: i32,
    pub y: i32,
}

impl SizedFace {
    /// Outlines with an em of this many pixels.
    pub fn outlines(typeface: &Typeface, em: f32, line: LineMetrics) -> Option<Self> {
        let scale = em / typeface.outlines()?.1.em;
        Some(Self::new(typeface, Glyphs::Outlines { scale }, line))
    }

    /// The font's own pixels, at the size or whole multiple that best fills `height`. If all are
    /// taller, at the least size.
    pub fn bitmaps(typeface: &Typeface, height: i32) -> Option<Self> {
        let sizes = typeface.strikes().iter().enumerate();
        let sizes = sizes.map(|(strike, line)| (strike, line, (height / line.height()).max(1)));
        let (strike, line, zoom) = sizes.max_by_key(|&(_, line, zoom)| {
            let tall = line.height() * zoom;
            // A size that was drawn is worth a few pixels more than one that is doubled.
            (
                tall <= height,
                if tall <= height {
                    tall * if zoom == 1 { 5 } else { 4 }
                } else {
                    -tall
                },
                -zoom,
            )
        })?;
        let line = LineMetrics {
            ascent: line.ascent * zoom,
            descent: line.descent * zoom,
        };
        let glyphs = Glyphs::Bitmaps {
            strike,
            zoom,
            squeezed: false,
            trimmed: false,
        };
        Some(Self::new(typeface, glyphs, line))
    }

    fn new(typeface: &Typeface, glyphs: Glyphs, line: LineMetrics) -> Self {
        Self {
            typeface: typeface.clone(),
            glyphs,
            line,
            weight: 0,
            plans: Mutex::default(),
            hinting: None,
        }
    }

    /// Outlines that are fitted to the pixels, if `hinted`. Without grey, the many thin strokes of
    /// Chinese would otherwise merge or vanish.
    pub fn hinted(self, hinted: bool) -> Self {
        Self {
            hinting: hinted.then(OnceLock::new),
            ..self
        }
    }

    /// Bitmaps that keep within `line`.
    pub fn squeezed(mut self, line: LineMetrics) -> Self {
        if let Glyphs::Bitmaps { squeezed, .. } = &mut self.glyphs {
            (*squeezed, self.line) = (true, line);
        }
        self
    }

    /// Monospaced bitmaps set as proportional ones, if `proportional`.
    pub fn trimmed(mut self, proportional: bool) -> Self {
        if let Glyphs::Bitmaps { trimmed, .. } = &mut self.glyphs {
            *trimmed = proportional;
        }
        self
    }

    /// Makes it bold, unless it is.
    pub fn embolden(&mut self) {
        self.weight = match self.glyphs {
            _ if self.typeface.is_bold() => 0,
            Glyphs::Bitmaps { zoom, .. } => zoom,
            Glyphs::Outlines { .. } => ((self.line.height() + 12) / 24).max(1),
        };
    }

    pub fn has(&self, character: char) -> bool {
        match self.glyphs {
            Glyphs::Outlines { .. } => self.typeface.glyph_id(character).is_some(),
            Glyphs::Bitmaps { strike, .. } => self.typeface.bitmap(strike, character).is_some(),
        }
    }

    /// The glyphs of text in one script and direction, from the left, and their whole advance.
    pub fn shape(&self, text: &str, right_to_left: bool) -> Option<(Vec<Placed>, i32)> {
        let (font, scale, functions) = match self.glyphs {
            Glyphs::Outlines { scale } => (self.typeface.outlines()?.0, scale, None),
            Glyphs::Bitmaps { .. } => (BARE.as_ref()?, 1.0, Some(self as &dyn FontFuncs)),
        };
        let shaper = ShaperFont::new(font).with_font_funcs(functions);
        let direction = if right_to_left {
            Direction::RightToLeft
        } else {
            Direction::LeftToRight
        };
        let mut buffer = Buffer::new();
        buffer.push_str(text);
        buffer.set_direction(direction);
        buffer.set_flags(BufferFlags::REMOVE_DEFAULT_IGNORABLES);
        buffer.guess_segment_properties();
        let mut plans = self.plans.lock().unwrap_or_else(PoisonError::into_inner);
        let key = ShapePlanKey::new(font, buffer.script(), direction);
        let plan = plans
            .iter()
            .position(|plan| key.matches(plan))
            .unwrap_or_else(|| {
                plans.push(ShapePlan::new(font, direction, buffer.script(), None, &[]));
                plans.len() - 1
            });
        harfrust::shape(
            &shaper,
            &mut buffer,
            ShapeOptions::new().plan(plans.get(plan)),
        )
        .ok()?;
        // A damaged font cannot make a length more than four lines.
        let limit = 4 * self.line.height();
        let pixels = |units: i32| ((units as f32 * scale).round() as i32).clamp(-limit, limit);
        let mut pen: i32 = 0;
        let glyphs = buffer.glyph_infos().iter().zip(buffer.glyph_positions());
        let glyphs = glyphs.take(4 * text.len()).map(|(info, position)| {
            let glyph = GlyphId::new(info.glyph_id);
            let placed = Placed {
                glyph,
                x: pen + pixels(position.x_offset),
                y: -pixels(position.y_offset),
            };
            if position.x_advance != 0 {
                // Kerning is rounded by itself, so that a slight one changes nothing.
                let own = shaper.glyph_h_advance(glyph);
                pen += pixels(own) + pixels(position.x_advance.saturating_sub(own)) + self.weight;
            }
            placed
        });
        Some((glyphs.collect(), pen))
    }

    /// The pixels of a glyph around its origin.
    pub fn coverage(&self, glyph: GlyphId, crisp: bool) -> Option<GlyphMask> {
        let coverage = match self.glyphs {
            Glyphs::Outlines { scale } => {
                let (metrics, size) = (self.typeface.outlines()?.1, self.line.height() as u16);
                let make = || self.typeface.hinting((scale * metrics.em).round());
                let hinting = self
                    .hinting
                    .as_ref()
                    .and_then(|once| once.get_or_init(make).as_ref());
                let (x_height, scale) = hinting.map_or((metrics.x_height, scale), |_| (None, 1.0));
                GlyphMask::of(
                    &self.typeface.outline(glyph, hinting)?,
                    x_height,
                    scale,
                    size,
                    crisp,
                )?
            }
            Glyphs::Bitmaps { zoom, squeezed, .. } => {
                let coverage = self.bitmap(glyph)?.1;
                let most = 4 * self.line.height();
                if coverage.ink().width.max(coverage.ink().height) * zoom > most {
                    return None;
                }
                if squeezed {
                    coverage.squeezed(self.line)
                } else {
                    coverage.zoomed(zoom)
                }
            }
        };
        Some(if self.weight > 0 {
            coverage.emboldened(self.weight)
        } else {
            coverage
        })
    }

    /// The advance of a bitmap in the line's pixels, and the font's own pixels.
    fn bitmap(&self, glyph: GlyphId) -> Option<(i32, GlyphMask)> {
        let Glyphs::Bitmaps {
            strike,
            zoom,
            trimmed,
            ..
        } = self.glyphs
        else {
            return None;
        };
        let character = char::from_u32(glyph.to_u32())?;
        let (advance, coverage) = self.typeface.bitmap(strike, character)?;
        // Figures keep their columns, and marks their place over the letter before.
        let is_narrowed = character.is_lowercase()
            || character.is_uppercase()
            || character.is_ascii_punctuation()
            || ('א'..='ת').contains(&character);
        let coverage = if trimmed && is_narrowed && self.weight > 0 {
            coverage.opened()
        } else {
            coverage
        };
        let ink = coverage.ink();
        Some(match character {
            _ if !trimmed => (advance * zoom, coverage),
            _ if character.is_whitespace() => ((advance + 1) / 2, coverage),
            _ if is_narrowed => (ink.width + 1, coverage.moved(-ink.x, 0)),
            _ => (advance.max(ink.right() + 1), coverage),
        })
    }
}

impl FontFuncs for SizedFace {
    fn nominal_glyph(&self, _: &ShaperFont, code: u32) -> Option<GlyphId> {
        self.has(char::from_u32(code)?).then(|| GlyphId::new(code))
    }

    fn glyph_h_advance(&self, _: &ShaperFont, glyph: GlyphId) -> i32 {
        self.bitmap(glyph).map_or(0, |(advance, _)| advance)
    }
}
