//! The driver with the real back ends, against the simulator.

#![cfg(feature = "sim")]

mod bus;
mod clean;
mod clocked;
mod figures;
mod firmware;
mod harmless;
mod identify;
mod mishaps;
mod noise;
#[cfg(unix)]
mod pty;
mod readings;
mod real_time;
mod rig;
mod screen;
mod tcp;
