//! Encoding: the cheapest commands for each kind of difference between objects and their parts.
//!
//! Matching has paired the parts that are wanted with objects that exist. `place` makes the missing
//! objects, and `content`, `restyle`, `moves`, `motion`, `controls` and `layers` each mend one kind of difference.

mod content;
mod controls;
mod groups;
mod layers;
mod motion;
mod moves;
mod place;
mod repair;
mod restyle;
