//! Fascia for firmware: runs a compiled layout on a DISPLAY VISIONS serial panel.
//!
//! A [`Runtime`] needs a heap, but no `std`, no threads and no clock of its own. Your `build.rs`
//! compiles the layout with the crate `fascia-build`. On a PC, use the crate `fascia`, whose `App`
//! is this runtime with files, threads, ports and hot reload.
//!
//! ```no_run
//! use core::time::Duration;
//! use fascia_runtime::Runtime;
//! use fascia_runtime::interface::Interface;
//!
//! fn run(
//!     layout: &'static [u8],
//!     uart: impl Interface,
//!     now: fn() -> Duration,
//!     sleep_until: fn(Duration),
//! ) -> fascia_runtime::Result<()> {
//!     let mut runtime = Runtime::new(layout, uart)?;
//!     runtime.set("temp", 21.5)?;
//!     loop {
//!         for event in runtime.step(now()) {
//!             if event.emitted() == Some("raised") {
//!                 runtime.set("heating", true)?;
//!             }
//!         }
//!         sleep_until(runtime.wake_at());
//!     }
//! }
//! ```

#![no_std]

extern crate alloc;

mod config;
mod error;
mod event;
pub mod hardware;
mod panel;
mod runtime;
mod setup;
mod traffic;
#[doc(hidden)]
pub mod typed;

pub use config::Config;
pub use error::{Error, Result};
pub use event::Event;
pub use fascia_doc::{Diagnostic, Diagnostics, Key, Refusal, Severity, Span, Value, ValueError};
pub use fascia_scene::widget;
pub use panel::Panel;
pub use runtime::Runtime;
pub use traffic::{Command, Traffic};

/// The ways to a panel: a UART, SPI or I²C, or one of your own.
pub mod interface {
    pub use fascia_driver::Error as PortError;
    pub use fascia_driver::interface::{
        AsyncI2cInterface, AsyncInterface, AsyncSpiInterface, AsyncUartInterface, BitOrder,
        Clocked, I2cInterface, Interface, NoPin, SpiInterface, Turn, UartInterface, Wiring,
    };
}

/// For Fascia's own crates, and no promise.
#[doc(hidden)]
pub mod internal {
    #[cfg(feature = "std")]
    pub use crate::hardware::check::warnings as hardware_warnings;
    pub use crate::setup::Setup;
}
