//! Conditions, changes, and going through lists.

use fascia::{Event, Layout};

use crate::{column, play_on_both, problems};

const ALARMS: &str = r#""seen": [], "alarms": [
    {"id": 1, "level": 2, "acked": true}, {"id": 2, "level": 1, "acked": false}, {"id": 3, "level": 3, "acked": false}]"#;

#[test]
fn if_runs_one_branch_and_watch_follows_any_change() {
    let layout = column(
        r#""n": 0, "log": []"#,
        r#"Button(id: "b", text: "+", on_press: If(when: "{n < 2}", then: [Set("n", "{n + 1}")], else: [If("{n == 2}", Set("n", 0))])),
           Watch(value: "{n}", actions: Push("log", "{n}"))"#,
    );
    play_on_both(
        &layout,
        r#"Tap("b"), Tap("b"), Tap("b"), Set({"n": 5}), Set({"n": 5}), Tap("b"), Expect({"log": [1, 2, 0, 5]})"#,
    );
}

#[test]
fn lists_are_filtered_counted_sorted_and_mapped() {
    let layout = column(
        ALARMS,
        r#"Text(id: "t", text: "{count(alarms, a => !a.acked)} {map(sort(alarms, a => -a.level), a => a.id)} {sort([3, null, 'a', 1])}"),
           Text(id: "u", text: "{map(filter(alarms, a => count(alarms, b => b.level > a.level) > 0), seen => seen.id)} {reverse(range(3))}")"#,
    );
    play_on_both(
        &layout,
        r#"ExpectText("t", "2 [3, 1, 2] [1, 3, a, ]"), ExpectText("u", "[1, 2] [2, 1, 0]")"#,
    );
}

#[test]
fn an_item_of_a_filtered_list_is_still_a_place() {
    let layout = column(
        ALARMS,
        r#"For(each: "{sort(filter(alarms, a => !a.acked), a => -a.level)}", key: "{item.id}", children: Row(children: [
               Checkbox(id: "ack{index}", bind: "item.acked"),
               Button(id: "drop{index}", text: "x", on_press: [Remove("item"), Push("seen", "{item.id}")]),
           ]))"#,
    );
    play_on_both(
        &layout,
        r#"Tap("ack0"), Expect({"alarms[2].acked": true, "alarms[1].acked": false}),
           Tap("drop0"), Expect({"seen": [2], "alarms[1].id": 3})"#,
    );
}

#[test]
fn removing_keeps_the_meaning_of_the_item_for_later_actions() {
    let layout = column(
        r#""l": ["a", "b", "c"], "got": """#,
        r#"For(each: "{l}", children: Button(id: "b{index}", text: "{item}", on_press: [Remove("l", 0), Set("got", "{item}"), Remove("l", 9)]))"#,
    );
    for mut harness in play_on_both(
        &layout,
        r#"Tap("b1"), Expect({"l": ["b", "c"], "got": "b"})"#,
    ) {
        assert!(problems(&mut harness)[0].contains("an index into a list of 2"));
    }
}

#[test]
fn rules_within_rules_end() {
    let layout = column(
        r#""n": 0"#,
        r#"Text(id: "t", text: "{count(range(n), a => count(range(n), b => count(range(n)) > 0))}")"#,
    );
    let mut harness = fascia::testing::Harness::new(layout, fascia::Panel::EDIP128).unwrap();
    harness.set("n", 100_000).unwrap();
    harness.assert_text("t", "?");
    assert!(
        matches!(&harness.take_events()[..], [Event::Problem { error, .. }] if error.to_string().contains("steps"))
    );
}

#[test]
fn a_rule_needs_its_arrow() {
    let error = Layout::parse(
        r#"Ui(state: {"l": []}, screens: {"a": Text(text: "{filter(l, item > 1)}")})"#,
    );
    assert!(
        error
            .unwrap_err()
            .to_string()
            .contains("alarm => alarm.active")
    );
}
