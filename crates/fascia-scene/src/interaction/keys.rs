//! What each key does.

use core::time::Duration;

use fascia_doc::{Key, Kind, Value, ValueError};
use fascia_portable::{Feature, linked};

use super::is_pressable;
use super::repeat::AutoRepeat;
use crate::graph::ObjectKey;
use crate::widgets::{Operation, Reaction, moves_forward};
use crate::{Scene, SceneEvent};

impl Scene {
    /// Takes a key that goes down, and updates. An arrow repeats until it is let go.
    pub fn key_down(&mut self, key: Key, now: Duration) {
        if !linked(Feature::Keys) {
            let message = "this firmware was built without keys: say `keys: {}` in the layout";
            if let Some(root) = self.graph.root {
                (self.problems).warn(
                    ValueError::new(message),
                    &self.graph.objects[root].node.span,
                );
            }
            return;
        }
        self.update(now);
        self.cancel_touch();
        self.triggers.note_input(self.clock.now);
        self.settle();
        let repeat =
            (!matches!(key, Key::Ok | Key::Back)).then(|| AutoRepeat::start(self.clock.now));
        self.focus.held = Some((key, repeat));
        self.handle_key(key);
        self.update(now);
    }

    /// Takes a key that is let go, and updates.
    pub fn key_up(&mut self, key: Key, now: Duration) {
        if self.focus.held.take_if(|(held, _)| *held == key).is_some() {
            self.triggers.note_input(self.clock.now.max(now));
            self.update(now);
            self.lift_finger();
        }
        self.update(now);
    }

    pub(crate) fn repeat_key(&mut self) {
        if let Some((key, Some(repeat))) = &mut self.focus.held
            && repeat.fires(self.clock.now)
        {
            let key = *key;
            self.handle_key(key);
            self.settle();
        }
    }

    fn handle_key(&mut self, key: Key) {
        let was_in_use = core::mem::replace(&mut self.focus.is_in_use, true);
        if !was_in_use {
            self.keep_focus();
        }
        let focused = self.focused_object().filter(|_| was_in_use);
        let is_entering = self.touches.popup().is_some() || self.focus.editing.is_some();
        if linked(Feature::Triggers) && !is_entering && self.run_key_trigger(key) {
            return;
        }
        match (focused, key) {
            (_, Key::Back) if self.go_back() => {}
            (None, _) if self.focused_object().is_none() || self.touches.popup().is_some() => {
                self.start_focus()
            }
            (None, _) | (_, Key::Back) => {}
            (Some(object), Key::Ok) if self.focus.editing.is_some() => {
                self.focus.editing = None;
                self.graph.invalidate(object);
            }
            (Some(object), _) if is_entering => self.edit(object, key),
            (Some(_), Key::Ok) if self.reveal_focus() => {}
            (Some(object), Key::Ok) => self.operate(object),
            (Some(object), _) => self.move_focus(object, moves_forward(key)),
        }
    }

    /// Gives a key to the control that is being edited, or that has its popup open.
    fn edit(&mut self, object: ObjectKey, key: Key) {
        let before = self.bound_value(object);
        let body = self.graph.objects[object].body.as_ref();
        self.apply(
            object,
            body.map_or(Reaction::None, |body| body.widget.key(key)),
        );
        let after = self.bound_value(object);
        if let Some([old, last]) = &mut self.focus.editing {
            if core::mem::replace(last, after) != before {
                *old = before;
            }
            self.settle();
            self.reveal_focus();
        }
    }

    fn bound_value(&self, key: ObjectKey) -> Value {
        let place = self.graph.objects[key]
            .body
            .as_ref()
            .and_then(|body| body.place.as_ref());
        let value = place.and_then(|place| self.environment.state.get(place).ok());
        value.cloned().unwrap_or_default()
    }

    fn operate(&mut self, key: ObjectKey) {
        let object = &self.graph.objects[key];
        let Some(body) = &object.body else {
            return;
        };
        match body.widget.operation() {
            Operation::Press(part) => self.press_part(key, part, None, Some(self.clock.now)),
            Operation::None if is_pressable(&object.node) => {
                self.press_part(key, 0, None, Some(self.clock.now))
            }
            Operation::None => {}
            Operation::Edit => {
                self.focus.editing = Some([self.bound_value(key), self.bound_value(key)]);
                self.graph.invalidate(key);
            }
        }
    }

    /// Leaves the innermost thing that can be left, and tells whether there was one.
    fn go_back(&mut self) -> bool {
        if self.touches.popup().is_some() {
            self.set_popup(None);
        } else if let (Some([old, last]), Some(key)) =
            (self.focus.editing.take(), self.focused_object())
        {
            // What the program has set since the last key stays.
            let is_own = self.bound_value(key) == last;
            self.apply(
                key,
                if is_own {
                    Reaction::Change(old)
                } else {
                    Reaction::None
                },
            );
        } else if let Some(scrim) = self.graph.modal {
            let dialog = self.graph.objects[scrim].children.first().copied();
            let is_bound = |&key: &ObjectKey| {
                let object = &self.graph.objects[key];
                object.node.kind == Kind::Dialog
                    && object
                        .body
                        .as_ref()
                        .is_some_and(|body| body.place.is_some() && body.enabled)
            };
            let Some(dialog) = dialog.filter(is_bound) else {
                return false;
            };
            self.apply(dialog, Reaction::Change(false.into()));
        } else if self.back() {
            self.events.push(SceneEvent::Screen(self.screen().into()));
        } else {
            return false;
        }
        true
    }
}
