//! On simulated buses, and on plain files that have the names of devices.

use std::fs;
use std::io;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use embedded_hal::spi;
use fascia_panel::{Framing, MODELS};
use fascia_sim::{BusKind, ClockedBus, Delay, FaultKind, Simulator, SpiFace};

use super::*;
use crate::{detect, lock};

fn at(port: &str) -> Location<'_> {
    Location {
        port,
        ..Location::default()
    }
}

fn refusal(location: Location) -> String {
    location.open().err().expect("it opens").to_string()
}

#[test]
fn a_panel_is_found_on_spi_in_either_bit_order_and_within_its_timing() {
    let names = ["unitfts028", "plugs102", "edip240", "elabel20"];
    for (name, dord_low) in names.into_iter().zip([false, false, true, false]) {
        let model = Model::find(name).unwrap();
        let mut bus = ClockedBus::new(BusKind::Spi, spi_clock(&at("spi"), None).unwrap());
        bus.dord_low = dord_low;
        let panel = Arc::new(Mutex::new(Simulator::new(model)));
        lock(&panel).wire_to(bus);
        for known in [None, Some(model)] {
            let delay = Delay(panel.clone());
            let spi = SpiInterface::new(SpiFace(panel.clone()), delay.clone(), bus.hertz);
            let mut transport = InterfaceTransport(find_bit_order(spi, delay, known).unwrap());
            assert_eq!(detect(&mut transport), Ok(model));
        }
        let faults = lock(&panel).take_faults();
        assert!(faults.iter().all(|fault| fault.kind != FaultKind::Timing));
    }
}

#[test]
fn a_panel_that_misses_the_first_question_is_found_on_spi() {
    let model = Model::find("edip128").unwrap();
    let bus = ClockedBus::new(BusKind::Spi, spi_clock(&at("spi"), None).unwrap());
    let panel = Arc::new(Mutex::new(Simulator::new(model)));
    lock(&panel).wire_to(bus);
    let delay = Delay(panel.clone());
    let spi = SpiInterface::new(SpiFace(panel.clone()), delay.clone(), bus.hertz);
    let mut spi = spi.with_bit_order(BitOrder::LsbFirst);
    // The start of a long packet, whose rest the panel then waits for.
    spi.write(&[0x11, 250, 0]).unwrap();
    spi.release();
    let mut transport = InterfaceTransport(find_bit_order(spi, delay, None).unwrap());
    assert_eq!(detect(&mut transport), Ok(model));
}

#[test]
fn the_spi_clock_is_the_fastest_that_needs_no_pauses_unless_one_is_given() {
    let clock = |name, baud| spi_clock(&Location { baud, ..at("spi") }, Model::find(name));
    assert_eq!(clock("unitfts028", None), Ok(1_000_000));
    assert_eq!(clock("edip128", None), Ok(100_000));
    assert_eq!(clock("ediptft32", None), Ok(200_000));
    assert_eq!(clock("elabel20", None), Ok(38_000));
    assert_eq!(clock("edip128", Some(3_000_000)), Ok(3_000_000));
    assert_eq!(
        clock("plugl128", Some(2_000_000)).unwrap_err().to_string(),
        "the plugl128 on spi takes a clock of at most 1000000 Hz, not 2000000 Hz"
    );
    for model in &MODELS {
        let has_spi = model.framing != Framing::None;
        assert_eq!(clock(model.name, None).is_ok(), has_spi);
    }
}

#[test]
fn the_i2c_clock_is_the_device_trees() {
    let class = tempfile::tempdir().unwrap();
    let node = class.path().join("i2c-1/device/of_node");
    fs::create_dir_all(&node).unwrap();
    fs::write(node.join("clock-frequency"), 400_000u32.to_be_bytes()).unwrap();
    let clock = |bus: &str, name, baud| {
        let port = class.path().join("dev").join(bus).display().to_string();
        let location = Location { baud, ..at(&port) };
        i2c_clock(&location, Model::find(name), class.path()).map_err(|error| error.to_string())
    };
    assert_eq!(clock("i2c-1", "unitfts028", None), Ok(400_000));
    assert_eq!(clock("i2c-2", "unitfts028", None), Ok(100_000));
    assert_eq!(clock("i2c-2", "elabel20", Some(38_000)), Ok(38_000));
    let too_fast = clock("i2c-1", "edip128", None).unwrap_err();
    assert!(too_fast.contains("dtparam=i2c_arm_baudrate=100000"));
    let other = clock("i2c-1", "plugl128", Some(50_000)).unwrap_err();
    assert!(other.contains("it runs at 400000 Hz, not 50000 Hz"));
    let kit = clock("i2c-1", "kit320f", None).unwrap_err();
    assert!(kit.contains("the kit320f has no SPI or I2C"));
}

#[test]
fn what_is_no_device_says_so() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name).display().to_string();
    assert!(refusal(at(&path("spidev0.0"))).contains("does not exist; turn SPI on"));
    assert!(refusal(at(&path("i2c-91"))).contains("does not exist; turn I2C on"));
    for name in ["spidev0.1", "i2c-92"] {
        fs::write(path(name), "kept").unwrap();
    }
    std::os::unix::fs::symlink(path("spidev0.1"), path("panel")).unwrap();
    assert!(refusal(at(&path("spidev0.0"))).ends_with(&format!("do: {}", path("spidev0.1"))));
    assert!(refusal(at(&path("panel"))).ends_with("it is not an SPI device"));
    assert!(refusal(at(&path("i2c-92"))).ends_with("it is not an I2C device"));
    assert_eq!(fs::read(path("spidev0.1")).unwrap(), b"kept");
    assert_eq!(fs::read(path("i2c-92")).unwrap(), b"kept");

    let with_address = |name, address| {
        let (port, address) = (path(name), Some(address));
        refusal(Location {
            address,
            ..at(&port)
        })
    };
    assert!(with_address("i2c-92", 0xDE).ends_with("for the manual's 0xDE give 0x6F"));
    assert!(with_address("i2c-92", 3).ends_with("no panel can have the I2C address 0x03"));
    assert!(with_address("spidev0.1", 3).contains("a panel on SPI has no address"));
}

// The tests may run as root, who is denied nothing.
#[test]
fn a_missing_permission_says_which_group_to_join() {
    let denied = io::ErrorKind::PermissionDenied.into();
    let message = devices::explain("bus", Wiring::I2c, &denied).to_string();
    assert!(message.contains("sudo usermod -aG i2c $USER"));
}

#[test]
fn a_device_that_failed_is_opened_again() {
    /// Fails for good once it has been unplugged.
    struct FakeSpi(Arc<AtomicBool>, bool);
    impl spi::ErrorType for FakeSpi {
        type Error = spi::ErrorKind;
    }
    impl SpiDevice for FakeSpi {
        fn transaction(&mut self, _: &mut [spi::Operation<'_, u8>]) -> Result<(), Self::Error> {
            self.1 &= self.0.load(Relaxed);
            self.1.then_some(()).ok_or(spi::ErrorKind::Other)
        }
    }
    let is_plugged = Arc::new(AtomicBool::new(true));
    let shared = is_plugged.clone();
    let device = DeviceFile::new("bus", Wiring::Spi, move || {
        Ok(FakeSpi(shared.clone(), true))
    });
    let mut spi = SpiInterface::new(device.unwrap(), SpinDelay, 38_000);
    is_plugged.store(false, Relaxed);
    assert!(matches!(spi.write(&[0]), Err(Error::Port { .. })));
    is_plugged.store(true, Relaxed);
    assert_eq!(spi.write(&[0]), Ok(1));
}
