//! Asking a uniTFTs whether it found fault with what it was sent.

use core::time::Duration;

use fascia_portable::prelude::*;
use fascia_wire::unitfts::register;
use fascia_wire::{Encoded, Reply};

/// The string register that the panel's last error is moved to.
const REGISTER: u8 = 199;
/// How long after a frame the panel is asked. The frames in that time share one question.
const DELAY: Duration = Duration::from_millis(500);

#[derive(Debug, Default)]
pub struct PanelErrors {
    pub due: Option<Duration>,
    has_asked: bool,
    /// The last answer. The manual leaves open whether the register is emptied without an error.
    last: String,
}

impl PanelErrors {
    /// Commands went to the panel.
    pub fn sent(&mut self, now: Duration) {
        self.due.get_or_insert(now + DELAY);
    }

    pub fn ask(&mut self) -> Vec<Encoded> {
        (self.due, self.has_asked) = (None, true);
        vec![register::take_error(REGISTER), register::ask_text(REGISTER)]
    }

    /// The text of a reply, if it answers [`Self::ask`].
    pub fn answer<'a>(&self, reply: &'a Reply) -> Option<&'a str> {
        match reply {
            Reply::Text { register, text } if self.has_asked && *register == REGISTER.into() => {
                Some(text)
            }
            _ => None,
        }
    }

    /// An answer as one printable line, if it is an error that was not just told.
    pub fn news(&mut self, answer: &str) -> Option<String> {
        let message = answer.replace(char::is_control, " ").trim().to_owned();
        let is_new = core::mem::replace(&mut self.last, message.clone()) != message;
        (is_new && !message.is_empty()).then_some(message)
    }
}
