//! Animations on the clock.

use super::*;
use crate::common::milliseconds;

const BOX: &str = "#GRR1,1,0,0,7,9";

/// The answers to a question after each quarter of a second.
fn film(change: fn(&mut Quirks), commands: &str, question: &str) -> [i32; 6] {
    let mut panel = run_with(change, &format!("{BOX} {commands}"));
    [0; 6].map(|_| {
        panel.advance(milliseconds(250));
        ask(&mut panel, question)
    })
}

#[test]
fn each_type_of_animation() {
    for (commands, expected) in [
        ("#AOT1,1", [75, 50, 25, 0, 0, 0]),
        ("#AOT1,4", [25, 50, 75, 100, 100, 100]),
        ("#AOT1,4,125,50,25", [0, 0, 50, 100, 100, 100]),
        ("#AOT1,5", [25, 50, 75, 0, 25, 50]),
        ("#AOT1,6", [25, 50, 75, 100, 75, 50]),
        ("#AOT1,5 #AOS1,2", [25, 50, 75, 100, 100, 100]),
        ("#AOT1,6 #AOS1,2,1", [100; 6]),
        ("#ADC1 #AOT1,4", [0; 6]),
        ("#ADC1 #AOT1,4,50 #ADC0", [50, 100, 100, 100, 100, 100]),
    ] {
        let commands = format!("#AOA1,101,100,0 {commands}");
        assert_eq!(film(|_| {}, &commands, "objX(1)"), expected, "{commands}");
    }
    assert_eq!(
        film(|_| {}, "#AOA1,501,0 #AOT1,2", "objE(1)"),
        [1, 1, 1, 0, 0, 0]
    );
    assert_eq!(
        film(|_| {}, "#AOA1,501,0 #AOT1,3", "objV(1)"),
        [1, 1, 1, 0, 0, 0]
    );
    let round_trip = film(
        |q| q.ping_pong_time_is_round_trip = true,
        "#AOR1,101,100,0 #AOT1,6",
        "objX(1)",
    );
    assert_eq!(round_trip, [50, 100, 50, 0, 50, 100]);
}

#[test]
fn a_curve_sets_the_pace() {
    // The values of CSS's ease-in-out.
    let commands = "#ACD4,42,0,58,100 #AOA1,104,1000,0 #AOT1,4";
    assert_eq!(
        film(|_| {}, commands, "objX(1)")[..4],
        [129, 500, 871, 1000]
    );
}

#[test]
fn several_actions_end_in_a_fresh_picture_and_a_still_clock() {
    let mut panel = run(&format!(
        "{BOX} #AOA1,101,30,40,201,200,200,501,50,601,-200,200,0 #AOT1,4"
    ));
    let (revision, next) = (panel.revision(), panel.next_event());
    panel.advance(milliseconds(1000));
    looks(&panel, "#GRR1,2,30,40,7,18 #OOA50,1");
    assert_eq!((next, panel.next_event()), (Some(milliseconds(30)), None));
    assert_ne!(panel.revision(), revision);
}

#[test]
fn a_deleted_animation_stays_or_rewinds() {
    for (rewinds, expected) in [(false, 50), (true, 0)] {
        let commands = format!("{BOX} #AOA1,101,100,0 #AOT1,4");
        let mut panel = run_with(|q| q.deleted_animations_rewind = rewinds, &commands);
        panel.advance(milliseconds(500));
        send(&mut panel, "#AOD1");
        panel.advance(milliseconds(250));
        assert_eq!(ask(&mut panel, "objX(1)"), expected);
    }
}

#[test]
fn a_bar_glides_at_a_speed_or_in_a_time() {
    let bar = "#IBR1,2,1,0,0,7,100,9";
    let shown = |value: &str| film(|_| {}, &format!("{bar} #IVS1,{value}"), "objID(1)");
    assert_eq!(shown("40,100")[..3], [25, 40, 40]);
    assert_eq!(shown("40,-100"), [10, 20, 30, 40, 40, 40]);
}
