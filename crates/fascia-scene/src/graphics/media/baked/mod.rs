//! Pictures and glyphs that the compiler drew, read where they lie.

mod archive;
mod font;
mod picture;

use fascia_display::Path;
use fascia_doc::{Document, Span, ValueError};
use fascia_portable::{Arc, Feature, linked};

use super::{FontVariant, HostFont, Media, PictureFile, not_compiled};
use crate::style::FontName;

pub(super) use archive::{Archive, RecordKey};
pub(super) use font::BakedFont;
#[cfg(feature = "std")]
pub(super) use font::needs_shaping;
pub(super) use picture::BakedPicture;
#[cfg(feature = "std")]
pub(super) use picture::{Coloring, TINTED, describe};

/// The numbers of the bundled fonts. Those of a layout's files follow.
pub(super) const SANS: u32 = 0;
pub(super) const MONO: u32 = 1;

/// The number of one cut of the font with the number `file`.
pub(super) fn font_number(file: u32, FontVariant { size, bold, crisp }: FontVariant) -> u32 {
    file << 12 | u32::from(size.min(1023)) << 2 | u32::from(bold) << 1 | u32::from(crisp)
}

impl Archive {
    /// The number of the file that the property at `span` means by `name`.
    fn file(self, span: &Span, name: &str) -> Option<u32> {
        let name = name.trim_start_matches("./");
        let here = || {
            self.find(RecordKey::Name(
                name,
                [span.line() as u32, span.column() as u32],
            ))
        };
        let mut record = self.find(RecordKey::Name(name, [0; 2])).or_else(here)?;
        Some(record.number()? as u32)
    }
}

impl Media for Archive {
    fn font(
        &self,
        _: &Document,
        name: Option<&FontName>,
        cut: FontVariant,
    ) -> Result<Arc<dyn HostFont>, ValueError> {
        let find = || {
            let file = match name {
                Some(FontName::Sans) | None => SANS,
                Some(FontName::Mono) => MONO,
                Some(FontName::File(name, span)) => self.file(span, name)?,
            };
            BakedFont::find(*self, font_number(file, cut))
        };
        if linked(Feature::HostText)
            && let Some(font) = find()
        {
            return Ok(Arc::new(font));
        }
        let size = cut.size;
        Err(not_compiled(format_args!(
            "a font of size {size} for this text"
        )))
    }

    fn picture(
        &self,
        _: &Document,
        span: &Span,
        name: &str,
    ) -> Result<Arc<dyn PictureFile>, ValueError> {
        if linked(Feature::Image)
            && let Some(file) = self.file(span, name)
            && let Some(picture) = BakedPicture::find(*self, file)
        {
            return Ok(Arc::new(picture));
        }
        let name = &name[..name.floor_char_boundary(80)];
        Err(not_compiled(format_args!("the picture `{name}`")))
    }

    fn prepared(&self, path: &Path, width: u16, height: u16) -> Option<&'static [u8]> {
        let print = linked(Feature::Paths).then(|| fascia_vector::fingerprint(path, width, height));
        Some(self.find(RecordKey::Path(print?))?.rest)
    }
}
