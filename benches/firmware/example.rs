//! Using the example as it is, on a simulated panel at its UART, beside the same layout on a PC.

use std::io::Write;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};
use std::{fs, thread};

use fascia::testing::Harness;
use fascia::{Layout, Panel};
use fascia_driver::{SimulatorServer, lock};
use fascia_sim::Simulator;

use crate::image::{Image, RAM_START};
use crate::qemu::Qemu;
use crate::{Result, root};

/// How long a picture may take on a busy machine.
const PATIENCE: Duration = Duration::from_secs(90);

/// Bytes of RAM.
pub struct Memory {
    /// Without the heap.
    pub statics: usize,
    pub heap: usize,
    pub heap_reached: usize,
    pub stack: usize,
}

struct Rig {
    qemu: Qemu,
    panel: Arc<Mutex<Simulator>>,
    desktop: Harness,
}

/// Goes through both screens and a restart of the panel, and tells what memory that took.
pub fn run(image: &Image, model: Panel) -> Result<Memory> {
    let panel = Arc::new(Mutex::new(Simulator::new(model.model())));
    let server = SimulatorServer::on_loopback(panel.clone(), 0)?;
    let uart = format!("{},nodelay=on", server.port().replace("//", ""));
    // An instruction takes 8 ns, about as on the chip, however slowly it is emulated.
    let options = ["-serial", &uart, "-monitor", "stdio", "-icount", "shift=3"];
    let mut rig = Rig {
        qemu: Qemu::start(image, &options)?,
        panel,
        desktop: Harness::new(Layout::load(root().join("layouts/thermostat.ron"))?, model)?,
    };
    rig.compare("the start")?;
    for id in ["more", "less", "less", "setup", "eco", "heat", "level"] {
        rig.tap(id)?;
    }
    rig.restart_panel()?;
    // The firmware itself turns the heating on again at `more`.
    for id in ["back", "more"] {
        rig.tap(id)?;
    }
    rig.restart_panel()?;
    let picture = root().join(format!("target/firmware/{model}.png"));
    fs::write(picture, lock(&rig.panel).picture().to_png())?;
    if let Some(fault) = lock(&rig.panel).faults().first() {
        return Err(format!("the simulated panel reports: {fault}").into());
    }
    println!("  its picture equals the desktop's after 9 taps and 2 restarts of the panel");
    weigh(image, rig.qemu)
}

impl Rig {
    fn tap(&mut self, id: &str) -> Result<()> {
        let node = self.desktop.bounds(id)?;
        let (x, y) = (node.x + node.width / 2, node.y + node.height / 2);
        self.desktop.tap_at(x, y)?;
        lock(&self.panel).tap(x, y);
        self.compare(&format!("a tap on `{id}`"))
    }

    fn restart_panel(&mut self) -> Result<()> {
        lock(&self.panel).restart();
        self.compare("a restart of the panel")
    }

    /// Does on the desktop what the firmware's program comes to, and waits for the same picture.
    fn compare(&mut self, occasion: &str) -> Result<()> {
        let desktop = &mut self.desktop;
        if (desktop.take_events().iter()).any(|event| event.emitted() == Some("raised")) {
            desktop.set("heating", true)?;
        }
        if desktop.get("heating")? {
            let target: f64 = desktop.get("target")?;
            desktop.set("temp", target)?;
        }
        desktop.verify()?;
        let (wanted, start) = (desktop.picture(), Instant::now());
        let mut was_equal = false;
        loop {
            thread::sleep(Duration::from_millis(200));
            let picture = lock(&self.panel).picture();
            let Some(difference) = picture.difference(&wanted) else {
                // The touch areas may be on their way still.
                if std::mem::replace(&mut was_equal, true) {
                    return Ok(());
                }
                continue;
            };
            was_equal = false;
            if self.qemu.has_ended()? {
                return Err(format!("the firmware failed and reset after {occasion}").into());
            }
            if start.elapsed() > PATIENCE {
                let path = root().join("target/firmware/differs.png");
                fs::write(&path, picture.to_png())?;
                let path = path.display();
                return Err(
                    format!("after {occasion}, {path} is not the desktop's: {difference}").into(),
                );
            }
        }
    }
}

/// Reads from the RAM how much of it was used. It all starts as zeros.
fn weigh(image: &Image, mut qemu: Qemu) -> Result<Memory> {
    let offset = |name| image.symbol(name).map(|symbol| symbol.address - RAM_START);
    let (statics_end, size) = (offset("__sheap")?, offset("_stack_start")?);
    let dump = image.path.with_extension("ram");
    writeln!(
        qemu.input,
        "stop\npmemsave {RAM_START} {size} {dump:?}\nquit"
    )?;
    qemu.finish()?;
    let ram = fs::read(&dump)?;
    fs::remove_file(dump)?;

    let heap = image.symbol("thermostat::heap::MEMORY")?;
    let runs = ram[heap.address - RAM_START..][..heap.size].split(|byte| *byte != 0);
    let untouched = runs.map(<[u8]>::len).max().unwrap_or(0);
    let stack = ram[statics_end..].iter().skip_while(|byte| **byte == 0);
    Ok(Memory {
        statics: statics_end - heap.size,
        heap: heap.size,
        heap_reached: heap.size - untouched,
        stack: stack.count(),
    })
}
