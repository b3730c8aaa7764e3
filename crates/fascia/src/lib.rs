//! Declarative user interfaces for DISPLAY VISIONS serial panels.
//!
//! Describe screens in RON or with the [`ui`] builder, and give them to an [`App`]. It lays them
//! out, and keeps the panel equal to your state with as few bytes as it can.
//!
//! ```no_run
//! use fascia::{App, Layout, Settings};
//!
//! fn main() -> fascia::Result<()> {
//!     let layout = Layout::load("thermostat.ron")?;
//!     let mut app = App::new(layout, Settings::new().port("/dev/ttyACM0"))?;
//!     app.set("temp", 21.5)?;
//!     app.run(|app, event| {
//!         if event.emitted() == Some("raised") {
//!             println!("the target is {}", app.get::<f64>("target")?);
//!         }
//!         Ok(())
//!     })
//! }
//! ```
//!
//! # Features
//!
//! All but `preview` are on by default.
//!
//! | Feature | What it adds |
//! |---|---|
//! | `simulator` | The `testing` module, and apps without a port |
//! | `hot-reload` | `App::hot_reload` and `App::watch` |
//! | `pictures` | PNG, JPEG, BMP, GIF and SVG files |
//! | `preview` | `App::preview`, which shows a simulated panel in the browser |

mod app;
mod handle;
pub mod hardware;
mod layout;
mod metrics;
pub mod persist;
mod profile;
#[cfg(feature = "hot-reload")]
mod reload;
mod settings;
#[cfg(feature = "simulator")]
pub mod testing;
#[doc(hidden)]
pub mod typed;

use fascia_driver::lock;

pub use app::App;
pub use fascia_backend::Strategy;
pub use fascia_doc::{Diagnostic, Diagnostics, Key, Severity, Span, Value, ValueError, ui};
pub use fascia_runtime::{Command, Error, Event, Panel, Result, Traffic, widget};
pub use handle::Handle;
pub use layout::Layout;
pub use metrics::FontMetrics;
pub use profile::Profile;
pub use settings::Settings;

/// Ways to reach a panel other than one port for one panel: an RS-485 bus, or your own SPI or I²C.
pub mod transport {
    pub use fascia_driver::{
        Bus, BusTransport, Error as PortError, SerialTransport, Transport, Turn,
    };
}
