//! The simulator against the manuals, through its public interface.

mod clocked;
mod common;
mod edips;
mod esc_drawing;
mod esc_hardware;
mod esc_quirks;
mod esc_syntax;
mod esc_text;
mod esc_touch;
mod fuzz;
mod noise;
mod port;
mod unitfts;
