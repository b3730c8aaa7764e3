//! Commands of the program's own, and the replies to them.

use core::time::Duration;

use fascia_backend::TOUCH_REGISTERS;
use fascia_doc::Pin;
use fascia_driver::Delivery;
use fascia_panel::Family;
use fascia_portable::prelude::*;
use fascia_wire::{Encoded, Reply};

use super::inputs::readings;
use super::require_hardware;
use crate::interface::Interface;
use crate::{Event, Panel, Result, Runtime, Value, ValueError};

const ESCAPE: u8 = 0x1B;

/// What Fascia does about its picture after a raw command.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Redraw {
    /// It forgets all that it knew of the panel's screen, and draws that anew.
    Everything,
    /// It trusts that the command left its pixels, objects, styles, registers and drawing
    /// settings alone.
    Nothing,
}

impl<I: Interface> Runtime<I> {
    /// Sends whole commands in the panel's own dialect, without framing, between two frames.
    /// They run at most once, and are not sent again after a restart. On a uniTFTs the last line
    /// feed may be left out. From now on, replies come as [`Event::Reply`].
    pub fn send_raw(
        &mut self,
        commands: impl AsRef<[u8]>,
        redraw: Redraw,
        now: Duration,
    ) -> Result<()> {
        require_hardware()?;
        self.now = self.own_time(now);
        let mut bytes = commands.as_ref().to_vec();
        let is_text = self.panel().model().family == Family::UniTfts;
        match bytes.first() {
            Some(b'#') => {}
            Some(&ESCAPE) if !is_text => {}
            _ => {
                let start = if is_text { "`#`" } else { "ESC (27) or `#`" };
                let message = format!("a command for the {} starts with {start}", self.panel());
                return Err(ValueError::new(message).into());
            }
        }
        if is_text && !bytes.ends_with(b"\n") {
            bytes.push(b'\n');
        }
        if self.is_connected() {
            self.send_requests();
        }
        let has = |code: &[u8]| bytes.windows(code.len()).any(|letters| letters == code);
        self.peripherals.reports_project |= has(b"SJ");
        self.peripherals.reports_port |= has(b"HPR") || has(b"YR");
        let command = Encoded::new(bytes);
        let delivery = Delivery {
            repaint: redraw == Redraw::Everything,
            ..Delivery::ONCE
        };
        self.driver.send(vec![command], delivery)?;
        self.peripherals.reports_replies = true;
        Ok(())
    }
}

/// The event for a reply, unless it is about Fascia's own touches or pictures.
pub fn event(panel: Panel, reply: Reply) -> Option<Event> {
    let numbered = |number: u16, value: Value| {
        Value::map([("number", i64::from(number).into()), ("value", value)])
    };
    let list = |bytes: &[u8]| Value::from_iter(bytes.iter().map(|byte| i64::from(*byte)));
    let (kind, value) = match reply {
        Reply::Integer { register, .. } if TOUCH_REGISTERS.map(u16::from).contains(&register) => {
            return None;
        }
        Reply::Integer { register, value } => {
            ("register", numbered(register, i64::from(value).into()))
        }
        Reply::Float { register, value } => {
            ("register", numbered(register, f64::from(value).into()))
        }
        Reply::Text { register, text } => ("string", numbered(register, text.into())),
        Reply::Port { port, bits } => ("port", numbered(port.into(), i64::from(bits).into())),
        Reply::Pin { .. } | Reply::Analog { .. } => match readings(panel, &reply).pop()? {
            (Pin::Digital(pin), level) => ("digital", numbered(pin.into(), level)),
            (Pin::Analog(channel), voltage) => ("analog", numbered(channel.into(), voltage)),
        },
        Reply::AnalogText { channel, text } => ("analog", numbered(channel.into(), text.into())),
        Reply::Version(text) => ("version", text.into()),
        Reply::Display { width, height, .. } => ("size", [width, height].map(i64::from).into()),
        Reply::Bytes(bytes) => ("bytes", list(&bytes)),
        Reply::Other { code, data } => (
            "other",
            Value::map([("code", code.into()), ("data", list(&data))]),
        ),
        _ => return None,
    };
    let kind = kind.into();
    Some(Event::Reply { kind, value })
}
