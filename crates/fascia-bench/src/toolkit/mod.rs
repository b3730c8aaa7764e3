//! The `bitmaps` baseline: how a pixel toolkit would drive a panel.
//!
//! It keeps a frame buffer, and sends the rectangles in which each picture differs from the last.

mod forms;

use fascia::testing::Screenshot;
use fascia_display::Rect;
use fascia_panel::{Family, Model};

use crate::tally::REFRESH;
use crate::{Cost, Tally};

/// Follows a run picture by picture.
pub struct FrameBuffer {
    model: &'static Model,
    shown: Option<Screenshot>,
    cost: Cost,
}

impl FrameBuffer {
    pub fn new(model: &'static Model) -> Self {
        Self {
            model,
            shown: None,
            cost: Cost::default(),
        }
    }

    pub fn show(&mut self, step: usize, picture: Screenshot) {
        let (width, height) = (picture.width() as usize, picture.height() as usize);
        let pixels = match self
            .shown
            .as_ref()
            .filter(|shown| shown.width() == picture.width())
        {
            Some(shown) if *shown == picture => return,
            Some(shown) => {
                let pairs = shown.rgb().chunks(3).zip(picture.rgb().chunks(3));
                pairs.map(|(old, new)| old != new).collect()
            }
            None => vec![true; width * height],
        };
        let screen = Rect::new(0, 0, width as i32, height as i32);
        let size = |rect| forms::cheapest(self.model, &picture, rect);
        let payload = Changed { width, pixels }.cover(screen, forms::least(self.model), &size);
        let refresh = if self.model.family == Family::Elabel {
            REFRESH
        } else {
            0
        };
        self.cost
            .add(step, Tally::frame(self.model, payload + refresh));
        self.shown = Some(picture);
    }

    pub fn cost(&self) -> Cost {
        self.cost
    }
}

/// Whether each pixel has changed, row by row.
struct Changed {
    width: usize,
    pixels: Vec<bool>,
}

impl Changed {
    /// The bytes of pictures that cover the changes in `area`: one around them all, or if that is
    /// dearer those for the two sides of the largest empty band. None is smaller than `least`.
    fn cover(&self, area: Rect, least: usize, size: &dyn Fn(Rect) -> usize) -> usize {
        let (columns, rows) = self.occupied(area);
        let (&[left, ..], &[top, ..]) = (&columns[..], &rows[..]) else {
            return 0;
        };
        let (right, bottom) = (columns[columns.len() - 1] + 1, rows[rows.len() - 1] + 1);
        let whole = size(Rect::from_edges(left, top, right, bottom));
        let beside = widest_gap(&columns).map(|(gap, x)| {
            (
                gap * (bottom - top),
                [[left, top, x, bottom], [x, top, right, bottom]],
            )
        });
        let above = widest_gap(&rows).map(|(gap, y)| {
            (
                gap * (right - left),
                [[left, top, right, y], [left, y, right, bottom]],
            )
        });
        let Some((_, sides)) = beside.max(above).filter(|_| whole > 2 * least) else {
            return whole;
        };
        let sides = sides.map(|[l, t, r, b]| self.cover(Rect::from_edges(l, t, r, b), least, size));
        whole.min(sides.iter().sum())
    }

    /// The columns and the rows of `area` that have a change.
    fn occupied(&self, area: Rect) -> (Vec<i32>, Vec<i32>) {
        let (mut columns, mut rows) = (vec![false; area.width as usize], Vec::new());
        for y in area.y..area.bottom() {
            let start = y as usize * self.width + area.x as usize;
            let row = &self.pixels[start..start + columns.len()];
            if row.contains(&true) {
                rows.push(y);
                columns
                    .iter_mut()
                    .zip(row)
                    .for_each(|(column, pixel)| *column |= pixel);
            }
        }
        let columns = (area.x..)
            .zip(columns)
            .filter(|(_, is_changed)| *is_changed);
        (columns.map(|(x, _)| x).collect(), rows)
    }
}

/// Its width, and the first line after it.
fn widest_gap(lines: &[i32]) -> Option<(i32, i32)> {
    let gaps = lines
        .windows(2)
        .map(|pair| (pair[1] - pair[0] - 1, pair[1]));
    gaps.filter(|&(width, _)| width > 0).max()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The bytes that turn a white screen into one with black squares of 8 pixels at `corners`.
    fn cost(model: &str, corners: &[(u32, u32)]) -> usize {
        let model = Model::find(model).unwrap();
        let (width, height) = (u32::from(model.width), u32::from(model.height));
        let mut buffer = FrameBuffer::new(model);
        for (step, corners) in [&[], corners].into_iter().enumerate() {
            let is_black = |n: u32| {
                let is_in = |&(x, y): &(u32, u32)| {
                    (x..x + 8).contains(&(n % width)) && (y..y + 8).contains(&(n / width))
                };
                corners.iter().any(is_in)
            };
            let rgb = (0..width * height).flat_map(|n| [if is_black(n) { 0 } else { 255 }; 3]);
            buffer.show(step, Screenshot::from_rgb(width, height, rgb.collect()));
        }
        buffer.cost().steady.bytes
    }

    #[test]
    fn far_changes_get_their_own_bitmaps() {
        assert_eq!(cost("edip128", &[]), 0);
        assert_eq!(cost("edip128", &[(3, 5)]), 3 + 7);
        assert_eq!(cost("edip128", &[(0, 0), (100, 0), (0, 50)]), 3 + 3 * 7);
        let stairs = [(0, 0), (1, 1), (2, 2), (3, 3), (4, 4)];
        assert_eq!(cost("edip128", &stairs), 3 + 7 + 2 * 12);
    }

    #[test]
    fn each_panel_gets_its_cheapest_form() {
        assert_eq!(cost("elabel20", &[(3, 5)]), 3 + 8 + REFRESH);
        assert_eq!(cost("kit320f", &[(3, 5)]), 12);
        let picture = cost("unitfts028", &[(3, 5)]);
        assert!((50..70).contains(&picture), "{picture}");
    }
}
