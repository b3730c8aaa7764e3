//! One simulated panel, as a host and a user see it.

use std::fmt;
use std::time::Duration;

use fascia_panel::Model;

use crate::clocked::Slave;
use crate::device::FingerPhase;
use crate::panel::PanelModel;
use crate::{
    BusKind, ClockedBus, Fault, FaultKind, Hardware, Mishap, Noise, Options, Received, Screenshot,
};

/// One simulated panel. It has a clock of its own, which moves only in [`Self::advance`].
///
/// ```
/// use fascia_panel::Model;
/// use fascia_sim::Simulator;
///
/// let mut panel = Simulator::new(Model::find("edip128").unwrap());
/// panel.write_raw(b"#TA#RS0,0,2,0,");
/// assert_eq!(panel.picture().crop(0, 0, 4, 2).to_text(), "###.\n....\n");
/// assert_eq!(panel.faults(), []);
/// ```
pub struct Simulator {
    panel: PanelModel,
    options: Options,
    finger: Option<(i32, i32)>,
    line_bytes: [u64; 2],
    slave: Option<Slave>,
}

impl Simulator {
    /// An instant panel on a perfect cable.
    pub fn new(model: &'static Model) -> Self {
        Self::with_options(model, Options::default())
    }

    /// A panel that has started and is ready for its first byte.
    pub fn with_options(model: &'static Model, options: Options) -> Self {
        Self {
            panel: PanelModel::new(model, &options),
            options,
            finger: None,
            line_bytes: [0; 2],
            slave: None,
        }
    }

    /// The model that this simulates.
    pub fn model(&self) -> &'static Model {
        self.panel.model
    }

    /// The options that it was made with.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// The panel's RS-485 address.
    pub fn address(&self) -> u8 {
        self.panel.port.address
    }

    /// Puts the panel on SPI or I²C, where [`SpiFace`](crate::SpiFace) or
    /// [`I2cFace`](crate::I2cFace) takes the place of [`Self::write`] and [`Self::read`].
    pub fn wire_to(&mut self, bus: ClockedBus) {
        self.panel.cable.is_clocked = true;
        self.slave = Some(Slave::new(bus));
    }

    /// How it is wired, unless that is by a serial cable.
    pub fn clocked_bus(&self) -> Option<ClockedBus> {
        Some(self.slave.as_ref()?.bus)
    }

    pub(crate) fn slave(&mut self, kind: BusKind) -> Option<(&mut Slave, &mut PanelModel)> {
        let slave = self.slave.as_mut().filter(|slave| slave.bus.kind == kind)?;
        Some((slave, &mut self.panel))
    }

    /// Whether the send buffer holds something, so that the pin SBUF is low.
    pub fn has_data(&self) -> bool {
        !self.panel.context.send_buffer.is_empty()
    }

    /// Sends bytes from the host down the cable: packets, or bare commands on a KIT.
    pub fn write(&mut self, bytes: &[u8]) {
        self.line_bytes[0] += bytes.len() as u64;
        self.panel.cable.write(bytes, self.now());
        self.catch_up();
    }

    /// Runs bare commands at once, past the cable, the protocol and the receive buffer.
    pub fn write_raw(&mut self, bytes: &[u8]) {
        self.panel.run_at_once(bytes);
        self.catch_up();
    }

    /// Takes the bytes that have reached the host.
    pub fn read(&mut self) -> Vec<u8> {
        let bytes = self.panel.cable.read(self.now());
        self.line_bytes[1] += bytes.len() as u64;
        bytes
    }

    /// Takes the panel's replies at once, past the protocol and without waiting for the cable.
    pub fn read_raw(&mut self) -> Vec<u8> {
        if self.panel.port.framed {
            self.panel.context.send_buffer.drain(..).collect()
        } else {
            self.panel.cable.read(Duration::MAX)
        }
    }

    /// The CTS line of a KIT: whether it can take more bytes. Always true on other models.
    pub fn clear_to_send(&self) -> bool {
        self.panel.clear_to_send()
    }

    /// Whether the host's port waits for CTS before each byte, as with hardware flow control.
    /// It does unless this turns it off.
    pub fn set_flow_control(&mut self, on: bool) {
        self.panel.flow_control = on;
    }

    /// How many written bytes have not reached the panel yet.
    pub fn bytes_in_flight(&self) -> usize {
        self.panel.cable.in_flight()
    }

    /// How many bytes the host has written so far, and how many it has read.
    pub fn line_bytes(&self) -> [u64; 2] {
        self.line_bytes
    }

    /// Whether every written byte has arrived and has been run, as far as it is a whole command.
    pub fn is_idle(&self) -> bool {
        self.bytes_in_flight() == 0 && self.panel.port.received.is_empty()
    }

    /// Moves the clock on.
    pub fn advance(&mut self, duration: Duration) {
        self.panel.run_until(self.now().saturating_add(duration));
    }

    /// The time on the simulator's clock.
    pub fn now(&self) -> Duration {
        self.panel.context.now
    }

    /// The time on the clock, later than [`Self::now`], at which something next happens by itself.
    ///
    /// Up to 64 bytes in a row count as one event, at the arrival of the last. There is always a
    /// next event while something blinks or moves.
    pub fn next_event(&self) -> Option<Duration> {
        let times = [
            self.panel.next_transfer(),
            self.panel.device.next_event(self.now()),
        ];
        times.into_iter().flatten().min()
    }

    /// Ends a recording: runs all that was written. Half a packet or command is then a fault.
    pub fn finish(&mut self) {
        while let Some(time) = self.panel.next_transfer() {
            self.panel.run_until(time);
        }
        let PanelModel {
            port,
            device,
            context,
            ..
        } = &mut self.panel;
        if port.reader.is_inside() {
            port.reader.abandon();
            context.fault(FaultKind::Unfinished, "packet", "the bytes end inside it");
        }
        if let Some(command) = device.unfinished() {
            device.discard_unfinished();
            context.fault(FaultKind::Unfinished, command, "the bytes end inside it");
        }
        device.finish(context);
    }

    /// Puts a finger on a point, in pixels from the top left of [`Self::picture`].
    /// A finger that is down is lifted first. A point off the screen is not felt.
    pub fn press(&mut self, x: i32, y: i32) {
        self.release();
        if self.nearest_on_screen(x, y) == (x, y) {
            self.finger = Some((x, y));
            self.touch(FingerPhase::Down, (x, y));
        }
    }

    /// Moves the finger, if it is down. It stops at the edge of the screen.
    pub fn drag(&mut self, x: i32, y: i32) {
        let point = self.nearest_on_screen(x, y);
        if self.finger.is_some_and(|finger| finger != point) {
            self.finger = Some(point);
            self.touch(FingerPhase::Drag, point);
        }
    }

    /// Lifts the finger, if it is down.
    pub fn release(&mut self) {
        if let Some((x, y)) = self.finger.take() {
            self.touch(FingerPhase::Up, self.nearest_on_screen(x, y));
        }
    }

    /// Presses and releases.
    pub fn tap(&mut self, x: i32, y: i32) {
        self.press(x, y);
        self.release();
    }

    /// Cuts the power and restores it.
    pub fn restart(&mut self) {
        self.finger = None;
        self.panel.power_cycle();
    }

    /// Pulls the wake-up pin of a panel that is powered down.
    pub fn wake(&mut self) {
        self.panel.wake();
        self.catch_up();
    }

    /// Changes what goes wrong at random from now on.
    pub fn set_noise(&mut self, noise: Noise) {
        self.panel.cable.set_noise(noise);
    }

    /// Changes the host's baud rate. With `None` it is always the panel's.
    pub fn set_host_baud(&mut self, baud: Option<u32>) {
        self.panel.cable.host_baud = baud;
    }

    /// Makes one thing go wrong.
    pub fn inject(&mut self, mishap: Mishap) {
        let now = self.now();
        let cable = &mut self.panel.cable;
        self.panel.port.disturbed = true;
        match mishap {
            Mishap::LoseAck => cable.planned.lost_acks += 1,
            Mishap::Naks(count) => cable.planned.naks = count,
            Mishap::DamageReply => cable.planned.damaged_replies += 1,
            Mishap::LoseReply => cable.planned.lost_replies += 1,
            Mishap::Silence(length) => cable.dead_until = now.saturating_add(length),
            Mishap::RestartAfter(count) => cable.planned.restart_after = Some(count),
        }
    }

    /// How often noise has done what the protocol cannot tell: changed a packet and kept its
    /// checksum good, turned a NAK into an ACK, or hit a byte that has no packet around it.
    pub fn undetected_damage(&self) -> u64 {
        self.panel.cable.undetected
    }

    /// Sets the level on a digital input, numbered as in the manual. Open pins are high.
    pub fn set_input(&mut self, pin: u8, high: bool) {
        let bit = 1u32.checked_shl(pin.into()).unwrap_or(0);
        let digital = &mut self.panel.context.inputs.digital;
        *digital = if high {
            *digital | bit
        } else {
            *digital & !bit
        };
        self.inputs_changed();
    }

    /// Sets the voltage on an analogue input, numbered as in the manual.
    pub fn set_analog(&mut self, channel: u8, millivolts: u16) {
        let levels = &mut self.panel.context.inputs.analog;
        if let Some(level) = levels.get_mut(usize::from(channel)) {
            *level = millivolts;
            self.inputs_changed();
        }
    }

    /// The faults so far, oldest first. At most 256 are kept.
    pub fn faults(&self) -> &[Fault] {
        &self.panel.context.faults
    }

    /// Takes the faults so far.
    pub fn take_faults(&mut self) -> Vec<Fault> {
        std::mem::take(&mut self.panel.context.faults)
    }

    /// Takes the latest commands that the panel has read. None are kept before the first call.
    pub fn take_commands(&mut self) -> Vec<Received> {
        self.panel.context.journal.take()
    }

    /// The width and height of [`Self::picture`].
    pub fn size(&self) -> (u32, u32) {
        self.panel.device.size()
    }

    /// What a viewer sees, upright: a quarter turn swaps its sides.
    pub fn picture(&self) -> Screenshot {
        self.panel.device.picture(&self.panel.context)
    }

    /// What a viewer would see if each looping animation had run for `elapsed`, and each other one
    /// had ended. It compares panels whose loops began at different times, and changes nothing.
    pub fn picture_with_loops_at(&mut self, elapsed: Duration) -> Screenshot {
        (self.panel.device).picture_with_loops_at(elapsed, &self.panel.context)
    }

    /// A number that changes whenever the picture may have.
    pub fn revision(&self) -> u64 {
        self.panel.context.revision
    }

    /// The panel's state, other than its picture.
    pub fn hardware(&self) -> &Hardware {
        &self.panel.context.hardware
    }

    fn nearest_on_screen(&self, x: i32, y: i32) -> (i32, i32) {
        let (width, height) = self.panel.device.size();
        (x.clamp(0, width as i32 - 1), y.clamp(0, height as i32 - 1))
    }

    fn touch(&mut self, phase: FingerPhase, (x, y): (i32, i32)) {
        let Model { width, height, .. } = *self.panel.model;
        let (right, bottom) = (i32::from(width) - 1, i32::from(height) - 1);
        let (x, y) = match self.panel.context.hardware.rotation {
            _ if !self.options.quirks.touches_ignore_rotation => (x, y),
            90 => (right - y, x),
            180 => (right - x, bottom - y),
            270 => (y, bottom - x),
            _ => (x, y),
        };
        self.panel
            .device
            .touch(phase, x, y, &mut self.panel.context);
        self.catch_up();
    }

    fn inputs_changed(&mut self) {
        self.panel.device.inputs_changed(&mut self.panel.context);
        self.catch_up();
    }

    fn catch_up(&mut self) {
        self.advance(Duration::ZERO);
    }
}

impl fmt::Debug for Simulator {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "Simulator({} at {:?})",
            self.model().name,
            self.now()
        )
    }
}
