//! Probes that tell two readings of the manual apart, as a host would on a real panel.

use super::*;

const BOXES: &str = "#GRR1,1,10,10,7,20 #GRR2,2,10,10,7,20 #GRR3,3,10,10,7,20";

#[track_caller]
fn check(change: fn(&mut Quirks), commands: &str, question: &str, expected: [i32; 2]) {
    let answer = |change| {
        let mut panel = run_with(change, &format!("{BOXES} {commands}"));
        panel.tap(15, 225);
        panel.read_raw();
        ask(&mut panel, question)
    };
    assert_eq!(
        [answer((|_| {}) as fn(&mut Quirks)), answer(change)],
        expected
    );
}

#[test]
fn drawing() {
    check(
        |q| q.frames_straddle_edges = true,
        "#GRR4,3,50,50,7,20,20,0,4",
        "tftRGB(48,60)",
        [0, 255],
    );
    check(
        |q| q.objects_turn_clockwise = true,
        "#GRR4,3,50,50,7,20,4,0,0,90",
        "tftRGB(49,60)",
        [255, 0],
    );
    check(
        |q| q.arcs_count_clockwise = true,
        "#GEP4,3,99,99,0,20,20,0,90",
        "tftRGB(104,104)",
        [255, 0],
    );
    let ramp = "#CCR1,50,0,100,51,255,100 #CFL3,1";
    check(
        |q| q.gradients_are_reversed = true,
        ramp,
        "tftRGB(28,15)",
        [255, 0],
    );
}

#[test]
fn objects() {
    check(|q| q.layers_keep_gaps = true, "#ODI2", "objL(3)", [2, 3]);
    check(
        |q| q.groups_take_a_childs_layer = true,
        "#OGA9,1",
        "objL(9)",
        [3, 1],
    );
    check(
        |q| q.groups_ignore_opacity = true,
        "#OGA9,1-3 #OOA0,9",
        "tftRGB(15,15)",
        [0, 255],
    );
    check(
        |q| q.children_ignore_shifts = true,
        "#OGA9,1 #OPR5,0,1",
        "objX(1,7)",
        [15, 10],
    );
    check(
        |q| q.ranges_stop_at_gaps = true,
        "#ODI2 #OVI0,1-3",
        "objV(1)*10+objV(3)",
        [0, 1],
    );
    check(
        |q| q.appearing_runs_forward = true,
        "#AOA1,501,0 #AOT1,1,0",
        "objO(1)",
        [100, 0],
    );
}

#[test]
fn bars_and_touches() {
    let bar = "#IBR4,1,2,10,10,7,101,9";
    let twice = format!("{bar} #IVA4,(3) #IVA4,(4)");
    check(
        |q| q.bars_keep_first_calculation = true,
        &twice,
        "objIV(4)",
        [4, 3],
    );
    let disabled = format!("{bar} #TID1,4 #TCE0,4");
    check(
        |q| q.only_buttons_can_be_disabled = true,
        &disabled,
        "objIV(4)",
        [0, 5],
    );
    check(|q| q.touch_count_sticks = true, "", "touchA()", [0, 1]);
}

#[test]
fn what_a_command_may_leave_undone() {
    check(
        |q| q.bare_background_takes_all = true,
        "#OBG9",
        "objE(3)",
        [1, 0],
    );
    check(
        |q| q.bare_background_takes_all = true,
        "#ODP1,3 #OBG9",
        "objE(3)",
        [1, 1],
    );
    check(
        |q| q.objects_keep_first_style = true,
        "#OCS1,3",
        "objC(3)",
        [1, 3],
    );
    check(
        |q| q.object_memory = Some(9000),
        "",
        "memRT()/1000",
        [16_777, 9],
    );
}
