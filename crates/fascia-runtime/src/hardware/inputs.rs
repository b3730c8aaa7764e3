//! Reading the panel's digital and analogue inputs.

use core::time::Duration;

use fascia_doc::{Document, Pin, WiredInput};
use fascia_panel::Family;
use fascia_portable::prelude::*;
use fascia_wire::{Encoded, Reply};

use super::encoder;
use super::function::check_input;
use super::pins::WatchedPins;
use crate::interface::Interface;
use crate::{Diagnostic, Event, Panel, Runtime, Value};

/// The time from one round of questions about voltages to the next. Digital inputs are asked for
/// here only when a reading is wanted at once. Otherwise the link samples them.
const INTERVAL: Duration = Duration::from_millis(100);
/// How long the answers may take before the panel is asked again.
const PATIENCE: Duration = Duration::from_secs(1);
/// A uniTFTs measures in this many steps up to its supply voltage.
const UNITFTS_STEPS: f64 = 4095.0;
const UNITFTS_SUPPLY_MILLIVOLTS: f64 = 3300.0;

#[derive(Debug, Default)]
pub struct Inputs {
    /// When the layout's inputs are next asked for.
    due: Duration,
    /// The inputs that were asked for and have not been told, and when to give up on them.
    awaited: Vec<Pin>,
    awaited_until: Duration,
    /// An input that the program is waiting for, and its last reading.
    wanted: Option<Pin>,
    reading: Option<Value>,
    is_scanning: bool,
    /// Whether the next round also asks for the digital inputs.
    is_hurried: bool,
    pub(super) watched: WatchedPins,
}

impl<I: Interface> Runtime<I> {
    /// Whether the panel has yet to answer a question about its inputs.
    #[doc(hidden)]
    pub fn awaits_readings(&self, now: Duration) -> bool {
        self.peripherals.inputs.is_waiting(now)
    }

    /// Asks for one input at once, or with `None` no longer. Returns what the last such call got.
    #[doc(hidden)]
    pub fn want_reading(&mut self, pin: Option<Pin>) -> Option<Value> {
        let inputs = &mut self.peripherals.inputs;
        inputs.wanted = pin;
        if pin.is_some() {
            inputs.hurry();
        }
        inputs.reading.take()
    }

    /// Whether the input that is wanted has been read.
    #[doc(hidden)]
    pub fn has_reading(&self) -> bool {
        self.peripherals.inputs.reading.is_some()
    }

    /// Reads the layout's inputs at the next chance.
    #[doc(hidden)]
    pub fn poll_inputs(&mut self) {
        self.peripherals.inputs.hurry();
    }

    /// Puts what a reply tells of the inputs into the state. True if it was asked for here.
    pub(super) fn take_readings(&mut self, reply: &Reply) -> bool {
        let panel = self.panel();
        let (readings, now) = (readings(panel, reply), self.now);
        let inputs = &mut self.peripherals.inputs;
        inputs.watched.note(&readings, now);
        let mut was_awaited = matches!(reply, Reply::Port { port: 0, .. })
            && inputs.has_digital(panel, self.scene.document().inputs());
        for (pin, value) in readings {
            let inputs = &mut self.peripherals.inputs;
            was_awaited |= inputs.awaited.contains(&pin);
            inputs.awaited.retain(|awaited| *awaited != pin);
            if inputs.wanted == Some(pin) {
                inputs.reading = Some(value.clone());
            }
            let document = self.scene.document().clone();
            for input in document.inputs().iter().filter(|input| input.pin == pin) {
                let old = self.scene.get(&input.name);
                if !old.is_ok_and(|old| is_same_reading(panel, old, &value)) {
                    self.follow(input, value.clone());
                }
            }
        }
        was_awaited
    }

    fn follow(&mut self, input: &WiredInput, value: Value) {
        match self.scene.set(&input.name, value.clone()) {
            Ok(()) => self.events.push(Event::Changed {
                id: None,
                path: input.name.clone(),
                value,
            }),
            Err(error) => self.problem(error.at(&input.span)),
        }
    }
}

impl Inputs {
    /// The panel answers, and may have restarted.
    pub fn connected(&mut self) {
        self.awaited.clear();
        self.is_scanning = false;
        self.hurry();
    }

    /// Asks for the layout's inputs at the next chance.
    pub fn hurry(&mut self) {
        (self.due, self.is_hurried) = (Duration::ZERO, true);
    }

    /// Whether answers are still to come.
    pub fn is_waiting(&self, now: Duration) -> bool {
        !self.awaited.is_empty() && now < self.awaited_until
    }

    /// When to ask next, if there is anything to ask.
    pub fn due(&self, panel: Panel, declared: &[WiredInput]) -> Option<Duration> {
        self.pins_to_ask(panel, declared).next()?;
        Some(match self.awaited.is_empty() {
            true => self.due,
            false => self.awaited_until,
        })
    }

    /// One round of questions.
    pub fn ask(&mut self, panel: Panel, declared: &[WiredInput], now: Duration) -> Vec<Encoded> {
        let pins = Vec::from_iter(self.pins_to_ask(panel, declared));
        self.is_hurried = false;
        let mut commands = Vec::new();
        if !pins.iter().all(|pin| self.is_ready_for(*pin)) {
            commands = encoder(panel).scan_analog();
            self.is_scanning = commands.is_empty();
        }
        // A panel that has only now begun to measure is given until the next round.
        self.awaited = Vec::from_iter(pins.into_iter().filter(|pin| self.is_ready_for(*pin)));
        self.is_scanning |= !commands.is_empty();
        for pin in &self.awaited {
            let questions = match *pin {
                Pin::Digital(pin) => encoder(panel).ask_digital(pin),
                Pin::Analog(channel) => encoder(panel).ask_analog(channel),
            };
            for question in questions {
                if !commands.contains(&question) {
                    commands.push(question);
                }
            }
        }
        (self.due, self.awaited_until) = (now + INTERVAL, now + PATIENCE);
        commands
    }

    fn is_ready_for(&self, pin: Pin) -> bool {
        self.is_scanning || matches!(pin, Pin::Digital(_))
    }

    /// Whether any digital input is followed.
    pub fn has_digital(&self, panel: Panel, declared: &[WiredInput]) -> bool {
        (self.followed(panel, declared)).any(|pin| matches!(pin, Pin::Digital(_)))
    }

    fn pins_to_ask(&self, panel: Panel, declared: &[WiredInput]) -> impl Iterator<Item = Pin> {
        let is_due = |pin: &Pin| self.is_hurried || matches!(pin, Pin::Analog(_));
        self.followed(panel, declared)
            .filter(is_due)
            .chain(self.wanted)
    }

    fn followed(&self, panel: Panel, declared: &[WiredInput]) -> impl Iterator<Item = Pin> {
        let pins = declared
            .iter()
            .map(|input| input.pin)
            .chain(self.watched.iter());
        pins.filter(move |pin| check_input(panel, *pin).is_ok())
    }
}

/// A warning for each of the layout's inputs that the panel lacks.
pub(super) fn missing_inputs(document: &Document, panel: Panel) -> Vec<Diagnostic> {
    let warnings = document.wired_inputs().into_iter().filter_map(|input| {
        let error = check_input(panel, input.pin).err()?;
        let help = format!("`{}` will not follow it", input.name);
        Some(Diagnostic::warning(&input.span, error.to_string()).with_help(help))
    });
    warnings.collect()
}

/// What a reply says of which inputs. Voltages are in millivolts.
pub fn readings(panel: Panel, reply: &Reply) -> Vec<(Pin, Value)> {
    let family = panel.model().family;
    match *reply {
        Reply::Pin { pin, high } => vec![(Pin::Digital(pin), high.into())],
        Reply::Port { port: 0, bits } => {
            let first = u8::from(family != Family::UniTfts);
            let level = |bit: u8| (Pin::Digital(first + bit), (bits >> bit & 1 == 1).into());
            (0..8).map(level).collect()
        }
        Reply::Analog { channel, value } => {
            let value = f64::from(value);
            let millivolts = match family {
                Family::UniTfts => (value * UNITFTS_SUPPLY_MILLIVOLTS / UNITFTS_STEPS).round(),
                Family::Kit => value / 10.0,
                _ => value,
            };
            vec![(Pin::Analog(channel), Value::number(millivolts))]
        }
        _ => Vec::new(),
    }
}

/// Whether two readings differ by no more than the converter's jitter. Zero always gets through.
fn is_same_reading(panel: Panel, old: &Value, new: &Value) -> bool {
    let jitter = match panel.model().family {
        Family::Kit => 0.35,
        // One step of its ten bits, at 5 V.
        Family::EdipTft => 5.0,
        _ => 2.0,
    };
    match (old.as_f64(), new.as_f64()) {
        (Some(old), Some(new)) if new != 0.0 => (old - new).abs() <= jitter,
        _ => old == new,
    }
}
