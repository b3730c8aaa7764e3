//! The flash and heap of any layout as firmware, which the compiler's estimates are fitted to.

use std::path::Path;

use fascia::Panel;
use fascia_build::Compiler;
use fascia_doc::Document;

use crate::image::Image;
use crate::qemu::Qemu;
use crate::{Result, row, soak};

pub fn run(layout: &Path, model: Panel) -> Result<()> {
    let document = Document::load(layout)?;
    let screens = Vec::from_iter(document.screens().map(|(name, _)| name)).join("\n");
    let whole = std::path::absolute(layout)?;
    let env = [("LAYOUT", &*whole.to_string_lossy()), ("SCREENS", &screens)];
    let image = Image::build("benches/firmware/probe", "tour", model, &env)?;
    let output = Compiler::new().panel(model.name()).output(layout)?;
    row("flash", image.flash()?);
    row("  as estimated", output.code_estimate + output.bytes.len());
    let figures = soak::serve(Qemu::start_process(&image)?, model, 0)?;
    row(
        "heap, at its fullest",
        figures.get("peak").ok_or("the tour told no peak")?[0],
    );
    row("  RAM in all, as estimated", output.ram_estimate);
    Ok(())
}
