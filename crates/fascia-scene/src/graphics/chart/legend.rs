//! The names of a chart's series, in rows above it.

use fascia_display::{Align, Rect};
use fascia_portable::prelude::*;

use super::GAP;
use super::series::ChartSeries;
use crate::widgets::Painter;

/// A series that has a title, with the boxes of its swatch and of the title.
struct LegendEntry<'a> {
    series: &'a ChartSeries,
    swatch: Rect,
    title: Rect,
}

/// Paints the legend at the top of `room`, as the parts from `first_part` on. Returns its height.
pub(super) fn paint(
    painter: &mut Painter,
    first_part: u16,
    series: &[ChartSeries],
    room: Rect,
) -> i32 {
    let entries = arrange(series, room);
    for (part, entry) in (first_part..).step_by(2).zip(&entries) {
        painter.solid(part, 0, entry.swatch, Some(entry.series.color));
        if let Some(title) = &entry.series.title {
            title.paint_within(painter, part + 1, entry.title, Align::Left);
        }
    }
    entries.last().map_or(0, |last| {
        last.title.bottom() + GAP + last.title.height / 5 - room.y
    })
}

/// As many entries as leave half of `room` to the plot.
fn arrange(series: &[ChartSeries], room: Rect) -> Vec<LegendEntry<'_>> {
    let titled = series
        .iter()
        .filter_map(|series| Some((series, series.title.as_ref()?.size())));
    let line = titled
        .clone()
        .map(|(_, (_, height))| height)
        .max()
        .unwrap_or(0);
    let (mut x, mut y) = (room.x, room.y);
    let entries = titled.map(|(series, (width, _))| {
        let (across, down) = match series.is_bars {
            true => (line * 2 / 3, line * 2 / 3),
            false => (line, series.thickness.into()),
        };
        let indent = across + GAP + line / 5;
        if x > room.x && x + indent + width > room.right() {
            (x, y) = (room.x, y + line);
        }
        let swatch = Rect::new(x, y + (line - down) / 2, across, down);
        let title = Rect::new(x + indent, y, width.min(room.right() - x - indent), line);
        x = title.right() + line;
        LegendEntry {
            series,
            swatch,
            title,
        }
    });
    entries
        .take_while(|entry| entry.title.bottom() <= room.y + room.height / 2)
        .collect()
}
