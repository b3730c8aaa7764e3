//! The shadow of the panel's bar graphs, keys and free touch area.

use fascia_display::{ItemId, Rect};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};
use fascia_wire::esc::Command;

use super::compositor::Compositor;
use super::painter::{CommandList, area};
use super::sprite::{NativeWidget, Offer};

/// Keys report a code from 1 to this when pressed, and that plus this when released.
const CODES: u8 = 120;

/// The code that the panel is made to report after touch areas were removed. A finger that was on
/// one of them will never report its release, and this stands in for it.
pub(super) const REMOVED: u8 = 2 * CODES + 1;

/// What the panel has defined.
#[derive(Debug, Clone, Default)]
pub(super) struct Widgets {
    /// Each with its number.
    bars: Vec<DefinedWidget>,
    /// Each with its code.
    keys: Vec<DefinedWidget>,
    /// The code of a key that stays defined, though it is no longer drawn, as only that key can
    /// report the release of the finger on it.
    pinned: Option<u8>,
    has_free_area: bool,
    /// Whether there are no touch areas but these.
    is_touch_known: bool,
    /// Whether any touch area has ever been defined.
    was_touchable: bool,
    /// The item that each code was last given to. A code outlives its key, as its touches may
    /// still be on their way.
    owners: Vec<KeyOwner>,
    /// How many times [`REMOVED`] is yet to be reported. After that, no old code can come.
    echoes_due: u8,
    last_code: u8,
}

#[derive(Debug, Clone, Copy)]
struct DefinedWidget {
    signature: u64,
    number: u8,
    rect: Rect,
    value: Option<u8>,
}

/// The item behind a key code.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct KeyOwner {
    pub item: ItemId,
    code: u8,
    /// `Some` for a switch: the state that it was last given, or last reported.
    pub latched: Option<bool>,
}

impl Widgets {
    /// Whether the panel is known to have this widget.
    pub fn has(&self, offer: &Offer) -> bool {
        let mut all = self.bars.iter().chain(&self.keys);
        all.any(|defined| defined.signature == offer.signature())
    }

    /// Whether the key with this code is defined.
    pub fn has_key(&self, code: u8) -> bool {
        self.keys.iter().any(|key| key.number == code)
    }

    /// Whether the free touch area is defined.
    pub fn has_free_area(&self) -> bool {
        self.has_free_area
    }

    /// The code of the pinned key.
    pub fn pinned(&self) -> Option<u8> {
        self.pinned
    }

    /// Keeps the key with this code defined until [`Self::unpin`].
    pub fn pin(&mut self, code: u8) {
        self.pinned = Some(code);
    }

    /// Lets the pinned key go. Returns its area, which the panel draws on when the finger lifts.
    pub fn unpin(&mut self) -> Option<Rect> {
        let code = self.pinned.take()?;
        let key = self.keys.iter().find(|key| key.number == code)?;
        Some(key.rect)
    }

    /// The owner of a reported code, the code of its key, and whether it is the one for down.
    pub fn decode(&self, reported: u8) -> Option<(KeyOwner, u8, bool)> {
        let is_down = reported <= CODES;
        let code = if is_down { reported } else { reported - CODES };
        let owner = self.owners.iter().find(|owner| owner.code == code)?;
        Some((*owner, code, is_down))
    }

    /// Whether a widget may show another value than it should.
    pub fn is_unsure(&self) -> bool {
        let mut all = self.bars.iter().chain(&self.keys);
        all.any(|defined| defined.value.is_none())
    }

    /// Whether a widget shows another value than `compositor` asks for, or may.
    pub fn shows_other_values(&self, compositor: &Compositor) -> bool {
        compositor.natives().any(|offer| {
            let mut all = self.bars.iter().chain(&self.keys);
            !all.any(|d| (d.signature, d.value) == (offer.signature(), Some(offer.value)))
        })
    }

    /// Notes the state that a switch reports, and returns whether a finger flipped it. A report
    /// that only repeats the known state may be the answer to a command.
    pub fn note_report(&mut self, code: u8, on: bool) -> bool {
        if !self.note_state(code, on) {
            return false;
        }
        for key in self.keys.iter_mut().filter(|key| key.number == code) {
            key.value = None;
        }
        true
    }

    /// Returns whether the state is new.
    fn note_state(&mut self, code: u8, on: bool) -> bool {
        let owner = self.owners.iter_mut().find(|owner| owner.code == code);
        owner.is_some_and(|owner| owner.latched.replace(on) != Some(on))
    }

    /// Takes a key code that the panel reported. After the last [`REMOVED`], the owners of the
    /// removed keys are forgotten.
    pub fn note_echo(&mut self, code: u8) {
        if code == REMOVED && self.echoes_due > 0 {
            self.echoes_due -= 1;
            if self.echoes_due == 0 && self.is_touch_known {
                let keys = &self.keys;
                self.owners
                    .retain(|owner| keys.iter().any(|key| key.number == owner.code));
            }
        }
    }

    /// Stops waiting for reports of [`REMOVED`], which may have been lost.
    pub fn forget_echoes(&mut self) {
        self.echoes_due = 0;
    }

    pub fn forget_values(&mut self) {
        for defined in self.bars.iter_mut().chain(&mut self.keys) {
            defined.value = None;
        }
    }

    pub fn forget_bars(&mut self) {
        self.bars.clear();
    }

    pub fn forget_touch(&mut self) {
        self.keys.clear();
        self.pinned = None;
        (self.has_free_area, self.is_touch_known) = (false, false);
    }

    /// Puts the commands for the widgets around those of `drawing`, whose `widgets` are defined
    /// anew. Keys go first, so that none inverts pixels that are no longer its own.
    pub fn wrap(&mut self, compositor: &Compositor, drawing: CommandList) -> CommandList {
        let mut painter = drawing.fork();
        let stays = |defined: &DefinedWidget| {
            !drawing.widgets.contains(&defined.signature)
                && compositor
                    .natives()
                    .any(|o| o.signature() == defined.signature)
        };
        self.bars.retain(stays);
        let is_pinned = |key: &DefinedWidget| self.pinned == Some(key.number);
        let mut gone = Vec::new();
        self.keys.retain(|key| {
            let goes = !stays(key) && !is_pinned(key);
            gone.extend(goes.then_some(key.number));
            !goes
        });
        if let Some(key) = self.keys.iter_mut().find(|key| is_pinned(key)) {
            key.value = Some(0);
        }
        if painter.caps.model.has_touch() {
            self.remove(&gone, compositor.natives().any(Offer::is_key), &mut painter);
        }
        painter.append(drawing.commands);

        for offer in compositor.natives() {
            if !self.has(offer) {
                self.define(offer, &mut painter);
            }
            self.set_value(offer, &mut painter);
        }
        // It stays when no item needs it, as the next screen may. It waits for a pinned key to go.
        let is_due = compositor.needs_free_area() && !self.has_free_area && self.keys.is_empty();
        if painter.caps.model.has_touch() && is_due {
            painter.push(Command::DefineFreeArea(area(
                compositor.target.rotation.touch_area(),
            )));
            (self.has_free_area, self.was_touchable) = (true, true);
        }
        painter
    }

    fn remove(&mut self, gone: &[u8], wants_keys: bool, painter: &mut CommandList) {
        let all = !self.is_touch_known
            || self.has_free_area && wants_keys
            || !gone.is_empty() && self.keys.is_empty();
        if all {
            painter.push(Command::RemoveTouch(None));
            self.forget_touch();
            self.is_touch_known = true;
        } else {
            for &code in gone {
                painter.push(Command::RemoveTouch(Some(code)));
            }
        }
        if (all || !gone.is_empty()) && self.was_touchable {
            painter.push(Command::EchoKey(REMOVED));
            self.echoes_due = self.echoes_due.saturating_add(1);
        }
    }

    fn define(&mut self, offer: &Offer, painter: &mut CommandList) {
        let (signature, rect) = (offer.signature(), offer.stamp.bounds);
        let area = area(rect);
        match offer.widget {
            NativeWidget::Bar { .. } if !linked(Feature::Bar) => {}
            NativeWidget::Bar { upwards, full } => {
                let is_free = |number: &u8| self.bars.iter().all(|bar| bar.number != *number);
                let number = (1..u8::MAX).find(is_free).unwrap_or(1);
                if !painter.caps.is_one_bit() {
                    painter.set(Command::BarColors(offer.stamp.pen, offer.ground));
                }
                // No manual says what defining a number again does to the old bar.
                painter.push(Command::RemoveBar(number));
                painter.push(Command::DefineBar {
                    number,
                    area,
                    upwards,
                    full,
                });
                self.bars.push(DefinedWidget {
                    signature,
                    number,
                    rect,
                    value: None,
                });
            }
            NativeWidget::Key {
                item,
                latching,
                frame,
                font,
                space,
                ref label,
            } => {
                let number = self.next_code();
                let (item, latched) = (ItemId(item), latching.then_some(false));
                self.owners.retain(|owner| owner.code != number);
                self.owners.push(KeyOwner {
                    item,
                    code: number,
                    latched,
                });
                painter.set(Command::KeyFrame(frame));
                painter.set(Command::KeyFont(font));
                // A label may or may not follow this setting, and has to look the same each time.
                painter.use_space(space);
                painter.push(Command::DefineKey {
                    area,
                    latching,
                    down: number,
                    up: number + CODES,
                    label: label.clone(),
                });
                self.keys.push(DefinedWidget {
                    signature,
                    number,
                    rect,
                    value: Some(0),
                });
                self.was_touchable = true;
            }
        }
    }

    fn set_value(&mut self, offer: &Offer, painter: &mut CommandList) {
        let mut all = self.bars.iter_mut().chain(&mut self.keys);
        let Some(defined) = all.find(|defined| defined.signature == offer.signature()) else {
            return;
        };
        if defined.value.replace(offer.value) == Some(offer.value) {
            return;
        }
        match offer.widget {
            NativeWidget::Bar { .. } => painter.push(Command::SetBar(defined.number, offer.value)),
            NativeWidget::Key { latching: true, .. } => {
                let (code, on) = (defined.number, offer.value > 0);
                painter.push(Command::SetSwitch(code, on));
                self.note_state(code, on);
            }
            NativeWidget::Key { .. } => {}
        }
    }

    /// Codes are given out in turn, so that each rests as long as it can.
    fn next_code(&mut self) -> u8 {
        loop {
            self.last_code = self.last_code % CODES + 1;
            if !self.has_key(self.last_code) {
                return self.last_code;
            }
        }
    }
}
