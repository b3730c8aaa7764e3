//! The wires between host and panel: they take time, and they may be noisy.

use std::collections::VecDeque;
use std::time::Duration;

use fastrand::Rng;

use crate::port::{ACK, NAK, PacketAnswer, PacketProgress, PacketReader};
use crate::{Noise, Options};

/// The most bytes that wait for a host that does not read. Older ones are dropped.
const HOST_BUFFER: usize = 1 << 18;

/// How many bytes of a long transfer count as one event.
const BURST: usize = 64;

/// The bytes on their way in both directions, and what may happen to them.
#[derive(Debug)]
pub(crate) struct Cable {
    pub panel_baud: u32,
    pub host_baud: Option<u32>,
    /// Nothing passes before this time.
    pub dead_until: Duration,
    pub planned: Planned,
    pub undetected: u64,
    /// Whether the host clocks each byte, which then takes no further time here.
    pub is_clocked: bool,
    noise: Noise,
    random: Rng,
    timed: bool,
    to_panel: VecDeque<u8>,
    /// When the host began to send the first byte of `to_panel`.
    sending_since: Duration,
    /// Each byte with the time at which it arrives.
    to_host: VecDeque<(Duration, u8)>,
    /// Reads the host's bytes before the noise does, to tell what was meant.
    witness: PacketReader,
}

/// Mishaps that are still to come.
#[derive(Debug, Default)]
pub(crate) struct Planned {
    pub lost_acks: u32,
    pub naks: u32,
    pub damaged_replies: u32,
    pub lost_replies: u32,
    pub restart_after: Option<usize>,
}

/// What becomes of one byte: it may be lost, and a stray one may come before it.
pub(crate) type Arrivals = [Option<u8>; 2];

impl Cable {
    pub fn new(options: &Options, panel_baud: u32) -> Self {
        Self {
            panel_baud,
            host_baud: options.host_baud,
            dead_until: Duration::ZERO,
            planned: Planned::default(),
            undetected: 0,
            is_clocked: false,
            noise: options.noise,
            random: Rng::with_seed(options.noise.seed),
            timed: options.baud.is_some(),
            to_panel: VecDeque::new(),
            sending_since: Duration::ZERO,
            to_host: VecDeque::new(),
            witness: PacketReader::new(true),
        }
    }

    pub fn set_noise(&mut self, noise: Noise) {
        self.noise = noise;
        self.random.seed(noise.seed);
    }

    /// Whether bytes may arrive other than they were sent.
    pub fn is_faulty(&self) -> bool {
        let quiet = Noise {
            seed: self.noise.seed,
            ..Noise::default()
        };
        self.noise != quiet || self.mismatched_baud().is_some()
    }

    /// Queues bytes from the host.
    pub fn write(&mut self, bytes: &[u8], now: Duration) {
        if self.to_panel.is_empty() {
            self.sending_since = now;
        }
        self.to_panel.extend(bytes);
    }

    pub fn in_flight(&self) -> usize {
        self.to_panel.len()
    }

    /// The host has been held back until now.
    pub fn hold(&mut self, now: Duration) {
        self.sending_since = self.sending_since.max(now);
    }

    /// When the next byte reaches the panel.
    pub fn next_arrival(&self) -> Option<Duration> {
        self.arrival_of(1)
    }

    /// When the next burst of bytes has reached the panel.
    pub fn next_burst_to_panel(&self) -> Option<Duration> {
        self.arrival_of(self.to_panel.len().min(BURST))
    }

    /// When the next burst of bytes that are still on their way has reached the host.
    pub fn next_burst_to_host(&self, now: Duration) -> Option<Duration> {
        let arrived = self.to_host.partition_point(|&(time, _)| time <= now);
        let mut burst = self.to_host.range(arrived..).take(BURST);
        burst.next_back().map(|&(time, _)| time)
    }

    /// Takes the next byte off the wire to the panel.
    pub fn arrive(&mut self, now: Duration, framed: bool) -> Arrivals {
        let Some(byte) = self.to_panel.pop_front() else {
            return [None; 2];
        };
        self.sending_since = now;
        if framed
            && self.witness.push(byte) == PacketProgress::Started
            && self.chance(self.noise.silence)
        {
            let length = Duration::from_millis(self.random.u64(1..=3000));
            self.dead_until = self.dead_until.max(now.saturating_add(length));
        }
        let bauds = self.mismatched_baud().map(|host| (host, self.panel_baud));
        let arrivals = self.carry(byte, bauds, now);
        self.undetected += u64::from(!framed && arrivals != [None, Some(byte)]);
        arrivals
    }

    /// Whether the panel restarts before it takes the next byte.
    pub fn restarts(&mut self) -> bool {
        let planned = self.planned.restart_after;
        self.planned.restart_after = planned.and_then(|count| count.checked_sub(1));
        planned == Some(0) || self.chance(self.noise.restart)
    }

    /// Whether the panel refuses a packet that arrived with a good checksum.
    pub fn refuses(&mut self, packet: &[u8]) -> bool {
        if self.chance(self.noise.nak_run) {
            self.planned.naks = self.planned.naks.max(self.random.u32(1..=8));
        }
        let refused = take_one(&mut self.planned.naks);
        // A stray byte can stand in for the last one, so the witness may still be short of it.
        let meant = self.witness.bytes();
        let as_meant = packet == meant || packet[..packet.len() - 1] == *meant;
        self.undetected += u64::from(!refused && !as_meant && self.is_faulty());
        refused
    }

    /// Sends a receipt and its packet to the host.
    pub fn answer(&mut self, mut answer: PacketAnswer, now: Duration) {
        let start = now.saturating_add(if self.timed {
            answer.delay
        } else {
            Duration::ZERO
        });
        let lost = answer.receipt == ACK
            && (take_one(&mut self.planned.lost_acks) || self.chance(self.noise.lost_ack));
        if !lost {
            let heard = self.transmit(answer.receipt, start);
            let first = heard.into_iter().flatten().next();
            self.undetected += u64::from(answer.receipt == NAK && first == Some(ACK));
        }
        let Some(checksum) = answer.packet.last_mut() else {
            return;
        };
        if take_one(&mut self.planned.lost_replies) {
            return;
        }
        if take_one(&mut self.planned.damaged_replies) {
            *checksum ^= 0x40;
        }
        let mut host = self.is_faulty().then(|| PacketReader::new(true));
        for &byte in &answer.packet {
            let heard = self.transmit(byte, start).into_iter().flatten();
            let Some(host) = &mut host else { continue };
            for byte in heard {
                let complete = host.push(byte) == PacketProgress::Complete;
                self.undetected += u64::from(complete && host.bytes() != answer.packet);
            }
        }
        // A host with a clock makes up for lost bytes with those of the idle line.
        while let Some(host) = host.as_mut().filter(|it| self.is_clocked && it.is_inside()) {
            let complete = host.push(0xFF) == PacketProgress::Complete;
            self.undetected += u64::from(complete && host.bytes() != answer.packet);
        }
    }

    /// Sends a byte that no checksum guards to the host.
    pub fn send_bare(&mut self, byte: u8, now: Duration) {
        self.undetected += u64::from(self.transmit(byte, now) != [None, Some(byte)]);
    }

    /// Drops what the panel has not finished sending.
    pub fn cut_off_panel(&mut self, now: Duration) {
        self.to_host
            .retain(|&(time, _)| time <= now && !self.is_clocked);
    }

    /// Takes the bytes that have reached the host.
    pub fn read(&mut self, now: Duration) -> Vec<u8> {
        let arrived = self.to_host.partition_point(|&(time, _)| time <= now);
        let bytes = self.to_host.drain(..arrived);
        bytes.map(|(_, byte)| byte).collect()
    }

    /// Whether a byte waits for the host.
    pub fn has_arrived(&self, now: Duration) -> bool {
        self.to_host.front().is_some_and(|&(time, _)| time <= now)
    }

    /// Takes that byte.
    pub fn read_byte(&mut self, now: Duration) -> Option<u8> {
        let (_, byte) = self.to_host.pop_front_if(|(time, _)| *time <= now)?;
        Some(byte)
    }

    fn transmit(&mut self, byte: u8, now: Duration) -> Arrivals {
        let bauds = self.mismatched_baud().map(|host| (self.panel_baud, host));
        let start = self.to_host.back().map_or(now, |&(time, _)| time.max(now));
        let arrival = start.saturating_add(self.byte_time(self.panel_baud));
        let arrivals = self.carry(byte, bauds, start);
        for byte in arrivals.into_iter().flatten() {
            if self.to_host.len() == HOST_BUFFER {
                self.to_host.pop_front();
            }
            self.to_host.push_back((arrival, byte));
        }
        arrivals
    }

    fn carry(&mut self, byte: u8, bauds: Option<(u32, u32)>, now: Duration) -> Arrivals {
        if now < self.dead_until {
            return [None; 2];
        }
        let mut byte = bauds.map_or(byte, |(sender, receiver)| misread(byte, sender, receiver));
        if self.chance(self.noise.damaged_byte) {
            byte ^= self.random.u8(1..);
        }
        let stray = self.chance(self.noise.stray_byte);
        let stray = stray.then(|| self.random.u8(..));
        [stray, (!self.chance(self.noise.lost_byte)).then_some(byte)]
    }

    fn chance(&mut self, probability: f64) -> bool {
        probability > 0.0 && self.random.f64() < probability
    }

    /// The host's baud rate, if it is further from the panel's than a UART forgives.
    fn mismatched_baud(&self) -> Option<u32> {
        let panel = self.panel_baud;
        self.host_baud
            .filter(|host| host.abs_diff(panel) > panel / 32)
    }

    fn arrival_of(&self, count: usize) -> Option<Duration> {
        self.to_panel.front()?;
        let byte_time = self.byte_time(self.host_baud.unwrap_or(self.panel_baud));
        Some(self.sending_since.saturating_add(byte_time * count as u32))
    }

    fn byte_time(&self, baud: u32) -> Duration {
        let bits = if self.timed && !self.is_clocked {
            10
        } else {
            0
        };
        Duration::from_nanos(bits * 1_000_000_000 / u64::from(baud.max(1)))
    }
}

fn take_one(count: &mut u32) -> bool {
    let any = *count > 0;
    *count -= u32::from(any);
    any
}

/// The byte that a receiver reads when it samples the middle of its own bits.
fn misread(byte: u8, sender: u32, receiver: u32) -> u8 {
    let levels = u64::MAX << 9 | u64::from(byte) << 1;
    (0..8).fold(0, |read, bit| {
        let sent_bit = (2 * bit + 3) * u64::from(sender) / (2 * u64::from(receiver.max(1)));
        read | ((levels >> sent_bit.min(63) & 1) as u8) << bit
    })
}
