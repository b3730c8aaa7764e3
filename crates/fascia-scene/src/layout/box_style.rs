//! What a box asks of the layout.

use fascia_portable::Arc;
use fascia_portable::{Feature, linked};

use super::{FARTHEST, Length};

/// The layout properties of one box.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct BoxStyle {
    pub flow: Flow,
    /// How the parent arranges its children.
    pub within: Flow,
    /// Width, then height, as in the other pairs.
    pub size: [Length; 2],
    pub min: [Length; 2],
    /// Top, right, bottom and left, as in the other fours.
    pub padding: [Length; 4],
    pub grow: Option<f32>,
    pub shrink: Option<f32>,
    pub align_self: Option<Alignment>,
    pub border: i32,
    pub gap: i32,
    pub align: Option<Alignment>,
    pub justify: Option<Alignment>,
    /// Whether what it holds is cut off at its edges.
    pub clips: bool,
    /// The height of each line, if a list may cut it between two.
    pub line_height: i32,
    /// Set where it shows text that its neighbours can line up with.
    pub baseline: Option<Baseline>,
    rare: Option<Arc<RareStyle>>,
}

/// The layout properties that few boxes have, and that take no memory in the others.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct RareStyle {
    pub max: [Length; 2],
    /// How many cells of a grid it covers.
    pub span: [Option<u16>; 2],
    pub position: [Length; 4],
    pub margin: [Option<Length>; 4],
    /// Room at the top for what the widget draws itself.
    pub header: i32,
    pub columns: Option<Arc<[Length]>>,
    pub rows: Option<Arc<[Length]>>,
    /// Set where only some rows of the children show.
    pub paging: Option<Paging>,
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

/// Where children go along an axis.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Alignment {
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

impl RareStyle {
    const NONE: &Self = &Self {
        max: [Length::Auto; 2],
        span: [None; 2],
        position: [Length::Auto; 4],
        margin: [None; 4],
        header: 0,
        columns: None,
        rows: None,
        paging: None,
    };
}

impl BoxStyle {
    pub fn rare(&self) -> &RareStyle {
        self.rare.as_deref().unwrap_or(RareStyle::NONE)
    }

    pub fn rare_mut(&mut self) -> &mut RareStyle {
        Arc::make_mut(
            self.rare
                .get_or_insert_with(|| Arc::new(RareStyle::NONE.clone())),
        )
    }

    pub fn paging(&self) -> Option<Paging> {
        self.rare().paging.filter(|_| linked(Feature::List))
    }

    /// Whether a position takes it out of the flow.
    pub fn is_floating(&self) -> bool {
        linked(Feature::Floating)
            && (self.rare.as_ref()).is_some_and(|rare| rare.position != [Length::Auto; 4])
    }

    /// The border and padding of each side together, in a parent that is `whole` wide.
    pub fn insets(&self, whole: f32) -> [i32; 4] {
        let padding = |side: Length| side.pixels(whole).unwrap_or(0.0).clamp(0.0, FARTHEST);
        self.padding.map(|side| self.border + padding(side) as i32)
    }

    /// Whether its size along `axis` depends on that of its parent.
    pub fn is_relative(&self, axis: usize) -> bool {
        let rare = self.rare();
        let is_share = |length: &Length| matches!(length, Length::Share(_));
        [self.size[axis], self.min[axis], rare.max[axis]]
            .iter()
            .any(is_share)
            || axis == 0 && self.padding.iter().any(is_share)
            || axis == 0 && rare.margin.iter().flatten().any(is_share)
    }
}
