//! `Gauge`.

use fascia_display::{Align, Color, Paint, Shape};
use fascia_doc::Prop;
use fascia_portable::prelude::*;

use super::painter::centered;
use super::scale::{ValueRange, figures, number_of, shown_reading, spellings};
use super::{Context, Painter, Widget};
use crate::layout::Space;
use crate::style::Inherited;
use crate::text::Label;

pub(super) struct GaugeWidget {
    shape: fascia_display::Gauge,
    thickness: Option<i32>,
    diameter: i32,
    /// Its text in ever smaller sizes. The first that fits shows.
    labels: Vec<Label>,
}

impl GaugeWidget {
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
        let sizes = [8, 6, 5, 4].map(|share| lettering.size * share / 8);
        let is_fixed = context.reader.node.properties.has(Prop::Size);
        let labels = context.labels_in_sizes(
            &texts,
            if is_fixed { &sizes[..1] } else { &sizes },
            &lettering,
        );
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
        context.make_square();
        Self {
            shape,
            thickness: context.style.thickness,
            diameter: track.pixels(0).unwrap_or(96),
            labels,
        }
    }
}

impl Widget for GaugeWidget {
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
