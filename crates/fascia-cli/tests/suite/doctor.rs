//! `fascia doctor` and `fascia screenshot` over a pseudo-terminal, and `--metrics`.

use std::sync::{Arc, Mutex};

use fascia::Panel;
use fascia_driver::SimulatorServer;
use fascia_sim::{GlyphWidths, Options, Quirks, Simulator};

use crate::common::Project;
use crate::process::Process;

fn serve(panel: Panel, change: impl FnOnce(&mut Quirks)) -> SimulatorServer {
    let mut options = Options::default();
    change(&mut options.quirks);
    let simulator = Simulator::with_options(panel.model(), options);
    SimulatorServer::on_pty(Arc::new(Mutex::new(simulator))).unwrap()
}

fn picture(port: &SimulatorServer) -> Vec<u8> {
    port.simulator().lock().unwrap().picture().to_png()
}

/// The doctor passes, and with its metrics `render` shows what `screenshot` reads from the panel.
#[track_caller]
fn check(panel: Panel) {
    let (project, port) = (
        Project::new(),
        serve(panel, |q| q.glyph_widths = GlyphWidths::Seeded(1)),
    );
    let target = format!("--port {} --panel {panel}", port.port());
    let report = project
        .run(&format!("doctor {target} --metrics m.ron"))
        .ok();
    assert!(report.contains("pass          glyph-widths"), "{report}");

    let mut run = Process::start(&project, &format!("run main.ron {target} --metrics m.ron"));
    project
        .run(&format!(
            "render main.ron -p {panel} --metrics m.ron -o rendered.png"
        ))
        .ok();
    let rendered = project.read("rendered.png");
    crate::common::wait_until("the rendered picture", || picture(&port) == rendered);
    assert_eq!(run.signal("INT"), Some(0));

    project
        .run(&format!("screenshot {target} -o shot.png"))
        .ok();
    assert!(project.read("shot.png") == rendered);
    let mut simulator = port.simulator().lock().unwrap();
    assert_eq!(simulator.take_faults(), []);
    assert_eq!(simulator.hardware().flash_writes, 0);
}

#[test]
fn on_a_unitfts() {
    check(Panel::UNITFTS028);
}

#[test]
fn on_the_pixel_panels() {
    [Panel::EDIP128, Panel::KIT320F].into_iter().for_each(check);
}

#[test]
fn a_detected_panel_that_behaves_otherwise_fails_and_is_measured_all_the_same() {
    let (project, port) = (
        Project::new(),
        serve(Panel::PLUGS102, |q| q.esc.paste_is_transparent = true),
    );
    let mut doctor = Process::spawn(&mut project.command(&format!(
        "doctor --port {} --touch --metrics m.ron",
        port.port()
    )));
    let panel = || port.simulator().lock().unwrap();
    doctor.stderr.expect("put a finger on the key");
    panel().press(20, 30);
    doctor.stderr.expect("lift the finger");
    panel().release();
    for (x, y) in [(70, 30), (14, 87)] {
        doctor.stderr.expect("tap the mark");
        panel().tap(x, y);
    }
    for row in [
        "FAIL          paste-replaces",
        "pass          removed-keys",
        "pass          touches-turn",
    ] {
        doctor.stdout.expect(row);
    }
    doctor.stderr.expect("wrote m.ron");

    let mismatch = [
        "m.ron:3:12",
        "for the plugs102, but the panel is the unitfts028",
    ];
    for command in [
        "check main.ron",
        "render main.ron -o out.png",
        "run main.ron --no-preview",
    ] {
        project
            .run(&format!("{command} -p unitfts028 --metrics m.ron"))
            .ends(1, &mismatch);
    }
    project
        .run("check main.ron -p edip128 --metrics m.ron")
        .ok();
    project
        .run(&format!("doctor --port {} -p plugs102", port.port()))
        .ends(1, &[]);
}

#[test]
fn e_paper_gives_no_pixels() {
    let (project, port) = (Project::new(), serve(Panel::ELABEL20, |_| {}));
    let target = format!("--port {} --panel elabel20", port.port());
    assert!(
        project
            .run(&format!("doctor {target}"))
            .ok()
            .contains("not testable  glyph-widths")
    );
    project
        .run(&format!("doctor {target} --metrics m.ron"))
        .ends(1, &["cannot be measured"]);
    project
        .run(&format!("screenshot {target} -o shot.png"))
        .ends(1, &["not documented"]);
    assert!(!project.path("m.ron").exists() && !project.path("shot.png").exists());
}

#[test]
fn a_profile_holds_the_answers_and_makes_run_draw_round_a_failure() {
    use fascia_panel::Assumption::{BackingFillsCells, RotationIsClockwise};
    let (project, panel) = (Project::new(), Panel::EDIP128);
    let port = serve(panel, |quirks| {
        quirks.contradict(BackingFillsCells, panel.model());
        quirks.contradict(RotationIsClockwise, panel.model());
    });
    let doctor = format!("doctor --port {} --ask --profile", port.port());
    project
        .run(&format!("{doctor} safe"))
        .ends(1, &["needs no doctor"]);
    let mut doctor = Process::spawn(&mut project.command(&format!("{doctor} panel.ron")));
    for answer in ["perhaps", "No"] {
        doctor.stderr.expect("top right corner? [yes, no or skip]");
        doctor.say(answer);
    }
    doctor.stderr.expect("run with --profile panel.ron");
    assert_eq!(doctor.child.wait().unwrap().code(), Some(1));

    let options = format!("main.ron -p {panel} --profile panel.ron --rotate 90");
    project.write("steps.ron", r#"[Set({"count": 11})]"#);
    project
        .run(&format!(
            "render {options} --script steps.ron -o rendered.png"
        ))
        .ok();
    let mut run = Process::start(&project, &format!("run {options} --port {}", port.port()));
    run.stdout.expect("connected");
    run.say(r#"{"count": 11}"#);
    crate::common::wait_until("the picture", || {
        picture(&port) == project.read("rendered.png")
    });
    assert_eq!(port.simulator().lock().unwrap().hardware().rotation, 90);
    project.run("check main.ron --profile safe").ok();
    let mismatch = project.run("check main.ron --profile panel.ron");
    mismatch.ends(1, &["--panel edip128"]);
    assert_eq!(mismatch.stderr.matches("error:").count(), 1);
}
