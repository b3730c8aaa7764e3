//! Round bar graphs.

use fascia_display::{Gauge, Point, share};
use fascia_portable::Arc;
#[cfg(target_os = "none")]
use fascia_portable::prelude::*;

use super::SpriteBuilder;
use crate::immediate::grid::Grid;

/// The angle of the arc, which is open at the bottom.
const SWEEP: f32 = 1.5 * core::f32::consts::PI;

/// From this thickness on, a track without a colour of its own is an outline, and not one line.
const OUTLINED: f32 = 5.0;

enum GaugeRegion {
    Outside,
    Track,
    Filled,
}

impl SpriteBuilder<'_> {
    pub(super) fn gauge(&mut self, gauge: &Gauge) {
        let ground = self.backdrop.tone();
        let fill = self.flatten(gauge.fill, ground);
        let fill = self.inks.distinct(fill, ground.pen);
        let track = self.visible(gauge.track);
        let is_hollow = track.pen == fill.pen || self.is_one_bit();

        let rect = self.rect;
        let radius = rect.width.min(rect.height) as f32 / 2.0;
        let thickness = f32::from(gauge.thickness).clamp(1.0, radius.max(1.0));
        let from_centre = |x: i32, y: i32| {
            let dx = (x - rect.x) as f32 + 0.5 - rect.width as f32 / 2.0;
            let dy = (y - rect.y) as f32 + 0.5 - rect.height as f32 / 2.0;
            (dx, dy, (dx * dx + dy * dy).sqrt())
        };
        // How far along the arc a pixel is, from 0 to 1, if it is on it.
        let along = |x: i32, y: i32| {
            let (dx, dy, distance) = from_centre(x, y);
            let in_ring = (radius - thickness..=radius).contains(&distance);
            let along = in_ring.then(|| dx.atan2(-dy) / SWEEP + 0.5);
            along.filter(|along| (-1e-4..=1.0001).contains(along))
        };
        let is_edge = |Point { x, y }: Point| {
            let mut neighbours = [(x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)].into_iter();
            if thickness < OUTLINED {
                neighbours.any(|(x, y)| from_centre(x, y).2 > radius)
            } else {
                neighbours.any(|(x, y)| along(x, y).is_none())
            }
        };

        let reached = share(gauge.value, gauge.min, gauge.max) as f32;
        let parts = Arc::new(Grid::from_fn(
            self.on_screen(),
            GaugeRegion::Filled as u8,
            &mut |point| {
                let part = match along(point.x, point.y) {
                    Some(along) if reached > 0.0 && along.min(1.0) <= reached => {
                        GaugeRegion::Filled
                    }
                    Some(_) if !is_hollow || is_edge(point) => GaugeRegion::Track,
                    _ => GaugeRegion::Outside,
                };
                part as u8
            },
        ));
        if self.shows(gauge.track) {
            let track = if is_hollow { fill } else { track };
            self.fill_grid(track, &parts, GaugeRegion::Track as u8);
        }
        self.fill_grid(fill, &parts, GaugeRegion::Filled as u8);
    }
}
