//! A RON layout with hot reload, fed by a sensor thread.
//!
//! Give it a port: a panel's, or the one that `fascia sim` prints.

use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use fascia::{App, Event, Handle, Layout, Settings};
use serde::{Deserialize, Serialize};

/// The part of the state that the sensors own.
#[derive(Serialize)]
struct Reading {
    temp: f64,
    humidity: u8,
}

/// The part that the user owns.
#[derive(Deserialize)]
struct Wish {
    target: f64,
    heating: bool,
}

fn main() -> fascia::Result<()> {
    let layout = Layout::load(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/layouts/thermostat.ron"
    ))?;
    let port = std::env::args().nth(1).unwrap_or("/dev/ttyACM0".into());
    let mut app = App::new(layout, Settings::new().port(port))?;
    app.hot_reload()?;

    let (wishes, inbox) = mpsc::channel();
    let (handle, first_wish) = (app.handle(), app.get_all()?);
    thread::spawn(move || simulate_room(&handle, first_wish, &inbox));

    app.run(|app, event| {
        match event {
            Event::Changed { .. } => drop(wishes.send(app.get_all()?)),
            Event::Disconnected { reason, .. } => eprintln!("{reason}"),
            _ => {}
        }
        Ok(())
    })
}

/// A room that drifts towards the target, or cools with the heating off.
fn simulate_room(
    app: &Handle,
    mut wish: Wish,
    wishes: &mpsc::Receiver<Wish>,
) -> fascia::Result<()> {
    let mut temp = 19.0;
    loop {
        wish = wishes.try_iter().last().unwrap_or(wish);
        temp += (if wish.heating { wish.target } else { 15.0 } - temp) * 0.05;
        app.set_all(Reading {
            temp,
            humidity: (90.0 - 2.0 * temp) as u8,
        })?;
        thread::sleep(Duration::from_millis(500));
    }
}
