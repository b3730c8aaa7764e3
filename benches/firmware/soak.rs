//! Serving the firmware in `probe/`, which counts instructions and watches its heap.

use std::collections::{BTreeMap, VecDeque};
use std::io::{BufReader, Read, Write};
use std::time::Duration;

use fascia::Panel;
use fascia_sim::Simulator;

use crate::image::Image;
use crate::qemu::Qemu;
use crate::{Result, row};

/// The tick counter runs at 21 MHz, and QEMU is told to take a nanosecond for each instruction.
const INSTRUCTIONS_PER_TICK: f64 = 1000.0 / 21.0;
/// The most bytes of the panel in one answer.
const LONGEST_ANSWER: usize = 320;

/// Prints the instructions for an update, and fails if the heap grows or runs out.
pub fn run(model: Panel, updates: u32) -> Result<()> {
    let image = Image::build("benches/firmware/probe", "probe", model, &[])?;
    let options = ["-semihosting-config", "target=native", "-icount", "shift=0"];
    let mut figures = serve(Qemu::start(&image, &options)?, model, updates)?;
    figures.extend(serve(Qemu::start_process(&image)?, model, updates)?);
    let figure = |name: &str| figures.get(name).ok_or(format!("the probe told no {name}"));

    println!("  instructions until the panel has it");
    for (name, what) in [
        ("nothing", "no change"),
        ("temperature", "a new temperature"),
        ("target", "a new target"),
        ("screen", "another screen"),
    ] {
        let count = figure(&format!("ticks {name}"))?[0] as f64 * INSTRUCTIONS_PER_TICK;
        println!("    {what:<38}{:>10}", (count / 100.0).round() * 100.0);
    }

    let (used, peaks) = (figure("used")?, figure("peak")?);
    println!("  the heap over {updates} updates, with taps and restarts of the panel");
    row("  at its fullest", peaks.iter().copied().max().unwrap_or(0));
    println!("    bytes at rest after each tenth: {used:?}");
    // Buffers take a few rounds to reach their sizes, and then vary with the last changes.
    let (early, late) = used.split_at(used.len() / 2);
    match late.iter().min() > early.iter().max() {
        true => Err(format!("{model}: the heap grows").into()),
        false => Ok(()),
    }
}

/// Plays the panel until the probe ends, and returns its figures by name.
pub fn serve(mut qemu: Qemu, model: Panel, updates: u32) -> Result<BTreeMap<String, Vec<usize>>> {
    let (mut panel, mut random) = (Simulator::new(model.model()), fastrand::Rng::with_seed(1));
    let (mut figures, mut unsent) = (BTreeMap::<_, Vec<_>>::new(), VecDeque::new());
    let (mut output, mut length) = (BufReader::new(&mut qemu.output), [0; 2]);
    while output.read_exact(&mut length).is_ok() {
        let mut message = vec![0; u16::from_le_bytes(length).into()];
        output.read_exact(&mut message)?;
        let word = |at: usize| u32::from_le_bytes([0, 1, 2, 3].map(|index| message[at + index]));
        let mut answer = |bytes: &[u8]| {
            let length = (bytes.len() as u16).to_le_bytes();
            qemu.input.write_all(&[&length, bytes].concat())
        };
        match message[0] {
            b'U' => answer(&updates.to_le_bytes())?,
            b'W' => {
                let now = Duration::new(word(1).into(), word(5));
                panel.advance(now.saturating_sub(panel.now()));
                panel.write(&message[9..]);
                unsent.extend(panel.read());
                answer(&Vec::from_iter(
                    unsent.drain(..unsent.len().min(LONGEST_ANSWER)),
                ))?;
                panel.take_commands();
            }
            b'T' => {
                let (width, height) = panel.size();
                panel.tap(random.i32(0..width as i32), random.i32(0..height as i32));
            }
            b'R' => panel.restart(),
            b'F' => {
                let name = String::from_utf8_lossy(&message[5..]).into_owned();
                figures.entry(name).or_default().push(word(1) as usize);
            }
            _ => eprint!("{}", String::from_utf8_lossy(&message[1..])),
        }
    }
    match qemu.finish()? {
        true => Ok(figures),
        false => Err(format!("{model}: the probe failed").into()),
    }
}
