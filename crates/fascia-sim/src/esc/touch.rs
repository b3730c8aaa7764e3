//! What a finger does to the touch areas.

use fascia_panel::Family;

use super::canvas::{Area, Point};
use super::frames::BoxFrame;
use super::ink::{Pattern, PixelOp};
use super::{EscDevice, bars};
use crate::context::DeviceContext;
use crate::device::FingerPhase;

/// The touch areas, oldest first, and how they respond.
#[derive(Debug)]
pub(super) struct TouchScreen {
    pub areas: Vec<TouchArea>,
    /// How many have ever been defined.
    pub defined: u64,
    pub enabled: bool,
    pub inverts: bool,
    pub clicks: bool,
    /// 0 for no reports, 1 for one on release, 2 for one with every change.
    pub bar_reports: u8,
    /// The serial of the area that the finger came down on, and where it last was.
    held: Option<(u64, Point)>,
    /// The area that the finger came down on, as it was then.
    pressed: Option<TouchArea>,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct TouchArea {
    pub serial: u64,
    pub area: Area,
    pub frame: BoxFrame,
    pub control: TouchControl,
    /// The down code and the up code. Zero is not reported.
    pub codes: [u8; 2],
    pub on: bool,
    pub inverted: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum TouchControl {
    Key,
    Switch { group: u8 },
    Bar(u8),
    Drawing { width: i32 },
    Free,
}

impl Default for TouchScreen {
    fn default() -> Self {
        Self {
            areas: Vec::new(),
            defined: 0,
            enabled: true,
            inverts: true,
            clicks: true,
            bar_reports: 1,
            held: None,
            pressed: None,
        }
    }
}

impl TouchScreen {
    pub fn remove(&mut self, doomed: impl Fn(&TouchArea) -> bool) {
        self.areas.retain(|area| !doomed(area));
    }
}

impl EscDevice {
    pub(super) fn feel(&mut self, phase: FingerPhase, point: Point, context: &mut DeviceContext) {
        if phase == FingerPhase::Down {
            let found = self.area_at(point).filter(|_| self.touch.enabled);
            self.touch.held = found.map(|index| (self.touch.areas[index].serial, point));
            self.touch.pressed = found.map(|index| self.touch.areas[index]);
        }
        if let Some(key) = self.touch.pressed.take_if(|_| phase == FingerPhase::Up)
            && self.quirks.esc.removed_keys_invert
            && key.control == TouchControl::Key
            && self
                .touch
                .areas
                .iter()
                .all(|area| area.serial != key.serial)
        {
            self.canvas.fill(key.area, PixelOp::invert(self.family));
        }
        let Some((serial, before)) = self.touch.held.take() else {
            return;
        };
        let Some(index) = self
            .touch
            .areas
            .iter()
            .position(|area| area.serial == serial)
        else {
            return;
        };
        self.touch.held = (phase != FingerPhase::Up).then_some((serial, point));
        let TouchArea {
            area,
            control,
            codes,
            on,
            ..
        } = self.touch.areas[index];
        match (control, phase) {
            (TouchControl::Key, FingerPhase::Down | FingerPhase::Up) => {
                let down = phase == FingerPhase::Down;
                self.show_key(index, down);
                self.report_key(codes[usize::from(!down)], down, context);
            }
            (TouchControl::Switch { group }, FingerPhase::Down) => {
                let on = group != 0 || !on;
                self.set_switch(index, on);
                self.report_key(codes[usize::from(!on)], true, context);
            }
            (TouchControl::Key | TouchControl::Switch { .. }, _) => {}
            (TouchControl::Bar(number), _) => self.slide(number, phase, point, context),
            (TouchControl::Drawing { width }, _) => {
                let ends = [area.nearest(before), area.nearest(point)];
                self.stroke(&ends, (width, width), self.brush(b'G', 1), Pattern::SOLID);
            }
            (TouchControl::Free, _) => {
                let released = phase == FingerPhase::Up && !self.quirks.esc.release_outside_is_lost;
                if area.contains(point) || released {
                    self.report_free(phase, area.nearest(point), context);
                }
            }
        }
    }

    /// The index of the area that takes a touch at this point.
    pub(super) fn area_at(&self, point: Point) -> Option<usize> {
        let mut areas = self.touch.areas.iter();
        if self.quirks.esc.oldest_area_wins {
            areas.position(|area| area.area.contains(point))
        } else {
            areas.rposition(|area| area.area.contains(point))
        }
    }

    pub(super) fn set_switch(&mut self, index: usize, on: bool) {
        let control = self.touch.areas[index].control;
        let exclusive = on && control != TouchControl::Switch { group: 0 };
        for other in 0..self.touch.areas.len() {
            if other == index || exclusive && self.touch.areas[other].control == control {
                self.touch.areas[other].on = on && other == index;
                self.show_key(other, on && other == index);
            }
        }
    }

    pub(super) fn invert_key(&mut self, index: usize) {
        let (key, ink) = (self.touch.areas[index], PixelOp::invert(self.family));
        self.canvas.paint(key.area, |x, y| {
            if key.frame.encloses((x, y)) {
                ink
            } else {
                PixelOp::NONE
            }
        });
    }

    fn show_key(&mut self, index: usize, active: bool) {
        let inverted = active && self.touch.inverts;
        if std::mem::replace(&mut self.touch.areas[index].inverted, inverted) != inverted {
            self.invert_key(index);
        }
    }

    fn report_key(&mut self, code: u8, down: bool, context: &mut DeviceContext) {
        context.hardware.clicks += u64::from(down && self.touch.clicks);
        if code != 0 && !self.run_macro(b'T', code) {
            context.reply(&[0x1B, b'A', 1, code]);
        }
    }

    fn report_free(&self, phase: FingerPhase, (x, y): Point, context: &mut DeviceContext) {
        let kind = match phase {
            FingerPhase::Up => 0,
            FingerPhase::Down => 1,
            FingerPhase::Drag => 2,
        };
        let ([x_low, x_high, ..], [y_low, y_high, ..]) = (x.to_le_bytes(), y.to_le_bytes());
        match (self.family, self.quirks.esc.long_touch_reply) {
            (Family::Kit | Family::Edip320 | Family::EdipTft, _) | (Family::Edip, true) => {
                context.reply(&[0x1B, b'H', 5, kind, x_low, x_high, y_low, y_high]);
            }
            _ => context.reply(&[0x1B, b'H', 3, kind, x_low, y_low]),
        }
    }

    fn slide(&mut self, number: u8, phase: FingerPhase, point: Point, context: &mut DeviceContext) {
        let Ok(bar) = self.bar(number) else { return };
        let value = bar.value_at(point);
        let reported = match self.touch.bar_reports {
            1 => phase == FingerPhase::Up,
            2 => value != bar.value,
            _ => false,
        };
        if self.set_bar(number, value).is_ok() && reported {
            context.reply(&bars::report(number, value));
        }
    }
}
