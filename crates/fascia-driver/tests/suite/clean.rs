//! A line on which nothing goes wrong.

use fascia_display::Changes;
use fascia_driver::{Delivery, DriverEvent, Error};
use fascia_panel::MODELS;
use fascia_sim::{Options, Simulator};
use fascia_wire::{Protocol, Reply};

use crate::rig::{FRAMED, LINKS, Rig, command, millis, timed};
use crate::screen;

#[test]
fn every_model_is_drawn_patched_and_touched_at_any_speed() {
    // The largest eDIPTFTs would only take longer.
    for model in MODELS.iter().filter(|model| model.width <= 480) {
        for baud in [None, Some(1200), Some(model.baud), Some(921_600)] {
            let options = Options {
                baud,
                ..Options::default()
            };
            let mut rig = Rig::with(model, Simulator::with_options(model, options));
            for value in 0..3 {
                rig.host.show(value);
                rig.settle();
                if model.has_touch() {
                    rig.tap(value.into());
                }
            }
            rig.check_faultless();
            assert_eq!(rig.host.statuses(), [None], "{} at {baud:?}", model.name);
        }
    }
}

#[test]
fn a_frame_is_one_packet_of_the_back_ends_bytes_and_nothing_else() {
    for (name, protocol) in [
        ("unitfts028", Protocol::Short),
        ("edip128", Protocol::Small),
    ] {
        let mut rig = Rig::running(name);
        let mut backend = fascia_backend::new(screen::options(rig.host.model));
        backend.update(&rig.host.list, &Changes::everything());
        rig.host.show(1);
        let commands = backend.update(&rig.host.list, &rig.host.list.clone().take_changes());
        let bytes: Vec<u8> = commands
            .into_iter()
            .flat_map(|command| command.bytes)
            .collect();
        rig.run(millis(60_000));
        assert_eq!(rig.host.packets(), [protocol.data(&bytes)]);
    }
}

#[test]
fn an_idle_panel_gets_no_data_and_its_driver_sleeps() {
    for name in LINKS {
        let mut rig = Rig::running(name);
        let steps = rig.steps;
        rig.run(millis(30_000));
        assert_eq!(rig.host.events, [], "{name}");
        assert!(
            rig.steps - steps < 30 * 100,
            "{name}: {} steps",
            rig.steps - steps
        );
    }
}

#[test]
fn an_idle_panel_is_polled_half_as_often_and_its_first_tap_stays_prompt() {
    let bytes_a_second = |rig: &mut Rig, seconds: u64| {
        let before: u64 = rig.panel().line_bytes().iter().sum();
        rig.run(millis(1000 * seconds));
        (rig.panel().line_bytes().iter().sum::<u64>() - before) / seconds
    };
    for (name, most) in LINKS.into_iter().zip([354, 222, 222, 15, 50]) {
        let mut rig = Rig::running(name);
        rig.run(millis(4000));
        let idle = bytes_a_second(&mut rig, 20);
        println!("{name}: {idle} bytes a second when idle");
        assert!(idle <= most, "{name}: {idle}");
        for moment in (0..60).step_by(7).filter(|_| name != "elabel20") {
            rig.run(millis(4000 + moment));
            rig.tap(1);
            let has_arrived = |rig: &Rig| rig.host.touches() == rig.taps;
            assert!(rig.run_until(millis(60), has_arrived), "{name}");
        }
        if name != "elabel20" {
            println!("{name}: {} after a touch", bytes_a_second(&mut rig, 2));
        }
    }
}

#[test]
fn changes_that_outrun_the_wire_are_folded_and_taps_stay_prompt() {
    for name in ["unitfts028", "edip128", "kit320f"] {
        let model = screen::model(name);
        let options = Options {
            baud: Some(9600),
            ..Options::default()
        };
        let mut rig = Rig::with(model, Simulator::with_options(model, options));
        rig.settle();
        rig.host.events.clear();
        for value in 0..3000 {
            rig.host.show(value);
            match value % 600 {
                0 => rig.tap(1),
                599 => assert_eq!(rig.host.touches(), rig.taps, "{name}"),
                _ => {}
            }
            rig.run(millis(1));
            assert!(rig.panel().bytes_in_flight() < 600, "{name}");
        }
        // Nothing has queued up: the newest value is on the screen one or two frames later.
        assert!(rig.settle() < millis(1000), "{name}");
        assert!(rig.host.packets().len() < 150, "{name}");
        rig.check_faultless();
    }
}

#[test]
fn a_long_transfer_reports_progress_and_does_not_hold_up_a_tap() {
    let mut rig = Rig::running("unitfts028");
    screen::add_picture(&mut rig.host.list, 120);
    rig.run(millis(300));
    rig.tap(0);
    rig.run(millis(250));
    assert_eq!(rig.host.touches(), rig.taps);
    assert!(
        rig.host.packets().is_empty(),
        "the picture is still on its way"
    );
    rig.check_faultless();
    let progress = rig.host.events.iter().filter_map(|event| match *event {
        DriverEvent::Progress { done, total } => Some((done, total)),
        _ => None,
    });
    let progress: Vec<_> = progress.collect();
    assert!(progress.is_sorted() && progress.len() > 5);
    assert!(progress.last().is_some_and(|(done, total)| done == total));
}

#[test]
fn a_burst_of_taps_spans_replies_and_arrives_whole() {
    for name in FRAMED {
        let mut rig = Rig::running(name);
        (0..100).for_each(|index| rig.tap(index % screen::KEYS));
        rig.check_faultless();
    }
}

#[test]
fn a_full_buffer_is_waited_for_and_is_no_noise() {
    let mut rig = Rig::running("edip128");
    let pause = command(b"\x1bX\x0a");
    let filler = command(b"\x1bYH\x64").into_iter().cycle().take(200);
    let commands = pause.into_iter().chain(filler).collect();
    rig.host.driver.send(commands, Delivery::ONCE).unwrap();
    rig.run(millis(30_000));
    let payload: usize = rig
        .host
        .packets()
        .iter()
        .map(|packet| packet.len() - 3)
        .sum();
    assert_eq!(payload, 3 + 200 * 4, "no token and no healing");
    rig.check_faultless();
}

#[test]
fn a_label_folds_the_changes_made_while_it_refreshes() {
    let mut rig = Rig::running("elabel20");
    let before = rig.panel().hardware().refreshes;
    for value in 1..=50 {
        rig.host.show(value);
        rig.run(millis(100));
    }
    rig.check_faultless();
    // One at the start of each 2 s, and one for the last value.
    assert_eq!(rig.panel().hardware().refreshes - before, 4);
}

#[test]
fn a_label_that_is_deaf_while_it_refreshes_stays_connected() {
    let model = screen::model("elabel20");
    let mut options = timed(model);
    options.quirks.port.deaf_while_refreshing = true;
    let mut rig = Rig::with(model, Simulator::with_options(model, options));
    for value in 0..5 {
        rig.host.show(value);
        rig.run(millis(3000));
    }
    rig.run(millis(30_000));
    rig.check_faultless();
    assert_eq!(rig.host.statuses(), [None]);
    assert_eq!(rig.panel().hardware().refreshes, 5);
}

#[test]
fn a_label_sleeps_until_there_is_something_to_show() {
    let mut rig = Rig::running("elabel20");
    rig.host
        .driver
        .send(command(b"\x1bPD\x01"), Delivery::REPEATABLE)
        .unwrap();
    rig.settle();
    rig.run(millis(60_000));
    assert!(rig.panel().hardware().asleep);
    rig.host.show(1);
    rig.check_faultless();
    assert!(!rig.panel().hardware().asleep);
    assert_eq!(rig.host.statuses(), []);
}

#[test]
fn an_order_follows_the_changes_made_before_it() {
    let mut rig = Rig::running("edip128");
    let order = command(b"\x1bYH\x64");
    rig.host.show(1);
    rig.host.driver.send(order.clone(), Delivery::ONCE).unwrap();
    rig.check_faultless();
    let [DriverEvent::Sent { .. }, DriverEvent::Sent { commands, .. }] = &rig.host.events[..]
    else {
        panic!("{:?}", rig.host.events);
    };
    assert_eq!(*commands, order);
}

#[test]
fn a_question_gets_its_reply() {
    for name in ["edip128", "elabel20", "kit320f"] {
        let mut rig = Rig::running(name);
        rig.host
            .driver
            .send(command(b"\x1bSV"), Delivery::REPEATABLE)
            .unwrap();
        rig.check_faultless();
        let is_version = |event: &_| matches!(event, DriverEvent::Reply(Reply::Version(_)));
        assert!(rig.host.events.iter().any(is_version), "{name}");
    }
}

#[test]
fn orders_for_an_absent_panel_are_folded_or_refused() {
    let model = screen::model("edip128");
    let mut rig = Rig::with(model, Simulator::new(model));
    let mut send = |delivery| rig.host.driver.send(command(b"\x1bYH\x64"), delivery);
    assert!((0..10_000).all(|_| send(Delivery::REPEATABLE).is_ok()));
    let refusal = (0..10_000).find_map(|_| send(Delivery::ONCE).err());
    assert_eq!(refusal, Some(Error::Backlog));
}

#[test]
fn new_options_redraw_the_panel() {
    let mut rig = Rig::running("unitfts028");
    let mut options = screen::options(rig.host.model);
    options.quarter_turns = 1;
    rig.host.list = fascia_display::DisplayList::new(240, 320);
    rig.host.show(3);
    rig.host.driver.reconfigure(options);
    rig.settle();
    rig.tap(2);
    rig.settle();
    assert_eq!(rig.panel().picture().width(), 240);
    assert_eq!(rig.host.touches(), rig.taps);
}
