//! A product with its layout inside the binary, typed events and a loop of its own.
//!
//! Give it a port: a panel's, or the one that `fascia sim` prints.

use std::time::{Duration, Instant};

use fascia::{App, Event, Layout, Settings};
use serde::Deserialize;

const TICK: Duration = Duration::from_millis(500);

/// What the layout emits.
#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum Message {
    /// Bake for this many minutes.
    Start(u32),
    Stop,
}

fn main() -> fascia::Result<()> {
    let files = fascia::embed![
        "layouts/oven.ron",
        "layouts/parts/cards.ron",
        "layouts/lang/en.ron",
        "layouts/lang/de.ron",
    ];
    let layout = Layout::embedded("layouts/oven.ron", files)?;
    let port = std::env::args().nth(1).unwrap_or("/dev/ttyACM0".into());
    let mut app = App::new(layout, Settings::new().port(port))?;

    let (mut temp, mut end, mut next_tick) = (20.0, None, Instant::now());
    loop {
        for event in app.wait(next_tick.saturating_duration_since(Instant::now())) {
            match (event.parse(), event) {
                (Some(Message::Start(minutes)), _) => {
                    end = Some(Instant::now() + Duration::from_secs(60) * minutes);
                }
                (Some(Message::Stop), _) => end = None,
                (None, Event::Disconnected { reason, .. }) => eprintln!("{reason}"),
                _ => {}
            }
        }
        if Instant::now() < next_tick {
            continue;
        }
        next_tick += TICK;
        let left = end.map(|end: Instant| end.saturating_duration_since(Instant::now()));
        if left.is_some_and(|left| left.is_zero()) {
            end = None;
            app.set("done", true)?;
        }
        let goal: f64 = if end.is_some() {
            app.get("target")?
        } else {
            20.0
        };
        temp += (goal - temp) * 0.04;
        app.set("temp", temp)?;
        app.set("left", left.unwrap_or_default().as_secs())?;
        app.push("history", temp, 60)?;
    }
}
