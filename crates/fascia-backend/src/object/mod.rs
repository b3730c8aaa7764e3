//! The back end for the uniTFTs, which keeps objects.
//!
//! A frame goes through four stages, each in a folder that uses only those before it:
//!
//! 1. `lower` turns items into parts, one for each object that the panel needs.
//! 2. `matching` pairs the parts with objects that the panel has, on the screen or in the cache.
//! 3. `choose` gives out ids and registers, and decides what the cache keeps.
//! 4. `encode` sends the cheapest commands for each kind of difference that is left.
//!
//! The last three work on the `shadow`, which holds all that is known of the panel, and `patch` runs
//! them. `touch` reads the panel's replies.

mod capabilities;
mod choose;
mod encode;
mod id_set;
mod lower;
mod matching;
mod patch;
mod shadow;
mod touch;

pub use lower::FAINT;
pub use touch::TOUCH_REGISTERS;

use core::time::Duration;

use fascia_display::{Changes, DisplayList, ItemId, Point, Touch, TouchKind};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};
use fascia_wire::unitfts::system;
use fascia_wire::{Encoded, Reply, longest_payload};

use self::capabilities::{Capabilities, draws};
use self::lower::{ColorDepth, Lowering};
use self::patch::{Obstacle, PatchMode};
use self::shadow::{FrameBuilder, Journal, Shadow, StoredFiles, StyleTables};
use self::touch::{Query, QueryResult};
use crate::{Backend, Options, Shortage, Strategy};

/// The most tiles of pictures that a frame adds, which is about a second of a bad line.
const TILES_A_FRAME: usize = 6;
/// The panel is asked for its free memory once its objects weigh this much, or the cache is in use.
const HEAVY: usize = 16 << 10;
/// The question goes along with a frame of at least so many bytes.
const LONG_FRAME: usize = 200;

/// The back end for the uniTFTs.
pub struct ObjectBackend {
    options: Options,
    lowering: Lowering,
    shadow: Shadow,
    /// What the last frame affected.
    last: Option<Journal>,
    /// What the next frame must repair first.
    doubted: Option<Journal>,
    /// Items to compare again although they have not changed, or whether that goes for all.
    stale: Vec<ItemId>,
    is_all_stale: bool,
    /// The next item to heal, while a round is under way.
    healing: Option<usize>,
    out_of_ids: bool,
    /// The length above which new pictures go as tiles.
    longest_command: Option<usize>,
    /// What the objects weighed when the panel was asked for its free memory.
    weight_at_query: Option<usize>,
}

impl ObjectBackend {
    /// A back end that knows nothing of its panel yet.
    pub fn new(options: Options) -> Self {
        let capabilities = Capabilities::of(&options);
        let mut backend = Self {
            lowering: Lowering::new(options.metrics.clone(), capabilities),
            shadow: Shadow::new(options.metrics.clone(), capabilities),
            options,
            last: None,
            doubted: None,
            stale: Vec::new(),
            is_all_stale: false,
            healing: None,
            out_of_ids: false,
            longest_command: None,
            weight_at_query: None,
        };
        backend.reset();
        backend
    }

    /// Lets the cache take about so many bytes of the panel's memory at most.
    pub fn with_cache_budget(mut self, bytes: usize) -> Self {
        self.shadow.cache.budget = bytes;
        self
    }

    fn mode(&self, binds: bool) -> PatchMode {
        let edits = self.options.strategy.effective() == Strategy::Diff;
        PatchMode {
            edits,
            binds: binds && edits,
            exact_layers: false,
        }
    }

    /// Patches the items in `scope`, or all.
    fn patch(&mut self, list: &DisplayList, scope: Option<&[ItemId]>, mode: PatchMode) {
        let shadow = &mut self.shadow;
        shadow.screen = list.screen();
        shadow.set_background(list.background());
        let mut wanted = match scope {
            Some(items) => self.lowering.some(list, items),
            None => self.lowering.all(list),
        };
        if linked(Feature::StoredPictures) && self.options.store_pictures {
            shadow.await_files(&mut wanted);
        }
        // Healing and the other strategies take down what they send again, so it cannot wait.
        let allowance = match self.longest_command {
            _ if !mode.edits || mode.exact_layers => usize::MAX,
            // Firmware's own tiles are long, and take its RAM until they are sent.
            None if !linked(Feature::Desktop) => 1,
            _ => TILES_A_FRAME,
        };
        if draws(Feature::Pictures) {
            self.is_all_stale |= shadow.tile(&mut wanted, self.longest_command, allowance);
        }
        match shadow.patch(list, scope, wanted, mode) {
            Err(Obstacle::NeedsWholePage) => self.patch(list, None, mode),
            result => self.out_of_ids = result.is_err(),
        }
    }

    /// Clears the screen and draws `list`, in the finest colour depth whose styles fit.
    fn redraw(&mut self, list: &DisplayList, depth: ColorDepth) {
        self.lowering.depth = depth;
        self.shadow.clear();
        self.shadow.page.id = list.page();
        self.patch(list, None, self.mode(true));
    }

    /// Replaces the frame with a redraw if that is `asked` for, or if the styles call for another
    /// colour depth. `restyled` says whether the frame could have changed which depth fits.
    fn redraw_if_needed(&mut self, list: &DisplayList, asked: bool, restyled: bool) {
        let current = self.lowering.depth;
        let overflowed = self.shadow.styles.overflowed;
        let depth = if overflowed || restyled && current != ColorDepth::EXACT {
            self.finest_depth(list)
        } else {
            current
        };
        if asked || depth != current || overflowed && depth != ColorDepth::COARSEST {
            let Journal {
                settings,
                background,
                styles,
                files,
                ..
            } = core::mem::take(&mut self.shadow.frame).journal;
            self.shadow.styles.doubt(&styles);
            self.shadow.files.revert(&files);
            if settings {
                self.shadow.set_up(Some(self.options.quarter_turns));
            } else if background {
                self.shadow.lift_protection();
            }
            self.redraw(list, depth);
        }
    }

    fn finest_depth(&mut self, list: &DisplayList) -> ColorDepth {
        let current = self.lowering.depth;
        let finest = ColorDepth::all().find(|&depth| {
            self.lowering.depth = depth;
            let (mut styles, mut unsent) = (StyleTables::default(), FrameBuilder::default());
            self.lowering.all(list).iter().all(|wanted| {
                styles.claim(&wanted.part.look.style, &self.options.metrics, &mut unsent);
                !styles.overflowed
            })
        });
        self.lowering.depth = current;
        finest.unwrap_or(ColorDepth::COARSEST)
    }

    /// Brings the panel from whatever `doubted` leaves known to `list`.
    fn catch_up(&mut self, list: &DisplayList, changes: &Changes, doubted: Option<Journal>) {
        let mut items = core::mem::take(&mut self.stale);
        let is_all_stale = core::mem::take(&mut self.is_all_stale);
        let repairing = doubted.is_some();
        if let Some(journal) = doubted {
            if journal.settings {
                let turns = journal.cleared.then_some(self.options.quarter_turns);
                self.shadow.set_up(turns);
            }
            if journal.background {
                self.shadow.lift_protection();
            }
            if journal.cleared {
                return self.redraw(list, self.lowering.depth);
            }
            self.shadow.repair(journal);
        }
        let is_new_page = core::mem::replace(&mut self.shadow.page.id, list.page()) != list.page();
        let mode = self.mode(repairing || is_new_page);
        if repairing || is_new_page || changes.structure || is_all_stale || self.out_of_ids {
            self.patch(list, None, mode);
        } else {
            changes.items.iter().for_each(|&id| items.push(id));
            self.lowering.add_dependants(list, &mut items);
            if items.len() > 1 {
                sort_for_reading(list, &mut items);
            }
            self.patch(list, Some(&items), mode);
        }
    }

    /// The open questions may not have arrived.
    fn doubt_questions(&mut self) {
        self.shadow.touches.doubt();
        (self.weight_at_query).take_if(|_| self.shadow.cache.capacity.is_none());
    }

    /// Has the items whose gestures ended compared again, as they were spared changes meanwhile.
    fn note_releases(&mut self, touches: &[Touch]) {
        for touch in touches {
            if matches!(touch.kind, TouchKind::Release) && !self.stale.contains(&touch.item) {
                self.stale.push(touch.item);
            }
        }
    }

    /// Hands over the frame, with the display held back if that is asked for or it spans packets.
    fn finish(&mut self, hold: bool) -> Vec<Encoded> {
        let FrameBuilder {
            mut commands,
            mut journal,
            ..
        } = core::mem::take(&mut self.shadow.frame);
        let bytes: usize = commands.iter().map(|command| command.bytes.len()).sum();
        if hold && bytes > 0 || bytes > longest_payload(self.options.metrics.model().max_payload) {
            commands.insert(0, system::hold_display(true));
            journal.settings = true;
        }
        if journal.settings {
            commands.push(system::hold_display(false));
        }
        if !commands.is_empty() {
            self.shadow.touches.end_frame(&mut commands);
        }
        let Shadow { cache, objects, .. } = &self.shadow;
        let is_due =
            self.weight_at_query.is_none() && (objects.weight >= HEAVY || !cache.is_empty());
        if is_due && bytes >= LONG_FRAME && self.options.strategy.effective() == Strategy::Diff {
            self.weight_at_query = Some(objects.weight);
            Query::Memory.ask(&mut commands);
        }
        self.shadow.touches.ask(&mut commands);
        if self.shadow.files.has_question() {
            self.shadow.files.ask(&mut commands);
        }
        if !commands.is_empty() {
            self.last = Some(journal);
        }
        commands
    }
}

impl Backend for ObjectBackend {
    fn update(&mut self, list: &DisplayList, changes: &Changes) -> Vec<Encoded> {
        if changes.is_empty() && !self.is_dirty() {
            return Vec::new();
        }
        let (doubted, activity) = (self.doubted.take(), self.shadow.styles.activity());
        self.catch_up(list, changes, doubted);
        let frame = &self.shadow.frame;
        let full = self.options.strategy.effective() == Strategy::Full
            && !(changes.is_empty() || frame.commands.is_empty() || frame.journal.cleared);
        self.redraw_if_needed(
            list,
            full,
            changes.structure || activity != self.shadow.styles.activity(),
        );
        self.finish(false)
    }

    fn is_dirty(&self) -> bool {
        let asking = self.shadow.touches.has_question() || self.shadow.files.has_question();
        asking || self.doubted.is_some() || self.is_all_stale || !self.stale.is_empty()
    }

    fn doubt(&mut self) {
        if let Some(journal) = self.last.take() {
            self.shadow.styles.doubt(&journal.styles);
            self.shadow.files.doubt(&journal.files);
            self.doubt_questions();
            self.doubted = Some(journal);
            if self.healing == Some(0) {
                self.healing = None;
            }
        }
    }

    fn reset(&mut self) {
        self.shadow.styles.doubt_all();
        self.shadow.files = StoredFiles::new(self.shadow.capabilities.forms);
        self.doubt_questions();
        (self.last, self.healing) = (None, None);
        self.doubted = Some(Journal {
            cleared: true,
            settings: true,
            ..Journal::default()
        });
    }

    fn heal(&mut self, list: &DisplayList) -> Option<Vec<Encoded>> {
        if self.doubted.is_some() {
            return Some(self.update(list, &Changes::everything()));
        }
        self.healing = match self.healing {
            None => {
                self.shadow.set_up(None);
                self.shadow.sweep();
                Some(0)
            }
            Some(first) => {
                let is_noisy = self.longest_command.is_some();
                (first < list.order().len())
                    .then(|| self.shadow.discard_slice(list, first, is_noisy))
            }
        };
        self.healing?;
        // Slice by slice from the bottom, each object lands on its right layer whatever lies above.
        self.patch(
            list,
            None,
            PatchMode {
                exact_layers: true,
                ..self.mode(true)
            },
        );
        self.redraw_if_needed(list, false, false);
        // The display may be renewed between any two commands, and a sound object must not blink.
        Some(self.finish(true))
    }

    fn touches(&mut self, reply: &Reply) -> Vec<Touch> {
        if linked(Feature::StoredPictures)
            && let Reply::File { name, .. } = reply
        {
            self.is_all_stale |= self.shadow.files.answer(name);
        }
        if let (Some(QueryResult::Memory(free)), Some(weight)) =
            (QueryResult::of(reply), self.weight_at_query)
        {
            self.shadow.cache.capacity = Some(weight.saturating_add(free));
        }
        let (capabilities, screen) = (&self.shadow.capabilities, self.shadow.screen);
        let pixel =
            |at: Point| capabilities.touched(Point::new(at.x, screen.height - 1 - at.y), screen);
        let touches = self.shadow.touches.read(reply, pixel);
        self.note_releases(&touches);
        if let Reply::Instrument { object, .. } = *reply
            && let Some(object) = self.shadow.objects.get_mut(object)
        {
            object.unknown.value |= object.part.look.body.is_instrument() && object.armed;
        }
        if let Reply::Button { object, .. } = *reply
            && let Some(object) = self.shadow.objects.get_mut(object)
        {
            object.unknown.value |= object.part.look.body.is_switch() && !touches.is_empty();
        }
        touches
    }

    fn tick(&mut self, now: Duration) -> Vec<Touch> {
        let touches = self
            .shadow
            .touches
            .tick(now, self.shadow.capabilities.release_timeout);
        self.note_releases(&touches);
        touches
    }

    fn limit_commands(&mut self, longest: Option<usize>) {
        self.longest_command = longest;
    }

    fn shortage(&self) -> Option<Shortage> {
        let coarse = self.lowering.depth != ColorDepth::EXACT;
        self.out_of_ids
            .then_some(Shortage::Objects)
            .or(coarse.then_some(Shortage::Styles))
    }
}

/// Sorts items from the top left, and drops repeats. Rows that may have shifted are compared in
/// the order in which they are read.
fn sort_for_reading(list: &DisplayList, items: &mut Vec<ItemId>) {
    let key = |&id: &ItemId| {
        (
            list.get(id)
                .map_or((0, 0), |item| (item.rect.y, item.rect.x)),
            id,
        )
    };
    let mut keys: Vec<_> = items.iter().map(key).collect();
    keys.stable_sort();
    items
        .iter_mut()
        .zip(&keys)
        .for_each(|(item, key)| *item = key.1);
    items.dedup();
}
