//! What the link relies on.

use std::io;
use std::time::Duration;

use fascia_driver::{Transport, Turn};
use fascia_panel::{Framing, Model};
use fascia_wire::{Protocol, Request, wire_time};

use crate::Verdict;
use crate::report::{Finding, require};
use crate::rig::TestRig;

const TICK: Duration = Duration::from_millis(10);
/// How long a request may take beyond its time on the wire.
const TIMEOUT: Duration = Duration::from_millis(250);

/// A panel without a link in between.
pub struct BareLine {
    transport: Box<dyn Transport>,
    protocol: Protocol,
    now: Duration,
}

pub fn identity(rig: &mut TestRig) -> Finding {
    let expected = format!("what stands for the {}", rig.model.name);
    require(
        rig.is_recognised(),
        "Fascia knows no model by the panel's answer",
        expected,
    )
}

pub fn zeros(line: &mut BareLine) -> Finding {
    let plain = line.ask(Request::Settings)?;
    let padded =
        line.exchange(&[vec![0; 16], line.protocol.request(Request::Settings)].concat())?;
    let seen = format!("P behind zeros gives {padded:02X?}");
    require(padded == plain, seen, format!("{plain:02X?}"))
}

impl BareLine {
    pub fn new(transport: Box<dyn Transport>, model: &Model) -> Self {
        let protocol = match model.framing {
            Framing::Short => Protocol::Short,
            Framing::Small | Framing::None => Protocol::Small,
        };
        Self {
            transport,
            protocol,
            now: Duration::ZERO,
        }
    }

    /// All that the panel answers to a request.
    fn ask(&mut self, request: Request) -> Finding<Vec<u8>> {
        let answer = self.exchange(&self.protocol.request(request))?;
        if answer.len() < 2 {
            return Err(Verdict::Unanswered(format!(
                "No answer to the request {request:?}"
            )));
        }
        Ok(answer)
    }

    fn exchange(&mut self, bytes: &[u8]) -> Finding<Vec<u8>> {
        let answer = self.send_and_listen(bytes);
        answer.map_err(|error| Verdict::Unanswered(format!("The port failed: {error}")))
    }

    fn send_and_listen(&mut self, mut unsent: &[u8]) -> io::Result<Vec<u8>> {
        let end = self.now + TIMEOUT + wire_time(64, self.transport.baud());
        let (mut answer, mut buffer, mut is_ours) = (Vec::new(), [0; 256], false);
        while self.now < end {
            self.transport.advance(self.now);
            is_ours = is_ours || self.transport.claim()? == Turn::Now;
            if is_ours {
                let count = self.transport.read(&mut buffer)?;
                if unsent.is_empty() {
                    answer.extend(&buffer[..count]);
                } else if count == 0 {
                    unsent = &unsent[self.transport.write(unsent)?..];
                }
            }
            self.transport.sleep(TICK);
            self.now += TICK;
        }
        self.transport.release();
        Ok(answer)
    }
}
