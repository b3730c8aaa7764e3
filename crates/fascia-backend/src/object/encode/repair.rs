//! Mending the panel: after a frame in doubt, and after damage that nothing reported.

use fascia_display::DisplayList;
use fascia_panel::Assumption;
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};
use fascia_wire::unitfts::{Ids, animation, object, system};

use crate::object::lower::{Body, CURVES, curve};
use crate::object::shadow::{Journal, Shadow};

/// About how many bytes of objects one slice of healing places again.
const SLICE: usize = 120;

impl Shadow {
    /// Sends the settings that every frame relies on. Turning the picture may delete its objects,
    /// so `quarter_turns` is only for a screen that is about to be cleared.
    pub fn set_up(&mut self, quarter_turns: Option<u8>) {
        self.frame.journal.settings = true;
        self.frame.push(system::stop_macros());
        self.frame.push(system::hide_terminal());
        let is_reversed = self
            .capabilities
            .is_reversed(Assumption::RotationIsClockwise);
        let turns = quarter_turns.map(|turns| if is_reversed { 4 - turns % 4 } else { turns });
        if let Some(turns) = turns {
            self.frame.push(system::rotate(turns));
        }
        self.frame.push(object::protect(false, &Ids::all()));
        for &easing in CURVES.iter().filter(|_| linked(Feature::Motion)) {
            self.frame
                .push(animation::curve(curve(easing), easing.control_points()));
        }
    }

    /// Lets objects be deleted again, after a change of background that may have been cut short.
    pub fn lift_protection(&mut self) {
        self.frame.journal.background = true;
        self.frame.push(object::protect(false, &Ids::all()));
    }

    /// Forgets what a frame may or may not have done, so that the next patch does it again.
    pub fn repair(&mut self, journal: Journal) {
        let Journal {
            mut objects, moved, ..
        } = journal;
        if journal.background {
            self.background = None;
        }
        self.registers.doubt(&journal.registers);
        for &id in &moved {
            // What can be put in its place outright need not be sent again. In the cache, only a
            // picture is worth a command of its own.
            let object = self.objects.get_mut(id).filter(|object| {
                let is_wanted = object.cached.is_none() || object.part.look.body.is_picture();
                is_wanted && object.takes_absolute_moves() && object.members.is_empty()
            });
            match object {
                Some(object) => object.unknown.position = true,
                None => objects.push(id),
            }
        }
        self.discard(objects);
        self.move_away(&moved);
    }

    /// Begins a round of healing: deletes whatever does not show the list, and trusts no style or register.
    pub fn sweep(&mut self) {
        self.empty_cache();
        // A range across free ids would protect a stray object too.
        let own = Ids::exactly(self.objects.ids());
        self.frame.push_for(&own, &|ids| object::protect(true, ids));
        self.frame.push(object::delete(&Ids::all()));
        self.frame.push(object::protect(false, &Ids::all()));
        self.background = None;
        self.styles.doubt_all();
        self.files.doubt(&[]);
        self.registers.doubt_all();
    }

    /// Deletes the objects of a few items from `first` on, for the next patch to place again.
    /// Returns the index of the item after them. While the line `is_noisy`, pictures stay, as they
    /// take long, and so do live objects, as they would miss the taps between two packets.
    /// Firmware has no room to send all the tiles of a picture at once, so there they stay too.
    pub fn discard_slice(&mut self, list: &DisplayList, first: usize, is_noisy: bool) -> usize {
        let (mut next, mut cost, mut ids) = (first, 0, Vec::new());
        while let Some(&item) = list.order().get(next).filter(|_| cost < SLICE) {
            next += 1;
            if !self.touches.holds(item) {
                for &id in self.page.objects_of(item) {
                    let look = &self.objects[id].part.look;
                    let is_too_long =
                        !linked(Feature::Desktop) && matches!(look.body, Body::Tile(_));
                    if is_too_long || is_noisy && (look.body.is_picture() || self.objects[id].armed)
                    {
                        continue;
                    }
                    cost += look.cost()
                        + if matches!(look.body, Body::Text(_)) {
                            20
                        } else {
                            10
                        };
                    ids.push(id);
                }
            }
        }
        self.discard(ids);
        next
    }
}
