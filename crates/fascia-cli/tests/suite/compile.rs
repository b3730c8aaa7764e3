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

fn kilobytes_of_ram(told: &str) -> usize {
    let (_, rest) = told.split_once("RAM      about ").unwrap();
    rest.split(' ').next().unwrap().parse().unwrap()
}

#[test]
fn the_estimate_counts_the_rows_that_are_built() {
    let project = Project::new();
    let ram = |container: &str, rows: usize| {
        let state = format!(r#"{{"rows": [{}]}}"#, "0,".repeat(rows));
        let rows = r#"For(each: "{rows}", children: Rect(height: 1))"#;
        let layout =
            format!(r#"Ui(state: {state}, screens: {{"a": {container}(children: {rows})}})"#);
        project.write("a.ron", layout);
        kilobytes_of_ram(&project.run("compile a.ron -p unitfts028").ok())
    };
    assert!(ram("Column", 40) > ram("Column", 1) + 39);
    assert_eq!(ram("List", 100), ram("List", 200));
}

#[test]
fn a_photograph_for_a_unitfts_is_warned_of_and_counted() {
    let project = Project::new();
    let pixels = (0..4096_u32).flat_map(|at| [at % 32 * 8, at / 64 * 4, at / 32 % 2 * 255]);
    let photo = fascia_sim::Screenshot::from_rgb(64, 64, pixels.map(|it| it as u8).collect());
    project.write("photo.png", photo.to_png());
    let image = r#"Image(source: "photo.png", width: 64, height: 64)"#;
    project.write(
        "a.ron",
        format!(r#"Ui(screens: {{"a": Row(align: Start, children: {image})}})"#),
    );
    let outcome = project.run("compile a.ron -p unitfts028");
    outcome.ends(0, &["a.ron:1:", "4096 colours", "40 KB"]);
    assert!(kilobytes_of_ram(&outcome.stdout) > 40 + 9);
    project.run("compile a.ron -p edip240 --strict").ok();
}
