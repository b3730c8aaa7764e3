//! SPI and I²C: each rule of the manuals is met at its figure, and faults just beyond it.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::InputPin;
use embedded_hal::i2c::I2c;
use embedded_hal::spi::SpiDevice;
use fascia_panel::Model;
use fascia_sim::BusKind::{self, I2c as OnI2c, Spi as OnSpi};
use fascia_sim::{ClockedBus, Delay, FaultKind, I2cFace, Options, SbufPin, Simulator, SpiFace};

/// The request `S`, and its answer from a panel with nothing to tell.
const POLL: [u8; 4] = [0x12, 0x01, 0x53, 0x66];
const NOTHING: [u8; 4] = [0x06, 0x11, 0x00, 0x11];

struct Host {
    panel: Arc<Mutex<Simulator>>,
    kind: BusKind,
}

impl Host {
    /// With DORD low, so that all panels take the high bit first.
    fn new(name: &str, kind: BusKind, hertz: u32) -> Self {
        Self::with(name, kind, hertz, |bus| bus.dord_low = true)
    }

    fn with(name: &str, kind: BusKind, hertz: u32, pins: impl Fn(&mut ClockedBus)) -> Self {
        let model = Model::find(name).unwrap();
        let options = Options {
            baud: Some(model.baud),
            ..Options::default()
        };
        let mut panel = Simulator::with_options(model, options);
        let mut bus = ClockedBus::new(kind, hertz);
        pins(&mut bus);
        panel.wire_to(bus);
        let panel = Arc::new(Mutex::new(panel));
        Self { panel, kind }
    }

    fn pause(&self, micros: u32) {
        Delay(self.panel.clone()).delay_us(micros);
    }

    /// False if I²C has no acknowledgement.
    fn write(&self, bytes: &[u8]) -> bool {
        match self.kind {
            OnSpi => SpiFace(self.panel.clone()).write(bytes).is_ok(),
            OnI2c => I2cFace(self.panel.clone()).write(0x6F, bytes).is_ok(),
        }
    }

    fn read(&self, pause: u32, count: usize) -> Vec<u8> {
        self.pause(pause);
        let mut bytes = vec![0xFF; count];
        match self.kind {
            OnSpi => drop(SpiFace(self.panel.clone()).transfer_in_place(&mut bytes)),
            OnI2c => drop(I2cFace(self.panel.clone()).read(0x6F, &mut bytes)),
        }
        bytes
    }

    fn answer(&self, pause: u32) -> Vec<u8> {
        (0..4).flat_map(|_| self.read(pause, 1)).collect()
    }

    fn faults(&self) -> Vec<FaultKind> {
        let faults = self.panel.lock().unwrap().take_faults();
        let mut kinds: Vec<_> = faults.iter().map(|fault| fault.kind).collect();
        kinds.dedup();
        kinds
    }

    /// Whether a poll works, and else the reason is the timing.
    #[track_caller]
    fn polls(&self, pause: u32) -> bool {
        self.write(&POLL);
        self.is_answered(pause)
    }

    #[track_caller]
    fn is_answered(&self, pause: u32) -> bool {
        let is_answered = self.answer(pause) == NOTHING;
        let expected = [FaultKind::Timing];
        assert_eq!(self.faults(), expected[..usize::from(!is_answered)]);
        is_answered
    }
}

/// Each model, its fastest clocks without pauses on SPI and I²C, and its pause before a read.
const FIGURES: [(&str, u32, u32, u32); 8] = [
    ("unitfts028", 1_000_000, 400_000, 50),
    ("plugl128", 1_000_000, 400_000, 50),
    ("edip128", 100_000, 100_000, 6),
    ("edip160", 100_000, 100_000, 6),
    ("edip240", 100_000, 100_000, 6),
    ("edip320", 100_000, 100_000, 6),
    ("ediptft32", 200_000, 100_000, 6),
    ("elabel20", 38_000, 38_000, 80),
];

#[test]
fn a_faster_clock_or_a_shorter_pause_than_the_manuals_is_a_fault() {
    for (name, spi, i2c, pause) in FIGURES {
        for (kind, hertz) in [(OnSpi, spi), (OnI2c, i2c)] {
            assert!(Host::new(name, kind, hertz).polls(pause), "{name}");
            assert!(!Host::new(name, kind, hertz + 1).polls(pause), "{name}");
            assert!(!Host::new(name, kind, hertz).polls(pause - 1), "{name}");
        }
    }
}

#[test]
fn a_label_in_turbo_mode_is_faster() {
    for kind in [OnSpi, OnI2c] {
        let pins = |bus: &mut ClockedBus| (bus.turbo, bus.dord_low) = (true, true);
        let host = |hertz| Host::with("elabel20", kind, hertz, pins);
        assert!(host(100_000).polls(10));
        assert!(!host(100_001).polls(10));
        assert!(!host(100_000).polls(9));
    }
}

#[test]
fn an_edip_takes_3_mhz_with_100_microseconds_between_bytes() {
    for name in ["edip128", "edip240", "ediptft32"] {
        for (hertz, gap, works) in [
            (3_000_000, 100, true),
            (3_000_000, 99, false),
            (3_000_001, 100, false),
        ] {
            let host = Host::new(name, OnSpi, hertz);
            for byte in POLL {
                host.pause(gap);
                host.write(&[byte]);
            }
            assert_eq!(host.is_answered(100), works, "{name}, {hertz}, {gap}");
        }
    }
}

#[test]
fn all_but_a_plug_want_the_pause_before_every_byte() {
    for (name, _, hertz, pause) in FIGURES {
        for kind in [OnSpi, OnI2c] {
            let host = Host::new(name, kind, hertz);
            host.write(&POLL);
            let is_plug = name == "plugl128";
            assert_eq!(host.read(pause, 4) == NOTHING, is_plug, "{name}");
            assert_eq!(host.faults().is_empty(), is_plug, "{name}");
        }
    }
}

#[test]
fn the_ack_must_be_read() {
    for kind in [OnSpi, OnI2c] {
        let host = Host::new("edip128", kind, 100_000);
        host.write(&POLL);
        host.write(&POLL);
        assert_eq!(host.faults(), [FaultKind::Protocol]);
    }
}

#[test]
fn an_edip_with_dord_open_takes_the_low_bit_first() {
    let host = Host::with("edip128", OnSpi, 100_000, |_| {});
    host.write(&POLL.map(u8::reverse_bits));
    assert_eq!(host.answer(6), NOTHING.map(u8::reverse_bits));
    assert_eq!(host.faults(), []);
    host.write(&POLL);
    assert_eq!(host.answer(6), [0xFF; 4]);
    assert_eq!(host.faults(), [FaultKind::Protocol]);
    assert!(Host::with("unitfts028", OnSpi, 100_000, |_| {}).polls(50));
}

#[test]
fn only_its_address_is_acknowledged_and_not_while_it_starts() {
    let host = Host::with("edip128", OnI2c, 100_000, |bus| bus.write_address = 0x72);
    assert!(!host.write(&POLL));
    assert!(I2cFace(host.panel.clone()).write(0x39, &[0]).is_ok());
    host.panel.lock().unwrap().restart();
    assert!(I2cFace(host.panel.clone()).write(0x39, &[0]).is_err());
}

#[test]
fn a_label_needs_10_ms_after_it_is_woken() {
    for (kind, wait) in [
        (OnSpi, 10_000),
        (OnI2c, 10_000),
        (OnSpi, 9000),
        (OnI2c, 9000),
    ] {
        let host = Host::new("elabel20", kind, 38_000);
        host.write(&[0x11, 0x04, 0x1B, b'P', b'D', 1, 0xC5]);
        assert_eq!(host.read(80, 1), [0x06]);
        assert!(host.panel.lock().unwrap().hardware().asleep);
        host.write(&[0]);
        host.pause(wait);
        if wait == 10_000 {
            assert!(host.polls(80));
        } else {
            host.write(&POLL);
            assert_eq!(host.faults(), [FaultKind::Overrun]);
        }
    }
}

#[test]
fn a_kit_has_neither() {
    for kind in [OnSpi, OnI2c] {
        let host = Host::new("kit320f", kind, 1000);
        host.write(b"\x1b");
        assert_eq!(host.faults(), [FaultKind::Protocol]);
    }
}

#[test]
fn sbuf_is_low_until_the_send_buffer_is_read_and_bytes_take_their_time() {
    let host = Host::new("edip128", OnSpi, 100_000);
    let mut pin = SbufPin(host.panel.clone());
    assert_eq!(pin.is_low(), Ok(false));
    host.panel.lock().unwrap().write_raw(b"\x1bSB\x01x");
    assert_eq!(pin.is_low(), Ok(true));
    host.write(&POLL);
    assert_eq!(host.panel.lock().unwrap().now(), Duration::from_micros(320));
    assert_eq!(host.answer(6), [0x06, 0x11, 0x01, b'x']);
    assert_eq!(pin.is_low(), Ok(false));
}
