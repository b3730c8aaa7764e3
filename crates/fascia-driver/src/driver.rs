//! Keeps a panel equal to a display list.
//!
//! Each round of a step does this:
//!
//! 1. The `port` reads, and the back end turns its replies into touches.
//! 2. If the link is free, it gets a batch: a frame, commands from the `command_queue`, or a slice of
//!    the `healer`'s repaint.
//! 3. The `port` writes.

use core::time::Duration;

use fascia_backend::{Backend, Options, Shortage};
use fascia_display::{DisplayList, Touch};
use fascia_panel::{Assumption, Model, Profile};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};
use fascia_wire::{BatchReport, Encoded, LinkEvent};

use crate::command_queue::CommandQueue;
use crate::healer::Healer;
use crate::identity::Access;
use crate::port::{PanelPort, PortEvent};
use crate::{Delivery, DriverEvent, Error, Interface};

/// The most exchanges in one step, which matters where they take no time.
const MOST_ROUNDS: usize = 256;

#[cfg(feature = "std")]
type AnyInterface = Box<dyn crate::Transport>;
#[cfg(not(feature = "std"))]
type AnyInterface = Box<dyn Interface>;

/// Keeps one panel equal to a display list, and reads its touches.
///
/// Call [`Self::step`] whenever the list has changed, and again by [`Self::wake_at`]. A frame is
/// made only when the link can take one, so changes that outrun the wire fold into the next.
pub struct Driver<I = AnyInterface> {
    port: PanelPort<I>,
    profile: Profile,
    samples_inputs: bool,
    keeps_packets: bool,
    backend: Box<dyn Backend>,
    /// Options that take effect before the next frame.
    new_options: Option<Options>,
    queue: CommandQueue,
    healer: Healer,
    /// What the link was last given.
    batch: BatchKind,
    /// Whether the head of the queue has already let a frame go first.
    queue_next: bool,
    /// Whether the back end must forget the panel before the next frame.
    forget: bool,
    /// Whether a power-down may have cost the panel its memory since the last whole frame.
    has_slept: bool,
    status: Option<Result<(), Error>>,
    /// Whether the last step ended early, for its owner to act on an event.
    yielded: bool,
    now: Duration,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum BatchKind {
    Frame,
    Queued(Delivery),
}

impl<I: Interface> Driver<I> {
    /// A driver that meets its panel in its first steps.
    pub fn new(interface: I, options: Options) -> Self {
        let (model, profile) = (options.metrics.model(), options.metrics.profile());
        Self {
            port: PanelPort::new(interface, model, Access::Owner(profile)),
            profile,
            samples_inputs: false,
            keeps_packets: linked(Feature::Desktop),
            backend: fascia_backend::new(options),
            new_options: None,
            queue: CommandQueue::default(),
            healer: Healer::new(model),
            batch: BatchKind::Frame,
            queue_next: false,
            forget: true,
            has_slept: false,
            status: None,
            yielded: false,
            now: Duration::ZERO,
        }
    }

    /// Does all that can be done without waiting. `now` is the time since any fixed moment.
    pub fn step(&mut self, now: Duration, list: &mut DisplayList) -> Vec<DriverEvent> {
        let now = now.max(self.now);
        self.now = now;
        let mut events = Vec::new();
        push_touches(&mut events, self.backend.tick(now));
        for _ in 0..MOST_ROUNDS {
            let link = self.port.link_mut();
            link.sample_inputs(self.samples_inputs);
            link.keep_packets(self.keeps_packets);
            self.port.receive(now);
            while let Some(event) = self.port.next_event(now) {
                self.handle(event, &mut events);
            }
            self.healer.note_errors(self.port.link().errors(), now);
            if self.is_connected() && !self.port.link().notices_restarts() {
                self.healer.want_another_round();
            }
            // The owner answers a touch or a new connection first, so that one frame shows it all.
            let urgent =
                |event: &_| matches!(event, DriverEvent::Touch(_) | DriverEvent::Connected);
            self.yielded = events.iter().any(urgent);
            if self.yielded {
                break;
            }
            if self.wants_frame() && self.may_have_batch(list) {
                self.load(list);
            }
            if !self.port.transmit(now) {
                break;
            }
        }
        events
    }

    /// When to step again, if nothing changes before. It may be now.
    pub fn wake_at(&self) -> Duration {
        let ready = self.wants_frame();
        if self.yielded || ready && self.has_work() {
            return self.now;
        }
        let heal = self.healer.due().filter(|_| ready && !self.is_asleep());
        let due = least(self.port.wake_at(), heal);
        due.unwrap_or_else(|| self.now + Duration::from_secs(1))
            .max(self.now)
    }

    /// Whether a step would send the list's changes now.
    pub fn wants_frame(&self) -> bool {
        self.port.link().is_ready()
    }

    /// Whether the panel has acknowledged all of `list` and every queued command, and had nothing
    /// more to tell when it was asked after that and after the last [`Self::poll`].
    pub fn is_idle(&self, list: &DisplayList) -> bool {
        self.port.link().is_idle() && !list.has_changes() && !self.has_work()
    }

    /// Whether the panel answers.
    pub fn is_connected(&self) -> bool {
        self.status == Some(Ok(()))
    }

    /// Asks the panel for its touches at the next chance. [`Self::is_idle`] is false until they
    /// are read, so call this after touching a simulated panel.
    pub fn poll(&mut self) {
        self.port.link_mut().poll();
    }

    /// Starts or stops reading the digital inputs, often enough to see any press of 60 ms. Their
    /// levels come as replies.
    pub fn sample_inputs(&mut self, on: bool) {
        self.samples_inputs = on;
    }

    /// Whether [`DriverEvent::Sent`] has the packets, which are a second copy of the commands.
    /// It has them on a PC unless this turns that off, and never in firmware.
    pub fn keep_packets(&mut self, on: bool) {
        self.keeps_packets = on;
    }

    /// The way to the panel.
    pub fn interface_mut(&mut self) -> &mut I {
        &mut self.port.interface
    }

    /// Queues commands to go between two frames, after the changes made so far. They wait while
    /// the panel is away. After an eLABEL's power-down command the line stays quiet until there
    /// is something to send.
    pub fn send(&mut self, commands: Vec<Encoded>, delivery: Delivery) -> Result<(), Error> {
        self.queue.push(commands, delivery)
    }

    /// Draws everything anew.
    pub fn repaint(&mut self) {
        self.forget = true;
    }

    /// Draws everything anew with other options.
    pub fn reconfigure(&mut self, options: Options) {
        if options.metrics.model() != self.port.model() {
            self.port.set_model(options.metrics.model());
        }
        self.new_options = Some(options);
        self.forget = true;
    }

    /// What the panel has run out of, if the last frame could not be drawn as it should.
    pub fn shortage(&self) -> Option<Shortage> {
        self.backend.shortage()
    }

    /// The model that it drives.
    pub fn model(&self) -> &'static Model {
        self.port.model()
    }

    fn has_work(&self) -> bool {
        self.forget || self.backend.is_dirty() || !self.queue.is_empty()
    }

    fn may_have_batch(&self, list: &DisplayList) -> bool {
        self.has_work() || list.has_changes() || self.healer.due().is_some()
    }

    fn is_asleep(&self) -> bool {
        self.port.is_asleep()
    }

    /// Gives the link its next batch: frames and the queue take turns, and healing fills the gaps.
    fn load(&mut self, list: &mut DisplayList) {
        if let Some(options) = self.new_options.take() {
            self.backend = fascia_backend::new(options);
        }
        self.has_slept |= self.is_asleep() && self.profile.doubts(Assumption::PowerDownWaits);
        let link = self.port.link();
        let limits = [link.longest_command(), link.longest_between_samples()];
        self.backend.limit_commands(least(limits[0], limits[1]));
        let frame_first = self.forget || !core::mem::take(&mut self.queue_next);
        let mut commands = if frame_first {
            self.frame(list)
        } else {
            Vec::new()
        };
        let mut batch = BatchKind::Frame;
        self.queue_next = !commands.is_empty() && !self.queue.is_empty();
        if commands.is_empty() {
            if let Some((queued, delivery)) = self.queue.pop() {
                (commands, batch) = (queued, BatchKind::Queued(delivery));
            } else if !self.is_asleep() && self.healer.wants_poll_first(self.now) {
                self.port.link_mut().poll();
            } else if !self.is_asleep() && self.healer.is_due(self.now, self.port.link().is_idle())
            {
                // Only noise is a reason for a round to spare anything.
                self.backend.limit_commands(limits[0]);
                let slice = self.backend.heal(list);
                self.healer.note_slice(slice.is_some(), self.now);
                if limits[0].is_some() {
                    self.healer.want_another_round();
                }
                commands = slice.unwrap_or_default();
            }
        }
        if !commands.is_empty() {
            self.batch = batch;
            self.healer.note_sent();
            match batch {
                BatchKind::Frame => self.port.link_mut().submit_frame(commands),
                BatchKind::Queued(_) => self.port.link_mut().submit(commands),
            }
        }
    }

    fn frame(&mut self, list: &mut DisplayList) -> Vec<Encoded> {
        // A label that was powered down may have lost all but what its paper shows.
        self.forget |= self.has_slept && list.has_changes();
        self.has_slept &= !self.forget;
        if core::mem::take(&mut self.forget) {
            self.backend.reset();
        } else if !list.has_changes() && !self.backend.is_dirty() {
            return Vec::new();
        }
        let changes = list.take_changes();
        self.backend.update(list, &changes)
    }

    fn handle(&mut self, event: PortEvent, events: &mut Vec<DriverEvent>) {
        let event = match event {
            PortEvent::Down(error) => return self.set_status(Err(error), events),
            PortEvent::Link(event) => event,
        };
        match event {
            LinkEvent::Greeted(_) => {
                self.forget = true;
                self.healer = Healer::new(self.model());
                self.set_status(Ok(()), events);
            }
            LinkEvent::Resumed => self.set_status(Ok(()), events),
            LinkEvent::Garbled => self.forget = true,
            LinkEvent::Reply(reply) => {
                let touches = self.backend.touches(&reply);
                if touches.is_empty() {
                    events.push(DriverEvent::Reply(reply));
                }
                push_touches(events, touches);
            }
            LinkEvent::Progress { done, total } => {
                events.push(DriverEvent::Progress { done, total })
            }
            LinkEvent::Finished(report) => self.finished(report, events),
            LinkEvent::Silent { .. } | LinkEvent::Restarted => {}
        }
    }

    fn set_status(&mut self, status: Result<(), Error>, events: &mut Vec<DriverEvent>) {
        let vaguer = status.as_ref().is_err_and(Error::is_silence)
            && matches!(
                self.status,
                Some(Err(Error::WrongBaud { .. }
                    | Error::ProtocolOff { .. }
                    | Error::WrongModel { .. }
                    | Error::NoAnswer { .. }
                    | Error::NoAnswerOnBus { .. }))
            );
        if !vaguer && self.status.as_ref() != Some(&status) {
            let event = status.clone().err().map(DriverEvent::Disconnected);
            events.push(event.unwrap_or(DriverEvent::Connected));
            self.status = Some(status);
        }
    }

    fn finished(&mut self, report: BatchReport, events: &mut Vec<DriverEvent>) {
        let BatchReport {
            mut commands,
            has_begun,
            packets,
            doubtful,
        } = report;
        if let BatchKind::Queued(delivery) = self.batch {
            self.forget |= delivery.repaint;
        }
        match (self.batch, doubtful) {
            (_, None) => {}
            (BatchKind::Queued(delivery), Some(doubtful)) => {
                let mut rest = commands.split_off(doubtful.start);
                if !delivery.repeatable && !doubtful.is_empty() {
                    events.push(DriverEvent::Unconfirmed(
                        rest.drain(..doubtful.len()).collect(),
                    ));
                }
                self.queue.push_front(rest, delivery);
            }
            (BatchKind::Frame, Some(doubtful)) => {
                self.backend.doubt();
                commands.truncate(doubtful.start);
                // The repair goes before any queued command.
                self.queue_next = false;
            }
        }
        if has_begun {
            events.push(DriverEvent::Sent { commands, packets });
        }
    }
}

fn least<T: Ord>(one: Option<T>, other: Option<T>) -> Option<T> {
    match (one, other) {
        (Some(one), Some(other)) => Some(one.min(other)),
        (one, other) => one.or(other),
    }
}

fn push_touches(events: &mut Vec<DriverEvent>, touches: Vec<Touch>) {
    for touch in touches {
        events.push(DriverEvent::Touch(touch));
    }
}

impl<I: Interface> core::fmt::Debug for Driver<I> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        let port = self.port.interface.name();
        write!(f, "Driver({} on {port})", self.model().name)
    }
}
