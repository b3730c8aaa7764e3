//! A panel on an `embedded-io` UART.

use embassy_futures::select::{Either, select};
use embedded_hal::digital::InputPin;
use embedded_hal_async::digital::Wait;
use embedded_io::{Read, ReadReady, Write, WriteReady};
use fascia_portable::prelude::*;

use super::queues::Queues;
use super::sbuf::{NoPin, Sbuf};
use super::{AsyncInterface, Interface};
use crate::Error;

const NAME: &str = "the UART";

/// What the link gets in place of an overrun, a framing error or noise. It then knows that the
/// line is bad, and recovers as from any damaged byte. A panel that starts can cause one.
const DAMAGED: u8 = 0xFF;

/// A panel on a UART: 8 data bits, no parity, one stop bit, and for a KIT RTS/CTS.
///
/// The UART must keep what it receives between two steps, by interrupt or DMA, in a buffer of
/// 256 bytes or more. Without a buffer for sending, the next step is due after each byte.
#[derive(Debug)]
pub struct UartInterface<U, P = NoPin> {
    uart: U,
    baud: u32,
    sbuf: Sbuf<P>,
    /// Whether the last read failed.
    has_failed: bool,
}

impl<U: Read + ReadReady + Write + WriteReady> UartInterface<U> {
    /// `baud` is the rate that `uart` is set to.
    pub fn new(uart: U, baud: u32) -> Self {
        Self {
            uart,
            baud,
            sbuf: Sbuf::new(None),
            has_failed: false,
        }
    }

    /// Watches the panel's SBUF pin in place of polling for touches.
    pub fn with_sbuf<P: InputPin>(self, pin: P) -> UartInterface<U, P> {
        UartInterface {
            uart: self.uart,
            baud: self.baud,
            sbuf: Sbuf::new(Some(pin)),
            has_failed: false,
        }
    }
}

impl<U: Read + ReadReady + Write + WriteReady, P: InputPin> Interface for UartInterface<U, P> {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, Error> {
        match self.uart.write_ready() {
            Ok(true) => self.uart.write(bytes).map_err(|_| cannot_send()),
            Ok(false) => Ok(0),
            Err(_) => Err(cannot_send()),
        }
    }

    fn read(&mut self, buffer: &mut [u8]) -> Result<usize, Error> {
        let outcome = match self.uart.read_ready() {
            Ok(true) => self.uart.read(buffer),
            other => other.map(|_| 0),
        };
        let had_failed = core::mem::replace(&mut self.has_failed, outcome.is_err());
        Ok(match (outcome, buffer.first_mut()) {
            (Ok(count), _) => count,
            (Err(_), Some(first)) if !had_failed => {
                *first = DAMAGED;
                1
            }
            (Err(_), _) => 0,
        })
    }

    fn name(&self) -> String {
        NAME.into()
    }

    fn baud(&self) -> Option<u32> {
        Some(self.baud)
    }

    fn has_data(&mut self) -> Option<bool> {
        self.sbuf.has_data()
    }
}

/// A panel on a UART, for an async executor. See [`UartInterface`] and [`AsyncInterface`].
///
/// The UART must receive into a buffer of its own, so that a read can be cancelled without loss.
#[derive(Debug)]
pub struct AsyncUartInterface<U, P = NoPin> {
    uart: U,
    baud: u32,
    sbuf: Sbuf<P>,
    queues: Queues,
}

impl<U: embedded_io_async::Read + embedded_io_async::Write> AsyncUartInterface<U> {
    /// `baud` is the rate that `uart` is set to.
    pub fn new(uart: U, baud: u32) -> Self {
        Self {
            uart,
            baud,
            sbuf: Sbuf::new(None),
            queues: Queues::default(),
        }
    }

    /// Watches the panel's SBUF pin in place of polling for touches.
    pub fn with_sbuf<P: InputPin + Wait>(self, pin: P) -> AsyncUartInterface<U, P> {
        AsyncUartInterface {
            uart: self.uart,
            baud: self.baud,
            sbuf: Sbuf::new(Some(pin)),
            queues: self.queues,
        }
    }
}

impl<U, P: InputPin> Interface for AsyncUartInterface<U, P> {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, Error> {
        Ok(self.queues.write(bytes))
    }

    fn read(&mut self, buffer: &mut [u8]) -> Result<usize, Error> {
        self.queues.read(buffer)
    }

    fn name(&self) -> String {
        NAME.into()
    }

    fn baud(&self) -> Option<u32> {
        Some(self.baud)
    }

    fn has_data(&mut self) -> Option<bool> {
        self.sbuf.has_data()
    }
}

impl<U, P> AsyncInterface for AsyncUartInterface<U, P>
where
    U: embedded_io_async::Read + embedded_io_async::Write,
    P: InputPin + Wait,
{
    async fn transfer(&mut self, until: impl Future) {
        let Self {
            uart, sbuf, queues, ..
        } = self;
        let packet = core::mem::take(&mut queues.outgoing);
        if !packet.is_empty()
            && (uart.write_all(&packet).await.is_err() || uart.flush().await.is_err())
        {
            queues.error = Some(cannot_send());
        }
        drop(packet);
        let mut waiting = core::pin::pin!(sbuf.wait(until));
        if queues.has_news() {
            // The driver has not read the last bytes, as its port is closed for a while.
            return waiting.await;
        }
        let mut buffer = [0; 64];
        match select(uart.read(&mut buffer), &mut waiting).await {
            Either::First(Ok(count @ 1..)) => queues.incoming.extend(buffer.iter().take(count)),
            // An error that lasts must not keep the executor busy.
            Either::First(_) => {
                queues.incoming.push(DAMAGED);
                waiting.await;
            }
            Either::Second(()) => {}
        }
    }
}

fn cannot_send() -> Error {
    Error::Port {
        port: NAME.into(),
        cause: "it cannot send".into(),
    }
}
