//! Animations on the simulated panels: what they cost, and where they end.

use std::time::Duration;

use fascia::Layout;
use fascia::testing::Harness;

const SLIDE: &str = r#"left: "{if(on, 60, 4)}", transition: Transition(ms: 500)"#;
const FADE: &str = r#"opacity: "{if(on, 0.2, 1)}", transition: Transition(ms: 500)"#;
const FADE_IN: &str = r#"opacity: "{if(on, 1, 0)}", transition: Transition(ms: 500)"#;
const COME_AND_GO: &str =
    "enter: Effect(dx: 50, opacity: 0, ms: 500), exit: Effect(dy: 30, opacity: 0, ms: 500)";

fn label(animation: &str) -> String {
    format!(r#"Text(text: "Ready", {animation})"#)
}

fn card(animation: &str) -> String {
    format!(
        r#"Column(class: "card", {animation}, children: [Text(text: "Ready"), Bar(value: 40), Button(text: "OK")])"#
    )
}

fn show(panel: &str, node: &str, on: bool) -> Harness {
    let text = format!(
        r#"Ui(state: {{"on": {on}}}, screens: {{"main": Column(padding: 4, children: [{node}])}})"#
    );
    let panel: fascia::Panel = panel.parse().unwrap();
    let mut harness = Harness::new(Layout::parse(&text).unwrap(), panel).unwrap();
    wait(&mut harness, 600);
    harness.take_traffic();
    harness
}

fn wait(harness: &mut Harness, milliseconds: u64) {
    harness
        .advance(Duration::from_millis(milliseconds))
        .unwrap();
}

#[test]
fn a_unitfts_runs_a_slide_or_a_fade_by_itself() {
    for node in [
        label(SLIDE),
        label(FADE),
        label(FADE_IN),
        card(SLIDE),
        card(FADE),
        card(FADE_IN),
    ] {
        let mut harness = show("unitfts028", &node, false);
        let start = harness.picture();
        harness.set("on", true).unwrap();
        wait(&mut harness, 0);
        let traffic = harness.take_traffic();
        assert!(
            (1..=60).contains(&traffic.bytes()),
            "{} bytes for {node}",
            traffic.bytes()
        );
        wait(&mut harness, 250);
        let midway = harness.picture();
        wait(&mut harness, 400);
        let end = harness.picture();
        assert_eq!(harness.take_traffic().bytes(), 0, "{node}");
        assert!(midway != start && midway != end, "{node}");
        assert_eq!(end, show("unitfts028", &node, true).picture(), "{node}");
    }
}

#[test]
fn an_interrupted_animation_ends_as_a_fresh_draw() {
    let coming = format!(r#"If(when: "{{on}}", children: [{}])"#, card(COME_AND_GO));
    for panel in ["unitfts028", "edip128", "kit320f", "elabel20"] {
        for node in [card(SLIDE), card(FADE_IN), coming.clone()] {
            let mut harness = show(panel, &node, false);
            for turns in [2, 3] {
                for turn in 0..turns {
                    harness.set("on", turn % 2 == 0).unwrap();
                    wait(&mut harness, 150);
                }
                wait(&mut harness, 600);
                harness.verify().unwrap();
                assert_eq!(
                    harness.picture(),
                    show(panel, &node, turns == 3).picture(),
                    "{node} on {panel}"
                );
            }
        }
    }
}

#[test]
fn the_host_makes_the_frames_of_a_pixel_panel() {
    let mut harness = show("edip128", &label(SLIDE), false);
    let mut frames = vec![harness.picture()];
    harness.set("on", true).unwrap();
    for _ in 0..5 {
        wait(&mut harness, 100);
        frames.push(harness.picture());
    }
    assert!(frames.windows(2).all(|pair| pair[0] != pair[1]));
}

const PULSE: &str = "repeat: Effect(dx: 40, opacity: 0.3, ms: 700, ping_pong: true)";

/// Two things that loop, of which one begins when `on` is set, and a text that stands still.
fn loops() -> Harness {
    let node = format!(
        r#"Text(text: "{{on}}"), {}, If(when: "{{on}}", children: {})"#,
        label("repeat: Effect(dx: 90, ms: 1100)"),
        card(PULSE)
    );
    show("unitfts028", &node, false)
}

#[test]
fn loops_that_began_at_different_times_are_as_a_fresh_draw() {
    let mut harness = loops();
    for on in [true, false, true] {
        harness.set("on", on).unwrap();
        wait(&mut harness, 130);
        harness.verify().unwrap();
    }
}

#[test]
fn verifying_leaves_a_loop_where_it_is() {
    let [mut verified, mut left] = [loops(), loops()];
    verified.verify().unwrap();
    left.advance(verified.elapsed() - left.elapsed()).unwrap();
    assert_eq!(verified.picture(), left.picture());
}

#[test]
fn verify_sees_damage_while_something_loops() {
    // A stray box, and the end of every animation.
    for damage in ["#GRR999,1,200,20,7,9,9\n", "#AOD1-20\n"] {
        let mut harness = loops();
        harness.simulator().write_raw(damage.as_bytes());
        harness.simulator().take_faults();
        let error = harness.verify().unwrap_err().to_string();
        assert!(error.contains("not as a fresh draw"), "{damage}: {error}");
    }
}
