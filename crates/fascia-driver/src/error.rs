//! What can go wrong between the host and a panel.

use fascia_panel::Model;
use fascia_portable::prelude::*;

use crate::interface::timing::Limits;
use crate::{Interface, Wiring};

/// Why a panel cannot be used. Each message says what to do.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There is no such port.
    #[error("there is no serial port {port}; {}", existing(.available))]
    Missing {
        /// The port asked for.
        port: String,
        /// The ports that exist.
        available: Vec<String>,
    },
    /// Another program has the port open.
    #[error(
        "{port} is busy: another program has it open; close that program \
         (a terminal, another fascia or ModemManager) and try again"
    )]
    Busy {
        /// The port.
        port: String,
    },
    /// The user may not open the port.
    #[error(
        "no permission to open {port}; join the group that owns it \
         (on most Linux systems: sudo usermod -aG dialout $USER) and log in again"
    )]
    Denied {
        /// The port.
        port: String,
    },
    /// The path is something else, such as a file or a folder.
    #[error("{port} is not a serial port; {}", existing(.available))]
    NotAPort {
        /// The path.
        port: String,
        /// The ports that exist.
        available: Vec<String>,
    },
    /// The port failed, as when it is unplugged.
    #[error("{port} failed: {cause}; check that it is plugged in")]
    Port {
        /// The port.
        port: String,
        /// What the system said.
        cause: String,
    },
    /// A `tcp://` port lacks its host or its number.
    #[error("{port} is not a host and a port; write it as in tcp://192.168.1.20:4001")]
    #[non_exhaustive]
    BadAddress {
        /// The port asked for.
        port: String,
    },
    /// There is no connection to a device server.
    #[error(
        "cannot reach {port}: {cause}; check the address, and that no other program is connected \
         to it"
    )]
    #[non_exhaustive]
    Unreachable {
        /// The port.
        port: String,
        /// What the system said.
        cause: String,
    },
    /// The port `auto` finds no panel.
    #[error(
        "no port has the USB id of {wanted}, and one behind an adapter has none, \
         so name its port; {}", existing(.available)
    )]
    #[non_exhaustive]
    NoUsbPanel {
        /// What was looked for.
        wanted: &'static str,
        /// The ports that exist.
        available: Vec<String>,
    },
    /// The port `auto` finds more than one.
    #[error("several panels are plugged in; name one of these ports: {}", .found.join(", "))]
    #[non_exhaustive]
    SeveralPanels {
        /// Their ports.
        found: Vec<String>,
    },
    /// The page of a simulated panel cannot be served.
    #[error("cannot show a simulated panel in the browser: {cause}")]
    #[non_exhaustive]
    Preview {
        /// Why not.
        cause: String,
    },
    /// The port does not take this baud rate.
    #[error("{port} cannot run at {baud} baud; use the panel's rate, such as 115200")]
    Baud {
        /// The port.
        port: String,
        /// The rate asked for.
        baud: u32,
    },
    /// Nothing that makes sense comes from the port.
    #[error("no panel answers on {port}{}; {}", rate(*.baud), advice(*.garbled))]
    NoAnswer {
        /// The port.
        port: String,
        /// The rate that was tried, if only one.
        baud: Option<u32>,
        /// Whether bytes arrive all the same.
        garbled: bool,
    },
    /// No panel answers over SPI or I²C.
    #[error(
        "no panel answers on {port}; check its power, the wires, that pin DPROT is open (J2 on an eDIP240), \
         the model (--panel), {}",
        wiring_advice(*.wiring)
    )]
    #[non_exhaustive]
    NoAnswerOnBus {
        /// The bus, and on I²C the address.
        port: String,
        /// The kind of bus.
        wiring: Wiring,
    },
    /// The clock of SPI or I²C is too fast for the panel.
    #[error("the {model} on {port} takes a clock of at most {most} Hz, not {hertz} Hz")]
    #[non_exhaustive]
    Clock {
        /// The bus.
        port: String,
        /// The model.
        model: &'static str,
        /// The clock that was given.
        hertz: u32,
        /// The fastest that the model takes there.
        most: u32,
    },
    /// The panel has neither SPI nor I²C.
    #[error("the {model} has no SPI or I2C, so it cannot be on {port}; use a serial port")]
    #[non_exhaustive]
    SerialOnly {
        /// The bus.
        port: String,
        /// The model.
        model: &'static str,
    },
    /// A device file of SPI or I²C cannot be used as asked.
    #[error("cannot use {port}: {problem}")]
    #[non_exhaustive]
    BusDevice {
        /// The file.
        port: String,
        /// What is wrong, and what to do.
        problem: String,
    },
    /// The panel is set to another speed.
    #[error(
        "the panel on {port} answers at {found} baud, not {used}; \
         set the baud rate to {found} (--baud {found})"
    )]
    WrongBaud {
        /// The port.
        port: String,
        /// The rate asked for.
        used: u32,
        /// The panel's rate.
        found: u32,
    },
    /// The panel is another model.
    #[error(
        "the panel on {port} is model {found}, not {expected}; \
         choose that model (--panel {found}), or name none to have it detected"
    )]
    WrongModel {
        /// The port.
        port: String,
        /// The model asked for.
        expected: &'static str,
        /// The model that answers.
        found: &'static str,
    },
    /// The panel takes commands without packets, so nothing would guard its buffer.
    #[error(
        "the {model} on {port} has its protocol switched off; open its pin or solder bridge DPROT (J2 on an eDIP240), \
         and restart it"
    )]
    #[non_exhaustive]
    ProtocolOff {
        /// The port.
        port: String,
        /// The model that answers.
        model: &'static str,
    },
    /// A panel answers, but is none of the known models.
    #[error(
        "the panel on {port} is not a model that Fascia knows ({identity:?}); \
         to try it anyway, name the nearest model (--panel)"
    )]
    UnknownModel {
        /// The port.
        port: String,
        /// Its version string or its size.
        identity: String,
    },
    /// The panel lost its state. A driver draws it anew.
    #[error("the panel restarted; if that was not meant, check its power supply")]
    Restarted,
    /// Nobody knows whether commands ran.
    #[error("the panel did not confirm the commands; check the cable and try again")]
    Unconfirmed,
    /// Too many commands wait for the panel.
    #[error("too many commands wait for the panel; send fewer, or wait until it is connected")]
    Backlog,
    /// Two panels were given one address.
    #[error("address {address} is in use on this bus; give each panel an address of its own")]
    AddressTaken {
        /// The address.
        address: u8,
    },
}

impl Error {
    /// For `App::preview`, as no other crate can construct the variant.
    #[doc(hidden)]
    pub fn preview(cause: String) -> Self {
        Self::Preview { cause }
    }

    pub(crate) fn no_answer(interface: &(impl Interface + ?Sized), garbled: bool) -> Self {
        Self::no_answer_at(interface, interface.baud(), garbled)
    }

    pub(crate) fn no_answer_at(
        interface: &(impl Interface + ?Sized),
        baud: Option<u32>,
        garbled: bool,
    ) -> Self {
        let port = interface.name();
        match interface.wiring() {
            Wiring::Serial => Self::NoAnswer {
                port,
                baud,
                garbled,
            },
            wiring => Self::NoAnswerOnBus { port, wiring },
        }
    }

    /// Why a panel with these `limits`, or without any, cannot be clocked at `hertz`.
    pub(crate) fn clock(
        port: &str,
        model: Option<&'static Model>,
        limits: Option<Limits>,
        hertz: u32,
    ) -> Self {
        let (port, model) = (port.into(), model.map_or("panel", |model| model.name));
        match limits.map(|limits| limits.fastest_clock) {
            Some(most) => Self::Clock {
                port,
                model,
                hertz,
                most,
            },
            None => Self::SerialOnly { port, model },
        }
    }

    /// Whether it says no more than that no panel answers.
    pub(crate) fn is_silence(&self) -> bool {
        matches!(self, Self::NoAnswer { .. } | Self::NoAnswerOnBus { .. })
    }
}

fn existing(ports: &[String]) -> String {
    match ports {
        [] => "no serial ports exist, so check that the panel is plugged in".into(),
        _ => format!("these ports exist: {}", ports.join(", ")),
    }
}

fn rate(baud: Option<u32>) -> String {
    baud.map_or_else(String::new, |baud| format!(" at {baud} baud"))
}

fn advice(garbled: bool) -> &'static str {
    if garbled {
        "what arrives is garbled, so check the baud rate (--baud) and the model (--panel)"
    } else {
        "check its power, the cable, the baud rate (--baud), the model (--panel), and on RS-485 \
         its address (--address)"
    }
}

fn wiring_advice(wiring: Wiring) -> &'static str {
    match wiring {
        Wiring::Spi => "that it is set to SPI mode 3, the bit order (pin DORD) and the clock",
        _ => "the pull-up resistors, the address (--address) and the clock",
    }
}
