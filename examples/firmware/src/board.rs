//! The clocks, the pins and the time. With `uart.rs`, this is all that depends on the chip.

use core::cell::Cell;
use core::time::Duration;

use cortex_m::peripheral::syst::SystClkSource;
use cortex_m::peripheral::{SCB, SYST};
use critical_section::{Mutex, with};
use stm32f4::stm32f405::{FLASH, Peripherals, RCC};

use crate::uart::{self, Uart};

const CORE_HZ: u32 = 168_000_000;
const APB2_HZ: u32 = CORE_HZ / 2;

static MILLISECONDS: Mutex<Cell<u64>> = Mutex::new(Cell::new(0));

/// Starts the clocks, and the UART to the panel.
pub fn start(baud: u32) -> Uart {
    let (core, chip) = (cortex_m::Peripherals::take(), Peripherals::take());
    let (core, chip) = core.zip(chip).expect("the board is started once");
    start_clocks(&chip.RCC, &chip.FLASH);
    start_ticks(core.SYST);

    chip.RCC.ahb1enr().modify(|_, w| w.gpioaen().enabled());
    chip.RCC.apb2enr().modify(|_, w| w.usart1en().enabled());
    // A peripheral needs a few cycles after its clock is turned on.
    cortex_m::asm::dsb();
    let pins = chip.GPIOA;
    pins.afrh().modify(|_, w| w.afrh9().af7().afrh10().af7());
    pins.pupdr().modify(|_, w| w.pupdr10().pull_up());
    pins.moder()
        .modify(|_, w| w.moder9().alternate().moder10().alternate());
    Uart::new(chip.USART1, APB2_HZ, baud)
}

/// The time since the start.
pub fn now() -> Duration {
    Duration::from_millis(with(|cs| MILLISECONDS.borrow(cs).get()))
}

/// Sleeps until `time`, or until the panel has sent something.
pub fn sleep_until(time: Duration) {
    while now() < time && !uart::has_received() {
        cortex_m::asm::wfi();
    }
}

/// Resets the chip.
pub fn restart() -> ! {
    SCB::sys_reset()
}

/// Makes 168 MHz of the internal 16, so that any board will do, whatever its crystal.
fn start_clocks(rcc: &RCC, flash: &FLASH) {
    flash.acr().modify(|_, w| {
        w.latency().ws5();
        w.prften().enabled().icen().enabled().dcen().enabled()
    });
    // SAFETY: 16 MHz / 8 * 168 is 336 MHz, and each of these is within the PLL's range.
    rcc.pllcfgr().modify(|_, w| unsafe {
        w.pllsrc().hsi().pllm().bits(8).plln().bits(168);
        w.pllp().div2().pllq().bits(7)
    });
    rcc.cfgr().modify(|_, w| w.ppre1().div4().ppre2().div2());
    rcc.cr().modify(|_, w| w.pllon().on());
    // The PLL locks within 0.3 ms. The wait has a limit, because QEMU never says that it has.
    for _ in 0..10_000 {
        if rcc.cr().read().pllrdy().is_ready() {
            break;
        }
    }
    rcc.cfgr().modify(|_, w| w.sw().pll());
}

fn start_ticks(mut ticks: SYST) {
    ticks.set_clock_source(SystClkSource::Core);
    ticks.set_reload(CORE_HZ / 1000 - 1);
    ticks.clear_current();
    ticks.enable_interrupt();
    ticks.enable_counter();
}

#[cortex_m_rt::exception]
fn SysTick() {
    with(|cs| MILLISECONDS.borrow(cs).update(|count| count + 1));
}
