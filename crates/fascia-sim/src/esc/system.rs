//! Commands for the panel itself: replies, pauses, macros, interfaces and the EEPROM.

use std::time::Duration;

use fascia_panel::Family;

use super::parser::ParsedCommand;
use super::{EscDevice, Outcome, missing, wrong};
use crate::context::{DeviceContext, PortRequest};

/// The name of the macro project in a panel as shipped.
pub(super) const PROJECT: &str = "init / delivery state";

/// What lasts through a restart.
#[derive(Debug)]
pub(super) struct Memory {
    pub wired_address: u8,
    pub brightness: u8,
    eeprom: [u8; 256],
}

impl Memory {
    pub fn new(wired_address: u8) -> Self {
        Self {
            wired_address,
            brightness: 100,
            eeprom: [0xFF; 256],
        }
    }
}

impl EscDevice {
    pub(super) fn run_system(
        &mut self,
        command: &ParsedCommand,
        context: &mut DeviceContext,
    ) -> Outcome {
        match &command.code {
            b"SB" => context.reply(&command.bytes),
            b"SV" if self.family == Family::Kit => {
                context.reply((self.version() + "\0").as_bytes())
            }
            b"SV" if self.family == Family::Edip240 => {
                reply(context, b'V', (self.version() + "\0").as_bytes())
            }
            b"SV" => reply(context, b'V', self.version().as_bytes()),
            b"SJ" if self.quirks.esc.other_project => reply(context, b'J', b"Demo"),
            b"SJ" => reply(context, b'J', PROJECT.as_bytes()),
            b"SI" => reply(context, b'I', &self.information()),
            b"X\0" => context.busy(tenths(command.byte(0))),
            b"KA" if self.memory.wired_address != 0 => {
                return Err(wrong("the address pins must be wired to 0"));
            }
            b"KA" => context.request = Some(PortRequest::Address(command.byte(0))),
            b"+R" => {
                let (baud, address, save) =
                    (command.number(0) as u32, command.byte(1), command.flag(2));
                if ![2400, 4800, 9600, 19_200, 38_400, 57_600, 115_200].contains(&baud) {
                    return Err(wrong(format!("the panel has no baud rate {baud}")));
                }
                context.request = Some(PortRequest::Serial {
                    baud,
                    address,
                    save,
                });
                context.hardware.flash_writes += u64::from(save);
            }
            [b'+', _] => {
                context.hardware.flash_writes += u64::from(command.numbers.last() == Some(&1))
            }
            [b'E', letter] => {
                let (start, count) = (command.number(0) as usize, command.number(1) as usize);
                let cells = self.memory.eeprom.get_mut(start..start + count);
                let cells = cells.ok_or_else(|| wrong("the bytes run past address 255"))?;
                if *letter == b'R' {
                    reply(context, b'E', cells);
                } else {
                    cells.copy_from_slice(&command.bytes);
                    context.hardware.flash_writes += 1;
                }
            }
            b"ML" | b"MU" => self.inhibited.run(command),
            // Settings for menus, macros and stored strings, of which there are none to show them.
            [b'N', _] | [b'M', b'S' | b'Z' | b'K' | b'W' | b'R'] | b"ST" => {}
            _ => return Err(missing("the panel has no macros")),
        }
        Ok(())
    }

    pub(super) fn version(&self) -> String {
        let details = match self.family {
            Family::Edip | Family::Edip320 | Family::EdipTft => " Rev.A TP+",
            Family::Plug => " T+",
            Family::Elabel | Family::Edip240 => " Rev.A",
            _ => "",
        };
        let name = match self.quirks.unknown_identity {
            true => "EA display",
            false => self.model.order_code,
        };
        // An older eDIP240 lacks commands that this one takes.
        let minor = if self.model.family == Family::Edip240 {
            6
        } else {
            0
        };
        format!("{name} V1.{minor}{details}")
    }

    /// Size, version, touch panel, two checksums, memory, two more checksums and the bytes in use.
    fn information(&self) -> Vec<u8> {
        let version = u16::from_le_bytes([0x10, b'A']);
        let touch = u16::from_le_bytes(if self.model.has_touch() {
            *b"++"
        } else {
            *b"--"
        });
        let words = [
            self.model.width,
            self.model.height,
            version,
            touch,
            0,
            0,
            64,
            0,
            0,
        ];
        words
            .into_iter()
            .flat_map(u16::to_le_bytes)
            .chain([0; 3])
            .collect()
    }
}

/// Sends a reply that gives its own length.
pub(super) fn reply(context: &mut DeviceContext, letter: u8, data: &[u8]) {
    context.reply(&[&[0x1B, letter, data.len() as u8], data].concat());
}

pub(super) fn tenths(count: u8) -> Duration {
    Duration::from_millis(100) * count.into()
}

/// The first multiple of `period` after `time`.
pub(super) fn next_multiple(period: Duration, time: Duration) -> Duration {
    let passed = Duration::from_nanos((time.as_nanos() % period.as_nanos()) as u64);
    time.saturating_add(period - passed)
}
