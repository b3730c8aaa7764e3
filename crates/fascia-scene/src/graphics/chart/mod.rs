//! `Chart`.
//!
//! Nothing lies beneath or over the plot unless the layout asks for it, so a panel that keeps only
//! pixels can shift the plot as a whole.

mod axes;
mod legend;
mod limit;
mod series;

use fascia_display::{Align, Color, Paint, Rect};
use fascia_doc::{Prop, convert};
use fascia_graphics::chart::{Columns, Scale, anchor};
use fascia_panel::Colors;
use fascia_portable::prelude::*;

use super::sides;
use crate::layout::{Flow, Length, Space};
use crate::widgets::{Context, Painter, Widget, centered};
use axes::{TimeAxis, ValueAxis};
use limit::LimitLine;
use series::{ChartSeries, Lane};

const GRID: u16 = 1;
const AXES: u16 = 2;
/// The first parts of the left and the right labels, the time axis, the limits, the legend and
/// the series. A transition gives all the boxes and texts of a part one colour.
const LABELS: [u16; 2] = [4, 16];
const TIMES: u16 = 32;
const LIMITS: u16 = 128;
const LEGEND: u16 = 256;
const SERIES: u16 = 1024;
const MOST_SERIES: u16 = 256;
/// Pixels between a label and its axis.
const GAP: i32 = 2;

pub(crate) struct Chart {
    series: Vec<ChartSeries>,
    limits: Vec<LimitLine>,
    window: Option<usize>,
    left: ValueAxis,
    right: Option<ValueAxis>,
    time: Option<TimeAxis>,
    has_axes: bool,
    axis_color: Option<Color>,
    grid_color: Option<Color>,
    /// Whether the panel shifts each line by itself, and not the plot as a whole.
    shifts_lines: bool,
    natural: (i32, i32),
}

/// The area that holds the samples.
#[derive(Clone, Copy)]
struct Plot {
    rect: Rect,
    /// The pixels inside each edge that a thick line needs around its points.
    margin: i32,
    columns: Columns,
}

impl Chart {
    pub fn new(context: &mut Context) -> Self {
        let window = context
            .reader
            .convert(Prop::Window, convert::count)
            .filter(|&window| window > 0);
        let mut series = Vec::new();
        ChartSeries::read_all(
            context,
            &context.reader.node.children,
            window.unwrap_or(usize::MAX),
            &mut series,
        );
        series.truncate(MOST_SERIES.into());
        let limits = LimitLine::read_all(context);
        let has_right = series.iter().any(|series| series.side == 1)
            || limits.iter().any(|limit| limit.side == 1);
        let mut axis = |side: usize, ends| {
            let own: Vec<&ChartSeries> =
                series.iter().filter(|series| series.side == side).collect();
            // A bar's length only means something from zero.
            let zero = own.iter().any(|series| series.is_bars).then_some(0.0);
            let marks = limits
                .iter()
                .filter(|limit| limit.side == side)
                .map(|limit| limit.value);
            let samples = own.iter().flat_map(|series| &series.values).copied();
            // With two scales, the colour of the labels tells whose they are.
            let color = own
                .first()
                .filter(|_| has_right && own.len() == 1)
                .map(|series| series.color);
            ValueAxis::new(context, ends, samples, marks.chain(zero), color)
        };
        let left = axis(0, [Prop::Min, Prop::Max]);
        let right = has_right.then(|| axis(1, [Prop::RightMin, Prop::RightMax]));
        let has_axes = context.reader.flag(Prop::Axes).unwrap_or(true);
        let has_grid = context.reader.flag(Prop::Grid).unwrap_or(false);
        let time = TimeAxis::new(context, window.unwrap_or(longest(&series))).filter(|_| has_axes);
        let mut color = |class, shows: bool| {
            shows
                .then(|| context.part(class, false).plate().fill)
                .flatten()
                .map(Paint::average)
        };
        let (axis_color, grid_color) =
            (color("Chart.axis", has_axes), color("Chart.grid", has_grid));
        let layout = &mut context.style.layout;
        if layout.size[usize::from(context.around.flow != Flow::Row)] == Length::Auto {
            layout.grow.get_or_insert(1.0);
        }
        let screen = context.environment.target.screen();
        Self {
            series,
            limits,
            window,
            left,
            right,
            time,
            has_axes,
            axis_color,
            grid_color,
            shifts_lines: context.environment.metrics.model().colors == Colors::True,
            natural: (screen.width / 2, screen.height / 3),
        }
    }

    fn scale(&self, side: usize) -> Scale {
        self.right
            .as_ref()
            .filter(|_| side == 1)
            .unwrap_or(&self.left)
            .scale
    }

    fn bars(&self) -> impl Iterator<Item = &ChartSeries> {
        self.series.iter().filter(|series| series.is_bars)
    }

    /// The plot in `body`, between gutters of these widths. `None` if there is no room for one.
    fn plot(&self, body: Rect, [left, right]: [i32; 2]) -> Option<Plot> {
        let lines = self.series.iter().filter(|series| !series.is_bars);
        let margin = lines
            .map(|series| i32::from(series.thickness) / 2)
            .max()
            .unwrap_or(0);
        let room = body.width - left - right - 2 * margin;
        let height = body.height - i32::from(self.has_axes);
        let slots = self.bars().next().is_some();
        let columns = match self.window {
            Some(window) if !slots && self.time.is_none() => Columns::trailing(window, room),
            Some(window) => Columns::rolling(window, room, slots),
            None => Columns::spread(longest(&self.series), room, slots),
        };
        let x = body.x + left + (room - columns.width()) / 2;
        let rect = Rect::new(x, body.y, columns.width() + 2 * margin, height);
        (room >= 2 && height - 2 * margin >= 2).then_some(Plot {
            rect,
            margin,
            columns,
        })
    }

    /// Bars stand side by side in their column, and a line runs through its middle.
    fn lanes(&self, columns: Columns) -> impl Iterator<Item = Lane> {
        let (pitch, count) = (columns.pitch(), self.bars().count() as i32);
        let width = ((pitch - (pitch + 1) / 4) / count.max(1)).max(1);
        let mut next = ((pitch - width * count) / 2).max(0);
        let ends_right = self.time.as_ref().is_some_and(|time| time.counts_back);
        let first = move |series: &ChartSeries| {
            if ends_right {
                columns.count().saturating_sub(series.values.len())
            } else {
                0
            }
        };
        let own_anchor = move |series: &ChartSeries| {
            // A list that is kept shorter than the window rolls too.
            let moves = self.window.is_some();
            Some(first(series) + moves.then(|| anchor(&series.values))??)
        };
        let shared =
            (count > 0 || !self.shifts_lines).then(|| self.series.iter().find_map(own_anchor));
        self.series.iter().map(move |series| {
            let columns =
                columns.anchored(shared.unwrap_or_else(|| own_anchor(series)).unwrap_or(0));
            let (offset, width) = if series.is_bars {
                next += width;
                // Where both are black, only a gap tells two bars apart.
                (
                    next.min(pitch) - width,
                    width - i32::from(count > 1 && width > 2),
                )
            } else {
                (self.middle(columns), 1)
            };
            Lane {
                columns,
                first: first(series),
                offset,
                width,
                is_loose: self.shifts_lines
                    && self.window.is_some()
                    && self.time.is_none()
                    && count == 0,
            }
        })
    }

    /// The pixels from the start of a column to its middle.
    fn middle(&self, columns: Columns) -> i32 {
        self.bars().next().map_or(0, |_| columns.pitch() / 2)
    }

    /// Paints the grid, the axes, and the line that bars hang from.
    fn paint_rules(&self, painter: &mut Painter, plot: Plot, height: i32) {
        let rect = plot.rect;
        let across = |y| Rect {
            y,
            height: 1,
            ..rect
        };
        let is_inside = |row: &i32| row + plot.margin + 1 < rect.bottom();
        let zero = self
            .bars()
            .next()
            .map(|bars| plot.row(self.scale(bars.side), 0.0));
        for (piece, (value, _)) in (0..).zip(self.left.ticks_in(height)) {
            let row = plot.row(self.left.scale, *value);
            if !self.has_axes || is_inside(&row) && Some(row) != zero {
                painter.solid(GRID, piece, across(row), self.grid_color);
            }
        }
        let is_boxed = i32::from(self.right.is_some());
        let mut axis = |piece, rect| painter.solid(AXES, piece, rect, self.axis_color);
        axis(0, Rect::new(rect.x - 1, rect.y, 1, rect.height));
        axis(
            1,
            Rect::new(rect.x - 1, rect.bottom(), rect.width + 1 + is_boxed, 1),
        );
        axis(2, Rect::new(rect.right(), rect.y, is_boxed, rect.height));
        if let Some(row) = zero.filter(is_inside) {
            axis(3, across(row));
        }
    }
}

impl Widget for Chart {
    fn measure(&self, space: Space) -> (i32, i32) {
        let side = |natural: i32, room: i32| room.clamp(natural / 3, natural);
        (
            side(self.natural.0, space.max_width),
            side(self.natural.1, space.max_height),
        )
    }

    fn paint(&self, painter: &mut Painter) {
        let (width, height) = sides(painter.content);
        let whole = centered(painter.content, width.into(), height.into());
        let top = whole.y + legend::paint(painter, LEGEND, &self.series, whole);
        let time = self
            .time
            .as_ref()
            .filter(|time| 3 * time.height() <= whole.bottom() - top);
        let body = Rect::from_edges(
            whole.x,
            top,
            whole.right(),
            whole.bottom() - time.map_or(0, TimeAxis::height),
        );
        let axes =
            [Some(&self.left), self.right.as_ref()].map(|axis| axis.filter(|_| self.has_axes));
        let widths = axes.map(|axis| axis.map(|axis| axis.label_width(body.height)));
        let gutters =
            widths.map(|width| width.map_or(0, |width| 1 + width + GAP * i32::from(width > 0)));
        let Some(plot) = self.plot(body, gutters) else {
            return;
        };
        self.paint_rules(painter, plot, body.height);
        let columns = [
            (plot.rect.x - gutters[0], Align::Right),
            (plot.rect.right() + 1 + GAP, Align::Left),
        ];
        for (side, (x, align)) in columns.into_iter().enumerate() {
            if let Some((axis, width)) = axes[side].zip(widths[side]) {
                axis.paint(
                    painter,
                    LABELS[side],
                    plot,
                    Rect { x, width, ..body },
                    align,
                );
            }
        }
        if let Some(time) = time {
            let row = Rect {
                y: body.bottom(),
                ..whole
            };
            time.paint(
                painter,
                TIMES,
                plot,
                row,
                self.middle(plot.columns),
                self.axis_color,
            );
        }
        LimitLine::paint_all(
            &self.limits,
            painter,
            LIMITS,
            plot,
            [self.scale(0), self.scale(1)],
        );
        for (part, (series, lane)) in
            (SERIES..).zip(self.series.iter().zip(self.lanes(plot.columns)))
        {
            series.paint(
                painter,
                part,
                plot,
                lane,
                self.scale(series.side),
                self.window.is_some(),
            );
        }
    }
}

impl Plot {
    /// The row of the screen that `value` has on `scale`.
    fn row(self, scale: Scale, value: f64) -> i32 {
        self.rect.y + self.margin + scale.row(value, self.rect.height - 2 * self.margin)
    }
}

fn longest(series: &[ChartSeries]) -> usize {
    series
        .iter()
        .map(|series| series.values.len())
        .max()
        .unwrap_or(0)
}
