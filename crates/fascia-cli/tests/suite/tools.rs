//! The preview's inspector, pickers, other models and recorder, without a browser.

use std::io::Cursor;

use fascia::Panel;
use serde_json::json;

use crate::common::{COUNTER, Project, centre};
use crate::process::Process;
use crate::tab::Tab;

fn bytes(base64: &serde_json::Value) -> Vec<u8> {
    let text = base64.as_str().unwrap_or_default();
    data_encoding::BASE64.decode(text.as_bytes()).unwrap()
}

/// How many pictures an animated PNG has, and its pixels after the last.
fn watch(film: &[u8]) -> (u32, Vec<u8>) {
    let mut reader = png::Decoder::new(Cursor::new(film)).read_info().unwrap();
    let frames = reader.info().animation_control.unwrap().num_frames;
    let width = reader.info().width as usize;
    let mut whole = vec![0; reader.output_buffer_size().unwrap()];
    for _ in 0..frames {
        let mut part = vec![0; whole.len()];
        let size = reader.next_frame(&mut part).unwrap();
        let at = reader.info().frame_control.unwrap();
        for (row, pixels) in part[..size.buffer_size()]
            .chunks(size.line_size)
            .enumerate()
        {
            let start = 3 * ((at.y_offset as usize + row) * width + at.x_offset as usize);
            whole[start..][..pixels.len()].copy_from_slice(pixels);
        }
    }
    (frames, whole)
}

#[test]
fn the_inspector_tells_a_nodes_source_box_properties_and_cost() {
    let project = Project::new();
    project.write("main.ron", COUNTER.replace("gap: 2", "gap: 2, padding: 7"));
    for panel in [Panel::UNITFTS028, Panel::EDIP128] {
        let mut run = Process::start(&project, &format!("run main.ron --panel {panel}"));
        let (mut tab, mut fresh) = (Tab::open(&mut run), project.fresh("main.ron", panel));
        tab.send(json!({"request": {"inspect": centre(&mut fresh, "label")}}));
        tab.until("the node", |tab| tab.page["nodes"][0]["id"] == "label");
        let (label, column) = (tab.page["nodes"][0].clone(), &tab.page["nodes"][1]);
        assert_eq!(label["place"], "main.ron:5:13");
        assert_eq!(
            (&label["rect"][0], &label["rect"][1]),
            (&json!(7), &json!(7))
        );
        assert!(
            label["properties"].to_string().contains("Count 0"),
            "{label}"
        );
        assert_eq!(
            (&column["kind"], &column["content"][0]),
            (&json!("Column"), &json!(7))
        );
        assert!(
            label["cost"][0].as_u64() > Some(7) && label["cost"][1] == 0,
            "{label}"
        );

        tab.frames.clear();
        run.say(r#"{"count": 8}"#);
        tab.until("its cost", |tab| {
            tab.page["nodes"][0]["cost"][1].as_u64() > Some(0)
        });
        tab.until("what it repaints", |tab| {
            tab.frames.iter().any(|frame| frame["repainted"][0][1] == 7)
        });
        let frame = tab.frames.last().unwrap();
        assert_eq!(frame["repainted"].as_array().unwrap().len(), 1, "{frame}");
        assert!(tab.page["nodes"][0]["cost"][1].as_u64() <= frame["bytes"].as_u64());
    }
}

#[test]
fn a_tab_picks_the_screen_and_the_theme_but_no_file() {
    let project = Project::new();
    project.write("secret.ron", "Theme()");
    let mut run = Process::start(&project, "run main.ron");
    let (mut tab, mut fresh) = (
        Tab::open(&mut run),
        project.fresh("main.ron", Panel::default()),
    );
    tab.send(json!({"request": {"choose": {"what": "screen", "name": "settings"}}}));
    tab.send(json!({"request": {"choose": {"what": "theme", "name": "light"}}}));
    fresh.go("settings").unwrap();
    fresh.set_theme("light").unwrap();
    tab.expect_picture(&fresh.picture().to_png());
    for what in ["screen", "theme", "language"] {
        tab.send(json!({"request": {"choose": {"what": what, "name": "secret.ron"}}}));
        tab.until("the refusal", |tab| {
            let refusal = tab.page["refusal"].as_str();
            refusal.is_some_and(|refusal| refusal.contains(what) && refusal.contains("secret.ron"))
        });
    }
}

#[test]
fn models_side_by_side_share_one_state() {
    let project = Project::new();
    let mut run = Process::start(&project, "run main.ron");
    let mut tab = Tab::open(&mut run);
    run.say(r#"{"count": 3}"#);
    tab.send(json!({"request": {"compare": ["edip128", "kit320f"]}}));
    let expect = |tab: &mut Tab, count| {
        tab.expect_picture(&project.picture(Panel::default(), count));
        for (index, panel) in [Panel::EDIP128, Panel::KIT320F].into_iter().enumerate() {
            let picture = project.picture(panel, count);
            tab.until("the other model", |tab| {
                bytes(&tab.page["others"][index][1]) == picture
            });
        }
    };
    expect(&mut tab, 3);
    let more = centre(&mut project.fresh("main.ron", Panel::EDIP128), "more");
    for at in [Some(more), None] {
        tab.send(json!({"request": {"touch": {"panel": 1, "at": at}}}));
    }
    run.stdout.expect("raised");
    expect(&mut tab, 4);
    tab.send(json!({"request": {"compare": []}}));
    tab.until("no other", |tab| tab.page["others"] == json!([]));
}

#[test]
fn a_recording_is_a_script_that_fails_once_the_layout_does_otherwise() {
    let project = Project::new();
    let mut run = Process::start(&project, "run main.ron");
    let (mut tab, mut fresh) = (
        Tab::open(&mut run),
        project.fresh("main.ron", Panel::default()),
    );
    run.say(r#"{"count": 3, "note": "a \"b\" {c} ü"}"#);
    tab.expect_state("count", "3");
    tab.send(json!({"request": {"record": true}}));
    tab.until("the start", |tab| {
        tab.page["status"]["is_recording"] == true
    });
    tab.tap(centre(&mut fresh, "more"));
    tab.expect_state("count", "4");
    run.say(r#"{"$go": "settings"}"#);
    tab.expect_screen("settings");
    fresh.go("settings").unwrap();
    let (x, y) = centre(&mut fresh, "level");
    for message in [
        json!({"press": [x, y]}),
        json!({"drag": [999, y]}),
        json!("release"),
    ] {
        tab.send(message);
    }
    tab.expect_state("count", "100");
    tab.send(json!({"request": {"record": false}}));
    tab.until("the script", |tab| {
        tab.page["recording"][0].as_str() > Some("")
    });

    let script = tab.page["recording"][0].as_str().unwrap();
    for step in [
        r#"Tap("more"),"#,
        r#"Expect({"count": 4}),"#,
        r#"Go("settings"),"#,
        r#"Expect({"count": 100}),"#,
    ] {
        assert!(script.contains(step), "{step} in {script}");
    }
    project.write("test.ron", script);
    let render = "render main.ron --script test.ron --animated -o film.png";
    assert_eq!(project.run(render).code, Some(0));
    assert_eq!(project.read("film.png"), bytes(&tab.page["recording"][1]));
    fresh.set("count", 100).unwrap();
    let (frames, last) = watch(&project.read("film.png"));
    assert!(frames >= 4 && last == fresh.picture().rgb(), "{frames}");

    project.write("main.ron", COUNTER.replace("count + 1", "count + 2"));
    assert_eq!(project.run(render).code, Some(1));
}
