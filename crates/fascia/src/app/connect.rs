//! From settings to a transport.

use fascia_driver::Location;

use crate::transport::Transport;
use crate::{Panel, Result, Settings};

/// Opens the port or a simulator, and notes the model in `settings` if it had to be detected.
pub(super) fn open(settings: &mut Settings) -> Result<Box<dyn Transport>> {
    let Some(port) = &settings.port else {
        return simulate(settings);
    };
    let location = Location {
        port,
        address: settings.address,
        model: settings.panel.map(Panel::model),
        baud: settings.baud,
    };
    let (transport, model) = location.open()?;
    settings.panel = Some(Panel::of(model));
    Ok(transport)
}

/// Detects the model, unless `settings` name one.
pub(super) fn identify(settings: &mut Settings, transport: &mut dyn Transport) -> Result<()> {
    if settings.panel.is_none() {
        settings.panel = Some(Panel::of(fascia_driver::detect(transport)?));
    }
    Ok(())
}

#[cfg(feature = "simulator")]
fn simulate(settings: &Settings) -> Result<Box<dyn Transport>> {
    let simulator = std::sync::Mutex::new(crate::testing::simulator(settings));
    Ok(Box::new(fascia_driver::SimTransport::new(simulator.into())))
}

#[cfg(not(feature = "simulator"))]
fn simulate(_: &Settings) -> Result<Box<dyn Transport>> {
    Err(crate::Error::NoPort)
}
