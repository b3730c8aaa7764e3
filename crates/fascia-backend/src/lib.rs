//! Fascia's back ends: from a display list to the cheapest panel commands.
//!
//! A back end holds a shadow of the panel and does no I/O.

#![no_std]

extern crate alloc;

pub mod epg;
mod immediate;
mod object;

use core::time::Duration;

use fascia_display::{Changes, DisplayList, Touch};
use fascia_panel::Metrics;
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};
use fascia_wire::{Encoded, Reply};

pub use immediate::ImmediateBackend;
pub use object::{FAINT, ObjectBackend, TOUCH_REGISTERS};

/// The back end for the model that `options` names.
///
/// Firmware has only the back ends of the families that it links, and must ask for no other.
pub fn new(options: Options) -> Box<dyn Backend> {
    if options.metrics.model().family.takes_esc() || !linked(Feature::UniTfts) {
        Box::new(ImmediateBackend::new(options))
    } else {
        Box::new(ObjectBackend::new(options))
    }
}

/// Turns display lists into the commands of one dialect, and its replies into touches.
pub trait Backend: fascia_portable::MaybeSend {
    /// The commands that take the panel from the shadow to `list`, which the shadow then shows.
    /// `changes` covers everything since the last call. The first frame sets the panel up from
    /// whatever state it is in. Empty if nothing visible changed.
    ///
    /// A command is longer than one packet only where the dialect leaves no choice.
    fn update(&mut self, list: &DisplayList, changes: &Changes) -> Vec<Encoded>;

    /// Whether `update` has work even with no change: after `reset`, `doubt`, or a touch that
    /// changed a native widget.
    fn is_dirty(&self) -> bool;

    /// Only some first commands of the last frame ran: perhaps none, perhaps all. The next
    /// `update` repairs what that frame touched, and is right in every case. This may come again
    /// for the repair itself.
    fn doubt(&mut self);

    /// Nothing is known of the panel. The next `update` is a first frame.
    fn reset(&mut self);

    /// The next small slice of a repaint that mends damage which the link could not see, or
    /// `None` when a whole round is done. It counts as a frame for `doubt`. Call it only when
    /// `update` has nothing to send.
    fn heal(&mut self, list: &DisplayList) -> Option<Vec<Encoded>>;

    /// The touches that a reply stands for.
    fn touches(&mut self, reply: &Reply) -> Vec<Touch>;

    /// Tells the time, before any replies of that moment. Returns the ends of gestures that the
    /// panel has failed to report.
    fn tick(&mut self, _now: Duration) -> Vec<Touch> {
        Vec::new()
    }

    /// Asks for commands of at most `longest` bytes from now on, as the line is noisy. It is a
    /// wish, which changes neither the picture nor what the panel already has. Healing may spare
    /// some things meanwhile.
    fn limit_commands(&mut self, _longest: Option<usize>) {}

    /// What the panel lacks to show the last list exactly, for the user to be told.
    fn shortage(&self) -> Option<Shortage> {
        None
    }
}

/// A limit of the panel that a screen exceeds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Shortage {
    /// Colours are rounded until their styles fit.
    #[error("the screen needs more than 99 of the panel's 100 styles, so its colours are rounded")]
    Styles,
    /// Some items are not drawn.
    #[error("the screen needs more objects than the panel has ids, so some are left out")]
    Objects,
}

/// What a back end is made with.
#[derive(Debug, Clone)]
pub struct Options {
    /// The model and its font metrics.
    pub metrics: Metrics,
    /// How hard to try.
    pub strategy: Strategy,
    /// Quarter turns of the picture, clockwise, from 0 to 3. The first frame sets it on the panel.
    pub quarter_turns: u8,
    /// Whether pictures are kept in the panel's flash, where it has one.
    pub store_pictures: bool,
}

impl Options {
    /// The defaults for a model.
    pub fn new(metrics: Metrics) -> Self {
        Self {
            metrics,
            strategy: Strategy::Diff,
            quarter_turns: 0,
            store_pictures: false,
        }
    }
}

/// How changes reach the panel. All three give the same picture.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Strategy {
    /// The cheapest patch.
    #[default]
    Diff,
    /// Draw every changed item again, whole.
    Replace,
    /// Clear and draw everything on each change.
    Full,
}

impl Strategy {
    /// The one that is followed. Firmware has only [`Self::Diff`], and loses the code of the others.
    #[inline(always)]
    fn effective(self) -> Self {
        if linked(Feature::Desktop) {
            self
        } else {
            Self::Diff
        }
    }
}
