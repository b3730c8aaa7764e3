//! Every panel on SPI and I²C, where the simulator holds the host to its manual's timing.

use fascia_driver::{Error, Session, SimTransport, Wiring, detect};
use fascia_panel::{Family, Framing, MODELS, Model};
use fascia_sim::BusKind::{I2c, Spi};
use fascia_sim::{BusKind, ClockedBus, Mishap, Noise, Simulator};

use crate::noise::{self, seeds};
use crate::rig::{Rig, millis, timed};
use crate::screen;

/// One model of each family that has both buses.
pub const CLOCKED: [&str; 7] = [
    "unitfts028",
    "edip128",
    "plugs102",
    "edip240",
    "edip320",
    "ediptft32",
    "elabel20",
];

/// A bus at the fastest clock that the manual allows with all pins open and no pauses.
pub fn plain(model: &Model, kind: BusKind) -> ClockedBus {
    let hertz = match (model.family, kind) {
        (Family::UniTfts | Family::Plug, Spi) => 1_000_000,
        (Family::UniTfts | Family::Plug, I2c) => 400_000,
        (Family::EdipTft, Spi) => 200_000,
        (Family::Elabel, _) => 38_000,
        _ => 100_000,
    };
    ClockedBus::new(kind, hertz)
}

pub fn wired(model: &'static Model, bus: ClockedBus) -> Simulator {
    let mut panel = Simulator::with_options(model, timed(model));
    panel.wire_to(bus);
    panel
}

/// Draws, takes taps, and draws again after a restart.
fn exercise(model: &'static Model, bus: ClockedBus) {
    let mut rig = Rig::with(model, wired(model, bus));
    rig.check_faultless();
    for value in 1..3 {
        rig.host.show(value);
        if model.has_touch() {
            rig.tap(value.into());
        }
        rig.check_faultless();
    }
    assert_eq!(rig.host.statuses(), [None], "{}", model.name);
    rig.panel().restart();
    rig.run(millis(5000));
    rig.check_faultless();
}

fn on_each_bus(names: &[&str], test: impl Fn(&'static Model, ClockedBus)) {
    for model in names.iter().map(|name| screen::model(name)) {
        for kind in [Spi, I2c] {
            test(model, plain(model, kind));
        }
    }
}

#[test]
fn every_model_with_packets_works_on_both() {
    let framed = MODELS.iter().filter(|it| it.framing != Framing::None);
    on_each_bus(&Vec::from_iter(framed.map(|it| it.name)), exercise);
}

#[test]
fn other_clocks_pins_and_addresses_work() {
    on_each_bus(&CLOCKED, |model, mut bus| {
        (bus.dord_low, bus.write_address, bus.has_sbuf) = (true, 0x9A, true);
        bus.turbo = true;
        bus.hertz = match (model.family, bus.kind) {
            (Family::Elabel, _) => 100_000,
            (Family::UniTfts | Family::Plug, _) | (_, I2c) => 10_000,
            (_, Spi) => 3_000_000,
        };
        exercise(model, bus);
    });
}

#[test]
fn a_picture_of_many_packets_arrives() {
    on_each_bus(&["unitfts028"], |model, bus| {
        let mut rig = Rig::with(model, wired(model, bus));
        screen::add_picture(&mut rig.host.list, 64);
        rig.check_faultless();
    });
}

#[test]
fn each_mishap_is_survived() {
    let mishaps = [
        Mishap::LoseAck,
        Mishap::Naks(5),
        Mishap::DamageReply,
        Mishap::LoseReply,
        Mishap::Silence(millis(3000)),
    ];
    on_each_bus(&CLOCKED[..4], |model, bus| {
        let mut rig = Rig::with(model, wired(model, bus));
        rig.settle();
        for (value, mishap) in (1..).zip(mishaps) {
            rig.panel().inject(mishap);
            rig.host.show(value);
            rig.tap(0);
            rig.check_faultless();
        }
    });
}

#[test]
fn an_answer_may_be_as_late_as_a_write_to_flash_makes_it() {
    on_each_bus(&["unitfts028"], |model, bus| {
        let mut rig = Rig::with(model, wired(model, bus));
        rig.settle();
        rig.host.events.clear();
        // The request `T` delays every answer, here by 400 ms.
        rig.panel().write(&[0x12, 3, b'T', 0x40, 0x9C, 0x45]);
        rig.panel().advance(millis(400));
        rig.now += millis(400);
        assert_eq!(rig.panel().read(), [0x06]);
        rig.run(millis(1000));
        rig.host.show(1);
        rig.run(millis(5000));
        rig.host.assert_shown_on(&rig.panel());
        assert_eq!((rig.host.packets().len(), rig.host.statuses()), (1, vec![]));
        assert_eq!(rig.panel().faults(), []);
    });
}

#[test]
fn runs_with_noise() {
    for kind in [Spi, I2c] {
        let wiring = |model: &Model, seed: u64| {
            let mut bus = plain(model, kind);
            bus.has_sbuf = seed % 2 == 1;
            Some(bus)
        };
        let tally = noise::run_on(&CLOCKED, seeds(28), wiring, noise::cable);
        assert!(tally.wrong_taps * 200 <= tally.runs, "{tally:?}");
        noise::run_on(&CLOCKED[..5], seeds(10), wiring, |seed| Noise {
            nak_run: 0.02,
            silence: 0.005,
            restart: 0.0005,
            ..noise::cable(seed)
        });
    }
}

#[test]
fn the_model_is_detected_and_a_session_works() {
    on_each_bus(&["unitfts035", "edip240", "plugl128"], |model, mut bus| {
        (bus.dord_low, bus.hertz) = (true, 38_000);
        let mut port = SimTransport::new(std::sync::Mutex::new(wired(model, bus)).into());
        assert_eq!(detect(&mut port), Ok(model));
        let session = Session::connect(Box::new(port), model).unwrap();
        assert_eq!(session.recognised(), Some(model));
    });
}

#[test]
fn what_cannot_work_is_said_and_nothing_is_clocked() {
    let first_error = |name, kind, hertz| {
        let model = screen::model(name);
        let mut rig = Rig::with(model, wired(model, ClockedBus::new(kind, hertz)));
        rig.run(millis(3000));
        assert_eq!(rig.panel().faults(), []);
        let [Some(error)] = &rig.host.statuses()[..] else {
            panic!("{:?}", rig.host.statuses());
        };
        error.to_string()
    };
    assert_eq!(
        first_error("edip128", I2c, 400_000),
        "the edip128 on the I2C bus takes a clock of at most 100000 Hz, not 400000 Hz"
    );
    assert!(first_error("unitfts028", Spi, 1_000_001).contains("at most 1000000 Hz"));
    assert!(first_error("elabel20", Spi, 0).contains("not 0 Hz"));
    assert!(first_error("kit320f", Spi, 1000).starts_with("the kit320f has no SPI or I2C"));
}

#[test]
fn silence_is_reported_with_advice_for_the_bus_and_ends() {
    on_each_bus(&["edip128"], |model, bus| {
        let mut rig = Rig::with(model, wired(model, bus));
        rig.panel().inject(Mishap::Silence(millis(8000)));
        rig.run(millis(7000));
        let wiring = [Wiring::Spi, Wiring::I2c][usize::from(bus.kind == I2c)];
        let statuses = rig.host.statuses();
        let [
            Some(Error::NoAnswerOnBus {
                port,
                wiring: named,
                ..
            }),
        ] = &statuses[..]
        else {
            panic!("{statuses:?}");
        };
        assert_eq!((port.as_str(), *named), ("the simulator", wiring));
        rig.check();
    });
}
