//! Finding out which panel is on a port, and at which speed.

use std::collections::VecDeque;
use std::io;
use std::time::Duration;

use fascia_panel::{Family, MODELS, Model};
use fascia_wire::{LinkEvent, wire_time};

use crate::bare_question::{Addressee, BareQuestion};
use crate::identity::{self, Manner};
use crate::pump::Pump;
use crate::session::Clock;
use crate::{Error, Transport, Turn};

/// The rates that the panels offer, the likeliest first.
const RATES: [u32; 11] = [
    115_200, 38_400, 9600, 57_600, 19_200, 230_400, 921_600, 460_800, 4800, 2400, 1200,
];

/// How long a panel has to give a first sign.
const GLANCE: Duration = Duration::from_millis(150);
/// How long it has after that, and on the last attempts: more than its timeout for half a packet.
const LONG_LOOK: Duration = Duration::from_millis(2500);

/// Finds out which model is on `transport`, and leaves the transport at that panel's speed.
///
/// It blocks: for about half a second if the panel is at the transport's speed, and for about twenty
/// if there is none. It changes none of the panel's settings. A uniTFTs020 answers as a uniTFTs028.
pub fn detect(transport: &mut dyn Transport) -> Result<&'static Model, Error> {
    detect_from(transport, false)
}

/// As [`detect`]. Unless the transport's speed `is_chosen` for this panel, it first asks for a KIT
/// at a KIT's speed, as what is sent at any other would be printed on its screen.
pub(crate) fn detect_from(
    transport: &mut dyn Transport,
    is_chosen: bool,
) -> Result<&'static Model, Error> {
    let by_usb = transport.usb_id().and_then(identity::by_usb_id);
    let mut detector = Detector::new(transport, by_usb);
    let first = match by_usb {
        Some(model) => Some((Method::Greet(model, GLANCE), transport.baud())),
        None => (!is_chosen && detector.is_tunable).then(|| {
            (
                Method::Ask(Addressee::Esc),
                Some(first_of(Family::Kit).baud),
            )
        }),
    };
    first
        .into_iter()
        .for_each(|it| detector.plan.push_front(it));
    let mut clock = Clock::new();
    loop {
        transport.advance(clock.now);
        match detector.step(transport, clock.now) {
            Ok(Progress::Done(found)) => return found,
            Ok(Progress::Searching) => clock.wait(transport, detector.wake_at()),
            Err(error) => return Err(Error::port(transport, error)),
        }
    }
}

/// Fails if a search has left the transport at another speed than the one `asked` for.
pub(crate) fn check_baud(transport: &dyn Transport, asked: Option<u32>) -> Result<(), Error> {
    match (asked, transport.baud()) {
        (Some(used), Some(found)) if used != found => Err(Error::WrongBaud {
            port: transport.name(),
            used,
            found,
        }),
        _ => Ok(()),
    }
}

/// The search itself, which never blocks.
pub(crate) struct Detector {
    /// What is still to be tried, and at which speed.
    plan: VecDeque<(Method, Option<u32>)>,
    current: Option<Attempt>,
    first_baud: Option<u32>,
    is_tunable: bool,
    /// Whether other panels share the line. A bus has only panels that want packets.
    is_shared: bool,
    now: Duration,
}

#[derive(Clone, Copy)]
enum Method {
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

pub(crate) enum Progress {
    Searching,
    Done(Result<&'static Model, Error>),
}

impl Detector {
    /// The `hint` is tried along with each speed, so that a panel that is merely late is soon found.
    pub fn new(transport: &mut dyn Transport, hint: Option<&'static Model>) -> Self {
        let own = transport.baud();
        let is_tunable = own.is_some_and(|baud| transport.set_baud(baud).is_ok());
        let rates = RATES.into_iter().map(Some);
        let others = rates.filter(|&rate| is_tunable && rate != own);
        // An eDIP and a PLUG answer an eLABEL's greeting.
        let [unitfts, label, kit] = [Family::UniTfts, Family::Elabel, Family::Kit].map(first_of);
        // Packets come last, as a panel that does not want them prints them.
        let methods = [
            Method::Ask(Addressee::Esc),
            Method::Ask(Addressee::UniTfts),
            Method::Greet(unitfts, GLANCE),
            Method::Greet(label, GLANCE),
        ];
        let mut plan = VecDeque::new();
        for baud in [own].into_iter().chain(others.clone()) {
            plan.extend(methods.map(|method| (method, baud)));
            plan.extend(hint.map(|model| (Method::Greet(model, GLANCE), own)));
        }
        if hint.is_none() {
            plan.extend([kit, unitfts, label].map(|model| (Method::Greet(model, LONG_LOOK), own)));
            // At another speed, any of that can look like the start of a packet, which leaves a
            // panel deaf for 2 s. So the shortest greeting goes round again, alone.
            plan.extend(others.map(|baud| (Method::Greet(label, GLANCE), baud)));
        }
        Self {
            is_tunable,
            ..Self::with_plan(plan, own)
        }
    }

    /// A search that prints nothing on a panel that takes no packets, and finds only such a one.
    pub fn for_unframed(baud: Option<u32>) -> Self {
        let plan = [Addressee::Esc, Addressee::UniTfts].map(|it| (Method::Ask(it), baud));
        Self::with_plan(plan.into(), baud)
    }

    fn with_plan(plan: VecDeque<(Method, Option<u32>)>, first_baud: Option<u32>) -> Self {
        Self {
            plan,
            current: None,
            first_baud,
            is_tunable: false,
            is_shared: false,
            now: Duration::ZERO,
        }
    }

    pub fn step(&mut self, transport: &mut dyn Transport, now: Duration) -> io::Result<Progress> {
        self.now = now;
        // What has arrived counts, however late the host comes to read it.
        let found = match &mut self.current {
            Some(Attempt::Question(question)) => question.step(transport)?,
            Some(Attempt::Greeting { model, pump, .. }) => greet(transport, model, pump, now)?,
            None => None,
        };
        if let Some(found) = found {
            transport.release();
            return Ok(Progress::Done(found));
        }
        if now >= self.deadline() {
            return self.next_attempt(transport, now);
        }
        if let Some(Attempt::Greeting { pump, .. }) = &mut self.current {
            pump.transmit(transport, now)?;
        }
        Ok(Progress::Searching)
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
        transport: &mut dyn Transport,
        now: Duration,
    ) -> io::Result<Progress> {
        transport.set_flow_control(false)?;
        while let Some((method, baud)) = self.plan.pop_front() {
            // Not every port has every speed.
            if tune(transport, baud).is_err() {
                continue;
            }
            self.current = Some(match method {
                Method::Ask(addressee) => {
                    self.is_shared = self.is_shared || transport.claim()? != Turn::Now;
                    if self.is_shared {
                        continue;
                    }
                    Attempt::Question(BareQuestion::new(addressee, baud, now))
                }
                Method::Greet(model, patience) => Attempt::Greeting {
                    model,
                    pump: Box::new(Pump::new(model, baud, Manner::Guest)),
                    deadlines: [patience, LONG_LOOK].map(|it| now + it + wire_time(100, baud)),
                },
            });
            return Ok(Progress::Searching);
        }
        tune(transport, self.first_baud)?;
        Ok(Progress::Done(Err(Error::NoAnswer {
            port: transport.name(),
            baud: None,
            garbled: false,
        })))
    }
}

/// Reads for a greeting, and gives what it has found out once it is over.
fn greet(
    transport: &mut dyn Transport,
    model: &'static Model,
    pump: &mut Pump,
    now: Duration,
) -> io::Result<Option<Result<&'static Model, Error>>> {
    pump.receive(transport, now)?;
    let mut events = std::iter::from_fn(|| pump.link.next_event());
    let replies = events.find_map(|event| match event {
        LinkEvent::Greeted(replies) => Some(replies),
        _ => None,
    });
    Ok(replies.map(|replies| match identity::recognise(&replies) {
        found if model.family == Family::Kit => {
            identity::check_unframed(transport, found.unwrap_or(model))
        }
        found => found.ok_or_else(|| Error::UnknownModel {
            port: transport.name(),
            identity: identity::describe(&replies),
        }),
    }))
}

pub(crate) fn first_of(family: Family) -> &'static Model {
    let mut models = MODELS.iter();
    let first = models.find(|model| model.family == family);
    first.unwrap_or(Model::default_model())
}

/// Sets the transport's speed, unless it has that one.
pub(crate) fn tune(transport: &mut dyn Transport, baud: Option<u32>) -> io::Result<()> {
    match baud {
        Some(baud) if transport.baud() != Some(baud) => transport.set_baud(baud),
        _ => Ok(()),
    }
}
