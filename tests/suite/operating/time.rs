//! Timers and the clock.

use std::time::Duration;

use fascia::testing::Harness;
use fascia::{Layout, Panel, ui};

use super::layout;
use crate::{column, play, play_on_both, problems};

#[test]
fn a_timer_runs_while_it_is_in_the_tree() {
    let layout = column(
        r#""toast": "", "ticks": 0, "run": true"#,
        r#"If(when: "{toast}", children: [Text(text: "{toast}"), After(ms: 3000, key: "{toast}", actions: Set("toast", ""))]),
           If(when: "{run}", children: Every(ms: 1000, actions: Set("ticks", "{ticks + 1}")))"#,
    );
    play_on_both(
        &layout,
        r#"Wait(2500), Expect({"ticks": 2}), Set({"run": false, "toast": "a"}),
           Wait(2000), Set({"toast": "b", "run": true}), Wait(2900), Expect({"toast": "b", "ticks": 4}),
           Wait(200), Expect({"toast": "", "ticks": 5}), Wait(3600000), Expect({"ticks": 3605})"#,
    );
}

#[test]
fn idle_counts_from_the_last_touch_or_key_on_every_screen() {
    let layout = layout(
        r#"state: {"sleeps": 0},
           global: Idle(ms: 5000, actions: [Set("sleeps", "{sleeps + 1}"), Go("home")]),
           screens: {"home": Column(children: Button(id: "go", text: "Go", on_press: Go("page"))), "page": Text(id: "page", text: "Page")}"#,
    );
    play_on_both(
        &layout,
        r#"Wait(4000), Tap("go"), Wait(4000), TapAt(90, 50), Wait(4000), Key(Up), Wait(4900),
           ExpectText("page", "Page"), Wait(200), Expect({"sleeps": 1}), ExpectText("go", "Go"),
           Wait(20000), Expect({"sleeps": 1}), Key(Up), Wait(5100), Expect({"sleeps": 2})"#,
    );
}

#[test]
fn a_timer_starts_again_with_its_screen_and_a_global_one_does_not() {
    let layout = layout(
        r#"state: {"own": 0, "all": 0},
           global: [After(ms: 1000, actions: Set("all", "{all + 1}"))],
           screens: {"a": After(ms: 1000, actions: Set("own", "{own + 1}")), "b": Rect()}"#,
    );
    play_on_both(
        &layout,
        r#"Wait(600), Go("b"), Go("a"), Wait(600), Expect({"own": 0, "all": 1}), Wait(5000), Expect({"own": 1, "all": 1})"#,
    );
}

#[test]
fn a_reload_keeps_the_time_that_has_passed() {
    let edited = |ms: u32, label: &str| {
        let nodes = format!(
            r#"Text(text: "{label}"), Every(ms: {ms}, actions: Set("n", "{{n + 1}}")), After(ms: 100, actions: Push("log", 1)),
               Watch(value: "{{n > {ms}}} {label}", actions: Push("log", 2))"#
        );
        column(r#""n": 0, "log": []"#, &nodes)
    };
    for mut harness in play_on_both(&edited(1000, "a"), "Wait(700)") {
        harness.set_layout(edited(1000, "b")).unwrap();
        play(
            &mut harness,
            r#"Wait(400), Expect({"n": 1, "log": [1]}), Wait(700)"#,
        );
        harness.set_layout(edited(100, "c")).unwrap();
        play(&mut harness, r#"Expect({"n": 2, "log": [1]})"#);
    }
}

#[test]
fn what_sets_itself_off_for_ever_is_stopped_and_reported() {
    for nodes in [
        r#"Every(ms: 0, actions: Set("n", "{n + 1}"))"#,
        r#"Watch(value: "{n}", actions: Set("n", "{n + 1}"))"#,
        r#"If(when: "{n % 2}", children: After(ms: 0, actions: Set("n", "{n + 1}")), else: After(ms: 0, actions: Set("n", "{n + 1}")))"#,
        r#"For(each: "{[n]}", key: "{item}", children: After(ms: 0, actions: Set("n", "{n + 1}")))"#,
    ] {
        for mut harness in play_on_both(&column(r#""n": 0"#, nodes), r#"Set({"n": 1}), Wait(1000)"#)
        {
            let found = problems(&mut harness);
            assert!(
                found[0].contains("sets itself off for ever"),
                "{nodes}: {found:?}"
            );
            assert!(harness.get::<u32>("n").unwrap() < 300, "{nodes}");
        }
    }
}

#[test]
fn nothing_is_sent_until_a_timer_is_due_or_the_minute_turns() {
    let layout = column(
        r#""n": 0"#,
        r#"Text(id: "clock", text: "{date(now, '%d.%m.%Y %H:%M')}"), Text(text: "{n}"), After(ms: 90000, actions: Set("n", 1))"#,
    );
    for mut harness in play_on_both(&layout, r#"Time("2028-02-28 23:59:30")"#) {
        harness.take_traffic();
        harness.advance(Duration::from_secs(4)).unwrap();
        assert_eq!(harness.take_traffic().bytes(), 0);
        play(
            &mut harness,
            r#"ExpectText("clock", "28.02.2028 23:59"), Wait(26500), ExpectText("clock", "29.02.2028 00:00")"#,
        );
        assert!(harness.take_traffic().bytes() > 0);
    }
}

#[test]
fn the_state_hides_the_clock_and_dates_come_as_text() {
    let layout = column(
        r#""now": "mine", "at": "2026-03-01T14:30:05""#,
        r#"Text(id: "t", text: "{now} {date(at, '%a %H.%M')} {seconds('00:01')} {date(null, '%H')}{date(now, '%H')}")"#,
    );
    play_on_both(&layout, r#"ExpectText("t", "mine Sun 14.30 60 ?")"#);
}

#[test]
fn the_builder_has_timers_and_logic() {
    let count = ui::set("n", "{n + 1}");
    let screen = ui::column()
        .child(ui::every(
            100,
            ui::if_else("{n < 2}", count, ui::remove_at("log", 0)),
        ))
        .child(ui::watch("{n}", ui::push("log", "{n}")));
    let built = ui::Ui::new()
        .state("n", 0)
        .state("log", [9])
        .screen("a", screen);
    let built = built.global(ui::on_key(ui::Key::Ok, ui::set("n", 7)));
    let mut harness = Harness::new(Layout::build(built).unwrap(), Panel::ELABEL20).unwrap();
    harness.advance(Duration::from_millis(350)).unwrap();
    play(&mut harness, r#"Key(Ok), Expect({"n": 7})"#);
    assert_eq!(harness.get::<Vec<u32>>("log").unwrap().last(), Some(&7));
}
