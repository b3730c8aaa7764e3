//! Compiled layouts on simulated panels, with only the code that firmware would link.

use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;

use fascia_build::Compiler;
use fascia_doc::Document;
use fascia_driver::{SimTransport, Transport};
use fascia_portable::with_features;
use fascia_runtime::hardware::Redraw;
use fascia_runtime::{Config, Error, Event, Key, Panel, Refusal, Runtime, Value};
use fascia_sim::Simulator;

const COUNTER: &str = r#"Ui(state: {"count": 0}, screens: {"home": Column(children: [
    Button(id: "more", text: "{count}", grow: 1, on_press: [Set("count", "{count + 1}"), Emit("more")]),
])})"#;
/// The firmware has been running for this long when it starts its layout.
const START: Duration = Duration::from_secs(5000);
const PANELS: [Panel; 2] = [Panel::UNITFTS028, Panel::EDIP128];

struct Firmware {
    runtime: Runtime<Box<dyn Transport>>,
    panel: Arc<Mutex<Simulator>>,
    now: Duration,
}

impl Firmware {
    fn start(layout: &'static [u8], config: Config, model: Panel) -> Result<Self, Error> {
        let panel = Arc::new(Mutex::new(Simulator::new(model.model())));
        let cable: Box<dyn Transport> = Box::new(SimTransport::new(panel.clone()));
        Ok(Self {
            runtime: Runtime::with_config(layout, config, cable)?,
            panel,
            now: START,
        })
    }

    /// Steps when the runtime asks for it, and at no other time.
    fn run(&mut self, milliseconds: u64) -> Vec<Event> {
        let end = self.now + Duration::from_millis(milliseconds);
        let mut events = Vec::new();
        while self.runtime.wake_at() <= end {
            self.now = self.now.max(self.runtime.wake_at());
            events.extend(self.runtime.step(self.now));
        }
        self.now = end;
        events
    }

    fn panel(&self) -> MutexGuard<'_, Simulator> {
        self.panel.lock().unwrap()
    }
}

fn compile(text: &str, compiler: Compiler) -> fascia_build::Output {
    compiler
        .output_of(&Document::parse(text).unwrap().into())
        .unwrap()
}

/// Runs `test` on a panel of each dialect.
fn on_both(text: &str, compiler: &Compiler, test: impl Fn(&mut Firmware)) {
    for panel in PANELS {
        let output = compile(text, compiler.clone().panel(panel.name()));
        with_features(output.features, || {
            let mut firmware = Firmware::start(output.bytes.leak(), Config::new(), panel).unwrap();
            test(&mut firmware);
            assert_eq!(firmware.panel().take_faults(), [], "{panel}");
        });
    }
}

fn emitted(events: &[Event]) -> Vec<&str> {
    events.iter().filter_map(Event::emitted).collect()
}

#[test]
fn it_draws_takes_taps_and_repaints_after_a_restart() {
    on_both(COUNTER, &Compiler::new(), |firmware| {
        assert!(!firmware.runtime.is_idle());
        assert_eq!(firmware.run(1000), [Event::Connected]);
        assert!(firmware.runtime.is_idle());
        let first = firmware.panel().picture();
        firmware.panel().tap(20, 20);
        assert_eq!(emitted(&firmware.run(1000)), ["more"]);
        assert_eq!(firmware.runtime.get("count"), Ok(&Value::Int(1)));
        let second = firmware.panel().picture();
        assert!(second != first);

        firmware.panel().restart();
        assert_eq!(firmware.run(5000).last(), Some(&Event::Connected));
        assert!(firmware.panel().picture() == second);
        firmware.runtime.set("count", 0).unwrap();
        assert!(!firmware.runtime.is_idle() && firmware.runtime.wake_at() <= firmware.now);
        firmware.run(1000);
        assert!(firmware.panel().picture() == first);
    });
}

#[test]
fn timers_count_from_the_first_step() {
    let text =
        r#"Ui(screens: {"home": Column(children: [After(ms: 2000, actions: [Emit("late")])])})"#;
    on_both(text, &Compiler::new(), |firmware| {
        assert!(emitted(&firmware.run(1990)).is_empty());
        assert_eq!(emitted(&firmware.run(20)), ["late"]);
    });
}

#[test]
fn a_layout_that_does_not_suit_is_refused() {
    let both = Compiler::new().panel("edip128").panel("plugl128");
    let layout = &*compile(COUNTER, both).bytes.leak();
    let start = |layout, config| Firmware::start(layout, config, Panel::EDIP128).err();
    let on = |panel| Config::new().panel(panel);
    assert_eq!(start(layout, on(Panel::EDIP128)), None);
    assert_eq!(start(layout, Config::new()), Some(Error::NoPanel));
    let error = start(layout, on(Panel::KIT320F)).unwrap().to_string();
    assert!(error.contains("add .panel(..)"), "{error}");
    let cut = start(&layout[..layout.len() - 1], on(Panel::EDIP128));
    assert_eq!(cut, Some(Refusal::Damaged.into()));
}

#[test]
fn hardware_that_is_not_linked_says_how_to_link_it() {
    on_both(COUNTER, &Compiler::new(), |firmware| {
        let runtime = &mut firmware.runtime;
        let raw = runtime.send_raw("#YS", Redraw::Nothing, START);
        for outcome in [runtime.set_backlight(40), runtime.set_rotation(180), raw] {
            let error = outcome.unwrap_err().to_string();
            assert!(error.contains("add .hardware()"), "{error}");
        }
    });
}

#[test]
fn hardware_that_is_linked_is_set_again_after_a_restart() {
    on_both(COUNTER, &Compiler::new().hardware(), |firmware| {
        firmware.runtime.set_backlight(40).unwrap();
        firmware.run(1000);
        assert_eq!(firmware.panel().hardware().backlight, 40);
        firmware.panel().restart();
        firmware.run(5000);
        assert_eq!(firmware.panel().hardware().backlight, 40);

        firmware.runtime.set_rotation(180).unwrap();
        let error = firmware.runtime.set_rotation(90).unwrap_err().to_string();
        assert!(error.contains("add .rotatable()"), "{error}");
        assert_eq!(firmware.runtime.rotation(), 180);
    });
}

#[test]
fn it_starts_in_the_compiled_rotation_and_turns_if_it_may() {
    on_both(
        COUNTER,
        &Compiler::new().rotation(90).rotatable(),
        |firmware| {
            let (width, height) = firmware.runtime.panel().size();
            firmware.run(1000);
            assert_eq!(firmware.panel().size(), (height, width));
            firmware.runtime.set_rotation(0).unwrap();
            firmware.run(1000);
            assert_eq!(firmware.panel().size(), (width, height));
        },
    );
}

#[test]
fn keys_come_from_the_program_and_from_the_panels_pins() {
    let text = COUNTER.replace("screens:", "keys: {\"Ok\": Digital(1)}, screens:");
    on_both(&text, &Compiler::new(), |firmware| {
        firmware.run(1000);
        firmware.runtime.key(Key::Down, firmware.now);
        assert_eq!(firmware.runtime.focused(), Some("more"));
        firmware.panel().set_input(1, false);
        assert_eq!(emitted(&firmware.run(200)), ["more"]);
    });
}
