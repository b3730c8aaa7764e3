//! The one source of the scene's target and the back end's options.

use fascia_backend::{Options, Strategy};
use fascia_panel::{Assumption, Metrics, Profile};
use fascia_scene::{MotionMode, Target};

use crate::Panel;
use crate::hardware::{HardwareError, quarter_turns};

/// Which panel to draw on, and how.
#[derive(Debug, Clone)]
pub struct Setup {
    panel: Panel,
    metrics: Metrics,
    /// The degrees that were asked for. A model that cannot turn so stays upright.
    pub rotation: u32,
    /// How changes reach the panel.
    pub strategy: Strategy,
    /// Whether a uniTFTs keeps pictures in its flash.
    pub store_pictures: bool,
}

impl Setup {
    /// The defaults for the model, the fonts and the profile of `metrics`.
    pub fn new(metrics: Metrics) -> Self {
        Self {
            panel: Panel::of(metrics.model()),
            metrics,
            rotation: 0,
            strategy: Strategy::Diff,
            store_pictures: false,
        }
    }

    /// The model.
    pub fn panel(&self) -> Panel {
        self.panel
    }

    /// The rotation in quarter turns, if the model can do it.
    pub fn check_rotation(&self) -> Result<u8, HardwareError> {
        quarter_turns(self.panel, self.rotation)
    }

    /// The rotation in force.
    pub fn quarter_turns(&self) -> u8 {
        self.check_rotation().unwrap_or(0)
    }

    /// What the scene is laid out for.
    pub fn target(&self) -> Target {
        let mut target = Target::new(self.metrics.clone()).turned(self.quarter_turns());
        if target.motion == MotionMode::Panel && !trusts_panel_motion(self.profile()) {
            target.motion = MotionMode::Host;
        }
        target
    }

    /// What the back end is made with.
    pub fn backend(&self) -> Options {
        Options {
            strategy: self.strategy,
            quarter_turns: self.quarter_turns(),
            store_pictures: self.store_pictures,
            ..Options::new(self.metrics.clone())
        }
    }

    pub(crate) fn profile(&self) -> Profile {
        self.metrics.profile()
    }
}

/// Whether enough is known of a panel's own animations to leave them to it.
fn trusts_panel_motion(profile: Profile) -> bool {
    use Assumption::*;
    let needed = [
        OnceAnimations,
        PositionAnimations,
        AnimationsCanBeDeleted,
        TimedBarValues,
    ];
    // Either reading of these will do, as long as it is known which.
    let is_open = |one| profile.doubts(one) && !profile.refutes(one);
    !needed.into_iter().any(|one| profile.doubts(one))
        && ![PingPongTime, ColourShift].into_iter().any(is_open)
}
