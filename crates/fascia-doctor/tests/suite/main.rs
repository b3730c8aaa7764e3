//! The doctor against the simulator.

mod assumptions;
mod docs;
mod metrics;
mod mishaps;
mod remedies;
mod rig;
mod screenshot;
mod tour;
