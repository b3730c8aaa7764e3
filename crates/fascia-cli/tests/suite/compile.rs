//! `fascia compile`.

use fascia_doc::Compiled;

use crate::common::Project;

const LAYOUT: &str = r#"Ui(state: {"n": 0}, screens: {"home": Bar(value: "{n}")})"#;

#[test]
fn it_writes_the_layout_and_tells_what_it_costs() {
    let project = Project::new();
    project.write("a.ron", LAYOUT);
    let told = project
        .run("compile a.ron --panel edip128 -o a.fascia")
        .ok();
    let bytes = project.read("a.fascia");
    for part in [
        &format!("layout   {} bytes", bytes.len()),
        "flash",
        "RAM",
        "Edip, Bar",
    ] {
        assert!(told.contains(part), "{part}: {told}");
    }
    assert_eq!(
        Compiled::new(bytes.leak()).unwrap().panel(),
        Some("edip128")
    );
}

#[test]
fn it_names_what_is_wrong_and_overwrites_no_source() {
    let project = Project::new();
    project.write("a.ron", LAYOUT);
    project.write("b.ron", LAYOUT.replace("{n}", "{m}"));
    project
        .run("compile b.ron")
        .ends(1, &["b.ron:1:", "unknown state name `m`"]);
    project
        .run("compile a.ron --rotate 45")
        .ends(1, &["45 degrees"]);
    project
        .run("compile a.ron -p edip128 -o ./a.ron")
        .ends(1, &["part of the layout"]);
    assert_eq!(project.read("a.ron"), LAYOUT.as_bytes());
}
