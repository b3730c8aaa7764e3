//! Several addressed panels on one port.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use fascia::testing::Harness;
use fascia::transport::Bus;
use fascia::{App, Event, Layout, Panel};
use fascia_driver::SimTransport;
use fascia_sim::{Mishap, Options, Simulator};

/// Far longer than anything takes, even on a busy machine.
const PATIENCE: Duration = Duration::from_secs(120);
const FIRST_ADDRESS: u8 = 10;

type Wire = Arc<Mutex<fascia_sim::Bus>>;

#[test]
fn thirty_two_shelf_labels_are_served_with_one_dead() {
    const DEAD: usize = 5;
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/layouts/shelf-label.ron");
    let layout = Layout::load(path).unwrap();
    let wire = wire(&[Panel::ELABEL20; 32]);
    with_panel(&wire, DEAD, |panel| {
        panel.inject(Mishap::Silence(PATIENCE * 10))
    });
    let blank = with_panel(&wire, DEAD, |panel| panel.picture());
    let stock = |app: &mut App, index: usize, price: f64| {
        app.set("name", format!("Product {index}")).unwrap();
        app.set("price", price + index as f64).unwrap();
        app.set("link", format!("HTTPS://EXAMPLE.COM/{index}"))
            .unwrap();
    };
    let mut apps = apps(&wire, (0..32).map(|_| (layout.clone(), Panel::ELABEL20)));
    let mut fresh = Harness::new(layout, Panel::ELABEL20).unwrap();
    let living = || (0..32).filter(|index| *index != DEAD);
    let mut events = Vec::new();
    for (round, price) in [(1, 0.99), (2, 40.5)] {
        for (index, app) in apps.iter_mut().enumerate() {
            stock(app, index, price);
        }
        serve(&mut apps, &mut events, |events| {
            let is_done =
                |panel: &mut Simulator| panel.hardware().refreshes == round && panel.is_idle();
            living().all(|index| with_panel(&wire, index, is_done))
                && events.iter().any(|(index, _)| *index == DEAD)
        });
        for index in living() {
            stock(&mut fresh, index, price);
            assert_shows(&wire, index, &mut fresh);
        }
    }
    for (index, event) in &events {
        match event {
            Event::Disconnected { reason, .. } if *index == DEAD => {
                assert!(reason.to_string().contains("address 15"), "{reason}")
            }
            event => assert_eq!((event, *index == DEAD), (&Event::Connected, false)),
        }
    }
    assert_eq!(with_panel(&wire, DEAD, |panel| panel.picture()), blank);
}

#[test]
fn different_models_run_their_own_layouts() {
    let layout = |name: &str| {
        let button = format!(r#"Button(text: "{name}", on_press: [Emit("{name}"), Beep(200)])"#);
        Layout::parse(&format!(r#"Ui(screens: {{"home": {button}}})"#)).unwrap()
    };
    let panels = [Panel::UNITFTS028, Panel::EDIP128, Panel::PLUGS102];
    let wire = wire(&panels);
    let mut apps = apps(&wire, panels.map(|panel| (layout(panel.name()), panel)));
    let mut events = Vec::new();
    let mut fresh = panels.map(|panel| Harness::new(layout(panel.name()), panel).unwrap());
    let pictures = fresh.each_mut().map(Harness::picture);
    serve(&mut apps, &mut events, |_| {
        (0..3).all(|index| with_panel(&wire, index, |panel| panel.picture()) == pictures[index])
    });
    with_panel(&wire, 1, |panel| panel.tap(30, 30));
    let beeps = |index| with_panel(&wire, index, |panel| panel.hardware().beeps);
    serve(&mut apps, &mut events, |_| beeps(1) == 1);
    let emitted = events
        .iter()
        .filter_map(|(index, event)| Some((*index, event.emitted()?)));
    assert_eq!(Vec::from_iter(emitted), [(1, "edip128")]);
    assert_eq!([beeps(0), beeps(2)], [0, 0]);
}

#[cfg(unix)]
#[test]
fn an_address_in_the_settings_picks_a_panel_of_a_port() {
    let wire = wire(&[Panel::UNITFTS028, Panel::EDIP128]);
    let terminal = fascia_driver::SimulatorServer::on_pty(wire.clone()).unwrap();
    let layout = Layout::parse(r#"Ui(screens: {"home": Text(text: "Hello")})"#).unwrap();
    let settings = fascia::Settings::new().port(terminal.port());
    let mut app = App::new(layout.clone(), settings.address(FIRST_ADDRESS + 1)).unwrap();
    assert_eq!(app.panel(), Panel::EDIP128);
    // Detection has tried packets of another dialect on it.
    with_panel(&wire, 1, Simulator::take_faults);
    app.flush(PATIENCE).unwrap();
    assert_shows(&wire, 1, &mut Harness::new(layout, Panel::EDIP128).unwrap());
}

fn wire(panels: &[Panel]) -> Wire {
    let simulators = (FIRST_ADDRESS..).zip(panels).map(|(address, panel)| {
        let options = Options {
            address: Some(address),
            ..Options::default()
        };
        Simulator::with_options(panel.model(), options)
    });
    Arc::new(Mutex::new(fascia_sim::Bus::new(simulators)))
}

fn apps(wire: &Wire, members: impl IntoIterator<Item = (Layout, Panel)>) -> Vec<App> {
    let bus = Bus::new(Box::new(SimTransport::new(wire.clone())));
    let apps = (FIRST_ADDRESS..)
        .zip(members)
        .map(|(address, (layout, panel))| {
            App::with_transport(layout, panel, bus.panel(address).unwrap()).unwrap()
        });
    apps.collect()
}

fn with_panel<T>(wire: &Wire, index: usize, action: impl FnOnce(&mut Simulator) -> T) -> T {
    let address = FIRST_ADDRESS + index as u8;
    action(wire.lock().unwrap().panel_mut(address).unwrap())
}

#[track_caller]
fn serve(
    apps: &mut [App],
    events: &mut Vec<(usize, Event)>,
    is_done: impl Fn(&[(usize, Event)]) -> bool,
) {
    let start = Instant::now();
    while !is_done(events) {
        assert!(start.elapsed() < PATIENCE, "{events:?}");
        events.extend(App::wait_any(apps, Duration::from_millis(50)));
    }
}

#[track_caller]
fn assert_shows(wire: &Wire, index: usize, fresh: &mut Harness) {
    let expected = fresh.picture();
    with_panel(wire, index, |panel| {
        assert_eq!(panel.faults(), [], "panel {index}");
        assert_eq!(panel.picture().difference(&expected), None, "panel {index}");
    });
}
