//! A touch belongs to its control until the finger lifts, whatever changes meanwhile.

use fascia_backend::{Options, Strategy};
use fascia_display::TouchKind::{Press, Release, Value};
use fascia_display::{Color, Item, Rect, Shape};
use fascia_sim::Quirks;
use fastrand::Rng;

use super::{Bench, bar, options, plate};

const KEY: Rect = Rect::new(4, 4, 44, 20);

/// A screen whose first item is a button. It and the others can be the panel's keys or not, and
/// may be covered.
fn screen(bench: &Bench, random: &mut Rng) -> Vec<Item> {
    let mut places: Vec<Rect> = (0..6)
        .map(|n| KEY.translate(n % 2 * 48, n / 2 * 20))
        .collect();
    random.shuffle(&mut places);
    let mut items = Vec::new();
    for &place in &places[..random.usize(1..5)] {
        let height = if random.u8(..8) == 0 { 12 } else { 19 };
        let label = ["Go", "Stop", "1 2"][random.usize(..3)];
        items.push(bench.button(Rect { height, ..place }, label, None));
    }
    match random.u8(..6) {
        0 => items.push(bar(places[5].inset(3), 50.0, 0, true)),
        1 => items.push(Item::new(
            Rect::new(20, 15, 50, 30),
            Shape::Plate(plate(Color::BLACK, 2)),
        )),
        _ => {}
    }
    items
}

#[test]
fn a_held_button_is_released_when_the_finger_lifts_and_no_sooner() {
    for seed in 0..60 {
        let mut random = Rng::with_seed(seed);
        let model = if seed % 15 == 0 {
            "kit320f"
        } else {
            ["edip128", "plugs102"][seed as usize % 2]
        };
        let strategy = [
            Strategy::Diff,
            Strategy::Diff,
            Strategy::Replace,
            Strategy::Full,
        ][random.usize(..4)];
        let mut quirks = Quirks::unknowns(seed);
        quirks.esc.clear_deletes_touch_areas = true;
        let mut bench = Bench::with(
            Options {
                strategy,
                ..options(model)
            },
            quirks,
        );
        bench.rig.label = format!("seed {seed}");
        let first = screen(&bench, &mut random);
        let at = first[0].rect.center();
        bench.show(first);
        bench.rig.panel.press(at.x, at.y);
        assert_eq!(bench.touches(), [(0, Press)], "seed {seed}");
        for _ in 0..4 {
            bench.show(screen(&bench, &mut random));
            if random.u8(..4) == 0 {
                bench.rig.heal(&bench.list);
            }
            assert_eq!(bench.touches(), [], "seed {seed}");
        }
        bench.rig.panel.release();
        assert_eq!(bench.touches(), [(0, Release)], "seed {seed}");
        bench.assert_fresh();
    }
}

#[test]
fn a_held_key_shows_its_new_label_and_place_at_once() {
    let mut bench = Bench::new("edip128");
    bench.show([bench.button(KEY, "1", None)]);
    bench.rig.panel.press(10, 10);
    bench.touches();
    let mut moved = bench.button(KEY.translate(30, 10), "2", None);
    let Shape::Button(button) = &mut moved.shape else {
        unreachable!()
    };
    button.pressed = true;
    bench.show([moved.clone()]);

    let mut drawn = Bench::new("edip128");
    drawn.show([moved, Item::new(KEY, Shape::Area)]);
    assert_eq!(bench.rig.picture(), drawn.rig.picture());
}

#[test]
fn a_held_key_that_stays_as_it_is_costs_nothing() {
    let mut bench = Bench::new("edip128");
    let key = bench.button(KEY, "+", None);
    bench.show([key.clone(), bench.text(60, 8, "6x8", "1", Color::BLACK)]);
    bench.rig.panel.press(10, 10);
    bench.touches();
    bench.show([key, bench.text(60, 8, "6x8", "2", Color::BLACK)]);
    assert_eq!(bench.sent(), [r#"ESC Z L 60,8 "2" (text)"#]);
}

#[test]
fn a_slider_that_moves_keeps_the_finger() {
    for model in ["edip128", "kit320f"] {
        let mut bench = Bench::new(model);
        let rect = Rect::new(10, 10, 101, 12);
        bench.show([bar(rect, 0.0, 0, true)]);
        bench.rig.panel.press(35, 15);
        assert_eq!(bench.touches(), [(0, Press), (0, Value(25.0))]);
        bench.show([
            bar(rect.translate(0, 30), 25.0, 0, true),
            bar(rect, 0.0, 0, true),
        ]);
        bench.rig.panel.drag(60, 15);
        bench.rig.panel.release();
        assert_eq!(bench.touches(), [(0, Value(50.0)), (0, Release)]);
    }
}
