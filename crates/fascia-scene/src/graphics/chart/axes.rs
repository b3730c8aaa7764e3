//! The scales of a chart, and the labels beside and beneath it.

use fascia_display::{Align, Color, Rect};
use fascia_doc::{Prop, ValueError, convert};
use fascia_graphics::chart::{Columns, Scale, time_ticks};
use fascia_portable::prelude::*;

use super::{AXES, GAP, Plot};
use crate::text::{Label, Overflow};
use crate::widgets::{Context, Painter, plain};

/// More labels than this stand beneath no plot.
const MOST_LABELS: usize = 64;

/// A vertical scale.
pub(super) struct ValueAxis {
    pub scale: Scale,
    /// Sets of values to mark, the finest first.
    ticks: Vec<Vec<(f64, Label)>>,
}

/// The labels beneath the plot.
pub(super) struct TimeAxis {
    /// Sets of labels, the finest first, each label with its place from 0 to 1.
    sets: Vec<Vec<(f64, Label)>>,
    /// Whether its labels count back from the newest sample, which must then be at the right.
    pub counts_back: bool,
}

impl ValueAxis {
    /// The scale for `samples` and `marks` between the properties `ends`, with labels in `color`.
    pub fn new(
        context: &mut Context,
        ends: [Prop; 2],
        samples: impl Iterator<Item = f64> + Clone,
        marks: impl Iterator<Item = f64>,
        color: Option<Color>,
    ) -> Self {
        let [min, max] = ends.map(|prop| context.reader.number(prop));
        if let Some((min, max)) = min.zip(max).filter(|(min, max)| max <= min) {
            let [low, high] = ends.map(Prop::name);
            let outcome = if max < min {
                "the scale runs backwards"
            } else {
                "the scale ends where the samples do"
            };
            let error = ValueError::new(format!("`{high}` is not above `{low}`, so {outcome}"));
            context.reader.report(
                ends[1],
                error.with_help(format!("give a `{high}` above `{low}`")),
            );
        }
        let scale = Scale::new(samples.clone().chain(marks), min, max);
        let passed = scale.passed_by(samples);
        let mut sets = Vec::from([6, 3, 2].map(|most| scale.ticks(most)));
        sets.dedup();
        // A sample beyond an end lies on it, so the label there says that it stands for more.
        for set in &mut sets {
            let last = set.len() - 1;
            for (index, sign) in [(0, '<'), (last, '>')]
                .into_iter()
                .zip(passed)
                .filter_map(|(end, passed)| passed.then_some(end))
            {
                set[index].1.insert(0, sign);
            }
        }
        let mut label = |(value, text): (f64, String)| {
            let mut label = context.label(plain(&text), Overflow::FREE);
            label.color = color.unwrap_or(label.color);
            (value, label)
        };
        let ticks = sets
            .into_iter()
            .map(|set| set.into_iter().map(&mut label).collect());
        Self {
            scale,
            ticks: ticks.collect(),
        }
    }

    /// The finest set of marks whose labels stand well apart in `height` pixels, if any fit.
    pub fn ticks_in(&self, height: i32) -> &[(f64, Label)] {
        let fits = |set: &&Vec<(f64, Label)>| {
            let line = set.first().map_or(0, |(_, label)| label.size().1);
            (set.len() as i32 - 1) * 2 * line <= height
        };
        self.ticks.iter().find(fits).map_or(&[], Vec::as_slice)
    }

    /// The width of its widest label in `height` pixels.
    pub fn label_width(&self, height: i32) -> i32 {
        let widths = self
            .ticks_in(height)
            .iter()
            .map(|(_, label)| label.size().0);
        widths.max().unwrap_or(0)
    }

    /// Paints its labels in `column`, as the parts from `first_part` on.
    pub fn paint(
        &self,
        painter: &mut Painter,
        first_part: u16,
        plot: Plot,
        column: Rect,
        align: Align,
    ) {
        for (part, (value, label)) in (first_part..).zip(self.ticks_in(column.height)) {
            let height = label.size().1;
            let y = (plot.row(self.scale, *value) - height / 2)
                .min(column.bottom() - height)
                .max(column.y);
            label.paint(
                painter,
                part,
                Rect {
                    y,
                    height,
                    ..column
                },
                align,
            );
        }
    }
}

impl TimeAxis {
    /// The axis that `labels` or `sample_ms` asks for, of a plot with room for `count` samples.
    pub fn new(context: &mut Context, count: usize) -> Option<Self> {
        let names = context
            .reader
            .convert(Prop::Labels, |labels| Ok(convert::list(labels)?.to_vec()));
        let interval =
            context
                .reader
                .convert(Prop::SampleMs, |value| match convert::number(value)? {
                    ms if ms > 0.0 => Ok(ms / 1000.0),
                    _ => Err(ValueError::expected("a time above 0", value)),
                });
        let mut label =
            |(place, text): (f64, String)| (place, context.label(plain(&text), Overflow::FREE));
        if let Some(names) = names.filter(|names| !names.is_empty()) {
            let last = (names.len() - 1).max(1) as f64;
            let kept = names
                .iter()
                .enumerate()
                .step_by(names.len().div_ceil(MOST_LABELS));
            let all: Vec<_> = kept
                .map(|(index, name)| label((index as f64 / last, name.to_string())))
                .collect();
            let strides = [1, 2, 3, 4, 6, 12, 24, MOST_LABELS]
                .into_iter()
                .take_while(|&stride| stride / 2 < all.len());
            let sets = strides.map(|stride| all.iter().step_by(stride).cloned().collect());
            return Some(Self {
                sets: sets.collect(),
                counts_back: false,
            });
        }
        let span = interval? * (count.max(2) - 1) as f64;
        let mut sets = Vec::from([7, 5, 3, 2].map(|most| time_ticks(span, most)));
        sets.dedup();
        let sets = sets.into_iter().map(|set| {
            set.into_iter()
                .rev()
                .map(|(back, text)| label((1.0 - back / span, text)))
                .collect()
        });
        Some(Self {
            sets: sets.collect(),
            counts_back: true,
        })
    }

    /// The rows that it takes.
    pub fn height(&self) -> i32 {
        let labels = self.sets.iter().flatten();
        labels
            .map(|(_, label)| label.size().1 + GAP)
            .max()
            .unwrap_or(0)
    }

    /// Paints the finest set of labels that stand apart in `row`, each with a tick above it.
    pub fn paint(
        &self,
        painter: &mut Painter,
        first_part: u16,
        plot: Plot,
        row: Rect,
        middle: i32,
        tick: Option<Color>,
    ) {
        let x = |place: f64| plot.rect.x + plot.margin + middle + column_at(plot.columns, place);
        let rect = |(place, label): &(f64, Label)| {
            let (width, height) = label.size();
            let left = (x(*place) - width / 2).min(row.right() - width).max(row.x);
            Rect::new(left, row.y + GAP, width, height)
        };
        let stands_apart = |set: &&Vec<(f64, Label)>| {
            set.windows(2)
                .all(|pair| rect(&pair[0]).right() + GAP <= rect(&pair[1]).x)
        };
        for (part, mark) in
            (first_part..).zip(self.sets.iter().find(stands_apart).into_iter().flatten())
        {
            painter.solid(
                AXES,
                part.into(),
                Rect::new(x(mark.0), row.y, 1, GAP - 1),
                tick,
            );
            mark.1.paint(painter, part, rect(mark), Align::Center);
        }
    }
}

/// The column that lies `place` (0 to 1) of the way from the first sample to the last.
fn column_at(columns: Columns, place: f64) -> i32 {
    (f64::from(columns.x(columns.count() - 1)) * place).round() as i32
}
