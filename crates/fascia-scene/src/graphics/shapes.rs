//! `Path`, `Line`, `Circle` and `Arc`.

use fascia_display::{Border, FillRule, Paint, Plate, Stroke};
use fascia_doc::{Kind, Prop, Value, ValueError, convert};
use fascia_graphics::{Fit, Outline, PathStyle};
use fascia_portable::prelude::*;

use super::{LONGEST_SIDE, Proportions, stroked};
use crate::layout::{Alignment, Space};
use crate::widgets::{Context, Painter, Widget, centered};

pub(crate) struct PathWidget {
    outline: Outline,
    view_box: Option<[f64; 4]>,
    proportions: Proportions,
    style: PathStyle,
}

/// A line between two pixels, or without them a divider.
pub(crate) struct LineWidget {
    ends: Option<[[f64; 2]; 2]>,
    stroke: Stroke,
}

/// A circle, or with its angles an arc.
pub(crate) struct CircleWidget {
    angles: Option<[f64; 2]>,
    proportions: Proportions,
    style: PathStyle,
}

impl PathWidget {
    pub fn new(context: &mut Context) -> Option<Self> {
        let outline = context.reader.convert(Prop::Data, |data| {
            Outline::parse(&data.to_string())
                .map_err(|error| ValueError::new(format!("cannot draw this path: {error}")))
        })?;
        let view_box = context.reader.convert(Prop::ViewBox, |value| {
            const FORM: &str = "[x, y, width, height] with a width and a height above 0";
            let view_box: [f64; 4] = numbers(value, FORM)?;
            let has_area = view_box[2] > 0.0 && view_box[3] > 0.0;
            has_area
                .then_some(view_box)
                .ok_or_else(|| ValueError::expected(FORM, value))
        });
        let mut style = style(context, true);
        if context.reader.convert(Prop::FillRule, convert::keyword)
            == Some(fascia_doc::FillRule::EvenOdd)
        {
            style.rule = FillRule::EvenOdd;
        }
        let [x, y, width, height] = outline.bounds();
        let natural = match view_box {
            Some([.., width, height]) => [width, height],
            None => [x + width, y + height].map(|edge| (edge + reach(style)).ceil().max(1.0)),
        };
        Some(Self {
            outline,
            view_box,
            proportions: Proportions::new(natural, context),
            style,
        })
    }
}

impl Widget for PathWidget {
    fn measure(&self, space: Space) -> (i32, i32) {
        // Without a view box it does not scale, so one side has no say in the other.
        let space = if self.view_box.is_some() {
            space
        } else {
            Space {
                width: None,
                height: None,
                ..space
            }
        };
        self.proportions.measure(space, false)
    }

    fn paint(&self, painter: &mut Painter) {
        let Some(view_box) = self.view_box else {
            return painter.outline(1, 0, painter.content, &self.outline, self.style);
        };
        let rect = self.proportions.within(painter.content);
        let room = [0.0, 0.0, rect.width.into(), rect.height.into()];
        painter.outline(
            1,
            0,
            rect,
            &self.outline.fitted(view_box, room, Fit::Contain),
            self.style,
        );
    }
}

impl LineWidget {
    pub fn new(context: &mut Context) -> Self {
        let [from, to] = [Prop::From, Prop::To].map(|prop| {
            context
                .reader
                .convert(prop, |value| numbers(value, "[x, y]"))
        });
        let ends = from
            .or(to)
            .map(|_| [from, to].map(Option::unwrap_or_default));
        if ends.is_none() {
            context
                .style
                .layout
                .align_self
                .get_or_insert(Alignment::Stretch);
            context.style.layout.shrink.get_or_insert(0.0);
        }
        let plain = Stroke {
            width: 1.0,
            color: context.inside.color,
        };
        Self {
            ends,
            stroke: style(context, false).stroke.unwrap_or(plain),
        }
    }
}

impl Widget for LineWidget {
    fn measure(&self, _: Space) -> (i32, i32) {
        let width = f64::from(self.stroke.width);
        let side = |axis: usize| match self.ends {
            Some([from, to]) => (from[axis].max(to[axis]) + 0.5 + width / 2.0).ceil(),
            None => width.ceil(),
        };
        let [width, height] = [0, 1].map(|axis| (side(axis) as i32).clamp(0, LONGEST_SIDE));
        (width, height)
    }

    fn paint(&self, painter: &mut Painter) {
        let content = painter.content;
        let width = self.stroke.width.ceil() as i32;
        let Some(ends) = self.ends else {
            let rect = match content.width >= content.height {
                true => centered(content, content.width, width.min(content.height)),
                false => centered(content, width.min(content.width), content.height),
            };
            return painter.solid(1, 0, rect, Some(self.stroke.color));
        };
        // A line is sharp if its edges fall between pixels.
        let middle = f64::from(width % 2) / 2.0;
        let [from, to] = ends.map(|end| end.map(|coordinate| coordinate + middle));
        let style = stroked(self.stroke.width, self.stroke.color);
        painter.outline(1, 0, content, &Outline::line(from, to), style);
    }
}

impl CircleWidget {
    pub fn new(context: &mut Context) -> Self {
        let is_arc = context.reader.node.kind == Kind::Arc;
        let angle = |(prop, default)| context.reader.number(prop).unwrap_or(default);
        let angles = is_arc.then(|| [(Prop::Start, 0.0), (Prop::End, 360.0)].map(angle));
        let proportions = Proportions::new([context.inside.size.into(); 2], context);
        Self {
            angles,
            proportions,
            style: style(context, !is_arc),
        }
    }
}

impl Widget for CircleWidget {
    fn measure(&self, space: Space) -> (i32, i32) {
        self.proportions.measure(space, false)
    }

    fn paint(&self, painter: &mut Painter) {
        let room = self.proportions.within(painter.content);
        let side = room.width.min(room.height);
        let rect = centered(room, side, side);
        let Some([start, end]) = self.angles else {
            // Panels draw a round box by themselves, in one command.
            let stroke = self.style.stroke.filter(|stroke| stroke.width > 0.0);
            let border = stroke.map(|Stroke { width, color }| Border {
                width: width.round() as u16,
                color,
            });
            return painter.plate(
                1,
                rect,
                Plate {
                    fill: self.style.fill.map(Paint::Solid),
                    border,
                    radius: u16::MAX,
                },
            );
        };
        let center = [f64::from(side) / 2.0; 2];
        let arc = Outline::arc(center, center[0] - reach(self.style), start, end - start);
        let is_slice = self.style.fill.is_some() && (end - start).abs() < 360.0;
        painter.outline(
            1,
            0,
            rect,
            &if is_slice { arc.wedge(center) } else { arc },
            self.style,
        );
    }
}

/// The node's fill and stroke. With neither, it is `filled` or else stroked in the text's colour.
fn style(context: &mut Context, filled: bool) -> PathStyle {
    let (reader, look) = (&mut context.reader, &context.environment.look);
    let [fill, stroke] = [Prop::Fill, Prop::Stroke]
        .map(|prop| reader.convert(prop, |value| convert::color(value, look)));
    let width = reader.convert(Prop::StrokeWidth, |value| convert::size(value, look));
    let stroked = stroke.is_some() || width.is_some() || fill.is_none() && !filled;
    let color = context.inside.color;
    PathStyle {
        fill: fill
            .or((!stroked).then_some(color))
            .filter(|fill| fill.a > 0),
        rule: FillRule::NonZero,
        stroke: stroked.then(|| Stroke {
            width: width.unwrap_or(1.0).clamp(0.0, LONGEST_SIDE as f32),
            color: stroke.unwrap_or(color),
        }),
    }
}

/// How far the stroke reaches beyond the outline.
fn reach(style: PathStyle) -> f64 {
    style
        .stroke
        .map_or(0.0, |stroke| f64::from(stroke.width) / 2.0)
}

fn numbers<const N: usize>(value: &Value, form: &str) -> Result<[f64; N], ValueError> {
    convert::numbers(value)?
        .try_into()
        .map_err(|_| ValueError::expected(form, value))
}
