//! `fascia ports`.

use fascia_panel::Family;

use crate::console;
use crate::error::Result;

pub fn run() -> Result {
    let ports = fascia_driver::ports();
    if ports.is_empty() {
        console::note("There is no serial port. `fascia sim` makes one with a simulated panel.");
    }
    for port in ports {
        let usb = port
            .usb_id
            .map(|(vendor, product)| format!("USB {vendor:04X}:{product:04X}"));
        let family = match port.family {
            Some(Family::UniTfts) => Some("a uniTFTs".into()),
            Some(Family::Plug) => Some("a PLUG".into()),
            _ => None,
        };
        let columns: Vec<String> = [Some(port.path), usb, port.product, family]
            .into_iter()
            .flatten()
            .collect();
        console::line(columns.join("  "))?;
    }
    Ok(())
}
