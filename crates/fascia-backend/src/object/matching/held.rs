//! The control under a finger.

use crate::object::lower::WantedPart;
use crate::object::shadow::Shadow;

impl Shadow {
    /// A control under a finger stays the same object, and enabled, until the release, which would
    /// otherwise be lost. It takes only the changes that commands can make to it.
    pub fn keep_held_object(&self, wanted: &mut [WantedPart], many_relabelled: bool) {
        for wanted in wanted
            .iter_mut()
            .filter(|wanted| self.touches.holds(wanted.owner.item))
        {
            let Some(id) = self.page.object_of(wanted.owner, &self.objects) else {
                continue;
            };
            let old = &self.objects[id].part;
            let kind = core::mem::discriminant;
            if !old.live || kind(&old.look.body) != kind(&wanted.part.look.body) {
                continue;
            }
            if self.prefers_twin(wanted, many_relabelled) {
                wanted.part.look.text.clone_from(&old.look.text);
            }
            let new = &mut wanted.part;
            (new.look.body, new.look.style) = (old.look.body.clone(), old.look.style.clone());
            (new.bounds, new.live) = (new.bounds.union(old.bounds), true);
            if new.look.body.is_instrument() {
                new.value = old.value;
            }
        }
    }
}
