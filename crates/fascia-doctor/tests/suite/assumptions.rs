//! Each row passes on the usual simulator, and can fail.

use fascia_doctor::{ASSUMPTIONS, ExamOptions, Verdict};
use fascia_panel::{Family, MODELS, Model};
use fascia_sim::{Escapes, Quirks, Rounding};

use crate::rig::{Rig, WITH_TOUCH, names};

#[test]
fn a_panel_with_no_escapes_at_all_fails_that_row() {
    let report = Rig::new("unitfts028", |quirks| {
        quirks.unitfts.escapes = Escapes::None
    })
    .examine();
    assert_eq!(names(&report, Verdict::is_problem), ["escapes"]);
}

#[test]
fn the_probes_of_an_ediptfts_pictures_and_copies_can_fail() {
    let rig = Rig::new("ediptft32", |quirks| {
        quirks.esc.clear_bits_are_ink = true;
        quirks.esc.sent_pictures_ignore_zoom = true;
        quirks.esc.paste_is_transparent = true;
    });
    let expected = ["paste-replaces", "bitmaps-zoom", "set-bits-are-ink"];
    assert_eq!(names(&rig.examine(), Verdict::is_problem), expected);
}

#[test]
fn every_probe_has_another_reading() {
    for test in ASSUMPTIONS
        .iter()
        .filter(|it| it.is_testable() && !it.needs_answer())
    {
        let has_switch = Quirks::default().contradict(test.assumption, Model::default_model());
        assert!(has_switch, "{}", test.name);
    }
}

#[test]
fn a_person_is_asked_what_only_an_eye_or_an_ear_can_judge() {
    type Judge = fn(&Verdict) -> bool;
    let people: [(fascia_doctor::Person, Judge); 3] = [
        (|_| Some(true), |verdict| *verdict == Verdict::Pass),
        (
            |_| Some(false),
            |verdict| matches!(verdict, Verdict::Fail { .. }),
        ),
        (|_| None, |verdict| matches!(verdict, Verdict::Skipped(_))),
    ];
    for (model, (person, is_right)) in ["unitfts028", "elabel20", "plugs102"]
        .into_iter()
        .zip(people)
    {
        let rig = Rig::new(model, |_| {});
        let ask = Some(person);
        let report = rig.examine_with(ExamOptions { ask, ..WITH_TOUCH }, |event| rig.obey(event));
        let mut asked = report
            .rows
            .iter()
            .filter(|row| row.0.needs_answer())
            .peekable();
        assert!(
            asked.peek().is_some() && asked.all(|row| is_right(&row.1)),
            "{report}"
        );
        let panel = rig.panel();
        assert_eq!((panel.faults(), panel.hardware().rotation), (&[][..], 0));
    }
}

#[test]
fn all_pass_on_every_model_at_its_own_speed_and_leave_no_trace() {
    // The larger eDIPTFTs differ from the smallest only in the length of their hard copies.
    for model in MODELS.iter().filter(|model| model.width <= 480) {
        let options = fascia_sim::Options {
            baud: Some(model.baud),
            ..Default::default()
        };
        let rig = Rig::with_options(model.name, options);
        let report = rig.examine();
        for (assumption, verdict) in &report.rows {
            let can_tell = match model.family {
                Family::Elabel => assumption.name == "identity-names-the-model",
                Family::Edip320 => {
                    ["identity-names-the-model", "zeros-between-packets"].contains(&assumption.name)
                }
                _ => true,
            };
            match assumption.is_testable() && can_tell {
                _ if assumption.needs_answer() => assert!(matches!(verdict, Verdict::Skipped(_))),
                true => assert_eq!(*verdict, Verdict::Pass, "{report}"),
                false => assert!(matches!(verdict, Verdict::NotTestable(_)), "{report}"),
            }
        }
        let mut panel = rig.panel();
        let (picture, hardware) = (panel.picture(), panel.hardware().clone());
        assert!(
            picture
                .rgb()
                .chunks(3)
                .all(|pixel| pixel == picture.pixel(0, 0)),
            "{}",
            model.name
        );
        assert_eq!(
            (hardware.flash_writes, hardware.refreshes, hardware.rotation),
            (0, 0, 0)
        );
        panel.finish();
        assert_eq!(panel.faults(), [], "{}", model.name);
    }
}

#[test]
fn what_fascia_does_not_depend_on_fails_nothing() {
    for seed in 0..6 {
        for model in ["unitfts043", "plugl128", "kit320f"] {
            let rig = Rig::new(model, |quirks| {
                *quirks = Quirks::unknowns(seed);
                let other = seed % 2 == 0;
                quirks.unitfts.rounding = [Rounding::Exact, Rounding::HalfUp][usize::from(other)];
                quirks.unitfts.float_formats_divide_integers = other;
                quirks.unitfts.calculations_wait_for_refresh = other;
                quirks.unitfts.format_integers_are_short = other;
                quirks.unitfts.free_areas_are_silent = other;
                quirks.unitfts.set_states_are_reported = other;
                quirks.unitfts.middles_round_down = other;
                quirks.unitfts.arcs_are_boxed_tightly = other;
                quirks.unitfts.groups_stack_as_listed = other;
                quirks.unitfts.deleted_animations_rewind = other;
                quirks.esc.ampersand_cannot_be_escaped = other;
                quirks.esc.release_outside_is_lost = other;
                quirks.port.timeout_from_packet_start = other;
            });
            let report = rig.examine();
            assert!(report.is_clean(), "seed {seed}: {report}");
        }
    }
}

#[test]
fn a_failure_says_what_was_seen_and_the_panels_own_error() {
    let report = Rig::new("unitfts028", |quirks| {
        quirks.unitfts.packed_pictures_are_small = true
    })
    .examine();
    let text = report.to_string();
    let parts = [
        concat!("Fascia  ", env!("CARGO_PKG_VERSION")),
        "unitfts028, \"320x240, EA uniTFT V1.4",
        "FAIL          large-compressed-pictures",
        "seen: pixel 0,239 is #000000; the panel's error is",
        "expected: #00007F",
        "effect: Large pictures are missing",
        "1 FAIL",
    ];
    for part in parts {
        assert!(text.contains(part), "no {part:?} in {text}");
    }
}
