//! Touches.

use std::time::Duration;

use fascia_display::TouchKind::{self, Move, Press, Release, Value};
use fascia_display::{Motion, Point, Track};

use super::*;

const BOX: Rect = Rect::new(100, 100, 100, 40);

fn key(button: Button) -> Item {
    Item::new(BOX, Shape::Button(button))
}

fn slider(value: f64) -> Item {
    Item::new(
        BOX,
        Shape::Bar(Bar {
            live: true,
            ..bar(value, Some(1))
        }),
    )
}

impl Screen {
    fn touches(&mut self) -> Vec<(u64, TouchKind)> {
        let touches = self.rig.poll(&mut self.list);
        let round = |kind| match kind {
            Value(value) => Value((value / 5.0_f64).round() * 5.0),
            kind => kind,
        };
        touches
            .iter()
            .map(|touch| (touch.item.0, round(touch.kind)))
            .collect()
    }

    fn tap(&mut self, x: i32) -> Vec<(u64, TouchKind)> {
        self.rig.panel.tap(x, 120);
        self.touches()
    }
}

#[test]
fn the_upper_live_item_gets_the_touch() {
    let area = Item::new(Rect::new(0, 0, 150, 240), Shape::Area);
    let dead = key(Button {
        live: false,
        ..button(None)
    });
    let mut screen = Screen::new([key(button(None)), area, dead, plate(BOX, RED)]);
    assert_eq!(screen.tap(180), [(0, Press), (0, Release)]);
    assert_eq!(screen.tap(120), [(1, Press), (1, Release)]);
    assert_eq!(screen.tap(250), []);
}

#[test]
fn a_pressed_area_needs_no_reply_from_a_free_area() {
    let mut quirks = Quirks::default();
    quirks.unitfts.free_areas_are_silent = true;
    let mut screen = Screen {
        rig: Rig::new(fascia_backend::new, options(Strategy::Diff), quirks),
        list: DisplayList::new(320, 240),
    };
    screen.show([plate(BOX, RED)]);
    let before = screen.rig.picture();
    let area = Item::new(BOX, Shape::Area);
    screen.show([plate(BOX, RED), area]);
    screen.rig.panel.press(120, 120);
    assert_eq!(screen.rig.picture(), before);
    screen.rig.panel.release();
    assert_eq!(screen.touches(), [(1, Press), (1, Release)]);
}

#[test]
fn a_late_reply_is_not_credited_to_a_newcomer() {
    let mut screen = Screen::new([key(button(None))]);
    screen.rig.panel.tap(120, 120);
    let late = screen.rig.panel.read_raw();
    (1..20).for_each(|id| _ = screen.show_keyed([(id, key(button(None)))]));
    let replies = fascia_wire::ReplyParser::new(fascia_panel::Family::UniTfts).push(&late);
    let touches = replies
        .iter()
        .flat_map(|reply| screen.rig.backend.touches(reply));
    assert_eq!(
        touches.map(|touch| touch.item.0).collect::<Vec<_>>(),
        [0, 0]
    );
    assert_eq!(screen.tap(120), [(19, Press), (19, Release)]);
}

#[test]
fn a_button_restyled_under_the_finger_still_reports_its_release() {
    let mut screen = Screen::new([key(button(None))]);
    screen.rig.panel.press(120, 120);
    assert_eq!(screen.touches(), [(0, Press)]);
    screen.set(
        0,
        key(Button {
            up: button(None).down,
            ..button(None)
        }),
    );
    assert_eq!(screen.touches(), []);
    screen.rig.panel.release();
    assert_eq!(screen.touches(), [(0, Release)]);
    screen.assert_equals_fresh();

    // The same, but before the press was read.
    screen.rig.panel.press(120, 120);
    screen.set(0, key(button(None)));
    screen.rig.panel.release();
    assert_eq!(screen.touches(), [(0, Press), (0, Release)]);
}

#[test]
fn every_gesture_ends_though_a_redraw_takes_its_object() {
    for item in [key(button(None)), Item::new(BOX, Shape::Area), slider(10.0)] {
        let mut screen = Screen::with(options(Strategy::Full), [item, label(0, 0, "before", 0)]);
        screen.rig.panel.press(120, 120);
        let mut touches = screen.touches();
        screen.set(1, label(0, 0, "after", 0));
        screen.rig.panel.release();
        touches.extend(screen.touches());
        touches.retain(|(_, kind)| matches!(kind, Press | Release));
        assert_eq!(touches, [(0, Press), (0, Release)]);
    }
}

#[test]
fn a_switch_goes_back_if_the_list_disagrees() {
    let mut screen = Screen::new([key(button(Some(false)))]);
    for _ in 0..2 {
        assert_eq!(screen.tap(120), [(0, Press), (0, Release)]);
        screen.rig.picture();
        assert_eq!(screen.extent(BLUE), BOX);
    }
}

#[test]
fn setting_a_switch_is_no_touch_though_the_panel_reports_it() {
    for is_reported in [false, true] {
        let mut quirks = fascia_sim::Quirks::default();
        quirks.unitfts.set_states_are_reported = is_reported;
        let mut screen = Screen {
            rig: Rig::new(fascia_backend::new, options(Strategy::Diff), quirks),
            list: DisplayList::new(320, 240),
        };
        for on in [true, false, true, false] {
            screen.show([key(button(Some(on)))]);
        }
        assert_eq!(screen.touches(), []);
        assert_eq!(screen.tap(120), [(0, Press), (0, Release)]);
        assert_eq!(screen.touches(), []);
        assert_eq!(screen.extent(BLUE), BOX);
    }
}

#[test]
fn a_dragged_slider_is_not_pulled_back() {
    let mut screen = Screen::new([slider(10.0)]);
    screen.rig.panel.press(130, 120);
    assert_eq!(screen.touches(), [(0, Press), (0, Value(30.0))]);
    screen.rig.panel.drag(180, 120);
    screen.set(0, slider(30.0));
    assert_eq!(screen.touches(), [(0, Value(80.0))]);
    screen.rig.picture();
    assert!(screen.extent(RED).width > 75);

    screen.rig.panel.release();
    assert_eq!(screen.touches(), [(0, Release)]);
    screen.rig.picture();
    assert_eq!(screen.extent(RED).width, 30);
}

#[test]
fn a_lost_question_is_asked_again() {
    let mut screen = Screen::new([slider(10.0)]);
    screen.rig.panel.tap(150, 120);
    screen.rig.read();
    assert!(
        !screen
            .rig
            .backend
            .update(&screen.list, &Default::default())
            .is_empty()
    );
    screen.rig.backend.doubt();
    assert_eq!(
        screen.touches(),
        [(0, Press), (0, Value(50.0)), (0, Release)]
    );
}

#[test]
fn a_pad_follows_the_finger_and_keeps_it_from_what_lies_beneath() {
    for is_silent in [false, true] {
        let mut screen = Screen::on(|quirks| quirks.unitfts.buttons_report_no_drags = is_silent);
        screen.show([key(button(None)), Item::new(BOX, Shape::Pad)]);
        let at = |x, y| (1, Move(Point::new(x, y)));
        assert_eq!(screen.tap(120), [(1, Press), at(120, 120), (1, Release)]);
        screen.rig.wait(Duration::from_millis(10));
        screen.rig.panel.press(130, 110);
        assert_eq!(screen.touches(), [(1, Press), at(130, 110)]);
        for (x, y) in [(140, 139), (319, 0), (0, 239)] {
            screen.rig.panel.drag(x, y);
            screen.rig.wait(Duration::from_millis(100));
            assert_eq!(screen.touches(), [at(x, y)]);
        }
        screen.rig.panel.release();
        assert_eq!(screen.touches(), [(1, Release)]);
    }
}

#[test]
fn a_slider_is_released_though_the_count_of_fingers_sticks() {
    let mut screen = Screen::on(|quirks| quirks.unitfts.touch_count_sticks = true);
    screen.show([slider(10.0)]);
    screen.rig.panel.press(150, 120);
    assert_eq!(screen.touches(), [(0, Press), (0, Value(50.0))]);
    screen.rig.wait(Duration::from_secs(5));
    screen.rig.panel.release();
    assert_eq!(screen.touches(), []);
    screen.rig.wait(Duration::from_millis(500));
    assert_eq!(screen.touches(), [(0, Release)]);
    screen.rig.picture();
    assert_eq!(screen.extent(RED).width, 10);
}

#[test]
fn a_held_button_keeps_its_touch_whatever_changes() {
    let keys = |turn: i32, live| {
        (0..10).map(move |index| {
            let mut key = Button {
                label: format!("{turn}"),
                live,
                ..button(None)
            };
            key.up.text.r = turn as u8 / 2;
            let rect = Rect::new(30 * index + turn, 100, 20 + turn / 3, 40);
            (index as u64, Item::new(rect, Shape::Button(key)))
        })
    };
    let mut screen = Screen::on(|quirks| quirks.unitfts.absent_buttons_lose_fingers = true);
    let slide = Motion {
        serial: 1,
        track: Track::Offset(Point::new(9, 0)),
        duration: Duration::from_millis(10),
        easing: Default::default(),
        repeat: Default::default(),
    };
    // They start as one group.
    let motions = || vec![slide];
    screen.show_keyed(keys(0, true).map(|(id, item)| {
        (
            id,
            Item {
                motions: motions(),
                ..item
            },
        )
    }));
    screen.rig.picture();
    screen.rig.panel.press(100, 120);
    assert_eq!(screen.touches(), [(3, Press)]);
    for turn in 1..6 {
        let mut items: Vec<_> = keys(turn, turn != 4).collect();
        items.insert(turn as usize, (20 + turn as u64, label(0, 0, "new", 0)));
        screen.show_keyed(items);
        assert_eq!(screen.touches(), []);
    }
    screen.rig.panel.release();
    assert_eq!(screen.touches(), [(3, Release)]);
    screen.assert_equals_fresh();
}

#[test]
fn a_button_that_left_under_a_finger_returns_released() {
    let mut screen = Screen::on(|quirks| quirks.unitfts.absent_buttons_lose_fingers = true);
    screen.show([key(button(None))]);
    screen.rig.panel.press(120, 120);
    assert_eq!(screen.touches(), [(0, Press)]);
    screen.show([]);
    screen.rig.panel.release();
    screen.touches();
    screen.show([key(button(None))]);
    screen.rig.picture();
    assert_eq!(screen.extent(BLUE), BOX);
}

#[test]
fn a_pad_is_released_though_its_release_is_lost() {
    for (sticks, seconds) in [(false, 1), (true, 10)] {
        let mut screen = Screen::on(|quirks| quirks.unitfts.touch_count_sticks = sticks);
        screen.show([Item::new(BOX, Shape::Pad)]);
        screen.rig.panel.press(120, 120);
        screen.rig.panel.drag(10, 10);
        assert_eq!(
            screen.touches(),
            [(0, Press), (0, Move(Point::new(10, 10)))]
        );
        screen.rig.panel.release();
        screen.rig.panel.read_raw();
        screen.rig.wait(Duration::from_secs(seconds));
        assert_eq!(screen.touches(), [(0, Release)]);
    }
}
