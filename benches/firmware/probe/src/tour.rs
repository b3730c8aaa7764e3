//! Shows each screen of any layout, taps it, and tells the most heap that was in use.
//!
//! It runs in QEMU's user mode only, whose large stack serves as more heap.

#![no_std]
#![no_main]

mod counted;
#[expect(dead_code, reason = "it makes no updates")]
mod host;
mod probe;

include!(concat!(env!("OUT_DIR"), "/toured.in"));

use core::mem::MaybeUninit;
use core::sync::atomic::Ordering::Relaxed;
use core::time::Duration;

use fascia_runtime::Result;

use crate::counted::HEAP;
use crate::host::{IS_PROCESS, exit};
use crate::probe::Probe;

/// A layout may ask for hardware that the panel lacks.
const IS_STRICT: bool = false;
const TAPS: usize = 12;
const MORE_HEAP: usize = 2 << 20;
const PAUSE: Duration = Duration::from_millis(700);

fn tour() -> Result<()> {
    HEAP.peak.store(1, Relaxed);
    let mut probe = Probe::start(ui::LAYOUT)?;
    for screen in env!("SCREENS").lines() {
        for _ in 0..TAPS {
            if probe.runtime.screen() != screen {
                probe.runtime.go(screen)?;
                probe.rest(PAUSE)?;
            }
            probe.host().tap();
            probe.rest(PAUSE)?;
        }
        probe.host().restart_panel();
        probe.rest(5 * PAUSE)?;
    }
    probe.host().report("peak", HEAP.peak.load(Relaxed));
    Ok(())
}

// SAFETY: nothing else has this name.
#[unsafe(no_mangle)]
extern "C" fn start_process() -> ! {
    IS_PROCESS.store(true, Relaxed);
    let mut more = MaybeUninit::<[u8; MORE_HEAP]>::uninit();
    critical_section::with(|cs| {
        // SAFETY: nothing else uses it, and this function never returns.
        unsafe { (HEAP.heap.0.borrow(cs)).claim(more.as_mut_ptr().cast(), MORE_HEAP) }
    });
    exit(tour().is_ok())
}

#[cortex_m_rt::entry]
fn main() -> ! {
    exit(false)
}

/// As in the example, no message is printed, so none takes flash.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    exit(false)
}
