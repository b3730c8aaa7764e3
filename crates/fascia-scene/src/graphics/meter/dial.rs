//! The geometry of a meter. A place on its scale is a share, from 0 at the start to 1 at the end.

use fascia_display::{Color, Paint, Plate, Rect};
use fascia_graphics::Outline;
#[cfg(target_os = "none")]
use fascia_portable::prelude::*;

use crate::graphics::{filled, stroked};
use crate::widgets::{Painter, centered};

/// The scale's start in degrees clockwise from the top, and its sweep.
const START: f64 = -120.0;
const SWEEP: f64 = 240.0;
/// The least pixels from one short tick to the next.
const TICK_PITCH: f64 = 5.0;

pub(super) struct Dial {
    pub square: Rect,
    radius: f64,
    /// The radii of the outer and inner edge of the zones.
    outer: f64,
    inner: f64,
}

impl Dial {
    /// A dial that fills `square`, with a margin if it has a face, and zones that are `thickness` wide.
    pub fn new(square: Rect, has_face: bool, thickness: Option<i32>) -> Self {
        let radius = f64::from(square.width) / 2.0;
        let outer = radius
            - if has_face {
                (radius * 0.07).round()
            } else {
                0.0
            };
        let band = thickness
            .map_or((radius * 0.07).round().max(3.0), f64::from)
            .min(radius / 3.0);
        Self {
            square,
            radius,
            outer,
            inner: outer - band,
        }
    }

    /// How many short ticks the scale has room for.
    pub fn room_for_ticks(&self) -> usize {
        (self.inner * SWEEP.to_radians() / TICK_PITCH) as usize
    }

    /// A thin line along the whole scale.
    pub fn track(&self, painter: &mut Painter, part: u16, color: Color) {
        let width = (self.radius / 50.0).round().max(1.0);
        let arc = Outline::arc([self.radius; 2], self.inner + width / 2.0, START, SWEEP);
        painter.outline(part, 0, self.square, &arc, stroked(width as f32, color));
    }

    /// A band along the scale, with this share of the full width.
    pub fn zone(
        &self,
        painter: &mut Painter,
        part: u16,
        [from, to]: [f64; 2],
        weight: f64,
        color: Color,
    ) {
        let width = ((self.outer - self.inner) * weight).round().max(2.0);
        let radii = [self.inner, (self.inner + width).min(self.outer)];
        let band = Outline::band(
            [self.radius; 2],
            radii,
            START + SWEEP * from,
            SWEEP * (to - from),
        );
        if from != to {
            painter.outline(part, 0, self.square, &band, filled(Some(color)));
        }
    }

    /// Marks inside the track, each a line of its own, which a panel draws by itself.
    pub fn ticks(
        &self,
        painter: &mut Painter,
        part: u16,
        long: &[f64],
        short: &[f64],
        color: Color,
    ) {
        let is_alone = |share: &&f64| long.iter().all(|other| (*other - **share).abs() > 1e-6);
        let width = if self.radius >= 60.0 { 2.0 } else { 1.0 };
        let long = long.iter().map(|&share| (share, self.tick_length(), width));
        let short = short
            .iter()
            .filter(is_alone)
            .map(|&share| (share, self.tick_length() / 2.0, 1.0));
        for (piece, (share, length, width)) in (0..).zip(long.chain(short)) {
            let line = self.ray(
                share,
                [self.inner - width / 2.0, self.inner - length],
                width,
            );
            painter.outline(
                part,
                piece << 4,
                self.square,
                &line,
                stroked(width as f32, color),
            );
        }
    }

    pub fn hub(&self, painter: &mut Painter, part: u16, color: Color) {
        // As odd or even as the dial, so that the two share their centre.
        let side = 2 * (self.radius / 13.0).max(2.0) as i32 + self.square.width % 2;
        let plate = Plate {
            fill: Some(Paint::Solid(color)),
            border: None,
            radius: u16::MAX,
        };
        painter.plate(part, centered(self.square, side, side), plate);
    }

    pub fn needle(&self, painter: &mut Painter, part: u16, share: f64, color: Color) {
        let width = (self.radius / 28.0).round().clamp(1.0, 5.0);
        let line = self.ray(
            share,
            [0.0, self.inner - self.tick_length() / 2.0 - width / 2.0],
            width,
        );
        painter.outline(part, 0, self.square, &line, stroked(width as f32, color));
    }

    /// The box of a label of this size, just inside its tick.
    pub fn label_box(&self, share: f64, width: i32, height: i32) -> Rect {
        let (sine, cosine) = (START + SWEEP * share).to_radians().sin_cos();
        let [across, down] = [width, height].map(|side| f64::from(side) / 2.0);
        // Figures do not fill the height of their line.
        let reach = across * sine.abs() + 0.8 * down * cosine.abs();
        let [x, y] = self.point(
            share,
            self.inner - self.tick_length() - (self.radius / 30.0).max(1.5) - reach,
        );
        Rect::new(
            self.square.x + (x - across).round() as i32,
            self.square.y + (y - down).round() as i32,
            width,
            height,
        )
    }

    /// Between the two ends of the scale, where the needle never goes.
    pub fn reading_box(&self, height: i32) -> Rect {
        self.row(
            self.square.y + (self.radius * 1.6) as i32 - height / 2,
            height,
        )
    }

    /// Above the hub.
    pub fn title_box(&self, height: i32) -> Rect {
        let y = self.square.y + (self.radius * 0.84) as i32 - height;
        centered(
            Rect {
                y,
                height,
                ..self.square
            },
            self.radius as i32,
            height,
        )
    }

    /// The whole width beneath the ends of the scale, for a reading that is wider than the dial there.
    pub fn foot(&self, height: i32) -> Rect {
        let y = (self.square.y + (self.radius * 1.55) as i32).min(self.square.bottom() - height);
        Rect {
            y,
            height,
            ..self.square
        }
    }

    /// The part of some rows below the centre that lies on the dial.
    pub fn row(&self, y: i32, height: i32) -> Rect {
        let depth = f64::from(y + height * 4 / 5 - self.square.y) - self.radius;
        let half = (self.radius.powi(2) - depth.powi(2))
            .max(0.0)
            .sqrt()
            .min(0.8 * self.inner);
        centered(
            Rect {
                y,
                height,
                ..self.square
            },
            2 * half as i32,
            height,
        )
    }

    fn tick_length(&self) -> f64 {
        (self.radius * 0.1).round().max(3.0)
    }

    /// A line between two distances from the centre. Its ends lie where a pen of this width is sharp.
    fn ray(&self, share: f64, distances: [f64; 2], width: f64) -> Outline {
        let middle = width % 2.0 / 2.0;
        let snap = |coordinate: f64| (coordinate - middle).round() + middle;
        let [from, to] = distances.map(|distance| self.point(share, distance).map(snap));
        Outline::line(from, to)
    }

    /// From the corner of the square.
    fn point(&self, share: f64, distance: f64) -> [f64; 2] {
        let (sine, cosine) = (START + SWEEP * share).to_radians().sin_cos();
        [
            self.radius + distance * sine,
            self.radius - distance * cosine,
        ]
    }
}
