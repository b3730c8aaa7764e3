//! `#X`: the module's settings, and what it tells the host about itself.

use std::time::Duration;

use super::arguments::{LONG, NATURAL, PERCENT};
use super::files::terminated;
use super::registers::{narrow, wide};
use super::{RunningCommand, unknown};
use crate::context::PortRequest;
use crate::unitfts::clock::hundredths;
use crate::unitfts::refusal::{Result, argument, unsupported};
use crate::unitfts::render;
use crate::unitfts::state::CAPACITY;
use crate::unitfts::touch::send;

/// The manual's example, which does not name the model.
pub const VERSION: &str = "EA uniTFT V1.4 with capacitive touch";

const BAUD_RATES: [i32; 8] = [
    9600, 19200, 38400, 57600, 115_200, 230_400, 460_800, 921_600,
];

impl RunningCommand<'_> {
    pub fn system_command(&mut self, code: &str) -> Result {
        match code {
            "XCR" => self.set_serial_port()?,
            "XCP" => self.context.request = Some(PortRequest::Protocol(self.flag("the protocol")?)),
            "XFB" => self.restart()?,
            "XXW" => {
                let time = self.integer("the time", NATURAL)?;
                self.context.busy(hundredths(time));
            }
            "XCB" | "XCF" | "XAS" | "XAL" => self.set_backlight(code)?,
            "XCO" => self.rotate()?,
            "XCU" => self.set_refresh()?,
            "XPS" => {
                let path = self.path()?;
                self.panel.flash.check_folder(&path)?;
                self.panel.flash.project = path;
            }
            "XPG" => send(self.context, b"XPG", &terminated(&self.panel.flash.project)),
            "XSA" | "XSU" => {
                let encode = if code == "XSA" { narrow } else { wide };
                let bytes = encode(&self.string()?);
                self.context.reply(&bytes);
            }
            "XHS" => self.send_hard_copy()?,
            "XHO" => self.copy_screen().map(|()| self.context.changed())?,
            "XHI" => self.copy_object().map(|()| self.context.changed())?,
            "XIV" => send(self.context, b"XIV", &terminated(VERSION)),
            "XID" => {
                let (width, height) = self.panel.size();
                let width = width + i32::from(self.panel.quirks.unknown_identity);
                // 16 bits of colour and capacitive touch; no video.
                let fields = [width as u16, height as u16, 0x07 << 8 | 16, 0, 0];
                send(
                    self.context,
                    b"XID",
                    fields.map(u16::to_le_bytes).as_flattened(),
                );
            }
            // The manual gives the bytes of this reply's code as $58 $49 $53, twice.
            "XII" => self.send_memory(b"XIS", CAPACITY, self.panel.flash.free()),
            "XIR" => {
                let objects = &self.panel.objects;
                self.send_memory(b"XIR", objects.memory, objects.free_memory())
            }
            _ => return Err(unknown(code)),
        }
        Ok(())
    }

    fn send_memory(&mut self, code: &[u8; 3], total: usize, free: usize) {
        let sizes = [total, free].map(|size| (size as u32).to_le_bytes());
        send(self.context, code, sizes.as_flattened());
    }

    /// Reads the flag that saves a setting in flash.
    fn is_saved(&mut self) -> Result<bool> {
        let is_saved = self.flag_or("the flash flag", false)?;
        if is_saved {
            self.count_flash_write();
        }
        Ok(is_saved)
    }

    fn set_serial_port(&mut self) -> Result {
        let baud = self.integer("the baud rate", LONG)?;
        if !BAUD_RATES.contains(&baud) {
            return Err(argument(format!("the panel cannot run at {baud} baud")));
        }
        let baud = baud.unsigned_abs();
        self.context.request = Some(
            match self.optional(|c| c.integer("the address", 0..=255))? {
                None => PortRequest::Baud(baud),
                Some(address) => PortRequest::Serial {
                    baud,
                    address: address as u8,
                    save: self.is_saved()?,
                },
            },
        );
        Ok(())
    }

    fn restart(&mut self) -> Result {
        match self.integer_or("the option", 0..=4, 0)? {
            1 | 4 => return Err(unsupported("the test mode or boot menu")),
            option => self.panel.flash.skips_start_macro = option == 2,
        }
        self.context.request = Some(PortRequest::Restart);
        Ok(())
    }

    fn set_backlight(&mut self, code: &str) -> Result {
        let now = self.panel.now;
        match code {
            "XCB" => {
                let level = self.integer("the brightness", 0..=150)?;
                let fade = self.optional(|command| command.integer("the time", NATURAL))?;
                let fade = fade.map_or(self.panel.backlight.fade, hundredths);
                self.panel.backlight.set(level, fade, now);
                if self.is_saved()? {
                    self.panel.flash.saved_backlight = Some(level);
                }
            }
            // The curve and the frequency do not change the percentage.
            "XCF" => {
                self.integer("the power", NATURAL)?;
                self.integer_or("the frequency", 5000..=65535, 5000)?;
                self.is_saved()?;
            }
            "XAS" => {
                let state = self.integer("the state", 0..=2)?;
                let since = &mut self.panel.backlight.idle_since;
                *since = (state == 1 || state == 2 && since.is_some()).then_some(now);
            }
            _ => {
                let wakers = self.integer("the mask", 0..=0x3F)?;
                let [first, second] = [(60, 50), (120, 10)].map(|(seconds, percent)| {
                    let seconds = self.integer_or("the time", 0..=65535, seconds)?;
                    let percent = self.integer_or("the brightness", PERCENT, percent)?;
                    Ok((Duration::from_secs(seconds as u64), percent))
                });
                self.panel.backlight.steps = [first?, second?];
                self.panel.backlight.wakers = wakers;
            }
        }
        Ok(())
    }

    /// Objects keep their coordinates. The terminal and the background start afresh.
    fn rotate(&mut self) -> Result {
        let rotation = self.integer("the orientation", 0..=270)? as u16;
        if !rotation.is_multiple_of(90) {
            return Err(argument("the orientation must be 0, 90, 180 or 270"));
        }
        if self.panel.quirks().rotating_deletes_objects {
            let everything = self.panel.objects.drawing_order();
            self.panel.objects.remove(&everything);
            self.context.changed();
        }
        if std::mem::replace(&mut self.panel.rotation, rotation) != rotation {
            self.panel.reset_screen();
            self.panel.held = self.panel.held.take().map(|_| render::blank(self.panel));
            self.context.hardware.rotation = match self.panel.quirks().screens_turn_clockwise {
                true => rotation,
                false => (360 - rotation) % 360,
            };
            self.context.changed();
        }
        Ok(())
    }

    fn set_refresh(&mut self) -> Result {
        let option = self.integer("the option", 0..=1000)?;
        if option > 1 {
            (self.panel.held, self.panel.refresh_period) = (None, hundredths(option));
        } else if option == 1 || self.panel.held.is_none() {
            self.panel.settle(self.context);
            self.panel.held = Some(render::scene(self.panel));
        }
        self.context.changed();
        match self.is_saved()? {
            true => Err(unsupported("keeping this setting through a restart")),
            false => Ok(()),
        }
    }
}
