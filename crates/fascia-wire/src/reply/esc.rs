//! The replies of the ESC panels: ESC, a letter, a length and that many bytes.

use fascia_panel::Family;
use fascia_portable::{Feature, linked};

use super::cursor::{Cursor, Stop, asks_questions, latin1, require};
use super::{Phase, Reply};

/// Reads one reply.
pub(super) fn read(cursor: &mut Cursor, family: Family) -> Result<Reply, Stop> {
    let kit = family.is(Family::Kit);
    match cursor.peek(1)? {
        b"B" if kit && linked(Feature::Desktop) => {
            return Ok(Reply::HardCopy(cursor.bmp()?.into()));
        }
        b"E" if kit => {
            require(cursor.peek(2)? == b"EA")?;
            return Ok(Reply::Version(cursor.string(0)?));
        }
        _ => cursor.expect(b"\x1b")?,
    }
    let letter = cursor.u8()?;
    if letter == b'U' && !kit && asks_questions() {
        return hard_copy(cursor, family);
    }
    let length = cursor.u8()?;
    require(match letter {
        b'T' => length == 0,
        b'A' | b'N' | b'P' | b'M' => length == 1,
        b'B' | b'X' | b'G' | b'Y' => length == 2,
        b'F' => length == 2 && family.is(Family::EdipTft),
        b'D' => length == 3,
        b'H' => length == 3 || length == 5,
        b'V' | b'J' | b'W' | b'I' => true,
        b'E' => kit,
        _ => false,
    })?;
    decode(letter, cursor.take(length.into())?, kit)
}

fn decode(letter: u8, data: &[u8], kit: bool) -> Result<Reply, Stop> {
    let word = |low, high| u16::from_le_bytes([low, high]);
    Ok(match (letter, data) {
        (b'A', &[code]) => Reply::Key { code },
        (b'B', &[number, value]) => Reply::Bar { number, value },
        (b'H', &[kind, x, y]) => area(kind, x.into(), y.into())?,
        (b'H', &[kind, x0, x1, y0, y1]) => area(kind, word(x0, x1), word(y0, y1))?,
        (b'X', &[code, state]) => Reply::Switch {
            code,
            on: state != 0,
        },
        (b'P', &[bits]) | (b'Y', &[0, bits]) => Reply::Port { port: 0, bits },
        (b'Y', &[pin, level]) => Reply::Pin {
            pin,
            high: level != 0,
        },
        (b'D', &[channel, low, high]) => Reply::Analog {
            channel,
            value: word(low, high),
        },
        (b'V', _) if !kit => Reply::Version(latin1(data).trim_end_matches('\0').into()),
        (b'V' | b'W', &[channel, ref text @ ..]) => Reply::AnalogText {
            channel,
            text: latin1(text),
        },
        (b'I', &[w0, w1, h0, h1, _, _, touch, ..]) if !kit => Reply::Display {
            width: word(w0, w1),
            height: word(h0, h1),
            touch: touch == b'+',
        },
        _ => Reply::Other {
            code: latin1(&[letter]),
            data: data.into(),
        },
    })
}

fn area(kind: u8, x: u16, y: u16) -> Result<Reply, Stop> {
    let phase = match kind {
        0 => Phase::Up,
        1 => Phase::Down,
        2 => Phase::Drag,
        _ => return Err(Stop::Invalid),
    };
    Ok(Reply::Area { phase, x, y })
}

fn hard_copy(cursor: &mut Cursor, family: Family) -> Result<Reply, Stop> {
    cursor.expect(b"L")?;
    let corner = cursor.take(if family.has_wide_coordinates() { 4 } else { 2 })?;
    if family.is(Family::EdipTft) && linked(Feature::Desktop) {
        skip_g16(cursor)?;
        return Ok(Reply::HardCopy(cursor.taken().into()));
    }
    let (&[x, y], false) = (corner, family.is(Family::Elabel)) else {
        // Its picture format is not documented, so the rest comes as plain bytes.
        return Ok(Reply::Other {
            code: "UL".into(),
            data: corner.into(),
        });
    };
    let (width, height) = (cursor.u8()?, cursor.u8()?);
    let rows = cursor.take(usize::from(width.div_ceil(8)) * usize::from(height))?;
    Ok(Reply::Bitmap {
        x,
        y,
        width,
        height,
        rows: rows.into(),
    })
}

/// Reads to the end of a G16 file of one picture, from behind its position.
fn skip_g16(cursor: &mut Cursor) -> Result<(), Stop> {
    cursor.expect(b"G16")?;
    let depth = usize::from(cursor.u8()?);
    let colors = cursor.take(11)?[2];
    let entries = match (depth, colors) {
        (1 | 16, _) => 0,
        (4 | 8, 0) => 256,
        (4 | 8, _) => colors.into(),
        _ => return Err(Stop::Invalid),
    };
    cursor.take(2 * entries)?;
    let (width, height) = (usize::from(cursor.u16()?), usize::from(cursor.u16()?));
    let (start, is_compressed) = (cursor.u32()?, cursor.taken().last() >= Some(&0x80));
    let gap = ((start & 0xFF_FFFF) as usize).checked_sub(cursor.taken().len());
    cursor.take(gap.ok_or(Stop::Invalid)?)?;
    let mut left = (width * depth).div_ceil(8).saturating_mul(height);
    if !is_compressed {
        return cursor.take(left).map(drop);
    }
    let unit = depth.div_ceil(8);
    while left > 0 {
        let count = cursor.u8()?;
        let bytes = (usize::from(count & 0x7F) + 1) * unit;
        cursor.take(if count < 0x80 { bytes } else { unit })?;
        left = left.checked_sub(bytes).ok_or(Stop::Invalid)?;
    }
    Ok(())
}
