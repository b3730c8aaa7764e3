//! The back end as firmware links it.

use fascia_display::PageId;
use fascia_portable::{Feature, Features as Linked, with_features};

use super::*;
use crate::support::{Features, Generator, patched_equals_fresh, quirks, seeds};

/// Every kind of item, and nothing that only saves bytes.
fn firmware() -> Linked {
    use Feature::*;
    Linked::from_iter([UniTfts, Bar, Gauge, Chart, Pictures, Paths, Vector, Motion])
}

#[test]
fn patched_equals_fresh_with_and_without_groups_and_registers() {
    for seed in seeds(8) {
        let mut linked = firmware();
        if seed % 2 == 1 {
            linked.extend([Feature::Effects, Feature::Dates]);
        }
        let (options, mishaps) = (options(Strategy::Diff), seed % 4 > 1);
        with_features(linked, || {
            patched_equals_fresh(
                fascia_backend::new,
                &options,
                Features::ALL,
                3000 + seed,
                24,
                mishaps,
            );
        });
    }
}

#[test]
fn its_picture_is_the_desktops() {
    for seed in seeds(10) {
        let picture = || {
            let options = options(Strategy::Diff);
            let mut generator = Generator::new(seed, &options, Features::ALL);
            let (mut list, mut rig) = (
                generator.list(),
                Rig::new(fascia_backend::new, options, quirks(seed)),
            );
            for _ in 0..10 {
                rig.update(&mut list);
                generator.mutate(&mut list);
            }
            generator.stop_motions(&mut list);
            rig.update(&mut list);
            rig.picture()
        };
        let difference = with_features(firmware(), picture).difference(&picture());
        assert!(difference.is_none(), "seed {seed}: {difference:?}");
    }
}

#[test]
fn a_large_picture_goes_in_short_frames() {
    let shades = |x: u16, y: u16| Color::rgb(x as u8, y as u8, 90);
    let picture = Picture::from_fn(150, 100, true, shades);
    let item = Item::new(Rect::new(9, 9, 150, 100), Shape::Picture(picture));
    let expected = Screen::new([item.clone()]).rig.picture();
    with_features(firmware(), || {
        let mut screen = Screen::new([]);
        screen.list.set(ItemId(0), item);
        let mut frames = 0;
        while screen.list.has_changes() || screen.rig.backend.is_dirty() {
            let changes = screen.list.take_changes();
            let frame = screen.rig.backend.update(&screen.list, &changes);
            assert!(
                frame
                    .iter()
                    .map(|command| command.bytes.len())
                    .sum::<usize>()
                    < 4200
            );
            screen.rig.send(&frame);
            frames += 1;
        }
        assert!((4..12).contains(&frames), "{frames}");
        assert!(screen.rig.heal(&screen.list) < 4200);
        assert!(screen.rig.picture().difference(&expected).is_none());
    });
}

#[test]
fn icons_are_compressed_without_deflate() {
    let bytes = || Screen::new([]).show([icon(0, 0, RED)]);
    let (small, full) = (with_features(firmware(), bytes), bytes());
    assert!(full < small && small < 44 * 44 / 2, "{full}, {small}");
}

#[test]
fn the_cache_keeps_one_small_screen_and_no_large_one() {
    for (count, is_kept) in [(30, true), (34, false)] {
        with_features(firmware(), || {
            let mut screen = Screen::new([]);
            for page in [0, 1, 0] {
                let cell = |index| plate(Rect::new(9 * index, 0, 5 + page as i32, 5), RED);
                screen.list.set_page(PageId(page));
                screen.show_keyed((100 * page..).zip((0..count).map(cell)));
            }
            assert_eq!(screen.count("#GRR") == 0, is_kept, "{}", screen.sent());
            screen.assert_equals_fresh();
        });
    }
}

#[test]
fn ever_new_colours_take_turns_in_a_few_styles() {
    with_features(firmware(), || {
        let mut screen = Screen::new([]);
        for shade in 0..60 {
            let mut item = label(0, 0, "Pump", 0);
            if let Shape::Text(text) = &mut item.shape {
                text.color = Color::rgb(shade % 30 * 8, 255, 0);
            }
            screen.show([item]);
            assert_eq!(screen.count("#CFC25") + screen.count("#CTF25"), 0);
        }
        screen.assert_equals_fresh();
    });
}
