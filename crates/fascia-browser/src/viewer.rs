//! One tab: its touches and requests in, and the shared state's news out.
//!
//! A tab gets an update only after it has shown the last, so one that is slow or hidden costs
//! nothing and misses only what was overtaken.

use std::io;
use std::net::TcpStream;
use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use tungstenite::protocol::{Role, WebSocketConfig};
use tungstenite::{Bytes, Error, WebSocket};

use super::messages::Message;
use super::shared::SharedState;
use crate::lock;

/// How often the shared state is looked at.
const GLANCE: Duration = Duration::from_millis(25);
/// The longest message from a tab.
const MOST_BYTES: usize = 1 << 20;

/// The way to tell a tab why its request was refused.
#[derive(Clone, Default)]
pub struct Answer(Arc<Mutex<Option<String>>>);

impl Answer {
    /// Tells the tab how its request went.
    pub fn give(self, outcome: Result<(), String>) {
        if let Err(cause) = outcome {
            *lock(&self.0) = Some(cause);
        }
    }
}

struct Viewer<'a> {
    socket: WebSocket<TcpStream>,
    shared: &'a SharedState,
    answer: Answer,
    is_ready: bool,
    is_pressing: bool,
    seen: u64,
    picture: Bytes,
}

/// Serves a tab until it goes away.
pub fn serve(stream: TcpStream, shared: &SharedState) -> io::Result<()> {
    stream.set_read_timeout(Some(GLANCE))?;
    let config = WebSocketConfig::default()
        .read_buffer_size(4096)
        .max_message_size(Some(MOST_BYTES))
        .max_frame_size(Some(MOST_BYTES));
    shared.viewers.fetch_add(1, Ordering::Relaxed);
    let mut viewer = Viewer {
        socket: WebSocket::from_raw_socket(stream, Role::Server, Some(config)),
        shared,
        answer: Answer::default(),
        is_ready: true,
        is_pressing: false,
        seen: 0,
        picture: Bytes::new(),
    };
    while viewer.tell().and_then(|()| viewer.listen()).is_ok() {}
    viewer.lift_finger();
    shared.viewers.fetch_sub(1, Ordering::Relaxed);
    Ok(())
}

impl Viewer<'_> {
    /// An update is the picture if it has changed, and then the rest as JSON.
    fn tell(&mut self) -> Result<(), Error> {
        if !self.is_ready {
            return Ok(());
        }
        let picture = self.shared.picture();
        let mut news = self.shared.news(&mut self.seen);
        if let Some(cause) = lock(&self.answer.0).take() {
            news.insert("refusal".into(), cause.into());
        }
        if picture.as_ptr() != self.picture.as_ptr() {
            self.picture = picture.clone();
            self.socket.write(picture.into())?;
        } else if news.is_empty() {
            return Ok(());
        }
        self.is_ready = false;
        let news = serde_json::Value::Object(news).to_string();
        self.socket.send(news.into())
    }

    fn listen(&mut self) -> Result<(), Error> {
        use io::ErrorKind::{Interrupted, TimedOut, WouldBlock};
        let bytes = match self.socket.read() {
            Err(Error::Io(error))
                if matches!(error.kind(), Interrupted | TimedOut | WouldBlock) =>
            {
                return Ok(());
            }
            other => other?.into_data(),
        };
        match serde_json::from_slice(&bytes) {
            Ok(Message::Next) => self.is_ready = true,
            Ok(Message::Press(x, y)) => {
                self.lift_finger();
                self.is_pressing = true;
                self.shared.touch(Some((x, y)), true);
            }
            Ok(Message::Drag(x, y)) if self.is_pressing => {
                self.shared.touch(Some((x, y)), false);
            }
            Ok(Message::Release) => self.lift_finger(),
            Ok(Message::Request(request)) => self.shared.ask(request, self.answer.clone()),
            Ok(Message::Drag(..)) | Err(_) => {}
        }
        Ok(())
    }

    fn lift_finger(&mut self) {
        if std::mem::take(&mut self.is_pressing) {
            self.shared.touch(None, false);
        }
    }
}
