//! Random display lists, and a rig that holds a back end to "patched equals fresh".

mod generator;
mod rig;
mod shapes;

use std::time::Duration;

use fascia_backend::Options;
use fascia_sim::Quirks;

pub use generator::{Features, Generator};
pub use rig::{MakeBackend, Rig};

/// The seeds of a property test: `count` of them, unless `FASCIA_SEEDS` says otherwise. They start
/// at `FASCIA_FIRST_SEED`.
pub fn seeds(count: u64) -> std::ops::Range<u64> {
    let read = |name, usual| std::env::var(name).map_or(usual, |text| text.parse().unwrap());
    let first = read("FASCIA_FIRST_SEED", 0);
    first..first + read("FASCIA_SEEDS", count)
}

/// Changes a random list `steps` times, with touches and, if `mishaps`, frames that only partly
/// arrive and restarts. Every few steps the panel must equal a fresh draw. Returns the bytes of
/// all frames but the first.
pub fn patched_equals_fresh(
    make: MakeBackend,
    options: &Options,
    features: Features,
    seed: u64,
    steps: usize,
    mishaps: bool,
) -> usize {
    let mut random = fastrand::Rng::with_seed(!seed);
    let mut generator = Generator::new(seed, options, features);
    let mut rig = Rig::new(make, options.clone(), quirks(seed));
    let mut list = generator.list();
    let mut bytes = 0;
    rig.update(&mut list);
    for step in 1..=steps {
        rig.label = format!("seed {seed}, step {step}");
        generator.mutate(&mut list);
        if mishaps && random.u8(..20) == 0 {
            rig.restart();
        }
        while mishaps && random.u8(..3) == 0 {
            rig.update_in_doubt(&mut list, &mut random);
            if random.bool() {
                generator.mutate(&mut list);
            }
        }
        bytes += rig.update(&mut list);
        if features.motions {
            rig.panel.advance(Duration::from_millis(random.u64(..400)));
        }
        if step % 4 == 0 || step == steps {
            generator.stop_motions(&mut list);
            bytes += rig.update(&mut list);
            rig.assert_equals_fresh(&mut list, &mut random);
        }
    }
    bytes
}

/// The unknowns of all panels, and the other readings that the object back end also withstands.
pub fn quirks(seed: u64) -> Quirks {
    let mut quirks = Quirks::unknowns(seed);
    let mut random = fastrand::Rng::with_seed(seed.rotate_left(32));
    let unitfts = &mut quirks.unitfts;
    for reading in [
        &mut unitfts.absent_buttons_lose_fingers,
        &mut unitfts.angles_stay_within_a_turn,
        &mut unitfts.arcs_are_boxed_tightly,
        &mut unitfts.bare_background_takes_all,
        &mut unitfts.clear_buttons_ignore_touches,
        &mut unitfts.palettes_are_full,
        &mut unitfts.picture_rows_are_even,
        &mut unitfts.rotating_deletes_objects,
        &mut unitfts.styles_end_at_99,
        &mut unitfts.calculations_wait_for_refresh,
        &mut unitfts.deleted_animations_rewind,
        &mut unitfts.drags_report_three,
        &mut unitfts.float_formats_divide_integers,
        &mut unitfts.format_integers_are_short,
        &mut unitfts.groups_stack_as_listed,
        &mut unitfts.outlines_straddle_edges,
        &mut unitfts.tints_are_whole,
    ] {
        *reading = random.bool();
    }
    unitfts.changed_texts_keep_calculating =
        random.bool() && !unitfts.calculations_wait_for_refresh;
    quirks
}
