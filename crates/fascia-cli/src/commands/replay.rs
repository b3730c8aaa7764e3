//! `fascia replay`.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use fascia::{Panel, Settings};
use fascia_panel::Framing;
use fascia_sim::{FaultKind, Simulator};

use crate::console;
use crate::error::{CliError, Result};
use crate::options::{PanelOption, ProfileOption};
use crate::recording::{self, Hex, RecordingLine};
use crate::simulated::{report_faults, simulator, write_png};

const NAK: u8 = 0x15;
/// The bytes that a packet can start with.
const PACKET_STARTS: std::ops::RangeInclusive<u8> = 0x11..=0x14;
/// Writes that follow each other this closely, with no answer between them, are one packet.
const WRITE_GAP_MS: f64 = 50.0;
/// The longest pause that is played. Nothing on a panel takes longer, and a file may claim any.
const LONGEST_PAUSE: Duration = Duration::from_secs(3600);

/// Feed a recording or captured bytes to the simulator, list its faults and save its picture
#[derive(Args)]
#[command(after_help = "\
Examples:
  fascia replay session.jsonl -o end.png
  fascia replay session.jsonl --until 2.5 -o early.png
  fascia replay capture.bin --panel edip128 -o capture.png
  fascia replay screen.emc --raw -o screen.png")]
pub struct Replay {
    /// A file from `fascia run --record`, or the bytes that a host sent
    file: PathBuf,
    #[command(flatten)]
    model: PanelOption,
    #[command(flatten)]
    profile: ProfileOption,
    /// The file holds bare commands, without packets round them
    #[arg(long)]
    raw: bool,
    /// Stop so many seconds into a recording
    #[arg(long, value_name = "SECONDS", conflicts_with = "raw")]
    until: Option<f64>,
    /// The PNG file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
}

impl Replay {
    pub fn run(self) -> Result {
        let bytes = std::fs::read(&self.file).map_err(CliError::file("read", &self.file))?;
        let settings = self.model.panel.map(Settings::from).unwrap_or_default();
        let settings = self.profile.apply(settings)?;
        let mut simulator = match recording::parse(&self.file, &bytes) {
            Some(entries) => self.play_recording(&settings, &entries?)?,
            None => self.play_bytes(&settings, &bytes)?,
        };
        let is_unframed = self.is_unframed(&simulator, &bytes);
        if self.until.is_none() {
            simulator.finish();
        }
        write_png(&self.output, &simulator.picture())?;
        let outcome = report_faults(&simulator);
        if is_unframed {
            console::note("The file seems to hold commands without packets: try --raw.");
        }
        outcome
    }

    fn play_bytes(&self, settings: &Settings, bytes: &[u8]) -> Result<Simulator> {
        if self.until.is_some() {
            return Err(self.complaint("has no times, so --until cannot be used"));
        }
        let panel = settings.named_panel().unwrap_or_default();
        let mut simulator = simulator(settings, panel, None, None);
        if self.raw {
            simulator.write_raw(bytes);
        } else {
            simulator.write(bytes);
        }
        Ok(simulator)
    }

    /// Plays from the last naming of a panel. What the panel refused with a NAK is left out, as
    /// it was sent again.
    fn play_recording(&self, settings: &Settings, entries: &[RecordingLine]) -> Result<Simulator> {
        let end = self.until.map_or(f64::INFINITY, |seconds| seconds * 1000.0);
        let entries = &entries[..entries.iter().take_while(|it| it.ms <= end).count()];
        let start = entries.iter().rposition(|entry| entry.panel.is_some());
        let Some([first, entries @ ..]) = start.map(|start| &entries[start..]) else {
            return Err(self.complaint("ends before a panel was found, so it has no picture"));
        };
        let recorded = || first.panel.as_deref().unwrap_or_default().parse::<Panel>();
        let panel = (self.model.panel.map_or_else(recorded, Ok))
            .map_err(|error| self.complaint(&format!("names an unknown panel: {error}")))?;
        let mut simulator = simulator(settings, panel, None, first.address);
        let (mut now, mut unanswered) = (first.ms, Vec::new());
        let mut pass_time = |simulator: &mut Simulator, ms: f64| {
            let pause = Duration::try_from_secs_f64((ms - now) / 1000.0).unwrap_or_default();
            simulator.advance(pause.min(LONGEST_PAUSE));
            now = now.max(ms);
        };
        let has_packets = panel.model().framing != Framing::None;
        for (index, entry) in entries.iter().enumerate() {
            let Some(Hex(bytes)) = &entry.to else {
                continue;
            };
            unanswered.extend(bytes);
            let later = &entries[index + 1..];
            let is_continued =
                |next: &RecordingLine| next.to.is_some() && next.ms < entry.ms + WRITE_GAP_MS;
            if has_packets && later.first().is_some_and(is_continued) {
                continue;
            }
            let answer = later.iter().take_while(|it| it.to.is_none());
            let answer = answer
                .filter_map(|it| it.from.as_ref())
                .flat_map(|it| &it.0);
            pass_time(&mut simulator, entry.ms);
            if !(has_packets && answer.eq(&[NAK])) {
                simulator.write(&unanswered);
                simulator.read();
            }
            unanswered.clear();
        }
        let last = entries.last().map_or(0.0, |entry| entry.ms);
        pass_time(&mut simulator, if end.is_finite() { end } else { last });
        Ok(simulator)
    }

    /// Whether the protocol has found fault with a file that starts as no packet does.
    fn is_unframed(&self, simulator: &Simulator, bytes: &[u8]) -> bool {
        let first = bytes.iter().find(|&&byte| byte != 0);
        let mut faults = simulator.faults().iter();
        first.is_some_and(|byte| !PACKET_STARTS.contains(byte) && *byte != b'{')
            && !self.raw
            && faults.any(|fault| fault.kind == FaultKind::Protocol)
    }

    fn complaint(&self, text: &str) -> CliError {
        CliError::Message(format!("{} {text}", self.file.display()))
    }
}
