//! What SPI and I²C have in common: the host writes a packet, then clocks its answer out.
//!
//! The transfers are written once, as `async` functions. An async interface queues a step's bytes
//! and awaits them later. A blocking one runs them at once on devices whose futures never wait.

use alloc::borrow::Cow;
use core::time::Duration;

use embassy_futures::block_on;
use embedded_hal::digital::InputPin;
use embedded_hal_async::digital::Wait;
use fascia_panel::Model;
use fascia_portable::prelude::*;
use fascia_wire::{AnswerScanner, Scanned};

use super::queues::Queues;
use super::sbuf::{NoPin, Sbuf};
use super::timing::{Limits, Pauses};
use super::{AsyncInterface, Interface, Wiring};
use crate::Error;

/// The first and the longest time between two looks for an answer that is late, in microseconds.
const LOOK_INTERVALS: [u32; 2] = [1000, 50_000];

/// One kind of bus, with a delay for its pauses.
#[allow(async_fn_in_trait, reason = "it cannot be named outside this crate")]
pub trait Master {
    const WIRING: Wiring;
    /// The clock's cycles in a byte.
    const CYCLES: u32;
    const NAME: &str;

    fn set_model(&mut self, _model: &Model) {}

    /// Writes a packet, with `pause` microseconds before each byte.
    async fn write(&mut self, packet: &[u8], pause: u8) -> Result<(), TransferFailure>;

    /// Waits for `pause` microseconds, and reads one byte.
    async fn read(&mut self, pause: u8) -> Result<u8, TransferFailure>;
}

/// Why a transfer did not happen.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TransferFailure {
    /// As when a panel is off, or by noise. The link sees a panel that does not answer.
    Lost,
    /// The host's own device has failed.
    Device,
}

/// A panel on SPI or I²C. Make one through [`SpiInterface`](super::SpiInterface),
/// [`I2cInterface`](super::I2cInterface) or their async forms.
#[derive(Debug)]
pub struct Clocked<M, P, const ASYNC: bool> {
    pub(super) bus: Transfers<M>,
    sbuf: Sbuf<P>,
    queues: Queues,
}

#[derive(Debug)]
pub(super) struct Transfers<M> {
    pub master: M,
    name: Cow<'static, str>,
    hertz: u32,
    model: Option<&'static Model>,
    scanner: AnswerScanner,
    now: Duration,
    /// When to look for a late answer again, and the microseconds until the look after that.
    next_look: Duration,
    look_interval: u32,
}

impl<M: Master, const ASYNC: bool> Clocked<M, NoPin, ASYNC> {
    pub(super) fn on(master: M, hertz: u32) -> Self {
        Self {
            bus: Transfers {
                master,
                name: M::NAME.into(),
                hertz,
                model: None,
                scanner: AnswerScanner::default(),
                now: Duration::ZERO,
                next_look: Duration::ZERO,
                look_interval: 0,
            },
            sbuf: Sbuf::new(None),
            queues: Queues::default(),
        }
    }

    /// Watches the panel's SBUF pin in place of polling for touches.
    pub fn with_sbuf<P: InputPin>(self, pin: P) -> Clocked<M, P, ASYNC> {
        Clocked {
            bus: self.bus,
            sbuf: Sbuf::new(Some(pin)),
            queues: self.queues,
        }
    }
}

impl<M, P, const ASYNC: bool> Clocked<M, P, ASYNC> {
    /// Sets what messages call it.
    pub fn with_name(mut self, name: impl Into<Cow<'static, str>>) -> Self {
        self.bus.name = name.into();
        self
    }
}

impl<M: Master, P: InputPin, const ASYNC: bool> Interface for Clocked<M, P, ASYNC> {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, Error> {
        if ASYNC {
            return Ok(self.queues.write(bytes));
        }
        block_on(self.bus.send(bytes)).map(|()| bytes.len())
    }

    fn read(&mut self, buffer: &mut [u8]) -> Result<usize, Error> {
        if ASYNC {
            return self.queues.read(buffer);
        }
        block_on(self.bus.fetch(buffer))
    }

    fn name(&self) -> String {
        self.bus.name.as_ref().into()
    }

    fn baud(&self) -> Option<u32> {
        let pause = self.bus.pauses().ok()?.write;
        let micros = (M::CYCLES * 1_000_000).div_ceil(self.bus.hertz) + u32::from(pause);
        Some(10_000_000 / micros)
    }

    fn wiring(&self) -> Wiring {
        M::WIRING
    }

    fn has_data(&mut self) -> Option<bool> {
        self.sbuf.has_data()
    }

    fn set_model(&mut self, model: &'static Model) {
        self.bus.model = Some(model);
        self.bus.master.set_model(model);
    }

    fn advance(&mut self, now: Duration) {
        self.bus.now = now;
    }

    fn release(&mut self) {
        self.bus.scanner.abandon();
    }
}

impl<M: Master, P: InputPin + Wait> AsyncInterface for Clocked<M, P, true> {
    async fn transfer(&mut self, until: impl Future) {
        let Self { bus, sbuf, queues } = self;
        let packet = core::mem::take(&mut queues.outgoing);
        if !packet.is_empty() {
            queues.error = bus.send(&packet).await.err();
            if queues.error.is_some() {
                return;
            }
        }
        drop(packet);
        // Room for any answer but that to a guest's poll, which the next transfers go on with.
        let mut buffer = [0; 144];
        match bus.fetch(&mut buffer).await {
            Ok(0) => sbuf.wait(until).await,
            Ok(count) => queues.incoming.extend(&buffer[..count]),
            Err(error) => queues.error = Some(error),
        }
    }
}

impl<M: Master> Transfers<M> {
    async fn send(&mut self, bytes: &[u8]) -> Result<(), Error> {
        let pause = self.pauses()?.write;
        self.scanner.expect(bytes);
        (self.next_look, self.look_interval) = (Duration::ZERO, LOOK_INTERVALS[0]);
        match self.master.write(bytes, pause).await {
            Ok(()) => Ok(()),
            Err(failure) => {
                self.scanner.abandon();
                self.explain(failure)
            }
        }
    }

    /// Reads what the panel has ready of its answer.
    async fn fetch(&mut self, buffer: &mut [u8]) -> Result<usize, Error> {
        let mut count = 0;
        while self.scanner.wants_more() && self.now >= self.next_look && count < buffer.len() {
            let pause = self.pauses()?.read;
            match self.master.read(pause).await {
                Ok(byte) => match self.scanner.scan(byte) {
                    Scanned::Answer => {
                        buffer[count] = byte;
                        count += 1;
                    }
                    Scanned::Filler => {}
                    Scanned::NotReady => self.look_later(),
                },
                Err(failure) => {
                    self.look_later();
                    self.explain(failure)?;
                }
            }
        }
        Ok(count)
    }

    fn look_later(&mut self) {
        let interval = Duration::from_micros(self.look_interval.into());
        self.next_look = self.now.saturating_add(interval);
        self.look_interval = (self.look_interval * 3 / 2).min(LOOK_INTERVALS[1]);
    }

    fn pauses(&self) -> Result<Pauses, Error> {
        let limits = Limits::of(self.model, M::WIRING);
        let pauses = limits.and_then(|limits| limits.pauses(self.hertz));
        pauses.ok_or_else(|| Error::clock(&self.name, self.model, limits, self.hertz))
    }

    fn explain(&self, failure: TransferFailure) -> Result<(), Error> {
        match failure {
            TransferFailure::Lost => Ok(()),
            TransferFailure::Device => Err(Error::Port {
                port: self.name.as_ref().into(),
                cause: "a transfer did not go through".into(),
            }),
        }
    }
}
