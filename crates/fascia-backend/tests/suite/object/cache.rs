//! What leaves the screen, and returns.

use std::time::Duration;

use fascia_backend::{Backend, ObjectBackend};
use fascia_display::Point;
use fastrand::Rng;

use super::*;
use crate::support::{Features, Generator, MakeBackend, quirks, seeds};

type Keyed = Vec<(u64, Item)>;

fn key(rect: Rect, label: &str, is_chosen: bool) -> Item {
    let mut key = Button {
        label: label.into(),
        ..button(None)
    };
    if is_chosen {
        key.up = key.down;
    }
    Item::new(rect, Shape::Button(key))
}

/// Five headers, and a form that is much like the others.
fn tab(chosen: u64) -> Keyed {
    let header = |index: u64| {
        key(
            Rect::new(60 * index as i32, 0, 58, 20),
            "Tab",
            index == chosen,
        )
    };
    let row = |row: i32| {
        let y = 30 + 24 * row;
        let control = match row % 3 {
            0 => Item::new(Rect::new(200, y, 60, 20), Shape::Area),
            1 => key(Rect::new(200, y, 60, 20), "Set", false),
            _ => {
                let slider = Bar {
                    live: true,
                    ..bar(20.0, None)
                };
                Item::new(Rect::new(200, y, 60, 20), Shape::Bar(slider))
            }
        };
        let text = format!("Value {chosen}.{row}: {{12}} V");
        let source = 10 * chosen + row as u64;
        [
            plate(Rect::new(0, y, 270, 22), BLUE),
            label(4, y, &text, source),
            control,
        ]
    };
    let form = (0..8)
        .flat_map(row)
        .chain([icon(272, 40 + 9 * chosen as i32, RED)]);
    let mut items: Keyed = (0..5).map(|index| (index, header(index))).collect();
    items.extend((100 * (chosen + 1)..).zip(form));
    items.push((9, label(0, 224, "Footer", 99)));
    items
}

/// The same with a dialog in front, as a scene has it.
fn with_dialog(mut items: Keyed) -> Keyed {
    items.retain_mut(|(_, item)| {
        match &mut item.shape {
            Shape::Button(button) => button.live = false,
            Shape::Bar(bar) => bar.live = false,
            _ => {}
        }
        !item.is_live()
    });
    let scrim = Color {
        a: 99,
        ..Color::BLACK
    };
    items.extend((900..).zip([
        plate(Rect::new(0, 0, 320, 240), scrim),
        plate(Rect::new(40, 60, 240, 120), RED),
        label(50, 70, "Are you sure?", 0),
        key(Rect::new(50, 130, 90, 30), "Yes", false),
        key(Rect::new(170, 130, 90, 30), "No", false),
    ]));
    items
}

#[track_caller]
fn show_again(screen: &mut Screen, items: Keyed) {
    assert!(screen.show_keyed(items) <= 80, "{}", screen.sent());
    screen.assert_equals_fresh();
}

#[test]
fn any_tab_returns_for_eighty_bytes_and_its_picture_is_sent_once() {
    let mut screen = Screen::new([]);
    for chosen in [0, 3, 1, 4, 2] {
        screen.show_keyed(tab(chosen));
        assert_eq!(screen.count("#PIP"), usize::from(chosen == 0));
    }
    for chosen in [0, 1, 2, 4, 3, 1, 4, 0, 2, 3] {
        show_again(&mut screen, tab(chosen));
    }
}

#[test]
fn a_dialog_disables_what_it_covers_and_returns_over_any_tab() {
    let mut screen = Screen::new([]);
    screen.show_keyed(tab(0));
    screen.show_keyed(with_dialog(tab(0)));
    assert_eq!((screen.count("#TBR"), screen.count("#IBR")), (2, 0));
    show_again(&mut screen, tab(0));
    for chosen in [0, 1, 2, 0, 1] {
        screen.show_keyed(tab(chosen));
        show_again(&mut screen, with_dialog(tab(chosen)));
        show_again(&mut screen, tab(chosen));
    }
}

#[test]
fn a_covered_control_looks_the_same_and_a_stowed_one_takes_no_touches() {
    let mut screen = Screen::on(|quirks| quirks.unitfts.hidden_objects_take_touches = true);
    screen.show_keyed(tab(0));
    let live = screen.rig.picture();
    let mut covered = with_dialog(tab(0));
    covered.retain(|(id, _)| *id < 900);
    screen.show_keyed(covered.clone());
    assert_eq!(screen.rig.picture(), live);
    for items in [covered, Vec::new()] {
        screen.show_keyed(items);
        for y in (10..220).step_by(8) {
            assert_eq!(screen.rig.tap(&mut screen.list, Point::new(220, y)), []);
        }
    }
}

#[test]
fn the_layers_of_a_keyboard_are_swapped_but_endless_labels_are_changed() {
    let layer = |first: u8| -> Keyed {
        let key = |index: u8| {
            let rect = Rect::new(i32::from(index % 9) * 30, i32::from(index / 9) * 30, 28, 28);
            (
                index.into(),
                key(rect, &char::from(first + index).to_string(), false),
            )
        };
        (0..26).map(key).collect()
    };
    let mut screen = Screen::new([]);
    for first in *b"aA!" {
        screen.show_keyed(layer(first));
    }
    for first in *b"aA!A" {
        show_again(&mut screen, layer(first));
    }
    for first in b'B'..b'H' {
        screen.show_keyed(layer(first));
    }
    assert_eq!((screen.count("#TBR"), screen.count("#TCL")), (0, 26));
}

#[test]
fn a_register_that_is_shared_with_the_cache_shows_the_right_value_everywhere() {
    let items = |header: i32, branch: Option<i32>| {
        let mut items = vec![(0, label(0, 0, &format!("{{{header}}} V"), 7))];
        items.extend((1..).zip(branch.into_iter().flat_map(|value| {
            [
                label(0, 20, &format!("{{{value}}} V of {{5}}"), 7),
                Item::new(
                    Rect::new(0, 40, 100, 9),
                    Shape::Bar(bar(value.into(), Some(7))),
                ),
            ]
        })));
        items
    };
    let mut screen = Screen::on(|_| {});
    screen.show_keyed(items(10, Some(10)));
    for (value, returning) in [(11, 11), (12, 11), (13, 40)] {
        screen.show_keyed(items(value - 1, None));
        screen.show_keyed(items(value, None));
        assert!(screen.sent().starts_with("#VRI"), "{}", screen.sent());
        screen.show_keyed(items(value, Some(returning)));
        screen.assert_equals_fresh();
    }
}

#[test]
fn what_has_waited_longest_goes_first() {
    let make: MakeBackend = |options| Box::new(ObjectBackend::new(options).with_cache_budget(6000));
    let mut screen = Screen {
        rig: Rig::new(make, options(Strategy::Diff), Quirks::default()),
        list: DisplayList::new(320, 240),
    };
    // Two of them fit.
    for (number, sent) in [
        (1, 1),
        (2, 1),
        (3, 1),
        (1, 0),
        (4, 1),
        (1, 0),
        (3, 0),
        (2, 1),
    ] {
        screen.show_keyed([(number, noise(0, 0, number))]);
        assert_eq!(screen.count("#PIP"), sent, "{number}");
    }
}

#[test]
fn a_picture_that_never_repeats_leaves_the_rest_in_the_cache() {
    let mut screen = Screen::new([]);
    screen.show_keyed(tab(0));
    for seed in 0..400 {
        screen.show_keyed([(1000, noise(0, 0, seed))]);
    }
    show_again(&mut screen, tab(0));
}

#[test]
fn the_cache_keeps_within_the_memory_that_the_panel_has() {
    let mut screen = Screen::on(|quirks| quirks.unitfts.object_memory = Some(40_000));
    for number in (0..40).chain([38]) {
        screen.show_keyed([(number, noise(0, 0, number))]);
    }
    assert_eq!(screen.count("#PIP"), 0);
    screen.assert_equals_fresh();
}

/// Changes a random list of which runs of items come and go, as branches do, now and then beneath
/// a dialog. With `mishaps`, frames are cut short and the panel restarts.
pub fn check_branches(mut rig: Rig, options: &Options, seed: u64, mishaps: bool) {
    let mut random = Rng::with_seed(!seed);
    let mut generator = Generator::new(seed, options, Features::ALL);
    let mut whole = generator.list();
    let mut list = whole.clone();
    let (mut away, mut covered) = ([false; 4], false);
    for step in 0..32 {
        rig.label = format!("{:?}, seed {seed}, step {step}", options.metrics.profile());
        let is_checked = step % 4 == 3;
        match random.u8(..6) {
            _ if is_checked => generator.stop_motions(&mut whole),
            0..3 => generator.mutate(&mut whole),
            3 => covered = !covered,
            _ => away = away.map(|away| away ^ random.bool()),
        }
        list.set_page(whole.page());
        list.set_background(whole.background());
        let shown = whole.iter().filter(|(id, _)| !away[id.0 as usize / 3 % 4]);
        list.set_all(shown.filter_map(|(id, item)| {
            let mut item = item.clone();
            match &mut item.shape {
                Shape::Button(button) => button.live &= !covered,
                Shape::Bar(bar) => bar.live &= !covered,
                Shape::Area if covered => return None,
                // Its edges become soft, so that it is flattened.
                Shape::Picture(picture) if id.0 % 2 == 0 => {
                    let mut pixels = Vec::from_iter(picture.colors()).into_iter();
                    *picture =
                        Picture::from_fn(picture.width(), picture.height(), false, |x, _| {
                            let pixel = pixels.next().unwrap();
                            Color {
                                a: pixel.a / (1 + x as u8 % 3),
                                ..pixel
                            }
                        });
                }
                _ => {}
            }
            Some((id, item))
        }));
        if mishaps && random.u8(..30) == 0 {
            rig.restart();
        }
        let doubts = mishaps && random.u8(..3) == 0;
        if doubts {
            rig.update_in_doubt(&mut list, &mut random);
        }
        if !doubts || is_checked || random.bool() {
            rig.update(&mut list);
        }
        rig.panel.advance(Duration::from_millis(random.u64(..400)));
        if is_checked {
            rig.assert_equals_fresh(&mut list, &mut random);
        }
    }
}

#[test]
fn patched_equals_fresh_as_branches_come_and_go_with_any_budget() {
    fn within<const BYTES: usize>(options: Options) -> Box<dyn Backend> {
        Box::new(ObjectBackend::new(options).with_cache_budget(BYTES))
    }
    for seed in seeds(36) {
        let makers: [MakeBackend; 4] = [
            fascia_backend::new,
            within::<0>,
            fascia_backend::new,
            within::<2000>,
        ];
        let options = Options {
            store_pictures: seed % 7 == 0,
            ..options(Strategy::Diff)
        };
        let rig = Rig::new(makers[seed as usize % 4], options.clone(), quirks(seed));
        check_branches(rig, &options, seed, seed % 3 == 0);
    }
}
