//! A simulator behind a port that other programs open.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use fascia_sim::Simulator;

use super::Simulated;
use super::tcp::Listener;
use crate::lock;

/// The longest wait, which bounds the delay of a touch that a KIT sends unasked.
pub(super) const LONGEST_WAIT: Duration = Duration::from_millis(20);

/// The simulator's end of a port. Clients come and go unseen.
pub(super) trait Endpoint: Send + 'static {
    /// What a client opens.
    fn port(&self) -> io::Result<String>;
    /// Waits for bytes for `wait` at most, and tells how many came.
    fn read(&mut self, buffer: &mut [u8], wait: Duration) -> usize;
    /// Tells how many bytes it is done with, without waiting.
    fn write(&mut self, bytes: &[u8]) -> usize;
}

/// A simulated panel, or a bus of them, that any program can open as a port.
///
/// A thread runs it in real time. Clients may come and go. Dropping it unplugs the port.
#[derive(Debug)]
pub struct SimulatorServer<S = Simulator> {
    port: String,
    far_end: Arc<Mutex<S>>,
    stop: Arc<AtomicBool>,
    thread: Option<JoinHandle<()>>,
}

impl<S: Simulated> SimulatorServer<S> {
    /// Serves `far_end` on a new pseudo-terminal.
    #[cfg(unix)]
    pub fn on_pty(far_end: Arc<Mutex<S>>) -> io::Result<Self> {
        Self::start(super::pty::Pty::new()?, far_end)
    }

    /// Serves `far_end` on a TCP port of 127.0.0.1, or with 0 on any that is free.
    pub fn on_loopback(far_end: Arc<Mutex<S>>, port: u16) -> io::Result<Self> {
        Self::start(Listener::bind(port)?, far_end)
    }

    /// What clients open: a path, or `tcp://127.0.0.1:port`.
    pub fn port(&self) -> &str {
        &self.port
    }

    /// The simulator, to touch it or look at it.
    pub fn simulator(&self) -> &Arc<Mutex<S>> {
        &self.far_end
    }

    fn start(endpoint: impl Endpoint, far_end: Arc<Mutex<S>>) -> io::Result<Self> {
        let port = endpoint.port()?;
        let stop = Arc::new(AtomicBool::new(false));
        let shared = (Arc::clone(&far_end), Arc::clone(&stop));
        let thread = thread::Builder::new()
            .name("fascia-sim".into())
            .spawn(move || run(endpoint, &shared.0, &shared.1))?;
        Ok(Self {
            port,
            far_end,
            stop,
            thread: Some(thread),
        })
    }
}

impl<S> Drop for SimulatorServer<S> {
    fn drop(&mut self) {
        self.stop.store(true, Ordering::Relaxed);
        if let Some(thread) = self.thread.take() {
            let _ = thread.join();
        }
    }
}

fn run(mut endpoint: impl Endpoint, far_end: &Mutex<impl Simulated>, stop: &AtomicBool) {
    let mut buffer = [0; 4096];
    let mut unsent: Vec<u8> = Vec::new();
    let (mut last, mut wait, mut has_room) = (Instant::now(), Duration::from_millis(1), true);
    while !stop.load(Ordering::Relaxed) {
        let count = if has_room {
            endpoint.read(&mut buffer, wait)
        } else {
            thread::sleep(wait);
            0
        };
        {
            let mut far_end = lock(far_end);
            let now = Instant::now();
            far_end.advance(now - std::mem::replace(&mut last, now));
            far_end.write(&buffer[..count]);
            unsent.extend(far_end.read());
            has_room = super::has_room(&*far_end);
            let next = far_end.next_event().unwrap_or(Duration::MAX);
            wait = next.saturating_sub(super::now(&*far_end));
        }
        if !unsent.is_empty() {
            unsent.drain(..endpoint.write(&unsent));
            // With nobody reading, replies are lost as on a wire.
            unsent.truncate(1 << 20);
        }
        let longest = if unsent.is_empty() {
            LONGEST_WAIT
        } else {
            LONGEST_WAIT / 4
        };
        wait = wait.clamp(Duration::from_millis(1), longest);
    }
}
