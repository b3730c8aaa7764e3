//! Asking a scene what it shows.

mod node;

use fascia_display::{Item, ItemId, Rect};
use fascia_doc::{Kind, Span};
use fascia_portable::prelude::*;

pub use self::node::Inspection;
use crate::Scene;
use crate::graph::ObjectKey;
use crate::widgets::{POPUP, PaintedText};

/// A node, or a part of a widget, as of the last update.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct NodeInfo {
    /// What it is, or is a part of.
    pub kind: Kind,
    /// Its box on the screen, at rest.
    pub rect: Rect,
    /// What it says. For a node with children, their texts with spaces between them.
    pub text: String,
    /// Whether any of it is on the screen and not hidden.
    pub visible: bool,
    /// Whether it, or anything that it holds, takes touches now.
    pub live: bool,
}

impl Scene {
    /// The node with this `id`. Of several, the first that takes touches, else that shows.
    ///
    /// `id/part` names a part of a widget: an option or a tab by its index or its text; `+` and
    /// `-` of a stepper; `next` and `previous` of a list; `close` of a dialog. `keyboard/q` names
    /// a key of the open keyboard, as do `shift`, `symbols`, `space`, `backspace`, `ok`, `cancel`
    /// and `text`.
    pub fn find(&self, id: &str) -> Option<NodeInfo> {
        let wholes = self.named(id).filter_map(|key| self.describe(key));
        let parts = id.match_indices('/').flat_map(|(at, _)| {
            let (owner, part) = (&id[..at], &id[at + 1..]);
            let keyboard = self.keyboard_owner().filter(|_| owner == "keyboard");
            self.named(owner)
                .chain(keyboard)
                .filter_map(move |key| self.describe_part(key, part))
        });
        wholes
            .chain(parts)
            .min_by_key(|info| (!info.live, !info.visible))
    }

    /// The `id` of every node on the current screen.
    pub fn ids(&self) -> Vec<&str> {
        let keys = self.graph.subtree(self.graph.root);
        keys.filter_map(|key| self.graph.objects[key].id())
            .collect()
    }

    /// Each item of the display list, with the kind and the place of the node that draws it.
    pub fn item_sources(&self) -> impl Iterator<Item = (ItemId, Kind, &Span)> {
        self.graph.objects.values().flat_map(|object| {
            let source = |&(id, _): &(ItemId, _)| (id, object.node.kind, &object.node.span);
            object.drawn.iter().map(source)
        })
    }

    /// Every text on the screen, whole, from the bottom layer to the top.
    pub fn texts(&self) -> Vec<String> {
        let shown = self.graph.layers().into_iter().filter(|&key| {
            let mut items = self.graph.objects[key]
                .drawn
                .iter()
                .filter_map(|(id, _)| self.list.get(*id));
            items.any(|item| item.opacity > 0 && !item.parked || !item.motions.is_empty())
        });
        let mut notes: Vec<PaintedText> = shown.flat_map(|key| self.notes(key)).collect();
        notes.sort_by_key(|note| note.part >= POPUP);
        notes.into_iter().map(|note| note.text).collect()
    }

    /// The texts that one object paints.
    pub(crate) fn notes(&self, key: ObjectKey) -> Vec<PaintedText> {
        self.paint_at_rest(key, true)
            .map_or_else(Vec::new, |painter| painter.notes)
    }

    fn named(&self, id: &str) -> impl Iterator<Item = ObjectKey> {
        self.graph
            .subtree(self.graph.root)
            .filter(move |&key| self.graph.objects[key].id() == Some(id))
    }

    fn describe(&self, key: ObjectKey) -> Option<NodeInfo> {
        let graph = &self.graph;
        let placed = graph.boxes.placed(key)?;
        let rect = placed.rect;
        let in_view = placed.clip().map_or(rect, |clip| clip.intersection(rect));
        let shows = |key| graph.pose(key, self.clock).is_some();
        let inside = || {
            graph
                .subtree_where(Some(key), &shows)
                .filter(|&inner| inner == key || shows(inner))
        };
        let notes = inside()
            .flat_map(|key| self.notes(key))
            .filter(|note| note.part < POPUP);
        let mut drawn = inside()
            .flat_map(|key| &graph.objects[key].drawn)
            .filter(|(_, part)| *part < POPUP);
        Some(NodeInfo {
            kind: graph.objects[key].node.kind,
            rect,
            text: notes.map(|note| note.text).collect::<Vec<_>>().join(" "),
            visible: shows(key)
                && self.keyboard_owner().is_none()
                && in_view.intersects(self.list.screen()),
            live: drawn.any(|(id, _)| self.list.get(*id).is_some_and(Item::is_live)),
        })
    }

    fn describe_part(&self, key: ObjectKey, name: &str) -> Option<NodeInfo> {
        let object = &self.graph.objects[key];
        let part = object.body.as_ref()?.widget.part(name)?;
        let items = self.paint_at_rest(key, false)?.items;
        let rects = items
            .iter()
            .filter(|(own, ..)| *own == part)
            .map(|(.., item)| item.rect);
        let drawn = || object.drawn.iter().filter(|(_, own)| *own == part);
        Some(NodeInfo {
            kind: object.node.kind,
            rect: rects.reduce(Rect::union)?,
            text: self
                .notes(key)
                .into_iter()
                .find(|note| note.part == part)
                .map(|note| note.text)
                .unwrap_or_default(),
            visible: drawn().any(|(id, _)| self.list.get(*id).is_some_and(|item| !item.parked)),
            live: drawn().any(|(id, _)| self.list.get(*id).is_some_and(Item::is_live)),
        })
    }
}
