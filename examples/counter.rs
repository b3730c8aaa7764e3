//! The smallest app. Give it a panel's port, or none to see it in the browser.

use fascia::ui::*;
use fascia::{App, Layout, Settings};

fn main() -> fascia::Result<()> {
    let home = column()
        .padding(8)
        .gap(8)
        .child(text("{count} bottles").class("title"))
        .child(button("One more").id("more"));
    let layout = Layout::build(Ui::new().state("count", 0).screen("home", home))?;
    let mut app = match std::env::args().nth(1) {
        Some(port) => App::new(layout, Settings::new().port(port))?,
        None => App::preview(layout, Settings::new())?,
    };
    app.run(|app, event| match event.pressed() {
        Some("more") => app.set("count", app.get::<u32>("count")? + 1),
        _ => Ok(()),
    })
}
