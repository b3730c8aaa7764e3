//! Chooses between patching the picture, drawing the changed items again, and drawing everything.
//!
//! A frame also leaves the panel's settings for the next one: a font, colours, a width of spaces.
//! A patch that leaves other settings than the plainer ways may cost the next frame that much more.
//! So it is taken only if the savings of patches pay for that. Those of a patch that was turned down
//! count too, so a change that keeps coming gets its settings in the end.

use fascia_display::Rect;
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};

use super::compositor::{Compositor, Damage, Move, Shown};
use super::painter::{CommandList, DrawingState};
use super::widgets::Widgets;
use super::{EscCapabilities, plan};

/// What a frame starts from, and the picture that it has to reach.
#[derive(Clone, Copy)]
pub(super) struct FrameStart<'a> {
    pub compositor: &'a Compositor,
    pub shown: &'a Shown,
    pub settings: &'a DrawingState,
    pub widgets: &'a Widgets,
}

/// The commands of one frame, and what they leave behind.
pub(super) struct FramePlan {
    pub painter: CommandList,
    pub widgets: Widgets,
    /// No pixel changes outside these.
    pub areas: Vec<Rect>,
    /// What it adds to the savings of patches, after allowing for the settings that it leaves.
    pub saving: isize,
}

impl FrameStart<'_> {
    /// Draws the whole screen.
    pub fn redraw(self) -> FramePlan {
        let mut painter = self.painter();
        plan::redraw(self.compositor, &mut painter);
        self.finish(painter, vec![self.compositor.target.screen])
    }

    /// Mends `windows`.
    pub fn patch(self, windows: Vec<Rect>, moves: &[Move]) -> FramePlan {
        let mut painter = self.painter();
        plan::patch(self.compositor, self.shown, &windows, moves, &mut painter);
        self.finish(painter, windows)
    }

    /// Draws each changed item again and mends `windows`, or draws everything if that is shorter.
    pub fn replace(self, windows: &[Rect], damage: &Damage) -> FramePlan {
        let mut shown = self.shown.clone();
        shown.forgets_changes = true;
        let areas = &mut damage.items.iter().chain(windows).copied();
        let windows = plan::windows(self.compositor, &shown, areas);
        let start = FrameStart {
            shown: &shown,
            ..self
        };
        start.or_redraw(start.patch(windows, &[]), &[])
    }

    /// The cheapest way, given the `savings` of earlier patches.
    pub fn cheapest(self, windows: Vec<Rect>, damage: &Damage, savings: usize) -> FramePlan {
        let patch = self.patch(windows, &damage.moves);
        // No rival is worth its memory in firmware, nor its time for the usual small change.
        if !linked(Feature::Desktop)
            || patch.painter.settings == *self.settings && patch.painter.fills() < 2
        {
            return self.or_redraw(patch, &damage.moves);
        }
        let rival = self.replace(&patch.areas, damage);
        let Some(saved) = rival.painter.cost.checked_sub(patch.painter.cost) else {
            return rival;
        };
        let risk = patch.painter.cost_of_reaching(&rival.painter.settings);
        let (chosen, spent) = if savings + saved < risk {
            (rival, 0)
        } else {
            (patch, risk)
        };
        let saving = saved as isize - spent as isize;
        FramePlan { saving, ..chosen }
    }

    /// `patch`, which was planned with `moves`, or a redraw if that is shorter. Firmware has room for
    /// one plan at a time, so there a patch that wins is planned again.
    fn or_redraw(self, mut patch: FramePlan, moves: &[Move]) -> FramePlan {
        let cost = patch.painter.cost;
        if patch.areas.is_empty() || self.compositor.costs_at_least(cost) {
            return patch;
        }
        let areas = core::mem::take(&mut patch.areas);
        let kept = linked(Feature::Desktop).then_some(patch);
        let whole = Some(self.redraw()).filter(|whole| whole.painter.cost < cost);
        whole.unwrap_or_else(|| match kept {
            Some(patch) => FramePlan { areas, ..patch },
            None => self.patch(areas, moves),
        })
    }

    fn painter(self) -> CommandList {
        // Other keys are defined anew after their pixels were cleared.
        let caps = EscCapabilities {
            clears_screen: !self.widgets.has_free_area() && self.widgets.pinned().is_none(),
            ..self.compositor.target.caps
        };
        CommandList::new(caps, self.settings.clone())
    }

    fn finish(self, painter: CommandList, areas: Vec<Rect>) -> FramePlan {
        let mut widgets = self.widgets.clone();
        let mut painter = widgets.wrap(self.compositor, painter);
        painter.shrink_to_fit();
        FramePlan {
            painter,
            widgets,
            areas,
            saving: 0,
        }
    }
}
