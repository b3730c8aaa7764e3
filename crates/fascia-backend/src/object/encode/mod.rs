//! Encoding: the cheapest commands for each kind of difference between objects and their parts.

mod content;
mod controls;
mod groups;
mod layers;
mod motion;
mod moves;
mod place;
mod repair;
mod restyle;
