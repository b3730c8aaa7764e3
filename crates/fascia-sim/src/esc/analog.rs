//! The two analogue inputs of the PLUG, the KIT and the eDIPTFT.

use fascia_panel::Family;

use super::parser::ParsedCommand;
use super::system::reply;
use super::{EscDevice, Outcome, unsupported, wrong};
use crate::context::DeviceContext;

/// The PLUG's number for its analogue output.
const OUTPUT_CHANNEL: u8 = 128;

#[derive(Debug)]
pub(super) struct Analog {
    scanning: bool,
    max_millivolts: u16,
    /// What the last scan found.
    millivolts: [u16; 2],
    scales: [VoltageScale; 2],
}

/// Two voltages with the values that they stand for.
#[derive(Debug, Clone, Copy)]
struct VoltageScale {
    points: [(f64, f64); 2],
    decimals: usize,
}

impl Analog {
    pub fn new(family: Family) -> Self {
        let kit = family == Family::Kit;
        let (max_millivolts, point, decimals) = match family {
            Family::Kit => (250, (200.0, 200.0), 1),
            Family::EdipTft => (5000, (5000.0, 5.0), 2),
            _ => (3100, (200.0, 200.0), 0),
        };
        let points = [(0.0, 0.0), point];
        let scale = VoltageScale { points, decimals };
        Self {
            scanning: kit,
            max_millivolts,
            millivolts: [0; 2],
            scales: [scale; 2],
        }
    }

    pub fn scan(&mut self, context: &DeviceContext) {
        if self.scanning {
            self.millivolts =
                [1, 2].map(|channel| context.inputs.analog[channel].min(self.max_millivolts));
        }
    }

    fn formatted(&self, index: usize) -> String {
        let VoltageScale {
            points: [(from, first), (to, second)],
            decimals,
        } = self.scales[index];
        let share = (f64::from(self.millivolts[index]) - from) / (to - from);
        format!(
            "{:.decimals$}",
            (first + share * (second - first)).clamp(-99_999.0, 99_999.0)
        )
    }
}

impl VoltageScale {
    /// Reads a string such as `200=-123.45;100=0`.
    fn parse(text: &[u8]) -> Option<Self> {
        let text = str::from_utf8(text).ok()?.replace(',', ".");
        let mut decimals = 0;
        let mut point = |text: &str| {
            let (millivolts, value) = text.split_once('=')?;
            let plain = value
                .bytes()
                .all(|byte| byte.is_ascii_digit() || b"+-.".contains(&byte));
            let short = value.bytes().filter(u8::is_ascii_digit).count() <= 5;
            decimals = value
                .split_once('.')
                .map_or(0, |(_, places)| places.len())
                .max(decimals);
            let value = value.parse().ok().filter(|_| plain && short)?;
            Some((f64::from(millivolts.parse::<u16>().ok()?), value))
        };
        let (first, second) = text.split_once(';')?;
        let points = [point(first)?, point(second)?];
        (points[0].0 != points[1].0).then_some(Self { points, decimals })
    }
}

impl EscDevice {
    pub(super) fn run_analog(
        &mut self,
        command: &ParsedCommand,
        context: &mut DeviceContext,
    ) -> Outcome {
        let kit = self.family == Family::Kit;
        let channel = command.byte(0);
        let index = usize::from(channel == 2);
        match command.code[1] {
            b'A' => {
                self.analog.scanning = command.flag(0);
                self.analog.scan(context);
            }
            _ if channel == OUTPUT_CHANNEL => return Err(unsupported()),
            _ if !matches!(channel, 1 | 2) => {
                return Err(wrong(format!("there is no channel {channel}")));
            }
            b'D' => {
                let value = self.analog.millivolts[index] * if kit { 10 } else { 1 };
                let [low, high] = value.to_le_bytes();
                reply(context, b'D', &[channel, low, high]);
            }
            b'E' if self.quirks.esc.scales_are_ignored => {}
            b'E' => {
                let scale = VoltageScale::parse(&command.bytes);
                self.analog.scales[index] =
                    scale.ok_or_else(|| wrong("the format is not `mV=value;mV=value`"))?;
            }
            b'S' => {
                let data = [&[channel], self.analog.formatted(index).as_bytes()].concat();
                reply(context, if kit { b'V' } else { b'W' }, &data);
            }
            b'T' => self.print(self.analog.formatted(index).as_bytes()),
            // Limits for macros and the look of a value that is not drawn leave no trace.
            _ => {}
        }
        Ok(())
    }
}
