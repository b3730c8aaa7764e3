//! A serial device server as a transport.

use std::io::{self, Read, Write};
use std::net::{TcpStream, ToSocketAddrs};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crate::host::adapters::zero_if_not_ready;
use crate::{Error, Transport};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);
/// A server that has restarted never closes its old connections. So one is given up once this
/// long has passed without an answer to what was written.
const ANSWER_TIMEOUT: Duration = Duration::from_secs(30);

/// A TCP connection that carries a serial port's bytes as they are, without Telnet.
#[derive(Debug)]
pub struct TcpTransport {
    server: String,
    baud: u32,
    /// `None` after a failure.
    stream: Option<TcpStream>,
    /// Looking a name up and connecting both block, so a thread does them again after a failure.
    reconnection: Option<JoinHandle<io::Result<TcpStream>>>,
    /// The first and the latest write since the last byte arrived.
    unanswered: Option<(Instant, Instant)>,
}

impl TcpTransport {
    /// Connects to `host:port`. `baud` is the speed of the serial port behind it, which only the
    /// server can set.
    pub fn connect(server: &str, baud: u32) -> Result<Self, Error> {
        let server = server.trim_end_matches('/').to_owned();
        let port = format!("tcp://{server}");
        let parts = server.rsplit_once(':');
        if !parts.is_some_and(|(host, port)| !host.is_empty() && port.parse::<u16>().is_ok()) {
            return Err(Error::BadAddress { port });
        }
        if baud == 0 {
            return Err(Error::Baud { port, baud });
        }
        Ok(Self {
            stream: Some(connect(&server).map_err(|error| unreachable(&server, &error))?),
            server,
            baud,
            reconnection: None,
            unanswered: None,
        })
    }

    /// Runs `action` on the connection, and closes it if that fails.
    fn with_stream(
        &mut self,
        action: impl FnOnce(&mut TcpStream) -> io::Result<usize>,
    ) -> io::Result<usize> {
        let stream = self.stream.as_mut().ok_or(io::ErrorKind::NotConnected)?;
        zero_if_not_ready(action(stream)).map_err(|error| {
            (self.stream, self.unanswered) = (None, None);
            io::Error::other(unreachable(&self.server, &error))
        })
    }
}

impl Transport for TcpTransport {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let now = Instant::now();
        // After a pause in the writing, nothing is owed any more.
        let recent = self.unanswered.filter(|it| now - it.1 < ANSWER_TIMEOUT);
        let since = recent.map_or(now, |it| it.0);
        self.unanswered = Some((since, now));
        self.with_stream(|stream| match now - since < ANSWER_TIMEOUT {
            true => stream.write(bytes),
            false => Err(io::Error::other("nothing comes back")),
        })
    }

    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.with_stream(|stream| match stream.read(buffer) {
            Ok(0) if !buffer.is_empty() => Err(io::Error::other("it closed the connection")),
            other => other,
        })?;
        self.unanswered.take_if(|_| count > 0);
        Ok(count)
    }

    fn name(&self) -> String {
        format!("tcp://{}", self.server)
    }

    fn baud(&self) -> Option<u32> {
        Some(self.baud)
    }

    fn assume_baud(&mut self, baud: u32) {
        self.baud = baud;
    }

    fn reopen(&mut self) -> io::Result<()> {
        self.stream = None;
        if let Some(thread) = self.reconnection.take_if(|thread| thread.is_finished()) {
            self.stream = thread.join().ok().and_then(Result::ok);
        }
        if self.stream.is_some() {
            return Ok(());
        }
        if self.reconnection.is_none() {
            let server = self.server.clone();
            self.reconnection = Some(thread::Builder::new().spawn(move || connect(&server))?);
        }
        Err(io::ErrorKind::NotConnected.into())
    }
}

fn connect(server: &str) -> io::Result<TcpStream> {
    let mut outcome = Err(io::Error::other("the name has no address"));
    for address in server.to_socket_addrs()? {
        outcome = outcome.or_else(|_| TcpStream::connect_timeout(&address, CONNECT_TIMEOUT));
    }
    let stream = outcome?;
    // Each packet waits for an answer, so none may be held back for the next.
    stream.set_nodelay(true)?;
    stream.set_nonblocking(true)?;
    Ok(stream)
}

fn unreachable(server: &str, error: &io::Error) -> Error {
    Error::Unreachable {
        port: format!("tcp://{server}"),
        cause: error.to_string(),
    }
}
