//! From samples to the points of a line and the ends of bars. A sample that is NaN is missing.

use fascia_display::Point;
use fascia_portable::prelude::*;

use super::Columns;

/// The rows that the samples of one column span.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Extent {
    /// The column.
    pub x: i32,
    /// The row of the highest.
    pub top: i32,
    /// The row of the lowest.
    pub bottom: i32,
}

/// The unbroken stretches of a line whose first sample is number `first` of `columns`.
///
/// Where samples share columns, each pair of columns shows the highest and the lowest of its
/// samples, so no spike is lost. One that is missing breaks the line after its pair.
pub fn stretches(
    values: &[f64],
    first: usize,
    columns: Columns,
    row: impl Fn(f64) -> i32,
) -> Vec<Vec<Point>> {
    let samples: Vec<(usize, f64)> = (first..).zip(values.iter().copied()).collect();
    let shares = |a: &(usize, f64), b: &(usize, f64)| {
        columns.is_dense() && columns.pair(a.0) == columns.pair(b.0)
    };
    let mut stretches: Vec<Vec<Point>> = Vec::new();
    let mut is_open = false;
    for group in samples.chunk_by(shares) {
        let rows = group
            .iter()
            .filter(|(_, value)| !value.is_nan())
            .map(|&(index, value)| (index, row(value)));
        if let Some((top, bottom)) = rows
            .clone()
            .min_by_key(|&(_, row)| row)
            .zip(rows.max_by_key(|&(_, row)| row))
        {
            let [left, right] =
                [group[0], group[group.len() - 1]].map(|(index, _)| columns.x(index));
            let [earlier, later] = [top.min(bottom).1, top.max(bottom).1];
            if !is_open {
                stretches.push(Vec::new());
            }
            let last = stretches.len() - 1;
            stretches[last].push(Point::new(left, earlier));
            if right > left || earlier != later {
                stretches[last].push(Point::new(right, later));
            }
        }
        is_open = group.iter().all(|(_, value)| !value.is_nan());
    }
    stretches
}

/// The unbroken stretches of a line whose samples have these columns. Those left of 0 have left.
pub fn stretches_at(values: &[f64], places: &[i32], row: impl Fn(f64) -> i32) -> Vec<Vec<Point>> {
    let samples = Vec::from_iter(places.iter().zip(values).filter(|(x, _)| **x >= 0));
    let runs = samples
        .split(|(_, value)| value.is_nan())
        .filter(|run| !run.is_empty());
    runs.map(|run| {
        run.iter()
            .map(|(x, value)| Point::new(**x, row(**value)))
            .collect()
    })
    .collect()
}

/// The extent of each column that has a sample, where the first is number `first` of `columns`.
pub fn extents(
    values: &[f64],
    first: usize,
    columns: Columns,
    row: impl Fn(f64) -> i32,
) -> Vec<Extent> {
    let mut extents: Vec<Extent> = Vec::new();
    for (index, &value) in (first..).zip(values).filter(|(_, value)| !value.is_nan()) {
        let (x, row) = (columns.x(index), row(value));
        match extents.last_mut() {
            Some(last) if last.x == x => {
                (last.top, last.bottom) = (last.top.min(row), last.bottom.max(row))
            }
            _ => extents.push(Extent {
                x,
                top: row,
                bottom: row,
            }),
        }
    }
    extents
}
