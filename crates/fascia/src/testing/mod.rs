//! Testing a user interface without a panel.
//!
//! A [`Harness`] runs an app on a simulated panel and a virtual clock. Touches go through the
//! simulator and the wire, as a finger's would.
//!
//! ```
//! use fascia::testing::Harness;
//! use fascia::{Layout, Panel};
//!
//! let layout = Layout::parse(r#"Ui(state: {"count": 0}, screens: {"home": Column(children: [
//!     Text(id: "label", text: "{count} bottles"),
//!     Button(id: "more", text: "+", on_press: [Set("count", "{count + 1}")]),
//! ])})"#)?;
//! let mut panel = Harness::new(layout, Panel::EDIP128)?;
//! panel.tap("more")?;
//! panel.assert_text("label", "1 bottles");
//! panel.assert_state("count", 1);
//! # fascia::Result::<()>::Ok(())
//! ```

mod assert;
mod fingers;
mod hardware;
mod harness;
mod script;

use fascia_sim::Simulator;
pub use fascia_sim::{Difference, Screenshot};
pub use harness::{Bounds, Harness};
pub use script::{Script, Step};

use crate::Settings;

/// The simulated panel that `settings` describe. For Fascia's own tools, and no promise.
#[doc(hidden)]
pub fn simulator(settings: &Settings) -> Simulator {
    let options = fascia_sim::Options {
        baud: settings.baud,
        quirks: quirks(settings),
        ..Default::default()
    };
    Simulator::with_options(settings.chosen_panel().model(), options)
}

/// What makes a simulated panel behave as the profile and the metrics of `settings` say.
#[doc(hidden)]
pub fn quirks(settings: &Settings) -> fascia_sim::Quirks {
    let metrics = settings.font_metrics();
    let mut quirks = fascia_sim::Quirks::default();
    for &assumption in fascia_panel::Assumption::ALL {
        if metrics.profile().refutes(assumption) {
            quirks.contradict(assumption, metrics.model());
        }
    }
    quirks.metrics = Some(metrics);
    quirks
}
