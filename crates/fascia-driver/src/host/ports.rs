//! The serial ports of this computer.

use std::path::Path;

use fascia_panel::Family;
use serialport::SerialPortType;

use crate::{Error, identity};

/// One serial port.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct PortInfo {
    /// The name to open it by.
    pub path: String,
    /// The vendor and product id, for a USB device.
    pub usb_id: Option<(u16, u16)>,
    /// What a USB device calls itself.
    pub product: Option<String>,
    /// The family of panels that has this USB id.
    pub family: Option<Family>,
}

/// The serial ports that exist, with panels first. It opens none of them.
pub fn ports() -> Vec<PortInfo> {
    // Without this folder, as in some containers, serialport panics.
    if cfg!(target_os = "linux") && !Path::new("/sys/class/tty").is_dir() {
        return Vec::new();
    }
    let found = serialport::available_ports().unwrap_or_default();
    let mut ports: Vec<PortInfo> = found.into_iter().map(describe).collect();
    if cfg!(target_os = "linux") {
        add_board_uarts(&mut ports, Path::new("/sys/class/tty"), Path::new("/dev"));
    }
    if cfg!(target_os = "macos") {
        // Each port is listed twice, and its `tty.` name is the one for incoming calls.
        ports.retain(|port| !port.path.starts_with("/dev/tty."));
    }
    ports.sort_by(|a, b| (a.family.is_none(), &a.path).cmp(&(b.family.is_none(), &b.path)));
    ports
}

/// The USB id of the port at `path`, which may be a symbolic link.
pub(crate) fn usb_id(path: &str) -> Option<(u16, u16)> {
    let real = std::fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let same = |port: &PortInfo| is_same_name(&port.path, path) || Path::new(&port.path) == real;
    ports().into_iter().find(same)?.usb_id
}

/// Whether two names mean one port. Windows ignores their case, and the prefix `\\.\`.
pub(crate) fn is_same_name(listed: &str, given: &str) -> bool {
    listed == given
        || cfg!(windows) && listed.eq_ignore_ascii_case(given.trim_start_matches(r"\\.\"))
}

/// The one port that has the USB id of a panel, or of one of this family.
pub(crate) fn only_panel(ports: &[PortInfo], family: Option<Family>) -> Result<String, Error> {
    let is_wanted = |port: &&PortInfo| port.family.is_some_and(|it| it == family.unwrap_or(it));
    let path = |port: &PortInfo| port.path.clone();
    let mut found = Vec::from_iter(ports.iter().filter(is_wanted).map(path));
    match found.len() {
        1 => Ok(found.remove(0)),
        0 => Err(Error::NoUsbPanel {
            wanted: family.map_or("a panel", |_| "that model"),
            available: ports.iter().map(path).collect(),
        }),
        _ => Err(Error::SeveralPanels { found }),
    }
}

/// Without libudev, serialport goes by a port's bus, and so misses a UART of the board itself,
/// such as a Raspberry Pi's `ttyS0` before Linux 6.5. Each UART has a `type`, which is 0 where the
/// kernel has only reserved the name.
fn add_board_uarts(ports: &mut Vec<PortInfo>, class: &Path, devices: &Path) {
    for entry in class.read_dir().into_iter().flatten().flatten() {
        let Ok(kind) = std::fs::read_to_string(entry.path().join("type")) else {
            continue;
        };
        let device = devices.join(entry.file_name());
        let path = device.to_string_lossy().into_owned();
        if kind.trim() == "0" {
            ports.retain(|port| port.path != path);
        } else if device.exists() && ports.iter().all(|port| port.path != path) {
            ports.push(PortInfo {
                path,
                usb_id: None,
                product: None,
                family: None,
            });
        }
    }
}

fn describe(port: serialport::SerialPortInfo) -> PortInfo {
    let (usb_id, product) = match port.port_type {
        SerialPortType::UsbPort(usb) => (Some((usb.vid, usb.pid)), usb.product),
        _ => (None, None),
    };
    let model = usb_id.and_then(identity::by_usb_id);
    PortInfo {
        path: port.port_name,
        usb_id,
        product,
        family: model.map(|model| model.family),
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    fn port(path: &str, family: Option<Family>) -> PortInfo {
        PortInfo {
            path: path.into(),
            usb_id: None,
            product: None,
            family,
        }
    }

    #[test]
    fn auto_takes_the_only_panel_and_never_guesses() {
        let (tft, plug) = (Some(Family::UniTfts), Some(Family::Plug));
        let ports = [port("COM1", None), port("COM3", tft), port("COM4", plug)];
        let message = |ports, family| only_panel(ports, family).unwrap_err().to_string();
        assert_eq!(only_panel(&ports[..2], None), Ok("COM3".into()));
        assert_eq!(only_panel(&ports, plug), Ok("COM4".into()));
        assert!(message(&ports, None).ends_with("name one of these ports: COM3, COM4"));
        assert!(message(&ports[..1], None).ends_with("these ports exist: COM1"));
        assert!(message(&ports, Some(Family::Kit)).contains("of that model"));
    }

    #[test]
    fn a_boards_own_uart_is_listed_once_and_a_reserved_name_is_not() {
        let root = tempfile::tempdir().unwrap();
        let (class, devices) = (root.path().join("class"), root.path().join("dev"));
        fs::create_dir(&devices).unwrap();
        let kinds = [Some("3\n"), Some("32\n"), Some("0\n"), None];
        for (name, kind) in ["ttyS0", "ttyAMA0", "ttyS1", "tty1"].iter().zip(kinds) {
            fs::create_dir_all(class.join(name)).unwrap();
            fs::write(devices.join(name), "").unwrap();
            if let Some(kind) = kind {
                fs::write(class.join(name).join("type"), kind).unwrap();
            }
        }
        let at = |name| port(devices.join(name).to_str().unwrap(), None);
        let mut ports = vec![at("ttyAMA0"), at("ttyS1")];
        add_board_uarts(&mut ports, &class, &devices);
        assert_eq!(ports, [at("ttyAMA0"), at("ttyS0")]);
    }
}
