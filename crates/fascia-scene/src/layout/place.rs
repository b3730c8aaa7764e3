//! From taffy's relative, fractional layout to whole pixels on the screen.

use fascia_display::{Align, Point, Rect};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};

use super::{Alignment, FARTHEST, Flow, LayoutNode, LayoutTree, Length, ListView};
use crate::graph::ObjectKey;

/// Where a box ended up.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct PlacedBox {
    pub rect: Rect,
    /// What is left inside the border and padding.
    pub content: Rect,
    /// Its corner, from that of its parent.
    pub in_parent: Point,
    pub anchor: TextPlacement,
    /// Whether it lies on a page of a list that is not shown.
    pub hidden: bool,
    viewport: Option<Box<Viewport>>,
}

/// What only lists, boxes that clip, and the boxes in them have.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
struct Viewport {
    view: ListView,
    window: Option<Rect>,
    clip: Option<Rect>,
}

/// The edge or middle by which the parent holds a box that is as wide as its content. Text hangs
/// there, so it is aligned even where the true glyph widths differ from the believed ones.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct TextPlacement {
    pub align: Align,
    /// The left and right edges of the room that the box has to itself, if that is known.
    pub span: Option<(i32, i32)>,
}

impl PlacedBox {
    /// For a list: the rows that show.
    pub fn view(&self) -> ListView {
        self.viewport()
            .map_or_else(ListView::default, |own| own.view)
    }

    /// Where its children are cut off, if they are.
    pub fn window(&self) -> Option<Rect> {
        self.viewport()?.window
    }

    /// What the windows of its ancestors leave.
    pub fn clip(&self) -> Option<Rect> {
        self.viewport()?.clip
    }

    fn viewport(&self) -> Option<&Viewport> {
        self.viewport.as_deref().filter(|_| linked(Feature::Clip))
    }

    pub(super) fn with_viewport(
        self,
        view: ListView,
        window: Option<Rect>,
        clip: Option<Rect>,
    ) -> Self {
        let viewport = Viewport { view, window, clip };
        let is_needed = linked(Feature::Clip) && viewport != Viewport::default();
        Self {
            viewport: is_needed.then(|| Box::new(viewport)),
            ..self
        }
    }
}

impl LayoutTree {
    /// Moves the children of the arranged boxes, parents first, and returns those that changed.
    #[inline(never)]
    pub(super) fn place(&mut self) -> Vec<ObjectKey> {
        let mut changed = Vec::new();
        if linked(Feature::List) {
            self.arrange_lists();
        }
        while let Some(key) = self.arranged.pop_first() {
            let node = &mut self.nodes[key];
            if node.parent.is_none() && node.move_to(node.location, None, false) {
                changed.push(key);
            }
            let shifts = match linked(Feature::List) {
                true => self.paginate(key, &mut changed),
                false => Vec::new(),
            };
            let children = core::mem::take(&mut self.nodes[key].children);
            for (index, &child) in children.iter().enumerate() {
                let Some([parent, node]) = self.nodes.get_disjoint_mut([key, child]) else {
                    continue;
                };
                let shift = shifts.get(index).copied().unwrap_or(Some(0.0));
                let origin = [
                    parent.origin[0] + node.location[0],
                    parent.origin[1] + (node.location[1] - shift.unwrap_or(0.0)),
                ];
                let moved = node.origin != origin;
                let differs = node.move_to(origin, Some(parent), shift.is_none());
                if differs {
                    changed.push(child);
                }
                if (moved || differs) && node.layout.flow != Flow::Leaf {
                    self.arranged.insert(node.depth.into(), child);
                }
            }
            self.nodes[key].children = children;
        }
        changed
    }
}

/// The pixel's edge that is nearest.
pub(super) fn round(edge: f32) -> i32 {
    (edge.clamp(-FARTHEST, FARTHEST) + 0.501).floor() as i32
}

impl LayoutNode {
    /// Rounds the edges, not the size, so that neighbours still meet. Tells whether it changed.
    fn move_to(&mut self, origin: [f32; 2], parent: Option<&LayoutNode>, hidden: bool) -> bool {
        let rect = Rect::from_edges(
            round(origin[0]),
            round(origin[1]),
            round(origin[0] + self.size[0]),
            round(origin[1] + self.size[1]),
        );
        let insets = self.insets.map(i32::from);
        let (old, around) = (
            self.placed.as_ref(),
            parent.and_then(|parent| parent.placed.as_ref()),
        );
        let (outer, room) =
            around.map_or_else(Default::default, |placed| (placed.rect, placed.content));
        let placed = PlacedBox {
            rect,
            content: Rect::from_edges(
                rect.x + insets.left,
                rect.y + insets.top,
                rect.right() - insets.right,
                rect.bottom() - insets.bottom,
            ),
            in_parent: Point::new(rect.x - outer.x, rect.y - outer.y),
            anchor: parent.map_or_else(TextPlacement::default, |parent| {
                self.anchor(rect, parent, room)
            }),
            hidden: hidden || around.is_some_and(|placed| placed.hidden),
            viewport: None,
        };
        let window = match self.layout.paging() {
            Some(_) => old.and_then(PlacedBox::window),
            None => self.layout.clips.then(|| rect.inset(self.layout.border)),
        };
        let clip = around.and_then(|placed| match (placed.clip(), placed.window()) {
            (Some(clip), Some(window)) => Some(clip.intersection(window)),
            (clip, window) => clip.or(window),
        });
        let placed =
            placed.with_viewport(old.map(PlacedBox::view).unwrap_or_default(), window, clip);
        let differs = old != Some(&placed);
        (self.origin, self.placed) = (origin, Some(placed));
        differs
    }

    fn anchor(&self, rect: Rect, parent: &LayoutNode, room: Rect) -> TextPlacement {
        let layout = &self.layout;
        if layout.flow != Flow::Leaf
            || layout.is_floating()
            || [layout.size[0], layout.min[0], layout.rare().max[0]] != [Length::Auto; 3]
        {
            return TextPlacement::default();
        }
        let [left, right] = self.margin.map(i32::from);
        let (left, right) = (room.x + left, room.right() - right);
        let across = match parent.layout.flow {
            Flow::Column | Flow::Pages => layout.align_self.or(parent.layout.align),
            Flow::Stack => parent.layout.justify,
            Flow::Row if layout.grow.is_none() => {
                let align = match parent.layout.justify {
                    Some(Alignment::Center | Alignment::SpaceAround | Alignment::SpaceEvenly) => {
                        Align::Center
                    }
                    Some(Alignment::End) => Align::Right,
                    _ if rect.right() == right && rect.x > left => Align::Right,
                    _ => Align::Left,
                };
                return TextPlacement { align, span: None };
            }
            _ => return TextPlacement::default(),
        };
        let align = match across {
            None | Some(Alignment::Stretch) => return TextPlacement::default(),
            Some(Alignment::Start | Alignment::Baseline | Alignment::SpaceBetween) => Align::Left,
            Some(Alignment::End) => Align::Right,
            Some(_) => Align::Center,
        };
        let insets = self.insets.map(i32::from);
        let roomy = left <= rect.x && rect.right() <= right;
        TextPlacement {
            align,
            span: roomy.then_some((left + insets.left, right - insets.right)),
        }
    }
}
