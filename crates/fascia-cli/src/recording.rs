//! Recordings of all that passes between Fascia and a panel: one JSON object to a line.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use data_encoding::HEXLOWER_PERMISSIVE;
use fascia::transport::{Transport, Turn};
use fascia_driver::Wiring;
use fascia_panel::Model;
use serde::{Deserialize, Serialize};

use crate::error::{CliError, Result};
use crate::{console, lock};

/// What a recording starts with, and no panel's stream does.
const SIGNATURE: &str = r#"{"fascia_recording":"#;
const FORMAT: u32 = 1;

/// One line. Readers skip fields that they do not know.
#[derive(Default, Serialize, Deserialize)]
pub struct RecordingLine {
    /// The format, in the first line.
    #[serde(skip_serializing_if = "Option::is_none")]
    fascia_recording: Option<u32>,
    /// Milliseconds since the start.
    pub ms: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    version: Option<String>,
    /// The model from here on. What comes before the first is the search for it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub panel: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub address: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    baud: Option<u32>,
    /// Bytes to the panel.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub to: Option<Hex>,
    /// Bytes from the panel.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub from: Option<Hex>,
    /// A failure of the port.
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Hex(pub Vec<u8>);

/// The file that is being written.
#[derive(Clone)]
pub struct Recorder(Arc<Mutex<RecordingFile>>);

struct RecordingFile {
    path: PathBuf,
    /// `None` after a failure.
    file: Option<File>,
    start: Instant,
}

struct RecordedTransport(Box<dyn Transport>, Recorder);

/// The entries, or `None` if `bytes` are no recording.
pub fn parse(path: &Path, bytes: &[u8]) -> Option<Result<Vec<RecordingLine>>> {
    let bytes = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes);
    bytes.starts_with(SIGNATURE.as_bytes()).then(|| {
        let mut entries = Vec::new();
        for (index, line) in bytes.split_inclusive(|&byte| byte == b'\n').enumerate() {
            let fail =
                |cause| CliError::Message(format!("{}:{}: {cause}", path.display(), index + 1));
            match serde_json::from_slice::<RecordingLine>(line) {
                Ok(entry) if entry.fascia_recording > Some(FORMAT) => {
                    return Err(fail(
                        "this recording needs a later version of Fascia".into(),
                    ));
                }
                Ok(entry) => entries.push(entry),
                // A recording that was cut off ends in half a line.
                Err(_) if !line.ends_with(b"\n") || line.trim_ascii().is_empty() => {}
                Err(error) => {
                    let message = error.to_string();
                    let cause = message
                        .rsplit_once(" at line ")
                        .map_or(&*message, |it| it.0);
                    return Err(fail(format!("this is no line of a recording: {cause}")));
                }
            }
        }
        Ok(entries)
    })
}

impl Recorder {
    /// Replaces an earlier recording, and no other file.
    pub fn create(path: &Path) -> Result<Self> {
        let mut start = Vec::new();
        if path.is_file() {
            let file = File::open(path).map_err(CliError::file("read", path))?;
            let head = &mut io::Read::take(file, SIGNATURE.len() as u64);
            io::copy(head, &mut start).map_err(CliError::file("read", path))?;
        }
        if !start.is_empty() && start != SIGNATURE.as_bytes() {
            let path = path.display();
            let message = format!("{path} exists and is no recording; choose another name");
            return Err(CliError::Message(message));
        }
        let recorder = Self(Arc::new(Mutex::new(RecordingFile {
            path: path.into(),
            file: Some(File::create(path).map_err(CliError::file("write", path))?),
            start: Instant::now(),
        })));
        recorder.add(RecordingLine {
            fascia_recording: Some(FORMAT),
            version: Some(env!("CARGO_PKG_VERSION").into()),
            ..RecordingLine::default()
        });
        Ok(recorder)
    }

    /// A transport that records all that passes through `transport`.
    pub fn wrap(&self, transport: Box<dyn Transport>) -> Box<dyn Transport> {
        Box::new(RecordedTransport(transport, self.clone()))
    }

    /// Notes which panel the bytes from now on are for.
    pub fn note_panel(&self, panel: fascia::Panel, baud: Option<u32>, address: Option<u8>) {
        self.add(RecordingLine {
            panel: Some(panel.name().into()),
            baud,
            address,
            ..RecordingLine::default()
        });
    }

    /// Each line is written at once, so that a crash loses nothing.
    fn add(&self, mut entry: RecordingLine) {
        let mut recording = lock(&self.0);
        entry.ms = recording.start.elapsed().as_micros() as f64 / 1000.0;
        let line = serde_json::to_string(&entry).unwrap_or_default() + "\n";
        if let Some(Err(cause)) = recording
            .file
            .as_mut()
            .map(|it| it.write_all(line.as_bytes()))
        {
            recording.file = None;
            let failure = CliError::file("write", &recording.path)(cause);
            console::warning(format_args!("{failure}; the recording ends here"));
        }
    }

    fn add_transfer(
        &self,
        outcome: &io::Result<usize>,
        entry: impl FnOnce(usize) -> RecordingLine,
    ) {
        match outcome {
            Ok(0) => {}
            Ok(count) => self.add(entry(*count)),
            Err(error) => self.add(RecordingLine {
                error: Some(error.to_string()),
                ..RecordingLine::default()
            }),
        }
    }
}

impl Transport for RecordedTransport {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let outcome = self.0.write(bytes);
        self.1.add_transfer(&outcome, |count| RecordingLine {
            to: Some(Hex(bytes[..count].into())),
            ..RecordingLine::default()
        });
        outcome
    }
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let outcome = self.0.read(buffer);
        self.1.add_transfer(&outcome, |count| RecordingLine {
            from: Some(Hex(buffer[..count].into())),
            ..RecordingLine::default()
        });
        outcome
    }
    fn set_baud(&mut self, baud: u32) -> io::Result<()> {
        self.0.set_baud(baud)?;
        self.1.add(RecordingLine {
            baud: Some(baud),
            ..RecordingLine::default()
        });
        Ok(())
    }
    fn name(&self) -> String {
        self.0.name()
    }
    fn baud(&self) -> Option<u32> {
        self.0.baud()
    }
    fn assume_baud(&mut self, baud: u32) {
        self.0.assume_baud(baud);
    }
    fn wiring(&self) -> Wiring {
        self.0.wiring()
    }
    fn has_data(&mut self) -> Option<bool> {
        self.0.has_data()
    }
    fn set_model(&mut self, model: &'static Model) {
        self.0.set_model(model);
    }
    fn set_flow_control(&mut self, on: bool) -> io::Result<()> {
        self.0.set_flow_control(on)
    }
    fn usb_id(&self) -> Option<(u16, u16)> {
        self.0.usb_id()
    }
    fn reopen(&mut self) -> io::Result<()> {
        self.0.reopen()
    }
    fn advance(&mut self, now: Duration) {
        self.0.advance(now);
    }
    fn sleep(&mut self, duration: Duration) {
        self.0.sleep(duration);
    }
    fn claim(&mut self) -> io::Result<Turn> {
        self.0.claim()
    }
    fn release(&mut self) {
        self.0.release();
    }
}

impl From<Hex> for String {
    fn from(Hex(bytes): Hex) -> Self {
        HEXLOWER_PERMISSIVE.encode(&bytes)
    }
}

impl TryFrom<String> for Hex {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let bytes = HEXLOWER_PERMISSIVE.decode(text.as_bytes());
        bytes.map(Self).or(Err("expected pairs of hex digits"))
    }
}
