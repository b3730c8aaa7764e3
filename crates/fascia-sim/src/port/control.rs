//! The protocol's own commands, which come in DC2 and DC4 packets.

use std::time::Duration;

use fascia_panel::Family;

use super::packet::{PacketKind, number};
use super::{ACK, PacketAnswer, Port};
use crate::FaultKind;
use crate::context::{DeviceContext, PortRequest};

impl Port {
    pub(super) fn control(&mut self, context: &mut DeviceContext) -> Option<PacketAnswer> {
        let data = self.reader.data().to_vec();
        if let [b'A', action @ (b'S' | b'D'), address] = data[..] {
            return self.select(action == b'S', address);
        }
        if !self.selected {
            return None;
        }
        let packet = self.run(&data, context).unwrap_or_else(|cause| {
            let command = format!("protocol command {}", data.escape_ascii());
            context.fault(FaultKind::Protocol, command, cause);
            Vec::new()
        });
        Some(self.answer(ACK, packet))
    }

    fn select(&mut self, select: bool, address: u8) -> Option<PacketAnswer> {
        if address != self.address {
            self.selected &= !(select && self.quirks.select_deselects_others);
            return None;
        }
        self.selected = select;
        let silent = !select && self.spec.extended != self.quirks.other_answer_to_deselect;
        (!silent).then(|| self.answer(ACK, Vec::new()))
    }

    /// Runs a command and gives the packet that answers it, which may be empty.
    fn run(&mut self, data: &[u8], context: &mut DeviceContext) -> Result<Vec<u8>, String> {
        let kind = self.reader.kind();
        let data_kind = PacketKind {
            control: false,
            ..kind
        };
        let tick = if kind.short { 1 } else { 10 };
        let last_restart_option = if self.model.family == Family::Plug {
            2
        } else {
            6
        };
        match (data, self.spec.extended) {
            ([b'S'], _) => {
                let most = self.reply_size.min(kind.max_number());
                let count = context.send_buffer.len().min(most);
                let bytes: Vec<u8> = context.send_buffer.drain(..count).collect();
                self.last_reply = data_kind.frame(&bytes);
                return Ok(self.last_reply.clone());
            }
            ([b'R'], _) if self.last_reply.is_empty() => return Ok(data_kind.frame(&[])),
            ([b'R'], _) => return Ok(self.last_reply.clone()),
            ([b'I'], _) => return Ok(self.report(kind, &[context.send_buffer.len(), self.free()])),
            ([b'P'], _) => {
                let timeout = self.timeout.as_millis() as usize / tick;
                let figures = [self.model.max_payload, self.reply_size, timeout];
                return Ok(self.report(kind, &figures));
            }
            ([b'D', figures @ ..], _) if figures.len() == 2 * kind.width() => {
                let (size, timeout) = figures.split_at(kind.width());
                self.configure(number(size), number(timeout) * tick)?;
            }
            ([b'T', low, high], true) => {
                let steps = u16::from_le_bytes([*low, *high]);
                self.turnaround = Duration::from_micros(10) * steps.into();
            }
            // The host is on RS-232, which is interface 1.
            ([b'G', exclusive @ (0 | 1)], true) => return Ok(kind.frame(&[*exclusive])),
            ([b'C', mask], true) => self.interrupt(*mask, context),
            ([b'B', option], true) if *option <= last_restart_option => {
                context.request = Some(PortRequest::Restart);
            }
            _ => return Err("this model has no such command, or not with these bytes".into()),
        }
        Ok(Vec::new())
    }

    fn report(&mut self, kind: PacketKind, figures: &[usize]) -> Vec<u8> {
        let bytes: Vec<u8> = figures.iter().flat_map(|&n| kind.number(n)).collect();
        let packet = kind.frame(&bytes);
        if !self.quirks.repeats_only_data {
            self.last_reply.clone_from(&packet);
        }
        packet
    }

    fn configure(&mut self, size: usize, milliseconds: usize) -> Result<(), String> {
        let most = self.spec.max_reply_size;
        if !(1..=most).contains(&size) {
            return Err(format!("the packet size is {size}, not 1 to {most}"));
        }
        if milliseconds == 0 {
            return Err("the timeout is zero".into());
        }
        self.reply_size = size;
        self.timeout = Duration::from_millis(milliseconds as u64);
        Ok(())
    }

    fn interrupt(&mut self, mask: u8, context: &mut DeviceContext) {
        if mask & 0x01 != 0 {
            context.busy_until = context.now;
        }
        if mask & 0x04 != 0 {
            context.send_buffer.clear();
        }
        if mask & 0x08 != 0 {
            self.received.clear();
            if !self.quirks.break_keeps_half_command {
                context.request = Some(PortRequest::DiscardUnfinished);
            }
        }
    }
}
