//! Touches, keys and timers while rows move, go or lie out of view.

use fascia::testing::Harness;
use fascia::{Layout, Panel};

use crate::{column, play, play_on_both, problems};

#[test]
fn a_finger_and_the_focus_stay_with_their_item_when_the_order_changes() {
    let layout = column(
        r#""l": [{"v": 10}, {"v": 11}]"#,
        r#"For(each: "{sort(l, x => x.v)}", children: Stepper(id: "s{index}", bind: "item.v", auto_repeat: true))"#,
    );
    play_on_both(
        &layout,
        r#"Hold("s0/+", 1500), Expect({"l[1].v": 11}), ExpectText("s0", "- + 11")"#,
    );
    play_on_both(
        &layout,
        r#"Key(Down), Key(Ok), Key(Up), Key(Up), Key(Up), Expect({"l": [{"v": 13}, {"v": 11}]}),
           Key(Back), Expect({"l": [{"v": 10}, {"v": 11}]})"#,
    );
}

#[test]
fn back_restores_no_value_that_the_program_has_replaced() {
    play_on_both(
        &column(r#""v": 5"#, r#"Stepper(bind: "v")"#),
        r#"Key(Down), Key(Ok), Set({"v": 50}), Key(Back), Expect({"v": 50}),
           Key(Ok), Key(Up), Set({"v": 20}), Key(Up), Key(Back), Expect({"v": 20})"#,
    );
}

#[test]
fn a_list_follows_the_option_that_keys_choose() {
    let layout = column(
        r#""r": 0, "top": 0"#,
        r#"List(position: "top", children: Radio(bind: "r", options: "{range(30)}"))"#,
    );
    let steps = format!("Key(Down), Key(Ok), {}", "Key(Down),".repeat(29));
    for mut harness in play_on_both(&layout, &steps) {
        assert!(harness.get::<u32>("top").unwrap() > 20);
        play(
            &mut harness,
            &("Key(Up),".repeat(29) + r#"Expect({"r": 0, "top": 0})"#),
        );
    }
}

#[test]
fn timers_run_in_rows_that_are_out_of_view() {
    let layout = column(
        r#""n": 0"#,
        r#"List(scroll: true, children: For(each: "{range(200)}", children:
               Row(children: [Text(text: "{item}"), After(ms: 100, actions: Set("n", "{n + 1}"))])))"#,
    );
    play_on_both(&layout, r#"Wait(500), Expect({"n": 200})"#);
}

#[test]
fn a_long_list_of_unlike_rows_has_its_true_pages() {
    let list = |rows: &str| {
        let list = format!(
            r#"List(children: For(each: "{{range({rows})}}", children: Column(children:
            If(when: "{{item > 1400}}", children: Text(text: "Row {{item}}")))))"#
        );
        Harness::new(column("", &list), Panel::EDIP128)
            .unwrap()
            .picture()
    };
    assert_eq!(list("1500"), list("1400, 1500"));
}

#[test]
fn a_queue_without_keys_runs_empty() {
    let layout = column(
        r#""l": ["a", "b", "c"]"#,
        r#"For(each: "{l}", children: [Text(text: "{item}"), After(ms: 1000, actions: Remove("item"))])"#,
    );
    play_on_both(&layout, r#"Wait(5000), Expect({"l": []})"#);
}

#[test]
fn a_timer_that_was_stopped_runs_once_it_has_a_time() {
    let layout = column(
        r#""n": 0, "ms": 0"#,
        r#"Every(ms: "{ms}", actions: Set("n", "{n + 1}"))"#,
    );
    play_on_both(
        &layout,
        r#"Set({"ms": 100, "n": 0}), Wait(1050), Expect({"n": 10})"#,
    );
}

#[test]
fn nothing_is_removed_or_changed_in_place_of_an_item_that_is_not_there() {
    let layout = column(
        r#""l": [{"on": false}, {"on": false}, {"on": false}]"#,
        r#"For(each: "{l}", children: Button(id: "b{index}", text: "x",
               on_press: [Remove("l", -1), Remove("item"), Set("item.on", true), Remove("l[-1]")]))"#,
    );
    for mut harness in play_on_both(&layout, r#"Tap("b0"), Expect({"l": [{"on": false}]})"#) {
        let found = problems(&mut harness).concat();
        assert!(
            found.contains("an index into") && found.contains("has left its list"),
            "{found}"
        );
    }
}

#[test]
fn check_says_that_keys_give_no_swipes() {
    let text = r#"Ui(keys: {}, screens: {"main": Stack(on_swipe_left: Back)})"#;
    let found = Layout::parse(text)
        .unwrap()
        .check(Panel::ELABEL20)
        .to_string();
    assert!(found.contains("keys give no swipes"), "{found}");
}
