//! The panel's own keys and the drawn ones give the same touches.

use fascia_display::TouchKind::{Move, Press, Release, Value};
use fascia_display::{Item, ItemId, Point, Rect, Shape};
use fascia_wire::Reply;

use super::{Bench, bar};

const KEY: Rect = Rect::new(4, 4, 50, 20);

#[test]
fn buttons_are_native_where_they_fit_and_report_the_same_either_way() {
    let small = Rect { height: 12, ..KEY };
    for (model, rect, latched, command) in [
        ("edip128", KEY, None, "ESC A T"),
        ("plugs102", KEY, None, "ESC A T"),
        ("edip128", small, None, "ESC A H"),
        ("plugl128", small, None, "ESC A H"),
        ("plugs102", KEY, Some(true), "ESC A K"),
        ("plugl128", small, Some(false), "ESC A H"),
        ("kit320f", KEY, None, "ESC A H"),
    ] {
        let mut bench = Bench::new(model);
        bench.show([bench.button(rect, "OK", latched)]);
        assert_eq!(bench.count_sent(command), 1, "{:?}", bench.sent());
        let before = bench.rig.picture();
        assert_eq!(bench.tap(rect.center()), [(0, Press), (0, Release)]);
        assert_eq!(bench.tap(Point::new(90, 50)), []);
        assert_eq!(bench.rig.picture(), before);
    }
}

#[test]
fn a_report_that_repeats_the_state_of_a_switch_is_no_touch() {
    let mut bench = Bench::new("edip128");
    bench.show([bench.button(KEY, "OK", Some(true))]);
    assert_eq!(bench.rig.backend.touches(&Reply::Key { code: 1 }), []);
    assert_eq!(bench.tap(KEY.center()), [(0, Press), (0, Release)]);
}

#[test]
fn more_buttons_than_touch_areas_all_work() {
    let mut bench = Bench::new("kit320f");
    let rects: Vec<Rect> = (0..120)
        .map(|index| Rect::new(index % 12 * 26, index / 12 * 24, 24, 22))
        .collect();
    let buttons: Vec<Item> = rects.iter().map(|&r| bench.button(r, "x", None)).collect();
    bench.show(buttons);
    for (id, rect) in (0..).zip(rects) {
        assert_eq!(bench.tap(rect.center()), [(id, Press), (id, Release)]);
    }
}

#[test]
fn the_upper_item_takes_the_touch() {
    let mut bench = Bench::new("edip128");
    let blocker = Item::new(bench.list.screen(), Shape::Area);
    bench.show([bench.button(KEY, "OK", None)]);
    bench.show([bench.button(KEY, "OK", None), blocker]);
    let at = KEY.center();
    assert_eq!(bench.tap(at), [(1, Press), (1, Release)]);
}

#[test]
fn a_slider_follows_the_finger_beyond_its_ends() {
    let mut bench = Bench::new("edip128");
    bench.show([bar(Rect::new(10, 10, 101, 12), 0.0, 0, true)]);
    bench.rig.panel.press(35, 15);
    bench.rig.panel.drag(60, 40);
    bench.rig.panel.drag(127, 40);
    bench.rig.panel.release();
    let expected = [Press, Value(25.0), Value(50.0), Value(100.0), Release];
    assert_eq!(bench.touches(), expected.map(|kind| (0, kind)));
}

#[test]
fn a_key_that_goes_under_the_finger_is_released_and_leaves_nothing() {
    for is_reported in [true, false] {
        let mut bench = Bench::new("edip128");
        bench.show([bench.button(KEY, "Next", None)]);
        bench.rig.panel.press(10, 10);
        let mut touches = Vec::new();
        if is_reported {
            touches = bench.touches();
        }
        let next = bench.button(KEY.translate(2, 0), "Back", None);
        bench.list.set_all([(ItemId(7), next)]);
        touches.extend({
            bench.rig.update(&mut bench.list);
            bench.touches()
        });
        bench.rig.panel.release();
        touches.extend(bench.touches());
        assert_eq!(touches, [(0, Press), (0, Release)]);
        bench.assert_fresh();
    }
}

#[test]
fn a_pad_follows_the_finger_and_takes_the_touches_of_a_key_beneath() {
    for model in ["edip128", "kit320f"] {
        let mut bench = Bench::new(model);
        let pad = Item::new(Rect::new(0, 0, 60, 40), Shape::Pad);
        bench.show([bench.button(KEY, "OK", None), pad]);
        bench.rig.panel.press(10, 12);
        for (x, y) in [(20, 30), (20, 30), (100, 60)] {
            bench.rig.panel.drag(x, y);
        }
        bench.rig.panel.release();
        let [down, inside, outside] =
            [(10, 12), (20, 30), (100, 60)].map(|(x, y)| Move(Point::new(x, y)));
        assert_eq!(
            bench.touches(),
            [Press, down, inside, outside, Release].map(|kind| (1, kind))
        );
    }
}

#[test]
fn no_key_beeps() {
    let mut bench = Bench::new("plugl128");
    bench.show([bench.button(KEY, "OK", None)]);
    assert_eq!(bench.tap(KEY.center()), [(0, Press), (0, Release)]);
    assert_eq!(bench.rig.panel.hardware().clicks, 0);
}

#[test]
fn a_tap_that_waits_in_the_panel_survives_a_reset() {
    let mut bench = Bench::new("plugl128");
    bench.show([bench.button(KEY, "OK", None)]);
    bench.rig.panel.tap(10, 10);
    bench.rig.backend.reset();
    bench.rig.update(&mut bench.list);
    assert_eq!(bench.touches(), [(0, Press), (0, Release)]);
}

/// Shows one drawn button, always in the same place, as the item with this id.
fn show_page(bench: &mut Bench, id: u64) {
    let button = bench.button(Rect { height: 12, ..KEY }, &id.to_string(), None);
    bench.list.set_all([(ItemId(id), button)]);
}

#[test]
fn a_tap_goes_to_the_screen_on_which_it_was_made() {
    for model in ["edip128", "plugs102", "kit320f"] {
        let mut bench = Bench::new(model);
        for page in 0..40 {
            // Nothing is read between these frames.
            for id in [2 * page, 2 * page + 1] {
                show_page(&mut bench, id);
                let changes = bench.list.take_changes();
                let frame = bench.rig.backend.update(&bench.list, &changes);
                bench.rig.send(&frame);
                bench.rig.panel.tap(10, 10);
            }
            let taps = [2 * page, 2 * page + 1].map(|id| [(id, Press), (id, Release)]);
            assert_eq!(bench.touches(), taps.concat(), "{model}");
        }
    }
}

#[test]
fn a_key_is_known_until_the_taps_made_on_it_are_read() {
    let mut bench = Bench::new("edip128");
    // More rounds than there are codes. Nothing is read within one.
    for round in 0..45 {
        let ids = [0, 1, 2].map(|page| 3 * round + page);
        for id in ids {
            let key = bench.button(KEY, &id.to_string(), None);
            bench.list.set_all([(ItemId(id), key)]);
            let changes = bench.list.take_changes();
            let frame = bench.rig.backend.update(&bench.list, &changes);
            bench.rig.send(&frame);
            bench.rig.panel.tap(10, 10);
        }
        let taps = ids.map(|id| [(id, Press), (id, Release)]);
        assert_eq!(bench.touches(), taps.concat());
    }
}

#[test]
fn a_tap_on_a_screen_without_controls_presses_nothing_on_the_next() {
    let mut bench = Bench::new("kit320f");
    show_page(&mut bench, 0);
    bench.touches();
    bench.show([]);
    bench.rig.panel.tap(10, 10);
    show_page(&mut bench, 1);
    bench.rig.update(&mut bench.list);
    assert_eq!(bench.touches(), []);
}

#[test]
fn a_mark_that_is_lost_unnoticed_costs_one_tap() {
    let mut bench = Bench::new("kit320f");
    show_page(&mut bench, 0);
    bench.touches();
    show_page(&mut bench, 1);
    let changes = bench.list.take_changes();
    let frame = bench.rig.backend.update(&bench.list, &changes);
    bench.rig.send(&frame);
    bench.rig.panel.read_raw();
    bench.tap(Point::new(10, 10));
    assert_eq!(bench.tap(Point::new(10, 10)), [(1, Press), (1, Release)]);
}

#[test]
fn a_panel_with_a_stored_project_gets_no_keys_that_could_start_its_macros() {
    for (project, has_keys) in [("init / delivery state", true), ("Demo", false)] {
        let mut bench = Bench::new("edip128");
        bench.show([bench.button(KEY, "OK", None)]);
        assert_eq!(bench.count_sent("ESC S J"), 1);
        let (code, data) = ("J".into(), project.into());
        bench.rig.backend.touches(&Reply::Other { code, data });
        bench.show([bench.button(KEY, "Next", None)]);
        assert_eq!(bench.count_sent("ESC A T"), usize::from(has_keys));
        assert_eq!(bench.tap(KEY.center()), [(0, Press), (0, Release)]);
    }
}
