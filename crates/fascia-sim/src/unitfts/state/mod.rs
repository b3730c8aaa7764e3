//! All that a panel remembers.
//!
//! The commands change these tables, and `render` draws the picture from them.

mod animation;
mod backlight;
mod figure;
mod flash;
mod geometry;
mod object;
mod objects;
mod styles;
mod terminal;

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

use fascia_panel::Model;
use tiny_skia::Pixmap;

pub use animation::{ActionRun, Animation, AnimationAction, Course, Curve, Glide, Pose, Track};
pub use backlight::Backlight;
pub use figure::{Contour, Figure, Hollow, arc, rounded_box, sweep};
pub use flash::{CAPACITY, Flash, FlashEntry};
pub use geometry::{Bounds, Spot, apply};
pub use object::*;
pub use objects::{Id, MAX_ID, MEMORY, Objects, SCREEN};
pub use styles::*;
pub use terminal::Terminal;

use super::refusal::Result;
use super::syntax::calculation::REGISTERS;
use super::syntax::{RegisterValue, Text};
use super::{Restyle, UniTftsQuirks};
use crate::Screenshot;

/// A uniTFTs from one start to the next.
pub struct PanelState {
    pub model: &'static Model,
    pub quirks: crate::Quirks,
    pub flash: Flash,
    pub styles: Arc<Styles>,
    pub objects: Objects,
    pub registers: [RegisterValue; REGISTERS],
    pub strings: Vec<Text>,
    pub terminal: Terminal,
    pub backlight: Backlight,
    pub background_color: u32,
    /// The background, once something has been drawn on it.
    pub background: Option<Pixmap>,
    pub rotation: u16,
    /// What stays on the display while updates are held back.
    pub held: Option<Screenshot>,
    pub refresh_period: Duration,
    /// The objects that may have a calculation, and those that may be moving.
    pub calculating: BTreeSet<Id>,
    pub moving: BTreeSet<Id>,
    pub curves: [Curve; 10],
    /// Between `#ADC1` and `#ADC0`, the animations that wait to start.
    pub waiting_animations: Option<BTreeSet<Id>>,
    /// The object under the finger, the last one pressed, and where the finger was last.
    pub grabbed: Option<Id>,
    pub last_pressed: Id,
    pub finger: Spot,
    pub finger_is_down: bool,
    pub error: Option<String>,
    /// The time up to which animations have run.
    pub now: Duration,
    pub started: Duration,
    /// When `timer()` was set, and to what.
    pub timer: (Duration, i32),
    pub random: fastrand::Rng,
    /// How deep macros are nested, and how many commands they have run for one from the host.
    pub macro_depth: usize,
    pub macro_commands: usize,
}

impl PanelState {
    pub fn new(model: &'static Model, quirks: crate::Quirks, flash: Flash, now: Duration) -> Self {
        let objects = Objects::new(&quirks.unitfts);
        let mut backlight = Backlight::default();
        backlight.target = flash.saved_backlight.unwrap_or(backlight.target);
        Self {
            model,
            quirks,
            flash,
            styles: Arc::default(),
            objects,
            registers: [RegisterValue::Integer(0); REGISTERS],
            strings: vec![Text::new(); REGISTERS],
            terminal: Terminal::new(model.width.into(), model.height.into()),
            backlight,
            background_color: 0,
            background: None,
            rotation: 0,
            held: None,
            refresh_period: Duration::from_millis(30),
            calculating: BTreeSet::new(),
            moving: BTreeSet::new(),
            curves: [Curve::LINEAR; 10],
            waiting_animations: None,
            grabbed: None,
            last_pressed: 0,
            finger: (0, 0),
            finger_is_down: false,
            error: None,
            now,
            started: now,
            timer: (now, 0),
            random: fastrand::Rng::with_seed(1),
            macro_depth: 0,
            macro_commands: 0,
        }
    }

    pub fn quirks(&self) -> &UniTftsQuirks {
        &self.quirks.unitfts
    }

    /// The screen's width and height, as it is turned.
    pub fn size(&self) -> (i32, i32) {
        let (width, height) = (self.model.width.into(), self.model.height.into());
        match self.rotation {
            90 | 270 => (height, width),
            _ => (width, height),
        }
    }

    /// Wipes the background, and spreads the terminal over the screen.
    pub fn reset_screen(&mut self) {
        let (width, height) = self.size();
        self.terminal.resize(Bounds::of_size(width, height));
        self.background = None;
    }

    /// The styles that an object is drawn with.
    pub fn styles_of<'a>(&'a self, object: &'a Object) -> &'a Styles {
        object.styles.as_ref().unwrap_or(&self.styles)
    }

    /// The styles for an object to keep, if it does not follow their changes.
    pub fn styles_to_keep(&self) -> Option<Arc<Styles>> {
        (self.quirks().restyle != Restyle::AtOnce).then(|| self.styles.clone())
    }

    /// An object, for a command to change.
    pub fn edit(&mut self, id: Id) -> Result<&mut Object> {
        let restyles = self.quirks().restyle == Restyle::OnChange;
        let object = self.objects.get_mut(id)?;
        if restyles {
            object.styles = Some(self.styles.clone());
        }
        Ok(object)
    }
}
