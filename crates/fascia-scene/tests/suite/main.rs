//! The scene, driven through its public interface.

mod animation;
#[cfg(feature = "pictures")]
mod baked;
mod canvas;
mod check;
mod custom;
mod incremental;
mod layout;
mod reload;
mod rig;
mod rows;
mod state;
mod widgets;
