//! Compiles the layout for the panel, and tells the linker where the memory is.

/// The panel's model. `PANEL=edip128 cargo build --release` chooses another for one build.
const PANEL: &str = "unitfts028";

fn main() -> Result<(), fascia_build::Error> {
    println!("cargo::rustc-link-search={}", env!("CARGO_MANIFEST_DIR"));
    println!("cargo::rustc-link-arg=-Tlink.x");
    println!("cargo::rerun-if-changed=memory.x");
    println!("cargo::rerun-if-env-changed=PANEL");

    let panel = std::env::var("PANEL").unwrap_or(PANEL.into());
    fascia_build::Compiler::new()
        .panel(&panel)
        .compile("ui/thermostat.ron")
}
