//! Lowering bars, gauges, buttons and touch areas.

use fascia_display::{
    Align, Bar, Button, Color, Direction, FontId, Gauge, Paint, Plate, Point, Rect, share,
};
use fascia_panel::Assumption;
use fascia_portable::prelude::*;
use fascia_wire::unitfts::Ink;

use super::lower::{Sink, shorten, size};
use super::part::{Body, Scale};
use super::series::line;
use super::style::{ButtonStyle, Draw, Fill, Line, Style};

/// What a uniTFTs's touch areas are filled with. The panel's hit test may pass over what is wholly transparent.
pub const FAINT: Ink = Ink {
    rgb: 0x80_8080,
    opacity: 1,
};
const CLEAR: Draw = Draw {
    fill: Some(Fill::Solid(FAINT)),
    line: None,
};
/// The degrees of a gauge, and from one corner to the next where it is a line.
const SWEEP: f64 = 270.0;
const ARC_STEP: f64 = 9.0;

impl Sink<'_, '_> {
    pub fn bar(&mut self, rect: Rect, bar: &Bar) {
        let upright = bar.direction == Direction::Up;
        // An upright bar is a level one, turned about the corner that ends at the bottom right.
        let (size, x) = match upright {
            false => (size(rect), rect.x),
            true => ([rect.height, rect.width], rect.right() - 1),
        };
        let corner = Point::new(x, rect.bottom() - 1);
        let scale = Scale::new(bar.min, bar.max, size[0]);
        let turn = |paint| match paint {
            Paint::Vertical(top, bottom) if upright => Paint::Horizontal(bottom, top),
            Paint::Horizontal(left, right) if upright => Paint::Vertical(left, right),
            paint => paint,
        };
        let draws = [Some(bar.fill), bar.track.fill]
            .map(|paint| self.palette.fill(self.paint(paint.map(turn))));
        let (live, is_native) = (bar.live && !self.is_faded_out(), self.means.controls);
        let is_reversed = self.means.is_reversed(Assumption::UprightBars);
        let felt = (
            self.felt(rect),
            self.means.felt(corner, self.list.screen()),
            self.means.touch_lag,
        );
        let mut push = |(rect, corner, lag): (Rect, Point, u8), draws, radius, control: bool| {
            let turns = i32::from(upright) - i32::from(lag);
            let body = Body::Bar {
                size,
                radius,
                steps: scale.steps,
                angle: (if is_reversed { -turns } else { turns }).rem_euclid(4) * 90,
            };
            let part = self.push(corner, rect, body, Style::Bar(draws));
            (part.value, part.scale) = (scale.step(bar.value), Some(scale));
            (part.control, part.live) = (control, control && live);
        };
        if live && !is_native {
            push(felt, [CLEAR; 2], 0, true);
        }
        push(
            (rect, corner, 0),
            draws,
            bar.track.radius,
            bar.live && is_native,
        );
        self.border(rect, &bar.track);
    }

    pub fn gauge(&mut self, rect: Rect, gauge: &Gauge) {
        let radius = (rect.width.min(rect.height) / 2).max(1);
        let thickness = gauge.thickness.clamp(1, radius as u16);
        if !self.means.arcs {
            let filled = share(gauge.value, gauge.min, gauge.max);
            self.arc(rect, radius, thickness, 1.0, gauge.track);
            return self.arc(rect, radius, thickness, filled, gauge.fill);
        }
        let scale = Scale::new(gauge.min, gauge.max, radius * 5);
        let body = Body::Arc {
            radius,
            thickness,
            steps: scale.steps,
        };
        let style = Style::Bar([gauge.fill, gauge.track].map(|color| self.palette.solid(color)));
        // The arc's own box and that of its whole circle share the top left corner.
        let at = Point::new(rect.x, rect.y - self.overhang());
        let part = self.push(at, rect.inset(-1), body, style);
        (part.value, part.scale) = (scale.step(gauge.value), Some(scale));
    }

    /// A share of a gauge's arc, as a thick line.
    fn arc(&mut self, rect: Rect, radius: i32, width: u16, share: f64, color: Color) {
        let (sweep, middle) = (SWEEP * share, f64::from(radius) - f64::from(width) / 2.0);
        let pixel = |degrees: f64| {
            let angle = (degrees - SWEEP / 2.0).to_radians();
            let [x, y] = [angle.sin(), -angle.cos()].map(|along| (middle * along).floor() as i32);
            Point::new(radius + x, radius + y)
        };
        // Each corner is the pixel nearby that lies best on the circle, or the line would wobble.
        let miss = |at: &Point| {
            let [x, y] = [at.x, at.y].map(|along| f64::from(along - radius) + 0.5);
            (x.hypot(y) - middle).abs()
        };
        let corners = (1..(sweep / ARC_STEP).round() as i32).filter_map(|step| {
            let near = (-4..=4).map(|tenths| ARC_STEP * f64::from(10 * step + tenths) / 10.0);
            near.map(pixel).min_by(|a, b| miss(a).total_cmp(&miss(b)))
        });
        let mut points: Vec<Point> = [pixel(0.0)]
            .into_iter()
            .chain(corners)
            .chain([pixel(sweep)])
            .collect();
        points.dedup();
        let pen = Line {
            ink: self.palette.ink(color),
            width,
            round: false,
        };
        let draw = Draw {
            fill: None,
            line: Some(pen),
        };
        line(rect, &points, draw, self);
    }

    /// The manual promises replies only of buttons, so an area is a faint one, unless that fails.
    pub fn area(&mut self, rect: Rect, follows: bool) {
        let live = !self.is_faded_out();
        if !live && !self.means.controls {
            return;
        }
        let style = ButtonStyle {
            plates: [CLEAR; 2],
            labels: [FAINT; 2],
            font: FontId(0),
            radius: 0,
        };
        let rect = self.felt(rect);
        let size = size(rect);
        let is_free = self.means.is_reversed(Assumption::FaintButtonsTakeTouches);
        let body = Body::Area {
            size,
            follows,
            is_free,
        };
        let style = if is_free {
            Style::None
        } else {
            Style::Button(style.into())
        };
        self.boxed(rect, body, style).live = live;
    }

    pub fn button(&mut self, rect: Rect, button: &Button) {
        let on = button.latched == Some(true);
        let height = i32::from(self.metrics.font(button.font).height);
        let line = Rect {
            y: rect.y + (rect.height - height) / 2,
            height,
            ..rect
        };
        if !self.means.controls {
            if button.live {
                self.area(rect, false);
            }
            let is_down = on || button.pressed && button.latched.is_none();
            let face = if is_down { &button.down } else { &button.up };
            self.plate(rect, &face.plate);
            if !button.label.is_empty() {
                self.text(line, &button.label, button.font, face.text, Align::Center);
            }
            return;
        }
        let live = button.live && !self.is_faded_out();
        // The panel draws a disabled button as it does one that is up.
        let is_locked_on = on && !button.live;
        let faces = [
            if is_locked_on {
                &button.down
            } else {
                &button.up
            },
            &button.down,
        ];
        let style = ButtonStyle {
            plates: faces.map(|face| {
                let fill = self.paint(face.plate.fill);
                self.palette.plate(&Plate { fill, ..face.plate })
            }),
            labels: faces.map(|face| self.palette.ink(face.text)),
            font: button.font,
            radius: button.up.plate.radius,
        };
        let label = shorten(&button.label, 1);
        let lines = style.plates.iter().filter_map(|plate| plate.line);
        let reach = lines.map(|line| i32::from(line.width)).max().unwrap_or(0);
        let foot = Point::new(rect.center().x, line.bottom() - 1);
        let ink = self.ink_bounds(foot, &label, button.font, 1).inset(-1);
        let body = Body::Button {
            size: size(rect),
            latching: button.latched.is_some() && !is_locked_on,
        };
        let at = Point::new(rect.x, rect.bottom() - 1);
        let bounds = rect.inset(-reach).union(ink);
        let part = self.push(at, bounds, body, Style::Button(style.into()));
        (part.value, part.look.text, part.live) = ((on && !is_locked_on).into(), label, live);
    }

    /// Where the panel feels the fingers that are on `rect`.
    fn felt(&self, rect: Rect) -> Rect {
        let corners = [(rect.x, rect.y), (rect.right() - 1, rect.bottom() - 1)];
        let [a, b] = corners.map(|(x, y)| self.means.felt(Point::new(x, y), self.list.screen()));
        Rect::new(a.x, a.y, 1, 1).union(Rect::new(b.x, b.y, 1, 1))
    }

    /// What has only left the screen cannot be touched anyway.
    fn is_faded_out(&self) -> bool {
        self.item.parked && self.item.opacity == 0
    }
}
