//! The panel that a scene is made for.

use fascia_display::Rect;
use fascia_doc::Value;
use fascia_panel::{Family, Metrics};

/// What a scene needs to know of its panel.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Target {
    /// The model and its font metrics.
    pub metrics: Metrics,
    /// The width in pixels, after rotation.
    pub width: u16,
    /// The height in pixels, after rotation.
    pub height: u16,
    /// Who runs the animations.
    pub motion: MotionMode,
}

/// Who runs the animations.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum MotionMode {
    /// The panel does: items carry their motions.
    Panel,
    /// The host does: each update makes a frame.
    Host,
    /// Nobody: the end shows at once.
    Skip,
}

impl Target {
    /// The unrotated panel, animated in the best way that it allows.
    pub fn new(metrics: Metrics) -> Self {
        let model = metrics.model();
        Self {
            metrics,
            width: model.width,
            height: model.height,
            motion: match model.family {
                Family::UniTfts => MotionMode::Panel,
                Family::Elabel => MotionMode::Skip,
                _ => MotionMode::Host,
            },
        }
    }

    /// The same panel, turned clockwise by this many quarters.
    #[must_use]
    pub fn turned(mut self, quarter_turns: u8) -> Self {
        if quarter_turns % 2 == 1 {
            (self.width, self.height) = (self.height, self.width);
        }
        self
    }

    pub(crate) fn screen(&self) -> Rect {
        Rect::new(0, 0, self.width.into(), self.height.into())
    }

    /// What expressions see as `panel`.
    pub fn describe(&self) -> Value {
        let model = self.metrics.model();
        Value::map([
            ("width", Value::Int(self.width.into())),
            ("height", Value::Int(self.height.into())),
            ("colors", Value::Int(model.colors.count().into())),
            ("touch", model.has_touch().into()),
            ("name", model.name.into()),
        ])
    }
}
