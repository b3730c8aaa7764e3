//! Replays the inputs in `fuzz/findings` through the fuzz targets' checks.

#[path = "../../fuzz/checks/mod.rs"]
mod checks;

use std::fs;

#[track_caller]
fn replay(target: &str, check: fn(&[u8])) {
    let files = fs::read_dir(format!("fuzz/findings/{target}")).unwrap();
    for path in files.map(|file| file.unwrap().path()) {
        println!("{}", path.display());
        check(&fs::read(path).unwrap());
    }
}

#[test]
fn layouts() {
    replay("layout", checks::layout::check);
}

#[test]
fn expressions() {
    replay("expression", checks::expression::check);
}

#[test]
fn replies() {
    replay("reply", checks::reply::check);
}

#[test]
fn compiled_layouts() {
    replay("compiled", checks::compiled::check);
    // Stored bytes are merely refused once the format has changed, so a fresh layout runs too.
    let compiler = fascia_build::Compiler::new().panel("edip128");
    checks::compiled::check(&compiler.output("layouts/meter.ron").unwrap().bytes);
}

#[test]
fn saved_states() {
    replay("saved_state", checks::saved_state::check);
}
