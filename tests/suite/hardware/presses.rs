//! Short presses on digital inputs, whatever else the line carries.

use std::time::Duration;

use fascia::testing::Harness;
use fascia::{Event, Layout, Panel, Profile, Settings};

const WITH_INPUTS: [Panel; 4] = [
    Panel::UNITFTS028,
    Panel::EDIP128,
    Panel::PLUGS102,
    Panel::KIT320F,
];

/// Each step of `count` changes many labels, or brings a picture of several packets.
const BUSY: &str = r#"Ui(state: {"count": 0}, inputs: {"key": Digital(2)}, screens: {"home": Row(children: [
    Column(children: [For(each: [1, 2, 3, 4, 5], children: [
        Text(text: "{if(count % 2 == 0, 'even', 'Odd')} {count * item}", size: 8),
    ])]),
    Qr(text: "{count} is a number that takes many modules to say, and more with these words", height: "100%"),
])})"#;

/// Lets exactly this much time pass, also in the middle of a frame.
fn run(harness: &mut Harness, millis: u64, events: &mut Vec<Event>) {
    let end = harness.elapsed() + Duration::from_millis(millis);
    while let Some(left) = end
        .checked_sub(harness.elapsed())
        .filter(|it| !it.is_zero())
    {
        events.extend(harness.wait(left));
    }
}

#[test]
fn no_press_of_60_ms_is_missed_even_while_the_line_is_full() {
    const PRESSES: u64 = 20;
    for panel in WITH_INPUTS {
        // Under `safe`, a panel with packets reports no change by itself.
        for (is_safe, is_busy) in [(false, false), (false, true), (true, true)] {
            let settings = Settings::from(panel).baud(panel.baud());
            let settings = match is_safe {
                true => settings.profile(Profile::safe()),
                false => settings,
            };
            let mut harness = Harness::new(Layout::parse(BUSY).unwrap(), settings).unwrap();
            harness.take_events();
            let mut events = Vec::new();
            for press in 0..PRESSES {
                if is_busy {
                    harness.set("count", press + 1).unwrap();
                }
                run(&mut harness, 60 + press * 7 % 53, &mut events);
                harness.simulator().set_input(2, false);
                run(&mut harness, 60, &mut events);
                harness.simulator().set_input(2, true);
            }
            harness.advance(Duration::from_secs(1)).unwrap();
            events.extend(harness.take_events());
            let levels = events.iter().filter_map(|event| match event {
                Event::Changed { value, .. } => Some(value.is_truthy()),
                _ => None,
            });
            let expected = [false, true].repeat(PRESSES as usize);
            assert_eq!(
                Vec::from_iter(levels),
                expected,
                "{panel} {is_safe} {is_busy}"
            );
            harness.verify().unwrap();
        }
    }
}

#[test]
fn the_edges_of_an_encoder_arrive_in_order() {
    for panel in WITH_INPUTS {
        // A uniTFTs reports no edges, so it sees only those that outlast its samples.
        let pause = if panel == Panel::UNITFTS028 { 30 } else { 1 };
        let settings = Settings::from(panel).baud(panel.baud());
        let layout = r#"Ui(keys: {"Encoder": Encoder(1, 2, 1)}, screens: {"home": Stack(children: [
            OnKey(key: Right, actions: Emit("right")), OnKey(key: Left, actions: Emit("left"))])})"#;
        let mut harness = Harness::new(Layout::parse(layout).unwrap(), settings).unwrap();
        assert_eq!(harness.take_events(), []);
        let mut events = Vec::new();
        let edges = [(1, false), (2, false), (1, true), (2, true)].repeat(5);
        for &(pin, high) in &edges {
            harness.simulator().set_input(pin, high);
            harness.simulator().set_input(3, high);
            run(&mut harness, pause, &mut events);
        }
        run(&mut harness, 1000, &mut events);
        let turns = Vec::from_iter(events.iter().filter_map(Event::emitted));
        assert_eq!(turns, ["right"; 20], "{panel}");
    }
}

#[test]
fn samples_are_no_replies_but_a_raw_question_still_gets_one() {
    let layout = super::layout(r#"inputs: {"door": Digital(2)},"#, "");
    for (panel, question) in [
        (Panel::UNITFTS028, &b"#HPR0,1"[..]),
        (Panel::EDIP128, b"\x1bYR\0"),
    ] {
        let mut harness = Harness::new(layout.clone(), panel).unwrap();
        harness
            .send_raw(question, fascia::hardware::Redraw::Nothing)
            .unwrap();
        harness.advance(Duration::from_secs(1)).unwrap();
        let events = harness.take_events();
        let replies = events.iter().filter(|it| matches!(it, Event::Reply { .. }));
        assert_eq!(replies.count(), 1, "{panel}");
    }
}
