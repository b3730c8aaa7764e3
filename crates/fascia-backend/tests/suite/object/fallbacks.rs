//! Drawing round the assumptions that a profile doubts.

use fascia_display::{Border, Gauge};
use fascia_panel::Assumption::{self, *};
use fascia_panel::Profile;

use super::cache::check_branches;
use super::*;
use crate::support::{Features, Generator, quirks, seeds};

/// Those that a way of drawing avoids, whichever reading is true.
const AVOIDED: [Assumption; 29] = [
    FramesLieInside,
    OutlinesLieInside,
    GaugeAngles,
    BarsTakeNewCalculations,
    RangesSkipGaps,
    LayersCloseUp,
    StylesCanBeSwapped,
    GroupsStartOnTop,
    GroupOpacity,
    MembersMove,
    GroupsTakeFreeAnchors,
    Appearing,
    OnceAnimations,
    PositionAnimations,
    TimedBarValues,
    AnimationsCanBeDeleted,
    FractionsAreRounded,
    DecimalsAreTrimmed,
    ChangedTextsStay,
    TextsTakeNewCalculations,
    FourBitTransparency,
    LargeCompressedPictures,
    CopiesKeepTransparency,
    SlidersCanBeDisabled,
    TouchesPassThrough,
    AddedPointsLieOnScreen,
    ObjectsWaitOffScreen,
    DisabledButtonsKeepColours,
    LiftedFingersCountZero,
];
/// Those where the back end takes the other reading once it is known.
const MEASURED: [Assumption; 4] = [
    FaintButtonsTakeTouches,
    Anchors,
    GradientDirection,
    UprightBars,
];

fn options_for(profile: Profile) -> Options {
    Options::new(Metrics::new(Model::default_model()).with_profile(profile))
}

fn contradicting(mut quirks: Quirks, assumptions: &[Assumption]) -> Quirks {
    for &assumption in assumptions {
        assert!(
            quirks.contradict(assumption, Model::default_model()),
            "{assumption}"
        );
    }
    quirks
}

/// A panel that contradicts `assumptions` must show and answer under `profile` as a plain panel
/// does under `reference`.
fn check(assumptions: &[Assumption], profile: Profile, reference: Profile, seed: u64) {
    let mut generator = Generator::new(seed, &options_for(reference), Features::ALL);
    let mut lists = [(); 2].map(|()| DisplayList::new(320, 240));
    let odd = contradicting(Quirks::default(), assumptions);
    let mut rigs = [(profile, odd), (reference, Quirks::default())]
        .map(|(profile, quirks)| Rig::new(fascia_backend::new, options_for(profile), quirks));
    let mut list = generator.list();
    for step in 0..24 {
        let is_checked = step % 6 == 5;
        match is_checked {
            true => generator.stop_motions(&mut list),
            false => generator.mutate(&mut list),
        }
        let seen = [0, 1].map(|side| {
            let (rig, copy) = (&mut rigs[side], &mut lists[side]);
            copy.set_page(list.page());
            copy.set_background(list.background());
            copy.set_all(list.iter().map(|(id, item)| (id, item.clone())));
            rig.label = format!("{assumptions:?}, seed {seed}, step {step}");
            rig.update(copy);
            is_checked.then(|| {
                let picture = rig.picture();
                let mut touches = Vec::new();
                for (_, item) in list.iter().filter(|(_, item)| item.is_live()) {
                    rig.wait(std::time::Duration::ZERO);
                    touches.extend(rig.tap(copy, item.rect.center()));
                    rig.wait(std::time::Duration::from_secs(1));
                    touches.extend(rig.poll(copy));
                }
                (picture, touches)
            })
        });
        assert_eq!(seen[0], seen[1], "{}", rigs[0].label);
    }
}

#[test]
fn each_remedy_works_on_a_panel_that_needs_it() {
    for (seed, &assumption) in seeds(2).flat_map(|seed| AVOIDED.iter().map(move |one| (seed, one)))
    {
        let profile = Profile::default().refuting(assumption);
        check(
            &[assumption],
            profile,
            profile,
            100 * seed + assumption as u64,
        );
    }
    for (seed, assumption) in seeds(4).flat_map(|seed| MEASURED.map(|one| (seed, one))) {
        let profile = Profile::default().refuting(assumption);
        check(&[assumption], profile, Profile::default(), seed);
    }
}

#[test]
fn safe_works_with_all_switches_thrown() {
    for seed in seeds(8) {
        check(&AVOIDED, Profile::safe(), Profile::safe(), seed);
        let options = options_for(Profile::safe());
        // A stuck count of fingers takes time, which this rig does not give.
        let quirks = contradicting(quirks(seed), &AVOIDED[..AVOIDED.len() - 1]);
        let rig = Rig::new(fascia_backend::new, options.clone(), quirks);
        check_branches(rig, &options, seed, seed % 2 == 0);
    }
}

#[test]
fn safe_looks_like_the_default() {
    let framed = Plate {
        border: Some(Border {
            width: 3,
            color: Color::WHITE,
        }),
        radius: 9,
        ..filled(BLUE)
    };
    let mut key = button(None);
    key.up.plate = framed;
    let gauge = Gauge {
        value: 30.0,
        min: 0.0,
        max: 100.0,
        thickness: 12,
        fill: RED,
        track: BLUE,
        source: None,
    };
    let slider = Bar {
        live: true,
        ..bar(40.0, None)
    };
    let items = [
        Item::new(Rect::new(10, 10, 100, 70), Shape::Plate(framed)),
        icon(30, 20, RED),
        Item::new(Rect::new(130, 10, 100, 40), Shape::Button(key)),
        Item::new(Rect::new(10, 100, 120, 120), Shape::Gauge(gauge)),
        Item::new(Rect::new(150, 100, 120, 20), Shape::Bar(slider)),
        label(150, 140, "{21.5} V", 0),
    ];
    let [safe, usual] = [Profile::safe(), Profile::default()].map(|profile| {
        Screen::with(options_for(profile), items.clone())
            .rig
            .picture()
    });
    // Every pixel has its like within a pixel.
    for (x, y) in (1..239).flat_map(|y| (1..319).map(move |x| (x, y))) {
        let near = || (y - 1..=y + 1).flat_map(|y| (x - 1..=x + 1).map(move |x| (x, y)));
        let is_within = |channel: usize| {
            let levels = || near().map(|(x, y)| usual.pixel(x, y)[channel]);
            let [least, most] = [levels().min().unwrap(), levels().max().unwrap()];
            (least.saturating_sub(64)..=most.saturating_add(64))
                .contains(&safe.pixel(x, y)[channel])
        };
        assert!((0..3).all(is_within), "at {x}, {y}: {:?}", safe.pixel(x, y));
    }
}

#[test]
fn a_turned_picture_is_right_and_takes_touches_whichever_way_the_panel_turns() {
    let slider = |direction| {
        Shape::Bar(Bar {
            live: true,
            direction,
            ..bar(40.0, None)
        })
    };
    let items = [
        Item::new(Rect::new(10, 10, 100, 40), Shape::Button(button(None))),
        Item::new(Rect::new(10, 60, 101, 30), slider(Direction::Right)),
        Item::new(Rect::new(130, 10, 30, 101), slider(Direction::Up)),
        Item::new(Rect::new(170, 130, 60, 100), Shape::Pad),
    ];
    let wrong = [TouchesTurn, RotationIsClockwise];
    let profile = wrong
        .into_iter()
        .fold(Profile::default(), Profile::refuting);
    let odd = contradicting(Quirks::default(), &wrong);
    for quarter_turns in 1..4 {
        let cases = [
            (profile, odd.clone()),
            (Profile::default(), Quirks::default()),
        ];
        let [remedied, plain] = cases.map(|(profile, quirks)| {
            let options = Options {
                quarter_turns,
                ..options_for(profile)
            };
            let [width, height] = [[320, 240], [240, 320]][usize::from(quarter_turns % 2)];
            let mut screen = Screen {
                rig: Rig::new(fascia_backend::new, options, quirks),
                list: DisplayList::new(width, height),
            };
            screen.show(items.clone());
            assert_eq!(
                screen.rig.panel.hardware().rotation,
                90 * u16::from(quarter_turns)
            );
            let taps = [
                (10, 10),
                (109, 49),
                (110, 49),
                (35, 70),
                (140, 30),
                (200, 140),
                (5, 200),
            ];
            taps.map(|(x, y)| {
                screen
                    .rig
                    .tap(&mut screen.list, fascia_display::Point::new(x, y))
            })
        });
        assert_eq!(remedied, plain, "{quarter_turns}");
    }
}
