//! The few commands that the link sends, or must recognise, itself.

use alloc::vec::Vec;

use fascia_panel::Family;
use fascia_portable::{Feature, linked};

/// Appends a command that makes the panel echo a token, which [`crate::ReplyParser`] reads back.
pub(super) fn token(family: Family, token: u8, out: &mut Vec<u8>) {
    let (head, tail) = around_token(family);
    out.extend_from_slice(head);
    out.extend_from_slice(&[b'~', b'A' + token, b'a' + token]);
    out.extend_from_slice(tail);
}

pub(super) fn token_length(family: Family) -> usize {
    let (head, tail) = around_token(family);
    head.len() + 3 + tail.len()
}

fn around_token(family: Family) -> (&'static [u8], &'static [u8]) {
    match family.is(Family::UniTfts) {
        true => (b"#XSA\"", b"\"\n"),
        false => (b"\x1bSB\x03", b""),
    }
}

/// Makes the panel tell what it is.
pub(super) fn identify(family: Family) -> &'static [u8] {
    match family {
        _ if family.is(Family::UniTfts) => b"#XID\n",
        _ => b"\x1bSV",
    }
}

/// Makes the panel tell the levels of all its digital inputs, if it has any.
pub(super) fn ask_inputs(family: Family) -> Option<&'static [u8]> {
    match family {
        _ if family.is(Family::UniTfts) => Some(b"#HPR0,1\n"),
        _ if !family.has_inputs() => None,
        _ => Some(b"\x1bYR\0"),
    }
}

/// Appends bytes of which enough end any command. Zeros are the most harmless arguments for half a
/// command. No manual says what one does between commands, so a carriage return comes last.
pub(super) fn padding(family: Family, count: usize, out: &mut Vec<u8>) {
    let (filler, last) = match family {
        _ if family.is(Family::UniTfts) => (b'\n', b'\n'),
        _ => (0, b'\r'),
    };
    out.resize(out.len() + count.saturating_sub(1), filler);
    out.push(last);
}

/// Whether the command is mostly a block of binary data with its length in front.
pub(super) fn is_picture(command: &[u8]) -> bool {
    linked(Feature::UniTfts) && command.starts_with(b"#PIP")
}

/// Whether sending the command again mends whatever a cut-off copy did: it places one object.
pub(super) fn replaces_itself(command: &[u8]) -> bool {
    let code = command.first_chunk();
    linked(Feature::UniTfts) && matches!(code, Some(b"#PIP" | b"#GPL" | b"#SSP" | b"#SSC"))
}

/// Whether the command starts an eLABEL's refresh.
pub(super) fn refreshes(command: &[u8]) -> bool {
    matches!(command, [0x1B | b'#', b'D', b'U', ..])
}

/// Whether the command powers an eLABEL down.
pub(super) fn powers_down(command: &[u8]) -> bool {
    matches!(command, [0x1B | b'#', b'P', b'D' | b'M', ..])
}
