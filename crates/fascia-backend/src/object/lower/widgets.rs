//! Lowering bars, gauges, buttons and touch areas.

use fascia_display::{
    Align, Bar, Button, Color, Direction, FontId, Gauge, Paint, Plate, Point, Rect, share,
};
use fascia_panel::Assumption;
use fascia_portable::prelude::*;
use fascia_wire::unitfts::Ink;

use super::part::{Body, StepScale};
use super::series::line;
use super::sink::{Sink, shorten, size};
use super::style::{ButtonStyle, Draw, Fill, LineStyle, ObjectStyle, Rgba};

/// What a uniTFTs's touch areas are filled with. The panel's hit test may pass over what is wholly transparent.
pub const FAINT: Ink = Ink {
    rgb: 0x80_8080,
    opacity: 1,
};
const CLEAR: Draw = Draw {
    fill: Some(Fill::Solid(Rgba::new(FAINT))),
    line: None,
};
/// The degrees of a gauge, and from one corner to the next where it is a line.
const SWEEP: f32 = 270.0;
const ARC_STEP: f32 = 9.0;

impl Sink<'_, '_> {
    pub fn bar(&mut self, rect: Rect, bar: &Bar) {
        let upright = bar.direction == Direction::Up;
        // An upright bar is a level one, turned about the corner that ends at the bottom right.
        let (size, x) = match upright {
            false => (size(rect), rect.x),
            true => ([rect.height, rect.width], rect.right() - 1),
        };
        let corner = Point::new(x, rect.bottom() - 1);
        let scale = StepScale::new(bar.min, bar.max, size[0]);
        let turn = |paint| match paint {
            Paint::Vertical(top, bottom) if upright => Paint::Horizontal(bottom, top),
            Paint::Horizontal(left, right) if upright => Paint::Vertical(left, right),
            paint => paint,
        };
        let draws = [Some(bar.fill), bar.track.fill]
            .map(|paint| self.depth.fill(self.paint(paint.map(turn))));
        let (live, is_native) = (bar.live && !self.is_faded_out(), self.capabilities.controls);
        let is_reversed = self.capabilities.is_reversed(Assumption::UprightBars);
        let sensed = (
            self.sensed(rect),
            self.capabilities.sensed(corner, self.list.screen()),
            self.capabilities.touch_rotation,
        );
        let mut push = |(rect, corner, lag): (Rect, Point, u8), draws, radius, control: bool| {
            let turns = i32::from(upright) - i32::from(lag);
            let body = Body::Bar {
                size,
                radius,
                steps: scale.steps,
                quarter_turns: (if is_reversed { -turns } else { turns }).rem_euclid(4) as u8,
            };
            let part = self.push(corner, rect, body, ObjectStyle::Bar(Box::new(draws)));
            part.value = scale.step(bar.value);
            (part.control, part.live) = (control, control && live);
        };
        if live && !is_native {
            push(sensed, [CLEAR; 2], 0, true);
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
        let thickness = gauge.thickness.min(radius as u16).max(1);
        if !self.capabilities.arcs {
            let filled = share(gauge.value, gauge.min, gauge.max);
            self.arc(rect, radius, thickness, 1.0, gauge.track);
            return self.arc(rect, radius, thickness, filled, gauge.fill);
        }
        let scale = StepScale::of_gauge(gauge, radius);
        let body = Body::Arc {
            radius,
            thickness,
            steps: scale.steps,
        };
        let style = ObjectStyle::Bar(Box::new(
            [gauge.fill, gauge.track].map(|color| self.depth.solid(color)),
        ));
        // The arc's own box and that of its whole circle share the top left corner.
        let at = Point::new(rect.x, rect.y - self.overhang());
        self.push(at, rect.inset(-1), body, style).value = scale.step(gauge.value);
    }

    /// A share of a gauge's arc, as a thick line.
    fn arc(&mut self, rect: Rect, radius: i32, width: u16, share: f64, color: Color) {
        let (sweep, middle) = (SWEEP * share as f32, radius as f32 - f32::from(width) / 2.0);
        let pixel = |degrees: f32| {
            let along = |degrees| (radius as f32 + middle * sine(degrees)) as i32;
            Point::new(
                along(degrees - SWEEP / 2.0),
                along(degrees - SWEEP / 2.0 - 90.0),
            )
        };
        // Each corner is the pixel nearby that lies best on the circle, or the line would wobble.
        let miss = |at: Point| {
            let (x, y) = ((at.x - radius) as f32 + 0.5, (at.y - radius) as f32 + 0.5);
            (x * x + y * y - middle * middle).abs()
        };
        let mut points = vec![pixel(0.0)];
        for step in 1..(sweep / ARC_STEP + 0.5) as i32 {
            let near = (-4..5).map(|tenths| pixel(ARC_STEP * (10 * step + tenths) as f32 / 10.0));
            points.extend(near.reduce(|best, at| if miss(at) < miss(best) { at } else { best }));
        }
        points.push(pixel(sweep));
        points.dedup();
        let pen = LineStyle {
            ink: self.depth.ink(color),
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
        if !live && !self.capabilities.controls {
            return;
        }
        let style = ButtonStyle {
            plates: [CLEAR; 2],
            labels: [Rgba::new(FAINT); 2],
            font: FontId(0),
            radius: 0,
        };
        let rect = self.sensed(rect);
        let size = size(rect);
        let is_free = self
            .capabilities
            .is_reversed(Assumption::FaintButtonsTakeTouches);
        let body = Body::Area {
            size,
            follows,
            is_free,
        };
        let style = if is_free {
            ObjectStyle::None
        } else {
            ObjectStyle::Button(style.into())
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
        if !self.capabilities.controls {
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
                self.depth.plate(&Plate { fill, ..face.plate })
            }),
            labels: faces.map(|face| self.depth.ink(face.text)),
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
        let part = self.push(at, bounds, body, ObjectStyle::Button(style.into()));
        (part.value, part.look.text, part.live) = ((on && !is_locked_on).into(), label, live);
    }

    /// Where the panel feels the fingers that are on `rect`.
    fn sensed(&self, rect: Rect) -> Rect {
        let corners = [(rect.x, rect.y), (rect.right() - 1, rect.bottom() - 1)];
        let [a, b] = corners.map(|(x, y)| {
            self.capabilities
                .sensed(Point::new(x, y), self.list.screen())
        });
        Rect::new(a.x, a.y, 1, 1).union(Rect::new(b.x, b.y, 1, 1))
    }

    /// What has only left the screen cannot be touched anyway.
    fn is_faded_out(&self) -> bool {
        self.item.parked && self.item.opacity == 0
    }
}

/// The sine of an angle within three right angles of 0, by a few terms of its series. The library's
/// takes kilobytes of flash.
fn sine(degrees: f32) -> f32 {
    let folded = match degrees {
        ..-90.0 => -180.0 - degrees,
        90.0.. => 180.0 - degrees,
        _ => degrees,
    };
    let angle = folded.to_radians();
    let term = |inner: f32, divisor: f32| 1.0 - angle * angle / divisor * inner;
    angle * term(term(term(term(1.0, 72.0), 42.0), 20.0), 6.0)
}
