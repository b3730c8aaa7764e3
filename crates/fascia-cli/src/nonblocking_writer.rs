//! Output that never makes its writer wait.

use std::collections::VecDeque;
use std::sync::{Arc, Condvar, Mutex};
use std::time::Duration;
use std::{io, thread};

use crate::lock;

/// How many bytes may wait for a slow reader. Lines beyond that are dropped, and counted.
const MOST_WAITING: usize = 4 << 20;
/// How long the last lines may take on the way out.
const FAREWELL: Duration = Duration::from_secs(1);

/// Lines on their way to a reader that may be slow or gone. A thread of its own writes them.
pub struct NonblockingWriter(Arc<(Mutex<Queue>, Condvar)>);

#[derive(Default)]
struct Queue {
    entries: VecDeque<QueuedOutput>,
    /// The bytes of the entries, and of the line that is being written.
    bytes: usize,
    is_closed: bool,
}

enum QueuedOutput {
    Line(String),
    Lost(usize),
}

impl NonblockingWriter {
    /// `write` writes one line, and `describe_loss` makes the line that stands for dropped ones.
    pub fn new(
        mut write: impl FnMut(&str) -> io::Result<()> + Send + 'static,
        describe_loss: fn(usize) -> String,
    ) -> Self {
        let shared = Arc::<(Mutex<Queue>, Condvar)>::default();
        let writer = Self(shared.clone());
        thread::spawn(move || {
            let (queue, bell) = &*shared;
            while let Ok(mut waiting) = bell.wait_while(lock(queue), |q| q.entries.is_empty()) {
                let entry = waiting.entries.pop_front();
                drop(waiting);
                let (written, bytes) = match entry {
                    Some(QueuedOutput::Line(line)) => (write(&line), weight(&line)),
                    Some(QueuedOutput::Lost(count)) => (write(&describe_loss(count)), 1),
                    None => continue,
                };
                let mut waiting = lock(queue);
                waiting.bytes -= bytes;
                waiting.is_closed = written.is_err();
                bell.notify_all();
                if waiting.is_closed {
                    return waiting.entries.clear();
                }
            }
        });
        writer
    }

    pub fn send(&self, line: String) {
        let mut queue = lock(&self.0.0);
        if queue.is_closed {
            return;
        }
        if queue.bytes < MOST_WAITING {
            queue.bytes += weight(&line);
            queue.entries.push_back(QueuedOutput::Line(line));
        } else if let Some(QueuedOutput::Lost(count)) = queue.entries.back_mut() {
            *count += 1;
        } else {
            queue.bytes += 1;
            queue.entries.push_back(QueuedOutput::Lost(1));
        }
        self.0.1.notify_all();
    }

    /// Waits a moment for all lines to be written.
    pub fn drain(&self) {
        let (queue, bell) = &*self.0;
        drop(bell.wait_timeout_while(lock(queue), FAREWELL, |queue| {
            queue.bytes > 0 && !queue.is_closed
        }));
    }
}

fn weight(line: &str) -> usize {
    line.len() + size_of::<QueuedOutput>()
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc;

    use super::*;

    #[test]
    fn a_slow_reader_gets_the_oldest_lines_and_a_count_of_the_rest() {
        let (sender, reader) = mpsc::sync_channel(0);
        let writer = NonblockingWriter::new(
            move |line| sender.send(line.len()).map_err(io::Error::other),
            |count| "x".repeat(count),
        );
        (0..10).for_each(|_| writer.send("x".repeat(MOST_WAITING / 2)));
        let lengths: Vec<usize> = reader.iter().take(3).collect();
        assert_eq!(lengths, [MOST_WAITING / 2, MOST_WAITING / 2, 8]);
        writer.send("again".into());
        assert_eq!(reader.recv(), Ok(5));
    }
}
