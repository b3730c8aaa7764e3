//! Keys from push buttons and a rotary encoder on the panel's inputs.

use core::time::Duration;

use fascia_doc::KeyInput;
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};

use super::pins::{PinChange, bit};
use crate::interface::Interface;
use crate::{Key, Runtime};

/// A button counts as let go once it has stayed open this long, which hides its bouncing. It is
/// longer than the time between two readings of the pins.
const DEBOUNCE: Duration = Duration::from_millis(30);

#[derive(Debug, Default)]
pub struct Keypad {
    /// The keys that are down, each with when it counts as let go if its button has opened.
    down: Vec<(Key, Option<Duration>)>,
    /// The encoder's edges since its last notch. Those of a bounce cancel out.
    turned: i8,
}

impl<I: Interface> Runtime<I> {
    pub(super) fn watch_key_pins(&mut self) {
        let document = self.scene.document().clone();
        let keys = document.keys().unwrap_or_default();
        let pins = keys.iter().flat_map(|(input, _)| input.pins());
        self.peripherals.inputs.watched.watch(pins);
        // A pin may now be another key, whose release would never come.
        let now = self.now;
        (self.peripherals.keypad.down.iter_mut()).for_each(|(_, until)| *until = Some(now));
    }

    /// Gives the scene the keys that the pins' changes stand for.
    pub(crate) fn read_keypad(&mut self, scene_time: Duration) {
        if !has_keypad() {
            return;
        }
        for change in self.peripherals.inputs.watched.take_changes() {
            self.release_keys(change.at, scene_time);
            for &(input, _) in self.scene.document().clone().keys().unwrap_or_default() {
                let keypad = &mut self.peripherals.keypad;
                match input {
                    KeyInput::Button {
                        key,
                        pin,
                        active_high,
                    } if change.changed & bit(pin) != 0 => {
                        let is_closed = (change.levels & bit(pin) != 0) == active_high;
                        if keypad.switch(key, is_closed, change.at) {
                            self.scene.key_down(key, scene_time);
                        }
                    }
                    KeyInput::Button { .. } => {}
                    KeyInput::Encoder { pins, edges } => {
                        if let Some(key) = keypad.turn(change, pins.map(bit), edges) {
                            self.scene.key_down(key, scene_time);
                            self.scene.key_up(key, scene_time);
                        }
                    }
                }
            }
        }
        self.release_keys(self.now, scene_time);
    }

    /// When a key next counts as let go.
    pub(crate) fn keypad_due(&self) -> Option<Duration> {
        if !has_keypad() {
            return None;
        }
        (self.peripherals.keypad.down.iter())
            .filter_map(|(_, until)| *until)
            .min()
    }

    fn release_keys(&mut self, now: Duration, scene_time: Duration) {
        let down = &mut self.peripherals.keypad.down;
        for (key, _) in down.extract_if(.., |(_, until)| until.is_some_and(|until| until <= now)) {
            self.scene.key_up(key, scene_time);
        }
    }
}

#[inline(always)]
pub(super) fn has_keypad() -> bool {
    linked(Feature::Inputs) && linked(Feature::Keys)
}

impl Keypad {
    /// Notes a button's contact, and tells whether that is a new press.
    fn switch(&mut self, key: Key, is_closed: bool, now: Duration) -> bool {
        if let Some((_, until)) = self.down.iter_mut().find(|(down, _)| *down == key) {
            *until = (!is_closed).then_some(now + DEBOUNCE);
            return false;
        }
        self.down.extend(is_closed.then_some((key, None)));
        is_closed
    }

    /// Notes an encoder's edge, and gives the key if it has reached a notch.
    fn turn(&mut self, change: PinChange, [a, b]: [u16; 2], edges: u8) -> Option<Key> {
        // Both high, as at rest, is phase 0. The phase rises when `a` leads.
        let phase = |levels: u16| match (levels & a != 0, levels & b != 0) {
            (true, true) => 0,
            (false, true) => 1,
            (false, false) => 2,
            (true, false) => 3,
        };
        let (old, new): (i8, i8) = (phase(change.levels ^ change.changed), phase(change.levels));
        self.turned += match (new - old).rem_euclid(4) {
            0 => return None,
            1 => 1,
            // An edge was missed, on a turn that went on as before.
            2 => 2 * self.turned.signum(),
            _ => -1,
        };
        if new % edges as i8 != 0 {
            self.turned = self.turned.clamp(-4, 4);
            return None;
        }
        match core::mem::take(&mut self.turned) {
            0 => None,
            1.. => Some(Key::Right),
            _ => Some(Key::Left),
        }
    }
}
