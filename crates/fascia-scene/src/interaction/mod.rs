//! What the user does, and what comes of it.
//!
//! A touch, or the key `Ok`, is a *hold* on one part of a widget. The widget answers with a
//! `Reaction`, which changes the state, and the node's actions run.

mod actions;
mod focus;
mod gesture;
mod keys;
mod repeat;
mod triggers;

use core::time::Duration;

use fascia_display::{Item, ItemId, Point, Shape, Touch, TouchKind};
use fascia_doc::{Kind, Node, Prop, Value};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};

pub(crate) use self::focus::Focus;
use self::gesture::PadGesture;
pub(crate) use self::gesture::takes_swipes;
use self::repeat::AutoRepeat;
pub(crate) use self::triggers::Triggers;
use crate::graph::ObjectKey;
use crate::layout::PlacedBox;
use crate::scene::earliest;
use crate::state::RowBinding;
use crate::widgets::{Interaction, PAD, POPUP, Popup, Reaction, own_property};
use crate::{Scene, SceneEvent};

const LONG_PRESS: Duration = Duration::from_millis(600);
/// For this long after a drag, a value from the host that only echoes the drag is not shown.
const ECHO_TIME: Duration = Duration::from_millis(500);
/// So many of a drag's last values count as echoes. Firmware has no queue between it and its program.
fn most_echoes() -> usize {
    if linked(Feature::Desktop) { 256 } else { 32 }
}

/// What the user is in the middle of. Each part names its object by identity, and so outlasts a reload.
#[derive(Default)]
pub(crate) struct TouchState {
    hold: Option<Hold>,
    drag: Option<Drag>,
    gesture: Option<PadGesture>,
    /// The item of each row around the finger, as it was at the press.
    held_items: Vec<(u64, Value)>,
    /// The open drop-down or keyboard.
    popup: Option<(u64, Popup)>,
}

#[derive(Clone, Copy)]
struct Hold {
    /// `None` for a key.
    item: Option<ItemId>,
    /// Whether the panel's own key knows nothing of it, and so does not look pressed by itself.
    is_relayed: bool,
    identity: u64,
    part: u16,
    /// When it becomes a long press.
    long_at: Option<Duration>,
    repeat: Option<AutoRepeat>,
}

struct Drag {
    identity: u64,
    /// The values that it has passed through, the newest last.
    values: Vec<f64>,
    /// Set once the finger has lifted.
    until: Option<Duration>,
}

/// Whether a node tells of presses: a `Button`, or any node with actions for them.
pub(crate) fn is_pressable(node: &Node) -> bool {
    let is_for_press = |prop| matches!(prop, Prop::OnPress | Prop::OnRelease | Prop::OnLongPress);
    node.kind == Kind::Button || node.handlers.props().any(is_for_press)
}

impl TouchState {
    pub fn popup(&self) -> Option<&(u64, Popup)> {
        (self.popup.as_ref()).filter(|_| linked(Feature::Dropdown) || linked(Feature::Input))
    }

    #[inline(always)]
    fn gesture(&self) -> Option<PadGesture> {
        self.gesture.filter(|_| linked(Feature::Gestures))
    }

    pub fn is_down(&self) -> bool {
        self.hold.is_some() || self.gesture.is_some()
    }

    pub fn next_repeat(&self) -> Option<Duration> {
        Some(self.hold?.repeat?.due)
    }

    pub fn interaction_with(&self, identity: u64) -> Interaction<'_> {
        let drag = self.drag.as_ref().filter(|drag| drag.identity == identity);
        Interaction {
            pressed: self
                .hold
                .filter(|hold| hold.identity == identity)
                .map(|hold| hold.part),
            dragged: drag.map_or(&[], |drag| &drag.values),
            popup: self
                .popup
                .as_ref()
                .filter(|(owner, _)| *owner == identity)
                .map(|(_, popup)| popup),
            is_relayed: self.hold.is_some_and(|hold| hold.is_relayed),
            focus: None,
            page: 0,
            forced: None,
        }
    }

    pub fn deadline(&self) -> Option<Duration> {
        earliest(&[
            self.hold.and_then(|hold| hold.long_at),
            self.drag.as_ref().and_then(|drag| drag.until),
            self.gesture().and_then(|gesture| gesture.deadline()),
        ])
    }
}

impl Scene {
    /// Takes a touch, and updates. One on an item that is no longer live is ignored.
    pub fn touch(&mut self, touch: Touch, now: Duration) {
        self.triggers.note_input(self.clock.now.max(now));
        if let (Some(hold), TouchKind::Release) = (&mut self.touches.hold, touch.kind) {
            hold.repeat = None;
        }
        self.update(now);
        let is_held = (self.touches.hold).is_some_and(|hold| hold.item == Some(touch.item));
        let is_on_pad = self
            .touches
            .gesture()
            .is_some_and(|gesture| gesture.pad == touch.item);
        match touch.kind {
            TouchKind::Press => self.press(touch.item),
            TouchKind::Move(point) if is_on_pad => self.move_gesture(point),
            TouchKind::Release if is_on_pad => {
                self.relay_gesture();
                self.cancel_touch();
            }
            TouchKind::Release if is_held => self.lift_finger(),
            TouchKind::Value(_) if is_held => self.react(touch.kind),
            TouchKind::Value(_) => {
                // A last value may come after the release, or the press may have been lost.
                self.press(touch.item);
                self.react(touch.kind);
                self.lift_finger();
            }
            TouchKind::Release | TouchKind::Move(_) => {}
        }
        self.update(now);
    }

    /// Ends the touch or key press that is under way, as when the panel has gone. A held button
    /// is released.
    pub fn cancel_touch(&mut self) {
        (self.touches.gesture, self.focus.held) = (None, None);
        self.lift_finger();
    }

    /// The object under the finger.
    fn finger(&self) -> Option<ObjectKey> {
        self.graph.find(self.touches.hold?.identity)
    }

    pub(crate) fn popup_owner(&self) -> Option<ObjectKey> {
        self.graph.find(self.touches.popup()?.0)
    }

    pub(crate) fn set_popup(&mut self, popup: Option<(u64, Popup)>) {
        let old = core::mem::replace(&mut self.touches.popup, popup);
        let owners =
            [&old, &self.touches.popup].map(|popup| popup.as_ref().map(|(owner, _)| *owner));
        if owners[0] != owners[1] {
            self.graph.repaint_subtree(self.graph.root);
            self.graph.is_order_dirty = true;
        }
        owners
            .into_iter()
            .flatten()
            .for_each(|owner| self.graph.invalidate_identity(owner));
    }

    /// Acts on the time that has passed.
    pub(crate) fn run_touch_timers(&mut self) {
        let now = self.clock.now;
        let is_due = |time: Option<Duration>| time.is_some_and(|time| time <= now);
        if let Some(drag) = self.touches.drag.take_if(|drag| is_due(drag.until)) {
            self.graph.invalidate_identity(drag.identity);
        }
        if is_due(
            self.touches
                .gesture()
                .and_then(|gesture| gesture.deadline()),
        ) {
            self.settle();
            self.relay_gesture();
        }
        if let Some(hold) = (self.touches.hold.as_mut()).filter(|hold| is_due(hold.long_at)) {
            hold.long_at = None;
            if let Some(key) = self.finger() {
                self.events.push(SceneEvent::LongPressed {
                    id: self.id_of(key),
                });
                self.run(key, Prop::OnLongPress);
            }
        }
        let repeat = self
            .touches
            .hold
            .as_mut()
            .and_then(|hold| hold.repeat.as_mut());
        if repeat.is_some_and(|repeat| repeat.fires(now)) {
            // What was set meanwhile may have disabled it, or changed the value that it steps.
            self.settle();
            self.activate();
        }
    }

    /// No release comes for an item that stopped being live, so its hold ends here.
    pub(crate) fn drop_lost_finger(&mut self) {
        let is_live = |item| self.list.get(item).is_some_and(Item::is_live);
        let is_lost = |hold: Hold| match hold.item {
            Some(item) => !is_live(item),
            None => !self.finger().is_some_and(|key| self.is_reachable(key)),
        };
        if self
            .touches
            .gesture()
            .is_some_and(|gesture| !is_live(gesture.pad))
        {
            self.cancel_touch();
        } else if self.touches.hold.is_some_and(is_lost) {
            self.lift_finger();
        }
    }

    /// Ends the hold if it lies beneath `top`, which is about to be removed.
    ///
    /// The place of a removed row may hold another item by now, so the last actions read the item
    /// that was pressed, and have no index to write to.
    pub(crate) fn release_hold_within(&mut self, top: ObjectKey) {
        let Some(finger) = self.finger() else {
            return;
        };
        let around = Vec::from_iter(self.graph.ancestry(finger));
        let Some(depth) = around.iter().position(|&key| key == top) else {
            return;
        };
        if linked(Feature::For) && self.graph.objects[top].row.is_some() {
            for &key in &around[..=depth] {
                let object = &mut self.graph.objects[key];
                if let Some((_, item)) = self
                    .touches
                    .held_items
                    .iter()
                    .find(|(row, _)| *row == object.identity)
                {
                    object.row = Some(Box::new(RowBinding::detached(item.clone())));
                }
            }
            // Nor may its widget write to the place that it was bound to.
            self.touches.drag = None;
            if let Some(hold) = &mut self.touches.hold {
                hold.part = 0;
            }
        }
        self.lift_finger();
    }

    pub(crate) fn lift_finger(&mut self) {
        let key = self.finger();
        let Some(hold) = self.touches.hold.take() else {
            return;
        };
        let drag = self
            .touches
            .drag
            .as_mut()
            .filter(|drag| drag.identity == hold.identity);
        let last = drag.and_then(|drag| {
            drag.until = Some(self.clock.now.saturating_add(ECHO_TIME));
            drag.values.last().copied()
        });
        let Some(key) = key else {
            return;
        };
        self.graph.invalidate(key);
        if let (Some(value), Some(body)) = (last, &self.graph.objects[key].body) {
            self.change(key, Value::number(body.widget.allowed(value)));
        }
        if let Some(body) = &self.graph.objects[key].body
            && linked(Feature::Custom)
            && hold.part != 0
        {
            self.apply(key, body.widget.release(hold.part));
        }
        if is_pressable(&self.graph.objects[key].node) {
            self.events.push(SceneEvent::Released {
                id: self.id_of(key),
            });
            self.run(key, Prop::OnRelease);
        }
    }

    fn press(&mut self, item: ItemId) {
        self.cancel_touch();
        if linked(Feature::Keys) {
            self.drop_focus();
        }
        self.update(self.clock.now);
        match self.list.get(item) {
            Some(pad)
                if linked(Feature::Gestures)
                    && matches!(pad.shape, Shape::Pad)
                    && pad.is_live() =>
            {
                self.touches.gesture = Some(PadGesture::new(item, self.clock.now));
            }
            _ => self.press_item(item, None),
        }
    }

    /// Starts a hold on an item. One that is relayed has the time when the finger came down.
    fn press_item(&mut self, item: ItemId, relayed: Option<Duration>) {
        let found = self.owner_of(item);
        if let Some((key, part)) = found.filter(|_| self.list.get(item).is_some_and(Item::is_live))
        {
            self.press_part(key, part, Some(item), relayed);
        }
    }

    fn press_part(
        &mut self,
        key: ObjectKey,
        part: u16,
        item: Option<ItemId>,
        relayed: Option<Duration>,
    ) {
        let (object, since) = (&self.graph.objects[key], relayed.unwrap_or(self.clock.now));
        let latches = object.node.kind == Kind::Button && object.node.properties.has(Prop::Bind);
        let repeats = part < POPUP && object.body.as_ref().is_some_and(|body| body.auto_repeat);
        if linked(Feature::For) {
            let held_items = self.graph.ancestry(key).filter_map(|key| {
                let row = &self.graph.objects[key];
                Some((
                    row.identity,
                    row.row.as_ref()?.value(&self.environment.state)?,
                ))
            });
            self.touches.held_items = held_items.collect();
        }

        self.touches.hold = Some(Hold {
            item,
            is_relayed: relayed.is_some(),
            identity: object.identity,
            part,
            long_at: is_pressable(&object.node).then(|| since.saturating_add(LONG_PRESS)),
            repeat: repeats.then(|| AutoRepeat::start(self.clock.now)),
        });
        if let Some(drag) = self.touches.drag.take() {
            self.graph.invalidate_identity(drag.identity);
        }
        self.activate();
        // A panel's own switch does not report the finger lifting, so no switch waits for it.
        if latches {
            self.lift_finger();
        }
    }

    /// Does what a press of the part under the finger does.
    fn activate(&mut self) {
        let Some(key) = self.finger() else {
            return;
        };
        if is_pressable(&self.graph.objects[key].node) {
            self.events.push(SceneEvent::Pressed {
                id: self.id_of(key),
            });
        }
        self.react(TouchKind::Press);
        self.run(key, Prop::OnPress);
    }

    fn react(&mut self, kind: TouchKind) {
        let (Some(key), Some(hold)) = (self.finger(), self.touches.hold) else {
            return;
        };
        let Some(body) = &self.graph.objects[key].body else {
            return;
        };
        let reaction = match kind {
            TouchKind::Value(value) => body.widget.slide(value),
            // Part 0 is the node's background.
            _ if hold.part == 0 => Reaction::None,
            _ => body.widget.press(hold.part),
        };
        self.apply(key, reaction);
    }

    fn apply(&mut self, key: ObjectKey, reaction: Reaction) {
        let identity = self.graph.objects[key].identity;
        self.graph.invalidate(key);
        match reaction {
            Reaction::Show(popup) => self.set_popup(Some((identity, popup))),
            Reaction::Close => self.set_popup(None),
            Reaction::Run(name) if linked(Feature::Custom) => {
                let node = &self.graph.objects[key].node;
                let declared = own_property(self.document(), node, name);
                if let Some((prop, _)) = self.problems.accept(declared, &node.span) {
                    self.run(key, prop);
                }
            }
            Reaction::Page(first) if linked(Feature::List) => {
                self.pages.insert(identity, first);
                self.change(key, first.into());
            }
            Reaction::Turn { forwards } if linked(Feature::List) => {
                let view = self
                    .graph
                    .boxes
                    .placed(key)
                    .map(PlacedBox::view)
                    .unwrap_or_default();
                self.apply(
                    key,
                    Reaction::Page(if forwards { view.next } else { view.previous }),
                );
            }
            Reaction::Change(value) => {
                self.set_popup(None);
                self.change(key, value);
            }
            Reaction::Switch(page) if linked(Feature::Tabs) => {
                self.pages.insert(identity, page);
                self.run(key, Prop::OnChange);
            }
            Reaction::Drag(value) if linked(Feature::Slider) => {
                let drag = self.touches.drag.get_or_insert(Drag {
                    identity,
                    values: Vec::new(),
                    until: None,
                });
                if drag.values.len() == most_echoes() {
                    drag.values.remove(0);
                }
                drag.values.push(value);
                self.change(key, Value::number(value));
            }
            _ => {}
        }
    }

    /// Gives a bound widget a new value.
    fn change(&mut self, key: ObjectKey, value: Value) {
        let object = &self.graph.objects[key];
        let Some(place) = object.body.as_ref().and_then(|body| body.place.clone()) else {
            return;
        };
        let span = object.node.span.clone();
        let changed = self.assign(key, &place, value);
        if self.problems.accept(changed, &span) == Some(true) {
            self.run(key, Prop::OnChange);
        }
    }

    fn id_of(&self, key: ObjectKey) -> Option<String> {
        self.graph.objects[key].id().map(String::from)
    }

    /// The control in front at a pixel.
    pub(crate) fn control_at(&self, point: Point) -> Option<ItemId> {
        let mut items = self.list.iter().rev();
        // A pad that scrolls or takes swipes passes touches on, while a widget's own does not.
        let relays = |id| self.owner_of(id).is_none_or(|(_, part)| part == PAD);
        let found = items.find(|(id, item)| {
            item.is_live()
                && item.rect.contains(point)
                && !(matches!(item.shape, Shape::Pad) && relays(*id))
        });
        found.map(|(id, _)| id)
    }

    /// The object that draws an item, and the part that it is.
    pub(crate) fn owner_of(&self, item: ItemId) -> Option<(ObjectKey, u16)> {
        self.graph.objects.iter().find_map(|(key, object)| {
            Some((key, object.drawn.iter().find(|(id, _)| *id == item)?.1))
        })
    }
}
