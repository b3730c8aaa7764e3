//! A profile makes the back end draw round what a panel does otherwise than assumed.

use fascia_backend::Options;
use fascia_display::TouchKind::{Move, Press, Release};
use fascia_display::{
    Color, DisplayList, Item, ItemId, Picture, Point, Rect, Series, SeriesKind, Shape,
};
use fascia_panel::{Assumption, Profile};
use fascia_sim::{EscQuirks, Quirks, Screenshot};
use fastrand::Rng;

use super::{Bench, FAMILIES, bar, make, options, plate};
use crate::support::{Features, Generator, Rig, seeds};

fn with(model: &str, profile: Profile) -> Options {
    Options::new(options(model).metrics.with_profile(profile))
}

fn panel(change: impl FnOnce(&mut EscQuirks)) -> Quirks {
    let mut quirks = Quirks::default();
    change(&mut quirks.esc);
    quirks
}

/// Shows `screens` in turn, and returns the last picture.
fn play(
    options: Options,
    quirks: Quirks,
    screens: &dyn Fn(&Bench, i32) -> Vec<Item>,
    steps: &[i32],
) -> Screenshot {
    let mut bench = Bench::with(options, quirks);
    for &step in steps {
        bench.show(screens(&bench, step));
    }
    bench.rig.picture()
}

/// On a panel that behaves otherwise, a run of screens ends wrongly unless the profile doubts
/// `assumption`. It is right if it ends as a fresh draw of the last screen: on a panel that behaves
/// as assumed if `is_like_others`, and else on this one.
#[track_caller]
fn check(
    model: &str,
    (assumption, is_like_others): (Assumption, bool),
    change: fn(&mut EscQuirks),
    screens: impl Fn(&Bench, i32) -> Vec<Item>,
) {
    let [trusting, doubting] =
        [Profile::default(), Profile::default().doubting(assumption)].map(|profile| {
            let judge = if is_like_others {
                Quirks::default()
            } else {
                panel(change)
            };
            let fresh = play(with(model, profile), judge, &screens, &[3]);
            play(with(model, profile), panel(change), &screens, &[0, 1, 2, 3]) == fresh
        });
    assert_eq!((trusting, doubting), (false, true), "{assumption}");
}

fn chart(step: i32, spacing: i32) -> Vec<Item> {
    let height = |index: i32| [3, 30, 12, 39, 21, 6, 33][(index + step) as usize % 7];
    let series = Series {
        kind: SeriesKind::Line { thickness: 1 },
        points: (0..20)
            .map(|index| Point::new(index * spacing, height(index)))
            .collect(),
        color: Color::BLACK,
    };
    vec![Item::new(
        Rect::new(2, 2, 20 * spacing, 42),
        Shape::Series(series),
    )]
}

#[test]
fn text_is_drawn_round_each_failure() {
    let lines = |font: &'static str| {
        move |bench: &Bench, step: i32| {
            let text = ["gypsy 88", "jumpy 10", "quay 7", "Hi 1"][step as usize];
            vec![
                bench.text(2, 2, font, text, Color::BLACK),
                bench.text(2, 40, "6x8", "A line that stays here", Color::BLACK),
            ]
        }
    };
    check(
        "edip128",
        (Assumption::LineHeights, false),
        |esc| esc.taller_lines = true,
        |bench, step| {
            let text = ["gypsy gypsy gypsy", "I", "jumpy jumpy jumpy", "I"][step as usize];
            vec![
                bench.text(2, 2, "geneva", text, Color::BLACK),
                lines("6x8")(bench, 0).remove(1),
            ]
        },
    );
    check(
        "edip128",
        (Assumption::BackingFillsCells, false),
        |esc| esc.text_spares_last_column = true,
        |bench, step| {
            let mut items = lines("6x8")(bench, step);
            let speck = Item::new(Rect::new(7, 2, 1, 8), Shape::Plate(plate(Color::BLACK, 0)));
            items.extend((step == 2).then_some(speck));
            items
        },
    );
    for model in ["edip128", "kit320f"] {
        check(
            model,
            (Assumption::TextIsClipped, true),
            |esc| esc.drops_clipped_glyphs = true,
            |bench, _| {
                let screen = bench.list.screen();
                vec![bench.text(
                    screen.width - 22,
                    screen.height - 6,
                    "6x8",
                    "1234",
                    Color::BLACK,
                )]
            },
        );
    }
}

#[test]
fn shapes_are_drawn_round_each_failure() {
    for model in ["edip128", "kit320f"] {
        check(
            model,
            (Assumption::LinesAreAlike, true),
            |esc| esc.lines_round_by_place = true,
            |_, step| chart(step, 5),
        );
        check(
            model,
            (Assumption::PasteReplaces, true),
            |esc| esc.paste_is_transparent = true,
            |_, step| chart(step, 5),
        );
        check(
            model,
            (Assumption::BarsAreSolid, true),
            |esc| esc.bars_are_patterned = true,
            |_, step| {
                vec![bar(
                    Rect::new(2, 2, 90, 10),
                    20.0 * f64::from(step),
                    0,
                    false,
                )]
            },
        );
    }
    check(
        "plugl128",
        (Assumption::BitmapsZoom, true),
        |esc| esc.sent_pictures_ignore_zoom = true,
        |_, _| {
            let pixel =
                |x: u16, y: u16| [Color::BLACK, Color::WHITE][usize::from((x / 2 + y / 2) % 2)];
            vec![Item::new(
                Rect::new(0, 0, 32, 32),
                Shape::Picture(Picture::from_fn(32, 32, false, pixel)),
            )]
        },
    );
    check(
        "kit320f",
        (Assumption::PaletteRecolours, true),
        |esc| esc.palette_spares_drawn_pixels = true,
        |bench, step| {
            let color = [Color::rgb(0, 0, 90), Color::rgb(200, 60, 0)][step as usize % 2];
            vec![
                Item::new(Rect::new(9, 9, 60, 60), Shape::Plate(plate(color, 9))),
                bench.text(90, 9, "6x8", "Lamp", color),
            ]
        },
    );
}

#[test]
fn text_whose_palette_entry_changes_is_not_moved_in_its_old_colour() {
    check(
        "kit320f",
        (Assumption::PaletteRecolours, true),
        |esc| esc.palette_spares_drawn_pixels = true,
        |bench, step| {
            let color = [Color::rgb(0, 0, 90), Color::rgb(200, 60, 0)][step as usize % 2];
            vec![bench.text(
                9,
                9 + 30 * step,
                "6x8",
                "A line that is worth moving",
                color,
            )]
        },
    );
}

#[test]
fn a_redefined_bar_needs_no_profile() {
    let screens = |bench: &Bench, step: i32| {
        let below = Item::new(
            Rect::new(2, 2, 90, 12 * step + 1),
            Shape::Plate(plate(Color::BLACK, 0)),
        );
        vec![
            below,
            bar(Rect::new(2, 4 + 12 * step, 90, 10), 60.0, 0, false),
            bench.text(0, 56, "6x8", "A line that stays", Color::BLACK),
        ]
    };
    let erasing = panel(|esc| esc.redefining_erases_bar = true);
    let fresh = play(options("edip128"), Quirks::default(), &screens, &[3]);
    assert_eq!(
        play(options("edip128"), erasing, &screens, &[0, 1, 2, 3]),
        fresh
    );
}

#[test]
fn a_kit_that_may_lack_the_degree_sign_gets_it_drawn() {
    let lacking = Quirks {
        fonts_lack_degrees: true,
        ..Quirks::default()
    };
    let profile = Profile::default().doubting(Assumption::FontCharacters);
    let picture = |text: &'static str, quirks| {
        play(
            with("kit320f", profile),
            quirks,
            &|bench, _| vec![bench.text(2, 2, "chicago", text, Color::BLACK)],
            &[0],
        )
    };
    assert_eq!(
        picture("5°", lacking.clone()),
        picture("5°", Quirks::default())
    );
    assert_ne!(picture("5°", lacking.clone()), picture("5", lacking));
}

#[test]
fn no_macro_of_a_stored_project_runs() {
    let doubting = Profile::default().doubting(Assumption::NoTouchMacros);
    for (model, profile, other_project) in [
        ("edip128", Profile::default(), true),
        ("plugs102", Profile::default(), true),
        ("edip128", doubting, false),
        ("kit320f", Profile::default(), false),
    ] {
        let quirks = panel(|esc| (esc.stored_macros, esc.other_project) = (true, other_project));
        let mut bench = Bench::with(with(model, profile), quirks);
        let key = Rect::new(40, 30, 50, 20);
        bench.show([bench.button(key, "OK", None)]);
        let before = bench.rig.picture();
        for high in [true, false] {
            bench.rig.panel.set_input(3, high);
        }
        assert_eq!(
            bench.tap(key.center()),
            [(0, Press), (0, Release)],
            "{model}"
        );
        assert_eq!(bench.rig.picture(), before, "{model}");
    }
}

#[test]
fn a_turn_that_goes_the_other_way_is_reversed() {
    for quarter_turns in 0..4 {
        let profile = Profile::default().refuting(Assumption::RotationIsClockwise);
        let options = Options {
            quarter_turns,
            ..with("edip128", profile)
        };
        let mut bench = Bench::with(options, panel(|esc| esc.turns_anticlockwise = true));
        bench.show([]);
        assert_eq!(
            bench.rig.panel.hardware().rotation,
            90 * u16::from(quarter_turns)
        );
    }
}

#[test]
fn under_safe_the_panel_is_right_with_every_switch_thrown() {
    let features = Features {
        motions: false,
        ..Features::ALL
    };
    for (index, model) in (0..).zip(FAMILIES) {
        for seed in seeds([4, 4, 4, 4, 2, 1, 1, 1][index as usize]).map(|seed| seed * 5 + index) {
            let options = with(model, Profile::safe());
            let quirks = Quirks {
                esc: EscQuirks::adverse(),
                ..Quirks::unknowns(seed)
            };
            let mut random = Rng::with_seed(seed);
            let mut generator = Generator::new(seed, &options, features);
            let (mut list, mut rig) = (generator.list(), Rig::new(make, options, quirks));
            rig.update(&mut list);
            for step in 1..=12 {
                rig.label = format!("seed {seed}, step {step}");
                generator.mutate(&mut list);
                if random.u8(..4) == 0 {
                    rig.update_in_doubt(&mut list, &mut random);
                }
                rig.update(&mut list);
                rig.panel.set_input(1, step % 2 == 0);
                if step % 4 == 0 {
                    rig.assert_equals_fresh(&mut list, &mut random);
                }
            }
        }
    }
}

#[test]
fn under_safe_a_button_that_goes_under_the_finger_leaves_nothing() {
    let quirks = Quirks {
        esc: EscQuirks::adverse(),
        ..Quirks::default()
    };
    let mut bench = Bench::with(with("edip128", Profile::safe()), quirks);
    let key = Rect::new(4, 4, 50, 20);
    bench.show([bench.button(key, "Next", None)]);
    bench.rig.panel.press(10, 10);
    assert_eq!(bench.touches(), [(0, Press)]);
    let next = bench.button(key.translate(9, 9), "Back", None);
    bench.list.set_all([(ItemId(7), next)]);
    bench.touches();
    bench.rig.panel.release();
    bench.touches();
    bench.assert_fresh();
    assert_eq!(bench.tap(Point::new(30, 20)), [(7, Press), (7, Release)]);
}

#[test]
fn touches_that_do_not_turn_with_the_picture_are_turned() {
    for quarter_turns in 0..4 {
        let profile = Profile::default().refuting(Assumption::TouchesTurn);
        let quirks = Quirks {
            touches_ignore_rotation: true,
            ..Quirks::default()
        };
        let mut bench = Bench::with(
            Options {
                quarter_turns,
                ..with("edip128", profile)
            },
            quirks,
        );
        let (width, height) = if quarter_turns % 2 == 0 {
            (128, 64)
        } else {
            (64, 128)
        };
        bench.list = DisplayList::new(width, height);
        bench.show([Item::new(bench.list.screen(), Shape::Pad)]);
        for at in [
            Point::new(3, 5),
            Point::new(i32::from(width) - 1, i32::from(height) - 2),
        ] {
            assert_eq!(
                bench.tap(at),
                [Press, Move(at), Release].map(|kind| (0, kind))
            );
        }
        assert_eq!(bench.rig.panel.faults(), []);
    }
}
