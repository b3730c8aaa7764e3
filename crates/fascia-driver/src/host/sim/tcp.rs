//! A TCP port on the loopback address as a simulator's port.

use std::io::{self, Read, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::thread;
use std::time::{Duration, Instant};

use super::server::Endpoint;
use crate::host::adapters::zero_if_not_ready;

/// How often a client is looked at while bytes are awaited. A timeout on the socket would spare
/// this, but Windows may lose bytes when one expires.
const PEEK_PAUSE: Duration = Duration::from_millis(2);

/// Serves one client at a time, as a serial port does, and hangs up on any other.
pub(super) struct Listener {
    listener: TcpListener,
    client: Option<TcpStream>,
}

impl Listener {
    pub fn bind(port: u16) -> io::Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
        listener.set_nonblocking(true)?;
        let client = None;
        Ok(Self { listener, client })
    }

    fn read_client(&mut self, buffer: &mut [u8]) -> usize {
        let Some(client) = &mut self.client else {
            return 0;
        };
        let read = match client.read(buffer) {
            Ok(0) => Err(io::ErrorKind::BrokenPipe.into()),
            other => zero_if_not_ready(other),
        };
        read.inspect_err(|_| self.client = None).unwrap_or(0)
    }

    /// Whether the client is still there.
    fn is_busy(&self) -> bool {
        self.client
            .as_ref()
            .is_some_and(|it| match it.peek(&mut [0]) {
                Ok(count) => count > 0,
                Err(error) => error.kind() == io::ErrorKind::WouldBlock,
            })
    }
}

impl Endpoint for Listener {
    fn port(&self) -> io::Result<String> {
        Ok(format!("tcp://{}", self.listener.local_addr()?))
    }

    fn read(&mut self, buffer: &mut [u8], wait: Duration) -> usize {
        let start = Instant::now();
        let mut count = self.read_client(buffer);
        while count == 0 && start.elapsed() < wait {
            thread::sleep(if self.client.is_some() {
                PEEK_PAUSE.min(wait)
            } else {
                wait
            });
            count = self.read_client(buffer);
        }
        if count == 0
            && let Ok((stream, _)) = self.listener.accept()
            && !self.is_busy()
        {
            let set_up = stream.set_nodelay(true).and(stream.set_nonblocking(true));
            self.client = set_up.ok().map(|()| stream);
        }
        count
    }

    fn write(&mut self, bytes: &[u8]) -> usize {
        let client = self.client.as_mut();
        let written = client.and_then(|client| zero_if_not_ready(client.write(bytes)).ok());
        written.unwrap_or(bytes.len())
    }
}
