//! As the example's build step, with the example's files. `LAYOUT` names another layout for the tour.

use std::env::var;
use std::path::PathBuf;

const EXAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../examples/firmware");

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rustc-link-search={EXAMPLE}");
    println!("cargo::rustc-link-arg=-Tlink.x");
    println!("cargo::rustc-link-arg=--entry=start_process");
    // In user mode, the page that code shares with constants must stay executable.
    println!("cargo::rustc-link-arg=--no-rosegment");
    println!("cargo::rerun-if-env-changed=PANEL");
    println!("cargo::rerun-if-env-changed=LAYOUT");

    let layout = PathBuf::from(var("LAYOUT").unwrap_or(format!("{EXAMPLE}/ui/thermostat.ron")));
    let name = layout.file_stem().unwrap_or_default();
    let module = format!("mod ui {{ fascia_runtime::include_ui!({name:?}); }}");
    std::fs::write(format!("{}/toured.in", var("OUT_DIR")?), module)?;
    let panel = var("PANEL").unwrap_or("unitfts028".into());
    let compiler = fascia_build::Compiler::new().panel(&panel);
    Ok(compiler.compile(layout)?)
}
