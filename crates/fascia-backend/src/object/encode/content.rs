//! New texts and values for objects that stay.
//!
//! An object that is bound to registers changes when those are written. Objects may share a
//! register, so it is written only if they all want the same content. Any other object gets a command
//! of its own, and is bound once those commands have cost enough.

use alloc::borrow::Cow;
use core::ops::Range;

use fascia_portable::prelude::*;
use fascia_wire::Encoded;
use fascia_wire::unitfts::register::Calculation;
use fascia_wire::unitfts::{Ids, digits, draw, instrument, text, touch};

use crate::object::choose::bar_source;
use crate::object::lower::{Body, PrintfFormat, Tracks, WantedPart, as_format, curve, time};
use crate::object::matching::Pair;
use crate::object::shadow::{Feed, RegisterBinding, Shadow, ShadowObject};

/// The bytes that an object must have missed before it is bound: about twice what binding costs.
const WORTH_BINDING: u16 = 100;
/// What a value adds to a command that sets several registers.
const REGISTER_COST: usize = 4;
const SHORT_TEXT: usize = 12;

/// What a bound object needs its registers to hold.
struct RegisterUpdate<'a> {
    id: u16,
    wanted: &'a WantedPart<'a>,
    /// Where its registers and their contents stand in the list of all.
    contents: Range<usize>,
}

impl Shadow {
    /// Gives each object the text or value of its part.
    pub fn set_contents(&mut self, pairs: &[Pair]) {
        let mut changed = Vec::new();
        for &(id, wanted) in pairs {
            if self.content_differs(id, wanted) {
                changed.push((id, wanted));
            }
        }
        if changed.is_empty() {
            return;
        }
        // A lone change stays one short command: only a busy frame pays for a new binding.
        let busy = changed.len() > 1;
        let (mut updates, mut contents, mut direct) = (Vec::new(), Vec::new(), Vec::new());
        for &(id, wanted) in &changed {
            let start = contents.len();
            if self
                .register_contents(id, wanted, busy, &mut contents)
                .is_some()
            {
                updates.push(RegisterUpdate {
                    id,
                    wanted,
                    contents: start..contents.len(),
                });
            } else {
                contents.truncate(start);
                direct.push((id, wanted, self.detach(id)));
            }
        }
        self.write_agreed(&contents);
        let holds = |this: &Self, &(number, content): &(u8, i32)| {
            this.registers.get(number).content == content
        };
        let mut several = false;
        updates.retain(|update| {
            let is_granted = contents[update.contents.clone()]
                .iter()
                .all(|content| holds(self, content));
            if is_granted {
                several |= update.contents.len() > 1;
                self.note_content(update.id, update.wanted);
            }
            !is_granted
        });
        if several {
            self.registers.advance_counter();
        }
        for &RegisterUpdate { id, wanted, .. } in &updates {
            self.objects[id].feed.alone = true;
            direct.push((id, wanted, self.detach(id)));
        }
        for &(id, wanted, followed) in &direct {
            match wanted.part.look.body {
                Body::Text(_) => self.send_text(id, wanted, busy, followed),
                Body::Button { .. } => self.send_button(id, wanted),
                _ => self.send_value(id, wanted, busy, followed),
            }
            self.note_content(id, wanted);
        }
    }

    /// Adds the points that lines lack. They must be in their places.
    pub fn extend_lines(&mut self, pairs: &[Pair]) {
        for &(id, WantedPart { part, .. }) in pairs {
            if let Body::Line(new) = &part.look.body
                && let Body::Line(old) = &mut self.objects[id].part.look.body
                && old.len() < new.len()
            {
                let added = &new[old.len()..];
                let points = (added.iter()).map(|point| [part.at.x + point.x, part.at.y + point.y]);
                self.frame.change(id, draw::extend_polyline(id, points));
                old.clone_from(new);
            }
        }
    }

    fn content_differs(&mut self, id: u16, wanted: &WantedPart) -> bool {
        let object = &mut self.objects[id];
        if object.playing().glide.is_some() && Tracks::of(wanted).value.is_none() {
            object.playing_mut().glide = None;
        }
        let under_finger = wanted.part.look.body.is_instrument()
            && object.armed
            && self.touches.holds(wanted.owner.item);
        let value_differs = object.part.value != wanted.part.value || object.unknown.value;
        object.part.look.text != wanted.part.look.text || value_differs && !under_finger
    }

    fn note_content(&mut self, id: u16, wanted: &WantedPart) {
        let object = &mut self.objects[id];
        object.part.look.text.clone_from(&wanted.part.look.text);
        object.part.numerals.clone_from(&wanted.part.numerals);
        object.part.value = wanted.part.value;
        object.unknown.value = false;
    }

    /// Adds to `contents` what the registers of a bound object must hold, if they can show the new content.
    fn register_contents(
        &mut self,
        id: u16,
        wanted: &WantedPart,
        busy: bool,
        contents: &mut Vec<(u8, i32)>,
    ) -> Option<()> {
        let ShadowObject {
            feed, part: old, ..
        } = &mut self.objects[id];
        let binding = feed
            .binding
            .as_ref()
            .filter(|binding| !binding.calculations.is_empty())?;
        let is_costly =
            |calculation: &Calculation| self.registers.get(calculation.register).is_bias_costly();
        if busy && binding.calculations.iter().any(is_costly) {
            (feed.unbiased, feed.missed) = (true, WORTH_BINDING);
            return None;
        }
        // Alone, a short text is no longer than the two commands that a distant counter takes.
        let distant = |counter: u8| counter.abs_diff(binding.calculations[0].register) > 3;
        if !busy
            && binding.counter.is_some_and(distant)
            && wanted.part.look.text.len() <= SHORT_TEXT
        {
            return None;
        }
        let (label, is_text) = (wanted.part.label(), !binding.format.is_empty());
        if is_text && !label.has_literals_of(old.label()) {
            return None;
        }
        for (index, calculation) in binding.calculations.iter().enumerate() {
            let shown = match is_text {
                true => binding.format.value(label, index)?.units,
                false => wanted.part.value,
            };
            let product = shown - calculation.offset;
            if product % calculation.factor != 0 {
                return None;
            }
            contents.push((calculation.register, product / calculation.factor));
        }
        Some(())
    }

    /// Writes the registers on whose content all their users agree.
    fn write_agreed(&mut self, contents: &[(u8, i32)]) {
        let mut votes = Cow::from(contents);
        if !votes.is_sorted() {
            votes.to_mut().stable_sort();
        }
        for equal in votes.chunk_by(|a, b| a == b) {
            let (number, content) = equal[0];
            let register = self.registers.get(number);
            if equal.len() == register.users - register.cached {
                self.registers.write(number, content);
            }
        }
    }

    /// Takes an object off its registers. Returns whether it had any.
    fn detach(&mut self, id: u16) -> bool {
        let feed = &mut self.objects[id].feed;
        let Some(binding) = feed
            .binding
            .take_if(|binding| !binding.calculations.is_empty())
        else {
            return false;
        };
        match binding.calculations[..] {
            [only] if !binding.format.is_empty() && self.registers.reserve(only.register) => {
                feed.parked = Some(only.register)
            }
            _ => binding.release(&mut self.registers),
        }
        true
    }

    /// `followed` says that the panel still has the text on registers.
    fn send_text(&mut self, id: u16, wanted: &WantedPart, busy: bool, followed: bool) {
        let new = &wanted.part.look.text;
        let object = &mut self.objects[id];
        object.id_waste = object.id_waste.saturating_add(digits(id.into()) as u16 - 1);
        let mut feed = core::mem::take(&mut object.feed);
        let (before, after) = (object.part.label(), wanted.part.label());
        let binding = feed
            .binding
            .as_ref()
            .filter(|_| after.has_literals_of(before));
        if let Some(values) = binding.and_then(|binding| binding.format.parameters(after)) {
            self.frame.change(id, text::change_values(id, &values));
            self.objects[id].feed = feed;
            return;
        }
        // Only a conversion is known to end a text's watch on a register that goes on changing.
        let conversion = (followed && feed.parked.is_none()).then(|| as_format(new));
        let plain = match conversion.flatten() {
            Some((format, value)) => text::format(id, &format, &[value]),
            None => text::change(id, new),
        };
        let steady = feed.steady_format(before, after);
        feed.binding = None;
        let steady = steady.filter(|_| self.capabilities.registers);
        feed.missed = steady.as_ref().map_or(0, |_| missed(&feed, &plain));
        if let Some(format) = steady.filter(|_| busy && feed.missed >= WORTH_BINDING) {
            feed.missed = 0;
            self.bind_existing_text(id, wanted, format, &mut feed);
        }
        if !feed.is_bound() {
            self.frame.change(id, plain);
        }
        self.objects[id].feed = feed;
    }

    /// Puts a text on registers, or failing that gives it a format to be filled directly.
    fn bind_existing_text(
        &mut self,
        id: u16,
        wanted: &WantedPart,
        format: PrintfFormat,
        feed: &mut Feed,
    ) {
        feed.release(&mut self.registers);
        let label = wanted.part.label();
        if let Some(binding) = self.bind(wanted, feed) {
            self.frame.change(
                id,
                text::make_automatic(id, &binding.format.printf(label), &binding.terms()),
            );
            if let Some(trigger) = binding.trigger() {
                self.frame.push(text::set_trigger(id, trigger));
            }
            feed.binding = Some(binding);
        } else if let Some(values) = format.parameters(label) {
            self.frame
                .change(id, text::format(id, &format.printf(label), &values));
            feed.binding = Some(Box::new(RegisterBinding {
                format,
                ..RegisterBinding::default()
            }));
        }
    }

    fn send_button(&mut self, id: u16, wanted: &WantedPart) {
        let (object, new) = (&self.objects[id], &wanted.part);
        if object.part.look.text != new.look.text {
            self.frame
                .change(id, touch::change_label(id, &new.look.text));
        }
        if object.part.value != new.value || object.unknown.value {
            self.frame
                .change(id, touch::set_state(new.value != 0, &Ids::one(id)));
            self.touches.note_set(id, new.value != 0);
        }
    }

    /// `followed` says that the panel still has the bar on a register.
    fn send_value(&mut self, id: u16, wanted: &WantedPart, busy: bool, followed: bool) {
        let value = wanted.part.value;
        let object = &mut self.objects[id];
        let glide = Tracks::of(wanted)
            .value
            .filter(|motion| object.playing().glide != Some(motion.serial));
        if let Some(motion) = glide {
            object.playing_mut().glide = Some(motion.serial);
            return self.frame.change(
                id,
                instrument::glide(id, value, time(motion), curve(motion.easing)),
            );
        }
        let plain = instrument::set_value(id, value);
        let mut feed = core::mem::take(&mut object.feed);
        let source = bar_source(wanted).filter(|_| !object.armed);
        feed.missed = source.map_or(0, |_| missed(&feed, &plain));
        if followed || busy && feed.missed >= WORTH_BINDING {
            feed.missed = 0;
            feed.binding = self.bind(wanted, &feed);
        }
        let constant = Calculation {
            factor: 0,
            offset: value,
            ..Calculation::register(0)
        };
        let calculation = match &feed.binding {
            Some(binding) => Some(binding.calculations[0]),
            None => followed.then_some(constant),
        };
        if let Some(calculation) = calculation {
            self.frame.push(instrument::follow(id, calculation));
        }
        // A calculation may show only once it changes.
        self.frame.change(id, plain);
        self.objects[id].feed = feed;
    }
}

/// What a binding would have saved once `plain` too is sent.
fn missed(feed: &Feed, plain: &Encoded) -> u16 {
    feed.missed
        .saturating_add((plain.bytes.len() - REGISTER_COST) as u16)
}
