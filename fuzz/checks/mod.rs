//! What each fuzz target does with an input. A check panics if Fascia breaks a promise.
//!
//! The root test suite includes this module too, to replay the inputs in `fuzz/findings`.

pub mod compiled;
pub mod expression;
pub mod layout;
pub mod reply;
pub mod saved_state;

use fascia_doc::{Document, Node};
use fascia_portable::{Feature, Features};

/// All that firmware can link.
const FIRMWARE: Features = Features(!(1 << Feature::Desktop as u8));

/// Lends `bytes` as if they lay in flash. Leaking them would fill the memory within minutes.
///
/// # Safety
///
/// `work` must keep nothing that refers to them.
#[allow(unsafe_code)]
unsafe fn in_flash(bytes: &[u8], work: impl FnOnce(&'static [u8])) {
    // SAFETY: the bytes outlive the call, and the caller lets no reference escape from it.
    work(unsafe { &*std::ptr::from_ref(bytes) });
}

/// The root of each screen, and the global layer.
fn roots(document: &Document) -> Vec<&Node> {
    let screens = document.screens().map(|(_, root)| root);
    screens
        .chain(document.global())
        .map(|root| &**root)
        .collect()
}
