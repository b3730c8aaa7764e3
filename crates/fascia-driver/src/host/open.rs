//! From a port's name to a transport and the model on it.

use fascia_panel::{Family, Model};

use super::detection::detect_from;
use super::ports;
use crate::detect::{check_baud, first_of};
use crate::{Bus, Error, SerialTransport, TcpTransport, Transport};

/// Where a panel is, and what is known of it.
#[derive(Debug, Clone, Copy, Default)]
pub struct Location<'a> {
    /// A serial port, `auto` for the one with a panel's USB id, `tcp://host:port`, or on Linux a
    /// device such as `/dev/spidev0.0` or `/dev/i2c-1`.
    pub port: &'a str,
    /// The panel's address on RS-485, or in 7 bits on I²C.
    pub address: Option<u8>,
    /// The model. Without it, it is detected.
    pub model: Option<&'static Model>,
    /// The speed. Without it, it is detected along with the model, or is the model's as shipped.
    /// On SPI and I²C it is the clock in Hz.
    pub baud: Option<u32>,
}

/// A way to a panel, and its model.
pub type Opened = (Box<dyn Transport>, &'static Model);

impl Location<'_> {
    /// Opens the port, and finds out the model unless one is given.
    ///
    /// With a model it does not wait for the panel, and a [`Driver`](crate::Driver) reports a wrong
    /// one. Without a model it blocks as [`detect`](crate::detect) does. On a bus, it then tries
    /// only the speeds that panels with an address are shipped with.
    pub fn open(&self) -> Result<Opened, Error> {
        self.open_through(&|transport| transport)
    }

    /// As [`Self::open`], with whatever `wrap` makes of the port in its place, from the first byte.
    pub fn open_through(
        &self,
        wrap: &dyn Fn(Box<dyn Transport>) -> Box<dyn Transport>,
    ) -> Result<Opened, Error> {
        #[cfg(target_os = "linux")]
        if let Some(wiring) = super::linux::wiring_of(self.port) {
            let open = |model| super::linux::open(self, wiring, model).map(wrap);
            let detect = || detect_from(&mut *open(None)?, true);
            let model = self.model.map_or_else(detect, Ok)?;
            return Ok((open(Some(model))?, model));
        }
        let attempt = |baud| {
            let mut transport = wrap(self.open_port(baud)?);
            if let Some(address) = self.address {
                transport = Box::new(Bus::new(transport).panel(address)?);
            }
            let detect = || detect_from(&mut *transport, self.baud.is_some());
            let model = self.model.map_or_else(detect, Ok)?;
            check_baud(&transport, self.baud)?;
            Ok((transport, model))
        };
        if let Some(baud) = self.baud.or(self.model.map(|model| model.baud)) {
            return attempt(baud);
        }
        match attempt(Model::default_model().baud) {
            // A device server keeps its speed to itself, so the model's is the best guess.
            Ok((mut transport, model)) if self.server().is_some() => {
                transport.assume_baud(model.baud);
                Ok((transport, model))
            }
            Err(Error::NoAnswer { .. }) if self.address.is_some() => {
                attempt(first_of(Family::Elabel).baud)
            }
            outcome => outcome,
        }
    }

    fn server(&self) -> Option<&str> {
        let (scheme, server) = self.port.split_once("://")?;
        scheme.eq_ignore_ascii_case("tcp").then_some(server)
    }

    fn open_port(&self, baud: u32) -> Result<Box<dyn Transport>, Error> {
        Ok(match self.server() {
            Some(server) => Box::new(TcpTransport::connect(server, baud)?),
            None if self.port == "auto" => {
                let family = self.model.map(|model| model.family);
                let path = ports::only_panel(&ports::ports(), family)?;
                Box::new(SerialTransport::open(&path, baud)?.following_usb_id())
            }
            None => Box::new(SerialTransport::open(self.port, baud)?),
        })
    }
}
