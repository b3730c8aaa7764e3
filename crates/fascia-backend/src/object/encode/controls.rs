//! Making objects take touches, and keeping them from it.

use fascia_portable::prelude::*;
use fascia_wire::unitfts::{Ids, touch};

use crate::object::lower::{Body, ObjectStyle};
use crate::object::matching::Pair;
use crate::object::shadow::Shadow;

impl Shadow {
    /// Makes new controls report what they should, and enables or disables each as its part says.
    pub fn arm(&mut self, pairs: &[Pair]) {
        let is_control = |&&(id, wanted): &&Pair| wanted.part.control || self.objects[id].armed;
        let controls: Vec<Pair> = pairs.iter().filter(is_control).copied().collect();
        if controls.is_empty() {
            return;
        }
        self.set_up_controls(&controls);
        let (mut changes, mut stuck) = ([Vec::new(), Vec::new()], Vec::new());
        for &(id, wanted) in &controls {
            let live = wanted.part.live;
            if core::mem::replace(&mut self.objects[id].part.live, live) != live {
                changes[usize::from(live)].push(id);
                self.touches.set_away(id, !live);
            }
            let has_face = wanted.part.look.style != ObjectStyle::None;
            if live && self.touches.take_stuck(id) && has_face {
                stuck.push(id);
            }
        }
        for live in [false, true] {
            let ids = core::mem::take(&mut changes[usize::from(live)]);
            self.frame.journal.objects.extend_from_slice(&ids);
            let ids =
                (self.objects).list_across(ids, &|_, other| other.armed && other.part.live == live);
            self.frame.push_for(&ids, &|ids| touch::enable(live, ids));
        }
        self.frame.journal.objects.extend_from_slice(&stuck);
        self.frame.push_for(&self.objects.list(stuck), &|ids| {
            touch::set_state(false, ids)
        });
    }

    /// Sets up those of the controls that are new. They start enabled.
    fn set_up_controls(&mut self, controls: &[Pair]) {
        let (mut presses, mut sliders, mut drags) = (Vec::new(), Vec::new(), Vec::new());
        let retired = self.touches.just_retired();
        for &(id, wanted) in controls {
            let (object, item) = (&mut self.objects[id], wanted.owner.item);
            if core::mem::replace(&mut object.armed, true) {
                continue;
            }
            object.part.live = true;
            match object.part.look.body {
                Body::Area { follows: true, .. } => drags.push(id),
                Body::Area { .. } | Body::Button { .. } => presses.push(id),
                _ => sliders.push(id),
            }
            self.frame.journal.objects.push(id);
            self.touches.register(id, item, &object.part);
            if let Some(scale) = wanted.scale() {
                self.touches.set_scale(id, scale);
            }
            if object.part.look.body.is_switch() && object.part.value != 0 {
                self.touches.note_set(id, true);
            }
            if retired.binary_search(&item).is_ok() {
                self.touches.note_replaced(item);
            }
        }
        drags.extend_from_slice(&sliders);
        let [presses, sliders, drags] = [presses, sliders, drags].map(|mut ids| {
            ids.stable_sort();
            Ids::exactly(ids)
        });
        self.frame.push_for(&sliders, &touch::make_draggable);
        self.frame
            .push_for(&presses, &|ids| touch::report(false, ids));
        self.frame.push_for(&drags, &|ids| touch::report(true, ids));
    }
}
