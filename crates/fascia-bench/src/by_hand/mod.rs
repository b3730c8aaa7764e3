//! The `careful` and `resend` baselines, worked out from display lists.
//!
//! A person gives new content to the labels and bars that stay in their places. What they would
//! send for any other change is open, so a step with such a change has no figure.

mod edits;
mod places;

use std::cmp::Reverse;
use std::collections::BTreeSet;

use fascia_display::{Color, DisplayList, Item, PageId, Rect, Shape};
use fascia_panel::{Family, Metrics, Model};

use self::edits::{Edit, TextSettings};
use self::places::{Occupants, has_content};
use crate::tally::REFRESH;
use crate::{Cost, LabelSteps, Tally};

/// Follows a run frame by frame.
pub struct ByHand {
    metrics: Metrics,
    /// The labels and bars of the last frame, and all the rest of it.
    page: Occupants,
    rest: Option<Rest>,
    /// How many places for a label or a bar there have been.
    places: usize,
    frames: Vec<EditedFrame>,
    /// The steps that change more than the content of labels and bars.
    open_steps: BTreeSet<usize>,
}

#[derive(PartialEq)]
struct Rest {
    screen: (Rect, PageId, Color),
    items: Vec<Item>,
}

struct EditedFrame {
    step: usize,
    /// One for each label and bar, whether it changed or not.
    edits: Vec<Edit>,
    /// What Fascia sent for it.
    diff: Tally,
}

impl ByHand {
    pub fn new(model: &'static Model) -> Self {
        Self {
            metrics: Metrics::new(model),
            page: Occupants::default(),
            rest: None,
            places: 0,
            frames: Vec::new(),
            open_steps: BTreeSet::new(),
        }
    }

    /// Takes a frame of the step with this number, for which Fascia sent `diff`.
    pub fn show(&mut self, step: usize, list: &DisplayList, diff: Tally) {
        let items = list.iter().map(|(_, item)| without_hints(item));
        let (content, items) = items.partition(|item| has_content(item, self.metrics.model()));
        let screen = (list.screen(), list.page(), list.background());
        let rest = Some(Rest { screen, items });
        let page = Occupants::after(&self.page, content, &mut self.places);
        let stayed = page.stayed(&self.page);
        let edits: Vec<Edit> = stayed
            .filter_map(|(old, new)| Edit::between(old, new, &self.metrics))
            .collect();
        let all_stayed = edits.len() == page.len() && edits.len() == self.page.len();
        if step > 0 && !(all_stayed && rest == self.rest) {
            self.open_steps.insert(step);
        } else if step > 0 && (diff.bytes > 0 || edits.iter().any(|edit| edit.changed)) {
            self.frames.push(EditedFrame { step, edits, diff });
        }
        (self.page, self.rest) = (page, rest);
    }

    /// Whether every step has a figure.
    pub fn is_defined(&self) -> bool {
        self.open_steps.is_empty()
    }

    /// The figures of those of the run's `steps` that have them.
    pub fn label_steps(&self, steps: usize) -> LabelSteps {
        LabelSteps {
            steps: steps - self.open_steps.len(),
            resend: self.resend().steady,
            careful: self.careful().steady,
            diff: self.defined_frames().map(|frame| frame.diff).sum(),
        }
    }

    /// Only what changed, in one packet.
    pub fn careful(&self) -> Cost {
        let model = self.metrics.model();
        self.cost(
            |edit| edit.changed,
            |_| 0,
            |sizes| Tally::frame(model, sizes.iter().sum()),
        )
    }

    /// Every label and bar that ever changes, each in its own packet.
    pub fn resend(&self) -> Cost {
        let (model, uses) = (self.metrics.model(), self.uses());
        let packets = |sizes: &[usize]| sizes.iter().map(|&n| Tally::frame(model, n)).sum();
        self.cost(
            |edit| uses[edit.place] > 0,
            |edit| edit.punctuation,
            packets,
        )
    }

    fn defined_frames(&self) -> impl Iterator<Item = &EditedFrame> {
        (self.frames.iter()).filter(|frame| !self.open_steps.contains(&frame.step))
    }

    /// `pack` puts the commands of one frame, given by their sizes, into packets.
    fn cost(
        &self,
        is_sent: impl Fn(&Edit) -> bool,
        extra: impl Fn(&Edit) -> usize,
        pack: impl Fn(&[usize]) -> Tally,
    ) -> Cost {
        let (family, ids) = (self.metrics.model().family, self.ids());
        let (mut text_settings, mut cost) = (None, Cost::default());
        for frame in self.defined_frames() {
            let mut edits: Vec<&Edit> = frame.edits.iter().filter(|edit| is_sent(edit)).collect();
            // Texts that need the same font and colour go together, first those of the last.
            edits.sort_by_key(|edit| (edit.text_settings != text_settings, edit.text_settings));
            let mut sizes = Vec::new();
            for edit in &edits {
                let id_figures = match family {
                    Family::UniTfts => ids[edit.place].ilog10() as usize,
                    _ => 0,
                };
                let settings = TextSettings::change(&mut text_settings, edit.text_settings, family);
                sizes.push(settings + edit.bytes + id_figures + extra(edit));
            }
            if family == Family::Elabel && !edits.is_empty() {
                sizes.push(REFRESH);
            }
            cost.add(frame.step, pack(&sizes));
        }
        cost
    }

    /// How often the content of each place changed.
    fn uses(&self) -> Vec<usize> {
        let mut uses = vec![0; self.places];
        for edit in self.frames.iter().flat_map(|frame| &frame.edits) {
            uses[edit.place] += usize::from(edit.changed);
        }
        uses
    }

    /// The object id of each place: the busiest get the shortest.
    fn ids(&self) -> Vec<usize> {
        let uses = self.uses();
        let mut places: Vec<usize> = (0..self.places).collect();
        places.sort_by_key(|&place| Reverse(uses[place]));
        let mut ids = vec![0; self.places];
        for (id, place) in (1..).zip(places) {
            ids[place] = id;
        }
        ids
    }
}

/// An item without what only helps a back end to save bytes.
fn without_hints(item: &Item) -> Item {
    let mut item = item.clone();
    item.convoy = None;
    match &mut item.shape {
        Shape::Text(text) => text.fields.clear(),
        Shape::Bar(bar) => bar.source = None,
        Shape::Gauge(gauge) => gauge.source = None,
        _ => {}
    }
    item
}
