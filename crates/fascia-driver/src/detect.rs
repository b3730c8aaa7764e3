//! Finding out which panel is on a port, and at which speed.
//!
//! The search is a list of attempts. At each speed it asks without a packet first, and then greets
//! with packets. The first answer ends it.

use alloc::collections::VecDeque;
use core::time::Duration;

use fascia_panel::{Family, MODELS, Model};
use fascia_portable::prelude::*;
use fascia_wire::{LinkEvent, wire_time};

use crate::bare_question::{Addressee, BareQuestion};
use crate::identity::{self, Access};
use crate::pump::Pump;
use crate::{Error, Interface, Turn};

/// The rates that the panels offer, the likeliest first.
const RATES: [u32; 11] = [
    115_200, 38_400, 9600, 57_600, 19_200, 230_400, 921_600, 460_800, 4800, 2400, 1200,
];

/// How long a panel has to give a first sign.
const SHORT_TIMEOUT: Duration = Duration::from_millis(150);
/// How long it has after that, and on the last attempts: more than its timeout for half a packet.
const LONG_TIMEOUT: Duration = Duration::from_millis(2500);

/// Fails if a search has left the interface at another speed than the one `asked` for.
pub(crate) fn check_baud(interface: &dyn Interface, asked: Option<u32>) -> Result<(), Error> {
    match (asked, interface.baud()) {
        (Some(used), Some(found)) if used != found => Err(Error::WrongBaud {
            port: interface.name(),
            used,
            found,
        }),
        _ => Ok(()),
    }
}

/// The search itself, which never blocks.
pub(crate) struct Detector {
    /// What is still to be tried, and at which speed.
    plan: VecDeque<(ProbeMethod, Option<u32>)>,
    current: Option<Attempt>,
    first_baud: Option<u32>,
    /// Whether other panels share the line. A bus has only panels that want packets.
    is_shared: bool,
    now: Duration,
}

#[derive(Clone, Copy)]
enum ProbeMethod {
    Ask(Addressee),
    /// As that model is greeted, with this long for a first sign.
    Greet(&'static Model, Duration),
}

enum Attempt {
    Question(BareQuestion),
    Greeting {
        model: &'static Model,
        pump: Box<Pump>,
        /// When to give up without any sign of a panel, and with one.
        deadlines: [Duration; 2],
    },
}

pub(crate) enum SearchProgress {
    Searching,
    Done(Result<&'static Model, Error>),
}

impl Detector {
    /// The `hint` is tried along with each speed, so that a panel that is merely late is soon found.
    pub fn new(interface: &mut dyn Interface, hint: Option<&'static Model>) -> Self {
        let own = interface.baud();
        let can_set_baud = own.is_some_and(|baud| interface.set_baud(baud).is_ok());
        let rates = RATES.into_iter().map(Some);
        let others = rates.filter(|&rate| can_set_baud && rate != own);
        // An eDIP and a PLUG answer an eLABEL's greeting.
        let [unitfts, label, kit] = [Family::UniTfts, Family::Elabel, Family::Kit].map(first_of);
        // Packets come last, as a panel that does not want them prints them.
        let methods = [
            ProbeMethod::Ask(Addressee::Esc),
            ProbeMethod::Ask(Addressee::UniTfts),
            ProbeMethod::Greet(unitfts, SHORT_TIMEOUT),
            ProbeMethod::Greet(label, SHORT_TIMEOUT),
        ];
        let mut plan = VecDeque::new();
        for baud in [own].into_iter().chain(others.clone()) {
            plan.extend(methods.map(|method| (method, baud)));
            plan.extend(hint.map(|model| (ProbeMethod::Greet(model, SHORT_TIMEOUT), own)));
        }
        if hint.is_none() {
            plan.extend(
                [kit, unitfts, label].map(|model| (ProbeMethod::Greet(model, LONG_TIMEOUT), own)),
            );
            // At another speed, any of that can look like the start of a packet, which leaves a
            // panel deaf for 2 s. So the shortest greeting goes round again, alone.
            plan.extend(others.map(|baud| (ProbeMethod::Greet(label, SHORT_TIMEOUT), baud)));
        }
        Self::with_plan(plan, own)
    }

    /// A search that prints nothing on a panel that takes no packets, and finds only such a one.
    pub fn for_unframed(baud: Option<u32>) -> Self {
        let plan = [Addressee::Esc, Addressee::UniTfts].map(|it| (ProbeMethod::Ask(it), baud));
        Self::with_plan(plan.into(), baud)
    }

    /// Begins with the model that a USB id stands for.
    #[cfg(feature = "std")]
    pub fn greet_first(&mut self, model: &'static Model) {
        let greeting = ProbeMethod::Greet(model, SHORT_TIMEOUT);
        self.plan.push_front((greeting, self.first_baud));
    }

    /// Begins with a question at a KIT's speed.
    #[cfg(feature = "std")]
    pub fn ask_kit_first(&mut self) {
        let can_set_baud = self.plan.iter().any(|&(_, baud)| baud != self.first_baud);
        if can_set_baud {
            let baud = Some(first_of(Family::Kit).baud);
            self.plan
                .push_front((ProbeMethod::Ask(Addressee::Esc), baud));
        }
    }

    fn with_plan(plan: VecDeque<(ProbeMethod, Option<u32>)>, first_baud: Option<u32>) -> Self {
        Self {
            plan,
            current: None,
            first_baud,

            is_shared: false,
            now: Duration::ZERO,
        }
    }

    pub fn step(
        &mut self,
        interface: &mut dyn Interface,
        now: Duration,
    ) -> Result<SearchProgress, Error> {
        self.now = now;
        // What has arrived counts, however late the host comes to read it.
        let found = match &mut self.current {
            Some(Attempt::Question(question)) => question.step(interface)?,
            Some(Attempt::Greeting { model, pump, .. }) => greet(interface, model, pump, now)?,
            None => None,
        };
        if let Some(found) = found {
            interface.release();
            return Ok(SearchProgress::Done(found));
        }
        if now >= self.deadline() {
            return self.next_attempt(interface, now);
        }
        if let Some(Attempt::Greeting { pump, .. }) = &mut self.current {
            pump.transmit(interface, now)?;
        }
        Ok(SearchProgress::Searching)
    }

    pub fn wake_at(&self) -> Duration {
        let due = match &self.current {
            Some(Attempt::Question(question)) => Some(question.wake_at(self.now)),
            Some(Attempt::Greeting { pump, .. }) => pump.wake_at(),
            None => None,
        };
        due.unwrap_or(Duration::MAX).min(self.deadline())
    }

    fn deadline(&self) -> Duration {
        match &self.current {
            Some(Attempt::Question(question)) => question.deadline,
            Some(Attempt::Greeting {
                pump, deadlines, ..
            }) => deadlines[usize::from(pump.link.has_heard())],
            None => Duration::ZERO,
        }
    }

    fn next_attempt(
        &mut self,
        interface: &mut dyn Interface,
        now: Duration,
    ) -> Result<SearchProgress, Error> {
        interface.set_flow_control(false)?;
        while let Some((method, baud)) = self.plan.pop_front() {
            // Not every port has every speed.
            if ensure_baud(interface, baud).is_err() {
                continue;
            }
            self.current = Some(match method {
                ProbeMethod::Ask(addressee) => {
                    self.is_shared = self.is_shared || interface.claim()? != Turn::Now;
                    if self.is_shared {
                        continue;
                    }
                    Attempt::Question(BareQuestion::new(addressee, baud, now))
                }
                ProbeMethod::Greet(model, timeout) => Attempt::Greeting {
                    model,
                    pump: Box::new(Pump::new(model, baud, interface.wiring(), Access::Guest)),
                    deadlines: [timeout, LONG_TIMEOUT].map(|it| now + it + wire_time(100, baud)),
                },
            });
            return Ok(SearchProgress::Searching);
        }
        ensure_baud(interface, self.first_baud)?;
        Ok(SearchProgress::Done(Err(Error::no_answer_at(
            interface, None, false,
        ))))
    }
}

/// Reads for a greeting, and gives what it has found out once it is over.
fn greet(
    interface: &mut dyn Interface,
    model: &'static Model,
    pump: &mut Pump,
    now: Duration,
) -> Result<Option<Result<&'static Model, Error>>, Error> {
    pump.receive(interface, now)?;
    let mut events = core::iter::from_fn(|| pump.link.next_event());
    let replies = events.find_map(|event| match event {
        LinkEvent::Greeted(replies) => Some(replies),
        _ => None,
    });
    Ok(replies.map(|replies| match identity::recognise(&replies) {
        found if model.family == Family::Kit => {
            identity::check_unframed(interface, found.unwrap_or(model))
        }
        found => found.ok_or_else(|| Error::UnknownModel {
            port: interface.name(),
            identity: identity::describe(&replies),
        }),
    }))
}

pub(crate) fn first_of(family: Family) -> &'static Model {
    let mut models = MODELS.iter();
    let first = models.find(|model| model.family == family);
    first.unwrap_or(Model::default_model())
}

/// Sets the interface's speed, unless it has that one.
pub(crate) fn ensure_baud(interface: &mut dyn Interface, baud: Option<u32>) -> Result<(), Error> {
    match baud {
        Some(baud) if interface.baud() != Some(baud) => interface.set_baud(baud),
        _ => Ok(()),
    }
}
