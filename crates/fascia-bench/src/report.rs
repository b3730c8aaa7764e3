//! The figures of one run.

use std::fmt;

use fascia::{Event, Panel};

use crate::{Breakdown, Cost, Tally};

/// What a layout and a script cost under each method.
#[derive(Debug, Clone)]
pub struct TrafficReport {
    /// The model.
    pub panel: Panel,
    /// The steps in the script.
    pub steps: usize,
    /// The methods that are defined for the whole run, in the order of [`Method`].
    pub rows: Vec<Row>,
    /// The part of the run for which `careful` and `resend` are defined.
    pub label_steps: LabelSteps,
    /// Where the bytes of `diff` went. Only [`analyze`](crate::analyze) works it out.
    pub breakdown: Option<Breakdown>,
    /// The run's events that tell of a mistake in the layout or its values.
    pub troubles: Vec<Event>,
}

/// The steps that change nothing but what labels say and bars show, and what they cost.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct LabelSteps {
    /// How many there are.
    pub steps: usize,
    /// Under [`Method::Resend`].
    pub resend: Tally,
    /// Under [`Method::Careful`].
    pub careful: Tally,
    /// Under [`Method::Diff`].
    pub diff: Tally,
}

/// One method's figures.
#[derive(Debug, Clone, Copy)]
pub struct Row {
    /// The method.
    pub method: Method,
    /// What it sends.
    pub cost: Cost,
}

/// A way to drive a panel.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Method {
    /// Fascia, clearing and drawing everything on each change.
    Full,
    /// Fascia, drawing every changed item again.
    Replace,
    /// A model: the changed rectangles of a frame buffer, as pictures.
    Bitmaps,
    /// A model: every value in every frame, one command a packet, written as in the manual.
    Resend,
    /// A model: only the changed labels and bars, in the shortest syntax, one packet a frame.
    Careful,
    /// Fascia as it is by default.
    Diff,
}

impl TrafficReport {
    /// What `method` sends, if it is defined for the whole run.
    pub fn cost(&self, method: Method) -> Option<Cost> {
        let row = self.rows.iter().find(|row| row.method == method)?;
        Some(row.cost)
    }

    /// The steady-state bytes of `method` as a share of those of `baseline`, if it sends any.
    pub fn share(&self, method: Method, baseline: Method) -> Option<f64> {
        let (part, whole) = (self.cost(method)?.steady, self.cost(baseline)?.steady);
        (whole.bytes > 0).then(|| part.bytes as f64 / whole.bytes as f64)
    }
}

impl LabelSteps {
    /// The bytes of `diff` as a share of those of `careful`, if that sends any.
    pub fn share(self) -> Option<f64> {
        (self.careful.bytes > 0).then(|| self.diff.bytes as f64 / self.careful.bytes as f64)
    }
}

impl Method {
    /// Every method.
    pub const ALL: [Self; 6] = [
        Self::Full,
        Self::Replace,
        Self::Bitmaps,
        Self::Resend,
        Self::Careful,
        Self::Diff,
    ];

    /// Whether it says how a screen is first drawn.
    pub fn has_first_draw(self) -> bool {
        !matches!(self, Self::Resend | Self::Careful)
    }

    /// Whether its figures are worked out, and not counted on a simulated wire.
    pub fn is_modelled(self) -> bool {
        matches!(self, Self::Bitmaps | Self::Resend | Self::Careful)
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Full => "full",
            Self::Replace => "replace",
            Self::Bitmaps => "bitmaps",
            Self::Resend => "resend",
            Self::Careful => "careful",
            Self::Diff => "diff",
        })
    }
}
