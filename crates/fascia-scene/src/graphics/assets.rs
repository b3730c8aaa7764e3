//! A document's pictures and fonts, decoded once.

use alloc::collections::BTreeMap;
use fascia_portable::Arc;
use fascia_portable::prelude::*;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use fascia_display::{Rect, Shape};
use fascia_doc::{Asset, Diagnostic, Diagnostics, Document, Node, Prop, Span, ValueError};
use fascia_graphics::{Artwork, Error, Family, PenStyle, Placement, Typeface};
use fascia_panel::Colors;

use super::HostFont;
use super::cache::Cache;
use super::host_font::{PenKey, Serial, TextCaches};
use crate::style::FontName;

/// Bytes of decoded files that are kept for drawing at another size.
const DECODED_BYTES: usize = 8 << 20;
/// Bytes of pictures at their final size that are kept.
const DRAWN_BYTES: usize = 4 << 20;

type Shapes = Arc<[(Rect, Shape)]>;

/// The pictures and fonts of a document, each known to decode.
pub(crate) struct Assets {
    files: BTreeMap<PathBuf, File>,
    decoded: Cache<Serial, Option<Arc<Artwork>>>,
    drawn: Cache<(Serial, Placement), Shapes>,
    text: TextCaches,
    /// The layout's fallback fonts, and a hash of their serials.
    fallbacks: (Vec<Typeface>, u64),
}

#[derive(Clone)]
struct File {
    /// Stays the same for as long as the content does.
    serial: Serial,
    bytes: Arc<[u8]>,
    content: Content,
    /// What it asks for and does not get.
    warnings: Arc<[String]>,
}

#[derive(Clone)]
enum Content {
    Font(Typeface),
    /// With its own width and height.
    Picture([f64; 2]),
}

/// A picture file that can be drawn at any size.
pub(super) struct PictureFile {
    pub size: [f64; 2],
    file: File,
    decoded: Cache<Serial, Option<Arc<Artwork>>>,
    drawn: Cache<(Serial, Placement), Shapes>,
}

impl Assets {
    /// Decodes every file of `document` that `before` does not hold with the same content. It
    /// fails with the place of each that is not the picture or the font that `nodes` take it for.
    pub fn load<'a>(
        document: &Document,
        nodes: impl Iterator<Item = &'a Node>,
        before: &Self,
    ) -> Result<Self, Diagnostics> {
        let mut assets = Self {
            files: BTreeMap::new(),
            decoded: before.decoded.clone(),
            drawn: before.drawn.clone(),
            text: before.text.clone(),
            fallbacks: Default::default(),
        };
        let properties = nodes
            .flat_map(|node| [Prop::Source, Prop::Font].map(|prop| node.get(prop)))
            .flatten();
        let uses = properties.filter_map(|property| {
            let name = property.value.constant()?.as_str()?;
            let asset = document.asset(&property.span, name).ok()?;
            Some((asset.path.as_path(), property.prop))
        });
        let fallbacks = document.fallback_fonts().iter();
        let uses = uses.chain(fallbacks.clone().map(|path| (path.as_path(), Prop::Font)));
        let uses: BTreeMap<&Path, Prop> = uses.collect();
        let errors = document.assets().filter_map(|asset| {
            let used_as = uses.get(asset.path.as_path());
            let font = used_as.map_or_else(|| is_font(&asset.path), |&prop| prop == Prop::Font);
            let error = assets.add(asset, font, before).err()?;
            Some(refusal(&asset.path, &error).at(&asset.span))
        });
        let errors: Vec<Diagnostic> = errors.collect();
        for file in fallbacks.filter_map(|path| assets.files.get(path)) {
            if let Content::Font(typeface) = &file.content {
                assets.fallbacks.0.push(typeface.clone());
                assets.fallbacks.1 = crate::identity::mix(assets.fallbacks.1, file.serial);
            }
        }
        if errors.is_empty() {
            Ok(assets)
        } else {
            Err(errors.into())
        }
    }

    /// A warning for each file of `document` that does not show as its author saw it.
    pub fn warnings<'a>(&'a self, document: &'a Document) -> impl Iterator<Item = Diagnostic> + 'a {
        document.assets().filter_map(|asset| {
            let warnings = &self.files.get(&asset.path)?.warnings;
            let message = format!(
                "`{}` is not drawn in full: {}",
                asset.path.display(),
                warnings.join("; ")
            );
            (!warnings.is_empty()).then(|| Diagnostic::warning(&asset.span, message))
        })
    }

    /// A font for the host to draw, `size` pixels tall.
    pub fn font(
        &self,
        document: &Document,
        name: Option<&FontName>,
        size: u16,
        bold: bool,
        colors: Colors,
    ) -> Result<HostFont, ValueError> {
        let (main, family) = match name {
            Some(FontName::Sans) | None => (Serial::Sans, Family::Sans),
            Some(FontName::Mono) => (Serial::Mono, Family::Mono),
            Some(FontName::File(name, span)) => {
                let asset = document.asset(span, name)?;
                match self.files.get(&asset.path) {
                    Some(File {
                        serial,
                        content: Content::Font(typeface),
                        ..
                    }) => (*serial, Family::File(typeface.clone())),
                    _ => return Err(refusal(&asset.path, &Error::NotAFont)),
                }
            }
        };
        let (crisp, fallbacks) = (colors != Colors::True, self.fallbacks.1);
        let key = PenKey {
            main,
            fallbacks,
            size,
            bold,
            crisp,
        };
        Ok(self.text.font(key, || PenStyle {
            family,
            fallbacks: self.fallbacks.0.clone(),
            size,
            bold,
            crisp,
        }))
    }

    /// The picture that the property at `span` means by `name`.
    pub(super) fn picture(
        &self,
        document: &Document,
        span: &Span,
        name: &str,
    ) -> Result<PictureFile, ValueError> {
        let asset = document.asset(span, name)?;
        match self.files.get(&asset.path) {
            Some(
                file @ File {
                    content: Content::Picture(size),
                    ..
                },
            ) => Ok(PictureFile {
                size: *size,
                file: file.clone(),
                decoded: self.decoded.clone(),
                drawn: self.drawn.clone(),
            }),
            _ => Err(refusal(&asset.path, &Error::NotAPicture)),
        }
    }

    fn add(&mut self, asset: &Asset, font: bool, before: &Self) -> Result<(), Error> {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        let unchanged = before
            .files
            .get(&asset.path)
            .filter(|file| file.is_font() == font && file.bytes == asset.bytes);
        let file = if let Some(file) = unchanged {
            file.clone()
        } else {
            let serial = Serial::File(NEXT.fetch_add(1, Ordering::Relaxed));
            let mut warnings = Arc::default();
            let content = if font {
                Content::Font(Typeface::decode(asset.bytes.clone())?)
            } else {
                let artwork = Artwork::decode(&asset.bytes)?;
                let size = artwork.size();
                warnings = artwork.warnings().into();
                self.decoded.get(serial, || weighed(Some(artwork)));
                Content::Picture(size)
            };
            File {
                serial,
                bytes: asset.bytes.clone(),
                content,
                warnings,
            }
        };
        self.files.insert(asset.path.clone(), file);
        Ok(())
    }
}

impl Default for Assets {
    fn default() -> Self {
        Self {
            files: BTreeMap::new(),
            decoded: Cache::new(DECODED_BYTES),
            drawn: Cache::new(DRAWN_BYTES),
            text: TextCaches::default(),
            fallbacks: Default::default(),
        }
    }
}

impl File {
    fn is_font(&self) -> bool {
        matches!(self.content, Content::Font(_))
    }
}

impl PictureFile {
    /// Its shapes, with their boxes inside the placement's.
    pub fn shapes(&self, placement: Placement) -> Shapes {
        let File { serial, bytes, .. } = &self.file;
        self.drawn.get((*serial, placement), || {
            let artwork = self
                .decoded
                .get(*serial, || weighed(Artwork::decode(bytes).ok()));
            let shapes = artwork.map_or(Vec::new(), |artwork| artwork.shapes(placement));
            let bytes = shapes.iter().map(|(_, shape)| match shape {
                Shape::Picture(picture) => picture.memory(),
                Shape::Path(path) => size_of_val(&*path.segments),
                _ => 0,
            });
            let bytes = bytes.sum::<usize>() + size_of_val(&*shapes);
            (shapes.into(), bytes)
        })
    }
}

fn weighed(artwork: Option<Artwork>) -> (Option<Arc<Artwork>>, usize) {
    let bytes = artwork.as_ref().map_or(0, Artwork::memory);
    (artwork.map(Arc::new), bytes)
}

/// Goes by the name, for a file that no node names outright.
fn is_font(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    ["ttf", "otf", "ttc", "otc", "otb", "bdf", "woff", "woff2"]
        .iter()
        .any(|font| extension.eq_ignore_ascii_case(font))
}

fn refusal(path: &Path, error: &Error) -> ValueError {
    let refusal = ValueError::new(format!("cannot use `{}`: {error}", path.display()));
    match error {
        Error::Damaged(_) => refusal.with_help("save or export the file again"),
        Error::TooManyPixels { .. } => {
            refusal.with_help("scale it down; no panel is wider than 480 pixels")
        }
        _ => refusal,
    }
}
