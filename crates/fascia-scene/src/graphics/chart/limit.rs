//! A line across a chart at one value.

use fascia_display::{Align, Color, Picture, Rect, Shape};
use fascia_doc::{Prop, Value, ValueError, convert};
use fascia_graphics::chart::Scale;

use super::{GAP, Plot, rule};
use crate::graphics::records;
use crate::text::{Fit, Label};
use crate::widgets::{Context, Painter, plain};

pub(super) struct Limit {
    pub value: f64,
    /// 0 for the scale on the left, 1 for that on the right.
    pub side: usize,
    label: Label,
    /// Whether dashes must tell it from a series, for want of colours.
    is_dashed: bool,
}

impl Limit {
    pub fn read_all(context: &mut Context) -> Vec<Self> {
        let look = &context.environment.look;
        let limits = records(&mut context.reader, Prop::Limits, |limit| {
            let value = limit
                .get("value")
                .ok_or_else(|| ValueError::expected("`Limit(value, color, text)`", limit))?;
            let color = limit
                .get("color")
                .map(|color| convert::color(color, look))
                .transpose()?;
            let text = limit.get("text").map(Value::to_string).unwrap_or_default();
            Ok((
                convert::number(value)?,
                color,
                text,
                limit.get("right_axis").is_some_and(Value::is_truthy),
            ))
        });
        let limit = |(value, color, text, is_right): (f64, Option<Color>, String, bool)| {
            let mut label = context.label(plain(&text), Fit::FREE);
            label.color = color.or(look.color("danger")).unwrap_or(label.color);
            let is_dashed = context.environment.metrics.model().colors.count() <= 4;
            Self {
                value,
                side: usize::from(is_right),
                label,
                is_dashed,
            }
        };
        limits.into_iter().map(limit).collect()
    }

    /// One that lies outside the scale does not show, as it would be in the wrong place.
    pub fn paint(&self, painter: &mut Painter, part: u16, plot: Plot, scale: Scale) {
        if scale.passed_by([self.value].into_iter()).contains(&true) {
            return;
        }
        let line = Rect {
            y: plot.row(scale, self.value),
            height: 1,
            ..plot.rect
        };
        if self.is_dashed {
            let dash = |x: u16, _| {
                if x % 4 < 2 {
                    self.label.color
                } else {
                    Color::default()
                }
            };
            painter.add(
                part,
                line,
                Shape::Picture(Picture::from_fn(line.width as u16, 1, false, dash)),
            );
        } else {
            rule(painter, part, 0, line, Some(self.label.color));
        }
        let height = self.label.size().1;
        let y = if line.y - height > plot.rect.y {
            line.y - height
        } else {
            line.y + GAP
        };
        let rect = Rect::new(line.x + GAP, y, line.width - 2 * GAP, height);
        if plot.rect.covers(rect) {
            self.label
                .paint_within(painter, part, rect, [Align::Left, Align::Right][self.side]);
        }
    }
}
