//! The link to one expected panel, kept up through every failure of the port.
//!
//! A port that fails is closed, and opened again after a pause. If the panel never answers, a PC
//! searches once for another model or speed, so that the error can say what to change.

use core::time::Duration;

use fascia_panel::{Framing, Model};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};
use fascia_wire::{Link, LinkEvent};

use crate::detect::{Detector, SearchProgress, check_baud, ensure_baud};
use crate::identity::{self, Access};
use crate::pump::Pump;
use crate::{Error, Interface, Wiring};

const REOPEN_PAUSE: Duration = Duration::from_millis(250);
/// How long to leave a panel of another model before looking whether it was swapped.
const WRONG_MODEL_PAUSE: Duration = Duration::from_secs(2);
/// How long a panel that answers polls may take to be greeted, before its model is doubted.
const GREETING_TIMEOUT: Duration = Duration::from_secs(5);

pub(crate) struct PanelPort<I> {
    pub interface: I,
    model: &'static Model,
    baud: Option<u32>,
    access: Access,
    pump: Pump,
    state: PortState,
    /// Whether the panel has been met or searched for. The search is made at most once.
    searched: bool,
    /// When the panel should have been greeted.
    greeting_deadline: Option<Duration>,
    problems: Vec<Error>,
}

enum PortState {
    Open,
    /// Not to be used before this time, and then to be reopened if it `failed`.
    Closed {
        until: Duration,
        failed: bool,
    },
    /// Looking for the panel under other models and speeds, for a better message.
    Searching(Box<Detector>),
    /// Leaving alone a panel that would print what it is sent, and asking from this time on
    /// whether it is still there.
    Avoiding(Duration, Box<Detector>),
}

/// What the port has to tell.
pub(crate) enum PortEvent {
    Link(LinkEvent),
    Down(Error),
}

impl<I: Interface> PanelPort<I> {
    pub fn new(mut interface: I, model: &'static Model, access: Access) -> Self {
        interface.set_model(model);
        let baud = interface.baud();
        Self {
            pump: Pump::new(model, baud, interface.wiring(), access),
            interface,
            model,
            baud,
            access,
            state: PortState::Closed {
                until: Duration::ZERO,
                failed: false,
            },
            searched: false,
            greeting_deadline: None,
            problems: Vec::new(),
        }
    }

    pub fn link(&self) -> &Link {
        &self.pump.link
    }

    pub fn link_mut(&mut self) -> &mut Link {
        &mut self.pump.link
    }

    pub fn model(&self) -> &'static Model {
        self.model
    }

    /// Whether the panel is left asleep.
    pub fn is_asleep(&self) -> bool {
        matches!(self.state, PortState::Open) && self.pump.link.is_asleep()
    }

    #[cfg(feature = "std")]
    pub fn is_searching(&self) -> bool {
        matches!(self.state, PortState::Searching(_))
    }

    /// Expects another model from now on.
    pub fn set_model(&mut self, model: &'static Model) {
        self.model = model;
        self.interface.set_model(model);
        if self.interface.wiring() != Wiring::Serial {
            self.baud = self.interface.baud();
        }
        self.start_over(Duration::ZERO);
    }

    pub fn receive(&mut self, now: Duration) {
        self.interface.advance(now);
        if let Err(error) = self.try_receive(now) {
            self.fail(error, now);
        }
    }

    /// Writes what is due. True if there may be more to do at once.
    pub fn transmit(&mut self, now: Duration) -> bool {
        let result = match self.state {
            PortState::Open => self.pump.transmit(&mut self.interface, now),
            _ => Ok(false),
        };
        result.unwrap_or_else(|error| {
            self.fail(error, now);
            true
        })
    }

    pub fn next_event(&mut self, now: Duration) -> Option<PortEvent> {
        let Some(event) = self.pump.link.next_event() else {
            return (!self.problems.is_empty()).then(|| PortEvent::Down(self.problems.remove(0)));
        };
        Some(match &event {
            LinkEvent::Greeted(replies) => {
                self.searched = true;
                match self.check_greeted(identity::recognise(replies)) {
                    Ok(()) => PortEvent::Link(event),
                    Err(error) => {
                        self.interface.release();
                        self.start_over(now + WRONG_MODEL_PAUSE);
                        self.avoid_if_unframed(&error, now);
                        PortEvent::Down(error)
                    }
                }
            }
            &LinkEvent::Silent { garbled } => {
                if !self.pump.link.has_heard() {
                    self.search();
                }
                PortEvent::Down(Error::no_answer(&self.interface, garbled))
            }
            LinkEvent::Restarted => PortEvent::Down(Error::Restarted),
            _ => PortEvent::Link(event),
        })
    }

    pub fn wake_at(&self) -> Option<Duration> {
        match &self.state {
            PortState::Open => self.pump.wake_at(),
            PortState::Closed { until, .. } => Some(*until),
            _ if !linked(Feature::Desktop) => None,
            PortState::Searching(detector) => Some(detector.wake_at()),
            PortState::Avoiding(from, detector) => Some(detector.wake_at().max(*from)),
        }
    }

    fn try_receive(&mut self, now: Duration) -> Result<(), Error> {
        let greeting_deadline = *self
            .greeting_deadline
            .get_or_insert_with(|| now + GREETING_TIMEOUT);
        match &mut self.state {
            PortState::Open => {
                // Only a uniTFTs answers short packets, but it answers small ones too.
                self.searched |= self.model.framing == Framing::Short && self.pump.link.has_heard();
                if !self.searched && now >= greeting_deadline {
                    let error = Error::no_answer(&self.interface, false);
                    self.problems.push(error);
                    self.search();
                }
                self.pump.receive(&mut self.interface, now)
            }
            PortState::Closed { until, .. } if now < *until => Ok(()),
            PortState::Closed { failed, .. } => {
                if *failed {
                    self.interface.reopen()?;
                }
                if linked(Feature::Desktop) {
                    ensure_baud(&mut self.interface, self.baud)?;
                }
                let unframed = self.model.framing == Framing::None;
                self.interface.set_flow_control(unframed)?;
                self.state = PortState::Open;
                self.pump.receive(&mut self.interface, now)
            }
            _ if !linked(Feature::Desktop) => Ok(()),
            PortState::Avoiding(from, _) if now < *from => Ok(()),
            PortState::Searching(detector) | PortState::Avoiding(_, detector) => {
                if let SearchProgress::Done(found) = detector.step(&mut self.interface, now)? {
                    self.start_over(now);
                    if let Some(problem) = self.mismatch(found) {
                        self.avoid_if_unframed(&problem, now);
                        self.problems.push(problem);
                    }
                }
                Ok(())
            }
        }
    }

    /// Fails if the panel that has answered the link cannot stand for the one expected.
    fn check_greeted(&self, found: Option<&'static Model>) -> Result<(), Error> {
        if let (Framing::None, Some(found)) = (self.model.framing, found) {
            identity::check_unframed(&self.interface, found)?;
        }
        identity::check(&self.interface, self.model, found)
    }

    /// What is wrong with the settings, given what a search has found at the interface's speed.
    fn mismatch(&self, found: Result<&'static Model, Error>) -> Option<Error> {
        let found = match found {
            Ok(found) => found,
            Err(error) => return matches!(error, Error::ProtocolOff { .. }).then_some(error),
        };
        let wrong_model = identity::check(&self.interface, self.model, Some(found)).err();
        wrong_model.or_else(|| check_baud(&self.interface, self.baud).err())
    }

    fn avoid_if_unframed(&mut self, problem: &Error, now: Duration) {
        let is_unframed = match problem {
            Error::ProtocolOff { .. } => true,
            Error::WrongModel { found, .. } => {
                Model::find(found).is_some_and(|found| found.framing == Framing::None)
            }
            Error::WrongBaud { .. } => self.model.framing == Framing::None,
            _ => false,
        };
        if linked(Feature::Desktop) && is_unframed {
            let detector = Detector::for_unframed(self.interface.baud());
            self.state = PortState::Avoiding(now + WRONG_MODEL_PAUSE, Box::new(detector));
        }
    }

    /// Firmware knows its panel and its speed, and does not search.
    fn search(&mut self) {
        let is_first = !core::mem::replace(&mut self.searched, true);
        if linked(Feature::Desktop) && is_first && !self.pump.shares_line {
            let detector = Detector::new(&mut self.interface, Some(self.model));
            self.state = PortState::Searching(Box::new(detector));
        }
    }

    fn start_over(&mut self, until: Duration) {
        self.pump = Pump::new(self.model, self.baud, self.interface.wiring(), self.access);
        let failed = matches!(self.state, PortState::Closed { failed: true, .. });
        self.state = PortState::Closed { until, failed };
    }

    fn fail(&mut self, error: Error, now: Duration) {
        // A port that has gone stays missing, which is no news. One that is back but shut is.
        let repeated = matches!(self.state, PortState::Closed { failed: true, .. });
        if !repeated || matches!(error, Error::Busy { .. } | Error::Denied { .. }) {
            self.problems.push(error);
        }
        self.pump.interrupt();
        self.greeting_deadline = None;
        self.state = PortState::Closed {
            until: now + REOPEN_PAUSE,
            failed: true,
        };
    }
}
