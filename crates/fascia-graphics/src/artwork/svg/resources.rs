//! The fonts and pictures that an SVG file may use: the bundled ones, and those inside it.

use std::sync::{Arc, Mutex, PoisonError};

use resvg::usvg::{
    self, Font, FontData, FontFamily, FontKey, FontResolver, FontStyle, ImageHrefResolver,
    ImageKind,
};

use super::{Drawing, Warnings, guarded, shortened};
use crate::artwork::Decoded;
use crate::artwork::bitmap::DecodedImage;
use crate::{Error, Typeface, unicode};

/// The most pixels that a file's pictures may have in all.
const MAX_PIXELS: f64 = 100e6;
/// How deep SVG files may lie inside one another.
const MAX_NESTING: usize = 2;
const SANS: FontKey = FontKey(0);
const BOLD: FontKey = FontKey(1);
const MONO: FontKey = FontKey(2);

struct Resources<'a> {
    warnings: Mutex<&'a mut Warnings>,
    pixels: Mutex<f64>,
    nesting: usize,
}

/// The tree of a flattened document, which lies inside `nesting` others.
pub(super) fn tree(
    document: &usvg::roxmltree::Document,
    nesting: usize,
    warnings: &mut Warnings,
) -> Result<usvg::Tree, Error> {
    let resources = Resources {
        warnings: Mutex::new(warnings),
        pixels: Mutex::new(0.0),
        nesting,
    };
    let embed = |bytes: &[u8]| {
        let warn = |error| resources.warn(format!("a picture inside it is not drawn, as {error}"));
        resources.picture(bytes).map_err(warn).ok()
    };
    let image_href = ImageHrefResolver {
        resolve_data: Box::new(|_, bytes, _, _| embed(&bytes)),
        resolve_string: Box::new(|_, _, _| {
            resources.warn("a picture inside it cannot be read");
            None
        }),
    };
    let options = usvg::Options {
        font_family: "sans-serif".into(),
        font_size: 16.0,
        ..Default::default()
    };
    let resolvers = usvg::Resolvers {
        image_href,
        font: &resources,
    };
    guarded(|| usvg::Tree::from_xmltree(document, &options, &resolvers))?
        .map_err(|error| Error::Damaged(error.to_string()))
}

impl Resources<'_> {
    fn warn(&self, warning: impl Into<String>) {
        self.warnings
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .add(warning);
    }

    /// Pictures go through Fascia's own decoder, which has limits and scales large ones down.
    fn picture(&self, bytes: &[u8]) -> Result<ImageKind, Error> {
        let mut pixels = self.pixels.lock().unwrap_or_else(PoisonError::into_inner);
        if *pixels >= MAX_PIXELS {
            return Err(Error::TooLarge {
                what: "million pixels with the others",
                limit: (MAX_PIXELS / 1e6) as usize,
            });
        }
        // Even one that fails takes time.
        *pixels += MAX_PIXELS / 200.0;
        let Ok(format) = image::guess_format(bytes) else {
            Error::limit(self.nesting + 1, MAX_NESTING, "levels of SVG files")?;
            *pixels += MAX_PIXELS / 20.0;
            let (drawing, tree) = Drawing::read(bytes, self.nesting + 1, Some("#000000"))?;
            drawing
                .warnings
                .0
                .into_iter()
                .for_each(|warning| self.warn(warning));
            return Ok(ImageKind::SVG(tree));
        };
        let bitmap = DecodedImage::decode(bytes, format)?;
        *pixels += bitmap.size().iter().product::<f64>();
        Ok(ImageKind::PNG(Arc::new(bitmap.to_png()?)))
    }
}

impl FontResolver for Resources<'_> {
    fn select_font(&self, font: &Font) -> Option<FontKey> {
        let name = |family: &FontFamily| family.to_string().replace('"', "");
        let names = Vec::from_iter(font.families().iter().map(name));
        let any = |words: &[&str]| {
            names
                .iter()
                .any(|name| words.iter().any(|word| name.to_lowercase().contains(word)))
        };
        let is_mono = any(&["mono", "courier", "consolas"]);
        if let Some(first) = names
            .first()
            .filter(|_| !any(&["sans-serif", "monospace", "dejavu sans"]))
        {
            self.warn(format!(
                "its text in {} is drawn in DejaVu Sans; convert it to paths to keep the font",
                shortened(first)
            ));
        }
        if font.style() != FontStyle::Normal {
            self.warn("its italic text is drawn upright");
        }
        Some(if is_mono {
            MONO
        } else if font.weight() >= 600 {
            BOLD
        } else {
            SANS
        })
    }

    fn select_fallback(&self, character: char, _: &Font, used: &[FontKey]) -> Option<FontKey> {
        if Typeface::sans().glyph_id(character).is_some() && !used.contains(&SANS) {
            return Some(SANS);
        }
        if !unicode::is_invisible(character) {
            self.warn(format!(
                "no bundled font has the `{character}` of its text; convert that to paths"
            ));
        }
        None
    }

    fn load(&self, key: FontKey) -> Option<FontData> {
        let bytes = match key {
            BOLD => dejavu::sans::bold(),
            MONO => dejavu::sans_mono::regular(),
            _ => dejavu::sans::regular(),
        };
        Some(FontData::new(bytes, 0))
    }
}
