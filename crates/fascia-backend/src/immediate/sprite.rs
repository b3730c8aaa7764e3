//! An item reduced to what an ESC panel can draw: known pixels, and stamps.
//!
//! A stamp is something that the panel draws in a way that the host cannot know exactly: a
//! built-in glyph, a sloping line, a bar graph or a key. All that is known is where it may put ink,
//! and that the same stamp always looks the same.

use core::hash::{BuildHasher, Hash};

use fascia_display::{FontId, Point, Rect};
use fascia_portable::FxBuildHasher;
use fascia_portable::prelude::*;
use fascia_wire::esc::Anchor;

use super::grid::enclose;
use super::inks::{Pen, Tone};
use super::painter::Space;

/// What one item draws: its layers in order, and then its stamps. All of it is on the screen.
#[derive(Debug, Clone, Default, PartialEq)]
pub(super) struct Sprite {
    pub layers: Vec<Layer>,
    pub stamps: Vec<Stamp>,
    /// A widget of the panel's own that can stand for a part of it, if nothing lies above.
    pub offer: Option<Offer>,
    /// Around all of the above.
    pub bounds: Rect,
}

/// Pixels of one colour.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Layer {
    pub tone: Tone,
    pub rects: Vec<Rect>,
}

/// Ink that the panel places.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Stamp {
    pub pen: Pen,
    pub kind: StampKind,
    pub blots: Vec<Blot>,
    pub bounds: Rect,
}

#[derive(Debug, Clone, PartialEq)]
pub(super) enum StampKind {
    /// Monospaced text, with a blot for each glyph but the space.
    Cells(Cells),
    /// Proportional text, as one blot.
    Words(Words),
    /// Straight lines, with a blot for each.
    Lines { width: u8, ends: Vec<[Point; 2]> },
    /// The widget with this signature, as one blot.
    Widget(u64),
}

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Cells {
    pub id: FontId,
    /// The font's number on the panel.
    pub font: u8,
    /// The box of the first glyph.
    pub first: Rect,
    pub codes: Vec<u8>,
}

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Words {
    pub id: FontId,
    /// The font's number on the panel.
    pub font: u8,
    pub anchor: Anchor,
    pub at: Point,
    pub text: String,
    pub codes: Vec<u8>,
    /// Whether it shows a value of the state, and so is likely to be overwritten.
    pub is_bound: bool,
}

/// The smallest part of a stamp that can be drawn alone.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Blot {
    /// Equal for blots that look the same, each seen from its `origin`.
    pub signature: u64,
    pub origin: Point,
    /// Where it may put ink. These do not overlap.
    pub parts: Vec<Rect>,
}

/// A widget that the panel could draw and keep by itself.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Offer {
    pub widget: Widget,
    /// A bar's value, or 1 for a switch that is on.
    pub value: u8,
    /// The pen that its area must hold before it is defined.
    pub ground: Pen,
    pub stamp: Stamp,
}

/// All of a widget that only a new definition can change, apart from its place.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) enum Widget {
    Bar {
        upwards: bool,
        full: u8,
    },
    Key {
        item: u64,
        latching: bool,
        frame: u8,
        font: u8,
        space: Space,
        label: Vec<u8>,
    },
}

impl Stamp {
    pub fn new(pen: Pen, kind: StampKind, blots: Vec<Blot>) -> Self {
        let bounds = enclose(blots.iter().flat_map(|blot| blot.parts.iter().copied()));
        Self {
            pen,
            kind,
            blots,
            bounds,
        }
    }

    /// The number of its font, if it is text.
    pub fn font(&self) -> Option<u8> {
        match self.kind {
            StampKind::Cells(Cells { font, .. }) | StampKind::Words(Words { font, .. }) => {
                Some(font)
            }
            StampKind::Lines { .. } | StampKind::Widget(_) => None,
        }
    }
}

impl Cells {
    /// The box of the glyph with this index, which may lie beyond either end of the text.
    pub fn cell(&self, index: i32) -> Rect {
        self.first.translate(index * self.first.width, 0)
    }
}

impl Blot {
    /// A blot whose look follows from `identity`.
    pub fn new(identity: impl Hash, origin: Point, parts: Vec<Rect>) -> Self {
        Self {
            signature: FxBuildHasher.hash_one(identity),
            origin,
            parts,
        }
    }
}

impl Offer {
    pub fn new(widget: Widget, rect: Rect, [pen, ground]: [Pen; 2], value: u8) -> Self {
        // Its place is part of its identity, as a widget cannot be moved by copying its pixels.
        let blot = Blot::new((&widget, rect, pen, ground), Point::default(), vec![rect]);
        let stamp = Stamp::new(pen, StampKind::Widget(blot.signature), vec![blot]);
        Self {
            widget,
            value,
            ground,
            stamp,
        }
    }

    pub fn signature(&self) -> u64 {
        self.stamp.blots[0].signature
    }

    pub fn is_key(&self) -> bool {
        matches!(self.widget, Widget::Key { .. })
    }
}

/// What one pixel shows: a pen, and a hash of the blots that lie over it. Two pixels that are equal
/// look the same, whatever the panel's glyphs are like.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Pixel(u64);

impl Pixel {
    /// Differs from everything that can be wanted.
    pub const UNKNOWN: Self = Self(0xFF);

    pub fn plain(pen: Pen) -> Self {
        Self(pen.into())
    }

    /// The pen beneath any blots.
    pub fn pen(self) -> Pen {
        self.0 as Pen
    }

    pub fn is_inked(self) -> bool {
        self.0 > 0xFF
    }

    /// This pixel, which is at `point`, with a blot drawn over it.
    pub fn under(self, blot: &Blot, point: Point) -> Self {
        let (dx, dy) = (point.x - blot.origin.x, point.y - blot.origin.y);
        let place = u64::from(dx as u32) << 32 | u64::from(dy as u32);
        let stir = |hash: u64| (hash ^ hash >> 31).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let hash = stir(stir(stir(self.0) ^ blot.signature) ^ place);
        Self(hash & !0xFF | 0x100 | self.0 & 0xFF)
    }
}
