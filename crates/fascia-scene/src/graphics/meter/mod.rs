//! `Meter`: a needle over a dial.
//!
//! A new value changes only the needle, which is one straight line in front of the rest, and the
//! figures of the reading.

mod dial;

use fascia_display::{Align, Color, Paint, Plate, Rect};
use fascia_doc::{Prop, ValueError, convert};
use fascia_graphics::chart::{round_step, ticks_by};
use fascia_portable::prelude::*;

use super::{records, sides};
use crate::layout::Space;
use crate::style::Inherited;
use crate::text::{Label, Overflow};
use crate::widgets::scale::{ValueRange, figures, number_of, shown_reading, spellings};
use crate::widgets::{Context, Painter, Widget, centered, plain};
use dial::Dial;

const FACE: u16 = 1;
const TRACK: u16 = 2;
const TICKS: u16 = 3;
const TITLE: u16 = 4;
const READING: u16 = 5;
const HUB: u16 = 6;
const NEEDLE: u16 = 7;
/// The first parts of the labels and of the zones.
const LABELS: u16 = 16;
const ZONES: u16 = 128;
/// The most long ticks.
const MOST_TICKS: usize = 41;
/// How far the needle goes past an end, as a share of the scale, for a value beyond it.
const OVERRUN: f64 = 0.025;

pub(crate) struct Meter {
    scale: ValueRange,
    /// Where the needle points, from 0 to 1. Without a value there is no needle.
    needle: Option<f64>,
    /// The ways to divide the scale, the finest first. The first whose labels fit shows.
    divisions: Vec<Division>,
    /// From where to where each runs, from 0 to 1.
    zones: Vec<([f64; 2], Color)>,
    /// The reading in ever smaller sizes. The first that fits shows.
    readings: Vec<Label>,
    title: Label,
    face: Plate,
    track_color: Option<Color>,
    tick_color: Color,
    needle_color: Color,
    thickness: Option<i32>,
    diameter: i32,
}

/// Long ticks that are `step` apart, and the labels of all or some of them.
struct Division {
    step: f64,
    labels: Vec<(f64, Label)>,
}

impl Meter {
    pub fn new(context: &mut Context) -> Self {
        let scale = ValueRange::read(context, [0.0, 100.0]);
        let (reading, source) = shown_reading(context);
        let needle = number_of(&reading).map(|value| {
            let share = scale.share(value);
            if scale.limit(value) == value {
                share
            } else {
                share + OVERRUN * (2.0 * share - 1.0)
            }
        });
        let [face, track, ticks, pointer, figure, caption] = [
            "Meter.dial",
            "Meter.track",
            "Meter.ticks",
            "Meter.needle",
            "Meter.reading",
            "Meter.title",
        ]
        .map(|class| context.part(class, false));
        // The meter's own `color` is that of its needle, and its `size` that of the reading.
        let around = Inherited {
            color: context.around.color,
            ..context.inside.clone()
        };
        let on_face = around.inside(&face);
        let tick_style = on_face.inside(&ticks);
        let texts = match context.reader.text(Prop::Text) {
            Some(text) => vec![text],
            // Figures would cost more than the needle, so they show only where it cannot tell.
            None if needle.is_some_and(|share| (0.0..=1.0).contains(&share)) => Vec::new(),
            // The step is that of the ticks, which says nothing of how exact the value is.
            None => spellings(&reading, scale.without_step())
                .map(|text| figures(&text, source))
                .collect(),
        };
        let (reading_style, given_size) = (on_face.inside(&figure), context.style.size);
        let shrinking = [8, 7, 5, 3].map(|share| reading_style.size * share / 8);
        let sizes = if given_size.is_some() {
            given_size.as_slice()
        } else {
            &shrinking
        };
        let readings = context.labels_in_sizes(&texts, sizes, &reading_style);
        let title = context.reader.text(Prop::Title).unwrap_or_default();
        context.make_square();
        Self {
            scale,
            needle,
            divisions: divisions(context, scale, &tick_style),
            zones: zones(context, scale),
            readings,
            title: context.label_with(title, &on_face.inside(&caption), Overflow::FREE),
            face: Plate {
                radius: u16::MAX,
                ..face.plate()
            },
            track_color: track.plate().fill.map(Paint::average),
            tick_color: tick_style.color,
            needle_color: context
                .style
                .color
                .or(pointer.color)
                .map_or(around.color, Paint::average),
            thickness: context.style.thickness,
            diameter: face.pixels(0).unwrap_or(160),
        }
    }

    /// The finest division whose labels stand clear of one another and of the middle, with their
    /// boxes. Failing that, the coarsest without labels.
    fn division(&self, dial: &Dial) -> Option<(&Division, Vec<Rect>)> {
        let fitting = self.divisions.iter().find_map(|division| {
            let place = |(value, label): &(f64, Label)| {
                dial.label_box(self.scale.share(*value), label.ink_width(), label.size().1)
            };
            let boxes: Vec<Rect> = division.labels.iter().map(place).collect();
            let middle = centered(dial.square, dial.square.width / 6, dial.square.width / 6);
            let is_clear = |(index, own): (usize, &Rect)| {
                let own = own.inset(-own.height / 5);
                !own.intersects(middle)
                    && boxes[..index].iter().all(|other| !own.intersects(*other))
            };
            boxes
                .iter()
                .enumerate()
                .all(is_clear)
                .then_some((division, boxes))
        });
        fitting.or(self.divisions.last().map(|division| (division, Vec::new())))
    }

    fn paint_scale(&self, painter: &mut Painter, dial: &Dial) -> Vec<Rect> {
        if let Some(color) = self.track_color {
            dial.track(painter, TRACK, color);
        }
        for (part, (index, &(ends, color))) in (ZONES..).zip(self.zones.iter().enumerate()) {
            // Zones of one colour, as all are in black and white, grow wider one by one.
            let is_alike =
                self.zones.iter().all(|(_, other)| *other == color) && color == self.tick_color;
            let weight = if is_alike {
                (index + 1) as f64 / self.zones.len() as f64
            } else {
                1.0
            };
            dial.zone(painter, part, ends, weight, color);
        }
        let Some((division, boxes)) = self.division(dial) else {
            return Vec::new();
        };
        let shares = |step: f64, most| {
            let ticks = ticks_by(self.scale.min, self.scale.max, step, most).into_iter();
            Vec::from_iter(ticks.map(|(value, _)| self.scale.share(value)))
        };
        let long = shares(division.step, MOST_TICKS);
        let is_round = |parts: &f64| {
            (round_step(division.step / parts) * parts / division.step - 1.0).abs() < 1e-6
        };
        let short = [5.0, 4.0, 3.0, 2.0]
            .into_iter()
            .filter(is_round)
            .map(|parts| shares(division.step / parts, dial.room_for_ticks()));
        let short = short
            .into_iter()
            .find(|short| !short.is_empty())
            .unwrap_or_default();
        dial.ticks(painter, TICKS, &long, &short, self.tick_color);
        for (part, ((_, label), rect)) in (LABELS..).zip(division.labels.iter().zip(&boxes)) {
            label.paint(painter, part, *rect, Align::Center);
        }
        boxes
    }
}

impl Widget for Meter {
    fn measure(&self, space: Space) -> (i32, i32) {
        space.dial(self.diameter)
    }

    fn paint(&self, painter: &mut Painter) {
        let (width, height) = sides(painter.content);
        let side = i32::from(width.min(height));
        let has_face = self.face.fill.is_some() || self.face.border.is_some();
        let dial = Dial::new(
            centered(painter.content, side, side),
            has_face,
            self.thickness,
        );
        if side < 12 {
            return;
        }
        painter.plate(FACE, dial.square, self.face);
        let labels = self.paint_scale(painter, &dial);
        let is_free = |rect: Rect| labels.iter().all(|label| !label.intersects(rect));
        let ink = |rect: Rect, label: &Label| centered(rect, label.ink_width(), label.size().1);
        let fits = |reading: &&Label| {
            let rect = dial.reading_box(reading.size().1);
            reading.ink_width() <= rect.width
                && 4 * rect.height <= side
                && is_free(ink(rect, reading))
        };
        let reading = self.readings.iter().find(fits).or(self.readings.last());
        let (title_width, title_height) = (self.title.ink_width(), self.title.size().1);
        let mut places = [dial.reading_box(title_height), dial.title_box(title_height)];
        if let Some(reading) = reading {
            let rect = dial.reading_box(reading.size().1);
            let rect = if fits(&reading) {
                rect
            } else {
                dial.foot(rect.height)
            };
            reading.paint_within(painter, READING, rect, Align::Center);
            places = [places[1], dial.row(rect.bottom(), title_height)];
        }
        // Where it fits whole, or else where most of it does.
        let places = places.map(|rect| centered(rect, rect.width.min(title_width), rect.height));
        let free = places
            .into_iter()
            .filter(|rect| rect.width >= title_height.min(title_width) && is_free(*rect));
        match free.min_by_key(|rect| -rect.width) {
            Some(rect) => self.title.paint_within(painter, TITLE, rect, Align::Center),
            None => self.title.note(painter, TITLE, Rect::default(), true),
        }
        dial.hub(painter, HUB, self.needle_color);
        if let Some(share) = self.needle {
            dial.needle(painter, NEEDLE, share, self.needle_color);
        }
    }
}

/// Ticks at the layout's `step` with ever fewer of them labelled, or else at ever wider round steps.
fn divisions(context: &mut Context, scale: ValueRange, style: &Inherited) -> Vec<Division> {
    let span = scale.max - scale.min;
    let is_given =
        context.reader.node.get(Prop::Step).is_some() && span / scale.step < MOST_TICKS as f64;
    let mut steps = match is_given {
        true => [1.0, 2.0, 4.0, 5.0, 10.0]
            .map(|stride| (scale.step, scale.step * stride))
            .to_vec(),
        false => [12.0, 8.0, 4.0, 2.0, 1.0]
            .map(|parts| round_step(span / parts))
            .map(|step| (step, step))
            .to_vec(),
    };
    steps.dedup();
    let sizes = [style.size, style.size * 3 / 4];
    let forms = steps
        .into_iter()
        .flat_map(|steps| sizes.map(|size| (steps, size)));
    let divisions = forms.filter_map(|((step, labelled), size)| {
        let ticks = ticks_by(scale.min, scale.max, labelled, MOST_TICKS);
        let style = Inherited {
            size,
            ..style.clone()
        };
        let labels = ticks.into_iter().map(|(value, text)| {
            (
                value,
                context.label_with(plain(&text), &style, Overflow::FREE),
            )
        });
        Some(Division {
            step,
            labels: labels.collect(),
        })
        .filter(|division| division.labels.len() > 1)
    });
    divisions.collect()
}

fn zones(context: &mut Context, scale: ValueRange) -> Vec<([f64; 2], Color)> {
    let look = &context.environment.look;
    records(&mut context.reader, Prop::Zones, |zone| {
        let field = |name| {
            zone.get(name)
                .ok_or_else(|| ValueError::expected("`Zone(from, to, color)`", zone))
        };
        let end = |name| Ok(scale.share(convert::number(field(name)?)?));
        Ok((
            [end("from")?, end("to")?],
            convert::color(field("color")?, look)?,
        ))
    })
}
