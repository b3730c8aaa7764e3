//! Writing without waiting, to a port that can only block.
//!
//! A short timeout cannot stand in for this: a USB driver miscounts a write that timed out, so
//! nobody knows which bytes to send again. A thread waits for each write instead. Windows lets only
//! one call at a time use a port, so that thread also reads while it has the port.

use std::collections::VecDeque;
use std::io::{self, Read};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use super::MOST_QUEUED;
use crate::lock;

/// With flow control, so many bytes follow each look at CTS. A KIT has room for them, so a write
/// is not held up for long.
const CLEARED_BYTES: usize = 16;
/// How long to leave a panel that holds CTS low.
const CTS_PAUSE: Duration = Duration::from_millis(5);

/// A port whose writes wait.
pub(super) trait BlockingPort: Send + 'static {
    /// Waits until the bytes have left. Any other count than their length means that it timed out.
    fn send(&mut self, bytes: &[u8]) -> io::Result<usize>;
    /// Appends the bytes that have arrived, without waiting.
    fn take_arrived(&mut self, into: &mut Vec<u8>) -> io::Result<()>;
    fn is_clear_to_send(&mut self) -> bool;
}

/// Dropping it waits for the queued bytes, unless the panel holds them back.
pub(super) struct WriteQueue<P> {
    shared: Arc<QueueState<P>>,
    thread: Option<JoinHandle<()>>,
}

/// Whoever needs both locks takes `port` first.
struct QueueState<P> {
    port: Mutex<P>,
    buffers: Mutex<PortBuffers>,
    has_work: Condvar,
}

#[derive(Default)]
struct PortBuffers {
    unsent: VecDeque<u8>,
    received: VecDeque<u8>,
    flow_control: bool,
    is_closing: bool,
    /// What ended the thread.
    failure: Option<io::Error>,
}

impl<P: BlockingPort> WriteQueue<P> {
    pub fn new(port: P) -> io::Result<Self> {
        let shared = Arc::new(QueueState {
            port: Mutex::new(port),
            buffers: Mutex::default(),
            has_work: Condvar::new(),
        });
        let own = Arc::clone(&shared);
        let run = move || {
            let failure = own.send_until_closed().err();
            lock(&own.buffers).failure = failure;
        };
        let thread = thread::Builder::new().name("fascia-port".into());
        let thread = Some(thread.spawn(run)?);
        Ok(Self { shared, thread })
    }

    /// Takes all of `bytes`, so that a packet leaves without a gap, or none.
    pub fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut buffers = self.buffers()?;
        if buffers.unsent.len() >= MOST_QUEUED {
            return Ok(0);
        }
        buffers.unsent.extend(bytes);
        self.shared.has_work.notify_one();
        Ok(bytes.len())
    }

    pub fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if let Ok(mut port) = self.shared.port.try_lock() {
            self.shared.receive(&mut port)?;
        }
        self.buffers()?.received.read(buffer)
    }

    pub fn set_flow_control(&mut self, on: bool) {
        lock(&self.shared.buffers).flow_control = on;
    }

    /// The port, once the write that is under way is over.
    #[cfg_attr(
        not(windows),
        expect(dead_code, reason = "only Windows has such a port")
    )]
    pub fn port(&self) -> MutexGuard<'_, P> {
        lock(&self.shared.port)
    }

    fn buffers(&self) -> io::Result<MutexGuard<'_, PortBuffers>> {
        let buffers = lock(&self.shared.buffers);
        match &buffers.failure {
            Some(failure) => Err(io::Error::other(failure.to_string())),
            None => Ok(buffers),
        }
    }
}

impl<P: BlockingPort> QueueState<P> {
    fn send_until_closed(&self) -> io::Result<()> {
        loop {
            let is_idle =
                |buffers: &mut PortBuffers| buffers.unsent.is_empty() && !buffers.is_closing;
            let buffers = self.has_work.wait_while(lock(&self.buffers), is_idle);
            let buffers = buffers.unwrap_or_else(PoisonError::into_inner);
            let (flow_control, is_closing) = (buffers.flow_control, buffers.is_closing);
            let most = if flow_control {
                CLEARED_BYTES
            } else {
                usize::MAX
            };
            let bytes = Vec::from_iter(buffers.unsent.iter().copied().take(most));
            drop(buffers);

            let mut port = lock(&self.port);
            let is_held = flow_control && !port.is_clear_to_send();
            if bytes.is_empty() || is_held && is_closing {
                return Ok(());
            }
            if is_held {
                drop(port);
                thread::sleep(CTS_PAUSE);
                continue;
            }
            if port.send(&bytes)? != bytes.len() {
                return Err(io::Error::other("a write timed out"));
            }
            lock(&self.buffers).unsent.drain(..bytes.len());
            self.receive(&mut port)?;
        }
    }

    fn receive(&self, port: &mut P) -> io::Result<()> {
        let mut arrived = Vec::new();
        port.take_arrived(&mut arrived)?;
        lock(&self.buffers).received.extend(arrived);
        Ok(())
    }
}

impl<P> Drop for WriteQueue<P> {
    fn drop(&mut self) {
        lock(&self.shared.buffers).is_closing = true;
        self.shared.has_work.notify_one();
        if let Some(thread) = self.thread.take() {
            let _ = thread.join();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
    use std::sync::mpsc::{self, Receiver};

    use fascia_wire::wire_time;

    use super::*;

    /// A port at 115200 baud that takes a write's wire time to accept it, and sends it back.
    #[derive(Default)]
    struct SlowPort {
        wire: Arc<Mutex<Vec<u8>>>,
        echoed: usize,
        is_held: Arc<AtomicBool>,
        /// Each write first waits for this, and is then told to have timed out.
        stall: Option<Receiver<()>>,
    }

    impl BlockingPort for SlowPort {
        fn send(&mut self, bytes: &[u8]) -> io::Result<usize> {
            thread::sleep(wire_time(bytes.len(), Some(115_200)));
            lock(&self.wire).extend(bytes);
            Ok(self.stall.as_ref().map_or(bytes.len(), |stall| {
                let _ = stall.recv();
                0
            }))
        }

        fn take_arrived(&mut self, into: &mut Vec<u8>) -> io::Result<()> {
            let wire = lock(&self.wire);
            into.extend(&wire[std::mem::replace(&mut self.echoed, wire.len())..]);
            Ok(())
        }

        fn is_clear_to_send(&mut self) -> bool {
            !self.is_held.load(SeqCst)
        }
    }

    #[test]
    fn a_port_that_takes_a_packets_wire_time_loses_and_doubles_no_byte() {
        for flow_control in [false, true] {
            let port = SlowPort::default();
            let (wire, is_held) = (port.wire.clone(), port.is_held.clone());
            let mut queue = WriteQueue::new(port).unwrap();
            queue.set_flow_control(flow_control);
            let mut random = fastrand::Rng::with_seed(1);
            let (mut sent, mut received, mut buffer) = (Vec::<u8>::new(), Vec::new(), [0; 100]);
            for length in [258, 1, 2047, 6, 600, 258, 131] {
                let packet = Vec::from_iter((0..length).map(|_| random.u8(..)));
                let mut rest = &packet[..];
                while !rest.is_empty() {
                    is_held.store(random.bool(), SeqCst);
                    rest = &rest[queue.write(rest).unwrap()..];
                    let count = queue.read(&mut buffer).unwrap();
                    received.extend_from_slice(&buffer[..count]);
                    thread::sleep(Duration::from_millis(1));
                }
                sent.extend(packet);
            }
            is_held.store(false, SeqCst);
            assert!(!received.is_empty() && sent.starts_with(&received));
            drop(queue);
            assert_eq!(*lock(&wire), sent);
        }
    }

    #[test]
    fn a_stalled_write_holds_nobody_up_and_is_never_repeated() {
        let (release, stall) = mpsc::channel();
        let port = SlowPort {
            stall: Some(stall),
            ..SlowPort::default()
        };
        let wire = port.wire.clone();
        let mut queue = WriteQueue::new(port).unwrap();
        assert_eq!(queue.write(b"packet").unwrap(), 6);
        while lock(&wire).is_empty() {
            thread::yield_now();
        }
        assert_eq!(queue.read(&mut [0; 8]).unwrap(), 0);
        drop(release);
        while queue.read(&mut [0; 8]).is_ok() {
            thread::yield_now();
        }
        assert!(queue.write(b"more").is_err());
        drop(queue);
        assert_eq!(*lock(&wire), b"packet");
    }

    #[test]
    fn closing_does_not_wait_for_a_panel_that_is_off() {
        let port = SlowPort::default();
        port.is_held.store(true, SeqCst);
        let wire = port.wire.clone();
        let mut queue = WriteQueue::new(port).unwrap();
        queue.set_flow_control(true);
        queue.write(b"packet").unwrap();
        drop(queue);
        assert_eq!(*lock(&wire), b"");
    }
}
