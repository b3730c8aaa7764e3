//! Buttons, switches, areas and sliders.

use super::*;

/// Covers (0, 0) to (39, 19).
const BUTTON: &str = "#TBR1,1,'';'';0,0,7";
const DOWN: &[u8] = b"\x1BTQS\x01\0\x02\0";
const UP: &[u8] = b"\x1BTQS\x01\0\x01\0";

fn tap(panel: &mut Simulator, x: i32, y: i32) -> Vec<u8> {
    panel.tap(x, 239 - y);
    panel.read_raw()
}

#[test]
fn a_button_reports_only_its_press_until_told() {
    let mut panel = run(BUTTON);
    panel.press(39, 220);
    assert_eq!(at(&panel, 0, 0), GREEN);
    panel.release();
    assert_eq!((at(&panel, 0, 0), panel.read_raw()), (RED, DOWN.to_vec()));
    assert_eq!([tap(&mut panel, 40, 0), tap(&mut panel, 0, 20)], [[]; 2]);
    assert_eq!(send(&mut panel, "#TCR3,0,1 #TQS 1"), UP);
    assert_eq!(tap(&mut panel, 0, 0), [DOWN, UP].concat());
}

#[test]
fn labels_and_pressed_looks() {
    let plate = "#GRR1,2,0,0,7,40,20";
    let switch = "#TSR1,1,'no';'yes';0,0,7 #TCS2,1";
    same(switch, &format!("{plate} #SSP2,1,20,10,5'yes'"));
    same(
        &format!("{switch} #TCL1'x'"),
        &format!("{plate} #SSP2,1,20,10,5'x'"),
    );
    assert_eq!(
        extent(&run("#CBO1,0,0,150 #TSR1,1,'';'';99,99 #TCS2,1")),
        [69, 84, 128, 113]
    );
    assert_eq!(at(&run(&format!("{BUTTON} #TCE0,1")), 0, 0), [217, 0, 0]);
    same(&format!("#CBG0 {BUTTON} #TCE0,1"), BUTTON);
}

#[test]
fn a_switch_reports_each_flip() {
    let mut panel = run("#CBS1'9c' #TSR1,1,'';'';0,0,7");
    assert_eq!([tap(&mut panel, 5, 5), tap(&mut panel, 5, 5)], [DOWN, UP]);
    assert_eq!(
        (send(&mut panel, "#TCS2,1"), panel.hardware().clicks),
        (vec![], 2)
    );
    let mut panel = run_with(|q| q.set_states_are_reported = true, "#TSR1,1,'';'';0,0,7");
    assert_eq!(send(&mut panel, "#TCS2,1"), DOWN);
}

#[test]
fn the_manuals_radio_group() {
    let mut panel =
        run("#TSR1,1,'';'';20,140,7 #TSR2,1,'';'';20,80,7 #TSR3,1,'';'';20,20,7 #TRA 4,1,2,3");
    assert_eq!(tap(&mut panel, 25, 145), b"\x1BTQR\x01\0\x04\0");
    assert_eq!(tap(&mut panel, 25, 145), []);
    tap(&mut panel, 25, 25);
    assert_eq!(send(&mut panel, "#TQR 4"), b"\x1BTQR\x03\0\x04\0");
    assert_eq!([at(&panel, 25, 145), at(&panel, 25, 25)], [RED, GREEN]);
}

#[test]
fn what_keeps_a_touch_from_a_button() {
    type Case = (fn(&mut Quirks), &'static str, bool);
    let cases: [Case; 9] = [
        (|_| {}, "#GRR2,3,0,0,7,99", true),
        (
            |q| q.objects_block_touches = true,
            "#GRR2,3,0,0,7,99",
            false,
        ),
        (|_| {}, "#TAF2,0,0,7,99,99", false),
        (|_| {}, "#TCE0,1", false),
        (|_| {}, "#OVI0,1", false),
        (|q| q.hidden_objects_take_touches = true, "#OVI0,1", true),
        (|_| {}, "#OGA2,1 #OVI0,2", false),
        (
            |q| q.hidden_groups_show_children = true,
            "#OGA2,1 #OVI0,2",
            true,
        ),
        (|_| {}, "#TBE1,1,'';'';0,0,7", false),
    ];
    for (change, commands, is_reached) in cases {
        let mut panel = run_with(change, &format!("{BUTTON} {commands}"));
        assert_eq!(tap(&mut panel, 1, 1) == DOWN, is_reached, "{commands}");
    }
}

#[test]
fn a_free_area_follows_the_finger() {
    let gesture = |change: fn(&mut Quirks)| {
        let mut panel = run_with(change, "#TAF1,0,0,7,50,50 #TCR7,1,1");
        panel.press(5, 230);
        panel.drag(70, 200);
        let replies = panel.read_raw();
        assert_eq!(
            ask(&mut panel, "touchA()*1000000+touchX()*1000+touchY()"),
            1_070_039
        );
        panel.release();
        [replies, panel.read_raw()].concat()
    };
    assert_eq!(gesture(|_| {}), [DOWN, DOWN, UP].concat());
    assert_eq!(gesture(|q| q.drags_report_three = true)[14], 3);
    assert_eq!(gesture(|q| q.free_areas_are_silent = true), []);
}

#[test]
fn a_bar_takes_touches_once_it_is_told_to() {
    let value = |value: u8| [b"\x1BTQI\x01\0", &[value, 0][..]].concat();
    let mut panel = run("#IBR1,2,1,20,20,7,101,30");
    assert_eq!(tap(&mut panel, 50, 30), []);
    send(&mut panel, "#TID 1,1");
    assert_eq!(tap(&mut panel, 50, 30), value(30));
    send(&mut panel, "#TCR7,1,1 #ORA90,1");
    panel.press(10, 239 - 60);
    panel.drag(300, 0);
    panel.release();
    assert_eq!(
        panel.read_raw(),
        [value(40), value(100), value(100)].concat()
    );
    let mut round = run("#IBA1,2,1,100,100,5,50,10,315,225 #TID1,1");
    assert_eq!(
        [tap(&mut round, 100, 145), tap(&mut round, 90, 55)],
        [value(50), value(0)]
    );
}

#[test]
fn a_button_that_is_replaced_under_the_finger_is_not_released() {
    let mut panel = run(BUTTON);
    panel.press(5, 235);
    assert_eq!(send(&mut panel, &format!("{BUTTON} #TCR3,0,1")), DOWN);
    panel.release();
    assert_eq!(panel.read_raw(), []);
}
