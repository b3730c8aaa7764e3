//! DISPLAY VISIONS serial panels in software: bytes in; pixels and replies out.
//!
//! The simulator is written from the manuals and shares no code with Fascia's encoders. It is
//! stricter than a panel: whatever a manual does not allow is listed as a [`Fault`].

mod bus;
mod cable;
mod clocked;
mod context;
mod contrary;
mod device;
mod esc;
mod fault;
mod hardware;
mod journal;
mod options;
mod panel;
mod port;
mod quirks;
mod screenshot;
mod simulator;
mod unitfts;

pub use bus::Bus;
pub use clocked::{BusKind, ClockedBus, Delay, I2cFace, SbufPin, SpiFace};
pub use fault::{Fault, FaultKind};
pub use hardware::{Hardware, Pwm};
pub use journal::Received;
pub use options::{Mishap, Noise, Options};
pub use quirks::{EscQuirks, GlyphWidths, PortQuirks, Quirks};
pub use screenshot::{Difference, Screenshot};
pub use simulator::Simulator;
pub use unitfts::{Escapes, ListOrder, Restyle, Rounding, UniTftsQuirks};
