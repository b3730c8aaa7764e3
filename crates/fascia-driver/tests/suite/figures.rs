//! Prints the figures of `docs/link.md`. All times are on the virtual clock.

use fascia_sim::{BusKind, Mishap, Noise};

use crate::clocked::{CLOCKED, plain};
use crate::noise;
use crate::rig::{LINKS, Rig, millis};
use crate::screen;

#[test]
#[ignore = "prints figures"]
fn print_noise_figures() {
    let small = ["edip128", "plugl128", "plugs102"];
    for names in [&["unitfts028"][..], &small, &["elabel20"]] {
        for (bytes, acks) in [(0.0, 0.0), (0.001, 0.05), (0.01, 0.05)] {
            let runs = if bytes > 0.0 { noise::seeds(1000) } else { 30 };
            let tally = noise::run(names, runs, |seed| Noise::cable(seed, bytes, acks));
            println!(
                "{names:?}, {bytes} of bytes hit: {:?} a run, {tally:?}",
                tally.time / runs as u32
            );
        }
    }
}

#[test]
#[ignore = "prints figures"]
fn print_figures_of_spi_and_i2c() {
    for name in CLOCKED {
        for kind in [BusKind::Spi, BusKind::I2c] {
            let wiring = |model: &_, _| Some(plain(model, kind));
            let noise = |seed| Noise::cable(seed, 0.01, 0.05);
            let tally = noise::run_on(&[name], noise::seeds(100), wiring, noise);
            let mean = tally.time / tally.runs as u32;
            println!("{name}, {kind:?}: {mean:?} a run, {tally:?}");
        }
    }
}

#[test]
#[ignore = "prints figures"]
fn print_recovery_figures() {
    for name in LINKS {
        let repaint = |delay: u64, mishap| {
            let mut rig = Rig::running(name);
            rig.run(millis(2100 + delay));
            let start = rig.now;
            if let Some(mishap) = mishap {
                rig.host.show(7);
                rig.panel().inject(mishap);
            } else {
                rig.panel().restart();
            }
            rig.run_until(millis(10_000), |rig| rig.host.statuses().ends_with(&[None]));
            rig.host.events.clear();
            rig.run_until(millis(10_000), |rig| !rig.host.packets().is_empty());
            rig.now - start
        };
        let idle = (0..100).map(|index| repaint(index * 10, None)).max();
        let busy = (0..40)
            .map(|bytes| repaint(0, Some(Mishap::RestartAfter(bytes))))
            .max();
        let mut rig = Rig::running(name);
        let steps = rig.steps;
        rig.run(millis(10_000));
        let steps = (rig.steps - steps) / 10;
        println!("{name}: restart idle {idle:?}, in a frame {busy:?}; {steps} idle steps a second");
    }
    for (side, bytes) in [(20, 0.01), (64, 0.0), (64, 0.001), (64, 0.01)] {
        let send = |seed| send_picture(side, Noise::cable(seed, bytes, 5.0 * bytes));
        let mut times: Vec<_> = (0..11).map(send).collect();
        times.sort();
        println!("a picture of {side}x{side}, {bytes} of bytes hit, 11 tries: {times:?}");
    }
}

fn send_picture(side: u16, noise: Noise) -> std::time::Duration {
    let mut rig = Rig::running("unitfts028");
    rig.panel().set_noise(noise);
    screen::add_picture(&mut rig.host.list, side);
    let time = rig.settle();
    rig.check();
    time
}
