//! Checks the layout, and writes its typed interface.

fn main() -> Result<(), fascia_build::Error> {
    fascia_build::compile("../../layouts/oven.ron")
}
