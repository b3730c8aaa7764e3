//! Reads a panel's bytes: as bare replies, and through the link.
//!
//! The input's first byte chooses the model, and its second the link's options.

use std::time::Duration;

use fascia_panel::{MODELS, Model};
use fascia_wire::{ACK, Encoded, Link, LinkConfig, LinkEvent, Protocol, Reply, ReplyParser};

/// Replies do not depend on how their bytes are cut, and the link loses track of no batch.
pub fn check(input: &[u8]) {
    let [model, options, bytes @ ..] = input else {
        return;
    };
    let model = &MODELS[usize::from(*model) % MODELS.len()];
    let whole = parse(model, bytes, usize::MAX);
    let cut = parse(model, bytes, 1 + usize::from(options >> 5));
    // Their text is compared, since a float that is not a number differs from itself.
    assert_eq!(format!("{whole:?}"), format!("{cut:?}"));
    converse(model, *options, bytes);
}

/// Parses `bytes` in pieces of `size`, and joins the runs of plain bytes.
fn parse(model: &Model, bytes: &[u8], size: usize) -> Vec<Reply> {
    let mut parser = ReplyParser::new(model.family);
    let mut pieces = Vec::from_iter(bytes.chunks(size).flat_map(|piece| parser.push(piece)));
    pieces.extend(parser.flush());
    assert_eq!(parser.pending(), 0);
    let mut replies = Vec::new();
    for piece in pieces {
        match (replies.last_mut(), piece) {
            (Some(Reply::Bytes(run)), Reply::Bytes(more)) => run.extend(more),
            (_, piece) => replies.push(piece),
        }
    }
    replies
}

/// Plays the panel. Each turn is a byte, whose low five bits count the bytes that follow and whose
/// high three say how they are sent.
fn converse(model: &Model, options: u8, mut turns: &[u8]) {
    let option = |bit: u8| options >> bit & 1 != 0;
    let mut link = Link::new(LinkConfig {
        family: model.family,
        max_payload: 64,
        baud: Some(115_200),
        is_clocked: option(0),
        is_guest: option(1),
        avoids_zeros: option(2),
        distrusts_settings: option(3),
    });
    link.sample_inputs(option(4));
    let (mut now, mut sent, mut is_under_way) = (Duration::ZERO, Vec::new(), false);
    while let [turn, rest @ ..] = turns {
        let bytes;
        (bytes, turns) = rest.split_at(usize::from(turn & 31).min(rest.len()));
        link.transmit(&mut sent);
        let answer = match turn >> 5 {
            0 => bytes.into(),
            1 => [&[ACK], bytes].concat(),
            2 => packet(model, false, bytes),
            3 => packet(model, true, bytes),
            4 if link.is_ready() => {
                assert!(!std::mem::replace(&mut is_under_way, true));
                link.submit(vec![Encoded::new([b'x'; 30]); 1 + bytes.len()]);
                Vec::new()
            }
            _ => {
                now = link.wake_at().unwrap_or(now).max(now);
                bytes.into()
            }
        };
        link.receive(now, &answer);
        while let Some(event) = link.next_event() {
            if let LinkEvent::Finished(report) = event {
                assert!(std::mem::take(&mut is_under_way));
                let doubtful = report.doubtful.unwrap_or_default();
                assert!(report.commands.get(doubtful).is_some());
            }
        }
    }
}

/// An ACK, and `payload` in a packet whose checksum is good. A KIT has neither.
fn packet(model: &Model, is_control: bool, payload: &[u8]) -> Vec<u8> {
    let (control, length) = (u8::from(is_control), payload.len() as u8);
    match Protocol::of(model.family) {
        Some(Protocol::Small) => {
            let packet = [&[0x11 + control, length], payload].concat();
            let sum = packet.iter().copied().fold(0, u8::wrapping_add);
            [&[ACK], &packet[..], &[sum]].concat()
        }
        Some(Protocol::Short) => {
            let packet = [&[0x13 + control, length, 0], payload].concat();
            let shift = |crc: u16, _| crc << 1 ^ if crc & 0x8000 != 0 { 0x1021 } else { 0 };
            let add = |crc: u16, byte: &u8| (0..8).fold(crc ^ u16::from(*byte) << 8, shift);
            let crc = packet.iter().fold(0xFFFF, add);
            [&[ACK], &packet[..], &crc.to_le_bytes()].concat()
        }
        None => payload.into(),
    }
}
