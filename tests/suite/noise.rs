//! The shipped layouts on a bad cable and on SPI and I²C, beside a twin on a good cable.

use std::time::Duration;

use fascia::testing::Harness;
use fascia::{Event, Layout, Panel, Settings, Value};
use fascia_sim::{BusKind, ClockedBus, Noise, Options, Quirks, Simulator};

use self::Deed::{Restart, Set, Slide, Tap, Turn};

#[derive(Debug, Clone, Copy)]
enum Deed {
    Tap(&'static str),
    /// Drags along a slider.
    Slide(&'static str),
    /// Turns the pages of a list until this shows.
    Turn(&'static str, &'static str),
    Set(&'static str, f64),
    Restart,
}

#[test]
fn the_thermostat() {
    let others = [Panel::EDIP240, Panel::EDIP320, Panel::EDIPTFT43];
    check("thermostat", &others, &thermostat_deeds());
}

#[test]
fn the_thermostat_on_spi_and_i2c() {
    let layout = Layout::load("layouts/thermostat.ron").unwrap();
    // The driver's own runs with noise cover every family on both.
    for (panel, kinds) in [
        (Panel::UNITFTS028, &[BusKind::Spi][..]),
        (Panel::EDIP128, &[BusKind::Spi, BusKind::I2c]),
        (Panel::EDIP240, &[BusKind::I2c]),
    ] {
        let buses = Vec::from_iter(kinds.iter().map(|&kind| Some(bus(panel, kind))));
        check_on("thermostat", &layout, panel, &buses, 1, &thermostat_deeds());
    }
}

#[test]
fn on_clean_spi_and_i2c_each_family_shows_what_it_does_on_a_cable() {
    let cases = [
        ("oven", Panel::UNITFTS028, Tap("target/+")),
        ("oven", Panel::EDIP128, Tap("target/+")),
        ("oven", Panel::PLUGL128, Tap("target/+")),
        ("oven", Panel::EDIP240, Tap("target/+")),
        ("oven", Panel::EDIP320, Tap("target/+")),
        ("oven", Panel::EDIPTFT32, Tap("target/+")),
        ("shelf-label", Panel::ELABEL20, Set("price", 2.49)),
    ];
    for (name, panel, deed) in cases {
        let layout = Layout::load(format!("layouts/{name}.ron")).unwrap();
        let play = |bus| {
            let mut app = start_on(&layout, panel, bus, Noise::default());
            let known = act(&mut app, deed);
            app.verify().unwrap();
            (known, app.picture())
        };
        let expected = play(None);
        for kind in [BusKind::Spi, BusKind::I2c] {
            let found = play(Some(bus(panel, kind)));
            assert!(found == expected, "{name} on the {panel}, {kind:?}");
        }
    }
}

fn thermostat_deeds() -> Vec<Deed> {
    let home = [
        Tap("more"),
        Set("temp", 23.4),
        Tap("less"),
        Tap("more"),
        Tap("setup"),
    ];
    let settings = [
        Slide("level"),
        Tap("eco"),
        Restart,
        Tap("heat"),
        Tap("back"),
    ];
    [home, settings].concat()
}

#[test]
fn the_gallery() {
    let controls = [
        Tap("pump"),
        Slide("level"),
        Turn("controls", "count"),
        Tap("count/+"),
    ];
    let pictures = [Tap("tabs/2"), Set("level", 20.0), Restart, Tap("tabs/1")];
    check(
        "gallery",
        &[Panel::EDIP240, Panel::EDIPTFT32],
        &[controls, pictures].concat(),
    );
}

#[test]
fn the_oven() {
    let setup = [Tap("target/+"), Tap("language"), Restart, Tap("minutes/-")];
    let baking = [
        Tap("start"),
        Set("temp", 171.0),
        Set("left", 59.0),
        Tap("stop"),
    ];
    let others = [Panel::EDIP160, Panel::EDIPTFT57, Panel::EDIPTFT70];
    check("oven", &others, &[setup, baking].concat());
}

#[test]
fn the_background_repaint_costs_no_tap() {
    const TAPS: usize = 250;
    let layout = Layout::parse(
        r#"Ui(screens: {"home": Row(gap: 2, children: [
            For(each: [1, 2, 3], children: [Button(id: "key{index}", text: "{item}", width: 30, height: 24)]),
        ])})"#,
    )
    .unwrap();
    for panel in [Panel::UNITFTS028, Panel::EDIP128] {
        let (mut made, mut lost) = (0, 0);
        // A run in which the checksum misses some damage tells nothing, so another takes its place.
        // The eDIP's bound below is one tap in a thousand, which takes thousands to judge.
        let seeds = crate::seeds(8);
        let wanted = TAPS * seeds.clone().count();
        for seed in seeds.start..seeds.end + 20 {
            if made == wanted {
                break;
            }
            let mut app = start(&layout, panel, Noise::cable(seed, 0.01, 0.05));
            let key = app.bounds("key1").unwrap();
            app.picture();
            let mut events = Vec::new();
            for _ in 0..TAPS {
                app.simulator().tap(key.x + 15, key.y + 12);
                // Unlike `advance`, this lets a tap fall between the packets of a repaint.
                let end = app.elapsed() + Duration::from_millis(150);
                while app.elapsed() < end {
                    let left = end - app.elapsed();
                    events.extend(app.wait(left));
                }
            }
            app.advance(Duration::from_secs(1)).unwrap();
            events.extend(app.take_events());
            if app.simulator().undetected_damage() == 0 {
                made += TAPS;
                lost += TAPS - events.iter().filter_map(Event::pressed).count();
            }
        }
        // An eDIP's key is away for a moment, even if one packet removes and defines it.
        let allowed = if panel == Panel::EDIP128 {
            made / 1000
        } else {
            0
        };
        assert!(
            made > 0 && lost <= allowed,
            "{panel}: {lost} of {made} lost"
        );
    }
}

/// Runs on one panel of each dialect, and with fewer seeds on `others`.
fn check(name: &str, others: &[Panel], deeds: &[Deed]) {
    let layout = Layout::load(format!("layouts/{name}.ron")).unwrap();
    for panel in [Panel::UNITFTS028, Panel::EDIP128] {
        check_on(name, &layout, panel, &[None], 2, deeds);
    }
    for &panel in others {
        check_on(name, &layout, panel, &[None], 1, deeds);
    }
}

/// Does the deeds with noise on each of `buses`, where `None` is a serial cable.
fn check_on(
    name: &str,
    layout: &Layout,
    panel: Panel,
    buses: &[Option<ClockedBus>],
    seeds: u64,
    deeds: &[Deed],
) {
    let mut good = start(layout, panel, Noise::default());
    let expected: Vec<_> = deeds.iter().map(|&deed| act(&mut good, deed)).collect();
    for &bus in buses {
        let wiring = bus.map_or("serial".into(), |bus| format!("{:?}", bus.kind));
        let title = format!("{name} on the {panel}, {wiring}");
        let (mut runs, mut harmed, mut misled, mut time) = (0, 0, 0, Duration::ZERO);
        for seed in crate::seeds(seeds) {
            let mut bad = start_on(layout, panel, bus, Noise::cable(seed, 0.01, 0.05));
            // An 8-bit sum lets some damage through, which may cost a touch.
            let is_harmed = |bad: &Harness| bad.simulator().undetected_damage() > 0;
            for (&deed, expected) in deeds.iter().zip(&expected) {
                let place = format!("{title}, seed {seed}, {deed:?}");
                let found = act(&mut bad, deed);
                if found != *expected {
                    assert!(is_harmed(&bad), "{place}: {found:?}, not {expected:?}");
                    misled += 1;
                    break;
                }
                if !matches!(deed, Restart) && !is_harmed(&bad) && seed % 2 == 0 {
                    let verdict = bad.verify();
                    assert!(verdict.is_ok() || is_harmed(&bad), "{place}: {verdict:?}");
                }
            }
            (runs, time) = (runs + 1, time + bad.elapsed());
            if is_harmed(&bad) {
                harmed += 1;
                bad.simulator().set_noise(Noise::default());
                bad.advance(Duration::from_secs(60)).unwrap();
                bad.simulator().take_faults();
            }
            let verdict = bad.verify();
            assert!(verdict.is_ok(), "{title}, seed {seed}: {verdict:?}");
        }
        println!(
            "{title}: {:.1?} a run ({:.1?} on a clean line); of {runs} runs, \
             {harmed} had damage that passed the checks, and {misled} a wrong touch",
            time / runs,
            good.elapsed(),
        );
    }
}

/// At a clock that the panel takes with its pins open.
fn bus(panel: Panel, kind: BusKind) -> ClockedBus {
    let hertz = match panel.name() {
        "elabel20" => 38_000,
        "unitfts028" => 400_000,
        _ => 100_000,
    };
    ClockedBus::new(kind, hertz)
}

fn start(layout: &Layout, panel: Panel, noise: Noise) -> Harness {
    start_on(layout, panel, None, noise)
}

fn start_on(layout: &Layout, panel: Panel, bus: Option<ClockedBus>, noise: Noise) -> Harness {
    let options = Options {
        baud: Some(panel.baud()),
        quirks: Quirks::unknowns(noise.seed),
        noise,
        ..Options::default()
    };
    let mut simulator = Simulator::with_options(panel.model(), options);
    if let Some(bus) = bus {
        simulator.wire_to(bus);
    }
    let mut app =
        Harness::with_simulator(layout.clone(), Settings::from(panel), simulator).unwrap();
    app.take_events();
    app
}

/// Does the deed, and tells what the program then knows: its state, its screen, and the presses.
fn act(app: &mut Harness, deed: Deed) -> (Value, String, Vec<Event>) {
    match deed {
        Tap(id) => app.tap(id).unwrap(),
        Slide(id) => {
            let track = app.bounds(id).unwrap();
            let y = track.y + track.height / 2;
            app.press_at(track.x + track.width / 4, y).unwrap();
            for quarters in [2, 3] {
                app.drag_to(track.x + track.width * quarters / 4, y)
                    .unwrap();
            }
            app.release().unwrap();
        }
        Turn(list, id) if !app.is_visible(id) => app.tap(&format!("{list}/next")).unwrap(),
        Turn(..) => {}
        Set(path, value) => app.set(path, value).unwrap(),
        Restart => {
            app.restart_panel();
            app.advance(Duration::from_secs(6)).unwrap();
            // A panel that starts in the middle of a packet takes its rest for commands.
            app.simulator().take_faults();
        }
    }
    app.finish_animations().unwrap();
    let mut events = app.take_events();
    events.retain(|event| !matches!(event, Event::Connected | Event::Disconnected { .. }));
    (app.get_all().unwrap(), app.screen().into(), events)
}
