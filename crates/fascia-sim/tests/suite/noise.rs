//! What goes wrong on the cable.

use fascia_sim::{Mishap, Noise};

use crate::common::*;

#[test]
fn each_mishap_does_its_harm_once() {
    let reply = data(b"x");
    let damaged = [ACK, 0x11, 1, b'x', reply[3] ^ 0x40];
    let cases: [(Mishap, &[u8], &[u8]); 6] = [
        (Mishap::LoseAck, &reply, b""),
        (Mishap::Naks(1), &[NAK], b"x"),
        (Mishap::DamageReply, &damaged, b""),
        (Mishap::LoseReply, &[ACK], b""),
        (Mishap::Silence(milliseconds(5)), &[], b"x"),
        (Mishap::RestartAfter(2), &[], b""),
    ];
    for (mishap, heard, left) in cases {
        let mut panel = drawn("edip128", "#SB1,x");
        panel.inject(mishap);
        assert_eq!(exchange(&mut panel, &control(b"S")), heard, "{mishap:?}");
        panel.advance(milliseconds(5));
        assert_eq!(
            exchange(&mut panel, &control(b"S")),
            acked(data(left)),
            "{mishap:?}"
        );
        assert_eq!(panel.faults(), []);
    }
}

#[test]
fn a_wrong_baud_rate_gets_no_answer() {
    for (host, answered) in [
        (9600, false),
        (57_600, false),
        (921_600, false),
        (114_000, true),
    ] {
        let mut panel = panel_with("edip128", |options| options.host_baud = Some(host));
        assert_eq!(
            exchange(&mut panel, &control(b"S")) == acked(data(b"")),
            answered,
            "{host}"
        );
    }
}

#[test]
fn noise_follows_its_seed_and_its_rates() {
    let answers = |noise| {
        let mut panel = panel_with("edip128", |options| options.noise = noise);
        let answers = (0..2000).map(|_| {
            panel.advance(milliseconds(3000));
            exchange(&mut panel, &data(&[0; 6]))
        });
        answers.collect::<Vec<_>>()
    };
    let failures = |noise| {
        answers(noise)
            .iter()
            .filter(|answer| **answer != [ACK])
            .count()
    };
    let cable = Noise::cable(1, 0.01, 0.05);
    assert_eq!(answers(cable), answers(cable));
    assert_ne!(answers(cable), answers(Noise { seed: 2, ..cable }));
    // Ten bytes at 1% and the ACK at 5% spoil about 14% of the exchanges: 282, give or take
    // two standard deviations of 16.
    assert!((250..=314).contains(&failures(cable)));
    let none = Noise::default();
    for noise in [
        Noise {
            nak_run: 0.02,
            ..none
        },
        Noise {
            restart: 0.01,
            ..none
        },
        Noise {
            silence: 0.1,
            ..none
        },
    ] {
        // Each spoils 8 to 10% of them, and runs of NAKs scatter by some 30 either way.
        assert!((130..=230).contains(&failures(noise)), "{noise:?}");
    }
}

#[test]
fn damage_that_passes_the_checksum_is_counted() {
    let noise = Noise {
        damaged_byte: 0.1,
        ..Noise::default()
    };
    let mut panel = panel_with("edip128", |options| options.noise = noise);
    let mut wrong = 0;
    for _ in 0..5000 {
        panel.restart();
        let before = panel.undetected_damage();
        panel.write(&data(b"\x1BSB\x08abcdefgh"));
        if !matches!(&panel.read_raw()[..], b"" | b"abcdefgh") {
            wrong += 1;
            assert!(panel.undetected_damage() > before);
        }
    }
    assert!(wrong > 0 && panel.undetected_damage() < 50);
}
