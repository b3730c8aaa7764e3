//! A document's pictures and fonts, decoded once and drawn on demand.
//!
//! `DecodedFiles` keeps each file's bytes and size. Decoded pictures, drawings and glyphs stand in caches
//! of a fixed size. While the compiler runs, a `RequestLog` notes everything that is asked for.

mod cache;
mod font;

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use fascia_display::{Rect, Shape};
use fascia_doc::{Asset, Diagnostic, Diagnostics, Document, Node, Prop, Span, ValueError};
use fascia_graphics::{Artwork, Error, FontFamily, FontSpec, Placement, Typeface};
use fascia_portable::prelude::*;

use super::{FontVariant, HostFont, Media, PictureFile};
use crate::style::{FontName, Inherited};
use cache::GenerationalCache;
pub(super) use font::{DrawnFont, FontFile};
use font::{FileId, Fonts, PenKey};

/// Bytes of decoded files that are kept for drawing at another size.
const DECODED_BYTES: usize = 8 << 20;
/// Bytes of pictures at their final size that are kept.
const DRAWN_BYTES: usize = 4 << 20;

type Shapes = Arc<[(Rect, Shape)]>;

/// The pictures and fonts of a document, each known to decode.
pub(super) struct DecodedFiles {
    files: BTreeMap<PathBuf, DecodedFile>,
    decoded: GenerationalCache<FileId, Option<Arc<Artwork>>>,
    drawn: GenerationalCache<(FileId, Placement), Shapes>,
    fonts: Fonts,
    /// The layout's fallback fonts, and a hash of their serials.
    fallbacks: (Vec<Typeface>, u64),
    /// Set while the compiler is looking.
    pub log: Option<Arc<Mutex<RequestLog>>>,
}

#[derive(Clone)]
struct DecodedFile {
    /// Stays the same for as long as the content does.
    serial: FileId,
    bytes: Arc<[u8]>,
    content: FileContent,
    /// What it asks for and does not get.
    warnings: Arc<[String]>,
}

#[derive(Clone)]
enum FileContent {
    Font(Typeface),
    /// With its own width and height.
    Picture([f64; 2]),
}

/// A picture file that can be drawn at any size.
#[derive(Clone)]
struct DrawnPicture {
    size: [f64; 2],
    serial: FileId,
    bytes: Arc<[u8]>,
    decoded: GenerationalCache<FileId, Option<Arc<Artwork>>>,
    drawn: GenerationalCache<(FileId, Placement), Shapes>,
    /// Where its placements are noted, and under which path.
    log: Option<(Arc<Mutex<RequestLog>>, PathBuf)>,
}

/// What a scene has asked for, which is what the compiler must draw.
#[derive(Default)]
pub(super) struct RequestLog {
    /// For each name, the file that it means at each line and column.
    pub names: BTreeMap<String, BTreeMap<[u32; 2], PathBuf>>,
    pub pictures: BTreeMap<PathBuf, (Arc<dyn PictureFile>, HashSet<Placement>)>,
    /// By their fingerprints, with the size of each one's box.
    pub paths: BTreeMap<u64, (fascia_display::Path, [u16; 2])>,
    /// The texts that the nodes at each place have set, by their lettering.
    pub texts: HashMap<Span, Vec<(Inherited, BTreeSet<String>)>>,
}

impl DecodedFiles {
    /// Decodes every file of `document` that `before` does not hold with the same content.
    pub fn load(document: &Document, before: Option<&Self>) -> Result<Self, Diagnostics> {
        let none = Self::default();
        let before = before.unwrap_or(&none);
        let mut assets = Self {
            files: BTreeMap::new(),
            decoded: before.decoded.clone(),
            drawn: before.drawn.clone(),
            fonts: before.fonts.clone(),
            fallbacks: Default::default(),
            log: before.log.clone(),
        };
        let has_files = document.assets().next().is_some();
        let nodes = if has_files {
            document.all_nodes()
        } else {
            Vec::new()
        };
        let properties = (nodes.into_iter())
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
            if let FileContent::Font(typeface) = &file.content {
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

    fn add(&mut self, asset: &Asset, font: bool, before: &Self) -> Result<(), Error> {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        let unchanged = before
            .files
            .get(&asset.path)
            .filter(|file| file.is_font() == font && file.bytes == asset.bytes);
        let file = if let Some(file) = unchanged {
            file.clone()
        } else {
            let serial = FileId::File(NEXT.fetch_add(1, Ordering::Relaxed));
            let mut warnings = Arc::default();
            let content = if font {
                FileContent::Font(Typeface::decode(asset.bytes.clone())?)
            } else {
                let artwork = Artwork::decode(&asset.bytes)?;
                let size = artwork.size();
                warnings = artwork.warnings().into();
                self.decoded.get(serial, || weighed(Some(artwork)));
                FileContent::Picture(size)
            };
            DecodedFile {
                serial,
                bytes: asset.bytes.clone(),
                content,
                warnings,
            }
        };
        self.files.insert(asset.path.clone(), file);
        Ok(())
    }

    /// The file that the property at `span` means by `name`, and its path.
    fn file<'a>(
        &self,
        document: &'a Document,
        span: &Span,
        name: &str,
    ) -> Result<(Option<&DecodedFile>, &'a Path), ValueError> {
        let path = &document.asset(span, name)?.path;
        note(self.log.as_ref(), |log| {
            let places = log.names.entry(name.trim_start_matches("./").into());
            let place = [span.line(), span.column()].map(|number| number as u32);
            places.or_default().insert(place, path.clone());
        });
        Ok((self.files.get(path), path))
    }
}

impl Media for DecodedFiles {
    fn font(
        &self,
        document: &Document,
        name: Option<&FontName>,
        cut: FontVariant,
    ) -> Result<Arc<dyn HostFont>, ValueError> {
        let (main, file, family) = match name {
            Some(FontName::Sans) | None => (FileId::Sans, FontFile::Sans, FontFamily::Sans),
            Some(FontName::Mono) => (FileId::Mono, FontFile::Mono, FontFamily::Mono),
            Some(FontName::File(name, span)) => match self.file(document, span, name)? {
                (
                    Some(DecodedFile {
                        serial,
                        content: FileContent::Font(typeface),
                        ..
                    }),
                    path,
                ) => (
                    *serial,
                    FontFile::Own(path.into()),
                    FontFamily::File(typeface.clone()),
                ),
                (_, path) => return Err(refusal(path, &Error::NotAFont)),
            },
        };
        let fallbacks = self.fallbacks.1;
        let style = || FontSpec {
            family,
            fallbacks: self.fallbacks.0.clone(),
            size: cut.size,
            bold: cut.bold,
            crisp: cut.crisp,
        };
        Ok(self.fonts.get(
            PenKey {
                main,
                fallbacks,
                cut,
            },
            || (file, style()),
        ))
    }

    fn picture(
        &self,
        document: &Document,
        span: &Span,
        name: &str,
    ) -> Result<Arc<dyn PictureFile>, ValueError> {
        let (file, path) = self.file(document, span, name)?;
        let Some(DecodedFile {
            serial,
            bytes,
            content: FileContent::Picture(size),
            ..
        }) = file
        else {
            return Err(refusal(path, &Error::NotAPicture));
        };
        let mut picture = DrawnPicture {
            size: *size,
            serial: *serial,
            bytes: bytes.clone(),
            decoded: self.decoded.clone(),
            drawn: self.drawn.clone(),
            log: None,
        };
        note(self.log.as_ref(), |log| {
            let unlogged = Arc::new(picture.clone());
            (log.pictures.entry(path.into())).or_insert((unlogged, HashSet::new()));
        });
        picture.log = self.log.clone().map(|log| (log, path.into()));
        Ok(Arc::new(picture))
    }

    fn prepared(
        &self,
        path: &fascia_display::Path,
        width: u16,
        height: u16,
    ) -> Option<&'static [u8]> {
        note(self.log.as_ref(), |log| {
            let print = fascia_vector::fingerprint(path, width, height);
            log.paths.insert(print, (path.clone(), [width, height]));
        });
        None
    }

    fn observe(&self, node: &Node, text: &str, style: &Inherited) {
        note(self.log.as_ref(), |log| {
            let styles = log.texts.entry(node.span.clone()).or_default();
            let is_alike = |own: &Inherited| {
                (own.size, &own.font, own.bold) == (style.size, &style.font, style.bold)
            };
            match styles.iter_mut().find(|(own, _)| is_alike(own)) {
                Some((_, texts)) => drop(texts.insert(text.into())),
                None => styles.push((style.clone(), [text.into()].into())),
            }
        });
    }
}

fn note(log: Option<&Arc<Mutex<RequestLog>>>, write: impl FnOnce(&mut RequestLog)) {
    if let Some(log) = log {
        write(&mut log.lock().unwrap_or_else(PoisonError::into_inner));
    }
}

impl Default for DecodedFiles {
    fn default() -> Self {
        Self {
            files: BTreeMap::new(),
            decoded: GenerationalCache::new(DECODED_BYTES),
            drawn: GenerationalCache::new(DRAWN_BYTES),
            fonts: Fonts::default(),
            log: None,
            fallbacks: Default::default(),
        }
    }
}

impl DecodedFile {
    fn is_font(&self) -> bool {
        matches!(self.content, FileContent::Font(_))
    }
}

impl PictureFile for DrawnPicture {
    fn size(&self) -> [f64; 2] {
        self.size
    }

    fn draw(
        &self,
        placement: Placement,
        add: &mut dyn FnMut(Rect, Shape),
    ) -> Result<(), ValueError> {
        if let Some((log, path)) = &self.log {
            note(Some(log), |log| {
                let asked = log.pictures.get_mut(path);
                asked
                    .into_iter()
                    .for_each(|(_, asked)| _ = asked.insert(placement));
            });
        }
        let shapes = self.drawn.get((self.serial, placement), || {
            let decode = || weighed(Artwork::decode(&self.bytes).ok());
            let artwork = self.decoded.get(self.serial, decode);
            let shapes = artwork.map_or(Vec::new(), |artwork| artwork.shapes(placement));
            let bytes = shapes.iter().map(|(_, shape)| match shape {
                Shape::Picture(picture) => picture.memory(),
                Shape::Path(path) => size_of_val(&*path.segments),
                _ => 0,
            });
            let bytes = bytes.sum::<usize>() + size_of_val(&*shapes);
            (shapes.into(), bytes)
        });
        shapes
            .iter()
            .for_each(|(rect, shape)| add(*rect, shape.clone()));
        Ok(())
    }
}

fn weighed(artwork: Option<Artwork>) -> (Option<Arc<Artwork>>, usize) {
    let bytes = artwork.as_ref().map_or(0, Artwork::memory);
    (artwork.map(Arc::new), bytes)
}

/// Goes by the name, for a file that no node names outright.
pub(super) fn is_font(path: &Path) -> bool {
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
