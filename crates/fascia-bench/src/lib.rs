//! Counts what a layout and a script cost on the wire, beside what other ways of driving the
//! panel would. It serves `fascia bench` and Fascia's own benchmarks, and its API is no promise.
//!
//! The baselines, `by_hand` and `toolkit`, take their sizes from the manuals. They use neither
//! Fascia's back ends nor its encoders.

mod breakdown;
mod by_hand;
mod report;
mod run;
mod tally;
mod toolkit;

pub use breakdown::{Attribution, Breakdown, NodeCost, Polling};
pub use report::{LabelSteps, Method, Row, TrafficReport};
pub use run::{analyze, measure};
pub use tally::{Cost, Tally};
