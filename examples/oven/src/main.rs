//! A product with a typed interface, its layout inside the binary, and a loop of its own.
//!
//! `cargo run -p oven` shows it in the browser, or give it a panel's port.

mod ui {
    fascia::include_ui!("oven");
}

use std::time::{Duration, Instant};

use fascia::{App, Settings};

use crate::ui::{Emitted, Event, Ui};

const TICK: Duration = Duration::from_millis(500);
const ROOM_TEMP: i64 = 20;

fn main() -> fascia::Result<()> {
    let mut app = match std::env::args().nth(1) {
        Some(port) => App::new(ui::layout()?, Settings::new().port(port))?,
        None => App::preview(ui::layout()?, Settings::new())?,
    };
    app.hot_reload()?; // A release build has nothing to watch.

    let (mut temp, mut end, mut next_tick) = (ROOM_TEMP as f64, None, Instant::now());
    loop {
        for event in app.wait(next_tick.saturating_duration_since(Instant::now())) {
            match (Event::of(&event)?, event) {
                (Event::Emitted(Emitted::Start(minutes)), _) => {
                    end = Some(Instant::now() + Duration::from_secs(60) * minutes as u32);
                }
                (Event::Emitted(Emitted::Stop), _) => end = None,
                (_, fascia::Event::Disconnected { reason, .. }) => eprintln!("{reason}"),
                _ => {}
            }
        }
        if Instant::now() < next_tick {
            continue;
        }
        next_tick += TICK;
        let mut ui = Ui(&mut app);
        let left = end.map(|end: Instant| end.saturating_duration_since(Instant::now()));
        if left.is_some_and(|left| left.is_zero()) {
            end = None;
            ui.set_done(true)?;
        }
        let goal = match end {
            Some(_) => ui.get_target()?,
            None => ROOM_TEMP,
        };
        temp += (goal as f64 - temp) * 0.04;
        ui.set_temp(temp.round() as i64)?;
        ui.set_left(left.unwrap_or_default().as_secs() as i64)?;
        ui.push_history(temp.round() as i64, 60)?;
    }
}
