//! Lines from stdin, without waiting for them and in bounded memory.

use std::io::{self, BufRead, BufReader, IsTerminal, Read};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;
use std::{thread, vec};

/// The longest line.
const MOST_BYTES: usize = 4 << 20;
/// How often a job in the background asks for its terminal.
const RETRY: Duration = Duration::from_millis(300);

/// The lines of stdin that are not blank. A thread reads a little ahead, so a writer that is
/// faster than their taker is held back by the pipe.
pub struct Lines {
    batches: Receiver<Vec<InputLine>>,
    batch: vec::IntoIter<InputLine>,
}

pub struct InputLine {
    /// From 1.
    pub number: u64,
    /// Without its line end, or why it is no text.
    pub text: Result<String, String>,
}

impl Lines {
    /// Starts to read. `on_arrival` is called whenever there are new lines.
    pub fn of_stdin(on_arrival: impl Fn() + Send + 'static) -> Self {
        let (sender, batches) = mpsc::sync_channel(2);
        thread::spawn(move || {
            let mut reader = BufReader::new(PatientStdin::for_this_thread());
            let encoding = Encoding::of(reader.fill_buf().unwrap_or_default());
            let mut batch = Vec::new();
            for number in 1.. {
                let Some((text, is_whole)) = read_line(&mut reader, encoding) else {
                    return;
                };
                if text.as_ref().map_or(true, |text| !text.trim().is_empty()) {
                    batch.push(InputLine { number, text });
                }
                let would_wait = !is_whole || !encoding.has_line(reader.buffer());
                if would_wait && sender.send(std::mem::take(&mut batch)).is_ok() {
                    on_arrival();
                }
                if !is_whole {
                    while read_line(&mut reader, encoding).is_some_and(|rest| !rest.1) {}
                }
            }
        });
        Self {
            batches,
            batch: Vec::new().into_iter(),
        }
    }

    /// The next line, unless stdin ends or `timeout` passes first.
    pub fn wait(&mut self, timeout: Duration) -> Option<InputLine> {
        loop {
            if let Some(line) = self.batch.next() {
                return Some(line);
            }
            self.batch = self.batches.recv_timeout(timeout).ok()?.into_iter();
        }
    }

    /// The next line, if one has arrived.
    pub fn take(&mut self) -> Option<InputLine> {
        self.wait(Duration::ZERO)
    }
}

/// Reading a terminal would suspend a job that a shell has put in the background. This waits
/// until the job is in the foreground again.
struct PatientStdin;

impl PatientStdin {
    fn for_this_thread() -> Self {
        // With the signal blocked, the read fails instead.
        #[cfg(unix)]
        let _ = nix::sys::signal::SigSet::from(nix::sys::signal::SIGTTIN).thread_block();
        Self
    }
}

impl Read for PatientStdin {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match io::stdin().read(buffer) {
                Err(_) if io::stdin().is_terminal() => thread::sleep(RETRY),
                other => return other,
            }
        }
    }
}

/// How stdin is encoded. PowerShell may pipe UTF-16.
#[derive(Clone, Copy)]
enum Encoding {
    Utf8,
    Utf16 { is_big_endian: bool },
}

impl Encoding {
    /// Goes by the first bytes to arrive: a byte-order mark, or ASCII beside a zero byte.
    fn of(start: &[u8]) -> Self {
        let is_big_endian = match start {
            [0xFF, 0xFE] | [0xFF, 0xFE, _, 0, ..] => false,
            [0xFE, 0xFF] | [0xFE, 0xFF, 0, _, ..] => true,
            [b'\t'..=b'~', 0] | [b'\t'..=b'~', 0, _, 0, ..] => false,
            [0, b'\t'..=b'~'] | [0, b'\t'..=b'~', 0, _, ..] => true,
            _ => return Self::Utf8,
        };
        Self::Utf16 { is_big_endian }
    }

    fn line_feed(self) -> &'static [u8] {
        match self {
            Self::Utf8 => b"\n",
            Self::Utf16 {
                is_big_endian: true,
            } => b"\0\n",
            Self::Utf16 {
                is_big_endian: false,
            } => b"\n\0",
        }
    }

    fn has_line(self, bytes: &[u8]) -> bool {
        let line_feed = self.line_feed();
        bytes.chunks(line_feed.len()).any(|unit| unit == line_feed)
    }

    fn decode(self, bytes: Vec<u8>) -> Result<String, String> {
        let Self::Utf16 { is_big_endian } = self else {
            return String::from_utf8(bytes).map_err(|error| {
                format!("byte {} is not UTF-8", error.utf8_error().valid_up_to() + 1)
            });
        };
        let (pairs, rest) = bytes.as_chunks();
        let unit = |pair: &[u8; 2]| match is_big_endian {
            true => u16::from_be_bytes(*pair),
            false => u16::from_le_bytes(*pair),
        };
        let text = String::from_utf16(&Vec::from_iter(pairs.iter().map(unit)));
        let text = text.ok().filter(|_| rest.is_empty());
        text.ok_or_else(|| "this is not UTF-16, as the start of stdin is".into())
    }
}

/// One line, and whether it was read to its end.
fn read_line(
    reader: &mut impl BufRead,
    encoding: Encoding,
) -> Option<(Result<String, String>, bool)> {
    let (mut bytes, line_feed) = (Vec::new(), encoding.line_feed());
    let is_whole =
        |bytes: &[u8]| bytes.ends_with(line_feed) && bytes.len().is_multiple_of(line_feed.len());
    while !is_whole(&bytes) {
        // In UTF-16, a line feed's byte is also half of other characters.
        let room = (MOST_BYTES + line_feed.len() - bytes.len()) as u64;
        if room == 0 {
            let cause = format!("the line is longer than {} MiB", MOST_BYTES >> 20);
            return Some((Err(cause), false));
        }
        let read = match bytes.len() % line_feed.len() {
            0 => reader.take(room).read_until(b'\n', &mut bytes),
            _ => reader.take(1).read_to_end(&mut bytes),
        };
        if read.ok()? == 0 {
            break;
        }
    }
    if bytes.is_empty() {
        return None;
    }
    let tidy = |text: String| text.trim_start_matches('\u{FEFF}').trim_end().into();
    Some((encoding.decode(bytes).map(tidy), true))
}
