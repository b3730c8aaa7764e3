//! Reading a panel's pixels through its hard copy command.

use std::io::Cursor;

use fascia_display::Rect;
use fascia_driver::{Session, Transport};
use fascia_panel::{Colors, Family, Model};
use fascia_wire::Reply;
use fascia_wire::esc::Control;
use fascia_wire::unitfts::system;
use image::{ImageFormat, ImageReader, Limits, Rgb, RgbImage};

use crate::objects::corner;
use crate::sketch::area;

/// No manual gives the size of a 1-bit panel's send buffer, so it is asked for little at a time.
const STRIP_BYTES: u16 = 112;

/// The rows that an eDIPTFT is asked for at a time.
const G16_ROWS: u16 = 8;

/// Why there is no screenshot.
#[derive(Debug, thiserror::Error)]
pub enum ScreenshotError {
    /// The model, by name, has no hard copy that can be read.
    #[error("the {0} sends its hard copy in a format that is not documented, so it cannot be read")]
    UnknownFormat(&'static str),
    /// The panel ran the command, and sent nothing or another part of its screen.
    #[error("the panel did not send the hard copy that it was asked for")]
    Missing,
    /// What it sent is no picture.
    #[error("the panel's hard copy is damaged: {0}")]
    Damaged(#[from] image::ImageError),
    /// The conversation failed.
    #[error(transparent)]
    Port(#[from] fascia_driver::Error),
}

/// What the panel shows, which stays as it is. A set pixel of a 1-bit panel is black.
/// `progress` gets the bytes that have arrived, and about how many there are in all.
pub fn screenshot(
    transport: Box<dyn Transport>,
    model: &'static Model,
    progress: &mut dyn FnMut(usize, usize),
) -> Result<RgbImage, ScreenshotError> {
    check(model)?;
    let mut session = Session::visit(transport, model)?;
    // A uniTFTs tells its size as it is turned.
    let size = session.identity().iter().find_map(|reply| match *reply {
        Reply::Display { width, height, .. } => Some((width, height)),
        _ => None,
    });
    let size = size.unwrap_or((model.width, model.height));
    let picture = match take(&mut session, model, size, progress) {
        // An ESC panel does not tell that it is turned, but then has no row that long.
        Err(ScreenshotError::Missing)
            if model.family != Family::UniTfts && model.most_turns > 0 =>
        {
            take(&mut session, model, (size.1, size.0), progress)
        }
        picture => picture,
    };
    session.into_transport();
    picture
}

pub(crate) fn check(model: &Model) -> Result<(), ScreenshotError> {
    match model.family {
        Family::Elabel | Family::Edip320 => Err(ScreenshotError::UnknownFormat(model.name)),
        _ => Ok(()),
    }
}

/// The pixels of a screen that is known to have this size.
pub(crate) fn take(
    session: &mut Session,
    model: &'static Model,
    (width, height): (u16, u16),
    progress: &mut dyn FnMut(usize, usize),
) -> Result<RgbImage, ScreenshotError> {
    let screen = Rect::new(0, 0, width.into(), height.into());
    let pixels = usize::from(width) * usize::from(height);
    let (total, rows_at_once) = match model.colors {
        Colors::True => (pixels * 3, height),
        Colors::Palette16 => (pixels, height),
        Colors::Palette32 => (pixels * 2, G16_ROWS),
        Colors::Mono | Colors::Grey4 => (pixels / 8, STRIP_BYTES / width.div_ceil(8)),
    };
    let mut rgb = Vec::new();
    for top in (0..screen.height).step_by(rows_at_once.into()) {
        let strip = Rect::new(0, top, screen.width, rows_at_once.into()).intersection(screen);
        let before = total * top as usize / usize::from(height);
        let mut watch = |done: usize| {
            if done > 0 {
                progress(total.min(before + done), total);
            }
        };
        rgb.extend(take_strip(session, model, strip, &mut watch)?.into_raw());
        progress(total * strip.bottom() as usize / usize::from(height), total);
    }
    RgbImage::from_raw(width.into(), height.into(), rgb).ok_or(ScreenshotError::Missing)
}

fn take_strip(
    session: &mut Session,
    model: &'static Model,
    strip: Rect,
    watch: &mut dyn FnMut(usize),
) -> Result<RgbImage, ScreenshotError> {
    let question = match model.family {
        Family::UniTfts => Some(system::ask_hard_copy(
            corner(0, 0),
            [strip.width, strip.height],
        )),
        family => Control::HardCopy(area(strip)).encode(family),
    };
    for reply in session.run_watching(question.into_iter().collect(), watch)? {
        let picture = match reply {
            Reply::HardCopy(file) if model.family == Family::EdipTft => {
                decode_g16(&file).ok_or(ScreenshotError::Missing)?
            }
            Reply::HardCopy(file) => decode_bmp(&file)?,
            Reply::Bitmap {
                width,
                height,
                rows,
                ..
            } => decode_blh(width.into(), height.into(), &rows),
            _ => continue,
        };
        if picture.dimensions() == (strip.width as u32, strip.height as u32) {
            return Ok(picture);
        }
    }
    Err(ScreenshotError::Missing)
}

fn decode_bmp(file: &[u8]) -> image::ImageResult<RgbImage> {
    let mut limits = Limits::default();
    (limits.max_image_width, limits.max_image_height) = (Some(1024), Some(1024));
    let mut reader = ImageReader::with_format(Cursor::new(file), ImageFormat::Bmp);
    reader.limits(limits);
    Ok(reader.decode()?.into_rgb8())
}

fn decode_blh(width: u32, height: u32, rows: &[u8]) -> RgbImage {
    RgbImage::from_fn(width, height, |x, y| {
        let byte = rows[(y * width.div_ceil(8) + x / 8) as usize];
        Rgb([if byte << (x % 8) & 0x80 == 0 { 255 } else { 0 }; 3])
    })
}

/// The picture in a G16 file of 16 bits a pixel, which is how an eDIPTFT holds its screen.
fn decode_g16(file: &[u8]) -> Option<RgbImage> {
    let (header, _) = file.split_first_chunk::<30>().filter(|it| it.0[10] == 16)?;
    let word = |at: usize| u32::from(u16::from_le_bytes([header[at], header[at + 1]]));
    let (width, height) = (word(22), word(24));
    let mut rest = file.get((word(26) | u32::from(header[28]) << 16) as usize..)?;
    let mut pixels = Vec::new();
    if header[29] < 0x80 {
        pixels.extend(std::mem::take(&mut rest));
    }
    while let Some(&count) = rest.split_off_first() {
        let length = usize::from(count & 0x7F) + 1;
        match count {
            0x80.. => pixels.extend(rest.split_off(..2)?.repeat(length)),
            _ => pixels.extend(rest.split_off(..2 * length)?),
        }
    }
    let channels = |&pixel: &[u8; 2]| {
        [(11, 5), (5, 6), (0, 5)].map(|(shift, bits)| {
            let high = (u16::from_le_bytes(pixel) >> shift << (8 - bits)) as u8;
            high | high >> bits
        })
    };
    let rgb = pixels.as_chunks().0.iter().flat_map(channels);
    RgbImage::from_raw(width, height, rgb.collect())
}

#[cfg(test)]
mod tests {
    use fascia_wire::ReplyParser;

    use super::*;

    #[test]
    fn a_compressed_hard_copy_is_read_to_its_end() {
        let header = b"\x1BUL\0\0\0\0G16\x10\0\0\0\0\x03\0\0\x03\0\x01\0\x03\0\x01\0\x1E\0\0\x80";
        let (mut parser, mut replies) = (ReplyParser::new(Family::EdipTft), Vec::new());
        for byte in header.iter().chain(b"\x81\0\xF8\0\x1F\0\x1BA\x01\x07") {
            replies.extend(parser.push(&[*byte]));
        }
        let [Reply::HardCopy(file), Reply::Key { code: 7 }] = &replies[..] else {
            panic!("{replies:?}");
        };
        assert_eq!(
            decode_g16(file).unwrap().into_raw(),
            [255, 0, 0, 255, 0, 0, 0, 0, 255]
        );
        assert!((0..file.len()).all(|length| decode_g16(&file[..length]).is_none()));
    }
}
