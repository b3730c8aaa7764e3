//! Seeded runs on a bad cable.

use std::time::Duration;

use fascia_panel::Model;
use fascia_sim::{ClockedBus, Noise, Screenshot, Simulator};

use crate::rig::{LINKS, Rig, millis, timed};
use crate::screen;

/// How many different values a run ends on.
const ENDINGS: u32 = 8;

/// What a number of runs came to.
#[derive(Debug, Default)]
pub struct Tally {
    pub runs: u64,
    pub taps: usize,
    /// Runs in which damage passed the protocol's checks.
    pub undetected: u64,
    /// Those of them that needed the background repaint.
    pub healed: u64,
    /// Those of them with a tap that was lost, doubled or changed.
    pub wrong_taps: u64,
    pub time: Duration,
}

pub fn seeds(default: u64) -> u64 {
    std::env::var("FASCIA_SEEDS").map_or(default, |seeds| seeds.parse().unwrap())
}

/// Each run connects, draws, and makes changes and taps at random moments, all through `noise`.
pub fn run(names: &[&str], runs: u64, noise: impl Fn(u64) -> Noise) -> Tally {
    run_on(names, runs, |_, _| None, noise)
}

/// The same on the SPI or I²C that `wiring` gives for a model and a seed.
pub fn run_on(
    names: &[&str],
    runs: u64,
    wiring: impl Fn(&Model, u64) -> Option<ClockedBus>,
    noise: impl Fn(u64) -> Noise,
) -> Tally {
    let mut tally = Tally::default();
    let endings: Vec<Vec<Screenshot>> = names.iter().map(|name| endings(name)).collect();
    for seed in 0..runs {
        let which = seed as usize % names.len();
        let model = screen::model(names[which]);
        let mut random = fastrand::Rng::with_seed(!seed);
        let mut options = timed(model);
        options.noise = noise(seed);
        options.quirks.port.timeout_from_packet_start = random.bool();
        let restarts = options.noise.restart > 0.0;
        let mut panel = Simulator::with_options(model, options);
        if let Some(bus) = wiring(model, seed) {
            panel.wire_to(bus);
        }
        let mut rig = Rig::with(model, panel);
        rig.settle();
        for _ in 0..5 {
            rig.host.show(random.u32(..1000));
            rig.run(millis(random.u64(..60)));
            if model.has_touch() {
                rig.tap(random.u64(..screen::KEYS));
            }
        }
        let ending = random.u32(..ENDINGS);
        rig.host.show(ending);
        rig.settle();
        tally.time += rig.now;

        let fresh = &endings[which][ending as usize];
        let undetected = rig.panel().undetected_damage() > 0;
        if rig.panel().picture() != *fresh {
            assert!(
                undetected || restarts,
                "seed {seed} on {}: a wrong picture",
                model.name
            );
            rig.panel().set_noise(Noise::default());
            rig.run(millis(60_000));
            rig.settle();
            assert_eq!(
                rig.panel().picture().difference(fresh),
                None,
                "seed {seed}, healed"
            );
            tally.healed += 1;
        }
        let touches = rig.host.touches();
        if restarts && !undetected {
            let mut taps = rig.taps.iter();
            let in_order = touches.iter().all(|touch| taps.any(|tap| tap == touch));
            assert!(in_order, "seed {seed} on {}: {touches:?}", model.name);
        } else if !undetected {
            assert_eq!(touches, rig.taps, "seed {seed} on {}", model.name);
            assert_eq!(rig.panel().faults(), [], "seed {seed} on {}", model.name);
        }
        tally.runs += 1;
        tally.taps += rig.taps.len() / 2;
        tally.undetected += u64::from(undetected);
        tally.wrong_taps += u64::from(touches != rig.taps);
    }
    tally
}

fn endings(name: &str) -> Vec<Screenshot> {
    let model = screen::model(name);
    let mut list = fascia_display::DisplayList::new(model.width, model.height);
    let ending = |value| {
        screen::show(&mut list, model, value);
        screen::fresh(model, &list)
    };
    (0..ENDINGS).map(ending).collect()
}

/// Half of the runs have 1% of bytes hit and 5% of ACKs lost, and the others less.
pub fn cable(seed: u64) -> Noise {
    let share = [1.0, 1.0, 1.0, 0.5, 0.1, 0.02][(seed / 3 % 6) as usize];
    Noise::cable(seed, 0.01 * share, 0.05 * share.max(0.5))
}

#[test]
fn a_thousand_runs_with_short_packets() {
    let tally = run(&["unitfts028"], seeds(1000), cable);
    assert_eq!(tally.wrong_taps, 0, "{tally:?}");
}

#[test]
fn a_thousand_runs_with_small_packets() {
    let tally = run(&["edip128", "plugl128", "plugs102"], seeds(1000), cable);
    assert!(tally.wrong_taps * 200 <= tally.runs, "{tally:?}");
}

#[test]
fn runs_on_a_label() {
    run(&["elabel20"], seeds(100), cable);
}

#[test]
fn runs_with_refusals_silences_and_restarts_too() {
    for restart in [0.0, 0.0005] {
        run(&["unitfts028", "edip128", "plugs102"], seeds(90), |seed| {
            Noise {
                nak_run: 0.02,
                silence: 0.005,
                restart,
                ..cable(seed)
            }
        });
    }
}

#[test]
fn a_picture_of_many_packets_gets_through() {
    for seed in 0..seeds(20) {
        let (side, bytes) = [(20, 0.01), (64, 0.001), (64, 0.01)][seed as usize % 3];
        let mut rig = Rig::running("unitfts028");
        rig.panel().set_noise(Noise::cable(seed, bytes, 0.05));
        screen::add_picture(&mut rig.host.list, side);
        rig.tap(0);
        rig.check();
    }
}

#[test]
fn other_changes_get_through_while_a_picture_crawls() {
    let mut rig = Rig::running("unitfts028");
    rig.panel().set_noise(Noise::cable(1, 0.01, 0.05));
    for value in 0..20 {
        rig.host.show(value);
        rig.settle();
    }
    screen::add_picture(&mut rig.host.list, 100);
    rig.run(millis(2000));
    rig.host.show(77);
    screen::add_picture(&mut rig.host.list, 100);
    assert!(rig.run_until(millis(5000), |rig| !rig.host.list.has_changes()));
    assert!(rig.settle() > millis(10_000));
    rig.tap(0);
    rig.check();
}

#[test]
fn a_spell_of_overwhelming_noise_is_survived() {
    for seed in 0..seeds(40) {
        let mut rig = Rig::running(LINKS[seed as usize % 4]);
        let bytes = [0.03, 0.1, 0.9][seed as usize % 3];
        rig.panel().set_noise(Noise::cable(seed, bytes, bytes));
        for value in 0..10 {
            rig.host.show(value);
            rig.run(millis(1000));
        }
        rig.panel().set_noise(Noise::default());
        rig.run(millis(20_000));
        rig.check();
    }
}
