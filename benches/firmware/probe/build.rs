//! As the example's build step, with the example's files.

const EXAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../examples/firmware");

fn main() -> Result<(), fascia_build::Error> {
    println!("cargo::rustc-link-search={EXAMPLE}");
    println!("cargo::rustc-link-arg=-Tlink.x");
    println!("cargo::rerun-if-env-changed=PANEL");

    let panel = std::env::var("PANEL").unwrap_or("unitfts028".into());
    fascia_build::Compiler::new()
        .panel(&panel)
        .compile(format!("{EXAMPLE}/ui/thermostat.ron"))
}
