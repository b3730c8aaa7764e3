//! The firmware example under QEMU: whether it works, and its flash, RAM and instructions.
//!
//! `cargo bench --bench firmware [-- OPTIONS]` needs Linux, `nm`, `qemu-system-arm` and `qemu-arm`. It fails if
//! the firmware misbehaves or is over a limit.
//!
//! | Option | What it does |
//! |---|---|
//! | `--panel NAME` | Tries this model alone |
//! | `--updates N` | Watches the heap over so many updates, in place of a million |
//! | `--check` | Only runs the example and checks its limits |
//! | `--soak` | Only counts instructions and watches the heap |
//! | `--layout FILE` | Only measures the flash and heap of another layout, beside the compiler's estimates |
//!
//! Every symbol's size goes to `target/firmware/MODEL.txt`.

mod example;
mod image;
mod qemu;
mod soak;
mod tour;

use std::path::Path;

use fascia::Panel;

use self::image::Image;

type Result<T, E = Box<dyn std::error::Error>> = std::result::Result<T, E>;

const KB: usize = 1024;
const MOST_FLASH: usize = 384 * KB;
const MOST_RAM: usize = 64 * KB;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn main() -> Result<()> {
    let args = Vec::from_iter(std::env::args());
    let option = |name: &str| args.iter().skip_while(|arg| *arg != name).nth(1);
    let has = |name: &str| args.iter().any(|arg| arg == name);
    let panels = match option("--panel") {
        Some(name) => vec![name.parse()?],
        None => vec![Panel::UNITFTS028, Panel::EDIP128, Panel::EDIP240],
    };
    let updates = option("--updates").map_or(Ok(1_000_000), |count| count.parse())?;
    let mut excesses = Vec::new();
    for panel in panels {
        println!("\n{panel}");
        if let Some(layout) = option("--layout") {
            tour::run(Path::new(layout), panel)?;
            continue;
        }
        if !has("--soak") {
            excesses.extend(measure(panel)?);
        }
        if !has("--check") {
            soak::run(panel, updates)?;
        }
    }
    match excesses.is_empty() {
        true => Ok(()),
        false => Err(excesses.join("; ").into()),
    }
}

/// Prints the example's flash and RAM, and returns what is over its limit.
fn measure(panel: Panel) -> Result<Vec<String>> {
    let image = Image::build("examples/firmware", "thermostat", panel, &[])?;
    let list = root().join(format!("target/firmware/{panel}.txt"));
    std::fs::write(list, image.listing())?;
    let flash = image.flash()?;
    row("flash", flash);
    for (part, size) in image.parts().into_iter().take(14) {
        row(&format!("  {part}"), size);
    }

    let memory = example::run(&image, panel)?;
    let ram = memory.statics + memory.heap + memory.stack;
    row("RAM", ram);
    row("  statics", memory.statics);
    row("  heap, as reserved", memory.heap);
    row("    of which ever used, with its gaps", memory.heap_reached);
    row("  stack, at its deepest", memory.stack);

    let limits = [("flash", flash, MOST_FLASH), ("RAM", ram, MOST_RAM)];
    let over = limits.into_iter().filter(|(_, size, most)| size > most);
    let tell = |(what, size, most)| format!("{panel}: {size} bytes of {what} are over {most}");
    Ok(over.map(tell).collect())
}

fn row(name: &str, bytes: usize) {
    println!("  {name:<40}{:>7.1} KB", bytes as f64 / KB as f64);
}
