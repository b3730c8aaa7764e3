//! The touch commands: keys, switches and the other areas are defined, set and deleted here.

use fascia_panel::{Family, Model};

use super::canvas::Area;
use super::frames::BoxFrame;
use super::images::no_stored_pictures;
use super::parser::ParsedCommand;
use super::text::TextStyle;
use super::touch::{TouchArea, TouchControl};
use super::{EscDevice, Outcome, Refusal, missing};
use crate::FaultKind;
use crate::context::DeviceContext;

/// The settings for the keys and switches that are defined next.
#[derive(Debug)]
pub(super) struct Keys {
    frame: u8,
    group: u8,
    label: TextStyle,
}

impl Keys {
    pub fn new(model: &'static Model) -> Self {
        Self {
            frame: 1,
            group: 0,
            label: TextStyle::new(model),
        }
    }
}

impl EscDevice {
    pub(super) fn run_touch(
        &mut self,
        command: &ParsedCommand,
        context: &mut DeviceContext,
    ) -> Outcome {
        let switch = TouchControl::Switch {
            group: self.keys.group,
        };
        match command.code[1] {
            b'F' | b'Z' | b'Y' | b'W' => self.keys.label.set(command, self.model)?,
            b'E' => self.keys.frame = command.byte(0),
            b'R' => self.keys.group = command.byte(0),
            b'A' => self.touch.enabled = command.flag(0),
            b'I' => self.touch.inverts = command.flag(0),
            b'S' => self.touch.clicks = command.flag(0),
            b'Q' => self.touch.bar_reports = command.byte(0),
            b'T' => self.define_key(command, command.area(0), TouchControl::Key)?,
            b'K' => self.define_key(command, command.area(0), switch)?,
            // The eDIPTFT's settings for stored buttons, and for the label of a key that is down.
            b'C' | b'O' if self.family == Family::EdipTft => {}
            b'C' => self.define_key(command, fields(command), TouchControl::Key)?,
            b'G' if self.family == Family::Kit => {
                self.define_key(command, fields(command), switch)?
            }
            b'U' | b'J' => return Err(no_stored_pictures()),
            b'H' => self.define(command.area(0), TouchControl::Free, [0; 2])?,
            b'D' => self.define(
                command.area(0),
                TouchControl::Drawing {
                    width: command.number(4),
                },
                [0; 2],
            )?,
            b'B' => {
                let (number, area) = (command.byte(0), self.bar(command.byte(0))?.area);
                self.touch
                    .remove(|old| old.control == TouchControl::Bar(number));
                self.define(area, TouchControl::Bar(number), [0; 2])?;
            }
            b'N' => self.invert_key(self.find_key(command.byte(0))?),
            b'P' => self.set_switch(self.find_switch(command.byte(0))?, command.flag(1)),
            b'X' => {
                let on = self.touch.areas[self.find_switch(command.byte(0))?].on;
                context.reply(&[0x1B, b'X', 2, command.byte(0), on.into()]);
            }
            b'G' => {
                let member = TouchControl::Switch {
                    group: command.byte(0),
                };
                let active = self
                    .touch
                    .areas
                    .iter()
                    .find(|area| area.on && area.control == member);
                context.reply(&[
                    0x1B,
                    b'G',
                    2,
                    command.byte(0),
                    active.map_or(0, |area| area.codes[0]),
                ]);
            }
            b'L' => {
                let code = command.byte(0);
                self.delete(command.flag(1), |area| {
                    code == 0 || area.codes.contains(&code)
                });
            }
            _ => {
                let found = self
                    .area_at(command.pair(0))
                    .map(|index| self.touch.areas[index].serial);
                self.delete(command.flag(2), |area| Some(area.serial) == found);
            }
        }
        Ok(())
    }

    fn define(&mut self, area: Area, control: TouchControl, codes: [u8; 2]) -> Outcome {
        let most = self.model.touch_areas;
        if self.touch.areas.len() == most {
            return Err((
                FaultKind::Limit,
                format!("all {most} touch areas are in use"),
            ));
        }
        self.touch.defined += 1;
        self.touch.areas.push(TouchArea {
            serial: self.touch.defined,
            area,
            frame: BoxFrame::new(self.family, self.keys.frame, area),
            control,
            codes,
            on: false,
            inverted: false,
        });
        Ok(())
    }

    fn define_key(
        &mut self,
        command: &ParsedCommand,
        area: Area,
        control: TouchControl,
    ) -> Outcome {
        let count = command.numbers.len();
        self.define(
            area,
            control,
            [command.byte(count - 2), command.byte(count - 1)],
        )?;
        if self.keys.frame == 0 && self.quirks.esc.frameless_keys_erase {
            self.canvas.fill(area, self.display_brush().back);
        }
        let framed = self.draw_frame(area, self.keys.frame, b'E', true);
        let (align, label) = match (&command.bytes[..], self.family != Family::Kit) {
            ([align @ (b'L' | b'C' | b'R'), label @ ..], true) => (*align, label),
            (label, _) => (b'C', label),
        };
        // An eDIPTFT's second label is for a key that is down, which only inverts here.
        let label = match self.family {
            Family::EdipTft => label.split(|&code| code == b'~').next().unwrap_or(label),
            _ => label,
        };
        let mut style = self.keys.label;
        if self.quirks.esc.labels_follow_space_width {
            style.space = self.text.space;
        }
        style.mode = 1 + u8::from(BoxFrame::new(self.family, self.keys.frame, area).is_filled());
        let (x, y) = (area.left + area.width() / 2, area.top + area.height() / 2);
        let inside = area.shrunk(3);
        let ends = [
            (inside.left, y),
            (x, inside.bottom),
            (inside.right, y),
            (x, inside.top),
        ];
        let anchor = match align {
            b'L' => ends[usize::from(style.angle)],
            b'R' => ends[usize::from(style.angle + 2) % 4],
            _ => (x, y),
        };
        if self.family == Family::EdipTft {
            // Its second colour is for a key that is down, and the label has no backing.
            self.colors.set(b'A', &[self.colors.get(b'A')[0].into(), 0]);
        }
        framed.and(self.draw_string(label, style, b'A', align, anchor, true))
    }

    fn delete(&mut self, erase: bool, doomed: impl Fn(&TouchArea) -> bool) {
        let ink = self.display_brush().back;
        for area in self.touch.areas.iter().filter(|area| erase && doomed(area)) {
            self.canvas.fill(area.area, ink);
        }
        self.touch.remove(doomed);
    }

    fn find_key(&self, code: u8) -> Result<usize, Refusal> {
        let found = self
            .touch
            .areas
            .iter()
            .position(|area| area.codes.contains(&code));
        found.ok_or_else(|| missing(format!("no key or switch has code {code}")))
    }

    fn find_switch(&self, code: u8) -> Result<usize, Refusal> {
        let index = self.find_key(code)?;
        match self.touch.areas[index].control {
            TouchControl::Switch { .. } => Ok(index),
            _ => Err(missing(format!(
                "code {code} belongs to a key, not a switch"
            ))),
        }
    }
}

/// The area of two fields in the KIT's grid of 10 by 8, and all between them.
fn fields(command: &ParsedCommand) -> Area {
    let corner = |index| {
        (
            (command.number(index) - 1) % 10 * 32,
            (command.number(index) - 1) / 10 * 30,
        )
    };
    let corners = Area::between(corner(0), corner(1));
    Area::sized(
        corners.corner(),
        corners.width() + 31,
        corners.height() + 29,
    )
}
