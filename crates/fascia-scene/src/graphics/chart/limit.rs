//! A line across a chart at one value.

use fascia_display::{Align, Color, Picture, Rect, Shape};
use fascia_doc::{Prop, Value, ValueError, convert};
use fascia_graphics::chart::Scale;
use fascia_portable::prelude::*;

use super::{GAP, Plot};
use crate::graphics::records;
use crate::text::{Label, Overflow};
use crate::widgets::{Context, Painter, plain};

pub(super) struct LimitLine {
    pub value: f64,
    /// 0 for the scale on the left, 1 for that on the right.
    pub side: usize,
    label: Label,
    /// Whether dashes must tell it from a series, for want of colours.
    is_dashed: bool,
}

impl LimitLine {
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
            let mut label = context.label(plain(&text), Overflow::FREE);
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

    /// Paints limits as the parts from `first_part` on. One that lies outside its scale does not
    /// show, as it would be in the wrong place.
    pub fn paint_all(
        limits: &[Self],
        painter: &mut Painter,
        first_part: u16,
        plot: Plot,
        scales: [Scale; 2],
    ) {
        let line = |limit: &Self| {
            let scale = scales[limit.side];
            let is_inside = scale.passed_by([limit.value].into_iter()) == [false; 2];
            is_inside.then(|| Rect {
                y: plot.row(scale, limit.value),
                height: 1,
                ..plot.rect
            })
        };
        let lines: Vec<Rect> = limits.iter().filter_map(line).collect();
        let mut labels = Vec::new();
        for (part, limit) in (first_part..).zip(limits) {
            let Some(line) = line(limit) else { continue };
            limit.paint_line(painter, part, line);
            match limit.label_box(line, plot.rect, &lines, &labels) {
                Some(rect) => {
                    limit.label.paint_within(
                        painter,
                        part,
                        rect,
                        [Align::Left, Align::Right][limit.side],
                    );
                    labels.push(rect);
                }
                None => limit.label.note(painter, part, Rect::default(), true),
            }
        }
    }

    /// Above its line or beneath, clear of the other `lines` if it can be, and beside any of the
    /// earlier `labels` that it would cover.
    fn label_box(&self, line: Rect, plot: Rect, lines: &[Rect], labels: &[Rect]) -> Option<Rect> {
        let (width, height) = self.label.size();
        let rows = [line.y - height, line.y + GAP]
            .map(|y| Rect::new(line.x + GAP, y, line.width - 2 * GAP, height));
        let is_crossed = |row: &Rect| lines.iter().any(|other| other.intersects(*row));
        let row = rows
            .into_iter()
            .filter(|row| plot.covers(*row))
            .min_by_key(is_crossed)?;
        let (mut left, mut right) = (row.x, row.right());
        for other in labels.iter().filter(|other| other.intersects(row)) {
            match other.x - row.x <= row.right() - other.right() {
                true => left = left.max(other.right() + 2 * GAP),
                false => right = right.min(other.x - 2 * GAP),
            }
        }
        let width = width.min(right - left);
        let x = [left, right - width][self.side];
        (width >= height.min(self.label.size().0)).then_some(Rect { x, width, ..row })
    }

    fn paint_line(&self, painter: &mut Painter, part: u16, line: Rect) {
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
            painter.solid(part, 0, line, Some(self.label.color));
        }
    }
}
