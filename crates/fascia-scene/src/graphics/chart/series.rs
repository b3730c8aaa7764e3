//! One `Series` of a chart.

use fascia_display::{Color, Point, Rect, SeriesKind, Shape};
use fascia_doc::{Kind, Node, Prop, Value, ValueError, convert};
use fascia_graphics::chart::{Columns, Scale, extents, stretches, stretches_at};
use fascia_panel::Colors;
use fascia_portable::prelude::*;

use super::Plot;
use crate::text::{Label, Overflow};
use crate::widgets::{Context, Painter};

/// The theme's colours that series take in turn.
const COLORS: [&str; 4] = ["accent", "warning", "success", "danger"];
const THICKEST: f32 = 8.0;

pub(super) struct ChartSeries {
    /// The newest last. NaN where a sample is missing.
    pub values: Vec<f64>,
    pub is_bars: bool,
    pub thickness: u8,
    pub color: Color,
    /// Its name in the legend.
    pub title: Option<Label>,
    /// 0 for the scale on the left, 1 for that on the right.
    pub side: usize,
}

/// Where one series is drawn in a plot.
#[derive(Clone, Copy)]
pub(super) struct Lane {
    pub columns: Columns,
    /// The column of its first sample.
    pub first: usize,
    /// The part of each column that it has.
    pub offset: i32,
    pub width: i32,
    /// Whether its samples may stand a little off their columns, as no axis or bar marks those.
    pub is_loose: bool,
}

impl ChartSeries {
    /// Reads the last `window` samples of each series that shows among `nodes`.
    pub fn read_all(
        context: &mut Context,
        nodes: &[fascia_portable::Arc<Node>],
        window: usize,
        all: &mut Vec<Self>,
    ) {
        for node in nodes {
            match node.kind {
                Kind::If => {
                    let holds = node
                        .get(Prop::When)
                        .and_then(|when| context.reader.read(&when, |when| Ok(when.is_truthy())));
                    let branch = if holds == Some(true) {
                        &node.children
                    } else {
                        &node.otherwise
                    };
                    Self::read_all(context, branch, window, all);
                }
                Kind::For => {
                    let error = ValueError::new("a `For` makes no series, so these are not drawn");
                    let error = error
                        .with_help("write each `Series` out, in an `If` where it comes and goes");
                    context.reader.problems.warn(error, &node.span);
                }
                _ => all.push(Self::new(context, node, all, window)),
            }
        }
    }

    fn new(context: &mut Context, node: &Node, earlier: &[Self], window: usize) -> Self {
        let (reader, look) = (&mut context.reader, &context.environment.look);
        let mut wrong = None;
        let mut sample = |value: &Value| {
            convert::sample(value)
                .map_err(|error| wrong = Some(error))
                .unwrap_or(f64::NAN)
        };
        let property = node.get(Prop::Values);
        let values = property.as_deref().and_then(|property| {
            reader.read(property, |list| {
                let list = convert::list(list)?;
                Ok(list[list.len().saturating_sub(window)..]
                    .iter()
                    .map(&mut sample)
                    .collect())
            })
        });
        if let Some((error, property)) = wrong.zip(property) {
            reader.problems.warn(error, &property.span);
        }
        let kind = node
            .get(Prop::Kind)
            .and_then(|kind| reader.read(&kind, convert::keyword));
        let color = node
            .get(Prop::Color)
            .and_then(|color| reader.read(&color, |value| convert::color(value, look)));
        let thickness = node
            .get(Prop::Thickness)
            .and_then(|size| reader.read(&size, |value| convert::size(value, look)));
        let is_right = node
            .get(Prop::RightAxis)
            .and_then(|flag| reader.read(&flag, |flag| Ok(flag.is_truthy())));
        let title = node
            .get(Prop::Title)
            .map(|title| reader.render(&title))
            .filter(|title| !title.text.is_empty());
        let colors = context.environment.metrics.model().colors;
        let color = color
            .or(look.color(COLORS[earlier.len() % COLORS.len()]))
            .unwrap_or(context.inside.color);
        // Lines of one colour, as all are in black and white, need their widths for the legend.
        let twins = earlier
            .iter()
            .filter(|other| title.is_some() && !other.is_bars && other.color == color);
        let usual = 1 + usize::from(colors == Colors::True) + twins.count();
        Self {
            values: values.unwrap_or_default(),
            is_bars: kind == Some(fascia_doc::SeriesKind::Bar),
            thickness: thickness
                .unwrap_or(usual as f32)
                .round()
                .clamp(1.0, THICKEST) as u8,
            color,
            title: title.map(|title| context.label(title, Overflow::FREE)),
            side: usize::from(is_right == Some(true)),
        }
    }

    /// Paints as many of its newest samples as the lane has columns for.
    pub fn paint(
        &self,
        painter: &mut Painter,
        part: u16,
        plot: Plot,
        lane: Lane,
        scale: Scale,
        rolls: bool,
    ) {
        let Plot { rect, margin, .. } = plot;
        let row = |value| plot.row(scale, value) - rect.y;
        let values = &self.values[self.values.len().saturating_sub(lane.columns.count())..];
        let left = margin + lane.offset;
        let mut piece = 0;
        let mut add = |painter: &mut Painter, rect: Rect, kind, points: Vec<Point>| {
            let series = fascia_display::Series {
                kind,
                points: points.into(),
                color: self.color,
            };
            let mut item = fascia_display::Item::new(rect, Shape::Series(series));
            item.rolls = rolls;
            painter.items.push((part, piece, item));
            piece += 1;
        };
        if !self.is_bars {
            let places = lane
                .is_loose
                .then(|| lane.columns.rounded_locally(values, row));
            let stretches = match places.flatten() {
                Some(places) => stretches_at(values, &places, row),
                None => stretches(values, lane.first, lane.columns, row),
            };
            for mut points in stretches {
                points.iter_mut().for_each(|point| point.x += left);
                match points[..] {
                    // Between two gaps, a dot as thin as the line would be overlooked.
                    [alone] if self.values.len() > 1 => {
                        let side = i32::from(self.thickness) + 2;
                        let corner = |at: i32, room: i32| (at - side / 2).min(room - side).max(0);
                        let dot = Rect::new(
                            rect.x + corner(alone.x, rect.width),
                            rect.y + corner(alone.y, rect.height),
                            side,
                            side,
                        );
                        painter.solid(
                            part,
                            0x8000 + alone.x as u32,
                            dot.intersection(rect),
                            Some(self.color),
                        );
                    }
                    _ => add(
                        painter,
                        rect,
                        SeriesKind::Line {
                            thickness: self.thickness,
                        },
                        points,
                    ),
                }
            }
            return;
        }
        // Bars stand on the row of zero, or hang from it.
        let zero = row(0.0);
        let extents = extents(values, lane.first, lane.columns, row);
        let standing = extents.iter().filter(|bar| bar.top <= zero);
        let tops: Vec<Point> = standing
            .map(|bar| Point::new(left + bar.x, bar.top))
            .collect();
        if !tops.is_empty() {
            let height = if zero + 1 + margin == rect.height {
                rect.height
            } else {
                zero + 1
            };
            add(
                painter,
                Rect { height, ..rect },
                SeriesKind::Bars {
                    width: lane.width as u16,
                },
                tops,
            );
        }
        for bar in extents.iter().filter(|bar| bar.bottom > zero) {
            let hanging = Rect::new(
                rect.x + left + bar.x,
                rect.y + zero,
                lane.width,
                bar.bottom - zero + 1,
            );
            painter.solid(part, 0x8000 + bar.x as u32, hanging, Some(self.color));
        }
    }
}
