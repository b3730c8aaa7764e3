//! Tests Fascia's assumptions on a real panel, measures its fonts and reads its screen.
//!
//! [`ASSUMPTIONS`] lists what Fascia relies on beyond the manuals. [`examine`] draws a probe for
//! each and reads the result back. Nothing here prints, and nothing writes to a panel's flash.

mod assumption;
mod examine;
mod fonts;
mod objects;
mod probes;
mod profile;
mod report;
mod rig;
mod screenshot;
mod sketch;
mod table;

pub use assumption::AssumptionTest;
pub use examine::{ExamOptions, Person, examine};
pub use profile::{metrics_file, profile_file};
pub use report::{Report, Verdict};
pub use rig::{ExamEvent, FingerAction};
pub use screenshot::{ScreenshotError, screenshot};
pub use table::ASSUMPTIONS;
