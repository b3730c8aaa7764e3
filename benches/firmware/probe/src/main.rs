//! Counts the instructions of an update, or watches the heap over many updates.
//!
//! It has the example's layout, allocator and heap size. Its clock is virtual, so that each run
//! gives the same figures. An emulated chip starts at `main`, and counts. QEMU's user mode, which
//! runs the same code faster but has no timer, starts at `start_process`.

#![no_std]
#![no_main]

#[path = "../../../../examples/firmware/src/heap.rs"]
mod heap;
mod host;

mod ui {
    fascia_runtime::include_ui!("thermostat");
}

use core::alloc::{GlobalAlloc, Layout};
use core::fmt::Write;
use core::sync::atomic::AtomicUsize;
use core::sync::atomic::Ordering::Relaxed;
use core::time::Duration;

use cortex_m::peripheral::SYST;
use cortex_m::peripheral::syst::SystClkSource;
use fascia_runtime::{Event, Result, Runtime};
use stm32f4 as _;

use crate::host::{Host, IS_PROCESS, exit};
use crate::ui::{Screen, Ui};

/// The virtual time between two updates.
const INTERVAL: Duration = Duration::from_millis(10);
/// The updates come in this many rounds, and the heap is weighed after each.
const ROUNDS: u32 = 10;
const ROOM: &str = "Kitchen and dining room";
/// The largest value of the processor's tick counter.
const TICKS: u32 = 0xFF_FFFF;

/// The example's heap, and the most of it that was in use. It has a page to itself, as QEMU's user
/// mode clears the page in which the statics that start as zero begin.
#[repr(align(4096))]
struct Counted {
    heap: heap::Heap,
    peak: AtomicUsize,
}

// SAFETY: this is the only heap.
#[global_allocator]
static HEAP: Counted = Counted {
    heap: unsafe { heap::Heap::new() },
    peak: AtomicUsize::new(0),
};

impl Counted {
    /// The bytes that are not free, the allocator's own included.
    fn used(&self) -> usize {
        let counters = critical_section::with(|cs| self.heap.0.borrow(cs).counters());
        counters.claimed_bytes - counters.available_bytes
    }

    /// Zero stands for not counting, which keeps this out of the count of instructions.
    fn note(&self, block: *mut u8) -> *mut u8 {
        if self.peak.load(Relaxed) > 0 {
            self.peak.fetch_max(self.used(), Relaxed);
        }
        block
    }
}

// SAFETY: each call goes to the heap unchanged.
unsafe impl GlobalAlloc for Counted {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        self.note(unsafe { self.heap.alloc(layout) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { self.heap.dealloc(block, layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        self.note(unsafe { self.heap.realloc(block, layout, size) })
    }
}

/// The probe has no interrupts to keep out.
struct NoInterrupts;
critical_section::set_impl!(NoInterrupts);

// SAFETY: nothing else ever runs.
unsafe impl critical_section::Impl for NoInterrupts {
    unsafe fn acquire() {}
    unsafe fn release((): ()) {}
}

struct Probe {
    runtime: Runtime<Host>,
    now: Duration,
}

impl Probe {
    fn ui(&mut self) -> Ui<'_, Runtime<Host>> {
        Ui(&mut self.runtime)
    }

    fn host(&mut self) -> &mut Host {
        self.runtime.interface_mut()
    }

    /// Steps until nothing is left to do at this moment.
    fn work(&mut self) -> Result<()> {
        loop {
            for event in self.runtime.step(self.now) {
                if let Event::Problem { error, .. } = event {
                    return Err(error);
                }
            }
            if self.runtime.wake_at() > self.now {
                return Ok(());
            }
        }
    }

    fn rest(&mut self, length: Duration) -> Result<()> {
        let end = self.now + length;
        while self.now < end {
            self.work()?;
            self.now = self.runtime.wake_at().min(end);
        }
        self.work()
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

fn start() -> Result<Probe> {
    let mut probe = Probe {
        runtime: Runtime::new(ui::LAYOUT, Host::open())?,
        now: Duration::ZERO,
    };
    probe.rest(Duration::from_secs(3))?;
    Ok(probe)
}

fn count_instructions() -> Result<()> {
    let mut probe = start()?;
    probe.time("ticks nothing", |_| Ok(()))?;
    probe.ui().set_temp(21.6)?;
    probe.time("ticks temperature", |it| it.ui().set_temp(21.7))?;
    probe.ui().set_target(23)?;
    probe.time("ticks target", |it| it.ui().set_target(24))?;
    probe.time("ticks screen", |it| it.ui().go(Screen::Settings))
}

fn watch_heap() -> Result<()> {
    let updates = Host::open().updates();
    let mut probe = start()?;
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
