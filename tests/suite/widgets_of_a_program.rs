//! The example's compass, and rows from the program, on the simulated panels.

#[allow(dead_code, reason = "the example has a `main`")]
#[path = "../../examples/compass.rs"]
mod compass;

use fascia::testing::Harness;
use fascia::ui::{self, Ui};
use fascia::widget::Key;
use fascia::{Layout, Panel};

use compass::{Compass, LAYOUT};

fn show(layout: Layout, panel: Panel) -> Harness {
    let mut harness = Harness::new(layout, panel).unwrap();
    harness.register("Compass", Compass::new).unwrap();
    harness.settle().unwrap();
    harness
}

#[test]
fn a_finger_and_keys_turn_the_compass_in_both_dialects() {
    for panel in [Panel::UNITFTS028, Panel::EDIP128] {
        let mut harness = show(Layout::parse(LAYOUT).unwrap(), panel);
        let before = harness.picture();
        let rose = harness.bounds("rose").unwrap();
        let (x, y) = (rose.x + rose.width / 2, rose.y + rose.height / 2);
        harness.press_at(x + 20, y).unwrap();
        harness.assert_state("heading", 90);
        harness.drag_to(x - 20, y + 20).unwrap();
        harness.release().unwrap();
        harness.assert_state("heading", 225);
        assert!(harness.picture() != before, "{panel}");
        harness.verify().unwrap();

        for key in [Key::Down, Key::Ok, Key::Right, Key::Ok] {
            harness.key(key);
        }
        harness.assert_state("heading", 230);
        harness.verify().unwrap();
    }
}

#[test]
fn the_builder_uses_a_widget_of_the_program() {
    let rose = ui::custom("Compass")
        .with("needle", "accent")
        .bind("heading");
    let ui = Ui::new()
        .widget("Compass", [("needle", ui::Takes::Color)])
        .state("heading", 0)
        .screen("main", rose);
    let mut harness = show(Layout::build(ui).unwrap(), Panel::UNITFTS028);
    assert_eq!(harness.texts(), ["N", "E", "S", "W"]);
    harness.tap_at(160, 200).unwrap();
    harness.assert_state("heading", 180);
}

#[test]
fn a_finger_scrolls_rows_of_the_program_to_their_end() {
    let layout = r#"Ui(state: {"log": [""]}, screens: {"main": List(id: "log", scroll: true, children: [
        For(each: "{log}", children: [Text(text: "{item}")]),
    ])})"#;
    for panel in [Panel::UNITFTS028, Panel::EDIP128] {
        let mut harness = Harness::new(Layout::parse(layout).unwrap(), panel).unwrap();
        (harness.set_rows("log", 250_000, |index| format!("Batch {index}"))).unwrap();
        assert_eq!(harness.texts()[0], "Batch 0");
        let bar = harness.bounds("log/bar").unwrap();
        harness.press_at(bar.x + 1, bar.y + 1).unwrap();
        harness.drag_to(bar.x + 1, bar.y + bar.height - 1).unwrap();
        harness.release().unwrap();
        assert_eq!(harness.texts().last().unwrap(), "Batch 249999", "{panel}");
        harness.verify().unwrap();
    }
}
