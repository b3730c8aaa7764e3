//! The bytes that wait between a step and an asynchronous transfer.

use fascia_portable::prelude::*;

use crate::Error;

#[derive(Debug, Default)]
pub(super) struct Queues {
    /// At most one packet.
    pub outgoing: Vec<u8>,
    pub incoming: Vec<u8>,
    /// What went wrong in the last transfer.
    pub error: Option<Error>,
}

impl Queues {
    pub fn write(&mut self, bytes: &[u8]) -> usize {
        if !self.outgoing.is_empty() {
            return 0;
        }
        self.outgoing.extend_from_slice(bytes);
        bytes.len()
    }

    pub fn read(&mut self, buffer: &mut [u8]) -> Result<usize, Error> {
        if let Some(error) = self.error.take() {
            return Err(error);
        }
        let count = buffer.len().min(self.incoming.len());
        buffer[..count].copy_from_slice(&self.incoming[..count]);
        self.incoming.drain(..count);
        Ok(count)
    }

    /// Whether the next step has something to read.
    pub fn has_news(&self) -> bool {
        !self.incoming.is_empty() || self.error.is_some()
    }
}
