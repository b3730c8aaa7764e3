//! The back end for the panels that keep only pixels: the eDIPs, PLUGs, eLABEL20 and KIT320F.
//!
//! It keeps no frame buffer. A frame goes through these stages:
//!
//! 1. `lower` reduces each changed item to a `sprite`, given the `backdrop` beneath it. A sprite is
//!    regions of known pixels, and stamps: glyphs and lines, whose pixels only the panel knows.
//! 2. `compositor` holds the sprites, and those of the last frame, and reports the damage.
//! 3. `plan` compares the two pictures where they are damaged, one `tile` at a time, and writes
//!    commands for the difference with a `painter`.
//! 4. `widgets` adds the panel's own bars and keys, and `strategy` takes the cheapest plan.
//!
//! `touch_tracker` and `hit_test` turn the panel's replies into touches. `capabilities`, `inks`,
//! `palette` and `rotation` hold what differs between the models.

mod alpha;
mod backdrop;
mod capabilities;
mod compositor;
mod digest;
mod grid;
mod hit_test;
mod inks;
mod lower;
mod painter;
mod palette;
mod plan;
mod region;
mod rotation;
mod sprite;
mod strategy;
mod tile;
mod touch_tracker;
mod widgets;

use core::ops::Range;

use fascia_display::{Changes, DisplayList, Item, ItemId, PageId, Rect, Touch};
use fascia_panel::Assumption;
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};
use fascia_wire::esc::Command;
use fascia_wire::{Encoded, Reply};

use crate::{Backend, Options, Strategy};
use capabilities::EscCapabilities;
use compositor::{Compositor, Damage, Shown, TouchLock};
use hit_test::HitTestHistory;
use inks::Inks;
use lower::SpriteTarget;
use painter::DrawingState;
use rotation::Rotation;
use strategy::{FramePlan, FrameStart};
use touch_tracker::TouchTracker;
use widgets::Widgets;

/// The rows that one slice of healing repaints.
const HEALED_ROWS: i32 = 16;

/// How the name of the project in a panel as shipped begins. That one is taken to have no macros.
const SHIPPED_PROJECT: &[u8] = b"init / delivery";

/// The most bytes that healing keeps in one packet. A noisy line would seldom carry more.
const LONGEST_JOINED: usize = 160;

/// Draws on an eDIP, PLUG, eLABEL20 or KIT320F.
#[derive(Debug)]
pub struct ImmediateBackend {
    strategy: Strategy,
    /// The bytes by which patches were shorter than the plainer ways, less what they risked.
    savings: usize,
    compositor: Compositor,
    touch: TouchTracker,
    hit_test: HitTestHistory,

    // The shadow of the panel.
    is_set_up: bool,
    page: PageId,
    shown: Shown,
    settings: DrawingState,
    palette: palette::Loaded,
    widgets: Widgets,

    is_in_doubt: bool,
    last_frame: FrameEffects,
    /// The top of the next slice of healing, once a round has begun.
    healing: Option<i32>,
}

/// What a frame may have changed on the panel, besides settings and the widgets' values.
#[derive(Debug, Default)]
struct FrameEffects {
    areas: Vec<Rect>,
    setup: bool,
    palette: bool,
    touch: bool,
}

impl ImmediateBackend {
    /// A back end for a panel of which nothing is known. A rotation that the model cannot do
    /// (see [`Model::can_rotate`](fascia_panel::Model::can_rotate)) is left out.
    pub fn new(options: Options) -> Self {
        let model = options.metrics.model();
        let caps = EscCapabilities::of(model, options.metrics.profile());
        let rotation = Rotation::new(caps, options.quarter_turns);
        let screen = rotation.screen();
        Self {
            strategy: options.strategy,
            savings: 0,
            compositor: Compositor::new(SpriteTarget {
                caps,
                metrics: options.metrics,
                rotation,
                screen,
                inks: Inks::fixed(model.colors),
            }),
            touch: TouchTracker::default(),
            hit_test: HitTestHistory::default(),
            is_set_up: false,
            page: PageId::default(),
            shown: Shown::default(),
            settings: DrawingState::default(),
            palette: palette::Loaded::default(),
            widgets: Widgets::default(),
            is_in_doubt: false,
            last_frame: FrameEffects::default(),
            healing: None,
        }
    }

    fn caps(&self) -> EscCapabilities {
        self.compositor.target.caps
    }

    fn screen(&self) -> Rect {
        self.compositor.target.screen
    }

    fn forget(&mut self, area: Rect) {
        self.shown.forget(area.intersection(self.screen()));
    }

    /// Forgets all of the shadow but the pixels and the touch areas.
    fn forget_settings(&mut self) {
        self.settings = DrawingState::default();
        self.palette = palette::Loaded::default();
    }

    /// Forgets the pixels whose palette entry is about to change.
    fn forget_recolored(&mut self) {
        if self.palette.outdates_settings(&self.compositor.target.inks) {
            self.settings = DrawingState::default();
        }
        let lacking = self.palette.recolored(&self.compositor.target.inks);
        self.shown.stale_pens |= lacking.fold(0, |pens, tone| pens | 1 << tone.pen);
    }

    /// The windows around all that differs, given where the wanted picture changed.
    fn windows(&mut self, changed: &[Rect]) -> Vec<Rect> {
        for offer in self.compositor.natives() {
            if !self.widgets.has(offer) {
                self.shown.forget(offer.stamp.bounds);
            }
        }
        let recolored = (self.shown.stale_pens != 0).then(|| self.screen());
        let areas = changed.iter().copied().chain(recolored);
        let areas = &mut areas.chain(self.shown.edited_areas());
        plan::windows(&self.compositor, &self.shown, areas)
    }

    fn start(&self) -> FrameStart<'_> {
        FrameStart {
            compositor: &self.compositor,
            shown: &self.shown,
            settings: &self.settings,
            widgets: &self.widgets,
        }
    }

    /// Moves the shadow on by a frame, and adds its commands to `commands`.
    fn commit(&mut self, mut commands: Vec<Command>, frame: FramePlan) -> Vec<Command> {
        let FramePlan {
            mut painter,
            widgets,
            areas,
            saving,
        } = frame;
        self.savings = self.savings.saturating_add_signed(saving);
        let colors = self.palette.load(&self.compositor.target.inks);
        self.compositor.settle();
        self.shown = Shown::default();
        let effects = FrameEffects {
            areas,
            setup: !self.is_set_up,
            palette: !colors.is_empty(),
            touch: painter.commands.iter().any(changes_touch),
        };
        commands.extend(colors);
        painter::append(&mut commands, &mut painter.commands);
        if !commands.is_empty() {
            self.last_frame = effects;
        }
        (self.settings, self.widgets) = (painter.settings, widgets);
        (self.is_set_up, self.is_in_doubt) = (true, false);
        commands
    }

    /// The cheapest frame that the strategy allows. Without a known picture, it `starts_over`.
    fn choose(&mut self, damage: &Damage, starts_over: bool) -> FramePlan {
        if !self.is_set_up || starts_over {
            return self.start().redraw();
        }
        if !self.caps().trusts(Assumption::PaletteRecolours) {
            self.forget_recolored();
        }
        let windows = self.windows(&damage.areas);
        let is_visible = || {
            !windows.is_empty()
                || self
                    .palette
                    .lacks(&self.compositor.target.inks)
                    .next()
                    .is_some()
                || self.widgets.shows_other_values(&self.compositor)
        };
        match self.strategy.effective() {
            Strategy::Full if is_visible() => {
                self.forget_settings();
                self.start().redraw()
            }
            Strategy::Replace if is_visible() => self.start().replace(&windows, damage),
            _ => self.start().cheapest(windows, damage, self.savings),
        }
    }

    /// The control under the finger while it takes touches, with the code of its key if it has one.
    fn held(&self, list: &DisplayList) -> Option<(ItemId, Option<u8>)> {
        let is_live = |&(item, _): &(ItemId, _)| list.get(item).is_some_and(Item::is_live);
        self.touch.held().filter(is_live)
    }

    /// What a finger on `held` rules out.
    fn touch_lock(&self, held: Option<(ItemId, Option<u8>)>) -> TouchLock {
        match held {
            Some((_, None)) if self.widgets.has_free_area() => TouchLock::FreeArea,
            Some((item, code @ Some(_))) if code == self.widgets.pinned() => TouchLock::Key(item),
            _ => TouchLock::Nothing,
        }
    }

    /// If `after` lacks the key under the finger, keeps that key and leaves the drawing of its
    /// item to the host. Returns whether it did, and the frame has to be planned again.
    fn pin_held_key(&mut self, list: &DisplayList, after: &Widgets, damage: &mut Damage) -> bool {
        let Some((item, Some(code))) = self.held(list) else {
            return false;
        };
        if after.has_key(code) || !self.widgets.has_key(code) {
            return false;
        }
        self.widgets.pin(code);
        let more = self
            .compositor
            .update(list, &Changes::default(), TouchLock::Key(item));
        damage.areas.extend(more.areas);
        true
    }

    /// A key whose code has a touch macro runs that, and reports nothing. A free area has no code.
    /// The macros of the inputs are stopped by a new set-up.
    fn avoid_macros(&mut self) {
        let caps = &mut self.compositor.target.caps;
        if caps.is_one_bit() && !core::mem::replace(&mut caps.has_macros, true) {
            caps.keys = 0;
            self.reset();
        }
    }

    /// Each command gives its memory back as it is encoded. In firmware, fills in a row share a block.
    /// Also returns the range of the result that changes touch areas, if any does.
    fn encode(&self, commands: Vec<Command>) -> (Vec<Encoded>, Option<Range<usize>>) {
        const BLOCK: usize = 31;
        let shares = !linked(Feature::Desktop);
        let mut encoded = Vec::<Encoded>::with_capacity(if shares { 0 } else { commands.len() });
        let (mut was_fill, mut touch) = (false, None);
        for command in commands {
            if changes_touch(&command) {
                touch.get_or_insert(encoded.len()..0).end = encoded.len() + 1;
            }
            use Command::{Clear, Fill, Point, Set};
            let is_fill = shares && matches!(command, Clear(_) | Set(_) | Fill(..) | Point(_));
            let next = command.encode(self.caps().family);
            match encoded.last_mut().filter(|_| is_fill && was_fill) {
                Some(last) if last.bytes.len() + next.bytes.len() <= BLOCK => {
                    last.bytes.reserve_exact(next.bytes.len());
                    last.bytes.extend_from_slice(&next.bytes);
                }
                _ => {
                    painter::reserve_sparingly(&mut encoded, 1);
                    encoded.push(next);
                }
            }
            was_fill = is_fill;
        }
        (encoded, touch)
    }
}

impl Backend for ImmediateBackend {
    fn update(&mut self, list: &DisplayList, changes: &Changes) -> Vec<Encoded> {
        let mut setup = Vec::new();
        let touch_lock = self.touch_lock(self.held(list));
        if !matches!(touch_lock, TouchLock::Key(_))
            && let Some(area) = self.widgets.unpin()
        {
            self.forget(area);
        }
        // Firmware has no room for the sprites of two screens.
        let is_new_page = core::mem::replace(&mut self.page, list.page()) != list.page();
        let starts_over = is_new_page && !linked(Feature::Desktop) && self.compositor.drop_items();
        let mut damage = if self.is_set_up {
            self.compositor.update(list, changes, touch_lock)
        } else {
            // Turning lays the terminal out anew, so it goes before the terminal is switched off.
            setup.extend(self.compositor.target.rotation.command());
            setup.extend(self.caps().setup());
            self.compositor
                .update(list, &Changes::everything(), touch_lock)
        };
        if damage.controls {
            let controls = self.compositor.free_controls();
            self.hit_test.follow(controls, self.widgets.has_free_area());
        }
        let mut frame = self.choose(&damage, starts_over);
        if self.pin_held_key(list, &frame.widgets, &mut damage) {
            frame = self.choose(&damage, starts_over);
        }
        let mut commands = self.commit(setup, frame);
        if let Some(mark) = self.hit_test.take_mark() {
            painter::reserve_sparingly(&mut commands, 1);
            commands.push(mark);
        }
        if self.caps().is_paper() && !commands.is_empty() {
            commands.push(Command::Refresh);
        }
        self.encode(commands).0
    }

    fn is_dirty(&self) -> bool {
        !self.is_set_up
            || self.is_in_doubt
            || self.widgets.is_unsure()
            || self.hit_test.owes_mark()
            || ![TouchLock::Nothing, self.touch_lock(self.touch.held())]
                .contains(&self.compositor.touch_lock())
    }

    fn doubt(&mut self) {
        let effects = core::mem::take(&mut self.last_frame);
        if effects.setup {
            return self.reset();
        }
        self.is_in_doubt = true;
        self.hit_test.doubt();
        self.settings = DrawingState::default();
        self.widgets.forget_values();
        effects.areas.into_iter().for_each(|area| self.forget(area));
        if effects.palette {
            self.forget_settings();
        }
        if effects.touch {
            self.widgets.forget_touch();
        }
    }

    fn reset(&mut self) {
        (self.is_set_up, self.healing) = (false, None);
        self.hit_test.doubt();
        self.forget_settings();
        self.widgets.forget_bars();
        self.widgets.forget_echoes();
        self.widgets.forget_touch();
    }

    fn heal(&mut self, list: &DisplayList) -> Option<Vec<Encoded>> {
        let screen = self.screen();
        let mut setup = Vec::new();
        match self.healing.take() {
            _ if !self.is_set_up => return None,
            Some(top) if top >= screen.bottom() => return None,
            Some(top) => {
                let band = Rect::new(0, top, screen.width, HEALED_ROWS);
                let key = self.touch.held().filter(|(_, code)| code.is_some());
                let held = key.and_then(|(id, _)| self.compositor.live(id));
                if !held.is_some_and(|key| key.rect.intersects(band)) {
                    self.forget(band);
                }
                self.healing = Some(band.bottom());
            }
            // The orientation is left out, as setting it may clear the screen.
            None => {
                setup = self.caps().setup();
                self.forget_settings();
                if !self.touch.is_down() {
                    self.widgets.forget_echoes();
                    self.widgets.forget_touch();
                }
                self.healing = Some(0);
            }
        }
        let mut damage = Damage::default();
        let windows = self.windows(&[]);
        let mut frame = self.start().patch(windows, &[]);
        if self.pin_held_key(list, &frame.widgets, &mut damage) {
            let windows = self.windows(&damage.areas);
            frame = self.start().patch(windows, &[]);
        }
        let mut commands = self.commit(setup, frame);
        // Paper flashes at each refresh, so a round has only one.
        if self.caps().is_paper() && self.healing >= Some(screen.bottom()) {
            commands.push(Command::Refresh);
        }
        // A tap between the removal of a key and its new definition would be lost.
        let (mut encoded, touch) = self.encode(commands);
        if let Some(Range { start, end }) = touch {
            let joined = Encoded::join(&encoded[start..end]);
            if joined.bytes.len() <= LONGEST_JOINED.min(self.caps().longest_command()) {
                encoded[start] = joined;
                encoded.drain(start + 1..end);
            }
        }
        Some(encoded)
    }

    fn touches(&mut self, reply: &Reply) -> Vec<Touch> {
        match reply {
            Reply::Other { code, data } if code == "J" && !data.starts_with(SHIPPED_PROJECT) => {
                self.avoid_macros();
            }
            &Reply::Key { code } => {
                self.hit_test.note_echo(code);
                self.widgets.note_echo(code);
            }
            _ => {}
        }
        (self.touch).read(
            reply,
            &self.compositor,
            &mut self.hit_test,
            &mut self.widgets,
        )
    }
}

fn changes_touch(command: &Command) -> bool {
    use Command::{DefineFreeArea, DefineKey, RemoveTouch};
    matches!(
        command,
        RemoveTouch(_) | DefineKey { .. } | DefineFreeArea(_)
    )
}
