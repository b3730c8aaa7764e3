//! From objects to the items of the display list.

use fascia_display::{DisplayList, Item, ItemId, PageId, Paint, Plate, Shape};
use fascia_doc::Kind;
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};

use super::{ObjectKey, ObjectRole, clip};
use crate::Scene;
use crate::animation::CombinedPose;
use crate::identity::mix;
use crate::interaction::{is_pressable, takes_swipes};
use crate::widgets::{POPUP, Painter, layer};

/// How far outside its box a widget may draw, such as a text with too many lines.
const SPILL: i32 = 64;

impl Scene {
    /// Has an object paint itself at rest. With `takes_notes`, the painter keeps its texts too.
    pub(crate) fn paint_at_rest(&self, key: ObjectKey, takes_notes: bool) -> Option<Painter> {
        let object = &self.graph.objects[key];
        let (body, placed) = (object.body.as_ref()?, self.graph.boxes.placed(key)?);
        let can_touch = self.environment.metrics.model().has_touch();
        let live = can_touch && body.enabled && object.dialog == self.graph.modal;
        let mut painter = Painter::new(
            placed,
            self.list.screen(),
            live && self.touches.popup().is_none(),
            takes_notes,
        );
        let has_popup = self.popup_owner() == Some(key);
        painter.has_true_color =
            self.environment.metrics.model().colors == fascia_panel::Colors::True;
        painter.ring = body.ring.as_deref().copied();
        if self.keyboard_owner().is_none() {
            painter.plate(0, placed.rect, body.plate);
            let node = Some(&object.node).filter(|_| object.role == ObjectRole::Box);
            if node.is_some_and(|node| node.kind != Kind::Button && is_pressable(node)) {
                painter.area(0, placed.rect);
            }
            body.widget.paint(&mut painter);
            if node.is_some_and(|node| takes_swipes(node)) || self.graph.scrolls(key) {
                painter.pad(placed.rect);
            }
            if !has_popup {
                painter.focus_ring(0, placed.rect);
            }
        }
        if has_popup {
            painter.live = live;
            body.widget.paint_popup(&mut painter);
        }
        Some(painter)
    }

    /// Brings an object's items up to date.
    #[inline(never)]
    pub(super) fn paint(&mut self, key: ObjectKey) {
        let screen = self.list.screen();
        let pose = self.graph.pose(key, self.clock).filter(|pose| {
            let placed = self.graph.boxes.placed(key);
            placed.is_some_and(|placed| placed.rect.inset(-SPILL).intersects(pose.range(screen)))
                || pose.is_animated()
                || self.popup_owner() == Some(key)
        });
        let painter = pose.as_ref().and_then(|_| self.paint_at_rest(key, false));
        let items = painter.map_or_else(Vec::new, |mut painter| {
            let span = &self.graph.objects[key].node.span;
            self.assets
                .prepare_paths(&mut painter, &mut self.problems, span);
            painter.items
        });

        let object = &mut self.graph.objects[key];
        object.unpainted = false;
        let mut drawn = Vec::from(core::mem::take(&mut object.drawn));
        let (mut count, most) = (0, items.len());
        for (part, piece, mut item) in items {
            // Every keyboard has the same items, so a back end can keep the one that it drew.
            let is_keyboard = part >= POPUP && object.node.kind == Kind::Input;
            let id = ItemId(mix(
                if is_keyboard { 0 } else { object.identity },
                (part, piece),
            ));
            let pose = pose
                .as_ref()
                .filter(|_| part < POPUP)
                .unwrap_or(&CombinedPose::AT_REST);
            if let Some(animation) = object.animation_mut().filter(|_| part < POPUP) {
                animation.animate_part(part, &mut item, self.clock);
                if animation.is_running() {
                    self.graph.running.insert(0, key);
                }
            }
            // What changes unseen waits until it shows again.
            if pose.is_parked()
                && let Some(shown) = self.list.get(id)
            {
                item = shown.clone();
            }
            if !pose.apply(&mut item, screen)
                || !clip::cut(&mut item, pose.clip, &self.environment.metrics)
            {
                continue;
            }
            if linked(Feature::Motion)
                && item.parked
                && let Some(shown) = self
                    .list
                    .get(id)
                    .filter(|shown| !shown.rect.intersects(screen))
            {
                item = shown.clone();
                item.motions.clear();
                item.parked = true;
            }
            if drawn.get(count) != Some(&(id, part)) {
                drawn.truncate(count);
                drawn.reserve_exact(most - count);
                drawn.push((id, part));
                self.graph.is_order_dirty = true;
            }
            self.list.set(id, item);
            count += 1;
        }
        self.graph.is_order_dirty |= count != drawn.len();
        drawn.truncate(count);
        object.drawn = drawn.into();
    }

    /// Drops the items of a screen that is left, so that the list never holds two screens. What is
    /// parked stays, as a node in front of every screen may need it as it was.
    pub(crate) fn clear_screen(&mut self) {
        let mut order = self.list.order().to_vec();
        order.retain(|&id| {
            linked(Feature::Motion) && self.list.get(id).is_some_and(|item| item.parked)
        });
        self.list.set_order(order);
    }

    /// Puts the items in their order, and drops those that no object draws any more.
    #[inline(never)]
    pub(super) fn restack(&mut self) {
        let style = self.screen_style();
        let screen = self.list.screen();
        let is_typing = self.keyboard_owner().is_some();
        self.list.set_background(Self::ground(&style));
        self.list
            .set_page(PageId(if is_typing { 0 } else { mix(0, self.screen()) }));

        let mut order = Vec::with_capacity(self.list.order().len());
        let mut add = |list: &mut DisplayList, id, shape| {
            list.set(ItemId(id), Item::new(screen, shape));
            order.push(ItemId(id));
        };
        if let fill @ Some(Paint::Vertical(..) | Paint::Horizontal(..)) = style.background {
            let id = mix(self.list.page().0, 0);
            add(
                &mut self.list,
                id,
                Shape::Plate(Plate {
                    fill,
                    ..Plate::default()
                }),
            );
        }
        // A touch beside every control counts against `Idle` too.
        if self.triggers.has_idle() && self.environment.metrics.model().has_touch() {
            add(&mut self.list, mix(0, "idle"), Shape::Area);
        }
        let bottom = order.len();
        let mut raised = Vec::new();
        for key in self.graph.layers() {
            for &(id, part) in &self.graph.objects[key].drawn {
                match layer(part) {
                    0 => order.push(id),
                    layer => raised.push((layer, id)),
                }
            }
        }
        raised.stable_sort_by_key(|(layer, _)| *layer);
        raised.iter().for_each(|(_, id)| order.push(*id));
        if linked(Feature::Effects) && !is_typing {
            self.add_ghosts(&mut order, bottom);
        }
        self.list.set_order(order);
    }

    /// Adds the items of the exits that play, each where its node was, and none below `bottom`.
    fn add_ghosts(&mut self, order: &mut Vec<ItemId>, bottom: usize) {
        if self.graph.ghosts.is_empty() {
            return;
        }
        let mut taken = order.clone();
        taken.stable_sort();
        for ghost in &self.graph.ghosts {
            let at = ghost.above.map_or(bottom, |above| {
                (order.iter().position(|id| *id == above)).map_or(order.len(), |at| at + 1)
            });
            let mut upper = order.split_off(at);
            for (id, mut item) in ghost.items(self.list.screen(), self.clock) {
                if let Err(place) = taken.binary_search(&id)
                    && clip::cut(&mut item, ghost.clip, &self.environment.metrics)
                {
                    taken.insert(place, id);
                    order.push(id);
                    self.list.set(id, item);
                }
            }
            order.append(&mut upper);
        }
    }
}
