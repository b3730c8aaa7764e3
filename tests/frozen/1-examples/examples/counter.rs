//! The smallest app. Give it a port: a panel's, or the one that `fascia sim` prints.

use fascia::ui::*;
use fascia::{App, Layout, Settings};

fn main() -> fascia::Result<()> {
    let home = column()
        .padding(8)
        .gap(8)
        .child(text("{count} bottles").class("title"))
        .child(button("One more").id("more"));
    let layout = Layout::build(Ui::new().state("count", 0).screen("home", home))?;
    let port = std::env::args().nth(1).unwrap_or("/dev/ttyACM0".into());
    App::new(layout, Settings::new().port(port))?.run(|app, event| match event.pressed() {
        Some("more") => app.set("count", app.get::<u32>("count")? + 1),
        _ => Ok(()),
    })
}
