//! Patched equals fresh, over random lists.

use fascia_backend::{Options, Strategy};
use fascia_sim::Quirks;

use super::options;
use crate::support::{Features, Generator, Rig, patched_equals_fresh, quirks, seeds};

const STEPS: usize = 24;

fn check(options: &Options, seed: u64, mishaps: bool) {
    patched_equals_fresh(
        fascia_backend::new,
        options,
        Features::ALL,
        seed,
        STEPS,
        mishaps,
    );
}

#[test]
fn patched_equals_fresh_by_diff() {
    seeds(30).for_each(|seed| check(&options(Strategy::Diff), seed, false));
}

#[test]
fn patched_equals_fresh_after_frames_in_doubt() {
    seeds(30).for_each(|seed| check(&options(Strategy::Diff), 1000 + seed, true));
}

#[test]
fn patched_equals_fresh_by_the_other_strategies() {
    for seed in seeds(8) {
        check(&options(Strategy::Replace), seed, seed % 2 == 0);
        check(&options(Strategy::Full), seed, seed % 2 == 0);
    }
}

#[test]
fn patched_equals_fresh_when_rotated_and_with_stored_pictures() {
    for seed in seeds(12) {
        let options = Options {
            quarter_turns: (seed % 4) as u8,
            store_pictures: true,
            ..options(Strategy::Diff)
        };
        check(&options, 2000 + seed, seed % 3 == 0);
    }
}

#[test]
fn diff_never_sends_more_than_the_others() {
    for seed in seeds(100) {
        let [diff, replace, full] =
            [Strategy::Diff, Strategy::Replace, Strategy::Full].map(|strategy| {
                let mut generator = Generator::new(seed, &options(strategy), Features::ALL);
                let (mut backend, mut list) =
                    (fascia_backend::new(options(strategy)), generator.list());
                let mut bytes = 0;
                for _ in 0..40 {
                    let changes = list.take_changes();
                    bytes += backend
                        .update(&list, &changes)
                        .iter()
                        .map(|command| command.bytes.len())
                        .sum::<usize>();
                    generator.mutate(&mut list);
                }
                bytes
            });
        assert!(
            diff <= replace.min(full),
            "seed {seed}: {diff}, {replace}, {full}"
        );
    }
}

#[test]
fn healing_mends_any_damage() {
    for seed in seeds(12) {
        let mut random = fastrand::Rng::with_seed(seed);
        let options = options(Strategy::Diff);
        let mut generator = Generator::new(seed, &options, Features::ALL);
        let mut rig = Rig::new(fascia_backend::new, options, Quirks::unknowns(seed));
        rig.label = format!("seed {seed}");
        let mut list = generator.list();
        for _ in 0..12 {
            generator.mutate(&mut list);
            rig.update(&mut list);
        }
        generator.stop_motions(&mut list);
        rig.update(&mut list);
        for _ in 0..30 {
            let (id, small) = (random.u16(1..40), random.u8(1..9));
            let damage = match random.u8(..14) {
                0 => format!("#ODI{id}"),
                1 => format!("#OPR9,-7,{id}"),
                2 => format!("#GRR{},{small},40,40,7,90", random.u16(1..2000)),
                3 => format!("#CFC{small},$FF00FF"),
                4 => format!("#VRI{small},77"),
                5 => format!("#OLA{small},{id}"),
                6 => format!("#OVI{},{id}", small % 2),
                7 => format!("#OGA{},{id},{small}", random.u16(100..200)),
                8 => format!("#SSC{id}\"rubbish\""),
                9 => format!("#TCE0,{id}"),
                10 => format!("#ODP1,{id}"),
                11 => format!("#CTF{small},<I:mono_6x8.epf>,0,0,1"),
                12 => format!("#AOA{id},101,0,0\n#AOT{id},6"),
                _ => ["#OBG99", "#XCU0", "#YDO1"][random.usize(..3)].to_owned(),
            };
            rig.send(&[fascia_wire::Encoded::new(format!("{damage}\n"))]);
        }
        rig.heal(&list);
        rig.panel.take_faults();
        rig.assert_equals_fresh(&mut list, &mut random);
    }
}

#[test]
fn healing_a_sound_screen_changes_no_pixel() {
    for seed in seeds(6) {
        let options = options(Strategy::Diff);
        let features = Features {
            graphics: false,
            motions: false,
            ..Features::ALL
        };
        let mut list = Generator::new(seed, &options, features).list();
        let mut rig = Rig::new(fascia_backend::new, options, quirks(seed));
        rig.update(&mut list);
        let expected = rig.picture();
        while let Some(slice) = rig.backend.heal(&list) {
            let first = slice.first().map(ToString::to_string);
            assert!(first.is_none_or(|command| command == "#XCU0"));
            rig.send(&slice);
            assert_eq!(rig.picture(), expected, "seed {seed}");
            assert!(
                slice
                    .iter()
                    .map(|command| command.bytes.len())
                    .sum::<usize>()
                    < 900
            );
        }
    }
}
