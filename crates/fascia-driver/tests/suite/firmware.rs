//! The interfaces as firmware uses them: in a plain loop or a task, on the panel's own clock, and
//! without the code that only a PC links.

use std::collections::VecDeque;
use std::convert::Infallible;
use std::future::poll_fn;
use std::sync::{Arc, Mutex};
use std::task::Poll;
use std::time::Duration;

use embassy_futures::{block_on, yield_now};
use embedded_hal::digital::InputPin;
use embedded_hal::{delay, digital, i2c, spi};
use fascia_display::{DisplayList, TouchKind};
use fascia_driver::interface::*;
use fascia_driver::{Driver, DriverEvent, lock};
use fascia_panel::{Family, Model};
use fascia_portable::{Feature, Features, with_features};
use fascia_sim::BusKind::{I2c, Spi};
use fascia_sim::{Delay, I2cFace, SbufPin, Simulator, SpiFace};

use crate::clocked::{CLOCKED, plain, wired};
use crate::noise;
use crate::rig::{LINKS, millis, timed};
use crate::screen;

type Panel = Arc<Mutex<Simulator>>;

struct Board<I> {
    panel: Panel,
    driver: Driver<I>,
    list: DisplayList,
    presses: usize,
    longest_step: Duration,
}

impl<I: Interface> Board<I> {
    fn new(panel: Simulator, interface: impl FnOnce(Panel) -> I) -> Self {
        let model = panel.model();
        let panel = Arc::new(Mutex::new(panel));
        Self {
            driver: Driver::new(interface(panel.clone()), screen::options(model)),
            panel,
            list: DisplayList::new(model.width, model.height),
            presses: 0,
            longest_step: Duration::ZERO,
        }
    }

    fn now(&self) -> Duration {
        lock(&self.panel).now()
    }

    /// Steps at `now`, and tells when to step again.
    fn step(&mut self, now: Duration) -> Duration {
        let start = self.now();
        for event in self.driver.step(now, &mut self.list) {
            match event {
                DriverEvent::Touch(touch) if touch.kind == TouchKind::Press => self.presses += 1,
                DriverEvent::Disconnected(error) => panic!("{error}"),
                _ => {}
            }
        }
        self.longest_step = self.longest_step.max(self.now() - start);
        self.driver.wake_at()
    }

    fn run(&mut self, duration: Duration) {
        let end = self.now() + duration;
        while self.now() < end {
            let due = self.step(self.now()).min(end);
            let pause = due.saturating_sub(self.now());
            lock(&self.panel).advance(pause);
        }
    }

    /// Draws twice and takes a tap, with `run` to let time pass.
    fn check(&mut self, run: impl Fn(&mut Self, Duration)) {
        let model = self.driver.model();
        let time = millis(if model.has_touch() { 1500 } else { 5000 });
        screen::show(&mut self.list, model, 1);
        run(self, time);
        self.tap();
        screen::show(&mut self.list, model, 2);
        run(self, time);
        let panel = lock(&self.panel);
        let fresh = screen::fresh(model, &self.list);
        assert_eq!(panel.picture().difference(&fresh), None, "{}", model.name);
        assert_eq!(panel.faults(), [], "{}", model.name);
        assert_eq!(self.presses, model.has_touch().into(), "{}", model.name);
    }

    fn tap(&self) {
        let point = screen::key_center(0);
        lock(&self.panel).tap(point.x, point.y);
    }
}

impl<I: AsyncInterface> Board<I> {
    fn run_task(&mut self, duration: Duration) {
        let end = self.now() + duration;
        block_on(async {
            while self.now() < end {
                let due = self.step(self.now()).min(end);
                let timer = poll_fn(|_| {
                    let mut panel = lock(&self.panel);
                    let left = due.saturating_sub(panel.now());
                    panel.advance(left.min(millis(1)));
                    if left.is_zero() {
                        Poll::Ready(())
                    } else {
                        Poll::Pending
                    }
                });
                self.driver.interface_mut().transfer(timer).await;
            }
        });
    }
}

/// A UART that holds `room` bytes to send.
struct Uart {
    panel: Panel,
    room: usize,
    received: VecDeque<u8>,
    /// How many reads are to fail.
    overruns: usize,
}

impl Uart {
    fn new(panel: Panel, room: usize) -> Self {
        Self {
            panel,
            room,
            received: VecDeque::new(),
            overruns: 0,
        }
    }

    fn free(&self) -> usize {
        self.room
            .saturating_sub(lock(&self.panel).bytes_in_flight())
    }
}

impl embedded_io::ErrorType for Uart {
    type Error = embedded_io::ErrorKind;
}

impl embedded_io::ReadReady for Uart {
    fn read_ready(&mut self) -> Result<bool, Self::Error> {
        self.received.extend(lock(&self.panel).read());
        Ok(!self.received.is_empty())
    }
}

impl embedded_io::Read for Uart {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize, Self::Error> {
        buffer[0] = self.received.pop_front().expect("the read would block");
        self.overruns = match self.overruns {
            0 => return Ok(1),
            count => count - 1,
        };
        Err(embedded_io::ErrorKind::Other)
    }
}

impl embedded_io::WriteReady for Uart {
    fn write_ready(&mut self) -> Result<bool, Self::Error> {
        Ok(self.free() > 0)
    }
}

impl embedded_io::Write for Uart {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, Self::Error> {
        let count = self.free().min(bytes.len());
        assert!(count > 0, "the write would block");
        lock(&self.panel).write(&bytes[..count]);
        Ok(count)
    }

    fn flush(&mut self) -> Result<(), Self::Error> {
        panic!("a flush would block");
    }
}

impl embedded_io_async::Read for Uart {
    async fn read(&mut self, buffer: &mut [u8]) -> Result<usize, Self::Error> {
        while !embedded_io::ReadReady::read_ready(self)? {
            yield_now().await;
        }
        embedded_io::Read::read(self, buffer)
    }
}

impl embedded_io_async::Write for Uart {
    async fn write(&mut self, bytes: &[u8]) -> Result<usize, Self::Error> {
        while self.free() == 0 {
            lock(&self.panel).advance(Duration::from_micros(100));
            yield_now().await;
        }
        embedded_io::Write::write(self, bytes)
    }

    async fn flush(&mut self) -> Result<(), Self::Error> {
        Ok(())
    }
}

/// A face of the simulator as an async device that is never ready at once.
struct Slow<T>(T);

impl spi::ErrorType for Slow<SpiFace> {
    type Error = Infallible;
}

impl embedded_hal_async::spi::SpiDevice for Slow<SpiFace> {
    async fn transaction(&mut self, all: &mut [spi::Operation<'_, u8>]) -> Result<(), Infallible> {
        yield_now().await;
        spi::SpiDevice::transaction(&mut self.0, all)
    }
}

impl i2c::ErrorType for Slow<I2cFace> {
    type Error = i2c::ErrorKind;
}

impl embedded_hal_async::i2c::I2c for Slow<I2cFace> {
    async fn transaction(
        &mut self,
        address: u8,
        all: &mut [i2c::Operation<'_>],
    ) -> Result<(), Self::Error> {
        yield_now().await;
        i2c::I2c::transaction(&mut self.0, address, all)
    }
}

impl embedded_hal_async::delay::DelayNs for Slow<Delay> {
    async fn delay_ns(&mut self, nanos: u32) {
        yield_now().await;
        delay::DelayNs::delay_ns(&mut self.0, nanos);
    }
}

impl digital::ErrorType for Slow<SbufPin> {
    type Error = Infallible;
}

impl InputPin for Slow<SbufPin> {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        self.0.is_high()
    }
    fn is_low(&mut self) -> Result<bool, Infallible> {
        self.0.is_low()
    }
}

impl embedded_hal_async::digital::Wait for Slow<SbufPin> {
    async fn wait_for_low(&mut self) -> Result<(), Infallible> {
        while self.is_high()? {
            yield_now().await;
        }
        Ok(())
    }
    async fn wait_for_high(&mut self) -> Result<(), Infallible> {
        unreachable!()
    }
    async fn wait_for_rising_edge(&mut self) -> Result<(), Infallible> {
        unreachable!()
    }
    async fn wait_for_falling_edge(&mut self) -> Result<(), Infallible> {
        unreachable!()
    }
    async fn wait_for_any_edge(&mut self) -> Result<(), Infallible> {
        unreachable!()
    }
}

/// Fails on a pause that is longer than any manual's.
struct ShortDelay(Delay);

impl delay::DelayNs for ShortDelay {
    fn delay_ns(&mut self, nanos: u32) {
        assert!(nanos <= 100_000);
        self.0.delay_ns(nanos);
    }
}

/// Runs `test` for each model with no other family linked, and nothing that is for a PC.
fn as_firmware(names: &[&str], test: impl Fn(&'static Model)) {
    for model in names.iter().map(|name| screen::model(name)) {
        let is_for_others = |feature: Feature| {
            let is_family = Family::ALL.iter().any(|it| it.feature() == feature);
            let unused = [Feature::Desktop, Feature::Hardware, Feature::Inputs];
            unused.contains(&feature) || is_family && feature != model.family.feature()
        };
        let features: Features = Features::ALL
            .iter()
            .filter(|&it| !is_for_others(it))
            .collect();
        with_features(features, || test(model));
    }
}

fn serial(model: &'static Model) -> Simulator {
    Simulator::with_options(model, timed(model))
}

#[test]
fn a_uart_works_with_a_buffer_and_without() {
    as_firmware(&LINKS, |model| {
        for room in [1, 256] {
            let uart = |panel| UartInterface::new(Uart::new(panel, room), model.baud);
            Board::new(serial(model), uart).check(Board::run);
        }
    });
}

#[test]
fn errors_of_a_uart_are_noise() {
    as_firmware(&["unitfts028", "edip128"], |model| {
        let uart = |panel| Uart {
            overruns: 3,
            ..Uart::new(panel, 256)
        };
        let blocking = |panel| UartInterface::new(uart(panel), model.baud);
        Board::new(serial(model), blocking).check(Board::run);
        let awaited = |panel| AsyncUartInterface::new(uart(panel), model.baud);
        Board::new(serial(model), awaited).check(Board::run_task);
    });
}

#[test]
fn a_step_on_spi_or_i2c_is_short() {
    as_firmware(&CLOCKED, |model| {
        let (spi, i2c) = (plain(model, Spi), plain(model, I2c));
        let delay = |panel: &Panel| ShortDelay(Delay(panel.clone()));
        let mut on_spi = Board::new(wired(model, spi), |panel| {
            SpiInterface::new(SpiFace(panel.clone()), delay(&panel), spi.hertz)
        });
        let mut on_i2c = Board::new(wired(model, i2c), |panel| {
            I2cInterface::new(I2cFace(panel.clone()), delay(&panel), i2c.hertz)
        });
        on_spi.check(Board::run);
        on_i2c.check(Board::run);
        // An eLABEL's greeting alone is 30 bytes at 0.6 ms each.
        let most = millis(if model.has_touch() { 20 } else { 40 });
        let longest = on_spi.longest_step.max(on_i2c.longest_step);
        assert!(longest <= most, "{}: {longest:?}", model.name);
    });
}

#[test]
fn each_works_in_a_task() {
    as_firmware(&["unitfts028", "edip128", "elabel20"], |model| {
        let (spi, i2c) = (plain(model, Spi), plain(model, I2c));
        let delay = |panel: &Panel| Slow(Delay(panel.clone()));
        Board::new(serial(model), |panel| {
            AsyncUartInterface::new(Uart::new(panel.clone(), 16), model.baud)
                .with_sbuf(Slow(SbufPin(panel)))
        })
        .check(Board::run_task);
        Board::new(wired(model, spi), |panel| {
            AsyncSpiInterface::new(Slow(SpiFace(panel.clone())), delay(&panel), spi.hertz)
                .with_sbuf(Slow(SbufPin(panel)))
        })
        .check(Board::run_task);
        Board::new(wired(model, i2c), |panel| {
            AsyncI2cInterface::new(Slow(I2cFace(panel.clone())), delay(&panel), i2c.hertz)
        })
        .check(Board::run_task);
    });
}

#[test]
fn with_sbuf_an_idle_panel_is_not_polled_and_a_tap_is_read_at_once() {
    as_firmware(&["edip128"], |model| {
        let mut board = Board::new(serial(model), |panel| {
            UartInterface::new(Uart::new(panel.clone(), 256), model.baud).with_sbuf(SbufPin(panel))
        });
        board.check(Board::run);
        let written = |board: &Board<_>| lock(&board.panel).line_bytes()[0];
        let before = written(&board);
        board.run(millis(10_000));
        // Only the 4 bytes that look for a restart, every 400 ms.
        assert!(written(&board) - before <= 25 * 4);
        board.tap();
        board.run(millis(10));
        assert_eq!(board.presses, 2);
    });
}

#[test]
fn a_slow_processor_does_not_take_its_own_delay_for_the_panels() {
    as_firmware(&["unitfts028", "edip128", "elabel20"], |model| {
        let uart = |panel| UartInterface::new(Uart::new(panel, 256), model.baud);
        let mut board = Board::new(serial(model), uart);
        board.check(|board, duration| {
            // The time is read, and then the scene takes long over a change.
            let now = board.now();
            lock(&board.panel).advance(millis(800));
            board.step(now);
            board.run(duration);
        });
        // Nothing counted as an error, which would bring a background repaint.
        let revision = lock(&board.panel).revision();
        board.run(millis(40_000));
        assert_eq!(lock(&board.panel).revision(), revision, "{}", model.name);
    });
}

#[test]
fn noise_is_survived() {
    as_firmware(&["unitfts028", "edip128"], |model| {
        noise::run(&[model.name], noise::seeds(18), noise::cable);
    });
}
