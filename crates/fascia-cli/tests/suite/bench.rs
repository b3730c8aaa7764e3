//! `fascia bench`.

use serde_json::Value as Json;

use crate::common::Project;

fn project() -> Project {
    let project = Project::new();
    project.write("steps.ron", r#"[Set({"count": 7}), Set({"count": 8})]"#);
    project
}

#[test]
fn its_figures_are_those_of_a_trace() {
    let project = project();
    let json = |text: &str| serde_json::from_str::<Json>(text).unwrap();
    for panel in ["unitfts028", "edip128", "kit320f"] {
        let options = format!("main.ron --script steps.ron --panel {panel} --json");
        let report = json(&project.run(&format!("bench {options} --baud 10000")).ok());
        for strategy in ["full", "replace", "diff"] {
            let trace = project.run(&format!("trace {options} --strategy {strategy}"));
            let bytes = |line| json(line)["bytes"].as_u64().unwrap();
            let trace = trace.ok();
            let steps: Vec<u64> = trace.lines().map(bytes).collect();
            let (figures, steady) = (&report["methods"][strategy], steps[1] + steps[2]);
            assert_eq!(figures["first"]["bytes"], steps[0]);
            assert_eq!(figures["steady"]["bytes"], steady);
            assert_eq!(figures["steady"]["wire_ms"], steady as f64);
            assert_eq!(figures["slowest"]["wire_ms"], steps[1].max(steps[2]) as f64);
        }
        assert_eq!(report["methods"]["careful"]["modelled"], true);
        assert!(report["methods"]["careful"]["steady"]["bytes"].as_u64() > Some(0));
        assert!(report["methods"]["bitmaps"]["steady"]["bytes"].as_u64() > Some(0));
        for part in ["first", "steady"] {
            let shares = report["nodes"].as_array().unwrap().iter();
            let sum: u64 = shares.map(|node| node[part].as_u64().unwrap()).sum();
            assert_eq!(report["methods"]["diff"][part]["bytes"], sum);
        }
    }
}

#[test]
fn a_script_that_sends_nothing_has_no_shares() {
    let project = project();
    project.write("steps.ron", "[Wait(100)]");
    let table = project.run("bench main.ron --script steps.ron").ok();
    let diff = table.lines().find(|line| line.starts_with("diff")).unwrap();
    let cells: Vec<&str> = diff.split_whitespace().collect();
    assert_eq!(cells[4..], ["0", "0", "0.0", "-", "0.0"]);
}

#[test]
fn a_bad_step_is_an_error_with_its_place() {
    let project = project();
    project.write("steps.ron", r#"[Set({"cuont": 7})]"#);
    let outcome = project.run("bench main.ron --script steps.ron");
    outcome.ends(1, &["steps.ron:1", "count"]);
    project.run("bench main.ron").ends(2, &["--script"]);
}

#[test]
fn it_names_the_costliest_node_and_leaves_blank_what_no_person_defines() {
    let project = project();
    project.write(
        "code.ron",
        r#"Ui(state: {"n": 1, "link": "A"}, screens: {"main": Column(children: [
            Text(text: "Count {n}"),
            Qr(text: "{link}", width: 44, height: 44),
        ])})"#,
    );
    let steps = r#"[Set({"n": 2}), Set({"link": "B"}), Set({"n": 3}), Set({"link": "A"}), Set({"link": "B"})]"#;
    project.write("steps.ron", steps);
    let command = "bench code.ron --script steps.ron --panel edip128";
    let report: Json =
        serde_json::from_str(&project.run(&format!("{command} --json")).ok()).unwrap();
    let node = &report["nodes"][0];
    assert_eq!((&node["kind"], &node["line"]), (&"Qr".into(), &3.into()));
    for method in ["careful", "resend"] {
        assert_eq!(
            report["methods"][method]["steady"].get("bytes"),
            Some(&Json::Null)
        );
    }
    assert_eq!(report["label_steps"]["steps"], 2);
    assert!(report["sent_before"].as_u64() > Some(40), "{report}");
    for direction in ["polls", "replies"] {
        assert!(report["polling"]["idle"][direction].as_u64() > Some(0));
    }
    let table = project.run(command).ok();
    for part in [
        "code.ron:3:13 Qr",
        "In the 2 steps",
        "Slowest step",
        "steps.ron:1:",
    ] {
        assert!(table.contains(part), "{part} in {table}");
    }
}
