//! The hardware's part in each step: what goes to the driver, and what comes back.

use core::time::Duration;

use fascia_backend::Shortage;
use fascia_driver::{Delivery, DriverEvent};
use fascia_panel::Family;
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};
use fascia_wire::{Encoded, Reply};

use super::inputs::{Inputs, missing_inputs};
use super::keypad::{Keypad, has_keypad};
use super::panel_errors::PanelErrors;
use super::raw;
use super::requests::Requests;
use crate::interface::Interface;
use crate::{Error, Runtime};

/// What a runtime knows of its panel beside the picture.
#[derive(Debug, Default)]
pub(crate) struct Peripherals {
    pub(super) requests: Requests,
    pub(super) inputs: Inputs,
    pub(super) keypad: Keypad,
    errors: PanelErrors,
    pub(crate) asks_for_errors: bool,
    /// The last command that the driver was given, until it has gone. The driver gets no more
    /// meanwhile, so settings that outrun the wire replace one another here.
    in_flight: Option<Encoded>,
    /// Each question that was asked. Like polls, they are no traffic to report.
    questions: Vec<Encoded>,
    shortage: Option<Shortage>,
    /// Whether the panel has yet to be drawn in a new rotation.
    pub(super) is_turning: bool,
    pub(super) reports_replies: bool,
    /// Whether a raw command has asked for the project's name, as the back end does too.
    pub(super) reports_project: bool,
    /// Whether a raw command waits for the digital inputs, which the link may be sampling too.
    pub(super) reports_port: bool,
}

/// One thing to give to the driver.
#[derive(Clone, Copy)]
enum Task {
    Requests,
    Inputs,
    Errors,
    PowerDown,
    EndBeep,
}

impl<I: Interface> Runtime<I> {
    /// Gives the driver what is due. Questions that recur go by `scene_time`, so that they do
    /// not keep a flush from ending.
    pub(crate) fn serve_hardware(&mut self, scene_time: Duration) {
        if !linked(Feature::Hardware) {
            return;
        }
        if self.driver.is_idle(self.scene.list()) {
            self.peripherals.in_flight = None;
        }
        let (panel, now) = (self.panel(), self.now);
        let declared = self.scene.document().inputs();
        let samples =
            linked(Feature::Inputs) && self.peripherals.inputs.has_digital(panel, declared);
        self.driver.sample_inputs(samples);
        self.peripherals.requests.profile = self.setup.profile();
        for (task, due) in self.tasks() {
            let Some(due) = due else { continue };
            let peripherals = &mut self.peripherals;
            let questions = match task {
                Task::Requests => {
                    self.send_requests();
                    continue;
                }
                // It must be the end of what the link sends, so it goes alone.
                Task::PowerDown if due <= now && peripherals.in_flight.is_none() => {
                    let commands = peripherals.requests.take_power_down(panel);
                    self.order(commands, Delivery::REPEATABLE);
                    continue;
                }
                Task::EndBeep if due <= now => {
                    let commands = peripherals.requests.take_end_of_beep(panel);
                    self.order(commands, Delivery::REPEATABLE);
                    continue;
                }
                Task::Inputs if linked(Feature::Inputs) && due <= scene_time => {
                    let declared = self.scene.document().inputs();
                    peripherals.inputs.ask(panel, declared, now)
                }
                Task::Errors if linked(Feature::Desktop) && due <= scene_time => {
                    peripherals.errors.ask()
                }
                _ => continue,
            };
            for question in &questions {
                if !peripherals.questions.contains(question) {
                    peripherals.questions.push(question.clone());
                }
            }
            self.order(questions, Delivery::REPEATABLE);
        }
    }

    /// When [`serve_hardware`](Self::serve_hardware) next has work.
    pub(crate) fn hardware_due(&self) -> Option<Duration> {
        if !linked(Feature::Hardware) {
            return None;
        }
        self.tasks().iter().filter_map(|(_, due)| *due).min()
    }

    /// Whether the driver has been given all that was due by `scene_time`, and the inputs that
    /// were asked for have been told.
    pub(crate) fn is_hardware_idle(&self, now: Duration, scene_time: Duration) -> bool {
        if !linked(Feature::Hardware) {
            return true;
        }
        let Peripherals {
            requests, inputs, ..
        } = &self.peripherals;
        !requests.has_orders()
            && requests.sleep_due(self.panel()).is_none()
            && !inputs.is_waiting(now)
            && self.inputs_due().is_none_or(|due| due > scene_time)
    }

    /// Takes note of a driver's event, and returns it unless it concerns only the hardware.
    pub(crate) fn sift(&mut self, event: DriverEvent) -> Option<DriverEvent> {
        if let DriverEvent::Sent { .. } = event {
            self.report_shortage();
        }
        if !linked(Feature::Hardware) {
            return Some(event);
        }
        let (panel, now) = (self.panel(), self.now);
        let peripherals = &mut self.peripherals;
        if let DriverEvent::Sent { commands, .. } | DriverEvent::Unconfirmed(commands) = &event {
            peripherals
                .in_flight
                .take_if(|last| commands.contains(last));
        }
        match event {
            DriverEvent::Connected => {
                peripherals.requests.connected();
                peripherals.inputs.connected();
                peripherals.in_flight = None;
            }
            DriverEvent::Disconnected(_) => peripherals.requests.disconnected(),
            // It was meant for the picture as it lay before.
            DriverEvent::Touch(_) if peripherals.is_turning => return None,
            DriverEvent::Sent { ref commands, .. } => {
                let is_question = |command| peripherals.questions.contains(command);
                if !commands.is_empty() && commands.iter().all(is_question) {
                    return None;
                }
                peripherals.is_turning = false;
                peripherals.requests.sent(panel, commands, now);
                if peripherals.asks_for_errors && panel.model().family.is(Family::UniTfts) {
                    peripherals.errors.sent(now);
                }
            }
            DriverEvent::Reply(reply) => {
                self.take_reply(reply);
                return None;
            }
            _ => {}
        }
        Some(event)
    }

    /// Tells of the layout's inputs that the panel lacks. Call it when either has changed.
    pub(crate) fn review_inputs(&mut self) {
        if !linked(Feature::Inputs) {
            return;
        }
        if has_keypad() {
            self.watch_key_pins();
        }
        self.poll_inputs();
        for warning in missing_inputs(self.scene.document(), self.panel()) {
            self.problem(warning);
        }
    }

    pub(super) fn send_requests(&mut self) {
        let (panel, now) = (self.panel(), self.now);
        let requests = &mut self.peripherals.requests;
        if requests.has_orders() {
            let inputs = &self.scene.document().wired_inputs();
            for (commands, delivery) in requests.take_orders(panel, inputs, now) {
                self.order(commands, delivery);
            }
        }
    }

    /// What the driver could be given, each with its time.
    fn tasks(&self) -> [(Task, Option<Duration>); 5] {
        let Peripherals {
            requests,
            errors,
            in_flight,
            ..
        } = &self.peripherals;
        let panel = self.panel();
        let is_free = self.is_connected() && in_flight.is_none();
        let is_quiet = |_: &_| self.driver.wants_frame() && self.driver.is_idle(self.scene.list());
        let has_errors = |_: &_| panel.model().family.is(Family::UniTfts);
        [
            (
                Task::Requests,
                requests.has_orders().then_some(Duration::ZERO),
            ),
            (Task::Inputs, self.inputs_due()),
            (Task::EndBeep, requests.beep_ends),
            (Task::Errors, errors.due.filter(has_errors)),
            (Task::PowerDown, requests.sleep_due(panel).filter(is_quiet)),
        ]
        .map(|(task, due)| (task, due.filter(|_| is_free)))
    }

    fn inputs_due(&self) -> Option<Duration> {
        if !linked(Feature::Inputs) {
            return None;
        }
        (self.peripherals.inputs).due(self.panel(), self.scene.document().inputs())
    }

    fn order(&mut self, commands: Vec<Encoded>, delivery: Delivery) {
        let Some(last) = commands.last().cloned() else {
            return;
        };
        match self.driver.send(commands, delivery) {
            Ok(()) => self.peripherals.in_flight = Some(last),
            Err(error) => self.problem(error),
        }
    }

    fn take_reply(&mut self, reply: Reply) {
        let is_project = matches!(&reply, Reply::Other { code, .. } if code == "J");
        if is_project && !self.peripherals.reports_project {
            return;
        }
        if linked(Feature::Desktop)
            && let Some(answer) = self.peripherals.errors.answer(&reply)
        {
            if let Some(message) = self.peripherals.errors.news(answer) {
                self.problem(Error::Rejected { message });
            }
            return;
        }
        let is_port = matches!(reply, Reply::Port { .. });
        let is_wanted = is_port && core::mem::take(&mut self.peripherals.reports_port);
        let was_awaited = linked(Feature::Inputs) && self.take_readings(&reply);
        if (!was_awaited || is_wanted) && self.peripherals.reports_replies {
            self.events.extend(raw::event(self.panel(), reply));
        }
    }

    fn report_shortage(&mut self) {
        let shortage = self.driver.shortage();
        if linked(Feature::UniTfts)
            && core::mem::replace(&mut self.peripherals.shortage, shortage) != shortage
            && let Some(shortage) = shortage
        {
            let message = shortage.to_string();
            self.problem(Error::Shortage { message });
        }
    }
}
