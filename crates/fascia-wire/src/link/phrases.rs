//! The few commands that the link sends, or must recognise, itself.

use alloc::vec::Vec;

use crate::Dialect;

/// Makes the panel echo a token, which [`crate::ReplyParser`] reads back.
pub(super) fn token(dialect: Dialect, token: u8) -> Vec<u8> {
    let text = [b'~', b'A' + token, b'a' + token];
    match dialect {
        Dialect::UniTfts => [b"#XSA\"", &text[..], b"\"\n"].concat(),
        _ => [b"\x1bSB\x03", &text[..]].concat(),
    }
}

/// Makes the panel tell what it is.
pub(super) fn identify(dialect: Dialect) -> &'static [u8] {
    match dialect {
        Dialect::UniTfts => b"#XID\n",
        _ => b"\x1bSV",
    }
}

/// Makes the panel tell the levels of all its digital inputs, if it has any.
pub(super) fn ask_inputs(dialect: Dialect) -> Option<&'static [u8]> {
    match dialect {
        Dialect::UniTfts => Some(b"#HPR0,1\n"),
        _ if !dialect.has_inputs() => None,
        _ => Some(b"\x1bYR\0"),
    }
}

/// Bytes of which enough end any command. Zeros are the most harmless arguments for half a
/// command. No manual says what one does between commands, so a carriage return comes last.
pub(super) fn padding(dialect: Dialect, count: usize) -> Vec<u8> {
    let (filler, last) = match dialect {
        Dialect::UniTfts => (b'\n', b'\n'),
        _ => (0, b'\r'),
    };
    let byte = |index| if index + 1 == count { last } else { filler };
    (0..count).map(byte).collect()
}

/// Whether the command is mostly a block of binary data with its length in front.
pub(super) fn is_picture(command: &[u8]) -> bool {
    command.starts_with(b"#PIP")
}

/// Whether sending the command again mends whatever a cut-off copy did: it places one object.
pub(super) fn replaces_itself(command: &[u8]) -> bool {
    is_picture(command) || matches!(command.get(..4), Some(b"#GPL" | b"#SSP" | b"#SSC"))
}

/// Whether the command starts an eLABEL's refresh.
pub(super) fn refreshes(command: &[u8]) -> bool {
    matches!(command, [0x1B | b'#', b'D', b'U', ..])
}

/// Whether the command powers an eLABEL down.
pub(super) fn powers_down(command: &[u8]) -> bool {
    matches!(command, [0x1B | b'#', b'P', b'D' | b'M', ..])
}
