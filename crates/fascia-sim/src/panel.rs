//! A device, its port and the cable, run together on one clock.

use std::time::Duration;

use fascia_panel::{Family, Framing, Model};

use crate::cable::Cable;
use crate::clocked::DUMMY;
use crate::context::{DeviceContext, PortRequest};
use crate::device::Device;
use crate::esc::EscDevice;
use crate::port::{DEFAULT_ADDRESS, PacketProgress, Port, PortSpec};
use crate::{FaultKind, Options, PortQuirks};

/// How long an eLABEL takes to wake.
const WAKE_UP: Duration = Duration::from_millis(10);

/// Everything behind a [`Simulator`](crate::Simulator).
pub(crate) struct PanelModel {
    pub model: &'static Model,
    pub device: Box<dyn Device>,
    pub context: DeviceContext,
    pub port: Port,
    pub cable: Cable,
    pub flow_control: bool,
    quirks: PortQuirks,
    timed: bool,
    protocol_off: bool,
    /// The baud rate and address that the panel starts with.
    saved: (u32, u8),
    /// The port hears nothing before this time.
    deaf_until: Duration,
}

impl PanelModel {
    pub fn new(model: &'static Model, options: &Options) -> Self {
        let timed = options.baud.is_some();
        let baud = options.baud.unwrap_or(model.baud);
        let address = options.address.unwrap_or(DEFAULT_ADDRESS);
        let mut context = DeviceContext::new(PortSpec::of(model.family).send_buffer, timed);
        let mut device: Box<dyn Device> = match model.family {
            Family::UniTfts => Box::new(crate::unitfts::UniTfts::new(model, &options.quirks)),
            _ => Box::new(EscDevice::new(model, &options.quirks, address)),
        };
        device.restart(&mut context);
        context.busy_until = Duration::ZERO;
        let mut port = Port::new(model, options.quirks.port, address);
        port.framed &= !options.protocol_off;
        Self {
            model,
            device,
            context,
            port,
            protocol_off: options.protocol_off,
            cable: Cable::new(options, baud),
            flow_control: true,
            quirks: options.quirks.port,
            timed,
            saved: (baud, address),
            deaf_until: Duration::ZERO,
        }
    }

    /// Does everything that is due up to `end`, in order.
    pub fn run_until(&mut self, end: Duration) {
        self.port.disturbed |= self.cable.is_faulty();
        loop {
            self.run_commands();
            let held = self.is_host_held();
            let arrival = self.cable.next_arrival().filter(|_| !held);
            let next = [arrival, self.resumes_at()].into_iter().flatten().min();
            let due = next.filter(|&time| time <= end);
            self.context.now = self.context.now.max(due.unwrap_or(end));
            if held {
                self.cable.hold(self.context.now);
            }
            if due.is_none() {
                break;
            }
            if due == arrival {
                let arrivals = self.cable.arrive(self.context.now, self.port.framed);
                for byte in arrivals.into_iter().flatten() {
                    self.receive(byte);
                }
            }
        }
        self.device.advance(&mut self.context);
        self.serve_device();
    }

    /// The next time at which bytes arrive or waiting commands run.
    pub fn next_transfer(&self) -> Option<Duration> {
        let to_panel = self.cable.next_burst_to_panel();
        let times = [
            to_panel.filter(|_| !self.is_host_held()),
            self.cable.next_burst_to_host(self.context.now),
            self.resumes_at(),
        ];
        times.into_iter().flatten().min()
    }

    pub fn clear_to_send(&self) -> bool {
        self.model.framing != Framing::None
            || self.port.clear_to_send() && self.context.now >= self.deaf_until
    }

    /// Whether it has started and is awake.
    pub fn is_listening(&self) -> bool {
        !self.context.hardware.asleep && self.context.now >= self.deaf_until
    }

    /// Runs command bytes now, however long they would take.
    pub fn run_at_once(&mut self, mut bytes: &[u8]) {
        while !bytes.is_empty() {
            self.context.busy_until = self.context.now;
            let taken = if self.context.hardware.asleep {
                self.context.hardware.asleep = self.model.family != Family::Elabel;
                1
            } else {
                self.device.feed(bytes, &mut self.context)
            };
            bytes = &bytes[taken..];
            self.grant_request();
        }
        self.context.busy_until = self.context.now;
    }

    pub fn restart(&mut self) {
        let (baud, address) = self.saved;
        let now = self.context.now;
        let old = std::mem::replace(&mut self.port, Port::new(self.model, self.quirks, address));
        if self.quirks.settings_survive_restart {
            self.port.take_settings(&old);
        }
        self.port.framed &= !self.protocol_off;
        self.port.disturbed = true;
        self.cable.panel_baud = baud;
        self.context.hardware.restart();
        self.context.send_buffer.clear();
        self.context.request = None;
        self.context.busy_until = now;
        self.context.changed();
        self.device.restart(&mut self.context);
        self.stay_deaf(PortSpec::of(self.model.family).start_up);
    }

    /// Cuts the power, in the middle of whatever the panel is sending.
    pub fn power_cycle(&mut self) {
        self.cable.cut_off_panel(self.context.now);
        self.restart();
    }

    pub fn wake(&mut self) {
        if std::mem::take(&mut self.context.hardware.asleep) {
            self.stay_deaf(WAKE_UP);
        }
    }

    fn stay_deaf(&mut self, duration: Duration) {
        if self.timed {
            self.deaf_until = self.context.now.saturating_add(duration);
        }
    }

    fn is_host_held(&self) -> bool {
        self.flow_control && !self.clear_to_send()
    }

    /// When the device goes on with the bytes that wait for it, or the port starts to listen.
    fn resumes_at(&self) -> Option<Duration> {
        let waiting = !self.port.received.is_empty();
        let times = [
            waiting.then_some(self.context.busy_until),
            Some(self.deaf_until),
        ];
        let times = times.into_iter().flatten();
        times.filter(|&time| time > self.context.now).min()
    }

    fn receive(&mut self, byte: u8) {
        if self.cable.is_clocked && byte == DUMMY && !self.port.reader.is_inside() {
            return;
        }
        if self.cable.restarts() {
            self.power_cycle();
        }
        if !self.hears(byte) {
            return;
        }
        if !self.port.framed {
            self.port.receive_bare(byte, &mut self.context);
            return;
        }
        let answer = match self.port.receive(byte, &mut self.context) {
            PacketProgress::BadChecksum => self.port.refuse(),
            PacketProgress::Complete if self.cable.refuses(self.port.reader.bytes()) => {
                self.port.refuse()
            }
            PacketProgress::Complete => {
                self.device.advance(&mut self.context);
                self.port.accept(&mut self.context)
            }
            PacketProgress::Outside | PacketProgress::Started | PacketProgress::Inside => return,
        };
        if let Some(answer) = answer {
            self.cable.answer(answer, self.context.now);
        }
        self.grant_request();
    }

    /// Whether the port is listening. Any byte wakes an eLABEL, and is lost in doing so.
    fn hears(&mut self, byte: u8) -> bool {
        let DeviceContext {
            now, busy_until, ..
        } = self.context;
        let elabel = self.model.family == Family::Elabel;
        if self.is_listening() {
            let refreshing = elabel && busy_until.saturating_sub(now) > WAKE_UP;
            let deaf = refreshing && self.quirks.deaf_while_refreshing;
            self.port.disturbed |= deaf;
            return !deaf;
        }
        if elabel && byte != 0 {
            let cause = "the panel is not awake: send a zero byte and wait 10 ms";
            self.port
                .complain(FaultKind::Overrun, cause, &mut self.context);
        }
        self.port.disturbed |= byte != 0;
        if elabel {
            self.wake();
        }
        false
    }

    fn run_commands(&mut self) {
        while !self.port.received.is_empty()
            && !self.context.is_interrupted()
            && !self.context.hardware.asleep
        {
            self.device.advance(&mut self.context);
            let (bytes, _) = self.port.received.as_slices();
            let taken = self.device.feed(bytes, &mut self.context);
            self.port.received.drain(..taken);
            self.serve_device();
        }
    }

    /// Passes on what the device has asked for and, without packets, what it has to say.
    fn serve_device(&mut self) {
        while !self.port.framed
            && let Some(byte) = self.context.send_buffer.pop_front()
        {
            self.cable.send_bare(byte, self.context.now);
        }
        self.grant_request();
    }

    fn grant_request(&mut self) {
        match self.context.request.take() {
            None => {}
            Some(PortRequest::Restart) => self.restart(),
            Some(PortRequest::Baud(baud)) => self.cable.panel_baud = baud,
            Some(PortRequest::Address(address)) => self.port.address = address,
            Some(PortRequest::Protocol(on)) => self.port.framed = on,
            Some(PortRequest::DiscardUnfinished) => self.device.discard_unfinished(),
            Some(PortRequest::Serial {
                baud,
                address,
                save,
            }) => {
                (self.cable.panel_baud, self.port.address) = (baud, address);
                if save {
                    self.saved = (baud, address);
                }
            }
        }
    }
}
