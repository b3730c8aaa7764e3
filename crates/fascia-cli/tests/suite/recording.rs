//! `fascia sim --listen`, `fascia run --record` and `fascia replay`. They work on any system.

use fascia::Panel;
use serde_json::Value;

use crate::common::{COUNTER, Project, centre, wait_until};
use crate::process::Process;

#[test]
fn a_session_over_tcp_is_recorded_both_ways_and_replays_to_its_pictures() {
    for panel in [Panel::UNITFTS028, Panel::EDIP128, Panel::KIT320F] {
        let project = Project::new();
        let sim = format!("sim --listen --panel {panel} --screenshot shot.png");
        let mut sim = Process::start(&project, &sim);
        let port = sim.stdout.line();
        assert!(port.starts_with("tcp://127.0.0.1:"), "{port}");
        let run = format!("run main.ron --port {port} --record session.jsonl");
        let mut run = Process::start(&project, &run);
        let [first, second] = [0, 1].map(|count| project.picture(panel, count));
        let entries = || -> Vec<Value> {
            let text = String::from_utf8(project.read("session.jsonl")).unwrap();
            text.lines()
                .filter_map(|line| serde_json::from_str(line).ok())
                .collect()
        };
        // A later line shows that the frame itself has been written down.
        let await_picture = |picture: &[u8]| {
            wait_until("the picture", || project.read("shot.png") == picture);
            let count = entries().len();
            wait_until("a poll", || entries().len() > count + 1);
        };
        await_picture(&first);
        let early = entries().last().unwrap()["ms"].as_f64().unwrap() / 1000.0;
        let (x, y) = centre(&mut project.fresh("main.ron", panel), "more");
        sim.say(&format!("tap {x} {y}"));
        run.stdout.expect("raised");
        await_picture(&second);
        drop(run);

        assert!(
            ["to", "from"]
                .iter()
                .all(|way| entries().iter().any(|it| it[way].is_string()))
        );
        assert!(entries().is_sorted_by_key(|it| it["ms"].as_f64()));
        project.run("replay session.jsonl -o end.png").ok();
        assert!(project.read("end.png") == second, "{panel}");
        project
            .run(&format!(
                "replay session.jsonl --until {early} -o early.png"
            ))
            .ok();
        assert!(project.read("early.png") == first, "{panel}");
    }
}

#[test]
fn a_packet_that_the_panel_refused_is_not_played() {
    let project = Project::new();
    // The packet inverts the screen. It is written in two parts, and has to be sent again.
    let recording = |first_answer: &str| {
        format!(
            r#"{{"fascia_recording":1,"ms":0}}
{{"ms":1,"panel":"edip128","later":true}}
{{"ms":2,"to":"11031b5441c4"}}
{{"ms":3,"from":"06"}}
{{"ms":4,"to":"11031b"}}
{{"ms":5,"to":"4449bc"}}
{{"ms":6,"from":"{first_answer}"}}
{{"ms":7,"to":"11031b4449bc"}}
{{"ms":1e300,"from":"06"}}
{{"ms":9,"to":"11"#
        )
    };
    let [once, twice] = ["15", "06"].map(|answer| {
        project.write("session.jsonl", recording(answer));
        project.run("replay session.jsonl -o out.png").ok();
        project.read("out.png")
    });
    for (name, commands, expected) in [("once", "#TA#DI", once), ("twice", "#TA", twice)] {
        project.write("raw.txt", commands);
        project
            .run("replay raw.txt --raw -p edip128 -o out.png")
            .ok();
        assert!(project.read("out.png") == expected, "{name}");
    }
}

#[test]
fn bad_recordings_are_refused_with_their_place_and_no_other_file_is_overwritten() {
    let project = Project::new();
    let start = "{\"fascia_recording\":1,\"ms\":0}\n";
    for (text, message) in [
        (
            format!("{start}{{\"ms\":1,\"to\":\"1g\"}}\n"),
            "bad.jsonl:2: this is no line",
        ),
        (
            format!("{start}{{\"ms\":1,\"panel\":\"x\"}}\n"),
            "names an unknown panel",
        ),
        (start.replace('1', "2"), "needs a later version"),
        (start.into(), "ends before a panel was found"),
    ] {
        project.write("bad.jsonl", text);
        project
            .run("replay bad.jsonl -o out.png")
            .ends(1, &[message]);
    }
    project.write("other.ron", COUNTER);
    project
        .run("run main.ron --record other.ron")
        .ends(1, &["is no recording"]);
    assert_eq!(project.read("other.ron"), COUNTER.as_bytes());
}

#[test]
fn commands_without_packets_get_the_advice_to_say_so() {
    let project = Project::new();
    for (panel, commands) in [
        ("unitfts028", &b"#YDO0\n"[..]),
        ("edip128", b"\x1bTA\x1bDL"),
    ] {
        project.write("bare.bin", commands);
        let replay = format!("replay bare.bin -p {panel} -o out.png");
        project.run(&replay).ends(1, &["try --raw"]);
        project.run(&format!("{replay} --raw")).ok();
    }
    project.write("damaged.bin", b"\x11\x03\x1bDL\0");
    let outcome = project.run("replay damaged.bin -p edip128 -o out.png");
    assert!(
        outcome.code == Some(1) && !outcome.stderr.contains("--raw"),
        "{outcome:?}"
    );
}
