//! Choosing: the ids and registers of new objects, and which old ones are kept in the cache.

mod binding;
mod eviction;
mod ids;

pub use binding::bar_source;
