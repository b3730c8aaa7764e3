//! The eight digital inputs and outputs, and PWM.

use fascia_panel::Family;

use super::parser::ParsedCommand;
use super::{EscDevice, Outcome, wrong};
use crate::Pwm;
use crate::context::DeviceContext;

/// In each byte here, bit 0 is port 1.
#[derive(Debug, Default)]
pub(super) struct Pins {
    outputs: u8,
    levels: u8,
    scanning: bool,
    inverted: bool,
    last_scan: u8,
}

impl EscDevice {
    pub(super) fn start_pins(&mut self, context: &mut DeviceContext) {
        (self.pins.outputs, self.pins.levels) = match self.family {
            Family::Kit | Family::EdipTft => (0xFF, 0),
            // Its outputs are the pins that set up its interface, which are pulled high.
            Family::Edip240 => (0x7F, 0x7F),
            _ => (0, 0),
        };
        self.pins.scanning = !matches!(
            self.family,
            Family::Elabel | Family::Edip240 | Family::Edip320
        );
        self.publish_pins(context);
    }

    pub(super) fn run_pins(
        &mut self,
        command: &ParsedCommand,
        context: &mut DeviceContext,
    ) -> Outcome {
        let first = command.byte(0);
        match command.code[1] {
            b'R' => {
                let all = self.read_pins(context);
                let value = if first == 0 {
                    all
                } else {
                    all >> (first - 1) & 1
                };
                context.reply(&[0x1B, b'Y', 2, first, value]);
            }
            b'A' => self.pins.scanning = command.flag(0),
            b'I' => self.pins.inverted = command.flag(0),
            b'M' if self.family == Family::Plug => self.pins.outputs = first,
            b'M' => self.pins.outputs = ((1u16 << first) - 1) as u8,
            b'W' => self.write_pins(first, command.byte(1))?,
            b'O' => context.hardware.pwm = pwm(command)?,
            // A bit macro's number does not matter, as they all do the same.
            _ => {}
        }
        self.publish_pins(context);
        Ok(())
    }

    pub(super) fn scan_pins(&mut self, context: &mut DeviceContext) {
        let value = self.read_pins(context);
        let changed = std::mem::replace(&mut self.pins.last_scan, value) ^ value;
        if changed == 0 || !self.pins.scanning || context.hardware.asleep {
            return;
        }
        // Bit macros 1 to 8 are for a rising edge on a KIT, and for a falling one elsewhere.
        let firsts = if self.family == Family::Kit {
            value
        } else {
            !value
        };
        let mut has_run = false;
        for bit in (0..8).filter(|bit| changed >> bit & 1 == 1) {
            has_run |= self.run_macro(b'B', bit + if firsts >> bit & 1 == 1 { 1 } else { 9 });
        }
        if !(self.run_macro(b'P', value) || has_run) {
            context.reply(&[0x1B, b'P', 1, value]);
        }
    }

    fn write_pins(&mut self, port: u8, value: u8) -> Outcome {
        let Pins {
            outputs, levels, ..
        } = self.pins;
        let bit = port.checked_sub(1).map(|shift| 1 << shift);
        self.pins.levels = match (bit, value) {
            (None, _) => value & outputs,
            (Some(bit), _) if outputs & bit == 0 => {
                return Err(wrong(format!("port {port} is not an output")));
            }
            (Some(bit), 0) => levels & !bit,
            (Some(bit), 1) => levels | bit,
            (Some(bit), 2) => levels ^ bit,
            _ => return Err(wrong(format!("argument 2 is {value}, not 0 to 2"))),
        };
        Ok(())
    }

    /// A pin that is an output reads as its own level. An eDIP's OUT1 is the pin of its IN8.
    fn read_pins(&self, context: &DeviceContext) -> u8 {
        let Pins {
            outputs, levels, ..
        } = self.pins;
        let (driven, levels) = match self.family {
            Family::Kit | Family::EdipTft => (0, 0),
            Family::Edip => (outputs.reverse_bits(), levels.reverse_bits()),
            _ => (outputs, levels),
        };
        let value = (context.inputs.digital >> 1) as u8 & !driven | levels & driven;
        if self.pins.inverted { !value } else { value }
    }

    fn publish_pins(&mut self, context: &mut DeviceContext) {
        context.hardware.output_pins = u32::from(self.pins.outputs) << 1;
        context.hardware.outputs = u32::from(self.pins.levels & self.pins.outputs) << 1;
        self.pins.last_scan = self.read_pins(context);
    }
}

fn pwm(command: &ParsedCommand) -> Result<Option<Pwm>, super::Refusal> {
    let (hertz, (high, low)) = (command.number(1), command.pair(2));
    if !(2..=24_000).contains(&hertz) {
        return Err(wrong(format!("the frequency is {hertz}, not 2 to 24000")));
    }
    Ok((high + low > 0).then(|| Pwm {
        hertz: hertz as f32,
        percent: 100.0 * high as f32 / (high + low) as f32,
    }))
}
