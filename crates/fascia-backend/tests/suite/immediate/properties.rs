//! Patched equals fresh, over random lists.

use fascia_backend::{Options, Strategy};
use fascia_display::{Color, Item, Rect, Shape};
use fascia_panel::{Family, Framing};
use fascia_portable::{Feature, with_features};
use fascia_sim::Quirks;
use fascia_wire::Encoded;
use fastrand::Rng;

use super::{Bench, FAMILIES, bar, make, options, plate};
use crate::support::{Features, Generator, Rig, patched_equals_fresh, seeds};

const FEATURES: Features = Features {
    motions: false,
    ..Features::ALL
};

/// Each model with each of `count` seeds, turned as far as the seed says and the model can.
/// The large screens get few of the seeds.
fn cases(count: u64) -> impl Iterator<Item = (Options, u64)> {
    let cases = (0..).zip(FAMILIES).flat_map(move |(index, model)| {
        let taken = seeds(count)
            .filter(move |seed| index < 4 || seed % (if index == 4 { 3 } else { 6 }) == 0);
        taken.map(move |seed| (options(model), seed * 5 + index))
    });
    cases.map(|(mut options, seed)| {
        let turns = (seed / 5 % 4) as u8;
        if options.metrics.model().can_rotate(turns) {
            options.quarter_turns = turns;
        }
        (options, seed)
    })
}

#[test]
fn patched_equals_fresh_through_doubts_and_restarts() {
    for (options, seed) in cases(6) {
        patched_equals_fresh(make, &options, FEATURES, seed, 16, true);
    }
}

#[test]
fn firmware_plans_in_less_memory_and_shows_what_a_pc_shows() {
    let all = Feature::ALL.iter().copied();
    let firmware = all.filter(|&feature| feature != Feature::Desktop).collect();
    for seed in seeds(4) {
        let options = options(["edip240", "edip128", "edip240", "kit320f"][seed as usize % 4]);
        let mut generator = Generator::new(seed, &options, FEATURES);
        let mut list = generator.list();
        let rig = || Rig::new(make, options.clone(), Quirks::unknowns(seed));
        let (mut small, mut large) = (rig(), rig());
        for step in 0..10 {
            let mut copy = list.clone();
            with_features(firmware, || small.update(&mut copy));
            large.update(&mut list);
            let difference = small.picture().difference(&large.picture());
            assert!(difference.is_none(), "seed {seed}, step {step}");
            generator.mutate(&mut list);
        }
    }
}

#[test]
fn the_other_strategies_give_the_same_picture() {
    for (mut options, seed) in cases(2) {
        options.strategy = [Strategy::Replace, Strategy::Full][seed as usize % 2];
        patched_equals_fresh(make, &options, FEATURES, seed + 1000, 8, true);
    }
}

#[test]
fn a_patch_never_costs_more_than_a_redraw_and_fits_its_packets() {
    for (options, seed) in cases(3) {
        let model = options.metrics.model();
        let mut generator = Generator::new(seed, &options, FEATURES);
        let mut list = generator.list();
        let mut backends = [Strategy::Diff, Strategy::Replace, Strategy::Full].map(|strategy| {
            make(Options {
                strategy,
                ..options.clone()
            })
        });
        let mut totals = [0; 3];
        for step in 0..16 {
            let changes = list.take_changes();
            let frames = backends.each_mut().map(|b| b.update(&list, &changes));
            let sizes = |frame: &[Encoded]| frame.iter().map(|c| c.bytes.len()).collect::<Vec<_>>();
            let bytes: [usize; 3] = frames.each_ref().map(|frame| sizes(frame).iter().sum());
            let case = format!("{}, seed {seed}, step {step}", model.name);
            let show = |i: usize| {
                frames[i]
                    .iter()
                    .map(|c| format!("{c}\n"))
                    .collect::<String>()
            };
            assert!(
                bytes[0] <= bytes[2],
                "{case}:\n{}against\n{}",
                show(0),
                show(2)
            );
            let longest = sizes(&frames[0]).into_iter().max().unwrap_or(0);
            assert!(model.framing == Framing::None || longest <= model.max_payload);
            let refreshes = frames[0].iter().filter(|c| c.bytes == b"\x1BDU").count();
            let wanted = usize::from(model.family == Family::Elabel && bytes[0] > 0);
            assert_eq!(refreshes, wanted, "{case}");
            (0..3).for_each(|index| totals[index] += bytes[index]);
            generator.mutate(&mut list);
        }
        assert!(totals[0] <= totals[1], "{}, {seed}: {totals:?}", model.name);
    }
}

#[test]
fn healing_mends_pixels_settings_and_touch_areas() {
    for (options, seed) in cases(2) {
        let model = options.metrics.model();
        let mut list = Generator::new(seed, &options, FEATURES).list();
        let mut rig = Rig::new(make, options, Quirks::unknowns(seed));
        rig.label = format!("seed {seed}");
        rig.update(&mut list);
        rig.panel
            .write_raw(b"#RI3,3,60,60,#ZF2,#ZZ2,2,#GZ3,3,#ZL5,5,x\r");
        if model.has_touch() {
            rig.panel
                .write_raw(b"#AL0,0,#AH0,0,9,9,#BR1,0,0,50,9,0,9,0,");
            let is_tft = model.family == Family::EdipTft;
            rig.panel.write_raw(if is_tft {
                b"#FP1,9,9,9,#FP2,90,0,0,#ZY1,1,#UX1,#BM3,"
            } else {
                b"1,"
            });
        }
        if model.family == Family::Kit {
            rig.panel.write_raw(b"#FP0,9,9,9,#FP1,2,3,4,");
        }
        if model.family == Family::Elabel {
            rig.panel.write_raw(b"#DU");
        }
        rig.heal(&list);
        rig.assert_equals_fresh(&mut list, &mut Rng::with_seed(seed));
    }
}

/// Firmware encodes the fills that clear the keys as one block, so the commands and their encodings
/// differ in number.
#[test]
fn firmware_heals_a_screen_of_several_keys() {
    with_features([Feature::Edip].into_iter().collect(), || {
        let mut bench = Bench::new("edip128");
        let rects = [Rect::new(2, 2, 30, 20), Rect::new(38, 28, 30, 20)];
        let keys = rects.map(|rect| bench.button(rect, "OK", None));
        let between = bench.text(40, 4, "6x8", "a", Color::BLACK);
        bench.show(keys.into_iter().chain([between]));
        bench.rig.heal(&bench.list);
        bench.assert_fresh();
    });
}

/// Random lists overlap too much for native widgets and for text that erases as it draws.
#[test]
fn tidy_screens_stay_right_through_doubts() {
    for (options, seed) in cases(6) {
        let options = Options::new(options.metrics);
        let touch = options.metrics.model().has_touch();
        let mut random = Rng::with_seed(seed);
        let mut bench = Bench::with(options, Quirks::unknowns(seed));
        bench.rig.label = format!("seed {seed}");
        let mut items: Vec<Item> = Vec::new();
        for step in 0..24 {
            for _ in 0..if step == 0 { 6 } else { random.u8(1..3) } {
                let place = if step == 0 {
                    items.len()
                } else {
                    random.usize(..6)
                };
                let item = tidy_item(&bench, place as i32, touch, &mut random);
                items.splice(place..(place + 1).min(items.len()), [item]);
            }
            if random.u8(..3) == 0 {
                let ids = (0..).map(fascia_display::ItemId);
                bench.list.set_all(ids.zip(items.clone()));
                bench.rig.update_in_doubt(&mut bench.list, &mut random);
                continue;
            }
            bench.show(items.clone());
            if step % 3 == 0 {
                bench.assert_fresh();
            }
        }
    }
}

fn tidy_item(bench: &Bench, place: i32, touch: bool, random: &mut Rng) -> Item {
    let rect = Rect::new(place % 2 * 50 + 1, place / 2 * 21, 48, 20);
    let word = ["1", "10 V", "11.5 V", "a  b|", "  7", "-11.5 V"][random.usize(..6)];
    match (place + i32::from(random.u8(..6) == 0)) % 3 {
        0 if touch => {
            let latched = (place == 3).then(|| random.bool());
            let width = if random.u8(..8) == 0 { 15 } else { 48 };
            bench.button(Rect { width, ..rect }, word, latched)
        }
        0 => Item::new(rect, Shape::Plate(plate(Color::BLACK, random.u16(..8)))),
        1 => bar(rect.inset(4), random.f64() * 100.0, place as u16, false),
        _ => bench.text(rect.x, rect.y, "6x8", word, Color::BLACK),
    }
}
