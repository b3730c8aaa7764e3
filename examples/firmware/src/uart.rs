//! USART1 as an `embedded-io` UART, with a queue in each direction that its interrupt serves.

use core::cell::RefCell;
use core::convert::Infallible;

use cortex_m::peripheral::NVIC;
use critical_section::Mutex;
use embedded_io::{ErrorType, Read, ReadReady, Write, WriteReady};
use heapless::Deque;
use stm32f4::stm32f405::{USART1, interrupt};

/// Room for the longest packet.
const CAPACITY: usize = 260;

static PORT: Mutex<RefCell<Port>> = Mutex::new(RefCell::new(Port {
    usart: None,
    received: Deque::new(),
    unsent: Deque::new(),
}));

struct Port {
    usart: Option<USART1>,
    received: Deque<u8, CAPACITY>,
    unsent: Deque<u8, CAPACITY>,
}

/// The UART, with 8 data bits, no parity and one stop bit.
pub struct Uart(());

impl Uart {
    /// `clock_hz` is the rate of the bus that the UART is on.
    pub fn new(usart: USART1, clock_hz: u32, baud: u32) -> Self {
        let divider = (clock_hz + baud / 2) / baud;
        // SAFETY: the register takes any divider.
        usart.brr().write(|w| unsafe { w.bits(divider as u16) });
        usart.cr1().write(|w| {
            w.ue().enabled().te().enabled().re().enabled();
            w.rxneie().enabled()
        });
        with_port(|port| port.usart = Some(usart));
        // SAFETY: the handler shares nothing outside a critical section.
        unsafe { NVIC::unmask(interrupt::USART1) };
        Self(())
    }
}

/// Whether bytes wait to be read.
pub fn has_received() -> bool {
    with_port(|port| !port.received.is_empty())
}

fn with_port<T>(work: impl FnOnce(&mut Port) -> T) -> T {
    critical_section::with(|cs| work(&mut PORT.borrow_ref_mut(cs)))
}

impl Port {
    /// Moves bytes between the queues and the UART. Fascia mends the loss of one that has no room.
    fn serve(&mut self) {
        let Some(usart) = &self.usart else { return };
        let status = usart.sr().read();
        if status.rxne().bit_is_set() || status.ore().bit_is_set() {
            let _ = self.received.push_back(usart.dr().read().bits() as u8);
        }
        while usart.sr().read().txe().bit_is_set()
            && let Some(byte) = self.unsent.pop_front()
        {
            usart.dr().write(|w| w.dr().set(byte.into()));
        }
        let has_more = !self.unsent.is_empty();
        usart.cr1().modify(|_, w| w.txeie().bit(has_more));
    }
}

#[interrupt]
fn USART1() {
    with_port(Port::serve);
}

impl ErrorType for Uart {
    type Error = Infallible;
}

impl ReadReady for Uart {
    fn read_ready(&mut self) -> Result<bool, Infallible> {
        Ok(has_received())
    }
}

impl Read for Uart {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize, Infallible> {
        while !buffer.is_empty() && !has_received() {}
        let next = |slot: &mut u8| with_port(|port| port.received.pop_front()).map(|it| *slot = it);
        Ok(buffer.iter_mut().map_while(next).count())
    }
}

impl WriteReady for Uart {
    fn write_ready(&mut self) -> Result<bool, Infallible> {
        Ok(with_port(|port| !port.unsent.is_full()))
    }
}

impl Write for Uart {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, Infallible> {
        while !bytes.is_empty() && !self.write_ready()? {}
        let fits = |byte: &&u8| with_port(|port| port.unsent.push_back(**byte).is_ok());
        let count = bytes.iter().take_while(fits).count();
        with_port(Port::serve);
        Ok(count)
    }

    fn flush(&mut self) -> Result<(), Infallible> {
        while with_port(|port| !port.unsent.is_empty()) {}
        Ok(())
    }
}
