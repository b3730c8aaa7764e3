//! A [`Transport`] as the [`Interface`] that a driver takes, and the other way round.

use std::io;
use std::time::Duration;

use fascia_panel::Model;

use crate::{Error, Interface, Transport, Turn, Wiring};

impl Interface for dyn Transport + '_ {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, Error> {
        zero_if_not_ready(Transport::write(self, bytes)).map_err(|error| explain(self, error))
    }
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize, Error> {
        zero_if_not_ready(Transport::read(self, buffer)).map_err(|error| explain(self, error))
    }
    fn name(&self) -> String {
        Transport::name(self)
    }
    fn baud(&self) -> Option<u32> {
        Transport::baud(self)
    }
    fn wiring(&self) -> Wiring {
        Transport::wiring(self)
    }
    fn has_data(&mut self) -> Option<bool> {
        Transport::has_data(self)
    }
    fn set_model(&mut self, model: &'static Model) {
        Transport::set_model(self, model);
    }
    fn set_baud(&mut self, baud: u32) -> Result<(), Error> {
        Transport::set_baud(self, baud).map_err(|error| explain(self, error))
    }
    fn set_flow_control(&mut self, on: bool) -> Result<(), Error> {
        Transport::set_flow_control(self, on).map_err(|error| explain(self, error))
    }
    fn reopen(&mut self) -> Result<(), Error> {
        Transport::reopen(self).map_err(|error| explain(self, error))
    }
    fn advance(&mut self, now: Duration) {
        Transport::advance(self, now);
    }
    fn claim(&mut self) -> Result<Turn, Error> {
        Transport::claim(self).map_err(|error| explain(self, error))
    }
    fn release(&mut self) {
        Transport::release(self);
    }
}

/// An [`Interface`] as a [`Transport`], so that a program with an operating system can use a panel
/// on any `embedded-hal` device.
#[derive(Debug)]
pub struct InterfaceTransport<I>(pub I);

impl<I: Interface + Send> Transport for InterfaceTransport<I> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes).map_err(io::Error::other)
    }
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).map_err(io::Error::other)
    }
    fn name(&self) -> String {
        self.0.name()
    }
    fn baud(&self) -> Option<u32> {
        self.0.baud()
    }
    fn wiring(&self) -> Wiring {
        self.0.wiring()
    }
    fn has_data(&mut self) -> Option<bool> {
        self.0.has_data()
    }
    fn set_model(&mut self, model: &'static Model) {
        self.0.set_model(model);
    }
    fn set_baud(&mut self, baud: u32) -> io::Result<()> {
        self.0.set_baud(baud).map_err(io::Error::other)
    }
    fn set_flow_control(&mut self, on: bool) -> io::Result<()> {
        self.0.set_flow_control(on).map_err(io::Error::other)
    }
    fn reopen(&mut self) -> io::Result<()> {
        self.0.reopen().map_err(io::Error::other)
    }
    fn advance(&mut self, now: Duration) {
        self.0.advance(now);
    }
    fn claim(&mut self) -> io::Result<Turn> {
        self.0.claim().map_err(io::Error::other)
    }
    fn release(&mut self) {
        self.0.release();
    }
}

/// The [`Error`] inside `error`, or else one that quotes it.
fn explain(transport: &dyn Transport, error: io::Error) -> Error {
    error.downcast().unwrap_or_else(|error| Error::Port {
        port: Transport::name(transport),
        cause: error.to_string(),
    })
}

/// Lets a transport pass on the errors by which the system says "not now".
pub(super) fn zero_if_not_ready(result: io::Result<usize>) -> io::Result<usize> {
    use io::ErrorKind::{Interrupted, TimedOut, WouldBlock};
    match result {
        Err(error) if matches!(error.kind(), Interrupted | TimedOut | WouldBlock) => Ok(0),
        other => other,
    }
}
