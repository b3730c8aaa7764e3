//! The scene as its user sees it.
//!
//! This file has the scene's fields, its setters and getters, and `update`. An update runs the timers and
//! then `settle`, which repeats the stages of `graph` until nothing is stale. Touches and keys come in
//! through `interaction`, and questions about what shows through `inspect`.

#[cfg(feature = "std")]
mod reload;

use alloc::collections::BTreeMap;
use core::time::Duration;
use fascia_portable::Arc;
use fascia_portable::prelude::*;

use fascia_display::DisplayList;
use fascia_doc::{Diagnostic, Diagnostics, Document, Look, StatePath, Value, ValueError};
use fascia_portable::{Feature, VecMap, linked};

use crate::animation::{FrameClock, NodeAnimation};
use crate::graph::{Graph, RowSource};
use crate::graphics::Assets;
use crate::identity::Numbering;
use crate::interaction::{Focus, TouchState, Triggers};
use crate::problems::Problems;
use crate::state::{Environment, StateStore, Topic};
use crate::widgets::Registry;
use crate::{SceneEvent, Target};

/// The time between the frames that the host makes. A slow link shows fewer of them.
const FRAME: Duration = Duration::from_millis(33);
/// Until the clock is set, it runs from noon on 1 January 2026.
const FIRST_TIME: i64 = 1_767_268_800;
/// How many screens `back` remembers.
const HISTORY: usize = 64;

/// A document brought to life on one panel.
///
/// Changes are cheap and show at the next [`update`](Self::update). Times are those of any one
/// clock that starts near zero when the scene is made.
// Its large parts are boxed, as firmware has several copies of it on the stack while it is made.
pub struct Scene {
    pub(crate) environment: Box<Environment>,
    pub(crate) numbering: Numbering,
    pub(crate) graph: Box<Graph>,
    pub(crate) assets: Assets,
    pub(crate) registry: Registry,
    pub(crate) sources: Vec<RowSource>,
    pub(crate) list: DisplayList,
    pub(crate) clock: FrameClock,
    pub(crate) touches: Box<TouchState>,
    pub(crate) focus: Box<Focus>,
    pub(crate) triggers: Triggers,
    /// The first row of each list and the tab of each unbound `Tabs`, by identity.
    pub(crate) pages: VecMap<u64, usize>,
    /// What `check` shows whatever the state says: a tab, a dialog, the other branch of an `If`.
    pub(crate) forced: VecMap<u64, usize>,
    pub(crate) events: Vec<SceneEvent>,
    pub(crate) problems: Problems,
    pub(crate) screen_changed: bool,
    /// Whether new objects play their entrances, which they do not in a reload.
    pub(crate) entrances: bool,
    /// What the local clock showed at the scene's time zero, in milliseconds since 1970.
    time_at_zero: i64,
    /// The screens before this one, by their indices in the document.
    history: Vec<usize>,
    chosen_theme: Option<String>,
    chosen_language: Option<String>,
}

impl Scene {
    /// Shows the start screen as at time zero. It fails if a picture or font cannot be decoded, or
    /// if the screen has too many nodes.
    pub fn new(document: Arc<Document>, target: Target) -> Result<Self, Diagnostics> {
        let mut scene = Self::empty(&document, target);
        scene.load_assets(&document)?;
        scene.restart(true);
        match scene.graph.node_limit_error.take() {
            Some(error) if linked(Feature::Desktop) => Err((*error).into()),
            _ => Ok(scene),
        }
    }

    #[inline(never)]
    fn empty(document: &Arc<Document>, target: Target) -> Self {
        Self {
            list: DisplayList::new(target.width, target.height),
            clock: FrameClock {
                now: Duration::ZERO,
                mode: target.motion,
                serial: 0,
            },
            environment: Box::new(Environment {
                document: document.clone(),
                metrics: Arc::new(target.metrics.clone()),
                panel: linked(Feature::Desktop).then(|| target.describe()),
                target,
                state: StateStore::new(document.clone()),
                screen: document.start().into(),
                theme: document.theme().into(),
                language: document.language().into(),
                look: Look::default(),
                now: FIRST_TIME,
                utc_offset: 0,
            }),
            numbering: Numbering::new(document),
            graph: Box::default(),
            registry: Registry::default(),
            sources: Vec::new(),
            assets: Assets::default(),
            touches: Box::default(),
            focus: Box::default(),
            triggers: Triggers::default(),
            time_at_zero: FIRST_TIME * 1000,
            pages: VecMap::default(),
            forced: VecMap::default(),
            events: Vec::new(),
            problems: Problems::default(),
            screen_changed: false,
            entrances: true,
            history: Vec::new(),
            chosen_theme: None,
            chosen_language: None,
        }
    }

    /// Lays the scene out for another panel or rotation.
    pub fn retarget(&mut self, target: Target) {
        self.cancel_touch();
        if self.list.screen() != target.screen() {
            self.list = DisplayList::new(target.width, target.height);
        }
        self.clock.mode = target.motion;
        self.environment.metrics = Arc::new(target.metrics.clone());
        self.environment.panel = linked(Feature::Desktop).then(|| target.describe());
        self.environment.target = target;
        self.restart(false);
    }

    /// Forgets all that is not in the state: pages, popups, the focus, the screens before, and
    /// the time that timers have run. It is then as a new scene that is given this state.
    pub fn start_over(&mut self) {
        self.cancel_touch();
        self.pages.clear();
        self.history.clear();
        (self.touches, self.focus, self.triggers) = Default::default();
        self.triggers.start_round(self.clock.now);
        self.restart(false);
    }

    /// The date and time, as the layout's `now` has it.
    pub fn time(&self) -> i64 {
        self.environment.now
    }

    /// Runs the timers that are due, and brings the display list up to date, at a cost that
    /// follows what changed.
    pub fn update(&mut self, now: Duration) {
        self.clock.now = self.clock.now.max(now);
        self.clock.serial += 1;
        self.update_clock(self.clock.now);
        self.triggers.start_round(self.clock.now);
        self.run_touch_timers();
        self.settle();
        if linked(Feature::Keys) {
            self.repeat_key();
        }
        if linked(Feature::Triggers) {
            self.run_triggers();
        }
    }

    /// Brings the display list up to date with the state, and lets no time pass.
    pub(crate) fn settle(&mut self) {
        loop {
            if core::mem::take(&mut self.screen_changed) {
                self.lift_finger();
                *self.touches = TouchState::default();
                if self.environment.document.themes_read("screen") {
                    self.environment.refresh_look();
                }
                self.clear_screen();
                self.rebuild();
            }
            self.resolve();
            if self.screen_changed {
                continue;
            }
            self.triggers.drop_orphans(&self.graph);
            self.compose();
            self.drop_lost_finger();
            if linked(Feature::Keys) {
                self.keep_focus();
            }
            if !self.screen_changed && !self.graph.is_stale() {
                return;
            }
        }
    }

    /// When `update` next has work, if nothing else happens before then.
    pub fn next_deadline(&self) -> Option<Duration> {
        let shows_time = self.graph.is_watched(Topic::named("now"));
        let tick = shows_time.then(|| {
            let past = (self.wall_time(self.clock.now).rem_euclid(1000)) as u64;
            Duration::from_millis(whole_milliseconds(self.clock.now).saturating_add(1000 - past))
        });
        earliest(&[
            self.motion_deadline(),
            self.next_trigger().map(|(due, _)| due),
            tick,
            self.touches.next_repeat(),
            self.focus.next_repeat(),
        ])
    }

    /// The same without timers, the clock and repeating keys: while this is `None`, nothing moves.
    pub fn motion_deadline(&self) -> Option<Duration> {
        let (graph, now) = (&self.graph, self.clock.now);
        if self.screen_changed || graph.is_stale() {
            return Some(now);
        }
        let mut first = self.touches.deadline();
        let mut note = |animation: &NodeAnimation| {
            let frame = animation
                .needs_frames(self.clock)
                .then(|| now.saturating_add(FRAME));
            first = earliest(&[first, animation.next_end(), frame]);
        };
        if linked(Feature::Motion) {
            (graph
                .running
                .keys()
                .filter_map(|key| graph.objects[key].animation()))
            .for_each(&mut note);
        }
        if linked(Feature::Effects) {
            graph.ghosts.iter().for_each(|ghost| note(&ghost.animation));
        }
        first
    }

    /// Says what the local clock shows at `now`, in milliseconds since 1970, and by how many
    /// seconds it is ahead of UTC. It runs on from there.
    pub fn set_time(&mut self, milliseconds: i64, utc_offset: i32, now: Duration) {
        self.time_at_zero = milliseconds.saturating_sub(whole_milliseconds(now) as i64);
        if core::mem::replace(&mut self.environment.utc_offset, utc_offset) != utc_offset {
            self.graph.announce(Topic::named("utc_offset"));
        }
        self.update_clock(now);
    }

    /// Sets the value at a path such as `temp` or `zones[0].on`.
    pub fn set(&mut self, path: &str, value: Value) -> Result<(), ValueError> {
        let path = StatePath::parse(path)?;
        let value = self.environment.state.typed(&path, value);
        self.write(&path, value)
    }

    /// Sets all of these, or on an error none.
    pub fn set_all<P: AsRef<str>>(
        &mut self,
        values: impl IntoIterator<Item = (P, Value)>,
    ) -> Result<(), ValueError> {
        let changes = values.into_iter().map(|(path, value)| {
            let path = StatePath::parse(path.as_ref())?;
            let value = self.environment.state.typed(&path, value);
            Ok((path, value))
        });
        self.write_all(&changes.collect::<Result<Vec<_>, ValueError>>()?)
    }

    /// The value at a path.
    pub fn get(&self, path: &str) -> Result<&Value, ValueError> {
        self.environment.state.get(&StatePath::parse(path)?)
    }

    /// Every state name with its value.
    pub fn state(&self) -> &BTreeMap<String, Value> {
        self.environment.state.values()
    }

    /// Shows another screen, and remembers this one for [`back`](Self::back).
    pub fn go(&mut self, screen: &str) -> Result<(), ValueError> {
        self.environment.document.screen(screen)?;
        if screen != self.environment.screen {
            if self.history.len() == HISTORY {
                self.history.remove(0);
            }
            if let Some(index) = self.screen_index(self.screen()) {
                self.history.push(index);
            }
            self.environment.screen = screen.into();
            self.screen_changed = true;
            self.focus.is_returning = false;
        }
        Ok(())
    }

    /// Returns to the screen before, and tells whether there was one.
    pub fn back(&mut self) -> bool {
        let document = &self.environment.document;
        let Some((screen, _)) = self
            .history
            .pop()
            .and_then(|index| document.screens().nth(index))
        else {
            return false;
        };
        self.environment.screen = screen.into();
        self.screen_changed = true;
        self.focus.is_returning = true;
        true
    }

    /// The name of the screen that shows.
    pub fn screen(&self) -> &str {
        &self.environment.screen
    }

    /// Changes to a built-in theme or one that the document names.
    pub fn set_theme(&mut self, theme: &str) -> Result<(), ValueError> {
        let document = &self.environment.document;
        if !document.themes().any(|known| known == theme) {
            return Err(ValueError::unknown("theme", theme, document.themes()));
        }
        self.chosen_theme = Some(theme.into());
        self.environment.theme = theme.into();
        self.restyle();
        Ok(())
    }

    /// The name of the theme.
    pub fn theme(&self) -> &str {
        &self.environment.theme
    }

    /// Changes to one of the document's languages.
    pub fn set_language(&mut self, language: &str) -> Result<(), ValueError> {
        let document = &self.environment.document;
        if !document.languages().any(|known| known == language) {
            return Err(ValueError::unknown(
                "language",
                language,
                document.languages(),
            ));
        }
        self.chosen_language = Some(language.into());
        self.environment.language = language.into();
        self.restyle();
        Ok(())
    }

    /// The name of the language.
    pub fn language(&self) -> &str {
        &self.environment.language
    }

    /// The document that it shows.
    pub fn document(&self) -> &Arc<Document> {
        &self.environment.document
    }

    /// The panel that it is laid out for.
    pub fn target(&self) -> &Target {
        &self.environment.target
    }

    /// What the screen shows, as of the last update.
    pub fn list(&self) -> &DisplayList {
        &self.list
    }

    /// The same, for a driver to take the changes from.
    pub fn list_mut(&mut self) -> &mut DisplayList {
        &mut self.list
    }

    /// What touches have brought about since the last call, in order.
    pub fn take_events(&mut self) -> Vec<SceneEvent> {
        core::mem::take(&mut self.events)
    }

    /// What has gone wrong since the last call, such as a value of the wrong type. Each place in
    /// the document reports once.
    pub fn take_diagnostics(&mut self) -> Vec<Diagnostic> {
        let mut found = self.problems.take();
        found
            .iter_mut()
            .for_each(|found| self.redact(&mut found.message));
        found
    }

    pub(crate) fn write(&mut self, path: &StatePath, value: Value) -> Result<(), ValueError> {
        (self.environment.state).set(path, value, &mut |topic| self.graph.announce(topic))
    }

    fn write_all(&mut self, changes: &[(StatePath, Value)]) -> Result<(), ValueError> {
        (self.environment.state).set_all(changes, &mut |topic| self.graph.announce(topic))
    }

    fn wall_time(&self, now: Duration) -> i64 {
        self.time_at_zero
            .saturating_add(whole_milliseconds(now) as i64)
    }

    fn update_clock(&mut self, now: Duration) {
        let second = self.wall_time(now).div_euclid(1000);
        if core::mem::replace(&mut self.environment.now, second) != second {
            self.graph.announce(Topic::named("now"));
        }
    }

    /// Decodes a document's pictures and fonts, and starts its list of problems.
    fn load_assets(&mut self, document: &Document) -> Result<(), Diagnostics> {
        self.assets = Assets::load(document, &self.assets)?;
        self.problems = Problems::default();
        #[cfg(feature = "std")]
        for warning in self.assets.warnings(document) {
            self.problems.add(warning);
        }
        Ok(())
    }

    pub(crate) fn screen_index(&self, screen: &str) -> Option<usize> {
        self.document()
            .screens()
            .position(|(name, _)| name == screen)
    }

    fn restart(&mut self, entrances: bool) {
        self.environment.refresh_look();
        self.entrances = entrances;
        self.rebuild();
        self.clock.serial += 1;
        self.settle();
        self.entrances = true;
    }

    fn restyle(&mut self) {
        self.environment.refresh_look();
        self.graph.invalidate_all();
        self.graph.is_order_dirty = true;
    }
}

/// The first of these times.
pub(crate) fn earliest(times: &[Option<Duration>]) -> Option<Duration> {
    times.iter().flatten().min().copied()
}

/// As `as_millis`, without its 128 bits.
fn whole_milliseconds(time: Duration) -> u64 {
    (time.as_secs().saturating_mul(1000)).saturating_add(time.subsec_millis().into())
}

impl core::fmt::Debug for Scene {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        (f.debug_struct("Scene")
            .field("screen", &self.screen())
            .field("state", &self.masked_state()))
        .finish_non_exhaustive()
    }
}
