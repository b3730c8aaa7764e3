//! What the program has asked of the hardware, and what of that the panel has yet to hear.

use core::time::Duration;

use fascia_doc::WiredInput;
use fascia_driver::Delivery;
use fascia_panel::{Assumption, Family, Profile};
use fascia_portable::prelude::*;
use fascia_wire::Encoded;

use super::function::{check_request, output_of};
use super::{Function, Request, encoder};
use crate::Panel;

/// How many beeps may wait for a slow wire. More could not be told apart by ear.
const MOST_BEEPS: usize = 16;
/// How long an eLABEL's first refresh after a power-down is given, with its blank cycle.
const LONG_REFRESH: Duration = Duration::from_millis(4500);

#[derive(Debug, Default)]
pub struct Requests {
    pub profile: Profile,
    /// When to stop a beep whose notes are of unknown length.
    pub beep_ends: Option<Duration>,
    /// The last request for each setting, oldest first.
    settings: Vec<Request>,
    /// Those that the driver has not been given, oldest first.
    unsent: Vec<Request>,
    /// The lengths of the beeps that it has not been given.
    beeps: Vec<u32>,
    /// When the last beep or long refresh is over, which a power-down would cut short.
    busy_until: Duration,
    /// The pins that the panel was told to make outputs. Bit `n` is pin `n`.
    outputs: u16,
    wants_sleep: bool,
    /// Whether the last thing that the panel was sent was a power-down.
    is_asleep: bool,
    has_slept: bool,
    is_away: bool,
}

impl Requests {
    pub fn add(&mut self, request: Request) {
        match request {
            Request::Beep(_) if self.is_away || self.beeps.len() == MOST_BEEPS => {}
            Request::Beep(length) => self.beeps.push(length),
            Request::Sleep | Request::Wake => self.wants_sleep = request == Request::Sleep,
            _ => {
                self.settings.retain(|old| !is_same_setting(*old, request));
                self.settings.push(request);
                // An output that goes on and off again does both, however briefly.
                self.unsent.retain(|old| match old {
                    Request::Output(..) => *old != request,
                    _ => !is_same_setting(*old, request),
                });
                self.unsent.push(request);
            }
        }
    }

    /// The panel answers, and may have lost its settings.
    pub fn connected(&mut self) {
        self.unsent.clone_from(&self.settings);
        (self.outputs, self.is_asleep, self.is_away) = (0, false, false);
    }

    pub fn disconnected(&mut self) {
        self.beeps.clear();
        self.beep_ends = None;
        self.is_away = true;
    }

    /// The panel took these commands.
    pub fn sent(&mut self, panel: Panel, commands: &[Encoded], now: Duration) {
        if self.is_asleep {
            self.is_asleep = commands.ends_with(&encode(panel, Request::Sleep));
        }
        let is_wary = self.has_slept || self.profile.doubts(Assumption::PowerDownWaits);
        if is_wary && !self.is_asleep {
            self.busy_until = self.busy_until.max(now + LONG_REFRESH);
        }
    }

    /// Whether [`Self::take_orders`] has anything.
    pub fn has_orders(&self) -> bool {
        !self.unsent.is_empty() || !self.beeps.is_empty() || self.is_asleep && !self.wants_sleep
    }

    /// The commands for all that is unsent. What this panel cannot do is left out: it was asked
    /// of another, or before the layout had these `inputs`.
    pub fn take_orders(
        &mut self,
        panel: Panel,
        inputs: &[WiredInput],
        now: Duration,
    ) -> [(Vec<Encoded>, Delivery); 2] {
        let is_possible = |request: &Request| check_request(panel, *request, inputs).is_ok();
        let settings = Vec::from_iter(self.settings.iter().copied().filter(is_possible));
        let mut unsent = Vec::from_iter(self.unsent.drain(..).filter(is_possible));
        let mut commands = Vec::new();
        let pins = settings.iter().filter_map(|it| output_of(panel, *it));
        let outputs = pins.fold(self.outputs, |mask, pin| mask | 1 << pin);
        if outputs != self.outputs {
            commands = encoder(panel).define_outputs(self.outputs, outputs);
            self.outputs = outputs;
            // The manuals do not say that the other outputs keep their levels.
            let others = settings
                .iter()
                .filter(|it| output_of(panel, **it).is_some());
            let mut others = Vec::from_iter(others.copied().filter(|it| !unsent.contains(it)));
            others.append(&mut unsent);
            unsent = others;
        }
        if core::mem::take(&mut self.is_asleep) && self.beeps.is_empty() {
            unsent.insert(0, Request::Wake);
        }
        for request in unsent {
            commands.extend(encode(panel, in_force(request, &settings)));
        }
        let mut beeps = Vec::new();
        for length in self.beeps.drain(..) {
            let end = now + Duration::from_millis(length.into());
            self.busy_until = self.busy_until.max(end);
            // The notes then last long enough at twice the speed, and the host ends them.
            let is_timed = panel.model().family.is(Family::UniTfts)
                && self.profile.doubts(Assumption::BeepLength);
            self.beep_ends = is_timed.then_some(end);
            let length = if is_timed { 2 * length } else { length };
            beeps.extend(encode(panel, Request::Beep(length)));
        }
        [(commands, Delivery::REPEATABLE), (beeps, Delivery::ONCE)]
    }

    pub fn take_end_of_beep(&mut self, panel: Panel) -> Vec<Encoded> {
        self.beep_ends = None;
        encoder(panel).end_beep()
    }

    /// The time from which the panel should be powered down, if it should be and is not.
    pub fn sleep_due(&self, panel: Panel) -> Option<Duration> {
        let is_wanted = self.wants_sleep && !self.is_asleep && panel.supports(Function::Sleep);
        is_wanted.then_some(self.busy_until)
    }

    pub fn take_power_down(&mut self, panel: Panel) -> Vec<Encoded> {
        (self.is_asleep, self.has_slept) = (true, true);
        encode(panel, Request::Sleep)
    }
}

/// The commands for a request that was checked against the model, so its numbers fit.
fn encode(panel: Panel, request: Request) -> Vec<Encoded> {
    let encoder = encoder(panel);
    match request {
        Request::Backlight(percent) => encoder.backlight(percent as u8),
        Request::Contrast(percent) => encoder.contrast(percent as u8),
        Request::AutoDim(seconds, percent) => encoder.auto_dim(seconds as u16, percent as u8),
        Request::ScreenSaver(seconds) => encoder.screen_saver(seconds as u16),
        Request::Beep(length) => encoder.beep(length),
        Request::Output(pin, on) => encoder.output(pin as u8, on),
        Request::Pwm(hertz, percent) => encoder.pwm(hertz, percent),
        Request::Sleep => encoder.sleep(),
        Request::Wake => encoder.wake(),
        Request::Rotate(_) => Vec::new(),
    }
}

fn is_same_setting(one: Request, other: Request) -> bool {
    match (one, other) {
        (Request::Output(one, _), Request::Output(other, _)) => one == other,
        _ => Function::of(one) == Function::of(other),
    }
}

/// A PLUG either dims or shows its screen saver: the newest of the two that is on.
fn in_force(request: Request, settings: &[Request]) -> Request {
    let is_on = |it: &&Request| matches!(it, Request::AutoDim(1.., _) | Request::ScreenSaver(1..));
    match request {
        Request::AutoDim(..) | Request::ScreenSaver(_) => {
            *settings.iter().rfind(is_on).unwrap_or(&request)
        }
        _ => request,
    }
}
