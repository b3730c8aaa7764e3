//! Motions that the panel runs.

use std::time::Duration;

use fascia_display::{Easing, Motion, Point, Repeat, Track};

use super::*;

const HALF: Duration = Duration::from_millis(250);

fn moving(mut items: Vec<Item>, serial: u64, track: Track) -> Vec<Item> {
    let motion = Motion {
        serial,
        track,
        duration: 2 * HALF,
        easing: Easing::Linear,
        repeat: Repeat::Once,
    };
    items
        .iter_mut()
        .for_each(|item| item.motions = vec![motion]);
    items
}

/// A red box, alone or with `children`.
fn card(x: i32, opacity: u8, children: bool) -> Vec<Item> {
    let mut items = vec![plate(Rect::new(x, 100, 110, 80), RED)];
    if children {
        let key = Item::new(Rect::new(x + 5, 150, 50, 20), Shape::Button(button(None)));
        items.extend([
            label(x + 5, 105, "Title", 0),
            label(x + 5, 125, "{21.5} V", 0),
            key,
        ]);
    }
    items
        .into_iter()
        .map(|item| Item { opacity, ..item })
        .collect()
}

/// The card above a dozen other items, so that its ids are long.
fn scene(card: Vec<Item>) -> impl Iterator<Item = Item> {
    (0..12)
        .map(|index| label(25 * index, 0, "x", 0))
        .chain(card)
}

#[track_caller]
fn start(screen: &mut Screen, card: Vec<Item>) {
    assert!(screen.show(scene(card)) <= 60, "{}", screen.sent());
}

#[test]
fn a_slide_is_cheap_and_runs_on_the_panel() {
    for children in [false, true] {
        let mut screen = Screen::new(scene(card(0, 100, children)));
        for (serial, from, to) in [(1, 0, 200), (2, 200, 0)] {
            start(
                &mut screen,
                moving(
                    card(to, 100, children),
                    serial,
                    Track::Offset(Point::new(from - to, 0)),
                ),
            );
            screen.rig.panel.advance(HALF);
            assert_eq!(screen.extent(RED).x, 100);
            screen.rig.panel.advance(HALF);
            assert_eq!(screen.show(scene(card(to, 100, children))), 0);
            screen.assert_equals_fresh();
        }
    }
}

#[test]
fn a_fade_is_cheap_and_runs_on_the_panel() {
    for (children, ends) in [(false, [100, 20]), (true, [100, 20]), (true, [20, 100])] {
        let mut screen = Screen::new(scene(card(0, ends[0], children)));
        for (serial, from, to) in [(1, ends[0], ends[1]), (2, ends[1], ends[0])] {
            start(
                &mut screen,
                moving(card(0, to, children), serial, Track::Opacity(from)),
            );
            screen.rig.panel.advance(HALF);
            assert_eq!(screen.rig.panel.picture().pixel(100, 170), [153, 0, 0]);
            assert_eq!(screen.show(scene(card(0, to, children))), 0);
            screen.assert_equals_fresh();
        }
    }
}

#[test]
fn an_interrupted_slide_ends_equal_to_fresh() {
    for children in [false, true] {
        let mut screen = Screen::new(scene(card(0, 100, children)));
        let slide = |to, serial, offset| {
            moving(
                card(to, 100, children),
                serial,
                Track::Offset(Point::new(offset, 0)),
            )
        };
        start(&mut screen, slide(200, 1, -200));
        screen.rig.panel.advance(HALF);
        start(&mut screen, slide(20, 2, 80));
        screen.rig.panel.advance(HALF);
        screen.show(scene(card(150, 100, children)));
        screen.rig.panel.advance(Duration::from_millis(40));
        assert_eq!(screen.extent(RED).x, 150);
        screen.assert_equals_fresh();
    }
}

#[test]
fn values_and_colours_glide() {
    let level = |value| {
        vec![Item::new(
            Rect::new(0, 0, 100, 10),
            Shape::Bar(bar(value, Some(1))),
        )]
    };
    let mut screen = Screen::new(level(0.0));
    screen.show(moving(level(80.0), 1, Track::Value(0.0)));
    screen.rig.panel.advance(HALF);
    assert_eq!(screen.extent(RED).width, 40);
    assert_eq!(screen.show(level(80.0)), 0);
    screen.assert_equals_fresh();

    let swatch = |color| vec![plate(Rect::new(0, 0, 9, 9), color)];
    let [from, to] = [Color::rgb(190, 0, 66), Color::rgb(66, 0, 190)];
    screen.show(swatch(from));
    screen.show(moving(swatch(to), 2, Track::Color(from)));
    screen.rig.panel.advance(HALF);
    let [red, _, blue] = screen.rig.panel.picture().pixel(4, 4);
    // The panel shifts a colour in whole percent, of a little over a level each.
    assert!(
        red.abs_diff(128) <= 1 && blue.abs_diff(128) <= 1,
        "{red} {blue}"
    );
    assert_eq!(screen.show(swatch(to)), 0);
    screen.assert_equals_fresh();
}

#[test]
fn a_colour_that_is_taken_back_at_once_shows_at_once() {
    let swatch = |color| vec![plate(Rect::new(0, 0, 9, 9), color)];
    let grey = Color::rgb(100, 100, 100);
    let mut screen = Screen::new(swatch(grey));
    screen.show(moving(swatch(Color::WHITE), 1, Track::Color(grey)));
    screen.show(swatch(grey));
    screen.rig.panel.advance(Duration::from_millis(40));
    assert_eq!(screen.rig.panel.picture().pixel(4, 4), [100; 3]);
}

#[test]
fn a_loop_runs_until_it_is_taken_off() {
    let mut pulsing = moving(card(100, 100, true), 1, Track::Offset(Point::new(-100, 0)));
    pulsing
        .iter_mut()
        .for_each(|item| item.motions[0].repeat = Repeat::Loop);
    let mut screen = Screen::new(pulsing);
    screen.rig.panel.advance(5 * HALF);
    assert_eq!(screen.extent(RED).x, 50);
    screen.show(card(100, 100, true));
    screen.assert_equals_fresh();
}
