//! Where a scene's pictures and host-drawn glyphs come from.
//!
//! Both come through [`Media`], which has two sides. `drawn` decodes a layout's files and draws on
//! demand, as a PC can. `baked` reads in place what the compiler drew, as firmware must. `bake` is
//! that part of the compiler: it notes what a scene asks of the first, and writes it for the second.
//! The pictures that a program has in memory are `supplied` beside either.

#[cfg(feature = "std")]
pub(super) mod bake;
mod baked;
#[cfg(feature = "std")]
mod drawn;
pub(super) mod supplied;

use fascia_display::{Path, Rect, Segments, Shape};
use fascia_doc::{Diagnostics, Document, Node, Span, ValueError};
use fascia_graphics::{LineMetrics, Placement, Positioned, TextPaint};
use fascia_portable::prelude::*;
use fascia_portable::{Arc, Feature, MaybeSend, MaybeSync, linked};

use crate::problems::Problems;
use crate::style::{FontName, Inherited};
use crate::widgets::Painter;

/// A source of pictures and glyphs.
pub(crate) trait Media {
    /// A font for the host to draw in. `name` is `None` for the bundled proportional one.
    fn font(
        &self,
        document: &Document,
        name: Option<&FontName>,
        cut: FontVariant,
    ) -> Result<Arc<dyn HostFont>, ValueError>;

    /// The picture that the property at `span` means by `name`.
    fn picture(
        &self,
        document: &Document,
        span: &Span,
        name: &str,
    ) -> Result<Arc<dyn PictureFile>, ValueError>;

    /// What the compiler made of a path in a box of this size, if anything.
    fn prepared(&self, path: &Path, width: u16, height: u16) -> Option<&'static [u8]>;

    /// Hears of each text that a node sets.
    fn observe(&self, _node: &Node, _text: &str, _style: &Inherited) {}
}

/// One size and weight of a font.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct FontVariant {
    /// The height of a line in pixels.
    pub size: u16,
    pub bold: bool,
    /// Whether the panel has too few colours for smooth edges.
    pub crisp: bool,
}

/// A font with its fallbacks, in one [`FontVariant`]. It sets [pieces](fascia_graphics::pieces) of text,
/// each in one direction.
pub(crate) trait HostFont: core::any::Any + MaybeSend + MaybeSync {
    fn line(&self) -> LineMetrics;

    /// Whether it is cut for a panel with too few colours for smooth edges.
    fn is_crisp(&self) -> bool;

    fn has(&self, character: char) -> bool;

    fn measure(&self, piece: &str, right_to_left: bool) -> PieceExtent;

    /// The pictures of a piece, or `None` if its glyphs are damaged.
    fn draw(&self, piece: &str, right_to_left: bool, ink: TextPaint) -> Option<Vec<Positioned>>;
}

/// The room that a piece of text takes.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct PieceExtent {
    /// How far it moves the pen, in pixels.
    pub advance: i32,
    /// The line that it needs, if a fallback font makes that taller than the font's own.
    pub taller_line: Option<LineMetrics>,
    /// Whether its letters should join or take marks, and are merely put side by side.
    pub is_unshaped: bool,
}

/// A picture file.
pub(crate) trait PictureFile: MaybeSend + MaybeSync {
    /// Its own width and height, above zero.
    fn size(&self) -> [f64; 2];

    /// Gives `add` its shapes from the bottom up, with their boxes inside the placement's. After an
    /// error, they are the nearest that it has.
    fn draw(
        &self,
        placement: Placement,
        add: &mut dyn FnMut(Rect, Shape),
    ) -> Result<(), ValueError>;
}

/// The pictures and fonts of a document.
#[derive(Default)]
pub(crate) struct Assets {
    pub supplied: supplied::Supplied,
    baked: baked::Archive,
    #[cfg(feature = "std")]
    drawn: Option<drawn::DecodedFiles>,
}

impl Assets {
    /// Those of a compiled layout, or else the files of `document`, decoded unless `before` holds
    /// them. It fails with the place of each that is not the picture or the font that it is used as.
    pub fn load(document: &Document, before: &Self) -> Result<Self, Diagnostics> {
        Ok(Self {
            supplied: before.supplied.clone(),
            baked: baked::Archive::new(document.media().unwrap_or_default()),
            #[cfg(feature = "std")]
            drawn: match document.media() {
                Some(_) => None,
                None => Some(drawn::DecodedFiles::load(document, before.drawn.as_ref())?),
            },
        })
    }

    /// A warning for each file of `document` that does not show as its author saw it.
    #[cfg(feature = "std")]
    pub fn warnings(&self, document: &Document) -> Vec<fascia_doc::Diagnostic> {
        Vec::from_iter(self.drawn.iter().flat_map(|files| files.warnings(document)))
    }

    /// The picture that the property at `span` means by `name`.
    pub fn picture(
        &self,
        document: &Document,
        span: &Span,
        name: &str,
    ) -> Result<Arc<dyn PictureFile>, ValueError> {
        let supplied = self.supplied.get(name).map(Ok);
        supplied.unwrap_or_else(|| self.media().picture(document, span, name))
    }

    pub fn media(&self) -> &dyn Media {
        #[cfg(feature = "std")]
        if let Some(files) = &self.drawn {
            return files;
        }
        &self.baked
    }

    /// Gives the paths that a widget has painted their prepared forms, and reports at `span` what
    /// it could not show.
    pub fn prepare_paths(&self, painter: &mut Painter, problems: &mut Problems, span: &Span) {
        for (.., item) in &mut painter.items {
            let Shape::Path(path) = &mut item.shape else {
                continue;
            };
            let Segments::Listed(_) = path.segments else {
                continue;
            };
            let (width, height) = (item.rect.width as u16, item.rect.height as u16);
            match self.media().prepared(path, width, height) {
                Some(prepared) => path.segments = Segments::Prepared(prepared),
                None if linked(Feature::Vector) => {}
                None => painter.problem = Some(not_compiled(format_args!("this shape"))),
            }
        }
        if let Some(problem) = painter.problem.take() {
            problems.warn(problem, span);
        }
    }

    /// Whether it has only what the compiler drew.
    pub fn is_baked(&self) -> bool {
        #[cfg(feature = "std")]
        return self.drawn.is_none();
        #[cfg(not(feature = "std"))]
        true
    }
}

/// The problem of something that the compiler did not foresee.
pub(crate) fn not_compiled(what: core::fmt::Arguments) -> ValueError {
    ValueError::new(format!("{what} was not compiled into the layout"))
}
