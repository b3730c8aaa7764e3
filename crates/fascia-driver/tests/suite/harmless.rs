//! Looking at a panel changes nothing on it, and one that takes no packets is not drawn on.

use std::sync::{Arc, Mutex};

use fascia_driver::{Error, Session, SimTransport, detect};
use fascia_panel::{Family, MODELS, Model};
use fascia_sim::{Options, Simulator};
use fascia_wire::{Protocol, Request};

use crate::rig::{Rig, command, millis, timed};
use crate::screen::model;

const WITH_PACKETS: [&str; 4] = ["unitfts028", "edip128", "plugs102", "elabel20"];

/// What the panel's owner has set: the protocol's figures, or a KIT's scale.
fn settings(panel: &mut Simulator) -> Vec<u8> {
    panel.set_host_baud(None);
    panel.advance(millis(3000));
    panel.read();
    panel.write(&match panel.model().family {
        Family::Kit => b"\x1bVS\x02".to_vec(),
        Family::UniTfts => Protocol::Short.request(Request::Settings),
        _ => Protocol::Small.request(Request::Settings),
    });
    panel.advance(millis(100));
    let answer = panel.read();
    assert!(answer.len() > 4);
    answer
}

/// A panel with text in its terminal, and settings that are not the factory's.
fn in_use(model: &'static Model, options: Options) -> Simulator {
    let mut panel = Simulator::with_options(model, options);
    if model.family == Family::Kit {
        panel.write_raw(b"\x1bVE\x020=15;200=90\0");
    } else if !panel.options().protocol_off {
        panel.write(&Protocol::Small.request(Request::Configure {
            packet_size: 50,
            timeout: millis(700),
        }));
    }
    panel.write_raw(match model.family {
        Family::UniTfts => b"",
        _ => b"\x1bTC\0Boiler 3 pressure OK\r",
    });
    panel.advance(millis(3000));
    panel.read();
    panel
}

#[test]
fn detection_and_sessions_leave_the_picture_and_the_settings_alone() {
    for model in &MODELS {
        let mut panel = in_use(model, timed(model));
        let before = (settings(&mut panel), panel.picture());
        let panel = Arc::new(Mutex::new(panel));
        let cable = || Box::new(SimTransport::new(panel.clone()));
        let check = |what| {
            let mut panel = panel.lock().unwrap();
            assert_eq!(settings(&mut panel), before.0, "{what} {}", model.name);
            // A uniTFTs' cursor blinks.
            let has_cursor = model.family == Family::UniTfts;
            assert!(
                has_cursor || panel.picture() == before.1,
                "{what} {}",
                model.name
            );
        };

        let mut port = cable();
        fascia_driver::Transport::set_baud(&mut port, 115_200).unwrap();
        assert_eq!(detect(&mut port).unwrap().family, model.family);
        check("detecting");
        for greet in [Session::visit, Session::connect] {
            let mut session = greet(cable(), model).unwrap();
            session.run(command(b"")).unwrap();
            session.into_transport();
            check("greeting");
        }
    }
}

fn without_protocol(name: &str) -> Simulator {
    let options = Options {
        protocol_off: true,
        ..Options::default()
    };
    in_use(model(name), options)
}

#[test]
fn a_panel_with_its_protocol_off_is_named_and_shows_nothing_of_its_detection() {
    for name in WITH_PACKETS {
        let panel = Arc::new(Mutex::new(without_protocol(name)));
        let before = panel.lock().unwrap().picture();
        let message = detect(&mut SimTransport::new(panel.clone()))
            .unwrap_err()
            .to_string();
        let cause = format!("the {name} on the simulator has its protocol switched off");
        assert!(
            message.starts_with(&cause) && message.contains("DPROT"),
            "{message}"
        );
        let mut panel = panel.lock().unwrap();
        // To the same moment of the cursor's blinking.
        let rest = millis(60_000) - panel.now();
        panel.advance(rest + millis(3000));
        assert!(panel.picture() == before, "{name}");
    }
}

#[test]
fn a_driver_says_so_too_and_then_sends_nothing_that_would_be_printed() {
    for name in WITH_PACKETS {
        for expected in [name, "kit320f"] {
            if (name, expected) == ("unitfts028", "kit320f") {
                continue;
            }
            let mut rig = Rig::with(model(expected), without_protocol(name));
            rig.run(millis(20_000));
            let last = rig.host.statuses().pop().flatten();
            let is_named = matches!(last, Some(Error::ProtocolOff { model, .. }) if model == name);
            assert!(is_named, "{name} as {expected}: {last:?}");
            let (before, events) = (rig.panel().picture(), rig.host.events.len());
            rig.run(millis(60_000));
            assert!(rig.panel().picture() == before, "{name} as {expected}");
            assert_eq!(
                (rig.host.packets().len(), rig.host.events.len()),
                (0, events)
            );
        }
    }
}

#[test]
fn the_panel_is_drawn_once_its_protocol_is_on() {
    let mut rig = Rig::with(model("edip128"), without_protocol("edip128"));
    rig.run(millis(20_000));
    let now = rig.panel().now();
    *rig.panel() = Simulator::new(model("edip128"));
    rig.panel().advance(now);
    rig.run(millis(5000));
    rig.check_faultless();
}
