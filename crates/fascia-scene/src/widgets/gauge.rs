//! `Gauge`.

use fascia_display::{Align, Color, Paint, Shape};
use fascia_doc::Prop;
use fascia_portable::prelude::*;

use super::painter::centered;
use super::scale::{ValueRange, figures, number_of, shown_reading, spellings};
use super::{Context, Painter, Widget};
use crate::layout::{Length, Space};
use crate::style::Inherited;
use crate::text::{Label, Overflow};

pub(super) struct Gauge {
    shape: fascia_display::Gauge,
    thickness: Option<i32>,
    diameter: i32,
    /// Its text in ever smaller sizes. The first that fits shows.
    labels: Vec<Label>,
}

impl Gauge {
    pub fn new(context: &mut Context) -> Self {
        let scale = ValueRange::read(context, [0.0, 100.0]);
        let (reading, source) = shown_reading(context);
        let level = scale.level(number_of(&reading), source);
        let (track, fill) = (
            context.part("Gauge.track", false),
            context.part("Gauge.arc", false),
        );
        let texts = match context.reader.text(Prop::Text) {
            Some(text) => vec![text],
            None => spellings(&reading, scale)
                .map(|text| figures(&text, source))
                .collect(),
        };
        // The gauge's own `color` is that of its arc.
        let text_style = context.part("Gauge.text", false);
        let lettering = Inherited {
            color: context.around.inside(&text_style).color,
            ..context.inside.clone()
        };
        let shares: &[u16] = if context.reader.node.properties.has(Prop::Size) {
            &[8]
        } else {
            &[8, 6, 5, 4]
        };
        let forms = texts
            .iter()
            .flat_map(|text| shares.iter().map(move |share| (text, share)));
        let labels = forms.map(|(text, share)| {
            let lettering = Inherited {
                size: lettering.size * share / 8,
                ..lettering.clone()
            };
            context.label_with(text.clone(), &lettering, Overflow::FREE)
        });
        let labels = labels.collect();
        let solid = |paint: Option<Paint>| paint.map_or(Color::default(), Paint::average);
        let shape = fascia_display::Gauge {
            value: level.value,
            min: level.min,
            max: level.max,
            thickness: 1,
            fill: solid(context.style.color.or(fill.background)),
            track: solid(track.background),
            source: level.source,
        };
        // One given side decides the other, so that a stretched box does not pull it off its place.
        let size = &mut context.style.frame.size;
        if let [side @ Length::Pixels(_), Length::Auto] = *size {
            size[1] = side;
        }
        Self {
            shape,
            thickness: context.style.thickness,
            diameter: track.pixels(0).unwrap_or(96),
            labels,
        }
    }
}

impl Widget for Gauge {
    fn measure(&self, space: Space) -> (i32, i32) {
        space.dial(self.diameter)
    }

    fn paint(&self, painter: &mut Painter) {
        let side = painter.content.width.min(painter.content.height);
        let square = centered(painter.content, side, side);
        let thickness = self
            .thickness
            .unwrap_or((side / 10).max(3))
            .clamp(1, (side / 2).clamp(1, 4000));
        painter.add(
            1,
            square,
            Shape::Gauge(fascia_display::Gauge {
                thickness: thickness as u16,
                ..self.shape
            }),
        );
        let inner = centered(square, side - 2 * thickness, side);
        let fitting = self
            .labels
            .iter()
            .find(|label| label.size().0 < inner.width && label.size().1 <= side / 2);
        if let Some(label) = fitting.or(self.labels.last()) {
            label.paint_within(painter, 2, inner, Align::Center);
        }
    }
}
