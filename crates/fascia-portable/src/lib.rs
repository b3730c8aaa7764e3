//! What Fascia's runtime uses in place of the standard library, so that one source serves a PC and
//! a microcontroller.

#![no_std]

extern crate alloc;
#[cfg(not(target_os = "none"))]
extern crate std;

mod feature;
pub mod fnv;
mod sort;

#[cfg(not(target_os = "none"))]
pub use feature::with_features;
pub use feature::{Feature, Features, linked};

/// A processor without atomic operations has no `Arc`, and no second thread to need one.
#[cfg(not(target_has_atomic = "ptr"))]
pub use alloc::rc::Rc as Arc;
#[cfg(target_has_atomic = "ptr")]
pub use alloc::sync::Arc;

/// `Send`, wherever [`Arc`] is.
#[cfg(target_has_atomic = "ptr")]
pub trait MaybeSend: Send {}
#[cfg(target_has_atomic = "ptr")]
impl<T: Send + ?Sized> MaybeSend for T {}
/// `Send`, wherever [`Arc`] is.
#[cfg(not(target_has_atomic = "ptr"))]
pub trait MaybeSend {}
#[cfg(not(target_has_atomic = "ptr"))]
impl<T: ?Sized> MaybeSend for T {}

/// `Sync`, wherever [`Arc`] is.
#[cfg(target_has_atomic = "ptr")]
pub trait MaybeSync: Sync {}
#[cfg(target_has_atomic = "ptr")]
impl<T: Sync + ?Sized> MaybeSync for T {}
/// `Sync`, wherever [`Arc`] is.
#[cfg(not(target_has_atomic = "ptr"))]
pub trait MaybeSync {}
#[cfg(not(target_has_atomic = "ptr"))]
impl<T: ?Sized> MaybeSync for T {}

pub use hashbrown::hash_map;
pub use rustc_hash::{FxBuildHasher, FxHasher};

/// A hash map without a random seed. Its order differs between processors.
pub type HashMap<K, V> = hashbrown::HashMap<K, V, FxBuildHasher>;
/// A hash set without a random seed. Its order differs between processors.
pub type HashSet<T> = hashbrown::HashSet<T, FxBuildHasher>;
/// A map in a sorted vector: the least code and memory, but inserting moves what follows.
pub type VecMap<K, V> = litemap::LiteMap<K, V>;

/// What the standard library's prelude has beyond that of `core`, and the float functions.
pub mod prelude {
    pub use alloc::borrow::ToOwned;
    pub use alloc::boxed::Box;
    pub use alloc::string::{String, ToString};
    pub use alloc::vec::Vec;
    pub use alloc::{format, vec};

    pub use core_maths::CoreFloat;

    pub use crate::sort::Sort;
}
