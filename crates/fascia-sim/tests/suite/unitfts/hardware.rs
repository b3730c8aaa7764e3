//! The module itself: pins, backlight, rotation and what it says about itself.

use fascia_sim::Pwm;

use super::*;
use crate::common::milliseconds;

#[test]
fn pins() {
    let mut panel = run("#HPC 0,$E9 #HPW 0,$B4 #HBC7,0 #HBW1,2");
    let levels = [0, 1, 2, 4, 7].map(|pin| panel.hardware().output(pin));
    assert_eq!(
        levels,
        [None, Some(true), Some(true), Some(true), Some(true)]
    );
    panel.set_input(3, false);
    assert_eq!(send(&mut panel, "#HBR 0,4"), b"\x1BHBR\0\x04\x01\x01\x01\0");
    assert_eq!(
        send(&mut panel, "#HPR #HPI"),
        b"\x1BHPR\0\x01\xF7\x1BHPI\x01\0"
    );
}

#[test]
fn analogue_inputs() {
    let mut panel = run("#SAP 1,1,20,20,7,\"Analog %d\";(analog(0))");
    panel.set_analog(0, 2756);
    panel.set_analog(1, 1386);
    assert_eq!(text_of(&mut panel, 1), "Analog 3420");
    assert_eq!(
        send(&mut panel, "#HAR 0,2"),
        b"\x1BHAR\0\x02\x5C\x0D\xB8\x06"
    );
}

#[test]
fn pwm_and_buzzer() {
    let mut panel = run("#HFO 10000,2,3 #HFD 1,4 #HTN'4cP2#d'");
    let (hardware, hertz, percent) = (panel.hardware(), 10_000.0, 25.0);
    assert_eq!(hardware.pwm, Some(Pwm { hertz, percent }));
    assert_eq!(
        (hardware.beeps, hardware.beep_length),
        (1, milliseconds(1000))
    );
    send(&mut panel, "#HFO0");
    assert_eq!(panel.hardware().pwm, None);
}

#[test]
fn the_backlight_fades_dims_and_wakes() {
    let mut panel = run("#XCB20");
    let after = |panel: &mut Simulator, time| {
        panel.advance(milliseconds(time));
        panel.hardware().backlight
    };
    assert_eq!(
        [0, 500, 500].map(|time| after(&mut panel, time)),
        [100, 60, 20]
    );
    send(&mut panel, "#XCB80,0,1 #XAL1,2,50,3,10 #XAS1");
    assert_eq!(
        [1999, 1, 3000].map(|time| after(&mut panel, time)),
        [80, 40, 8]
    );
    panel.tap(0, 0);
    assert_eq!(panel.hardware().backlight, 80);
    panel.restart();
    assert_eq!(after(&mut panel, 99_000), 80);
}

#[test]
fn a_quarter_turn_swaps_the_sides() {
    let mut panel = run("#XCO90 #TBR1,1,'';'';239,319,3");
    assert_eq!(
        (extent(&panel), panel.hardware().rotation),
        ([200, 300, 239, 319], 270)
    );
    panel.tap(239, 0);
    assert_eq!(panel.read_raw(), b"\x1BTQS\x01\0\x02\0");
    assert_eq!(send(&mut panel, "#XID")[..8], *b"\x1BXID\xF0\0\x40\x01");
}

#[test]
fn the_version_and_a_hard_copy() {
    let mut panel = run("#GRR1,1,10,10,7,1 #GRR2,3,10,11,7,1");
    assert_eq!(
        send(&mut panel, "#XIV"),
        b"\x1BXIVEA uniTFT V1.4 with capacitive touch\0"
    );
    let reply = send(&mut panel, "#XHS1,10,10,7,1,2");
    assert_eq!(reply[..10], *b"\x1BXHSBM\x3E\0\0\0");
    assert_eq!(reply[58..], [0, 0, 255, 0, 255, 0, 0, 0]);
}
