//! The link on panels that read the manuals the other way.

use fascia_driver::Error;
use fascia_panel::{Assumption, Profile};
use fascia_sim::{Mishap, Noise, Simulator};

use crate::rig::{FRAMED, Rig, millis, timed};
use crate::screen::model;

/// A running panel on which `assumption` is false.
fn contrary(name: &str, assumption: Assumption, profile: Profile) -> Rig {
    let mut options = timed(model(name));
    assert!(options.quirks.contradict(assumption, model(name)));
    let panel = Simulator::with_options(model(name), options);
    let mut rig = Rig::with_profile(model(name), panel, profile);
    rig.settle();
    rig.host.events.clear();
    rig
}

#[test]
fn a_panel_that_repeats_only_data_doubles_no_tap() {
    for name in FRAMED {
        let mut rig = contrary(name, Assumption::AnyReplyIsRepeated, Profile::default());
        for moment in 0..40 {
            // The same key each time, so that each reply equals the one before.
            rig.tap(1);
            rig.run(millis(moment));
            rig.panel().inject(match moment % 2 {
                0 => Mishap::Silence(millis(20)),
                _ => Mishap::LoseReply,
            });
            rig.run(millis(2000));
            rig.check();
        }
    }
}

#[test]
fn where_zeros_stall_the_panel_a_profile_recovers_without_them() {
    let zeros = Assumption::ZerosBetweenPackets;
    for name in FRAMED {
        let mut rig = contrary(name, zeros, Profile::default().doubting(zeros));
        for outage in [100, 700, 1500, 4000] {
            rig.panel().inject(Mishap::Silence(millis(outage)));
            rig.host.show(outage as u32);
            assert!(
                rig.settle() < millis(outage + 2500),
                "{name} after {outage} ms"
            );
            rig.tap(2);
            rig.check();
        }
    }
}

#[test]
fn where_settings_outlast_a_restart_a_profile_notices_it_all_the_same() {
    let clears = Assumption::RestartClearsSettings;
    for name in FRAMED {
        for (profile, notices) in [(Profile::default(), false), (Profile::safe(), true)] {
            let mut rig = contrary(name, clears, profile);
            rig.panel().restart();
            rig.run(millis(5000));
            let has_noticed = rig.host.statuses().contains(&Some(Error::Restarted));
            assert_eq!(has_noticed, notices, "{name}");
        }
    }
}

#[test]
fn safe_takes_steady_noise_for_a_restart_once_at_most() {
    let mut rig = contrary(
        "edip128",
        Assumption::RestartClearsSettings,
        Profile::safe(),
    );
    rig.panel().set_noise(Noise::cable(1, 0.003, 0.02));
    rig.run(millis(120_000));
    let restarts = rig
        .host
        .statuses()
        .into_iter()
        .filter(|it| *it == Some(Error::Restarted));
    assert_eq!(restarts.count(), 1);
}

#[test]
fn a_kit_that_shows_no_scale_is_repainted_after_a_restart() {
    let mut rig = contrary("kit320f", Assumption::ScaleShowsInText, Profile::default());
    rig.panel().restart();
    rig.run(millis(40_000));
    rig.tap(1);
    rig.check();
}

#[test]
fn half_a_command_is_cleared_where_a_zero_swallows_the_next_byte() {
    for name in ["edip128", "kit320f"] {
        for half in [&b"\x1bZL\x01"[..], b"\x1bGD\x01\x01", b"\x1bGD\x01"] {
            let mut options = timed(model(name));
            options
                .quirks
                .contradict(Assumption::PaddingIsHarmless, model(name));
            let mut panel = Simulator::with_options(model(name), options);
            panel.write_raw(half);
            Rig::with(model(name), panel).check();
        }
    }
}
