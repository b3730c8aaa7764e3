//! QR codes.

use fascia_display::{Color, Picture};
use fascia_portable::prelude::*;
use qrcodegen_no_heap::{QrCode as Encoded, QrCodeEcc, Version};

use crate::Error;

/// What the largest code holds, of arbitrary text.
const MAX_BYTES: usize = 2953;

/// A text as the smallest QR code that holds it, with the most error correction that fits.
#[derive(Clone)]
pub struct QrCode {
    /// A pixel for each module, black or transparent.
    code: Picture,
    quiet_zone: u8,
}

impl QrCode {
    /// Encodes `text`, with a light margin of `quiet_zone` modules. The standard asks for four.
    pub fn new(text: &str, quiet_zone: u8) -> Result<Self, Error> {
        // The buffers for the largest version take 8 KB, which a short text can do without.
        let mut versions = [6, 15, 40].into_iter().filter(|_| text.len() <= MAX_BYTES);
        let code = versions.find_map(|most| encode(text, Version::new(most)));
        let code = code.ok_or(Error::TooLarge {
            what: "bytes",
            limit: MAX_BYTES,
        })?;
        Ok(Self { code, quiet_zone })
    }

    /// The modules along one side, with the quiet zone.
    pub fn modules(&self) -> u16 {
        self.code.width() + 2 * u16::from(self.quiet_zone)
    }

    /// The code in the middle of a light square, with the largest modules of whole pixels that
    /// fit. `None` if `side` is below [`Self::modules`].
    pub fn picture(&self, side: u16, dark: Color, light: Color) -> Option<Picture> {
        let scale = side / self.modules();
        let margin = (side - scale * self.code.width()) / 2;
        let module = |pixel: u16| pixel.checked_sub(margin).map_or(u16::MAX, |at| at / scale);
        let pixel = |x, y| match self.code.pixel(module(x), module(y)).a {
            0 => light,
            _ => dark,
        };
        (scale > 0).then(|| Picture::from_fn(side, side, false, pixel))
    }
}

fn encode(text: &str, most: Version) -> Option<Picture> {
    let [scratch, modules] = &mut [(); 2].map(|()| vec![0; most.buffer_len()]);
    let (least, correction) = (Version::MIN, QrCodeEcc::Low);
    let code = Encoded::encode_text(text, scratch, modules, correction, least, most, None, true);
    let code = code.ok()?;
    let side = code.size() as u16;
    Some(Picture::from_fn(side, side, false, |x, y| {
        match code.get_module(x.into(), y.into()) {
            true => Color::BLACK,
            false => Color::default(),
        }
    }))
}
