//! As the example's build step, with the example's files.

const EXAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../examples/firmware");

fn main() -> Result<(), fascia_build::Error> {
    println!("cargo::rustc-link-search={EXAMPLE}");
    println!("cargo::rustc-link-arg=-Tlink.x");
    println!("cargo::rustc-link-arg=--entry=start_process");
    // In user mode, the page that code shares with constants must stay executable.
    println!("cargo::rustc-link-arg=--no-rosegment");
    println!("cargo::rerun-if-env-changed=PANEL");

    let panel = std::env::var("PANEL").unwrap_or("unitfts028".into());
    fascia_build::Compiler::new()
        .panel(&panel)
        .compile(format!("{EXAMPLE}/ui/thermostat.ron"))
}
