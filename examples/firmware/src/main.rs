//! A thermostat on an STM32F405, with the panel on USART1: PA9 sends and PA10 receives.

#![no_std]
#![no_main]

mod board;
mod heap;
mod uart;

mod ui {
    fascia_runtime::include_ui!("thermostat");
}

use core::time::Duration;

use fascia_runtime::interface::UartInterface;
use fascia_runtime::{Result, Runtime};

use crate::ui::{Emitted, Event, Ui};

/// The rate that the panel is set to.
const BAUD: u32 = 115_200;
/// The time between two readings of the sensor.
const INTERVAL: Duration = Duration::from_millis(200);

// SAFETY: this is the only heap.
#[global_allocator]
static HEAP: heap::Heap = unsafe { heap::Heap::new() };

#[cortex_m_rt::entry]
fn main() -> ! {
    let _ = run(board::start(BAUD));
    board::restart()
}

fn run(uart: uart::Uart) -> Result<()> {
    let mut runtime = Runtime::new(ui::LAYOUT, UartInterface::new(uart, BAUD))?;
    let mut room = Room { tenths: 215 };
    let mut next_reading = Duration::ZERO;
    loop {
        for event in runtime.step(board::now()) {
            if let Ok(Event::Emitted(Emitted::Raised)) = Event::of(&event) {
                Ui(&mut runtime).set_heating(true)?;
            }
        }
        if board::now() >= next_reading {
            next_reading += INTERVAL;
            let mut ui = Ui(&mut runtime);
            let target = ui.get_heating()?.then_some(ui.get_target()?);
            ui.set_temp(room.temperature(target))?;
        }
        board::sleep_until(runtime.wake_at().min(next_reading));
    }
}

/// Stands in for a sensor and a heater.
struct Room {
    tenths: i64,
}

impl Room {
    /// Moves a tenth of a degree towards `target`. Without one, the room keeps its warmth.
    fn temperature(&mut self, target: Option<i64>) -> f64 {
        if let Some(target) = target {
            self.tenths += (10 * target - self.tenths).signum();
        }
        self.tenths as f64 / 10.0
    }
}

/// A full heap ends here too. After the restart, the panel is drawn anew.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    board::restart()
}
