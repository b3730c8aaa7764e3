//! Runs the first release's examples on simulated panels, and shows its layouts on every panel.

use std::io::{BufRead, BufReader, ErrorKind, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use fascia::testing::{Harness, Script};
use fascia::{Event, Layout, Panel, Settings};
use fascia_sim::Simulator;

const PANELS: [Panel; 2] = [Panel::UNITFTS028, Panel::EDIP128];
/// After so many polls in a row a frame is whole, with its touch areas.
const QUIET_POLLS: usize = 5;
/// Only a test that fails waits this long.
const PATIENCE: Duration = Duration::from_secs(120);

/// An example's process, which ends with the test.
struct Program(Child);

impl Drop for Program {
    fn drop(&mut self) {
        let _ = (self.0.kill(), self.0.wait());
    }
}

/// An example on a simulated panel behind a TCP port, and a twin that shows what is expected.
struct Session {
    program: Program,
    listener: TcpListener,
    stream: Option<TcpStream>,
    panel: Simulator,
    started: Instant,
    /// The packets since the last command.
    polls: usize,
    twin: Harness,
}

impl Session {
    fn start(program: &str, layout: Layout, panel: Panel) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        listener.set_nonblocking(true).unwrap();
        let port = format!("tcp://{}", listener.local_addr().unwrap());
        Self {
            twin: Harness::new(layout, panel).unwrap(),
            program: Program(Command::new(program).arg(port).spawn().unwrap()),
            listener,
            stream: None,
            panel: fascia::testing::simulator(&Settings::from(panel)),
            started: Instant::now(),
            polls: 0,
        }
    }

    /// Serves the port until the node `id` looks as it does on the twin.
    #[track_caller]
    fn expect(&mut self, id: &str) {
        self.twin.finish_animations().unwrap();
        let bounds = self.twin.bounds(id).unwrap();
        let [x, y, width, height] =
            [bounds.x, bounds.y, bounds.width, bounds.height].map(|it| it as u32);
        let expected = self.twin.picture().crop(x, y, width, height);
        let mut seen = None;
        loop {
            self.serve();
            let revision = self.panel.revision();
            if self.polls >= QUIET_POLLS
                && seen.replace(revision) != Some(revision)
                && self.panel.picture().crop(x, y, width, height) == expected
            {
                return;
            }
            assert_eq!(self.program.0.try_wait().unwrap(), None, "it has ended");
            assert!(
                self.started.elapsed() < PATIENCE,
                "`{id}` never looked right on the {}",
                self.twin.panel()
            );
        }
    }

    /// Taps the node `id`, once it shows, here and on the twin.
    #[track_caller]
    fn tap(&mut self, id: &str) {
        self.expect(id);
        let bounds = self.twin.bounds(id).unwrap();
        let (x, y) = (bounds.x + bounds.width / 2, bounds.y + bounds.height / 2);
        self.panel.tap(x, y);
        self.twin.tap_at(x, y).unwrap();
    }

    /// Passes bytes both ways for a moment.
    fn serve(&mut self) {
        std::thread::sleep(Duration::from_millis(1));
        if let Ok((stream, _)) = self.listener.accept() {
            stream.set_nonblocking(true).unwrap();
            stream.set_nodelay(true).unwrap();
            self.stream = Some(stream);
        }
        self.panel
            .advance(self.started.elapsed().saturating_sub(self.panel.now()));
        let Some(stream) = &mut self.stream else {
            return;
        };
        let mut bytes = [0; 4096];
        match stream.read(&mut bytes) {
            Ok(count) => {
                self.panel.write(&bytes[..count]);
                self.polls += 1;
            }
            Err(error) => assert_eq!(error.kind(), ErrorKind::WouldBlock),
        }
        stream.write_all(&self.panel.read()).unwrap();
        if !self.panel.take_commands().is_empty() {
            self.polls = 0;
        }
    }
}

#[test]
fn the_counter_counts() {
    let text = r#"Ui(state: {"count": 0}, screens: {"home": Column(id: "all", padding: 8, gap: 8, children: [
        Text(text: "{count} bottles", class: "title"),
        Button(id: "more", text: "One more", on_press: [Set("count", "{count + 1}")]),
    ])})"#;
    for panel in PANELS {
        let layout = Layout::parse(text).unwrap();
        let mut session = Session::start(env!("CARGO_BIN_EXE_frozen-counter"), layout, panel);
        session.tap("more");
        session.expect("all");
    }
}

#[test]
fn the_oven_starts_and_stops() {
    for panel in PANELS {
        let layout = Layout::load("layouts/oven.ron").unwrap();
        let mut session = Session::start(env!("CARGO_BIN_EXE_frozen-oven"), layout, panel);
        for id in ["start", "stop", "language"] {
            session.tap(id);
        }
        session.expect("language");
    }
}

#[test]
fn the_thermostat_takes_a_new_target() {
    for panel in PANELS {
        let layout = Layout::load("layouts/thermostat.ron").unwrap();
        let mut session = Session::start(env!("CARGO_BIN_EXE_frozen-thermostat"), layout, panel);
        session.tap("more");
        session.expect("target");
        session.tap("setup");
        session.expect("level");
    }
}

#[test]
fn the_shelf_labels_connect() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_frozen-shelf"));
    let mut program = Program(command.stdout(Stdio::piped()).spawn().unwrap());
    let lines = BufReader::new(program.0.stdout.take().unwrap()).lines();
    let connected = lines
        .take(4)
        .filter(|line| line.as_ref().unwrap().ends_with(": connected"));
    assert_eq!(connected.count(), 4);
}

#[test]
fn the_layouts_show_on_every_panel() {
    for name in [
        "gallery",
        "machine",
        "meter",
        "oven",
        "shelf-label",
        "thermostat",
    ] {
        let layout = Layout::load(format!("layouts/{name}.ron")).unwrap();
        for panel in Panel::all() {
            assert!(!layout.check(panel).has_errors(), "{name} on the {panel}");
            Harness::new(layout.clone(), panel)
                .unwrap()
                .verify()
                .unwrap();
        }
    }
}

#[test]
fn the_starter_project_passes_its_script() {
    let layout = Layout::load("starter/main.ron").unwrap();
    for panel in PANELS {
        let mut harness = Harness::new(layout.clone(), panel).unwrap();
        harness
            .play(&Script::load("starter/test.ron").unwrap())
            .unwrap();
        let events = harness.take_events();
        let is_problem = |event: &Event| matches!(event, Event::Problem { .. });
        assert!(!events.iter().any(is_problem), "{events:?}");
    }
}
