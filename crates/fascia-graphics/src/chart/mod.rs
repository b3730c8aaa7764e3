//! The arithmetic of charts and meters: what their axes span and mark, and which pixel a sample gets.

mod columns;
mod scale;
mod ticks;
mod trace;

pub use columns::{Columns, anchor};
pub use scale::Scale;
pub use ticks::{Tick, round_step, ticks_by, time_ticks};
pub use trace::{Extent, extents, stretches, stretches_at};
