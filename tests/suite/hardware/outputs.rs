//! Rotation, light, buzzer, outputs and power.

use std::time::Duration;

use fascia::hardware::Function;
use fascia::testing::Harness;
use fascia::{App, Panel, Settings};

use super::{SECOND, check, first_pin, layout};

const LIT: &[&str] = &["unitfts", "edip", "plug", "kit"];

#[test]
fn rotation() {
    let models = ["unitfts", "edip1", "ediptft43", "plug", "elabel"];
    check(
        Function::Rotation,
        &models,
        |app| app.set_rotation(90),
        |harness| {
            let panel = harness.panel();
            let turns: &[u32] = if panel.has_touch() {
                &[90, 180, 270, 0]
            } else {
                &[90, 0]
            };
            for &degrees in turns {
                harness.set_rotation(degrees).unwrap();
                let (width, height) = panel.size();
                let size = if degrees % 180 == 0 {
                    (width, height)
                } else {
                    (height, width)
                };
                let picture = harness.picture();
                assert_eq!((picture.width(), picture.height()), size);
                assert_eq!(u32::from(harness.hardware().rotation), degrees);
                let button = harness.bounds("go").unwrap();
                assert_eq!(
                    (button.width as u32, (button.y + button.height) as u32),
                    size
                );
                let settings = Settings::from(panel).rotation(degrees);
                let mut fresh = Harness::new(harness.layout().clone(), settings).unwrap();
                assert_eq!(picture.difference(&fresh.picture()), None);
                if panel.has_touch() {
                    harness.tap("go").unwrap();
                    let events = harness.take_events();
                    assert_eq!(events.iter().filter_map(|event| event.emitted()).count(), 1);
                }
            }
        },
    );
    assert!(App::new(layout("", ""), Settings::from(Panel::KIT320F).rotation(90)).is_err());
}

#[test]
fn backlight() {
    check(
        Function::Backlight,
        LIT,
        |app| app.set_backlight(50),
        |harness| {
            assert_eq!(harness.backlight(), 50);
            for percent in [0, 100] {
                harness.set_backlight(percent).unwrap();
                assert_eq!(harness.backlight(), percent);
            }
        },
    );
}

#[test]
fn settings_that_outrun_the_wire_are_folded() {
    let settings = Settings::from(Panel::UNITFTS028).baud(9600);
    let mut harness = Harness::new(layout("", ""), settings).unwrap();
    harness.take_traffic();
    for hertz in 2..=10_000 {
        harness.set_pwm(hertz, 50.0).unwrap();
        harness.step();
    }
    assert!(harness.take_traffic().commands().len() <= 2);
    assert_eq!(harness.hardware().pwm.unwrap().hertz, 10_000.0);
}

#[test]
fn dimming_waits_for_a_touch_and_not_for_the_wire() {
    let dim = |app: &mut App| app.set_auto_dim(2, 20);
    check(Function::AutoDim, &["unitfts", "plug"], dim, |harness| {
        assert_eq!(harness.backlight(), 100);
        for count in 1..=6 {
            harness.set("count", count).unwrap();
            harness.advance(SECOND).unwrap();
        }
        assert_eq!(harness.backlight(), 20);
        harness.tap("go").unwrap();
        assert_eq!(harness.backlight(), 100);
        harness.set_auto_dim(0, 0).unwrap();
        harness.advance(3 * SECOND).unwrap();
        assert_eq!(harness.backlight(), 100);
    });
}

#[test]
fn contrast() {
    check(
        Function::Contrast,
        &["edip1", "kit"],
        |app| app.set_contrast(75),
        |harness| {
            assert_eq!(harness.hardware().contrast, 30);
            harness.set_contrast(100).unwrap();
            assert_eq!(harness.hardware().contrast, 40);
        },
    );
}

#[test]
fn buzzer() {
    check(
        Function::Buzzer,
        &[""],
        |app| app.beep(SECOND),
        |harness| {
            assert_eq!(harness.beeps(), 1);
            for milliseconds in [1, 100, 700, 2500, 25_000] {
                let length = Duration::from_millis(milliseconds);
                harness.beep(length).unwrap();
                let sounded = harness.hardware().beep_length;
                // A uniTFTs's shortest note is a ninth of a second. The ESC panels count in
                // tenths, and some sound for two at least.
                let is_shortest = length < sounded && sounded == SECOND / 5;
                assert!(
                    !sounded.is_zero() && (sounded.abs_diff(length) < SECOND / 9 || is_shortest),
                    "{sounded:?}"
                );
            }
            assert_eq!(harness.beeps(), 6);
        },
    );
}

#[test]
fn digital_outputs() {
    check(
        Function::DigitalOutput,
        &["unitfts", "edip1", "edip240", "ediptft", "plug", "kit"],
        |app| app.set_output(1, true),
        |harness| {
            assert_eq!(harness.output(1), Some(true));
            let first = first_pin(harness.panel());
            let count = if harness.panel() == Panel::EDIP240 {
                7
            } else {
                8
            };
            for pattern in [0b1010_0110, 0b0101_1001].map(|all| all % (1 << count)) {
                for bit in 0..count {
                    harness
                        .set_output(first + bit, pattern >> bit & 1 == 1)
                        .unwrap();
                    harness.settle().unwrap();
                }
                assert_eq!(harness.hardware().outputs >> first, pattern);
            }
        },
    );
}

#[test]
fn an_output_takes_only_the_pins_that_it_must() {
    for (panel, pins) in [
        (Panel::UNITFTS028, 0b1000),
        (Panel::PLUGS102, 0b1000),
        (Panel::EDIP128, 0b1110),
    ] {
        let mut harness = Harness::new(layout("", "Output(3, true)"), panel).unwrap();
        harness.tap("go").unwrap();
        assert_eq!(harness.hardware().output_pins, pins, "{panel}");
    }
}

#[test]
fn pwm() {
    check(
        Function::Pwm,
        &["unitfts", "plug"],
        |app| app.set_pwm(24_000, 25.0),
        |harness| {
            let pwm = harness.hardware().pwm.unwrap();
            assert_eq!((pwm.hertz, pwm.percent), (24_000.0, 25.0));
            harness.set_pwm(50, 7.5).unwrap();
            assert_eq!(harness.hardware().pwm.unwrap().percent, 7.5);
            harness.set_pwm(0, 50.0).unwrap();
            assert!(harness.hardware().pwm.is_none_or(|pwm| pwm.percent == 0.0));
        },
    );
}

#[test]
fn a_sleeping_label_wakes_only_for_a_change() {
    check(Function::Sleep, &["elabel"], App::sleep, |harness| {
        assert!(harness.hardware().asleep);
        harness.advance(60 * SECOND).unwrap();
        let before = harness.hardware();
        assert!(before.asleep);
        harness.set("count", 5).unwrap();
        let after = harness.hardware();
        assert_eq!(
            (after.asleep, after.refreshes),
            (true, before.refreshes + 1)
        );
        harness.beep(SECOND).unwrap();
        assert_eq!((harness.beeps(), harness.hardware().asleep), (1, true));
        harness.wake().unwrap();
        assert!(!harness.hardware().asleep);
        harness.set("count", 6).unwrap();
        assert!(!harness.hardware().asleep);
    });
}

#[test]
fn screen_saver() {
    check(
        Function::ScreenSaver,
        &["plug"],
        |app| app.set_screen_saver(2),
        |harness| {
            // Turning off the one that is not in force leaves the other alone.
            harness.set_auto_dim(0, 0).unwrap();
            assert!(!harness.hardware().screen_saver);
            harness.advance(3 * SECOND).unwrap();
            assert!(harness.hardware().screen_saver);
            harness.tap("label").unwrap();
            assert!(!harness.hardware().screen_saver);
            harness.set_screen_saver(0).unwrap();
            harness.advance(3 * SECOND).unwrap();
            assert!(!harness.hardware().screen_saver);
        },
    );
}

#[test]
fn where_the_length_of_a_note_is_in_doubt_the_host_ends_the_beep() {
    let settings = fascia::Settings::new().profile(fascia::Profile::safe());
    let mut harness = Harness::new(layout("", ""), settings).unwrap();
    harness.simulator().take_commands();
    harness.beep(SECOND / 2).unwrap();
    let mut commands_within = |time| {
        harness.advance(time).unwrap();
        Vec::from_iter(
            harness
                .simulator()
                .take_commands()
                .into_iter()
                .map(|it| it.text),
        )
    };
    assert_eq!(commands_within(SECOND * 49 / 100).len(), 1);
    assert_eq!(commands_within(SECOND / 50), ["#HTS"]);
    assert_eq!(harness.hardware().beep_length, SECOND);
}

#[test]
fn where_a_power_down_may_cost_its_memory_a_label_is_drawn_whole_after_one() {
    let doubting = r#"Profile(panel: "elabel20", doubted: ["power-down-waits"])"#;
    let settings = fascia::Settings::from(Panel::ELABEL20);
    let settings = settings.profile(fascia::Profile::parse(doubting).unwrap());
    let mut harness = Harness::new(layout("", ""), settings).unwrap();
    harness.sleep().unwrap();
    for count in 1..3 {
        harness.advance(10 * SECOND).unwrap();
        assert!(harness.hardware().asleep);
        harness.simulator().wake();
        harness.simulator().write_raw(b"\x1bRF\0\0\x50\x40\x02");
        harness.set("count", count).unwrap();
        harness.verify().unwrap();
    }
}
