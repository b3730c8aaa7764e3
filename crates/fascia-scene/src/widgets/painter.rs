//! Collects the items of one widget.

use fascia_display::{
    Align, Color, FillRule, Item, Paint, Path, Plate, Rect, Segment, Shape, Stroke,
};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};

use super::{FocusRing, PAD, POPUP, POPUP_RING, RING};
use crate::layout::{ListView, PlacedBox, TextPlacement};

/// What a widget paints with. Coordinates are pixels of the screen.
// An item's part, and its piece of that part, make its identity.
pub struct Painter {
    /// The node's box.
    pub rect: Rect,
    /// What is left inside its border and padding.
    pub content: Rect,
    pub(crate) anchor: TextPlacement,
    /// For a list: the rows that show.
    pub(crate) view: ListView,
    /// Set while the widget has the focus.
    pub(crate) ring: Option<FocusRing>,
    pub(crate) screen: Rect,
    /// Whether its items may take touches.
    pub(crate) live: bool,
    /// Whether the panel can show any colour.
    pub(crate) has_true_color: bool,
    pub(crate) items: Vec<(u16, u32, Item)>,
    /// What the widget could not show.
    pub(crate) problem: Option<fascia_doc::ValueError>,
    /// How many things a program's widget has drawn.
    pub(super) drawn: u16,
    /// Whether labels tell what they show, for inspection.
    pub(crate) takes_notes: bool,
    #[cfg(feature = "std")]
    pub(crate) notes: Vec<PaintedText>,
}

/// A text that was painted.
#[cfg(feature = "std")]
pub(crate) struct PaintedText {
    pub(crate) part: u16,
    pub(crate) text: String,
    /// The pixels that it is believed to cover.
    pub(crate) ink: Rect,
    /// Whether it ends in an ellipsis.
    pub(crate) cut: bool,
    pub(crate) missing: Option<crate::text::Missing>,
}

impl Painter {
    pub(crate) fn new(placed: &PlacedBox, screen: Rect, live: bool, takes_notes: bool) -> Self {
        Self {
            rect: placed.rect,
            content: placed.content,
            anchor: placed.anchor,
            view: placed.view(),
            ring: None,
            screen,
            live,
            has_true_color: false,
            items: Vec::new(),
            problem: None,
            drawn: 0,
            takes_notes,
            #[cfg(feature = "std")]
            notes: Vec::new(),
        }
    }

    /// Adds the one item of a part, from 1 up. An empty box adds nothing.
    pub(crate) fn add(&mut self, part: u16, rect: Rect, shape: Shape) {
        self.add_piece(part, 0, rect, shape);
    }

    /// Adds one of several items of a part.
    pub(crate) fn add_piece(&mut self, part: u16, piece: u32, rect: Rect, shape: Shape) {
        if !rect.is_empty() {
            self.items.push((part, piece, Item::new(rect, shape)));
        }
    }

    pub(crate) fn plate(&mut self, part: u16, rect: Rect, plate: Plate) {
        if plate.fill.is_some() || plate.border.is_some() {
            self.add(part, rect, Shape::Plate(fitted(plate, rect)));
        }
    }

    /// Fills `rect`, if there is a colour.
    pub(crate) fn solid(&mut self, part: u16, piece: u32, rect: Rect, color: Option<Color>) {
        if let Some(color) = color {
            let plate = Plate {
                fill: Some(Paint::Solid(color)),
                ..Plate::default()
            };
            self.add_piece(part, piece, rect, Shape::Plate(plate));
        }
    }

    /// Makes `rect` take touches for a part.
    pub(crate) fn area(&mut self, part: u16, rect: Rect) {
        if self.live {
            self.add_piece(part, u32::MAX, rect, Shape::Area);
        }
    }

    /// Makes `rect` follow a finger.
    pub(crate) fn pad(&mut self, rect: Rect) {
        if self.live {
            self.add(PAD, rect, Shape::Pad);
        }
    }

    /// Marks the part at `rect`, if the widget has the focus and has marked no other.
    pub(crate) fn focus_ring(&mut self, part: u16, rect: Rect) {
        if let Some(FocusRing { plate, outset }) =
            self.ring.take().filter(|_| linked(Feature::Keys))
        {
            let around = rect.inset(-outset).intersection(self.screen);
            self.plate(if part < POPUP { RING } else { POPUP_RING }, around, plate);
        }
    }

    /// A line through points that are given as shares of `rect`, such as a tick.
    pub(crate) fn polyline(
        &mut self,
        part: u16,
        rect: Rect,
        points: &[[f32; 2]],
        width: i32,
        color: Color,
    ) {
        let width = width.max(1);
        if rect.width < width || rect.height < width {
            return;
        }
        // Whole steps from the middle of the pen keep a thin line sharp.
        let along =
            |share: f32, side: i32| (share * (side - width) as f32).round() + width as f32 / 2.0;
        let points = points
            .iter()
            .map(|[x, y]| [along(*x, rect.width), along(*y, rect.height)]);
        let segments = points.enumerate().map(|(index, point)| match index {
            0 => Segment::Move(point),
            _ => Segment::Line(point),
        });
        let stroke = Some(Stroke {
            width: width as f32,
            color,
        });
        self.add(
            part,
            rect,
            Shape::Path(Path {
                segments: segments.collect(),
                fill: None,
                rule: FillRule::NonZero,
                stroke,
            }),
        );
    }
}

/// `plate` with a radius and a border that `rect` has room for.
pub(crate) fn fitted(mut plate: Plate, rect: Rect) -> Plate {
    let side = rect.width.min(rect.height).clamp(0, 16_000) as u16;
    plate.radius = plate.radius.min(side / 2);
    if let Some(border) = &mut plate.border {
        border.width = border.width.min(side.div_ceil(2)).max(1);
    }
    plate
}

/// A box of this size in the middle of `around`.
pub(crate) fn centered(around: Rect, width: i32, height: i32) -> Rect {
    Rect::new(
        around.x + (around.width - width) / 2,
        around.y + (around.height - height) / 2,
        width,
        height,
    )
}

/// The part of `row` that something this wide covers.
pub(crate) fn aligned(row: Rect, width: i32, align: Align) -> Rect {
    let x = match align {
        Align::Left => row.x,
        Align::Center => row.x + (row.width - width) / 2,
        Align::Right => row.right() - width,
    };
    Rect { x, width, ..row }
}

/// Columns `from` to `to` of `count` equal ones across `row`, with `gap` between columns.
pub(crate) fn cell(row: Rect, from: usize, to: usize, count: usize, gap: i32) -> Rect {
    let edge = |index: usize| {
        row.x + (i64::from(row.width + gap) * index as i64 / count.max(1) as i64) as i32
    };
    Rect::from_edges(edge(from), row.y, edge(to) - gap, row.bottom())
}
