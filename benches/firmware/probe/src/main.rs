//! Counts the instructions of an update, or watches the heap over many updates.
//!
//! It has the example's layout, allocator and heap size. Its clock is virtual, so that each run
//! gives the same figures. An emulated chip starts at `main`, and counts. QEMU's user mode, which
//! runs the same code faster but has no timer, starts at `start_process`.

#![no_std]
#![no_main]

mod counted;
mod host;
mod probe;

mod ui {
    fascia_runtime::include_ui!("thermostat");
}

use core::fmt::Write;
use core::sync::atomic::Ordering::Relaxed;
use core::time::Duration;

use cortex_m::peripheral::SYST;
use cortex_m::peripheral::syst::SystClkSource;
use fascia_runtime::{Result, Runtime};

use crate::counted::HEAP;
use crate::host::{Host, IS_PROCESS, exit};
use crate::probe::Probe;
use crate::ui::{Screen, Ui};

/// Whether an `Event::Problem` ends the run.
const IS_STRICT: bool = true;
/// The virtual time between two updates.
const INTERVAL: Duration = Duration::from_millis(10);
/// The updates come in this many rounds, and the heap is weighed after each.
const ROUNDS: u32 = 10;
const ROOM: &str = "Kitchen and dining room";
/// The largest value of the processor's tick counter.
const TICKS: u32 = 0xFF_FFFF;

impl Probe {
    fn ui(&mut self) -> Ui<'_, Runtime<Host>> {
        Ui(&mut self.runtime)
    }

    /// Reports the ticks from a change until the panel has acknowledged it.
    fn time(&mut self, name: &str, change: fn(&mut Self) -> Result<()>) -> Result<()> {
        self.rest(Duration::from_secs(1))?;
        let start = SYST::get_current();
        change(self)?;
        self.work()?;
        let ticks = start.wrapping_sub(SYST::get_current()) & TICKS;
        self.host().report(name, ticks as usize);
        Ok(())
    }

    /// Changes one value. Once in each `period` the screen changes and the panel is tapped.
    fn update(&mut self, index: u32, period: u32) -> Result<()> {
        let random = index.wrapping_mul(0x9E37_79B9) >> 16;
        match index % 64 {
            0 => self.ui().set_room(&ROOM[..random as usize % 12])?,
            16 => self.ui().set_eco(random.is_multiple_of(2))?,
            32 => self.ui().set_target((5 + random % 26).into())?,
            48 => self.ui().set_humidity((random % 101).into())?,
            _ => self.ui().set_temp(f64::from(50 + index % 251) / 10.0)?,
        }
        match (index % (10 * period), index % period) {
            (100, _) => self.host().restart_panel(),
            (_, 20 | 50 | 60) => self.host().tap(),
            (_, 40) => self.ui().go(Screen::Settings)?,
            (_, 70) => while self.runtime.back() {},
            _ => {}
        }
        self.now += INTERVAL;
        self.work()
    }

    /// Returns to one state, in which the heap can be compared.
    fn go_home(&mut self) -> Result<()> {
        self.rest(Duration::from_secs(3))?;
        while self.runtime.back() {}
        let mut ui = self.ui();
        ui.set_room("Kitchen")?;
        ui.set_temp(21.5)?;
        ui.set_target(22)?;
        ui.set_humidity(46)?;
        ui.set_heating(true)?;
        ui.set_eco(false)?;
        self.rest(Duration::from_secs(3))
    }
}

fn count_instructions() -> Result<()> {
    let mut probe = Probe::start(ui::LAYOUT)?;
    probe.time("ticks nothing", |_| Ok(()))?;
    probe.ui().set_temp(21.6)?;
    probe.time("ticks temperature", |it| it.ui().set_temp(21.7))?;
    probe.ui().set_target(23)?;
    probe.time("ticks target", |it| it.ui().set_target(24))?;
    probe.time("ticks screen", |it| it.ui().go(Screen::Settings))
}

fn watch_heap() -> Result<()> {
    let updates = Host::open().updates();
    let mut probe = Probe::start(ui::LAYOUT)?;
    let period = (updates / 200).max(200);
    for round in 0..ROUNDS {
        HEAP.peak.store(1, Relaxed);
        for index in 0..updates / ROUNDS {
            probe.update(round * (updates / ROUNDS) + index, period)?;
        }
        probe.go_home()?;
        probe.host().report("used", HEAP.used());
        probe.host().report("peak", HEAP.peak.load(Relaxed));
    }
    Ok(())
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut ticks = cortex_m::Peripherals::take().unwrap().SYST;
    ticks.set_clock_source(SystClkSource::External);
    ticks.set_reload(TICKS);
    ticks.clear_current();
    ticks.enable_counter();
    end(count_instructions())
}

// SAFETY: nothing else has this name.
#[unsafe(no_mangle)]
extern "C" fn start_process() -> ! {
    IS_PROCESS.store(true, Relaxed);
    end(watch_heap())
}

fn end(result: Result<()>) -> ! {
    match result {
        Ok(()) => exit(true),
        Err(error) => panic!("{error}"),
    }
}

#[panic_handler]
fn panic(info: &core::panic::PanicInfo) -> ! {
    let _ = writeln!(Host::open(), "{info}");
    exit(false)
}
