//! Font files.

use std::sync::{Arc, LazyLock};

use fascia_display::Rect;
use harfrust::font::Blob;
use skrifa::bitmap::{BitmapData, BitmapFormat, BitmapStrikes};
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::{DrawSettings, Engine, HintingInstance, HintingOptions, Target};
use skrifa::raw::TableProvider;
use skrifa::{FontRef, GlyphId, MetadataProvider};
use tiny_skia::Path;

use super::LineMetrics;
use super::bdf::Bdf;
use super::glyph::{GlyphMask, PathPen};
use crate::Error;

const MAX_BYTES: usize = 64_000_000;

/// A font of outlines, of bitmaps, or of both. Cheap to clone.
#[derive(Clone)]
pub struct Typeface(Arc<FontData>);

enum FontData {
    OpenType(Box<OpenType>),
    Bdf(Bdf),
}

struct OpenType {
    bytes: Blob,
    font: harfrust::Font,
    outlines: Option<OutlineMetrics>,
    /// Each size that it has bitmaps for.
    strikes: Vec<LineMetrics>,
    is_bold: bool,
}

/// The measures of a font's outlines, in its own units.
#[derive(Clone, Copy)]
pub(super) struct OutlineMetrics {
    pub em: f32,
    pub ascent: f32,
    pub line: f32,
    pub x_height: Option<f32>,
}

macro_rules! bundled {
    ($($(#[$doc:meta])* $visibility:vis $name:ident = $bytes:expr;)*) => {$(
        $(#[$doc])*
        $visibility fn $name() -> Self {
            static FONT: LazyLock<Typeface> = LazyLock::new(|| {
                Typeface::read(Blob::Static($bytes)).expect("the bundled fonts are sound")
            });
            FONT.clone()
        }
    )*};
}

impl Typeface {
    bundled! {
        /// DejaVu Sans.
        pub(crate) sans = dejavu::sans::regular();
        /// DejaVu Sans Bold.
        pub(crate) bold = dejavu::sans::bold();
        /// DejaVu Sans Mono.
        pub(crate) mono = dejavu::sans_mono::regular();
        /// Bitmaps of 4x6, 6x12, 6x13 and 7x14 pixels.
        pub(super) fixed = include_bytes!("../../fonts/fixed.otb");
        /// A few signs for lines of 8 pixels.
        pub(super) signs = include_bytes!("../../fonts/signs.bdf");
    }

    /// Reads a TrueType, OpenType, OTB, WOFF, WOFF2 or BDF file, going by its content. Of a
    /// collection, it takes the first font.
    pub fn decode(bytes: Arc<[u8]>) -> Result<Self, Error> {
        Error::limit(bytes.len(), MAX_BYTES, "bytes")?;
        let unpacked = match bytes.first_chunk() {
            Some(b"wOFF") => unpack_woff(&bytes),
            Some(b"wOF2") => wuff::decompress_woff2(&bytes).ok(),
            _ => return Self::read(Blob::Shared(Arc::new(bytes))),
        };
        let unpacked = unpacked.ok_or(Error::Damaged("its WOFF data cannot be unpacked".into()))?;
        Error::limit(unpacked.len(), MAX_BYTES, "bytes")?;
        Self::read(unpacked.into())
    }

    fn read(bytes: Blob) -> Result<Self, Error> {
        let source = match bytes.first_chunk() {
            Some(b"STAR") => FontData::Bdf(Bdf::parse(&bytes)?),
            Some(b"\0\x01\0\0" | b"OTTO" | b"true" | b"ttcf") => {
                FontData::OpenType(OpenType::parse(bytes)?.into())
            }
            _ => return Err(Error::NotAFont),
        };
        Ok(Self(Arc::new(source)))
    }

    pub(super) fn is_bold(&self) -> bool {
        match &*self.0 {
            FontData::OpenType(font) => font.is_bold,
            FontData::Bdf(font) => font.is_bold,
        }
    }

    /// The tables that shape its outlines, and their measures.
    pub(super) fn outlines(&self) -> Option<(&harfrust::Font, OutlineMetrics)> {
        let font = self.open_type()?;
        Some((&font.font, font.outlines?))
    }

    /// The line of each size that it has bitmaps for.
    pub(super) fn strikes(&self) -> &[LineMetrics] {
        match &*self.0 {
            FontData::OpenType(font) => &font.strikes,
            FontData::Bdf(font) => std::slice::from_ref(&font.line),
        }
    }

    pub(crate) fn glyph_id(&self, character: char) -> Option<GlyphId> {
        let glyph = self.open_type()?.font.charmap().map_unicode(character);
        glyph.filter(|&glyph| glyph != GlyphId::NOTDEF)
    }

    /// What fits its outlines to whole pixels, at an em of this many.
    pub(super) fn hinting(&self, em: f32) -> Option<HintingInstance> {
        let options = HintingOptions {
            engine: Engine::Auto(None),
            target: Target::Mono,
        };
        let outlines = self.open_type()?.tables()?.outline_glyphs();
        HintingInstance::new(&outlines, Size::new(em), LocationRef::default(), options).ok()
    }

    /// A glyph's outline in the font's units, or with `hinting` in pixels.
    pub(super) fn outline(
        &self,
        glyph: GlyphId,
        hinting: Option<&HintingInstance>,
    ) -> Option<Path> {
        outline(&self.open_type()?.tables()?, glyph, hinting)
    }

    /// The advance and the pixels of a character in one of [`Self::strikes`].
    pub(super) fn bitmap(&self, strike: usize, character: char) -> Option<(i32, GlyphMask)> {
        let tables = match &*self.0 {
            FontData::OpenType(font) => font.tables()?,
            FontData::Bdf(font) => return font.glyph(character),
        };
        let strikes = BitmapStrikes::with_format(&tables, BitmapFormat::Ebdt)?;
        let glyph = strikes.get(strike)?.get(self.glyph_id(character)?)?;
        let BitmapData::Mask(mask) = &glyph.data else {
            return None;
        };
        let values = mask.decode(glyph.width, glyph.height).ok()?;
        let (x, y) = (glyph.inner_bearing_x as i32, -glyph.inner_bearing_y as i32);
        let rect = Rect::new(x, y, glyph.width as i32, glyph.height as i32);
        let mut values = values.into_iter();
        let coverage = GlyphMask::from_fn(rect, |_| values.next().unwrap_or(0));
        Some((glyph.advance? as i32, coverage))
    }

    fn open_type(&self) -> Option<&OpenType> {
        match &*self.0 {
            FontData::OpenType(font) => Some(font),
            FontData::Bdf(_) => None,
        }
    }
}

impl OpenType {
    fn parse(bytes: Blob) -> Result<Self, Error> {
        let damaged = |cause: &str| Error::Damaged(cause.into());
        let tables = FontRef::from_index(&bytes, 0).map_err(|_| damaged("it ends too early"))?;
        let mut records = tables.table_directory.table_records().iter();
        if records
            .any(|table| u64::from(table.offset()) + u64::from(table.length()) > bytes.len() as u64)
        {
            return Err(damaged("it ends too early"));
        }
        let font = harfrust::Font::new(bytes.clone(), 0);
        let font = font.filter(|font| font.charmap().has_unicode());
        let font = font.ok_or_else(|| damaged("its table of characters cannot be read"))?;
        let sizes = tables.eblc().map_or(&[][..], |table| table.bitmap_sizes());
        let strikes: Vec<LineMetrics> = sizes.iter().map(strike_line).collect();
        // A file of bitmaps often has a table of outlines too, with nothing in it.
        let mut samples = font
            .charmap()
            .unicodes()
            .filter(|&(code, _)| code > 0x20)
            .take(64);
        let has_outlines = samples
            .any(|(_, glyph)| glyph != GlyphId::NOTDEF && outline(&tables, glyph, None).is_some());
        drop(samples);
        if !has_outlines && strikes.is_empty() {
            return Err(Error::NoGlyphs);
        }
        let metrics = tables.metrics(Size::unscaled(), LocationRef::default());
        let x = font
            .charmap()
            .map_unicode('x')
            .and_then(|x| outline(&tables, x, None));
        let outlines = OutlineMetrics {
            em: metrics.units_per_em.into(),
            ascent: metrics.ascent,
            line: metrics.ascent - metrics.descent,
            x_height: x.map(|x| x.bounds().bottom()),
        };
        if has_outlines && (outlines.em < 16.0 || outlines.line < outlines.em / 4.0) {
            return Err(damaged("its lines have no height"));
        }
        if has_outlines && tables.hmtx().is_err() {
            return Err(damaged("its table of widths cannot be read"));
        }
        let is_bold = tables.attributes().weight.value() >= 600.0;
        Ok(Self {
            bytes,
            font,
            outlines: has_outlines.then_some(outlines),
            strikes,
            is_bold,
        })
    }

    fn tables(&self) -> Option<FontRef<'_>> {
        FontRef::from_index(&self.bytes, 0).ok()
    }
}

/// Fonts give the descent with either sign, and some give no measures.
fn strike_line(size: &skrifa::raw::tables::bitmap::BitmapSize) -> LineMetrics {
    let em = i32::from(size.ppem_y()).max(1);
    match (
        i32::from(size.hori.ascender()),
        i32::from(size.hori.descender()).abs(),
    ) {
        (ascent, descent) if ascent > 0 => LineMetrics { ascent, descent },
        _ => LineMetrics {
            ascent: em - em / 5,
            descent: em / 5,
        },
    }
}

fn outline(tables: &FontRef, glyph: GlyphId, hinting: Option<&HintingInstance>) -> Option<Path> {
    let mut pen = PathPen::default();
    let unhinted = DrawSettings::unhinted(Size::unscaled(), LocationRef::default());
    let settings = hinting.map_or(unhinted, |hinting| DrawSettings::hinted(hinting, false));
    tables
        .outline_glyphs()
        .get(glyph)?
        .draw(settings, &mut pen)
        .ok()?;
    pen.finish()
}

/// Unpacks no more than the limit, whatever sizes the file claims.
fn unpack_woff(bytes: &[u8]) -> Option<Vec<u8>> {
    let mut left = MAX_BYTES;
    let mut inflate = |packed: &[u8], size: usize| {
        left = left.checked_sub(size).ok_or("too large")?;
        let table = miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(packed, size);
        Ok(table.map_err(|_| "damaged")?)
    };
    wuff::decompress_woff1_with_custom_z(bytes, &mut inflate).ok()
}
