//! Seeded random layouts and runs, from RON to the simulator's pixels. `FASCIA_SEEDS` sets how
//! many each panel gets.

mod operating;
mod pixel_panels;
mod story;
mod tree;

use fascia::testing::Harness;
use fascia::{Event, Panel, Strategy};
use fascia_sim::Noise;

use self::story::Story;

const STEPS: usize = 14;
/// What `diff` may spend on a uniTFTs to make later updates cheap, before they have paid it back.
/// Binding a number to a register takes up to 45 bytes, and a story may leave four of them unpaid.
const SET_UP_COST: usize = 4 * 45;

#[test]
fn patched_equals_fresh_on_the_unitfts() {
    [
        Panel::UNITFTS020,
        Panel::UNITFTS028,
        Panel::UNITFTS035,
        Panel::UNITFTS043,
    ]
    .into_iter()
    .for_each(check_stories);
}

#[test]
fn patched_equals_fresh_on_the_one_bit_panels() {
    [Panel::EDIP128, Panel::PLUGL128, Panel::PLUGS102]
        .into_iter()
        .for_each(check_stories);
}

#[test]
fn patched_equals_fresh_on_the_elabel_and_the_kit() {
    [Panel::ELABEL20, Panel::KIT320F]
        .into_iter()
        .for_each(check_stories);
}

#[test]
fn patched_equals_fresh_on_the_larger_edips() {
    [Panel::EDIP240, Panel::EDIPTFT32]
        .into_iter()
        .for_each(check_stories);
}

#[test]
fn patched_equals_fresh_on_their_sisters() {
    crate::SISTERS.into_iter().for_each(check_stories);
}

#[test]
fn reloading_another_layout_equals_its_cold_start() {
    for panel in [Panel::UNITFTS028, Panel::EDIP128, Panel::KIT320F] {
        for seed in seeds(panel) {
            let mut story = Story::new(panel, seed, Strategy::Diff);
            for round in 0..3 {
                story.step();
                story.rewrite();
                check_fresh(
                    &mut story,
                    &format!("{panel}, seed {seed}, rewrite {round}"),
                );
            }
        }
    }
}

#[test]
fn slow_wires_noise_rotation_and_resting_fingers_change_nothing() {
    for panel in [
        Panel::UNITFTS028,
        Panel::EDIP128,
        Panel::KIT320F,
        Panel::EDIP240,
        Panel::EDIPTFT43,
    ] {
        for seed in seeds(panel) {
            let baud = Some(panel.baud()).filter(|_| seed % 3 > 0);
            let mut story = Story::on_line(panel, seed, Strategy::Diff, baud);
            if panel == Panel::UNITFTS028 && seed % 3 == 2 {
                story
                    .harness
                    .simulator()
                    .set_noise(Noise::cable(seed, 0.005, 0.05));
            }
            for round in 0..3 {
                match (seed + round) % 4 {
                    // A model that cannot turn so far says so, and stays as it is.
                    0 => {
                        _ = story
                            .harness
                            .set_rotation([90, 180, 270, 0][(seed / 4 % 4) as usize])
                    }
                    1 => (0..4).for_each(|_| _ = story.step()),
                    _ => story.steps_under_a_finger(),
                }
                story.step();
                if let Err(error) = story.harness.verify() {
                    panic!(
                        "{panel}, seed {seed}, round {round}: {error}\n{}",
                        story.present_ron()
                    );
                }
            }
        }
    }
}

#[test]
fn diff_sends_little_more_than_replace_or_full_on_a_unitfts() {
    check_costs(&[Panel::UNITFTS028], SET_UP_COST);
}

#[test]
fn diff_sends_no_more_than_replace_or_full_on_the_pixel_panels() {
    check_costs(&[Panel::EDIP128, Panel::ELABEL20, Panel::KIT320F], 0);
}

fn check_costs(panels: &[Panel], allowance: usize) {
    let mut misses = Vec::new();
    for (panel, seed) in panels
        .iter()
        .flat_map(|&panel| seeds(panel).map(move |seed| (panel, seed)))
    {
        let [diff, replace, full] =
            [Strategy::Diff, Strategy::Replace, Strategy::Full].map(|strategy| {
                let mut story = Story::new(panel, seed, strategy);
                for _ in 0..STEPS {
                    story.step();
                }
                story
                    .harness
                    .verify()
                    .unwrap_or_else(|error| panic!("{panel}, seed {seed}, {strategy:?}: {error}"));
                story.harness.take_traffic().bytes()
            });
        println!("{panel}, seed {seed}: {diff}, {replace}, {full}");
        if diff > replace.min(full) + allowance {
            misses.push((panel, seed));
        }
    }
    assert_eq!(misses, []);
}

fn check_stories(panel: Panel) {
    for seed in seeds(panel) {
        let mut story = Story::new(panel, seed, Strategy::Diff);
        for step in 0..STEPS {
            let what = story.step();
            // Looking lets animations end, so some steps go unseen and interrupt them.
            if step % 3 != 0 {
                check_fresh(
                    &mut story,
                    &format!("{panel}, seed {seed}, step {step} ({what})"),
                );
            }
        }
        if panel.has_touch() {
            check_touches(&mut story, &format!("{panel}, seed {seed}"));
        }
    }
}

/// Compares with a cold start, and returns that.
fn check_fresh(story: &mut Story, place: &str) -> Harness {
    let mut fresh = story.cold_start();
    check_same(story, &mut fresh, place);
    fresh
}

fn check_touches(story: &mut Story, place: &str) {
    let mut fresh = check_fresh(story, place);
    let touches = |harness: &mut Harness| {
        Vec::from_iter(
            harness
                .take_events()
                .into_iter()
                .filter(|event| !matches!(event, Event::Problem { .. })),
        )
    };
    touches(&mut story.harness);
    for _ in 0..6 {
        let (x, y) = story.random_pixel();
        story.harness.tap_at(x, y).unwrap();
        fresh.tap_at(x, y).unwrap();
        assert_eq!(
            touches(&mut story.harness),
            touches(&mut fresh),
            "{place}, tap at {x}, {y}"
        );
        check_same(story, &mut fresh, &format!("{place}, tap at {x}, {y}"));
    }
}

fn check_same(story: &mut Story, fresh: &mut Harness, place: &str) {
    let pictures = [&mut story.harness, fresh].map(|harness| {
        harness.finish_animations().unwrap();
        (harness.picture(), harness.simulator().take_faults())
    });
    let [(patched, patched_faults), (fresh, fresh_faults)] = pictures;
    assert_eq!(
        [patched_faults, fresh_faults].concat(),
        [],
        "{place}\n{}",
        story.present_ron()
    );
    if let Some(difference) = patched.difference(&fresh) {
        let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR"));
        std::fs::write(folder.join("patched.png"), patched.to_png()).unwrap();
        std::fs::write(folder.join("fresh.png"), fresh.to_png()).unwrap();
        panic!(
            "{place}: {difference}; the pictures are in {}\n{}",
            folder.display(),
            story.present_ron()
        );
    }
}

/// No two panels share a seed.
fn seeds(panel: Panel) -> impl Iterator<Item = u64> {
    let first = Panel::all().position(|other| other == panel).unwrap() as u64 * 1_000_000;
    let count = match panel {
        Panel::EDIP240 | Panel::EDIPTFT32 => 3,
        _ if crate::SISTERS.contains(&panel) => 1,
        _ => 6,
    };
    crate::seeds(count).map(move |seed| first + seed)
}
