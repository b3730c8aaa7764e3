//! The loop of `fascia sim`: a simulated panel that stands in for a real one on a port.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Duration;
use std::{fs, process, thread};

use fascia::Panel;
use fascia::hardware::Function;
use fascia_browser::{Camera, Monitor, PreviewMode, Status};
use fascia_driver::SimulatorServer;
use fascia_sim::{Screenshot, Simulator};

use crate::error::{CliError, Result};
use crate::lines::Lines;
use crate::preview::PreviewOptions;
use crate::{console, lock, stop};

/// How often the screenshot, the faults and the commands are looked at.
const TICK: Duration = Duration::from_millis(30);
/// How many lines of stdin are taken in a tick. The panel's buffer holds their touches.
const MOST_LINES: usize = 4;

/// Runs until Ctrl-C.
pub fn serve(
    simulator: &Arc<Mutex<Simulator>>,
    listen: Option<u16>,
    screenshot: Option<PathBuf>,
    options: &PreviewOptions,
) -> Result {
    let (panel, baud) = {
        let mut simulator = lock(simulator);
        // The simulator keeps its commands from the first time that it is asked.
        simulator.take_commands();
        (Panel::of(simulator.model()), simulator.options().baud)
    };
    let server = open_port(simulator.clone(), listen)?;
    let mut screenshot = screenshot.map(|path| (path, Camera::default()));
    keep_current(&mut screenshot, simulator)?;
    console::line(server.port())?;
    console::never_wait();
    console::note(format_args!("Simulating the {panel}. Ctrl-C stops it."));
    let mut status = Status::new(PreviewMode::Sim, "fascia sim", panel.model(), baud);
    status.port = Some(server.port().into());
    let preview = options.serve(simulator, &status, || {})?;
    let mut monitor = preview.map(|preview| Monitor::new(preview, simulator.clone()));
    let main = thread::current();
    let mut stdin = Lines::of_stdin(move || main.unpark());
    while !stop::is_asked() {
        thread::park_timeout(TICK);
        for line in std::iter::from_fn(|| stdin.take()).take(MOST_LINES) {
            let obeyed = (line.text).and_then(|text| obey(&mut lock(simulator), &text));
            if let Err(cause) = obeyed {
                console::bad_line(line.number, &cause);
            }
        }
        let faults = lock(simulator).take_faults();
        faults.iter().for_each(console::fault);
        if let Err(failure) = keep_current(&mut screenshot, simulator) {
            console::warning(failure);
        }
        if let Some(monitor) = &mut monitor {
            monitor.update(&faults);
        }
    }
    // A new camera needs no rest, so the file ends with the last picture.
    let mut screenshot = screenshot.map(|(path, _)| (path, Camera::default()));
    keep_current(&mut screenshot, simulator)
}

fn open_port(simulator: Arc<Mutex<Simulator>>, listen: Option<u16>) -> Result<SimulatorServer> {
    #[cfg(unix)]
    if listen.is_none() {
        return SimulatorServer::on_pty(simulator).map_err(|cause| {
            CliError::Message(format!(
                "cannot make a pseudo-terminal: {cause}; try --listen"
            ))
        });
    }
    let port = listen.unwrap_or(0);
    SimulatorServer::on_loopback(simulator, port).map_err(|cause| {
        CliError::Message(format!(
            "cannot listen on 127.0.0.1:{port}: {cause}; choose another port"
        ))
    })
}

fn obey(simulator: &mut Simulator, line: &str) -> Result<(), String> {
    let words: Vec<&str> = line.split_whitespace().collect();
    let (finger, x, y): (fn(&mut Simulator, i32, i32), _, _) = match words[..] {
        [kind @ ("digital" | "analog"), pin, value] => {
            return set_input(simulator, kind, pin, value);
        }
        ["reset"] => (|simulator, _, _| simulator.restart(), "0", "0"),
        ["release"] => (|simulator, _, _| simulator.release(), "0", "0"),
        ["tap" | "press" | "drag", _, _] if !simulator.model().has_touch() => {
            return Err(format!("the {} has no touch", simulator.model().name));
        }
        ["tap", x, y] => (Simulator::tap, x, y),
        ["press", x, y] => (Simulator::press, x, y),
        ["drag", x, y] => (Simulator::drag, x, y),
        _ => {
            return Err("expected `tap X Y`, `press X Y`, `drag X Y`, `release`, \
                        `digital PIN 0|1`, `analog CHANNEL MILLIVOLTS` or `reset`"
                .into());
        }
    };
    let (width, height) = simulator.size();
    let within =
        |word: &str, size: u32| word.parse().ok().filter(|at| (0..size as i32).contains(at));
    let (x, y) = within(x, width).zip(within(y, height)).ok_or_else(|| {
        let (right, bottom) = (width - 1, height - 1);
        format!("X must be a whole number from 0 to {right}, and Y one from 0 to {bottom}")
    })?;
    finger(simulator, x, y);
    Ok(())
}

fn set_input(simulator: &mut Simulator, kind: &str, pin: &str, value: &str) -> Result<(), String> {
    let function = match kind {
        "digital" => Function::DigitalInput,
        _ => Function::AnalogInput,
    };
    let pin: u8 = pin
        .parse()
        .map_err(|_| format!("`{pin}` is no pin's number"))?;
    let checked = Panel::of(simulator.model()).check_pin(function, pin.into());
    checked.map_err(|error| error.to_string())?;
    match (function, value.parse()) {
        (Function::DigitalInput, Ok(level @ 0..=1)) => simulator.set_input(pin, level == 1),
        (Function::DigitalInput, _) => return Err("the level must be 0 or 1".into()),
        (_, Ok(millivolts)) => simulator.set_analog(pin, millivolts),
        _ => return Err("the voltage must be a whole number of millivolts".into()),
    }
    Ok(())
}

fn keep_current(
    screenshot: &mut Option<(PathBuf, Camera)>,
    simulator: &Arc<Mutex<Simulator>>,
) -> Result {
    if let Some((path, camera)) = screenshot
        && let Some(picture) = camera.take_if_changed(simulator)
    {
        replace(path, picture).map_err(CliError::file("write", path))?;
    }
    Ok(())
}

/// Writes beside the file and renames, so that a reader never sees half a picture. A link stays
/// a link, and a device such as `/dev/null` stays a device.
fn replace(path: &Path, picture: &Screenshot) -> std::io::Result<()> {
    let path = path.canonicalize().unwrap_or_else(|_| path.into());
    if path.exists() && !path.is_file() {
        return fs::write(path, picture.to_png());
    }
    let draft = path.with_added_extension(format!("{}.tmp", process::id()));
    let replaced = fs::write(&draft, picture.to_png()).and_then(|()| fs::rename(&draft, path));
    replaced.inspect_err(|_| drop(fs::remove_file(&draft)))
}
