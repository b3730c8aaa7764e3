//! Other styles for objects that stay.

use fascia_portable::prelude::*;
use fascia_wire::unitfts::object;

use crate::object::matching::Pair;
use crate::object::shadow::Shadow;

impl Shadow {
    /// Frees the styles that objects are about to leave, before any new one is needed. Returns
    /// those objects.
    pub fn release_old_styles(&mut self, pairs: &[Pair]) -> Vec<u16> {
        let mut restyled = Vec::new();
        for &(id, wanted) in pairs {
            if let Some(object) = self.objects.get_mut(id)
                && object.part.look.style != wanted.part.look.style
            {
                object.part.look.style = wanted.part.look.style.clone();
                self.styles.release(core::mem::take(&mut object.styles));
                restyled.push(id);
            }
        }
        restyled
    }

    /// Gives these objects the styles of their parts.
    pub fn restyle(&mut self, ids: &[u16]) {
        if ids.is_empty() {
            return;
        }
        ids.iter().for_each(|&id| self.stop_color_change(id));
        let mut numbers = Vec::with_capacity(ids.len());
        for &id in ids {
            let object = &mut self.objects[id];
            object.styles =
                self.styles
                    .claim(&object.part.look.style, &self.metrics, &mut self.frame);
            numbers.push((object.styles.numbers()[0], id));
        }
        self.set_for_each(numbers, object::set_style);
    }
}
