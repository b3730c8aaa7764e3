//! The memory of `fascia run` on a serial port, with 1,000 nodes, over a million updates.
//!
//! The port is a pseudo-terminal with a simulated panel behind it. The figures come from `/proc`,
//! so this runs only on Linux.

fn main() {
    #[cfg(target_os = "linux")]
    if std::env::args().any(|argument| argument == "--bench") {
        linux::measure("unitfts035");
        linux::measure("kit320f");
    }
}

#[cfg(target_os = "linux")]
mod linux {
    use std::io::{BufRead, BufReader, BufWriter, Write};
    use std::process::{Child, Command, Stdio};
    use std::sync::{Arc, Mutex};
    use std::time::{Duration, Instant};

    use fascia::testing::Harness;
    use fascia::{Layout, Panel};
    use fascia_driver::SimulatorServer;
    use fascia_sim::Simulator;

    const ROWS: usize = 27;
    const COLUMNS: usize = 36;
    const UPDATES: usize = 1_000_000;
    const SAMPLES: usize = 10;

    pub fn measure(name: &str) {
        let panel: Panel = name.parse().unwrap();
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("main.ron");
        std::fs::write(&path, layout()).unwrap();
        let simulator = Arc::new(Mutex::new(Simulator::new(panel.model())));
        let port = SimulatorServer::on_pty(simulator.clone()).unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_fascia"));
        command.arg("run").arg(&path).arg("--no-open");
        command.args(["--panel", name, "--port", port.port(), "--baud", "921600"]);
        command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut run = Running(command.stderr(Stdio::null()).spawn().unwrap());
        let mut input = BufWriter::new(run.0.stdin.take().unwrap());
        let mut events = BufReader::new(run.0.stdout.take().unwrap()).lines();
        let connected = events.find(|line| line.as_ref().unwrap().contains("\"connected\""));
        assert!(connected.is_some(), "`fascia run` did not connect");

        let mut expected = Harness::new(Layout::load(&path).unwrap(), panel).unwrap();
        let (start, mut resident) = (Instant::now(), Vec::new());
        for number in 1..=UPDATES {
            let (name, value) = update(number);
            writeln!(input, r#"{{"{name}": {value}}}"#).unwrap();
            if number > UPDATES - ROWS * COLUMNS {
                expected.set(&name, value).unwrap();
            }
            if number % (UPDATES / SAMPLES) == 0 {
                input.flush().unwrap();
                resident.push(format!("{:.1}", run.megabytes("VmRSS")));
            }
        }
        let (expected, patience) = (expected.picture(), Instant::now());
        while simulator.lock().unwrap().picture() != expected {
            assert!(patience.elapsed().as_secs() < 60, "the panel is stale");
            std::thread::sleep(Duration::from_millis(200));
        }
        println!(
            "{name}: {UPDATES} updates in {:.0} s, peak {:.1} MB; resident after each tenth: {}",
            start.elapsed().as_secs_f64(),
            run.megabytes("VmHWM"),
            resident.join(" "),
        );
    }

    /// A column of rows, 1,000 nodes in all. Each row has a label and bars, each with its own value.
    fn layout() -> String {
        let state: String = (0..ROWS * COLUMNS)
            .map(|cell| format!(r#""v{cell}": 0, "#))
            .collect();
        let node = |cell: usize| match cell % COLUMNS {
            0 => format!(r#"Text(text: "{{v{cell}}}", font: "mono", size: 8, width: 30), "#),
            _ => format!(r#"Bar(value: "{{v{cell}}}", width: 7, height: 6, radius: 0), "#),
        };
        let row = |row: usize| {
            let cells: String = (row * COLUMNS..).take(COLUMNS).map(node).collect();
            format!("Row(grow: 1, gap: 1, children: [{cells}]),\n")
        };
        let rows: String = (0..ROWS).map(row).collect();
        format!(r#"Ui(state: {{{state}}}, screens: {{"main": Column(children: [{rows}])}})"#)
    }

    /// Goes round all the values, and gives each another than it had.
    fn update(number: usize) -> (String, usize) {
        (format!("v{}", number % (ROWS * COLUMNS)), number % 101)
    }

    struct Running(Child);

    impl Running {
        fn megabytes(&self, field: &str) -> f64 {
            let status = std::fs::read_to_string(format!("/proc/{}/status", self.0.id())).unwrap();
            let line = status.lines().find(|line| line.starts_with(field)).unwrap();
            let kibibytes: f64 = line.split_whitespace().nth(1).unwrap().parse().unwrap();
            kibibytes * 1024.0 / 1e6
        }
    }

    impl Drop for Running {
        fn drop(&mut self) {
            let _ = self.0.kill();
            let _ = self.0.wait();
        }
    }
}
