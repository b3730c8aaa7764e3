//! The replies of a uniTFTs: ESC, three letters, and fields that only the letters tell.

use alloc::vec::Vec;

use fascia_portable::{Feature, linked};

use super::Reply;
use super::cursor::{Cursor, Stop, asks_questions, latin1, require};

/// Reads one reply. It adds nothing unless the reply is whole, and one entry for each input
/// where the reply holds several.
pub(super) fn read(cursor: &mut Cursor, replies: &mut Vec<Reply>) -> Result<(), Stop> {
    cursor.expect(b"\x1b")?;
    for _ in 0..3 {
        require(cursor.u8()?.is_ascii_uppercase())?;
    }
    let code = &cursor.taken()[1..];
    if (asks_questions() || linked(Feature::Inputs)) && matches!(code, b"HPR" | b"HBR" | b"HAR") {
        return inputs(code, cursor, replies);
    }
    replies.push(single(code, cursor)?);
    Ok(())
}

fn inputs(code: &[u8], cursor: &mut Cursor, replies: &mut Vec<Reply>) -> Result<(), Stop> {
    let (first, count) = (cursor.u8()?, usize::from(cursor.u8()?));
    let width = if code == b"HAR" { 2 } else { 1 };
    let values = cursor.take(count * width)?.chunks(width);
    replies.extend(
        (first..=u8::MAX)
            .zip(values)
            .map(|(number, value)| match (code, value) {
                (_, &[low, high]) => Reply::Analog {
                    channel: number,
                    value: u16::from_le_bytes([low, high]),
                },
                (b"HPR", _) => Reply::Port {
                    port: number,
                    bits: value[0],
                },
                _ => Reply::Pin {
                    pin: number,
                    high: value[0] != 0,
                },
            }),
    );
    Ok(())
}

fn single(code: &[u8], cursor: &mut Cursor) -> Result<Reply, Stop> {
    Ok(match code {
        b"TQS" => {
            let (object, state) = (cursor.u16()?, cursor.u16()?);
            require(state <= 0xFF)?;
            Reply::Button {
                object,
                // The manual has 1 for up and 2 for down, and no number for a drag.
                down: state >= 2,
            }
        }
        b"TQI" => Reply::Instrument {
            object: cursor.u16()?,
            value: cursor.u16()?.cast_signed(),
        },
        b"VRG" => match (cursor.u16()?, cursor.u16()?.to_le_bytes()) {
            (register, [b'I', _]) => Reply::Integer {
                register,
                value: cursor.u32()?.cast_signed(),
            },
            (register, [b'F', _]) => Reply::Float {
                register,
                value: f32::from_bits(cursor.u32()?),
            },
            _ => return Err(Stop::Invalid),
        },
        b"VSA" | b"VSU" if asks_questions() => Reply::Text {
            register: cursor.u16()?,
            text: cursor.counted_string(code == b"VSU")?,
        },
        b"FFI" if asks_questions() || linked(Feature::StoredPictures) => {
            // For a missing file nothing follows the empty name.
            let (name, mut size) = (cursor.string(0)?, 0);
            if !name.is_empty() {
                size = cursor.u32()?;
                cursor.take(5)?;
            }
            Reply::File { name, size }
        }
        b"XIV" if asks_questions() => Reply::Version(cursor.string(0)?),
        b"XID" => {
            let (width, height) = (cursor.u16()?, cursor.u16()?);
            let touch = cursor.take(6)?[1] != 0;
            Reply::Display {
                width,
                height,
                touch,
            }
        }
        b"XHS" if linked(Feature::Desktop) => Reply::HardCopy(hard_copy(cursor)?.into()),
        _ if !asks_questions() => return Err(Stop::Invalid),
        _ => {
            skip(code, cursor)?;
            Reply::Other {
                code: latin1(code),
                data: cursor.taken()[4..].into(),
            }
        }
    })
}

fn hard_copy<'a>(cursor: &mut Cursor<'a>) -> Result<&'a [u8], Stop> {
    if cursor.peek(2)? != b"EA" {
        return cursor.bmp();
    }
    let length = Cursor::new(&cursor.peek(8)?[4..]).length()?;
    cursor.take(length + 8)
}

/// Passes over the fields of a reply that has no variant of its own.
fn skip(code: &[u8], cursor: &mut Cursor) -> Result<(), Stop> {
    // Where the manual's letters and its hex bytes differ, both are taken: VFC or VSC, XII or XIS.
    let fixed = match code {
        b"VFC" | b"VSC" | b"HPI" => 2,
        b"TQR" | b"TQK" | b"TQM" | b"TQC" | b"TQB" => 4,
        b"XIR" | b"XII" | b"XIS" => 8,
        b"WSB" => 14,
        b"HRR" | b"HSR" | b"HIR" | b"FRD" => cursor.length()?,
        b"WSA" | b"FDG" | b"XPG" => return cursor.string(0).map(drop),
        b"FDA" => return cursor.string(b'\n').map(drop),
        b"WSU" => return cursor.skip_wide_string(),
        b"SEU" => return cursor.u16().and_then(|_| cursor.skip_wide_string()),
        b"FDR" | b"FDL" => {
            while !cursor.string(0)?.is_empty() {
                cursor.take(if code == b"FDR" { 9 } else { 0 })?;
                // Each new byte has the list read again, so its length bounds that work.
                require(cursor.taken().len() <= 16_384)?;
            }
            0
        }
        _ => return Err(Stop::Invalid),
    };
    cursor.take(fixed).map(drop)
}
