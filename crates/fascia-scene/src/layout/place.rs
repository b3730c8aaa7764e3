//! From taffy's relative, fractional layout to whole pixels on the screen.

use fascia_display::{Align, Point, Rect};
use fascia_portable::prelude::*;

use super::{Boxes, FARTHEST, Flow, Length, Node, Placement, View};
use crate::graph::ObjectKey;

/// Where a box ended up.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Spot {
    pub rect: Rect,
    /// What is left inside the border and padding.
    pub content: Rect,
    /// Its corner, from that of its parent.
    pub in_parent: Point,
    pub anchor: Anchor,
    /// Whether it lies on a page of a list that is not shown.
    pub hidden: bool,
    /// For a list: the rows that show.
    pub view: View,
    /// Where its children are cut off, if they are.
    pub window: Option<Rect>,
    /// What the windows of its ancestors leave.
    pub clip: Option<Rect>,
}

/// The edge or middle by which the parent holds a box that is as wide as its content. Text hangs
/// there, so it is aligned even where the true glyph widths differ from the believed ones.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Anchor {
    pub align: Align,
    /// The left and right edges of the room that the box has to itself, if that is known.
    pub span: Option<(i32, i32)>,
}

impl Boxes {
    pub(super) fn place(&mut self) -> Vec<ObjectKey> {
        let mut changed = Vec::new();
        let mut pending = core::mem::take(&mut self.arranged);
        pending.extend(self.lists_around(&pending));
        pending.sort_unstable_by(|a, b| b.cmp(a));
        pending.dedup();
        while let Some((_, key)) = pending.pop() {
            let node = &mut self.nodes[key];
            if node.parent.is_none() && node.move_to(node.location, None, false) {
                changed.push(key);
            }
            let shifts = self.paginate(key, &mut changed);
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
                if (moved || differs) && node.frame.flow != Flow::Leaf {
                    pending.push((node.depth, child));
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

impl Node {
    /// Rounds the edges, not the size, so that neighbours still meet. Tells whether the spot changed.
    fn move_to(&mut self, origin: [f32; 2], parent: Option<&Node>, hidden: bool) -> bool {
        let rect = Rect::from_edges(
            round(origin[0]),
            round(origin[1]),
            round(origin[0] + self.size[0]),
            round(origin[1] + self.size[1]),
        );
        let insets = self.insets;
        let around = parent.and_then(|parent| parent.spot).unwrap_or_default();
        let spot = Some(Spot {
            rect,
            content: Rect::from_edges(
                rect.x + insets.left,
                rect.y + insets.top,
                rect.right() - insets.right,
                rect.bottom() - insets.bottom,
            ),
            in_parent: Point::new(rect.x - around.rect.x, rect.y - around.rect.y),
            anchor: parent.map_or_else(Anchor::default, |parent| {
                self.anchor(rect, parent, around.content)
            }),
            hidden: hidden || around.hidden,
            view: self.spot.map(|spot| spot.view).unwrap_or_default(),
            window: match self.frame.paging {
                Some(_) => self.spot.and_then(|spot| spot.window),
                None => self.frame.clips.then(|| rect.inset(self.frame.border)),
            },
            clip: around
                .clip
                .into_iter()
                .chain(around.window)
                .reduce(Rect::intersection),
        });
        self.origin = origin;
        core::mem::replace(&mut self.spot, spot) != spot
    }

    fn anchor(&self, rect: Rect, parent: &Node, room: Rect) -> Anchor {
        let frame = &self.frame;
        if frame.flow != Flow::Leaf
            || frame.is_floating()
            || [frame.size[0], frame.min[0], frame.max[0]] != [Length::Auto; 3]
        {
            return Anchor::default();
        }
        let (left, right) = (room.x + self.margin.left, room.right() - self.margin.right);
        let across = match parent.frame.flow {
            Flow::Column | Flow::Pages => frame.align_self.or(parent.frame.align),
            Flow::Stack => parent.frame.justify,
            Flow::Row if frame.grow.is_none() => {
                let align = match parent.frame.justify {
                    Some(Placement::Center | Placement::SpaceAround | Placement::SpaceEvenly) => {
                        Align::Center
                    }
                    Some(Placement::End) => Align::Right,
                    _ if rect.right() == right && rect.x > left => Align::Right,
                    _ => Align::Left,
                };
                return Anchor { align, span: None };
            }
            _ => return Anchor::default(),
        };
        let align = match across {
            None | Some(Placement::Stretch) => return Anchor::default(),
            Some(Placement::Start | Placement::Baseline | Placement::SpaceBetween) => Align::Left,
            Some(Placement::End) => Align::Right,
            Some(_) => Align::Center,
        };
        let insets = self.insets;
        let roomy = left <= rect.x && rect.right() <= right;
        Anchor {
            align,
            span: roomy.then_some((left + insets.left, right - insets.right)),
        }
    }
}
