//! Finding out which panel is on a port, and waiting for the result.

use fascia_panel::Model;

use super::clock::BlockingClock;
use crate::detect::{Detector, SearchProgress};
use crate::{Error, Transport, identity};

/// Finds out which model is on `transport`, and leaves the transport at that panel's speed.
///
/// It blocks: for about half a second if the panel is at the transport's speed, and for about twenty
/// if there is none. It changes none of the panel's settings. A uniTFTs020 answers as a uniTFTs028.
pub fn detect(transport: &mut dyn Transport) -> Result<&'static Model, Error> {
    detect_from(transport, false)
}

/// As [`detect`]. Unless the transport's speed `is_chosen` for this panel, it first asks for a KIT
/// at a KIT's speed, as what is sent at any other would be printed on its screen.
pub(super) fn detect_from(
    mut transport: &mut dyn Transport,
    is_chosen: bool,
) -> Result<&'static Model, Error> {
    let by_usb = transport.usb_id().and_then(identity::by_usb_id);
    let mut detector = Detector::new(&mut transport, by_usb);
    match by_usb {
        Some(model) => detector.greet_first(model),
        None if is_chosen => {}
        None => detector.ask_kit_first(),
    }
    let mut clock = BlockingClock::new();
    loop {
        transport.advance(clock.now);
        match detector.step(&mut transport, clock.now)? {
            SearchProgress::Done(found) => return found,
            SearchProgress::Searching => clock.wait(transport, detector.wake_at()),
        }
    }
}
