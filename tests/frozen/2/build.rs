//! The build step, as the second release has it. Never edit it.

fn main() -> Result<(), fascia_build::Error> {
    fascia_build::compile("main.ron")?;
    fascia_build::Compiler::new()
        .panel("edip240")
        .rotation(0)
        .keys()
        .hardware()
        .compile("device.ron")
}
