//! Commands and their replies, one after the other, for tools.

use std::time::Duration;

use fascia_panel::{Framing, Model, Profile};
use fascia_wire::{Encoded, LinkEvent, Reply};

use super::clock::BlockingClock;
use crate::identity::{self, Access};
use crate::port::{PanelPort, PortEvent};
use crate::{Error, Transport};

/// How long the panel may run commands without a sign of progress.
const TIMEOUT: Duration = Duration::from_secs(30);
/// How long a panel that has been silent, and was searched for, may still take to answer.
const LAST_CHANCE: Duration = Duration::from_secs(3);

/// A blocking conversation with a panel, without a display list.
pub struct Session {
    port: PanelPort<Box<dyn Transport>>,
    clock: BlockingClock,
    identity: Vec<Reply>,
}

impl Session {
    /// Greets the panel and checks its model. Without an answer, it looks for a wrong model or
    /// speed before it fails.
    pub fn connect(transport: Box<dyn Transport>, model: &'static Model) -> Result<Self, Error> {
        // A KIT's mark could not be taken back, as nothing tells what it replaced.
        match model.framing {
            Framing::None => Self::visit(transport, model),
            _ => Self::greet(transport, model, Access::Owner(Profile::default())),
        }
    }

    /// As [`Self::connect`], but it changes no setting even for a moment, and so would not notice
    /// a restart.
    pub fn visit(transport: Box<dyn Transport>, model: &'static Model) -> Result<Self, Error> {
        Self::greet(transport, model, Access::Guest)
    }

    fn greet(
        transport: Box<dyn Transport>,
        model: &'static Model,
        access: Access,
    ) -> Result<Self, Error> {
        let mut session = Self {
            port: PanelPort::new(transport, model, access),
            clock: BlockingClock::new(),
            identity: Vec::new(),
        };
        let (mut silence, mut deadline) = (None, TIMEOUT);
        loop {
            match session.next_event() {
                Some(PortEvent::Link(LinkEvent::Greeted(identity))) => {
                    session.identity = identity;
                    return Ok(session);
                }
                Some(PortEvent::Down(error)) if error.is_silence() && silence.is_none() => {
                    (silence, deadline) = (Some(error), session.clock.now + LAST_CHANCE);
                }
                Some(PortEvent::Down(error)) => return Err(error),
                _ => {}
            }
            if session.port.is_searching() {
                deadline = session.clock.now + LAST_CHANCE;
            }
            if session.clock.now >= deadline {
                return Err(
                    silence.unwrap_or_else(|| Error::no_answer(&session.port.interface, false))
                );
            }
        }
    }

    /// What the panel said when it was greeted: its version, or on a uniTFTs its size.
    pub fn identity(&self) -> &[Reply] {
        &self.identity
    }

    /// The model that this identity stands for, if it is a known one.
    pub fn recognised(&self) -> Option<&'static Model> {
        identity::recognise(&self.identity)
    }

    /// Sends commands, waits until the panel has run them all, and returns every reply since the
    /// last call. A question that the panel ignores is simply without a reply.
    pub fn run(&mut self, commands: Vec<Encoded>) -> Result<Vec<Reply>, Error> {
        self.run_watching(commands, &mut |_| {})
    }

    /// As [`Self::run`], and tells `watch` how many bytes of a long reply have arrived.
    pub fn run_watching(
        &mut self,
        commands: Vec<Encoded>,
        watch: &mut dyn FnMut(usize),
    ) -> Result<Vec<Reply>, Error> {
        let mut commands = Some(commands);
        let mut replies = Vec::new();
        let mut failure = None;
        let mut progress = (self.clock.now, 0);
        while commands.is_some() || !self.port.link().is_idle() {
            let link = self.port.link_mut();
            if let Some(commands) = commands.take_if(|_| link.is_ready()) {
                link.submit(commands);
                link.confirm();
            }
            match self.next_event() {
                Some(PortEvent::Down(error)) => return Err(error),
                Some(PortEvent::Link(LinkEvent::Reply(reply))) => replies.push(reply),
                Some(PortEvent::Link(LinkEvent::Progress { .. })) => progress.0 = self.clock.now,
                Some(PortEvent::Link(LinkEvent::Garbled)) => failure = Some(Error::Unconfirmed),
                Some(PortEvent::Link(LinkEvent::Finished(report))) if report.doubtful.is_some() => {
                    failure = Some(Error::Unconfirmed);
                }
                _ => {}
            }
            let pending = self.port.link().pending_reply();
            if pending != progress.1 {
                progress = (self.clock.now, pending);
                watch(pending);
            }
            if self.clock.now >= progress.0 + TIMEOUT {
                return Err(Error::Unconfirmed);
            }
        }
        while let Some(event) = self.port.next_event(self.clock.now) {
            if let PortEvent::Link(LinkEvent::Reply(reply)) = event {
                replies.push(reply);
            }
        }
        self.port.interface.release();
        failure.map_or(Ok(replies), Err)
    }

    /// Lets time pass, on the transport's clock. Replies wait for the next [`Self::run`].
    pub fn wait(&mut self, duration: Duration) {
        let until = self.clock.now + duration;
        self.clock.wait(&mut *self.port.interface, until);
        self.port.interface.advance(self.clock.now);
    }

    /// Ends the conversation, puts the protocol's settings back, and hands the transport back.
    pub fn into_transport(mut self) -> Box<dyn Transport> {
        self.port.link_mut().restore_settings();
        let deadline = self.clock.now + LAST_CHANCE;
        while !self.port.link().is_ready() && self.clock.now < deadline {
            if let Some(PortEvent::Down(_)) = self.next_event() {
                break;
            }
        }
        self.port.interface.release();
        self.port.interface
    }

    /// An event, or else one small step towards the next.
    fn next_event(&mut self) -> Option<PortEvent> {
        let now = self.clock.now;
        if let Some(event) = self.port.next_event(now) {
            return Some(event);
        }
        if !self.port.transmit(now) {
            let due = self
                .port
                .wake_at()
                .unwrap_or(now + Duration::from_millis(10));
            self.clock.wait(&mut *self.port.interface, due);
        }
        self.port.receive(self.clock.now);
        None
    }
}

impl std::fmt::Debug for Session {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Session({})", self.port.interface.name())
    }
}
