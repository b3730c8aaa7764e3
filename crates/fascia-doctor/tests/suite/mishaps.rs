//! Panels and people that do not answer.

use std::io;
use std::time::Duration;

use fascia_doctor::{ExamEvent, ExamOptions, Report, Verdict, examine};
use fascia_driver::{Bus, Transport};
use fascia_sim::Mishap;
use fascia_wire::Protocol;

use crate::rig::{Rig, WITH_TOUCH, names};

/// A cable that turns one word of each command into another of the same length.
struct Censor(Box<dyn Transport>, Option<Protocol>, [&'static [u8]; 2]);

impl Transport for Censor {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let Self(inner, protocol, [word, other]) = self;
        let mut changed = bytes.to_vec();
        while let Some(at) = changed.windows(word.len()).position(|part| part == *word) {
            changed[at..][..word.len()].copy_from_slice(other);
        }
        if let Some(protocol) = protocol.filter(|_| changed != bytes) {
            let tail = protocol.overhead() / 2;
            changed = protocol.data(&changed[tail + 1..bytes.len() - tail]);
        }
        inner.write(&changed)
    }
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
    fn advance(&mut self, now: Duration) {
        self.0.advance(now);
    }
    fn sleep(&mut self, _: Duration) {}
}

fn unanswered(report: &Report) -> Vec<&'static str> {
    names(report, |verdict| matches!(verdict, Verdict::Unanswered(_)))
}

/// A panel that does not know `words[0]` leaves `open` unanswered, passes `passed`, and fails nothing.
#[track_caller]
fn check(
    model: &str,
    protocol: Option<Protocol>,
    words: [&'static [u8]; 2],
    open: &str,
    passed: &str,
) {
    let rig = Rig::new(model, |_| {});
    let cable = Box::new(Censor(rig.transport(), protocol, words));
    let report = examine(cable, rig.model, WITH_TOUCH, &mut |event| rig.obey(event)).unwrap();
    assert!(
        unanswered(&report).contains(&open) && !report.is_clean(),
        "{report}"
    );
    assert!(
        names(&report, |verdict| *verdict == Verdict::Pass).contains(&passed),
        "{report}"
    );
    assert!(
        names(&report, |verdict| matches!(verdict, Verdict::Fail { .. })).is_empty(),
        "{report}"
    );
}

#[test]
fn a_question_without_an_answer_is_neither_a_pass_nor_the_end() {
    let short = Some(Protocol::Short);
    check(
        "unitfts028",
        short,
        [b"tftRGB", b"tftXYZ"],
        "anchors",
        "decimals-are-trimmed",
    );
    check(
        "unitfts028",
        short,
        [b"#VSO", b"#VSQ"],
        "decimals-are-trimmed",
        "anchors",
    );
    check(
        "unitfts028",
        short,
        [b"#VRG", b"#VRQ"],
        "glyph-widths",
        "decimals-are-trimmed",
    );
    check(
        "edip128",
        Some(Protocol::Small),
        [b"\x1BUH", b"\x1BCS"],
        "paste-replaces",
        "touches-turn",
    );
    check(
        "kit320f",
        None,
        [b"\x1BUH", b"\x1BCB"],
        "glyph-widths",
        "identity-names-the-model",
    );
}

#[test]
fn a_panel_that_goes_away_keeps_the_rows_so_far() {
    let rig = Rig::new("unitfts028", |_| {});
    let report = rig.examine_with(ExamOptions::default(), |event| {
        if event == ExamEvent::Testing("frames-lie-inside") {
            rig.panel()
                .inject(Mishap::Silence(Duration::from_secs(3600)));
        }
    });
    let passed = names(&report, |verdict| *verdict == Verdict::Pass);
    assert_eq!(
        passed,
        ["glyph-widths", "font-characters", "font-sizes", "anchors"],
        "{report}"
    );
    assert!(unanswered(&report).contains(&"zeros-between-packets"));
}

#[test]
fn a_restart_costs_one_row() {
    let rig = Rig::new("unitfts028", |_| {});
    let report = rig.examine_with(ExamOptions::default(), |event| {
        if event == ExamEvent::Testing("ping-pong-time") {
            rig.panel().restart();
        }
    });
    assert_eq!(
        names(&report, Verdict::is_problem),
        ["ping-pong-time"],
        "{report}"
    );
    assert_eq!(unanswered(&report), ["ping-pong-time"]);
}

#[test]
fn without_a_finger_its_rows_are_skipped_after_one_wait_at_most() {
    for model in ["unitfts028", "edip128"] {
        for (options, expected) in [(ExamOptions::default(), 0), (WITH_TOUCH, 1)] {
            let mut requests = 0;
            let count = |event| requests += usize::from(matches!(event, ExamEvent::Touch(..)));
            let report = Rig::new(model, |_| {}).examine_with(options, count);
            assert!(requests == expected && report.is_clean(), "{report}");
            for (assumption, verdict) in &report.rows {
                assert_eq!(
                    assumption.needs_finger() || assumption.needs_answer(),
                    matches!(verdict, Verdict::Skipped(_))
                );
            }
        }
    }
}

#[test]
fn a_panel_on_a_bus_is_reached_by_its_address() {
    for model in ["unitfts028", "plugl128"] {
        let options = fascia_sim::Options {
            address: Some(3),
            baud: Some(115_200),
            ..Default::default()
        };
        let rig = Rig::with_options(model, options);
        let place = Box::new(Bus::new(rig.transport()).panel(3).unwrap());
        let report = examine(place, rig.model, ExamOptions::default(), &mut |_| {}).unwrap();
        assert!(report.is_clean(), "{report}");
    }
}
