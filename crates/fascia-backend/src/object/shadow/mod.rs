//! The shadow: all that is known of the panel, and the steps that keep its tables in agreement.
//!
//! Each file holds one table: objects, styles, registers, files in flash, and the cache of hidden objects.
//! `page` and `index` lead from the display list's items to the objects. `frame` collects a frame's
//! commands, and notes what is unknown if only some of them run.

mod cache;
mod feed;
mod files;
mod frame;
mod index;
mod objects;
mod page;
mod registers;
mod styles;

pub use cache::{MOST_LOOKS, MOST_PICTURES};
pub use feed::{Feed, RegisterBinding};
pub use files::StoredFiles;
pub use frame::{FrameBuilder, Journal};
pub use objects::{FIRST_LONG_ID, LAST_ID, Objects, ShadowObject};
pub use page::{Page, SMALL_PAGE};
pub use styles::{Claim, STYLES, StyleTables};

use fascia_display::{Color, Rect};
use fascia_panel::Metrics;
use fascia_portable::prelude::*;
use fascia_wire::unitfts::{Ids, object};

use self::cache::ObjectCache;
use self::objects::Cached;
use self::registers::Registers;
use crate::object::capabilities::Capabilities;
use crate::object::lower::{ColorDepth, Owner};
use crate::object::touch::Touches;

/// The panel as it will be once `frame` has run. The later stages add their own methods.
pub struct Shadow {
    pub metrics: Metrics,
    pub capabilities: Capabilities,
    pub screen: Rect,
    pub objects: Objects,
    /// The objects that are in no group, from the bottom layer up, cached ones too.
    pub stack: Vec<u16>,
    /// The objects that were placed again under their ids. Each lies on its layer or above it.
    pub unpinned: Vec<u16>,
    pub page: Page,
    pub cache: ObjectCache,
    pub background: Option<Color>,
    pub styles: StyleTables,
    pub registers: Registers,
    pub touches: Touches,
    pub files: StoredFiles,
    pub frame: FrameBuilder,
}

impl Shadow {
    pub fn new(metrics: Metrics, capabilities: Capabilities) -> Self {
        Self {
            metrics,
            capabilities,
            screen: Rect::default(),
            objects: Objects::new(capabilities.gaps),
            stack: Vec::new(),
            unpinned: Vec::new(),
            page: Page::default(),
            cache: ObjectCache::default(),
            background: None,
            styles: StyleTables::default(),
            registers: Registers::default(),
            touches: Touches::default(),
            files: StoredFiles::new(capabilities.forms),
            frame: FrameBuilder::default(),
        }
    }

    /// Deletes every object, and whatever else is on the screen.
    pub fn clear(&mut self) {
        for id in self.objects.ids().filter(|&id| self.objects[id].armed) {
            self.touches.retire(id);
        }
        self.objects = Objects::new(self.capabilities.gaps);
        self.registers = Registers::default();
        self.page = Page {
            id: self.page.id,
            ..Page::default()
        };
        self.background = None;
        self.stack.clear();
        self.unpinned.clear();
        self.cache.clear();
        self.styles.release_all();
        self.frame.journal.cleared = true;
        self.frame.push(object::delete_everything());
    }

    pub fn set_background(&mut self, color: Color) {
        if self.background.replace(color) == Some(color) {
            return;
        }
        self.frame.journal.background = true;
        // The command moves objects into the background, and without an id it may mean all.
        let own = self.objects.list(self.objects.ids().collect());
        self.frame.push_for(&own, &|ids| object::protect(true, ids));
        self.frame.push(object::set_background(
            ColorDepth::EXACT.ink(color).ink().rgb,
        ));
        if !own.ranges().is_empty() {
            self.frame.push(object::protect(false, &Ids::all()));
        }
    }

    /// Notes an object that the panel has just put on top.
    pub fn add(&mut self, id: u16, mut object: Box<ShadowObject>) {
        object.layer = self.stack.len();
        self.objects.insert(id, object);
        self.stack.push(id);
    }

    /// Drops from the stack what was deleted or joined a group.
    pub fn compact_stack(&mut self) {
        let (mut layer, mut kept) = (0, 0);
        self.stack.retain(|&id| {
            layer += 1;
            let present = self
                .objects
                .get_mut(id)
                .filter(|object| object.layer == layer - 1 && object.group.is_none());
            present
                .map(|object| (object.layer, kept) = (kept, kept + 1))
                .is_some()
        });
    }

    /// Deletes objects, each with its group and that group's other members. Ids that are free
    /// in the shadow are deleted too. The page and the stack are left to the caller.
    pub fn delete(&mut self, mut ids: Vec<u16>) {
        if ids.is_empty() {
            return;
        }
        let mut next = 0;
        while let Some(&id) = ids.get(next) {
            next += 1;
            self.uncache(id);
            if let Some(mut object) = self.objects.remove(id) {
                if object.armed {
                    self.touches.retire(id);
                }
                self.styles.release(core::mem::take(&mut object.styles));
                object.feed.release(&mut self.registers);
                if let Some(group) = object.group {
                    ids.push(group);
                }
                ids.extend_from_slice(&object.members);
            }
        }
        self.unpinned.retain(|&id| !self.objects.is_free(id));
        self.frame.journal.objects.extend_from_slice(&ids);
        self.frame
            .push_for(&self.objects.list(ids), &object::delete);
    }

    /// Deletes objects wherever they are, so that the next patch places them anew.
    pub fn discard(&mut self, ids: Vec<u16>) {
        if ids.is_empty() {
            return;
        }
        self.delete(ids);
        self.page.items.retain(|id| !self.objects.is_free(id));
        self.compact_stack();
    }

    /// The objects in the cache that have shown this part, the oldest first.
    pub fn looks_of(&self, owner: Owner) -> impl DoubleEndedIterator<Item = u16> {
        let ids = self.cache.objects_of(owner.item).iter().copied();
        ids.filter(move |&id| self.objects[id].owners().any(|other| *other == owner))
    }

    /// Enters objects in the cache, each with whether its item has left. They must then be moved away.
    pub fn put_in_cache(&mut self, objects: &[(u16, bool)]) {
        let since = self.cache.advance();
        for &(id, departed) in objects {
            let object = &mut self.objects[id];
            let writes = self
                .registers
                .count_cached(object.feed.calculations(), true);
            object.cached = Some(Cached {
                since,
                departed,
                writes,
            });
            self.cache.insert(id, since, object);
            if object.armed {
                self.touches.set_away(id, true);
            }
        }
    }

    /// Takes an object out of the cache, if it is there.
    pub fn uncache(&mut self, id: u16) {
        let Some(object) = self.objects.get_mut(id) else {
            return;
        };
        let Some(cached) = object.cached.take() else {
            return;
        };
        self.cache.remove(id, cached.since, object);
        // It has gone on following the registers that it shares.
        object.unknown.value |= self
            .registers
            .count_cached(object.feed.calculations(), false)
            != cached.writes;
        object.id_waste = 0;
        if object.armed {
            self.touches.set_away(id, !object.part.live);
        }
    }

    /// Whether all the members of a group are in the cache.
    pub fn is_all_cached(&self, group: u16) -> bool {
        let mut members = self.objects[group].members.iter();
        members.all(|&id| self.objects[id].cached.is_some())
    }
}
