//! All that is known of the panel.

use fascia_display::{Color, Rect};
use fascia_panel::Metrics;
use fascia_portable::prelude::*;
use fascia_wire::unitfts::{Ids, object};

use super::cache::Cache;
use super::files::Files;
use super::frame::Frame;
use super::means::Means;
use super::objects::{Object, Objects};
use super::page::Page;
use super::registers::Registers;
use super::style::Palette;
use super::styles::Styles;
use super::touches::Touches;

/// The panel as it will be once `frame` has run. Each step of a patch is a method of its own file.
pub struct Shadow {
    pub metrics: Metrics,
    pub means: Means,
    pub screen: Rect,
    pub objects: Objects,
    /// The objects that are in no group, from the bottom layer up, stowed ones too.
    pub stack: Vec<u16>,
    /// The objects that were placed again under their ids. Each lies on its layer or above it.
    pub adrift: Vec<u16>,
    pub page: Page,
    pub cache: Cache,
    pub background: Option<Color>,
    pub styles: Styles,
    pub registers: Registers,
    pub touches: Touches,
    pub files: Files,
    pub frame: Frame,
}

impl Shadow {
    pub fn new(metrics: Metrics, means: Means) -> Self {
        Self {
            metrics,
            means,
            screen: Rect::default(),
            objects: Objects::new(means.gaps),
            stack: Vec::new(),
            adrift: Vec::new(),
            page: Page::default(),
            cache: Cache::default(),
            background: None,
            styles: Styles::default(),
            registers: Registers::default(),
            touches: Touches::default(),
            files: Files::new(means.forms),
            frame: Frame::default(),
        }
    }

    /// Deletes every object, and whatever else is on the screen.
    pub fn clear(&mut self) {
        for id in self.objects.ids().filter(|&id| self.objects[id].armed) {
            self.touches.retire(id);
        }
        self.objects = Objects::new(self.means.gaps);
        self.registers = Registers::default();
        self.page = Page {
            id: self.page.id,
            ..Page::default()
        };
        self.background = None;
        self.stack.clear();
        self.adrift.clear();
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
        self.frame.push_for(&own, |ids| object::protect(true, ids));
        self.frame
            .push(object::set_background(Palette::EXACT.ink(color).rgb));
        if !own.ranges().is_empty() {
            self.frame.push(object::protect(false, &Ids::all()));
        }
    }

    /// Notes an object that the panel has just put on top.
    pub fn add(&mut self, id: u16, object: Object) {
        self.objects.insert(
            id,
            Object {
                layer: self.stack.len(),
                ..object
            },
        );
        self.stack.push(id);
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
            self.unstow(id);
            if let Some(mut object) = self.objects.remove(id) {
                if object.armed {
                    self.touches.retire(id);
                }
                self.styles.release(object.styles);
                self.release_feed(&mut object.feed);
                ids.extend(object.group.into_iter().chain(object.members));
            }
        }
        self.adrift.retain(|&id| !self.objects.is_free(id));
        self.frame.journal.objects.extend(&ids);
        self.frame.push_for(&self.objects.list(ids), object::delete);
    }

    /// Deletes objects wherever they are, so that the next patch places them anew.
    pub fn discard(&mut self, ids: Vec<u16>) {
        if ids.is_empty() {
            return;
        }
        self.delete(ids);
        self.page.items.retain(|_, ids| {
            ids.retain(|&id| !self.objects.is_free(id));
            !ids.is_empty()
        });
        self.compact_stack();
    }
}
