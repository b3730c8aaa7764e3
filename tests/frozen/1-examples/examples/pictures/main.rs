//! Draws the pictures in `docs/images`. Run it from the root: `cargo run --example pictures`.

mod sheet;
mod snippets;

use std::error::Error;
use std::fs;
use std::path::Path;

use fascia::testing::{Harness, Screenshot};
use fascia::{Layout, Panel};

use crate::sheet::Sheet;

fn main() -> Result<(), Box<dyn Error>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let docs = root.join("docs");
    fs::create_dir_all(docs.join("images"))?;
    // The snippets name their files as the shipped layouts do.
    std::env::set_current_dir(root.join("layouts"))?;

    let shot = |name: &str, panel: Panel| picture(Layout::load(name)?, panel);
    let thermostat = |panel: Panel| shot("thermostat.ron", panel);
    let panels = Sheet::default()
        .column([thermostat(Panel::UNITFTS028)?])
        .column([thermostat(Panel::KIT320F)?])
        .column([
            thermostat(Panel::EDIP128)?,
            thermostat(Panel::PLUGS102)?,
            thermostat(Panel::ELABEL20)?,
        ]);
    fs::write(docs.join("images/thermostat.png"), panels.finish().to_png())?;

    let layouts = Sheet::default()
        .column([shot("oven.ron", Panel::UNITFTS028)?])
        .column([shot("machine.ron", Panel::KIT320F)?])
        .column([
            shot("meter.ron", Panel::EDIP128)?,
            shot("shelf-label.ron", Panel::ELABEL20)?,
        ]);
    fs::write(docs.join("images/layouts.png"), layouts.finish().to_png())?;

    for snippet in snippets::of_pages_in(&docs)? {
        if let Some(image) = snippet.image {
            let sheet = Sheet::default()
                .column([picture(Layout::parse(&snippet.text)?, Panel::UNITFTS028)?]);
            // A snippet that is sized for colour panels is not shown cut off on a small one.
            let small = Layout::parse(&snippet.text)?;
            let fits = !small
                .check(Panel::EDIP128)
                .iter()
                .any(|found| found.message.contains("overflows"));
            let sheet = if fits {
                sheet.column([picture(small, Panel::EDIP128)?.zoom(2)])
            } else {
                sheet
            };
            fs::write(docs.join(image), sheet.finish().to_png())?;
        }
    }
    Ok(())
}

fn picture(layout: Layout, panel: Panel) -> fascia::Result<Screenshot> {
    let mut harness = Harness::new(layout, panel)?;
    harness.verify()?;
    Ok(harness.picture())
}
