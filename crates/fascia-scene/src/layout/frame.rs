//! What a box asks of the layout.

use fascia_portable::prelude::*;

use super::FARTHEST;

/// The layout properties of one box.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Frame {
    pub flow: Flow,
    /// How the parent arranges its children.
    pub within: Flow,
    /// Width, then height, as in the pairs below.
    pub size: [Length; 2],
    pub min: [Length; 2],
    pub max: [Length; 2],
    /// How many cells of a grid it covers.
    pub span: [Option<u16>; 2],
    /// Top, right, bottom and left, as in the two below.
    pub position: [Length; 4],
    pub padding: [Length; 4],
    pub margin: [Option<Length>; 4],
    pub grow: Option<f32>,
    pub shrink: Option<f32>,
    pub align_self: Option<Placement>,
    pub border: i32,
    /// Room at the top for what the widget draws itself.
    pub header: i32,
    pub gap: i32,
    pub align: Option<Placement>,
    pub justify: Option<Placement>,
    pub columns: Vec<Length>,
    pub rows: Vec<Length>,
    /// Whether what it holds is cut off at its edges.
    pub clips: bool,
    /// The height of each line, if a list may cut it between two.
    pub line_height: i32,
    /// Set where only some rows of the children show.
    pub paging: Option<Paging>,
    /// Set where it shows text that its neighbours can line up with.
    pub baseline: Option<Baseline>,
}

/// Where the first line of a box's text stands.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Baseline {
    /// Pixels from the top of the text.
    pub ascent: i32,
    /// The text's height, if it sits in the middle of a taller box.
    pub centered: Option<i32>,
}

/// How a box arranges its children.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Flow {
    /// It has none, and its widget measures it.
    #[default]
    Leaf,
    Column,
    Row,
    Grid,
    Stack,
    /// A column whose children never shrink.
    Pages,
}

/// A distance along one axis.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) enum Length {
    #[default]
    Auto,
    Pixels(f32),
    /// A share of the parent, where 1 is all of it.
    Share(f32),
    /// A grid track's weight in the space that is left.
    Weight(f32),
}

/// Where children go along an axis.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Placement {
    Start,
    Center,
    End,
    Stretch,
    Baseline,
    SpaceBetween,
    SpaceAround,
    SpaceEvenly,
}

/// How a paged box shows its children.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Paging {
    /// The row that is asked for: the first in view, or one on the page that shows.
    pub first: usize,
    /// Whether any row can be the first, and not only those that start a page.
    pub scrolls: bool,
    /// The height that the page buttons take when there is more than one page.
    pub footer: i32,
    /// The box's height where nothing else decides it.
    pub height: i32,
}

impl Length {
    /// Its pixels, where the parent is `whole` long.
    pub fn pixels(self, whole: f32) -> Option<f32> {
        match self {
            Self::Pixels(pixels) => Some(pixels),
            Self::Share(share) => Some(share * whole),
            Self::Auto | Self::Weight(_) => None,
        }
    }
}

impl Frame {
    /// Whether a position takes it out of the flow.
    pub fn is_floating(&self) -> bool {
        self.position != [Length::Auto; 4]
    }

    /// The border and padding of each side together, in a parent that is `whole` wide.
    pub fn insets(&self, whole: f32) -> [i32; 4] {
        let padding = |side: Length| side.pixels(whole).unwrap_or(0.0).clamp(0.0, FARTHEST);
        self.padding.map(|side| self.border + padding(side) as i32)
    }

    /// Whether its size along `axis` depends on that of its parent.
    pub fn is_relative(&self, axis: usize) -> bool {
        let edges = self
            .padding
            .into_iter()
            .chain(self.margin.into_iter().flatten());
        [self.size[axis], self.min[axis], self.max[axis]]
            .into_iter()
            .chain(edges.filter(|_| axis == 0))
            .any(|length| matches!(length, Length::Share(_)))
    }
}
